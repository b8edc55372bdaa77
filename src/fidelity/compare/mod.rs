//! Reading an output, pairing its stations with another's, and measuring the differences.

mod align;
mod comparison;
mod contents;
mod differences;
mod finding;
mod guess;
mod line;
mod listing;
mod omissions;
mod printed;
mod reader;
mod standing;
mod tolerance;

pub use comparison::{Comparison, Divergence};
pub use finding::{Finding, FindingKind, Gap, QuantityGap};
pub use guess::Cause;
pub use listing::Listing;
pub(super) use printed::{Block, Printed, TRANSITION, same_place};
pub use standing::{Standing, Verdict};
pub use tolerance::Tolerances;
