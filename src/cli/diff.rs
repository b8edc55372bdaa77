//! `bladeheat diff`, which compares two outputs of the old program.

use std::path::{Path, PathBuf};

use clap::Args;

use super::options::{MarchOptions, ToleranceOptions, choose_constants};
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
    /// An output of the old program, or a folder that holds an O.OUT
    #[arg(value_name = "A")]
    first: PathBuf,
    /// The output or folder to compare it with
    #[arg(value_name = "B")]
    second: PathBuf,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    /// For --within rounding, the folder of the deck that both outputs were made from
    /// [default: A or B, if it is a folder]
    #[arg(long, value_name = "DIR", requires = "within")]
    deck: Option<PathBuf>,
    /// Accept outputs that have no transition, such as those that --fix runs-past-end can give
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
        let comparison = self.compare()?;

        let outputs = Outputs::only_printed();
        if self.json {
            outputs.print(&json(&comparison))?;
        } else {
            let first_name = self.first.shown();
            let second_name = self.second.shown();
            let names = [first_name.as_str(), second_name.as_str()];
            outputs.print_in_colour(|colour| diff_text(&comparison, names, colour))?;
        }
        Ok(comparison.standing.exit_status())
    }

    fn compare(&self) -> Result<Comparison, Error> {
        let tolerances = self.tolerances.get()?;
        let first = read_listing(&self.first)?;
        let second = read_listing(&self.second)?;
        if first.stations() == 0 && second.stations() == 0 {
            let cause = format!("holds no station, and nor does {}", self.second.shown());
            return Err(Error::in_file(&self.first, cause, "name two O.OUT files"));
        }

        let comparison = Comparison::of_stored(&first, &second, &tolerances, self.laminar);
        if tolerances.allow_rounding() {
            let (deck, settings) = self.read_deck()?;
            return Ok(comparison.within_rounding(&deck, &settings, &[&first, &second]));
        }
        if self.march.has_deck_only_option() || !self.march.assignments().is_empty() {
            return Err(Error::new(
                "without --within rounding no deck is run, so its options have no effect",
                "add --within rounding, or leave out those options",
            ));
        }
        Ok(comparison)
    }

    /// Reads the deck that the outputs were made from, and chooses its settings. The deck is read
    /// as the old program would read it, unless the old program could not read it at all.
    fn read_deck(&self) -> Result<(Deck, Settings), Error> {
        let path = self.deck_folder()?;
        let sources = self.march.sources()?;
        let folder = Folder::new(path).named_by(&sources)?;
        let input = folder.files(Reading::AsMeant)?.parse_as_old_or_meant()?;
        let chosen = choose_constants(&folder, &sources, &self.march.settings()?)?;
        Ok((input.deck, chosen.settings))
    }

    fn deck_folder(&self) -> Result<&Path, Error> {
        if let Some(folder) = &self.deck {
            Ok(folder)
        } else if self.first.is_dir() {
            Ok(&self.first)
        } else if self.second.is_dir() {
            Ok(&self.second)
        } else {
            Err(Error::new(
                "--within rounding needs the deck that the outputs were made from",
                "name its folder with --deck",
            ))
        }
    }
}

/// Reads a listing, which is an output of the old program, from a file or from the O.OUT of a
/// folder.
fn read_listing(path: &Path) -> Result<Listing, Error> {
    if path.is_dir() {
        let bytes = Folder::with_configured_names(path).stored_bytes()?;
        Ok(Listing::parse(bytes))
    } else {
        Listing::read(path)
    }
}
