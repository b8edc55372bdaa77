//! The length and the state that make h dimensionless.

use serde::Serialize;

use super::conditions::{Blade, Stream};
use super::gas::Gas;

/// The gas as it flows at the inlet, and a length of the blade.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct ReferenceState {
    /// `chord`, or `longer arc` for a case that gives no chord.
    pub length_is: &'static str,
    /// That length.
    #[serde(rename = "length_m")]
    pub length: f64,
    /// The inlet's static temperature.
    #[serde(rename = "t_static_K")]
    pub temperature: f64,
    /// k at that temperature.
    #[serde(rename = "conductivity_W_mK")]
    pub conductivity: f64,
    /// c_p at that temperature.
    #[serde(rename = "specific_heat_J_kgK")]
    pub specific_heat: f64,
    /// The inlet's ρ·U.
    #[serde(rename = "mass_flux_kg_m2s")]
    pub mass_flux: f64,
}

impl ReferenceState {
    pub(super) fn of(gas: &Gas, stream: &Stream, blade: &Blade) -> Self {
        let speed = gas.speed_at_mach(stream.inlet_mach);
        let inlet = gas.moving(speed);
        let (length_is, length) = blade
            .chord
            .map_or(("longer arc", blade.longer_arc()), |chord| ("chord", chord));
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
