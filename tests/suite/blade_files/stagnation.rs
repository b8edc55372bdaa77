//! The stagnation point is found from the whole distribution, or left for the user to choose.

use bladeheat::predict::{Case, EdgeValue, Prediction, Side};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::helpers::*;

#[test]
fn taps_at_or_above_the_total_pressure_cost_no_side() {
    assert_alike(&ok(sample(WITH_ARCS, &[])), &clean(), 2e-3);
    let bubble = ok(sample(WITH_ARCS, &["edge.table=cut.csv"]));
    assert_alike(&bubble, &clean(), 2e-3);
    assert_says(&bubble.warnings, "s/arc = 0.1200 on the pressure side");
    let three_zeros = ok(sample("clean-table-refused", &[]));
    assert!(
        three_zeros.sides.len() == 2
            && three_zeros
                .sides
                .iter()
                .all(|side| side.stations[200].s_over_arc > 0.999)
    );
}

#[test]
fn a_slow_nose_is_not_a_sharp_edge() {
    let folder = "slow-nose-taken-as-sharp";
    for table in ["edge.table=edge.csv", "edge.table=rounding.csv"] {
        assert_alike(
            &ok(sample(folder, &[table])),
            &ok(sample(folder, &["edge.table=good.csv"])),
            1e-12,
        );
    }
    assert_says(
        &ok(sample(folder, &["edge.stagnation=sharp"])).notes,
        "sharp edge",
    );
}

#[test]
fn two_plausible_places_are_refused_until_a_key_chooses() {
    let table =
        crate::common::text(input(WITH_ARCS).join("cut.csv")).replace("suction,0,1.0\n", "");
    assert_refused(
        with_table(&table, &[]),
        &["\"pressure 12.00 %\"", "leading edge", "edge.stagnation"],
    );
    assert_alike(
        &ok(with_table(&table, &["edge.stagnation=0"])),
        &clean(),
        2e-3,
    );
    let nose = ok(with_table(&table, &["edge.stagnation=pressure 12.00 %"])).sides[0].stations[0];
    assert_eq!(
        (nose.surface, (100.0 * nose.s_over_arc).round()),
        (Side::Pressure, 12.0)
    );
    assert_refused(
        with_table(&table, &["edge.stagnation=5 mm"]),
        &["a side and a position"],
    );

    let twins = "s_over_arc,mach\n-1,0.7\n-0.2,0.3\n-0.1,0\n0,0.3\n0.1,0\n0.2,0.3\n1,0.8\n";
    assert_refused(
        with_table(twins, &[]),
        &["suction 10.00 %", "pressure 10.00 %"],
    );
}

const ARC: f64 = 0.12;

/// A vane's Ps/Pt at `z`, if its flow divides at `nose`.
fn pressure_ratio(z: f64, nose: f64) -> f64 {
    let s = (z - nose) / ARC;
    let mach = if s > 0.0 {
        0.85 * (s / 0.15).tanh()
    } else {
        0.14 * (s / 0.025).tanh() + 0.65 * s.powi(3)
    };
    (1.0 + 0.175 * mach * mach).powf(-1.35 / 0.35)
}

fn predicted(taps: impl Iterator<Item = (f64, f64)>) -> Result<Prediction, TestCaseError> {
    let inlet = Case::builder()
        .total_pressure(3e5)
        .total_temperature(900.0)
        .inlet_mach(0.2)
        .turbulence(0.04)
        .gamma(1.35);
    let case = inlet
        .wall_temperature(700.0)
        .refinement(2)
        .edge(taps.map(|(z, ratio)| (z, EdgeValue::PressureRatio(ratio))));
    case.build()
        .and_then(|case| case.predict())
        .map_err(|error| TestCaseError::fail(error.to_string()))
}

/// A solver's dense table, with no node on the leading edge, read with a total pressure that is `excess` too high.
fn dense_table(excess: f64) -> Result<Prediction, TestCaseError> {
    let places = (-600..600).map(|i| (f64::from(i) + 0.5) / 600.0 * ARC);
    predicted(places.map(|z| (z, pressure_ratio(z, -0.02 * ARC) / (1.0 + excess))))
}

#[test]
fn a_total_pressure_that_doubles_h_at_the_nose_never_passes_in_silence() {
    let clean = dense_table(0.0).unwrap();
    assert!(
        clean
            .warnings
            .iter()
            .all(|warning| !warning.contains("total_pressure"))
    );
    for excess in [1e-4, 3e-4, 1e-3, 2e-3, 3e-3, 1e-2, 2e-2] {
        match dense_table(excess) {
            Ok(own) if own.sides[0].stations[0].h < 2.0 * clean.sides[0].stations[0].h => {}
            Ok(own) => assert_says(&own.warnings, "inlet.total_pressure"),
            Err(error) => assert!(
                error.to_string().contains("inlet.total_pressure"),
                "{error}"
            ),
        }
    }
}

#[test]
fn a_thin_nose_that_levels_off_on_one_side_is_no_jump() {
    let table = "s_over_arc,mach\n-1,0.7\n-0.1,0.5\n-0.008,0.41\n-0.004,0.34\n0,0\n0.004,0.26\n0.008,0.44\n0.1,0.8\n1,0.8\n";
    assert!(
        !ok(with_table(table, &[]))
            .warnings
            .concat()
            .contains("jumps")
    );
}

#[test]
fn two_fast_points_at_almost_one_place_are_no_stagnation_point() {
    let nose = |twin: &str| {
        let front = "-1,0.7\n-0.1,0.16\n-0.035,0.072\n-0.022,0.029\n-0.012,0.023\n-0.002,0.068\n";
        let table = format!(
            "s_over_arc,mach\n{front}{twin}0,0.099\n0.003,0.127\n0.012,0.18\n0.1,0.4\n1,0.8\n"
        );
        ok(with_table(&table, &[])).sides[0].stations[0].s_over_arc
    };
    assert!(nose("") > 0.005 && (nose("-0.00001,0.092\n") - nose("")).abs() < 5e-4);
}

#[test]
fn a_side_that_is_only_a_nose_gets_a_warning() {
    let table =
        "s_over_arc,mach\n-1,0.7\n-0.5,0.3\n-0.1,0.15\n-0.04,0.08\n-0.02,0\n-0.01,0.05\n0,0.1\n";
    assert_says(
        &ok(with_table(table, &[])).warnings,
        "only the leading edge of the suction side",
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1992), failure_persistence: None, cases: 400, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn noisy_rounded_taps_with_the_nose_moved_or_missing_give_nearly_the_clean_result(
        nose in -0.03 * ARC..0.03 * ARC,
        spacing in 0.002f64..0.02,
        noise in prop::collection::vec(-0.0005f64..0.0005, 41),
        shift in prop::option::of(-0.45..0.45),
    ) {
        // Twenty taps a side, `spacing` apart at the nose.
        let place = |i: f64| ARC * (spacing * i + (1.0 - 20.0 * spacing) * (i / 20.0).powi(3));
        let clean = predicted((-200..=200).map(|i| place(f64::from(i) / 10.0)).map(|z| (z, pressure_ratio(z, nose))))?;
        let taps = (-20..=20).zip(&noise).filter_map(|(i, noise)| {
            let z = place(if i == 0 { shift? } else { i.into() });
            Some((z, (1e4 * (pressure_ratio(z, nose) + noise)).round() / 1e4))
        });
        let found = predicted(taps)?;

        prop_assert_eq!(found.sides.len(), 2);
        for (found, clean) in found.sides.iter().zip(&clean.sides) {
            let [end, clean_end] = [found, clean].map(|side| side.stations[200]);
            prop_assert!(end.surface == found.side && end.s_over_arc > 0.999);
            prop_assert!((end.distance - clean_end.distance).abs() < 0.01 * ARC, "{} {}", end.distance, clean_end.distance);
            prop_assert!((found.mean_h / clean.mean_h - 1.0).abs() < 0.02, "{} {}", found.mean_h, clean.mean_h);
            // The noise is as large as the whole dynamic pressure at the nearest taps, which set this slope.
            let [nose, clean_nose] = [found, clean].map(|side| side.stations[0].h);
            prop_assert!((nose / clean_nose - 1.0).abs() < 0.4, "{nose} {clean_nose}");
        }
    }
}

#[test]
fn a_faulty_tap_or_a_wrong_total_pressure_is_told() {
    let taps = |change: &dyn Fn(i32, f64) -> f64| -> String {
        let row = |i: i32| {
            format!(
                "{},{}\n",
                f64::from(i) / 20.0,
                change(i, pressure_ratio(f64::from(i) / 20.0 * ARC, -0.05 * ARC))
            )
        };
        format!("s/arc,Ps/Pt\n{}", (-20..=20).map(row).collect::<String>())
    };
    let warnings = |change: &dyn Fn(i32, f64) -> f64| ok(with_table(&taps(change), &[])).warnings;
    assert!(!warnings(&|_, ratio| ratio).concat().contains("heck"));
    assert_says(
        &warnings(&|i, ratio| if i == 12 { 0.34 } else { ratio }),
        "s/arc = 0.6000 on the suction side",
    );
    assert_says(
        &warnings(&|_, ratio| 1.008 * ratio),
        "1.0080 times the total",
    );
    assert_refused(
        with_table(&taps(&|i, ratio| if i == 2 { 1.0 } else { ratio }), &[]),
        &["suction 10.00 %", "pressure 5.00 %"],
    );
    let low = with_table(&taps(&|_, ratio| 0.96 * ratio), &[])
        .map_or_else(|error| error, |found| found.warnings.concat());
    assert!(low.contains("edge.stagnation"), "{low}");
    assert_refused(
        with_table("s_mm,Ps (kPa),Pt (kPa)\n0,294,294\n9,250,294\n", &[]),
        &["`Pt (kPa)` is 294000 Pa"],
    );
    assert_refused(
        with_table("s_mm,p_kPa\n0,300\n4,-999\n9,250\n", &[]),
        &["line 3", "-999"],
    );
}

#[test]
fn a_total_pressure_that_is_too_high_is_warned_of() {
    let low = table_of("surface,s_over_arc,ps_over_pt", |side, s, p| {
        format!("{side},{s},{}", p / 1.015)
    });
    assert_says(
        &ok(with_table(&low, &[])).warnings,
        "Check inlet.total_pressure",
    );
    assert!(!clean().warnings.concat().contains("total_pressure"));
}
