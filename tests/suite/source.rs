//! `bladeheat source`, data files with other names, and `--against FILE.f`.
//!
//! The thesis's Fortran is not in the repository, so the sources here are fragments.
//! `tools/check-source` tries the whole program against gfortran.
//!
//! The *port* is bladeheat's version of the old program. Names in capitals, such as `TTZERO`, are
//! the old program's constants, which docs/constants.md lists. HL is the laminar h.

use std::fs;

use tempfile::TempDir;

use crate::common::*;

/// A source with other names for its data files, two changed constants, and a changed formula.
const EDITED_SOURCE: &str = "      OPEN(6,FILE='RESULT.TXT',STATUS='NEW')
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

/// Makes a folder that has [`EDITED_SOURCE`] as `old.f`, and a deck under that source's names.
fn folder_with_renamed_deck() -> TempDir {
    let folder = copy_of_golden_deck("four-points");
    for (usual, renamed) in [("N.OUT", "count.dat"), ("v1.OUT", "speed.dat")] {
        fs::rename(folder.path().join(usual), folder.path().join(renamed)).unwrap();
    }
    fs::write(folder.path().join("old.f"), EDITED_SOURCE).unwrap();
    folder
}

#[test]
fn a_changed_formula_is_reported_with_its_line_in_the_port() {
    let folder = folder_with_renamed_deck();
    let ran = bladeheat(&folder, &["source", "old.f", "--json"]);
    let report = ran.json();
    assert_eq!(ran.status, 1);
    assert_eq!(report["same_program"], false);

    let differences = report["differences"].as_array().unwrap();
    let difference_on = |line: u64| {
        differences
            .iter()
            .find(|difference| difference["line"] == line && difference["change"] != "missing")
            .unwrap()
    };
    assert_eq!(difference_on(1)["class"], "file_name");
    assert_eq!(difference_on(3)["class"], "constant");

    let formula = difference_on(5);
    assert_eq!(formula["class"], "may_change_numbers");
    assert_eq!(formula["routine"], "MAIN");
    assert_eq!(formula["rust_file"], "src/legacy/equations.rs");

    let rust_code = read_text(root().join("src/legacy/equations.rs"));
    let line_number = formula["rust_line"].as_u64().unwrap() as usize;
    let rust_line = rust_code.lines().nth(line_number - 1).unwrap();
    let thesis_line = formula["thesis_line"].to_string();
    // The port's line for HL uses the gas's viscosity, AMU, and cites its line in the thesis.
    assert!(rust_line.contains("gas.amu"), "{rust_line}");
    assert!(rust_line.contains(&thesis_line), "{rust_line}");

    let as_text = bladeheat(&folder, &["source", "old.f"]).out;
    assert!(as_text.contains("line 5: HL=2.*HL"));
}

#[test]
fn constants_from_a_changed_source_come_with_a_warning_which_a_sign_off_records() {
    let folder = copy_of_golden_deck("four-points");
    fs::write(folder.path().join("old.f"), EDITED_SOURCE).unwrap();

    let ran = bladeheat(&folder, &["legacy", "--constants", "old.f"]).ok();
    let warning = "warning: old.f, line 5: `HL=2.*HL` may change the numbers";
    assert!(ran.err.contains(warning), "{}", ran.err);

    let verify = |flags: &[&str]| {
        let arguments = [&["verify", ".", "--constants", "old.f"], flags].concat();
        bladeheat(&folder, &arguments).ok()
    };
    let report = verify(&["--json"]).json();
    assert_eq!(report["sources"][0]["same_program"], false);
    verify(&["--report", "signed.txt"]);
    assert!(read_text(folder.path().join("signed.txt")).contains("`HL=2.*HL`"));
}

#[test]
fn an_audit_keeps_the_warning_about_a_changed_source() {
    let folder = folder_with_renamed_deck();
    for format in ["--json", "--html=-", "--csv=-"] {
        let arguments = ["audit", "--constants", "old.f", format, "--set=DX=2.5e-4"];
        let report = bladeheat(&folder, &arguments).ok().out;
        assert!(report.contains("HL=2.*HL"), "{format}");
    }
}

#[test]
fn every_command_uses_the_saved_file_names() {
    let folder = folder_with_renamed_deck();
    let saving = bladeheat(&folder, &["source", "old.f", "--write", "."]);
    assert!(saving.err.contains("wrote"));

    // The expected results come from the same deck and constants under the usual names.
    let usual_folder = copy_of_golden_deck("four-points");
    let with_usual_names = |command: &[&str]| {
        let constants = ["--set", "TTZERO=1500", "--set", "DX=1e-4"];
        bladeheat(&usual_folder, &[command, &constants].concat()).ok()
    };

    bladeheat(&folder, &[]).ok();
    assert_eq!(
        read_text(folder.path().join("RESULT.TXT")),
        with_usual_names(&["legacy", "--stdout"]).out
    );
    assert!(!folder.path().join("O.OUT").exists());

    // The renamed files are protected from being overwritten.
    bladeheat(&folder, &[]).fails(2, "RESULT.TXT");
    bladeheat(&folder, &["legacy", "--stdout", "--csv", "speed.dat"]).fails(2, "own files");

    let verification = bladeheat(&folder, &["verify", ".", "--recursive", "--json"]).ok();
    assert_eq!(verification.json()["verdict"], "identical");

    let sweep = ["sweep", ".", "--vary", "AK=1.3,1.4"];
    assert_eq!(
        bladeheat(&folder, &sweep).ok().out,
        with_usual_names(&sweep).out
    );

    let audit = ["audit", "--json"];
    assert_eq!(
        bladeheat(&folder, &audit).ok().json()["verdict"],
        with_usual_names(&audit).json()["verdict"]
    );

    bladeheat(&folder, &["recover", ".", "--write", "--force"]).ok();
    assert!(
        read_text(folder.path().join("bladeheat.constants")).contains("OUTPUT_FILE='RESULT.TXT'")
    );
}

#[test]
fn saving_does_not_replace_other_constants_without_force() {
    let folder = folder_with_renamed_deck();
    let constants_path = folder.path().join("bladeheat.constants");
    fs::write(&constants_path, "AK=1.4").unwrap();

    bladeheat(&folder, &["source", "old.f", "--write", "."]).fails(2, "--force");
    assert_eq!(read_text(&constants_path), "AK=1.4");
}

#[test]
fn saving_fails_until_an_unknown_constant_is_given() {
    let folder = folder_with_renamed_deck();
    let constants_path = folder.path().join("bladeheat.constants");
    let source = EDITED_SOURCE.replace("TTZERO=1500.", "READ(5,*)TTZERO");
    fs::write(folder.path().join("old.f"), source).unwrap();

    let save = ["source", "old.f", "--write", "."];
    bladeheat(&folder, &save).fails(2, "old.f, line 3: cannot tell the value of TTZERO");
    assert!(!constants_path.exists());

    let saving = bladeheat(&folder, &[&save[..], &["--set", "TTZERO=1600"]].concat());
    // The status is 1 because the source has a changed formula.
    assert_eq!(saving.status, 1, "{saving:?}");
    assert!(read_text(&constants_path).contains("TTZERO=1600"));
}

#[test]
fn a_file_name_cannot_lead_out_of_the_folder_or_onto_another_file() {
    let folder = copy_of_golden_deck("four-points");
    for (line, words) in [
        ("OUTPUT_FILE='../O.OUT'", "its own folder"),
        ("OUTPUT_FILE='n.out'", "two of the three"),
    ] {
        fs::write(folder.path().join("bladeheat.constants"), line).unwrap();
        bladeheat(&folder, &["legacy", "--force"]).fails(2, words);
    }
}

#[test]
fn a_file_that_is_not_fortran_or_is_too_long_is_refused() {
    let folder = copy_of_golden_deck("four-points");
    bladeheat(&folder, &["source", "v1.OUT"]).fails(2, "is not a Fortran source");

    fs::write(folder.path().join("long.f"), "      X=1.\n".repeat(50_001)).unwrap();
    bladeheat(&folder, &["source", "long.f"]).fails(2, "limit of 50000 statements");
}

/// Tests of `--against old.f`, in which a shell script stands in for the compiler.
#[cfg(unix)]
mod building {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    const USUAL_OPENS: &str = "      OPEN(3,FILE='N.OUT')
      OPEN(4,FILE='./v1.OUT')
      OPEN(6,FILE='O.OUT')
";

    /// Makes a folder with a deck, and an `old.f` that sets DIA.
    fn folder_with_source() -> TempDir {
        let folder = copy_of_golden_deck("four-points");
        let source = format!("{USUAL_OPENS}      DIA=0.077\n      END\n");
        fs::write(folder.path().join("old.f"), source).unwrap();
        folder
    }

    /// Shell commands that "compile" `old.f`, by writing a script that runs the port with its DIA.
    fn successful_build() -> String {
        let port = env!("CARGO_BIN_EXE_bladeheat");
        format!(
            "printf '#!/bin/sh\\nexec \"{port}\" legacy --bug-for-bug --set DIA=0.077' > old.exe; \
             chmod +x old.exe"
        )
    }

    /// Runs a command against `old.f`, with a compiler that runs the shell commands in `build`.
    fn run_with_compiler(folder: &TempDir, build: &str, command: &[&str]) -> CommandResult {
        let compiler = folder.path().join("fc");
        let script =
            format!("#!/bin/sh\n[ $1 = --version ] && echo 'GNU Fortran 0.1' && exit\n{build}\n");
        fs::write(&compiler, script).unwrap();
        fs::set_permissions(&compiler, fs::Permissions::from_mode(0o755)).unwrap();

        let arguments = [command, &["--against", "old.f", "--json"]].concat();
        bladeheat_with(folder, &[("FC", "./fc -g")], &arguments)
    }

    #[test]
    fn a_source_is_built_in_a_scratch_folder_and_the_build_is_recorded() {
        let folder = folder_with_source();
        let run = |command: &[&str]| run_with_compiler(&folder, &successful_build(), command);

        let report = run(&["verify", "."]).ok().json();
        let build = &report["build"];
        assert_eq!(report["verdict"], "identical");
        assert_eq!(build["compiler_version"], "GNU Fortran 0.1");
        assert_eq!(build["source_sha256"], report["sources"][0]["sha256"]);

        let flags = build["flags"].to_string();
        assert!(flags.contains("-fno-automatic"), "{flags}");
        assert!(flags.ends_with("\"-g\"]"), "{flags}");

        assert_eq!(run(&["recover"]).ok().json()["build"], *build);
        assert_eq!(files_in(folder.path()), ["N.OUT", "fc", "old.f", "v1.OUT"]);

        let in_double_precision = run(&["verify", "--precision", "f64"]).json();
        let flags = in_double_precision["build"]["flags"].to_string();
        assert!(flags.contains("-fdefault-real-8"), "{flags}");
    }

    #[test]
    fn a_source_that_cannot_be_built_is_an_error_with_the_cause() {
        let folder = folder_with_source();

        let failing_build = "echo 'old.f:2:9:'; echo 'Error: Unclassifiable statement'; exit 1";
        run_with_compiler(&folder, failing_build, &["verify"])
            .fails(2, "old.f:2:9: Error: Unclassifiable statement");

        let missing_compiler = [("FC", "./gone")];
        bladeheat_with(
            &folder,
            &missing_compiler,
            &["verify", "--against", "old.f"],
        )
        .fails(2, "install gfortran");

        let without_output_name = USUAL_OPENS.replace("'O.OUT'", "NAME");
        fs::write(folder.path().join("old.f"), without_output_name).unwrap();
        run_with_compiler(&folder, &successful_build(), &["verify"])
            .fails(2, "the name of its output");
    }
}
