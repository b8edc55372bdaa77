//! What a figure shows of a case's input. Places are fractions of the arc, negative on the pressure side.

use crate::numeric::Point;

#[derive(Debug, Clone, Default)]
pub(crate) struct Sketch {
    /// The edge table's Mach number at each of its places.
    pub taps: Vec<(f64, f64)>,
    /// The blade's outline in metres, by rising place; empty if it is not known.
    pub outline: Vec<(f64, Point)>,
}

impl Sketch {
    /// From points in any order.
    pub fn of_outline(points: impl Iterator<Item = (f64, Point)>) -> Self {
        let mut outline: Vec<_> = points.collect();
        outline.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self {
            taps: Vec::new(),
            outline,
        }
    }
}
