//! A file's lines, and the ways of splitting a line into cells.
//!
//! A [`Page`] is a text file or one sheet of a workbook, and each of its lines that is not blank is
//! a [`Record`]. A format tries various [`Separator`]s on a record, to see which gives a table.

use std::collections::BTreeMap;

use super::cell::{Cell, is_number, split_touching_numbers, starts_a_comment};
use super::grid::Row;
use crate::files::text::{Text, lines};

/// A quote or a bracket that is still open after this many bytes is not part of a column's name.
const MAX_NAME_BYTES: usize = 60;
/// The characters that a spreadsheet writes for a row of empty cells.
const EMPTY_CELL_CHARACTERS: [char; 5] = [' ', '\t', ',', ';', '"'];

/// What stands between two cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Character(u8),
    /// Any run of spaces and tabs.
    Blanks,
}

impl Separator {
    pub const TAB: Self = Self::Character(b'\t');
    pub const COMMA: Self = Self::Character(b',');
    /// Every separator, in the order in which they are tried. The less likely a character is to
    /// stand inside a cell, the earlier it comes.
    pub const ALL: [Self; 5] = [
        Self::TAB,
        Self::Character(b';'),
        Self::Character(b'|'),
        Self::COMMA,
        Self::Blanks,
    ];
}

/// One sheet of a workbook.
pub(super) struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub page: Page,
}

impl Sheet {
    /// Whether the sheet has this name, in any letter case.
    pub fn is_called(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

/// The contents of a text file, or of one sheet of a workbook.
#[derive(Clone)]
pub(super) struct Page {
    /// The text, which errors quote. A sheet has a line for each row, with tabs between the cells.
    pub text: Text,
    /// A sheet's cells, by line number. It is empty for a text file.
    pub sheet_cells: BTreeMap<usize, Vec<Cell>>,
    /// The line numbers of a sheet's hidden rows, in rising order.
    pub hidden_lines: Vec<usize>,
    /// The names, such as `A6`, of a sheet's cells that have a formula but no saved value.
    pub unsaved_formulas: Vec<String>,
}

impl Page {
    pub fn of_text(text: Text) -> Self {
        Self {
            text,
            sheet_cells: BTreeMap::new(),
            hidden_lines: Vec::new(),
            unsaved_formulas: Vec::new(),
        }
    }

    /// The lines that hold more than blanks and empty cells.
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        lines(&self.text.content)
            .filter(|line| !line.text.trim_matches(EMPTY_CELL_CHARACTERS).is_empty())
            .map(|line| Record {
                line: line.number,
                text: line.text,
                sheet_cells: self.sheet_cells.get(&line.number).map(Vec::as_slice),
            })
    }
}

/// One line of a page.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    /// The line's number, from 1.
    pub line: usize,
    pub text: &'a str,
    /// The line's cells, if it is a row of a workbook and so needs no splitting.
    sheet_cells: Option<&'a [Cell]>,
}

impl Record<'_> {
    /// The separators that are worth trying on this line.
    pub fn separators(&self) -> &'static [Separator] {
        if self.sheet_cells.is_some() {
            &[Separator::TAB]
        } else {
            &Separator::ALL
        }
    }

    /// Splits the line into cells. A comment that follows a number is left out.
    pub fn split(&self, separator: Separator) -> Row {
        match self.sheet_cells {
            Some(cells) => Row::new(self.line, cells.to_vec()),
            None => split_text(self.text, separator, self.line),
        }
    }

    /// Splits the line at every kind of separator, to see what a line of unknown layout holds.
    pub fn split_loosely(&self) -> Row {
        split_text_loosely(self.text, self.line)
    }

    pub fn is_comment(&self) -> bool {
        let text = self.text.trim_start_matches([' ', '\t', '"']);
        (starts_a_comment(text) || text.starts_with("% ")) && !starts_with_tap_label(text)
    }

    /// The line's text, without a comment mark or the separators of empty cells.
    pub fn as_title(&self) -> &str {
        self.text
            .trim_start_matches([' ', '\t', '#', '!', '%', '/'])
            .trim_matches(EMPTY_CELL_CHARACTERS)
    }

    /// Whether the line could be a row of data, even if it is written as a comment. A name such as
    /// `NACA 4412` could not, and nor could a line that numbers the columns `1 2 3`.
    pub fn holds_numbers(&self) -> bool {
        let text = self.text.trim_start_matches([' ', '\t', '#', '!', '%']);
        let row = split_text_loosely(text, self.line);

        let number_count = row.number_count();
        let has_decimal = row
            .cells
            .iter()
            .any(|cell| cell.is_number() && cell.text.contains('.'));
        if number_count <= 1 && !has_decimal {
            return false;
        }

        let is_mostly_numbers = 2 * number_count >= row.cells.len();
        let numbers_the_columns = row
            .texts()
            .zip(1_u32..)
            .all(|(text, number)| text == number.to_string());
        (is_mostly_numbers || row.cells[0].is_number()) && !numbers_the_columns
    }
}

/// Whether a line's first cell is like `#3`, which names a tap and does not start a comment.
fn starts_with_tap_label(text: &str) -> bool {
    let Some(after_hash) = text.strip_prefix('#') else {
        return false;
    };
    let after_digits = after_hash.trim_start_matches(|c: char| c.is_ascii_digit());
    after_digits.len() < after_hash.len() && after_digits.starts_with([',', ';', '\t'])
}

fn split_text(text: &str, separator: Separator, line: usize) -> Row {
    let text = without_comment_mark(text);
    let texts = match separator {
        Separator::Character(delimiter) => split_at_delimiter(text, delimiter),
        Separator::Blanks => split_at_blanks(text),
    };
    let cells = texts
        .into_iter()
        .map(|text| Cell::parse(without_trailing_comment(text), line));
    Row::new(line, cells.collect())
}

fn split_text_loosely(text: &str, line: usize) -> Row {
    let mut text = text.replace([';', '|'], " ").replace(", ", " ");
    // In a line such as `0,5 1,25`, with blanks and without points, the commas are decimal marks.
    let may_have_decimal_commas = !text.contains('.') && text.trim().contains([' ', '\t']);
    if !may_have_decimal_commas {
        text = text.replace(',', " ");
    }
    split_text(&text, Separator::Blanks, line)
}

/// Removes the comment mark that starts a line, because a heading may be written as a comment.
fn without_comment_mark(text: &str) -> &str {
    ["# ", "% ", "! "]
        .iter()
        .find_map(|mark| text.trim_start().strip_prefix(mark))
        .unwrap_or(text)
}

/// Removes a comment that follows a cell's number, as in `0.5 ! tap 7`.
fn without_trailing_comment(mut text: String) -> String {
    if let Some(comment_start) = text.find(['!', '#']) {
        let before = text[..comment_start].trim_end();
        if is_number(before) {
            text.truncate(before.len());
        }
    }
    text
}

/// Splits a line of CSV, whose cells may be in quotes.
fn split_at_delimiter(text: &str, delimiter: u8) -> Vec<String> {
    if !text.contains('"') {
        return text.split(char::from(delimiter)).map(trim_cell).collect();
    }
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .from_reader(text.as_bytes());
    match reader.records().find_map(Result::ok) {
        Some(record) => record.iter().map(trim_cell).collect(),
        None => Vec::new(),
    }
}

/// Splits a line at its blanks. A name in quotes stays one cell, a unit in brackets joins the name
/// before it, and a comment after a number ends the line.
fn split_at_blanks(text: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        if let Some(previous) = cells.last_mut() {
            if has_open_quote(previous) {
                previous.push(' ');
                previous.push_str(word);
                continue;
            }
            if is_number(previous) {
                if starts_a_comment(word) {
                    break;
                }
            } else if word.starts_with(['(', '[']) || has_open_bracket(previous) {
                previous.push_str(word);
                continue;
            }
        }

        match split_touching_numbers(word) {
            Some(numbers) => cells.extend(numbers.into_iter().map(String::from)),
            None => cells.push(word.into()),
        }
    }
    cells.iter().map(|cell| trim_cell(cell)).collect()
}

fn has_open_quote(cell: &str) -> bool {
    cell.len() < MAX_NAME_BYTES
        && cell
            .strip_prefix('"')
            .is_some_and(|rest| !rest.contains('"'))
}

fn has_open_bracket(cell: &str) -> bool {
    cell.len() < MAX_NAME_BYTES && cell.contains(['(', '[']) && !cell.ends_with([')', ']'])
}

/// Removes the blanks and quotes around a cell. A quote that only follows a number, as in `5"`,
/// stays, because it may mean inches or feet.
pub(super) fn trim_cell(cell: &str) -> String {
    const QUOTES: [char; 2] = ['"', '\''];
    let cell = cell.trim();
    if is_number(cell.trim_end_matches(QUOTES)) {
        cell.into()
    } else {
        cell.trim_matches(QUOTES).trim().into()
    }
}
