//! Finds where a table starts among the lines of a file, and what separates its cells.
//!
//! A record is a line that is not blank. Each of the first records is split with each separator,
//! and every such split is a [`Candidate`] for the table's first line. There are three ways to
//! choose among the candidates: by the names that the user gave, by a heading with known names, and
//! by the shape of the rows alone.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::files::table::cell::{Cell, starts_a_comment};
use crate::files::table::face::{face_of_plain_title, split_off_face};
use crate::files::table::grid::{Grid, Row};
use crate::files::table::heading::{Heading, is_known, words};
use crate::files::table::record::{Record, Separator};
use crate::files::units::{RAISED_POWERS, bare, has_meaningful_symbol, with_slashes};

/// The start of a table is looked for in this many lines, not counting blank ones.
const MAX_TITLE_LINES: usize = 100;
/// The first row of numbers is looked for in this many lines under a heading. A line of units, a
/// comment and a block's title may come before it.
const MAX_LINES_TO_FIRST_ROW: usize = 4;

/// Where a table is in its file, and how its lines divide into columns.
#[derive(Clone)]
pub(crate) struct Layout {
    pub names: Vec<String>,
    /// Whether the file or the user names the columns. If not, the names serve only in messages.
    pub is_named: bool,
    /// The line number of the heading, or of the first row if there is no heading.
    pub line: usize,
    pub(super) separator: Separator,
    /// The index of the table's first record: its recognised heading, or else its first row.
    pub start: usize,
    /// The index of the first record after the heading and its line of units.
    pub(super) first_row: usize,
    /// Whether a row's cells beyond the last column are ignored, rather than refused.
    pub ignores_extra_cells: bool,
}

impl Layout {
    /// Finds the table whose first row of numbers has a cell for each of the user's `names`.
    pub(super) fn from_given_names(records: &[Record], names: &[String]) -> Option<Self> {
        // A title may have as many words as the table has columns, but it has fewer numbers.
        let first_row = numeric_candidates(records)
            .filter(|candidate| candidate.row.filled_count() == names.len())
            .min_by_key(|candidate| Reverse(candidate.row.number_count()))?;

        // The user's names skip any empty columns.
        let mut unused_names = names.iter();
        let mut column_names = Vec::new();
        for text in first_row.row.texts() {
            if text.is_empty() {
                column_names.push(String::new());
            } else {
                column_names.push(unused_names.next()?.clone());
            }
        }
        Some(Self::starting_at(&first_row, column_names))
    }

    /// Finds the table that most of the first lines fit, in a file with no known heading. Its
    /// columns are called by the words above them, or else by their numbers.
    pub(super) fn from_rows(records: &[Record]) -> Option<Self> {
        // One cell of a row may be a label.
        let rows: Vec<Candidate> = numeric_candidates(records)
            .filter(|candidate| candidate.row.number_count() + 1 >= candidate.row.filled_count())
            .collect();

        let mut votes: BTreeMap<RowShape, usize> = BTreeMap::new();
        for row in &rows {
            *votes.entry(row.shape()).or_default() += 1;
        }
        // In a tie, splitting at blanks wins.
        let (usual_shape, _) = votes
            .into_iter()
            .max_by_key(|&(shape, count)| (count, shape.is_split_at_blanks))?;

        // The table starts at the first of the rows of that shape that have the most numbers.
        let first_row = rows
            .iter()
            .filter(|candidate| candidate.shape() == usual_shape)
            .min_by_key(|candidate| Reverse(candidate.row.number_count()))?;
        let width = usual_shape.width;
        let mut layout = Self::starting_at(first_row, Grid::numbered_names(width));
        layout.is_named = false;

        if let Some(record) = records[..first_row.index].last() {
            let above = record.split(first_row.separator);
            if above.cells.len() == width && above.word_count() == width {
                layout.line = above.line;
                layout.names = above.texts().map(String::from).collect();
            }
        }
        Some(layout)
    }

    /// Finds the table whose heading has some of the `known` names. A title may name a column or
    /// two by chance, so the line with the best [`HeadingScore`] is taken, and the first in a tie.
    pub fn from_heading(records: &[Record], known: &[Heading]) -> Option<Self> {
        let heading = candidates(records)
            .filter(|candidate| candidate.could_be_heading(records, known))
            .min_by_key(|candidate| Reverse(candidate.heading_score(records, known)))?;

        let names = heading.row.texts().map(String::from).collect();
        let mut layout = Self::starting_at(&heading, names);
        layout.first_row += 1;

        if let Some(units) = heading.units_below(records) {
            layout.append_units(&units);
            layout.first_row += 1;
        } else {
            let row_width = heading
                .first_numbers_below(records)
                .map_or(0, |row| row.cells.len());
            if layout.names.len() > row_width {
                layout.narrow_to(row_width, records[heading.index].text);
            }
        }
        Some(layout)
    }

    /// Makes the layout of a table whose first row is this candidate.
    fn starting_at(candidate: &Candidate, names: Vec<String>) -> Self {
        Self {
            names,
            is_named: true,
            line: candidate.row.line,
            separator: candidate.separator,
            start: candidate.index,
            first_row: candidate.index,
            ignores_extra_cells: false,
        }
    }

    /// Adds each cell of a line of units to its column's name, unless the name has that unit.
    fn append_units(&mut self, units: &Row) {
        for (name, unit) in self.names.iter_mut().zip(units.texts()) {
            if !unit.is_empty() && !ends_with_unit(name, unit) {
                name.push(' ');
                name.push_str(unit);
            }
        }
    }

    /// Tries to fit a heading to rows that have only `width` cells. The heading may seem wider
    /// because it starts with a comment mark, or because its names have spaces in them.
    fn narrow_to(&mut self, width: usize, heading: &str) {
        if self.names[0] == "#" && self.names.len() == width + 1 {
            self.names.remove(0);
        } else if self.separator == Separator::Blanks {
            let between_double_spaces: Vec<String> = heading
                .trim_start_matches(['#', ' '])
                .split("  ")
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .map(String::from)
                .collect();
            if between_double_spaces.len() == width {
                self.names = between_double_spaces;
            }
        }
    }

    /// Splits a record into this table's columns, without any remark that follows them.
    pub(super) fn row(&self, record: &Record) -> Row {
        let width = self.names.len();
        let mut row = split_to_width(record, self.separator, width);
        if self.ignores_extra_cells || ends_in_remark(&row, width) {
            row.cells.truncate(width);
        }
        row
    }
}

/// One of a file's first records, split with one separator into two or more cells.
struct Candidate {
    /// The record's index.
    index: usize,
    separator: Separator,
    row: Row,
}

/// What the rows of one table have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RowShape {
    is_split_at_blanks: bool,
    width: usize,
}

/// How much a line looks like a table's heading. Scores are compared field by field, so the fields
/// are in order of importance.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct HeadingScore {
    has_numbers_below: bool,
    has_several_known_names: bool,
    /// Whether a character such as a comma separates the cells. Any title can be split at blanks.
    has_delimiter: bool,
    known_names: usize,
    is_as_wide_as_next_line: bool,
}

/// Every way of splitting each of the first records, in the order of the records.
fn candidates<'a>(records: &'a [Record]) -> impl Iterator<Item = Candidate> + 'a {
    let splits = |(index, record): (usize, &'a Record)| {
        record.separators().iter().map(move |&separator| Candidate {
            index,
            separator,
            row: record.split(separator),
        })
    };
    records
        .iter()
        .take(MAX_TITLE_LINES)
        .enumerate()
        .flat_map(splits)
        .filter(|candidate| candidate.row.cells.len() > 1)
}

/// The candidates that could be a row of data: they have two numbers or more, and are not comments.
fn numeric_candidates<'a>(records: &'a [Record]) -> impl Iterator<Item = Candidate> + 'a {
    candidates(records).filter(|candidate| {
        let text = records[candidate.index].text.trim_start();
        candidate.row.number_count() > 1 && !starts_a_comment(text)
    })
}

impl Candidate {
    fn shape(&self) -> RowShape {
        RowShape {
            is_split_at_blanks: self.separator == Separator::Blanks,
            width: self.row.cells.len(),
        }
    }

    /// Whether the line has a known name and no number, and is not a title like `Pressure side`.
    fn could_be_heading(&self, records: &[Record], known: &[Heading]) -> bool {
        self.row.number_count() == 0
            && self.count_known_names(known) > 0
            && face_of_plain_title(records[self.index].text).is_none()
    }

    fn heading_score(&self, records: &[Record], known: &[Heading]) -> HeadingScore {
        let known_names = self.count_known_names(known);
        HeadingScore {
            has_numbers_below: self.first_numbers_below(records).is_some(),
            has_several_known_names: known_names > 1,
            has_delimiter: self.separator != Separator::Blanks,
            known_names,
            is_as_wide_as_next_line: self.next_line_if_as_wide(records).is_some(),
        }
    }

    /// Counts the cells that are a known name, perhaps with a side, as in `SS Mach`.
    fn count_known_names(&self, known: &[Heading]) -> usize {
        let is_known_name = |name: &&str| {
            is_known(name, known)
                || split_off_face(name).is_some_and(|(rest, _)| is_known(&rest, known))
        };
        self.row.texts().filter(is_known_name).count()
    }

    /// The first of the next few lines that has a number in it.
    fn first_numbers_below(&self, records: &[Record]) -> Option<Row> {
        records[self.index + 1..]
            .iter()
            .take(MAX_LINES_TO_FIRST_ROW)
            .map(|record| split_to_width(record, self.separator, self.row.cells.len()))
            .find(|row| row.number_count() > 0)
    }

    /// The next line, if the same separator splits it into as many cells as this one.
    fn next_line_if_as_wide(&self, records: &[Record]) -> Option<Row> {
        let next = records.get(self.index + 1)?.split(self.separator);
        if next.cells.len() == self.row.cells.len() {
            Some(next)
        } else {
            None
        }
    }

    /// The line under this heading, if it gives the columns' units. A line of words there may
    /// instead repeat the heading, or name a side.
    fn units_below(&self, records: &[Record]) -> Option<Row> {
        let next = self.next_line_if_as_wide(records)?;
        let repeats_heading = next.texts().eq(self.row.texts());
        let as_title = next.texts().collect::<Vec<_>>().join(" ");
        let names_side = face_of_plain_title(&as_title).is_some();
        if next.number_count() > 0 || repeats_heading || names_side {
            return None;
        }
        Some(next)
    }
}

/// Splits a record with `separator`. If that does not give a row of `width` cells with a number in
/// it, the other separators are tried, because one line of a table may have been typed differently.
fn split_to_width(record: &Record, separator: Separator, width: usize) -> Row {
    let row = record.split(separator);
    if row.cells.len() >= width && row.number_count() > 0 {
        return row;
    }

    // In a table of two columns, `0,5` may be one number.
    let may_have_decimal_comma = width <= 2 && !record.text.contains('.');
    for &other_separator in record.separators() {
        if other_separator == Separator::COMMA && may_have_decimal_comma {
            continue;
        }
        let other_row = record.split(other_separator);
        if other_row.cells.len() == width && other_row.number_count() > row.number_count() {
            return other_row;
        }
    }
    row
}

/// Whether a row's cells beyond the table's `width` are a remark. They are if they start with a
/// comment mark, or if they have no digit and every cell before them is a number.
fn ends_in_remark(row: &Row, width: usize) -> bool {
    if row.cells.len() <= width {
        return false;
    }
    let (columns, extra) = row.cells.split_at(width);
    starts_a_comment(&extra[0].text)
        || (columns.iter().all(Cell::is_number) && !extra.iter().any(Cell::has_digit))
}

/// Whether a column's name already ends with this unit.
fn ends_with_unit(name: &str, unit: &str) -> bool {
    // Names are compared without their symbols, so a unit such as `µm` would be mistaken for `m`.
    let unit = with_slashes(unit, &RAISED_POWERS);
    if has_meaningful_symbol(&unit) {
        return false;
    }
    let words = words(name);
    let is_unit_from = |start: usize| bare(&words[start..].concat()) == bare(&unit);
    (1..words.len()).any(is_unit_from)
}
