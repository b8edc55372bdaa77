//! `bladeheat completions` and `bladeheat man`, which are both generated from the help.

use std::path::{Path, PathBuf};

use clap::{Args, Command};
use clap_complete::Shell;

use super::outputs::{EXIT_SUCCESS, Outputs};
use crate::Error;
use crate::files::output::{IfExists, Kind, Plan};

/// Print a tab-completion script for a shell
#[derive(Args)]
pub struct Completions {
    /// The shell that will load the script
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut program: Command) -> Result<u8, Error> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "bladeheat", &mut script);
        Outputs::only_printed().print(&String::from_utf8_lossy(&script))?;
        Ok(EXIT_SUCCESS)
    }
}

/// Print the man page, or write all the man pages into a folder
#[derive(Args)]
pub struct Man {
    /// The folder, such as ~/.local/share/man/man1. It is created if it does not exist
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
}

impl Man {
    pub fn run(self, program: Command) -> Result<u8, Error> {
        match &self.folder {
            Some(folder) => write_all_pages(program, folder)?,
            None => {
                let page = ManPage::of(program);
                Outputs::only_printed().print(&String::from_utf8_lossy(&page.roff))?;
            }
        }
        Ok(EXIT_SUCCESS)
    }
}

/// Writes a page for each command, and one for the program.
fn write_all_pages(program: Command, folder: &Path) -> Result<(), Error> {
    let mut program = program.disable_help_subcommand(true);
    // Building gives each command its full name, such as `bladeheat-verify`.
    program.build();
    let commands = program.get_subcommands().cloned();
    let mut pages: Vec<ManPage> = commands.map(ManPage::of).collect();
    pages.push(ManPage::of(program));

    let paths = pages.iter().map(|page| folder.join(&page.file_name));
    let plan = Plan::default().writes(Kind::InFolder(IfExists::Replace), paths);
    let outputs = Outputs::planned(plan)?;

    for page in &pages {
        outputs.write_in_folder(&folder.join(&page.file_name), &page.roff)?;
    }
    Ok(())
}

struct ManPage {
    file_name: String,
    /// The text of the page, in the markup that `man` reads.
    roff: Vec<u8>,
}

impl ManPage {
    fn of(command: Command) -> Self {
        let page = clap_mangen::Man::new(command);
        let mut roff = Vec::new();
        // Writing to a Vec cannot fail.
        let _ = page.render(&mut roff);
        Self {
            file_name: page.get_filename(),
            roff,
        }
    }
}
