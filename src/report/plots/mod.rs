//! Results as SVG plots, and as HTML pages that hold them. The feature `plots` brings these in.

mod audit_page;
mod axis;
mod bars;
mod cascade;
mod chart;
mod markup;
mod overlay;
mod prediction;
mod run;
mod sign_off_page;
mod sweep;

pub use audit_page::audit_html;
pub use cascade::cascade_svg;
pub use overlay::overlay_svg;
pub use prediction::prediction_svg;
pub use run::run_svg;
pub use sign_off_page::verify_html;
pub use sweep::sweep_svg;
