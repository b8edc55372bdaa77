//! `bladeheat recover`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::batch::BatchOptions;
use super::options::{ArchiveOptions, MarchOptions, OldBinaryOptions, WithinOption, take_names};
use super::outputs::{Outputs, json};
use super::signals;
use super::{DIFFERENT, DONE, console};
use crate::Error;
use crate::fidelity::verify::Build;
use crate::fidelity::{Check, CheckedRun, Kept, OldBinary, Standing};
use crate::files::output::{IfThere, Kind, Plan};
use crate::files::{CONSTANTS_FILE, FileNames, RunFolder, Survey, constants_beside};
use crate::name::Name;
use crate::report::{recovery_summary, recovery_text};

/// Find the constants that your old program was compiled with, from a deck and its O.OUT
///
/// The constants are proved by reproducing the output. Where that fails, the closest set is shown and
/// the exit status is 1. Values given with --set or --constants are tried first.
#[derive(Args)]
pub struct Recover {
    /// Folders that hold N.OUT, v1.OUT and O.OUT [default: the current one, unless --against is given]
    #[arg(value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Save the constants as bladeheat.constants in each folder, or as EXE.constants if none is named
    #[arg(long)]
    write: bool,
    /// With --write, replace a file that has other values
    #[arg(long, requires = "write")]
    force: bool,
    /// Print everything as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    old: OldBinaryOptions,
    #[command(flatten)]
    archive: ArchiveOptions,
    #[command(flatten)]
    march: MarchOptions,
    #[command(flatten)]
    within: WithinOption,
    #[command(flatten)]
    batch: BatchOptions,
}

/// What was found in one folder, or from the old binary.
struct Found {
    runs: Vec<CheckedRun>,
    kept: Option<(PathBuf, Result<Kept, Error>)>,
    /// Files that look like outputs, and were not asked for.
    passed_over: Vec<PathBuf>,
}

#[derive(Default, Serialize)]
struct Summary {
    reproduced: bool,
    runs: Vec<CheckedRun>,
    files: Vec<KeptFile>,
    #[serde(skip_serializing_if = "Option::is_none")]
    build: Option<Build>,
    #[serde(skip)]
    status: u8,
    /// How many runs there were, and how many of them pass.
    #[serde(skip)]
    counts: (usize, usize),
}

#[derive(Serialize)]
struct KeptFile {
    path: String,
    outcome: Kept,
}

impl Recover {
    pub fn run(self) -> Result<u8, Error> {
        let mut check = Check::default();
        (check.settings, check.constants, check.recover) =
            (self.march.settings()?, self.march.sources()?, true);
        check.tolerances = self.within.get();
        let (mut binary, _) = self.old.binary(&mut check.constants, &check.settings)?;
        let is_binary_alone = binary.is_some() && self.folders.is_empty();
        let roots = if self.folders.is_empty() {
            vec![PathBuf::from(".")]
        } else {
            self.folders.clone()
        };
        let folders = match is_binary_alone {
            true => Vec::new(),
            false => {
                Survey::of(
                    &roots,
                    self.archive.recursive,
                    &self.archive.output_names()?,
                    &check.constants,
                )?
                .folders
            }
        };
        binary
            .iter_mut()
            .for_each(|binary| take_names(binary, &folders));
        let outputs = Outputs::planned(self.plan(binary.as_ref(), &folders))?;

        let cancel = signals::catch_interrupts();
        let learn = |binary: OldBinary| check.learn(&binary, cancel).map(|learnt| (binary, learnt));
        let old = binary.map(learn).transpose()?;
        let build = old
            .as_ref()
            .and_then(|(binary, _)| Some(binary.built.as_ref()?.record.clone()));
        console::notes(
            build
                .iter()
                .map(|build| format!("built with `{}`", build.command())),
        );
        let mut summary = Summary {
            build,
            ..Summary::default()
        };
        if let Some((binary, learnt)) = old.as_ref().filter(|_| is_binary_alone) {
            let found = self.keep(vec![learnt.clone()], &constants_of(binary), &binary.names);
            self.tell(&outputs, found, true, &mut summary)?;
            return self.finish(&outputs, summary);
        }
        let count = folders.len() as u64;
        self.batch
            .shard
            .unwrap_or_default()
            .check_not_empty(count)?;
        let work = |index: u64| {
            let folder: &RunFolder = &folders[index as usize];
            let runs = match &old {
                Some((binary, learnt)) => check.learn_in(folder, binary, learnt, cancel),
                None => check.run_with_recovery(folder),
            };
            let mut found = self.keep(runs, &constants_in(folder), folder.folder().names());
            found.passed_over.extend(
                folder
                    .look_alikes
                    .iter()
                    .filter(|_| old.is_none() && !folder.outputs.is_empty())
                    .cloned(),
            );
            found
        };
        let in_full = count == 1 && !self.archive.recursive;
        self.batch.run(count, work, |found| {
            self.tell(&outputs, found, in_full, &mut summary)
        })?;
        self.finish(&outputs, summary)
    }

    /// Without --force, a file that is there is only read.
    fn plan(&self, binary: Option<&OldBinary>, folders: &[RunFolder]) -> Plan {
        let is_written = |path: &PathBuf| self.write && (self.force || !path.exists());
        let beside = binary.filter(|_| folders.is_empty()).map(constants_of);
        Plan::default()
            .reads(binary.map(|binary| &binary.path))
            .reads_runs(folders.iter().map(|folder| folder.folder().as_run()))
            .writes(Kind::Named("--write"), beside.filter(is_written))
            .writes(
                Kind::OfRun(IfThere::Replace),
                folders.iter().map(constants_in).filter(is_written),
            )
    }

    fn keep(&self, runs: Vec<CheckedRun>, path: &Path, names: &FileNames) -> Found {
        let mut recoveries = runs
            .iter()
            .filter_map(|run| run.recovery.as_ref())
            .filter(|found| found.standing.passes());
        let kept = recoveries.next().filter(|_| self.write).map(|first| {
            if recoveries.all(|other| {
                other.changed_from(&first.settings).is_empty() && other.precision == first.precision
            }) {
                return first.keep_with(names, path, self.force);
            }
            let cause = "not written, because the outputs in this folder were made with different constants";
            Err(Error::in_file(path, cause, "give each output a folder of its own, with a copy of the deck"))
        });
        Found {
            kept: kept.map(|kept| (path.into(), kept)),
            runs,
            passed_over: Vec::new(),
        }
    }

    fn tell(
        &self,
        outputs: &Outputs,
        found: Found,
        in_full: bool,
        summary: &mut Summary,
    ) -> Result<(), Error> {
        let passed_over = found.passed_over.iter().map(|path| path.shown());
        console::notes(
            passed_over.map(|name| format!("{name}: looks like an output too; --listing takes it")),
        );
        for run in found.runs {
            console::notes(&run.notes);
            match (&run.recovery, &run.reason) {
                (None, Some(error)) if in_full && run.exit_status() > DIFFERENT => {
                    console::explain(error)
                }
                _ if self.json => {}
                _ if in_full => outputs.print(&recovery_text(&run))?,
                _ => outputs.print(&(recovery_summary(&run) + "\n"))?,
            }
            let status = run
                .recovery
                .as_ref()
                .map_or(run.exit_status(), |found| found.standing.exit_status());
            summary.status = summary.status.max(status);
            summary.counts.0 += usize::from(run.verdict != Standing::LinkedToChecked);
            summary.counts.1 += usize::from(
                run.recovery
                    .as_ref()
                    .is_some_and(|found| found.standing.passes()),
            );
            summary.runs.extend(self.json.then_some(run));
        }
        match found.kept {
            Some((path, Ok(outcome))) => {
                if outcome == Kept::Replaced || (in_full && outcome == Kept::Written) {
                    console::say(format_args!(
                        "{} {}",
                        if outcome == Kept::Written {
                            "wrote"
                        } else {
                            "replaced"
                        },
                        path.shown()
                    ));
                } else if in_full {
                    console::say(format_args!("{} has these values already", path.shown()));
                }
                summary.files.push(KeptFile {
                    path: path.recorded(),
                    outcome,
                });
            }
            Some((_, Err(error))) => {
                console::explain(&error);
                summary.status = summary.status.max(error.exit_status());
            }
            None if self.write && in_full => {
                console::say("nothing was written, because nothing was reproduced")
            }
            None => {}
        }
        Ok(())
    }

    fn finish(&self, outputs: &Outputs, mut summary: Summary) -> Result<u8, Error> {
        let (total, reproduced) = summary.counts;
        summary.reproduced = reproduced == total;
        if self.json {
            outputs.print(&json(&summary))?;
        } else if total > 1 || self.archive.recursive {
            let within = if self.within.get().any() {
                " or within rounding"
            } else {
                ""
            };
            let written = summary
                .files
                .iter()
                .filter(|file| file.outcome != Kept::AlreadyThere)
                .count();
            let written = if self.write {
                format!("; {written} files of constants written")
            } else {
                String::new()
            };
            outputs.print(&format!(
                "{total} runs: {reproduced} reproduced{within}, {} not{written}\n",
                total - reproduced
            ))?;
        }
        Ok(summary
            .status
            .max(if summary.reproduced { DONE } else { DIFFERENT }))
    }
}

/// The folder's file of constants, under the spelling that it has already.
fn constants_in(folder: &RunFolder) -> PathBuf {
    folder
        .folder()
        .constants_file()
        .ok()
        .flatten()
        .unwrap_or_else(|| folder.path.join(CONSTANTS_FILE))
}

/// `vane3.constants`, for `vane3` and for `vane3.f`.
fn constants_of(binary: &OldBinary) -> PathBuf {
    if binary.built.is_some() {
        binary.path.with_extension("constants")
    } else {
        constants_beside(&binary.path)
    }
}
