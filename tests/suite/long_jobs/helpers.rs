//! A scratch folder with one input of each kind, in which the tests run their commands.

use std::fs;
use std::path::PathBuf;
#[cfg(target_os = "linux")]
use std::process::Command;

use tempfile::TempDir;

use crate::common::{CommandResult, bladeheat, golden, read_text, root};

/// A scratch folder that starts with these inputs:
///
/// - `deck/`, a deck without an output;
/// - `coarse.constants`, a constants file whose long step makes a run quick;
/// - `case.toml`, a case, with its tables `pressure.csv` and `heat-transfer.csv`;
/// - `vane.dat`, the profile of a blade.
pub struct Workspace(TempDir);

impl Workspace {
    pub fn new() -> Self {
        let workspace = Self(tempfile::tempdir().unwrap());
        workspace.add_deck("deck");
        workspace.write("coarse.constants", "DX=1e-4\n");
        for (example, name) in [
            ("c3x-149/integral.toml", "case.toml"),
            ("c3x-149/pressure.csv", "pressure.csv"),
            ("c3x-149/heat-transfer.csv", "heat-transfer.csv"),
            ("cascade/vane.dat", "vane.dat"),
        ] {
            fs::copy(root().join("examples").join(example), workspace.path(name)).unwrap();
        }
        workspace
    }

    /// Creates a folder with a copy of a short deck in it.
    pub fn add_deck(&self, folder: &str) {
        let folder = self.path(folder);
        fs::create_dir_all(&folder).unwrap();
        for file in ["N.OUT", "v1.OUT"] {
            fs::copy(golden("short-blade").join(file), folder.join(file)).unwrap();
        }
    }

    /// The full path of a file in the workspace.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        read_text(self.path(name))
    }

    pub fn write(&self, name: &str, content: &str) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Runs bladeheat with these arguments, which are separated by spaces.
    pub fn run(&self, arguments: &str) -> CommandResult {
        let arguments: Vec<&str> = arguments.split_whitespace().collect();
        bladeheat(&self.0, &arguments)
    }
}

#[cfg(target_os = "linux")]
impl Workspace {
    /// The names in one of the workspace's folders, sorted.
    pub fn files_in(&self, folder: &str) -> Vec<String> {
        crate::common::files_in(&self.path(folder))
    }

    /// Prepares to run a shell script, in which `$BLADEHEAT` is the binary.
    pub fn shell_command(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command
            .current_dir(&self.0)
            .env("BLADEHEAT", env!("CARGO_BIN_EXE_bladeheat"))
            .env_remove("BLADEHEAT_CONSTANTS")
            .args(["-c", script]);
        command
    }

    /// Runs a shell script, in which `$BLADEHEAT` is the binary.
    pub fn shell(&self, script: &str) -> CommandResult {
        let output = self.shell_command(script).output().unwrap();
        CommandResult {
            status: output.status.code().unwrap(),
            out: String::from_utf8_lossy(&output.stdout).into(),
            err: String::from_utf8_lossy(&output.stderr).into(),
        }
    }
}
