//! A folder with one input of each kind, and a shell to run commands in it.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::common::{Ran, bladeheat, golden, root};

pub fn workplace() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    add_deck(&folder.path().join("deck"));
    for name in [
        "c3x-149/integral.toml",
        "c3x-149/pressure.csv",
        "c3x-149/heat-transfer.csv",
        "cascade/vane.dat",
    ] {
        fs::copy(
            root().join("examples").join(name),
            folder.path().join(Path::new(name).file_name().unwrap()),
        )
        .unwrap();
    }
    fs::rename(
        folder.path().join("integral.toml"),
        folder.path().join("case.toml"),
    )
    .unwrap();
    // A coarse step keeps every run short.
    fs::write(folder.path().join("own.constants"), "DX=1e-4\n").unwrap();
    folder
}

pub fn add_deck(folder: &Path) {
    fs::create_dir_all(folder).unwrap();
    for file in ["N.OUT", "v1.OUT"] {
        fs::copy(golden("short-blade").join(file), folder.join(file)).unwrap();
    }
}

pub fn run(folder: &TempDir, line: &str) -> Ran {
    bladeheat(folder, &line.split(' ').collect::<Vec<_>>())
}

/// `$B` is the binary.
#[cfg(target_os = "linux")]
pub fn shell(folder: &TempDir, script: &str) -> Ran {
    let mut command = std::process::Command::new("sh");
    command
        .current_dir(folder)
        .env("B", env!("CARGO_BIN_EXE_bladeheat"))
        .env_remove("BLADEHEAT_CONSTANTS");
    let output = command.args(["-c", script]).output().unwrap();
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
    Ran {
        status: output.status.code().unwrap(),
        out,
        err,
    }
}
