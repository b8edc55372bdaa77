//! The turbulent layer. Every method shares Truckenbrodt's velocity layer, and gives its own h.

mod ambrok;
mod method;
mod truckenbrodt;

pub(super) use ambrok::{Ambrok, laminar_enthalpy};
pub(super) use method::{Seed, TurbulentMethod};
pub(super) use truckenbrodt::{DISPLACEMENT_RATIO, THICKNESS_RATIO, Truckenbrodt, friction};

use crate::predict::Turbulent;
use crate::predict::edge::Flow;

impl Turbulent {
    pub(super) fn method(self, flow: &Flow) -> Box<dyn TurbulentMethod> {
        match self {
            Self::Truckenbrodt => Box::new(Truckenbrodt::new(flow)),
            Self::Ambrok => Box::new(Ambrok::turbulent(flow)),
            Self::FlatPlate => Box::new(ambrok::FlatPlate),
        }
    }
}
