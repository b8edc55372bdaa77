//! The lines under a heading, sorted into rows, titles of blocks, and remarks.
//!
//! No line of numbers is passed over in silence: it becomes a row, which must then fit, or it is
//! listed as skipped.

use super::cell::{is_missing, is_number, starts_a_comment};
use super::layout::Layout;
use super::row::{Row, Separator};
use super::title::side_in_title;
use crate::files::text::Line;
use crate::predict::Side;

#[derive(Default)]
pub(super) struct Body {
    pub rows: Vec<Row>,
    /// The side that each block's title names, by [`Row::block`].
    pub sides: Vec<Option<Side>>,
    /// The numbers of the lines that hold numbers, and are not rows.
    pub skipped: Vec<usize>,
}

impl Body {
    /// `content` is every line that is not blank.
    pub fn read(content: &[Line], layout: &Layout) -> Self {
        let (titles, lines) = (&content[..layout.titles], &content[layout.first..]);
        let mut body = Self::default();
        body.skip(titles);
        // Above the heading, `Surface pressure` names no side, unless a later title names the other.
        let is_paired = |side: &Side| {
            lines.iter().any(|line| side_in_title(line.text) == Some(side.other()) && !holds_numbers(line))
        };
        let mut side = titles.last().and_then(|line| side_in_title(line.text)).filter(is_paired);
        let end = table_end(lines, layout);
        let (mut starts_block, mut previous) = (true, 0);
        for line in &lines[..end] {
            let row = fitted(line, layout);
            starts_block |= line.number > previous + 1;
            previous = line.number;
            if is_comment(line) || is_title(line, &row, layout) {
                body.skip(&[*line]);
                // Fluent closes one block and opens the next; its title says nothing of the last.
                side = side_in_title(line.text).or(side.filter(|_| !line.text.contains("xy/key/label")));
                starts_block |= row.numbers() == 0;
                continue;
            }
            if std::mem::take(&mut starts_block) {
                body.sides.push(side);
            }
            body.rows.push(Row { block: body.sides.len() - 1, ..row });
        }
        body.skip(&lines[end..]);
        body
    }

    fn skip(&mut self, lines: &[Line]) {
        self.skipped.extend(lines.iter().filter(|line| holds_numbers(line)).map(|line| line.number));
    }
}

/// A line split as the table is or, if only another separator gives it the table's columns, by that.
fn fitted(line: &Line, layout: &Layout) -> Row {
    let width = layout.header.cells.len();
    let mut row = Row::split(line, layout.separator);
    if row.cells.len() < width || row.numbers() == 0 {
        // In a table of two columns, `0,5` may be one number.
        let others = Separator::ALL
            .into_iter()
            .filter(|&other| other != Separator::COMMA || width > 2 || line.text.contains('.'));
        let fits = |other: &Row| other.cells.len() == width && other.numbers() > row.numbers();
        row = others.map(|separator| Row::split(line, separator)).find(fits).unwrap_or(row);
    }
    if layout.open_ended || ends_in_remark(&row, width) {
        row.cells.truncate(width);
    }
    row
}

/// Whether a row's cells past the table's `width` are a comment, or words behind nothing but numbers.
fn ends_in_remark(row: &Row, width: usize) -> bool {
    let Some((own, rest @ [next, ..])) = row.cells.split_at_checked(width) else { return false };
    let is_word = |cell: &String| !cell.contains(|c: char| c.is_ascii_digit());
    starts_a_comment(next) || (own.iter().all(|cell| is_number(cell)) && rest.iter().all(is_word))
}

fn is_comment(line: &Line) -> bool {
    let start = line.text.trim_start_matches([' ', '\t', '"']);
    // `#3` at the start of a row names a tap.
    let is_label = start.strip_prefix('#').is_some_and(|rest| {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        after.len() < rest.len() && after.starts_with([',', ';', '\t'])
    });
    (starts_a_comment(start) || start.starts_with("% ")) && !is_label
}

/// Whether a line stands between two blocks of rows.
fn is_title(line: &Line, row: &Row, layout: &Layout) -> bool {
    let text = line.text.trim();
    let names_side = Row::split_loosely(line).numbers() == 0 && side_in_title(text).is_some();
    row.cells == layout.header.cells || names_side || text == ")" || text.starts_with("((xy/key/label")
}

/// How many of the lines belong to the table. Those behind are closing remarks.
fn table_end(lines: &[Line], layout: &Layout) -> usize {
    // CFX lists its mesh behind the points.
    let is_section = |line: &Line| ["[Lines]", "[Faces]"].contains(&line.text.trim());
    let lines = &lines[..lines.iter().position(is_section).unwrap_or(lines.len())];
    let width = layout.header.cells.len();
    let rows = || lines.iter().filter(|line| !is_comment(line)).map(|line| fitted(line, layout));
    let Some(first) = rows().find(|row| row.numbers() > 0) else { return 0 };
    let labels = first.filled() - first.numbers();
    let is_plainly_row = |line: &Line| {
        let only_numbers = |row: Row| {
            let others = row.cells.iter().filter(|cell| !is_number(cell) && !is_missing(cell));
            row.numbers() > 0 && others.count() <= labels
        };
        let row = fitted(line, layout);
        let has_the_numbers = row.cells.len() == width && row.numbers() >= first.numbers();
        !is_comment(line) && (has_the_numbers || only_numbers(row) || only_numbers(Row::split_loosely(line)))
    };
    let mut end = lines.iter().rposition(is_plainly_row).map_or(0, |last| last + 1);
    // A row with a slip of the hand in it has the table's shape, and follows it without a gap.
    let is_damaged_row = |line: &Line| {
        let row = fitted(line, layout);
        let with_digits = row.cells.iter().filter(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        let looks_numeric =
            row.cells.first().is_some_and(|cell| is_number(cell)) || with_digits.count() >= first.numbers();
        let has_more = row.cells.len() > width
            && row.cells[..width].iter().filter(|cell| is_number(cell)).count() >= first.numbers();
        ((row.cells.len() == width && row.numbers() > 0 && looks_numeric) || has_more) && !is_comment(line)
    };
    while end > 0
        && lines.get(end).is_some_and(|line| line.number == lines[end - 1].number + 1 && is_damaged_row(line))
    {
        end += 1;
    }
    end
}

/// Whether a line that is not a row could be mistaken for one. A name such as `NACA 4412` could not,
/// and nor could the line that numbers XFOIL's columns.
fn holds_numbers(line: &Line) -> bool {
    let text = line.text.trim_start_matches([' ', '\t', '#', '!', '%']);
    let row = Row::split_loosely(&Line { text, ..*line });
    let counts_columns =
        row.cells.iter().zip(1..).all(|(cell, number): (_, u32)| *cell == number.to_string());
    let has_decimal = row.cells.iter().any(|cell| is_number(cell) && cell.contains('.'));
    let mostly_numbers = 2 * row.numbers() >= row.cells.len();
    (row.numbers() > 1 || has_decimal) && (mostly_numbers || is_number(&row.cells[0])) && !counts_columns
}
