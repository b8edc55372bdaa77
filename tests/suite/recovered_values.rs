//! What a recovered constant may rest on, and what stays with it once it has been saved.
//!
//! The heat-transfer coefficient h, printed as `HL` or `HX`, is what a verification tests. So no
//! constant may be found from it. Names in capitals, such as `TTZERO`, are the old program's
//! constants, which docs/constants.md lists.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::*;

/// Every constant that h depends on, with values that are not the thesis's.
const OWN_CONSTANTS: &str = "--set=TTZERO=1500 --set=PTZERO=41.2 --set=UCRIT=1721.4 --set=AK=1.33 \
                             --set=UIN=250 --set=DIA=0.05 --set=DX=5e-5";

const CHECK: &str = "legacy --check --recover --within rounding";
const VERIFY: &str = "verify . --recover --within rounding";

/// Runs a command line, which is split at its spaces.
fn run(folder: &TempDir, line: &str) -> CommandResult {
    bladeheat(folder, &line.split_whitespace().collect::<Vec<_>>())
}

/// The standard output of a command, on one line.
fn unwrapped(ran: &CommandResult) -> String {
    ran.out.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A folder whose output has only x, h and the other `labels`, to four digits. It is made with
/// these `flags`, and each h is then multiplied by the factor of its label.
fn short_output(flags: &str, labels: &[&str], [hl_factor, hx_factor]: [f64; 2]) -> TempDir {
    let folder = copy_of_golden_deck("short-blade");
    let full = run(&folder, &format!("legacy --stdout {flags}")).ok().out;

    let mut output = String::new();
    for line in full.lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        if let ["TRANSITION", "AT", "X=", x] = words[..] {
            output += &format!(" TRANSITION AT X= {:.3E}\n", x.parse::<f64>().unwrap());
            continue;
        }
        for pair in words.windows(2) {
            let factor = match pair[0].strip_suffix('=') {
                Some("HL") => hl_factor,
                Some("HX") => hx_factor,
                Some(label) if label == "X" || labels.contains(&label) => 1.0,
                _ => continue,
            };
            let value = factor * pair[1].parse::<f64>().unwrap();
            output += &format!(" {} {value:.3E}\n", pair[0]);
        }
    }
    fs::write(folder.path().join("O.OUT"), output).unwrap();
    folder
}

/// A copy of a run in `tests/inputs/recover`.
fn stored_run(name: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let source = root().join("tests/inputs/recover").join(name);
    for file in files_in(&source) {
        fs::copy(source.join(&file), folder.path().join(&file)).unwrap();
    }
    folder
}

/// The result of the only run in a folder, from `verify --json`.
fn verified(folder: &TempDir, flags: &str) -> Value {
    run(folder, &format!("{VERIFY} --json {flags}")).json()["runs"][0].clone()
}

fn has_constants_file(folder: &TempDir) -> bool {
    folder.path().join("bladeheat.constants").exists()
}

#[test]
fn no_constants_are_invented_to_explain_a_wrong_h() {
    for factors in [[1.02, 1.02], [1.0, 1.005]] {
        let folder = short_output("", &[], factors);

        let ran = run(&folder, "recover --within rounding --write");
        assert_eq!(ran.status, 1, "{ran:?}");
        let advice = "does not reveal TTZERO, PTZERO, UCRIT, AK, UIN, DIA, DX";
        assert!(unwrapped(&ran).contains(advice), "{ran:?}");
        assert!(!has_constants_file(&folder));

        let ran = run(&folder, VERIFY);
        assert_eq!(ran.status, 1, "{ran:?}");
        assert!(ran.out.contains("1 undecided"), "{ran:?}");
        assert!(unwrapped(&ran).contains(advice), "{ran:?}");
    }
}

#[test]
fn an_output_of_only_x_and_h_is_judged_once_its_constants_are_given() {
    let right = short_output(OWN_CONSTANTS, &[], [1.0, 1.0]);
    assert_eq!(verified(&right, "")["verdict"], "undecided");
    run(&right, &format!("{CHECK} {OWN_CONSTANTS}")).ok();

    let wrong = short_output(OWN_CONSTANTS, &[], [1.01, 1.01]);
    assert_eq!(verified(&wrong, OWN_CONSTANTS)["verdict"], "different");

    // The thesis's constants need not be given if they reproduce the output.
    run(&short_output("", &[], [1.0, 1.0]), CHECK).ok();
}

#[test]
fn the_leading_edge_diameter_is_recovered_only_from_the_first_thermal_thickness() {
    let gas = ["T", "P", "THETA", "CF2"];
    let without_delt = short_output(OWN_CONSTANTS, &gas, [1.0, 1.0]);
    let result = verified(&without_delt, "");
    assert_eq!(result["verdict"], "undecided");
    assert_eq!(
        result["recovery"]["missing"],
        serde_json::json!(["UIN", "DIA"])
    );
    let given = "--set=UIN=250 --set=DIA=0.05";
    run(&without_delt, &format!("{CHECK} {given}")).ok();

    let labels = [&gas[..], &["DELT"]].concat();
    run(&short_output(OWN_CONSTANTS, &labels, [1.0, 1.0]), CHECK).ok();
    let wrong = short_output(OWN_CONSTANTS, &labels, [1.005, 1.005]);
    assert_eq!(verified(&wrong, "")["verdict"], "different");
}

#[test]
fn a_wrong_h_does_not_move_the_constants_that_other_quantities_give() {
    let labels = ["T", "P", "THETA", "CF2", "DELT"];
    let values = |factors| {
        let folder = short_output(OWN_CONSTANTS, &labels, factors);
        let constants = &run(&folder, "recover --json").json()["runs"][0]["recovery"]["constants"];
        let constants = constants.as_array().unwrap().iter();
        constants
            .map(|constant| constant["value"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(values([1.01, 1.0]), values([1.0, 1.03]));
}

#[test]
fn saved_constants_keep_their_assumptions_until_they_are_edited() {
    let folder = stored_run("fma-own-constants");
    let path = folder.path().join("bladeheat.constants");
    let formulas = "the old program used the thesis's formulas";
    let likeliest = "UIN had its most likely value";

    run(&folder, "recover --within rounding --write").ok();
    let report = unwrapped(&run(&folder, "verify . --within rounding").ok());
    assert!(report.contains(formulas), "{report}");
    assert!(report.contains(likeliest), "{report}");
    let checked = run(&folder, "legacy --check --within rounding").ok();
    assert!(checked.out.contains("only the likeliest"), "{checked:?}");

    // These are the values that the program had.
    let mut edited = String::from("UIN=412.5; ALENTH=0.2133; DIA=0.0328\n");
    for line in read_text(&path).lines() {
        if !["UIN=", "ALENTH=", "DIA="]
            .iter()
            .any(|name| line.starts_with(name))
        {
            edited += &format!("{line}\n");
        }
    }
    fs::write(&path, edited).unwrap();
    let report = unwrapped(&run(&folder, "verify . --within rounding").ok());
    assert!(report.contains(formulas), "{report}");
    assert!(!report.contains(likeliest), "{report}");
}

#[test]
fn a_value_that_was_given_to_recover_is_saved_as_the_users_own() {
    let folder = stored_run("fma-own-constants");
    run(&folder, "recover --within rounding --write --set=UIN=412.5").ok();

    let result = verified(&folder, "");
    for constant in result["constants"].as_array().unwrap() {
        let is_recovered = constant["name"] != "UIN" && constant["name"] != "ARC";
        assert_eq!(
            constant["saved_by_recover"]["origin"] == "estimated",
            is_recovered,
            "{constant}"
        );
    }
}

/// The first line of the files that earlier releases saved for an output within rounding.
const OLD_TITLE: &str =
    "# Found by `bladeheat recover`. These give the old program's output within rounding.\n";

#[test]
fn the_first_line_of_an_earlier_releases_file_marks_its_values() {
    let folder = copy_of_golden_deck("short-blade");
    run(&folder, "legacy --set=UIN=250 --set=DX=1e-4").ok();
    let values = "UIN=250.             # the output fixes only UIN*ALENTH and DIA/UIN\nDX=1.E-4\n";
    let path = folder.path().join("bladeheat.constants");

    fs::write(&path, format!("{OLD_TITLE}{values}")).unwrap();
    let report = unwrapped(&run(&folder, "verify .").ok());
    assert!(report.contains("UIN had its most likely value"), "{report}");

    fs::write(&path, values).unwrap();
    let report = unwrapped(&run(&folder, "verify .").ok());
    assert!(!report.contains("Assumed"), "{report}");
}

#[test]
fn constants_that_an_earlier_release_fitted_to_h_do_not_confirm_it() {
    let folder = short_output("--set=PTZERO=36.4", &[], [1.0, 1.0]);
    let path = folder.path().join("bladeheat.constants");

    fs::write(&path, format!("{OLD_TITLE}PTZERO=36.4\n")).unwrap();
    let ran = run(&folder, "verify . --within rounding");
    assert_eq!(ran.status, 1, "{ran:?}");
    assert!(unwrapped(&ran).contains("estimated PTZERO"), "{ran:?}");

    fs::write(&path, "PTZERO=36.4\n").unwrap();
    run(&folder, "verify . --within rounding").ok();
}

#[test]
fn one_cases_constants_are_not_saved_for_a_file_of_several() {
    let folder = copy_of_golden_deck("short-blade");
    let case = |flags: &str| {
        let line = format!("legacy --stdout --set=DX=1e-4 {flags}");
        run(&folder, &line).ok().out
    };
    let first = case("--set=PTZERO=40");

    // The second case has another pressure, or cannot be reproduced at all.
    for flags in ["--set=PTZERO=50", "--set=PTZERO=50 --fix=unit-constant"] {
        fs::write(folder.path().join("O.OUT"), first.clone() + &case(flags)).unwrap();
        run(&folder, "recover --write").fails(2, "not written");
        assert!(!has_constants_file(&folder));
    }

    fs::write(folder.path().join("O.OUT"), first.repeat(2)).unwrap();
    run(&folder, "recover --write").ok();
}

#[test]
fn a_double_precision_run_with_its_own_constants_is_reproduced() {
    if !can_compare_exactly() {
        return;
    }
    let ran = run(&stored_run("double-own-constants"), "recover").ok();
    assert!(ran.out.contains("byte for byte"), "{ran:?}");
    assert!(ran.out.contains("412.5"), "{ran:?}");
}
