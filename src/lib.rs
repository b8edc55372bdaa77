//! Gas-side heat transfer along a turbine blade, by integral boundary-layer methods.
//!
//! [`legacy`] is Al-Sayeh's 1992 program, ported so that it writes the same bytes. It stands on
//! [`fortran`], and [`files`] reads its decks as people really save them.
//! [`fidelity`] proves the port and audits its answers. [`predict`] has the newer models, and
//! [`report`] turns any of their results into text, CSV or SVG.

mod error;
pub mod exact;
pub mod fidelity;
pub mod files;
pub mod fortran;
pub mod jobs;
pub mod legacy;
mod numeric;
pub mod predict;
pub mod report;

pub use error::Error;
pub use jobs::{shard as batch, sweep};
