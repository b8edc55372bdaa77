//! Compares the plain program, bit for bit, with each version of the fast path that this processor
//! can run.
//!
//! The plain program takes one step at a time. The fast path takes a block of steps at once, and a
//! guard is a test that cuts a block short where the two might differ.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{March, Version, avx2, avx512, baseline};
use crate::fidelity::random_deck;
use crate::files::Reading;
use crate::fortran::Real;
use crate::legacy::{Deck, Record, Settings, program};

/// Runs a march, and returns a line for each record and one for how the march ended. The lines have
/// every digit of every number.
fn transcript(run: Version, deck: &Deck, constants: &[impl AsRef<str>]) -> Vec<String> {
    let mut settings = Settings::default();
    settings.limits.steps = 40_000;
    settings.limits.lines = 3000;
    for assignment in constants {
        settings.constants.assign(assignment.as_ref()).unwrap();
    }

    let mut lines = Vec::new();
    let mut write = |record: Record| lines.push(format!("{record:?}"));
    let ending = March::new(deck, &settings, f32::typed, &mut write).and_then(|mut march| {
        run(&mut march)?;
        Ok(march.summary())
    });
    lines.push(format!("{ending:?}"));
    lines
}

#[track_caller]
fn assert_paths_agree(deck: &Deck, constants: &[impl AsRef<str>]) {
    let plain = transcript(program::run, deck, constants);
    for (name, version) in [
        ("baseline", Some(baseline as Version)),
        ("AVX2", avx2()),
        ("AVX-512", avx512()),
    ] {
        let Some(version) = version else { continue };
        let fast = transcript(version, deck, constants);
        for (plain_line, fast_line) in plain.iter().zip(&fast) {
            assert_eq!(plain_line, fast_line, "{name}");
        }
        assert_eq!(plain.len(), fast.len(), "{name}");
    }
}

/// Without this check, the comparisons in this file could pass by leaving a version out.
#[test]
#[cfg(target_arch = "x86_64")]
fn a_processor_with_wide_vectors_gets_their_version() {
    assert_eq!(avx2().is_some(), is_x86_feature_detected!("avx2"));
    assert_eq!(avx512().is_some(), is_x86_feature_detected!("avx512vbmi2"));
}

/// Defines a test for each guard in `tools/guards.tsv`. An entry has the guard's name, and then a
/// deck (in inches and ft/s) and constants on which the fast path goes wrong without that guard.
macro_rules! needs_guard {
    ($($name:ident: $points:expr, $constants:expr;)*) => {$(
        #[test]
        fn $name() {
            assert_paths_agree(&Deck::from_points($points).unwrap(), &$constants);
        }
    )*};
}

/// An ordinary blade.
const BLADE: [(f64, f64); 5] = [
    (0.0, 0.0),
    (0.3, 500.0),
    (0.8, 1100.0),
    (1.4, 1000.0),
    (2.0, 1050.0),
];

/// A velocity for which (U/UIN)^3.5 is too small for a normal `f32`, if `UIN` is 2⁵⁰.
const SUBNORMAL: f64 = 1.160_497_26e-12 * (1u64 << 50) as f64;

#[rustfmt::skip]
needs_guard! {
    printed_step:
        BLADE,
        ["DX=1.E-4"];
    end_of_cubic:
        BLADE,
        ["DX=3.E-5"];
    end_of_blade:
        [(0.0, 0.0), (0.6, 5491011.0), (1.2, 2068272.0), (1.15, 1926605.0)],
        ["DX=5.E-4", "UCRIT=1.E7", "TTZERO=500"];
    step_limit:
        [(0.0, 0.0), (0.1, 3680252.0), (-0.05, 7650467.0), (0.05, 9476797.0)],
        ["DX=1.E-4", "UCRIT=1.E7"];
    end_of_table:
        [(0.0, 0.0), (0.1, 100.0), (0.2, 200.0), (0.3, 300.0)],
        ["DX=1.E-4"];
    gas_out_of_range:
        [(0.0, 0.0), (0.3, 3324.0), (0.7, 4193.0), (1.3, 0.0), (1.9, 1622.0)],
        ["DX=5.E-4", "TTZERO=500"];
    step_before_transition:
        [
            (0.0, 0.0), (0.3, 3658656.0), (0.9, 5743736.0),
            (1.0, 1796345.0), (1.3, 6097694.0), (1.25, 1814640.0),
        ],
        ["DX=2.E-5", "UCRIT=1.E7", "TTZERO=500"];
    // The jump falls between one step's X + DX and the next step's X, so no slope shows it.
    integral_stops_growing:
        [
            (0.0, 0.0), (0.09, 400.0), (0.184799984, 900.0),
            (0.184799984, -700.0), (0.2, -701.0), (0.25, -702.0),
        ],
        ["DX=1.E-4", "PTZERO=1.", "PRINT=0.0022"];
    prandtl_table_node:
        [(0.0, 0.0), (0.3, 3324.0), (0.7, 4193.0), (1.3, 0.0), (1.9, 1622.0)],
        ["DX=5.E-4", "TTZERO=500"];
    point_inside_interval:
        [(0.0, 0.0), (0.5, 44.0), (0.45, 383.0), (0.45, 380.0), (1.05, 351.0)],
        ["DX=1.E-4"];
    doubled_point:
        [(0.0, 0.0), (0.3, 500.0), (0.8, 1100.0), (0.8004, 1101.0), (1.4, 1000.0), (2.0, 1050.0)],
        ["DX=1.E-4"];
    least_viscosity:
        [(0.0, 0.0), (-0.15, 0.0), (0.15, 3414.0), (0.75, 2714.0), (1.35, 2998.0), (1.75, 4082.0)],
        ["DX=2.E-5"];
    least_shape_factor:
        [(0.0, 0.0), (0.5, 44.0), (0.45, 383.0), (0.45, 380.0), (1.05, 351.0)],
        ["DX=1.E-4"];
    // With this AK the viscosity hardly changes, and with this PTZERO the last bit decides
    // transition.
    rounding_at_transition:
        [(0.0, 0.0), (-0.05, 20.0), (0.05, 70.0), (0.65, 18.0), (0.75, 12.0)],
        ["DX=1.E-4", "AK=2.6", "PTZERO=312.99417"];
    first_solve_fails:
        [(0.0, 0.0), (0.8, 1993.0), (1.4, 299.0), (1.5, 2347.0)],
        ["DX=1.E-4", "UIN=1.E9"];
    second_solve_fails:
        [(0.0, 0.0), (0.8, 1993.0), (1.4, 299.0), (1.5, 2347.0)],
        ["DX=1.E-4", "UIN=1.E9"];
    solve_strays:
        [(0.0, 0.0), (0.5, 9277428.0), (0.6, 6157508.0), (0.7, 7926718.0)],
        ["DX=5.E-4", "UCRIT=1.E7", "TTZERO=500", "UIN=1.E11"];
    power_near_halfway:
        [(0.0, 0.0), (0.6, 7018.0), (0.9, 8172.0), (1.4, 5669.0)],
        ["DX=5.E-4", "UCRIT=9000", "TTZERO=320"];
    power_out_of_range:
        [
            (0.0, 0.0), (0.2, 1500.0), (0.4, SUBNORMAL),
            (0.4, SUBNORMAL), (2.0, SUBNORMAL), (2.0, SUBNORMAL),
        ],
        ["DX=1.E-4", "UIN=2.**50", "ALENTH=1.E-14"];
}

/// Generates an assignment for each constant that affects the output.
fn random_constants() -> impl Strategy<Value = Vec<String>> {
    let assignment = |name: &'static str, values: std::ops::Range<f32>| {
        values.prop_map(move |value| format!("{name}={value}"))
    };
    vec![
        assignment("ALENTH", 0.05..2.0),
        assignment("TTZERO", 290.0..4600.0),
        assignment("PTZERO", 2.0..400.0),
        assignment("UCRIT", 900.0..3000.0),
        assignment("AK", 1.05..1.7),
        assignment("UIN", 10.0..900.0),
        assignment("DIA", 0.005..0.2),
        assignment("DX", 1.5e-5..1e-4),
        assignment("PRINT", 0.002..0.05),
    ]
}

/// Generates a few points in any order. One velocity in ten is any `f64` at all.
fn arbitrary_points() -> impl Strategy<Value = Vec<(f64, f64)>> {
    let distance = -0.1..1.5;
    let velocity = prop_oneof![9 => -100.0..4500.0, 1 => prop::num::f64::ANY];
    prop::collection::vec((distance, velocity), 4..8)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1992),
        failure_persistence: None,
        cases: 400,
        ..ProptestConfig::default()
    })]

    #[test]
    fn paths_agree_on_random_decks_and_constants(seed: u64, constants in random_constants()) {
        let deck = random_deck(seed, 0).parse(Reading::BugForBug).unwrap().deck;
        assert_paths_agree(&deck, &constants);
    }

    #[test]
    fn paths_agree_on_arbitrary_tables(points in arbitrary_points()) {
        let stagnation_point = (0.0, 0.0);
        let deck = Deck::from_points([stagnation_point].into_iter().chain(points)).unwrap();
        assert_paths_agree(&deck, &["DX=2.E-4"]);
    }
}
