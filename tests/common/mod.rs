//! Helpers for all the integration tests: finding the goldens, making scratch decks, and running
//! the `bladeheat` binary. `cases` has the helpers for predictions.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. The *port* is bladeheat's version of the old program.
#![allow(dead_code, reason = "each test program uses only some of the helpers")]

pub mod cases;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use bladeheat::fidelity::{Comparison, Listing, Tolerances, Verdict, c_library_matches_goldens};
use tempfile::TempDir;

/// The root folder of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The folder of a golden: a deck, and the output that gfortran's build gave for it.
pub fn golden(name: &str) -> PathBuf {
    root().join("golden/decks").join(name)
}

/// The names of all the goldens, sorted.
pub fn golden_names() -> Vec<String> {
    let names = files_in(&root().join("golden/decks"));
    assert!(names.len() >= 30, "goldens are missing");
    names
}

/// Reads a file, and converts its line ends to LF. On Windows, both git and the port write CRLF.
pub fn read_text(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    match fs::read_to_string(path) {
        Ok(content) => content.replace("\r\n", "\n"),
        Err(error) => panic!("{}: {error}", path.display()),
    }
}

/// The `--set` flags that give the constants with which a golden was made.
pub fn set_flags(name: &str) -> Vec<String> {
    let constants = fs::read_to_string(golden(name).join("constants")).unwrap_or_default();
    constants
        .lines()
        .map(|line| format!("--set={line}"))
        .collect()
}

/// Makes a scratch folder with `count` as its N.OUT and `table` as its v1.OUT.
pub fn scratch_deck(count: impl AsRef<[u8]>, table: impl AsRef<[u8]>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("N.OUT"), count).unwrap();
    fs::write(folder.path().join("v1.OUT"), table).unwrap();
    folder
}

/// Makes a scratch folder with the deck of a golden, but not its output.
pub fn copy_of_golden_deck(name: &str) -> TempDir {
    let read = |file| fs::read(golden(name).join(file)).unwrap();
    scratch_deck(read("N.OUT"), read("v1.OUT"))
}

/// The names of the files and folders directly inside a folder, sorted.
pub fn files_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<String> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// The exit status of a finished command, and what it printed.
#[derive(Debug)]
pub struct CommandResult {
    pub status: i32,
    /// Standard output.
    pub out: String,
    /// Standard error.
    pub err: String,
}

impl CommandResult {
    /// Asserts that the command succeeded.
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, 0, "{}{}", self.err, self.out);
        self
    }

    /// Asserts that the command exited with `status`, and that standard error contains `message`.
    #[track_caller]
    pub fn fails(&self, status: i32, message: &str) {
        assert!(
            self.status == status && self.err.contains(message),
            "wanted {status} and {message:?}: {self:?}"
        );
    }

    /// Parses standard output as JSON.
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }
}

/// Runs the binary in a folder.
pub fn bladeheat(folder: impl AsRef<Path>, args: &[&str]) -> CommandResult {
    bladeheat_with(folder, &[], args)
}

/// Runs the binary in a folder, with these extra environment variables.
pub fn bladeheat_with(
    folder: impl AsRef<Path>,
    environment: &[(&str, &str)],
    args: &[&str],
) -> CommandResult {
    let output = Command::new(env!("CARGO_BIN_EXE_bladeheat"))
        .current_dir(&folder)
        .env_remove("BLADEHEAT_CONSTANTS")
        .envs(environment.iter().copied())
        .args(args)
        .output()
        .unwrap();
    CommandResult {
        status: output.status.code().unwrap(),
        out: printed_text(output.stdout),
        err: printed_text(output.stderr),
    }
}

/// Decodes what a command printed. CRLF becomes LF only on Windows, so that elsewhere a test can
/// see an unwanted CR.
fn printed_text(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes).unwrap();
    if cfg!(windows) {
        text.replace("\r\n", "\n")
    } else {
        text
    }
}

/// Whether this machine's C library matches that of the goldens, so that results can be compared
/// bit for bit. If it does not, the first call prints a notice.
pub fn can_compare_exactly() -> bool {
    const NOTICE: &str = "NOTE: this C library's powf or logf is not the goldens', so results are \
                          compared within the bounds in docs/other-compilers.md, not bit for bit\n";
    static IS_EXACT: LazyLock<bool> = LazyLock::new(|| {
        let is_exact = c_library_matches_goldens();
        if !is_exact {
            // The test harness would hide the output of `eprintln!`.
            io::stderr().write_all(NOTICE.as_bytes()).unwrap();
        }
        is_exact
    });
    *IS_EXACT
}

/// Asserts that the port's output equals gfortran's.
///
/// With another C library they need only be close. The old program's routine DTFRMX stops
/// iterating at a tolerance of 1e-4, so one changed bit can move its result that far.
#[track_caller]
pub fn assert_same_listing(port: &str, gfortran: &str, name: &str) {
    // The first tolerance is relative. The second is an absolute one for ALAM, Pohlhausen's Λ.
    let tolerances = Tolerances::parse(&["2e-4"], &["ALAM=1e-5"]).unwrap();
    let comparison = Comparison::of(
        &Listing::parse(gfortran),
        &Listing::parse(port),
        &tolerances,
    );

    // Verdicts are ordered from the best to the worst.
    let agree = if can_compare_exactly() {
        comparison.verdict <= Verdict::Identical && port == gfortran
    } else {
        comparison.verdict <= Verdict::WithinTolerance
    };
    assert!(agree, "{name}: {:#?}", comparison.first_divergence);
}

/// Asserts that the manual has this row of a table of errors, so that its figures cannot go stale.
#[track_caller]
pub fn assert_documented(row: &str) {
    println!("{row}");
    let pages = ["docs/internals/method-checks.md", "docs/validation.md"];
    let is_documented = pages
        .iter()
        .any(|page| read_text(root().join(page)).contains(row));
    assert!(is_documented, "the manual lacks {row}");
}
