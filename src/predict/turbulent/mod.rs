//! The turbulent layer. Every method shares Truckenbrodt's velocity layer, and gives its own h.

mod ambrok;
mod truckenbrodt;

pub(super) use ambrok::{Ambrok, laminar_enthalpy};
pub(super) use truckenbrodt::{DISPLACEMENT_RATIO, THICKNESS_RATIO, Truckenbrodt, friction};

use super::Turbulent;
use super::flow::Flow;

/// The layer from which a turbulent one grows. The default is none, at the stagnation point.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Seed {
    pub s: f64,
    pub momentum: f64,
    /// The Reynolds number of its enthalpy thickness.
    pub enthalpy: f64,
}

/// A way to find turbulent heat transfer, made ready for one flow.
pub(super) trait TurbulentMethod: Send + Sync {
    /// h at node `i`, on the difference between the adiabatic and the actual wall temperature.
    fn heat_transfer(&self, flow: &Flow, seed: Seed, i: usize) -> f64;
}

impl Turbulent {
    pub(super) fn method(self, flow: &Flow) -> Box<dyn TurbulentMethod> {
        match self {
            Self::Truckenbrodt => Box::new(Truckenbrodt::new(flow)),
            Self::Ambrok => Box::new(Ambrok::turbulent(flow)),
            Self::FlatPlate => Box::new(ambrok::FlatPlate),
        }
    }
}

/// The part of a running integral between `from` and node `i`.
fn since(flow: &Flow, integral: &[f64], from: f64, i: usize) -> f64 {
    if from > flow.nodes[0].s {
        (integral[i] - flow.between(from, |i| integral[i])).max(0.0)
    } else {
        integral[i]
    }
}
