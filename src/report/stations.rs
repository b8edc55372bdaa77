//! The stations that the old program prints, as CSV.

use super::csv::csv_text;
use crate::fortran::Precision;
use crate::legacy::Station;

/// Each column's heading, and the Fortran variables that fill it. Only h has two: the old program
/// calls it `HL` where the layer is laminar, and `HX` where it is turbulent.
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

/// The old program's stations as CSV, one to a row.
///
/// Each number has the fewest digits that give back its exact value in this `precision`. A cell is
/// empty if the old program does not print that quantity in the station's regime.
pub fn stations_csv(stations: &[Station], precision: Precision) -> String {
    let mut header = Vec::from(COLUMNS.map(|(heading, _)| heading.to_string()));
    header.push("regime".into());

    // A run can have very many stations, so each row is made only when it is written.
    let rows = stations
        .iter()
        .map(|station| station_row(station, precision));
    csv_text(std::iter::once(header).chain(rows))
}

fn station_row(station: &Station, precision: Precision) -> Vec<String> {
    let values = station.values();
    let mut cells = Vec::with_capacity(COLUMNS.len() + 1);
    for (_, variables) in COLUMNS {
        let printed = values.iter().find(|(name, _)| variables.contains(name));
        cells.push(match printed {
            // Printing it as an f32 leaves out the digits that widening to f64 would add.
            Some(&(_, value)) if precision == Precision::Single => format!("{:?}", value as f32),
            Some(&(_, value)) => format!("{value:?}"),
            None => String::new(),
        });
    }
    cells.push(station.regime.name().into());
    cells
}
