//! Evidence that the port equals the old program: comparing listings, and running the two side by side.

mod align;
pub mod audit;
mod cause;
mod check;
mod checked_run;
mod diff;
mod goldens;
mod learn;
mod ledger;
mod listing;
mod old_binary;
mod outcome;
mod random;
mod recover;
mod rng;
mod shrink;
mod standing;
mod tally;
mod tolerance;
mod trial;
mod verify;
mod verify_report;

pub use cause::Cause;
pub use check::Check;
pub use checked_run::{CheckedRun, Checksum};
pub use diff::{Comparison, Divergence, Finding, FindingKind, Gap, QuantityGap, Verdict};
pub use goldens::c_library_matches_goldens;
pub use listing::Listing;
pub use old_binary::OldBinary;
pub use random::random_deck;
pub use recover::{Certainty, Kept, RecoveredConstant, Recovery, Unrecoverable};
pub use standing::Standing;
pub use tolerance::Tolerances;
pub use verify::Verification;
pub use verify_report::{Conclusion, Difference, Group, Spread, VerifyReport};
