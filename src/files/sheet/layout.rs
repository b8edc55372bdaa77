//! Finds where a table starts among the lines of a file, and what separates its cells.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::cell::starts_a_comment;
use super::heading::{Heading, words};
use super::row::{Row, Separator};
use super::title::side_in_title;
use crate::files::text::Line;
use crate::files::units::{RAISED_POWERS, bare, loses_a_sign, with_slashes};

/// A table's start is looked for this far down.
const MAX_TITLE_LINES: usize = 100;
/// A heading has numbers within this many lines. Units, a comment and a block's title may come between.
const LINES_TO_DATA: usize = 4;
/// The first columns of XFOIL's dumps. Behind them, the heading and the rows do not match.
const XFOIL_COLUMNS: [&str; 4] = ["s", "x", "y", "uevinf"];

pub(super) struct Layout {
    pub header: Row,
    pub separator: Separator,
    /// How many lines that are not blank stand above the table and its heading.
    pub titles: usize,
    /// The first row, among the lines that are not blank.
    pub first: usize,
    /// Whether the cells past the heading's last are to be ignored.
    pub open_ended: bool,
}

impl Layout {
    /// Each of the first lines, split in each way.
    fn candidates(content: &[Line]) -> impl Iterator<Item = Self> {
        let ways = |(first, line): (usize, &Line)| {
            Separator::ALL.map(|separator| Self {
                header: Row::split(line, separator),
                separator,
                titles: first,
                first,
                open_ended: false,
            })
        };
        let ways = content.iter().take(MAX_TITLE_LINES).enumerate().flat_map(ways);
        ways.filter(|way| way.header.cells.len() > 1)
    }

    /// The candidates that could be the first row of a table without a heading.
    fn numeric_candidates(content: &[Line]) -> impl Iterator<Item = Self> {
        Self::candidates(content)
            .filter(|way| way.header.numbers() > 1 && !starts_a_comment(content[way.first].text.trim_start()))
    }

    /// The table whose first row of numbers has a cell for each of `columns`.
    pub fn given(content: &[Line], columns: &str) -> Option<Self> {
        let mut names = columns.split(',').map(|name| name.trim().to_string());
        let count = names.clone().count();
        let fitting = || Self::numeric_candidates(content).filter(|way| way.header.filled() == count);
        // A title may have as many words as the table has columns, but it has fewer numbers.
        let most = fitting().map(|way| way.header.numbers()).max()?;
        let mut way = fitting().find(|way| way.header.numbers() == most)?;
        for cell in way.header.cells.iter_mut().filter(|cell| !cell.is_empty()) {
            *cell = names.next()?;
        }
        Some(way)
    }

    /// The table that most of the first lines fit. Its columns are named by their numbers.
    pub fn unnamed(content: &[Line]) -> Option<Self> {
        // One cell may be a label.
        let rows = || {
            Self::numeric_candidates(content).filter(|way| way.header.numbers() + 1 >= way.header.filled())
        };
        let shape = |way: &Self| (way.separator == Separator::Blanks, way.header.cells.len());
        let mut votes: BTreeMap<(bool, usize), (usize, usize)> = BTreeMap::new();
        for way in rows() {
            let (count, most_numbers) = votes.entry(shape(&way)).or_default();
            (*count, *most_numbers) = (*count + 1, way.header.numbers().max(*most_numbers));
        }
        let (usual, (_, numbers)) =
            votes.into_iter().max_by_key(|&((blanks, _), (count, _))| (count, blanks))?;
        let mut way = rows().find(|way| shape(way) == usual && way.header.numbers() == numbers)?;
        way.header.cells = (1..=usual.1).map(|number| format!("column {number}")).collect();
        Some(way)
    }

    /// A title may name a column or two by chance, so the heading is the line that names most, and
    /// has numbers under it.
    pub fn headed(content: &[Line], known: &[Heading]) -> Option<Self> {
        let below = |way: &Self, down: usize| Some(Row::split(content.get(way.first + down)?, way.separator));
        let first_row = |way: &Self| {
            (1..=LINES_TO_DATA).filter_map(|down| below(way, down)).find(|row| row.numbers() > 0)
        };
        let fits = |way: &Self| below(way, 1).is_some_and(|row| row.cells.len() == way.header.cells.len());
        let ways = Self::candidates(content)
            .filter(|way| way.header.numbers() == 0 && way.header.names(known) > 0)
            .filter(|way| side_in_title(content[way.first].text).is_none());
        let mut way = ways.min_by_key(|way| {
            let names = way.header.names(known);
            Reverse((
                first_row(way).is_some(),
                names > 1,
                way.separator != Separator::Blanks,
                names,
                fits(way),
            ))
        })?;

        let width = first_row(&way).map_or(0, |row| row.cells.len());
        if let Some(units) =
            below(&way, 1).filter(|row| row.numbers() == 0 && fits(&way) && is_units(row, &way.header))
        {
            let columns = way.header.cells.iter_mut().zip(units.cells);
            for (name, unit) in columns.filter(|(name, unit)| !ends_in(name, unit)) {
                *name += &format!(" {unit}");
            }
            way.first += 1;
        } else if way.header.cells.len() > width {
            way.narrow_to(width, &content[way.titles]);
        }
        if way.header.cells.iter().take(XFOIL_COLUMNS.len()).map(|name| bare(name)).eq(XFOIL_COLUMNS) {
            way.header.cells.truncate(XFOIL_COLUMNS.len());
            way.open_ended = true;
        }
        Some(Self { first: way.first + 1, ..way })
    }

    /// A heading may seem wider than its rows because of a comment mark, or of names with spaces in them.
    fn narrow_to(&mut self, width: usize, line: &Line) {
        let cells = &mut self.header.cells;
        if cells[0] == "#" && cells.len() == width + 1 {
            cells.remove(0);
        } else if self.separator == Separator::Blanks {
            let apart = line.text.trim_start_matches(['#', ' ']).split("  ").map(str::trim);
            let names: Vec<String> = apart.filter(|name| !name.is_empty()).map(Into::into).collect();
            if names.len() == width {
                *cells = names;
            }
        }
    }
}

/// Whether the line of words under a heading gives its units. It may also repeat it, or name a side.
fn is_units(row: &Row, header: &Row) -> bool {
    row.cells != header.cells && side_in_title(&row.cells.join(" ")).is_none()
}

/// Whether a column's name has this unit already.
fn ends_in(name: &str, unit: &str) -> bool {
    let words = words(name);
    let unit = &with_slashes(unit, &RAISED_POWERS);
    !loses_a_sign(unit) && (1..words.len()).any(|start| bare(&words[start..].concat()) == bare(unit))
}
