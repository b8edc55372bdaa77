//! The constants that the user must give before a run can be judged.

use std::path::Path;

use super::evidence::Evidence;
use super::trial::Trial;
use crate::Error;
use crate::fidelity::compare::{Listing, Standing};
use crate::fidelity::rounding::{Mismatch, Rounding};
use crate::files::{ConstantInUse, ConstantOrigin};
use crate::legacy::{Constant, Constants};

/// The reason why `output` cannot pass with these constants, if an earlier release fitted any of
/// them to the output's own h and saved it.
pub(crate) fn fitted_to_h(output: &Listing, constants: &[ConstantInUse]) -> Option<Error> {
    // Hardly any run has such a file, so the output is examined only if this one does.
    let suspect = constants.iter().find(|value| is_old_estimate(value))?;
    let names = names_fitted_to_h(&Evidence::of(output)?, constants);
    if names.is_empty() {
        return None;
    }
    let cause = format!(
        "an earlier release estimated {} from this output's h, so they cannot confirm it",
        names.join(", ")
    );
    let remedy = "write the values that your program had in that file, and delete its first line";
    let file = suspect.file.as_deref().unwrap_or_default();
    Some(Error::in_file(Path::new(file), cause, remedy))
}

/// The names of the constants that must be given before the closest trial can count as passing or
/// as different. There are none if the output can be judged without them.
pub(super) fn missing_constants(
    evidence: &Evidence,
    constants: &[ConstantInUse],
    closest: &Trial,
) -> Vec<&'static str> {
    if closest.is_plausible() {
        return names_fitted_to_h(evidence, constants);
    }
    if is_damaged(closest) {
        return Vec::new();
    }

    let mut missing = Vec::new();
    for (constant, in_use) in hidden_constants_of_h(evidence, constants) {
        if !is_known(in_use) {
            missing.push(constant);
        }
    }

    // If the station at x = 0 agrees, it has confirmed DIA/UIN, provided that the gas is known.
    let agrees_at_start = closest.first_unexplained_x().is_some_and(|x| x > 0.0);
    let is_of_leading_edge =
        |constant: &Constant| matches!(constant, Constant::Uin | Constant::Dia);
    if agrees_at_start && missing.iter().all(is_of_leading_edge) {
        return Vec::new();
    }
    missing.into_iter().map(Constant::name).collect()
}

/// Whether the output differs in a way that no constants can explain.
fn is_damaged(trial: &Trial) -> bool {
    let Some(comparison) = &trial.comparison else {
        return false;
    };
    comparison.standing == Standing::Different
        && matches!(
            comparison.rounding,
            Some(Rounding::OtherContents {
                what: Mismatch::Damage
                    | Mismatch::BadField
                    | Mismatch::OutOfOrder
                    | Mismatch::TwinsDisagree,
                ..
            })
        )
}

/// The constants that h depends on and the output hides, each with its value in use. The chord
/// `ALENTH` is not among them, because it cancels from h.
fn hidden_constants_of_h<'a>(
    evidence: &Evidence,
    constants: &'a [ConstantInUse],
) -> Vec<(Constant, &'a ConstantInUse)> {
    let all = Constant::ALL.iter().copied().zip(constants);
    all.filter(|&(constant, _)| constant != Constant::Alenth && evidence.hides(constant))
        .collect()
}

/// Whether a value was given, or found from other evidence, and is not just a default.
fn is_known(value: &ConstantInUse) -> bool {
    match &value.saved_by_recover {
        Some(saved) => !saved.is_hidden() && !is_old_estimate(value),
        None => value.origin != ConstantOrigin::Default,
    }
}

/// Whether an earlier release, whose fit used h, estimated a value for the run's own folder.
fn is_old_estimate(value: &ConstantInUse) -> bool {
    let Some(saved) = &value.saved_by_recover else {
        return false;
    };
    value.origin == ConstantOrigin::DeckFolder
        && saved.by_earlier_release
        && saved.origin == ConstantOrigin::Estimated
}

/// The old estimates that are not the thesis's values, although only h could have moved them.
fn names_fitted_to_h(evidence: &Evidence, constants: &[ConstantInUse]) -> Vec<&'static str> {
    let mut names = Vec::new();
    for (constant, in_use) in hidden_constants_of_h(evidence, constants) {
        let thesis_value = Constants::default().get(constant).shortest();
        if is_old_estimate(in_use) && in_use.value != thesis_value {
            names.push(constant.name());
        }
    }
    names
}
