//! Tests that the stagnation point is found from the whole distribution of speeds, or else that the
//! user is asked to choose it.
//!
//! The *model vane* is a smooth, made-up flow. The *clean blade* is the flow of one plain, stored
//! table, and `WITH_ARCS` names its folder.

use bladeheat::predict::{Case, EdgeValue, Prediction, Side};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::helpers::*;
use crate::common::read_text;

/// The length of each side of the model vane, in metres.
const ARC: f64 = 0.12;
/// The index of the last station on a side.
const LAST_STATION: usize = 200;

/// The model vane's Ps/Pt at `z`, if its stagnation point is at `stagnation_z`. Both are distances
/// from the leading edge in metres, and are negative on the pressure side.
fn model_pressure_ratio(z: f64, stagnation_z: f64) -> f64 {
    let s = (z - stagnation_z) / ARC;
    let mach = if s > 0.0 {
        0.85 * (s / 0.15).tanh()
    } else {
        0.14 * (s / 0.025).tanh() + 0.65 * s.powi(3)
    };
    // The isentropic relation, with γ = 1.35.
    (1.0 + 0.175 * mach * mach).powf(-1.35 / 0.35)
}

/// Predicts the model vane from taps (z, Ps/Pt).
fn predict_taps(taps: impl Iterator<Item = (f64, f64)>) -> Outcome {
    Case::builder()
        .total_pressure(3e5)
        .total_temperature(900.0)
        .inlet_mach(0.2)
        .turbulence(0.04)
        .gamma(1.35)
        .wall_temperature(700.0)
        .refinement(2)
        .edge(taps.map(|(z, ratio)| (z, EdgeValue::PressureRatio(ratio))))
        .build()
        .and_then(|case| case.predict())
        .map_err(|error| error.to_string())
}

/// Predicts the model vane from a table of 41 even taps, numbered from −20 to 20. `distort` makes
/// each reading from the tap's number and its true Ps/Pt.
fn predict_distorted(distort: impl Fn(i32, f64) -> f64) -> Outcome {
    let mut table = String::from("s/arc,Ps/Pt\n");
    for tap in -20..=20 {
        let s_over_arc = f64::from(tap) / 20.0;
        let ratio = model_pressure_ratio(s_over_arc * ARC, -0.05 * ARC);
        table += &format!("{s_over_arc},{}\n", distort(tap, ratio));
    }
    predict_table(&table, &[])
}

fn stagnation_h(prediction: &Prediction) -> f64 {
    prediction.sides[0].stations[0].h
}

#[test]
fn taps_at_or_above_the_total_pressure_do_not_cut_a_side_short() {
    assert_like_clean(predict_sample(WITH_ARCS, &[]), 2e-3);

    let bubble = accepted(predict_sample(WITH_ARCS, &["edge.table=cut.csv"]));
    assert_alike(&bubble, &clean_prediction(), 2e-3);
    assert_says(&bubble.warnings, "s/arc = 0.1200 on the pressure side");

    let three_zeros = accepted(predict_sample("clean-table-refused", &[]));
    assert_eq!(three_zeros.sides.len(), 2);
    for side in &three_zeros.sides {
        assert!(side.stations[LAST_STATION].s_over_arc > 0.999);
    }
}

#[test]
fn a_slow_first_tap_is_not_taken_for_a_sharp_leading_edge() {
    let predict = |setting: &str| accepted(predict_sample("slow-nose-taken-as-sharp", &[setting]));
    let good = predict("edge.table=good.csv");
    assert_alike(&predict("edge.table=edge.csv"), &good, 1e-12);
    assert_alike(&predict("edge.table=rounding.csv"), &good, 1e-12);
    assert_says(&predict("edge.stagnation=sharp").notes, "sharp edge");
}

#[test]
fn two_plausible_stagnation_points_are_refused_until_a_key_chooses_one() {
    // This table has no tap at the leading edge, and one that reads the total pressure further
    // back.
    let table = read_text(input(WITH_ARCS).join("cut.csv")).replace("suction,0,1.0\n", "");
    assert_refused(
        predict_table(&table, &[]),
        &["\"pressure 12.00 %\"", "leading edge", "edge.stagnation"],
    );
    assert_like_clean(predict_table(&table, &["edge.stagnation=0"]), 2e-3);

    let chosen = accepted(predict_table(&table, &["edge.stagnation=pressure 12.00 %"]));
    let stagnation = chosen.sides[0].stations[0];
    assert_eq!(stagnation.surface, Side::Pressure);
    assert_eq!((100.0 * stagnation.s_over_arc).round(), 12.0);
    assert_refused(
        predict_table(&table, &["edge.stagnation=5 mm"]),
        &["a side and a position"],
    );

    let two_zeros = "s_over_arc,mach\n-1,0.7\n-0.2,0.3\n-0.1,0\n0,0.3\n0.1,0\n0.2,0.3\n1,0.8\n";
    assert_refused(
        predict_table(two_zeros, &[]),
        &["suction 10.00 %", "pressure 10.00 %"],
    );
}

#[test]
fn an_error_in_the_total_pressure_that_doubles_the_stagnation_h_is_always_reported() {
    // A solver's dense table, with no node on the leading edge. The total pressure is too high by
    // the fraction `excess`.
    let predict_dense_table = |excess: f64| {
        let positions = (-600..600).map(|i| (f64::from(i) + 0.5) / 600.0 * ARC);
        predict_taps(positions.map(|z| (z, model_pressure_ratio(z, -0.02 * ARC) / (1.0 + excess))))
    };
    let clean = accepted(predict_dense_table(0.0));
    assert!(!clean.warnings.concat().contains("total_pressure"));

    for excess in [1e-4, 3e-4, 1e-3, 2e-3, 3e-3, 1e-2, 2e-2] {
        match predict_dense_table(excess) {
            Ok(found) if stagnation_h(&found) < 2.0 * stagnation_h(&clean) => {}
            Ok(found) => assert_says(&found.warnings, "inlet.total_pressure"),
            Err(error) => assert!(error.contains("inlet.total_pressure"), "{error}"),
        }
    }
}

#[test]
fn a_thin_leading_edge_whose_speed_levels_off_on_one_side_is_not_taken_for_a_jump() {
    let table = "s_over_arc,mach\n-1,0.7\n-0.1,0.5\n-0.008,0.41\n-0.004,0.34\n0,0\n\
                 0.004,0.26\n0.008,0.44\n0.1,0.8\n1,0.8\n";
    let warnings = accepted(predict_table(table, &[])).warnings;
    assert!(!warnings.concat().contains("jumps"));
}

#[test]
fn two_fast_points_at_almost_one_position_are_not_taken_for_the_stagnation_point() {
    let stagnation_position = |extra_row: &str| {
        let table = format!(
            "s_over_arc,mach\n-1,0.7\n-0.1,0.16\n-0.035,0.072\n-0.022,0.029\n-0.012,0.023\n\
             -0.002,0.068\n{extra_row}0,0.099\n0.003,0.127\n0.012,0.18\n0.1,0.4\n1,0.8\n"
        );
        accepted(predict_table(&table, &[])).sides[0].stations[0].s_over_arc
    };
    let without_pair = stagnation_position("");
    let with_pair = stagnation_position("-0.00001,0.092\n");
    assert!(without_pair > 0.005);
    assert!((with_pair - without_pair).abs() < 5e-4);
}

#[test]
fn a_side_that_ends_at_the_leading_edge_gets_a_warning() {
    let table =
        "s_over_arc,mach\n-1,0.7\n-0.5,0.3\n-0.1,0.15\n-0.04,0.08\n-0.02,0\n-0.01,0.05\n0,0.1\n";
    let warnings = accepted(predict_table(table, &[])).warnings;
    assert_says(&warnings, "only the leading edge of the suction side");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1992),
        failure_persistence: None,
        cases: 400,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn noisy_taps_with_the_middle_one_moved_or_missing_give_nearly_the_clean_result(
        stagnation_z in -0.03 * ARC..0.03 * ARC,
        spacing in 0.002f64..0.02,
        noise in prop::collection::vec(-0.0005f64..0.0005, 41),
        middle_tap in prop::option::of(-0.45..0.45),
    ) {
        // The taps are numbered from −20 to 20, and are `spacing` arcs apart at the leading edge.
        let position = |tap: f64| {
            ARC * (spacing * tap + (1.0 - 20.0 * spacing) * (tap / 20.0).powi(3))
        };
        let exact_taps = (-200..=200)
            .map(|tenths| position(f64::from(tenths) / 10.0))
            .map(|z| (z, model_pressure_ratio(z, stagnation_z)));
        let clean = predict_taps(exact_taps).map_err(TestCaseError::fail)?;

        let mut noisy_taps = Vec::new();
        for (tap, noise) in (-20..=20).zip(&noise) {
            let z = match (tap, middle_tap) {
                (0, None) => continue,
                (0, Some(shifted)) => position(shifted),
                _ => position(f64::from(tap)),
            };
            let reading = model_pressure_ratio(z, stagnation_z) + noise;
            let four_decimals = (1e4 * reading).round() / 1e4;
            noisy_taps.push((z, four_decimals));
        }
        let found = predict_taps(noisy_taps.into_iter()).map_err(TestCaseError::fail)?;

        prop_assert_eq!(found.sides.len(), 2);
        for (found, clean) in found.sides.iter().zip(&clean.sides) {
            let end = found.stations[LAST_STATION];
            prop_assert!(end.surface == found.side && end.s_over_arc > 0.999);

            let length_error = end.distance - clean.stations[LAST_STATION].distance;
            prop_assert!(length_error.abs() < 0.01 * ARC, "{length_error}");

            let mean_h_ratio = found.mean_h / clean.mean_h;
            prop_assert!((mean_h_ratio - 1.0).abs() < 0.02, "{mean_h_ratio}");

            // The nearest taps set the slope at the stagnation point, and there the noise is as
            // large as the whole dynamic pressure.
            let stagnation_h_ratio = found.stations[0].h / clean.stations[0].h;
            prop_assert!((stagnation_h_ratio - 1.0).abs() < 0.4, "{stagnation_h_ratio}");
        }
    }
}

#[test]
fn a_bad_tap_is_reported() {
    // No warning about a sound table says "check" or "Check", both of which contain "heck".
    let sound = accepted(predict_distorted(|_, ratio| ratio));
    assert!(!sound.warnings.concat().contains("heck"));

    let outlier = accepted(predict_distorted(
        |tap, ratio| if tap == 12 { 0.34 } else { ratio },
    ));
    // Tap 12 of 20 is at s/arc = 0.6.
    assert_says(&outlier.warnings, "s/arc = 0.6000 on the suction side");

    let second_zero = predict_distorted(|tap, ratio| if tap == 2 { 1.0 } else { ratio });
    assert_refused(second_zero, &["suction 10.00 %", "pressure 5.00 %"]);

    let dummy_value = "s_mm,p_kPa\n0,300\n4,-999\n9,250\n";
    assert_refused(predict_table(dummy_value, &[]), &["line 3", "-999"]);
}

#[test]
fn a_total_pressure_that_is_too_low_gets_a_warning() {
    let found = accepted(predict_distorted(|_, ratio| 1.008 * ratio));
    assert_says(&found.warnings, "1.0080 times the total");
}

#[test]
fn a_total_pressure_that_is_too_high_is_reported() {
    assert!(
        !clean_prediction()
            .warnings
            .concat()
            .contains("total_pressure")
    );

    let table = table_of("surface,s_over_arc,ps_over_pt", |side, s, p| {
        format!("{side},{s},{}", p / 1.015)
    });
    let warnings = accepted(predict_table(&table, &[])).warnings;
    assert_says(&warnings, "Check inlet.total_pressure");

    let message = match predict_distorted(|_, ratio| 0.96 * ratio) {
        Ok(found) => found.warnings.concat(),
        Err(error) => error,
    };
    assert!(message.contains("edge.stagnation"), "{message}");

    // The case has 300 kPa.
    let with_total_column = "s_mm,Ps (kPa),Pt (kPa)\n0,294,294\n9,250,294\n";
    assert_refused(
        predict_table(with_total_column, &[]),
        &["`Pt (kPa)` is 294000 Pa"],
    );
}
