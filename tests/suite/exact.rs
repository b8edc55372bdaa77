//! Every method against the exact solutions.
//! `cargo test --test suite exact:: -- --nocapture` prints the errors that the manual gives.

use std::f64::consts::FRAC_PI_4;
use std::fs;

use crate::common::cases::*;
use crate::common::*;
use approx::assert_relative_eq;
use bladeheat::exact::Wedge;
use bladeheat::legacy::{Deck, Output, Regime, Settings};
use bladeheat::predict::{Laminar, SidePrediction, Station};

pub fn exact(m: f64, prandtl: f64, n: f64) -> f64 {
    Wedge::new(m).unwrap().nusselt(prandtl, n).unwrap()
}

fn laminar(folder: &tempfile::TempDir, method: &str, more: &[&str]) -> SidePrediction {
    predict(
        folder,
        &[
            &["models.method=laminar", &format!("models.laminar={method}")],
            more,
        ]
        .concat(),
    )
    .sides
    .remove(0)
}

/// The relative error in h half way along the rig.
fn error(side: &SidePrediction, m: f64, n: f64) -> f64 {
    let station = side
        .stations
        .iter()
        .find(|station| station.distance > 0.05)
        .unwrap();
    nusselt(station) / station.re_x.sqrt() / exact(m, RIG_PRANDTL, n) - 1.0
}

/// Each error must lie within its bound, in per cent, whatever the docs say; and they must say it.
#[track_caller]
fn assert_errors(name: &str, errors: &[f64], bounds: &[f64]) {
    assert_eq!(errors.len(), bounds.len());
    for (error, bound) in errors.iter().zip(bounds) {
        assert!(
            100.0 * error.abs() <= *bound,
            "{name}: {:+.2} % is outside ±{bound} %",
            100.0 * error
        );
    }
    let cells: Vec<String> = errors
        .iter()
        .map(|error| format!("{:+.1}", 100.0 * error).replace("-0.0", "+0.0"))
        .collect();
    assert_documented(&format!("| {name} | {} |", cells.join(" | ")));
}

const EXPONENTS: [f64; 5] = [-0.05, 0.0, 1.0 / 9.0, 1.0 / 3.0, 1.0];

fn wedge_rig(m: f64) -> tempfile::TempDir {
    rig(0.1, |s| {
        if m > 0.0 {
            8.0 * (s / 0.1).powf(m)
        } else {
            8.0 * (s.max(1e-12) / 0.1).powf(m)
        }
    })
}

/// The bound, per cent, where a method is exact by construction and only the numerics are left.
const EXACT: f64 = 0.2;

/// The bounds on each of the wedges, and on the cylinder. An approximation's is its measured error,
/// rounded up to a whole per cent.
fn bounds(method: &str) -> [f64; 6] {
    match method {
        "pohlhausen" => [8.0, 3.0, 1.0, 2.0, 2.0, 2.0],
        "squire" => [4.0, 1.0, 3.0, 5.0, 5.0, 5.0],
        "smith-spalding" => [1.0, EXACT, EXACT, EXACT, EXACT, 2.0],
        "smith-spalding-first" => [6.0, EXACT, 3.0, 3.0, EXACT, 1.0],
        "frossling" => [1.0, EXACT, EXACT, EXACT, EXACT, EXACT],
        "lighthill" => [4.0, 3.0, 9.0, 14.0, 19.0, 17.0],
        "lighthill-gas" => [14.0, 8.0, 2.0, 3.0, 7.0, 6.0],
        "schuh" => [EXACT; 6],
        "spalding" => [EXACT, EXACT, EXACT, EXACT, EXACT, 2.0],
        "gauntner-sucec" => [EXACT, EXACT, EXACT, EXACT, EXACT, 3.0],
        _ => panic!("{method} has no bounds"),
    }
}

#[test]
fn each_laminar_methods_error_on_wedges_is_bounded_and_documented() {
    let rigs = EXPONENTS.map(wedge_rig);
    let cylinder = rig(0.03, |s| 8.0 * (s / 0.02).sin());
    let nose = laminar(&cylinder, "frossling", &[]).stations[0].h;
    let exact_cylinder = nose * cylinder_by_differences(FRAC_PI_4) / exact(1.0, RIG_PRANDTL, 0.0);
    for method in Laminar::ALL {
        let errors = EXPONENTS.iter().zip(&rigs).map(|(&m, rig)| {
            error(
                &laminar(rig, method.name(), &["wall.temperature=299 K"]),
                m,
                0.0,
            )
        });
        let h = at(
            &laminar(&cylinder, method.name(), &["wall.temperature=299 K"]),
            0.02 * FRAC_PI_4,
            |station| station.h,
        );
        let errors: Vec<f64> = errors.chain([h / exact_cylinder - 1.0]).collect();
        assert_errors(&format!("`{method}`"), &errors, &bounds(method.name()));
    }
}

/// It cannot start a decelerating flow, or one at full speed, so those get a short nose.
#[test]
fn the_old_programs_error_on_wedges_is_bounded_and_documented() {
    let errors = EXPONENTS.map(|m| {
        let nose = |x: f64| {
            if m < 1.0 {
                (x / x.hypot(0.002)).powf(1.0 - m)
            } else {
                1.0
            }
        };
        let places = (0..199).map(|i| 6.0 * 0.95f64.powi(198 - i));
        let deck = Deck::from_points(
            [(0.0, 0.0)]
                .into_iter()
                .chain(places.map(|x| (x, 100.0 * (x / 3.0).powf(m) * nose(x)))),
        )
        .unwrap();
        let mut settings = Settings::default();
        // So thin a gas stays laminar.
        ["PTZERO=1", "DX=5e-6", "PRINT=0.25"]
            .iter()
            .for_each(|constant| settings.constants.assign(constant).unwrap());
        settings.fixes = settings.fixes.with_named("runs-past-end").unwrap();
        let station = Output::of(&deck, &settings).unwrap().stations()[1];
        let Regime::Laminar(layer) = station.regime else {
            panic!("{station:?}")
        };
        2.0 * station.x
            / layer.thermal_thickness
            / (station.velocity * station.x / station.viscosity).sqrt()
            / exact(m, station.prandtl, 0.0)
            - 1.0
    });
    assert_errors("The old program", &errors, &bounds("pohlhausen")[..5]);
}

#[test]
fn errors_under_a_power_law_wall_are_bounded_and_documented() {
    let flows = [(0.0, 0.5), (0.0, 1.0), (1.0, 0.5), (1.0, 1.0)];
    let rigs = flows.map(|(m, n)| {
        let rig = rig(0.1, |s| 2.0 * (s / 0.1).powf(m));
        let rows: String = (0..=200)
            .map(|i| (f64::from(i) / 200.0).powi(3))
            .map(|x| format!("{},{}\n", 0.1 * x, 300.0 - 2.0 * x.powf(n)))
            .collect();
        fs::write(rig.path().join("wall.csv"), format!("s_m,tw_K\n{rows}")).unwrap();
        rig
    });
    for (method, bounds) in [
        ("lighthill", [2.0, 1.0, 16.0, 14.0]),
        ("lighthill-gas", [9.0, 9.0, 5.0, 3.0]),
        ("spalding", [2.0; 4]),
        ("schuh", [1.0; 4]),
        ("gauntner-sucec", [19.0, 30.0, 9.0, 20.0]),
        ("smith-spalding", [28.0, 40.0, 20.0, 31.0]),
    ] {
        let errors: Vec<f64> = flows
            .iter()
            .zip(&rigs)
            .map(|(&(m, n), rig)| {
                error(&laminar(rig, method, &["wall.temperature=wall.csv"]), m, n)
            })
            .collect();
        assert_errors(&format!("`{method}`, varying wall"), &errors, &bounds);
        if method == "smith-spalding" {
            // It ignores the wall's history, so it must give the isothermal wall's h.
            for ((m, n), error) in flows.into_iter().zip(errors) {
                let isothermal = exact(m, RIG_PRANDTL, 0.0) / exact(m, RIG_PRANDTL, n);
                assert_relative_eq!(1.0 + error, isothermal, max_relative = EXACT / 100.0);
            }
        }
    }
}

/// Sood's 2-48: behind a step at ξ, the heat flux has the factor [1 − (ξ/x)^¾]^(−⅓).
#[test]
fn an_unheated_start_and_a_step_follow_the_flat_plates_law() {
    let plate = rig(0.1, |_| 2.0);
    fs::write(
        plate.path().join("wall.csv"),
        "s_m,tw_K\n0,290\n0.03,290\n0.03,270\n",
    )
    .unwrap();
    for method in ["lighthill", "spalding"] {
        let plain = laminar(&plate, method, &[]);
        let unheated = laminar(&plate, method, &["wall.unheated_length=3 cm"]);
        let stepped = laminar(&plate, method, &["wall.temperature=wall.csv"]);
        for ((plain, unheated), stepped) in plain
            .stations
            .iter()
            .zip(&unheated.stations)
            .zip(&stepped.stations)
        {
            let factor = if plain.distance < 0.03 {
                0.0
            } else {
                (1.0 - (0.03 / plain.distance).powf(0.75)).cbrt().recip()
            };
            assert_relative_eq!(
                unheated.heat_flux,
                factor * plain.heat_flux,
                max_relative = 2e-3
            );
            assert_relative_eq!(
                stepped.heat_flux,
                (1.0 + 2.0 * factor) * plain.heat_flux,
                max_relative = 2e-3
            );
        }
    }
    fs::write(
        plate.path().join("small-step.csv"),
        "s_m,tw_K\n0,290\n0.03,290\n0.03,292\n",
    )
    .unwrap();
    for wall in [
        "wall.unheated_length=3 cm",
        "wall.temperature=small-step.csv",
    ] {
        assert!(
            predict(&plate, &[wall, "models.laminar=squire"])
                .warnings
                .concat()
                .contains("history")
        );
    }
}

/// The blade of Sood's worked examples, with a chord of 0.1 m and an exit speed U₂ of 10 m/s; and the h at which
/// Nu/√Re is 1, on that chord and speed.
#[allow(clippy::approx_constant, reason = "these are the table's values")]
fn soods_blade() -> (tempfile::TempDir, f64) {
    let velocity = [
        0.0, 0.5477, 0.7071, 0.7746, 0.7905, 0.866, 0.9617, 1.0247, 1.0724, 1.118, 1.1832, 1.2247,
        1.2649, 1.2923, 1.3038,
    ];
    let places = [0.0, 0.025, 0.05, 0.075]
        .into_iter()
        .chain((2..=12).map(|i| 0.05 * f64::from(i)));
    let rows: String = places
        .zip(velocity)
        .map(|(x, u)| format!("{},{}\n", 0.1 * x, 10.0 * u))
        .collect();
    // At 350 K the Prandtl number is 0.7, as in the table.
    let case = RIG.replace("300 K", "340 K");
    let blade = folder_with(&[
        ("case.toml", case.as_bytes()),
        ("edge.csv", format!("s_m,u_m_s\n{rows}").as_bytes()),
    ]);
    // A stagnation flow with U′ = U₂/c has Nu/√Re = 1/√4.07 (3-54).
    let nose = laminar(
        &rig(0.1, |s| 100.0 * s),
        "smith-spalding-first",
        &["inlet.total_temperature=340 K"],
    );
    (blade, nose.stations[0].h * 4.07f64.sqrt())
}

/// Table 8 multiplies Δ₄³ by Pr = 0.7 where it should divide, so its h is too high by Pr^−⅔, or 27 %. Its h at
/// x/c = 0.45 is misprinted as 0.761 for 1/1.33015.
#[test]
fn spalding_matches_soods_table_8_once_its_slip_is_undone() {
    let (blade, unit) = soods_blade();
    let side = laminar(&blade, "spalding", &[]);
    let table = [
        (0.3, 0.902),
        (0.35, 0.841),
        (0.4, 0.855),
        (0.45, 0.752),
        (0.5, 0.719),
        (0.55, 0.646),
    ];
    let errors = table.map(|(place, printed)| {
        at(&side, 0.1 * place, |station| station.h) / unit / (printed * 0.7f64.powf(2.0 / 3.0))
            - 1.0
    });
    assert_errors("Difference, %", &errors, &[6.0; 6]);
}

#[test]
fn schuh_follows_finite_differences_round_a_cylinder_and_behind_a_step() {
    let cylinder = rig(0.033, |s| 8.0 * (s / 0.02).sin());
    fs::write(
        cylinder.path().join("wall.csv"),
        "s_m,tw_K\n0,299\n0.008,299\n0.008,298\n",
    )
    .unwrap();
    for (name, wall) in [
        ("Isothermal", "wall.temperature=299 K"),
        ("With a step at 23°", "wall.temperature=wall.csv"),
    ] {
        let marched = predict(
            &cylinder,
            &["models.method=finite-difference", "models.start=none", wall],
        )
        .sides
        .remove(0);
        let schuh = laminar(&cylinder, "schuh", &[wall]);
        let h = |side, degrees: f64| at(side, 0.02 * degrees.to_radians(), |station| station.h);
        assert_errors(
            name,
            &[45.0, 70.0, 90.0].map(|angle| h(&schuh, angle) / h(&marched, angle) - 1.0),
            &[2.0; 3],
        );
    }
}

#[test]
fn smith_spalding_matches_soods_table_4() {
    let (blade, unit) = soods_blade();
    let (first, second) = (
        laminar(&blade, "smith-spalding-first", &[]),
        laminar(&blade, "smith-spalding", &[]),
    );
    let printed = [
        (0.8374, 0.850),
        (0.7896, 0.805),
        (0.7382, 0.754),
        (0.6783, 0.692),
        (0.6404, 0.655),
        (0.6276, 0.641),
        (0.6012, 0.615),
        (0.5807, 0.594),
        (0.5558, 0.569),
        (0.5271, 0.539),
    ];
    for (i, (printed_first, printed_second)) in printed.into_iter().enumerate() {
        let scaled = |side| at(side, 0.005 * (i + 3) as f64, |station| station.h) / unit;

        assert_relative_eq!(scaled(&first), printed_first, max_relative = 0.0091);
        assert_relative_eq!(scaled(&second), printed_second, max_relative = 0.02);
    }
}

/// h/(k·√(U′₀/ν)) at an angle round a cylinder, from the boundary-layer equations themselves: implicit
/// differences in w = u/x and θ, marched from the stagnation point.
fn cylinder_by_differences(angle: f64) -> f64 {
    const N: usize = 400;
    let (dy, steps) = (8.0 / N as f64, 400);
    let dx = angle / f64::from(steps);
    // Solves diffusion·g″ + v·g′ − sink·g = −source between two end values.
    let solve = |diffusion: f64,
                 v: &[f64],
                 sink: &dyn Fn(usize) -> f64,
                 source: &dyn Fn(usize) -> f64,
                 ends: [f64; 2]| {
        let mut sweep = vec![(0.0, ends[0]); N];
        for j in 1..N {
            let (below, above) = (
                diffusion / dy / dy - v[j] / 2.0 / dy,
                diffusion / dy / dy + v[j] / 2.0 / dy,
            );
            let pivot = below + above + sink(j) - below * sweep[j - 1].0;
            sweep[j] = (above / pivot, (source(j) + below * sweep[j - 1].1) / pivot);
        }
        let mut g = vec![ends[1]; N + 1];
        (0..N)
            .rev()
            .for_each(|j| g[j] = sweep[j].0 * g[j + 1] + sweep[j].1);
        g
    };
    let (mut w, mut theta) = (vec![1.0; N + 1], vec![0.0; N + 1]);
    for step in 0..=steps {
        let (x, before) = ((f64::from(step) * dx).max(1e-12), w.clone());
        let (edge, lag) = (x.sin() / x, f64::from(step));
        let mut v = vec![0.0; N + 1];
        for _ in 0..30 {
            let spread = |j: usize| w[j] + lag * (w[j] - before[j]);
            (1..=N).for_each(|j| v[j] = v[j - 1] + dy * spread(j).midpoint(spread(j - 1)));
            w = solve(
                1.0,
                &v,
                &|j| 2.0 * w[j] + lag * (2.0 * w[j] - before[j]),
                &|j| edge * x.cos() + (1.0 + lag) * w[j] * w[j],
                [0.0, edge],
            );
        }
        theta = solve(
            1.0 / RIG_PRANDTL,
            &v,
            &|j| lag * w[j],
            &|j| lag * w[j] * theta[j],
            [1.0, 0.0],
        );
    }
    (theta[0] - theta[1]) / dy
}

#[test]
fn frosslings_series_solves_a_cylinder() {
    let cylinder = rig(0.03, |s| 8.0 * (s / 0.02).sin());
    let [series, one] =
        ["frossling", "smith-spalding"].map(|method| laminar(&cylinder, method, &[]));
    for angle in [20f64, 48.0].map(f64::to_radians) {
        let fall = at(&series, 0.02 * angle, |station| station.h) / series.stations[0].h;
        assert_relative_eq!(
            fall * exact(1.0, RIG_PRANDTL, 0.0),
            cylinder_by_differences(angle),
            max_relative = 1.5e-3
        );
    }
    assert!(
        series.stations[60].h != one.stations[60].h
            && series.stations[190].h == one.stations[190].h
    );
    assert!(
        predict(&rig(0.1, |_| 8.0), &["models.laminar=frossling"])
            .warnings
            .concat()
            .contains("no stagnation region")
    );
}

#[test]
fn ambroks_integrals_return_the_flat_plate_laws() {
    let plate = rig(2.0, |_| 10.0);
    let side = |settings: &[&str]| {
        predict(&plate, &[&["wall.temperature=305 K"], settings].concat())
            .sides
            .remove(0)
    };
    let equation_10 = |station: &Station| 0.0296 * station.re_x.powf(0.8) * RIG_PRANDTL.cbrt();
    for settings in [
        &["models.method=turbulent", "models.turbulent=ambrok"][..],
        &["models.method=flat-plate"],
    ] {
        side(settings).stations.iter().for_each(|station| {
            assert_relative_eq!(nusselt(station), equation_10(station), max_relative = 2e-3)
        });
    }
    // Started at the very edge, the transitional integral forgets its start.
    let transitional = side(&["models.method=gauntner-sucec", "models.start=1e-8 m"]);
    let last = transitional
        .stations
        .iter()
        .rfind(|station| station.intermittency < 1.0)
        .unwrap();
    assert_relative_eq!(
        nusselt(last),
        0.000386 * last.re_x.powf(10.0 / 9.0),
        max_relative = 0.01
    );

    let whole = side(&["models.method=gauntner-sucec"]);
    for (place, reynolds) in [
        (whole.transition_start, 200.0),
        (whole.transition_end, 360.0),
    ] {
        assert_relative_eq!(
            0.67 * at(&whole, 2.0 * place.unwrap(), |station| station.re_x).sqrt(),
            reynolds,
            max_relative = 1e-3
        );
    }
    // The heat taken up so far is the same on both sides of the change, which fixes h behind it (15).
    let change = whole
        .stations
        .iter()
        .position(|station| station.intermittency == 1.0)
        .unwrap();
    let stanton = |station: &Station| nusselt(station) / (station.re_x * RIG_PRANDTL.cbrt());
    let virtual_reynolds = (0.8 * 0.9 * 0.000435 / 0.0296
        * (stanton(&whole.stations[change - 1]) / 0.000435).powi(10))
    .powf(1.25);
    assert_relative_eq!(
        stanton(&whole.stations[change]),
        0.0296 * virtual_reynolds.powf(-0.2),
        max_relative = 0.03
    );
}

#[test]
fn the_leading_edge_is_a_cylinder_with_its_augmentation() {
    let nose = |more: &[&str]| {
        c3x(&[
            &["models.method=gauntner-sucec", "gas.properties=thesis"],
            more,
        ]
        .concat())
        .sides[0]
            .stations[0]
            .h
    };
    // Air at the reference temperature, 717.5 K and 245.3 kPa: ν = 2.846e-5, k = 0.0535, Pr = 0.685; U∞ = 94.3 m/s.
    let equation_1 =
        1.14 * (94.3 * 0.02336 / 2.846e-5f64).sqrt() * 0.685f64.powf(0.4) * 0.0535 / 0.02336;
    assert_relative_eq!(nose(&[]), equation_1, max_relative = 0.01);
    assert_relative_eq!(
        nose(&["blade.leading_edge_augmentation=1.5"]),
        1.5 * nose(&[]),
        max_relative = 1e-12
    );
}
