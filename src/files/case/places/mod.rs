//! Where on the blade each row of a table is, whichever way the table says it.

mod along;
mod coordinates;
mod headings;
mod lap;
mod locate;
mod series;
mod sides;
mod surface;

pub(super) use headings::KNOWN;
pub(super) use locate::locate;
pub(super) use surface::{Placed, Rows, Surface};

/// A table that ends before this fraction of the arc has had its places divided by 100 or 1,000.
pub(super) const SLIVER: f64 = 0.0102;
