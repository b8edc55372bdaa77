//! `bladeheat audit`.

use std::path::PathBuf;

use bladeheat::Error;
use bladeheat::fidelity::audit;
use bladeheat::files::Folder;
use bladeheat::report::{audit_html, audit_text};
use clap::Args;

use super::options::{ConstantOptions, ReadingOption};
use super::{DONE, console};

/// Measure how many digits of the old answer are real, and what spoils the rest
#[derive(Args)]
pub struct Audit {
    /// The folder that holds N.OUT and v1.OUT; nothing is written there
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// Also write one self-contained page, with plots
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print everything as JSON
    #[arg(long)]
    json: bool,
    /// The seed of the random rounding and of the shaken decks
    #[arg(long, value_name = "S", default_value_t = 1992)]
    seed: u64,
    #[command(flatten)]
    constants: ConstantOptions,
    #[command(flatten)]
    reading: ReadingOption,
}

impl Audit {
    pub fn run(self) -> Result<u8, Error> {
        let settings = self.constants.settings()?;
        let folder = Folder::new(&self.folder);
        self.html.iter().try_for_each(|path| folder.check_not_own(path))?;
        let read = folder.read(self.reading.get())?;
        console::notes(&read.notes);
        let audit = audit::Audit::of(&read, &settings, self.seed)?;
        if let Some(path) = &self.html {
            console::export(path, &audit_html(&audit, &read.deck, &settings))?;
        }
        console::print(&if self.json { console::json(&audit) } else { audit_text(&audit) })?;
        Ok(DONE)
    }
}
