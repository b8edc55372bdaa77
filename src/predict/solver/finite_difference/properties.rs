//! The gas's properties in a table, since a march asks for them some 100,000 times.

use crate::predict::gas::Gas;

/// In K. Linear interpolation over this step is good to about 10⁻⁵.
const STEP: f64 = 10.0;
/// Up to past the hottest wall that a case may have.
const ENTRIES: usize = 320;

/// Viscosity, specific heat and Prandtl number, at each step from the first on.
pub(super) struct Properties(Vec<[f64; 3]>);

impl Properties {
    pub fn of(gas: &Gas) -> Self {
        let states = (1..=ENTRIES).map(|step| gas.state(STEP * step as f64, gas.p0));
        Self(states.map(|state| [state.mu, state.cp, state.pr]).collect())
    }

    pub fn at(&self, kelvin: f64) -> [f64; 3] {
        let place = (kelvin / STEP - 1.0).clamp(0.0, (ENTRIES - 1) as f64);
        let index = (place as usize).min(ENTRIES - 2);
        let (low, high, share) = (self.0[index], self.0[index + 1], place - index as f64);
        std::array::from_fn(|i| low[i] + share * (high[i] - low[i]))
    }
}
