//! What is known of a run before anything is compared: its name, its files and its constants.
//!
//! The *port* is bladeheat's copy of the old program. A *recovery* is the search for the constants
//! that an output was made with.

use super::checked_run::{CheckedRun, changed_constants, run_name};
use super::checksum::Checksum;
use super::run_source::RunSource;
use crate::Error;
use crate::diagnostic::verify::VerifyMessage;
use crate::fidelity::compare::Standing;
use crate::fidelity::recover::Recovery;
use crate::files::{ConstantInUse, ConstantOrigin, Reading};
use crate::legacy::{Constant, Constants, Settings};

/// One run, ready to be examined. Its fields mean what those of a [`CheckedRun`] do.
#[derive(Debug, Clone, Default)]
pub(super) struct Setup {
    pub folder: String,
    pub output: Option<String>,
    pub from_line: Option<usize>,
    pub checksums: Vec<Checksum>,
    pub settings: Settings,
    /// The origin of each constant in `settings`. A built-in or random deck has none.
    pub constants: Vec<ConstantInUse>,
    /// What `constants` held at first, if a recovery has replaced them since.
    pub replaced_constants: Option<Vec<ConstantInUse>>,
    pub reading: Reading,
    pub was_misread: bool,
    pub was_respelled: bool,
    pub recover_arguments: Option<String>,
    pub sources: Vec<RunSource>,
    pub uncompared_outputs: Vec<String>,
    pub unchecked_files: Vec<String>,
    /// The notes that the readers of the constants and of the deck have given.
    pub reader_notes: Vec<String>,
    /// The notes on how the run is checked.
    pub notes: Vec<VerifyMessage>,
}

impl Setup {
    /// A run of which only the name and the settings are known.
    pub fn new(folder: String, settings: Settings) -> Self {
        Self {
            folder,
            settings,
            ..Self::default()
        }
    }

    /// Whether a recovery found other constants than these, or another precision.
    pub fn differs_from(&self, recovery: &Recovery) -> bool {
        self.settings.precision != recovery.precision
            || !changed_constants(&self.constants, recovery).is_empty()
    }

    /// Takes the recovered constants in place of those in use, except for any that the output does
    /// not show.
    pub fn with_recovered(mut self, recovery: &Recovery) -> Self {
        if self.replaced_constants.is_none() {
            self.replaced_constants = Some(self.constants.clone());
        }
        self.settings = recovery.settings.clone();
        for (in_use, found) in self.constants.iter_mut().zip(&recovery.constants) {
            let is_changed = in_use.value != found.constant.value;
            if is_changed && let Some(given_in) = where_given(in_use) {
                self.notes.push(VerifyMessage::ConstantOverridden {
                    given_in: given_in.into(),
                    given: in_use.to_string(),
                    folder: self.folder.clone(),
                    used: found.constant.to_string(),
                });
            }
            if is_changed || found.is_seen() {
                *in_use = found.constant.clone();
            }
        }
        self
    }

    /// The recovered constants that the run cannot do without, as `NAME=VALUE`. A value that the
    /// user gave, or that the thesis has, is not among them unless it has replaced another.
    pub fn needed_recovered_constants(&self) -> Vec<String> {
        let thesis = Constants::default();
        let mut needed = Vec::new();
        for (&constant, (first, last)) in Constant::ALL.iter().zip(self.first_and_last_constants())
        {
            let value = self.settings.constants.get(constant).single();
            let is_thesis_value = value == thesis.get(constant).single();
            if first.value != last.value || (first.is_recovered() && !is_thesis_value) {
                needed.push(last.to_string());
            }
        }
        needed
    }

    /// Whether a recovery has replaced a value that the user gave.
    pub fn overrides_a_given_constant(&self) -> bool {
        self.first_and_last_constants()
            .any(|(first, last)| first.value != last.value && where_given(first).is_some())
    }

    /// Each constant as it was before any recovery, and as it is.
    fn first_and_last_constants(&self) -> impl Iterator<Item = (&ConstantInUse, &ConstantInUse)> {
        let first = self.replaced_constants.as_ref().unwrap_or(&self.constants);
        first.iter().zip(&self.constants)
    }

    /// The view of a run that could not be examined, because of `error`.
    pub fn into_failed_run(self, standing: Standing, error: Error) -> CheckedRun {
        self.into_run(standing, Some(error))
    }

    /// The view of this run with its result, but with nothing that a comparison would add.
    pub fn into_run(self, standing: Standing, reason: Option<Error>) -> CheckedRun {
        let name = run_name(&self.folder, self.output.as_deref(), self.from_line);
        let unnamed_reason = reason.as_ref().and_then(|error| {
            let cause = error.cause_about(&self.folder).or(error.cause_about(&name));
            cause.map(String::from)
        });

        let mut notes = self.reader_notes;
        notes.extend(self.notes.iter().map(VerifyMessage::to_string));

        CheckedRun {
            folder: self.folder,
            output: self.output,
            verdict: standing,
            reason,
            checksums: self.checksums,
            constants: self.constants,
            comparison: None,
            recovery: None,
            notes,
            warnings: Vec::new(),
            from_line: self.from_line,
            precision: self.settings.precision,
            unnamed_reason,
            recover_arguments: None,
            ends_early: false,
            sources: self.sources,
            uncompared_outputs: self.uncompared_outputs,
            unchecked_files: self.unchecked_files,
            port_checksum: None,
            settings: self.settings,
            reading: self.reading,
            was_misread: self.was_misread,
            was_respelled: self.was_respelled,
        }
    }
}

/// The file or the flag by which the user gave a constant, if they gave it.
fn where_given(constant: &ConstantInUse) -> Option<&str> {
    match &constant.file {
        Some(file) => Some(file),
        None if constant.origin == ConstantOrigin::Set => Some("--set"),
        None => None,
    }
}
