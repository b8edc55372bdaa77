//! `bladeheat audit`.

use std::path::PathBuf;

use clap::Args;

use super::options::{ConstantOptions, ReadingOption};
use super::outputs::{Outputs, json};
use super::{DONE, batch, console};
use crate::Error;
use crate::fidelity::{Check, Standing, audit};
use crate::files::output::{Kind, Plan};
use crate::files::{ConstantSources, Folder, OutputNames, Survey};
use crate::fortran::Precision;
use crate::report::{audit_html, audit_json, audit_summary, audit_text, constants_hint, run_summary};

/// Say how far the old program's h and transition point can be trusted on a deck, and why
#[derive(Args)]
pub struct Audit {
    /// The folder that holds N.OUT and v1.OUT; nothing is written there
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// Also print the long tables: each source of error, and each fault of the old program
    #[arg(long)]
    details: bool,
    /// Also write one self-contained page, with plots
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
}

impl Audit {
    pub fn run(self) -> Result<u8, Error> {
        let sources = self.constants.sources()?;
        let folder = Folder::new(&self.folder).named_by(&sources)?;
        let chosen = folder.constants(&sources, &self.constants.settings())?;
        let plan = Plan::default().reads_runs([folder.as_run()]).reads(sources.files());
        let outputs =
            Outputs::planned(plan.writes(Kind::Named("--html"), &self.html).prints("--json", self.json))?;
        let read = folder.read(self.reading.get())?;
        console::notes(chosen.notes.iter().chain(&read.notes));
        let settings = chosen.settings;
        let in_double = (settings.precision == Precision::Double).then(|| {
            "This audit is of the old program in single precision, but the file of constants has PRECISION=f64.".to_string()
        });
        let other_run = self.other_run(folder.names().output(), sources)?.or(in_double);
        console::warnings(other_run.as_slice());
        batch::threads(None);
        let mut audit = audit::Audit::of(&read, &settings, self.seed)?;
        audit.constants = chosen.in_use;
        audit.is_another_run = other_run.is_some();
        audit.warnings.splice(..0, other_run);
        outputs.write(&self.html, || audit_html(&audit, &read.deck, &settings))?;
        let text = if self.details { audit_text } else { audit_summary };
        outputs.print(&if self.json { json(&audit_json(&audit)) } else { text(&audit) })?;
        Ok(DONE)
    }

    /// A warning, if the O.OUT in the folder is not the run that is audited.
    fn other_run(&self, output: &str, sources: ConstantSources) -> Result<Option<String>, Error> {
        let mut check = Check::default();
        (check.settings, check.constants, check.reading) =
            (self.constants.settings(), sources, self.reading.get());
        let folders =
            Survey::of(std::slice::from_ref(&self.folder), false, &OutputNames::default(), &check.constants)?
                .folders;
        let differing = folders.iter().flat_map(|folder| check.run(folder)).find(|run| {
            run.verdict == Standing::Different
                && run.output.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(output))
        });
        Ok(differing.map(|run| {
            let why = constants_hint(&run).unwrap_or_else(|| run_summary(&run));
            format!("This audit is not of the run in the folder's {output}: {why}.")
        }))
    }
}
