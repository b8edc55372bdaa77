//! A table of the gas's properties against temperature.
//!
//! A march asks for the properties some 100,000 times, so they are computed once and interpolated.

use crate::predict::gas::Gas;

/// The step between entries, in K. Linear interpolation over it is good to about 10⁻⁵.
const STEP: f64 = 10.0;
/// The number of entries. They reach past the hottest wall that a case may have.
const ENTRIES: usize = 320;

/// The properties of the gas at one temperature, in SI.
#[derive(Clone, Copy)]
pub(super) struct GasProperties {
    pub viscosity: f64,
    pub specific_heat: f64,
    pub prandtl: f64,
}

/// The properties of one gas, at every multiple of [`STEP`] from the first.
pub(super) struct PropertyTable {
    entries: Vec<GasProperties>,
}

impl PropertyTable {
    /// Tabulates a gas.
    pub fn of(gas: &Gas) -> Self {
        let entry = |multiple: usize| {
            let state = gas.state(STEP * multiple as f64, gas.p0);
            GasProperties {
                viscosity: state.mu,
                specific_heat: state.cp,
                prandtl: state.pr,
            }
        };
        Self {
            entries: (1..=ENTRIES).map(entry).collect(),
        }
    }

    /// Interpolates the properties at a temperature. Outside the table, its end values hold.
    pub fn at(&self, kelvin: f64) -> GasProperties {
        // Entry 0 is at one step above absolute zero.
        let position = (kelvin / STEP - 1.0).clamp(0.0, (ENTRIES - 1) as f64);
        let index = (position as usize).min(ENTRIES - 2);
        let fraction = position - index as f64;

        let (low, high) = (self.entries[index], self.entries[index + 1]);
        let interpolate = |low: f64, high: f64| low + fraction * (high - low);
        GasProperties {
            viscosity: interpolate(low.viscosity, high.viscosity),
            specific_heat: interpolate(low.specific_heat, high.specific_heat),
            prandtl: interpolate(low.prandtl, high.prandtl),
        }
    }
}
