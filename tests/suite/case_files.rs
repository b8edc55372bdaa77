//! Case files and their tables, as people write and save them.

use std::fs;

use crate::common::cases::*;
use crate::common::*;
use approx::assert_relative_eq;
use bladeheat::predict::{Prediction, Side};

fn example(name: &str) -> String {
    text(root().join("examples/c3x-149").join(name))
}

/// Run 149 with another case file or edge table.
fn variant(case: impl AsRef<[u8]>, edge: impl AsRef<[u8]>) -> Result<Prediction, String> {
    let measured = example("heat-transfer.csv");
    let folder = folder_with(&[
        ("case.toml", case.as_ref()),
        ("pressure.csv", edge.as_ref()),
        ("heat-transfer.csv", measured.as_bytes()),
    ]);
    try_predict(folder.path().join("case.toml"), &[])
}

fn with_edge(edge: impl AsRef<[u8]>) -> Result<Prediction, String> {
    variant(example("integral.toml"), edge)
}

fn with_case(was: &str, now: &str) -> Result<Prediction, String> {
    assert!(example("integral.toml").contains(was));
    variant(
        example("integral.toml").replacen(was, now, 1),
        example("pressure.csv"),
    )
}

#[track_caller]
fn assert_same(found: Result<Prediction, String>, within: f64) {
    let (found, clean) = (found.unwrap_or_else(|error| panic!("{error}")), c3x(&[]));
    assert_eq!(found.sides.len(), 2);
    for (a, b) in found
        .sides
        .iter()
        .zip(&clean.sides)
        .flat_map(|(a, b)| a.stations.iter().zip(&b.stations))
    {
        assert_relative_eq!(a.heat_flux, b.heat_flux, max_relative = within);
    }
}

#[track_caller]
fn assert_refused(found: Result<Prediction, String>, words: &[&str]) {
    let error = found.expect_err("it was accepted");
    assert!(words.iter().all(|word| error.contains(word)), "{error}");
}

/// The edge table with each row rewritten from (surface, s/arc, Ps/Pt).
fn rewritten(heading: &str, row: impl Fn(&str, f64, f64) -> String) -> String {
    let table = example("pressure.csv");
    let rows = table
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect::<Vec<_>>());
    format!("{heading}\n")
        + &rows
            .map(|cells| {
                row(
                    cells[0],
                    cells[1].parse().unwrap(),
                    cells[2].parse().unwrap(),
                ) + "\n"
            })
            .collect::<String>()
}

#[test]
fn english_and_si_units_agree() {
    for (was, now) in [
        ("35.58 psia", "245.3155 kPa"),
        ("35.58 psia", "2.453155bar"),
        ("795 K", "1431 °R"),
        ("795 K", "521.85 degC"),
        ("640 K", "692.33 F"),
        ("\"6.5 %\"", "0.065"),
        ("17.782 cm", "7.000787 in"),
        ("13.723 cm", "0.4502297 ft"),
    ] {
        assert_same(with_case(was, now), 1e-5);
    }
}

#[test]
fn a_bad_key_unit_or_value_is_pointed_at() {
    assert_refused(
        with_case("35.58 psia", "35.58 K"),
        &["line 6", "`K` is not a unit", "psia", "^^^"],
    );
    assert_refused(
        with_case("35.58 psia", "20.9 psig"),
        &["line 6", "absolute"],
    );
    assert_refused(
        with_case("\"35.58 psia\"", "35.58"),
        &["line 6", "needs a unit"],
    );
    assert_refused(
        with_case("\"35.58 psia\"", "35.58 psia"),
        &["line 6", "quotes"],
    );
    assert_refused(
        with_case("35.58 psia", "35,58 psia"),
        &["line 6", "decimal point"],
    );
    assert_refused(with_case("795 K", "-5 K"), &["line 7", "outside"]);
    assert_refused(with_case("0.17", "nan"), &["line 8", "finite"]);
    assert_refused(with_case("\"6.5 %\"", "6.5"), &["line 9", "per cent"]);
    assert_refused(
        with_case("turbulence", "turbulance"),
        &["line 9", "`inlet.turbulence`"],
    );
    assert_refused(with_case("mach = 0.17", ""), &["inlet.mach", "missing"]);
    assert_refused(
        with_case("2.336 cm", "2.336 m"),
        &["leading_edge_diameter", "outside"],
    );
    assert_refused(with_case("2.336 cm", "2.336 µm"), &["not a unit"]);
    for quantity in ["1½ in", "1 ½in", "1² in", "1 in²", "1 /in", "1′ in"] {
        assert_refused(with_case("2.336 cm", quantity), &["leading_edge_diameter"]);
    }
    assert_refused(
        with_case("suction_arc = \"17.782 cm\"", ""),
        &["suction_arc", "missing"],
    );
    assert_refused(
        with_case("pressure.csv", "absent.csv"),
        &["edge.table", "absent.csv"],
    );
    assert_refused(
        with_case("[wall]", "[models.suction]\nstart = \"early\"\n[wall]"),
        &["`early`", "seyb"],
    );
}

#[test]
fn a_side_overrides_both_sides_and_a_flag_overrides_the_file() {
    let case = example("integral.toml")
        + "[models]\npreset = \"thesis\"\nstart = \"dunham\"\n[models.pressure]\nstart = \"seyb\"\n";
    let folder = folder_with(&[
        ("case.toml", case.as_bytes()),
        ("pressure.csv", example("pressure.csv").as_bytes()),
        ("heat-transfer.csv", example("heat-transfer.csv").as_bytes()),
    ]);
    let starts = |settings: &[&str]| {
        predict(&folder, settings)
            .sides
            .iter()
            .map(|side| side.models.start.to_string())
            .collect::<Vec<_>>()
    };
    assert_eq!(starts(&[]), ["dunham", "seyb"]);
    assert_eq!(starts(&["models.start=none"]), ["none", "none"]);
    assert_eq!(
        starts(&["models.method=turbulent"]),
        ["leading-edge", "leading-edge"]
    );
    assert_eq!(
        starts(&["models.preset=chapter-3"]),
        ["schlichting", "schlichting"]
    );
}

#[test]
fn spreadsheet_forms_of_the_edge_table_are_one_table() {
    let clean = example("pressure.csv");
    let reversed: String = clean
        .lines()
        .take(1)
        .chain(clean.lines().skip(1).collect::<Vec<_>>().into_iter().rev())
        .map(|line| format!("{line}\n"))
        .collect();
    for table in [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")),
        clean.replace(',', ";").replace('.', ","),
        clean.replace(',', "\t").to_uppercase(),
        clean.replace(',', "   "),
        format!(
            "Surface pressure, run 149,,\n,,\n{}\nSource: Hylton\n",
            clean.replace("suction,0.0393", ",,\nsuction,0.0393")
        ),
        reversed,
        rewritten("\"Ps/Pt\",\"Side\",\"s/arc\",note", |side, s, p| {
            format!("\"{p}\",{side} side,{}%,\"a, b\"", 100.0 * s)
        }),
        rewritten("s [mm]  p/p0", |side, s, p| {
            format!(
                "{}  {p}",
                s * if side == "suction" { 177.82 } else { -137.23 }
            )
        }),
        rewritten("surface;s;Ps/Pt\n;in;", |side, s, p| {
            format!(
                "{side};{};{p}",
                s * if side == "suction" { 177.82 } else { 137.23 } / 25.4
            )
        }),
    ] {
        assert_same(with_edge(table), 1e-8);
    }
    assert_same(
        with_edge(
            format!("\u{feff}{clean}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>(),
        ),
        1e-12,
    );
    assert_same(
        with_edge([b"Aube n\xb0 3\n", clean.as_bytes()].concat()),
        1e-12,
    );
    let named = example("integral.toml").replace(
        "[wall]",
        "columns = [\"surface\", \"s_over_arc\", \"ps_over_pt\"]\n[wall]",
    );
    assert_same(
        variant(named, clean.split_once('\n').unwrap().1.replace(',', " ")),
        1e-12,
    );
}

#[test]
fn pressure_mach_and_velocity_are_one_flow() {
    let gamma = c3x(&[]).gamma;
    let mach = |p: f64| (2.0 / (gamma - 1.0) * (p.powf((1.0 - gamma) / gamma) - 1.0)).sqrt();
    let speed = |p: f64| mach(p) * (gamma * 287.075 * 795.0 * p.powf((gamma - 1.0) / gamma)).sqrt();
    assert_same(
        with_edge(rewritten(
            "surface,s_over_arc,isentropic Mach",
            |side, s, p| format!("{side},{s},{}", mach(p)),
        )),
        1e-9,
    );
    assert_same(
        with_edge(rewritten("surface,s_over_arc,U (ft/s)", |side, s, p| {
            format!("{side},{s},{}", speed(p) / 0.3048)
        })),
        1e-4,
    );
}

#[test]
fn a_bad_table_is_pointed_at() {
    let clean = example("pressure.csv");
    assert_refused(
        with_edge(clean.replace("0.9860", "O.9860")),
        &["pressure.csv, line 5", "not a number"],
    );
    assert_refused(
        with_edge(clean.replace("0.9860", "98.60")),
        &["line 5", "not a possible value"],
    );
    assert_refused(
        with_edge(clean.replace("0.1527", "15.27")),
        &["line 5", "not on the blade"],
    );
    assert_refused(
        with_edge(clean.replace("0.1527", "0.1027")),
        &["line 4", "line 5"],
    );
    assert_refused(
        with_edge(clean.replace('.', ",")),
        &["line 2", "semicolons"],
    );
    let unnamed_sides = rewritten("s_over_arc,ps_over_pt", |_, place, ratio| {
        format!("{place},{ratio}")
    });
    assert_refused(
        with_edge(unnamed_sides),
        &["line 16", "both sides", "surface"],
    );
    assert_refused(
        with_edge(clean.replacen("suction", "hub", 1)),
        &["line 16", "`hub`"],
    );
    assert_refused(
        with_edge(clean.replace("ps_over_pt", "velocity")),
        &["line 1", "needs a unit"],
    );
    assert_refused(
        with_edge(clean.split_once('\n').unwrap().1),
        &["no line names the columns", "edge.columns"],
    );
    assert_refused(
        with_edge("s_mm;u_ft_s\n0;0\n5;800\n9;1,200\n"),
        &["line 4", "thousands"],
    );
    assert_refused(with_edge("s_mm,u_m_s\n0,0\n5,2000\n"), &["colder"]);
    assert_refused(
        with_edge(format!("s_mm,u_m_s\n{}", "1,1\n".repeat(10_001))),
        &["10000 rows"],
    );
    assert!(
        with_edge(clean.replace("0.9860", "n/a"))
            .unwrap()
            .notes
            .concat()
            .contains("line 5")
    );
}

/// A cylinder of radius 2 cm, whose stagnation point lies `offset` along the suction side.
fn cylinder_taps(offset: f64) -> tempfile::TempDir {
    let taps: String = (-8..=8)
        .map(|i| 0.004 * f64::from(i))
        .map(|z| format!("{z},{}\n", (20.0 * ((z - offset) / 0.02).sin()).abs()))
        .collect();
    folder_with(&[
        ("case.toml", RIG.as_bytes()),
        ("edge.csv", format!("s_m,u_m_s\n{taps}").as_bytes()),
    ])
}

#[test]
fn the_stagnation_point_is_found_between_taps() {
    for offset in [0.0005, -0.001, 0.002, -0.0055, 0.004] {
        let prediction = predict(&cylinder_taps(offset), &["models.method=laminar"]);
        let nose = &prediction.sides[0].stations[0];
        assert_eq!(
            nose.surface,
            if offset > 0.0 {
                Side::Suction
            } else {
                Side::Pressure
            }
        );
        assert_relative_eq!(nose.s_over_arc * 0.032, offset.abs(), epsilon = 2e-5);
        for side in &prediction.sides {
            // The exact solution is h = 0.496·k·√(U′/ν).
            assert_relative_eq!(
                side.stations[0].h,
                0.496 * RIG_CONDUCTIVITY * (1000.0f64 / 1.59e-5).sqrt(),
                max_relative = 0.05
            );
        }
    }
}

#[test]
fn a_missing_nose_tap_changes_little() {
    let prediction =
        with_edge(example("pressure.csv").replace("pressure,0.0001,0.9980\n", "")).unwrap();
    assert!(
        prediction.sides[0].stations[0].s_over_arc < 0.02
            && prediction.notes.concat().contains("between two points")
    );
    assert_relative_eq!(
        prediction.agreement.unwrap().mean_error,
        c3x(&[]).agreement.unwrap().mean_error,
        epsilon = 0.015
    );
}

#[test]
fn old_decks_serve_as_edge_tables() {
    let decks = format!(
        "suction = {:?}\npressure = {:?}",
        golden("c3x-149-suction"),
        golden("c3x-149-pressure").join("v1.OUT")
    );
    let case = example("integral.toml").replace("table = \"pressure.csv\"", &decks)
        + "[models]\npreset = \"thesis\"\n";
    let from_decks = variant(case, "").unwrap().agreement.unwrap().mean_error;
    assert_relative_eq!(
        from_decks,
        c3x(&["models.preset=thesis"]).agreement.unwrap().mean_error,
        epsilon = 1e-3
    );
}

#[test]
fn an_xfoil_dump_is_read_up_to_its_wake() {
    // A circle of unit chord at 10° incidence, from the trailing edge over the top.
    let mut dump =
        String::from("#    s        x        y     Ue/Vinf    Dstar     Theta      Cf       H\n");
    for angle in (10..=350)
        .step_by(4)
        .map(|degrees| f64::from(degrees).to_radians())
    {
        let speed = 2.0
            * (angle - 10f64.to_radians()).sin().abs()
            * if angle < 190f64.to_radians() {
                1.0
            } else {
                -1.0
            };
        dump += &format!(
            "{:10.5}{:9.5}{:9.5}{speed:9.5}  0.0001  0.0001  0.001  2.2\n",
            angle / 2.0,
            0.5 + angle.cos() / 2.0,
            angle.sin() / 2.0
        );
    }
    dump += "   3.05433  1.00010  0.00000  0.88000  0.01  0.005  0.0  2.0\n   3.2  1.2  0.0  0.9  0.01  0.005  0.0  2.0\n";
    let folder = folder_with(&[("case.toml", RIG.as_bytes()), ("edge.csv", dump.as_bytes())]);
    assert_refused(
        try_predict(folder.path().join("case.toml"), &[]),
        &["blade.chord"],
    );
    let prediction = predict(&folder, &["blade.chord=10 cm"]);
    let upper = &prediction.sides[0].stations;
    assert_eq!(upper[0].surface, Side::Pressure);
    let fastest = upper
        .iter()
        .max_by(|a, b| a.velocity.total_cmp(&b.velocity))
        .unwrap();
    assert_relative_eq!(fastest.mach, 0.06, max_relative = 0.01);
    assert_relative_eq!(
        fastest.distance,
        0.05 * std::f64::consts::FRAC_PI_2,
        max_relative = 0.03
    );
}

#[test]
fn a_wall_table_is_interpolated_and_may_step() {
    let folder = cylinder_taps(0.0);
    let wall = "surface,s_mm,Tw (°C)\nsuction,0,0\nsuction,20,20\npressure,0,0\npressure,10,0\npressure,10,15\n";
    fs::write(folder.path().join("wall.csv"), wall).unwrap();
    let prediction = predict(&folder, &["wall.temperature=wall.csv"]);
    let wall = |side: usize, s| {
        at(&prediction.sides[side], s, |station| {
            station.wall_temperature
        }) - 273.15
    };
    for (found, expected) in [
        (wall(0, 0.01), 10.0),
        (wall(0, 0.03), 20.0),
        (wall(1, 0.009), 0.0),
        (wall(1, 0.011), 15.0),
    ] {
        assert_relative_eq!(found, expected, epsilon = 1e-9);
    }
}

#[test]
fn what_has_no_effect_is_told() {
    assert!(
        c3x(&["models.start=5 m"])
            .warnings
            .concat()
            .contains("5 m, lies past its end")
    );
    assert_refused(
        with_case("[wall]", "[wall]\nunheated_length = \"1 m\""),
        &["unheated_length", "outside"],
    );

    let plate = rig(0.1, |_| 2.0);
    fs::write(plate.path().join("wall.csv"), "s_mm,tw_K\n0,290\n4,280\n").unwrap();
    assert!(
        predict(&plate, &["wall.temperature=wall.csv"])
            .notes
            .concat()
            .contains("s/arc = 0.040")
    );
    let porous = |model| {
        predict(&plate, &["transpiration.coolant_temperature=280 K", model])
            .notes
            .concat()
    };
    assert!(porous("models.laminar=spalding").contains("own method"));
    assert!(!porous("models.start=none").contains("own method"));
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let (case, edge) = (
        example("integral.toml").replace("table = \"heat-transfer.csv\"", ""),
        example("pressure.csv"),
    );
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
    assert_eq!(text(folder.path().join("other.csv")), edge);
}
