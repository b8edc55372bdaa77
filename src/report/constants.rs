//! Describes the constants of a run, and where they came from.

use crate::fidelity::Recovery;
use crate::files::{ConstantInUse, ConstantOrigin};

/// Lists the values that are not the thesis's, grouped by where they came from. For example:
/// `TTZERO=1500. DX=1.E-4 from --set; the rest as in the thesis`.
pub fn constants_summary(constants: &[ConstantInUse]) -> String {
    // Each group is a source, such as "from --set", and the constants that came from it.
    let mut groups: Vec<(String, Vec<&ConstantInUse>)> = Vec::new();
    let mut has_defaults = false;
    for constant in constants {
        if constant.origin == ConstantOrigin::Default {
            has_defaults = true;
            continue;
        }
        let source = constant.source();
        match groups.iter_mut().find(|(known, _)| *known == source) {
            Some((_, group)) => group.push(constant),
            None => groups.push((source, vec![constant])),
        }
    }

    let mut clauses: Vec<String> = groups
        .iter()
        .map(|(source, group)| format!("{} {source}", assignments(group)))
        .collect();
    if has_defaults && clauses.is_empty() {
        clauses.push("as in the thesis".into());
    } else if has_defaults {
        clauses.push("the rest as in the thesis".into());
    }
    clauses.join("; ")
}

/// A clause that names the constants which the user must give, if the output cannot be judged
/// without them.
pub(super) fn missing_constants_clause(recovery: &Recovery) -> Option<String> {
    if recovery.missing.is_empty() {
        return None;
    }
    Some(format!(
        "the output does not reveal {}, and no constant is recovered from h, since h is what is \
         being checked. Give those values with --set or --constants, even if they are the thesis's",
        recovery.missing.join(", ")
    ))
}

/// Writes each constant as `NAME=VALUE`, with blanks between them.
pub(super) fn assignments(constants: &[&ConstantInUse]) -> String {
    let assignments: Vec<String> = constants.iter().map(ToString::to_string).collect();
    assignments.join(" ")
}
