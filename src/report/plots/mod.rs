//! Results as SVG plots, and as HTML pages that hold them. The feature `plots` brings these in.

#[cfg(feature = "cli")]
mod archive_page;
mod audit_page;
mod axis;
mod bars;
mod blade;
mod cascade;
mod chart;
mod figure;
mod heat;
mod layout;
mod markup;
mod overlay;
mod prediction;
mod run;
mod sign_off_page;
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
