//! The constants of a run, and where they came from, in words.

use crate::files::{ConstantInUse, ConstantOrigin};

/// The values that are not the thesis's own, each group followed by its source.
pub fn constants_summary(constants: &[ConstantInUse]) -> String {
    let mut sources: Vec<(String, Vec<&ConstantInUse>)> = Vec::new();
    for constant in constants
        .iter()
        .filter(|constant| constant.origin != ConstantOrigin::Default)
    {
        match sources
            .iter_mut()
            .find(|(source, _)| *source == constant.source())
        {
            Some((_, group)) => group.push(constant),
            None => sources.push((constant.source(), vec![constant])),
        }
    }
    let mut parts: Vec<String> = sources
        .iter()
        .map(|(source, group)| format!("{} {source}", assignments(group)))
        .collect();
    if constants
        .iter()
        .any(|constant| constant.origin == ConstantOrigin::Default)
    {
        parts.push(
            if parts.is_empty() {
                "as in the thesis"
            } else {
                "the rest as in the thesis"
            }
            .into(),
        );
    }
    parts.join("; ")
}

pub(super) fn assignments(constants: &[&ConstantInUse]) -> String {
    constants
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(" ")
}
