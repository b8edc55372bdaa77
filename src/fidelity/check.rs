//! The outputs that a folder already holds, against the port. `legacy --check`, `verify`, `recover`
//! and `audit` all ask this.

use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::checked_run::{CheckedRun, Checksum, file_name};
use super::outcome::{PATHS_DISAGREE, plain_program_agrees};
use super::standing::Agreement;
use super::{Listing, Recovery, Standing, Tolerances, Unrecoverable};
use crate::Error;
use crate::files::text::{MAX_LISTING_BYTES, read_bytes};
use crate::files::{ConstantSources, Contents, DeckFiles, Folder, ReadDeck, Reading, RunFolder};
use crate::legacy::{Output, Settings};
use crate::name::Name;

/// How to check stored outputs. Nothing is ever written.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Check {
    /// How to run the port. Its constants count where no source names one.
    pub settings: Settings,
    /// Where else constants come from than a deck's own folder.
    pub constants: ConstantSources,
    /// Without any, every printed number must be the same.
    pub tolerances: Tolerances,
    /// Either program may have written an output, so both readings of a deck are tried unless this is
    /// [`Reading::BugForBug`].
    pub reading: Reading,
    /// Whether an output made with other constants is compared using those. If not, they are only named.
    pub recover: bool,
    /// Whether a run passes only if the plain program gives its output too.
    pub(super) both_paths: bool,
}

/// A deck's folder, read.
pub(super) struct Inputs {
    pub files: DeckFiles,
    /// The run so far, with its constants and checksums.
    pub run: CheckedRun,
}

impl Check {
    /// A verdict on each output in the folder, or one that says why there is none to compare.
    pub fn run(&self, folder: &RunFolder) -> Vec<CheckedRun> {
        self.each_output(folder, false)
    }

    /// The same, with a [`Recovery`] even where the constants in use agree.
    pub fn run_with_recovery(&self, folder: &RunFolder) -> Vec<CheckedRun> {
        self.each_output(folder, true)
    }

    fn each_output(&self, folder: &RunFolder, always_recover: bool) -> Vec<CheckedRun> {
        let Inputs { files, run } = match self.inputs(folder) {
            Ok(inputs) => inputs,
            Err(runs) => return runs,
        };
        if folder.outputs.is_empty() {
            let remedy = "if the output has another name, give that with --listing";
            return vec![run.ended(
                Standing::NoOutput,
                Error::in_file(&folder.path.join("O.OUT"), "no such file", remedy),
            )];
        }
        let decks = self.readings(&Folder::new(&folder.path), &files);
        let check = |path: &PathBuf| {
            let mut run = run.clone();
            match (read_output(path, &mut run), &decks) {
                (Ok(output), Ok(decks)) => self.compare(run, decks, &output, always_recover),
                // The old program leaves an empty O.OUT when it stops on its input.
                (Ok(output), Err(error)) if output.bytes.is_empty() => {
                    run.ended(Standing::BothStop, error.clone())
                }
                (Err(error), _) => run.ended(Standing::Failed, error),
                (_, Err(error)) => run.ended(Standing::Failed, error.clone()),
            }
        };
        folder.outputs.iter().map(check).collect()
    }

    /// The deck's files and constants, or the verdicts on a folder that has none to give.
    pub(super) fn inputs(&self, folder: &RunFolder) -> Result<Inputs, Vec<CheckedRun>> {
        let mut run = CheckedRun::begun(&folder.path);
        match folder.contents {
            Contents::Link { searched: true } => {
                Err(vec![CheckedRun { verdict: Standing::LinkedToChecked, ..run }])
            }
            Contents::Link { searched: false } => {
                let cause = if folder.path.exists() {
                    "is a link to a folder"
                } else {
                    "is a link that leads nowhere"
                };
                let remedy = "to check it too, name it after the other folders";
                Err(vec![run.ended(Standing::Linked, Error::in_file(&folder.path, cause, remedy))])
            }
            Contents::OutputsOnly => {
                let orphan = |path: &PathBuf| {
                    let mut run = run.clone();
                    let lacking = Error::in_file(
                        path,
                        "has no N.OUT and v1.OUT beside it",
                        "put its deck in the same folder",
                    );
                    let reason = read_output(path, &mut run).err().unwrap_or(lacking);
                    run.ended(Standing::NoDeck, reason)
                };
                Err(folder.outputs.iter().map(orphan).collect())
            }
            Contents::Deck => match self.read_inputs(&Folder::new(&folder.path), &mut run) {
                Ok(files) => Ok(Inputs { files, run }),
                Err(error) => Err(vec![run.ended(Standing::Failed, error)]),
            },
        }
    }

    fn read_inputs(&self, folder: &Folder, run: &mut CheckedRun) -> Result<DeckFiles, Error> {
        let files = folder.files(self.reading)?;
        run.checksums = vec![
            Checksum::of(&files.count_path, &files.count),
            Checksum::of(&files.table_path, &files.table),
        ];
        let chosen = folder.constants(&self.constants, &self.settings)?;
        run.checksums
            .extend(chosen.files.iter().filter_map(|path| Some(Checksum::of(path, &fs::read(path).ok()?))));
        (run.settings, run.constants, run.notes) = (chosen.settings, chosen.in_use, chosen.notes);
        Ok(files)
    }

    /// The deck as the old program reads it, and as it is meant if that is another.
    fn readings(&self, folder: &Folder, files: &DeckFiles) -> Result<Vec<ReadDeck>, Error> {
        match (files.parse(Reading::BugForBug), folder.parse(files, self.reading)) {
            (Ok(old), Ok(meant)) if old.deck != meant.deck => Ok(vec![misread(old), meant]),
            (_, Ok(meant)) => Ok(vec![meant]),
            (Ok(old), Err(_)) => Ok(vec![misread(old)]),
            (Err(_), Err(error)) => Err(error),
        }
    }

    fn compare(
        &self,
        run: CheckedRun,
        decks: &[ReadDeck],
        output: &Listing,
        always_recover: bool,
    ) -> CheckedRun {
        let runs = decks.iter().map(|deck| self.compare_one(run.clone(), deck, output, always_recover));
        runs.min_by_key(|run| (run.verdict, !run.recovery.as_ref().is_some_and(|found| found.reproduced)))
            .unwrap_or(run)
    }

    pub(super) fn compare_one(
        &self,
        mut run: CheckedRun,
        deck: &ReadDeck,
        output: &Listing,
        always_recover: bool,
    ) -> CheckedRun {
        run.notes.extend(deck.notes.iter().cloned());
        let mut run = self.judge(run, deck, output);
        if !always_recover
            && !matches!(run.verdict, Standing::WithinTolerance | Standing::Different | Standing::Failed)
        {
            return run;
        }
        match Recovery::of(&deck.deck, output, &run.settings) {
            Ok(mut recovery) => {
                if self.tolerances.allow_rounding() {
                    recovery.accept_rounding();
                }
                if self.recover && !recovery.changed_from(&run.settings).is_empty() {
                    let mut other = run.clone();
                    other.take_constants(&recovery);
                    let other = self.judge(other, deck, output);
                    if other.verdict != Standing::Different && (recovery.reproduced || !run.verdict.passes())
                    {
                        run = other;
                    }
                }
                if run.verdict == Standing::Failed {
                    // It is the constants in use that stall, not the deck.
                    run.verdict = Standing::Different;
                }
                run.recovery = Some(recovery);
            }
            Err(Unrecoverable::Stalled(_)) => {}
            Err(cause) => run.note_unrecoverable(cause),
        }
        run
    }

    /// Runs the port with the run's own settings, and compares.
    fn judge(&self, run: CheckedRun, deck: &ReadDeck, output: &Listing) -> CheckedRun {
        let warnings = |port: &Output| {
            port.suspicions().iter().map(|suspicion| format!("{}: {suspicion}", deck.path.shown())).collect()
        };
        match deck.run(&run.settings) {
            Ok(port) => {
                let mut agreement = Agreement::of(output, port.listing(), &self.tolerances);
                if self.tolerances.allow_rounding() {
                    agreement = agreement.or_within_rounding(output, &deck.deck, &run.settings);
                }
                let Agreement { standing, comparison } = agreement;
                if self.both_paths
                    && standing.passes()
                    && !plain_program_agrees(&deck.deck, &run.settings, &port)
                {
                    return run.ended(
                        Standing::Different,
                        Error::in_file(&deck.path, PATHS_DISAGREE, "this is a fault in bladeheat"),
                    );
                }
                let port_checksum = Some(Sha256::digest(port.listing()).into());
                CheckedRun {
                    verdict: standing,
                    reason: None,
                    comparison,
                    warnings: warnings(&port),
                    port_checksum,
                    ..run
                }
            }
            Err(error) => run.ended(Standing::Failed, error),
        }
    }
}

pub(super) fn misread(mut read: ReadDeck) -> ReadDeck {
    read.notes.push(format!(
        "{}: compared as the old program reads it; without --bug-for-bug, bladeheat reads it otherwise",
        read.path.shown()
    ));
    read
}

fn read_output(path: &Path, run: &mut CheckedRun) -> Result<Listing, Error> {
    run.output = Some(file_name(path));
    if fs::metadata(path).is_ok_and(|own| !own.is_file()) {
        return Err(Error::in_file(path, "is not an ordinary file", "put the old program's output there"));
    }
    let bytes = read_bytes(path, MAX_LISTING_BYTES)?;
    run.checksums.push(Checksum::of(path, &bytes));
    Ok(Listing::parse(bytes))
}
