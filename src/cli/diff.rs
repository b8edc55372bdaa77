//! `bladeheat diff`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console;
use super::options::{MarchOptions, ToleranceOptions};
use super::outputs::{Outputs, json};
use crate::Error;
use crate::fidelity::{Comparison, Listing};
use crate::files::{Folder, Reading};
use crate::legacy::{Deck, Settings};
use crate::name::Name;
use crate::report::diff_text;

/// Compare two outputs, station by station
#[derive(Args)]
pub struct Diff {
    /// An output, or a folder with an O.OUT
    a: PathBuf,
    /// The output to compare it with
    b: PathBuf,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    /// For --within rounding: the folder of the deck that both were made from [default: A or B, if it is a folder]
    #[arg(long, value_name = "DIR", requires = "within")]
    deck: Option<PathBuf>,
    /// Accept outputs that have no transition, as --fix runs-past-end can write them
    #[arg(long)]
    laminar: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(
        flatten,
        next_help_heading = "How the deck was run, for --within rounding"
    )]
    march: MarchOptions,
}

impl Diff {
    pub fn run(self) -> Result<u8, Error> {
        let tolerances = self.tolerances.get()?;
        let (a, b) = (read(&self.a)?, read(&self.b)?);
        if a.stations() + b.stations() == 0 {
            let cause = format!("holds no station, and nor does {}", self.b.shown());
            return Err(Error::in_file(&self.a, cause, "name two O.OUT files"));
        }
        let mut comparison = Comparison::of_stored(&a, &b, &tolerances, self.laminar);
        if tolerances.allow_rounding() {
            let (deck, settings) = self.deck()?;
            comparison = comparison.within_rounding(&deck, &settings, &[&a, &b]);
        } else if self.march.is_for_decks_only() || !self.march.assignments().is_empty() {
            return Err(Error::new(
                "without --within rounding no deck is run, so its options have no effect",
                "leave them out",
            ));
        }
        let outputs = Outputs::only_printed();
        if self.json {
            outputs.print(&json(&comparison))?;
        } else {
            let names = [&self.a, &self.b].map(|path| path.shown());
            outputs
                .print_in_colour(|colour| diff_text(&comparison, [&names[0], &names[1]], colour))?;
        }
        Ok(comparison.standing.exit_status())
    }

    /// The deck as the old program reads it, if it can, and its settings.
    fn deck(&self) -> Result<(Deck, Settings), Error> {
        let path = self
            .deck
            .iter()
            .chain([&self.a, &self.b].into_iter().filter(|path| path.is_dir()))
            .next();
        let folder = Folder::new(path.ok_or_else(|| {
            Error::new(
                "--within rounding needs the deck that the outputs were made from",
                "name its folder with --deck",
            )
        })?);
        let sources = self.march.sources()?;
        let folder = folder.named_by(&sources)?;
        let read = folder.files(Reading::AsMeant)?.parse_as_old_or_meant()?;
        let chosen = console::constants_for(&folder, &sources, &self.march.settings()?)?;
        Ok((read.deck, chosen.settings))
    }
}

fn read(path: &Path) -> Result<Listing, Error> {
    if path.is_dir() {
        Folder::with_own_names(path)
            .stored_bytes()
            .map(Listing::parse)
    } else {
        Listing::read(path)
    }
}
