//! Reads the `[[constituent]]` sections of a case file, which list the gases of a mixture, and
//! works out the mixture's properties.

use std::ops::RangeInclusive;

use super::CaseFile;
use super::context::ReadContext;
use crate::Error;
use crate::diagnostic::case::CaseMessage;
use crate::predict::case::limits;
use crate::predict::cooling::mixture::{
    Constituent, GAS_CONSTANT, at_temperature, mixed, molar_heat as molar_heat_of_common_gas,
};
use crate::predict::gas::{ThermalProperties, Transport};

/// The temperatures at which a gas's properties may be given, in kelvin. The limits are those of a
/// wall or a coolant.
const PROPERTY_TEMPERATURE: RangeInclusive<f64> = limits::WALL_TEMPERATURE;
/// The molar masses that are accepted, in kg/mol.
const MOLAR_MASS: RangeInclusive<f64> = 1e-3..=0.5;
/// The mole fractions must add up to 1, within this allowance for their rounding.
const TOTAL_MOLE_FRACTION: RangeInclusive<f64> = 0.99..=1.01;
/// The specific heat over the gas constant, c_p/R, of a monatomic gas. No gas has less.
const MONATOMIC_CP_OVER_R: f64 = 2.5;
/// The least c_p/R that is accepted. It lets a monatomic gas's value be rounded down.
const MIN_CP_OVER_R: f64 = 2.49;
/// The greatest c_p/R that is accepted or estimated.
const MAX_CP_OVER_R: f64 = 30.0;

/// One gas of the mixture, at the mixture's temperature. The units are SI.
struct Component {
    mole_fraction: f64,
    molar_mass: f64,
    viscosity: f64,
    conductivity: f64,
    /// The heat capacity of one mole, in J/(mol·K).
    molar_heat: f64,
}

/// The mixture's properties at `temperature`, or `None` if the case lists no constituents.
pub(super) fn read(
    file: &CaseFile,
    temperature: f64,
    context: &mut ReadContext,
) -> Result<Option<Transport>, Error> {
    let mut components = Vec::new();
    for number in 1..=file.section_count("constituent") {
        components.push(read_component(file, number, temperature, context)?);
    }
    if components.is_empty() {
        return Ok(None);
    }

    // These are sums over one mole of the mixture.
    let mut total_fraction = 0.0;
    let mut mass = 0.0;
    let mut heat_capacity = 0.0;
    for component in &components {
        total_fraction += component.mole_fraction;
        mass += component.mole_fraction * component.molar_mass;
        heat_capacity += component.mole_fraction * component.molar_heat;
    }
    if !TOTAL_MOLE_FRACTION.contains(&total_fraction) {
        return Err(file.error(
            "constituent.1.mole_fraction",
            format_args!("the mole fractions add up to {total_fraction:.3}"),
            "make them add up to 1",
        ));
    }

    let gas_constant = GAS_CONSTANT * total_fraction / mass;
    let specific_heat = heat_capacity / mass;
    Ok(Some(Transport {
        temperature,
        viscosity: mix(&components, |component| component.viscosity),
        conductivity: mix(&components, |component| component.conductivity),
        thermal: Some(ThermalProperties {
            gas_constant,
            specific_heat,
        }),
    }))
}

/// Reads the constituent with this number, and scales its viscosity and conductivity to
/// `temperature`. A specific heat that the case gives is used as it is.
fn read_component(
    file: &CaseFile,
    number: usize,
    temperature: f64,
    context: &mut ReadContext,
) -> Result<Component, Error> {
    let key = |name: &str| format!("constituent.{number}.{name}");
    let required = |name: &str, range| {
        file.quantity_within(&key(name), range)?
            .ok_or_else(|| file.missing_error(&key(name)))
    };
    let mole_fraction = required("mole_fraction", 0.0..=1.0)?;
    let molar_mass = required("molar_mass", MOLAR_MASS)?;
    let given_temperature = required("temperature", PROPERTY_TEMPERATURE)?;
    let scaled = |property| at_temperature(property, given_temperature, temperature);
    let viscosity = scaled(required("viscosity", limits::VISCOSITY)?);
    let conductivity = scaled(required("conductivity", limits::CONDUCTIVITY)?);

    let gas_constant = GAS_CONSTANT / molar_mass;
    let max_cp = MAX_CP_OVER_R * gas_constant;
    let given_cp =
        file.quantity_within(&key("specific_heat"), MIN_CP_OVER_R * gas_constant..=max_cp)?;
    let molar_heat = if let Some(cp) = given_cp {
        cp * molar_mass
    } else if let Some(tabulated) = molar_heat_of_common_gas(molar_mass, temperature) {
        // The gas was recognised by its molar mass.
        tabulated
    } else {
        context
            .diagnostics
            .warn(CaseMessage::SpecificHeatEstimated {
                constituent: number,
            });
        // Eucken's rule gives the conductivity from the viscosity: k = μ·(c_p + 5R/4)
        let cp = conductivity / viscosity - 1.25 * gas_constant;
        cp.clamp(MONATOMIC_CP_OVER_R * gas_constant, max_cp) * molar_mass
    };

    Ok(Component {
        mole_fraction,
        molar_mass,
        viscosity,
        conductivity,
        molar_heat,
    })
}

/// The mixture's viscosity or conductivity, from that `property` of each of its gases.
fn mix(components: &[Component], property: fn(&Component) -> f64) -> f64 {
    let constituents: Vec<Constituent> = components
        .iter()
        .map(|component| Constituent {
            mole_fraction: component.mole_fraction,
            molar_mass: component.molar_mass,
            property: property(component),
        })
        .collect();
    mixed(&constituents)
}
