//! The whole of the thesis, and its companion methods, on both sides of a blade: in `f64` and SI,
//! and without the old program's quirks. Nothing here can change a byte of O.OUT.
//!
//! Equation numbers are the thesis's unless another source is named. `docs/methods.md` has the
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

pub mod cascade;
mod case;
mod cautions;
mod compare;
pub mod cooling;
mod curve;
mod deck;
mod flow;
mod freestream;
mod gas;
mod input;
mod laminar;
mod models;
mod nose;
mod prediction;
mod rank;
mod solver;
mod spread;
mod transition;
mod turbulent;

pub use case::{Case, Side};
pub use compare::{Agreement, MeasuredPoint};
pub use cooling::rows::FilmRow;
pub use deck::OldDeck;
pub use input::CaseFile;
pub(crate) use input::units::split as split_unit;
pub use models::{
    Laminar, Length, Method, Models, Onset, Origin, Path, Preset, SideModels, Start, Turbulent, Viscosity,
};
pub use prediction::{Prediction, SidePrediction, Station};
pub use rank::{Ranked, Ranking, SideRanking};
pub use spread::{Overlay, SideSpread};
