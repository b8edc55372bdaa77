//! Finds the constants that an old program was compiled with, from a deck and its output alone.
//!
//! The old program has ten constants in its source, and its owners changed them for each blade. An
//! archive often has the outputs but not the sources. Searching for all the constants at once would
//! be hopeless, but they fall into three groups, and each group shows in other printed values:
//!
//! | Module | Constants | Found from |
//! |---|---|---|
//! | `step` | `DX`, `PRINT` | The positions of the stations, and the rounding noise in `ALAM` |
//! | `gas` | `TTZERO`, `PTZERO`, `AK`, `UCRIT` | The temperatures and pressures |
//! | `scale` | `UIN`, `ALENTH`, `DIA` | `CF2`, the first `DELT`, and the rounding of `THETA` (`replay`) |
//!
//! `step` has the step length and the distance between stations. `gas` has the total temperature
//! and pressure, the ratio of specific heats and the critical speed. `scale` has the inlet
//! velocity, the chord and the leading edge's diameter. The tenth constant, `ARC`, affects no
//! result.
//!
//! Of the printed values, `ALAM` is the pressure-gradient parameter, `CF2` the turbulent friction
//! term, `DELT` the thermal thickness and `THETA` the momentum thickness.
//!
//! The heat-transfer coefficient h is what a verification tests, so nothing is found from it. A
//! constant that no other quantity determines keeps its value in use (`hidden`).
//!
//! `evidence` turns each printed number into the range of values that could have been printed as
//! it. From those ranges, each group is narrowed to a list of candidates. A person typed the
//! constants, so the candidates with the fewest digits come first (`decimal`). `search` then
//! marches with one set after another (`trial`). A set is accepted only if its march reproduces the
//! output.
//!
//! That cannot succeed for an output from another compiler, or one with few digits. `fit` then
//! estimates the constants by least squares, and the `rounding` module tells whether they could
//! have produced the output. `closest` decides in which order all this is tried.
//!
//! The result is a [`Recovery`], which also says how closely the output determines each constant
//! (`certainty`), and which constants the user must give (`support`). `save` writes it to a file.

mod certainty;
mod closest;
mod decimal;
mod evidence;
mod fit;
mod gas;
mod hidden;
mod observed;
mod recovery;
mod replay;
mod save;
mod scale;
mod search;
mod step;
mod support;
mod trial;

pub use certainty::Certainty;
pub(crate) use recovery::assumptions;
pub use recovery::{RecoveredConstant, Recovery, Unrecoverable};
pub use save::Kept;
pub(crate) use support::fitted_to_h;
