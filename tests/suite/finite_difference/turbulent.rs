//! Turbulent layers, hard flows, and the rest of the program.

use bladeheat::predict::{Case, EdgeValue, Method, Models, Preset};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::common::cases::*;
use crate::common::{bladeheat, root, text};

const METHOD: &str = "models.method=finite-difference";

#[test]
fn a_turbulent_plate_is_near_the_usual_stanton_number() {
    for (closure, bounds) in [("cebeci-smith", -0.12..0.0), ("flat-plate", -0.06..0.06)] {
        let settings = [
            METHOD,
            "models.start=leading-edge",
            &format!("models.closure={closure}"),
        ];
        let plate = predict(&rig(5.0, |_| 30.0), &settings).sides.remove(0);
        let errors = [5e5, 1e6, 3e6].map(|reynolds| {
            // St = 0.0287·Reₓ^−0.2·Pr^−0.4, which holds for these Reynolds numbers.
            let ratio = |at: &_| nusselt(at) / (0.0287 * at.re_x.powf(0.8) * RIG_PRANDTL.powf(0.6));
            at(
                &plate,
                5.0 * reynolds / plate.stations.last().unwrap().re_x,
                ratio,
            ) - 1.0
        });
        println!("{closure}: {:+.1?} %", errors.map(|error| 100.0 * error));
        assert!(errors.iter().all(|error| bounds.contains(error)));
    }
}

#[test]
fn its_error_on_run_149_is_as_documented() {
    let error = c3x(&[METHOD, "wall.temperature=heat-transfer.csv"])
        .agreement
        .unwrap()
        .mean_error;
    assert!(error < 0.14);
    crate::common::assert_documented(&format!(
        "| `--method finite-difference` | {:.1} |",
        100.0 * error
    ));
}

#[test]
fn the_thesiss_models_and_a_quiet_stream_move_its_transition() {
    let start = |more: &[&str]| {
        predict(
            &rig(3.0, |_| 20.0),
            &[&[METHOD, "inlet.mach=0.06"], more].concat(),
        )
        .sides[0]
            .transition_start
            .unwrap()
            * 3.0
            * 20.0
            / 1.59e-5
    };
    // Each correlation's Re_δ₂ at 1 %, on Blasius's layer; and van Driest and Blumer's Reₓ.
    for (model, reynolds) in [
        ("models.start=mayle", 400f64),
        ("models.start=abu-ghannam-shaw", 531.0),
    ] {
        approx::assert_relative_eq!(
            start(&["inlet.turbulence=1 %", "models.viscosity=none", model]),
            (reynolds / 0.664).powi(2),
            max_relative = 0.02
        );
    }
    approx::assert_relative_eq!(
        start(&[
            "inlet.turbulence=1 %",
            "models.start=van-driest-blumer",
            "models.length=debruge"
        ]),
        501_104.0,
        max_relative = 0.01
    );
}

#[test]
fn it_works_with_films_a_porous_wall_every_method_rank_and_profiles() {
    let film = try_predict(root().join("examples/film/case.toml"), &[METHOD]).unwrap();
    assert!(
        film.sides
            .iter()
            .flat_map(|side| &side.stations)
            .any(|station| station.film_effectiveness > 0.1)
    );
    for name in ["wall-temperature", "coolant-flow"] {
        let porous = try_predict(
            root().join(format!("examples/transpiration/{name}.toml")),
            &[METHOD],
        )
        .unwrap();
        assert!(
            porous
                .sides
                .iter()
                .all(|side| side.stop.is_none() && side.coolant_flow > 0.0 && side.mean_h > 0.0)
        );
    }
    let flooded = c3x(&[
        METHOD,
        "transpiration.coolant_temperature=500 K",
        "transpiration.mass_flux=20 kg/m2s",
    ])
    .warnings
    .concat();
    assert!(
        flooded.contains("off the wall") && !flooded.contains("negative"),
        "{flooded}"
    );
    let (folder, case) = (
        tempfile::tempdir().unwrap(),
        c3x_path().display().to_string(),
    );
    for command in [
        &["predict", &case, "--method", "all"][..],
        &["rank", &case, "--set", "numerics.refinement=2"],
    ] {
        assert!(
            bladeheat(&folder, command)
                .ok()
                .out
                .contains("finite-difference")
        );
    }
    let profiles = [
        "predict",
        &case,
        "--profiles",
        "across.csv",
        "--at",
        "20%,0.6",
        "--method",
    ];
    bladeheat(&folder, &[&profiles[..], &["squire"]].concat())
        .fails(2, "--method finite-difference");
    bladeheat(&folder, &[&profiles[..], &["finite-difference"]].concat()).ok();
    assert_eq!(
        text(folder.path().join("across.csv"))
            .lines()
            .filter(|row| row.contains(",0.0,0.0,0.0,"))
            .count(),
        4
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1992), failure_persistence: None, cases: 1000, max_shrink_iters: 0, ..ProptestConfig::default() })]

    /// One side, with a dip that may separate it, a shock, and noisy taps.
    #[test]
    fn it_gets_through_any_flow(
        (log_pressure, total, wall_ratio, turbulence) in (4.0..6.7f64, 300.0..2200.0, 0.4..1.2, 0.0..0.25),
        (peak, nose, dip, dip_at, shock, shock_at) in (0.1..1.5, 0.01..0.3f64, 0.0..0.7, 0.05..0.6f64, 0.0..0.45, 0.2..0.9),
        noise in prop::collection::vec(-0.04..0.04, 10..80),
        blowing in prop::option::weighted(0.2, 0.0..3.0),
    ) {
        let taps = noise.iter().enumerate().map(|(i, scatter)| {
            let s = i as f64 / (noise.len() - 1) as f64;
            let shape = (s / nose).tanh() * (1.0 - dip * (-((s - dip_at) / 0.08).powi(2)).exp()) * if s > shock_at { 1.0 - shock } else { 1.0 };
            (0.12 * s, EdgeValue::Mach(peak * shape * (1.0 + scatter)))
        });
        let inlet = Case::builder().total_pressure(10f64.powf(log_pressure)).total_temperature(total).inlet_mach(0.2).turbulence(turbulence);
        let case = inlet.models(Models::from(Preset::Default).with(Method::FiniteDifference)).refinement(2).edge(taps);
        let case = match blowing {
            Some(flux) => case.transpiration_with_flow(0.5 * total, [(0.0, flux * 10f64.powf(log_pressure - 6.0))]),
            None => case.wall_temperature(wall_ratio * total),
        };
        let prediction = case.build().and_then(|case| case.predict()).map_err(|error| TestCaseError::fail(error.to_string()))?;
        let side = &prediction.sides[0];
        prop_assert!(side.stations.len() == 201 && side.stations[200].s_over_arc > 0.999);
        for at in &side.stations {
            prop_assert!([at.h, at.heat_flux, at.skin_friction, at.shape_factor, at.wall_temperature].iter().all(|value| value.is_finite()), "{at:?}");
            prop_assert!(at.momentum_thickness > 0.0 && at.skin_friction >= 0.0, "{at:?}");
        }
        let warnings = prediction.warnings.concat();
        prop_assert!(side.stations.iter().all(|at| at.h >= 0.0) || warnings.contains("read the heat flux"));
        let is_attached = side.stations[1..].iter().all(|at| at.skin_friction > 0.0);
        prop_assert!(is_attached || warnings.contains("separate"));
        // In a quiet stream, no laminar layer stays attached this far past Thwaites's −0.09.
        let is_past_thwaites = side.stations.iter().any(|at| at.k < -0.15 && at.intermittency < 0.1);
        prop_assert!(!is_past_thwaites || turbulence > 0.02 || warnings.contains("separate"));
    }
}
