//! The laminar layer. Every method shares the thesis's velocity layer, and gives its own h.

mod pohlhausen;
mod squire;

pub(super) use pohlhausen::{VelocityLayer, velocity_layer};

use super::Laminar;
use super::flow::Flow;

/// A way to find laminar heat transfer.
pub(super) trait LaminarMethod {
    /// h at each node, on the difference between the adiabatic and the actual wall temperature.
    fn heat_transfer(&self, flow: &Flow) -> Vec<f64>;
}

impl Laminar {
    pub(super) fn method(self) -> &'static dyn LaminarMethod {
        match self {
            Self::Pohlhausen => &pohlhausen::Quartic,
        }
    }
}
