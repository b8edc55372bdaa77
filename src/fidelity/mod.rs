//! Evidence that the port equals the old program: comparing outputs, and running the two side by side.

mod align;
pub mod audit;
mod cause;
mod check;
mod checked_run;
mod diff;
mod finding;
mod goldens;
mod learn;
mod ledger;
mod listing;
mod old_binary;
mod outcome;
mod random;
mod recover;
mod rng;
mod rounding;
mod shrink;
mod standing;
mod tally;
mod tolerance;
mod trial;
mod trials;
mod verification;

mod verify_report;

pub use cause::Cause;
pub use check::Check;
pub use checked_run::{CheckedRun, Checksum};
pub use diff::{Comparison, Divergence, Verdict};
pub use finding::{Finding, FindingKind, Gap, QuantityGap};
pub use goldens::c_library_matches_goldens;
pub(crate) use ledger::Ledger;
pub use listing::Listing;
pub use old_binary::OldBinary;
pub use random::random_deck;
pub use recover::{Certainty, Kept, RecoveredConstant, Recovery, Unrecoverable};
pub use rounding::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
pub use standing::Standing;
pub use tolerance::Tolerances;
pub(crate) use trials::Trials;
pub use verification::Verification;
pub use verify_report::{Conclusion, Difference, Group, Spread, VerifyReport};
