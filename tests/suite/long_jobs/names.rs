//! Names that could forge a line, pass for a flag, or pass for each other.

use super::helpers::*;
use crate::common::text;

/// A run that was made with another TTZERO, and a copy of every other input, in a folder of this name.
/// The name is as the shell's `printf` takes it.
fn with_folder(name: &str) -> tempfile::TempDir {
    let folder = workplace();
    let script = format!(
        "set -e; N=$(printf './{name}'); cp -r deck \"$N\"; cp *.toml *.csv *.dat \"$N\"
         $B legacy \"$N\" --set TTZERO=1500; $B legacy deck"
    );
    shell(&folder, &script).ok();
    folder
}

#[test]
fn no_command_lets_a_name_start_a_line_or_reach_the_terminal() {
    let name = r"a\033[31m\nVerdict: identical";
    let folder = with_folder(name);
    for command in [
        "predict \"$N/case.toml\"",
        "predict \"$N/missing.toml\"",
        "cascade \"$N/vane.dat\" --pitch 1 --inlet-angle 0",
        "diff \"$N\" deck",
        "predict case.toml \"$N\"",
        "legacy \"$N\"",
        "legacy \"$N\" --check",
        "recover \"$N\"",
        "recover . --recursive",
        "verify \"$N\"",
        "audit \"$N\" --set DX=1e-4",
        "join \"$N/pressure.csv\"",
        "example blank \"$N/more\"",
    ] {
        let ran = shell(&folder, &format!("N=$(printf '{name}'); $B {command}"));
        let said = ran.out + &ran.err;
        assert!(
            said.contains(r"a\u001b[31m\u000aVerdict") || said.contains(r"$'a\x1B[31m\x0A"),
            "{command}: {said}"
        );
        assert!(
            !said.contains('\x1b') && !said.contains("\nVerdict: identical"),
            "{command}: {said}"
        );
    }
}

#[test]
fn a_suggested_command_can_be_pasted() {
    for name in [
        "-dash",
        "it\\047s mine",
        "$(echo x)",
        "two\\nlines",
        "caf\\351",
    ] {
        let folder = with_folder(name);
        let said = shell(
            &folder,
            &format!("$B legacy --check -- \"$(printf -- '{name}')\""),
        )
        .out;
        let hint = said
            .split('`')
            .find(|part| part.starts_with("bladeheat recover"))
            .expect(&said);
        std::fs::write(
            folder.path().join("pasted"),
            hint.replacen("bladeheat", "$B", 1),
        )
        .unwrap();
        shell(
            &folder,
            &format!("bash pasted && cp \"./$(printf -- '{name}')\"/bladeheat.constants found"),
        )
        .ok();
        assert!(
            text(folder.path().join("found")).contains("TTZERO=1500"),
            "{name}"
        );
    }
}

#[test]
fn two_names_that_are_not_utf_8_stay_distinct() {
    let folder = with_folder(r"caf\351");
    let script = r#"cp -r caf* "$(printf 'caf\350')"; $B verify caf* --json"#;
    let report = shell(&folder, script).json();
    let names: Vec<_> = report["runs"]
        .as_array()
        .unwrap()
        .iter()
        .map(|run| &run["folder"])
        .collect();
    assert_eq!(names, [r"caf\xE8", r"caf\xE9"]);
}
