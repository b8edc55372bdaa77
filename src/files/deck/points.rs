//! Reads the points from v1.OUT, as their author meant them.
//!
//! The file is read in two ways: as the old program reads it, which is a [`Stream`] of values, and
//! as a person does, which is two [`Columns`]. This module chooses between them. The old program's
//! reading stands wherever it makes sense.

use std::ops::Range;

use super::columns::{Columns, Comma, starts_like_a_number};
use super::stream::{HOW_TO_WRITE_POINTS, Stream, explain_failed_read, too_few_points};
use super::title::check_units;
use crate::Error;
use crate::diagnostic::deck::DeckRepair;
use crate::files::text::{Line, Text, lines};
use crate::fortran::{ListError, ListFault, Number};
use crate::legacy::Point;

/// The points of v1.OUT, and what was noticed in reading them.
pub(super) struct Table {
    /// As many points as N.OUT asks for.
    pub points: Vec<Point>,
    /// What had to be done that the old program would not do.
    pub repairs: Vec<DeckRepair>,
    /// How many further points the file has. They are ignored.
    pub extra_points: usize,
    /// The bytes of a slash that ended the read early, and left the remaining values at zero.
    pub early_slash: Option<Range<usize>>,
}

/// Reads `count` points.
pub(super) fn read(text: &Text, count: usize) -> Result<Table, Error> {
    let stream = Stream::read(&text.content, count);
    let with_separating_commas = Columns::scan(&text.content, Comma::Separator);
    let with_decimal_commas = Columns::scan(&text.content, Comma::Decimal);
    let ordered_stream = match &stream {
        Ok(stream) if stream.has_ordered_distances() => Some(stream),
        _ => None,
    };

    for columns in [&with_separating_commas, &with_decimal_commas] {
        if columns.clearly_give(count) {
            return match ordered_stream {
                Some(stream) => choose_between(text, stream, columns, count),
                None => Table::from_columns(text, columns, count),
            };
        }
    }

    // The columns do not give the points, so it is the stream or nothing.
    if ordered_stream.is_none() && has_only_decimal_comma_rows(text, &with_decimal_commas) {
        return Err(too_few_points(text, with_decimal_commas.rows.len(), count));
    }
    match stream {
        Ok(stream) => Table::from_stream(text, &stream),
        Err(_) => read_stream_below_title(text, count),
    }
}

/// Chooses the reading of a file in which both the stream and the columns make sense.
fn choose_between(
    text: &Text,
    stream: &Stream,
    columns: &Columns,
    count: usize,
) -> Result<Table, Error> {
    // A title that starts like a number is data to the old program, whose reading then stands. But
    // a slash, which ends a Fortran read, shows a real title such as the date 12/03/1992.
    if columns.has_numeric_title() && !stream.was_ended_by_slash() {
        return Table::from_stream(text, stream);
    }

    // A semicolon or a tab between the cells would show that the commas are decimal.
    if columns.comma == Comma::Decimal && !text.content.contains([';', '\t']) {
        let first_with_comma = columns.rows.iter().find(|row| row.line.text.contains(','));
        let span = first_with_comma.map_or(0..0, |row| row.line.span());
        let cause = "the commas may be decimal commas, or may separate values";
        return Err(text.error_at(span, cause, HOW_TO_WRITE_POINTS));
    }
    Table::from_columns(text, columns, count)
}

impl Table {
    fn from_columns(text: &Text, columns: &Columns, count: usize) -> Result<Self, Error> {
        check_units(text, &columns.title_lines)?;

        let mut repairs = title_repairs(&columns.title_lines);
        if columns.comma == Comma::Decimal {
            repairs.push(DeckRepair::DecimalCommas);
        }
        Ok(Self {
            points: columns.points(count),
            repairs,
            extra_points: columns.rows.len() - count,
            early_slash: None,
        })
    }

    fn from_stream(text: &Text, stream: &Stream) -> Result<Self, Error> {
        stream.check_layout(text)?;
        Ok(Self {
            points: stream.points.clone(),
            repairs: Vec::new(),
            extra_points: stream.extra_points(text),
            early_slash: stream.early_slash(text),
        })
    }
}

/// Whether the file has nothing but rows with decimal commas, apart from a title in words.
fn has_only_decimal_comma_rows(text: &Text, columns: &Columns) -> bool {
    let end_of_file = text.content.trim_end().len();
    let reaches_end_of_file = columns
        .rows
        .last()
        .is_some_and(|row| row.line.span().end == end_of_file);
    columns.commas_are_clearly_decimal() && !columns.has_numeric_title() && reaches_end_of_file
}

/// Reads a stream of values, in any layout, below some lines of words.
fn read_stream_below_title(text: &Text, count: usize) -> Result<Table, Error> {
    let title_lines: Vec<Line> = lines(&text.content)
        .take_while(|line| !starts_like_a_number(line.text))
        .collect();
    check_units(text, &title_lines)?;

    // Blanks replace the title, so that errors still point at the right bytes.
    let title_end = title_lines.last().map_or(0, |line| line.span().end);
    let without_title = " ".repeat(title_end) + &text.content[title_end..];
    if without_title.trim().is_empty() && !text.content.trim().is_empty() {
        let span = title_lines.first().map_or(0..0, Line::span);
        return Err(text.error_at(span, "no line starts with a number", HOW_TO_WRITE_POINTS));
    }

    let stream = Stream::read(&without_title, count)
        .map_err(|error| explain_failure_below_title(text, &title_lines, &error, count))?;
    Ok(Table {
        repairs: title_repairs(&title_lines),
        ..Table::from_stream(text, &stream)?
    })
}

/// Explains why the stream below a title could not be read. If the table is one point short, and
/// the title ends in a number, then the title's last line was really a damaged point.
fn explain_failure_below_title(
    text: &Text,
    title_lines: &[Line],
    error: &ListError,
    count: usize,
) -> Error {
    let points_read = error.read / 2;
    let is_one_point_short = error.fault == ListFault::EndOfFile && points_read + 1 == count;
    if is_one_point_short
        && let Some(line) = title_lines.last()
        && ends_in_a_number(line.text)
    {
        let cause = "the table is one point short, and this line is not two numbers";
        return text.error_at(line.span(), cause, HOW_TO_WRITE_POINTS);
    }
    explain_failed_read(text, error, count)
}

fn ends_in_a_number(line: &str) -> bool {
    let last_cell = line
        .rsplit([' ', '\t', ',', ';'])
        .find(|cell| !cell.is_empty());
    last_cell.and_then(Number::parse).is_some()
}

/// Starts a list of repairs with the skipping of the title, if there is a title.
fn title_repairs(title_lines: &[Line]) -> Vec<DeckRepair> {
    match (title_lines.first(), title_lines.last()) {
        (Some(first), Some(last)) => vec![DeckRepair::SkippedTitle {
            first_line: first.number,
            last_line: last.number,
        }],
        _ => Vec::new(),
    }
}
