//! Predictions judged: against measurements, and against each other.

mod band;
mod compare;
mod rank;
mod spread;

pub use compare::{Agreement, MeasuredPoint, Reference};
pub(crate) use compare::{Measurement, Measurements};
pub use rank::{Ranked, Ranking, SideRanking};
pub use spread::{Overlay, SideSpread};
