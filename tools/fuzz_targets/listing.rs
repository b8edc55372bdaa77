//! Compares the two halves of any bytes as outputs of the old program.
//!
//! They must be judged identical exactly when their bytes are equal, and the report must not pass
//! an escape character on to the terminal.
#![no_main]

use bladeheat::fidelity::{Comparison, Listing, Tolerances, Verdict};
use bladeheat::report::diff_text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (first, second) = bytes.split_at(bytes.len() / 2);
    let comparison = Comparison::of(
        &Listing::parse(first),
        &Listing::parse(second),
        &Tolerances::default(),
    );
    assert_eq!(comparison.verdict == Verdict::Identical, first == second);

    let colour = false;
    let report = diff_text(&comparison, ["a", "b"], colour);
    assert!(!report.contains('\x1b'));
});
