//! The side that a table itself gives to a row, in a column or in the title of a block.

use super::headings::SIDE;
use super::surface::Rows;
use crate::Error;
use crate::files::sheet::{Column, side_named};
use crate::files::units::bare;
use crate::predict::Side;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Named {
    One(Side),
    LeadingEdge,
    TrailingEdge,
}

/// What a table says of its rows' sides.
pub(super) struct Sides {
    /// By the row's index in the sheet; empty if the table does not say.
    named: Vec<Option<Named>>,
    pub column: Option<Column>,
    /// Whether some row has an empty cell there, and took the side of the row above.
    pub is_filled_down: bool,
}

impl Sides {
    pub fn of(rows: &Rows) -> Result<Self, Error> {
        let sheet = rows.sheet;
        let column = sheet.column(&[SIDE])?;
        let mut named = vec![None; sheet.rows.len()];
        let (mut above, mut is_filled_down) = (None, false);
        for (index, row) in sheet.rows.iter().enumerate() {
            named[index] = match column.map(|column| row.cell(column)) {
                // A spreadsheet keeps the text of merged cells in the first of them.
                Some("") if matches!(above, Some(Named::One(_))) => {
                    is_filled_down = true;
                    above
                }
                Some(name) if rows.indices.binary_search(&index).is_err() => in_cell(name),
                Some(name) => Some(in_cell(name).ok_or_else(|| {
                    let cause = match name {
                        "" => "this row names no side".into(),
                        name => format!("`{name}` is not a side"),
                    };
                    sheet.error(row, cause, "write suction, pressure, LE or TE")
                })?),
                None => sheet.titled_side(row).map(Named::One),
            };
            above = named[index];
        }
        // A title over signed places, or over only some rows, does not say where each row is.
        if rows.indices.iter().any(|&index| named[index].is_none()) {
            named.clear();
        }
        Ok(Self { named, column, is_filled_down })
    }

    pub fn are_given(&self) -> bool {
        !self.named.is_empty()
    }

    pub fn of_row(&self, index: usize) -> Option<Named> {
        *self.named.get(index)?
    }

    /// The rows that are on one side, or else on the one that the case file gives the table to.
    pub fn or_assigned(&self, rows: &Rows, index: usize) -> Option<Named> {
        self.of_row(index).or(rows.side.map(Named::One))
    }
}

fn in_cell(name: &str) -> Option<Named> {
    match bare(name).as_str() {
        "le" | "leadingedge" | "nose" | "stag" | "stagnation" | "stagnationpoint" => Some(Named::LeadingEdge),
        "te" | "trailingedge" => Some(Named::TrailingEdge),
        name => side_named(name).map(Named::One),
    }
}
