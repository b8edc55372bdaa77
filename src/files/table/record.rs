//! A file or a sheet as lines, and the ways of splitting a line into cells.

use std::collections::BTreeMap;

use super::cell::{Cell, is_number, starts_a_comment, touching_fields};
use super::grid::Row;
use crate::files::text::{Line, Text, lines};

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
    pub const TAB: Self = Self::Character(b'\t');
    pub const COMMA: Self = Self::Character(b',');
    /// The less likely a character is to stand inside a cell, the earlier it comes.
    pub const ALL: [Self; 5] = [
        Self::TAB,
        Self::Character(b';'),
        Self::Character(b'|'),
        Self::COMMA,
        Self::Blanks,
    ];
}

/// A text file, or one sheet of a workbook.
#[derive(Clone)]
pub(super) struct Page {
    /// A sheet has a line for each row, with tabs between the cells, for errors to quote.
    pub text: Text,
    /// A sheet's cells, by line.
    pub stored: BTreeMap<usize, Vec<Cell>>,
    pub hidden_lines: Vec<usize>,
    /// The names of the cells that have a formula, but no saved value.
    pub unsaved: Vec<String>,
}

pub(super) struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub page: Page,
}

impl Page {
    pub fn of_text(text: Text) -> Self {
        Self {
            text,
            stored: BTreeMap::new(),
            hidden_lines: Vec::new(),
            unsaved: Vec::new(),
        }
    }

    /// The lines that are not blank.
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let is_blank = |line: &Line| {
            line.text
                .trim_matches([' ', '\t', ',', ';', '"'])
                .is_empty()
        };
        lines(&self.text.content)
            .filter(move |line| !is_blank(line))
            .map(|Line { number, text, .. }| Record {
                line: number,
                text,
                stored: self.stored.get(&number).map(Vec::as_slice),
            })
    }
}

/// One line.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub line: usize,
    pub text: &'a str,
    /// Its cells, if a workbook holds them.
    stored: Option<&'a [Cell]>,
}

impl Record<'_> {
    /// The ways in which it may be split.
    pub fn separators(&self) -> &'static [Separator] {
        &Separator::ALL[..if self.stored.is_some() {
            1
        } else {
            Separator::ALL.len()
        }]
    }

    /// A remark behind the numbers is left out.
    pub fn split(&self, separator: Separator) -> Row {
        if let Some(cells) = self.stored {
            return Row::new(self.line, cells.to_vec());
        }
        let text = uncommented(self.text);
        let mut texts = match separator {
            Separator::Character(character) => delimited(text, character),
            Separator::Blanks => between_blanks(text),
        };
        for text in &mut texts {
            if let Some(end) = text
                .find(['!', '#'])
                .filter(|&end| is_number(text[..end].trim_end()))
            {
                text.truncate(text[..end].trim_end().len());
            }
        }
        Row::new(
            self.line,
            texts
                .into_iter()
                .map(|text| Cell::typed(text, self.line))
                .collect(),
        )
    }

    /// Split wherever any separator would, to see what a line of unknown kind holds.
    pub fn split_loosely(&self) -> Row {
        let mut text = self.text.replace([';', '|'], " ").replace(", ", " ");
        if text.contains('.') || !text.trim().contains([' ', '\t']) {
            text = text.replace(',', " ");
        }
        Record {
            line: self.line,
            text: &text,
            stored: None,
        }
        .split(Separator::Blanks)
    }

    pub fn is_comment(&self) -> bool {
        let start = self.text.trim_start_matches([' ', '\t', '"']);
        // `#3` at the start of a row names a tap.
        let is_label = start.strip_prefix('#').is_some_and(|rest| {
            let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            after.len() < rest.len() && after.starts_with([',', ';', '\t'])
        });
        (starts_a_comment(start) || start.starts_with("% ")) && !is_label
    }

    /// Its words, without a comment's mark or the separators of empty cells.
    pub fn as_title(&self) -> &str {
        self.text
            .trim_start_matches([' ', '\t', '#', '!', '%', '/'])
            .trim_matches([' ', '\t', ',', ';', '"'])
    }

    /// Whether it could be mistaken for a row. A name such as `NACA 4412` could not, and nor could a line that
    /// numbers the columns.
    pub fn holds_numbers(&self) -> bool {
        let text = self.text.trim_start_matches([' ', '\t', '#', '!', '%']);
        let row = Record { text, ..*self }.split_loosely();
        let counts_columns = row
            .texts()
            .zip(1..)
            .all(|(text, number): (_, u32)| text == number.to_string());
        let has_decimal = row
            .cells
            .iter()
            .any(|cell| cell.is_number() && cell.text.contains('.'));
        let mostly_numbers = 2 * row.numbers() >= row.cells.len();
        (row.numbers() > 1 || has_decimal)
            && (mostly_numbers || row.cells[0].is_number())
            && !counts_columns
    }
}

/// A heading may be written as a comment.
fn uncommented(text: &str) -> &str {
    ["# ", "% ", "! "]
        .iter()
        .find_map(|mark| text.trim_start().strip_prefix(mark))
        .unwrap_or(text)
}

fn delimited(text: &str, delimiter: u8) -> Vec<String> {
    if !text.contains('"') {
        return text.split(char::from(delimiter)).map(tidy).collect();
    }
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .from_reader(text.as_bytes());
    reader
        .records()
        .flatten()
        .next()
        .iter()
        .flatten()
        .map(tidy)
        .collect()
}

/// A name in quotes is one cell, and a unit in brackets joins the name before it.
fn between_blanks(text: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match cells.last_mut() {
            Some(last) if has_open_quote(last) => *last += &format!(" {word}"),
            Some(last) if is_number(last) && starts_a_comment(word) => break,
            Some(last)
                if !is_number(last) && (word.starts_with(['(', '[']) || has_open_bracket(last)) =>
            {
                *last += word;
            }
            _ => cells.extend(
                touching_fields(word)
                    .unwrap_or(vec![word])
                    .into_iter()
                    .map(String::from),
            ),
        }
    }
    cells.iter().map(|cell| tidy(cell)).collect()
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

/// Quotes go, but for one that only follows a number, which may mean inches or feet.
pub(super) fn tidy(cell: &str) -> String {
    let (cell, quotes) = (cell.trim(), ['"', '\'']);
    if is_number(cell.trim_end_matches(quotes)) {
        cell.into()
    } else {
        cell.trim_matches(quotes).trim().into()
    }
}
