//! `bladeheat recover`, which finds the constants that an old program was compiled with.
//!
//! The constants are found from the stored outputs in each folder, or with `--against` by running
//! the old binary. The folders are searched in parallel, and each gives a [`Findings`]. A
//! [`Reporter`] prints those in order, and keeps the totals.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::batch::{self, BatchOptions};
use super::notes::{Note, counted};
use super::old_binary::{OldBinaryOptions, infer_file_names};
use super::options::{ArchiveOptions, MarchOptions, WithinOption};
use super::outputs::{EXIT_DIFFERENT, Outputs, json};
use super::{console, signals};
use crate::Error;
use crate::fidelity::verify::Build;
use crate::fidelity::{Check, CheckedRun, Kept, OldBinary};
use crate::files::output::{IfExists, Kind, Plan};
use crate::files::{RunFolder, Survey};
use crate::jobs::recovery::{
    Findings, RecoveryJob, TestedBinary, constants_path_for_binary, constants_path_in,
    count_recovery,
};
use crate::jobs::tally::RunTally;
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

        let job = RecoveryJob {
            check: &check,
            folders: &folders,
            binary: tested.as_ref(),
            write: self.write,
            force: self.force,
            cancel,
        };
        match &tested {
            Some(tested) if is_binary_alone => reporter.add(job.findings_of_binary(tested))?,
            _ => batch::run(&job, self.batch.start(), None, |found| reporter.add(found))?,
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
    tally: RunTally,
}

impl<'a> Reporter<'a> {
    fn new(options: &'a Recover, outputs: Outputs, is_detailed: bool) -> Self {
        Self {
            options,
            outputs,
            is_detailed,
            report: JsonReport::default(),
            tally: RunTally::default(),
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
            count_recovery(&mut self.tally, &run);
            if self.options.json {
                self.report.runs.push(run);
            }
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

    fn add_save_attempt(&mut self, path: &Path, outcome: Result<Kept, Error>) {
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(error) => {
                console::explain(&error);
                self.tally.raise_exit_status(error.exit_status());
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
        let run_count = self.tally.run_count();
        self.report.reproduced = self.tally.passed_count() == run_count;

        if self.options.json {
            self.outputs.print(&json(&self.report))?;
        } else if run_count > 1 || self.options.archive.recursive {
            self.outputs.print(&self.totals_line())?;
        }
        Ok(self.tally.exit_status())
    }

    fn totals_line(&self) -> String {
        let run_count = self.tally.run_count();
        let reproduced = self.tally.passed_count();
        let mut line = format!("{}: {reproduced} reproduced", counted(run_count, "run"));
        if self.options.within.allows_rounding() {
            line += " or within rounding";
        }
        line += &format!(", {} not", run_count - reproduced);

        if self.options.write {
            let files = self.report.files.iter();
            let written = files.filter(|file| file.outcome != Kept::AlreadyThere);
            line += &format!("; {} written", counted(written.count(), "constants file"));
        }
        line + "\n"
    }
}
