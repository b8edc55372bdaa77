//! The old program's stations as CSV.

use super::csv::csv_text;
use crate::fortran::Precision;
use crate::legacy::Station;

/// Each column's name, and the Fortran variables that fill it.
const COLUMNS: [(&str, &[&str]); 19] = [
    ("x_ft", &["X"]),
    ("u_ft_s", &["UX"]),
    ("t_R", &["T"]),
    ("p_psia", &["P"]),
    ("h_Btu_hr_ft2_R", &["HL", "HX"]),
    ("t_adiabatic_R", &["TAD"]),
    ("momentum_thickness_ft", &["THETA"]),
    ("viscosity_ft2_s", &["VISK"]),
    ("prandtl", &["PN"]),
    ("thickness_ft", &["DEL"]),
    ("displacement_thickness_ft", &["DELSTR"]),
    ("re_displacement", &["UDQVIS"]),
    ("re_critical", &["TRMCRT"]),
    ("shape_factor", &["ALAM"]),
    ("thickness_ratio", &["DELTA"]),
    ("thermal_thickness_ft", &["DELT"]),
    ("friction_term", &["CF2"]),
    ("density_slug_ft3", &["RHO"]),
    ("re_momentum", &["TUQV"]),
];

/// One row a station, with the fewest digits that give back the exact value. A value that the
/// station's regime does not print is left empty.
pub fn stations_csv(stations: &[Station], precision: Precision) -> String {
    let header = COLUMNS
        .iter()
        .map(|(name, _)| name.to_string())
        .chain(["regime".into()])
        .collect();
    let rows = stations.iter().map(|station| {
        let values = station.values();
        let cell = |variables: &[&str]| match values
            .iter()
            .find(|(name, _)| variables.contains(name))
        {
            Some(&(_, value)) if precision == Precision::Single => format!("{:?}", value as f32),
            Some(&(_, value)) => format!("{value:?}"),
            None => String::new(),
        };
        COLUMNS
            .iter()
            .map(|(_, variables)| cell(variables))
            .chain([station.regime.name().into()])
            .collect()
    });
    csv_text::<Vec<String>>(std::iter::once(header).chain(rows))
}
