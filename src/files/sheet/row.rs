//! One line of a table, split into cells.

use std::ops::Range;

use super::cell::{is_number, starts_a_comment, touching_fields};
use super::heading::{Column, Heading, words};
use crate::files::text::Line;

/// A bracket that is still open after this many bytes does not hold a unit.
const MAX_NAME_BYTES: usize = 60;

/// What stands between two cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Character(u8),
    /// Any run of spaces and tabs.
    Blanks,
}

impl Separator {
    pub const COMMA: Self = Self::Character(b',');
    /// The less likely a character is to stand inside a cell, the earlier it comes.
    pub const ALL: [Self; 5] =
        [Self::Character(b'\t'), Self::Character(b';'), Self::Character(b'|'), Self::COMMA, Self::Blanks];
}

#[derive(Clone)]
pub(crate) struct Row {
    pub(super) span: Range<usize>,
    pub line: usize,
    pub cells: Vec<String>,
    /// The rows between two blank lines, titles or zone records share this number.
    pub block: usize,
}

impl Row {
    pub(super) fn of_cells(line: &Line, cells: Vec<String>) -> Self {
        Self { span: line.span(), line: line.number, cells, block: 0 }
    }

    /// A remark behind the numbers is left out.
    pub(super) fn split(line: &Line, separator: Separator) -> Self {
        let text = uncommented(line.text);
        let mut cells = match separator {
            Separator::Character(character) => delimited(text, character),
            Separator::Blanks => between_blanks(text),
        };
        for cell in &mut cells {
            if let Some(end) = cell.find(['!', '#']).filter(|&end| is_number(cell[..end].trim_end())) {
                cell.truncate(cell[..end].trim_end().len());
            }
        }
        Self::of_cells(line, cells)
    }

    /// Split wherever any separator would, to see what a line of unknown kind holds.
    pub(super) fn split_loosely(line: &Line) -> Self {
        let mut text = line.text.replace([';', '|'], " ").replace(", ", " ");
        if text.contains('.') || !text.trim().contains([' ', '\t']) {
            text = text.replace(',', " ");
        }
        Self::split(&Line { text: &text, ..*line }, Separator::Blanks)
    }

    /// How many of its cells name a known column.
    pub(super) fn names(&self, known: &[Heading]) -> usize {
        let is_known = |words: Vec<String>| known.iter().any(|heading| heading.is_named_in(&words));
        self.cells.iter().filter(|cell| is_known(words(cell))).count()
    }

    /// How many of its cells are numbers.
    pub(super) fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }

    /// How many of its cells are not empty.
    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub fn cell(&self, column: Column) -> &str {
        self.cells.get(column.index).map_or("", String::as_str)
    }
}

/// A heading may be written as a comment, or as the labels of a Fluent plot.
fn uncommented(text: &str) -> &str {
    let start = text.trim_start();
    match start.strip_prefix("(labels ") {
        Some(labels) => labels.trim_end().trim_end_matches(')'),
        None => ["# ", "% ", "! "].iter().find_map(|mark| start.strip_prefix(mark)).unwrap_or(text),
    }
}

fn delimited(text: &str, delimiter: u8) -> Vec<String> {
    if !text.contains('"') {
        return text.split(char::from(delimiter)).map(tidy).collect();
    }
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).from_reader(text.as_bytes());
    reader.records().flatten().next().iter().flatten().map(tidy).collect()
}

/// A name in quotes is one cell, and a unit in brackets joins the name before it.
fn between_blanks(text: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match cells.last_mut() {
            Some(last) if has_open_quote(last) => *last += &format!(" {word}"),
            Some(last) if is_number(last) && starts_a_comment(word) => break,
            Some(last) if !is_number(last) && (word.starts_with(['(', '[']) || has_open_bracket(last)) => {
                *last += word;
            }
            _ => cells.extend(touching_fields(word).unwrap_or(vec![word]).into_iter().map(String::from)),
        }
    }
    cells.iter().map(|cell| tidy(cell)).collect()
}

fn has_open_quote(cell: &str) -> bool {
    cell.len() < MAX_NAME_BYTES && cell.strip_prefix('"').is_some_and(|rest| !rest.contains('"'))
}

fn has_open_bracket(cell: &str) -> bool {
    cell.len() < MAX_NAME_BYTES && cell.contains(['(', '[']) && !cell.ends_with([')', ']'])
}

/// Quotes go, but for one that only follows a number, which may mean inches or feet.
fn tidy(cell: &str) -> String {
    let (cell, quotes) = (cell.trim(), ['"', '\'']);
    if is_number(cell.trim_end_matches(quotes)) {
        cell.into()
    } else {
        cell.trim_matches(quotes).trim().into()
    }
}
