//! What a user should do next about a run.

use crate::fidelity::{CheckedRun, Standing};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::report) enum Action {
    LookInto,
    Recover,
    RecoverWithinRounding,
    AllowRounding,
    SettleOtherwise,
    RunAgain,
    RaiseTimeout,
    SupplyFiles,
    KeepConstants,
    ReadOmissions,
    Nothing,
}

impl Action {
    pub const ALL: [Self; 11] = [
        Self::LookInto,
        Self::Recover,
        Self::RecoverWithinRounding,
        Self::AllowRounding,
        Self::SettleOtherwise,
        Self::RunAgain,
        Self::RaiseTimeout,
        Self::SupplyFiles,
        Self::KeepConstants,
        Self::ReadOmissions,
        Self::Nothing,
    ];

    pub fn for_run(run: &CheckedRun) -> Self {
        match run.verdict {
            _ if run.ends_early => Self::RunAgain,
            Standing::Different => Self::for_difference(run),
            Standing::Undecided | Standing::TooLittlePrinted => Self::SettleOtherwise,
            Standing::CutOff | Standing::Empty => Self::RunAgain,
            Standing::TimedOut => Self::RaiseTimeout,
            Standing::LinkedToChecked => Self::Nothing,
            standing if !standing.passes() => Self::SupplyFiles,
            _ if run.ran_with_found_constants() => Self::KeepConstants,
            _ if run
                .comparison
                .as_ref()
                .is_some_and(|own| own.omissions().next().is_some()) =>
            {
                Self::ReadOmissions
            }
            _ => Self::Nothing,
        }
    }

    fn for_difference(run: &CheckedRun) -> Self {
        // Beside an old binary, a recovery is of the stored output, which was not what was compared.
        let other = run
            .recovery
            .as_ref()
            .filter(|found| run.output.is_some() && run.differs_from(found));
        let with_rounding = run
            .comparison
            .as_ref()
            .map(|own| own.standing_with_rounding());
        match other {
            Some(found) if found.standing != Standing::Different => Self::Recover,
            Some(found) if found.standing_with_rounding() != Standing::Different => {
                Self::RecoverWithinRounding
            }
            None if with_rounding == Some(Standing::WithinRounding) && run.reason.is_none() => {
                Self::AllowRounding
            }
            _ => Self::LookInto,
        }
    }

    /// What to do, and why.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::LookInto => (
                "Look into these",
                "Neither other constants nor rounding explain them. A formula, the deck or the output was probably changed.",
            ),
            Self::Recover => (
                "Add --recover",
                "These were made with other constants than those in use.",
            ),
            Self::RecoverWithinRounding => (
                "Add --recover --within rounding",
                "These seem to be made with other constants, which cannot be found to the last bit.",
            ),
            Self::AllowRounding => (
                "Add --within rounding",
                "These are as close as another compiler, or the digits that they print, allow.",
            ),
            Self::SettleOtherwise => (
                "Check these in another way",
                "The output alone does not settle them. Run your old binary with `--against EXE`, or give its constants with `--constants FILE.f`.",
            ),
            Self::RunAgain => ("Run the old program again", "These outputs are not whole."),
            Self::RaiseTimeout => (
                "Raise --timeout",
                "The old binary was stopped before it ended.",
            ),
            Self::SupplyFiles => ("Supply or mend the files", "These could not be compared."),
            Self::KeepConstants => (
                "Keep the constants",
                "These pass with constants that are in no file. `bladeheat recover --write` on the same folders, with the same options, saves them. Outputs with different constants need different folders.",
            ),
            Self::ReadOmissions => (
                "Read what was not compared",
                "These pass, but were printed in another way.",
            ),
            Self::Nothing => ("Nothing to do", ""),
        }
    }
}
