//! The three values at x = 0 that a program which loops over cases has left from the case before.
//!
//! The old program prints `UDQVIS`, `TRMCRT` and `DELTA` at x = 0 before it has computed them. In
//! its first case they are zero. In a later one they are still those of the last laminar step, at
//! which the Reynolds number `UDQVIS` reached its limit `TRMCRT`. Nothing is computed from them.

use super::printed::PrintedNumber;
use super::station::PrintedStation;

/// The labels of the values that can be left over.
const LABELS: [&str; 3] = ["UDQVIS", "TRMCRT", "DELTA"];

/// Whether the number is one of the three, and is not zero.
pub(super) fn may_be_left_over(number: PrintedNumber) -> bool {
    LABELS.contains(&number.name()) && number.value != 0.0
}

/// Whether the three values of the station at x = 0 are left over from another case.
///
/// `previous_end` is the last laminar station of the previous output in the same file. If there is
/// one, the values must be its own. Otherwise they must be those of some transition.
pub(super) fn are_left_over(start: PrintedStation, previous_end: Option<PrintedStation>) -> bool {
    if !start.numbers.iter().copied().any(may_be_left_over) {
        return false;
    }
    let source = previous_end.unwrap_or(start);
    for name in LABELS {
        for number in start.occurrences(name) {
            if !source.get(name).is_some_and(|it| it.agrees_with(number)) {
                return false;
            }
        }
    }
    previous_end.is_some() || could_be_from_transition(start)
}

fn could_be_from_transition(station: PrintedStation) -> bool {
    let [Some(reynolds), Some(limit), Some(ratio)] = LABELS.map(|name| station.get(name)) else {
        return false;
    };
    let are_all_positive = [reynolds, limit, ratio]
        .iter()
        .all(|number| number.value > 0.0 && number.value.is_finite());
    are_all_positive && reynolds.value >= limit.value
}
