//! Jobs that are hung up on, interrupted or killed, and threads that cannot start.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use super::helpers::*;
use crate::common::{files_in, text};

/// A seventh of its runs fail.
const SWEEP: &str = "sweep deck --set DX=1e-4 --max-steps 3000 --vary TTZERO=1200:1500:600 --vary DX=1e-4,2e-4,3e-4,4e-4,5e-4,1e-3,1e-6 --jobs 1";

fn start(folder: &TempDir, script: &str) -> Child {
    let mut command = Command::new("sh");
    command
        .current_dir(folder)
        .env("B", env!("CARGO_BIN_EXE_bladeheat"))
        .args(["-c", script]);
    command
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// Signals the job once its `journal` has some work in it, and returns its status and what it said.
fn stop(mut child: Child, journal: &Path, signal: &str) -> (Option<i32>, String) {
    while fs::metadata(journal).map_or(0, |file| file.len()) < 120 {
        assert!(
            child.try_wait().unwrap().is_none(),
            "the job ended before it could be stopped"
        );
        std::thread::yield_now();
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn a_resumed_sweep_equals_an_uninterrupted_one() {
    let folder = workplace();
    let at = |name: &str| folder.path().join(name);
    let whole = run(
        &folder,
        &format!("{SWEEP} --csv whole.csv --plot whole.svg"),
    );
    whole.fails(3, "600 of 4200 runs failed");
    let command = format!("{SWEEP} --csv rows.csv --plot rows.svg");
    for signal in ["TERM", "KILL"] {
        let (status, said) = stop(
            start(&folder, &format!("exec $B {command}")),
            &at("rows.csv.resume"),
            signal,
        );
        assert!(
            signal == "KILL" || (status == Some(2) && said.contains("--resume")),
            "{said}"
        );
        assert!(!at("rows.csv").exists());
        // A kill may come in the middle of a row, and a crash may leave a hole.
        shell(&folder, "printf '4199,12' >> rows.csv.resume; dd if=/dev/zero of=rows.csv.resume bs=1 seek=300 count=90 conv=notrunc").ok();
        run(&folder, &format!("{command} --resume --set AK=1.31")).fails(2, "another job");

        let resumed = run(&folder, &format!("{command} --resume"));
        resumed.fails(3, "continuing after");
        assert!(resumed.err.ends_with(&whole.err) && !at("rows.csv.resume").exists());
        assert!(
            text(at("rows.csv")) == text(at("whole.csv"))
                && text(at("rows.svg")) == text(at("whole.svg"))
        );
        fs::remove_file(at("rows.csv")).unwrap();
    }
}

#[test]
fn a_resumed_sign_off_equals_an_uninterrupted_one() {
    let folder = workplace();
    let at = |name: &str| folder.path().join(name);
    (0..60).for_each(|number| add_deck(&at(&format!("archive/{number}"))));
    run(&folder, "legacy archive -r --set DX=1e-4").ok();
    let verify = "verify archive -r --set DX=1e-4 --jobs 1 --report signed.json";
    let signed = || {
        text(at("signed.json"))
            .lines()
            .filter(|line| !line.contains("\"date\""))
            .collect::<String>()
    };
    let whole = (run(&folder, verify).ok().out, signed());
    for signal in ["TERM", "KILL"] {
        fs::remove_file(at("signed.json")).unwrap();
        let (status, said) = stop(
            start(&folder, &format!("exec $B {verify}")),
            &at("signed.json.resume"),
            signal,
        );
        assert!(
            signal == "KILL" || (status == Some(2) && said.contains("--resume")),
            "{said}"
        );
        run(&folder, &format!("{verify} --resume --rtol 1")).fails(2, "another job");
        let resumed = run(&folder, &format!("{verify} --resume")).ok();
        assert!(resumed.err.contains("continuing after") && !at("signed.json.resume").exists());
        assert!((resumed.out, signed()) == whole);
    }
    run(&folder, "verify archive -r --resume").fails(2, "--report");
}

#[test]
fn a_folder_that_has_changed_since_the_interruption_is_checked_again() {
    let folder = workplace();
    run(&folder, "legacy deck").ok();
    // The second report fails only as it is written, which leaves the whole journal.
    let verify = "verify deck --report signed.txt --report";
    run(&folder, &format!("{verify} /dev/full")).fails(2, "/dev/full");
    run(&folder, "legacy deck --force --set TTZERO=1500").ok();
    let resumed = run(&folder, &format!("{verify} /dev/null --resume"));
    assert!(
        resumed.status == 1 && resumed.err.contains("continuing after"),
        "{resumed:?}"
    );
}

#[test]
fn a_hang_up_under_nohup_is_ignored() {
    let folder = workplace();
    let journal = folder.path().join("rows.csv.resume");
    let (status, said) = stop(
        start(&folder, &format!("exec nohup $B {SWEEP} --csv rows.csv")),
        &journal,
        "HUP",
    );
    assert_eq!(
        (status, text(folder.path().join("rows.csv")).lines().count()),
        (Some(3), 4201),
        "{said}"
    );
}

#[test]
fn a_resumed_archive_equals_an_uninterrupted_one() {
    for signal in ["TERM", "KILL"] {
        let folder = workplace();
        let deck = |number: u32| folder.path().join(format!("archive/{number:03}"));
        (0..300).for_each(|number| add_deck(&deck(number)));
        run(&folder, "legacy deck").ok();
        let command = "legacy archive --recursive --jobs 1";
        let journal = folder.path().join("archive/.bladeheat-1-of-1.resume");
        let (status, said) = stop(
            start(&folder, &format!("exec $B {command}")),
            &journal,
            signal,
        );
        assert!(
            signal == "KILL" || (status == Some(2) && said.contains("--resume")),
            "{said}"
        );

        // An O.OUT that was there before the job is still not taken for its own.
        fs::write(deck(299).join("O.OUT"), "mine").unwrap();
        fs::write(deck(0).join("O.OUT"), "").unwrap();
        fs::write(deck(298).join(".bladeheat-left.partial"), "half").unwrap();
        let resumed = run(&folder, &format!("{command} --resume"));
        resumed.fails(2, "300 decks: 299 written, 1 failed");
        assert!(resumed.err.contains("are not run again") && !journal.exists());
        let expected = text(folder.path().join("deck/O.OUT"));
        assert!(
            (0..299).all(|number| text(deck(number).join("O.OUT")) == expected
                && files_in(&deck(number)).len() == 3)
        );
        assert_eq!(text(deck(299).join("O.OUT")), "mine");
    }
}

#[test]
fn threads_that_cannot_start_mean_fewer_threads() {
    let folder = workplace();
    // No machine has room for a stack of this size.
    let no_threads = "RUST_MIN_STACK=1000000000000000";
    for (limit, command) in [
        (
            "ulimit -v 2000000;",
            "sweep deck --vary DIA=0.06,0.07 --jobs 1024",
        ),
        (no_threads, "sweep deck --vary DIA=0.06,0.07"),
        (no_threads, "legacy deck --recursive --force"),
        (no_threads, "audit deck --constants own.constants"),
        (no_threads, "predict case.toml --method all"),
    ] {
        let ran = shell(&folder, &format!("{limit} $B {command}")).ok();
        assert!(ran.err.contains("would not start every thread"), "{ran:?}");
        assert_eq!(ran.out, run(&folder, command).out);
    }
}

#[test]
fn verify_ends_and_leaves_no_old_binary_running_whatever_that_leaves_as_its_output() {
    let folder = workplace();
    for leave in ["mkfifo O.OUT", "ln -s /dev/zero O.OUT", "mkdir O.OUT"] {
        let old = format!(
            "#!/bin/sh\n{leave}\nsleep 600 &\necho $! >> '{}'\n",
            folder.path().join("sleepers").display()
        );
        fs::write(folder.path().join("old"), old).unwrap();
        assert_eq!(
            shell(
                &folder,
                "chmod +x old; $B verify --against ./old --set DX=1e-3"
            )
            .status,
            1
        );
    }
    // One that has been killed stays a zombie until something reaps it.
    let is_running = |id: &str| {
        fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|stat| stat.contains("(sleep) S"))
    };
    assert!(!text(folder.path().join("sleepers")).lines().any(is_running));
}
