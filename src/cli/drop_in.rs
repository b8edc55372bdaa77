//! `bladeheat` with no command, which takes the place of the 1992 program.

use std::path::PathBuf;

use clap::Args;

use super::console;
use super::legacy::run_deck;
use super::options::{ReadingOption, read_constant_sources};
use super::outputs::EXIT_SUCCESS;
use super::renamed::{other_name, warn_if_renamed_without_constants};
use crate::Error;
use crate::files::output::Plan;
use crate::files::{ConstantSources, Folder, LineEnds, Reading};
use crate::legacy::Settings;
use crate::name::{argument, path_argument};

/// The few options that `bladeheat` takes without a command.
#[derive(Args, Default)]
pub struct DropIn {
    #[command(flatten)]
    reading: ReadingOption,
    /// Read constants from this file, which holds NAME=VALUE lines or your edited Fortran source
    #[arg(long, value_name = "FILE")]
    constants: Option<PathBuf>,
    /// This flag is accepted only so that its error can point to `bladeheat legacy`.
    #[arg(long, hide = true)]
    set: Vec<String>,
}

impl DropIn {
    /// Runs the deck in the current folder, and writes its O.OUT.
    pub fn run(self) -> Result<u8, Error> {
        if !self.set.is_empty() {
            return Err(Error::new(
                "--set is an option of `bladeheat legacy`",
                format!(
                    "run `{}`, or put the values in bladeheat.constants",
                    self.as_legacy_command()
                ),
            ));
        }

        let sources = read_constant_sources(&[], self.constants.as_deref())?;
        let current_folder = "";
        let folder = Folder::new(current_folder).named_by(&sources)?;
        self.check_can_write(&folder, &sources)?;

        // The old program printed nothing for a clean deck. So unlike `legacy`, this does not list
        // the constants that come from files.
        let chosen = folder.constants(&sources, &Settings::default())?;
        console::notes(&chosen.notes);
        warn_if_renamed_without_constants(&chosen);

        let (_, output) = run_deck(&folder, self.reading.get(), &chosen.settings)?;
        let overwrite = false;
        folder.write_planned(&output, overwrite, LineEnds::default())?;
        Ok(EXIT_SUCCESS)
    }

    /// Fails if O.OUT cannot be written, or already exists.
    ///
    /// The usual remedy for an existing O.OUT is `--force`, which only `legacy` takes. So this
    /// error spells out the whole `legacy` command.
    fn check_can_write(&self, folder: &Folder, sources: &ConstantSources) -> Result<(), Error> {
        let check = |overwrite: bool| {
            let plan = Plan::default().reads(sources.files());
            folder.plan_run(plan, overwrite).check()
        };
        let without_force = false;
        let Err(error) = check(without_force) else {
            return Ok(());
        };

        let with_force = true;
        let would_force_help = check(with_force).is_ok();
        if !would_force_help {
            return Err(error);
        }
        let legacy = self.as_legacy_command();
        let remedy = format!(
            "move it away, or run `{legacy} --stdout` to print the new output, or \
             `{legacy} --force` to replace the file"
        );
        let path = folder.listing_path();
        Err(Error::in_file(&path, "already exists", remedy))
    }

    /// The `legacy` command with these same options, quoted for a shell.
    fn as_legacy_command(&self) -> String {
        let mut command = format!("{} legacy", program_name());
        if self.reading.get() == Reading::BugForBug {
            command += " --bug-for-bug";
        }
        if let Some(path) = &self.constants {
            command += &format!(" --constants {}", path_argument(path));
        }
        for assignment in &self.set {
            command += &format!(" --set {}", argument(assignment.as_ref()));
        }
        command
    }
}

/// The name by which to call this program in a suggested command.
///
/// A copy of bladeheat that has been renamed to NAME reads NAME.constants. The suggested command
/// must read that file too, so it keeps the name that the user typed.
fn program_name() -> String {
    match other_name() {
        Some(called_as) => path_argument(&called_as),
        None => "bladeheat".into(),
    }
}
