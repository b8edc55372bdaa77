//! One run's entry in a sign-off, and the assumptions under which the run passes.
//!
//! An archive may have many thousands of runs, and a [`CheckedRun`] holds a whole comparison. So
//! each run is put into words as soon as it has been checked, and only the words are kept.
//!
//! A *sign-off* is the report of `bladeheat verify`.

use std::path::Path;

use super::action::Action;
use crate::diagnostic::constants::Assumption;
use crate::fidelity::recover::assumptions;
use crate::fidelity::verify::RunSource;
use crate::fidelity::{CheckedRun, Standing};
use crate::name::Name;
use crate::report::runs::{constants_of, run_summary, what_was_checked};

/// What a sign-off says about one of the user's runs.
pub(crate) struct RunEntry {
    /// What the user should do next about the run.
    pub(in crate::report) action: Action,
    pub(super) standing: Standing,
    /// The run's name, its result, and the reason for that result.
    pub(in crate::report) summary: String,
    /// The constants that the run passes with, if they were recovered from its output.
    pub(super) recovered_constants: Option<String>,
    /// What exactly was checked: the constants, the files' checksums, and what was left out.
    pub(in crate::report) evidence: Vec<String>,
    pub(super) assumptions: Vec<Assumption>,
    /// The copies of the old program's source that were given for the run, or lie in its folder.
    pub(super) sources: Vec<RunSource>,
    /// The paths of the files in the run's folder that were not checked.
    pub(super) unchecked_files: Vec<String>,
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
            evidence: what_was_checked(run),
            assumptions: assumptions_of(run),
            sources: run.sources.clone(),
            unchecked_files: run
                .unchecked_files
                .iter()
                .map(|name| Path::new(&run.folder).join(name).shown())
                .collect(),
        }
    }

    /// The summary and the evidence on one line, as a saved report lists them.
    pub(in crate::report) fn full_line(&self) -> String {
        let mut line = self.summary.clone();
        for part in &self.evidence {
            line += " | ";
            line += part;
        }
        line
    }
}

/// What a run's pass assumes. A run that does not pass assumes nothing.
pub(in crate::report) fn assumptions_of(run: &CheckedRun) -> Vec<Assumption> {
    // An old binary is run on other decks too, which tests its constants.
    if !run.verdict.passes() || run.output.is_none() {
        return Vec::new();
    }
    let mut assumptions = assumptions(&run.constants, run.recovery.as_ref());
    // With a changed source, a run passes only if it needs none of its recovered constants.
    if run.changed_source().is_some() {
        assumptions.retain(|&assumption| assumption != Assumption::ThesisFormulas);
    }
    assumptions
}

fn passes_with_recovered_constants(run: &CheckedRun) -> bool {
    run.recovery.is_some() && run.verdict.passes() && run.ran_with_found_constants()
}
