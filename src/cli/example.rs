//! `bladeheat example`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;

use super::outputs::Outputs;
use super::{DONE, console};
use crate::Error;
use crate::files::output::{IfThere, Kind, Plan};
use crate::name::{Name, path_argument};

/// One folder of `examples/`, carried in the binary.
struct BuiltIn {
    name: &'static str,
    about: &'static str,
    /// The arguments that run it, with DIR for its folder.
    command: &'static str,
    files: &'static [(&'static str, &'static [u8])],
}

/// The files are named one by one, so that a result left in `examples/` is not built in.
macro_rules! examples {
    ($($name:literal $about:literal $command:literal [$($file:literal)*])*) => {
        &[$(BuiltIn {
            name: $name,
            about: $about,
            command: $command,
            files: &[$(($file, include_bytes!(concat!("../../examples/", $name, "/", $file)))),*],
        }),*]
    };
}

const EXAMPLES: &[BuiltIn] = examples! {
    "blank" "A commented case file and a table of taps, to fill in"
        "predict DIR/case.toml --plot DIR/h.svg" ["case.toml" "taps.csv"]
    "c3x-149" "Both sides of NASA's C3X vane, with measurements"
        "predict DIR/case.toml --plot DIR/h.svg" ["case.toml" "integral.toml" "pressure.csv" "heat-transfer.csv"]
    "c3x-149-suction" "The old program's input for that vane's suction side"
        "legacy DIR --stdout" ["N.OUT" "v1.OUT"]
    "c3x-149-pressure" "The old program's input for that vane's pressure side"
        "legacy DIR --stdout" ["N.OUT" "v1.OUT"]
    "archive" "Three runs of the old program, with their outputs"
        "verify DIR --recursive --recover" [
            "README.txt"
            "cold-rig/N.OUT" "cold-rig/v1.OUT" "cold-rig/O.OUT"
            "engine/N.OUT" "engine/v1.OUT" "engine/O.OUT"
            "short-blade/N.OUT" "short-blade/v1.OUT" "short-blade/O.OUT"
        ]
    "messy-archive" "Five such runs: recompiled, renamed, reformatted or crashed"
        "audit DIR/engine DIR/renamed --recover" [
            "README.txt"
            "crashed/N.OUT" "crashed/v1.OUT" "crashed/O.OUT"
            "engine/N.OUT" "engine/v1.OUT" "engine/O.OUT"
            "new-compiler/N.OUT" "new-compiler/v1.OUT" "new-compiler/O.OUT"
            "renamed/N.OUT" "renamed/v1.OUT" "renamed/rig-7.txt"
            "short-format/N.OUT" "short-format/v1.OUT" "short-format/O.OUT"
        ]
    "cascade" "A vane whose velocity is worked out from its shape"
        "predict DIR/case.toml --plot DIR/h.svg" ["case.toml" "vane.dat"]
    "film" "A vane with three rows of film-cooling holes"
        "predict DIR/case.toml --plot DIR/h.svg" ["case.toml" "pressure.csv" "ratios.csv"]
    "transpiration" "A vane with a porous, cooled wall"
        "predict DIR/wall-temperature.toml --plot DIR/h.svg" ["wall-temperature.toml" "coolant-flow.toml" "pressure.csv"]
};

/// List the examples, or write one into a folder and print the command that runs it
#[derive(Args)]
pub struct Example {
    /// The example; without it, all are listed
    #[arg(value_name = "NAME")]
    name: Option<String>,
    /// The folder, which is made if need be; no file in it is replaced [default: NAME]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
}

impl Example {
    pub fn run(self) -> Result<u8, Error> {
        let Some(name) = &self.name else {
            return Outputs::only_printed().print(&list()).map(|()| DONE);
        };
        let example = EXAMPLES
            .iter()
            .find(|example| example.name.eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let names: Vec<&str> = EXAMPLES.iter().map(|example| example.name).collect();
                Error::new(
                    format!("there is no example called `{name}`"),
                    format!("choose one of {}", names.join(", ")),
                )
            })?;
        let folder = self.folder.unwrap_or_else(|| example.name.into());
        let files = example
            .files
            .iter()
            .map(|&(name, bytes)| (folder.join(name), bytes));
        let missing: Vec<_> = files.filter(|(path, bytes)| !holds(path, bytes)).collect();
        let kind = Kind::InFolder(IfThere::Refuse(
            "it is not the example's, so name a new folder",
        ));
        let outputs =
            Outputs::planned(Plan::default().writes(kind, missing.iter().map(|(path, _)| path)))?;
        missing
            .iter()
            .try_for_each(|(path, bytes)| outputs.write_in_folder(path, bytes))?;
        console::say(format_args!(
            "The example is in {}. Run it with:",
            folder.shown()
        ));
        outputs.print(&example.command_in(&folder)).map(|()| DONE)
    }
}

fn list() -> String {
    let width = EXAMPLES
        .iter()
        .map(|example| example.name.len())
        .max()
        .unwrap_or(0);
    let rows: String = EXAMPLES
        .iter()
        .map(|own| format!("{:width$}  {}\n", own.name, own.about))
        .collect();
    rows + "\nTo write one into a folder: bladeheat example NAME [DIR]\n"
}

impl BuiltIn {
    fn command_in(&self, folder: &Path) -> String {
        let folder = folder.components().as_path();
        let argument = |word: &str| match word.strip_prefix("DIR") {
            None => word.into(),
            Some("") => path_argument(folder),
            Some(file) => path_argument(&folder.join(file.trim_start_matches('/'))),
        };
        format!(
            "bladeheat {}\n",
            self.command
                .split(' ')
                .map(argument)
                .collect::<Vec<_>>()
                .join(" ")
        )
    }
}

/// The size is asked first, so that neither a pipe nor a huge file is read.
fn holds(path: &Path, bytes: &[u8]) -> bool {
    path.metadata()
        .is_ok_and(|own| own.len() == bytes.len() as u64)
        && fs::read(path).is_ok_and(|own| own == bytes)
}
