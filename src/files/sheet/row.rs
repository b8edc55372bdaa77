//! One line of a table, split into cells.

use std::ops::Range;

use super::{Column, Heading};
use crate::files::text::Line;

/// A bracket that is still open after this many bytes does not hold a unit.
const MAX_NAME_BYTES: usize = 60;

pub(crate) struct Row {
    pub(super) span: Range<usize>,
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    /// With no delimiter, blanks separate the cells, and a unit in brackets joins the name before it.
    pub(super) fn split(line: &Line, delimiter: Option<u8>) -> Self {
        let text = line.text.strip_prefix("# ").unwrap_or(line.text);
        let mut cells: Vec<String> = Vec::new();
        match delimiter {
            Some(delimiter) if text.contains('"') => {
                let mut reader = csv::ReaderBuilder::new()
                    .delimiter(delimiter)
                    .has_headers(false)
                    .from_reader(text.as_bytes());
                cells.extend(reader.records().flatten().next().iter().flatten().map(tidy));
            }
            Some(delimiter) => cells.extend(text.split(char::from(delimiter)).map(tidy)),
            None => {
                for word in text.split_whitespace() {
                    match cells.last_mut() {
                        Some(last) if word.starts_with(['(', '[']) || has_open_bracket(last) => *last += word,
                        _ => cells.push(tidy(word)),
                    }
                }
            }
        }
        Self { span: line.span(), line: line.number, cells }
    }

    /// How many of its cells name a known column.
    pub(super) fn names(&self, known: &[Heading]) -> usize {
        self.cells.iter().filter(|cell| known.iter().any(|heading| heading.is_named_in(cell))).count()
    }

    /// How many of its cells are numbers.
    pub(super) fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| number(cell.trim_end_matches('%')).is_some()).count()
    }

    pub fn cell(&self, column: Column) -> &str {
        self.cells.get(column.index).map_or("", String::as_str)
    }
}

fn has_open_bracket(cell: &str) -> bool {
    cell.len() < MAX_NAME_BYTES && cell.contains(['(', '[']) && !cell.ends_with([')', ']'])
}

fn tidy(cell: &str) -> String {
    cell.trim().trim_matches(['"', '\'']).trim().into()
}

pub(super) fn number(cell: &str) -> Option<f64> {
    cell.replacen(',', ".", 1).replace(['d', 'D'], "e").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether a cell looks like `1,359`.
pub(super) fn groups_thousands(cell: &str, mark: char) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let parts = cell.trim_start_matches('-').split_once(mark);
    parts.is_some_and(|(high, low)| {
        (1..=3).contains(&high.len())
            && !high.starts_with('0')
            && low.len() == 3
            && digits(high)
            && digits(low)
    })
}
