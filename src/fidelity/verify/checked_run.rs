//! The result of checking one run, as reports and library users see it.
//!
//! It is a view, which is built once the run has been graded. `json` gives it its stored form.
//!
//! The *port* is bladeheat's copy of the old program.

use std::path::Path;

use super::checksum::Checksum;
use super::run_source::RunSource;
use crate::Error;
use crate::fidelity::compare::{Comparison, Standing};
use crate::fidelity::recover::Recovery;
use crate::files::{ConstantInUse, Reading};
use crate::fortran::Precision;
use crate::legacy::Settings;
use crate::name::Name;

/// The result of checking one of the user's runs.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CheckedRun {
    /// The run's folder.
    pub folder: String,
    /// The name of the output in that folder. There is none if an old binary was run instead.
    pub output: Option<String>,
    /// The run's result.
    pub verdict: Standing,
    /// Why the run has that result, if the comparison of the outputs does not show it.
    pub reason: Option<Error>,
    /// The files that were read.
    pub checksums: Vec<Checksum>,
    /// The constants that the port ran with.
    pub constants: Vec<ConstantInUse>,
    /// The old output (A) beside the port's (B), unless they are the same but for line ends.
    pub comparison: Option<Comparison>,
    /// The constants that the output itself points to, if they were looked for.
    pub recovery: Option<Recovery>,
    /// What the user should know about the deck and the constants.
    pub notes: Vec<String>,
    /// Reasons to doubt the answer itself.
    pub warnings: Vec<String>,
    /// The line on which the output begins, if its file holds several.
    pub from_line: Option<usize>,
    /// The width of `REAL` that the port ran with.
    pub precision: Precision,
    /// The message of `reason` without the run's name, if it begins with that name.
    pub(super) unnamed_reason: Option<String>,
    /// What `bladeheat recover` needs to find this run's constants, quoted for a shell.
    pub(crate) recover_arguments: Option<String>,
    /// Whether the output stops before its end, although the result is about something else that
    /// is wrong with it.
    pub(crate) ends_early: bool,
    /// The copies of the old program's source that were given for the run, or lie in its folder.
    pub(crate) sources: Vec<RunSource>,
    /// The names of the outputs in the folder, if an old binary's output was compared instead.
    pub(crate) uncompared_outputs: Vec<String>,
    /// The names of the other files in the folder that were not checked.
    pub(crate) unchecked_files: Vec<String>,
    /// The checksum of the port's output. A stored report has none of the fields from here on.
    pub(super) port_checksum: Option<[u8; 32]>,
    /// How the port was run.
    pub(crate) settings: Settings,
    /// How the deck was read for this result.
    pub(crate) reading: Reading,
    /// Whether that reading gives other numbers than were meant.
    pub(crate) was_misread: bool,
    /// Whether the old binary was given the deck's numbers in a plain format.
    pub(super) was_respelled: bool,
}

impl CheckedRun {
    /// The folder, with the output's name if that is not O.OUT, and its first line if the file
    /// holds several.
    pub fn name(&self) -> String {
        run_name(&self.folder, self.output.as_deref(), self.from_line)
    }

    /// The recovered values that differ from those that the port ran with.
    pub fn other_constants(&self) -> Vec<&ConstantInUse> {
        match &self.recovery {
            Some(recovery) => changed_constants(&self.constants, recovery),
            None => Vec::new(),
        }
    }

    /// Whether the port ran with constants that were found from the output, and are kept nowhere.
    pub fn ran_with_found_constants(&self) -> bool {
        self.constants.iter().any(ConstantInUse::is_newly_recovered)
    }

    /// The exit status that the run's result calls for.
    pub fn exit_status(&self) -> u8 {
        match &self.reason {
            Some(error) if self.verdict == Standing::Failed => error.exit_status(),
            _ => self.verdict.exit_status(),
        }
    }

    /// The run's reason, in words that can follow its name.
    pub(super) fn remark(&self) -> Option<&str> {
        let reason = self.reason.as_ref()?;
        Some(self.unnamed_reason.as_deref().unwrap_or(reason.message()))
    }

    /// The run's reason and its remedy, in words that can follow its name.
    pub(crate) fn remark_with_remedy(&self) -> Option<String> {
        let remark = self.remark()?;
        Some(match self.reason.as_ref()?.remedy() {
            "" => remark.into(),
            remedy => format!("{remark} ({remedy})"),
        })
    }

    /// Whether the port ran with other constants than a recovery found, or in another precision.
    pub(crate) fn differs_from(&self, recovery: &Recovery) -> bool {
        self.precision != recovery.precision
            || !changed_constants(&self.constants, recovery).is_empty()
    }

    /// The first of the run's sources that may have a changed formula.
    pub(crate) fn changed_source(&self) -> Option<&RunSource> {
        self.sources.iter().find(|source| source.is_changed())
    }
}

/// The name by which reports call a run.
pub(super) fn run_name(folder: &str, output: Option<&str>, from_line: Option<usize>) -> String {
    let path = match output {
        Some(name) if name != "O.OUT" => Path::new(folder).join(name).recorded(),
        _ => folder.into(),
    };
    match from_line {
        Some(line) => format!("{path} (from line {line})"),
        None => path,
    }
}

/// The constants of a recovery whose values differ from those `in_use`.
pub(super) fn changed_constants<'a>(
    in_use: &[ConstantInUse],
    recovery: &'a Recovery,
) -> Vec<&'a ConstantInUse> {
    let pairs = in_use.iter().zip(&recovery.constants);
    pairs
        .filter(|(used, found)| used.value != found.constant.value)
        .map(|(_, found)| &found.constant)
        .collect()
}
