//! Tests of each integral method against exact solutions, and against published worked examples.
//!
//! Most use wedge flows, in which the edge velocity varies as xᵐ and the wall's excess temperature
//! as xⁿ. `cargo test --test suite exact:: -- --nocapture` prints the errors that the manual gives.
//!
//! A *rig* is a test case with one side in a slow, cool flow, whose speed the test chooses.

use std::f64::consts::FRAC_PI_4;
use std::fs;

use crate::common::cases::*;
use crate::common::*;
use approx::assert_relative_eq;
use bladeheat::exact::Wedge;
use bladeheat::legacy::{Deck, Output, Regime, Settings};
use bladeheat::predict::{Laminar, SidePrediction, Station};
use tempfile::TempDir;

/// The exponents m of the wedges, from a decelerating flow to a stagnation point.
const EXPONENTS: [f64; 5] = [-0.05, 0.0, 1.0 / 9.0, 1.0 / 3.0, 1.0];
/// The radius of the test cylinder, in metres.
const RADIUS: f64 = 0.02;
/// The bound on the error, in per cent, of a method that is exact by construction. Only the
/// numerical error is left.
const EXACT: f64 = 0.2;

/// Returns the exact Nuₓ/√Reₓ of a wedge flow.
pub fn exact_nusselt(m: f64, prandtl: f64, n: f64) -> f64 {
    Wedge::new(m).unwrap().nusselt(prandtl, n).unwrap()
}

/// Makes a rig with the wedge flow of exponent `m`.
fn wedge_rig(m: f64) -> TempDir {
    rig(0.1, |s| {
        // A decelerating flow would have an infinite speed at s = 0.
        let s = if m > 0.0 { s } else { s.max(1e-12) };
        8.0 * (s / 0.1).powf(m)
    })
}

/// Makes a rig with the potential flow along the first `length` metres of the test cylinder.
fn cylinder_rig(length: f64) -> TempDir {
    rig(length, |s| 8.0 * (s / RADIUS).sin())
}

/// Predicts a rig as fully laminar, with the named laminar method and any further settings.
fn predict_laminar(folder: &TempDir, method: &str, settings: &[&str]) -> SidePrediction {
    let method_setting = format!("models.laminar={method}");
    let settings = [&["models.method=laminar", &method_setting], settings].concat();
    predict(folder, &settings).sides.remove(0)
}

/// Returns h at a distance from the stagnation point.
fn h_at(side: &SidePrediction, distance: f64) -> f64 {
    at(side, distance, |station| station.h)
}

/// Returns the relative error in h halfway along a wedge rig.
fn wedge_error(side: &SidePrediction, m: f64, n: f64) -> f64 {
    let station = side
        .stations
        .iter()
        .find(|station| station.distance > 0.05)
        .unwrap();
    nusselt(station) / station.re_x.sqrt() / exact_nusselt(m, RIG_PRANDTL, n) - 1.0
}

/// Checks that each relative error is within its bound, which is in per cent. Also checks that the
/// manual has a table row with this name and these errors.
#[track_caller]
fn assert_errors(name: &str, errors: &[f64], bounds: &[f64]) {
    assert_eq!(errors.len(), bounds.len());
    for (error, bound) in errors.iter().zip(bounds) {
        let percent = 100.0 * error;
        assert!(
            percent.abs() <= *bound,
            "{name}: {percent:+.2} % is outside ±{bound} %"
        );
    }

    let cells: Vec<String> = errors
        .iter()
        .map(|error| format!("{:+.1}", 100.0 * error).replace("-0.0", "+0.0"))
        .collect();
    assert_documented(&format!("| {name} | {} |", cells.join(" | ")));
}

/// Returns a method's bounds in per cent: one for each of the [`EXPONENTS`], and then one for the
/// cylinder. Where the method is approximate, the bound is its measured error, rounded up.
fn error_bounds(method: &str) -> [f64; 6] {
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
    let wedges = EXPONENTS.map(wedge_rig);

    // Frössling's series is exact at the stagnation point, so it gives the scale of h.
    let cylinder = cylinder_rig(0.03);
    let stagnation_h = predict_laminar(&cylinder, "frossling", &[]).stations[0].h;
    let exact_h_at_45_degrees =
        stagnation_h * cylinder_by_differences(FRAC_PI_4) / exact_nusselt(1.0, RIG_PRANDTL, 0.0);

    let wall = ["wall.temperature=299 K"];
    for method in Laminar::ALL {
        let mut errors = Vec::new();
        for (m, wedge) in EXPONENTS.into_iter().zip(&wedges) {
            let side = predict_laminar(wedge, method.name(), &wall);
            errors.push(wedge_error(&side, m, 0.0));
        }

        let side = predict_laminar(&cylinder, method.name(), &wall);
        errors.push(h_at(&side, RADIUS * FRAC_PI_4) / exact_h_at_45_degrees - 1.0);

        assert_errors(
            &format!("`{method}`"),
            &errors,
            &error_bounds(method.name()),
        );
    }
}

#[test]
fn the_old_programs_error_on_wedges_is_bounded_and_documented() {
    let errors = EXPONENTS.map(old_program_wedge_error);
    assert_errors("The old program", &errors, &error_bounds("pohlhausen")[..5]);
}

/// Returns the relative error in the old program's h, on the wedge flow of exponent `m`.
fn old_program_wedge_error(m: f64) -> f64 {
    // The old program cannot start a flow that decelerates or is already at full speed. So this
    // factor gives each wedge a short stagnation region.
    let start_factor = |x: f64| {
        if m < 1.0 {
            (x / x.hypot(0.002)).powf(1.0 - m)
        } else {
            1.0
        }
    };
    let mut points = vec![(0.0, 0.0)];
    for index in 0..199 {
        let x = 6.0 * 0.95f64.powi(198 - index);
        points.push((x, 100.0 * (x / 3.0).powf(m) * start_factor(x)));
    }
    let deck = Deck::from_points(points).unwrap();

    // At so low a pressure, the layer stays laminar.
    let mut settings = Settings::default();
    for constant in ["PTZERO=1", "DX=5e-6", "PRINT=0.25"] {
        settings.constants.assign(constant).unwrap();
    }
    settings.fixes = settings.fixes.with_named("runs-past-end").unwrap();

    let station = Output::of(&deck, &settings).unwrap().stations()[1];
    let Regime::Laminar(layer) = station.regime else {
        panic!("{station:?}")
    };
    // The old program's temperature profile gives h = 2·k/δₜ, where δₜ is the thermal thickness.
    let nusselt = 2.0 * station.x / layer.thermal_thickness;
    let reynolds = station.velocity * station.x / station.viscosity;
    nusselt / reynolds.sqrt() / exact_nusselt(m, station.prandtl, 0.0) - 1.0
}

/// Makes a wedge rig, with a table `wall.csv` in which the excess temperature varies as xⁿ.
fn power_law_wall_rig(m: f64, n: f64) -> TempDir {
    let folder = rig(0.1, |s| 2.0 * (s / 0.1).powf(m));
    let mut table = String::from("s_m,tw_K\n");
    for index in 0..=200 {
        let x = (f64::from(index) / 200.0).powi(3);
        table += &format!("{},{}\n", 0.1 * x, 300.0 - 2.0 * x.powf(n));
    }
    fs::write(folder.path().join("wall.csv"), table).unwrap();
    folder
}

#[test]
fn errors_under_a_power_law_wall_are_bounded_and_documented() {
    let exponents = [(0.0, 0.5), (0.0, 1.0), (1.0, 0.5), (1.0, 1.0)];
    let rigs = exponents.map(|(m, n)| power_law_wall_rig(m, n));

    for (method, bounds) in [
        ("lighthill", [2.0, 1.0, 16.0, 14.0]),
        ("lighthill-gas", [9.0, 9.0, 5.0, 3.0]),
        ("spalding", [2.0; 4]),
        ("schuh", [1.0; 4]),
        ("gauntner-sucec", [19.0, 30.0, 9.0, 20.0]),
        ("smith-spalding", [28.0, 40.0, 20.0, 31.0]),
    ] {
        let mut errors = Vec::new();
        for ((m, n), rig) in exponents.into_iter().zip(&rigs) {
            let side = predict_laminar(rig, method, &["wall.temperature=wall.csv"]);
            errors.push(wedge_error(&side, m, n));
        }
        assert_errors(&format!("`{method}`, varying wall"), &errors, &bounds);

        // This method ignores the wall's history, so it must give the isothermal wall's h.
        if method == "smith-spalding" {
            for ((m, n), error) in exponents.into_iter().zip(errors) {
                let isothermal =
                    exact_nusselt(m, RIG_PRANDTL, 0.0) / exact_nusselt(m, RIG_PRANDTL, n);
                assert_relative_eq!(1.0 + error, isothermal, max_relative = EXACT / 100.0);
            }
        }
    }
}

#[test]
fn an_unheated_start_and_a_step_follow_the_flat_plates_law() {
    // The wall starts 10 K below the gas, and steps down by a further 20 K.
    let plate = rig(0.1, |_| 2.0);
    let wall = "s_m,tw_K\n0,290\n0.03,290\n0.03,270\n";
    fs::write(plate.path().join("wall.csv"), wall).unwrap();

    for method in ["lighthill", "spalding"] {
        let uniform = predict_laminar(&plate, method, &[]).stations;
        let unheated = predict_laminar(&plate, method, &["wall.unheated_length=3 cm"]).stations;
        let stepped = predict_laminar(&plate, method, &["wall.temperature=wall.csv"]).stations;

        for ((uniform, unheated), stepped) in uniform.iter().zip(&unheated).zip(&stepped) {
            // Downstream of a step at ξ, the heat flux has the factor
            // [1 − (ξ/x)^¾]^(−⅓)    (Sood's 2-48)
            let factor = if uniform.distance < 0.03 {
                0.0
            } else {
                (1.0 - (0.03 / uniform.distance).powf(0.75)).cbrt().recip()
            };
            assert_relative_eq!(
                unheated.heat_flux,
                factor * uniform.heat_flux,
                max_relative = 2e-3
            );
            assert_relative_eq!(
                stepped.heat_flux,
                (1.0 + 2.0 * factor) * uniform.heat_flux,
                max_relative = 2e-3
            );
        }
    }
}

#[test]
fn a_method_that_ignores_the_walls_history_warns_of_a_step() {
    let plate = rig(0.1, |_| 2.0);
    let small_step = "s_m,tw_K\n0,290\n0.03,290\n0.03,292\n";
    fs::write(plate.path().join("small-step.csv"), small_step).unwrap();

    for wall in [
        "wall.unheated_length=3 cm",
        "wall.temperature=small-step.csv",
    ] {
        let prediction = predict(&plate, &[wall, "models.laminar=squire"]);
        let warnings = prediction.warnings.concat();
        assert!(
            warnings.contains("which squire does not follow"),
            "{warnings}"
        );
    }
}

/// Makes the blade of Sood's worked examples, with a chord c of 0.1 m and an exit speed U₂ of
/// 10 m/s.
#[allow(clippy::approx_constant, reason = "these are the table's values")]
fn soods_blade() -> TempDir {
    let speed_ratios = [
        0.0, 0.5477, 0.7071, 0.7746, 0.7905, 0.866, 0.9617, 1.0247, 1.0724, 1.118, 1.1832, 1.2247,
        1.2649, 1.2923, 1.3038,
    ];
    let mut positions = vec![0.0, 0.025, 0.05, 0.075];
    positions.extend((2..=12).map(|i| 0.05 * f64::from(i)));

    let mut table = String::from("s_m,u_m_s\n");
    for (x_over_c, speed_ratio) in positions.into_iter().zip(speed_ratios) {
        table += &format!("{},{}\n", 0.1 * x_over_c, 10.0 * speed_ratio);
    }

    // In this warmer gas the Prandtl number is about 0.7, as in Sood's tables.
    let case = RIG.replace("300 K", "340 K");
    folder_with(&[
        ("case.toml", case.as_bytes()),
        ("edge.csv", table.as_bytes()),
    ])
}

/// Returns the h at which Nu/√Re is 1, on the chord and the exit speed of [`soods_blade`].
fn soods_unit_of_h() -> f64 {
    // A stagnation flow with U′ = U₂/c has Nu/√Re = 1/√4.07    (Sood's 3-54)
    let stagnation_flow = rig(0.1, |s| 100.0 * s);
    let settings = ["inlet.total_temperature=340 K"];
    let side = predict_laminar(&stagnation_flow, "smith-spalding-first", &settings);
    side.stations[0].h * 4.07f64.sqrt()
}

/// Table 8 multiplies Δ₄³ by Pr = 0.7 where it should divide, so its h is too high by Pr^−⅔, or
/// 27 %. Its h at x/c = 0.45 is misprinted as 0.761 for 1/1.33015.
#[test]
fn spalding_matches_soods_table_8_once_its_error_is_corrected() {
    let side = predict_laminar(&soods_blade(), "spalding", &[]);
    let unit_of_h = soods_unit_of_h();
    let table = [
        (0.3, 0.902),
        (0.35, 0.841),
        (0.4, 0.855),
        (0.45, 0.752),
        (0.5, 0.719),
        (0.55, 0.646),
    ];
    let errors = table.map(|(x_over_c, printed)| {
        let corrected = printed * 0.7f64.powf(2.0 / 3.0);
        h_at(&side, 0.1 * x_over_c) / unit_of_h / corrected - 1.0
    });
    assert_errors("Difference, %", &errors, &[6.0; 6]);
}

#[test]
fn smith_spalding_matches_soods_table_4() {
    let blade = soods_blade();
    let unit_of_h = soods_unit_of_h();
    let first = predict_laminar(&blade, "smith-spalding-first", &[]);
    let second = predict_laminar(&blade, "smith-spalding", &[]);

    // These are the first and the second approximation, at x/c = 0.15, 0.20 and so on.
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
    for (row, (printed_first, printed_second)) in printed.into_iter().enumerate() {
        // x/c = 0.05·(row + 3), and the chord c is 0.1 m.
        let distance = 0.005 * (row + 3) as f64;
        let scaled_h = |side| h_at(side, distance) / unit_of_h;
        assert_relative_eq!(scaled_h(&first), printed_first, max_relative = 0.0091);
        assert_relative_eq!(scaled_h(&second), printed_second, max_relative = 0.02);
    }
}

#[test]
fn schuh_follows_finite_differences_round_a_cylinder_and_downstream_of_a_step() {
    let cylinder = cylinder_rig(0.033);
    let stepped_wall = "s_m,tw_K\n0,299\n0.008,299\n0.008,298\n";
    fs::write(cylinder.path().join("wall.csv"), stepped_wall).unwrap();

    for (name, wall) in [
        ("Isothermal", "wall.temperature=299 K"),
        ("With a step at 23°", "wall.temperature=wall.csv"),
    ] {
        let settings = ["models.method=finite-difference", "models.start=none", wall];
        let reference = predict(&cylinder, &settings).sides.remove(0);
        let schuh = predict_laminar(&cylinder, "schuh", &[wall]);

        let errors = [45.0, 70.0, 90.0].map(|degrees: f64| {
            let distance = RADIUS * degrees.to_radians();
            h_at(&schuh, distance) / h_at(&reference, distance) - 1.0
        });
        assert_errors(name, &errors, &[2.0; 3]);
    }
}

/// The number of intervals across the layer in [`cylinder_by_differences`].
const INTERVALS: usize = 400;
/// The size of each of those intervals, in units of √(ν/U′₀).
const DY: f64 = 8.0 / INTERVALS as f64;

/// Returns h/(k·√(U′₀/ν)) at an angle round a cylinder, where U′₀ is the slope of the edge velocity
/// at the stagnation point.
///
/// This solves the boundary-layer equations independently of the crate. It marches from the
/// stagnation point, by implicit differences in w = u/x and in the temperature θ.
fn cylinder_by_differences(angle: f64) -> f64 {
    const STEPS: u32 = 400;
    const ITERATIONS: usize = 30;

    let dx = angle / f64::from(STEPS);
    let mut w = vec![1.0; INTERVALS + 1];
    let mut theta = vec![0.0; INTERVALS + 1];

    for step in 0..=STEPS {
        let x = (f64::from(step) * dx).max(1e-12);
        let x_over_dx = f64::from(step);
        let w_at_edge = x.sin() / x;
        let previous_w = w.clone();

        // The momentum equation is not linear, so it is linearised about the latest w and iterated.
        let mut inflow = vec![0.0; INTERVALS + 1];
        for _ in 0..ITERATIONS {
            // By continuity, the velocity towards the wall is ∫(∂u/∂x) dy.
            let du_dx = |j: usize| w[j] + x_over_dx * (w[j] - previous_w[j]);
            for j in 1..=INTERVALS {
                inflow[j] = inflow[j - 1] + DY * du_dx(j).midpoint(du_dx(j - 1));
            }

            let momentum = LayerEquation {
                diffusion: 1.0,
                inflow: &inflow,
                sink: &|j| 2.0 * w[j] + x_over_dx * (2.0 * w[j] - previous_w[j]),
                source: &|j| w_at_edge * x.cos() + (1.0 + x_over_dx) * w[j] * w[j],
                at_wall: 0.0,
                at_edge: w_at_edge,
            };
            w = momentum.solve();
        }

        let energy = LayerEquation {
            diffusion: 1.0 / RIG_PRANDTL,
            inflow: &inflow,
            sink: &|j| x_over_dx * w[j],
            source: &|j| x_over_dx * w[j] * theta[j],
            at_wall: 1.0,
            at_edge: 0.0,
        };
        theta = energy.solve();
    }
    (theta[0] - theta[1]) / DY
}

/// The equation diffusion·g″ + inflow·g′ − sink·g = −source for a profile g(y), with the values of
/// g at both ends. The coefficients are given at each grid point.
struct LayerEquation<'a> {
    diffusion: f64,
    inflow: &'a [f64],
    sink: &'a dyn Fn(usize) -> f64,
    source: &'a dyn Fn(usize) -> f64,
    at_wall: f64,
    at_edge: f64,
}

impl LayerEquation<'_> {
    /// Returns g at each grid point, by central differences.
    fn solve(&self) -> Vec<f64> {
        // Forward elimination leaves g[j] = factor[j]·g[j + 1] + offset[j].
        let mut factor = vec![0.0; INTERVALS];
        let mut offset = vec![self.at_wall; INTERVALS];
        for j in 1..INTERVALS {
            let below = self.diffusion / DY / DY - self.inflow[j] / 2.0 / DY;
            let above = self.diffusion / DY / DY + self.inflow[j] / 2.0 / DY;
            let pivot = below + above + (self.sink)(j) - below * factor[j - 1];
            factor[j] = above / pivot;
            offset[j] = ((self.source)(j) + below * offset[j - 1]) / pivot;
        }

        let mut g = vec![self.at_edge; INTERVALS + 1];
        for j in (0..INTERVALS).rev() {
            g[j] = factor[j] * g[j + 1] + offset[j];
        }
        g
    }
}

#[test]
fn frosslings_series_matches_finite_differences_on_a_cylinder() {
    let cylinder = cylinder_rig(0.03);
    let frossling = predict_laminar(&cylinder, "frossling", &[]);
    for angle in [20.0, 48.0].map(f64::to_radians) {
        let h_over_stagnation_h = h_at(&frossling, RADIUS * angle) / frossling.stations[0].h;
        assert_relative_eq!(
            h_over_stagnation_h * exact_nusselt(1.0, RIG_PRANDTL, 0.0),
            cylinder_by_differences(angle),
            max_relative = 1.5e-3
        );
    }

    // The series is used near the front, and Smith and Spalding's method further back.
    let smith_spalding = predict_laminar(&cylinder, "smith-spalding", &[]);
    assert_ne!(frossling.stations[60].h, smith_spalding.stations[60].h);
    assert_eq!(frossling.stations[190].h, smith_spalding.stations[190].h);
}

#[test]
fn frosslings_series_warns_on_a_flat_plate() {
    let prediction = predict(&rig(0.1, |_| 8.0), &["models.laminar=frossling"]);
    assert!(
        prediction
            .warnings
            .concat()
            .contains("no stagnation region")
    );
}

/// The length of the plate in [`predict_long_plate`], in metres.
const PLATE_LENGTH: f64 = 2.0;

/// Predicts a flat plate that is long enough for transition, with its wall near the gas's
/// temperature.
fn predict_long_plate(settings: &[&str]) -> SidePrediction {
    let plate = rig(PLATE_LENGTH, |_| 10.0);
    let settings = [&["wall.temperature=305 K"], settings].concat();
    predict(&plate, &settings).sides.remove(0)
}

#[test]
fn ambroks_turbulent_integral_and_the_baseline_give_the_flat_plate_law() {
    let ambrok = predict_long_plate(&["models.method=turbulent", "models.turbulent=ambrok"]);
    let baseline = predict_long_plate(&["models.method=flat-plate"]);
    for station in ambrok.stations.iter().chain(&baseline.stations) {
        // Nuₓ = 0.0296·Reₓ^0.8·Pr^⅓    (Gauntner and Sucec's 10)
        let expected = 0.0296 * station.re_x.powf(0.8) * RIG_PRANDTL.cbrt();
        assert_relative_eq!(nusselt(station), expected, max_relative = 2e-3);
    }
}

#[test]
fn ambroks_transitional_integral_gives_its_flat_plate_law() {
    // When it starts at the very edge, the integral forgets its starting value.
    let side = predict_long_plate(&["models.method=gauntner-sucec", "models.start=1e-8 m"]);
    let last_transitional = side
        .stations
        .iter()
        .rfind(|station| station.intermittency < 1.0)
        .unwrap();
    assert_relative_eq!(
        nusselt(last_transitional),
        0.000386 * last_transitional.re_x.powf(10.0 / 9.0),
        max_relative = 0.01
    );
}

#[test]
fn gauntner_and_sucecs_transition_zone_has_the_right_ends_and_conserves_heat() {
    let side = predict_long_plate(&["models.method=gauntner-sucec"]);
    // Their zone runs from a momentum-thickness Reynolds number of 200 to one of 360.
    for (s_over_arc, expected) in [(side.transition_start, 200.0), (side.transition_end, 360.0)] {
        let re_x = at(&side, PLATE_LENGTH * s_over_arc.unwrap(), |station| {
            station.re_x
        });
        let re_momentum = 0.67 * re_x.sqrt();
        assert_relative_eq!(re_momentum, expected, max_relative = 1e-3);
    }

    // The heat that has been taken up is the same on both sides of the zone's end. That fixes the
    // Reynolds number from the turbulent layer's virtual origin, and so its h (their equation 15).
    let first_turbulent = side
        .stations
        .iter()
        .position(|station| station.intermittency == 1.0)
        .unwrap();
    let colburn = |station: &Station| nusselt(station) / (station.re_x * RIG_PRANDTL.cbrt());
    let before = colburn(&side.stations[first_turbulent - 1]);
    let after = colburn(&side.stations[first_turbulent]);

    // The Colburn factor is 0.000435·Re^(1/9) in the zone, and 0.0296·Re^−0.2 downstream of it. The
    // heat goes as its integral over Re, so 0.9·0.000435·Re^(10/9) = 0.0296·Re_virtual^0.8/0.8.
    let reynolds_to_ten_ninths = (before / 0.000435).powi(10);
    let virtual_reynolds = (0.8 * 0.9 * 0.000435 / 0.0296 * reynolds_to_ten_ninths).powf(1.25);
    assert_relative_eq!(
        after,
        0.0296 * virtual_reynolds.powf(-0.2),
        max_relative = 0.03
    );
}

#[test]
fn gauntner_and_sucecs_leading_edge_is_a_cylinder_with_its_augmentation() {
    let stagnation_h = |settings: &[&str]| {
        let method = ["models.method=gauntner-sucec", "gas.properties=thesis"];
        c3x(&[&method, settings].concat()).sides[0].stations[0].h
    };

    // These are for air at the reference temperature of 717.5 K, and at 245.3 kPa.
    let kinematic_viscosity: f64 = 2.846e-5;
    let conductivity = 0.0535;
    let prandtl: f64 = 0.685;
    let inlet_speed = 94.3;
    let diameter = 0.02336;

    // h = 1.14·√Re_D·Pr^0.4·k/D    (Gauntner and Sucec's 1)
    let reynolds = inlet_speed * diameter / kinematic_viscosity;
    let expected = 1.14 * reynolds.sqrt() * prandtl.powf(0.4) * conductivity / diameter;
    assert_relative_eq!(stagnation_h(&[]), expected, max_relative = 0.01);

    let augmented = stagnation_h(&["blade.leading_edge_augmentation=1.5"]);
    assert_relative_eq!(augmented, 1.5 * stagnation_h(&[]), max_relative = 1e-12);
}
