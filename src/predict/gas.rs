//! The gas in SI: its properties, along an isentropic expansion.

use super::air;
use super::conditions::Stream;
use super::cooling::mixture::at_temperature;
use crate::choices::choices;
use crate::legacy::{Air, thermodynamics};
use crate::numeric::root;

/// PROCOM's range, K.
pub(crate) const TEMPERATURES: std::ops::RangeInclusive<f64> = 167.0..=2500.0;
pub(crate) const RANKINE_PER_KELVIN: f64 = 1.8;
/// J/(kg·K) in a Btu/(lb·°R).
const SPECIFIC_HEAT: f64 = 4186.8;
/// Pa·s in a lbf·s/ft².
const VISCOSITY: f64 = 47.880_259;

choices! {
    /// Where the viscosity and the conductivity of air come from.
    pub enum Properties {
        /// Lemmon and Jacobsen's equations.
        Modern = "modern",
        /// The old program's, which are up to 14 % low at 2,000 K.
        Thesis = "thesis",
    }
}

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

/// A mixture's properties at one temperature.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Transport {
    pub temperature: f64,
    pub viscosity: f64,
    pub conductivity: f64,
    /// Its gas constant and specific heat, if they are not air's.
    pub thermal: Option<(f64, f64)>,
}

/// What the gas is made of. The default is air.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Composition {
    pub fuel_air_ratio: f64,
    pub gamma: Option<f64>,
    /// That of the gas's constituents, in place of air's.
    pub transport: Option<Transport>,
    pub properties: Option<Properties>,
}

/// The subsonic Mach number at which ρU is `ratio` times the inlet's; 1 if no stream can carry that much.
pub(crate) fn mach_at_flux(ratio: f64, inlet: f64, gamma: f64) -> f64 {
    let flux = |mach: f64| {
        mach * (1.0 + (gamma - 1.0) / 2.0 * mach * mach).powf((gamma + 1.0) / (2.0 - 2.0 * gamma))
    };
    root(|mach| flux(mach) - ratio * flux(inlet), 0.0, 1.0).unwrap_or(1.0)
}

/// The gas of one case. γ is one value for the whole expansion: the case's, its mixture's, the preset's, or
/// PROCOM's at the total temperature.
#[derive(Debug, Clone)]
pub(crate) struct Gas {
    pub gamma: f64,
    pub t0: f64,
    pub p0: f64,
    pub r: f64,
    fuel_air_ratio: f64,
    /// The old program's air, if its properties are to be used.
    old_air: Option<Air<f64>>,
    transport: Option<Transport>,
}

impl Gas {
    pub fn new(
        stream: &Stream,
        composition: &Composition,
        preset_gamma: Option<f64>,
        preset_properties: Properties,
    ) -> Self {
        let Composition {
            fuel_air_ratio,
            gamma,
            transport,
            properties,
        } = *composition;
        let mixture = transport.and_then(|mixture| mixture.thermal);
        let total = thermodynamics(fuel_air_ratio, rankine(stream.total_temperature));
        Self {
            gamma: gamma
                .or(mixture.map(|(r, cp)| cp / (cp - r)))
                .or(preset_gamma)
                .unwrap_or(total.map_or(f64::NAN, |gas| gas.gamma)),
            t0: stream.total_temperature,
            p0: stream.total_pressure,
            r: mixture
                .map(|(r, _)| r)
                .or(total.ok().map(|gas| gas.gas_constant * SPECIFIC_HEAT))
                .unwrap_or(f64::NAN),
            fuel_air_ratio,
            old_air: (properties.unwrap_or(preset_properties) == Properties::Thesis)
                .then(Air::default),
            transport,
        }
    }

    /// U_cr = √[2γ/(γ+1)·R·T₀]
    pub fn critical_speed(&self) -> f64 {
        (2.0 * self.gamma / (self.gamma + 1.0) * self.r * self.t0).sqrt()
    }

    /// T = T₀·[1 − (γ−1)/(γ+1)·(U/U_cr)²]    (3.1)
    pub fn temperature(&self, u: f64) -> f64 {
        self.t0
            * (1.0 - (self.gamma - 1.0) / (self.gamma + 1.0) * (u / self.critical_speed()).powi(2))
    }

    pub fn mach(&self, u: f64) -> f64 {
        u / (self.gamma * self.r * self.temperature(u)).sqrt()
    }

    pub fn speed_at_mach(&self, mach: f64) -> f64 {
        mach * (self.gamma * self.r * self.t0 / (1.0 + (self.gamma - 1.0) / 2.0 * mach * mach))
            .sqrt()
    }

    /// The state where the flow has the speed `u`.
    pub fn moving(&self, u: f64) -> State {
        let t = self.temperature(u);
        // P = P₀·(T/T₀)^(γ/(γ−1))    (3.2)
        self.state(
            t,
            self.p0 * (t / self.t0).powf(self.gamma / (self.gamma - 1.0)),
        )
    }

    /// Viscosity and Prandtl number are those of air, whatever the fuel-air ratio, unless the case lists
    /// its constituents.
    pub fn state(&self, t: f64, p: f64) -> State {
        let specific_heat = |fuel_air_ratio: f64| {
            thermodynamics(fuel_air_ratio, rankine(t))
                .map_or(f64::NAN, |gas| gas.specific_heat * SPECIFIC_HEAT)
        };
        let of_mixture = self
            .transport
            .and_then(|mixture| mixture.thermal)
            .map(|(_, cp)| cp);
        let cp = of_mixture.unwrap_or_else(|| specific_heat(self.fuel_air_ratio));
        let (mu, pr) = match (self.transport, &self.old_air) {
            (Some(mix), _) => (
                at_temperature(mix.viscosity, mix.temperature, t),
                mix.viscosity * cp / mix.conductivity,
            ),
            (None, Some(old)) => {
                let (mu, pr) = old.transport(t * RANKINE_PER_KELVIN);
                (mu * VISCOSITY, pr)
            }
            (None, None) => {
                let (mu, conductivity) = air::transport(t);
                (
                    mu,
                    mu * if self.fuel_air_ratio > 0.0 {
                        specific_heat(0.0)
                    } else {
                        cp
                    } / conductivity,
                )
            }
        };
        State {
            t,
            p,
            rho: p / (self.r * t),
            mu,
            cp,
            pr,
        }
    }
}

/// A temperature for PROCOM, held within its range of 300 to 4,500 °R.
fn rankine(kelvin: f64) -> f64 {
    (kelvin * RANKINE_PER_KELVIN).clamp(300.0, 4500.0)
}
