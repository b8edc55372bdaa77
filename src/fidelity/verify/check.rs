//! Checks the outputs that a folder already holds against the port. `legacy --check`, `verify`,
//! `recover` and `audit` all do this.
//!
//! This file reads the folder. Each output in it becomes a [`Setup`], which is then examined.
//!
//! The *port* is bladeheat's copy of the old program.

use std::fs;
use std::path::{Path, PathBuf};

use super::checked_run::CheckedRun;
use super::checksum::{Checksum, checksum_of, file_name};
use super::examine::{Examiner, RecoverConstants};
use super::reference::Reference;
use super::run_source::RunSource;
use super::setup::Setup;
use crate::Error;
use crate::diagnostic::verify::VerifyMessage;
use crate::fidelity::compare::{Listing, Standing, Tolerances};
use crate::files::fingerprint::Fingerprint;
use crate::files::source::Source;
use crate::files::text::{MAX_INPUT_BYTES, MAX_LISTING_BYTES, read_bytes};
use crate::files::{
    ConstantSources, Contents, DeckFiles, Folder, ReadDeck, Reading, RunFolder,
    is_compressed_output,
};
use crate::legacy::Settings;
use crate::name::{Name, argument, path_argument};

/// How to check stored outputs. Nothing is ever written.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Check {
    /// How to run the port. Its constants count where no source names one.
    pub settings: Settings,
    /// The sources of constants, other than a deck's own folder.
    pub constants: ConstantSources,
    /// The differences to accept. Without any, every printed number must be the same.
    pub tolerances: Tolerances,
    /// Either program may have written an output, so both readings of a deck are tried unless this
    /// is [`Reading::BugForBug`].
    pub reading: Reading,
    /// Whether an output made with other constants is compared using those. If not, they are only
    /// named.
    pub recover: bool,
    /// Whether a run passes only if the plain program gives its output too.
    pub(super) both_paths: bool,
}

/// All that has been read from a deck's folder, apart from its outputs.
pub(super) struct Inputs {
    pub files: DeckFiles,
    pub setup: Setup,
}

/// One way of reading a deck, and what it gives.
struct DeckReading {
    reading: Reading,
    deck: Result<ReadDeck, Error>,
}

impl Check {
    /// Checks each output in the folder, whatever its name. If there is none to compare, the result
    /// says why.
    pub fn run(&self, folder: &RunFolder) -> Vec<CheckedRun> {
        let paths: Vec<&PathBuf> = folder.all_outputs().collect();
        self.check_outputs(folder, &paths, RecoverConstants::OnMismatch)
    }

    /// Checks a folder's outputs, and gives each a [`Recovery`](crate::fidelity::Recovery) even if
    /// the constants in use agree. Files that only look like outputs are taken if there is no
    /// other.
    pub fn run_with_recovery(&self, folder: &RunFolder) -> Vec<CheckedRun> {
        let outputs = if folder.outputs.is_empty() {
            &folder.look_alikes
        } else {
            &folder.outputs
        };
        let paths: Vec<&PathBuf> = outputs.iter().collect();
        self.check_outputs(folder, &paths, RecoverConstants::Always)
    }

    /// A fingerprint of all in a folder that its results depend on, so that a resumed job checks a
    /// changed folder again.
    pub(crate) fn fingerprint_of(&self, folder: &RunFolder) -> String {
        let mut fingerprint = Fingerprint::default();
        for path in folder.all_outputs() {
            fingerprint = fingerprint
                .field("output", path.as_os_str().as_encoded_bytes())
                .field("contents", fingerprint_of_output(path));
        }
        if let Ok(Inputs { setup, .. }) = self.inputs(folder) {
            fingerprint = fingerprint
                .settings(&setup.settings)
                .fields("input", setup.checksums.iter().map(|file| &file.sha256))
                .fields("source", setup.sources.iter().map(|file| &file.sha256))
                .fields("unchecked", &setup.unchecked_files);
        }
        fingerprint.finish()
    }

    pub(super) fn examiner(&self, recover: RecoverConstants) -> Examiner<'_> {
        Examiner {
            tolerances: &self.tolerances,
            recover,
            uses_recovered: self.recover,
            both_paths: self.both_paths,
        }
    }

    /// Reads a folder's deck and constants. If it has none to give, the error holds its results.
    pub(super) fn inputs(&self, folder: &RunFolder) -> Result<Inputs, Vec<CheckedRun>> {
        let mut setup = Setup {
            folder: folder.path.recorded(),
            reading: self.reading,
            ..Setup::default()
        };
        match folder.contents {
            Contents::Deck => match self.read_inputs(folder, &mut setup) {
                Ok(files) => Ok(Inputs { files, setup }),
                Err(error) => Err(vec![setup.into_failed_run(Standing::Failed, error)]),
            },
            Contents::OutputsOnly => Err(runs_without_deck(folder, setup)),
            Contents::Link { searched: true } => {
                Err(vec![setup.into_run(Standing::LinkedToChecked, None)])
            }
            Contents::Link { searched: false } => {
                let error = unfollowed_link(&folder.path);
                Err(vec![setup.into_failed_run(Standing::Linked, error)])
            }
        }
    }

    /// Reads the deck, and enters in `setup` the constants, the sources and the other files.
    fn read_inputs(&self, run_folder: &RunFolder, setup: &mut Setup) -> Result<DeckFiles, Error> {
        let folder = run_folder.folder();
        let chosen = folder.constants(&self.constants, &self.settings);
        let files = match folder.files(self.reading) {
            Ok(files) => files,
            // The deck may be missing only because its names are in a file that cannot be read.
            Err(error) => return Err(chosen.err().unwrap_or(error)),
        };
        setup.checksums = vec![
            Checksum::of(&files.count_path, &files.count),
            Checksum::of(&files.table_path, &files.table),
        ];

        let chosen = chosen?;
        for path in &chosen.files {
            if let Ok(bytes) = read_bytes(path, MAX_INPUT_BYTES) {
                setup.checksums.push(Checksum::of(path, &bytes));
            }
        }
        setup.settings = chosen.settings;
        setup.constants = chosen.in_use;
        setup.reader_notes = chosen.notes;

        let mut paths_read = chosen.files;
        paths_read.extend([files.count_path.clone(), files.table_path.clone()]);
        paths_read.extend(self.read_sources(run_folder, setup));
        setup.unchecked_files = unchecked_files(run_folder, &paths_read);
        Ok(files)
    }

    /// Enters in `setup` the copies of the old program that the options name, and those in the
    /// folder. Returns the paths of the latter, and of the files that they include.
    fn read_sources(&self, folder: &RunFolder, setup: &mut Setup) -> Vec<PathBuf> {
        for source in self.constants.fortran() {
            let is_in_folder = false;
            setup.sources.extend(RunSource::of(source, is_in_folder));
        }

        let mut paths_read = Vec::new();
        for path in folder.possible_sources() {
            // A file that cannot be read, or is another program, is listed as not checked.
            let Ok(source) = Source::read(path) else {
                continue;
            };
            let is_in_folder = true;
            let Some(found) = RunSource::of(&source, is_in_folder) else {
                continue;
            };
            paths_read.push(path.clone());
            paths_read.extend(source.included_files);

            let is_known = setup.sources.iter().any(|known| {
                known.sha256 == found.sha256 && known.first_changed_line == found.first_changed_line
            });
            if is_known {
                continue;
            }
            if let Some(line) = found.first_changed_line {
                let file = path.clone();
                let note = VerifyMessage::ChangedSourceInFolder { file, line };
                setup.notes.push(note);
            }
            setup.sources.push(found);
        }
        paths_read
    }

    fn check_outputs(
        &self,
        folder: &RunFolder,
        paths: &[&PathBuf],
        recover: RecoverConstants,
    ) -> Vec<CheckedRun> {
        let Inputs { files, setup } = match self.inputs(folder) {
            Ok(inputs) => inputs,
            Err(runs) => return runs,
        };
        if paths.is_empty() {
            let remedy = "if the output has another name, give that with --listing";
            let error = Error::in_file(&folder.folder().listing_path(), "no such file", remedy);
            return vec![setup.into_failed_run(Standing::NoOutput, error)];
        }

        let readings = self.readings(&folder.folder(), &files);
        let mut runs = Vec::new();
        for path in paths {
            let mut setup = setup.clone();
            setup.recover_arguments = Some(self.recover_arguments(folder, path));
            match read_output(path, &mut setup) {
                Ok(file) => {
                    for (setup, output) in outputs_in(file, path, &setup) {
                        runs.extend(self.with_best_reading(&setup, &readings, output, recover));
                    }
                }
                Err(error) => runs.push(setup.into_failed_run(Standing::Failed, error)),
            }
        }
        runs
    }

    /// The deck as the old program reads it, and as it is meant if that is different.
    fn readings(&self, folder: &Folder, files: &DeckFiles) -> Vec<DeckReading> {
        let meant = DeckReading {
            reading: self.reading,
            deck: folder.parse(files, self.reading),
        };
        let Ok(old_deck) = files.parse(Reading::BugForBug) else {
            return vec![meant];
        };
        if matches!(&meant.deck, Ok(read) if read.deck == old_deck.deck) {
            return vec![meant];
        }

        let old = DeckReading {
            reading: Reading::BugForBug,
            deck: Ok(old_deck),
        };
        if meant.deck.is_ok() {
            vec![old, meant]
        } else {
            vec![old]
        }
    }

    /// Checks an output against each reading of its deck, and returns the best result.
    fn with_best_reading(
        &self,
        setup: &Setup,
        readings: &[DeckReading],
        output: Listing,
        recover: RecoverConstants,
    ) -> Option<CheckedRun> {
        let reference = Reference::Stored(output);
        let examiner = self.examiner(recover);
        let mut runs = Vec::new();
        for DeckReading { reading, deck } in readings {
            let mut setup = setup.clone();
            setup.reading = *reading;
            setup.was_misread = *reading != self.reading;
            if setup.was_misread
                && let Ok(read) = deck
            {
                let deck = read.path.clone();
                let note = VerifyMessage::DeckReadAsByOldProgram { deck };
                setup.notes.push(note);
            }
            let examination = examiner.examine(setup, deck.as_ref(), &reference);
            runs.push(examination.into_run());
        }

        runs.into_iter().min_by_key(|run| {
            let has_failed = run.verdict == Standing::Failed;
            let is_reproduced = run.recovery.as_ref().is_some_and(|found| found.reproduced);
            (has_failed, run.verdict.rank(), !is_reproduced)
        })
    }

    /// The arguments with which `bladeheat recover` finds the constants of this output.
    fn recover_arguments(&self, folder: &RunFolder, output: &Path) -> String {
        let mut arguments = vec![path_argument(&folder.path)];
        let name = file_name(output);
        if !name.eq_ignore_ascii_case(folder.folder().names().output()) {
            let pattern = glob::Pattern::escape(&name);
            arguments.push(format!("--listing={}", argument(pattern.as_ref())));
        }
        for flag in self.settings.flags() {
            if flag.starts_with("--fix") || flag.starts_with("--libm") {
                arguments.push(flag);
            }
        }
        arguments.join(" ")
    }
}

/// The names of the files in a folder that are neither outputs nor among `paths_read`.
fn unchecked_files(folder: &RunFolder, paths_read: &[PathBuf]) -> Vec<String> {
    let others = folder.files_other_than(paths_read);
    others.into_iter().map(|path| file_name(path)).collect()
}

/// A result for each output in a folder that has no deck.
fn runs_without_deck(folder: &RunFolder, mut setup: Setup) -> Vec<CheckedRun> {
    setup.unchecked_files = unchecked_files(folder, &[]);
    let deck_names = folder.folder().names().deck().join(" and ");

    let mut runs = Vec::new();
    for path in folder.all_outputs() {
        let mut setup = setup.clone();
        let error = match read_output(path, &mut setup) {
            Err(error) => error,
            Ok(_) => Error::in_file(
                path,
                format!("has no {deck_names} beside it"),
                "put its deck in the same folder, under those names; if your program has others, \
                 `bladeheat source FILE --write DIR` saves them",
            ),
        };
        runs.push(setup.into_failed_run(Standing::NoDeck, error));
    }
    runs
}

fn unfollowed_link(path: &Path) -> Error {
    let cause = if path.exists() {
        "is a link to a folder"
    } else {
        "is a link that leads nowhere"
    };
    let remedy = "to check it too, name it after the other folders";
    Error::in_file(path, cause, remedy)
}

/// Reads a file of outputs, and enters its name and its checksum in `setup`.
fn read_output(path: &Path, setup: &mut Setup) -> Result<Listing, Error> {
    setup.output = Some(file_name(path));
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        let remedy = "put the old program's output there";
        return Err(Error::in_file(path, "is not an ordinary file", remedy));
    }
    if is_compressed_output(path) {
        let remedy = "unpack it, or move it out of the archive";
        return Err(Error::in_file(path, "is compressed", remedy));
    }
    let bytes = read_bytes(path, MAX_LISTING_BYTES)?;
    setup.checksums.push(Checksum::of(path, &bytes));
    Ok(Listing::parse(bytes))
}

/// Splits a file into its outputs, each of which is a run of its own.
fn outputs_in(file: Listing, path: &Path, setup: &Setup) -> Vec<(Setup, Listing)> {
    let outputs = file.into_outputs();
    let count = outputs.len();
    let second_line = outputs.get(1).map(Listing::first_line);

    let mut runs = Vec::new();
    for output in outputs {
        let mut setup = setup.clone();
        if let Some(second_line) = second_line {
            setup.from_line = Some(output.first_line());
            // The note is about the whole file, so only its first run has it.
            if runs.is_empty() {
                setup.notes.push(VerifyMessage::SeveralOutputs {
                    file: path.into(),
                    count,
                    second_line,
                });
            }
        }
        runs.push((setup, output));
    }
    runs
}

/// A file's checksum. A file that is too long to be read as an output has its length instead.
fn fingerprint_of_output(path: &Path) -> String {
    match fs::metadata(path) {
        Ok(metadata) if metadata.len() > MAX_LISTING_BYTES => metadata.len().to_string(),
        Ok(metadata) if metadata.is_file() => checksum_of(path).unwrap_or_default(),
        _ => String::new(),
    }
}
