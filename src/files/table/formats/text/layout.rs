//! Finds where a table starts among the lines of a file, and what separates its cells.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::files::table::cell::starts_a_comment;
use crate::files::table::grid::{Grid, Row};
use crate::files::table::heading::{Heading, count_known, words};
use crate::files::table::record::{Record, Separator};
use crate::files::table::title::{face_alone, without_face};
use crate::files::units::{RAISED_POWERS, bare, loses_a_sign, with_slashes};

/// A table's start is looked for this far down.
const MAX_TITLE_LINES: usize = 100;
/// A heading has numbers within this many lines. Units, a comment and a block's title may come between.
const LINES_TO_DATA: usize = 4;

#[derive(Clone)]
pub(crate) struct Layout {
    pub names: Vec<String>,
    pub is_named: bool,
    /// The line of the heading, or of the first row if there is none.
    pub line: usize,
    pub(super) separator: Separator,
    /// How many records stand above the table and its heading.
    pub titles: usize,
    /// The record that is the first row.
    pub(super) first: usize,
    /// Whether the cells past the heading's last are to be ignored.
    pub is_open_ended: bool,
}

/// One of the first records, split in one way.
struct Way {
    at: usize,
    separator: Separator,
    row: Row,
}

impl Way {
    fn all<'a>(records: &'a [Record]) -> impl Iterator<Item = Self> + 'a {
        let ways = |(at, record): (usize, &'a Record)| {
            record.separators().iter().map(move |&separator| Self {
                at,
                separator,
                row: record.split(separator),
            })
        };
        records
            .iter()
            .take(MAX_TITLE_LINES)
            .enumerate()
            .flat_map(ways)
            .filter(|way| way.row.cells.len() > 1)
    }

    /// Those that could be the first row of a table without a heading.
    fn numeric<'a>(records: &'a [Record]) -> impl Iterator<Item = Self> + 'a {
        Self::all(records).filter(|way| {
            way.row.numbers() > 1 && !starts_a_comment(records[way.at].text.trim_start())
        })
    }

    fn layout(&self, names: Vec<String>, is_named: bool, first: usize) -> Layout {
        let (line, separator) = (self.row.line, self.separator);
        Layout {
            names,
            is_named,
            line,
            separator,
            titles: self.at,
            first,
            is_open_ended: false,
        }
    }
}

impl Layout {
    /// The table whose first row of numbers has a cell for each of `names`.
    pub(super) fn given(records: &[Record], names: &[String]) -> Option<Self> {
        let fitting = || Way::numeric(records).filter(|way| way.row.filled() == names.len());
        // A title may have as many words as the table has columns, but it has fewer numbers.
        let most = fitting().map(|way| way.row.numbers()).max()?;
        let way = fitting().find(|way| way.row.numbers() == most)?;
        let mut names = names.iter().cloned();
        let name = |cell: &str| {
            if cell.is_empty() {
                Some(String::new())
            } else {
                names.next()
            }
        };
        Some(way.layout(
            way.row.texts().map(name).collect::<Option<_>>()?,
            true,
            way.at,
        ))
    }

    /// The table that most of the first lines fit. Its columns go by the words above them, or else by their numbers.
    pub(super) fn unnamed(records: &[Record]) -> Option<Self> {
        // One cell may be a label.
        let rows = || Way::numeric(records).filter(|way| way.row.numbers() + 1 >= way.row.filled());
        let shape = |way: &Way| (way.separator == Separator::Blanks, way.row.cells.len());
        let mut votes: BTreeMap<(bool, usize), (usize, usize)> = BTreeMap::new();
        for way in rows() {
            let (count, most_numbers) = votes.entry(shape(&way)).or_default();
            (*count, *most_numbers) = (*count + 1, way.row.numbers().max(*most_numbers));
        }
        let (usual, (_, numbers)) = votes
            .into_iter()
            .max_by_key(|&((blanks, _), (count, _))| (count, blanks))?;
        let way = rows().find(|way| shape(way) == usual && way.row.numbers() == numbers)?;
        let above = records[..way.at]
            .last()
            .map(|record| record.split(way.separator));
        Some(
            match above.filter(|above| above.cells.len() == usual.1 && above.words() == usual.1) {
                Some(above) => Self {
                    line: above.line,
                    ..way.layout(above.texts().map(Into::into).collect(), false, way.at)
                },
                None => way.layout(Grid::numbered_names(usual.1), false, way.at),
            },
        )
    }

    /// A title may name a column or two by chance, so the heading is the line that names most, and
    /// has numbers under it.
    pub fn headed(records: &[Record], known: &[Heading]) -> Option<Self> {
        let below = |way: &Way, down: usize| Some(records.get(way.at + down)?.split(way.separator));
        let first_row = |way: &Way| {
            let records = records.iter().skip(way.at + 1).take(LINES_TO_DATA);
            let mut rows = records.map(|record| fitted(record, way.separator, way.row.cells.len()));
            rows.find(|row| row.numbers() > 0)
        };
        let fits =
            |way: &Way| below(way, 1).is_some_and(|row| row.cells.len() == way.row.cells.len());
        let known_in = |way: &Way| {
            let count = |name: &str| count_known([name].into_iter(), known);
            let is_known = |name: &&str| {
                count(name) > 0 || without_face(name).is_some_and(|(rest, _)| count(&rest) > 0)
            };
            way.row.texts().filter(is_known).count()
        };
        let ways = Way::all(records)
            .filter(|way| way.row.numbers() == 0 && known_in(way) > 0)
            .filter(|way| face_alone(records[way.at].text).is_none());
        let way = ways.min_by_key(|way| {
            let names = known_in(way);
            Reverse((
                first_row(way).is_some(),
                names > 1,
                way.separator != Separator::Blanks,
                names,
                fits(way),
            ))
        })?;

        let mut layout = way.layout(way.row.texts().map(Into::into).collect(), true, way.at + 1);
        let width = first_row(&way).map_or(0, |row| row.cells.len());
        if let Some(units) =
            below(&way, 1).filter(|row| row.numbers() == 0 && fits(&way) && is_units(row, &way.row))
        {
            let columns = layout.names.iter_mut().zip(units.texts());
            for (name, unit) in
                columns.filter(|(name, unit)| !unit.is_empty() && !ends_in(name, unit))
            {
                *name += &format!(" {unit}");
            }
            layout.first += 1;
        } else if layout.names.len() > width {
            layout.narrow_to(width, records[way.at].text);
        }
        Some(layout)
    }

    /// A heading may seem wider than its rows because of a comment mark, or of names with spaces in them.
    fn narrow_to(&mut self, width: usize, heading: &str) {
        if self.names[0] == "#" && self.names.len() == width + 1 {
            self.names.remove(0);
        } else if self.separator == Separator::Blanks {
            let apart = heading
                .trim_start_matches(['#', ' '])
                .split("  ")
                .map(str::trim);
            let names: Vec<String> = apart
                .filter(|name| !name.is_empty())
                .map(Into::into)
                .collect();
            if names.len() == width {
                self.names = names;
            }
        }
    }

    /// A record's cells, without any remark behind the table's columns.
    pub(super) fn row(&self, record: &Record) -> Row {
        let (width, mut row) = (
            self.names.len(),
            fitted(record, self.separator, self.names.len()),
        );
        if self.is_open_ended || ends_in_remark(&row, width) {
            row.cells.truncate(width);
        }
        row
    }
}

/// A record split by `separator` or, if only another gives it `width` columns, by that.
fn fitted(record: &Record, separator: Separator, width: usize) -> Row {
    let row = record.split(separator);
    if row.cells.len() >= width && row.numbers() > 0 {
        return row;
    }
    // In a table of two columns, `0,5` may be one number.
    let is_possible =
        |&&other: &&Separator| other != Separator::COMMA || width > 2 || record.text.contains('.');
    let mut others = record
        .separators()
        .iter()
        .filter(is_possible)
        .map(|&other| record.split(other));
    others
        .find(|other| other.cells.len() == width && other.numbers() > row.numbers())
        .unwrap_or(row)
}

/// Whether a row's cells past the table's `width` are a comment, or words behind nothing but numbers.
fn ends_in_remark(row: &Row, width: usize) -> bool {
    let Some((own, rest @ [next, ..])) = row.cells.split_at_checked(width) else {
        return false;
    };
    let has_no_digit = rest
        .iter()
        .all(|cell| !cell.text.contains(|c: char| c.is_ascii_digit()));
    starts_a_comment(&next.text) || (own.iter().all(|cell| cell.is_number()) && has_no_digit)
}

/// Whether the line of words under a heading gives its units. It may also repeat it, or name a side.
fn is_units(row: &Row, heading: &Row) -> bool {
    row.texts().ne(heading.texts())
        && face_alone(&row.texts().collect::<Vec<_>>().join(" ")).is_none()
}

/// Whether a column's name has this unit already.
fn ends_in(name: &str, unit: &str) -> bool {
    let words = words(name);
    let unit = &with_slashes(unit, &RAISED_POWERS);
    !loses_a_sign(unit)
        && (1..words.len()).any(|start| bare(&words[start..].concat()) == bare(unit))
}
