//! The gas and the flow at the inlet, with which edge values of different kinds can be compared.

use crate::predict::conditions::Stream;
use crate::predict::gas::Gas;
use crate::predict::{Case, EdgeValue};

/// The part of a case that is known before its edge table is read.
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

    /// The speed in m/s that an edge value of any kind stands for.
    pub fn speed(&self, value: EdgeValue) -> f64 {
        value.speed(&self.gas, self.stream.inlet_mach)
    }

    /// The speed at the exit in m/s, if the case gives `exit.mach`.
    pub fn exit_speed(&self) -> Option<f64> {
        let mach = self.stream.exit_mach?;
        Some(self.speed(EdgeValue::Mach(mach)))
    }

    /// The static pressure over the total pressure, at a Mach number.
    pub fn pressure_ratio(&self, mach: f64) -> f64 {
        let gamma = self.gas.gamma;
        // p/p_t = (1 + (γ − 1)/2·M²)^(γ/(1 − γ))
        (1.0 + (gamma - 1.0) / 2.0 * mach * mach).powf(gamma / (1.0 - gamma))
    }

    /// The dynamic pressure ½ρU² over the total pressure, at a Mach number.
    pub fn dynamic_pressure_ratio(&self, mach: f64) -> f64 {
        // ½ρU² = p·γM²/2
        self.pressure_ratio(mach) * self.gas.gamma * mach * mach / 2.0
    }
}
