//! Gas-side heat transfer along a turbine blade.
//!
//! # The 1992 program
//!
//! [`legacy`] is Al-Sayeh's Fortran program, ported so that it writes the same bytes. Its input is
//! called a *deck*. Each point of a deck is a distance from the stagnation point, in inches, and
//! the velocity there, in ft/s.
//!
//! ```
//! use bladeheat::legacy::{Deck, Output, Settings};
//!
//! let deck = Deck::from_points([(0.0, 0.0), (0.5, 600.0), (1.0, 900.0), (2.0, 850.0)])?;
//! let output = Output::of(&deck, &Settings::default())?;
//!
//! // The listing is the text of O.OUT, and the stations hold its numbers.
//! assert!(output.listing().contains("TRANSITION AT X="));
//! for station in output.stations() {
//!     println!("x = {:.3} ft, h = {:.1} Btu/(h·ft²·°R)", station.x, station.h);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # A prediction
//!
//! [`predict`] has the newer methods, in SI units. Distances are measured from the leading edge,
//! and are negative on the pressure side. This example builds its case in code; `Case::read` reads
//! one from a case file.
//!
//! ```
//! use bladeheat::predict::{Case, EdgeValue, Method, Models, Preset};
//!
//! // Each pressure tap has a distance in metres, and a Mach number.
//! let taps = [
//!     (-0.09, 0.7),
//!     (-0.04, 0.3),
//!     (-0.005, 0.15),
//!     (0.0, 0.0),
//!     (0.005, 0.3),
//!     (0.04, 0.75),
//!     (0.12, 0.8),
//! ];
//! let case = Case::builder()
//!     .total_pressure(3e5)
//!     .total_temperature(900.0)
//!     .inlet_mach(0.15)
//!     .turbulence(0.05)
//!     .edge(taps.map(|(metres, mach)| (metres, EdgeValue::Mach(mach))))
//!     .wall_temperature(700.0)
//!     .models(Models::from(Preset::Default).with(Method::FiniteDifference))
//!     .build()?;
//!
//! for side in case.predict()?.sides {
//!     println!("{} side: mean h = {:.0} W/(m²·K)", side.side, side.mean_h);
//!     assert!((300.0..1000.0).contains(&side.mean_h));
//! }
//! # Ok::<(), bladeheat::Error>(())
//! ```
//!
//! # Comparing two outputs
//!
//! ```
//! use bladeheat::fidelity::{Comparison, Listing, Tolerances, Verdict};
//! use bladeheat::files::{Folder, Reading};
//! use bladeheat::legacy::Settings;
//!
//! let deck = Folder::new("golden/decks/short-blade").read(Reading::AsMeant)?;
//! let new = Listing::parse(deck.run(&Settings::default())?.listing());
//! let old = Listing::read("golden/variants/fma/short-blade.OUT".as_ref())?;
//!
//! // The old output is from a build with fused multiply-add, so its last digits differ.
//! let comparison = Comparison::of(&old, &new, &Tolerances::default());
//! assert_eq!(comparison.verdict, Verdict::Different);
//!
//! let h = comparison.quantities.iter().find(|quantity| quantity.name == "HL");
//! assert!(h.unwrap().differing > 0);
//! # Ok::<(), bladeheat::Error>(())
//! ```
//!
//! # What to use
//!
//! | To | Start with | Which gives |
//! |---|---|---|
//! | Run the 1992 program | [`legacy::Deck`], and [`legacy::Settings`] with its [`legacy::Constants`] and [`legacy::Fixes`] | [`legacy::Output`] and its [`legacy::Station`]s, or a [`legacy::Stall`]. [`legacy::march`] gives one [`legacy::Record`] at a time |
//! | Read or write its files | [`files::Folder`], [`files::DeckFiles`], [`files::ConstantSources`] | [`files::ReadDeck`], [`files::ChosenConstants`] |
//! | Predict h | [`predict::Case`], from a [`predict::CaseFile`] or a builder, with its [`predict::Models`] | [`predict::Prediction`] and its [`predict::Station`]s |
//! | Compare two outputs | [`fidelity::Listing`], [`fidelity::Tolerances`] | [`fidelity::Comparison`], [`fidelity::Rounding`] |
//! | Find an output's constants | [`fidelity::Recovery`] | [`fidelity::RecoveredConstant`]s |
//! | Show a result | [`report::stations_csv`], [`report::prediction_csv`], [`report::prediction_text`], [`report::diff_text`] | Text |
//!
//! Every function that reads a user's file fails with an [`Error`], which gives the file, the cause
//! and a remedy.
//!
//! The other items in [`files`], [`fidelity`], [`jobs`] and [`report`] are the building blocks of
//! the `bladeheat` command. They stay public for programs that already use them.

#![warn(clippy::disallowed_methods)]
#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, reason = "some private items serve only the command")
)]

mod choices;
#[cfg(feature = "cli")]
mod cli;
mod compat;
mod diagnostic;
mod error;
pub mod exact;
pub mod fidelity;
pub mod files;
pub mod fortran;
pub mod jobs;
pub mod legacy;
mod name;
mod numeric;
pub mod predict;
pub mod report;
mod side;

// This is public only for `main.rs`, and is not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::Error;
// These two modules were released at the root of the crate, under these names.
pub use jobs::{shard as batch, sweep};
