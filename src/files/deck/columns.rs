//! v1.OUT read as a person sees it: two columns, under whatever title.

use crate::files::text::{Line, lines};
use crate::fortran::Number;
use crate::legacy::Point;

/// What a comma between two digits means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Comma {
    Separates,
    IsDecimal,
}

/// The first run of lines that hold two numbers each.
#[derive(Debug)]
pub(super) struct Columns<'a> {
    pub comma: Comma,
    /// The lines above the run that are not blank.
    pub titles: Vec<Line<'a>>,
    pub rows: Vec<(Line<'a>, Point)>,
}

impl<'a> Columns<'a> {
    pub fn scan(content: &'a str, comma: Comma) -> Self {
        let mut columns = Self {
            comma,
            titles: Vec::new(),
            rows: Vec::new(),
        };
        for line in lines(content) {
            match numbers(line.text, comma).as_deref() {
                Some([]) => {}
                Some(&[x, u]) => columns.rows.push((line, Point { x, u })),
                _ if columns.rows.is_empty() => columns.titles.push(line),
                _ => break,
            }
        }
        columns
    }

    /// Whether this is a plain reading of `count` points. A title that starts like a number may be
    /// a damaged row, so it is skipped only if the rows below it match the count exactly.
    pub fn holds(&self, count: usize) -> bool {
        let enough = if self.has_numeric_title() {
            self.rows.len() == count
        } else {
            self.rows.len() >= count
        };
        enough && (self.comma == Comma::Separates || self.commas_are_plainly_decimal())
    }

    pub fn has_numeric_title(&self) -> bool {
        self.titles
            .iter()
            .any(|line| starts_like_a_number(line.text))
    }

    /// No row has a decimal point, and some comma cannot be grouping thousands as in `1,359`.
    pub fn commas_are_plainly_decimal(&self) -> bool {
        let groups_thousands = |cell: &str| {
            cell.split_once(',').is_some_and(|(high, low)| {
                low.len() == 3 && high.len() <= 3 && !high.starts_with('0')
            })
        };
        let cells = || {
            self.rows
                .iter()
                .flat_map(|(line, _)| cells(line.text, Comma::IsDecimal))
        };
        !cells().any(|cell| cell.contains('.'))
            && cells().any(|cell| cell.contains(',') && !groups_thousands(cell))
    }

    pub fn points(&self, count: usize) -> Vec<Point> {
        self.rows
            .iter()
            .take(count)
            .map(|&(_, point)| point)
            .collect()
    }
}

pub(super) fn starts_like_a_number(line: &str) -> bool {
    let word = line.trim_start_matches([' ', '\t', ',', ';', '"']);
    word.trim_start_matches(['+', '-', '.'])
        .starts_with(|c: char| c.is_ascii_digit())
}

/// The line's cells, if all are numbers.
pub(super) fn numbers(line: &str, comma: Comma) -> Option<Vec<Number>> {
    cells(line, comma)
        .map(|cell| Number::parse(&cell.replace(',', ".")))
        .collect()
}

/// The cells that are not empty, without quotes or a trailing comment.
fn cells(line: &str, comma: Comma) -> impl Iterator<Item = &str> {
    let data = line.split(['#', '!']).next().unwrap_or_default();
    data.split(move |c: char| {
        c.is_whitespace() || c == ';' || c == '"' || (c == ',' && comma == Comma::Separates)
    })
    .map(|cell| cell.trim_end_matches(','))
    .filter(|cell| !cell.is_empty())
}
