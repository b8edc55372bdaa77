//! Evidence that the port equals the old program, from its outputs and from its source.
//!
//! - `compare` reads two outputs, and gives their [`Standing`].
//! - `formulas` recomputes each printed quantity from the others at its station.
//! - `rounding` tests whether rounding alone explains a difference.
//! - `recover` finds the constants that an output was made with.
//! - `verify` applies those three to stored outputs, to the goldens (the outputs that are kept for
//!   the tests) and to an old binary. `random` makes decks for the binary to run.
//! - `source` compares an owner's Fortran with the thesis's.
//! - [`audit`] measures how many digits of a run's results are reliable.

pub mod audit;
mod compare;
mod formulas;
mod random;
pub(crate) mod recover;
mod rng;
mod rounding;
pub(crate) mod source;
pub(crate) mod verify;

pub use compare::{
    Cause, Comparison, Divergence, Finding, FindingKind, Gap, Listing, QuantityGap, Standing,
    Tolerances, Verdict,
};
pub use random::random_deck;
pub use recover::{Certainty, Kept, RecoveredConstant, Recovery, Unrecoverable};
pub use rounding::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
pub use verify::{
    Check, CheckedRun, Checksum, Conclusion, Difference, Group, OldBinary, Spread, Verification,
    VerifyReport, c_library_matches_goldens,
};
