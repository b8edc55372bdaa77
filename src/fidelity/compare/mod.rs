//! Compares two outputs of the old program, however each of them was printed.
//!
//! Stored outputs come from many compilers, and from programs whose owners added titles, dropped
//! WRITE statements and changed FORMATs. Comparing bytes or lines would call all of those
//! different. So each output is parsed back into numbers, and every number remembers how many
//! digits it was printed with. Two numbers agree if one value could have been printed as both.
//!
//! Reading an output takes three steps. `line` cuts a line into labelled and unlabelled numbers
//! (`spelling`, `printed`). `reader` groups the numbers into stations (`station`), and `contents`
//! settles what only the whole output can show, such as the format of a field of asterisks
//! (`overflow`) and the values at x = 0 of a later case (`left_over`). The result is a [`Listing`].
//!
//! Comparing two listings takes four more. `align` pairs their stations by distance. `differences`
//! measures each pair of numbers against the [`Tolerances`], with `unpaired` for the fields that
//! form no pair, and `omissions` lists what could not be compared. From those, `comparison` decides
//! the [`Standing`], and `cause` guesses why the outputs differ.
//!
//! No step drops a number that stands under one of the old program's labels. It becomes part of a
//! station, or else the listing records its line as *unreadable*, and cannot pass.
//!
//! The two outputs are called A and B, and an array of two things holds A's and then B's. When an
//! old output is checked against the port, A is the old output.

mod align;
mod cause;
mod comparison;
mod contents;
mod differences;
mod finding;
mod left_over;
mod line;
mod listing;
mod omissions;
mod overflow;
mod printed;
mod reader;
mod spelling;
mod standing;
mod station;
mod tolerance;
mod unpaired;

pub use cause::Cause;
pub use comparison::{Comparison, Divergence};
pub use finding::{Finding, FindingKind, Gap, QuantityGap};
pub use listing::Listing;
pub(super) use listing::MIN_DIGITS;
pub(super) use printed::{HALF_A_DIGIT, PrintedNumber, TRANSITION, same_position};
pub use standing::{Standing, Verdict};
pub(super) use station::PrintedStation;
pub use tolerance::Tolerances;
pub(super) use unpaired::density;
