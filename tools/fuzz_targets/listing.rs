//! The two halves of any bytes, as outputs: they compare, and the result can be shown.
#![no_main]

use bladeheat::fidelity::{Comparison, Listing, Tolerances, Verdict};
use bladeheat::report::diff_text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (a, b) = bytes.split_at(bytes.len() / 2);
    let comparison = Comparison::of(
        &Listing::parse(a),
        &Listing::parse(b),
        &Tolerances::default(),
    );
    assert_eq!(comparison.verdict == Verdict::Identical, a == b);
    assert!(!diff_text(&comparison, ["a", "b"], false).contains('\x1b'));
});
