//! What is known of the blade's surface, and the rows of a table that are to be placed on it.

use crate::Error;
use crate::diagnostic::table::SideRule;
use crate::files::case::context::{AssumedUpper, ReadContext};
use crate::files::table::{Column, Row, Table};
use crate::files::units::Position;
use crate::numeric::extent;
use crate::predict::Side;
use crate::predict::cascade::Faces;

/// The edge table is read first, and may add to this for the tables that follow.
#[derive(Default, Clone)]
pub(in crate::files::case) struct Surface {
    /// Metres.
    pub chord: Option<f64>,
    /// Those that the case file gives, by [`Side`].
    pub arcs: [Option<f64>; 2],
    /// Those that a profile or a table of the whole surface shows.
    pub shown_arcs: [Option<f64>; 2],
    pub shape: Option<Shape>,
    /// The side that the upper surface is, if the case says so or the edge's speeds have shown it.
    pub upper: Option<Side>,
    /// Whether the case says that negative places are on the suction side.
    pub is_suction_negative: bool,
    /// If the edge table's distance runs right round the blade: its value at the leading edge, and
    /// the side on which it is greater.
    pub lap: Option<(f64, Side)>,
}

/// The blade's outline.
#[derive(Clone)]
pub(in crate::files::case) struct Shape {
    pub faces: Faces,
    /// The outline's unit in metres.
    pub unit: f64,
}

impl Surface {
    /// The side that the upper surface is, if anything shows that.
    pub fn upper_side(&self) -> Option<Side> {
        self.upper
            .or(self.shape.as_ref().map(|shape| shape.faces.upper))
    }

    /// The side of a place that has a sign.
    pub(super) fn side_by_sign(&self, place: f64) -> Side {
        Side::at(
            if self.is_suction_negative {
                -place
            } else {
                place
            },
            Side::Suction,
        )
    }

    pub fn set_shape(&mut self, faces: Faces, unit: f64) {
        let faces = self.upper.into_iter().fold(faces, Faces::with_upper);
        self.shown_arcs = [Side::Suction, Side::Pressure].map(|side| Some(faces.arc(side) * unit));
        self.shape = Some(Shape { faces, unit });
    }
}

/// The rows of a table that have a value.
pub(in crate::files::case) struct Rows<'a> {
    pub table: &'a Table,
    /// Each row's index in the table.
    pub indices: Vec<usize>,
    /// The side that the case file gives this table to.
    pub side: Option<Side>,
    /// The edge speed in each row of the table, if this is an edge table.
    pub speeds: Option<&'a [Option<f64>]>,
}

/// A row's place. A row for an edge that both sides share has two.
#[derive(Debug, Clone, Copy)]
pub(in crate::files::case) struct Placed {
    /// In the table.
    pub index: usize,
    pub side: Side,
    pub position: Position,
}

impl Placed {
    pub fn z(&self, arcs: [f64; 2]) -> f64 {
        self.side
            .position(self.position.metres(arcs[self.side as usize]))
    }
}

/// A number in one row of the table: that row's index, and the number.
pub(super) type Cell = (usize, f64);

impl<'a> Rows<'a> {
    pub fn row(&self, index: usize) -> &'a Row {
        &self.table.rows[index]
    }

    /// A column's numbers. Rows that lack one are left out.
    pub(super) fn cells(&self, column: Column) -> Result<Vec<Cell>, Error> {
        let mut cells = Vec::new();
        for &index in &self.indices {
            cells.extend(
                self.table
                    .value(self.row(index), column)?
                    .map(|value| (index, value)),
            );
        }
        Ok(cells)
    }

    pub(super) fn speed(&self, index: usize) -> Option<f64> {
        self.speeds?[index]
    }

    /// The side of the first of two runs of rows, and how that was told. `None` for a table without
    /// speeds.
    pub(super) fn side_of_first(
        &self,
        runs: [&[Cell]; 2],
        surface: &Surface,
        context: &mut ReadContext,
    ) -> Option<(Side, SideRule)> {
        self.speeds?;
        if self.table.hints.lists_upper_first {
            if surface.upper_side().is_none() {
                context.assumed_uppers.push(AssumedUpper {
                    table: self.table.path().into(),
                    side: Side::Suction,
                });
            }
            return Some((
                surface.upper_side().unwrap_or(Side::Suction),
                SideRule::UpperFirst,
            ));
        }
        let [first, second] = runs.map(|run| {
            let area = |pair: &[Cell]| {
                Some(
                    self.speed(pair[0].0)?.midpoint(self.speed(pair[1].0)?)
                        * (pair[1].1 - pair[0].1).abs(),
                )
            };
            run.windows(2).filter_map(area).sum::<f64>() / span(run)
        });
        Some((
            if second > first {
                Side::Pressure
            } else {
                Side::Suction
            },
            SideRule::FasterIsSuction,
        ))
    }
}

/// The range of some cells' numbers.
pub(super) fn span(cells: &[Cell]) -> f64 {
    let (least, most) = extent(cells.iter().map(|cell| cell.1));
    most - least
}
