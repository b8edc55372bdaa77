//! Evidence that the port equals the old program: comparing listings, and running the two side by side.

mod align;
pub mod audit;
mod cause;
mod diff;
mod goldens;
mod listing;
mod old_binary;
mod outcome;
mod random;
mod rng;
mod shrink;
mod tally;
mod tolerance;
mod verify;
mod verify_report;

pub use cause::Cause;
pub use diff::{Comparison, Divergence, Finding, FindingKind, Gap, QuantityGap, Verdict};
pub use goldens::c_library_matches_goldens;
pub use listing::Listing;
pub use old_binary::OldBinary;
pub use random::random_deck;
pub use tolerance::Tolerances;
pub use verify::Verification;
pub use verify_report::{Difference, Group, Spread, VerifyReport};
