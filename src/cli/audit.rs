//! `bladeheat audit`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::BatchOptions;
use super::options::{ArchiveOptions, ConstantOptions, ReadingOption, ToleranceOptions};
use super::outputs::{Form, Outputs, json};
use super::{DONE, console, resume};
use crate::Error;
use crate::fidelity::audit::stored::IN_DOUBLE;
use crate::fidelity::source::SourceCheck;
use crate::fidelity::{Check, CheckedRun, Standing, audit};
use crate::files::output::{Kind, Plan};
use crate::files::{Folder, Survey};
use crate::fortran::Precision;
use crate::jobs::audit::{ArchiveAudit, AuditJob};
use crate::name::on_one_line;
use crate::report::plots::archive_html;
use crate::report::{
    audit_html, audit_json, audit_summary, audit_text, constants_hint, run_summary, source_warnings,
};

/// Say how far the old program's h and transition point can be trusted, and why: for one run, or for an archive
///
/// For an archive there is a row for each run, and the exit status is 0 only if every run could be audited.
#[derive(Args)]
pub struct Audit {
    /// The folder that holds N.OUT and v1.OUT, or several; nothing is written there
    #[arg(value_name = "DIR", default_value = ".")]
    folders: Vec<PathBuf>,
    /// Find the constants that each output was made with, and audit the run with those
    #[arg(long)]
    recover: bool,
    /// Also print the long tables: each source of error, and each fault of the old program
    #[arg(long)]
    details: bool,
    /// Also write one self-contained page; that of one run has plots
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
    /// Also write them to a file: as its ending says, if that is .html, .json or .csv, or else as text; may be repeated
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,
    /// Continue an audit into a file that was interrupted or killed
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    batch: BatchOptions,
    #[command(flatten)]
    tolerances: ToleranceOptions,
}

impl Audit {
    pub fn run(self) -> Result<u8, Error> {
        let mut check = Check::default();
        (check.settings, check.constants) = (self.constants.settings(), self.constants.sources()?);
        (check.reading, check.recover) = (self.reading.get(), self.recover);
        // An output from another compiler is still the same run.
        check.tolerances = self.tolerances.get()?.or_rounding();
        let names = self.archive.output_names()?;
        let wants_rows = self.csv.is_some()
            || !self.report.is_empty()
            || self.resume
            || self.batch.shard.is_some();
        let survey = Survey::of(
            &self.folders,
            self.archive.recursive,
            &names,
            &check.constants,
        );
        match &self.folders[..] {
            [folder] if !wants_rows && !self.archive.recursive && names.patterns().is_empty() => {
                self.one_run(folder, &check, survey)
            }
            _ => self.many_runs(
                AuditJob {
                    check,
                    seed: self.seed,
                },
                &survey?,
            ),
        }
    }

    fn one_run(
        &self,
        path: &Path,
        check: &Check,
        survey: Result<Survey, Error>,
    ) -> Result<u8, Error> {
        let folder = Folder::new(path).named_by(&check.constants)?;
        let chosen = folder.constants(&check.constants, &check.settings)?;
        let plan = Plan::default()
            .reads_runs([folder.as_run()])
            .reads(check.constants.files());
        let outputs = Outputs::planned(
            plan.writes(Kind::Named("--html"), &self.html)
                .prints("--json", self.json),
        )?;
        self.batch.start();
        let output = folder.names().output();
        let mut runs: Vec<CheckedRun> = survey?
            .folders
            .iter()
            .flat_map(|folder| check.runs_to_audit(folder))
            .collect();
        runs.sort_by_key(|run| {
            !run.output
                .as_ref()
                .is_some_and(|name| name.eq_ignore_ascii_case(output))
        });
        let stored = runs.first().filter(|run| run.output.is_some());
        let known = stored.filter(|run| run.has_known_constants());
        let (settings, constants, reading) = match known {
            Some(run) => (run.settings.clone(), run.constants.clone(), run.reading),
            None => (chosen.settings, chosen.in_use, check.reading),
        };
        let read = folder.read(reading)?;
        let notes: Vec<&String> = chosen.notes.iter().chain(&read.notes).collect();
        let of_recovery = known
            .iter()
            .flat_map(|run| &run.notes)
            .filter(|note| !notes.contains(note));
        console::notes(notes.iter().copied().chain(of_recovery));
        console::notes(runs.get(1).map(|second| {
            format!(
                "{} is another run in this folder; with --recursive, each is audited",
                on_one_line(&second.name())
            )
        }));

        let other_run = stored
            .filter(|_| known.is_none())
            .map(|run| self.doubt_about(run));
        let other_run =
            other_run.or((settings.precision == Precision::Double).then(|| IN_DOUBLE.into()));
        console::warnings(other_run.as_slice());
        let mut audit = audit::Audit::of(&read, &settings, self.seed)?;
        (audit.constants, audit.is_another_run) = (constants, other_run.is_some());
        // Without --recover, a deck that has no output is simply one that has not been run yet.
        let doubted = runs
            .first()
            .filter(|run| run.has_known_constants() && (self.recover || stored.is_some()));
        let doubts = doubted
            .into_iter()
            .flat_map(CheckedRun::doubts)
            .chain(changed_formulas(check));
        audit
            .warnings
            .splice(..0, other_run.into_iter().chain(doubts));
        outputs.write(&self.html, || audit_html(&audit, &read.deck, &settings))?;
        let text = if self.details {
            audit_text
        } else {
            audit_summary
        };
        outputs.print(&if self.json {
            json(&audit_json(&audit))
        } else {
            text(&audit)
        })?;
        Ok(DONE)
    }

    /// The warning for a stored run that does not agree with the constants in use.
    fn doubt_about(&self, run: &CheckedRun) -> String {
        let (output, why) = (
            on_one_line(run.output.as_deref().unwrap_or_default()),
            constants_hint(run).unwrap_or_else(|| run_summary(run)),
        );
        let is = if run.verdict == Standing::Different {
            "is not"
        } else {
            "may not be"
        };
        let remedy = if self.recover {
            ""
        } else {
            " With --recover, the audit looks for that run's constants."
        };
        format!("This audit {is} of the run in the folder's {output}: {why}.{remedy}")
    }

    fn many_runs(&self, job: AuditJob, survey: &Survey) -> Result<u8, Error> {
        let files = self
            .report
            .iter()
            .chain(&self.csv)
            .chain(&self.html)
            .map(PathBuf::as_path);
        let journal =
            resume::first_journal(files, self.resume, "an audit", "--report, --csv or --html")?;
        let plan = Plan::default()
            .reads_runs(survey.folders.iter().map(|folder| folder.folder().as_run()))
            .reads(
                survey
                    .folders
                    .iter()
                    .flat_map(|folder| folder.all_outputs()),
            )
            .reads(job.check.constants.files())
            .writes(Kind::Named("--report"), &self.report)
            .writes(Kind::Named("--csv"), &self.csv)
            .writes(Kind::Named("--html"), &self.html)
            .writes(Kind::Named("the finished runs"), &journal);
        let outputs = Outputs::planned(plan.prints("--json", self.json))?;
        let shard = self.batch.start();
        let has_json = self.json
            || self
                .report
                .iter()
                .any(|path| Form::of(path, false) == Form::Json);
        console::notes(
            (self.batch.shard.is_some() && !has_json)
                .then_some("`join` needs each shard's JSON; add --report FILE.json"),
        );

        let name = format!("audit {}, shard {shard}", job.fingerprint(survey)?);
        let mut journal = journal
            .map(|path| resume::open(&path, &name, self.resume))
            .transpose()?;
        let total = shard.size(survey.folders.len() as u64);
        let mut audit = resume::sit(survey, shard, total, &mut journal, "an audit", |sitting| {
            job.run(sitting, why_not_audited)
        })?;
        console::notes(audit.runs.iter().flat_map(|run| &run.notes));
        let changes = changed_formulas(&job.check);
        for run in &mut audit.runs {
            run.warnings.splice(..0, changes.iter().cloned());
        }
        self.report
            .iter()
            .try_for_each(|path| outputs.write([path], || filed(&audit, path, false)))?;
        outputs.write(&self.csv, || audit.csv())?;
        outputs.write(&self.html, || archive_html(&audit))?;
        outputs.print(&if self.json {
            json(&audit)
        } else {
            audit.text(self.details)
        })?;
        journal.into_iter().for_each(|journal| journal.discard());
        Ok(audit.exit_status())
    }
}

/// The audit is of the thesis's formulas, so a report must keep the warnings about a source that has others.
fn changed_formulas(check: &Check) -> Vec<String> {
    check
        .constants
        .fortran()
        .flat_map(|source| source_warnings(&SourceCheck::of(source)))
        .collect()
}

fn why_not_audited(run: &CheckedRun) -> String {
    let has_remedy = run
        .recovery
        .as_ref()
        .is_some_and(|found| run.differs_from(found));
    run_summary(run)
        + if has_remedy {
            ". Add --recover to audit it with its own constants"
        } else {
            ""
        }
}

/// An archive's audit in the form that a file's ending asks for.
pub fn filed(audit: &ArchiveAudit, path: &Path, wants_json: bool) -> String {
    match Form::of(path, wants_json) {
        Form::Page => archive_html(audit),
        Form::Json => json(audit),
        Form::Text
            if path
                .extension()
                .is_some_and(|ending| ending.eq_ignore_ascii_case("csv")) =>
        {
            audit.csv()
        }
        Form::Text => audit.text(true),
    }
}
