//! Reports explain themselves, and fit their reader's screen.

use std::fs;
use std::path::Path;

use super::shell::Shell;
use crate::common::*;

#[test]
fn tables_fit_80_columns_and_say_what_they_leave_out() {
    for command in [
        "predict examples/c3x-149/case.toml --set inlet.total_pressure=40bar --set inlet.total_temperature=1900K",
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
        let out = bladeheat(root(), &command.split(' ').collect::<Vec<_>>()).out;
        assert!(out.lines().count() > 8, "{command}");
        assert_eq!(
            out.lines().find(|line| line.chars().count() > 80),
            None,
            "{command}"
        );
        assert!(
            !command.contains("film")
                || out.contains("Left out to fit 80 columns: Tu") && out.contains(" η")
        );
    }
}

#[test]
fn an_audit_opens_with_its_verdict_and_keeps_the_long_tables_for_details() {
    let audit = |deck, more: &[&str]| {
        bladeheat(golden(deck), &[&["audit", "--set=DX=1e-4"], more].concat()).ok()
    };
    let json = audit("c3x-149-pressure", &["--json"]).json();
    let (short, long) = (
        audit("c3x-149-pressure", &[]).out,
        audit("c3x-149-pressure", &["--details"]).out,
    );
    let opening = short.split("\n\n").next().unwrap().replace('\n', " ");
    let method = format!(
        "may be off by {:.1} % or more",
        100.0 * json["method"]["worst"]["error"].as_f64().unwrap()
    );
    assert!(
        opening.contains(&method) && opening.contains("cannot be trusted, and may be at 0.43"),
        "{opening}"
    );
    assert!(
        json["headline"] == opening
            && !short.contains("Error budget")
            && long.contains("Error budget")
    );

    let meanings = long
        .split("What the sources are")
        .nth(1)
        .unwrap()
        .split("\n\n")
        .next()
        .unwrap();
    for effect in ["h", "transition"]
        .iter()
        .flat_map(|own| json["budget"][own].as_array().unwrap())
    {
        assert!(
            meanings.contains(&format!("\n  {}: ", effect["source"].as_str().unwrap())),
            "{effect}"
        );
    }
}

#[test]
fn an_audit_gives_no_figure_that_it_has_not_measured() {
    let audit = |folder: &Path, setting| {
        bladeheat(folder, &["audit", "--json", "--set=DX=1e-4", setting])
            .ok()
            .json()
    };
    let headline = |deck, setting| audit(copy_of(deck).path(), setting)["headline"].to_string();
    // This one's h is finite, but not its momentum thickness. The limit ends the variants that never would.
    let plate = bladeheat(golden("flat-plate"), &["audit", "--max-lines=20000"])
        .ok()
        .out;
    assert!(plate.starts_with("In this run, neither h nor the transition point can be trusted"));
    assert!(
        headline("short-blade", "--set=PRINT=0.2")
            .contains("h cannot be judged, because no laminar station")
    );

    let thin_nose = audit(&golden("short-blade"), "--set=DIA=0.01");
    let opening = thin_nose["headline"].to_string();
    assert!(
        opening.contains("not the one stored in the folder")
            && opening.contains("h away from x = 0")
    );
    assert!(
        thin_nose["warnings"]
            .to_string()
            .contains("At x = 0, h is +")
    );
}

#[test]
fn a_sign_off_is_one_page_on_which_names_stay_text() {
    let mut shell = Shell::new();
    shell.run("bladeheat example archive");
    let name = if cfg!(unix) { "<script>&" } else { "a&b" };
    fs::rename(
        shell.folder.join("archive/engine"),
        shell.folder.join("archive").join(name),
    )
    .unwrap();
    let verify = [
        "verify",
        "archive",
        "-r",
        "--report=a.HTML",
        "--html=page",
        "--report=a.json",
    ];
    assert_eq!(bladeheat(&shell.folder, &verify).status, 1);
    assert_eq!(
        bladeheat(&shell.folder, &["join", "a.json", "-o", "joined.html"]).status,
        1
    );
    for file in ["a.HTML", "page", "joined.html"] {
        let page = text(shell.folder.join(file));
        assert!(
            page.starts_with("<!DOCTYPE html>")
                && page.contains("verdict failed\">Verdict: different")
        );
        assert!(page.contains(
            "different: first at line 1, in T; the stored output was made with other constants"
        ));
        assert!(
            page.contains("&amp;") && page.matches("O.OUT=").count() == 3,
            "{file}"
        );
        assert!(
            !["<script", "src=", "href="]
                .iter()
                .any(|part| page.contains(part)),
            "{file}"
        );
    }
    bladeheat(
        &shell.folder,
        &["verify", "archive", "-r", "--html=archive/cold-rig/O.OUT"],
    )
    .fails(2, "O.OUT");
}

#[test]
fn a_sweeps_plot_has_units_on_both_axes() {
    let mut shell = Shell::new();
    shell.run("bladeheat example c3x-149-suction vane");
    shell.run("bladeheat sweep vane --vary TTZERO=1213:1787:3 --plot sweep.svg");
    let plot = text(shell.folder.join("sweep.svg"));
    for label in [
        "TTZERO (°R)",
        "mean h (Btu/(h·ft²·°R))",
        "transition (ft)",
        "1300",
    ] {
        assert!(plot.lines().any(|line| line == label), "{label}");
    }
    shell.run("bladeheat example c3x-149");
    shell.run(
        "bladeheat sweep c3x-149/integral.toml --vary models.start=seyb,none --plot sweep.svg",
    );
    let plot = text(shell.folder.join("sweep.svg"));
    for label in [
        "models.start",
        "seyb",
        "none",
        "suction transition (none in 1 of 2 runs)",
    ] {
        assert!(plot.lines().any(|line| line == label), "{label}");
    }
}
