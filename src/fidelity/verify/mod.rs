//! The verification of runs: gather the evidence about each, and grade it in one pure function.
//!
//! One run takes these steps:
//!
//! 1. Its `setup` says which files and constants it has, and `run_source` what a Fortran source
//!    says about its formulas. Its `reference` is what the old program made of the deck: a stored
//!    output (`check`), a golden (`goldens`), or a run of the user's binary (`live`).
//! 2. `examine` runs the port, and makes every test that the run calls for. It decides no result.
//! 3. The facts that it finds are the run's `evidence`, which nothing changes afterwards.
//! 4. `grade` turns the evidence into a standing and a `reason`. Every rule of a verdict is there.
//! 5. `checked_run` is the public view of all this, and is built last.
//!
//! A `verification` describes many runs. `job` numbers its decks, `totals` adds up their results,
//! and `filing` makes the `report`. `json` has the forms in which runs and reports are stored.
//!
//! The *port* is bladeheat's copy of the old program. A *golden* is a built-in deck with its
//! output.

mod attempt;
mod build;
mod check;
mod checked_run;
mod checksum;
mod compiler;
mod deck_result;
mod diagnosis;
mod difference;
mod evidence;
mod examine;
mod filing;
mod goldens;
mod grade;
mod job;
mod json;
mod learn;
mod live;
mod old_binary;
mod opens;
mod other_inputs;
mod process;
mod reason;
mod reference;
mod report;
mod run_source;
mod setup;
mod shrink;
mod test_decks;
mod totals;
mod verification;

pub(crate) use build::Build;
pub use check::Check;
pub use checked_run::CheckedRun;
pub use checksum::Checksum;
pub(crate) use deck_result::{DeckResult, Source};
pub use goldens::c_library_matches_goldens;
pub(crate) use job::Job;
pub(crate) use json::FiledRun;
pub use old_binary::OldBinary;
pub(crate) use report::StoredOutputs;
pub use report::{Conclusion, Difference, Group, Spread, VerifyReport};
pub(crate) use run_source::RunSource;
pub(crate) use totals::Totals;
pub use verification::Verification;
