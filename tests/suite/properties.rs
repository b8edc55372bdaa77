//! Seeded property tests of the readers and the march.

use crate::common::*;
use bladeheat::fidelity::{Comparison, Listing, Tolerances, Verdict, random_deck};
use bladeheat::files::{DeckFiles, Reading};
use bladeheat::legacy::{Deck, Output, Settings, Stall};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn any_float() -> impl Strategy<Value = f64> {
    prop_oneof![8 => 0.0..3.0, 8 => -100.0..5000.0, 1 => prop::num::f64::ANY]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1992), failure_persistence: None, cases: 300, ..ProptestConfig::default() })]

    #[test]
    fn a_random_deck_reads_the_same_both_ways_without_a_note(seed: u64) {
        let files = random_deck(seed, 0);
        let meant = files.parse(Reading::AsMeant).map_err(|error| TestCaseError::fail(error.to_string()))?;
        prop_assert_eq!(meant.notes, Vec::<String>::new());
        let values = |deck: &Deck| -> Vec<_> { deck.points().iter().map(|p| (p.x.single(), p.u.single())).collect() };
        prop_assert_eq!(values(&meant.deck), values(&files.parse(Reading::BugForBug).unwrap().deck));
    }

    #[test]
    fn any_text_is_a_deck_or_an_error_that_names_a_file(table in r"[0-9 ,;.*/e\n\r\té−\x1a\x22-]{0,80}") {
        for reading in [Reading::AsMeant, Reading::BugForBug] {
            match DeckFiles::new("4", table.as_str()).parse(reading) {
                Ok(read) => prop_assert_eq!(read.deck.points().len(), 4),
                Err(error) => prop_assert!(error.to_string().contains("v1.OUT")),
            }
        }
    }

    #[test]
    fn written_points_read_back_exactly(points in prop::collection::vec((-1e30f32..1e30, -1e-3f32..1e4), 4..20)) {
        let deck = DeckFiles::of_points(&points).parse(Reading::BugForBug).unwrap().deck;
        prop_assert!(deck.points().iter().map(|p| (p.x.single(), p.u.single())).eq(points));
    }

    #[test]
    fn any_table_ends_within_the_limits(points in prop::collection::vec((any_float(), any_float()), 4..8)) {
        let mut settings = Settings::default();
        settings.constants.assign("DX=0.01").unwrap();
        (settings.limits.steps, settings.limits.lines) = (50_000, 2000);
        let deck = Deck::from_points(points).unwrap();
        match Output::of(&deck, &settings) {
            Ok(output) => {
                prop_assert!(output.listing().lines().count() + output.fort1().unwrap_or_default().lines().count() <= 2000);
                prop_assert_eq!(Listing::parse(output.listing()).stations(), output.stations().len());
            }
            Err(Stall::TooManySteps { limit, x }) => prop_assert!(limit == 50_000 && !(x < 0.99 * 0.01 * 50_000.0), "{x}"),
            Err(Stall::TooManyLines { limit, .. }) => prop_assert_eq!(limit, 2000),
            // Any other stall says that the march would never end, so more room must not end it.
            Err(stall) => {
                (settings.limits.steps, settings.limits.lines) = (200_000, 20_000);
                prop_assert_eq!(Output::of(&deck, &settings).err().map(|again| again.to_string()), Some(stall.to_string()));
            }
        }
    }

    #[test]
    fn a_changed_digit_is_a_difference_from_either_side(at in 0usize..9000, step in 1u8..10) {
        let listing = text(golden("short-blade").join("O.OUT")).into_bytes();
        let mut changed = listing.clone();
        // The exponent of a zero does not change its value, and the digits of 0ERROR and CF2 are no numbers.
        let is_target = |i: &usize| listing[*i].is_ascii_digit() && !listing[*i..].starts_with(b"0ERROR") && !listing[*i..].starts_with(b"2=") && !listing[..*i].ends_with(b"0.0000000E+") && !listing[..*i].ends_with(b"0.0000000E+0");
        let at = (at..).find(is_target).unwrap();
        changed[at] = b'0' + (changed[at] - b'0' + step) % 10;
        let (a, b) = (Listing::parse(listing), Listing::parse(changed));
        prop_assert_eq!(Comparison::of(&a, &b, &Tolerances::default()).verdict, Verdict::Different);
        prop_assert_eq!(Comparison::of(&b, &a, &Tolerances::default()).verdict, Verdict::Different);
    }
}
