//! Ways to judge a prediction.
//!
//! - `compare` sets a solution against the case's measurements.
//! - `rank` orders every combination of models by its agreement with measurements.
//! - `overlay` predicts one case by every method, to show how much the choice matters.
//! - `band` gives the uncertainty band of the heat-transfer coefficient.

mod band;
mod compare;
mod overlay;
mod rank;

pub use compare::{Agreement, MeasuredPoint, Reference};
pub(crate) use compare::{Measurement, Measurements};
pub use overlay::{Overlay, SideSpread};
pub use rank::{Ranked, Ranking, SideRanking};
