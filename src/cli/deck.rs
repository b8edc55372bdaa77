//! `bladeheat deck`, which turns one side of a case into the old program's input files.

use std::fs;
use std::path::PathBuf;

use clap::Args;
use clap::builder::TypedValueParser;

use super::case_options::{CaseOptions, SuggestedNames, Verbosity};
use super::console;
use super::notes::Note;
use super::outputs::{EXIT_SUCCESS, Outputs};
use crate::Error;
use crate::files::output::{IfExists, Kind, Plan};
use crate::files::{CONSTANTS_FILE, Folder};
use crate::predict::Side;

/// Write one side of a case as input for the old program
///
/// It writes N.OUT, v1.OUT and bladeheat.constants, and prints those constants as --set flags.
#[derive(Args)]
pub struct Deck {
    /// The case file, which describes the blade and its flow
    #[arg(value_name = "CASE.toml")]
    case: PathBuf,
    /// The folder to write to. It is created if it does not exist
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The side to write [default: suction, if the case has that side]
    #[arg(
        long,
        value_parser = SuggestedNames::of(Side::ALL, Side::name)
            .try_map(|name| name.parse::<Side>())
    )]
    side: Option<Side>,
    /// Replace the files if they already exist
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    overrides: CaseOptions,
    #[command(flatten)]
    verbosity: Verbosity,
}

impl Deck {
    pub fn run(self) -> Result<u8, Error> {
        let case = self.overrides.read(&self.case)?.case()?;
        let decks = case.old_decks()?;
        let chosen = match self.side {
            Some(side) => decks.iter().find(|deck| deck.side == side),
            None => decks.first(),
        };
        let Some(deck) = chosen else {
            let cause = "the edge table does not cover that side";
            return Err(Error::in_file(&self.case, cause, "leave out --side"));
        };
        let outputs = Outputs::planned(self.plan(&case.sources))?;

        fs::create_dir_all(&self.folder)
            .map_err(|error| Error::io("create", &self.folder, &error))?;
        let folder = Folder::new(&self.folder);
        folder.write_deck(&deck.files)?;
        let comment = "The constants of the case that this deck was made from.";
        folder.write_constants(comment, &deck.constants)?;

        self.verbosity.print_notes(&deck.notes, &deck.brief_notes);
        if self.side.is_none() && decks.len() > 1 {
            console::note(Note::SuctionSideWritten);
        }
        outputs.print(&as_set_flags(&deck.constants))?;
        Ok(EXIT_SUCCESS)
    }

    fn plan(&self, case_files: &[PathBuf]) -> Plan {
        let if_exists = IfExists::replace_if(self.force, "choose another folder, or add --force");
        let paths = ["N.OUT", "v1.OUT", CONSTANTS_FILE].map(|name| self.folder.join(name));
        Plan::default()
            .reads(case_files)
            .writes(Kind::InFolder(if_exists), paths)
    }
}

/// Formats NAME=VALUE assignments as one line of `--set` flags.
fn as_set_flags(assignments: &[String]) -> String {
    let flags: Vec<String> = assignments
        .iter()
        .map(|assignment| format!("--set {assignment}"))
        .collect();
    flags.join(" ") + "\n"
}
