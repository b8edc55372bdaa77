//! Everything but the deck that decides a run.

use super::{Constants, Limits};
use crate::fortran::Precision;

/// How to run the march. The default is the old program.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The constants that users recompiled for.
    pub constants: Constants,
    /// The width of `REAL`.
    pub precision: Precision,
    /// Where to give up.
    pub limits: Limits,
}
