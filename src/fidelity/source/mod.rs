//! Compares a user's Fortran source with the thesis's, statement by statement.
//!
//! The thesis's Fortran is not in the repository, so both sources are first reduced to an
//! `outline`. For each statement, that holds a hash of its `canonical` form and its `impact`: how
//! much it can affect the results. A statement of input, output or `DATA` must also be in one of
//! the few forms that `harmless` lists, and `printing` says what a `WRITE` claims about the
//! results. The thesis's outline is stored in `thesis.jsonl`.
//!
//! `differences` then pairs the statements of each routine, and `check` gathers the result for the
//! whole source, with `citations` of where the port has each statement.
//!
//! If the statements that can affect the numbers are the same in both sources, in the same order
//! and with the same jumps, then the numbers are the same too.

mod canonical;
mod check;
mod citations;
mod differences;
mod harmless;
mod impact;
mod outline;
mod printing;

pub(crate) use check::SourceCheck;
pub(crate) use differences::{Change, MAIN_PROGRAM, SourceDifference, WHOLE_ROUTINE};
#[cfg(feature = "cli")]
pub(crate) use impact::Impact;
#[cfg(feature = "cli")]
pub(crate) use outline::outline_as_json_lines;
