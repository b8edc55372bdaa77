//! Reads v1.OUT as a person sees it: as two columns of numbers, perhaps under a title.

use crate::files::text::{Line, lines};
use crate::fortran::Number;
use crate::legacy::Point;

/// What a comma between two digits means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Comma {
    /// `1,5` is two numbers.
    Separator,
    /// `1,5` is one and a half.
    Decimal,
}

/// The first run of lines that hold two numbers each.
#[derive(Debug)]
pub(super) struct Columns<'a> {
    pub comma: Comma,
    /// The lines above the rows, other than blank ones.
    pub title_lines: Vec<Line<'a>>,
    pub rows: Vec<Row<'a>>,
}

/// A line that holds two numbers.
#[derive(Debug)]
pub(super) struct Row<'a> {
    pub line: Line<'a>,
    pub point: Point,
}

impl<'a> Columns<'a> {
    /// Finds the columns in a file's content. They end at the first line that is neither two
    /// numbers nor blank.
    pub fn scan(content: &'a str, comma: Comma) -> Self {
        let mut title_lines = Vec::new();
        let mut rows = Vec::new();
        for line in lines(content) {
            match parse_numbers(line.text, comma).as_deref() {
                Some([]) => {}
                Some(&[x, u]) => rows.push(Row {
                    line,
                    point: Point { x, u },
                }),
                _ if rows.is_empty() => title_lines.push(line),
                _ => break,
            }
        }
        Self {
            comma,
            title_lines,
            rows,
        }
    }

    /// Whether the columns clearly give `count` points.
    pub fn clearly_give(&self, count: usize) -> bool {
        // A title that starts like a number may be a damaged row. So it is skipped only if the rows
        // below it match the count exactly.
        let has_right_length = if self.has_numeric_title() {
            self.rows.len() == count
        } else {
            self.rows.len() >= count
        };
        has_right_length && (self.comma == Comma::Separator || self.commas_are_clearly_decimal())
    }

    /// Whether a line of the title starts like a number.
    pub fn has_numeric_title(&self) -> bool {
        self.title_lines
            .iter()
            .any(|line| starts_like_a_number(line.text))
    }

    /// Whether no row has a decimal point, and some comma cannot be a thousands separator.
    pub fn commas_are_clearly_decimal(&self) -> bool {
        let all_cells = || {
            self.rows
                .iter()
                .flat_map(|row| cells(row.line.text, Comma::Decimal))
        };
        !all_cells().any(|cell| cell.contains('.')) && all_cells().any(has_clear_decimal_comma)
    }

    /// The points in the first `count` rows.
    pub fn points(&self, count: usize) -> Vec<Point> {
        self.rows.iter().take(count).map(|row| row.point).collect()
    }
}

/// Whether a cell has a comma that cannot be grouping thousands, as the one in `1,359` could.
fn has_clear_decimal_comma(cell: &str) -> bool {
    let Some((before, after)) = cell.split_once(',') else {
        return false;
    };
    let may_group_thousands = after.len() == 3 && before.len() <= 3 && !before.starts_with('0');
    !may_group_thousands
}

/// Whether a line starts with a digit, after any separators, quotes, signs and decimal point.
pub(super) fn starts_like_a_number(line: &str) -> bool {
    line.trim_start_matches([' ', '\t', ',', ';', '"'])
        .trim_start_matches(['+', '-', '.'])
        .starts_with(|c: char| c.is_ascii_digit())
}

/// Parses the cells of a line. Returns `None` unless all of them are numbers.
pub(super) fn parse_numbers(line: &str, comma: Comma) -> Option<Vec<Number>> {
    cells(line, comma)
        .map(|cell| Number::parse(&cell.replace(',', ".")))
        .collect()
}

/// The cells of a line that are not empty, without quotes or a trailing comment.
fn cells(line: &str, comma: Comma) -> impl Iterator<Item = &str> {
    let is_separator = move |c: char| match c {
        ',' => comma == Comma::Separator,
        ';' | '"' => true,
        _ => c.is_whitespace(),
    };
    let before_comment = line.split(['#', '!']).next().unwrap_or_default();
    before_comment
        .split(is_separator)
        .map(|cell| cell.trim_end_matches(','))
        .filter(|cell| !cell.is_empty())
}
