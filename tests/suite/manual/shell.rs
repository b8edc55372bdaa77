//! A tiny shell that can run the commands in the manual and the help, on any platform.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::common::{CommandResult, bladeheat, can_compare_exactly, root};

/// A shell session in a scratch folder.
pub struct Shell {
    /// The scratch folder, which is removed when the shell is dropped.
    _scratch: TempDir,
    /// The current folder.
    pub folder: PathBuf,
    /// The result of each `bladeheat` command so far.
    pub results: Vec<CommandResult>,
}

impl Shell {
    pub fn new() -> Self {
        let scratch = tempfile::tempdir().unwrap();
        Self {
            folder: scratch.path().into(),
            _scratch: scratch,
            results: Vec::new(),
        }
    }

    /// Runs one line, and asserts that it succeeds. A line that ends in `# exits with 1` must have
    /// that status instead. An unknown command fails the test.
    #[track_caller]
    pub fn run(&mut self, line: &str) {
        let expected_status = if line.ends_with("# exits with 1") {
            1
        } else {
            0
        };
        let without_comment = line.split(" #").next().unwrap();
        let (command, redirection) = match without_comment.split_once(" > ") {
            Some((command, file)) => (command, Some(file)),
            None => (without_comment, None),
        };

        let words: Vec<&str> = command.split_whitespace().collect();
        let (folder, args) = match words.as_slice() {
            ["bladeheat", args @ ..] => (self.folder.as_path(), args),
            ["cargo", "run", "--", args @ ..] => (root(), args),
            _ => return self.run_other_command(&words),
        };

        let result = run_bladeheat(folder, args);
        assert_eq!(result.status, expected_status, "{args:?}: {}", result.err);
        if let Some(file) = redirection {
            fs::write(folder.join(file), &result.out).unwrap();
        }
        self.results.push(result);
    }

    #[track_caller]
    fn run_other_command(&mut self, words: &[&str]) {
        match words {
            // `cargo test` is already running, and `cargo install` would change the machine.
            ["cargo", "test"] | ["cargo", "install", ..] => {}
            ["cd", folder] => self.folder.push(folder),
            ["mv", from, to] => fs::rename(self.folder.join(from), self.folder.join(to)).unwrap(),
            ["mkdir", folder] => fs::create_dir(self.folder.join(folder)).unwrap(),
            ["cp", files @ .., folder] => {
                for file in files {
                    let from = self.folder.join(file);
                    let to = self.folder.join(folder).join(from.file_name().unwrap());
                    fs::copy(from, to).unwrap();
                }
            }
            _ => panic!("cannot run `{}`", words.join(" ")),
        }
    }
}

/// Runs the binary as the manual says to on this machine.
///
/// The example archives were made with glibc. With another C library, the manual says to add
/// `--within rounding` when checking them.
fn run_bladeheat(folder: &Path, args: &[&str]) -> CommandResult {
    let mut args = args.to_vec();
    let checks_an_archive = matches!(args.as_slice(), ["verify" | "recover", _, ..]);
    if checks_an_archive && !can_compare_exactly() && !args.contains(&"--within") {
        args.extend(["--within", "rounding"]);
    }
    bladeheat(folder, &args)
}
