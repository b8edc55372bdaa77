//! What a run that passes with recovered constants takes for granted.

use crate::fidelity::{Certainty, CheckedRun};

const THESIS_FORMULAS: &str = "the old program had the thesis's formulas. No output can tell a changed factor \
    from another constant: one on the formula for the nose passes as another DIA.";
const INLET_VELOCITY: &str =
    "UIN is the likeliest value. The output fixes only UIN·ALENTH and DIA/UIN.";
const VALUES_IN_USE: &str = "the constants that the output does not show have the values in use.";
const TO_SETTLE: &str = "To settle that, give your source to `bladeheat source FILE.f`, which compares it with the thesis's. \
    Or give your old binary with `--against EXE --random 100`, which shows whether the constants hold on other decks.";

pub(super) fn assumptions_of(run: &CheckedRun) -> Vec<&'static str> {
    let Some(recovery) = run
        .recovery
        .as_ref()
        .filter(|_| run.verdict.passes() && run.ran_with_found_constants())
    else {
        return Vec::new();
    };
    let shown = || {
        recovery
            .constants
            .iter()
            .filter(|found| found.constant.name != "ARC")
    };
    let is_uin_open =
        shown().any(|found| matches!(found.certainty, None | Some(Certainty::TiedToUin)));
    let assumptions = [
        (true, THESIS_FORMULAS),
        (is_uin_open, INLET_VELOCITY),
        (shown().any(|found| !found.is_seen()), VALUES_IN_USE),
    ];
    assumptions
        .into_iter()
        .filter_map(|(holds, words)| holds.then_some(words))
        .collect()
}

/// A sentence for each assumption that some of these runs make, and one on how to settle them.
pub(super) fn sentences<'a>(
    runs: impl Iterator<Item = &'a Vec<&'static str>> + Clone,
) -> Vec<String> {
    let sentence = |assumption: &str| {
        let count = runs.clone().filter(|own| own.contains(&assumption)).count();
        (count > 0)
            .then(|| format!("Assumed for {count} run(s) with recovered constants: {assumption}"))
    };
    let mut sentences: Vec<String> = [THESIS_FORMULAS, INLET_VELOCITY, VALUES_IN_USE]
        .into_iter()
        .filter_map(sentence)
        .collect();
    sentences.extend((!sentences.is_empty()).then(|| TO_SETTLE.into()));
    sentences
}
