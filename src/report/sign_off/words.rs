//! An archive may have many thousands of runs, so each is put into words as it comes, and only those are kept.

use super::action::Action;
use super::assumptions::assumptions_of;
use crate::fidelity::{CheckedRun, Standing, VerifyReport};
use crate::report::runs::{constants_of, run_summary, signed_parts};

/// One of the user's runs, in words.
pub(crate) struct RunInWords {
    pub(in crate::report) action: Action,
    pub(super) standing: Standing,
    /// Its name, its standing and the reason.
    pub(in crate::report) summary: String,
    /// The constants that it passes with, if they were recovered.
    pub(in crate::report) recovered: Option<String>,
    /// Its constants and its checksums.
    pub(in crate::report) signed: Vec<String>,
    pub(super) assumptions: Vec<&'static str>,
}

impl RunInWords {
    pub fn of(run: &CheckedRun) -> Self {
        let assumptions = assumptions_of(run);
        Self {
            action: Action::for_run(run),
            standing: run.verdict,
            summary: run_summary(run),
            recovered: (!assumptions.is_empty()).then(|| constants_of(run)),
            signed: signed_parts(run),
            assumptions,
        }
    }

    pub(super) fn signed_line(&self) -> String {
        [std::slice::from_ref(&self.summary), &self.signed]
            .concat()
            .join(" | ")
    }
}

/// A report, with its runs in words.
#[derive(Clone, Copy)]
pub(crate) struct SignOff<'a> {
    pub report: &'a VerifyReport,
    pub runs: &'a [RunInWords],
    /// The shards that it was joined from, if it was.
    pub shards: &'a [VerifyReport],
}

impl SignOff<'_> {
    /// Renders a report that holds its own runs.
    pub(in crate::report) fn of_whole<T>(
        report: &VerifyReport,
        render: impl FnOnce(SignOff) -> T,
    ) -> T {
        let runs: Vec<RunInWords> = report.runs.iter().map(RunInWords::of).collect();
        render(SignOff {
            report,
            runs: &runs,
            shards: &[],
        })
    }

    /// The runs that need each action, the most pressing first.
    pub(in crate::report) fn by_action(&self) -> impl Iterator<Item = (Action, Vec<&RunInWords>)> {
        let needing = |action: Action| {
            (
                action,
                self.runs
                    .iter()
                    .filter(|run| run.action == action)
                    .collect::<Vec<_>>(),
            )
        };
        Action::ALL
            .into_iter()
            .map(needing)
            .filter(|(_, runs)| !runs.is_empty())
    }
}
