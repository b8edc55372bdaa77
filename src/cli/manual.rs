//! `bladeheat completions` and `bladeheat man`.

use std::io;
use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;

use super::{DONE, console};
use crate::Error;

/// Print a completion script for a shell
#[derive(Args)]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Result<u8, Error> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "bladeheat", &mut script);
        console::print(&String::from_utf8_lossy(&script)).map(|()| DONE)
    }
}

/// Print the man page, or write one for every command into a folder
#[derive(Args)]
pub struct Man {
    /// The folder, such as ~/.local/share/man/man1; it is made if need be
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
}

impl Man {
    pub fn run(self, command: Command) -> Result<u8, Error> {
        let mut page = Vec::new();
        let written: io::Result<()> = match &self.folder {
            Some(folder) => {
                std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder))
            }
            None => clap_mangen::Man::new(command).render(&mut page),
        };
        written.map_err(|error| Error::io("write", &self.folder.unwrap_or_default(), &error))?;
        console::print(&String::from_utf8_lossy(&page)).map(|()| DONE)
    }
}
