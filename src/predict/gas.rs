//! The properties of the gas as it expands isentropically round the blade, in SI.
//!
//! A case describes its gas by a [`Composition`]. A [`Gas`] combines that with the inlet's total
//! conditions, and gives the [`State`] at any speed.
//!
//! The specific heat and the gas constant come from PROCOM, the old program's routine for air and
//! its combustion products, unless the case lists the constituents of its gas. Equation numbers
//! are the thesis's.

use std::ops::RangeInclusive;

use super::air;
use super::conditions::Stream;
use super::cooling::mixture::at_temperature;
use crate::choices::choices;
use crate::legacy::{Air, thermodynamics};
use crate::numeric::root;

/// The temperatures that PROCOM is valid for, in kelvin.
pub(crate) const TEMPERATURES: RangeInclusive<f64> = 167.0..=2500.0;
pub(crate) const RANKINE_PER_KELVIN: f64 = 1.8;
/// Converts a specific heat or a gas constant from Btu/(lb·°R) to J/(kg·K).
const SPECIFIC_HEAT_TO_SI: f64 = 4186.8;
/// Converts a viscosity from lbf·s/ft² to Pa·s.
const VISCOSITY_TO_SI: f64 = 47.880_259;

choices! {
    /// Where the viscosity and the conductivity of air come from.
    pub enum Properties {
        /// Lemmon and Jacobsen's equations.
        Modern = "modern",
        /// The old program's values, which are up to 14 % low at 2,000 K.
        Thesis = "thesis",
    }
}

/// The gas at one temperature and pressure.
#[derive(Debug, Clone, Copy)]
pub(crate) struct State {
    /// The static temperature.
    pub t: f64,
    /// The static pressure.
    pub p: f64,
    /// The density.
    pub rho: f64,
    /// The dynamic viscosity.
    pub mu: f64,
    /// The specific heat at constant pressure.
    pub cp: f64,
    /// The Prandtl number.
    pub pr: f64,
}

impl State {
    /// Returns the kinematic viscosity, ν = μ/ρ.
    pub fn nu(&self) -> f64 {
        self.mu / self.rho
    }

    /// Returns the thermal conductivity, k = μ·c_p/Pr.
    pub fn conductivity(&self) -> f64 {
        self.mu * self.cp / self.pr
    }
}

/// The properties of a gas other than air, at one temperature.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Transport {
    pub temperature: f64,
    pub viscosity: f64,
    pub conductivity: f64,
    /// The gas constant and the specific heat, if they are not to come from PROCOM.
    pub thermal: Option<ThermalProperties>,
}

/// The gas constant and the specific heat of a mixture, in J/(kg·K).
#[derive(Debug, Clone, Copy)]
pub(crate) struct ThermalProperties {
    pub gas_constant: f64,
    pub specific_heat: f64,
}

impl ThermalProperties {
    /// Returns the ratio of specific heats, γ = c_p/(c_p − R).
    fn gamma(self) -> f64 {
        self.specific_heat / (self.specific_heat - self.gas_constant)
    }
}

/// What a case says about its gas. The default is air.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Composition {
    pub fuel_air_ratio: f64,
    /// The ratio of specific heats, if the case fixes it.
    pub gamma: Option<f64>,
    /// The properties to use in place of air's, if the case gives them or lists its constituents.
    pub transport: Option<Transport>,
    /// The source of air's properties, if the case overrides that of its preset.
    pub properties: Option<Properties>,
}

/// Where a [`Gas`] gets its viscosity and its Prandtl number.
#[derive(Debug, Clone)]
enum TransportModel {
    /// The case gives the properties of its gas.
    Mixture(Transport),
    /// The gas has the old program's properties of air.
    ThesisAir(Air<f64>),
    /// The gas has Lemmon and Jacobsen's properties of air.
    ModernAir,
}

/// The gas of one case.
#[derive(Debug, Clone)]
pub(crate) struct Gas {
    /// The ratio of specific heats, γ, which has one value for the whole expansion.
    pub gamma: f64,
    /// The total temperature, T₀.
    pub t0: f64,
    /// The total pressure, P₀.
    pub p0: f64,
    /// The gas constant, R.
    pub r: f64,
    fuel_air_ratio: f64,
    transport: TransportModel,
}

impl Gas {
    /// Creates the gas of a case. Whatever the composition gives overrides the values that come
    /// with the preset of models.
    pub fn new(
        stream: &Stream,
        composition: &Composition,
        preset_gamma: Option<f64>,
        preset_properties: Properties,
    ) -> Self {
        let fuel_air_ratio = composition.fuel_air_ratio;
        let mixture = composition.transport.and_then(|mixture| mixture.thermal);
        let procom = thermodynamics(fuel_air_ratio, procom_temperature(stream.total_temperature));

        let gamma = composition
            .gamma
            .or(mixture.map(ThermalProperties::gamma))
            .or(preset_gamma)
            .unwrap_or(procom.map_or(f64::NAN, |gas| gas.gamma));
        let gas_constant = match mixture {
            Some(mixture) => mixture.gas_constant,
            None => procom.map_or(f64::NAN, |gas| gas.gas_constant * SPECIFIC_HEAT_TO_SI),
        };

        let air_properties = composition.properties.unwrap_or(preset_properties);
        let transport = match (composition.transport, air_properties) {
            (Some(mixture), _) => TransportModel::Mixture(mixture),
            (None, Properties::Thesis) => TransportModel::ThesisAir(Air::default()),
            (None, Properties::Modern) => TransportModel::ModernAir,
        };

        Self {
            gamma,
            t0: stream.total_temperature,
            p0: stream.total_pressure,
            r: gas_constant,
            fuel_air_ratio,
            transport,
        }
    }

    /// Returns U_cr, the speed at which the flow is sonic.
    pub fn critical_speed(&self) -> f64 {
        // U_cr = √[2γ/(γ+1)·R·T₀]
        (2.0 * self.gamma / (self.gamma + 1.0) * self.r * self.t0).sqrt()
    }

    /// Returns the static temperature where the flow has this speed.
    pub fn temperature(&self, speed: f64) -> f64 {
        let speed_ratio = speed / self.critical_speed();
        // T = T₀·[1 − (γ−1)/(γ+1)·(U/U_cr)²]    (3.1)
        self.t0 * (1.0 - (self.gamma - 1.0) / (self.gamma + 1.0) * speed_ratio.powi(2))
    }

    /// Returns the Mach number where the flow has this speed.
    pub fn mach(&self, speed: f64) -> f64 {
        // M = U/√(γ·R·T)
        speed / (self.gamma * self.r * self.temperature(speed)).sqrt()
    }

    /// Returns the speed where the flow has this Mach number.
    pub fn speed_at_mach(&self, mach: f64) -> f64 {
        // U = M·√[γ·R·T₀/(T₀/T)]
        mach * (self.gamma * self.r * self.t0 / total_over_static(mach, self.gamma)).sqrt()
    }

    /// Returns the state where the flow has this speed.
    pub fn state_at_speed(&self, speed: f64) -> State {
        let temperature = self.temperature(speed);
        // P = P₀·(T/T₀)^(γ/(γ−1))    (3.2)
        let pressure = self.p0 * (temperature / self.t0).powf(self.gamma / (self.gamma - 1.0));
        self.state(temperature, pressure)
    }

    /// Returns the state at this temperature and pressure.
    ///
    /// Unless the case gives the properties of its gas, the viscosity and the Prandtl number are
    /// those of air, whatever the fuel-air ratio.
    pub fn state(&self, temperature: f64, pressure: f64) -> State {
        let cp = self.specific_heat(temperature);

        let (mu, pr) = match &self.transport {
            TransportModel::Mixture(mixture) => {
                let mu = at_temperature(mixture.viscosity, mixture.temperature, temperature);
                // μ and k vary alike with temperature, so their ratio needs no scaling.
                (mu, mixture.viscosity * cp / mixture.conductivity)
            }
            TransportModel::ThesisAir(air) => {
                let (mu, pr) = air.transport(temperature * RANKINE_PER_KELVIN);
                (mu * VISCOSITY_TO_SI, pr)
            }
            TransportModel::ModernAir => {
                let (mu, conductivity) = air::viscosity_and_conductivity(temperature);
                // μ and k are air's, so the Prandtl number needs air's c_p too.
                let cp_of_air = if self.fuel_air_ratio > 0.0 {
                    procom_specific_heat(0.0, temperature)
                } else {
                    cp
                };
                (mu, mu * cp_of_air / conductivity)
            }
        };

        State {
            t: temperature,
            p: pressure,
            rho: pressure / (self.r * temperature),
            mu,
            cp,
            pr,
        }
    }

    fn specific_heat(&self, temperature: f64) -> f64 {
        if let TransportModel::Mixture(mixture) = &self.transport
            && let Some(thermal) = mixture.thermal
        {
            thermal.specific_heat
        } else {
            procom_specific_heat(self.fuel_air_ratio, temperature)
        }
    }
}

/// Returns the subsonic Mach number at which the mass flux ρU is `flux_ratio` times the inlet's.
/// Returns 1 if no stream can carry that much.
pub(crate) fn mach_at_flux(flux_ratio: f64, inlet_mach: f64, gamma: f64) -> f64 {
    // ρU ∝ M·(T₀/T)^[(γ+1)/(2 − 2γ)]
    let exponent = (gamma + 1.0) / (2.0 - 2.0 * gamma);
    let flux = |mach: f64| mach * total_over_static(mach, gamma).powf(exponent);

    let wanted_flux = flux_ratio * flux(inlet_mach);
    root(|mach| flux(mach) - wanted_flux, 0.0, 1.0).unwrap_or(1.0)
}

/// Returns the total temperature over the static temperature, T₀/T = 1 + (γ−1)/2·M².
pub(super) fn total_over_static(mach: f64, gamma: f64) -> f64 {
    1.0 + (gamma - 1.0) / 2.0 * mach * mach
}

/// Returns PROCOM's specific heat in J/(kg·K), at a temperature in kelvin.
fn procom_specific_heat(fuel_air_ratio: f64, temperature: f64) -> f64 {
    match thermodynamics(fuel_air_ratio, procom_temperature(temperature)) {
        Ok(gas) => gas.specific_heat * SPECIFIC_HEAT_TO_SI,
        Err(_) => f64::NAN,
    }
}

/// Converts a temperature to °R, and limits it to PROCOM's range of 300 to 4,500 °R.
fn procom_temperature(kelvin: f64) -> f64 {
    (kelvin * RANKINE_PER_KELVIN).clamp(300.0, 4500.0)
}
