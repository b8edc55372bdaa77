//! The gas in SI: PROCOM's and PROPER's properties, along an isentropic expansion.

use super::conditions::Stream;
use super::cooling::mixture::at_temperature;
use crate::legacy::{Air, thermodynamics};
use crate::numeric::root;

/// PROCOM's range, K.
pub(crate) const TEMPERATURES: std::ops::RangeInclusive<f64> = 167.0..=2500.0;
pub(crate) const RANKINE_PER_KELVIN: f64 = 1.8;
/// J/(kg·K) in a Btu/(lb·°R).
const SPECIFIC_HEAT: f64 = 4186.8;
/// Pa·s in a lbf·s/ft².
const VISCOSITY: f64 = 47.880_259;

/// The gas at one temperature and pressure.
#[derive(Debug, Clone, Copy)]
pub(crate) struct State {
    pub t: f64,
    pub p: f64,
    pub rho: f64,
    pub mu: f64,
    pub cp: f64,
    pub pr: f64,
}

impl State {
    pub fn nu(&self) -> f64 {
        self.mu / self.rho
    }

    pub fn conductivity(&self) -> f64 {
        self.mu * self.cp / self.pr
    }
}

/// A mixture's viscosity and conductivity at one temperature.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Transport {
    pub temperature: f64,
    pub viscosity: f64,
    pub conductivity: f64,
}

/// What the gas is made of. The default is air.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Composition {
    pub fuel_air_ratio: f64,
    pub gamma: Option<f64>,
    /// That of the gas's constituents, in place of air's.
    pub transport: Option<Transport>,
}

/// The subsonic Mach number at which ρU is `ratio` times the inlet's; 1 if no stream can carry that much.
pub(crate) fn mach_at_flux(ratio: f64, inlet: f64, gamma: f64) -> f64 {
    let flux = |mach: f64| {
        mach * (1.0 + (gamma - 1.0) / 2.0 * mach * mach).powf((gamma + 1.0) / (2.0 - 2.0 * gamma))
    };
    root(|mach| flux(mach) - ratio * flux(inlet), 0.0, 1.0).unwrap_or(1.0)
}

/// The gas of one case. γ is one value for the whole expansion: the case's, the preset's, or
/// PROCOM's at the total temperature.
#[derive(Debug, Clone)]
pub(crate) struct Gas {
    pub gamma: f64,
    pub t0: f64,
    pub p0: f64,
    pub r: f64,
    fuel_air_ratio: f64,
    air: Air<f64>,
    transport: Option<Transport>,
}

impl Gas {
    pub fn new(stream: &Stream, composition: &Composition, preset_gamma: Option<f64>) -> Self {
        let Composition { fuel_air_ratio, gamma, transport } = *composition;
        let total = thermodynamics(fuel_air_ratio, rankine(stream.total_temperature));
        Self {
            gamma: gamma.or(preset_gamma).unwrap_or(total.map_or(f64::NAN, |gas| gas.gamma)),
            t0: stream.total_temperature,
            p0: stream.total_pressure,
            r: total.map_or(f64::NAN, |gas| gas.gas_constant * SPECIFIC_HEAT),
            fuel_air_ratio,
            air: Air::default(),
            transport,
        }
    }

    /// U_cr = √[2γ/(γ+1)·R·T₀]
    pub fn critical_speed(&self) -> f64 {
        (2.0 * self.gamma / (self.gamma + 1.0) * self.r * self.t0).sqrt()
    }

    /// T = T₀·[1 − (γ−1)/(γ+1)·(U/U_cr)²]    (3.1)
    pub fn temperature(&self, u: f64) -> f64 {
        self.t0 * (1.0 - (self.gamma - 1.0) / (self.gamma + 1.0) * (u / self.critical_speed()).powi(2))
    }

    pub fn mach(&self, u: f64) -> f64 {
        u / (self.gamma * self.r * self.temperature(u)).sqrt()
    }

    pub fn speed_at_mach(&self, mach: f64) -> f64 {
        mach * (self.gamma * self.r * self.t0 / (1.0 + (self.gamma - 1.0) / 2.0 * mach * mach)).sqrt()
    }

    /// The state where the flow has the speed `u`.
    pub fn moving(&self, u: f64) -> State {
        let t = self.temperature(u);
        // P = P₀·(T/T₀)^(γ/(γ−1))    (3.2)
        self.state(t, self.p0 * (t / self.t0).powf(self.gamma / (self.gamma - 1.0)))
    }

    /// Viscosity and Prandtl number are those of air, whatever the fuel-air ratio, unless the case lists
    /// its constituents.
    pub fn state(&self, t: f64, p: f64) -> State {
        let cp = thermodynamics(self.fuel_air_ratio, rankine(t))
            .map_or(f64::NAN, |gas| gas.specific_heat * SPECIFIC_HEAT);
        let (mu, pr) = match self.transport {
            Some(mix) => {
                (at_temperature(mix.viscosity, mix.temperature, t), mix.viscosity * cp / mix.conductivity)
            }
            None => {
                let (mu, pr) = self.air.transport(t * RANKINE_PER_KELVIN);
                (mu * VISCOSITY, pr)
            }
        };
        State { t, p, rho: p / (self.r * t), mu, cp, pr }
    }
}

/// A temperature for PROCOM, held within its range of 300 to 4,500 °R.
fn rankine(kelvin: f64) -> f64 {
    (kelvin * RANKINE_PER_KELVIN).clamp(300.0, 4500.0)
}
