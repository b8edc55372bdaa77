//! Awkward folder names, which could forge a line of a report, pass for a flag, or look alike.
//!
//! The names here are written as the shell's `printf` takes them, with octal escapes.

use super::helpers::Workspace;

/// Makes a workspace with a folder of this name, which has a copy of every input.
///
/// That folder's O.OUT is made with another total temperature, TTZERO, so it differs from the one
/// in `deck`.
fn workspace_with_folder(name: &str) -> Workspace {
    let workspace = Workspace::new();
    let script = format!(
        r#"set -e
        NAME=$(printf './{name}')
        cp -r deck "$NAME"
        cp *.toml *.csv *.dat "$NAME"
        $BLADEHEAT legacy "$NAME" --set TTZERO=1500
        $BLADEHEAT legacy deck"#
    );
    workspace.shell(&script).ok();
    workspace
}

#[test]
fn every_command_escapes_the_control_characters_in_a_name() {
    // Printed as it is, this name would turn the terminal red and add a false verdict.
    let name = r"a\033[31m\nVerdict: identical";
    let escaped_in_message = r"a\u001b[31m\u000aVerdict";
    let escaped_in_command = r"$'a\x1B[31m\x0A";

    let workspace = workspace_with_folder(name);
    for command in [
        r#"predict "$NAME/case.toml""#,
        r#"predict "$NAME/missing.toml""#,
        r#"cascade "$NAME/vane.dat" --pitch 1 --inlet-angle 0"#,
        r#"diff "$NAME" deck"#,
        r#"predict case.toml "$NAME""#,
        r#"legacy "$NAME""#,
        r#"legacy "$NAME" --check"#,
        r#"recover "$NAME""#,
        "recover . --recursive",
        r#"verify "$NAME""#,
        r#"audit "$NAME" --set DX=1e-4"#,
        r#"join "$NAME/pressure.csv""#,
        r#"example blank "$NAME/more""#,
    ] {
        let result = workspace.shell(&format!("NAME=$(printf '{name}'); $BLADEHEAT {command}"));
        let printed = result.out + &result.err;

        let is_escaped =
            printed.contains(escaped_in_message) || printed.contains(escaped_in_command);
        assert!(is_escaped, "{command}: {printed}");
        assert!(!printed.contains('\x1b'), "{command}: {printed}");
        assert!(
            !printed.contains("\nVerdict: identical"),
            "{command}: {printed}"
        );
    }
}

#[test]
fn a_suggested_command_can_be_pasted_into_a_shell_whatever_the_folders_name() {
    for name in [
        "-dash",
        r"it\047s mine",
        "$(echo x)",
        r"two\nlines",
        r"caf\351",
    ] {
        let workspace = workspace_with_folder(name);
        let expanded_name = format!("$(printf -- '{name}')");

        let check = format!(r#"$BLADEHEAT legacy --check -- "{expanded_name}""#);
        let printed = workspace.shell(&check).out;
        let suggestion = printed
            .split('`')
            .find(|part| part.starts_with("bladeheat recover"))
            .expect(&printed);

        workspace.write("pasted", &suggestion.replacen("bladeheat", "$BLADEHEAT", 1));
        workspace.shell("bash pasted").ok();

        let show_constants = format!(r#"cat "./{expanded_name}/bladeheat.constants""#);
        let constants = workspace.shell(&show_constants).ok().out;
        assert!(constants.contains("TTZERO=1500"), "{name}");
    }
}

#[test]
fn two_names_that_are_not_utf_8_stay_distinct_in_a_report() {
    let workspace = workspace_with_folder(r"caf\351");
    workspace.shell(r#"cp -r caf* "$(printf 'caf\350')""#).ok();

    let report = workspace.shell("$BLADEHEAT verify caf* --json").json();
    let runs = report["runs"].as_array().unwrap();
    let names: Vec<_> = runs.iter().map(|run| &run["folder"]).collect();
    assert_eq!(names, [r"caf\xE8", r"caf\xE9"]);
}
