//! The sign-off: the report of `bladeheat verify`, which says whether the port reproduces each of
//! the user's runs, and what to do about those that it does not.
//!
//! Each checked run is first put into words as a [`RunEntry`], with the action that it calls for. A
//! [`SignOff`] joins those entries to the totals of the job, and supplies the sentences and tables
//! that all formats share. `text` lays them out, and so do `json::sign_off` and
//! `plots::sign_off_page`.
//!
//! The *port* is bladeheat's copy of the old program.

pub(super) mod action;
pub(super) mod content;
pub(super) mod run_entry;
mod text;

#[cfg(feature = "plots")]
pub(crate) use self::content::SignOff;
#[cfg(feature = "cli")]
pub(crate) use self::run_entry::RunEntry;
pub use self::text::verify_text;
#[cfg(feature = "cli")]
pub(crate) use self::text::{full_text, terminal_text};
