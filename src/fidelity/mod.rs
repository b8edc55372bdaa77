//! Evidence that the port equals the old program: comparing outputs, and running the two side by side.
//!
//! `compare` reads two outputs and gives their [`Standing`]. `rounding` tells whether rounding explains a
//! difference, and `recover` finds the constants behind an output. `verify` puts stored outputs, goldens and
//! an old binary's through those three. `source` compares an owner's Fortran with the thesis's.

pub mod audit;
mod compare;
mod random;
mod recover;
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
