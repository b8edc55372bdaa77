//! The viscosity and conductivity of a mixture of gases. Equation numbers are Walz's.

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
        let coupling = 1.0 + (i.property / j.property).sqrt() * (j.molar_mass / i.molar_mass).powf(0.25);
        coupling * coupling / (8.0 + 8.0 * i.molar_mass / j.molar_mass).sqrt()
    };
    let share = |i: &Constituent| {
        i.mole_fraction * i.property / constituents.iter().map(|j| j.mole_fraction * phi(i, j)).sum::<f64>()
    };
    constituents.iter().map(share).sum()
}

/// A viscosity or conductivity at the temperature `to`, from its value at `from`: it goes as T^0.68.    (13)
pub fn at_temperature(property: f64, from: f64, to: f64) -> f64 {
    property * (to / from).powf(0.68)
}
