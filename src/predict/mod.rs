//! Prediction of the heat transfer on both sides of a blade.
//!
//! This module has all the methods of the thesis that the old program came from, and several
//! others. It works in `f64` and SI, and has none of the old program's quirks. Nothing here can
//! change a byte of O.OUT, the old program's output file.
//!
//! A [`Case`] describes a blade and its flow. Read one from a file, or make one with a
//! [`CaseBuilder`]. [`Case::predict`] then finds the flow outside the boundary layer, solves the
//! layer on each side with the case's [`Models`], and returns a [`Prediction`]. To judge the
//! result, use [`Case::predict_with_band`], [`Case::predict_by_every_method`] or a [`Ranking`].
//!
//! Equation numbers are the thesis's unless another source is named. The pages in `docs/` have the
//! equations, their ranges and their measured errors.
//!
//! ```
//! use bladeheat::predict::Case;
//!
//! let case = Case::read("examples/c3x-149/case.toml".as_ref())?;
//! let prediction = case.predict()?;
//! assert!(prediction.sides[0].stations[0].h > 500.0);
//! # Ok::<(), bladeheat::Error>(())
//! ```

mod air;
pub mod cascade;
pub(crate) mod case;
pub(crate) mod conditions;
pub mod cooling;
pub(crate) mod edge;
pub(crate) mod gas;
mod models;
mod prediction;
mod profiles;
mod reference;
mod sensitivity;
pub(crate) mod similarity;
mod solver;
pub(crate) mod study;
mod transition;
mod velocity_layer;

pub use case::{Case, CaseBuilder};
pub use cooling::rows::{FilmRow, Holes};
pub use edge::{EdgeValue, Interpolation, Stagnation};
pub use gas::Properties;
pub use models::{
    Closure, Laminar, Length, Method, Models, Onset, Origin, Path, Preset, Scheme, SideModels,
    Start, Turbulent, Viscosity,
};
pub use prediction::{Band, Prediction, SidePrediction, Station};
pub use profiles::ProfilePoint;
pub use reference::ReferenceState;
pub use solver::Stop;
pub use study::{
    Agreement, MeasuredPoint, Overlay, Ranked, Ranking, Reference, SideRanking, SideSpread,
};

pub use crate::side::Side;

// These read and write files, so they are defined in `files`. Nothing in `predict` uses them.
pub use crate::files::case::CaseFile;
pub use crate::files::old_deck::OldDeck;
