//! The sign-off, as one pipeline: a reference goes through one judge to one result.
//!
//! A `reference` is what the old program made of a deck: a stored output (`check`), a golden, or a
//! run of the user's binary (`live`). `judge` gives it a standing. `job` numbers the decks of a
//! verification, `totals` adds up their results, and `report` is what is filed and can be read
//! back.

mod attempt;
mod build;
mod check;
mod checked_run;
mod compiler;
mod deck_result;
mod diagnosis;
mod difference;
mod filing;
mod goldens;
mod job;
mod judge;
mod learn;
mod live;
mod old_binary;
mod opens;
mod other_inputs;
mod process;
mod reference;
mod report;
mod shrink;
mod test_decks;
mod totals;
mod verification;

#[cfg(feature = "cli")]
pub(crate) use build::Build;
pub use check::Check;
pub(crate) use checked_run::FiledRun;
pub use checked_run::{CheckedRun, Checksum};
pub(crate) use deck_result::{DeckResult, Source};
pub use goldens::c_library_matches_goldens;
pub(crate) use job::Job;
pub use old_binary::OldBinary;
pub use report::{Conclusion, Difference, Group, Spread, VerifyReport};
pub(crate) use totals::Totals;
pub use verification::Verification;
