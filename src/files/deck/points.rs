//! v1.OUT: the points, as their author meant them.
//!
//! The file is read twice: as the old program reads it, a stream of values, and as a person does,
//! two columns. The old reading stands wherever it makes sense.

use std::ops::Range;

use super::columns::{Columns, Comma, numbers, starts_like_a_number};
use super::title::check_units;
use crate::Error;
use crate::files::text::{Line, Text, lines};
use crate::fortran::{Item, ListError, ListFault, Number, read_list};
use crate::legacy::Point;

const ONE_PAIR_A_LINE: &str = "give one point a line: distance in inches, then velocity in ft/s, with \
     decimal points, no thousands separators and no other columns";

/// A table's points.
pub(super) struct Table {
    pub points: Vec<Point>,
    /// What the old program would have stumbled over.
    pub repairs: Vec<String>,
    /// Points beyond the count, which are ignored.
    pub unread: usize,
    /// The slash that ended the read early, and left the remaining values at zero.
    pub slash: Option<Range<usize>>,
}

pub(super) fn read(text: &Text, count: usize) -> Result<Table, Error> {
    let stream = Stream::read(&text.content, count);
    let [plain, continental] =
        [Comma::Separates, Comma::IsDecimal].map(|comma| Columns::scan(&text.content, comma));
    let columns = [&plain, &continental]
        .into_iter()
        .find(|columns| columns.holds(count));
    let sensible = stream.as_ref().is_ok_and(Stream::in_order);
    match (stream, columns) {
        (Ok(stream), Some(columns))
            if sensible && columns.has_numeric_title() && !stream.ended_by_slash() =>
        {
            stream.into_table(text)
        }
        (Ok(_), Some(columns))
            if sensible
                && columns.comma == Comma::IsDecimal
                && !text.content.contains([';', '\t']) =>
        {
            let line = columns
                .rows
                .iter()
                .map(|(line, _)| line)
                .find(|line| line.text.contains(','));
            let cause = "the commas may be decimal commas, or may separate values";
            Err(text.error_at(line.map_or(0..0, Line::span), cause, ONE_PAIR_A_LINE))
        }
        (_, Some(columns)) => {
            check_units(text, &columns.titles).map(|()| from_columns(columns, count))
        }
        (_, None) if !sensible && is_whole_file(text, &continental) => {
            Err(too_few(text, continental.rows.len(), count))
        }
        (Ok(stream), None) => stream.into_table(text),
        (Err(_), None) => read_below_title(text, count),
    }
}

/// The points of a list-directed read. A null value leaves the original's arrays at zero.
pub(super) fn points_of(items: &[Item]) -> Vec<Point> {
    let value = |item: &Item| item.value.unwrap_or_default();
    items
        .chunks_exact(2)
        .map(|pair| Point {
            x: value(&pair[0]),
            u: value(&pair[1]),
        })
        .collect()
}

/// A failed list-directed read, in users' terms.
pub(super) fn explain(text: &Text, error: &ListError, count: usize) -> Error {
    match error.fault {
        ListFault::EndOfFile => {
            let lone = |line: &Line| {
                numbers(line.text, Comma::Separates).is_some_and(|row| row.len() == 1)
            };
            match lines(&text.content)
                .find(lone)
                .filter(|_| error.read % 2 == 1)
            {
                Some(line) => {
                    text.error_at(line.span(), "this point lacks a value", ONE_PAIR_A_LINE)
                }
                None => too_few(text, error.read / 2, count),
            }
        }
        ListFault::BadNumber => {
            text.error_at(error.span.clone(), "this is not a number", ONE_PAIR_A_LINE)
        }
        ListFault::BadRepeat => text.error_at(
            error.span.clone(),
            "this repeat count is zero or too large",
            "write the values out",
        ),
    }
}

fn too_few(text: &Text, found: usize, count: usize) -> Error {
    let end = text.content.trim_end().len();
    let cause = format_args!("the table ends after {found} points, but N.OUT asks for {count}");
    text.error_at(
        end..end,
        cause,
        "correct the count in N.OUT, or add the missing points",
    )
}

/// Whether the file is nothing but rows with decimal commas.
fn is_whole_file(text: &Text, columns: &Columns) -> bool {
    columns.commas_are_plainly_decimal()
        && !columns.has_numeric_title()
        && columns
            .rows
            .last()
            .is_some_and(|(line, _)| line.span().end == text.content.trim_end().len())
}

fn from_columns(columns: &Columns, count: usize) -> Table {
    let mut repairs: Vec<String> = skipped(&columns.titles).into_iter().collect();
    if columns.comma == Comma::IsDecimal {
        repairs.push("read decimal commas".into());
    }
    Table {
        points: columns.points(count),
        repairs,
        unread: columns.rows.len() - count,
        slash: None,
    }
}

/// A stream of values, in any layout, under lines of words.
fn read_below_title(text: &Text, count: usize) -> Result<Table, Error> {
    let above: Vec<Line> = lines(&text.content)
        .take_while(|line| !starts_like_a_number(line.text))
        .collect();
    check_units(text, &above)?;
    // Blanks take the title's place, so that errors still point at the right bytes.
    let title_end = above.last().map_or(0, |line| line.span().end);
    let untitled = " ".repeat(title_end) + &text.content[title_end..];
    if untitled.trim().is_empty() && !text.content.trim().is_empty() {
        return Err(text.error_at(
            above.first().map_or(0..0, Line::span),
            "no line starts with a number",
            ONE_PAIR_A_LINE,
        ));
    }
    // If the table comes up short, a "title" that ends in a number was its first point.
    let last_cell = |line: &&Line| {
        line.text
            .rsplit([' ', '\t', ',', ';'])
            .find(|cell| !cell.is_empty())
            .and_then(Number::parse)
    };
    let damaged = above.last().filter(|line| last_cell(line).is_some());
    let stream = Stream::read(&untitled, count).map_err(|error| match damaged {
        Some(line) if error.fault == ListFault::EndOfFile && error.read / 2 + 1 == count => text
            .error_at(
                line.span(),
                "the table is one point short, and this line is not two numbers",
                ONE_PAIR_A_LINE,
            ),
        _ => explain(text, &error, count),
    })?;
    Ok(Table {
        repairs: skipped(&above).into_iter().collect(),
        ..stream.into_table(text)?
    })
}

fn skipped(titles: &[Line]) -> Option<String> {
    Some(match (titles.first()?.number, titles.last()?.number) {
        (first, last) if first == last => format!("skipped line {first} as a title"),
        (first, last) => format!("skipped lines {first} to {last} as a title"),
    })
}

/// The old program's reading.
struct Stream {
    items: Vec<Item>,
    points: Vec<Point>,
}

impl Stream {
    fn read(content: &str, count: usize) -> Result<Self, ListError> {
        read_list(format!("{content}\n").as_bytes(), 2 * count).map(|items| Self {
            points: points_of(&items),
            items,
        })
    }

    fn ended_by_slash(&self) -> bool {
        self.items.last().is_some_and(|item| item.span.is_empty())
    }

    fn in_order(&self) -> bool {
        let xs = || self.points.iter().map(|point| point.x.double());
        xs().is_sorted_by(|a, b| a <= b) || xs().is_sorted_by(|a, b| a >= b)
    }

    /// Accepts the reading, unless the layout shows that values have slipped between columns.
    fn into_table(self, text: &Text) -> Result<Table, Error> {
        let end = self.items.last().map_or(0, |item| item.span.end);
        let tail = text.content.get(end..).unwrap_or_default();
        let leftover = lines(tail)
            .map_while(|line| numbers(line.text, Comma::Separates))
            .flatten()
            .count();
        let per_line = self.values_per_line(text);
        let all = |test: &dyn Fn(usize) -> bool| per_line.iter().all(|&(_, values)| test(values));
        let regular = all(&|values| values % 2 == 0) || all(&|values| values == 1);
        let ended_by_slash = self.ended_by_slash();

        let slipped = if self.in_order() {
            let pushed_out = leftover % 2 == 1 || (leftover > 0 && !all(&|values| values != 3));
            !regular && pushed_out && !all(&|values| values == 3)
        } else {
            !(ended_by_slash || all(&|values| values == 2) || (regular && leftover == 0))
        };
        if let Some((span, values)) = per_line
            .iter()
            .find(|&&(_, values)| values != 2)
            .filter(|_| slipped)
        {
            let cause = format_args!(
                "this line reads as {values} value(s), not one point, so the columns slip from here on"
            );
            return Err(text.error_at(span.clone(), cause, ONE_PAIR_A_LINE));
        }
        if let Some((line, _)) = per_line
            .last()
            .filter(|(line, _)| splits_a_number(&text.content, line.start, end))
        {
            return Err(text.error_at(
                line.clone(),
                "the last velocity has a comma in it",
                ONE_PAIR_A_LINE,
            ));
        }
        if let Some((line, _)) = per_line.first().filter(|_| self.distances_come_first()) {
            let cause = "all the distances seem to come before all the velocities";
            return Err(text.error_at(line.clone(), cause, ONE_PAIR_A_LINE));
        }
        let read_to = self
            .items
            .iter()
            .rfind(|item| !item.span.is_empty())
            .map_or(0, |item| item.span.end);
        let slash = text
            .content
            .get(read_to..)
            .and_then(|rest| rest.find('/'))
            .filter(|_| ended_by_slash);
        Ok(Table {
            slash: slash.map(|offset| read_to + offset..read_to + offset + 1),
            points: self.points,
            repairs: Vec::new(),
            unread: if ended_by_slash { 0 } else { leftover / 2 },
        })
    }

    /// Each line that gave values, with how many.
    fn values_per_line(&self, text: &Text) -> Vec<(Range<usize>, usize)> {
        let before = |offset: usize| self.items.partition_point(|item| item.span.start < offset);
        lines(&text.content)
            .map(|line| {
                (
                    line.span(),
                    before(line.start + line.text.len() + 1) - before(line.start),
                )
            })
            .filter(|&(_, values)| values > 0)
            .collect()
    }

    /// A table saved as two rows: the first half of the values rises throughout, as pairs never do.
    fn distances_come_first(&self) -> bool {
        let values: Vec<f64> = self
            .items
            .iter()
            .map(|item| item.value.unwrap_or_default().double())
            .collect();
        values[..values.len() / 2].is_sorted_by(|a, b| a < b)
    }
}

/// Whether the read stopped inside something like `1,638.57`, on a line that otherwise has no commas.
fn splits_a_number(content: &str, line_start: usize, end: usize) -> bool {
    let (line, tail) = (
        content.get(line_start..end).unwrap_or_default(),
        content.get(end..).unwrap_or_default(),
    );
    !line.contains(',')
        && tail
            .strip_prefix(',')
            .is_some_and(|tail| tail.starts_with(|c: char| c.is_ascii_digit()))
}
