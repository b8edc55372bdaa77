//! What the integration tests share.
#![allow(dead_code, reason = "each test file uses its own part")]

pub mod cases;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use bladeheat::fidelity::{Comparison, Listing, Tolerances, Verdict, c_library_matches_goldens};
use tempfile::TempDir;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn golden(name: &str) -> PathBuf {
    root().join("golden/decks").join(name)
}

pub fn golden_names() -> Vec<String> {
    let entries = fs::read_dir(root().join("golden/decks")).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    assert!(names.len() >= 30, "goldens are missing");
    names
}

/// A file's text with LF line ends, which neither a checkout on Windows nor the port there gives.
pub fn text(path: impl AsRef<Path>) -> String {
    let content = fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()));
    content.replace("\r\n", "\n")
}

/// `--set` flags for a golden deck's constants.
pub fn set_flags(name: &str) -> Vec<String> {
    let constants = fs::read_to_string(golden(name).join("constants")).unwrap_or_default();
    constants
        .lines()
        .map(|line| format!("--set={line}"))
        .collect()
}

pub fn deck_of(count: impl AsRef<[u8]>, table: impl AsRef<[u8]>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("N.OUT"), count).unwrap();
    fs::write(folder.path().join("v1.OUT"), table).unwrap();
    folder
}

/// A scratch copy of a golden deck's inputs.
pub fn copy_of(name: &str) -> TempDir {
    let read = |file| fs::read(golden(name).join(file)).unwrap();
    deck_of(read("N.OUT"), read("v1.OUT"))
}

pub fn files_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, 0, "{}{}", self.err, self.out);
        self
    }

    #[track_caller]
    pub fn fails(&self, status: i32, saying: &str) {
        assert!(
            self.status == status && self.err.contains(saying),
            "wanted {status} and {saying:?}: {self:?}"
        );
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }
}

/// Runs the binary in a folder.
pub fn bladeheat(folder: impl AsRef<Path>, args: &[&str]) -> Ran {
    bladeheat_with(folder, &[], args)
}

pub fn bladeheat_with(
    folder: impl AsRef<Path>,
    environment: &[(&str, &str)],
    args: &[&str],
) -> Ran {
    let output = Command::new(env!("CARGO_BIN_EXE_bladeheat"))
        .current_dir(&folder)
        .env_remove("BLADEHEAT_CONSTANTS")
        .envs(environment.iter().copied())
        .args(args)
        .output()
        .unwrap();
    let text = |bytes: Vec<u8>| {
        String::from_utf8(bytes)
            .unwrap()
            .replace("\r\n", if cfg!(windows) { "\n" } else { "\r\n" })
    };
    Ran {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// Whether results can be compared bit for bit here. If not, it says so, past the test harness's capture.
pub fn exact_here() -> bool {
    static EXACT: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        let exact = c_library_matches_goldens();
        if !exact {
            let notice = "NOTE: this C library's powf or logf is not the goldens', so results are compared within the bounds in docs/other-compilers.md, not bit for bit";
            std::io::stderr()
                .write_all(format!("{notice}\n").as_bytes())
                .unwrap();
        }
        exact
    });
    *EXACT
}

/// On another C library they need only be close: DTFRMX stops at 1e-4, so one changed bit can move it that far.
#[track_caller]
pub fn assert_same_listing(port: &str, gfortran: &str, name: &str) {
    let tolerances = Tolerances::parse(&["2e-4"], &["ALAM=1e-5"]).unwrap();
    let comparison = Comparison::of(
        &Listing::parse(gfortran),
        &Listing::parse(port),
        &tolerances,
    );
    let worst = if exact_here() {
        Verdict::Identical
    } else {
        Verdict::WithinTolerance
    };
    assert!(
        comparison.verdict <= worst && (port == gfortran || !exact_here()),
        "{name}: {:#?}",
        comparison.first_divergence
    );
}

/// A row of measured errors must stand in the manual, so that the page cannot go stale.
#[track_caller]
pub fn assert_documented(row: &str) {
    println!("{row}");
    let has_row = |page| text(root().join(format!("docs/{page}.md"))).contains(row);
    assert!(
        ["internals/method-checks", "validation"]
            .into_iter()
            .any(has_row),
        "the manual lacks {row}"
    );
}
