//! The exit statuses that are not errors.

use crate::fidelity::Verdict;

/// The exit status of a command that did its job, or found no difference.
pub const DONE: u8 = 0;
pub const DIFFERENT: u8 = 1;

pub fn status_of(verdict: Verdict) -> u8 {
    if verdict == Verdict::Different { DIFFERENT } else { DONE }
}
