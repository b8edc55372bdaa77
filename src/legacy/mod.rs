//! The port of the 1992 program, operation for operation.
//!
//! [`march()`] runs the program on a [`Deck`] with some [`Settings`], and [`Output`] collects what
//! it writes. Each Fortran routine has a file under its Fortran name, and the main program is in
//! `program/`. `fast/` gives the same results sooner, and need not be read to check the port.
//!
//! Local variables keep their Fortran names, so that the code can be laid beside the Fortran
//! source; `docs/internals/fortran-map.md` explains them. A comment such as `// 2479` gives the
//! line of the thesis on which a statement begins. `bladeheat source` uses those comments to point
//! from a Fortran statement to its port. Equation numbers are those of the thesis.
//!
//! Units are the original's: feet, seconds, slugs, °R, psia, and Btu/(h·ft²·°R) for h.
//!
//! Floating-point arithmetic is not associative, so no expression here may be rearranged.

mod afquir;
mod constants;
mod critcl;
mod deck;
mod dtfrmx;
pub(crate) mod equations;
mod fast;
mod formats;
mod lagrng;
mod limits;
mod march;
mod output;
mod pran;
mod procom;
mod program;
mod proper;
mod quirk;
mod record;
mod settings;
mod srchx;
mod suspicion;
mod tlook;
mod vloct;

pub use afquir::{Convergence, Guess, RootFinder, Step, Trial};
pub(crate) use constants::RoundedConstants;
pub use constants::{Constant, Constants, SettingError};
pub use critcl::critical_reynolds;
pub use deck::{Deck, DeckSizeError, Point};
pub use dtfrmx::{ThicknessRatio, thickness_ratio};
pub use lagrng::lagrange;
pub use limits::{Limits, Stall};
pub use march::march;
pub(crate) use march::march_in;
pub use output::Output;
pub use pran::stagnation_constant;
pub use procom::{GasFault, Mixture, Thermodynamics, thermodynamics};
pub use proper::{Air, Properties};
pub use quirk::{FixError, Fixes, Quirk};
pub use record::{LaminarStation, Record, Regime, Stage, Station, Summary, TurbulentStation};
pub use settings::Settings;
pub use srchx::{Bracket, Outside, bracket};
pub use suspicion::Suspicion;
pub(crate) use suspicion::suspicions;
pub use tlook::{Cursor, Table};
pub use vloct::{Velocity, VelocityCurve};
