//! The reference values that turn the heat-transfer coefficient into Nusselt and Stanton numbers.

use serde::Serialize;

use super::conditions::{Blade, Stream};
use super::gas::Gas;

/// The state of the gas at the inlet, and a length of the blade. Nusselt and Stanton numbers are
/// based on these.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct ReferenceState {
    /// Which length is used: `chord`, or `longer arc` for a case that gives no chord.
    pub length_is: &'static str,
    /// The reference length.
    #[serde(rename = "length_m")]
    pub length: f64,
    /// The inlet's static temperature.
    #[serde(rename = "t_static_K")]
    pub temperature: f64,
    /// The thermal conductivity at the inlet's static temperature.
    #[serde(rename = "conductivity_W_mK")]
    pub conductivity: f64,
    /// The specific heat at the inlet's static temperature.
    #[serde(rename = "specific_heat_J_kgK")]
    pub specific_heat: f64,
    /// The inlet's mass flux, ρ·U.
    #[serde(rename = "mass_flux_kg_m2s")]
    pub mass_flux: f64,
}

impl ReferenceState {
    pub(super) fn of(gas: &Gas, stream: &Stream, blade: &Blade) -> Self {
        let speed = gas.speed_at_mach(stream.inlet_mach);
        let inlet = gas.state_at_speed(speed);
        let (length_is, length) = match blade.chord {
            Some(chord) => ("chord", chord),
            None => ("longer arc", blade.longer_arc()),
        };
        Self {
            length_is,
            length,
            temperature: inlet.t,
            conductivity: inlet.conductivity(),
            specific_heat: inlet.cp,
            mass_flux: inlet.rho * speed,
        }
    }
}
