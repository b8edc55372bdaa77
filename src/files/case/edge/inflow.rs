//! What it takes to compare one kind of edge value with another.

use crate::predict::conditions::Stream;
use crate::predict::gas::Gas;
use crate::predict::{Case, EdgeValue};

pub(in crate::files::case) struct Inflow {
    pub stream: Stream,
    pub gas: Gas,
}

impl Inflow {
    pub fn of(case: &Case) -> Self {
        Self {
            stream: case.stream.clone(),
            gas: case.gas(),
        }
    }

    pub fn speed(&self, value: EdgeValue) -> f64 {
        value.speed(&self.gas, self.stream.inlet_mach)
    }

    /// Static over total pressure at a Mach number.
    pub fn pressure_ratio(&self, mach: f64) -> f64 {
        let gamma = self.gas.gamma;
        (1.0 + (gamma - 1.0) / 2.0 * mach * mach).powf(gamma / (1.0 - gamma))
    }
}
