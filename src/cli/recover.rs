//! `bladeheat recover`, which finds the constants that an old program was compiled with.
//!
//! The constants are found from the stored outputs in each folder, or with `--against` by running
//! the old binary. The folders are searched in parallel, and each gives a [`Findings`]. A
//! [`Reporter`] prints those in order, and keeps the totals.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use clap::Args;
use serde::Serialize;

use super::batch::BatchOptions;
use super::notes::{Note, counted};
use super::old_binary::{OldBinaryOptions, infer_file_names};
use super::options::{ArchiveOptions, MarchOptions, WithinOption};
use super::outputs::{EXIT_DIFFERENT, EXIT_SUCCESS, Outputs, json};
use super::{console, signals};
use crate::Error;
use crate::fidelity::verify::Build;
use crate::fidelity::{Check, CheckedRun, Kept, OldBinary, Recovery, Standing};
use crate::files::output::{IfExists, Kind, Plan};
use crate::files::{CONSTANTS_FILE, FileNames, RunFolder, Survey, constants_beside};
use crate::name::Name;
use crate::report::{recovery_summary, recovery_text};

/// Find the constants that your old program was compiled with
///
/// The constants are worked out from a deck and its O.OUT, and checked by reproducing that output.
/// If it cannot be reproduced, the closest constants are shown and the exit status is 1. Values
/// given with --set or --constants are tried first.
#[derive(Args)]
pub struct Recover {
    /// The folders that hold N.OUT, v1.OUT and O.OUT [default: the current folder, unless --against
    /// is given]
    #[arg(value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Save the constants as bladeheat.constants in each folder
    ///
    /// With --against EXE and no folder, they are saved as EXE.constants.
    #[arg(long)]
    write: bool,
    /// With --write, replace a constants file that has different values
    #[arg(long, requires = "write")]
    force: bool,
    /// Print the whole result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    old_binary: OldBinaryOptions,
    #[command(flatten)]
    archive: ArchiveOptions,
    #[command(flatten)]
    march: MarchOptions,
    #[command(flatten)]
    within: WithinOption,
    #[command(flatten)]
    batch: BatchOptions,
}

/// The old binary, and the constants that were found by running it on trial decks.
struct TestedBinary {
    binary: OldBinary,
    /// The result of those trials, as a run under the binary's name.
    trial: CheckedRun,
}

/// What was found in one folder, or from the old binary alone.
struct Findings {
    runs: Vec<CheckedRun>,
    /// The attempt to save the constants, if `--write` was given and there were any to save.
    save: Option<SaveAttempt>,
    /// Files that look like outputs, but were skipped because of their names.
    possible_outputs: Vec<PathBuf>,
}

struct SaveAttempt {
    path: PathBuf,
    /// Whether the file was written, was replaced, or already had these values.
    outcome: Result<Kept, Error>,
}

impl Recover {
    pub fn run(self) -> Result<u8, Error> {
        let mut check = Check::default();
        check.settings = self.march.settings()?;
        check.constants = self.march.sources()?;
        check.tolerances = self.within.get();
        check.recover = true;

        let prepared = self
            .old_binary
            .prepare(&mut check.constants, &check.settings)?;
        let mut binary = prepared.map(|old| old.binary);
        let is_binary_alone = binary.is_some() && self.folders.is_empty();
        let folders = if is_binary_alone {
            Vec::new()
        } else {
            self.find_folders(&check)?
        };
        if let Some(binary) = &mut binary {
            infer_file_names(binary, &folders);
        }
        let outputs = Outputs::planned(self.plan(binary.as_ref(), &folders))?;

        let cancel = signals::catch_interrupts();
        let is_detailed = is_binary_alone || (folders.len() == 1 && !self.archive.recursive);
        let mut reporter = Reporter::new(&self, outputs, is_detailed);
        let mut tested = None;
        if let Some(binary) = binary {
            let trial = check.learn(&binary, cancel)?;
            if let Some(built) = &binary.built {
                reporter.add_build(&built.record);
            }
            tested = Some(TestedBinary { binary, trial });
        }

        match tested {
            Some(tested) if is_binary_alone => reporter.add(self.recover_from_binary(tested))?,
            _ => {
                let total = folders.len() as u64;
                self.batch.shard().check_not_empty(total)?;
                let recover_folder = |index: u64| {
                    let folder = &folders[index as usize];
                    self.recover_in_folder(folder, &check, tested.as_ref(), cancel)
                };
                self.batch
                    .run(total, recover_folder, |findings| reporter.add(findings))?;
            }
        }
        reporter.finish()
    }

    fn find_folders(&self, check: &Check) -> Result<Vec<RunFolder>, Error> {
        let mut roots = self.folders.clone();
        if roots.is_empty() {
            roots.push(".".into());
        }
        let recursive = self.archive.recursive;
        let output_names = self.archive.output_names()?;
        let survey = Survey::of(&roots, recursive, &output_names, &check.constants)?;
        Ok(survey.folders)
    }

    fn plan(&self, binary: Option<&OldBinary>, folders: &[RunFolder]) -> Plan {
        // Without --force, an existing constants file is only read, to compare its values.
        let may_write = |path: &PathBuf| self.write && (self.force || !path.exists());

        let mut plan = Plan::default()
            .reads(binary.map(|binary| &binary.path))
            .reads_runs(folders.iter().map(|folder| folder.folder().as_run()));
        if let Some(binary) = binary
            && folders.is_empty()
        {
            let path = constants_path_for_binary(binary);
            if may_write(&path) {
                plan = plan.writes(Kind::Named("--write"), [path]);
            }
        }
        let paths = folders.iter().map(constants_path_in).filter(may_write);
        plan.writes(Kind::OfRun(IfExists::Replace), paths)
    }

    fn recover_from_binary(&self, tested: TestedBinary) -> Findings {
        let runs = vec![tested.trial];
        let path = constants_path_for_binary(&tested.binary);
        Findings {
            save: self.save_constants(&runs, path, &tested.binary.names),
            runs,
            possible_outputs: Vec::new(),
        }
    }

    fn recover_in_folder(
        &self,
        folder: &RunFolder,
        check: &Check,
        tested: Option<&TestedBinary>,
        cancel: &AtomicBool,
    ) -> Findings {
        let runs = match tested {
            Some(tested) => check.learn_in(folder, &tested.binary, &tested.trial, cancel),
            None => check.run_with_recovery(folder),
        };
        let reads_stored_outputs = tested.is_none() && !folder.outputs.is_empty();
        let possible_outputs = if reads_stored_outputs {
            folder.look_alikes.clone()
        } else {
            Vec::new()
        };
        Findings {
            save: self.save_constants(&runs, constants_path_in(folder), folder.folder().names()),
            runs,
            possible_outputs,
        }
    }

    /// With `--write`, saves the constants that reproduce these runs, and the run's file `names`.
    fn save_constants(
        &self,
        runs: &[CheckedRun],
        path: PathBuf,
        names: &FileNames,
    ) -> Option<SaveAttempt> {
        if !self.write {
            return None;
        }
        let recoveries: Vec<&Recovery> = runs.iter().filter_map(successful_recovery).collect();
        let (first, others) = recoveries.split_first()?;

        let all_agree = others.iter().all(|other| {
            other.changed_from(&first.settings).is_empty() && other.precision == first.precision
        });
        let outcome = if all_agree {
            first.keep_with_file_names(names, &path, self.force)
        } else {
            Err(Error::in_file(
                &path,
                "not written, because the outputs in this folder were made with different \
                 constants",
                "give each output a folder of its own, with a copy of the deck",
            ))
        };
        Some(SaveAttempt { path, outcome })
    }
}

/// The constants that were found for a run, if they reproduce its output.
fn successful_recovery(run: &CheckedRun) -> Option<&Recovery> {
    run.recovery
        .as_ref()
        .filter(|recovery| recovery.standing.passes())
}

/// The path of a folder's constants file. An existing file keeps the spelling of its name.
fn constants_path_in(folder: &RunFolder) -> PathBuf {
    match folder.folder().constants_file() {
        Ok(Some(existing)) => existing,
        _ => folder.path.join(CONSTANTS_FILE),
    }
}

/// The path of an old binary's constants file: `vane3.constants` for both `vane3` and `vane3.f`.
fn constants_path_for_binary(binary: &OldBinary) -> PathBuf {
    if binary.built.is_some() {
        binary.path.with_extension("constants")
    } else {
        constants_beside(&binary.path)
    }
}

/// The result that `--json` prints.
#[derive(Default, Serialize)]
struct JsonReport {
    /// Whether every run was reproduced.
    reproduced: bool,
    runs: Vec<CheckedRun>,
    files: Vec<SavedFile>,
    /// How the old binary was compiled, if `--against` named a source.
    #[serde(skip_serializing_if = "Option::is_none")]
    build: Option<Build>,
}

/// A constants file that holds the recovered values.
#[derive(Serialize)]
struct SavedFile {
    path: String,
    outcome: Kept,
}

/// Prints the findings of each folder as they arrive, and the totals at the end.
struct Reporter<'a> {
    options: &'a Recover,
    outputs: Outputs,
    /// Whether to describe each run in full, as for a single folder, instead of on one line.
    is_detailed: bool,
    /// The result so far. Its runs are kept only with `--json`.
    report: JsonReport,
    run_count: usize,
    reproduced_count: usize,
    exit_status: u8,
}

impl<'a> Reporter<'a> {
    fn new(options: &'a Recover, outputs: Outputs, is_detailed: bool) -> Self {
        Self {
            options,
            outputs,
            is_detailed,
            report: JsonReport::default(),
            run_count: 0,
            reproduced_count: 0,
            exit_status: EXIT_SUCCESS,
        }
    }

    fn add_build(&mut self, build: &Build) {
        console::note(Note::BuiltWith(&build.command()));
        self.report.build = Some(build.clone());
    }

    fn add(&mut self, findings: Findings) -> Result<(), Error> {
        for path in &findings.possible_outputs {
            console::note(Note::PossibleOutput(path));
        }
        for run in findings.runs {
            self.print_run(&run)?;
            self.count_run(run);
        }

        if let Some(attempt) = findings.save {
            self.add_save_attempt(&attempt.path, attempt.outcome);
        } else if self.options.write && self.is_detailed {
            console::say("nothing was written, because nothing was reproduced");
        }
        Ok(())
    }

    fn print_run(&self, run: &CheckedRun) -> Result<(), Error> {
        console::notes(&run.notes);

        // A status above `EXIT_DIFFERENT` is an error, such as a file that cannot be read.
        let could_not_search = run.recovery.is_none() && run.exit_status() > EXIT_DIFFERENT;
        if self.is_detailed
            && could_not_search
            && let Some(error) = &run.reason
        {
            console::explain(error);
            return Ok(());
        }

        if self.options.json {
            Ok(())
        } else if self.is_detailed {
            self.outputs.print(&recovery_text(run))
        } else {
            self.outputs.print(&format!("{}\n", recovery_summary(run)))
        }
    }

    fn count_run(&mut self, run: CheckedRun) {
        let status = match &run.recovery {
            Some(recovery) => recovery.standing.exit_status(),
            None => run.exit_status(),
        };
        self.exit_status = self.exit_status.max(status);

        // A link to a folder that is checked under its real name would count it twice.
        if run.verdict != Standing::LinkedToChecked {
            self.run_count += 1;
        }
        if successful_recovery(&run).is_some() {
            self.reproduced_count += 1;
        }
        if self.options.json {
            self.report.runs.push(run);
        }
    }

    fn add_save_attempt(&mut self, path: &Path, outcome: Result<Kept, Error>) {
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(error) => {
                console::explain(&error);
                self.exit_status = self.exit_status.max(error.exit_status());
                return;
            }
        };

        // Replacing a file loses its old values, so that is reported even for an archive.
        if self.is_detailed || outcome == Kept::Replaced {
            let name = path.shown();
            console::say(match outcome {
                Kept::Written => format!("wrote {name}"),
                Kept::Replaced => format!("replaced {name}"),
                Kept::AlreadyThere => format!("{name} has these values already"),
            });
        }
        self.report.files.push(SavedFile {
            path: path.recorded(),
            outcome,
        });
    }

    /// Prints the JSON or the totals, and returns the exit status.
    fn finish(mut self) -> Result<u8, Error> {
        self.report.reproduced = self.reproduced_count == self.run_count;
        if !self.report.reproduced {
            self.exit_status = self.exit_status.max(EXIT_DIFFERENT);
        }

        if self.options.json {
            self.outputs.print(&json(&self.report))?;
        } else if self.run_count > 1 || self.options.archive.recursive {
            self.outputs.print(&self.totals_line())?;
        }
        Ok(self.exit_status)
    }

    fn totals_line(&self) -> String {
        let runs = counted(self.run_count, "run");
        let mut line = format!("{runs}: {} reproduced", self.reproduced_count);
        if self.options.within.allows_rounding() {
            line += " or within rounding";
        }
        line += &format!(", {} not", self.run_count - self.reproduced_count);

        if self.options.write {
            let files = self.report.files.iter();
            let written = files.filter(|file| file.outcome != Kept::AlreadyThere);
            line += &format!("; {} written", counted(written.count(), "constants file"));
        }
        line + "\n"
    }
}
