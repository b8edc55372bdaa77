//! All that an audit finds.

use serde::Serialize;

use super::method::MethodError;
use super::{Budget, Loss, Overshoot, PointEffect, QuirkFinding, Refinement, StationDigits, Trust};
use crate::files::ConstantInUse;

/// The audit of one deck. Distances are in feet, and errors are relative.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// The file that holds the deck's points.
    pub deck: String,
    /// The constants that were changed, as flags.
    pub settings: Vec<String>,
    /// The seed of the ensembles.
    pub seed: u64,
    /// Where the old program puts transition.
    pub transition_ft: Option<f64>,
    /// Where it does so in double precision.
    pub transition_f64_ft: Option<f64>,
    /// The end of the blade.
    pub length_ft: f64,
    /// How many digits to believe.
    pub verdict: Vec<Trust>,
    /// The sources of error, largest first.
    pub budget: Budget,
    /// Each printed station on the blade, with the digits that rounding leaves.
    pub stations: Vec<StationDigits>,
    /// The program's expressions, by how many digits they lose.
    pub losses: Vec<Loss>,
    /// The refinement of DX.
    pub step_size: Vec<Refinement>,
    /// The cubic's largest excursion between two points.
    pub overshoot: Option<Overshoot>,
    /// Where transition falls without each point.
    pub points: Vec<PointEffect>,
    /// The whole register, with what each quirk does on this deck.
    pub quirks: Vec<QuirkFinding>,
    /// What the user should know, in plain words.
    pub warnings: Vec<String>,
    /// What an audit does not measure.
    pub caveat: &'static str,
    /// Each constant, and where it came from.
    pub constants: Vec<ConstantInUse>,
    /// The laminar method's own error on this deck, if the deck is a flow that can be solved.
    pub method: Option<MethodError>,
    /// h at x = 0, which comes from `DIA`, over the h that the deck's own slope gives there, less 1.
    pub nose_error: Option<f64>,
    /// Whether the output holds NaN or Infinity.
    pub holds_nan: bool,
    /// Whether the O.OUT in the deck's folder is of another run than this one.
    pub is_another_run: bool,
}
