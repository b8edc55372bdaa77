//! The properties of a mixture of gases, from those of its constituents. Equation numbers are
//! those of Walz's report on film cooling.

use crate::numeric::interpolate;

/// The molar gas constant, in J/(mol·K).
pub(crate) const GAS_CONSTANT: f64 = 8.314_462_618;

/// The temperatures at which the heat capacities of [`COMMON_GASES`] are given, in K.
const TEMPERATURES: [f64; 5] = [300.0, 600.0, 1000.0, 1500.0, 2000.0];
/// For each common gas: its molar mass in g/mol, and its ideal-gas heat capacity in J/(mol·K) at
/// each of the [`TEMPERATURES`]. The values are from the CoolProp library.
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
/// A gas is taken for one of the [`COMMON_GASES`] if their molar masses differ by less than this
/// fraction.
const MOLAR_MASS_TOLERANCE: f64 = 0.01;

/// The heat capacity in J/(mol·K) of the common gas that has this molar mass in kg/mol, if there is
/// one.
pub(crate) fn molar_heat(molar_mass: f64, kelvin: f64) -> Option<f64> {
    let grams = 1e3 * molar_mass;
    let (_, heat_capacities) = COMMON_GASES
        .iter()
        .find(|(known_grams, _)| (grams / known_grams - 1.0).abs() < MOLAR_MASS_TOLERANCE)?;
    let point = |i: usize| (TEMPERATURES[i], heat_capacities[i]);
    Some(interpolate(TEMPERATURES.len(), point, kelvin))
}

/// One gas of a mixture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Constituent {
    /// The fraction of the mixture's molecules that are of this gas.
    pub mole_fraction: f64,
    /// The molar mass of this gas, in any unit that all the constituents share.
    pub molar_mass: f64,
    /// The viscosity or the conductivity of this gas. The rule for mixing is the same for both.
    pub property: f64,
}

/// The viscosity or the conductivity of a mixture, whichever its constituents give.
pub fn mixed(constituents: &[Constituent]) -> f64 {
    // μ = Σᵢ mᵢ·μᵢ/Σⱼ mⱼ·φᵢⱼ, where m is the mole fraction    (11)
    let contribution = |gas: &Constituent| {
        let weighted_fractions: f64 = constituents
            .iter()
            .map(|other| other.mole_fraction * interaction(gas, other))
            .sum();
        gas.mole_fraction * gas.property / weighted_fractions
    };
    constituents.iter().map(contribution).sum()
}

/// The coefficient φᵢⱼ, which weights gas j in the contribution of gas i.
fn interaction(i: &Constituent, j: &Constituent) -> f64 {
    // φᵢⱼ = [1 + √(μᵢ/μⱼ)·(Wⱼ/Wᵢ)^¼]²/√(8 + 8·Wᵢ/Wⱼ), where W is the molar mass    (12)
    let bracket = 1.0 + (i.property / j.property).sqrt() * (j.molar_mass / i.molar_mass).powf(0.25);
    bracket * bracket / (8.0 + 8.0 * i.molar_mass / j.molar_mass).sqrt()
}

/// A viscosity or a conductivity at the absolute temperature `to`, from its value at `from`. Both
/// go as T^0.68 (equation 13).
pub fn at_temperature(property: f64, from: f64, to: f64) -> f64 {
    property * (to / from).powf(0.68)
}
