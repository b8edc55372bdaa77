//! Finds a table's heading among the lines of a file, and what separates its cells.

use std::cmp::Reverse;

use super::{Heading, Row};
use crate::files::text::Line;

/// The heading is looked for this far down.
const MAX_TITLE_LINES: usize = 100;

/// Where a table starts, and what separates its cells.
pub(super) struct Layout {
    pub header: Row,
    pub delimiter: Option<u8>,
    /// The first row, among the lines that are not blank.
    pub first: usize,
}

impl Layout {
    /// Each of the first lines, split in each way.
    fn candidates(content: &[Line]) -> impl Iterator<Item = Self> {
        let ways = |(first, line): (usize, &Line)| {
            [Some(b'\t'), Some(b';'), Some(b'|'), Some(b','), None].map(|delimiter| Self {
                header: Row::split(line, delimiter),
                delimiter,
                first,
            })
        };
        content
            .iter()
            .take(MAX_TITLE_LINES)
            .enumerate()
            .flat_map(ways)
            .filter(|way| way.header.cells.len() > 1)
    }

    /// For a table without a heading: its first row of numbers that has a cell for each of `columns`.
    pub fn given(content: &[Line], columns: &str) -> Option<Self> {
        let cells: Vec<String> = columns.split(',').map(Into::into).collect();
        let way = Self::candidates(content).find(|way| {
            way.header.cells.iter().filter(|cell| !cell.is_empty()).count() == cells.len()
                && way.header.numbers() > 1
        })?;
        Some(Self { header: Row { cells, ..way.header }, ..way })
    }

    /// A title may name a column or two by chance, so the heading is the line that names most, and
    /// has numbers under it.
    pub fn headed(content: &[Line], known: &[Heading]) -> Option<Self> {
        let below = |way: &Self, down: usize| {
            content.get(way.first + down).map(|line| Row::split(line, way.delimiter))
        };

        let has_data = |way: &Self| (1..=3).filter_map(|down| below(way, down)).any(|row| row.numbers() > 0);
        let ways =
            Self::candidates(content).filter(|way| way.header.numbers() == 0 && way.header.names(known) > 0);
        let fits = |way: &Self| below(way, 1).is_some_and(|row| row.cells.len() == way.header.cells.len());
        let mut way = ways.min_by_key(|way| {
            Reverse((has_data(way), way.delimiter.is_some(), way.header.names(known), fits(way)))
        })?;
        // Units may have a line of their own.
        if let Some(units) =
            below(&way, 1).filter(|row| row.numbers() == 0 && fits(&way) && row.cells != way.header.cells)
        {
            way.header
                .cells
                .iter_mut()
                .zip(units.cells)
                .for_each(|(name, unit)| *name += &format!(" {unit}"));
            way.first += 1;
        }
        Some(Self { first: way.first + 1, ..way })
    }
}
