//! What every laminar method provides.

use crate::predict::edge::Flow;

/// A way to find laminar heat transfer.
pub(in crate::predict::solver::integral) trait LaminarMethod {
    /// h at each node, on the difference between the adiabatic and the actual wall temperature.
    fn heat_transfer(&self, flow: &Flow) -> Vec<f64>;

    /// Whether it takes account of a wall temperature that varies.
    fn follows_wall_temperature(&self) -> bool {
        false
    }
}
