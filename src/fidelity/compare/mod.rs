//! Compares two outputs of the old program, however each of them was printed.
//!
//! Stored outputs come from many compilers, and from programs whose owners added titles, dropped
//! WRITE statements and changed FORMATs. Comparing bytes or lines would call all of those
//! different. So each output is parsed back into numbers, and every number remembers how many
//! digits it was printed with. Two numbers agree if one value could have been printed as both.
//!
//! Reading an output takes three steps. `line` cuts a line into labelled and unlabelled numbers
//! (`printed`). `reader` groups the numbers into stations (`station`), and `contents` corrects the
//! groups where only the whole output can show a mistake. The result is a [`Listing`].
//!
//! Comparing two listings takes four more. `align` pairs their stations by distance. `differences`
//! measures each pair of numbers against the [`Tolerances`], and `omissions` lists what could not
//! be compared. From those, `comparison` decides the [`Standing`], and `cause` guesses why the
//! outputs differ.
//!
//! The two outputs are called A and B, and an array of two things holds A's and then B's. When an
//! old output is checked against the port, A is the old output.

mod align;
mod cause;
mod comparison;
mod contents;
mod differences;
mod finding;
mod line;
mod listing;
mod omissions;
mod printed;
mod reader;
mod standing;
mod station;
mod tolerance;

pub use cause::Cause;
pub use comparison::{Comparison, Divergence};
pub use finding::{Finding, FindingKind, Gap, QuantityGap};
pub use listing::Listing;
pub(super) use printed::{HALF_A_DIGIT, PrintedNumber, TRANSITION, same_position};
pub use standing::{Standing, Verdict};
pub(super) use station::PrintedStation;
pub use tolerance::Tolerances;
