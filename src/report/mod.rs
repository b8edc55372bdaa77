//! Results for people and for other programs: text, CSV, JSON, SVG plots and HTML pages.
//!
//! Each function takes a finished result and returns it rendered. None of them reads or writes a
//! file. A function's name gives the result and the format, as in [`prediction_csv`]; a `_summary`
//! is the short form. The plots and pages need the feature `plots`.

pub(crate) mod audit;
mod cascade;
mod constants;
mod csv;
mod diff;
pub(crate) mod json;
mod overlay;
#[cfg(feature = "plots")]
pub(crate) mod plots;
mod prediction;
mod ranking;
mod recovery;
mod rounding;
mod runs;
pub(crate) mod sign_off;
mod source;
#[cfg(feature = "cli")]
mod source_findings;
mod stations;
mod sweep;
mod table;

pub use audit::{audit_json, audit_summary, audit_text, quirks_text};
pub use cascade::{cascade_csv, cascade_text, film_csv};
pub use constants::constants_summary;
pub use diff::{diff_summary, diff_text};
pub use json::sign_off::verify_json;
pub use overlay::{overlay_csv, overlay_text};
#[cfg(feature = "plots")]
pub use plots::{
    audit_html, cascade_svg, overlay_svg, prediction_svg, run_svg, sweep_svg, verify_html,
};
pub use prediction::{prediction_csv, prediction_text, profiles_csv};
pub use ranking::{ranking_csv, ranking_text};
pub use recovery::{recovery_summary, recovery_text};
#[cfg(feature = "cli")]
pub(crate) use runs::constants_of;
pub use runs::{constants_hint, run_summary, verdict_counts};
pub use sign_off::verify_text;
#[cfg(feature = "cli")]
pub(crate) use source::{source_verdict, source_warnings};
#[cfg(feature = "cli")]
pub(crate) use source_findings::SourceFindings;
pub use stations::stations_csv;
pub use sweep::{sweep_header, sweep_rows};
#[cfg(feature = "cli")]
pub(crate) use table::wrapped;

#[allow(deprecated)]
pub use crate::compat::jobs::sweep_row_failed;
#[allow(deprecated)]
#[cfg(feature = "plots")]
pub use crate::compat::joined::joined_html;
#[allow(deprecated)]
pub use crate::compat::joined::joined_text;
#[allow(deprecated)]
pub use crate::compat::names::{shell_word, terminal_safe};
