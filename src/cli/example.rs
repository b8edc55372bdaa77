//! `bladeheat example`, which writes out one of the examples that are built into the program.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;

use super::console;
use super::outputs::{EXIT_SUCCESS, Outputs};
use crate::Error;
use crate::files::output::{IfExists, Kind, Plan};
use crate::name::{Name, path_argument};

/// A copy of one folder of `examples/`.
struct BuiltInExample {
    name: &'static str,
    description: &'static str,
    /// The arguments that run the example, in which DIR stands for its folder.
    arguments: &'static str,
    files: &'static [BuiltInFile],
}

struct BuiltInFile {
    /// The file's path within the example's folder.
    path: &'static str,
    bytes: &'static [u8],
}

/// Builds a [`BuiltInExample`], and embeds its files from `examples/NAME/`.
///
/// The files are listed one by one, so that a result left in that folder is not built in.
macro_rules! built_in_example {
    (
        name: $name:literal,
        description: $description:literal,
        arguments: $arguments:literal,
        files: [$($file:literal),* $(,)?],
    ) => {
        BuiltInExample {
            name: $name,
            description: $description,
            arguments: $arguments,
            files: &[$(BuiltInFile {
                path: $file,
                bytes: include_bytes!(concat!("../../examples/", $name, "/", $file)),
            }),*],
        }
    };
}

const EXAMPLES: &[BuiltInExample] = &[
    built_in_example! {
        name: "blank",
        description: "A commented case file and a table of taps, to fill in",
        arguments: "predict DIR/case.toml --plot DIR/h.svg",
        files: ["case.toml", "taps.csv"],
    },
    built_in_example! {
        name: "c3x-149",
        description: "Both sides of NASA's C3X vane, with measurements",
        arguments: "predict DIR/case.toml --plot DIR/h.svg",
        files: ["case.toml", "integral.toml", "pressure.csv", "heat-transfer.csv"],
    },
    built_in_example! {
        name: "c3x-149-suction",
        description: "The old program's input for the C3X vane's suction side",
        arguments: "legacy DIR --stdout",
        files: ["N.OUT", "v1.OUT"],
    },
    built_in_example! {
        name: "c3x-149-pressure",
        description: "The old program's input for the C3X vane's pressure side",
        arguments: "legacy DIR --stdout",
        files: ["N.OUT", "v1.OUT"],
    },
    built_in_example! {
        name: "archive",
        description: "Three runs of the old program, with their outputs",
        arguments: "verify DIR --recursive --recover",
        files: [
            "README.txt",
            "cold-rig/N.OUT", "cold-rig/v1.OUT", "cold-rig/O.OUT",
            "engine/N.OUT", "engine/v1.OUT", "engine/O.OUT",
            "short-blade/N.OUT", "short-blade/v1.OUT", "short-blade/O.OUT",
        ],
    },
    built_in_example! {
        name: "messy-archive",
        description: "Five old runs: recompiled, renamed, reformatted or crashed",
        arguments: "audit DIR/engine DIR/renamed --recover",
        files: [
            "README.txt",
            "crashed/N.OUT", "crashed/v1.OUT", "crashed/O.OUT",
            "engine/N.OUT", "engine/v1.OUT", "engine/O.OUT",
            "new-compiler/N.OUT", "new-compiler/v1.OUT", "new-compiler/O.OUT",
            "renamed/N.OUT", "renamed/v1.OUT", "renamed/rig-7.txt",
            "short-format/N.OUT", "short-format/v1.OUT", "short-format/O.OUT",
        ],
    },
    built_in_example! {
        name: "cascade",
        description: "A vane whose velocity is worked out from its shape",
        arguments: "predict DIR/case.toml --plot DIR/h.svg",
        files: ["case.toml", "vane.dat"],
    },
    built_in_example! {
        name: "film",
        description: "A vane with three rows of film-cooling holes",
        arguments: "predict DIR/case.toml --plot DIR/h.svg",
        files: ["case.toml", "pressure.csv", "ratios.csv"],
    },
    built_in_example! {
        name: "transpiration",
        description: "A vane with a porous, cooled wall",
        arguments: "predict DIR/wall-temperature.toml --plot DIR/h.svg",
        files: ["wall-temperature.toml", "coolant-flow.toml", "pressure.csv"],
    },
];

/// List the examples, or write one into a folder
///
/// After writing an example, it prints the command that runs it.
#[derive(Args)]
pub struct Example {
    /// The example to write. Leave it out to list them all
    #[arg(value_name = "NAME")]
    name: Option<String>,
    /// The folder, which is created if it does not exist. No file is replaced [default: NAME]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
}

impl Example {
    pub fn run(self) -> Result<u8, Error> {
        let Some(name) = &self.name else {
            Outputs::only_printed().print(&list_of_examples())?;
            return Ok(EXIT_SUCCESS);
        };
        let example = BuiltInExample::named(name)?;
        let folder = self.folder.unwrap_or_else(|| example.name.into());

        // Skipping the files that are already there lets the same command be run twice.
        let files = example.files.iter();
        let missing: Vec<&BuiltInFile> = files.filter(|file| !file.is_in(&folder)).collect();
        let paths = missing.iter().map(|file| folder.join(file.path));
        let if_exists =
            IfExists::Refuse("it differs from the example's file, so name a new folder");
        let outputs = Outputs::planned(Plan::default().writes(Kind::InFolder(if_exists), paths))?;

        for file in missing {
            outputs.write_in_folder(&folder.join(file.path), file.bytes)?;
        }
        let folder_name = folder.shown();
        console::say(format_args!(
            "The example is in {folder_name}. Run it with:"
        ));
        outputs.print(&example.command_for(&folder))?;
        Ok(EXIT_SUCCESS)
    }
}

fn list_of_examples() -> String {
    let name_lengths = EXAMPLES.iter().map(|example| example.name.len());
    let width = name_lengths.max().unwrap_or(0);

    let mut list = String::new();
    for example in EXAMPLES {
        list += &format!("{:width$}  {}\n", example.name, example.description);
    }
    list + "\nTo write one into a folder: bladeheat example NAME [DIR]\n"
}

impl BuiltInExample {
    fn named(name: &str) -> Result<&'static Self, Error> {
        for example in EXAMPLES {
            if example.name.eq_ignore_ascii_case(name) {
                return Ok(example);
            }
        }
        let names: Vec<&str> = EXAMPLES.iter().map(|example| example.name).collect();
        Err(Error::new(
            format!("there is no example called `{name}`"),
            format!("choose one of {}", names.join(", ")),
        ))
    }

    /// The command that runs the copy of this example in `folder`, quoted for a shell.
    fn command_for(&self, folder: &Path) -> String {
        // Going through the components removes any trailing slash.
        let folder = folder.components().as_path();

        let mut words = vec!["bladeheat".to_string()];
        for word in self.arguments.split(' ') {
            if word == "DIR" {
                words.push(path_argument(folder));
            } else if let Some(file) = word.strip_prefix("DIR/") {
                words.push(path_argument(&folder.join(file)));
            } else {
                words.push(word.into());
            }
        }
        words.join(" ") + "\n"
    }
}

impl BuiltInFile {
    /// Whether `folder` already has this file, with the same contents.
    fn is_in(&self, folder: &Path) -> bool {
        let path = folder.join(self.path);
        // Compare the size first, so as not to read a pipe or a huge file.
        let size = self.bytes.len() as u64;
        let has_same_size = path.metadata().is_ok_and(|metadata| metadata.len() == size);
        has_same_size && fs::read(&path).is_ok_and(|bytes| bytes == self.bytes)
    }
}
