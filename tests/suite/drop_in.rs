//! `bladeheat` in the old program's place, and `bladeheat legacy`.

use std::fs;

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
        let folder = copy_of(name);
        let ran = bladeheat(&folder, &[]).ok();
        assert_eq!((ran.out.as_str(), ran.err.as_str()), ("", ""), "{name}");
        assert_eq!(files_in(folder.path()), ["N.OUT", "O.OUT", "v1.OUT"]);
        assert_same_listing(
            &text(folder.path().join("O.OUT")),
            &text(golden(name).join("O.OUT")),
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
fn an_old_listing_is_replaced_only_by_force() {
    let folder = copy_of("short-blade");
    let listing = folder.path().join("O.OUT");
    fs::write(&listing, "old").unwrap();
    bladeheat(&folder, &[]).fails(2, "--force");
    bladeheat(&folder, &["legacy", "."]).fails(2, "already exists");
    assert!(
        bladeheat(&folder, &["legacy", "--stdout"])
            .ok()
            .out
            .contains("TRANSITION")
    );
    assert_eq!(text(&listing), "old");
    bladeheat(&folder, &["legacy", "--force"]).ok();
    assert!(text(&listing).contains("TRANSITION"));
}

#[test]
fn a_suspect_answer_is_called_out_once() {
    for (name, words) in [
        ("flat-plate", "NaN or Infinity"),
        ("no-transition", "past the last point"),
        ("slow-start", "print counter"),
        ("negative-temperature", "fort.1"),
        ("out-of-order", "point 5"),
        ("descending-table", "trailing edge to the leading edge"),
    ] {
        assert_eq!(
            bladeheat(copy_of(name), &[])
                .ok()
                .err
                .matches(words)
                .count(),
            1,
            "{name}"
        );
    }
}

#[test]
fn an_endless_march_stops_with_its_cause_and_keeps_the_old_listing() {
    for (table, cause) in [
        ("0 0\n1 2\n2 3\n3 4\n", "never reaches 6 ft/s"),
        ("0 0\n1 NaN\n2 900\n3 900\n", "not a finite number"),
        (
            "0 0\n0.3 2000\n0.6 4000\n0.9 6000\n",
            "can never bring transition",
        ),
        ("0 0\n1 800\n2 900\n3e9 900\n", "more than 10000000 steps"),
    ] {
        let folder = deck_of("4\n", table);
        let ran = bladeheat(&folder, &[]);
        ran.fails(3, cause);
        ran.fails(3, "v1.OUT");
        assert_eq!(files_in(folder.path()), ["N.OUT", "v1.OUT"]);
        fs::write(folder.path().join("O.OUT"), "old").unwrap();
        bladeheat(&folder, &["legacy", "--force"]).fails(3, cause);
        assert_eq!(text(folder.path().join("O.OUT")), "old");
        assert_eq!(bladeheat(&folder, &["legacy", "--stdout"]).out, "");
    }
}

#[test]
fn the_limits_can_be_moved() {
    let folder = copy_of("descending-table");
    bladeheat(&folder, &["legacy", "--max-lines", "20"]).fails(3, "--max-lines");
    bladeheat(&folder, &["legacy", "--max-steps", "10284"]).fails(3, "--max-steps");
    bladeheat(&folder, &["legacy", "--max-steps", "10285"]).ok();
}

#[test]
fn a_bad_constant_is_named() {
    for (setting, words) in [
        ("MACH=1", "ALENTH"),
        ("AK", "NAME=VALUE"),
        ("AK=1,3", "decimal point"),
        ("DX=0", "greater than zero"),
        ("UIN=1e99", "finite"),
    ] {
        bladeheat(
            golden("short-blade"),
            &["legacy", "--stdout", "--set", setting],
        )
        .fails(2, words);
    }
}

#[test]
fn any_folder_name_works() {
    let parent = tempfile::tempdir().unwrap();
    let mut names: Vec<std::ffi::OsString> = ["run 149 (é, 翼)", "--force", "diff"]
        .map(Into::into)
        .into();
    #[cfg(target_os = "linux")]
    names.push(std::os::unix::ffi::OsStringExt::from_vec(
        b"caf\xe9".to_vec(),
    ));
    for name in names {
        fs::rename(copy_of("four-points").keep(), parent.path().join(&name)).unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_bladeheat"));
        assert!(
            command
                .current_dir(&parent)
                .args(["legacy", "--"])
                .arg(&name)
                .status()
                .unwrap()
                .success()
        );
        assert!(parent.path().join(name).join("O.OUT").exists());
    }
}

#[test]
fn csv_has_a_row_for_each_station() {
    let folder = copy_of("c3x-149-suction");
    bladeheat(&folder, &["legacy", "--csv", "v1.OUT"]).fails(2, "own files");
    bladeheat(&folder, &["legacy", "--csv", "no/such/folder.csv"]).fails(2, "folder.csv");
    bladeheat(&folder, &["legacy", "--csv", "h.csv"]).ok();
    let mut reader = csv::Reader::from_path(folder.path().join("h.csv")).unwrap();
    let rows: Vec<std::collections::HashMap<String, String>> =
        reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(
        rows.len(),
        text(folder.path().join("O.OUT")).matches("  UX=").count()
    );
    let transition = rows
        .iter()
        .find(|row| row["regime"] == "transition")
        .unwrap();
    assert_eq!(transition["x_ft"], "0.16102");
    approx::assert_relative_eq!(
        transition["h_Btu_hr_ft2_R"].parse::<f64>().unwrap(),
        54.30286,
        max_relative = 1e-5
    );
}

#[test]
fn a_missing_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    bladeheat(&folder, &[]).fails(2, "N.OUT");
    bladeheat(&folder, &["legacy", "nowhere"]).fails(2, "nowhere");
    assert!(files_in(folder.path()).is_empty());
}

#[test]
fn lines_end_as_they_are_asked_to() {
    let folder = copy_of("too-cold");
    for (ends, is_crlf) in [("crlf", true), ("lf", false)] {
        bladeheat(&folder, &["legacy", "--force", "--line-ends", ends]).ok();
        for file in ["O.OUT", "fort.1"] {
            let written = fs::read_to_string(folder.path().join(file)).unwrap();
            assert_eq!(
                written.matches("\r\n").count(),
                if is_crlf { written.lines().count() } else { 0 }
            );
        }
    }
}
