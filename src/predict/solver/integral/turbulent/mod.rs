//! The turbulent layer of the integral methods.
//!
//! The thicknesses and the friction always come from `truckenbrodt`. The methods differ in their h:
//! each implements the trait in `method`, and [`prepare`] makes the one that a case asks for.

mod ambrok;
mod method;
mod truckenbrodt;

pub(super) use ambrok::{Ambrok, laminar_enthalpy_reynolds};
pub(super) use method::{InitialLayer, TurbulentMethod};
pub(super) use truckenbrodt::{DISPLACEMENT_RATIO, THICKNESS_RATIO, Truckenbrodt, friction};

use crate::predict::Turbulent;
use crate::predict::edge::Flow;

/// Prepares a turbulent method for one flow.
pub(super) fn prepare(model: Turbulent, flow: &Flow) -> Box<dyn TurbulentMethod> {
    match model {
        Turbulent::Truckenbrodt => Box::new(Truckenbrodt::new(flow)),
        Turbulent::Ambrok => Box::new(Ambrok::turbulent(flow)),
        Turbulent::FlatPlate => Box::new(ambrok::FlatPlate),
    }
}
