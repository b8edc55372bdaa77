//! The properties of a mixture of gases. Equation numbers are Walz's.

use crate::numeric::interpolate;

/// J/(mol·K).
pub(crate) const GAS_CONSTANT: f64 = 8.314_462_618;

const TEMPERATURES: [f64; 5] = [300.0, 600.0, 1000.0, 1500.0, 2000.0];
/// The molar mass in g/mol, and the ideal-gas heat capacity in J/(mol·K) at those temperatures, from CoolProp.
#[rustfmt::skip]
const COMMON_GASES: [(f64, [f64; 5]); 8] = [
    (28.965, [29.10, 30.44, 33.05, 35.08, 36.21]), // Air
    (28.013, [29.13, 30.11, 32.70, 34.85, 35.97]), // Nitrogen
    (31.999, [29.39, 32.09, 34.88, 36.57, 37.77]), // Oxygen
    (44.010, [37.23, 47.33, 54.31, 58.38, 60.31]), // CarbonDioxide
    (18.015, [33.60, 36.32, 41.27, 47.09, 51.18]), // Water
    (39.948, [20.79, 20.79, 20.79, 20.79, 20.79]), // Argon
    (4.003, [20.79, 20.79, 20.79, 20.79, 20.79]), // Helium
    (2.016, [28.85, 29.33, 30.22, 32.30, 34.36]), // Hydrogen
];
/// A gas is one of those if its molar mass is within this fraction of it.
const SAME_GAS: f64 = 0.01;

/// The heat capacity of a mole of a common gas, which is known by its molar mass in kg/mol.
pub(crate) fn molar_heat(molar_mass: f64, kelvin: f64) -> Option<f64> {
    let (_, heats) = COMMON_GASES
        .iter()
        .find(|(own, _)| (1e3 * molar_mass / own - 1.0).abs() < SAME_GAS)?;
    Some(interpolate(
        heats.len(),
        |i| (TEMPERATURES[i], heats[i]),
        kelvin,
    ))
}

/// One gas of a mixture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Constituent {
    /// Its share of the molecules.
    pub mole_fraction: f64,
    /// Its molar mass.
    pub molar_mass: f64,
    /// Its viscosity, or its conductivity: the rule is the same.
    pub property: f64,
}

/// μ = Σᵢ mᵢμᵢ/Σⱼ mⱼφᵢⱼ    (11, 12)
pub fn mixed(constituents: &[Constituent]) -> f64 {
    let phi = |i: &Constituent, j: &Constituent| {
        let coupling =
            1.0 + (i.property / j.property).sqrt() * (j.molar_mass / i.molar_mass).powf(0.25);
        coupling * coupling / (8.0 + 8.0 * i.molar_mass / j.molar_mass).sqrt()
    };
    let share = |i: &Constituent| {
        i.mole_fraction * i.property
            / constituents
                .iter()
                .map(|j| j.mole_fraction * phi(i, j))
                .sum::<f64>()
    };
    constituents.iter().map(share).sum()
}

/// A viscosity or conductivity at the temperature `to`, from its value at `from`: it goes as T^0.68.    (13)
pub fn at_temperature(property: f64, from: f64, to: f64) -> f64 {
    property * (to / from).powf(0.68)
}
