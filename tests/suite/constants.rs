//! Where a run's constants come from, and the files that hold them.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. Names in capitals, such as `TTZERO`, are the old program's constants, which
//! docs/constants.md lists.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::common::*;
use bladeheat::Error;
use bladeheat::files::ConstantSources;
use bladeheat::legacy::{Constant, Settings};

/// What reading a file of constants gave.
#[derive(Debug)]
struct Outcome {
    /// The value of the constant that was asked for.
    value: f32,
    /// The notes about the file, one a line.
    notes: String,
}

/// Saves a file of constants under this name, and reads one constant from it.
fn read(name: &str, content: impl AsRef<[u8]>, constant: Constant) -> Result<Outcome, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, content).unwrap();

    let mut sources = ConstantSources::default();
    sources.read_file(&path)?;
    let chosen = sources.choose(None, &Settings::default())?;
    Ok(Outcome {
        value: chosen.settings.constants.get(constant).single(),
        notes: sources.notes().join("\n"),
    })
}

/// Asserts that a file of constants is refused, with an error that has these words.
#[track_caller]
fn assert_refused(name: &str, content: &str, words: &str) {
    let error = read(name, content, Constant::Dx).unwrap_err();
    assert!(error.to_string().contains(words), "{content}: {error}");
}

/// Lays out a fixed-form source from lines that have `;` between them.
fn fixed_form(lines: &str) -> String {
    lines
        .split(';')
        .map(|line| format!("      {line}\n"))
        .collect()
}

#[test]
fn a_folders_constants_reproduce_a_recompiled_program_without_a_note() {
    for name in [
        "constants-engine",
        "constants-cold-rig",
        "constants-uneven-print",
    ] {
        let folder = copy_of_golden_deck(name);
        fs::copy(
            golden(name).join("constants"),
            folder.path().join("bladeheat.constants"),
        )
        .unwrap();
        assert!(!bladeheat(&folder, &[]).ok().err.contains("note"));
        assert_same_listing(
            &read_text(folder.path().join("O.OUT")),
            &read_text(golden(name).join("O.OUT")),
            name,
        );
    }
}

#[test]
fn each_constant_comes_from_the_first_source_that_names_it() {
    let folder = copy_of_golden_deck("four-points");

    // `vane3` is bladeheat under another name, which reads `vane3.constants` from beside itself.
    let bin = tempfile::tempdir().unwrap();
    let program = bin
        .path()
        .join(format!("vane3{}", std::env::consts::EXE_SUFFIX));
    #[cfg(unix)]
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_bladeheat"), &program).unwrap();
    #[cfg(not(unix))]
    fs::copy(env!("CARGO_BIN_EXE_bladeheat"), &program).unwrap();

    // In order of priority, each file names one more constant than the one before.
    for (path, content) in [
        (folder.path().join("given"), "TTZERO=1202\nPTZERO=32"),
        (
            folder.path().join("bladeheat.constants"),
            "TTZERO=1203\nPTZERO=33\nUIN=303",
        ),
        (
            folder.path().join("named"),
            "TTZERO=1204\nPTZERO=34\nUIN=304\nDIA=0.04",
        ),
        (
            bin.path().join("vane3.constants"),
            "TTZERO=1205\nPTZERO=35\nUIN=305\nDIA=0.05\nDX=5.E-4",
        ),
    ] {
        fs::write(path, content).unwrap();
    }

    // The program is called by its path, and then by its name on the search path.
    for called in [program.as_path(), Path::new("vane3")] {
        let output = Command::new(called)
            .args(["audit", "--json"])
            .args(["--set", "TTZERO=1201", "--constants", "given"])
            .env("BLADEHEAT_CONSTANTS", "named")
            .env("PATH", bin.path())
            .current_dir(&folder)
            .output()
            .unwrap();
        let audit: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let constants = audit["constants"].as_array().unwrap();

        let assert_constant = |name: &str, value: f64, origin: &str, line: Option<u64>| {
            let constant = constants
                .iter()
                .find(|constant| constant["name"] == name)
                .unwrap();
            assert_eq!(constant["value"].as_f64(), Some(value), "{name}");
            assert_eq!(constant["origin"], origin, "{name}");
            assert_eq!(constant["line"].as_u64(), line, "{name}");
        };
        assert_constant("TTZERO", 1201.0, "set", None);
        assert_constant("PTZERO", 32.0, "constants_option", Some(2));
        assert_constant("UIN", 303.0, "deck_folder", Some(3));
        assert_constant("DIA", 0.04, "environment", Some(4));
        assert_constant("DX", 5e-4, "beside_program", Some(5));
        assert_constant("AK", 1.3, "default", None);
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_a_renamed_bladeheat_uses_the_constants_beside_its_target() {
    use std::os::unix::fs::symlink;

    let folder = copy_of_golden_deck("four-points");
    let bin = tempfile::tempdir().unwrap();
    symlink(env!("CARGO_BIN_EXE_bladeheat"), bin.path().join("vane3")).unwrap();
    symlink(bin.path().join("vane3"), folder.path().join("run")).unwrap();
    fs::write(bin.path().join("vane3.constants"), "TTZERO=1205").unwrap();

    let status = Command::new(folder.path().join("run"))
        .current_dir(&folder)
        .status()
        .unwrap();
    assert!(status.success());
    assert!(read_text(folder.path().join("O.OUT")).contains("T=  0.1205000E+04"));
}

#[test]
fn every_command_that_runs_a_deck_reads_the_folders_constants() {
    let folder = copy_of_golden_deck("four-points");
    let output_path = folder.path().join("O.OUT");
    let sweep = ["sweep", ".", "--vary", "AK=1.3,1.4"];

    // The expected results come from giving the constant with a flag.
    let sweep_with_flag = [&sweep[..], &["--set", "DIA=0.02"]].concat();
    let expected_sweep = bladeheat(&folder, &sweep_with_flag).ok().out;
    bladeheat(&folder, &["legacy", "--set", "DIA=0.02"]).ok();

    fs::write(folder.path().join("bladeheat.constants"), "DIA=0.02").unwrap();
    assert_eq!(bladeheat(&folder, &sweep).ok().out, expected_sweep);

    let ran = bladeheat(&folder, &["legacy", "--stdout"]).ok();
    assert!(ran.out == read_text(&output_path));
    assert!(ran.err.contains("DIA=0.02 from"));

    bladeheat(&folder, &["legacy", "--check"]).ok();
    bladeheat(&folder, &["legacy", "--recursive", "--force"]).ok();
    assert_eq!(ran.out, read_text(&output_path));

    let overwrite_constants = ["legacy", "--stdout", "--csv", "bladeheat.constants"];
    bladeheat(&folder, &overwrite_constants).fails(2, "own files");
}

#[test]
fn a_list_of_assignments_is_read_however_it_was_saved() {
    let utf16: Vec<u8> = "\u{feff}ALENTH=0.25\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for content in [
        &b"ALENTH=0.25"[..],
        b"\xef\xbb\xbf# vane 3\r\n\r\nalenth = .25  ! chord\r\n",
        b"C     FROM THE SOURCE\n      ALENTH=3./12.\n",
        b"DIA=0.125; ALENTH=2*DIA,\r",
        &utf16,
    ] {
        let outcome = read("mine", content, Constant::Alenth).unwrap();
        assert_eq!(outcome.value, 0.25);
        assert_eq!(outcome.notes, "");
    }
}

#[test]
fn a_mistake_in_a_list_of_assignments_is_refused_with_its_cause() {
    assert_refused(
        "mine",
        "AK=1.3\nTTZER0=1500",
        "line 2: `TTZER0` is not a constant",
    );
    assert_refused("mine", "AK=1,3", "decimal point");
    assert_refused("mine", "TTZERO=1500 R", "no unit");
    assert_refused("mine", "TTZERO 1500", "NAME=VALUE");
    assert_refused("mine", "AK=1.3\nAK=1.4", "already set on line 1");
    assert_refused("mine", "DX=1/100000", "add a decimal point");
    assert_refused("mine", "# nothing\n", "sets none");
    // This is the start of a compiled program.
    assert_refused(
        "old",
        "\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0",
        "recover --against",
    );
}

#[test]
fn a_division_of_whole_numbers_gets_a_note() {
    let outcome = read("mine", "ALENTH=7/12", Constant::Alenth).unwrap();
    assert!(outcome.notes.contains("drops the remainder"));
}

#[test]
fn a_source_gives_the_value_that_its_main_program_assigns() {
    let chord = 14.493f32 / 30.48f32;
    // Fixed-form Fortran ignores everything after column 72.
    let with_sequence_number = format!(
        "{:72}BLAD0010\n      END\n      SUBROUTINE B(ALENTH)\n      ALENTH=2.\n      END",
        "      ALENTH=14.493/30.48"
    );
    for (name, source) in [
        (
            "a.f",
            "C     ALENTH=1.\n      ALENTH=0.4\n      AL ENTH = 14.493\nC\n     &  /30.48\
             \n      END",
        ),
        ("a.for", &with_sequence_number),
        (
            "a.txt",
            "\tCHORD=14.493\n\tALENTH=CHORD\n\t1/30.48\n\tCALL CURVE(X)\n",
        ),
        (
            "a.f90",
            "real :: length = 14.493 ! cm\nalenth = length & ! to\
             \n  & / 30.48; print *, 'alenth=1.'",
        ),
        (
            "a",
            "program p\nreal, parameter :: cm = 30.48, alenth = 14.493/cm\nif (n > 1) stop\nend",
        ),
        (
            "a.f",
            "      PARAMETER (CM=30.48)\n      DATA AK,C/1.4,14.493/\n      ALENTH=C/CM",
        ),
        (
            "a.F",
            "      REAL FUNCTION F(ALENTH)\n      ALENTH=1.\n      END\n10    ALENTH=14.493/30.48",
        ),
    ] {
        let outcome = read(name, source, Constant::Alenth).unwrap();
        assert_eq!(outcome.value, chord, "{source}");
        assert!(
            outcome.notes.contains("nothing else in the source"),
            "{source}"
        );
    }
}

#[test]
fn a_variable_in_a_source_has_the_type_of_its_first_letter() {
    // LENGTH is an integer, so it becomes 6.
    let source = "      LENGTH=6.9\n      ALENTH=LENGTH/12.";
    assert_eq!(read("a.f", source, Constant::Alenth).unwrap().value, 0.5);
}

#[test]
fn a_value_that_only_running_the_source_would_give_is_refused() {
    for (source, words) in [
        (
            "      DX=1.E-5\n      IF(N.GT.9)DX=2.E-5",
            "under a condition",
        ),
        (
            "      IF(N.GT.9)THEN\n      DX=2.E-5\n      END IF",
            "under a condition",
        ),
        ("      DX=1.E-5\n      READ(5,*)AK,DX", "reads it"),
        (
            // The first call of CURVE, which gives the velocity, starts the march.
            "      DX=1.E-5\n      CALL CURVE(X)\n      DX=2.*DX",
            "march has begun",
        ),
        (
            "      DO 10 K=1,3\n      DX=K*1.E-5\n10    CONTINUE",
            "in a loop",
        ),
        (
            "      DX=ARC/50000.\n      ARC=0.5",
            "ARC has no known value",
        ),
        (
            "      DX=1.E-5\n      CALL CHOOSE(N,DX)",
            "passed to a routine",
        ),
        ("      DX=STEP(3)", "not a function"),
        (
            "      TTZER0=1500.\n      DX=1.E-5",
            "TTZER0 looks like a misspelling",
        ),
        (&format!("{:70}1./3.E4", "      DX="), "column 72"),
    ] {
        assert_refused("a.f", source, words);
    }
}

#[test]
fn set_gives_a_constant_that_the_source_does_not_reveal() {
    let folder = copy_of_golden_deck("four-points");
    fs::write(folder.path().join("a.f"), "      READ *,DX\n      AK=1.4\n").unwrap();
    let command = ["legacy", "--stdout", "--constants", "a.f"];
    bladeheat(&folder, &[&command[..], &["--set", "DX=1./3.E3"]].concat()).ok();
}

#[test]
fn a_constant_has_the_value_that_a_compiler_gives_it() {
    for (lines, value) in [
        ("IMPLICIT REAL(M);MACH=0.5;TTZERO=1400.*(1.+MACH)", 2100.0),
        ("REAL TTZERO/1500./", 1500.0),
        ("TTZERO=T0*2.;DATA T0/800./", 1600.0),
        ("TTZERO=1400.;DATA TTZERO/1500./", 1400.0),
        (
            "TTZERO=1500.;CALL SHOW(TTZERO);END;SUBROUTINE SHOW(A);PRINT*,A;END",
            1500.0,
        ),
    ] {
        let outcome = read("a.f", fixed_form(lines), Constant::Ttzero).unwrap();
        assert_eq!(outcome.value, value, "{lines}");
    }
}

#[test]
fn an_included_file_is_read_and_a_missing_one_hides_the_constants() {
    let folder = copy_of_golden_deck("four-points");
    fs::write(
        folder.path().join("a.f"),
        fixed_form("TTZERO=1431.;INCLUDE 'rig.inc';END"),
    )
    .unwrap();
    let run = || bladeheat(&folder, &["legacy", "--stdout", "--constants", "a.f"]);
    run().fails(2, "a.f, line 2: cannot tell the value");
    fs::write(folder.path().join("rig.inc"), fixed_form("TTZERO=1600.")).unwrap();
    assert!(run().ok().out.contains("T=  0.1600000E+04"));
}

#[test]
fn a_constant_that_may_change_indirectly_is_refused_at_the_line_that_may_change_it() {
    for (lines, line_number) in [
        ("DX=1.E-5;IF(N.GT.0)READ(5,*)DX", 2),
        ("DX=1.E-5;IF(N.GT.0)CALL ASK(DX)", 2),
        ("NAMELIST /RIG/ DX;DX=1.E-5;READ(8,RIG)", 3),
        (
            "COMMON /C/ DX;DX=1.E-5;CALL S;END;SUBROUTINE S;COMMON /C/ A;A=1.;END",
            7,
        ),
        ("EQUIVALENCE (DX,A);DX=1.E-5;A=2.E-5", 1),
        ("DX=1.E-5;A=F(DX);END;FUNCTION F(B);B=1.;F=B;END", 2),
        ("DX=1.E-5;FINE: IF(N.GT.0)THEN;DX=1.E-6;END IF FINE", 3),
        ("DX=1.E-5;HALVE: DO K=1,2;DX=DX/2.;END DO HALVE", 3),
        ("INTEGER*8 STEPS;STEPS=1.5E4;DX=1./STEPS", 3),
        ("REAL(WP) STEP;STEP=1.E-5;DX=STEP", 3),
    ] {
        let error = read("a.f", fixed_form(lines), Constant::Dx)
            .unwrap_err()
            .to_string();
        assert!(
            error.contains(&format!("line {line_number}: cannot tell the value of DX")),
            "{lines}: {error}"
        );
        assert!(
            error.contains("--set DX=") && error.contains("--against"),
            "{error}"
        );
    }
}

#[test]
fn constants_that_would_be_silently_ignored_are_an_error() {
    let folder = copy_of_golden_deck("four-points");
    let output = Command::new(env!("CARGO_BIN_EXE_bladeheat"))
        .current_dir(&folder)
        .env("BLADEHEAT_CONSTANTS", "gone")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("BLADEHEAT_CONSTANTS: gone"));

    fs::write(folder.path().join("bladeheat.constants.txt"), "AK=1.4").unwrap();
    bladeheat(&folder, &[]).fails(2, "rename it");

    bladeheat(&folder, &["--set", "AK=1.4"]).fails(2, "bladeheat legacy --set AK=1.4");
    assert!(!folder.path().join("O.OUT").exists());
}

#[test]
fn a_deck_made_from_a_case_carries_its_constants() {
    let folder = tempfile::tempdir().unwrap();
    let flags = bladeheat(&folder, &["deck", cases::c3x_path().to_str().unwrap(), "."])
        .ok()
        .out;
    let with_file = bladeheat(&folder, &["legacy", "--stdout"]).ok().out;

    // Without the file, only the flags that `deck` printed give the same output.
    fs::remove_file(folder.path().join("bladeheat.constants")).unwrap();
    let args: Vec<&str> = ["legacy", "--stdout"]
        .into_iter()
        .chain(flags.split_whitespace())
        .collect();
    assert_eq!(bladeheat(&folder, &args).ok().out, with_file);
    assert_ne!(
        bladeheat(&folder, &["legacy", "--stdout"]).ok().out,
        with_file
    );
}
