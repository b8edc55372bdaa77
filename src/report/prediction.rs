//! A prediction as a table and as CSV.

use serde::Serialize;
use serde_json::Value;

use super::csv::{as_text, csv_text};
use super::table::{TextTable, wrapped};
use crate::name::on_one_line;
use crate::predict::{Agreement, Prediction, ProfilePoint, Scheme, SidePrediction, Station};

/// The readable table shows every so many stations.
const STRIDE: usize = 8;
/// The columns that a table which is too wide loses first.
const SPARE: &[&str] = &["Tu", "δ", "H₁₂", "U", "c_f", "δ₂"];

/// A summary and a short table for each side.
pub fn prediction_text(prediction: &Prediction) -> String {
    let mut text = format!(
        "{} (γ = {:.4})\n{}\n",
        on_one_line(&prediction.case),
        prediction.gamma,
        prediction.h_definition
    );
    for side in &prediction.sides {
        text += &format!(
            "\n{} side\n{}{}\n{}",
            side.side,
            wrapped(&models(side)),
            summary(side).lines().map(wrapped).collect::<String>(),
            stations(side)
        );
    }
    if let Some(agreement) = prediction.agreement {
        text += &format!(
            "\nAll measurements, converted to this h:\n{}",
            wrapped(&described(agreement))
        );
    }
    text + &band_text(prediction)
}

/// Empty without a band.
pub(super) fn band_text(prediction: &Prediction) -> String {
    let Some(band) = &prediction.band else {
        return String::new();
    };
    let held = prediction.agreement.map(|agreement| {
        wrapped(&format!(
            "Here it holds {} of the {} measured points.",
            band.measurements_inside, agreement.points
        ))
    });
    format!(
        "\nLikely range of h:\n{}{}{}",
        wrapped(&band.statement),
        held.unwrap_or_default(),
        wrapped(band.not_covered)
    )
}

fn models(side: &SidePrediction) -> String {
    if side.porous && side.models.scheme == Scheme::Integral {
        format!(
            "A porous wall, by Eckert and Livingood's method; start={}",
            side.models.start
        )
    } else {
        side.models.to_string()
    }
}

fn summary(side: &SidePrediction) -> String {
    let end = side
        .stations
        .last()
        .map_or(0.0, |station| station.s_over_arc);
    let transition = match (side.stop, side.transition_start, side.transition_end) {
        (Some(stop), ..) => format!("Stopped at s/arc = {end:.3} by {stop}"),
        (_, Some(start), Some(end)) if end > 1.0 => {
            format!("Transition from s/arc = {start:.3}, unfinished at the trailing edge")
        }
        (_, Some(start), Some(end)) if end > start => {
            format!("Transition from s/arc = {start:.3} to {end:.3}")
        }
        (_, Some(start), _) => format!("Transition at s/arc = {start:.3}"),
        _ => "No transition".into(),
    };
    let agreement = side.agreement.map_or(String::new(), |agreement| {
        format!("\nMeasurements: {}.", described(agreement))
    });
    let rows = side.film.iter().map(|row| {
        format!("\nHoles at s/arc = {:.3}: blowing ratio {}, θ = {:.2}, density ratio {:.2}, momentum flux ratio {:.2}.", row.s_over_arc, row.blowing_ratio, row.theta, row.density_ratio, row.momentum_flux_ratio)
    });
    let coolant = if side.coolant_flow > 0.0 {
        format!(
            "\nCoolant: {:.4} kg/s for each metre of span.",
            side.coolant_flow
        )
    } else {
        String::new()
    };
    format!(
        "{transition}. Mean h {:.0}, peak {:.0} W/m²K.{}{coolant}{agreement}",
        side.mean_h,
        side.peak_h,
        rows.collect::<String>()
    )
}

fn described(agreement: Agreement) -> String {
    format!(
        "mean error {:.1} %, bias {:+.1} %, over {} points",
        100.0 * agreement.mean_error,
        100.0 * agreement.bias,
        agreement.points
    )
}

type Column = (&'static str, &'static str, usize, fn(&Station) -> f64);

const COLUMNS: [Column; 13] = [
    ("s/arc", "", 3, |s| {
        if s.surface == s.layer || s.s_over_arc < 5e-4 {
            s.s_over_arc
        } else {
            0.0 - s.s_over_arc
        }
    }),
    ("U", "m/s", 1, |s| s.velocity),
    ("Mach", "", 3, |s| s.mach),
    ("δ", "mm", 3, |s| 1e3 * s.thickness),
    ("δ₂", "mm", 4, |s| 1e3 * s.momentum_thickness),
    ("H₁₂", "", 2, |s| s.shape_factor),
    ("c_f", "", 5, |s| s.skin_friction),
    ("γₜ", "", 2, |s| s.intermittency),
    ("Tu", "%", 1, |s| 100.0 * s.tu),
    ("h", "W/m²K", 1, |s| s.h),
    ("T_aw", "K", 1, |s| s.adiabatic_wall_temperature),
    ("T_wall", "K", 1, |s| s.wall_temperature),
    ("flux", "kW/m²", 1, |s| 1e-3 * s.heat_flux),
];

fn stations(side: &SidePrediction) -> String {
    let film: Option<Column> =
        (!side.film.is_empty()).then_some(("η", "", 3, |s| s.film_effectiveness));
    let porous: Option<Column> = side
        .porous
        .then_some(("coolant", "kg/m²s", 4, |s| s.coolant_mass_flux));
    let band: [Column; 2] = [
        ("low", "W/m²K", 0, |s| s.h_low.unwrap_or(f64::NAN)),
        ("high", "W/m²K", 0, |s| s.h_high.unwrap_or(f64::NAN)),
    ];
    let band = band
        .into_iter()
        .filter(|_| side.stations.iter().any(|station| station.h_low.is_some()));
    let (up_to_h, rest) = COLUMNS.split_at(
        COLUMNS
            .iter()
            .position(|column| column.0 == "h")
            .map_or(0, |at| at + 1),
    );
    let columns: Vec<Column> = up_to_h
        .iter()
        .copied()
        .chain(band)
        .chain(rest.iter().copied())
        .chain(film)
        .chain(porous)
        .collect();
    let mut table = TextTable::new().right(columns.iter().map(|(name, ..)| name));
    table.row(columns.iter().map(|(_, unit, ..)| unit));
    let last = side.stations.len().saturating_sub(1);
    for (_, station) in side
        .stations
        .iter()
        .enumerate()
        .filter(|&(i, _)| i % STRIDE == 0 || i == last)
    {
        table.row(
            columns
                .iter()
                .map(|&(_, _, decimals, value)| format!("{:.decimals$}", value(station))),
        );
    }
    table.render_without(SPARE, "--csv")
}

/// A row for each station: the suction face from the leading edge back, then the pressure face.
pub fn prediction_csv(prediction: &Prediction) -> String {
    records_csv(
        by_face(prediction)
            .into_iter()
            .map(|(side, i)| &prediction.sides[side].stations[i]),
    )
}

/// A row for each point across the boundary layer.
pub fn profiles_csv(points: &[ProfilePoint]) -> String {
    records_csv(points)
}

/// The stations in geometric order, as (side, station) indices. Both layers have the stagnation
/// point, and it is given once.
pub(super) fn by_face(prediction: &Prediction) -> Vec<(usize, usize)> {
    let sides = prediction.sides.iter().enumerate();
    let mut order: Vec<_> = sides
        .flat_map(|(side, own)| (0..own.stations.len()).map(move |i| (side, i)))
        .collect();
    // The bits of a number that is not negative sort as the number does.
    let place = |&(side, i): &(usize, usize)| {
        let station = &prediction.sides[side].stations[i];
        (
            (station.surface as u8, station.s_over_arc.to_bits()),
            station.layer != station.surface,
        )
    };
    order.sort_by_key(place);
    order.dedup_by_key(|index| place(index).0);
    order
}

/// Flat records as CSV, under their JSON keys. A number that is not finite leaves its cell empty.
pub(super) fn records_csv(records: impl IntoIterator<Item: Serialize>) -> String {
    let objects = records
        .into_iter()
        .filter_map(|record| match serde_json::to_value(record) {
            Ok(Value::Object(fields)) => Some(fields),
            _ => None,
        });
    let mut objects = objects.peekable();
    let header: Option<Vec<String>> = objects
        .peek()
        .map(|fields| fields.keys().cloned().collect());
    let cell = |value: Value| match value {
        Value::Null => String::new(),
        Value::String(text) => as_text(&text),
        other => other.to_string(),
    };
    csv_text(
        header
            .into_iter()
            .chain(objects.map(|fields| fields.into_values().map(cell).collect())),
    )
}
