//! Where a run's constants come from, and the files that hold them.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::common::*;
use bladeheat::Error;
use bladeheat::files::ConstantSources;
use bladeheat::legacy::{Constant, Settings};

/// The value that a file of this name gives a constant, and the notes on it.
fn read(name: &str, content: impl AsRef<[u8]>, constant: Constant) -> Result<(f32, String), Error> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    let mut sources = ConstantSources::default();
    sources.read_file(&folder.path().join(name))?;
    let chosen = sources.choose(None, &Settings::default())?;
    Ok((
        chosen.settings.constants.get(constant).single(),
        sources.notes().join("\n"),
    ))
}

#[track_caller]
fn assert_refused(name: &str, content: &str, words: &str) {
    let error = read(name, content, Constant::Dx).unwrap_err();
    assert!(error.to_string().contains(words), "{content}: {error}");
}

#[test]
fn the_bare_command_gives_a_recompiled_programs_bytes_without_a_note() {
    for name in [
        "constants-engine",
        "constants-cold-rig",
        "constants-uneven-print",
    ] {
        let folder = copy_of(name);
        fs::copy(
            golden(name).join("constants"),
            folder.path().join("bladeheat.constants"),
        )
        .unwrap();
        assert!(!bladeheat(&folder, &[]).ok().err.contains("note"));
        assert_same_listing(
            &text(folder.path().join("O.OUT")),
            &text(golden(name).join("O.OUT")),
            name,
        );
    }
}

#[test]
fn each_constant_comes_from_the_first_source_that_names_it() {
    let (folder, bin) = (copy_of("four-points"), tempfile::tempdir().unwrap());
    let program = bin
        .path()
        .join(format!("vane3{}", std::env::consts::EXE_SUFFIX));
    #[cfg(unix)]
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_bladeheat"), &program).unwrap();
    #[cfg(not(unix))]
    fs::copy(env!("CARGO_BIN_EXE_bladeheat"), &program).unwrap();
    let write = |path: &Path, name, content| fs::write(path.join(name), content).unwrap();
    write(folder.path(), "given", "TTZERO=1202\nPTZERO=32");
    write(
        folder.path(),
        "bladeheat.constants",
        "TTZERO=1203\nPTZERO=33\nUIN=303",
    );
    write(
        folder.path(),
        "named",
        "TTZERO=1204\nPTZERO=34\nUIN=304\nDIA=0.04",
    );
    write(
        bin.path(),
        "vane3.constants",
        "TTZERO=1205\nPTZERO=35\nUIN=305\nDIA=0.05\nDX=5.E-4",
    );

    // By its path, and by its name on the search path.
    for called in [program.as_path(), Path::new("vane3")] {
        let output = Command::new(called)
            .args([
                "audit",
                "--json",
                "--set",
                "TTZERO=1201",
                "--constants",
                "given",
            ])
            .envs([
                ("BLADEHEAT_CONSTANTS", Path::new("named")),
                ("PATH", bin.path()),
            ])
            .current_dir(&folder)
            .output()
            .unwrap();
        let audit: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let found = |name: &str| {
            let own = audit["constants"]
                .as_array()
                .unwrap()
                .iter()
                .find(|own| own["name"] == name)
                .unwrap();
            (
                own["value"].as_f64().unwrap(),
                own["origin"].as_str().unwrap(),
                own["line"].as_u64(),
            )
        };
        assert_eq!(found("TTZERO"), (1201.0, "set", None));
        assert_eq!(found("PTZERO"), (32.0, "constants_option", Some(2)));
        assert_eq!(found("UIN"), (303.0, "deck_folder", Some(3)));
        assert_eq!(found("DIA"), (0.04, "environment", Some(4)));
        assert_eq!(found("DX"), (5e-4, "beside_program", Some(5)));
        assert_eq!(found("AK"), (1.3, "default", None));
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_a_stand_in_has_its_constants() {
    let (folder, bin) = (copy_of("four-points"), tempfile::tempdir().unwrap());
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_bladeheat"), bin.path().join("vane3")).unwrap();
    std::os::unix::fs::symlink(bin.path().join("vane3"), folder.path().join("run")).unwrap();
    fs::write(bin.path().join("vane3.constants"), "TTZERO=1205").unwrap();
    assert!(
        Command::new(folder.path().join("run"))
            .current_dir(&folder)
            .status()
            .unwrap()
            .success()
    );
    assert!(text(folder.path().join("O.OUT")).contains("T=  0.1205000E+04"));
}

#[test]
fn every_command_that_runs_a_deck_reads_the_folders_file() {
    let folder = copy_of("four-points");
    let sweep = ["sweep", ".", "--vary", "AK=1.3,1.4"];
    let by_flag = bladeheat(&folder, &[&sweep[..], &["--set", "DIA=0.02"]].concat())
        .ok()
        .out;
    bladeheat(&folder, &["legacy", "--set", "DIA=0.02"]).ok();
    fs::write(folder.path().join("bladeheat.constants"), "DIA=0.02").unwrap();
    assert_eq!(bladeheat(&folder, &sweep).ok().out, by_flag);
    let ran = bladeheat(&folder, &["legacy", "--stdout"]).ok();
    assert!(ran.out == text(folder.path().join("O.OUT")) && ran.err.contains("DIA=0.02 from"));
    bladeheat(&folder, &["legacy", "--check"]).ok();
    bladeheat(&folder, &["legacy", "--recursive", "--force"]).ok();
    assert_eq!(ran.out, text(folder.path().join("O.OUT")));
    bladeheat(
        &folder,
        &["legacy", "--stdout", "--csv", "bladeheat.constants"],
    )
    .fails(2, "own files");
}

#[test]
fn a_list_is_read_however_it_was_saved() {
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
        assert_eq!(
            read("mine", content, Constant::Alenth).unwrap(),
            (0.25, String::new())
        );
    }
}

#[test]
fn a_doubtful_list_is_refused_at_its_line() {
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
    assert_refused(
        "old",
        "\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0",
        "recover --against",
    );
    assert!(
        read("mine", "ALENTH=7/12", Constant::Alenth)
            .unwrap()
            .1
            .contains("drops the remainder")
    );
}

#[test]
fn a_source_gives_what_its_main_program_assigns() {
    let chord = 14.493f32 / 30.48f32;
    let card = format!("{:72}BLAD0010", "      ALENTH=14.493/30.48");
    for (name, source) in [
        (
            "a.f",
            "C     ALENTH=1.\n      ALENTH=0.4\n      AL ENTH = 14.493\nC\n     &  /30.48\n      END".into(),
        ),
        ("a.for", format!("{card}\n      END\n      SUBROUTINE B(ALENTH)\n      ALENTH=2.\n      END")),
        ("a.txt", "\tCHORD=14.493\n\tALENTH=CHORD\n\t1/30.48\n\tCALL CURVE(X)\n".into()),
        (
            "a.f90",
            "real :: length = 14.493 ! cm\nalenth = length & ! to\n  & / 30.48; print *, 'alenth=1.'".into(),
        ),
        ("a", "program p\nreal, parameter :: cm = 30.48, alenth = 14.493/cm\nif (n > 1) stop\nend".into()),
        ("a.f", "      PARAMETER (CM=30.48)\n      DATA AK,C/1.4,14.493/\n      ALENTH=C/CM".into()),
        (
            "a.F",
            "      REAL FUNCTION F(ALENTH)\n      ALENTH=1.\n      END\n10    ALENTH=14.493/30.48".into(),
        ),
    ] {
        let (value, notes) = read(name, &source, Constant::Alenth).unwrap();
        assert!(value == chord && notes.contains("nothing else in the source"), "{source}: {value}");
    }
    // By its first letter, LENGTH is an integer.
    assert_eq!(
        read(
            "a.f",
            "      LENGTH=6.9\n      ALENTH=LENGTH/12.",
            Constant::Alenth
        )
        .unwrap()
        .0,
        0.5
    );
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
    let folder = copy_of("four-points");
    fs::write(folder.path().join("a.f"), "      READ *,DX\n      AK=1.4\n").unwrap();
    bladeheat(
        &folder,
        &[
            "legacy",
            "--stdout",
            "--constants",
            "a.f",
            "--set",
            "DX=1./3.E3",
        ],
    )
    .ok();
}

/// A source with `;` between its lines.
fn cards(lines: &str) -> String {
    lines
        .split(';')
        .map(|line| format!("      {line}\n"))
        .collect()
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
        assert_eq!(
            read("a.f", cards(lines), Constant::Ttzero).unwrap().0,
            value,
            "{lines}"
        );
    }
    let folder = copy_of("four-points");
    fs::write(
        folder.path().join("a.f"),
        cards("TTZERO=1431.;INCLUDE 'rig.inc';END"),
    )
    .unwrap();
    let run = || bladeheat(&folder, &["legacy", "--stdout", "--constants", "a.f"]);
    run().fails(2, "a.f, line 2: cannot tell the value");
    fs::write(folder.path().join("rig.inc"), cards("TTZERO=1600.")).unwrap();
    assert!(run().ok().out.contains("T=  0.1600000E+04"));
}

#[test]
fn a_constant_that_may_be_touched_out_of_sight_is_refused_at_that_line() {
    for (lines, line) in [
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
        let error = read("a.f", cards(lines), Constant::Dx)
            .unwrap_err()
            .to_string();
        assert!(
            error.contains(&format!("line {line}: cannot tell the value of DX")),
            "{lines}: {error}"
        );
        assert!(
            error.contains("--set DX=") && error.contains("--against"),
            "{error}"
        );
    }
}

#[test]
fn a_file_that_would_be_passed_over_is_an_error() {
    let folder = copy_of("four-points");
    let mut command = Command::new(env!("CARGO_BIN_EXE_bladeheat"));
    let output = command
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
    let by_file = bladeheat(&folder, &["legacy", "--stdout"]).ok().out;
    fs::remove_file(folder.path().join("bladeheat.constants")).unwrap();
    let args: Vec<&str> = ["legacy", "--stdout"]
        .into_iter()
        .chain(flags.split_whitespace())
        .collect();
    assert_eq!(bladeheat(&folder, &args).ok().out, by_file);
    assert_ne!(
        bladeheat(&folder, &["legacy", "--stdout"]).ok().out,
        by_file
    );
}
