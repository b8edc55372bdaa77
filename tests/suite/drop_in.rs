//! Running the old program: `bladeheat` with no arguments in its place, and `bladeheat legacy`.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. The *listing* is the output, O.OUT, and fort.1 holds the old program's error messages.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::process::Command;

use crate::common::*;

#[test]
fn a_clean_deck_runs_silently_and_leaves_only_its_listing() {
    for name in [
        "c3x-149-suction",
        "c3x-149-pressure",
        "separators",
        "spellings",
        "doubled-stations",
    ] {
        let folder = copy_of_golden_deck(name);
        let ran = bladeheat(&folder, &[]).ok();
        assert_eq!((ran.out.as_str(), ran.err.as_str()), ("", ""), "{name}");
        assert_eq!(files_in(folder.path()), ["N.OUT", "O.OUT", "v1.OUT"]);
        assert_same_listing(
            &read_text(folder.path().join("O.OUT")),
            &read_text(golden(name).join("O.OUT")),
            name,
        );

        let permissions = |file| {
            fs::metadata(folder.path().join(file))
                .unwrap()
                .permissions()
        };
        assert_eq!(permissions("O.OUT"), permissions("N.OUT"));
    }
}

#[test]
fn an_old_listing_is_replaced_only_with_the_force_flag() {
    let folder = copy_of_golden_deck("short-blade");
    let listing = folder.path().join("O.OUT");
    fs::write(&listing, "old").unwrap();
    bladeheat(&folder, &[]).fails(2, "--force");
    bladeheat(&folder, &["legacy", "."]).fails(2, "already exists");

    let printed = bladeheat(&folder, &["legacy", "--stdout"]).ok().out;
    assert!(printed.contains("TRANSITION"));
    assert_eq!(read_text(&listing), "old");

    bladeheat(&folder, &["legacy", "--force"]).ok();
    assert!(read_text(&listing).contains("TRANSITION"));
}

#[test]
fn each_kind_of_doubtful_result_gets_one_warning() {
    for (name, words) in [
        ("flat-plate", "NaN or Infinity"),
        ("no-transition", "past the last point"),
        ("slow-start", "print counter"),
        ("negative-temperature", "fort.1"),
        ("out-of-order", "point 5"),
        ("descending-table", "trailing edge to the leading edge"),
    ] {
        let warnings = bladeheat(copy_of_golden_deck(name), &[]).ok().err;
        assert_eq!(warnings.matches(words).count(), 1, "{name}");
    }
}

#[test]
fn an_endless_march_stops_with_its_cause_and_keeps_the_old_listing() {
    for (table, cause) in [
        // The march starts only once the speed reaches 6 ft/s.
        ("0 0\n1 2\n2 3\n3 4\n", "never reaches 6 ft/s"),
        ("0 0\n1 NaN\n2 900\n3 900\n", "not a finite number"),
        (
            "0 0\n0.3 2000\n0.6 4000\n0.9 6000\n",
            "can never bring transition",
        ),
        ("0 0\n1 800\n2 900\n3e9 900\n", "more than 10000000 steps"),
    ] {
        let folder = scratch_deck("4\n", table);
        let ran = bladeheat(&folder, &[]);
        ran.fails(3, cause);
        ran.fails(3, "v1.OUT");
        assert_eq!(files_in(folder.path()), ["N.OUT", "v1.OUT"]);

        fs::write(folder.path().join("O.OUT"), "old").unwrap();
        bladeheat(&folder, &["legacy", "--force"]).fails(3, cause);
        assert_eq!(read_text(folder.path().join("O.OUT")), "old");
        assert_eq!(bladeheat(&folder, &["legacy", "--stdout"]).out, "");
    }
}

#[test]
fn flags_set_the_limits_on_lines_and_steps() {
    let folder = copy_of_golden_deck("descending-table");
    bladeheat(&folder, &["legacy", "--max-lines", "20"]).fails(3, "--max-lines");
    // This deck takes exactly 10285 steps.
    bladeheat(&folder, &["legacy", "--max-steps", "10284"]).fails(3, "--max-steps");
    bladeheat(&folder, &["legacy", "--max-steps", "10285"]).ok();
}

#[test]
fn a_bad_constant_is_refused_with_the_reason() {
    for (setting, words) in [
        // The error for an unknown name lists the constants, of which ALENTH is one.
        ("MACH=1", "ALENTH"),
        ("AK", "NAME=VALUE"),
        ("AK=1,3", "decimal point"),
        ("DX=0", "greater than zero"),
        ("UIN=1e99", "finite"),
    ] {
        let args = ["legacy", "--stdout", "--set", setting];
        bladeheat(golden("short-blade"), &args).fails(2, words);
    }
}

#[test]
fn any_folder_name_works() {
    let parent = tempfile::tempdir().unwrap();
    let mut names: Vec<OsString> = ["run 149 (é, 翼)", "--force", "diff"]
        .map(Into::into)
        .into();
    // This name is not valid UTF-8.
    #[cfg(target_os = "linux")]
    names.push(std::os::unix::ffi::OsStringExt::from_vec(
        b"caf\xe9".to_vec(),
    ));
    for name in names {
        fs::rename(
            copy_of_golden_deck("four-points").keep(),
            parent.path().join(&name),
        )
        .unwrap();
        let status = Command::new(env!("CARGO_BIN_EXE_bladeheat"))
            .current_dir(&parent)
            .args(["legacy", "--"])
            .arg(&name)
            .status()
            .unwrap();
        assert!(status.success());
        assert!(parent.path().join(name).join("O.OUT").exists());
    }
}

#[test]
fn csv_has_a_row_for_each_station() {
    let folder = copy_of_golden_deck("c3x-149-suction");
    bladeheat(&folder, &["legacy", "--csv", "v1.OUT"]).fails(2, "own files");
    bladeheat(&folder, &["legacy", "--csv", "no/such/folder.csv"]).fails(2, "folder.csv");
    bladeheat(&folder, &["legacy", "--csv", "h.csv"]).ok();

    let mut reader = csv::Reader::from_path(folder.path().join("h.csv")).unwrap();
    let rows: Vec<HashMap<String, String>> = reader.deserialize().map(Result::unwrap).collect();
    // Each station prints its velocity, UX, once.
    let station_count = read_text(folder.path().join("O.OUT"))
        .matches("  UX=")
        .count();
    assert_eq!(rows.len(), station_count);

    let transition = rows
        .iter()
        .find(|row| row["regime"] == "transition")
        .unwrap();
    assert_eq!(transition["x_ft"], "0.16102");
    let h: f64 = transition["h_Btu_hr_ft2_R"].parse().unwrap();
    approx::assert_relative_eq!(h, 54.30286, max_relative = 1e-5);
}

#[test]
fn a_missing_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    bladeheat(&folder, &[]).fails(2, "N.OUT");
    bladeheat(&folder, &["legacy", "nowhere"]).fails(2, "nowhere");
    assert!(files_in(folder.path()).is_empty());
}

#[test]
fn the_line_ends_flag_applies_to_both_output_files() {
    let folder = copy_of_golden_deck("too-cold");
    for (ends, is_crlf) in [("crlf", true), ("lf", false)] {
        bladeheat(&folder, &["legacy", "--force", "--line-ends", ends]).ok();
        for file in ["O.OUT", "fort.1"] {
            let written = fs::read_to_string(folder.path().join(file)).unwrap();
            let expected = if is_crlf { written.lines().count() } else { 0 };
            assert_eq!(written.matches("\r\n").count(), expected);
        }
    }
}
