//! One run's entry in a sign-off, and the assumptions under which the run passes.
//!
//! An archive may have many thousands of runs, and a [`CheckedRun`] holds a whole comparison. So
//! each run is put into words as soon as it has been checked, and only the words are kept.
//!
//! A *sign-off* is the report of `bladeheat verify`.

use super::action::Action;
use crate::fidelity::{Certainty, CheckedRun, Standing};
use crate::report::runs::{constants_and_checksums, constants_of, run_summary};

/// What a sign-off says about one of the user's runs.
pub(crate) struct RunEntry {
    /// What the user should do next about the run.
    pub(in crate::report) action: Action,
    pub(super) standing: Standing,
    /// The run's name, its result, and the reason for that result.
    pub(in crate::report) summary: String,
    /// The constants that the run passes with, if they were recovered from its output.
    pub(super) recovered_constants: Option<String>,
    /// What exactly was checked: a line for the constants, and one for the files' checksums.
    pub(in crate::report) evidence: Vec<String>,
    pub(super) assumptions: Vec<Assumption>,
}

impl RunEntry {
    /// Puts a checked run into words.
    pub fn new(run: &CheckedRun) -> Self {
        let recovered_constants = if passes_with_recovered_constants(run) {
            Some(constants_of(run))
        } else {
            None
        };
        Self {
            action: Action::for_run(run),
            standing: run.verdict,
            summary: run_summary(run),
            recovered_constants,
            evidence: constants_and_checksums(run),
            assumptions: Assumption::made_for(run),
        }
    }

    /// The summary and the evidence on one line, as a saved report lists them.
    pub(super) fn full_line(&self) -> String {
        let mut line = self.summary.clone();
        for part in &self.evidence {
            line += " | ";
            line += part;
        }
        line
    }
}

/// Something that must be true for a run to pass with recovered constants, but that its output
/// cannot show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Assumption {
    /// Nobody edited the formulas of the old program.
    ThesisFormulas,
    /// UIN, the inlet velocity, had the most likely of the many values that give this output.
    MostLikelyInletVelocity,
    /// The constants that leave no trace in this output had the values in use.
    HiddenConstantsUnchanged,
}

impl Assumption {
    /// Every assumption, in the order in which a report lists them.
    pub const ALL: [Self; 3] = [
        Self::ThesisFormulas,
        Self::MostLikelyInletVelocity,
        Self::HiddenConstantsUnchanged,
    ];

    /// The assumptions made for a run. There are none unless it passes with recovered constants.
    pub fn made_for(run: &CheckedRun) -> Vec<Self> {
        let Some(recovery) = &run.recovery else {
            return Vec::new();
        };
        if !passes_with_recovered_constants(run) {
            return Vec::new();
        }

        let mut is_uin_ambiguous = false;
        let mut has_hidden_constant = false;
        for recovered in &recovery.constants {
            // The constant ARC never affects an output, so nothing is assumed about it.
            if recovered.constant.name == "ARC" {
                continue;
            }
            // There is no certainty at all if the output was not reproduced exactly.
            is_uin_ambiguous |= matches!(recovered.certainty, None | Some(Certainty::TiedToUin));
            has_hidden_constant |= !recovered.is_seen();
        }

        let mut assumptions = vec![Self::ThesisFormulas];
        if is_uin_ambiguous {
            assumptions.push(Self::MostLikelyInletVelocity);
        }
        if has_hidden_constant {
            assumptions.push(Self::HiddenConstantsUnchanged);
        }
        assumptions
    }

    /// The assumption in words that can follow a colon.
    pub fn text(self) -> &'static str {
        match self {
            Self::ThesisFormulas => {
                "the old program used the thesis's formulas. An edited formula can look like a \
                 changed constant. For example, scaling the leading-edge formula gives the same \
                 output as changing DIA."
            }
            Self::MostLikelyInletVelocity => {
                "UIN had its most likely value. The output determines only the product UIN·ALENTH \
                 and the ratio DIA/UIN."
            }
            Self::HiddenConstantsUnchanged => {
                "the constants that cannot be read from the output had the values in use."
            }
        }
    }
}

fn passes_with_recovered_constants(run: &CheckedRun) -> bool {
    run.recovery.is_some() && run.verdict.passes() && run.ran_with_found_constants()
}
