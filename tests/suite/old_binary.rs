//! What `--against` gives an old binary, and how it tells "could not run" from "different".
//!
//! The "old binaries" and the compilers here are shell scripts. Most end by running the *port*,
//! which is bladeheat's version of the old program.
#![cfg(unix)]

use std::fs::{self, File};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::*;

const PORT: &str = env!("CARGO_BIN_EXE_bladeheat");
/// Runs the port as the old program.
const RUN_PORT: &str = "\"$PORT\" legacy --bug-for-bug";
/// The `OPEN` statements of the thesis's program.
const USUAL_OPENS: &str = "      OPEN(3,FILE='N.OUT')
      OPEN(4,FILE='v1.OUT')
      OPEN(6,FILE='O.OUT')
";
/// The index of the user's decks in a report's `groups`.
const USER_DECKS: usize = 1;

/// A scratch folder with an old binary named `old`, and a deck in `run`.
struct Bench(TempDir);

impl Bench {
    fn new(script: &str) -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        bench.write_script("old", script);
        bench.add_run("run");
        bench
    }

    /// A bench with a source named `old.f`, and a compiler named `fc` that prints this `version`.
    fn with_compiler(version: &str) -> Self {
        let bench = Self::new(RUN_PORT);
        bench.write_source("");
        let old = bench.path("old");
        let script = format!(
            "[ \"$1\" = --version ] && echo '{version}' && exit\ncp '{}' old.exe",
            old.display()
        );
        bench.write_script("fc", &script);
        bench
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: &str) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Writes an executable script, in which `$PORT` is bladeheat.
    fn write_script(&self, name: &str, script: &str) {
        self.write(name, &format!("#!/bin/sh\nPORT='{PORT}'\n{script}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn write_source(&self, statements: &str) {
        self.write("old.f", &format!("{USUAL_OPENS}{statements}\n      END\n"));
    }

    fn add_run(&self, name: &str) {
        fs::rename(copy_of_golden_deck("short-blade").keep(), self.path(name)).unwrap();
    }

    fn verify(&self, options: &[&str]) -> CommandResult {
        let usual = ["verify", "--against", "old"];
        bladeheat(&self.0, &[&usual, options].concat())
    }

    /// Builds `old.f` with this value of `FC`, and recovers its constants.
    fn build(&self, fc: &str, options: &[&str]) -> CommandResult {
        let usual = ["recover", "--against", "old.f", "--json"];
        bladeheat_with(&self.0, &[("FC", fc)], &[&usual, options].concat())
    }
}

/// Asserts that a script could not run, and that the report has these `words`.
#[track_caller]
fn assert_could_not_run(script: &str, words: &str) {
    let ran = Bench::new(script).verify(&["run", "--json"]);
    let report = ran.json();
    assert_ne!(ran.status, 0, "{script}");
    assert_eq!(report["conclusion"], "incomplete", "{script}");
    assert_eq!(report["difference"], Value::Null, "{script}");
    assert!(ran.out.contains("could not run"), "{ran:?}");
    assert!(ran.out.contains(words), "{ran:?}");
}

#[test]
fn a_binary_that_cannot_start_is_incomplete_and_its_own_error_is_quoted() {
    for (script, words) in [
        ("echo 'Datei COND.IN fehlt' >&2; exit 29", "COND.IN fehlt"),
        ("echo 'no conditions given'", "no conditions given"),
        ("echo ' NO COND.IN' > O.OUT", "NO COND.IN"),
        ("echo Vane $$ > O.OUT; kill -KILL $$", "SIGKILL"),
    ] {
        assert_could_not_run(script, words);
    }
}

#[test]
fn a_binary_with_renamed_files_is_incomplete() {
    assert_could_not_run("cat POINTS.DAT || exit 2", "POINTS.DAT");
    assert_could_not_run(&format!("{RUN_PORT}; mv O.OUT RES.OUT"), "RES.OUT");
}

#[test]
fn a_binary_that_lacks_a_file_only_at_its_end_is_incomplete() {
    assert_could_not_run(&format!("{RUN_PORT}; LC_ALL=C cat LATE.IN"), "LATE.IN");
}

#[test]
fn a_binary_that_runs_but_stops_on_some_decks_is_different() {
    let script = format!("[ $(wc -l < v1.OUT) -gt 6 ] && echo 'too many' && exit 3\n{RUN_PORT}");
    let ran = Bench::new(&script).verify(&["--json"]);
    assert_eq!(ran.status, 1);
    assert_eq!(ran.json()["conclusion"], "different");
    assert!(ran.out.contains("too many"), "{ran:?}");
}

#[test]
fn a_quoted_error_is_short_and_safe_to_show() {
    let script = "printf '\\033[2J<script>\\n' >&2; seq 100000 >&2; printf %09999d 0 >&2; exit 1";
    let bench = Bench::new(script);
    let ran = bench.verify(&["run", "--report", "page.html"]);
    assert!(ran.out.contains("<script>"), "{ran:?}");
    for text in [&ran.out, &ran.err] {
        assert!(!text.contains('\x1b'));
        assert!(!text.contains("50000") && !text.contains(&"0".repeat(200)));
    }
    let page = read_text(bench.path("page.html"));
    assert!(page.contains("[2J&lt;script") && !page.contains("[2J<script"));
}

#[test]
fn a_final_press_enter_is_answered() {
    let script = format!("{RUN_PORT} && read first && read second");
    Bench::new(&script).verify(&["run"]).ok();
}

#[test]
fn a_binary_that_wants_more_than_blank_lines_is_incomplete() {
    let script = format!("{RUN_PORT}; grep -q . || exit 2");
    assert_could_not_run(&script, "keyboard");
}

#[test]
fn each_run_is_compared_with_the_constants_in_its_own_input_file() {
    let bench = Bench::new(&format!(
        "[ -f COND.IN ] || exit 2\n{RUN_PORT} --set TTZERO=$(cat COND.IN)"
    ));
    bench.add_run("hot");
    bench.write("run/COND.IN", "1500");
    bench.write("hot/COND.IN", "2460");

    let ran = bench.verify(&["run", "hot", "--recover", "--json"]).ok();
    assert_eq!(ran.json()["conclusion"], "identical");
    assert_eq!(ran.json()["groups"][USER_DECKS]["identical"], 2);
    assert!(ran.out.contains("other input files"), "{ran:?}");
}

#[test]
fn the_binary_gets_copies_of_inputs_but_no_links_outputs_or_large_files() {
    let script =
        format!("[ -f COND.IN ] && ls > \"$0.seen\" && echo changed > COND.IN\n{RUN_PORT}");
    let bench = Bench::new(&script);
    bench.write("run/COND.IN", "mine");
    bench.write("run/o.out", "old");
    bench.write("run/fort.1", "old");
    fs::copy(
        golden("short-blade").join("O.OUT"),
        bench.path("run/kept.txt"),
    )
    .unwrap();
    symlink("COND.IN", bench.path("run/LINK.IN")).unwrap();
    let large = File::create(bench.path("run/film.avi")).unwrap();
    large.set_len(17 << 20).unwrap();

    bench.verify(&["run", "--jobs", "1"]).ok();
    assert_eq!(
        read_text(bench.path("old.seen")),
        "COND.IN\nN.OUT\nv1.OUT\n"
    );
    assert_eq!(read_text(bench.path("run/COND.IN")), "mine");
}

#[test]
fn old_outputs_that_would_stop_the_binary_are_not_given_to_it() {
    let bench = Bench::new(&format!(
        "[ -f COND.IN ] || exit 2
        for name in PLOT.DAT WALL.DAT; do
            [ -f $name ] && echo \"$name exists\" >&2 && exit 2
            echo 1 > $name
        done
        {RUN_PORT}"
    ));
    for name in ["run/COND.IN", "run/PLOT.DAT", "run/WALL.DAT"] {
        bench.write(name, "1");
    }
    bench.verify(&["run"]).ok();
}

#[test]
fn fc_may_hold_a_launcher_and_flags() {
    let bench = Bench::with_compiler("GNU Fortran 0.1");
    for fc in ["env ./fc -g", "nice -n 1 ./fc -g"] {
        let ran = bench.build(fc, &["--precision", "f64"]);
        let build = &ran.json()["build"];
        assert_eq!(build["compiler_version"], "GNU Fortran 0.1");
        let flags = build["flags"].to_string();
        assert!(flags.contains("-fno-automatic"), "{flags}");
        assert!(flags.ends_with("\"-fdefault-double-8\",\"-g\"]"), "{flags}");
        assert!(!ran.err.contains("gives it no flags"), "{ran:?}");
    }
}

#[test]
fn an_unknown_compiler_gets_no_flags_and_a_warning() {
    let ran = Bench::with_compiler("Other Fortran 9").build("./fc", &[]);
    assert_eq!(ran.json()["build"]["flags"].to_string(), "[]");
    assert!(ran.err.contains("gives it no flags"), "{ran:?}");
}

#[test]
fn a_source_is_built_only_if_every_open_has_a_plain_name_or_none() {
    let bench = Bench::with_compiler("GNU Fortran 0.1");
    for statement in [
        "OPEN(7,FILE=FN)",
        "OPEN(7,FILE='A'//FN)",
        "OPEN(7,STATUS='NEW',NAME=FN)",
        "IF(A.EQ.'B')OPEN(7,FILE='../PLOT')",
        "OPEN(7,FILE='/dev/shm/PLOT')",
        "OPEN(7,FILE='PLOT',DEFAULTFILE=FN)",
        "OPEN(7,FILE='PLOT'",
        "CALL CHDIR(FN)",
        "INCLUDE 'elsewhere.h'",
    ] {
        bench.write_source(&format!("      {statement}"));
        bench.build("./fc", &[]).fails(2, "old.f, line 4");
    }

    bench.write_source(
        "      OPEN(7,STATUS='SCRATCH')
      IF(A.EQ.'/')OPEN(UNIT=8,STATUS='OLD',FILE='./COND.IN',READONLY)
      OPEN(9,FILE='/dev/null')",
    );
    bench.build("./fc", &[]).ok();
}

/// Runs a command until a script has written its process ID to `started`, and sends bladeheat a
/// signal. Neither the script nor any temporary file may be left.
#[cfg(target_os = "linux")]
fn assert_cleans_up(bench: &Bench, against: &str, signal: &str) {
    let temporary = tempfile::tempdir().unwrap();
    let mut child = Command::new(PORT)
        .args(["verify", "--against", against, "--timeout", "60"])
        .args(["--jobs", "1"])
        .current_dir(&bench.0)
        .env("FC", "./fc")
        .env("TMPDIR", temporary.path())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let started = || fs::read_to_string(bench.path("started")).unwrap_or_default();
    while !started().ends_with('\n') {
        assert!(child.try_wait().unwrap().is_none(), "it ended too soon");
        thread::sleep(Duration::from_millis(5));
    }

    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().is_ok());
    assert_eq!(child.wait().unwrap().code(), Some(2), "{signal}");
    assert!(files_in(temporary.path()).is_empty(), "{signal}");
    let script = PathBuf::from("/proc").join(started().trim());
    assert!(!script.exists(), "{signal}");
    fs::remove_file(bench.path("started")).unwrap();
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_during_the_build_or_a_run_leaves_nothing_behind() {
    // A shell's background job ignores SIGINT and SIGQUIT, and `nohup` SIGHUP. So does bladeheat
    // then, and those signals cannot be tested.
    let status = read_text("/proc/self/status");
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = u64::from_str_radix(mask.unwrap().trim(), 16).unwrap();

    let bench = Bench::with_compiler("");
    let started = bench.path("started");
    let hang = format!("mktemp; echo $$ > '{}'; exec sleep 60", started.display());
    bench.write_script("old", &hang);
    bench.write_script("fc", &format!("[ \"$1\" = --version ] && exit\n{hang}"));

    for (signal, number) in [("HUP", 1), ("INT", 2), ("QUIT", 3), ("TERM", 15)] {
        if ignored & (1 << (number - 1)) == 0 {
            assert_cleans_up(&bench, "old.f", signal);
            assert_cleans_up(&bench, "old", signal);
        }
    }
}

#[test]
fn a_link_with_another_name_warns_if_it_finds_no_constants() {
    let bench = Bench::new("");
    symlink(PORT, bench.path("vane3")).unwrap();
    let warnings = || {
        let output = Command::new(bench.path("vane3"))
            .current_dir(bench.path("run"))
            .env_remove("BLADEHEAT_CONSTANTS")
            .output()
            .unwrap();
        assert!(output.status.success());
        fs::remove_file(bench.path("run/O.OUT")).unwrap();
        String::from_utf8(output.stderr).unwrap()
    };

    let without_file = warnings();
    assert!(without_file.starts_with("warning: "), "{without_file}");
    assert!(without_file.contains("thesis") && without_file.contains("vane3.constants"));

    bench.write("vane3.constants", "AK=1.3");
    assert!(!warnings().contains("thesis"));
}

#[test]
fn bladeheat_itself_is_refused_as_the_old_binary() {
    let bench = Bench::new("");
    symlink(PORT, bench.path("vane3")).unwrap();
    bladeheat(&bench.0, &["verify", "--against", "vane3"]).fails(2, "vane3: is bladeheat itself");
}
