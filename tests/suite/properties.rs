//! Property tests of the deck readers, the old program's march, and the comparison of outputs.
//!
//! The random inputs have a fixed seed, so every run tries the same ones.

use crate::common::*;
use bladeheat::fidelity::{Comparison, Listing, Tolerances, Verdict, random_deck};
use bladeheat::files::{DeckFiles, Reading};
use bladeheat::legacy::{Deck, Output, Settings, Stall};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Matches short texts of the characters that a table of numbers may hold, and a few that it may
/// not.
const TABLE_LIKE_TEXT: &str = r"[0-9 ,;.*/e\n\r\té−\x1a\x22-]{0,80}";

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1992),
        failure_persistence: None,
        cases: 300,
        ..ProptestConfig::default()
    }
}

/// Generates mostly plausible distances and speeds, and now and then any `f64` at all.
fn any_float() -> impl Strategy<Value = f64> {
    prop_oneof![8 => 0.0..3.0, 8 => -100.0..5000.0, 1 => prop::num::f64::ANY]
}

/// Returns a deck's points as (x, u), in single precision.
fn points_of(deck: &Deck) -> Vec<(f32, f32)> {
    deck.points()
        .iter()
        .map(|point| (point.x.single(), point.u.single()))
        .collect()
}

/// Whether the byte at `index` of a listing is a digit that affects the value of a number.
fn is_significant_digit(listing: &[u8], index: usize) -> bool {
    let (before, from_here) = listing.split_at(index);
    // The digits in the labels 0ERROR and CF2= belong to no number.
    let is_in_label = from_here.starts_with(b"0ERROR") || from_here.starts_with(b"2=");
    let is_exponent_of_zero = before.ends_with(b"0.0000000E+") || before.ends_with(b"0.0000000E+0");
    listing[index].is_ascii_digit() && !is_in_label && !is_exponent_of_zero
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn both_readers_agree_on_a_random_deck_and_have_no_notes(seed: u64) {
        let files = random_deck(seed, 0);
        let as_meant = files
            .parse(Reading::AsMeant)
            .map_err(|error| TestCaseError::fail(error.to_string()))?;
        let bug_for_bug = files.parse(Reading::BugForBug).unwrap();

        prop_assert_eq!(as_meant.notes, Vec::<String>::new());
        prop_assert_eq!(points_of(&as_meant.deck), points_of(&bug_for_bug.deck));
    }

    #[test]
    fn any_text_is_a_deck_or_an_error_that_names_a_file(table in TABLE_LIKE_TEXT) {
        for reading in [Reading::AsMeant, Reading::BugForBug] {
            match DeckFiles::new("4", table.as_str()).parse(reading) {
                Ok(parsed) => prop_assert_eq!(parsed.deck.points().len(), 4),
                Err(error) => prop_assert!(error.to_string().contains("v1.OUT")),
            }
        }
    }

    #[test]
    fn written_points_read_back_exactly(
        points in prop::collection::vec((-1e30f32..1e30, -1e-3f32..1e4), 4..20)
    ) {
        let deck = DeckFiles::of_points(&points).parse(Reading::BugForBug).unwrap().deck;
        prop_assert_eq!(points_of(&deck), points);
    }

    #[test]
    fn the_march_ends_within_its_limits_on_any_table(
        points in prop::collection::vec((any_float(), any_float()), 4..8)
    ) {
        let deck = Deck::from_points(points).unwrap();
        let mut settings = Settings::default();
        settings.constants.assign("DX=0.01").unwrap();
        settings.limits.steps = 50_000;
        settings.limits.lines = 2000;

        match Output::of(&deck, &settings) {
            Ok(output) => {
                let listing_lines = output.listing().lines().count();
                let fort1_lines = output.fort1().unwrap_or_default().lines().count();
                prop_assert!(listing_lines + fort1_lines <= 2000);

                let listed_stations = Listing::parse(output.listing()).stations();
                prop_assert_eq!(listed_stations, output.stations().len());
            }
            Err(Stall::TooManySteps { limit, x }) => {
                // 50,000 steps of 0.01 ft must have taken the march at least 99 % of that far.
                let stopped_early = x < 0.99 * 0.01 * 50_000.0;
                prop_assert!(limit == 50_000 && !stopped_early, "{x}");
            }
            Err(Stall::TooManyLines { limit, .. }) => prop_assert_eq!(limit, 2000),
            // Any other stall says that the march would never end, so higher limits must not help.
            Err(stall) => {
                settings.limits.steps = 200_000;
                settings.limits.lines = 20_000;
                let second_stall = Output::of(&deck, &settings).err();
                let second_message = second_stall.map(|stall| stall.to_string());
                prop_assert_eq!(second_message, Some(stall.to_string()));
            }
        }
    }

    #[test]
    fn a_changed_digit_makes_two_listings_differ_in_either_order(
        search_from in 0usize..9000,
        increment in 1u8..10,
    ) {
        let listing = read_text(golden("short-blade").join("O.OUT")).into_bytes();
        let index = (search_from..).find(|&i| is_significant_digit(&listing, i)).unwrap();
        let mut changed = listing.clone();
        changed[index] = b'0' + (changed[index] - b'0' + increment) % 10;

        let (original, changed) = (Listing::parse(listing), Listing::parse(changed));
        for (a, b) in [(&original, &changed), (&changed, &original)] {
            let verdict = Comparison::of(a, b, &Tolerances::default()).verdict;
            prop_assert_eq!(verdict, Verdict::Different);
        }
    }
}
