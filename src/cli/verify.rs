//! `bladeheat verify`, which checks that the port reproduces the old program's outputs and writes
//! the report of that check, the sign-off.
//!
//! The *port* is bladeheat's copy of the old program. A *journal* is the file that records the
//! finished runs, so that `--resume` can skip them. A *shard* is one part of a job that `--shard`
//! has split.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::Args;

use super::batch::{self, BatchOptions};
use super::old_binary::{OldBinaryOptions, infer_file_names};
use super::options::{ArchiveOptions, MarchOptions, ToleranceOptions};
use super::outputs::{Outputs, ReportFormat, is_stdout};
use super::sign_off::CollectedRuns;
use super::{console, resume, signals};
use crate::Error;
use crate::fidelity::{CheckedRun, Verification, VerifyReport};
use crate::files::output::{Kind, Plan, STDOUT};
use crate::files::{Journal, Survey};
use crate::jobs::shard::Shard;
use crate::jobs::verification::{VerifyJob, VerifyTally};
use crate::report::sign_off::terminal_text;

/// What messages call this job.
const JOB: &str = "a sign-off";
/// The default name of the folder in which the first deck that differs is saved.
const DIFFERENCE_FOLDER: &str = "verify-difference";

/// Check that bladeheat reproduces the old program's outputs
///
/// With no arguments, it checks the outputs that are built in. Name folders to check your archive,
/// or use --against to compare with your old binary.
#[derive(Args)]
pub struct Verify {
    /// The folders of your decks, which are only read. Each deck is checked against its O.OUT, or
    /// with --against only against your old binary
    #[arg(value_name = "DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    archive: ArchiveOptions,
    /// Find the constants that each output or the old binary was made with, and compare using those
    #[arg(long)]
    recover: bool,
    #[command(flatten)]
    old_binary: OldBinaryOptions,
    /// Also run this many random decks
    #[arg(long, value_name = "N", default_value_t = 0)]
    random: u64,
    /// The seed from which the random decks are made
    #[arg(long, value_name = "S", default_value_t = 1992)]
    seed: u64,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    #[command(flatten)]
    march: MarchOptions,
    /// Save the first deck that differs in this new folder [default: verify-difference]
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Also write the report to this file. May be repeated
    ///
    /// The report is a web page if the name ends in .html, JSON if it ends in .json, and otherwise
    /// text.
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,
    /// Also write the report to this file as a web page, whatever the file's name
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Give the report as JSON instead of text
    #[arg(long)]
    json: bool,
    /// Continue a check that was interrupted or killed. Both commands need the same --report FILE
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    batch: BatchOptions,
}

/// One copy of the report that the options ask for.
struct ReportFile<'a> {
    path: &'a Path,
    format: ReportFormat,
}

impl Verify {
    pub fn run(self) -> Result<u8, Error> {
        let mut verification = self.verification()?;
        verification.check_possible()?;
        let survey = verification.survey()?;
        let shard = self.batch.start();
        if let Some(binary) = &mut verification.against {
            infer_file_names(binary, &survey.folders);
        }

        let files = self.report_files();
        let paths = files.iter().map(|file| file.path);
        let journal_path = resume::choose_journal_path(paths, self.resume, JOB, "--report")?;
        let plan = self.plan(&verification, &survey, journal_path.as_deref());
        let outputs = Outputs::planned(plan)?;

        let fingerprint = verification.fingerprint(&survey)?;
        let job_id = format!("sign-off {fingerprint}, shard {shard}");
        let mut journal = match &journal_path {
            Some(path) => Some(resume::open(path, &job_id, self.resume)?),
            None => None,
        };

        let needs_json = files.iter().any(|file| file.format == ReportFormat::Json);
        let mut runs = CollectedRuns::new(needs_json);
        let mut failures = Vec::new();
        let mut on_run = |run: CheckedRun| {
            if let Some(error) = &run.reason
                && !run.verdict.was_compared()
            {
                failures.push(error.clone());
            }
            runs.add(run);
        };
        let result = run_job(&verification, &survey, shard, journal.as_mut(), &mut on_run);
        let report = result.map_err(|error| {
            let state = "there is no verdict";
            resume::after_failure(error, journal.take(), state, JOB, "--report")
        })?;

        // Only a report that `join` has made lists shards.
        let shards = &[];
        if !self.json {
            let sign_off = runs.sign_off(&report, shards);
            outputs.print_in_colour(|colour| terminal_text(&sign_off, colour))?;
        }
        self.print_failures(&failures);
        for file in files {
            outputs.write_in_pieces(file.path, |sink| {
                runs.write_report(&report, shards, file.format, sink)
            })?;
        }

        if let Some(journal) = journal {
            journal.discard();
        }
        Ok(report.exit_status())
    }

    /// Turns the options into the library's description of the job.
    fn verification(&self) -> Result<Verification, Error> {
        let settings = self.march.settings()?;
        let tolerances = self.tolerances.get()?;
        let output_names = self.archive.output_names()?;
        let mut constants = self.march.sources()?;
        let prepared = self.old_binary.prepare(&mut constants, &settings)?;

        // With these options the user means to check an archive. A pass that covered only the
        // built-in decks would mislead them.
        let expects_folders = self.archive.recursive
            || !output_names.patterns().is_empty()
            || (self.recover && prepared.is_none());
        if expects_folders && self.folders.is_empty() {
            return Err(Error::new(
                "no folder is named, so none of your runs would be checked",
                "name the archive, or . for the current folder",
            ));
        }

        let must_recover = prepared
            .as_ref()
            .is_some_and(|old| old.has_unknown_constants);
        Ok(Verification {
            against: prepared.map(|old| old.binary),
            outputs: output_names,
            folders: self.folders.clone(),
            recursive: self.archive.recursive,
            random: self.random,
            seed: self.seed,
            settings,
            constants,
            tolerances,
            save_to: self.save.clone().or_else(|| self.default_save_folder()),
            recover: self.recover || must_recover,
        })
    }

    /// Chooses an unused name for the folder of the first deck that differs.
    ///
    /// It is in the current folder, unless that is inside the user's archive, which is only read.
    /// Then it is in the system's temporary folder.
    fn default_save_folder(&self) -> Option<PathBuf> {
        let current = env::current_dir().ok()?;
        let holds_current = |folder: &PathBuf| {
            fs::canonicalize(folder).is_ok_and(|folder| current.starts_with(folder))
        };
        let parent = if self.folders.iter().any(holds_current) {
            env::temp_dir()
        } else {
            PathBuf::new()
        };

        let mut path = parent.join(DIFFERENCE_FOLDER);
        let mut number = 1_u64;
        while path.exists() {
            number += 1;
            path = parent.join(format!("{DIFFERENCE_FOLDER}-{number}"));
        }
        Some(path)
    }

    /// Every copy of the report to write, apart from the summary for the terminal.
    fn report_files(&self) -> Vec<ReportFile<'_>> {
        let mut files = Vec::new();
        if self.prints_json() {
            files.push(ReportFile {
                path: Path::new(STDOUT),
                format: ReportFormat::Json,
            });
        }
        for path in &self.report {
            let format = ReportFormat::of(path, self.json);
            files.push(ReportFile { path, format });
        }
        if let Some(path) = self.html_path() {
            let format = ReportFormat::Html;
            files.push(ReportFile { path, format });
        }
        files
    }

    /// Whether `--json` prints the report. With `--report -` as well, it is printed only once.
    fn prints_json(&self) -> bool {
        self.json && !self.report.iter().any(|path| is_stdout(path))
    }

    /// The file of `--html`, unless `--report` already writes the same page to it.
    fn html_path(&self) -> Option<&Path> {
        let path = self.html.as_ref()?;
        let is_duplicate =
            self.report.contains(path) && ReportFormat::of(path, self.json) == ReportFormat::Html;
        if is_duplicate { None } else { Some(path) }
    }

    fn plan(&self, verification: &Verification, survey: &Survey, journal: Option<&Path>) -> Plan {
        let folders = &survey.folders;
        Plan::default()
            .reads_runs(folders.iter().map(|folder| folder.folder().as_run()))
            .reads(folders.iter().flat_map(|folder| folder.all_outputs()))
            .reads(folders.iter().flat_map(|folder| folder.possible_sources()))
            .reads(verification.constants.files())
            .reads(verification.against.as_ref().map(|binary| &binary.path))
            .writes(Kind::Named("--report"), &self.report)
            .writes(Kind::Named("--html"), self.html_path())
            .writes(Kind::Folder("--save"), &self.save)
            .prints("--json", self.prints_json())
            .writes(Kind::Named("the finished runs of --report"), journal)
    }

    /// Lists on standard error the runs that could not be compared. The text report names them too,
    /// so they are left out if the user has just seen that on a terminal.
    fn print_failures(&self, failures: &[Error]) {
        let is_report_on_terminal = io::stdout().is_terminal();
        for error in failures {
            if self.json {
                console::failure(error);
            } else if !is_report_on_terminal {
                console::wrapped_failure(error);
            }
        }
    }
}

/// Runs one shard of a verification. The user's runs go to `on_run`, and are not in the report.
fn run_job(
    verification: &Verification,
    survey: &Survey,
    shard: Shard,
    journal: Option<&mut Journal>,
    mut on_run: impl FnMut(CheckedRun),
) -> Result<VerifyReport, Error> {
    let job = VerifyJob::prepare(verification, survey, shard, signals::catch_interrupts())?;
    let mut tally = VerifyTally::new(shard);
    batch::run(&job, shard, journal, |outcome| {
        tally.add(outcome, &mut on_run);
        Ok(())
    })?;
    job.report(tally)
}
