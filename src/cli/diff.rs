//! `bladeheat diff`.

use std::path::{Path, PathBuf};

use bladeheat::Error;
use bladeheat::fidelity::{Comparison, Listing};
use bladeheat::files::Folder;
use bladeheat::report::diff_text;
use clap::Args;

use super::options::ToleranceOptions;
use super::{console, status_of};

/// Compare two listings, station by station
#[derive(Args)]
pub struct Diff {
    /// A listing, or a folder with an O.OUT
    a: PathBuf,
    /// The listing to compare it with
    b: PathBuf,
    #[command(flatten)]
    tolerances: ToleranceOptions,
    /// Accept outputs that have no transition, as --fix runs-past-end can write them
    #[arg(long)]
    laminar: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Diff {
    pub fn run(self) -> Result<u8, Error> {
        let tolerances = self.tolerances.get()?;
        let (a, b) = (read(&self.a)?, read(&self.b)?);
        if a.stations() + b.stations() == 0 {
            let cause = format_args!("holds no station, and nor does {}", self.b.display());
            return Err(Error::in_file(&self.a, cause, "name two O.OUT files"));
        }
        let comparison = Comparison::of_stored(&a, &b, &tolerances, self.laminar);
        if self.json {
            console::print_json(&comparison)?;
        } else {
            let names = [&self.a, &self.b].map(|path| path.to_string_lossy());
            console::print(&diff_text(&comparison, [&names[0], &names[1]], console::colour()))?;
        }
        Ok(status_of(comparison.verdict))
    }
}

fn read(path: &Path) -> Result<Listing, Error> {
    if path.is_dir() { Folder::new(path).stored_bytes().map(Listing::parse) } else { Listing::read(path) }
}
