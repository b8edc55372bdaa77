//! Compares a whole source with the thesis's, routine by routine, and gives the verdict.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::citations::citation_of;
use super::differences::{Change, MAIN_PROGRAM, SourceDifference, WHOLE_ROUTINE, compare_routine};
use super::impact::Impact;
use super::outline::{Outline, source_outlines, thesis_outlines};
use crate::diagnostic::source::{DifferenceReason, Hazard, UnknownValue};
use crate::files::fingerprint::checksum;
use crate::files::source::{Form, InitialValues, Source, Statement, StatementKind};
use crate::files::text::lines;
use crate::legacy::Constant;
use crate::name::Name;

/// How much of a fixed-form line is quoted: up to the last column that holds code.
const QUOTED_CARD_COLUMNS: usize = 72;
/// How much of a line is quoted in the forms that allow longer ones.
const QUOTED_LONG_LINE_COLUMNS: usize = 2 * QUOTED_CARD_COLUMNS;

/// How a source differs from the thesis's.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct SourceCheck {
    pub file: String,
    pub sha256: String,
    /// Whether the source is the thesis's program, apart from its constants and from differences
    /// that cannot alter a number.
    pub same_program: bool,
    /// The differences, in the order of the user's lines.
    pub differences: Vec<SourceDifference>,
}

impl SourceCheck {
    /// Compares a source with the thesis's.
    pub fn of(source: &Source) -> Self {
        Self::against(source, thesis_outlines())
    }

    /// The differences that may change the numbers.
    pub fn numerical_differences(&self) -> impl Iterator<Item = &SourceDifference> {
        self.differences
            .iter()
            .filter(|difference| difference.impact == Impact::Numbers)
    }

    fn against(source: &Source, thesis: &[Outline]) -> Self {
        let initial_values = InitialValues::of(source);
        let outlines = source_outlines(source, &initial_values);
        let mut differences = compare_routines(source, outlines, thesis);

        let line_texts: Vec<&str> = lines(&source.text.content).map(|line| line.text).collect();
        for difference in &mut differences {
            require_known_constant(difference, &initial_values);
            if difference.change != Change::Missing {
                difference.text = quote_line(&line_texts, difference.line, source.form);
            }
            if difference.impact == Impact::Numbers
                && let Some(citation) = citation_of(difference.nearest_thesis_line)
            {
                difference.rust_file = Some(citation.rust_file.into());
                difference.rust_line = Some(citation.rust_line);
            }
        }

        // A missing statement has the line before its gap, so it comes last on that line.
        differences.sort_by_key(|difference| {
            let is_missing = difference.change == Change::Missing;
            (difference.line, is_missing, difference.thesis_line)
        });
        let same_program = differences
            .iter()
            .all(|difference| difference.impact != Impact::Numbers);
        Self {
            file: source.path().recorded(),
            sha256: checksum(&source.bytes),
            same_program,
            differences,
        }
    }
}

/// Raises the impact of a changed assignment of a constant, if the constant's value is not known. A
/// constant may be set in another way than in the thesis, but the port needs its value.
fn require_known_constant(difference: &mut SourceDifference, initial_values: &InitialValues) {
    let Some(variable) = difference.subject.strip_suffix('=') else {
        return;
    };
    let Ok(constant) = variable.parse::<Constant>() else {
        return;
    };
    // Nothing in the output depends on `ARC`, the length of the surface.
    if constant == Constant::Arc || difference.routine != MAIN_PROGRAM {
        return;
    }

    let constant = constant.name();
    let reason = match initial_values.get(constant).map(|initial| &initial.value) {
        Some(Ok(_)) => return,
        Some(Err(reason)) => reason.clone(),
        None => UnknownValue::NeverSet,
    };
    difference.set_impact(
        Impact::Numbers,
        DifferenceReason::UnknownConstant { constant, reason },
    );
}

/// Returns the text of the line that has this number, cut to a length that can be shown.
fn quote_line(line_texts: &[&str], number: usize, form: Form) -> Option<String> {
    let text = line_texts.get(number.checked_sub(1)?)?;
    let columns = match form {
        Form::Fixed => QUOTED_CARD_COLUMNS,
        Form::Wide | Form::Free => QUOTED_LONG_LINE_COLUMNS,
    };
    let quoted: String = text.chars().take(columns).collect();
    Some(quoted.trim().into())
}

/// Compares the routines that have the same name. A routine that only one source has counts as a
/// single difference.
fn compare_routines(
    source: &Source,
    mut user_routines: Vec<Outline>,
    thesis_routines: &[Outline],
) -> Vec<SourceDifference> {
    user_routines.retain(|routine| !routine.entries.is_empty());
    let last_line = source
        .statements()
        .map(|statement| statement.code.line)
        .max()
        .unwrap_or(1);

    let mut differences = Vec::new();
    for thesis in thesis_routines {
        let same_name = user_routines
            .iter()
            .position(|user| user.name == thesis.name);
        match same_name {
            Some(index) => {
                let user = user_routines.remove(index);
                differences.extend(compare_routine(&user.entries, &thesis.entries));
            }
            None => differences.push(SourceDifference {
                subject: WHOLE_ROUTINE.into(),
                impact: Impact::Numbers,
                ..SourceDifference::missing(&thesis.entries[0], last_line)
            }),
        }
    }

    let used_names = names_used(source);
    for added in user_routines {
        differences.push(SourceDifference {
            subject: WHOLE_ROUTINE.into(),
            impact: impact_of_added_routine(&added, &used_names),
            ..SourceDifference::added(&added.entries[0])
        });
    }
    differences
}

/// Every name that a source uses outside the headers of its routines.
fn names_used(source: &Source) -> HashSet<&str> {
    source
        .statements()
        .filter(|statement| !matches!(statement.kind, StatementKind::Header | StatementKind::Entry))
        .flat_map(Statement::all_names)
        .collect()
}

/// An added program unit may change the numbers, unless it is a routine that cannot be reached.
fn impact_of_added_routine(routine: &Outline, used_names: &HashSet<&str>) -> Impact {
    let entries = &routine.entries;
    let is_routine = matches!(entries[0].subject.as_str(), "SUBROUTINE" | "FUNCTION");
    let may_be_called = used_names.contains(routine.name.as_str())
        || entries
            .iter()
            .any(|entry| entry.subject.starts_with("ENTRY"));
    // Even a routine that is never called can give a COMMON block its first values.
    let may_initialise_common = entries.iter().any(|entry| {
        entry.subject == "COMMON"
            || matches!(
                entry.hazard,
                Some(Hazard::NotUnderstood | Hazard::PastColumn72)
            )
    });

    if is_routine && !may_be_called && !may_initialise_common {
        Impact::Unused
    } else {
        Impact::Numbers
    }
}

#[cfg(test)]
mod tests;
