//! What a user should do next about a run. The report of `verify` groups the runs by this.

use crate::fidelity::{CheckedRun, Standing};

/// The next step for one run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::report) enum Action {
    Investigate,
    ReviewSource,
    Recover,
    RecoverWithinRounding,
    AllowRounding,
    CheckAnotherWay,
    CheckWithOldBinary,
    RunAgain,
    RaiseTimeout,
    FixFiles,
    SaveConstants,
    ReviewOmissions,
    CompareStoredOutputs,
    ReviewOtherFiles,
    Nothing,
}

impl Action {
    /// Every action, the most urgent first.
    pub const ALL: [Self; 15] = [
        Self::Investigate,
        Self::ReviewSource,
        Self::Recover,
        Self::RecoverWithinRounding,
        Self::AllowRounding,
        Self::CheckAnotherWay,
        Self::CheckWithOldBinary,
        Self::RunAgain,
        Self::RaiseTimeout,
        Self::FixFiles,
        Self::SaveConstants,
        Self::ReviewOmissions,
        Self::CompareStoredOutputs,
        Self::ReviewOtherFiles,
        Self::Nothing,
    ];

    /// Chooses the action that a run's result calls for.
    pub fn for_run(run: &CheckedRun) -> Self {
        if run.ends_early {
            return Self::RunAgain;
        }
        match run.verdict {
            Standing::Different => Self::for_different_run(run),
            Standing::Undecided if run.changed_source().is_some() => Self::ReviewSource,
            Standing::Undecided | Standing::TooLittlePrinted if run.sources.is_empty() => {
                Self::CheckAnotherWay
            }
            Standing::Undecided | Standing::TooLittlePrinted => Self::CheckWithOldBinary,
            Standing::CutOff | Standing::Empty => Self::RunAgain,
            Standing::TimedOut => Self::RaiseTimeout,
            Standing::LinkedToChecked => Self::Nothing,
            standing if standing.passes() => Self::for_passing_run(run),
            _ => Self::FixFiles,
        }
    }

    fn for_passing_run(run: &CheckedRun) -> Self {
        if run.ran_with_found_constants() {
            Self::SaveConstants
        } else if let Some(comparison) = &run.comparison
            && comparison.omissions().next().is_some()
        {
            Self::ReviewOmissions
        } else if !run.uncompared_outputs.is_empty() {
            Self::CompareStoredOutputs
        } else if !run.unchecked_files.is_empty() {
            Self::ReviewOtherFiles
        } else {
            Self::Nothing
        }
    }

    /// Suggests the options with which a run that differs would pass, if there are any.
    fn for_different_run(run: &CheckedRun) -> Self {
        // Constants are always recovered from the stored output. If the run was compared with an
        // old binary instead (`output` is `None`), they say nothing about this difference.
        if let Some(recovery) = &run.recovery
            && run.output.is_some()
            && run.differs_from(recovery)
        {
            return if run.changed_source().is_some() {
                Self::ReviewSource
            } else if recovery.standing != Standing::Different {
                Self::Recover
            } else if recovery.standing_with_rounding() != Standing::Different {
                Self::RecoverWithinRounding
            } else {
                Self::Investigate
            };
        }

        if let Some(comparison) = &run.comparison
            && comparison.standing_with_rounding() == Standing::WithinRounding
            && run.reason.is_none()
        {
            Self::AllowRounding
        } else {
            Self::Investigate
        }
    }

    /// Whether the text report lists the runs that need this action. It does not if there is
    /// nothing to do, or if the lines under the verdict have said it all.
    pub fn is_listed_in_text(self) -> bool {
        !matches!(
            self,
            Self::CompareStoredOutputs | Self::ReviewOtherFiles | Self::Nothing
        )
    }

    /// What to do, as the heading of the runs that need it.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Investigate => "Investigate these runs",
            Self::ReviewSource => "Review the edits in the source",
            Self::Recover => "Add --recover",
            Self::RecoverWithinRounding => "Add --recover --within rounding",
            Self::AllowRounding => "Add --within rounding",
            Self::CheckAnotherWay | Self::CheckWithOldBinary => "Check these runs in another way",
            Self::RunAgain => "Run the old program again",
            Self::RaiseTimeout => "Raise --timeout",
            Self::FixFiles => "Supply or fix the files",
            Self::SaveConstants => "Save the constants",
            Self::ReviewOmissions => "Review what was not compared",
            Self::CompareStoredOutputs => "Compare the stored outputs",
            Self::ReviewOtherFiles => "Review the files that were not checked",
            Self::Nothing => "Nothing to do",
        }
    }

    /// Why the runs under the heading need this action.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Investigate => {
                "Neither other constants nor rounding explains these differences. A formula, the \
                 deck or the output was probably edited."
            }
            Self::ReviewSource => {
                "The source of these runs differs from the thesis's in a way that may change the \
                 numbers. Recovered constants cannot show that bladeheat agrees with such a \
                 program."
            }
            Self::Recover => "These runs were made with constants other than those in use.",
            Self::RecoverWithinRounding => {
                "These runs seem to have been made with other constants, which can be recovered \
                 only approximately."
            }
            Self::AllowRounding => {
                "These runs differ by no more than another compiler's rounding, or their few \
                 printed digits, would explain."
            }
            Self::CheckAnotherWay => {
                "The output alone cannot show whether these runs agree. Compare with your old \
                 binary by `--against EXE`, or give its constants by `--constants FILE.f`."
            }
            Self::CheckWithOldBinary => {
                "The output alone cannot show whether these runs agree. Compare with your old \
                 binary by `--against EXE`."
            }
            Self::RunAgain => "These outputs are incomplete.",
            Self::RaiseTimeout => "The old binary was stopped before it finished.",
            Self::FixFiles => "These runs could not be compared.",
            Self::SaveConstants => {
                "These runs pass with recovered constants, which have not been saved. To save \
                 them, run `bladeheat recover --write` on the same folders, with the same options. \
                 A folder can hold only one set of constants."
            }
            Self::ReviewOmissions => {
                "These runs pass, but their outputs have extra lines, missing lines or fewer \
                 digits."
            }
            Self::CompareStoredOutputs => {
                "bladeheat agrees with your old binary on these decks. The outputs that are stored \
                 with them were not compared."
            }
            Self::ReviewOtherFiles => {
                "These runs pass, but their folders hold other files, which the verdict does not \
                 cover."
            }
            Self::Nothing => "",
        }
    }
}
