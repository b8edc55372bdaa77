//! `bladeheat deck`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::TypedValueParser;

use super::case_options::{CaseOptions, Names, Verbosity};
use super::outputs::Outputs;
use super::{DONE, console};
use crate::Error;
use crate::files::output::{IfThere, Kind, Plan};
use crate::files::{CONSTANTS_FILE, Folder};
use crate::predict::Side;

/// Write one side of a case as N.OUT, v1.OUT and bladeheat.constants, and print those constants as flags
#[derive(Args)]
pub struct Deck {
    /// The case file
    #[arg(value_name = "CASE.toml")]
    case: PathBuf,
    /// The folder to write to; it is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The side to write [default: suction, if the case has it]
    #[arg(long, value_parser = Names::of(Side::ALL, Side::name).try_map(|name| name.parse::<Side>()))]
    side: Option<Side>,
    /// Replace a deck that is already there
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    options: CaseOptions,
    #[command(flatten)]
    verbosity: Verbosity,
}

impl Deck {
    pub fn run(self) -> Result<u8, Error> {
        let case = self.options.read(&self.case)?.case()?;
        let decks = case.old_decks()?;
        let deck = decks
            .iter()
            .find(|deck| self.side.is_none_or(|side| side == deck.side));
        let deck = deck.ok_or_else(|| {
            Error::in_file(
                &self.case,
                "the edge table does not cover that side",
                "leave out --side",
            )
        })?;
        let if_there = IfThere::replace_if(self.force, "choose another folder, or use --force");
        let files = ["N.OUT", "v1.OUT", CONSTANTS_FILE].map(|name| self.folder.join(name));
        let outputs = Outputs::planned(
            Plan::default()
                .reads(&case.sources)
                .writes(Kind::InFolder(if_there), files),
        )?;
        std::fs::create_dir_all(&self.folder)
            .map_err(|error| Error::io("create", &self.folder, &error))?;
        let folder = Folder::new(&self.folder);
        folder.write_deck(&deck.files)?;
        folder.write_constants(
            "The constants of the case that this deck was made from.",
            &deck.constants,
        )?;
        self.verbosity.notes(&deck.notes, &deck.brief_notes);
        if self.side.is_none() && decks.len() > 1 {
            console::notes(["this is the suction side; --side pressure gives the other"]);
        }
        let flags: Vec<String> = deck
            .constants
            .iter()
            .map(|constant| format!("--set {constant}"))
            .collect();
        outputs.print(&(flags.join(" ") + "\n"))?;
        Ok(DONE)
    }
}
