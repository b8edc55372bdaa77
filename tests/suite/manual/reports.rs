//! Reports explain themselves, and fit the reader's screen.

use std::fs;
use std::path::Path;

use serde_json::Value;

use super::shell::Shell;
use crate::common::*;

/// What a command prints when it is run in the repository. The command is split at its spaces.
fn output_of(command: &str) -> String {
    bladeheat(root(), &command.split(' ').collect::<Vec<_>>()).out
}

/// The text up to the first blank line.
fn first_paragraph(text: &str) -> &str {
    text.split("\n\n").next().unwrap()
}

#[test]
fn reports_fit_80_columns() {
    for command in [
        "predict examples/c3x-149/case.toml --set inlet.total_pressure=40bar \
         --set inlet.total_temperature=1900K",
        "predict examples/c3x-149/case.toml --method all",
        "predict examples/film/case.toml",
        "predict examples/transpiration/coolant-flow.toml",
        "rank examples/c3x-149/case.toml --top 3 --set numerics.refinement=1",
        "cascade examples/cascade/vane.dat --pitch 0.868 --inlet-angle 0 --mach 0.15",
        "audit examples/c3x-149-pressure --set DX=1e-4 --details",
        "diff golden/decks/c3x-149-suction golden/variants/f64/c3x-149-suction.OUT",
        "recover examples/archive/engine",
        "verify examples/archive --recursive --recover",
        "quirks",
        "example",
    ] {
        let report = output_of(command);
        assert!(report.lines().count() > 8, "{command}");
        let too_long = report.lines().find(|line| line.chars().count() > 80);
        assert_eq!(too_long, None, "{command}");
    }
}

#[test]
fn table_that_is_too_wide_says_which_columns_it_leaves_out() {
    // Film cooling adds the column η, which must stay.
    let report = output_of("predict examples/film/case.toml");
    assert!(
        report.contains("Left out to fit 80 columns: Tu"),
        "{report}"
    );
    assert!(report.contains(" η"), "{report}");
}

#[test]
fn audit_opens_with_its_verdict_and_shows_the_long_tables_only_with_details() {
    let audit = |options: &[&str]| {
        let args = [&["audit", "--set=DX=1e-4"], options].concat();
        bladeheat(golden("c3x-149-pressure"), &args).ok()
    };
    let json = audit(&["--json"]).json();
    let brief = audit(&[]).out;
    let detailed = audit(&["--details"]).out;

    let opening = first_paragraph(&brief).replace('\n', " ");
    let method_error = 100.0 * json["method"]["worst"]["error"].as_f64().unwrap();
    assert!(
        opening.contains(&format!("may be off by {method_error:.1} % or more")),
        "{opening}"
    );
    assert!(
        opening.contains("cannot be trusted, and may be at 0.43"),
        "{opening}"
    );
    assert_eq!(json["headline"], opening);

    assert!(!brief.contains("Error budget"));
    assert!(detailed.contains("Error budget"));

    // Every source of error in the budget is explained.
    let (_, after_heading) = detailed.split_once("What the sources are").unwrap();
    let explanations = first_paragraph(after_heading);
    for quantity in ["h", "transition"] {
        for effect in json["budget"][quantity].as_array().unwrap() {
            let source = effect["source"].as_str().unwrap();
            assert!(
                explanations.contains(&format!("\n  {source}: ")),
                "{effect}"
            );
        }
    }
}

/// Audits the deck in a folder as JSON, with a coarse step and this further option.
fn audit_json(folder: impl AsRef<Path>, option: &str) -> Value {
    bladeheat(folder, &["audit", "--json", "--set=DX=1e-4", option])
        .ok()
        .json()
}

#[test]
fn audit_trusts_nothing_in_a_run_whose_momentum_thickness_is_not_finite() {
    // This run's h is finite nonetheless. The limit stops the variants that would never end.
    let ran = bladeheat(golden("flat-plate"), &["audit", "--max-lines=20000"]).ok();
    let verdict = "In this run, neither h nor the transition point can be trusted";
    assert!(ran.out.starts_with(verdict), "{}", ran.out);
}

#[test]
fn audit_does_not_judge_h_if_no_laminar_station_is_printed() {
    let headline =
        audit_json(copy_of_golden_deck("short-blade"), "--set=PRINT=0.2")["headline"].to_string();
    assert!(
        headline.contains("h cannot be judged, because no laminar station"),
        "{headline}"
    );
}

#[test]
fn audit_reports_an_error_at_the_leading_edge_separately() {
    let audit = audit_json(golden("short-blade"), "--set=DIA=0.01");

    let headline = audit["headline"].to_string();
    assert!(
        headline.contains("not the one stored in the folder"),
        "{headline}"
    );
    assert!(headline.contains("h away from x = 0"), "{headline}");

    let warnings = audit["warnings"].to_string();
    assert!(warnings.contains("At x = 0, h is +"), "{warnings}");
}

#[test]
fn sign_off_page_is_self_contained_and_escapes_file_names() {
    let mut shell = Shell::new();
    shell.run("bladeheat example archive");
    let folder = &shell.folder;
    let markup_name = if cfg!(unix) { "<script>&" } else { "a&b" };
    let archive = folder.join("archive");
    fs::rename(archive.join("engine"), archive.join(markup_name)).unwrap();

    // There are three ways to get a page: by the extension, by --html, and from `join`.
    let verify = [
        "verify",
        "archive",
        "-r",
        "--report=a.HTML",
        "--html=page",
        "--report=a.json",
    ];
    assert_eq!(bladeheat(folder, &verify).status, 1);
    assert_eq!(
        bladeheat(folder, &["join", "a.json", "-o", "joined.html"]).status,
        1
    );

    for file in ["a.HTML", "page", "joined.html"] {
        let page = read_text(folder.join(file));
        assert!(page.starts_with("<!DOCTYPE html>"), "{file}");
        for expected in [
            "verdict failed\">Verdict: different",
            "different: first at line 1, in T; the stored output was made with other constants",
            "&amp;",
        ] {
            assert!(page.contains(expected), "{file}: {expected}");
        }
        assert_eq!(page.matches("O.OUT=").count(), 3, "{file}");
        for forbidden in ["<script", "src=", "href="] {
            assert!(!page.contains(forbidden), "{file}: {forbidden}");
        }
    }

    let page_onto_output = ["verify", "archive", "-r", "--html=archive/cold-rig/O.OUT"];
    bladeheat(folder, &page_onto_output).fails(2, "O.OUT");
}

/// Checks that `sweep.svg` has each of these labels. In an SVG, a label has a line to itself.
#[track_caller]
fn assert_sweep_plot_has(shell: &Shell, labels: &[&str]) {
    let svg = read_text(shell.folder.join("sweep.svg"));
    for label in labels {
        assert!(svg.lines().any(|line| line == *label), "{label}");
    }
}

#[test]
fn plot_of_a_sweep_has_units_on_both_axes() {
    let mut shell = Shell::new();
    shell.run("bladeheat example c3x-149-suction vane");
    shell.run("bladeheat sweep vane --vary TTZERO=1213:1787:3 --plot sweep.svg");

    // The last label is a tick of the axis, at a round number that is none of the swept values.
    let labels = [
        "TTZERO (°R)",
        "mean h (Btu/(h·ft²·°R))",
        "transition (ft)",
        "1300",
    ];
    assert_sweep_plot_has(&shell, &labels);
}

#[test]
fn plot_of_a_sweep_over_models_names_them_and_counts_missing_results() {
    let mut shell = Shell::new();
    shell.run("bladeheat example c3x-149");
    shell.run(
        "bladeheat sweep c3x-149/integral.toml --vary models.start=seyb,none --plot sweep.svg",
    );

    let labels = [
        "models.start",
        "seyb",
        "none",
        "suction transition (none in 1 of 2 runs)",
    ];
    assert_sweep_plot_has(&shell, &labels);
}
