//! Results as SVG figures and as HTML pages. They need the feature `plots`.
//!
//! A figure is made in three steps:
//!
//! 1. A module such as `prediction` or `sweep` turns a result into a `Figure` of named `Chart`s,
//!    which hold only data and labels.
//! 2. `figure` picks the charts that the user wants, and shares the height among them.
//! 3. `layout` draws each chart on an `svg::Canvas`, with the help of `axis` and `label`.
//!
//! The modules whose names end in `_page` build HTML pages from the pieces in `markup`.

#[cfg(feature = "cli")]
mod archive_page;
mod audit_page;
mod axis;
mod bars;
mod blade;
mod cascade;
mod chart;
mod figure;
mod label;
mod layout;
mod markup;
mod overlay;
mod prediction;
mod run;
mod sign_off_page;
mod surface;
mod svg;
mod sweep;

pub use audit_page::audit_html;
pub use cascade::cascade_svg;
pub use overlay::overlay_svg;
pub use prediction::prediction_svg;
pub use run::run_svg;
pub use sign_off_page::verify_html;
pub use sweep::sweep_svg;
#[cfg(feature = "cli")]
pub(crate) use {
    archive_page::archive_html,
    cascade::cascade_figure,
    figure::{Figure, Style},
    overlay::overlay_figure,
    prediction::prediction_figure,
    run::run_figure,
    sign_off_page::sign_off_html,
    sweep::sweep_figure,
};
