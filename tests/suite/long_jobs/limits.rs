//! Each limit that the manual states is tested with an input that is just past it.

use std::f64::consts::TAU;
use std::fs::File;

use super::helpers::Workspace;
use crate::common::{bladeheat, root};

const MIB: usize = 1 << 20;

/// Makes a table of `count` lines. `row` is given a fraction that rises from 0 towards 1.
fn table(count: u32, row: impl Fn(f64) -> String) -> String {
    (0..count)
        .map(|index| row(f64::from(index) / f64::from(count)) + "\n")
        .collect()
}

/// Makes a v1.OUT of `count` points, for a flow that accelerates smoothly.
fn velocity_table(count: u32) -> String {
    table(count, |fraction| {
        let inches = 2.0 * fraction;
        let velocity = 900.0 * fraction.sqrt();
        format!("{inches} {velocity}")
    })
}

fn workspace_with_deck(point_count: u32, velocity_table: &str) -> Workspace {
    let workspace = Workspace::new();
    workspace.write("deck/N.OUT", &format!("{point_count}\n"));
    workspace.write("deck/v1.OUT", velocity_table);
    workspace
}

#[test]
fn a_deck_with_too_few_or_too_many_points_is_refused() {
    for (count, flag, message) in [
        (3, "", "at least 4"),
        (10_001, "", "the limit is 10000"),
        (201, "--bug-for-bug", "hold 200"),
    ] {
        let workspace = workspace_with_deck(count, &velocity_table(count));
        workspace
            .run(&format!("legacy deck --stdout {flag}"))
            .fails(2, message);
    }
}

#[test]
fn a_deck_file_that_is_too_large_is_refused() {
    let points = velocity_table(4);
    let padding = " ".repeat(4 * MIB + 1 - points.len());
    let workspace = workspace_with_deck(4, &(points + &padding));
    workspace
        .run("legacy deck --stdout")
        .fails(2, "limit of 4 MiB");
}

#[test]
fn a_march_with_too_many_steps_or_lines_stops() {
    // 1,200.1 inches are just over 100 ft, and the default step is 1e-5 ft.
    let long_blade = workspace_with_deck(4, "0 0\n1 900\n2 1200\n1200.1 1200\n");
    long_blade
        .run("legacy deck --stdout")
        .fails(3, "more than 10000000 steps");

    // This prints about 210,000 stations, of five lines or more.
    let workspace = workspace_with_deck(4, "0 100\n8 400\n16 700\n25.1 1000\n");
    workspace
        .run("legacy deck --stdout --set PRINT=1.1e-5")
        .fails(3, "passes 1000000 lines");
}

#[test]
fn an_audit_with_too_many_steps_or_stations_is_refused() {
    let long_blade = workspace_with_deck(4, "0 0\n1 900\n2 1200\n120.1 1200\n");
    long_blade.run("audit deck").fails(2, "up to 1000000 steps");

    let workspace = workspace_with_deck(4, "0 100\n2 400\n4 700\n6.1 1000\n");
    workspace
        .run("audit deck --set PRINT=1e-4")
        .fails(2, "5000 stations");
}

#[test]
fn a_constant_whose_expression_is_too_long_is_refused() {
    let workspace = Workspace::new();
    // The expression has 4 + 2·97 + 3 = 201 characters, and the limit is 200.
    workspace.write(
        "long.constants",
        &format!("DX=1e-4{}*1.\n", "+0".repeat(97)),
    );
    workspace
        .run("legacy deck --stdout --constants long.constants")
        .fails(2, "200");
}

#[test]
fn an_output_that_is_too_large_is_not_compared() {
    let workspace = Workspace::new();
    let file = File::create(workspace.path("huge")).unwrap();
    file.set_len(128 * MIB as u64 + 1).unwrap();
    workspace.run("diff huge huge").fails(2, "limit of 128 MiB");
}

#[test]
fn a_sweep_with_too_many_runs_is_refused() {
    // 17 × 5,882,353 = 100,000,001
    Workspace::new()
        .run("sweep deck --vary DIA=0.06:0.08:17 --vary AK=1.3:1.4:5882353")
        .fails(2, "limit of 100000000 runs");
}

#[test]
fn a_case_with_a_value_out_of_range_is_refused() {
    let workspace = Workspace::new();
    for (setting, message) in [
        ("inlet.total_temperature=2501K", "to 2500 K"),
        ("inlet.total_temperature=166K", "outside 167 K"),
        ("inlet.turbulence=40.1%", "to 40 %"),
        ("gas.fuel_air_ratio=0.0677", "to 0.0676"),
        ("blade.leading_edge_augmentation=1.81", "to 1.8"),
        ("numerics.refinement=201", "to 200"),
        ("film.101.side=suction", "up to 100 times"),
    ] {
        workspace
            .run(&format!("predict case.toml --set {setting}"))
            .fails(2, message);
    }
}

#[test]
fn an_edge_table_may_have_up_to_10000_rows() {
    let workspace = Workspace::new();
    let predict_with_rows = |count| {
        let rows = table(count, |position| format!("{position},{}", 0.8 * position));
        workspace.write("pressure.csv", &format!("s/arc,mach\n{rows}"));
        workspace.run("predict case.toml")
    };
    predict_with_rows(10_000).ok();
    predict_with_rows(10_001).fails(2, "limit of 10000 rows");
}

#[test]
fn a_cascade_with_too_few_or_too_many_panels_or_points_is_refused() {
    let workspace = Workspace::new();
    let cascade = "cascade vane.dat --pitch 9 --inlet-angle 0";
    for panels in [19, 2001] {
        workspace
            .run(&format!("{cascade} --panels {panels}"))
            .fails(2, "between 20 and 2000");
    }

    for (point_count, message) in [(7, "at least 8"), (10_001, "limit of 10000 rows")] {
        let ellipse = table(point_count, |fraction| {
            let angle = TAU * fraction;
            format!("{} {}", angle.cos(), 0.2 * angle.sin())
        });
        workspace.write("vane.dat", &ellipse);
        workspace.run(cascade).fails(2, message);
    }
}

#[test]
fn a_workbook_that_is_too_large_is_refused() {
    let workbook = "tests/inputs/workbooks/too-large.xlsx";
    bladeheat(root(), &["film", workbook]).fails(2, "limit of 32 MiB");
}
