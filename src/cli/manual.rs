//! `bladeheat completions` and `bladeheat man`.

use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;

use super::DONE;
use super::outputs::Outputs;
use crate::Error;
use crate::files::output::{IfThere, Kind, Plan};

/// Print a completion script for a shell
#[derive(Args)]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Result<u8, Error> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "bladeheat", &mut script);
        Outputs::only_printed()
            .print(&String::from_utf8_lossy(&script))
            .map(|()| DONE)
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
        let Some(folder) = &self.folder else {
            return Outputs::only_printed()
                .print(&String::from_utf8_lossy(&page(command).1))
                .map(|()| DONE);
        };
        let mut program = command.disable_help_subcommand(true);
        program.build();
        let commands = program.get_subcommands().chain([&program]).cloned();
        let pages: Vec<_> = commands
            .map(page)
            .map(|(name, text)| (folder.join(name), text))
            .collect();
        let paths = pages.iter().map(|(path, _)| path);
        let outputs =
            Outputs::planned(Plan::default().writes(Kind::InFolder(IfThere::Replace), paths))?;
        pages
            .iter()
            .try_for_each(|(path, text)| outputs.write_in_folder(path, text))
            .map(|()| DONE)
    }
}

/// A command's man page: the name of its file, and its text.
fn page(command: Command) -> (String, Vec<u8>) {
    let (page, mut text) = (clap_mangen::Man::new(command), Vec::new());
    // Writing to a Vec cannot fail.
    let _ = page.render(&mut text);
    (page.get_filename(), text)
}
