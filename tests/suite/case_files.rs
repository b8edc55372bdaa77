//! Tests of case files and their tables, as people write and save them.
//!
//! Most tests change one thing in the example of the C3X vane's run 149. They then expect either
//! the example's own result, or an error that points at the change.
//!
//! A *rig* is a test case with one side in a slow, cool flow, whose speed the test chooses.

use std::f64::consts::FRAC_PI_2;
use std::fs;

use approx::assert_relative_eq;
use bladeheat::predict::{Prediction, Side};
use tempfile::TempDir;

use crate::common::cases::*;
use crate::common::*;

/// A prediction, or the text of the error that refused its case.
type Outcome = Result<Prediction, String>;

/// The text of one of the example's files.
fn example(name: &str) -> String {
    read_text(root().join("examples/c3x-149").join(name))
}

/// Makes a copy of the example, with this case file and this edge table.
fn example_folder(case: impl AsRef<[u8]>, edge: impl AsRef<[u8]>) -> TempDir {
    let measured = example("heat-transfer.csv");
    folder_with(&[
        ("case.toml", case.as_ref()),
        ("pressure.csv", edge.as_ref()),
        ("heat-transfer.csv", measured.as_bytes()),
    ])
}

/// Predicts the example with this case file and this edge table.
fn predict_variant(case: impl AsRef<[u8]>, edge: impl AsRef<[u8]>) -> Outcome {
    let folder = example_folder(case, edge);
    try_predict(folder.path().join("case.toml"), &[])
}

/// Predicts the example with another edge table.
fn predict_with_edge(edge: impl AsRef<[u8]>) -> Outcome {
    predict_variant(example("integral.toml"), edge)
}

/// Predicts the example after replacing the first `old` in its case file with `new`.
fn predict_with_edit(old: &str, new: &str) -> Outcome {
    let case = example("integral.toml");
    assert!(case.contains(old));
    predict_variant(case.replacen(old, new, 1), example("pressure.csv"))
}

/// Asserts that every station has the example's heat flux, within a relative tolerance.
#[track_caller]
fn assert_same_as_example(outcome: Outcome, tolerance: f64) {
    let found = outcome.unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(found.sides.len(), 2);
    for (side, expected_side) in found.sides.iter().zip(&c3x(&[]).sides) {
        for (station, expected) in side.stations.iter().zip(&expected_side.stations) {
            assert_relative_eq!(
                station.heat_flux,
                expected.heat_flux,
                max_relative = tolerance
            );
        }
    }
}

/// Asserts that the outcome is an error that contains each of these phrases.
#[track_caller]
fn assert_refused(outcome: Outcome, phrases: &[&str]) {
    let error = outcome.expect_err("it was accepted");
    assert!(
        phrases.iter().all(|phrase| error.contains(phrase)),
        "{error}"
    );
}

/// Rewrites the example's edge table. `row` makes each line from a tap's side, s/arc and Ps/Pt.
fn rewritten_edge(heading: &str, row: impl Fn(&str, f64, f64) -> String) -> String {
    let mut table = format!("{heading}\n");
    for line in example("pressure.csv").lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        table += &row(
            cells[0],
            cells[1].parse().unwrap(),
            cells[2].parse().unwrap(),
        );
        table += "\n";
    }
    table
}

/// Makes a case of a cylinder of radius 2 cm, with taps 4 mm apart that reach 32 mm along each
/// side. Its stagnation point lies `offset` metres along the suction side.
fn cylinder_case(offset: f64) -> TempDir {
    let mut table = String::from("s_m,u_m_s\n");
    for tap in -8..=8 {
        let z = 0.004 * f64::from(tap);
        let speed = (20.0 * ((z - offset) / 0.02).sin()).abs();
        table += &format!("{z},{speed}\n");
    }
    folder_with(&[
        ("case.toml", RIG.as_bytes()),
        ("edge.csv", table.as_bytes()),
    ])
}

#[test]
fn english_and_si_units_agree() {
    for (old, new) in [
        ("35.58 psia", "245.3155 kPa"),
        ("35.58 psia", "2.453155bar"),
        ("795 K", "1431 °R"),
        ("795 K", "521.85 degC"),
        ("640 K", "692.33 F"),
        ("\"6.5 %\"", "0.065"),
        ("17.782 cm", "7.000787 in"),
        ("13.723 cm", "0.4502297 ft"),
    ] {
        assert_same_as_example(predict_with_edit(old, new), 1e-5);
    }
}

#[test]
fn an_error_points_at_a_bad_key_unit_or_value() {
    #[track_caller]
    fn check(old: &str, new: &str, phrases: &[&str]) {
        assert_refused(predict_with_edit(old, new), phrases);
    }

    // Units.
    check(
        "35.58 psia",
        "35.58 K",
        &["line 6", "`K` is not a unit", "psia", "^^^"],
    );
    check("35.58 psia", "20.9 psig", &["line 6", "absolute"]);
    check("\"35.58 psia\"", "35.58", &["line 6", "needs a unit"]);
    check("\"35.58 psia\"", "35.58 psia", &["line 6", "quotes"]);
    check("2.336 cm", "2.336 µm", &["not a unit"]);
    for quantity in ["1½ in", "1 ½in", "1² in", "1 in²", "1 /in", "1′ in"] {
        check("2.336 cm", quantity, &["leading_edge_diameter"]);
    }

    // Values.
    check("35.58 psia", "35,58 psia", &["line 6", "decimal point"]);
    check("795 K", "-5 K", &["line 7", "outside"]);
    check("0.17", "nan", &["line 8", "finite"]);
    check("\"6.5 %\"", "6.5", &["line 9", "per cent"]);
    check("2.336 cm", "2.336 m", &["leading_edge_diameter", "outside"]);
    check(
        "[wall]",
        "[wall]\nunheated_length = \"1 m\"",
        &["unheated_length", "outside"],
    );
    check("pressure.csv", "absent.csv", &["edge.table", "absent.csv"]);
    check(
        "[wall]",
        "[models.suction]\nstart = \"early\"\n[wall]",
        &["`early`", "seyb"],
    );

    // Keys.
    check(
        "turbulence",
        "turbulance",
        &["line 9", "`inlet.turbulence`"],
    );
    check("mach = 0.17", "", &["inlet.mach", "missing"]);
    check(
        "suction_arc = \"17.782 cm\"",
        "",
        &["suction_arc", "missing"],
    );
}

#[test]
fn a_model_for_one_side_overrides_that_for_both_and_a_flag_overrides_the_file() {
    let models = "[models]\npreset = \"thesis\"\nstart = \"dunham\"\n\
                  [models.pressure]\nstart = \"seyb\"\n";
    let folder = example_folder(example("integral.toml") + models, example("pressure.csv"));
    let onset_models = |settings: &[&str]| -> Vec<String> {
        let sides = predict(&folder, settings).sides;
        sides
            .iter()
            .map(|side| side.models.start.to_string())
            .collect()
    };
    assert_eq!(onset_models(&[]), ["dunham", "seyb"]);
    assert_eq!(onset_models(&["models.start=none"]), ["none", "none"]);
    assert_eq!(
        onset_models(&["models.method=turbulent"]),
        ["leading-edge", "leading-edge"]
    );
    assert_eq!(
        onset_models(&["models.preset=chapter-3"]),
        ["schlichting", "schlichting"]
    );
}

#[test]
fn spreadsheet_layouts_of_the_edge_table_give_the_same_result() {
    let clean = example("pressure.csv");
    let (heading, rows) = clean.split_once('\n').unwrap();
    let reversed_rows: String = rows.lines().rev().map(|line| format!("{line}\n")).collect();
    let with_empty_row = clean.replace("suction,0.0393", ",,\nsuction,0.0393");

    let quoted = rewritten_edge("\"Ps/Pt\",\"Side\",\"s/arc\",note", |side, s, p| {
        format!("\"{p}\",{side} side,{}%,\"a, b\"", 100.0 * s)
    });
    let signed_millimetres = rewritten_edge("s [mm]  p/p0", |side, s, p| {
        let signed_arc = if side == "suction" { 177.82 } else { -137.23 };
        format!("{}  {p}", s * signed_arc)
    });
    let with_line_of_units = rewritten_edge("surface;s;Ps/Pt\n;in;", |side, s, p| {
        let arc_in_mm = if side == "suction" { 177.82 } else { 137.23 };
        format!("{side};{};{p}", s * arc_in_mm / 25.4)
    });
    for table in [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")),
        clean.replace(',', ";").replace('.', ","),
        clean.replace(',', "\t").to_uppercase(),
        clean.replace(',', "   "),
        format!("Surface pressure, run 149,,\n,,\n{with_empty_row}\nSource: Hylton\n"),
        format!("{heading}\n{reversed_rows}"),
        quoted,
        signed_millimetres,
        with_line_of_units,
    ] {
        assert_same_as_example(predict_with_edge(table), 1e-8);
    }
}

#[test]
fn an_edge_table_may_be_in_utf_16_or_in_a_code_page() {
    let clean = example("pressure.csv");
    let utf_16: Vec<u8> = format!("\u{feff}{clean}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_same_as_example(predict_with_edge(utf_16), 1e-12);

    let with_latin_1_title = [b"Aube n\xb0 3\n", clean.as_bytes()].concat();
    assert_same_as_example(predict_with_edge(with_latin_1_title), 1e-12);
}

#[test]
fn the_case_file_may_name_the_columns_of_a_table_without_a_heading() {
    let columns = "columns = [\"surface\", \"s_over_arc\", \"ps_over_pt\"]\n[wall]";
    let case = example("integral.toml").replace("[wall]", columns);
    let clean = example("pressure.csv");
    let (_heading, rows) = clean.split_once('\n').unwrap();
    assert_same_as_example(predict_variant(case, rows.replace(',', " ")), 1e-12);
}

#[test]
fn pressure_mach_number_and_velocity_give_the_same_result() {
    // These are the isentropic relations, with R = 287.075 J/(kg·K) and a total temperature of
    // 795 K. `p` is Ps/Pt.
    let gamma = c3x(&[]).gamma;
    let mach = |p: f64| (2.0 / (gamma - 1.0) * (p.powf((1.0 - gamma) / gamma) - 1.0)).sqrt();
    let speed = |p: f64| mach(p) * (gamma * 287.075 * 795.0 * p.powf((gamma - 1.0) / gamma)).sqrt();

    let machs = rewritten_edge("surface,s_over_arc,isentropic Mach", |side, s, p| {
        format!("{side},{s},{}", mach(p))
    });
    assert_same_as_example(predict_with_edge(machs), 1e-9);

    let velocities = rewritten_edge("surface,s_over_arc,U (ft/s)", |side, s, p| {
        format!("{side},{s},{}", speed(p) / 0.3048)
    });
    assert_same_as_example(predict_with_edge(velocities), 1e-4);
}

#[test]
fn an_error_points_at_a_bad_line_of_a_table() {
    #[track_caller]
    fn check(table: &str, phrases: &[&str]) {
        assert_refused(predict_with_edge(table), phrases);
    }
    let clean = example("pressure.csv");

    // Cells. Line 5 has the position 0.1527 and the value 0.9860, and line 4 has the position
    // 0.1027.
    check(
        &clean.replace("0.9860", "O.9860"),
        &["pressure.csv, line 5", "not a number"],
    );
    check(
        &clean.replace("0.9860", "98.60"),
        &["line 5", "not a possible value"],
    );
    check(
        &clean.replace("0.1527", "15.27"),
        &["line 5", "not on the blade"],
    );
    check(&clean.replace("0.1527", "0.1027"), &["line 4", "line 5"]);
    check(&clean.replace('.', ","), &["line 2", "semicolons"]);
    check(
        "s_mm;u_ft_s\n0;0\n5;800\n9;1,200\n",
        &["line 4", "thousands"],
    );
    check("s_mm,u_m_s\n0,0\n5,2000\n", &["colder"]);

    // Sides. The suction side starts on line 16.
    let without_sides = rewritten_edge("s_over_arc,ps_over_pt", |_, s, p| format!("{s},{p}"));
    check(&without_sides, &["line 16", "both sides", "surface"]);
    check(&clean.replacen("suction", "hub", 1), &["line 16", "`hub`"]);

    // The heading, and the table's size.
    check(
        &clean.replace("ps_over_pt", "velocity"),
        &["line 1", "needs a unit"],
    );
    let (_heading, rows) = clean.split_once('\n').unwrap();
    check(rows, &["no line names the columns", "edge.columns"]);
    check(
        &format!("s_mm,u_m_s\n{}", "1,1\n".repeat(10_001)),
        &["10000 rows"],
    );
}

#[test]
fn a_row_with_a_missing_value_is_skipped_with_a_note() {
    let table = example("pressure.csv").replace("0.9860", "n/a");
    let notes = predict_with_edge(table).unwrap().notes;
    assert!(notes.concat().contains("line 5"));
}

#[test]
fn the_stagnation_point_is_found_between_taps() {
    // The exact solution is h = 0.496·k·√(U′/ν). Here U′ = (20 m/s)/(0.02 m).
    let exact_h = 0.496 * RIG_CONDUCTIVITY * (1000.0f64 / 1.59e-5).sqrt();
    for offset in [0.0005, -0.001, 0.002, -0.0055, 0.004] {
        let prediction = predict(&cylinder_case(offset), &["models.method=laminar"]);
        let stagnation = &prediction.sides[0].stations[0];
        let expected_side = if offset > 0.0 {
            Side::Suction
        } else {
            Side::Pressure
        };
        assert_eq!(stagnation.surface, expected_side);
        // Each side is 0.032 m long.
        assert_relative_eq!(stagnation.s_over_arc * 0.032, offset.abs(), epsilon = 2e-5);

        for side in &prediction.sides {
            assert_relative_eq!(side.stations[0].h, exact_h, max_relative = 0.05);
        }
    }
}

#[test]
fn a_missing_tap_at_the_leading_edge_changes_little() {
    let table = example("pressure.csv").replace("pressure,0.0001,0.9980\n", "");
    let prediction = predict_with_edge(table).unwrap();
    assert!(prediction.sides[0].stations[0].s_over_arc < 0.02);
    assert!(prediction.notes.concat().contains("between two points"));
    assert_relative_eq!(
        prediction.agreement.unwrap().mean_error,
        c3x(&[]).agreement.unwrap().mean_error,
        epsilon = 0.015
    );
}

#[test]
fn old_decks_serve_as_edge_tables() {
    // A deck may be named by its folder, or by its file of points.
    let decks = format!(
        "suction = {:?}\npressure = {:?}",
        golden("c3x-149-suction"),
        golden("c3x-149-pressure").join("v1.OUT")
    );
    let case = example("integral.toml").replace("table = \"pressure.csv\"", &decks)
        + "[models]\npreset = \"thesis\"\n";

    let from_decks = predict_variant(case, "").unwrap();
    let from_table = c3x(&["models.preset=thesis"]);
    assert_relative_eq!(
        from_decks.agreement.unwrap().mean_error,
        from_table.agreement.unwrap().mean_error,
        epsilon = 1e-3
    );
}

/// XFOIL's dump of a circle of unit chord at 10° incidence. The rows run from the trailing edge
/// over the top, and two rows of wake follow them.
fn xfoil_dump_of_circle() -> String {
    let mut dump =
        String::from("#    s        x        y     Ue/Vinf    Dstar     Theta      Cf       H\n");
    for degrees in (10..=350).step_by(4) {
        let angle = f64::from(degrees).to_radians();
        let s = angle / 2.0;
        let x = 0.5 + angle.cos() / 2.0;
        let y = angle.sin() / 2.0;
        let sign = if degrees < 190 { 1.0 } else { -1.0 };
        let speed = sign * 2.0 * (angle - 10f64.to_radians()).sin().abs();
        dump += &format!("{s:10.5}{x:9.5}{y:9.5}{speed:9.5}  0.0001  0.0001  0.001  2.2\n");
    }
    dump += "   3.05433  1.00010  0.00000  0.88000  0.01  0.005  0.0  2.0\n";
    dump += "   3.2  1.2  0.0  0.9  0.01  0.005  0.0  2.0\n";
    dump
}

#[test]
fn an_xfoil_dump_is_read_up_to_its_wake() {
    let dump = xfoil_dump_of_circle();
    let folder = folder_with(&[("case.toml", RIG.as_bytes()), ("edge.csv", dump.as_bytes())]);
    assert_refused(
        try_predict(folder.path().join("case.toml"), &[]),
        &["blade.chord"],
    );

    // The circle's radius is 0.05 m, and the rig's inlet is at Mach 0.03.
    let prediction = predict(&folder, &["blade.chord=10 cm"]);
    let upper = &prediction.sides[0].stations;
    assert_eq!(upper[0].surface, Side::Pressure);

    // The peak is twice the inlet's speed, a quarter of the way round from the stagnation point.
    let fastest = upper
        .iter()
        .max_by(|a, b| a.velocity.total_cmp(&b.velocity))
        .unwrap();
    assert_relative_eq!(fastest.mach, 0.06, max_relative = 0.01);
    assert_relative_eq!(fastest.distance, 0.05 * FRAC_PI_2, max_relative = 0.03);
}

#[test]
fn a_wall_table_is_interpolated_and_may_have_a_step() {
    let folder = cylinder_case(0.0);
    let wall = "surface,s_mm,Tw (°C)\n\
                suction,0,0\nsuction,20,20\n\
                pressure,0,0\npressure,10,0\npressure,10,15\n";
    fs::write(folder.path().join("wall.csv"), wall).unwrap();
    let prediction = predict(&folder, &["wall.temperature=wall.csv"]);

    let celsius = |side: Side, distance: f64| {
        let side = &prediction.sides[side as usize];
        at(side, distance, |station| station.wall_temperature) - 273.15
    };
    assert_relative_eq!(celsius(Side::Suction, 0.01), 10.0, epsilon = 1e-9);
    assert_relative_eq!(celsius(Side::Suction, 0.03), 20.0, epsilon = 1e-9);
    assert_relative_eq!(celsius(Side::Pressure, 0.009), 0.0, epsilon = 1e-9);
    assert_relative_eq!(celsius(Side::Pressure, 0.011), 15.0, epsilon = 1e-9);
}

#[test]
fn an_onset_of_transition_beyond_the_trailing_edge_gets_a_warning() {
    let warnings = c3x(&["models.start=5 m"]).warnings;
    assert!(warnings.concat().contains("5 m, lies past its end"));
}

#[test]
fn a_wall_table_that_ends_early_gets_a_note() {
    let plate = rig(0.1, |_| 2.0);
    fs::write(plate.path().join("wall.csv"), "s_mm,tw_K\n0,290\n4,280\n").unwrap();
    let notes = predict(&plate, &["wall.temperature=wall.csv"]).notes;
    assert!(notes.concat().contains("s/arc = 0.040"));
}

#[test]
fn a_model_that_a_porous_wall_does_not_use_gets_a_note() {
    let plate = rig(0.1, |_| 2.0);
    let notes_with = |model: &str| {
        let settings = ["transpiration.coolant_temperature=280 K", model];
        predict(&plate, &settings).notes.concat()
    };
    assert!(notes_with("models.laminar=spalding").contains("own method"));
    assert!(!notes_with("models.start=none").contains("own method"));
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let case = example("integral.toml").replace("table = \"heat-transfer.csv\"", "");
    let edge = example("pressure.csv");
    let folder = folder_with(&[
        ("case.toml", case.as_bytes()),
        ("pressure.csv", edge.as_bytes()),
        ("other.csv", edge.as_bytes()),
    ]);
    let run = |line: &str| bladeheat(&folder, &line.split(' ').collect::<Vec<_>>());

    run("sweep case.toml --vary edge.table=pressure.csv,other.csv --csv other.csv")
        .fails(2, "input");
    run("sweep case.toml --vary edge.table=other.csv --csv pressure.csv").fails(2, "input");
    run("sweep case.toml --vary inlet.mach=0.1,0.2 --plot case.toml").fails(2, "input");
    run("predict case.toml --csv same --plot ./same").fails(2, "both");
    run("predict case.toml --plot h.png").fails(2, "SVG");
    run("verify --against other.csv --report other.csv").fails(2, "input");
    run("verify . --report O.OUT").fails(2, "own files");

    assert_eq!(
        files_in(folder.path()),
        ["case.toml", "other.csv", "pressure.csv"]
    );
    assert_eq!(read_text(folder.path().join("other.csv")), edge);
}
