//! The rules that turn the evidence about a run into its result.
//!
//! Nothing here reads a file or runs a program. Only the agreement of the two outputs can make a
//! run pass. Each later rule may take that pass away or lower it, and none can give one.
//!
//! The *port* is bladeheat's copy of the old program.

use super::evidence::{Evidence, OldEnding, RecoveryOutcome};
use super::reason::Reason;
use crate::fidelity::compare::Standing;
use crate::fidelity::recover::Unrecoverable;

/// A run's result, and the reason for it if the comparison of the outputs does not show that.
#[derive(Debug, Clone)]
pub(super) struct Grade {
    pub standing: Standing,
    pub reason: Option<Reason>,
}

impl Grade {
    fn because(standing: Standing, reason: Reason) -> Self {
        Self {
            standing,
            reason: Some(reason),
        }
    }

    fn with_standing(self, standing: Standing) -> Self {
        Self { standing, ..self }
    }
}

/// The rules that follow the first grade, in order. Each returns the grade that it was given,
/// unless it applies.
const RULES: [fn(&Evidence, Grade) -> Grade; 8] = [
    a_stall_with_the_wrong_constants_is_a_difference,
    an_output_that_no_constants_fit_says_why,
    a_hidden_constant_leaves_the_run_undecided,
    the_two_paths_must_agree,
    the_messages_must_agree,
    implausible_constants_prove_nothing,
    constants_that_were_fitted_to_h_prove_nothing,
    recovered_constants_prove_nothing_against_a_changed_source,
];

/// Decides the result of a run.
pub(super) fn grade(evidence: &Evidence) -> Grade {
    let mut grade = match evidence.outputs {
        Some(agreement) => Grade {
            standing: agreement.standing(evidence.allows_rounding),
            reason: None,
        },
        None => when_an_output_is_missing(evidence),
    };
    for rule in RULES {
        grade = rule(evidence, grade);
    }
    grade
}

/// The grade of a run for which one of the programs gave no output, or neither did.
fn when_an_output_is_missing(evidence: &Evidence) -> Grade {
    use OldEnding::{CouldNotRun, Endless, Refused, Stored, StoredBlank, TimedOut};

    let endings = |standing, remedy| {
        let reason = Reason::Endings {
            old: evidence.old_ending_text.clone(),
            port_stop: evidence.port_stop.clone(),
            remedy,
        };
        Grade::because(standing, reason)
    };
    match (evidence.old_ending, &evidence.port_stop) {
        // A program that cannot run neither agrees with the port nor differs from it.
        (CouldNotRun, _) => {
            let reason = Reason::CouldNotRun(evidence.old_ending_text.clone());
            Grade::because(Standing::Failed, reason)
        }
        // The old program leaves an empty O.OUT when it stops on its input.
        (StoredBlank, Some(error)) if !error.is_stall() => {
            Grade::because(Standing::BothStop, Reason::Error(error.clone()))
        }
        (Stored | StoredBlank, Some(error)) => {
            Grade::because(Standing::Failed, Reason::Error(error.clone()))
        }
        (Refused, Some(error)) if !error.is_stall() => {
            endings(Standing::BothStop, "check the deck")
        }
        (Endless | TimedOut, Some(error)) if error.is_stall() => {
            endings(Standing::BothStop, "check the deck")
        }
        (TimedOut, _) => endings(Standing::TimedOut, "raise --timeout"),
        (Refused, None) => endings(
            Standing::Different,
            "if it crashed, build it again with -fno-automatic, which gfortran's default flags \
             lack",
        ),
        _ => endings(Standing::Different, "check the deck"),
    }
}

/// If the port stalls, but finishes with the constants that the output points to, then the deck is
/// sound and the constants in use are not the output's.
fn a_stall_with_the_wrong_constants_is_a_difference(evidence: &Evidence, grade: Grade) -> Grade {
    let found_constants = matches!(
        evidence.recovery,
        RecoveryOutcome::Found | RecoveryOutcome::Implausible
    );
    if grade.standing == Standing::Failed && found_constants {
        return grade.with_standing(Standing::Different);
    }
    grade
}

/// An output that belongs to another deck keeps its result, and gains that as its reason. A stall
/// in the search says nothing about the output.
fn an_output_that_no_constants_fit_says_why(evidence: &Evidence, grade: Grade) -> Grade {
    if let RecoveryOutcome::Impossible(cause) = evidence.recovery
        && !matches!(cause, Unrecoverable::Stalled(_))
        && grade.standing.was_compared()
    {
        return Grade::because(grade.standing, Reason::Unrecoverable(cause));
    }
    grade
}

/// A constant that the output hides may be the whole cause of a difference. Nor can the values that
/// were recovered without it be trusted.
fn a_hidden_constant_leaves_the_run_undecided(evidence: &Evidence, grade: Grade) -> Grade {
    let passes_by_recovery = grade.standing.passes() && !evidence.recovered_constants.is_empty();
    if evidence.lacks_constants && (grade.standing == Standing::Different || passes_by_recovery) {
        return grade.with_standing(Standing::Undecided);
    }
    grade
}

/// A pass must hold for the port's plain program as well as for its fast path.
fn the_two_paths_must_agree(evidence: &Evidence, grade: Grade) -> Grade {
    if grade.standing.passes() && evidence.paths_disagree {
        return Grade::because(Standing::Different, Reason::PathsDisagree);
    }
    grade
}

/// A run passes no better than its `fort.1` does, where that was compared.
fn the_messages_must_agree(evidence: &Evidence, grade: Grade) -> Grade {
    let Some(messages) = evidence.messages else {
        return grade;
    };
    let standing = messages.standing(evidence.allows_rounding);
    if !grade.standing.passes() || standing.rank() <= grade.standing.rank() {
        grade
    } else if standing.passes() {
        grade.with_standing(standing)
    } else {
        Grade::because(Standing::Different, Reason::MessagesDiffer)
    }
}

/// Deleted stations or an edited formula explain an implausible constant better than a typed value
/// does.
fn implausible_constants_prove_nothing(evidence: &Evidence, grade: Grade) -> Grade {
    if grade.standing.passes() && evidence.recovery == RecoveryOutcome::Implausible {
        return grade.with_standing(Standing::Undecided);
    }
    grade
}

/// h is what is being checked, so constants that were chosen to fit it cannot confirm it.
fn constants_that_were_fitted_to_h_prove_nothing(evidence: &Evidence, grade: Grade) -> Grade {
    if let Some(error) = &evidence.fitted_to_h
        && grade.standing.passes()
    {
        return Grade::because(Standing::Undecided, Reason::Error(error.clone()));
    }
    grade
}

/// Recovery assumes the thesis's formulas. If a source refutes that, the recovered constants may
/// only be making up for its edit.
fn recovered_constants_prove_nothing_against_a_changed_source(
    evidence: &Evidence,
    grade: Grade,
) -> Grade {
    if let Some(source) = &evidence.changed_source
        && !evidence.recovered_constants.is_empty()
        && grade.standing.passes()
    {
        let reason = Reason::ChangedSource {
            source: source.clone(),
            constants: evidence.recovered_constants.clone(),
        };
        return Grade::because(Standing::Undecided, reason);
    }
    grade
}

#[cfg(test)]
mod tests;
