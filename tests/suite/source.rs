//! `bladeheat source`, other file names, and `--against FILE.f`. The thesis's Fortran is not in the repository, so the
//! sources here are fragments; `tools/check-source` tries the whole program against gfortran.

use std::fs;

use crate::common::*;

const RENAMED: &str = "      OPEN(6,FILE='RESULT.TXT',STATUS='NEW')
      CALL READIN
      TTZERO=1500.
      DX=1.E-4
      HL=2.*HL
      END
      SUBROUTINE READIN
      OPEN(3,FILE='count.dat')
      OPEN(4,FILE='speed.dat')
      END
";

const OPENS: &str =
    "      OPEN(3,FILE='N.OUT')\n      OPEN(4,FILE='./v1.OUT')\n      OPEN(6,FILE='O.OUT')\n";

fn renamed_run() -> tempfile::TempDir {
    let folder = copy_of("four-points");
    for (usual, own) in [("N.OUT", "count.dat"), ("v1.OUT", "speed.dat")] {
        fs::rename(folder.path().join(usual), folder.path().join(own)).unwrap();
    }
    fs::write(folder.path().join("old.f"), RENAMED).unwrap();
    folder
}

#[test]
fn a_changed_formula_is_named_with_its_place_in_the_port() {
    let folder = renamed_run();
    let ran = bladeheat(&folder, &["source", "old.f", "--json"]);
    let report = ran.json();
    assert_eq!((ran.status, &report["same_program"]), (1, &false.into()));
    let at = |line: u64| {
        let differences = report["differences"].as_array().unwrap();
        differences
            .iter()
            .find(|own| own["line"] == line && own["change"] != "missing")
            .unwrap()
    };
    assert_eq!(
        [&at(1)["class"], &at(3)["class"], &at(5)["class"]],
        ["file_name", "constant", "may_change_numbers"]
    );
    assert_eq!(
        [&at(5)["routine"], &at(5)["rust_file"]],
        ["MAIN", "src/legacy/equations.rs"]
    );
    let cited = text(root().join("src/legacy/equations.rs"));
    let cited = cited
        .lines()
        .nth(at(5)["rust_line"].as_u64().unwrap() as usize - 1)
        .unwrap();
    assert!(
        cited.contains("gas.amu") && cited.contains(&at(5)["thesis_line"].to_string()),
        "{cited}"
    );
    assert!(
        bladeheat(&folder, &["source", "old.f"])
            .out
            .contains("line 5: HL=2.*HL")
    );
}

#[test]
fn constants_from_a_changed_source_come_with_a_warning_which_a_sign_off_records() {
    let folder = copy_of("four-points");
    fs::write(folder.path().join("old.f"), RENAMED).unwrap();
    let ran = bladeheat(&folder, &["legacy", "--constants", "old.f"]).ok();
    assert!(
        ran.err
            .contains("warning: old.f, line 5: `HL=2.*HL` may change the numbers"),
        "{}",
        ran.err
    );
    let sign_off = |more: &[&str]| {
        bladeheat(
            &folder,
            &[&["verify", ".", "--constants", "old.f"], more].concat(),
        )
        .ok()
    };
    assert_eq!(
        sign_off(&["--json"]).json()["sources"][0]["same_program"],
        false
    );
    sign_off(&["--report", "signed.txt"]);
    assert!(text(folder.path().join("signed.txt")).contains("`HL=2.*HL`"));
}

#[test]
fn saved_file_names_are_followed_by_every_command() {
    let (folder, usual) = (renamed_run(), copy_of("four-points"));
    let settings = ["--set", "TTZERO=1500", "--set", "DX=1e-4"];
    let of_usual = |command: &[&str]| bladeheat(&usual, &[command, &settings].concat()).ok();
    assert!(
        bladeheat(&folder, &["source", "old.f", "--write", "."])
            .err
            .contains("wrote")
    );
    bladeheat(&folder, &[]).ok();
    assert_eq!(
        text(folder.path().join("RESULT.TXT")),
        of_usual(&["legacy", "--stdout"]).out
    );
    assert!(!folder.path().join("O.OUT").exists());
    bladeheat(&folder, &[]).fails(2, "RESULT.TXT");
    bladeheat(&folder, &["legacy", "--stdout", "--csv", "speed.dat"]).fails(2, "own files");

    assert_eq!(
        bladeheat(&folder, &["verify", ".", "--recursive", "--json"])
            .ok()
            .json()["verdict"],
        "identical"
    );
    let sweep = ["sweep", ".", "--vary", "AK=1.3,1.4"];
    assert_eq!(bladeheat(&folder, &sweep).ok().out, of_usual(&sweep).out);
    let audits = [
        bladeheat(&folder, &["audit", "--json"]).ok(),
        of_usual(&["audit", "--json"]),
    ]
    .map(|ran| ran.json());
    assert_eq!(audits[0]["verdict"], audits[1]["verdict"]);

    bladeheat(&folder, &["recover", ".", "--write", "--force"]).ok();
    assert!(text(folder.path().join("bladeheat.constants")).contains("OUTPUT_FILE='RESULT.TXT'"));
}

#[test]
fn saving_loses_nothing_and_guesses_nothing() {
    let folder = renamed_run();
    let (saved, save) = (
        folder.path().join("bladeheat.constants"),
        ["source", "old.f", "--write", "."],
    );
    fs::write(&saved, "AK=1.4").unwrap();
    bladeheat(&folder, &save).fails(2, "--force");
    assert_eq!(text(&saved), "AK=1.4");
    fs::remove_file(&saved).unwrap();
    fs::write(
        folder.path().join("old.f"),
        RENAMED.replace("TTZERO=1500.", "READ(5,*)TTZERO"),
    )
    .unwrap();
    bladeheat(&folder, &save).fails(2, "old.f, line 3: cannot tell the value of TTZERO");
    assert!(!saved.exists());
    bladeheat(&folder, &[&save[..], &["--set", "TTZERO=1600"]].concat());
    assert!(text(&saved).contains("TTZERO=1600"));
}

#[test]
fn a_file_name_cannot_lead_out_of_the_folder_or_onto_another_file() {
    let folder = copy_of("four-points");
    for (line, words) in [
        ("OUTPUT_FILE='../O.OUT'", "its own folder"),
        ("OUTPUT_FILE='n.out'", "two of the three"),
    ] {
        fs::write(folder.path().join("bladeheat.constants"), line).unwrap();
        bladeheat(&folder, &["legacy", "--force"]).fails(2, words);
    }
}

#[test]
fn what_is_no_source_is_refused() {
    let folder = copy_of("four-points");
    bladeheat(&folder, &["source", "v1.OUT"]).fails(2, "is not a Fortran source");
    fs::write(folder.path().join("long.f"), "      X=1.\n".repeat(50_001)).unwrap();
    bladeheat(&folder, &["source", "long.f"]).fails(2, "limit of 50000 statements");
}

/// The "compiler" is a script, whose binary is the port.
#[cfg(unix)]
#[test]
fn a_source_is_built_in_a_scratch_folder_and_the_build_is_recorded() {
    use std::os::unix::fs::PermissionsExt;
    let (folder, port) = (copy_of("four-points"), env!("CARGO_BIN_EXE_bladeheat"));
    fs::write(
        folder.path().join("old.f"),
        format!("{OPENS}      DIA=0.077\n      END\n"),
    )
    .unwrap();
    let with_compiler = |build: &str, command: &[&str]| {
        let script =
            format!("#!/bin/sh\n[ $1 = --version ] && echo 'GNU Fortran 0.1' && exit\n{build}\n");
        fs::write(folder.path().join("fc"), script).unwrap();
        fs::set_permissions(folder.path().join("fc"), fs::Permissions::from_mode(0o755)).unwrap();
        bladeheat_with(
            &folder,
            &[("FC", "./fc -g")],
            &[command, &["--against", "old.f", "--json"]].concat(),
        )
    };
    let good = format!(
        "printf '#!/bin/sh\\nexec \"{port}\" legacy --bug-for-bug --set DIA=0.077' > old.exe; chmod +x old.exe"
    );
    let report = with_compiler(&good, &["verify", "."]).ok().json();
    let (build, flags) = (&report["build"], report["build"]["flags"].to_string());
    assert_eq!(
        [&report["verdict"], &build["compiler_version"]],
        ["identical", "GNU Fortran 0.1"]
    );
    assert!(
        flags.contains("-fno-automatic") && flags.ends_with("\"-g\"]"),
        "{flags}"
    );
    assert_eq!(build["source_sha256"], report["sources"][0]["sha256"]);
    assert_eq!(
        with_compiler(&good, &["recover"]).ok().json()["build"],
        *build
    );
    assert_eq!(files_in(folder.path()), ["N.OUT", "fc", "old.f", "v1.OUT"]);

    let double = with_compiler(&good, &["verify", "--precision", "f64"]).json();
    assert!(
        double["build"]["flags"]
            .to_string()
            .contains("-fdefault-real-8")
    );

    let bad = "echo 'old.f:2:9:'; echo 'Error: Unclassifiable statement'; exit 1";
    with_compiler(bad, &["verify"]).fails(2, "old.f:2:9: Error: Unclassifiable statement");
    bladeheat_with(
        &folder,
        &[("FC", "./gone")],
        &["verify", "--against", "old.f"],
    )
    .fails(2, "install gfortran");
    fs::write(
        folder.path().join("old.f"),
        OPENS.replace("'O.OUT'", "NAME"),
    )
    .unwrap();
    with_compiler(&good, &["verify"]).fails(2, "the name of its output");
}

#[test]
fn an_audit_keeps_the_warning_about_a_changed_source() {
    let folder = renamed_run();
    let audit = |more: &[&str]| {
        bladeheat(
            &folder,
            &[&["audit", "--constants", "old.f"], more].concat(),
        )
        .ok()
        .out
    };
    for form in ["--json", "--html=-", "--csv=-"] {
        assert!(
            audit(&[form, "--set=DX=2.5e-4"]).contains("HL=2.*HL"),
            "{form}"
        );
    }
}
