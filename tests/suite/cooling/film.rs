//! Film cooling: the correlations, rows of holes on a vane, and the `film` command. Equation
//! numbers are Walz's.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use bladeheat::predict::Prediction;
use bladeheat::predict::cooling::film::{self, Correlation, Injection};
use bladeheat::report::prediction_csv;

use crate::common::cases::*;
use crate::common::{bladeheat, root};

/// A row of holes, with its lengths in diameters.
fn row(spacing: f64, degrees: f64, blowing_ratio: f64) -> Injection {
    Injection {
        diameter: 1.0,
        spacing,
        angle: degrees.to_radians(),
        blowing_ratio,
        reynolds: 4000.0,
        prandtl: 0.7,
    }
}

#[test]
fn the_slot_correlations_follow_the_printed_equations() {
    // These are equations 25 to 28, at 20 diameters downstream of the row that is defined below.
    let slot_width = PI / (4.0 * 1.5);
    let xi = (20.0 + 1.909) / (0.5 * slot_width) * 4000f64.powf(-0.25);
    let beta = 1.0 + 1.5e-4 * 4000.0 * 35f64.to_radians().sin();
    let printed_26 = (1.0 + 0.249 * xi).powf(-0.8);
    let printed_27 = 1.9 * 0.7f64.powf(2.0 / 3.0) / (1.0 + 0.329 * xi.powf(0.8) * beta);

    let row = row(1.5, 35.0, 0.5);
    let computed_26 = row.effectiveness(Correlation::Equation26, 20.0);
    let computed_27 = row.effectiveness(Correlation::Equation27, 20.0);
    assert_relative_eq!(computed_26, printed_26, max_relative = 1e-12);
    assert_relative_eq!(computed_27, printed_27, max_relative = 1e-12);
    assert_relative_eq!(computed_26, 0.3572825, max_relative = 1e-6);
    assert_relative_eq!(computed_27, 0.3834514, max_relative = 1e-6);
}

#[test]
fn effectiveness_is_at_most_1_and_is_zero_upstream_of_the_holes() {
    assert_eq!(
        row(1.5, 35.0, 3.0).effectiveness(Correlation::Equation27, 0.0),
        1.0
    );
    assert_eq!(
        row(1.5, 35.0, 0.5).effectiveness(Correlation::Equation27, -0.1),
        0.0
    );
}

/// The expected values are those of the Whittle Laboratory's program, whose x is measured from the
/// holes' centres.
#[test]
fn baldaufs_correlation_gives_the_reference_values() {
    for (x, degrees, spacing, blowing_ratio, density_ratio, turbulence, expected) in [
        (10.0, 30f64, 3.0, 0.5, 1.5, 0.04, 0.22957),
        (10.0, 30.0, 3.0, 1.5, 1.5, 0.04, 0.15566),
        (40.0, 30.0, 3.0, 1.0, 1.5, 0.04, 0.11562),
        (20.0, 60.0, 5.0, 1.0, 1.8, 0.015, 0.10563),
    ] {
        // An inclined hole's downstream edge is 1/(2·sin α) diameters downstream of its centre.
        let distance_from_edge = x - 0.5 / degrees.to_radians().sin();
        let effectiveness_at_spacing = |spacing: f64| {
            let row = row(spacing, degrees, blowing_ratio);
            row.effectiveness_with(
                Correlation::Baldauf,
                distance_from_edge,
                density_ratio,
                turbulence,
            )
        };
        assert_relative_eq!(effectiveness_at_spacing(spacing), expected, epsilon = 1e-5);

        // Far outside the correlation's range, holes that are further apart still cool less.
        let wide = [8.0, 12.0, 100.0].map(effectiveness_at_spacing);
        assert!(wide.is_sorted_by(|a, b| a > b), "{wide:?}");
        assert!(wide[0] < expected && wide[2] > 0.0, "{wide:?}");
    }
}

/// Predicts the film example, which is the C3X vane with three rows of holes. Rows 1 and 2 are on
/// the suction side, and row 3 is on the pressure side.
fn try_film_example(settings: &[&str]) -> Result<Prediction, String> {
    try_predict(root().join("examples/film/case.toml"), settings)
}

fn film_example(settings: &[&str]) -> Prediction {
    try_film_example(settings).unwrap()
}

#[test]
fn a_row_with_a_slots_correlation_gets_a_warning() {
    let as_slot = film_example(&["film.1.equation=27"]).warnings.concat();
    assert!(as_slot.contains("2.2 times"));
    assert!(as_slot.contains("equation = \"baldauf\""));
    assert!(!film_example(&[]).warnings.concat().contains("2.2 times"));
}

#[test]
fn a_row_outside_baldaufs_range_gets_a_warning() {
    let widely_spaced = film_example(&["film.1.spacing=7 mm"]).warnings.concat();
    assert!(widely_spaced.contains("the spacing is 7, not 2 to 5 diameters"));
    assert!(
        !film_example(&[])
            .warnings
            .concat()
            .contains("the spacing is")
    );
}

#[test]
fn overlapping_holes_are_an_error() {
    let error = try_film_example(&["film.2.spacing=0.5 mm"]).unwrap_err();
    assert!(error.contains("outside 1 mm"));
}

#[test]
fn rows_without_coolant_change_nothing() {
    let dry = film_example(&[
        "film.1.blowing_ratio=0",
        "film.2.blowing_ratio=0",
        "film.3.blowing_ratio=0",
        "film.1.hf_over_h0=1.2",
    ]);
    let without_holes = c3x(&[]);
    assert!(prediction_csv(&dry) == prediction_csv(&without_holes));
    assert_eq!(dry.warnings, without_holes.warnings);
}

#[test]
fn a_films_heat_flux_follows_equation_23() {
    const COOLANT_TEMPERATURE: f64 = 550.0;
    const WALL_TEMPERATURE: f64 = 640.0;
    /// The s/arc of the downstream edge of the pressure side's holes.
    const FILM_START: f64 = 0.2564;

    // Side 1 is the pressure side.
    let bare_side = c3x(&[]).sides.remove(1);
    let cooled_side = film_example(&["film.3.hf_over_h0=1.1"]).sides.remove(1);
    for (bare, cooled) in bare_side.stations.iter().zip(&cooled_side.stations) {
        let is_under_film = cooled.s_over_arc > FILM_START;
        assert_eq!(cooled.film_effectiveness > 0.0, is_under_film);

        let gas_temperature = bare.adiabatic_wall_temperature;
        let theta = (COOLANT_TEMPERATURE - gas_temperature) / (WALL_TEMPERATURE - gas_temperature);
        let hf_over_h0 = if is_under_film { 1.1 } else { 1.0 };
        let expected = film::heat_transfer_ratio(hf_over_h0, cooled.film_effectiveness, theta);
        assert_relative_eq!(cooled.heat_flux / bare.heat_flux, expected, epsilon = 1e-9);
    }

    // At one pressure, the density ratio is the inverse of the temperature ratio.
    let gas_temperature_at_holes = 794.6;
    assert_relative_eq!(
        cooled_side.film[0].density_ratio,
        gas_temperature_at_holes / COOLANT_TEMPERATURE,
        max_relative = 1e-3
    );
}

#[test]
fn a_second_row_cools_the_gas_that_the_first_has_left() {
    let effectiveness_at_end =
        |settings: &[&str]| film_example(settings).sides[0].stations[200].film_effectiveness;
    let both = effectiveness_at_end(&[]);
    let first_alone = effectiveness_at_end(&["film.2.blowing_ratio=0"]);
    let second_alone = effectiveness_at_end(&["film.1.blowing_ratio=0"]);
    assert_relative_eq!(
        1.0 - both,
        (1.0 - first_alone) * (1.0 - second_alone),
        max_relative = 1e-12
    );
}

/// Runs the `film` command on a table, and returns one number of its first row.
fn film_command(table: &str, options: &[&str], key: &str) -> f64 {
    let folder = folder_with(&[("table.csv", table.as_bytes())]);
    let args = [&["film", "--json", "table.csv"], options].concat();
    let json = bladeheat(&folder, &args).ok().json();
    json["points"][0][key].as_f64().unwrap()
}

#[test]
fn the_film_command_finds_the_effectiveness_from_the_heat_transfer() {
    // h/h₀ = (h_f/h₀)·(1 − η·θ), where η is the effectiveness. With h_f/h₀ = 1 the first row gives
    // η = 0.08. Fitted to both rows, h_f/h₀ is 1.2 and η is 0.4.
    let table = "x/d;theta;h/h0\n10;0,5;0,96\n10;1,5;0,48\n";
    assert_relative_eq!(
        film_command(table, &[], "effectiveness"),
        0.08,
        max_relative = 1e-9
    );

    let fit = ["--hf-over-h0", "fit", "--wall-ratio", "0.6"];
    for (key, expected) in [
        ("hf_over_h0", 1.2),
        ("effectiveness", 0.4),
        ("density_ratio", 1.25),
    ] {
        assert_relative_eq!(
            film_command(table, &fit, key),
            expected,
            max_relative = 1e-9
        );
    }
}

#[test]
fn the_film_command_finds_the_heat_transfer_from_the_effectiveness() {
    let table = "density_ratio,eta\n2,0.25\n";
    let wall_ratio = ["--wall-ratio", "0.75"];
    assert_eq!(film_command(table, &wall_ratio, "theta"), 2.0);
    assert_eq!(film_command(table, &wall_ratio, "h_over_h0"), 0.5);

    // Without the wall's temperature, a density ratio does not give θ.
    let folder = folder_with(&[("table.csv", table.as_bytes())]);
    bladeheat(&folder, &["film", "table.csv"]).fails(2, "--wall-ratio");
}
