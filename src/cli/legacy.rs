//! `bladeheat` and `bladeheat legacy`.

use std::path::PathBuf;

use bladeheat::Error;
use bladeheat::files::{Folder, Reading};
use bladeheat::legacy::{Deck, Output, Settings};
use bladeheat::report::{run_svg, stations_csv};
use clap::Args;

use super::options::{MarchOptions, ReadingOption};
use super::{DONE, console};

/// Run the old program on a folder, with options
#[derive(Args)]
pub struct Legacy {
    /// The folder that holds N.OUT and v1.OUT
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// Replace an existing O.OUT
    #[arg(long)]
    force: bool,
    /// Print the listing, and write nothing in the folder
    #[arg(long)]
    stdout: bool,
    /// Also write the stations as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also draw the run, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    march: MarchOptions,
    #[command(flatten)]
    reading: ReadingOption,
}

pub fn as_the_old_program(reading: ReadingOption) -> Result<u8, Error> {
    let folder = Folder::new("");
    folder.check_no_listing()?;
    folder.write(&run_aloud(&folder, reading.get(), &Settings::default())?.1, false)?;
    Ok(DONE)
}

impl Legacy {
    pub fn run(self) -> Result<u8, Error> {
        let settings = self.march.settings()?;
        let folder = Folder::new(&self.folder);
        self.csv.iter().chain(&self.plot).try_for_each(|path| folder.check_not_own(path))?;
        if !self.force && !self.stdout {
            folder.check_no_listing()?;
        }
        let (deck, output) = run_aloud(&folder, self.reading.get(), &settings)?;
        // O.OUT comes last, so that it exists only if everything else worked.
        if let Some(path) = &self.csv {
            console::export(path, &stations_csv(output.stations(), settings.precision))?;
        }
        if let Some(path) = &self.plot {
            console::export(path, &run_svg(&self.folder.to_string_lossy(), &deck, output.stations()))?;
        }
        if self.stdout {
            console::print(output.listing())?
        } else {
            folder.write(&output, self.force)?
        }
        Ok(DONE)
    }
}

/// Runs a folder's deck, and tells the user of anything odd in it or in the answer.
fn run_aloud(folder: &Folder, reading: Reading, settings: &Settings) -> Result<(Deck, Output), Error> {
    let read = folder.read(reading)?;
    console::notes(&read.notes);
    let output = read.run(settings)?;
    for suspicion in output.suspicions() {
        console::say(format_args!("warning: {}: {suspicion}", read.path.display()));
    }
    Ok((read.deck, output))
}
