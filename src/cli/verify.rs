//! `bladeheat verify`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::Args;

use super::batch::BatchOptions;
use super::options::{
    ArchiveOptions, MarchOptions, OldBinaryOptions, ToleranceOptions, take_names,
};
use super::outputs::{Form, Outputs, is_stdout};
use super::sign_off::Runs;
use super::{console, resume};
use crate::Error;
use crate::fidelity::{CheckedRun, Verification};
use crate::files::output::{Kind, Plan, STDOUT};
use crate::files::{Journal, Survey};
use crate::report::sign_off::terminal_text;

/// Check that bladeheat gives the old program's outputs: built-in ones, your archive's, or your old binary's
#[derive(Args)]
pub struct Verify {
    /// Your own decks; they are only read. Without --against, each is checked against its O.OUT
    #[arg(value_name = "DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    archive: ArchiveOptions,
    /// Find the constants that each output, or the old binary, was made with, and compare using those
    #[arg(long)]
    recover: bool,
    #[command(flatten)]
    old: OldBinaryOptions,
    /// Also run this many random decks
    #[arg(long, value_name = "N", default_value_t = 0)]
    random: u64,
    /// The seed of the random decks
    #[arg(long, value_name = "S", default_value_t = 1992)]
    seed: u64,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    #[command(flatten)]
    march: MarchOptions,
    /// A new folder for the first deck that differs [default: verify-difference]
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Also write the report to a file: a web page if its name ends in .html, JSON if in .json, or else text; may be repeated
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,
    /// Also write the report as one web page, whatever the file's name
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Give the report as JSON
    #[arg(long)]
    json: bool,
    /// Continue a sign-off with --report FILE that was interrupted or killed
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    batch: BatchOptions,
}

impl Verify {
    pub fn run(self) -> Result<u8, Error> {
        let mut verification = self.verification()?;
        verification.check_possible()?;
        let (survey, reports, shard) = (verification.survey()?, self.reports(), self.batch.start());
        verification
            .against
            .iter_mut()
            .for_each(|binary| take_names(binary, &survey.folders));
        let journal_path = resume::first_journal(
            reports.iter().map(|own| own.0),
            self.resume,
            "a sign-off",
            "--report",
        )?;
        let plan = self
            .plan(&verification, &survey)
            .writes(Kind::Named("the finished runs of --report"), &journal_path);
        let outputs = Outputs::planned(plan)?;
        let job = format!(
            "sign-off {}, shard {shard}",
            verification.fingerprint(&survey)?
        );
        let mut journal = journal_path
            .map(|path| resume::open(&path, &job, self.resume))
            .transpose()?;

        let (mut runs, mut failures) = (
            Runs::new(reports.iter().any(|&(_, form)| form == Form::Json)),
            Vec::new(),
        );
        let total = verification.total_of(&survey, shard);
        let report = resume::sit(
            &survey,
            shard,
            total,
            &mut journal,
            "a sign-off",
            |sitting| {
                verification.run_sitting(sitting, &mut |run: CheckedRun| {
                    failures.extend(run.reason.clone().filter(|_| !run.verdict.was_compared()));
                    runs.add(run);
                })
            },
        )?;

        if !self.json {
            outputs
                .print_in_colour(|colour| terminal_text(&runs.sign_off(&report, &[]), colour))?;
        }
        console::failures_unless_seen(&failures, !self.json);
        for (path, form) in reports {
            outputs.write_in_pieces(path, |write| runs.file(&report, &[], form, write))?;
        }
        journal.into_iter().for_each(Journal::discard);
        Ok(report.exit_status())
    }

    /// Each report that is to be filed, with its form.
    fn reports(&self) -> Vec<(&Path, Form)> {
        let printed = self
            .prints_json()
            .then_some((Path::new(STDOUT), Form::Json));
        let named = self
            .report
            .iter()
            .map(|path| (path.as_path(), Form::of(path, self.json)));
        printed
            .into_iter()
            .chain(named)
            .chain(self.page().map(|path| (path.as_path(), Form::Page)))
            .collect()
    }

    /// Two options that ask for one document in one place do not clash.
    fn prints_json(&self) -> bool {
        self.json && !self.report.iter().any(|path| is_stdout(path))
    }

    fn page(&self) -> Option<&PathBuf> {
        self.html
            .as_ref()
            .filter(|&path| !(self.report.contains(path) && Form::of(path, false) == Form::Page))
    }

    fn plan(&self, verification: &Verification, survey: &Survey) -> Plan {
        Plan::default()
            .reads_runs(survey.folders.iter().map(|folder| folder.folder().as_run()))
            .reads(
                survey
                    .folders
                    .iter()
                    .flat_map(|folder| folder.all_outputs()),
            )
            .reads(verification.constants.files())
            .reads(verification.against.iter().map(|old| &old.path))
            .writes(Kind::Named("--report"), &self.report)
            .writes(Kind::Named("--html"), self.page())
            .writes(Kind::Folder("--save"), &self.save)
            .prints("--json", self.prints_json())
    }

    fn verification(&self) -> Result<Verification, Error> {
        let (settings, tolerances, outputs) = (
            self.march.settings()?,
            self.tolerances.get()?,
            self.archive.output_names()?,
        );
        let mut constants = self.march.sources()?;
        let (against, must_recover) = self.old.binary(&mut constants, &settings)?;
        let is_about_folders = self.archive.recursive || !outputs.patterns().is_empty();
        if self.folders.is_empty() && (is_about_folders || (self.recover && against.is_none())) {
            return Err(Error::new(
                "no folder is named, so none of your runs would be checked",
                "name the archive, or . for the current folder",
            ));
        }
        Ok(Verification {
            against,
            outputs,
            folders: self.folders.clone(),
            recursive: self.archive.recursive,
            random: self.random,
            seed: self.seed,
            settings,
            constants,
            tolerances,
            save_to: self.save.clone().or_else(|| self.unused_folder()),
            recover: self.recover || must_recover,
        })
    }

    /// In the current folder, unless that is inside one of the user's decks.
    fn unused_folder(&self) -> Option<PathBuf> {
        let here = env::current_dir().ok()?;
        let inside = |folder: &PathBuf| {
            fs::canonicalize(folder).is_ok_and(|folder| here.starts_with(folder))
        };
        let parent = if self.folders.iter().any(inside) {
            env::temp_dir()
        } else {
            PathBuf::new()
        };
        let names =
            std::iter::once(String::new()).chain((2..).map(|number: u32| format!("-{number}")));
        names
            .map(|suffix| parent.join(format!("verify-difference{suffix}")))
            .find(|path| !Path::exists(path))
    }
}
