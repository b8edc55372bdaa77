//! `bladeheat predict`, `rank` and `deck`: the thesis's models.

use crate::common::cases::*;
use crate::common::*;
use approx::assert_relative_eq;
use bladeheat::files::{Folder, Reading};
use bladeheat::fortran::Precision;
use bladeheat::legacy::{Output, Regime, Settings};
use bladeheat::predict::{
    Laminar, Length, Method, Onset, Origin, Path, Preset, Station, Turbulent, Viscosity,
};

const THESIS: &str = "models.preset=thesis";
const CHAPTER_3: &str = "models.preset=chapter-3";

#[test]
fn chapter_3_agrees_with_the_mended_old_program() {
    for (index, side) in ["suction", "pressure"].into_iter().enumerate() {
        let folder = tempfile::tempdir().unwrap();
        let flags = bladeheat(
            &folder,
            &[
                "deck",
                c3x_path().to_str().unwrap(),
                ".",
                "--preset=chapter-3",
                "--side",
                side,
            ],
        )
        .ok()
        .out;
        let mut settings = Settings::default();
        flags
            .split_whitespace()
            .filter(|&word| word != "--set")
            .for_each(|constant| settings.constants.assign(constant).unwrap());
        (settings.precision, settings.fixes) =
            (Precision::Double, settings.fixes.with_named("all").unwrap());
        let old = Output::of(
            &Folder::new(folder.path())
                .read(Reading::BugForBug)
                .unwrap()
                .deck,
            &settings,
        )
        .unwrap();

        let new = &c3x(&[CHAPTER_3, "edge.interpolation=cubic"]).sides[index];
        let mut worst: f64 = 0.0;
        // At x = 0 the old program takes h from DIA, and at transition h has two values.
        for station in old
            .stations()
            .iter()
            .filter(|station| matches!(station.regime, Regime::Laminar(_) | Regime::Turbulent(_)))
        {
            let ours = |value: fn(&Station) -> f64| at(new, 0.3048 * station.x, value);
            worst = worst.max((ours(|s| s.h) / (5.678_263 * station.h) - 1.0).abs());
            worst = worst.max(
                (ours(|s| s.momentum_thickness) / (0.3048 * station.momentum_thickness) - 1.0)
                    .abs(),
            );
            assert_relative_eq!(
                ours(|s| s.adiabatic_wall_temperature),
                station.adiabatic_wall_temperature / 1.8,
                max_relative = 1e-4
            );
        }
        println!("{side}: {worst:e}");
        assert!(
            old.stations().len() > 40 && worst < 0.0016,
            "{side}: {worst:e}"
        );
        let arc = [0.17782, 0.13723][index];
        assert_relative_eq!(
            new.transition_start.unwrap() * arc,
            0.3048 * old.summary().transition.unwrap(),
            max_relative = 0.005
        );
    }
}

#[test]
fn the_thesis_preset_is_within_18_per_cent_on_run_149() {
    let prediction = c3x(&[THESIS]);
    let agreement = prediction.agreement.unwrap();
    assert_eq!((agreement.points, prediction.gamma), (75, 1.3));
    assert!(agreement.mean_error <= 0.18, "{agreement:?}");
}

#[test]
fn the_default_is_within_15_per_cent_on_run_149() {
    assert!(c3x(&[]).agreement.unwrap().mean_error <= 0.15);
}

#[test]
fn turbulence_falls_to_about_40_per_cent_on_the_suction_side() {
    let prediction = c3x(&[THESIS]);
    for station in prediction.sides[0]
        .stations
        .iter()
        .filter(|station| station.s_over_arc > 0.2)
    {
        assert_relative_eq!(station.tu / 0.065, 0.4, epsilon = 0.03);
    }
    assert!(
        prediction.sides[1]
            .stations
            .iter()
            .filter(|station| station.s_over_arc < 0.25)
            .all(|station| station.tu == 0.065)
    );
}

/// The thesis worked from a smooth, computed velocity. The taps as measured have a dip that trips
/// Schlichting's criterion on the pressure side.
#[test]
fn schlichting_and_seyb_predict_transition_on_the_suction_side_only() {
    for model in ["models.start=schlichting", "models.start=seyb"] {
        let prediction = c3x(&[THESIS, model, "edge.smoothing=5 %"]);
        assert!(
            (0.2..0.4).contains(&prediction.sides[0].transition_start.unwrap()),
            "{model}"
        );
        assert_eq!(prediction.sides[1].transition_start, None, "{model}");
    }
    assert!(
        c3x(&[THESIS, "models.start=van-driest-blumer"])
            .sides
            .iter()
            .all(|side| side.transition_start.unwrap() < 0.1)
    );
}

#[test]
fn every_model_is_grid_converged() {
    let named = |key: &str, names: Vec<String>| {
        names
            .into_iter()
            .map(|name| format!("models.{key}={name}"))
            .collect::<Vec<_>>()
    };
    let settings = [
        named(
            "preset",
            Preset::ALL.iter().map(ToString::to_string).collect(),
        ),
        named(
            "method",
            Method::ALL.iter().map(ToString::to_string).collect(),
        ),
        named(
            "start",
            Onset::ALL.iter().map(ToString::to_string).collect(),
        ),
        named(
            "laminar",
            Laminar::ALL.iter().map(ToString::to_string).collect(),
        ),
        named(
            "viscosity",
            Viscosity::ALL.iter().map(ToString::to_string).collect(),
        ),
        named(
            "length",
            Length::ALL.iter().map(ToString::to_string).collect(),
        ),
        named("path", Path::ALL.iter().map(ToString::to_string).collect()),
        named(
            "turbulent",
            Turbulent::ALL.iter().map(ToString::to_string).collect(),
        ),
        named(
            "origin",
            Origin::ALL.iter().map(ToString::to_string).collect(),
        ),
    ];
    // The finite-difference method's order is tested with it.
    for setting in settings
        .concat()
        .into_iter()
        .filter(|setting| !setting.ends_with("finite-difference"))
    {
        let worst = change_on_a_finer_grid(&[&setting])
            .into_iter()
            .fold(0.0, f64::max);
        assert!(worst < 1e-3, "{setting}: {worst:e}");
    }
}

/// These presets feel the grid more than the default does.
#[test]
fn every_length_is_grid_converged_behind_schlichtings_start() {
    for preset in [THESIS, CHAPTER_3] {
        for length in Length::ALL.iter().map(ToString::to_string) {
            let [h, _] = change_on_a_finer_grid(&[preset, &format!("models.length={length}")]);
            assert!(
                h < if ["gauntner-sucec", "mayle"].contains(&length.as_str()) {
                    2.5e-3
                } else {
                    1e-3
                },
                "{preset}, {length}: {h:e}"
            );
        }
    }
}

/// The largest relative changes in h and in the momentum thickness, on four times the usual grid.
fn change_on_a_finer_grid(settings: &[&str]) -> [f64; 2] {
    let (usual, fine) = (
        c3x(settings),
        c3x(&[settings, &["numerics.refinement=32"]].concat()),
    );
    // A turbulent layer that starts at the stagnation point has h = 0 there.
    let pairs = usual
        .sides
        .iter()
        .zip(&fine.sides)
        .flat_map(|(a, b)| a.stations.iter().zip(&b.stations).skip(1));
    let [h, momentum] = pairs.fold([0.0f64; 2], |[h, momentum], (a, b)| {
        [
            h.max((a.h / b.h - 1.0).abs()),
            momentum.max((a.momentum_thickness / b.momentum_thickness - 1.0).abs()),
        ]
    });
    println!("{settings:?}: h {h:.1e}, momentum thickness {momentum:.1e}");
    [h, momentum]
}

#[test]
fn the_baselines_give_the_flat_plate_laws() {
    let plate = rig(1.0, |_| 15.0);
    for station in &predict(&plate, &[CHAPTER_3, "models.method=laminar"]).sides[0].stations {
        assert_relative_eq!(
            nusselt(station),
            0.332 * station.re_x.sqrt() * RIG_PRANDTL.cbrt(),
            max_relative = 0.04
        );
        assert_relative_eq!(
            station.re_momentum,
            0.685 * station.re_x.sqrt(),
            max_relative = 1e-3
        );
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
    let side = |settings: &[&str]| c3x(&[&[THESIS], settings].concat()).sides.remove(0);
    let (laminar, turbulent) = (
        side(&["models.method=laminar"]),
        side(&["models.method=turbulent"]),
    );
    let blended = side(&["models.start=20 %", "models.viscosity=none"]);
    assert_relative_eq!(blended.transition_start.unwrap(), 0.2, max_relative = 1e-9);
    for ((mixed, laminar), turbulent) in blended
        .stations
        .iter()
        .zip(&laminar.stations)
        .zip(&turbulent.stations)
    {
        let share = mixed.intermittency;
        assert_eq!(share == 0.0, mixed.s_over_arc <= 0.2);
        assert_relative_eq!(
            mixed.h,
            (1.0 - share) * laminar.h + share * turbulent.h,
            max_relative = 1e-12
        );
        assert_relative_eq!(
            mixed.heat_flux,
            mixed.h * (mixed.adiabatic_wall_temperature - 640.0),
            max_relative = 1e-12
        );
    }
    assert_relative_eq!(
        at(&blended, blended.transition_end.unwrap() * 0.17782, |s| s
            .intermittency),
        0.99,
        epsilon = 0.002
    );
}

#[test]
fn measurements_are_converted_to_the_same_heat_flux() {
    let prediction = c3x(&[THESIS]);
    let point = prediction.sides[0]
        .measured
        .iter()
        .find(|point| point.as_given == 752.6)
        .unwrap();
    let adiabatic = at(&prediction.sides[0], 0.5109 * 0.17782, |s| {
        s.adiabatic_wall_temperature
    });
    assert_relative_eq!(
        point.measured * (adiabatic - 639.1),
        752.6 * (795.0 - 639.1),
        max_relative = 1e-4
    );
    assert!(
        c3x(&["measured.reference=adiabatic"]).sides[0]
            .measured
            .iter()
            .all(|point| point.measured == point.as_given)
    );
}

#[test]
fn separation_relaminarisation_and_range_are_warned_of() {
    let warnings = |velocity: fn(f64) -> f64, setting| {
        predict(&rig(0.1, velocity), &[CHAPTER_3, setting])
            .warnings
            .concat()
    };
    assert!(warnings(|s| 20.0 * (1.0 - 3.0 * s), "models.start=none").contains("separation"));
    assert!(warnings(|s| 100.0 * s, "models.method=turbulent").contains("relaminarisation"));
    assert!(warnings(|_| 20.0, "models.start=seyb").contains("outside its range"));
    assert_eq!(warnings(|_| 20.0, "models.start=schlichting"), "");
}

#[test]
fn fuel_raises_the_specific_heat_and_with_it_h() {
    let nose = |settings: &[&str]| c3x(settings).sides[0].stations[0].h;
    assert!((1.01..1.08).contains(&(nose(&["gas.fuel_air_ratio=0.02"]) / nose(&[]))));
    assert_relative_eq!(c3x(&[]).gamma, 1.3545, epsilon = 1e-4);
    assert_eq!(c3x(&[THESIS, "gas.gamma=1.4"]).gamma, 1.4);
}

#[test]
fn flags_choose_models_for_one_side_or_both() {
    let args = [
        "predict",
        "examples/c3x-149/integral.toml",
        "--json",
        "--preset",
        "thesis",
        "--length",
        "debruge",
        "--start",
        "pressure=5cm",
    ];
    let sides = &bladeheat(root(), &args).ok().json()["sides"];
    assert_eq!(
        (&sides[0]["models"]["start"], &sides[1]["models"]["start"]),
        (&"schlichting".into(), &"0.05 m".into())
    );
    assert_eq!(
        (&sides[0]["models"]["length"], &sides[1]["models"]["length"]),
        (&"debruge".into(), &"debruge".into())
    );
    bladeheat(
        root(),
        &[
            "predict",
            "examples/c3x-149/integral.toml",
            "--start",
            "early",
        ],
    )
    .fails(2, "abu-ghannam-shaw");
}

#[test]
fn the_command_writes_a_table_csv_and_a_plot() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path();
    let ran = bladeheat(
        &folder,
        &[
            "predict",
            case.to_str().unwrap(),
            "--csv",
            "h.csv",
            "--plot",
            "h.svg",
            "--verbose",
        ],
    )
    .ok();
    assert!(ran.out.contains("adiabatic wall temperature") && ran.err.contains("The flow divides"));
    let rows: Vec<(String, f64, f64)> = csv::Reader::from_path(folder.path().join("h.csv"))
        .unwrap()
        .records()
        .map(|row| {
            let row = row.unwrap();
            (
                row[0].into(),
                row[1].parse().unwrap(),
                row[2].parse().unwrap(),
            )
        })
        .collect();
    assert!(text(folder.path().join("h.csv")).starts_with("surface,s_over_arc,h_W_m2K,"));
    for surface in ["suction", "pressure"] {
        let own: Vec<_> = rows.iter().filter(|row| row.0 == surface).collect();
        assert!(
            own.len() > 150
                && own.is_sorted_by(|a, b| a.1 < b.1)
                && own.iter().all(|row| (200.0..1500.0).contains(&row.2))
        );
    }
    assert_eq!(
        text(folder.path().join("h.svg")).matches("<circle").count(),
        75 + 1
    );
    let own = rig(0.1, |_| 20.0);
    bladeheat(&own, &["predict", "case.toml", "--csv", "edge.csv"]).fails(2, "input files");
}

#[test]
fn rank_orders_every_combination_and_agrees_with_predict() {
    let ranking = bladeheat(
        root(),
        &[
            "rank",
            "examples/c3x-149/integral.toml",
            "--json",
            "--preset=thesis",
        ],
    )
    .ok()
    .json();
    for (side, predicted) in ranking["sides"]
        .as_array()
        .unwrap()
        .iter()
        .zip(c3x(&[CHAPTER_3]).sides)
    {
        let combinations = side["combinations"].as_array().unwrap();
        assert!(
            combinations.len() > 100
                && combinations
                    .iter()
                    .map(|own| own["mean_error"].as_f64().unwrap())
                    .is_sorted()
        );
        // It has the same models on both sides, so joining them at the stagnation point changes next to nothing.
        let same = combinations
            .iter()
            .find(|own| own["preset"] == "chapter-3")
            .unwrap();
        assert_relative_eq!(
            same["mean_error"].as_f64().unwrap(),
            predicted.agreement.unwrap().mean_error,
            max_relative = 1e-6
        );
    }
    assert!(
        bladeheat(
            root(),
            &["rank", "examples/c3x-149/integral.toml", "--top", "3"]
        )
        .ok()
        .out
        .contains("section 4.6")
    );
    bladeheat(rig(0.1, |_| 20.0), &["rank", "case.toml"]).fails(2, "[measured]");
}

#[test]
fn deck_gives_the_published_deck_and_constants() {
    let folder = tempfile::tempdir().unwrap();
    let case = c3x_path();
    let args = ["deck", case.to_str().unwrap(), "new", "--preset=thesis"];
    let flags = bladeheat(&folder, &args).ok().out;
    assert!(
        flags.contains("--set TTZERO=1431 ")
            && flags.contains("--set PTZERO=35.58 ")
            && flags.contains("--set UCRIT=1666.")
    );
    let points = |path| {
        Folder::new(path)
            .read(Reading::BugForBug)
            .unwrap()
            .deck
            .points()
            .to_vec()
    };
    let (ours, published) = (
        points(folder.path().join("new")),
        points(golden("c3x-149-suction")),
    );
    assert_eq!(ours.len(), published.len());
    for (ours, published) in ours.iter().zip(published) {
        assert_relative_eq!(ours.x.double(), published.x.double(), epsilon = 1e-3);
        assert_relative_eq!(ours.u.double(), published.u.double(), max_relative = 1e-3);
    }
    bladeheat(
        &folder,
        &[
            &["legacy", "new"],
            &flags.split_whitespace().collect::<Vec<_>>()[..],
        ]
        .concat(),
    )
    .ok();
    bladeheat(&folder, &args).fails(2, "--force");
}

#[test]
fn model_names_are_completed_and_other_spellings_still_pass() {
    let script = bladeheat(root(), &["completions", "bash"]).ok().out;
    assert!(
        script.contains("smith-spalding-first") && script.contains("finite-difference schuh all")
    );
    let spellings = [
        "--method=Frössling",
        "--preset=Chapter_3",
        "--start=suction=30%",
        "--viscosity=Smith Kuethe",
    ];
    bladeheat(
        root(),
        &[
            &["predict", "examples/c3x-149/integral.toml"],
            &spellings[..],
        ]
        .concat(),
    )
    .ok();
}

#[test]
fn method_all_overlays_every_method_and_gives_the_spread() {
    let (folder, case) = (tempfile::tempdir().unwrap(), c3x_path());
    let ran = bladeheat(
        &folder,
        &[
            "predict",
            case.to_str().unwrap(),
            "--method",
            "all",
            "--csv",
            "all.csv",
            "--plot",
            "all.svg",
        ],
    )
    .ok();
    let plot = text(folder.path().join("all.svg"));
    assert!(
        ran.out.contains("Spread")
            && Method::ALL
                .iter()
                .all(|method| ran.out.contains(method.name()) && plot.contains(method.name()))
    );
    let table = text(folder.path().join("all.csv"));
    assert!(
        table
            .lines()
            .next()
            .unwrap()
            .ends_with("h_finite_difference_W_m2K,spread,h_schuh_W_m2K")
    );
    let mut rivals: Vec<f64> = table
        .lines()
        .nth(100)
        .unwrap()
        .split(',')
        .skip(6)
        .map(|cell| cell.parse().unwrap())
        .collect();
    let spread = rivals.remove(rivals.len() - 2);
    let range = rivals.iter().copied().fold(0.0, f64::max)
        - rivals.iter().copied().fold(f64::MAX, f64::min);
    assert_relative_eq!(
        spread,
        range / (rivals.iter().sum::<f64>() / rivals.len() as f64),
        max_relative = 1e-9
    );
}
