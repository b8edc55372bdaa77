//! Jobs that receive a signal and are resumed, threads that cannot start, and old binaries that
//! leave processes behind.
//!
//! A job records its finished work in a *journal*, a file whose name ends in `.resume`. `DX` is the
//! old program's step length, and a long step makes a run quick.

use std::fs;
use std::process::{Command, Stdio};
use std::thread;

use super::helpers::Workspace;

/// A sweep of 4,200 runs. The 600 with the smallest DX fail, because they need too many steps.
const SWEEP: &str = "sweep deck --set DX=1e-4 --max-steps 3000 --vary TTZERO=1200:1500:600 \
                     --vary DX=1e-4,2e-4,3e-4,4e-4,5e-4,1e-3,1e-6 --jobs 1";

/// A journal of this size holds more than its heading, so the job has finished some work.
const STARTED_JOURNAL_BYTES: u64 = 120;

/// How a job ended after it was sent a signal.
struct SignalledJob {
    /// The exit status, or `None` if the signal killed the process.
    status: Option<i32>,
    stderr: String,
}

/// Starts a shell script, waits until its `journal` has some work in it, and sends it a `signal`.
fn signal_job(workspace: &Workspace, script: &str, journal: &str, signal: &str) -> SignalledJob {
    let mut child = workspace
        .shell_command(script)
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();

    let journal = workspace.path(journal);
    let has_started =
        || fs::metadata(&journal).is_ok_and(|file| file.len() >= STARTED_JOURNAL_BYTES);
    while !has_started() {
        let is_running = child.try_wait().unwrap().is_none();
        assert!(is_running, "the job ended before it could be stopped");
        thread::yield_now();
    }

    let kill = format!("kill -{signal} {}", child.id());
    let kill_status = Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert!(kill_status.success());

    let output = child.wait_with_output().unwrap();
    SignalledJob {
        status: output.status.code(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Stops a bladeheat command part of the way through. Unless it is killed outright, it must exit
/// with status 2 and say how to resume.
#[track_caller]
fn interrupt(workspace: &Workspace, command: &str, journal: &str, signal: &str) {
    let job = signal_job(
        workspace,
        &format!("exec $BLADEHEAT {command}"),
        journal,
        signal,
    );
    if signal != "KILL" {
        assert_eq!(job.status, Some(2), "{}", job.stderr);
        assert!(job.stderr.contains("--resume"), "{}", job.stderr);
    }
}

#[test]
fn a_resumed_sweep_equals_an_uninterrupted_one() {
    let workspace = Workspace::new();
    let uninterrupted = workspace.run(&format!("{SWEEP} --csv whole.csv --plot whole.svg"));
    uninterrupted.fails(3, "600 of 4200 runs failed");

    let command = format!("{SWEEP} --csv rows.csv --plot rows.svg");
    let journal = "rows.csv.resume";
    for signal in ["TERM", "KILL"] {
        interrupt(&workspace, &command, journal, signal);
        assert!(!workspace.path("rows.csv").exists());

        // A kill may leave half a row in the journal, and a crash of the machine may leave a hole.
        let damage_journal = format!(
            "printf '4199,12' >> {journal}
            dd if=/dev/zero of={journal} bs=1 seek=300 count=90 conv=notrunc"
        );
        workspace.shell(&damage_journal).ok();

        workspace
            .run(&format!("{command} --resume --set AK=1.31"))
            .fails(2, "another job");

        let resumed = workspace.run(&format!("{command} --resume"));
        resumed.fails(3, "continuing after");
        assert!(resumed.err.ends_with(&uninterrupted.err));
        assert!(!workspace.path(journal).exists());
        assert!(workspace.read("rows.csv") == workspace.read("whole.csv"));
        assert!(workspace.read("rows.svg") == workspace.read("whole.svg"));
        fs::remove_file(workspace.path("rows.csv")).unwrap();
    }
}

#[test]
fn a_resumed_sign_off_equals_an_uninterrupted_one() {
    let workspace = Workspace::new();
    for number in 0..60 {
        workspace.add_deck(&format!("archive/{number}"));
    }
    workspace.run("legacy archive -r --set DX=1e-4").ok();

    let command = "verify archive -r --set DX=1e-4 --jobs 1 --report signed.json";
    let journal = "signed.json.resume";
    let report_without_date = || -> String {
        let report = workspace.read("signed.json");
        report
            .lines()
            .filter(|line| !line.contains("\"date\""))
            .collect()
    };
    let expected_summary = workspace.run(command).ok().out;
    let expected_report = report_without_date();

    for signal in ["TERM", "KILL"] {
        fs::remove_file(workspace.path("signed.json")).unwrap();
        interrupt(&workspace, command, journal, signal);

        workspace
            .run(&format!("{command} --resume --rtol 1"))
            .fails(2, "another job");

        let resumed = workspace.run(&format!("{command} --resume")).ok();
        assert!(resumed.err.contains("continuing after"));
        assert!(!workspace.path(journal).exists());
        assert_eq!(resumed.out, expected_summary);
        assert!(report_without_date() == expected_report);
    }
    workspace
        .run("verify archive -r --resume")
        .fails(2, "--report");
}

#[test]
fn a_folder_that_has_changed_since_the_interruption_is_checked_again() {
    let workspace = Workspace::new();
    workspace.run("legacy deck").ok();

    // A report to /dev/full fails only when it is written, which leaves a complete journal behind.
    let verify = "verify deck --report signed.txt";
    workspace
        .run(&format!("{verify} --report /dev/full"))
        .fails(2, "/dev/full");

    workspace.run("legacy deck --force --set TTZERO=1500").ok();
    let resumed = workspace.run(&format!("{verify} --report /dev/null --resume"));
    resumed.fails(1, "continuing after");
}

#[test]
fn a_hang_up_under_nohup_is_ignored() {
    let workspace = Workspace::new();
    let script = format!("exec nohup $BLADEHEAT {SWEEP} --csv rows.csv");
    let job = signal_job(&workspace, &script, "rows.csv.resume", "HUP");

    // The sweep finishes, with the status of its failed runs, a header and 4,200 rows.
    assert_eq!(job.status, Some(3), "{}", job.stderr);
    assert_eq!(workspace.read("rows.csv").lines().count(), 4201);
}

#[test]
fn a_resumed_archive_equals_an_uninterrupted_one() {
    for signal in ["TERM", "KILL"] {
        let workspace = Workspace::new();
        for number in 0..300 {
            workspace.add_deck(&format!("archive/{number:03}"));
        }
        workspace.run("legacy deck").ok();
        let expected_output = workspace.read("deck/O.OUT");

        let command = "legacy archive --recursive --jobs 1";
        let journal = "archive/.bladeheat-1-of-1.resume";
        interrupt(&workspace, command, journal, signal);

        // A crash may leave an empty output or a temporary file, and the job must repair those. But
        // it must not mistake an output of the user's for one of them.
        workspace.write("archive/000/O.OUT", "");
        workspace.write("archive/298/.bladeheat-left.partial", "half");
        workspace.write("archive/299/O.OUT", "mine");

        let resumed = workspace.run(&format!("{command} --resume"));
        resumed.fails(2, "300 decks: 299 written, 1 failed");
        assert!(resumed.err.contains("not run again"), "{resumed:?}");
        assert!(!workspace.path(journal).exists());
        for number in 0..299 {
            let folder = format!("archive/{number:03}");
            assert!(
                workspace.read(&format!("{folder}/O.OUT")) == expected_output,
                "{folder}"
            );
            assert_eq!(workspace.files_in(&folder), ["N.OUT", "O.OUT", "v1.OUT"]);
        }
        assert_eq!(workspace.read("archive/299/O.OUT"), "mine");
    }
}

#[test]
fn a_job_gives_the_same_result_on_fewer_threads_if_some_cannot_start() {
    let little_memory = "ulimit -v 2000000;";
    // No machine has room for a thread with a stack of this size.
    let huge_stacks = "RUST_MIN_STACK=1000000000000000";

    let workspace = Workspace::new();
    for (limit, command) in [
        (little_memory, "sweep deck --vary DIA=0.06,0.07 --jobs 1024"),
        (huge_stacks, "sweep deck --vary DIA=0.06,0.07"),
        (huge_stacks, "legacy deck --recursive --force"),
        (huge_stacks, "audit deck --constants coarse.constants"),
        (huge_stacks, "predict case.toml --method all"),
    ] {
        let limited = workspace
            .shell(&format!("{limit} $BLADEHEAT {command}"))
            .ok();
        assert!(
            limited.err.contains("would not start every thread"),
            "{limited:?}"
        );
        assert_eq!(limited.out, workspace.run(command).out);
    }
}

#[test]
fn verify_finishes_and_ends_the_processes_of_an_old_binary_whose_output_is_not_a_file() {
    let workspace = Workspace::new();
    let process_ids = workspace.path("process-ids");

    for make_output in ["mkfifo O.OUT", "ln -s /dev/zero O.OUT", "mkdir O.OUT"] {
        // This old binary also leaves a process running, and records its ID.
        let old_binary = format!(
            "#!/bin/sh
            {make_output}
            sleep 600 &
            echo $! >> '{}'\n",
            process_ids.display()
        );
        workspace.write("old", &old_binary);
        let result =
            workspace.shell("chmod +x old; $BLADEHEAT verify --against ./old --set DX=1e-3");
        assert_eq!(result.status, 1);
    }

    for id in workspace.read("process-ids").lines() {
        // A killed process stays in /proc as a zombie until it is reaped. State S means alive.
        let stat = fs::read_to_string(format!("/proc/{id}/stat")).unwrap_or_default();
        assert!(!stat.contains("(sleep) S"), "process {id} is still running");
    }
}
