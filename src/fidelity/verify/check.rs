//! The outputs that a folder already holds, against the port. `legacy --check`, `verify`, `recover`
//! and `audit` all ask this.

use std::fs;
use std::path::{Path, PathBuf};

use super::checked_run::{CheckedRun, Checksum, checksum_of, file_name};
use super::judge::{Judge, Look};
use super::reference::Reference;
use crate::Error;
use crate::diagnostic::verify::VerifyMessage;
use crate::fidelity::compare::{Listing, Standing, Tolerances};
use crate::files::fingerprint::Fingerprint;
use crate::files::text::{MAX_LISTING_BYTES, read_bytes};
use crate::files::{
    ConstantSources, Contents, DeckFiles, Folder, ReadDeck, Reading, RunFolder,
    is_compressed_output,
};
use crate::legacy::Settings;
use crate::name::{argument, path_argument};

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
    /// Either program may have written an output, so both readings of a deck are tried unless this
    /// is [`Reading::BugForBug`].
    pub reading: Reading,
    /// Whether an output made with other constants is compared using those. If not, they are only
    /// named.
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
    /// A verdict on each output in the folder, under whatever name, or one that says why there is
    /// none to compare.
    pub fn run(&self, folder: &RunFolder) -> Vec<CheckedRun> {
        self.each_output(folder, folder.all_outputs().collect(), Look::IfItDiffers)
    }

    /// The same, with a [`Recovery`](crate::fidelity::Recovery) even where the constants in use
    /// agree. Outputs that were not asked for by name are taken only if there is no other.
    pub fn run_with_recovery(&self, folder: &RunFolder) -> Vec<CheckedRun> {
        let outputs = if folder.outputs.is_empty() {
            &folder.look_alikes
        } else {
            &folder.outputs
        };
        self.each_output(folder, outputs.iter().collect(), Look::Always)
    }

    pub(super) fn judge(&self, look: Look) -> Judge<'_> {
        Judge {
            tolerances: &self.tolerances,
            look,
            recover: self.recover,
            both_paths: self.both_paths,
        }
    }

    fn each_output(&self, folder: &RunFolder, paths: Vec<&PathBuf>, look: Look) -> Vec<CheckedRun> {
        let Inputs { files, run } = match self.inputs(folder) {
            Ok(inputs) => inputs,
            Err(runs) => return runs,
        };
        if paths.is_empty() {
            let remedy = "if the output has another name, give that with --listing";
            return vec![run.ended(
                Standing::NoOutput,
                Error::in_file(&folder.folder().listing_path(), "no such file", remedy),
            )];
        }
        let decks = self.readings(&folder.folder(), &files);
        let check = |(run, output): (CheckedRun, Listing), path: &Path| {
            let run = self.best_reading(run, &decks, &Reference::Stored(output), look);
            CheckedRun {
                recover_arguments: run
                    .recovery
                    .is_some()
                    .then(|| self.recover_arguments(folder, path)),
                ..run
            }
        };
        let check_file = |path: &PathBuf| {
            let mut run = run.clone();
            match read_output(path, &mut run) {
                Ok(file) => runs_in(file, path, run)
                    .map(|own| check(own, path))
                    .collect(),
                Err(error) => vec![run.ended(Standing::Failed, error)],
            }
        };
        paths.into_iter().flat_map(check_file).collect()
    }

    fn best_reading(
        &self,
        run: CheckedRun,
        decks: &[(Reading, Result<ReadDeck, Error>)],
        output: &Reference,
        look: Look,
    ) -> CheckedRun {
        let runs = decks.iter().map(|&(reading, ref deck)| {
            self.judge(look).judge(
                CheckedRun {
                    reading,
                    was_misread: reading != self.reading,
                    ..run.clone()
                },
                deck.as_ref(),
                output,
            )
        });
        let is_reproduced =
            |run: &CheckedRun| run.recovery.as_ref().is_some_and(|found| found.reproduced);
        runs.min_by_key(|run| {
            (
                run.verdict == Standing::Failed,
                run.verdict.rank(),
                !is_reproduced(run),
            )
        })
        .unwrap_or(run)
    }

    fn recover_arguments(&self, folder: &RunFolder, output: &Path) -> String {
        let name = Some(file_name(output))
            .filter(|name| !name.eq_ignore_ascii_case(folder.folder().names().output()));
        let listing = name.map(|name| {
            format!(
                "--listing={}",
                argument(glob::Pattern::escape(&name).as_ref())
            )
        });
        let is_needed = |flag: &String| flag.starts_with("--fix") || flag.starts_with("--libm");
        let flags = self.settings.flags().into_iter().filter(is_needed);
        [path_argument(&folder.path)]
            .into_iter()
            .chain(listing)
            .chain(flags)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The deck's files and constants, or the verdicts on a folder that has none to give.
    pub(super) fn inputs(&self, folder: &RunFolder) -> Result<Inputs, Vec<CheckedRun>> {
        let mut run = CheckedRun {
            reading: self.reading,
            ..CheckedRun::begun(&folder.path)
        };
        match folder.contents {
            Contents::Link { searched: true } => Err(vec![CheckedRun {
                verdict: Standing::LinkedToChecked,
                ..run
            }]),
            Contents::Link { searched: false } => {
                let cause = if folder.path.exists() {
                    "is a link to a folder"
                } else {
                    "is a link that leads nowhere"
                };
                let remedy = "to check it too, name it after the other folders";
                Err(vec![run.ended(
                    Standing::Linked,
                    Error::in_file(&folder.path, cause, remedy),
                )])
            }
            Contents::OutputsOnly => {
                let orphan = |path: &PathBuf| {
                    let mut run = run.clone();
                    let lacking = Error::in_file(
                        path,
                        format!(
                            "has no {} beside it",
                            folder.folder().names().deck().join(" and ")
                        ),
                        "put its deck in the same folder, under those names; if your program has \
                         others, `bladeheat source FILE --write DIR` saves them",
                    );
                    let reason = read_output(path, &mut run).err().unwrap_or(lacking);
                    run.ended(Standing::NoDeck, reason)
                };
                Err(folder.all_outputs().map(orphan).collect())
            }
            Contents::Deck => match self.read_inputs(&folder.folder(), &mut run) {
                Ok(files) => Ok(Inputs { files, run }),
                Err(error) => Err(vec![run.ended(Standing::Failed, error)]),
            },
        }
    }

    fn read_inputs(&self, folder: &Folder, run: &mut CheckedRun) -> Result<DeckFiles, Error> {
        let chosen = folder.constants(&self.constants, &self.settings);
        // The deck may be missing only because its names are in a file that cannot be read.
        let files = folder
            .files(self.reading)
            .map_err(|error| chosen.clone().err().unwrap_or(error))?;
        run.checksums = vec![
            Checksum::of(&files.count_path, &files.count),
            Checksum::of(&files.table_path, &files.table),
        ];
        let chosen = chosen?;
        run.checksums.extend(
            chosen
                .files
                .iter()
                .filter_map(|path| Some(Checksum::of(path, &fs::read(path).ok()?))),
        );
        run.precision = chosen.settings.precision;
        (run.settings, run.constants, run.notes) = (chosen.settings, chosen.in_use, chosen.notes);
        Ok(files)
    }

    /// The deck as the old program reads it, and as it is meant if that is another.
    fn readings(
        &self,
        folder: &Folder,
        files: &DeckFiles,
    ) -> Vec<(Reading, Result<ReadDeck, Error>)> {
        let as_old = |old| (Reading::BugForBug, Ok(misread(old)));
        match (
            files.parse(Reading::BugForBug),
            folder.parse(files, self.reading),
        ) {
            (Ok(old), Ok(meant)) if old.deck != meant.deck => {
                vec![as_old(old), (self.reading, Ok(meant))]
            }
            (Ok(old), Err(_)) => vec![as_old(old)],
            (_, meant) => vec![(self.reading, meant)],
        }
    }

    /// Stands for all in a folder that its result depends on, so that a changed folder is done
    /// again.
    pub(crate) fn fingerprint_of(&self, folder: &RunFolder) -> String {
        let outputs = folder.all_outputs().flat_map(|path| {
            let content = Some(path)
                .filter(|path| path.is_file())
                .and_then(|path| checksum_of(path));
            [
                path.as_os_str().as_encoded_bytes().to_vec(),
                content.unwrap_or_default().into_bytes(),
            ]
        });
        let fingerprint = Fingerprint::default().fields("output", outputs);
        match self.inputs(folder) {
            Ok(Inputs { run, .. }) => fingerprint
                .settings(&run.settings)
                .fields(
                    "input",
                    run.checksums.iter().map(|checksum| &checksum.sha256),
                )
                .finish(),
            Err(_) => fingerprint.finish(),
        }
    }
}

pub(super) fn misread(mut read: ReadDeck) -> ReadDeck {
    let note = VerifyMessage::DeckReadAsByOldProgram { deck: &read.path };
    read.notes.push(note.to_string());
    read
}

/// Each output in a file is a run of its own.
fn runs_in(
    file: Listing,
    path: &Path,
    run: CheckedRun,
) -> impl Iterator<Item = (CheckedRun, Listing)> {
    let outputs = file.into_outputs();
    let count = outputs.len();
    let mut note = outputs.get(1).map(|second| {
        let message = VerifyMessage::SeveralOutputs {
            file: path,
            count,
            second_line: second.first_line(),
        };
        message.to_string()
    });
    outputs.into_iter().map(move |output| {
        let mut run = CheckedRun {
            from_line: (count > 1).then(|| output.first_line()),
            ..run.clone()
        };
        run.notes.extend(note.take());
        (run, output)
    })
}

fn read_output(path: &Path, run: &mut CheckedRun) -> Result<Listing, Error> {
    run.output = Some(file_name(path));
    if fs::metadata(path).is_ok_and(|own| !own.is_file()) {
        return Err(Error::in_file(
            path,
            "is not an ordinary file",
            "put the old program's output there",
        ));
    }
    if is_compressed_output(path) {
        return Err(Error::in_file(
            path,
            "is compressed",
            "unpack it, or move it out of the archive",
        ));
    }
    let bytes = read_bytes(path, MAX_LISTING_BYTES)?;
    run.checksums.push(Checksum::of(path, &bytes));
    Ok(Listing::parse(bytes))
}
