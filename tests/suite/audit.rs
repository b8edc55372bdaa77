//! `bladeheat audit`, and the plots.

use std::fs;
use std::sync::LazyLock;

use crate::common::*;
use approx::assert_relative_eq;
use bladeheat::legacy::thermodynamics;
use serde_json::Value;

fn audit(deck: &str) -> Value {
    let flags = set_flags(deck);
    let args: Vec<&str> = ["audit", "--json"]
        .into_iter()
        .chain(flags.iter().map(String::as_str))
        .collect();
    bladeheat(golden(deck), &args).ok().json()
}

static SUCTION: LazyLock<Value> = LazyLock::new(|| audit("c3x-149-suction"));

fn find<'a>(list: &'a Value, key: &str, value: &str) -> &'a Value {
    list.as_array()
        .unwrap()
        .iter()
        .find(|item| item[key] == value)
        .unwrap_or_else(|| panic!("no {value}"))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn double_precision_moves_the_suction_sides_transition() {
    assert!(
        SUCTION["warnings"]
            .to_string()
            .contains("from 0.16102 to 0.16107 ft")
    );
}

#[test]
fn alam_has_far_fewer_digits_than_hl_and_the_slope_is_to_blame() {
    for station in SUCTION["stations"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|station| station["regime"] == "laminar")
    {
        assert!(
            number(&station["digits"]["ALAM"]) + 1.0 < number(&station["digits"]["HL"]),
            "{station}"
        );
    }
    assert!(
        SUCTION["losses"][0]["expression"]
            .as_str()
            .unwrap()
            .starts_with("dU/dx")
    );
}

/// The ensemble never sees double precision, so gfortran's two builds are an independent check of it.
#[test]
fn the_estimated_digits_are_those_that_double_precision_confirms() {
    let alam = |path: &str| -> Vec<f64> {
        let listing = text(root().join("golden").join(path));
        listing
            .split("ALAM=")
            .skip(2)
            .take(15)
            .map(|rest| rest[..15].trim().parse().unwrap())
            .collect()
    };
    let pairs = alam("decks/c3x-149-suction/O.OUT")
        .into_iter()
        .zip(alam("variants/f64/c3x-149-suction.OUT"));
    let surplus = pairs.enumerate().map(|(i, (single, double))| {
        -(single / double - 1.0).abs().log10()
            - number(&SUCTION["stations"][i + 1]["digits"]["ALAM"])
    });
    assert!((-0.2..1.0).contains(&(surplus.sum::<f64>() / 15.0)));
}

#[test]
fn the_budget_is_sorted_and_names_every_source() {
    for quantity in ["h", "momentum_thickness", "transition"] {
        let effects = &SUCTION["budget"][quantity];
        assert!(
            effects
                .as_array()
                .unwrap()
                .iter()
                .map(|effect| number(&effect["worst"]))
                .rev()
                .is_sorted()
        );
        for source in [
            "single precision",
            "rounding noise",
            "math library",
            "step size",
            "DTFRMX tolerance",
            "last typed digit",
            "cubic overshoot",
        ] {
            find(effects, "source", source);
        }
    }
    assert!((1e-6..1e-4).contains(&number(
        &find(&SUCTION["budget"]["h"], "source", "DTFRMX tolerance")["worst"]
    )));
}

#[test]
fn the_extrapolated_value_is_where_a_much_finer_step_goes() {
    let row = find(
        &SUCTION["step_size"],
        "quantity",
        "laminar momentum thickness",
    );
    assert_relative_eq!(number(&row["order"]), 1.0, epsilon = 0.1);
    let args = ["legacy", "--stdout", "--precision=f64", "--set=DX=2.5E-7"];
    let listing = bladeheat(golden("c3x-149-suction"), &args).ok().out;
    let finer: f64 = listing.split("THETA=").nth(2).unwrap()[..15]
        .trim()
        .parse()
        .unwrap();
    assert_relative_eq!(number(&row["x_ft"]), 0.01, max_relative = 1e-6);
    assert!(
        (number(&row["extrapolated"]) - finer).abs()
            < 0.05 * (number(&row["values"][0]) - finer).abs()
    );
}

#[test]
fn the_pressure_sides_transition_hangs_on_one_dip() {
    assert!(
        audit("c3x-149-pressure")["warnings"]
            .to_string()
            .contains("0.0331 ft hangs on one dip in the velocity: point 3")
    );
}

#[test]
fn a_station_that_changes_regime_is_not_an_error_in_h() {
    // Every step is printed, so any move of transition flips stations, across which h quadruples.
    let audit = audit("transition-on-print-step");
    assert!(
        audit["warnings"]
            .to_string()
            .contains("between laminar and turbulent"),
        "{}",
        audit["warnings"]
    );
    let effects = audit["budget"]["h"].as_array().unwrap();
    assert!(
        effects
            .iter()
            .filter(|effect| effect["kind"] == "input")
            .all(|effect| number(&effect["worst"]) < 0.3)
    );
}

#[test]
fn each_quirk_without_a_mend_is_seen_where_it_acts_and_not_elsewhere() {
    let effect = |audit: &Value, quirk| find(&audit["quirks"], "name", quirk)["effect"].clone();
    for quirk in [
        "slope-noise",
        "gamma-mismatch",
        "nose-diameter",
        "abrupt-transition",
        "thermal-start",
    ] {
        assert!(effect(&SUCTION, quirk).is_string(), "{quirk}");
    }
    for (quirk, deck) in [
        ("zero-slope-start", "negative-slope"),
        ("delta-errors", "too-hot"),
        ("stale-gas-properties", "too-cold"),
        ("close-stations", "tripled-station"),
        ("print-counter", "slow-start"),
        ("runs-past-end", "no-transition"),
    ] {
        assert!(
            effect(&audit(deck), quirk).is_string() && effect(&SUCTION, quirk).is_null(),
            "{quirk}"
        );
    }
    assert!(effect(&audit("cylinder"), "nose-diameter").is_null());
    assert!(effect(&SUCTION, "entropy-coefficient").is_null());
}

/// Entropy should satisfy T·ds/dT = cp. The wrong digit leaves 4·10⁻⁸·T.
#[test]
fn the_entropy_coefficient_is_reproduced() {
    let at = |t: f64| thermodynamics(0.0, t).unwrap();
    let slope = (at(1000.1).entropy - at(999.9).entropy) / 0.2;
    assert_relative_eq!(
        at(1000.0).specific_heat - 1000.0 * slope,
        4e-5,
        max_relative = 0.01
    );
}

#[test]
fn a_seed_gives_the_same_audit_and_another_seed_another() {
    let run = |seed| {
        bladeheat(
            golden("constants-uneven-print"),
            &["audit", "--set=DX=1e-4", "--seed", seed],
        )
        .ok()
        .out
    };
    assert!(run("1") == run("1") && run("1") != run("2"));
    assert!(run("1").contains("38 %"));
}

#[test]
fn pages_and_plots_stand_alone_and_keep_users_text_as_text() {
    let parent = tempfile::tempdir().unwrap();
    let name = if cfg!(unix) { "<script>&\x07" } else { "a&b" };
    // The second deck's output is full of NaN.
    for deck in ["four-points", "negative-slope"] {
        let _ = fs::remove_dir_all(parent.path().join(name));
        fs::rename(copy_of(deck).keep(), parent.path().join(name)).unwrap();
        bladeheat(
            &parent,
            &["audit", name, "--set=DX=1e-4", "--html", "page.html"],
        )
        .ok();
        assert_eq!(files_in(&parent.path().join(name)), ["N.OUT", "v1.OUT"]);
        bladeheat(&parent, &["legacy", name, "--plot", "plot.svg"]).ok();
        for (file, plots) in [("page.html", 8), ("plot.svg", 1)] {
            let content = text(parent.path().join(file));
            assert!(
                content.contains("&amp;")
                    && content.contains("</tspan> (ft/s)")
                    && content.matches("<svg").count() == plots
            );
            assert!(
                !["<script", "\x07", "src=", "href=", "\"NaN"]
                    .iter()
                    .any(|part| content.contains(part)),
                "{file}"
            );
        }
    }
}

#[test]
fn a_run_that_cannot_finish_or_is_too_large_is_not_audited() {
    bladeheat(deck_of("4", "0 0\n1 2\n2 3\n3 4\n"), &["audit"]).fails(3, "6 ft/s");
    bladeheat(golden("moving-start"), &["audit", "--set=PRINT=1e-5"]).fails(2, "5000 stations");
}

/// Single precision moves transition, and alike in every run with random rounding.
#[test]
fn no_station_claims_more_digits_than_agree_with_double_precision() {
    let settings = ["--set=DX=5e-6"];
    let audit = bladeheat(
        golden("four-points"),
        &[&["audit", "--json"], &settings[..]].concat(),
    )
    .ok()
    .json();
    let [single, double] = ["f32", "f64"].map(|precision| {
        let args = [
            "legacy",
            "--csv",
            "-",
            "--fix=print-interval",
            "--precision",
            precision,
        ];
        let rows = bladeheat(copy_of("four-points"), &[&args[..], &settings].concat())
            .ok()
            .out;
        let regular = rows
            .lines()
            .filter(|row| row.contains(",laminar") || row.contains(",turbulent"));
        regular
            .map(|row| {
                [0, 4].map(|column| row.split(',').nth(column).unwrap().parse::<f64>().unwrap())
            })
            .collect::<Vec<_>>()
    });
    let mut checked = 0;
    for ([x, h], [_, exact]) in single.into_iter().zip(double) {
        let stations = audit["stations"].as_array().unwrap();
        let Some(station) = stations
            .iter()
            .find(|own| (own["x_ft"].as_f64().unwrap() - x).abs() < 1e-7)
        else {
            continue;
        };
        let Some(claimed) = station["digits"]["HL"]
            .as_f64()
            .or(station["digits"]["HX"].as_f64())
        else {
            continue;
        };
        assert!(
            claimed <= 0.3 - (h / exact - 1.0).abs().log10(),
            "{x}: {claimed}"
        );
        checked += 1;
    }
    assert!(checked > 5);
}
