//! A point of the edge velocity, from whichever kind of file.

use crate::files::units::Position;
use crate::predict::{EdgeValue, Side};

/// One point as its file gives it, with that file's line.
pub(super) struct Tap {
    pub side: Side,
    pub position: Position,
    pub value: EdgeValue,
    pub source: String,
}
