//! A prediction as text for the terminal, and as CSV.
//!
//! The text has a summary and a short table for each side of the blade. The CSV has every station
//! and every quantity.
//!
//! s/arc is the distance from the leading edge, as a fraction of the surface's length. A station's
//! `surface` is the side that it lies on, and its `layer` is the side whose boundary layer it
//! belongs to.

use super::csv::records_csv;
use super::table::{TextTable, wrapped};
use crate::name::on_one_line;
use crate::predict::{Agreement, Prediction, ProfilePoint, Scheme, SidePrediction, Station};

/// The text shows one station in this many, and the last, so that a side fits on a screen.
const STATION_STRIDE: usize = 8;
/// The columns that are dropped, in this order, from a table that is too wide for the terminal.
const OPTIONAL_COLUMNS: &[&str] = &["Tu", "δ", "H₁₂", "U", "c_f", "δ₂"];
/// An s/arc below this rounds to zero in the table, where it must not appear as "-0.000".
const SMALLEST_SHOWN_POSITION: f64 = 5e-4;

/// A prediction as text: a summary and a short table for each side of the blade.
pub fn prediction_text(prediction: &Prediction) -> String {
    let mut text = format!(
        "{} (γ = {:.4})\n{}\n",
        on_one_line(&prediction.case),
        prediction.gamma,
        prediction.h_definition
    );

    for side in &prediction.sides {
        text += &format!("\n{} side\n", side.side);
        for line in side_summary(side) {
            text += &wrapped(&line);
        }
        text += "\n";
        text += &station_table(side);
    }

    if let Some(agreement) = prediction.agreement {
        text += "\nAll measurements, converted to this definition of h:\n";
        text += &wrapped(&describe_agreement(agreement));
    }
    text += &band_text(prediction);
    text
}

/// The section on the uncertainty band. It is empty if the prediction has no band.
pub(super) fn band_text(prediction: &Prediction) -> String {
    let Some(band) = &prediction.band else {
        return String::new();
    };
    let mut text = String::from("\nUncertainty band of h:\n");
    text += &wrapped(&band.statement);
    if let Some(agreement) = prediction.agreement {
        text += &wrapped(&format!(
            "In this case the band holds {} of the {} measured points.",
            band.measurements_inside, agreement.points
        ));
    }
    text += &wrapped(band.not_covered);
    text
}

/// The lines above a side's table: its models, its main results, its cooling, and its error.
fn side_summary(side: &SidePrediction) -> Vec<String> {
    let mut lines = vec![
        describe_models(side),
        format!(
            "{}. Mean h {:.0}, peak {:.0} W/m²K.",
            describe_transition(side),
            side.mean_h,
            side.peak_h
        ),
    ];
    for row in &side.film {
        lines.push(format!(
            "Film-cooling holes at s/arc = {:.3}: blowing ratio {}, θ = {:.2}, density ratio \
             {:.2}, momentum flux ratio {:.2}.",
            row.s_over_arc,
            row.blowing_ratio,
            row.theta,
            row.density_ratio,
            row.momentum_flux_ratio
        ));
    }
    if side.coolant_flow > 0.0 {
        lines.push(format!(
            "Coolant: {:.4} kg/s for each metre of span.",
            side.coolant_flow
        ));
    }
    if let Some(agreement) = side.agreement {
        lines.push(format!("Measurements: {}.", describe_agreement(agreement)));
    }
    lines
}

fn describe_models(side: &SidePrediction) -> String {
    // A porous wall has its own integral method, so only the model of the onset still applies.
    if side.porous && side.models.scheme == Scheme::Integral {
        let onset = side.models.start;
        format!("A porous wall, by Eckert and Livingood's method; start={onset}")
    } else {
        side.models.to_string()
    }
}

/// Says where transition happens, or else where and why the march stopped early.
fn describe_transition(side: &SidePrediction) -> String {
    if let Some(stop) = side.stop {
        let position = side.stations.last().map_or(0.0, |last| last.s_over_arc);
        return format!("Stopped at s/arc = {position:.3} by {stop}");
    }
    let Some(onset) = side.transition_start else {
        return "No transition".into();
    };
    match side.transition_end {
        Some(end) if end > 1.0 => {
            format!("Transition from s/arc = {onset:.3}, unfinished at the trailing edge")
        }
        Some(end) if end > onset => format!("Transition from s/arc = {onset:.3} to {end:.3}"),
        _ => format!("Transition at s/arc = {onset:.3}"),
    }
}

fn describe_agreement(agreement: Agreement) -> String {
    format!(
        "mean error {:.1} %, bias {:+.1} %, over {} {}",
        100.0 * agreement.mean_error,
        100.0 * agreement.bias,
        agreement.points,
        if agreement.points == 1 {
            "point"
        } else {
            "points"
        }
    )
}

/// One column of a side's table.
struct Column {
    heading: &'static str,
    unit: &'static str,
    decimals: usize,
    /// Gives a station's value, in `unit`.
    value: fn(&Station) -> f64,
}

impl Column {
    fn new(
        heading: &'static str,
        unit: &'static str,
        decimals: usize,
        value: fn(&Station) -> f64,
    ) -> Self {
        Self {
            heading,
            unit,
            decimals,
            value,
        }
    }

    fn cell(&self, station: &Station) -> String {
        format!("{:.*}", self.decimals, (self.value)(station))
    }
}

/// The columns of a side's table. Those for the band and for cooling appear only where they apply.
fn columns(side: &SidePrediction) -> Vec<Column> {
    let mut columns = vec![
        Column::new("s/arc", "", 3, signed_position),
        Column::new("U", "m/s", 1, |s| s.velocity),
        Column::new("Mach", "", 3, |s| s.mach),
        Column::new("δ", "mm", 3, |s| 1e3 * s.thickness),
        Column::new("δ₂", "mm", 4, |s| 1e3 * s.momentum_thickness),
        Column::new("H₁₂", "", 2, |s| s.shape_factor),
        Column::new("c_f", "", 5, |s| s.skin_friction),
        Column::new("γₜ", "", 2, |s| s.intermittency),
        Column::new("Tu", "%", 1, |s| 100.0 * s.tu),
        Column::new("h", "W/m²K", 1, |s| s.h),
    ];
    if side.stations.iter().any(|station| station.h_low.is_some()) {
        columns.extend([
            Column::new("low", "W/m²K", 0, |s| s.h_low.unwrap_or(f64::NAN)),
            Column::new("high", "W/m²K", 0, |s| s.h_high.unwrap_or(f64::NAN)),
        ]);
    }
    columns.extend([
        Column::new("T_aw", "K", 1, |s| s.adiabatic_wall_temperature),
        Column::new("T_wall", "K", 1, |s| s.wall_temperature),
        Column::new("flux", "kW/m²", 1, |s| 1e-3 * s.heat_flux),
    ]);
    if !side.film.is_empty() {
        columns.push(Column::new("η", "", 3, |s| s.film_effectiveness));
    }
    if side.porous {
        columns.push(Column::new("coolant", "kg/m²s", 4, |s| {
            s.coolant_mass_flux
        }));
    }
    columns
}

/// A station's s/arc, made negative if the station lies on the opposite surface.
///
/// The stagnation point need not be at the leading edge. One side's boundary layer then starts on
/// the opposite surface, and flows round the leading edge.
fn signed_position(station: &Station) -> f64 {
    if station.surface == station.layer || station.s_over_arc < SMALLEST_SHOWN_POSITION {
        station.s_over_arc
    } else {
        0.0 - station.s_over_arc
    }
}

fn station_table(side: &SidePrediction) -> String {
    let columns = columns(side);
    let mut table = TextTable::new().right(columns.iter().map(|column| column.heading));
    table.row(columns.iter().map(|column| column.unit));

    for (index, station) in side.stations.iter().enumerate() {
        let is_last = index + 1 == side.stations.len();
        if index % STATION_STRIDE == 0 || is_last {
            table.row(columns.iter().map(|column| column.cell(station)));
        }
    }
    table.render_without(OPTIONAL_COLUMNS, "--csv")
}

/// A prediction as CSV, with a row for each station: first the suction surface from the leading
/// edge to the trailing edge, and then the pressure surface.
pub fn prediction_csv(prediction: &Prediction) -> String {
    let order = stations_by_surface(prediction);
    records_csv(
        order
            .iter()
            .filter_map(|index| index.station_in(prediction)),
    )
}

/// Boundary-layer profiles as CSV, with a row for each point across the layer.
pub fn profiles_csv(points: &[ProfilePoint]) -> String {
    records_csv(points)
}

/// Where a station is stored in a [`Prediction`].
#[derive(Clone, Copy)]
pub(super) struct StationIndex {
    /// The index into the prediction's `sides`.
    pub side: usize,
    /// The index into that side's `stations`.
    pub station: usize,
}

impl StationIndex {
    /// The station at this index, or `None` if the prediction's march stopped before it.
    pub fn station_in(self, prediction: &Prediction) -> Option<&Station> {
        prediction.sides.get(self.side)?.stations.get(self.station)
    }
}

/// The stations in geometric order: by surface, and then by distance from the leading edge.
///
/// Both boundary layers have a station at the stagnation point. Only one is kept: that of the
/// layer which belongs to the surface there.
pub(super) fn stations_by_surface(prediction: &Prediction) -> Vec<StationIndex> {
    let mut order = Vec::new();
    for (side, side_prediction) in prediction.sides.iter().enumerate() {
        let count = side_prediction.stations.len();
        order.extend((0..count).map(|station| StationIndex { side, station }));
    }

    let station_at = |index: &StationIndex| &prediction.sides[index.side].stations[index.station];
    // s/arc is never negative, so its bits sort in the same order as its value.
    let position = |station: &Station| (station.surface as u8, station.s_over_arc.to_bits());
    order.sort_by_key(|index| {
        let station = station_at(index);
        let is_on_opposite_surface = station.layer != station.surface;
        (position(station), is_on_opposite_surface)
    });
    order.dedup_by_key(|index| position(station_at(index)));
    order
}
