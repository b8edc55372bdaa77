//! The side that a table itself gives to a row, in a column or in the title of a block.

use super::headings::SIDE;
use super::surface::Rows;
use crate::Error;
use crate::files::table::{Column, Face};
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
    /// By the row's index in the table; empty if the table does not say.
    named: Vec<Option<Named>>,
    pub column: Option<Column>,
    /// Whether some row has an empty cell there, and took the side of the row above.
    pub is_filled_down: bool,
    /// Whether it says upper or lower, and not suction or pressure.
    pub goes_by_height: bool,
}

impl Sides {
    /// `upper` is the side that the upper surface is.
    pub fn of(rows: &Rows, upper: Side) -> Result<Self, Error> {
        let table = rows.table;
        let column = table.column(&[SIDE])?;
        let mut named = vec![None; table.rows.len()];
        let (mut above, mut is_filled_down) = (None, false);
        let mut goes_by_height = false;
        let mut on = |face: Face| {
            goes_by_height |= matches!(face, Face::Upper | Face::Lower);
            Named::One(face.side(upper))
        };
        for (index, row) in table.rows.iter().enumerate() {
            named[index] = match column.map(|column| table.text(row, column)) {
                // A spreadsheet keeps the text of merged cells in the first of them.
                Some("") if matches!(above, Some(Named::One(_))) => {
                    is_filled_down = true;
                    above
                }
                Some(name) if rows.indices.binary_search(&index).is_err() => in_cell(name, &mut on),
                Some(name) => Some(in_cell(name, &mut on).ok_or_else(|| {
                    let cause = match name {
                        "" => "this row names no side".into(),
                        name => format!("`{name}` is not a side"),
                    };
                    table.error(row, cause, "write suction, pressure, LE or TE")
                })?),
                None => table.titled_face(row).map(&mut on),
            };
            above = named[index];
        }
        // A title over signed places, or over only some rows, does not say where each row is.
        if rows.indices.iter().any(|&index| named[index].is_none()) {
            named.clear();
        }
        Ok(Self {
            goes_by_height: goes_by_height && !named.is_empty(),
            named,
            column,
            is_filled_down,
        })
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

fn in_cell(name: &str, on: impl FnOnce(Face) -> Named) -> Option<Named> {
    match bare(name).as_str() {
        "le" | "leadingedge" | "nose" | "stag" | "stagnation" | "stagnationpoint" => {
            Some(Named::LeadingEdge)
        }
        "te" | "trailingedge" => Some(Named::TrailingEdge),
        name => Face::named(name).map(on),
    }
}
