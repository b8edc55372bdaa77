//! Tests of the thesis's models, and of the commands `predict`, `rank` and `deck`.
//!
//! Most use run 149 of the C3X vane. A prediction's first side is its suction side.
//!
//! A *rig* is a test case with one side in a slow, cool flow, whose speed the test chooses.

use std::fmt::Display;

use crate::common::cases::*;
use crate::common::*;
use approx::assert_relative_eq;
use bladeheat::files::{Folder, Reading};
use bladeheat::fortran::Precision;
use bladeheat::legacy::{Output, Regime, Settings};
use bladeheat::predict::{
    Laminar, Length, Method, Onset, Origin, Path, Preset, Turbulent, Viscosity,
};

const THESIS: &str = "models.preset=thesis";
const CHAPTER_3: &str = "models.preset=chapter-3";

/// The C3X vane's case file, relative to the repository's root.
const C3X_CASE: &str = "examples/c3x-149/integral.toml";
/// The length of the C3X vane's suction side, in metres.
const SUCTION_ARC: f64 = 0.17782;
/// The length of the C3X vane's pressure side, in metres.
const PRESSURE_ARC: f64 = 0.13723;

const METRES_PER_FOOT: f64 = 0.3048;
const RANKINE_PER_KELVIN: f64 = 1.8;
/// Converts h from the old program's Btu/(h·ft²·°R) to W/(m²·K).
const H_TO_SI: f64 = 5.678_263;

/// Makes a deck from one side of the C3X vane, and runs the old program on it in double precision
/// with all of its bugs fixed.
fn run_fixed_old_program(side: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path();
    let args = [
        "deck",
        case.to_str().unwrap(),
        ".",
        "--preset=chapter-3",
        "--side",
        side,
    ];
    let flags = bladeheat(&folder, &args).ok().out;

    let mut settings = Settings::default();
    for constant in flags.split_whitespace().filter(|&word| word != "--set") {
        settings.constants.assign(constant).unwrap();
    }
    settings.precision = Precision::Double;
    settings.fixes = settings.fixes.with_named("all").unwrap();

    let deck = Folder::new(folder.path())
        .read(Reading::BugForBug)
        .unwrap()
        .deck;
    Output::of(&deck, &settings).unwrap()
}

#[test]
fn the_chapter_3_preset_agrees_with_the_fixed_old_program() {
    let prediction = c3x(&[CHAPTER_3, "edge.interpolation=cubic"]);
    for (side, arc, new) in [
        ("suction", SUCTION_ARC, &prediction.sides[0]),
        ("pressure", PRESSURE_ARC, &prediction.sides[1]),
    ] {
        let old = run_fixed_old_program(side);
        assert!(old.stations().len() > 40, "{side}");

        let mut worst_error: f64 = 0.0;
        for old_station in old.stations() {
            // At x = 0 the old program takes h from the leading edge's diameter. At transition, h
            // has two values.
            if !matches!(
                old_station.regime,
                Regime::Laminar(_) | Regime::Turbulent(_)
            ) {
                continue;
            }
            let distance = METRES_PER_FOOT * old_station.x;

            let h = at(new, distance, |station| station.h);
            let old_h = H_TO_SI * old_station.h;
            worst_error = worst_error.max((h / old_h - 1.0).abs());

            let thickness = at(new, distance, |station| station.momentum_thickness);
            let old_thickness = METRES_PER_FOOT * old_station.momentum_thickness;
            worst_error = worst_error.max((thickness / old_thickness - 1.0).abs());

            assert_relative_eq!(
                at(new, distance, |station| station.adiabatic_wall_temperature),
                old_station.adiabatic_wall_temperature / RANKINE_PER_KELVIN,
                max_relative = 1e-4
            );
        }
        println!("{side}: {worst_error:e}");
        assert!(worst_error < 0.0016, "{side}: {worst_error:e}");

        assert_relative_eq!(
            new.transition_start.unwrap() * arc,
            METRES_PER_FOOT * old.summary().transition.unwrap(),
            max_relative = 0.005
        );
    }
}

#[test]
fn the_thesis_preset_is_within_18_per_cent_on_run_149() {
    let prediction = c3x(&[THESIS]);
    let agreement = prediction.agreement.unwrap();
    assert_eq!(prediction.gamma, 1.3);
    assert_eq!(agreement.points, 75);
    assert!(agreement.mean_error <= 0.18, "{agreement:?}");
}

#[test]
fn the_default_preset_is_within_15_per_cent_on_run_149() {
    assert!(c3x(&[]).agreement.unwrap().mean_error <= 0.15);
}

#[test]
fn turbulence_falls_to_about_40_per_cent_on_the_suction_side() {
    let inlet_turbulence = 0.065;
    let prediction = c3x(&[THESIS]);
    for station in &prediction.sides[0].stations {
        if station.s_over_arc > 0.2 {
            assert_relative_eq!(station.tu / inlet_turbulence, 0.4, epsilon = 0.03);
        }
    }

    // Over the front of the pressure side, the turbulence keeps its inlet value.
    for station in &prediction.sides[1].stations {
        if station.s_over_arc < 0.25 {
            assert_eq!(station.tu, inlet_turbulence);
        }
    }
}

#[test]
fn schlichting_and_seyb_predict_transition_on_the_suction_side_only() {
    // The thesis worked from a smooth, computed velocity. The taps as measured have a dip that
    // trips Schlichting's criterion on the pressure side, so they are smoothed here.
    for model in ["models.start=schlichting", "models.start=seyb"] {
        let prediction = c3x(&[THESIS, model, "edge.smoothing=5 %"]);
        let suction_onset = prediction.sides[0].transition_start.unwrap();
        assert!((0.2..0.4).contains(&suction_onset), "{model}");
        assert_eq!(prediction.sides[1].transition_start, None, "{model}");
    }
}

#[test]
fn van_driest_and_blumer_predict_early_transition_on_both_sides() {
    for side in c3x(&[THESIS, "models.start=van-driest-blumer"]).sides {
        assert!(side.transition_start.unwrap() < 0.1);
    }
}

/// The largest relative changes in two results when the grid is refined.
struct GridSensitivity {
    h: f64,
    momentum_thickness: f64,
}

/// Predicts the C3X vane on the usual grid and on one four times as fine, and compares the two.
fn grid_sensitivity(settings: &[&str]) -> GridSensitivity {
    let usual = c3x(settings);
    let fine = c3x(&[settings, &["numerics.refinement=32"]].concat());

    let mut h: f64 = 0.0;
    let mut momentum_thickness: f64 = 0.0;
    for (usual, fine) in usual.sides.iter().zip(&fine.sides) {
        // The first station is skipped, because a layer that is turbulent from there has h = 0.
        for (usual, fine) in usual.stations.iter().zip(&fine.stations).skip(1) {
            let thickness_ratio = usual.momentum_thickness / fine.momentum_thickness;
            h = h.max((usual.h / fine.h - 1.0).abs());
            momentum_thickness = momentum_thickness.max((thickness_ratio - 1.0).abs());
        }
    }
    println!("{settings:?}: h {h:.1e}, momentum thickness {momentum_thickness:.1e}");
    GridSensitivity {
        h,
        momentum_thickness,
    }
}

/// Returns a setting of one key under `[models]` for each of the choices.
fn model_settings(key: &str, choices: &[impl Display]) -> Vec<String> {
    choices
        .iter()
        .map(|choice| format!("models.{key}={choice}"))
        .collect()
}

#[test]
fn every_model_is_grid_converged() {
    let settings = [
        model_settings("preset", Preset::ALL),
        model_settings("method", Method::ALL),
        model_settings("start", Onset::ALL),
        model_settings("laminar", Laminar::ALL),
        model_settings("viscosity", Viscosity::ALL),
        model_settings("length", Length::ALL),
        model_settings("path", Path::ALL),
        model_settings("turbulent", Turbulent::ALL),
        model_settings("origin", Origin::ALL),
    ];
    for setting in settings.concat() {
        // The finite-difference method has its own tests of convergence.
        if setting.ends_with("finite-difference") {
            continue;
        }
        let change = grid_sensitivity(&[&setting]);
        let worst = change.h.max(change.momentum_thickness);
        assert!(worst < 1e-3, "{setting}: {worst:e}");
    }
}

/// The two presets with Schlichting's onset are more sensitive to the grid than the default is.
#[test]
fn every_transition_length_is_grid_converged_with_schlichtings_onset() {
    for preset in [THESIS, CHAPTER_3] {
        for length in Length::ALL {
            let bound = match length {
                Length::GauntnerSucec | Length::Mayle => 2.5e-3,
                _ => 1e-3,
            };
            let change = grid_sensitivity(&[preset, &format!("models.length={length}")]).h;
            assert!(change < bound, "{preset}, {length}: {change:e}");
        }
    }
}

#[test]
fn the_baselines_give_the_flat_plate_laws() {
    let plate = rig(1.0, |_| 15.0);

    let laminar = predict(&plate, &[CHAPTER_3, "models.method=laminar"]);
    for station in &laminar.sides[0].stations {
        let root_re_x = station.re_x.sqrt();
        assert_relative_eq!(
            nusselt(station),
            0.332 * root_re_x * RIG_PRANDTL.cbrt(),
            max_relative = 0.04
        );
        assert_relative_eq!(station.re_momentum, 0.685 * root_re_x, max_relative = 1e-3);
    }

    let turbulent = predict(&plate, &[CHAPTER_3, "models.method=turbulent"]);
    let last = turbulent.sides[0].stations.last().unwrap();
    assert_relative_eq!(
        last.re_momentum,
        0.036 * last.re_x.powf(0.8),
        max_relative = 0.02
    );
    assert_relative_eq!(
        nusselt(last),
        0.0296 * last.re_x.powf(0.8) * RIG_PRANDTL.cbrt(),
        max_relative = 0.12
    );
}

#[test]
fn the_transition_zone_blends_the_two_baselines() {
    let wall_temperature = 640.0;
    let suction_side = |settings: &[&str]| c3x(&[&[THESIS], settings].concat()).sides.remove(0);
    let laminar = suction_side(&["models.method=laminar"]);
    let turbulent = suction_side(&["models.method=turbulent"]);
    let blended = suction_side(&["models.start=20 %", "models.viscosity=none"]);
    assert_relative_eq!(blended.transition_start.unwrap(), 0.2, max_relative = 1e-9);

    for (index, station) in blended.stations.iter().enumerate() {
        let intermittency = station.intermittency;
        assert_eq!(intermittency == 0.0, station.s_over_arc <= 0.2);

        let laminar_part = (1.0 - intermittency) * laminar.stations[index].h;
        let turbulent_part = intermittency * turbulent.stations[index].h;
        assert_relative_eq!(
            station.h,
            laminar_part + turbulent_part,
            max_relative = 1e-12
        );
        assert_relative_eq!(
            station.heat_flux,
            station.h * (station.adiabatic_wall_temperature - wall_temperature),
            max_relative = 1e-12
        );
    }

    let zone_end = blended.transition_end.unwrap() * SUCTION_ARC;
    let final_intermittency = at(&blended, zone_end, |station| station.intermittency);
    assert_relative_eq!(final_intermittency, 0.99, epsilon = 0.002);
}

#[test]
fn converting_a_measurement_keeps_its_heat_flux() {
    // These are from one row of the measurements, and from the inlet.
    let s_over_arc = 0.5109;
    let h_as_given = 752.6;
    let wall_temperature = 639.1;
    let total_temperature = 795.0;

    let suction = c3x(&[THESIS]).sides.remove(0);
    let point = suction
        .measured
        .iter()
        .find(|point| point.as_given == h_as_given)
        .unwrap();
    let adiabatic_temperature = at(&suction, s_over_arc * SUCTION_ARC, |station| {
        station.adiabatic_wall_temperature
    });
    assert_relative_eq!(
        point.measured * (adiabatic_temperature - wall_temperature),
        h_as_given * (total_temperature - wall_temperature),
        max_relative = 1e-4
    );
}

#[test]
fn measurements_based_on_the_adiabatic_wall_temperature_are_not_converted() {
    let suction = c3x(&["measured.reference=adiabatic"]).sides.remove(0);
    assert!(!suction.measured.is_empty());
    for point in &suction.measured {
        assert_eq!(point.measured, point.as_given);
    }
}

#[test]
fn separation_relaminarisation_and_a_model_out_of_range_each_give_a_warning() {
    let warnings = |velocity: fn(f64) -> f64, setting| {
        predict(&rig(0.1, velocity), &[CHAPTER_3, setting])
            .warnings
            .concat()
    };
    let decelerating = |s| 20.0 * (1.0 - 3.0 * s);
    let accelerating = |s| 100.0 * s;
    let uniform = |_| 20.0;

    assert!(warnings(decelerating, "models.start=none").contains("separation"));
    assert!(warnings(accelerating, "models.method=turbulent").contains("relaminarisation"));
    assert!(warnings(uniform, "models.start=seyb").contains("outside its range"));
    assert_eq!(warnings(uniform, "models.start=schlichting"), "");
}

#[test]
fn fuel_raises_the_specific_heat_and_with_it_h() {
    let stagnation_h = |settings: &[&str]| c3x(settings).sides[0].stations[0].h;
    let ratio = stagnation_h(&["gas.fuel_air_ratio=0.02"]) / stagnation_h(&[]);
    assert!((1.01..1.08).contains(&ratio));
}

#[test]
fn gamma_comes_from_the_gas_unless_the_case_sets_it() {
    assert_relative_eq!(c3x(&[]).gamma, 1.3545, epsilon = 1e-4);
    assert_eq!(c3x(&[THESIS, "gas.gamma=1.4"]).gamma, 1.4);
}

#[test]
fn flags_choose_models_for_one_side_or_both() {
    let args = [
        "predict",
        C3X_CASE,
        "--json",
        "--preset",
        "thesis",
        "--length",
        "debruge",
        "--start",
        "pressure=5cm",
    ];
    let prediction = bladeheat(root(), &args).ok().json();
    let suction = &prediction["sides"][0]["models"];
    let pressure = &prediction["sides"][1]["models"];
    assert_eq!(suction["start"], "schlichting");
    assert_eq!(pressure["start"], "0.05 m");
    assert_eq!(suction["length"], "debruge");
    assert_eq!(pressure["length"], "debruge");
}

#[test]
fn the_error_for_an_unknown_model_lists_the_known_ones() {
    bladeheat(root(), &["predict", C3X_CASE, "--start", "early"]).fails(2, "abu-ghannam-shaw");
}

/// Returns (s/arc, h) from each row of a prediction's CSV that is on the named surface.
fn h_along_surface(csv_text: &str, surface: &str) -> Vec<(f64, f64)> {
    let mut points = Vec::new();
    for row in csv::Reader::from_reader(csv_text.as_bytes()).records() {
        let row = row.unwrap();
        if &row[0] == surface {
            points.push((row[1].parse().unwrap(), row[2].parse().unwrap()));
        }
    }
    points
}

#[test]
fn predict_writes_a_table_a_csv_file_and_a_plot() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path();
    let args = [
        "predict",
        case.to_str().unwrap(),
        "--csv",
        "h.csv",
        "--plot",
        "h.svg",
        "--verbose",
    ];
    let ran = bladeheat(&folder, &args).ok();
    assert!(ran.out.contains("adiabatic wall temperature"));
    assert!(ran.err.contains("The flow divides"));

    let csv_text = read_text(folder.path().join("h.csv"));
    assert!(csv_text.starts_with("surface,s_over_arc,h_W_m2K,"));
    for surface in ["suction", "pressure"] {
        let points = h_along_surface(&csv_text, surface);
        assert!(points.len() > 150);
        assert!(points.is_sorted_by(|a, b| a.0 < b.0));
        assert!(points.iter().all(|(_, h)| (200.0..1500.0).contains(h)));
    }

    // The plot has a circle for each of the 75 measurements, and one in its legend.
    let plot = read_text(folder.path().join("h.svg"));
    assert_eq!(plot.matches("<circle").count(), 75 + 1);
}

#[test]
fn predict_refuses_to_overwrite_its_input() {
    let folder = rig(0.1, |_| 20.0);
    bladeheat(&folder, &["predict", "case.toml", "--csv", "edge.csv"]).fails(2, "input files");
}

#[test]
fn rank_orders_every_combination_and_agrees_with_predict() {
    let ranking = bladeheat(root(), &["rank", C3X_CASE, "--json", "--preset=thesis"])
        .ok()
        .json();
    let ranked_sides = ranking["sides"].as_array().unwrap();
    assert_eq!(ranked_sides.len(), 2);
    let mean_error = |combination: &serde_json::Value| combination["mean_error"].as_f64().unwrap();

    for (ranked_side, predicted_side) in ranked_sides.iter().zip(c3x(&[CHAPTER_3]).sides) {
        let combinations = ranked_side["combinations"].as_array().unwrap();
        assert!(combinations.len() > 100);
        assert!(combinations.iter().map(mean_error).is_sorted());

        // `predict` joins the two sides at the stagnation point, and `rank` does not. This preset
        // has the same models on both sides, so the joining changes next to nothing.
        let chapter_3 = combinations
            .iter()
            .find(|combination| combination["preset"] == "chapter-3")
            .unwrap();
        assert_relative_eq!(
            mean_error(chapter_3),
            predicted_side.agreement.unwrap().mean_error,
            max_relative = 1e-6
        );
    }
}

#[test]
fn rank_reports_the_stepwise_evaluation_of_the_thesis() {
    let report = bladeheat(root(), &["rank", C3X_CASE, "--top", "3"])
        .ok()
        .out;
    assert!(report.contains("section 4.6"));
}

#[test]
fn rank_needs_measurements() {
    bladeheat(rig(0.1, |_| 20.0), &["rank", "case.toml"]).fails(2, "[measured]");
}

#[test]
fn deck_gives_the_published_deck_and_constants() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path();
    let deck_args = ["deck", case.to_str().unwrap(), "new", "--preset=thesis"];
    let flags = bladeheat(&folder, &deck_args).ok().out;
    for flag in [
        "--set TTZERO=1431 ",
        "--set PTZERO=35.58 ",
        "--set UCRIT=1666.",
    ] {
        assert!(flags.contains(flag), "{flags}");
    }

    let read_deck = |path| Folder::new(path).read(Reading::BugForBug).unwrap().deck;
    let written = read_deck(folder.path().join("new"));
    let published = read_deck(golden("c3x-149-suction"));
    assert_eq!(written.points().len(), published.points().len());
    for (written, published) in written.points().iter().zip(published.points()) {
        assert_relative_eq!(written.x.double(), published.x.double(), epsilon = 1e-3);
        assert_relative_eq!(
            written.u.double(),
            published.u.double(),
            max_relative = 1e-3
        );
    }

    // The old program runs on the new deck, with the flags as they were printed.
    let mut legacy_args = vec!["legacy", "new"];
    legacy_args.extend(flags.split_whitespace());
    bladeheat(&folder, &legacy_args).ok();

    // A second run would overwrite the deck.
    bladeheat(&folder, &deck_args).fails(2, "--force");
}

#[test]
fn shell_completions_list_the_names_of_models() {
    let script = bladeheat(root(), &["completions", "bash"]).ok().out;
    assert!(script.contains("smith-spalding-first"));
    assert!(script.contains("finite-difference schuh all"));
}

#[test]
fn other_spellings_of_a_models_name_are_accepted() {
    let args = [
        "predict",
        C3X_CASE,
        "--method=Frössling",
        "--preset=Chapter_3",
        "--start=suction=30%",
        "--viscosity=Smith Kuethe",
    ];
    bladeheat(root(), &args).ok();
}

#[test]
fn method_all_overlays_every_method_and_gives_the_spread() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path();
    let args = [
        "predict",
        case.to_str().unwrap(),
        "--method",
        "all",
        "--csv",
        "all.csv",
        "--plot",
        "all.svg",
    ];
    let report = bladeheat(&folder, &args).ok().out;
    let plot = read_text(folder.path().join("all.svg"));
    assert!(report.contains("Spread"));
    for method in Method::ALL {
        assert!(report.contains(method.name()), "{method}");
        assert!(plot.contains(method.name()), "{method}");
    }

    let table = read_text(folder.path().join("all.csv"));
    let lines: Vec<&str> = table.lines().collect();
    assert!(lines[0].ends_with("h_finite_difference_W_m2K,spread,h_schuh_W_m2K"));

    // The methods that count towards the spread start at the seventh column, after the baselines.
    let cells = lines[100].split(',').skip(6);
    let mut values: Vec<f64> = cells.map(|cell| cell.parse().unwrap()).collect();
    // The spread itself is the last column but one.
    let spread = values.remove(values.len() - 2);
    let largest = values.iter().copied().fold(0.0, f64::max);
    let smallest = values.iter().copied().fold(f64::MAX, f64::min);
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    assert_relative_eq!(spread, (largest - smallest) / mean, max_relative = 1e-9);
}
