//! `bladeheat audit`: how far the old program's results can be trusted.
//!
//! The command has two forms. One folder gets a full report, with plots if a page is asked for.
//! Several folders, or any option that asks for rows, get a report with a row for each run.
//!
//! A *journal* is the file that records the finished runs, so that `--resume` can skip them. A
//! *shard* is one part of a job that `--shard` has split.

use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::{self, BatchOptions};
use super::options::{ArchiveOptions, ConstantOptions, ReadingOption, ToleranceOptions};
use super::outputs::{EXIT_SUCCESS, Outputs, ReportFormat, json};
use super::{console, resume};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::audit::AuditMessage;
use crate::fidelity::audit::stored::{has_known_constants, runs_to_audit, warn_about_check};
use crate::fidelity::source::SourceCheck;
use crate::fidelity::{Check, CheckedRun, Standing, audit};
use crate::files::output::{Kind, Plan};
use crate::files::{Folder, Survey};
use crate::fortran::Precision;
use crate::jobs::audit::{ArchiveAudit, AuditJob};
use crate::name::on_one_line;
use crate::report::audit::archive;
use crate::report::plots::archive_html;
use crate::report::{
    audit_html, audit_json, audit_summary, audit_text, constants_hint, run_summary, source_warnings,
};

/// What messages call the audit of an archive.
const JOB: &str = "an audit";

/// Say how far the old program's results can be trusted
///
/// The audit estimates how far h and the transition point may be off, and why. It takes one run, or
/// a whole archive. For an archive there is a row for each run, and the exit status is 0 only if
/// every run could be audited.
#[derive(Args)]
pub struct Audit {
    /// The folder that holds N.OUT and v1.OUT, or several; nothing is written there
    #[arg(value_name = "DIR", default_value = ".")]
    folders: Vec<PathBuf>,
    /// Find the constants that each output was made with, and audit the run with those
    #[arg(long)]
    recover: bool,
    /// Also print the long tables: each source of error, and each bug of the old program
    #[arg(long)]
    details: bool,
    /// Also write the report as one self-contained web page; for a single run, it has plots
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print everything as JSON
    #[arg(long)]
    json: bool,
    /// The seed of the random rounding and of the small changes to the deck's numbers
    #[arg(long, value_name = "S", default_value_t = 1992)]
    seed: u64,
    #[command(flatten)]
    constants: ConstantOptions,
    #[command(flatten)]
    reading: ReadingOption,
    #[command(flatten, next_help_heading = "A row for each run")]
    archive: ArchiveOptions,
    /// Also write the rows as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also write the rows to a file: as HTML, JSON or CSV if its name ends so, or else as text;
    /// may be repeated
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,
    /// Continue an interrupted audit that was being written to a file
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    batch: BatchOptions,
    #[command(flatten)]
    tolerances: ToleranceOptions,
}

impl Audit {
    pub fn run(self) -> Result<u8, Error> {
        let check = self.check()?;
        let names = self.archive.output_names()?;
        // An error of the survey is reported later, so that a single folder's own errors come
        // first.
        let survey = Survey::of(
            &self.folders,
            self.archive.recursive,
            &names,
            &check.constants,
        );

        let wants_rows = self.archive.recursive
            || !names.patterns().is_empty()
            || self.csv.is_some()
            || !self.report.is_empty()
            || self.resume
            || self.batch.shard.is_some();
        if let [folder] = &self.folders[..]
            && !wants_rows
        {
            self.audit_one_run(folder, &check, survey)
        } else {
            self.audit_many_runs(&check, &survey?)
        }
    }

    /// How a stored output is checked against its constants, before the run is audited.
    fn check(&self) -> Result<Check, Error> {
        let mut check = Check::default();
        check.settings = self.constants.settings();
        check.constants = self.constants.sources()?;
        check.reading = self.reading.get();
        check.recover = self.recover;
        // An output from another compiler is still the same run.
        check.tolerances = self.tolerances.get()?.or_rounding();
        Ok(check)
    }

    /// Audits the run in one folder. The `survey` lists the deck and the outputs that are there.
    fn audit_one_run(
        &self,
        path: &Path,
        check: &Check,
        survey: Result<Survey, Error>,
    ) -> Result<u8, Error> {
        let folder = Folder::new(path).named_by(&check.constants)?;
        let chosen = folder.constants(&check.constants, &check.settings)?;
        let plan = Plan::default()
            .reads_runs([folder.as_run()])
            .reads(check.constants.files())
            .writes(Kind::Named("--html"), &self.html)
            .prints("--json", self.json);
        let outputs = Outputs::planned(plan)?;
        self.batch.start();

        // If the folder's output agrees with some constants, those are audited. Otherwise the
        // constants come from the options and the folder's files.
        let runs = runs_in_folder(&folder, check, &survey?);
        let stored = runs.first().filter(|run| run.output.is_some());
        let confirmed = stored.filter(|run| has_known_constants(run));
        let settings = confirmed.map_or(&chosen.settings, |run| &run.settings);
        let constants = confirmed.map_or(&chosen.in_use, |run| &run.constants);
        let reading = confirmed.map_or(check.reading, |run| run.reading);
        let read = folder.read(reading)?;

        let reading_notes = chosen.notes.iter().chain(&read.notes).cloned().collect();
        console::notes(notes_on_one_run(reading_notes, confirmed, &runs));

        // Either of these warnings means that the audited run is not the one stored in the folder.
        let mut diagnostics = Diagnostics::default();
        if let Some(run) = stored
            && confirmed.is_none()
        {
            diagnostics.warn(self.disagreement_with(run));
        } else if settings.precision == Precision::Double {
            diagnostics.warn(AuditMessage::RunInDoublePrecision);
        }
        let another_run_warnings = diagnostics.warnings();
        console::warnings(&another_run_warnings);

        // Without --recover, a deck with no output needs no warning: it has not been run yet.
        if let Some(run) = runs.first()
            && has_known_constants(run)
            && (self.recover || stored.is_some())
        {
            warn_about_check(run, &mut diagnostics);
        }

        let mut audit = audit::Audit::of(&read, settings, self.seed)?;
        audit.constants = constants.clone();
        audit.is_another_run = !another_run_warnings.is_empty();
        audit.warnings = [
            diagnostics.warnings(),
            changed_formula_warnings(check),
            audit.warnings,
        ]
        .concat();

        outputs.write(&self.html, || audit_html(&audit, &read.deck, settings))?;
        let report = if self.json {
            json(&audit_json(&audit))
        } else if self.details {
            audit_text(&audit)
        } else {
            audit_summary(&audit)
        };
        outputs.print(&report)?;
        Ok(EXIT_SUCCESS)
    }

    /// The warning for a stored run that does not agree with the constants in use.
    fn disagreement_with(&self, run: &CheckedRun) -> AuditMessage {
        AuditMessage::StoredRunDisagrees {
            output: on_one_line(run.output.as_deref().unwrap_or_default()).into(),
            is_certain: run.verdict == Standing::Different,
            reason: constants_hint(run).unwrap_or_else(|| run_summary(run)),
            suggests_recovery: !self.recover,
        }
    }

    fn audit_many_runs(&self, check: &Check, survey: &Survey) -> Result<u8, Error> {
        let report_files = self.report.iter().chain(&self.csv).chain(&self.html);
        let journal_path = resume::choose_journal_path(
            report_files.map(PathBuf::as_path),
            self.resume,
            JOB,
            "--report, --csv or --html",
        )?;
        let folders = &survey.folders;
        let plan = Plan::default()
            .reads_runs(folders.iter().map(|folder| folder.folder().as_run()))
            .reads(folders.iter().flat_map(|folder| folder.all_outputs()))
            .reads(check.constants.files())
            .writes(Kind::Named("--report"), &self.report)
            .writes(Kind::Named("--csv"), &self.csv)
            .writes(Kind::Named("--html"), &self.html)
            .writes(Kind::Named("the finished runs"), &journal_path)
            .prints("--json", self.json);
        let outputs = Outputs::planned(plan)?;

        let shard = self.batch.start();
        if self.batch.shard.is_some() && !self.writes_json() {
            let mut diagnostics = Diagnostics::default();
            diagnostics.note(AuditMessage::ShardNeedsJson);
            console::notes(diagnostics.notes());
        }

        let job = AuditJob {
            check,
            survey,
            seed: self.seed,
            why_not_audited,
        };
        let job_id = format!("audit {}, shard {shard}", job.fingerprint()?);
        let mut journal = match journal_path {
            Some(path) => Some(resume::open(&path, &job_id, self.resume)?),
            None => None,
        };
        let mut runs = Vec::new();
        let result = batch::run(&job, shard, journal.as_mut(), |runs_in_folder| {
            runs.extend(runs_in_folder);
            Ok(())
        });
        if let Err(error) = result {
            let state = "there is no verdict";
            return Err(resume::after_failure(
                error, journal, state, JOB, "--report",
            ));
        }
        let mut audit = job.report(shard, runs)?;
        console::notes(audit.runs.iter().flat_map(|run| &run.notes));

        let formula_warnings = changed_formula_warnings(check);
        for run in &mut audit.runs {
            run.warnings = [formula_warnings.as_slice(), &run.warnings].concat();
        }

        self.write_rows(&audit, &outputs)?;
        if let Some(journal) = journal {
            journal.discard();
        }
        Ok(audit.exit_status())
    }

    /// Whether the rows are printed or saved as JSON.
    fn writes_json(&self) -> bool {
        let has_json_flag = false;
        let is_json = |path: &PathBuf| ReportFormat::of(path, has_json_flag) == ReportFormat::Json;
        self.json || self.report.iter().any(is_json)
    }

    /// Writes the audit of an archive to each file that was asked for, and prints it.
    fn write_rows(&self, audit: &ArchiveAudit, outputs: &Outputs) -> Result<(), Error> {
        // `--json` changes only what is printed. A file's format follows its name.
        let wants_json = false;
        for path in &self.report {
            outputs.write([path], || report_for_file(audit, path, wants_json))?;
        }
        outputs.write(&self.csv, || archive::csv(audit))?;
        outputs.write(&self.html, || archive_html(audit))?;

        let report = if self.json {
            json(audit)
        } else if self.details {
            archive::full_text(audit)
        } else {
            archive::summary(audit)
        };
        outputs.print(&report)
    }
}

/// Checks the runs in one folder. The one whose output has the usual name comes first.
fn runs_in_folder(folder: &Folder, check: &Check, survey: &Survey) -> Vec<CheckedRun> {
    let usual_name = folder.names().output();
    let has_usual_name = |run: &CheckedRun| match &run.output {
        Some(name) => name.eq_ignore_ascii_case(usual_name),
        None => false,
    };
    let (usual, others): (Vec<CheckedRun>, Vec<CheckedRun>) = survey
        .folders
        .iter()
        .flat_map(|folder| runs_to_audit(check, folder))
        .partition(has_usual_name);
    usual.into_iter().chain(others).collect()
}

/// The notes for the audit of one run: those from reading its deck and constants, any further ones
/// from the check of its output, and one if the folder holds a second run.
fn notes_on_one_run(
    reading_notes: Vec<String>,
    confirmed: Option<&CheckedRun>,
    runs: &[CheckedRun],
) -> Vec<String> {
    let mut notes = reading_notes.clone();
    if let Some(run) = confirmed {
        let new_notes = run
            .notes
            .iter()
            .filter(|note| !reading_notes.contains(note));
        notes.extend(new_notes.cloned());
    }
    if let Some(second) = runs.get(1) {
        let name = on_one_line(&second.name()).into();
        let mut diagnostics = Diagnostics::default();
        diagnostics.note(AuditMessage::AnotherRunInFolder { name });
        notes.extend(diagnostics.notes());
    }
    notes
}

/// The warnings about a Fortran source whose formulas differ from the thesis's. The audit assumes
/// the thesis's formulas, so its report must carry these warnings.
fn changed_formula_warnings(check: &Check) -> Vec<String> {
    check
        .constants
        .fortran()
        .flat_map(|source| source_warnings(&SourceCheck::of(source)))
        .collect()
}

/// The reason that a report gives for a run whose output does not agree with its constants.
fn why_not_audited(run: &CheckedRun) -> String {
    let mut reason = run_summary(run);
    if let Some(recovered) = &run.recovery
        && run.differs_from(recovered)
    {
        reason += ". Add --recover to audit it with its own constants";
    }
    reason
}

/// The audit of an archive, in the format that a file's extension asks for.
pub fn report_for_file(audit: &ArchiveAudit, path: &Path, wants_json: bool) -> String {
    let is_csv = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    match ReportFormat::of(path, wants_json) {
        ReportFormat::Html => archive_html(audit),
        ReportFormat::Json => json(audit),
        ReportFormat::Text if is_csv => archive::csv(audit),
        ReportFormat::Text => archive::full_text(audit),
    }
}
