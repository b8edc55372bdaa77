//! An owner's Fortran source against the thesis's, statement by statement.
//!
//! Both are reduced to an `outline`: a hash of each statement in one `spelling`, with its `bearing` on the results.
//! The thesis's outline is carried in `thesis.jsonl`. If the statements that bear on the numbers are the same in both,
//! in the same order and with the same jumps, then so are the numbers.

mod bearing;
mod check;
mod citations;
mod differences;
mod doubts;
mod outline;
mod spelling;

#[cfg(feature = "cli")]
pub(crate) use bearing::Bearing;
pub(crate) use check::SourceCheck;
pub(crate) use differences::{Change, SourceDifference};
#[cfg(feature = "cli")]
pub(crate) use outline::outline_text;
