//! Enough of a shell to run the commands of the docs, on any platform.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::common::{bladeheat, exact_here, root};

pub struct Shell {
    _scratch: TempDir,
    pub folder: PathBuf,
    /// All that the commands have printed.
    pub printed: String,
}

impl Shell {
    pub fn new() -> Self {
        let scratch = tempfile::tempdir().unwrap();
        Self {
            folder: scratch.path().into(),
            _scratch: scratch,
            printed: String::new(),
        }
    }

    /// Runs a line, which must succeed unless its comment says otherwise. A command that it does not know fails the test.
    #[track_caller]
    pub fn run(&mut self, line: &str) {
        let status = i32::from(line.ends_with("# exits with 1"));
        let line = line.split(" #").next().unwrap();
        let (command, target) = line
            .split_once(" > ")
            .map_or((line, None), |(own, file)| (own, Some(file)));
        match &command.split_whitespace().collect::<Vec<_>>()[..] {
            ["bladeheat", args @ ..] => self.bladeheat(self.folder.clone(), args, target, status),
            ["cargo", "run", "--", args @ ..] => {
                self.bladeheat(root().into(), args, target, status)
            }
            // The one is running, and the other would change the machine.
            ["cargo", "test"] | ["cargo", "install", ..] => {}
            ["cd", folder] => self.folder.push(folder),
            ["mv", from, to] => fs::rename(self.folder.join(from), self.folder.join(to)).unwrap(),
            ["mkdir", folder] => fs::create_dir(self.folder.join(folder)).unwrap(),
            ["cp", files @ .., folder] => {
                files
                    .iter()
                    .map(|file| self.folder.join(file))
                    .for_each(|file| {
                        fs::copy(
                            &file,
                            self.folder.join(folder).join(file.file_name().unwrap()),
                        )
                        .unwrap();
                    })
            }
            _ => panic!("cannot run `{line}`"),
        }
    }

    #[track_caller]
    fn bladeheat(&mut self, folder: PathBuf, args: &[&str], target: Option<&str>, status: i32) {
        // The example archive comes from glibc, and the docs say to add this on another C library.
        let needs_leave = !exact_here()
            && matches!(args, ["verify" | "recover", _, ..])
            && !args.contains(&"--within");
        let leave: &[&str] = if needs_leave {
            &["--within", "rounding"]
        } else {
            &[]
        };
        let ran = bladeheat(&folder, &[args, leave].concat());
        assert_eq!(ran.status, status, "{args:?}: {}", ran.err);
        target
            .into_iter()
            .for_each(|file| fs::write(folder.join(file), &ran.out).unwrap());
        self.printed += &(ran.err + &ran.out);
    }
}
