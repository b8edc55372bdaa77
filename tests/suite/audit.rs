//! `bladeheat audit` on a single run, and its plots.
//!
//! A *golden* is a stored deck, with the output that gfortran's build of the old program gave for
//! it. In the old program's output, ALAM is Pohlhausen's Λ, THETA is the momentum thickness, and HL
//! and HX are the laminar and the turbulent h. DTFRMX is its routine that iterates for the thermal
//! layer's thickness.

use std::fs;
use std::sync::LazyLock;

use approx::assert_relative_eq;
use bladeheat::legacy::thermodynamics;
use serde_json::Value;

use crate::common::*;

/// The JSON audit of a golden deck, with the constants that its golden was made with.
fn audit_of(deck: &str) -> Value {
    let flags = set_flags(deck);
    let mut args = vec!["audit", "--json"];
    args.extend(flags.iter().map(String::as_str));
    bladeheat(golden(deck), &args).ok().json()
}

/// The audit of the C3X vane's suction side, which several tests share.
static SUCTION_AUDIT: LazyLock<Value> = LazyLock::new(|| audit_of("c3x-149-suction"));

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// The item of a JSON list that has `value` under `key`.
fn find<'a>(list: &'a Value, key: &str, value: &str) -> &'a Value {
    items(list)
        .iter()
        .find(|item| item[key] == value)
        .unwrap_or_else(|| panic!("no item has the {key} {value}"))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Every value that a listing prints after `label`, in order.
fn printed_values(listing: &str, label: &str) -> Vec<f64> {
    const FIELD_WIDTH: usize = 15;
    listing
        .split(label)
        .skip(1)
        .map(|rest| rest[..FIELD_WIDTH].trim().parse().unwrap())
        .collect()
}

/// The number of decimal digits in which two values agree.
fn digits_in_common(value: f64, reference: f64) -> f64 {
    -(value / reference - 1.0).abs().log10()
}

#[track_caller]
fn assert_warns(audit: &Value, expected: &str) {
    let warnings = audit["warnings"].to_string();
    assert!(warnings.contains(expected), "{warnings}");
}

#[test]
fn double_precision_moves_the_suction_sides_transition() {
    assert_warns(&SUCTION_AUDIT, "from 0.16102 to 0.16107 ft");
}

#[test]
fn alam_has_far_fewer_reliable_digits_than_hl_because_of_the_velocity_slope() {
    for station in items(&SUCTION_AUDIT["stations"]) {
        if station["regime"] == "laminar" {
            let alam_digits = number(&station["digits"]["ALAM"]);
            let h_digits = number(&station["digits"]["HL"]);
            assert!(alam_digits + 1.0 < h_digits, "{station}");
        }
    }
    let largest_loss = SUCTION_AUDIT["losses"][0]["expression"].as_str().unwrap();
    assert!(largest_loss.starts_with("dU/dx"));
}

/// gfortran's builds in single and in double precision are an independent check of the estimate.
#[test]
fn estimated_digits_of_alam_match_gfortrans_two_precisions() {
    const STATIONS: usize = 15;
    let alam_in =
        |path: &str| printed_values(&read_text(root().join("golden").join(path)), "ALAM=");
    let single = alam_in("decks/c3x-149-suction/O.OUT");
    let double = alam_in("variants/f64/c3x-149-suction.OUT");

    // Station 0 is the stagnation point, where ALAM is a constant.
    let mut total_surplus = 0.0;
    for index in 1..=STATIONS {
        let estimated = number(&SUCTION_AUDIT["stations"][index]["digits"]["ALAM"]);
        total_surplus += digits_in_common(single[index], double[index]) - estimated;
    }
    let mean_surplus = total_surplus / STATIONS as f64;
    assert!((-0.2..1.0).contains(&mean_surplus));
}

#[test]
fn the_budget_is_sorted_and_names_every_source() {
    let budget = &SUCTION_AUDIT["budget"];
    for quantity in ["h", "momentum_thickness", "transition"] {
        let effects = &budget[quantity];
        let sizes = items(effects).iter().map(|effect| number(&effect["worst"]));
        assert!(sizes.rev().is_sorted());
        for source in [
            "single precision",
            "rounding noise",
            "math library",
            "step size",
            "DTFRMX tolerance",
            "last typed digit",
            "cubic overshoot",
        ] {
            // This panics if the source is missing.
            find(effects, "source", source);
        }
    }

    let solver_effect = find(&budget["h"], "source", "DTFRMX tolerance");
    assert!((1e-6..1e-4).contains(&number(&solver_effect["worst"])));
}

#[test]
fn the_extrapolated_value_matches_a_run_with_a_much_shorter_step() {
    let refinements = &SUCTION_AUDIT["step_size"];
    let refinement = find(refinements, "quantity", "laminar momentum thickness");
    assert_relative_eq!(number(&refinement["order"]), 1.0, epsilon = 0.1);
    // The refinement is reported at the first station downstream of the stagnation point.
    assert_relative_eq!(number(&refinement["x_ft"]), 0.01, max_relative = 1e-6);

    let args = ["legacy", "--stdout", "--precision=f64", "--set=DX=2.5E-7"];
    let listing = bladeheat(golden("c3x-149-suction"), &args).ok().out;
    let with_short_step = printed_values(&listing, "THETA=")[1];

    let error_before = (number(&refinement["values"][0]) - with_short_step).abs();
    let error_after = (number(&refinement["extrapolated"]) - with_short_step).abs();
    assert!(error_after < 0.05 * error_before);
}

#[test]
fn the_pressure_sides_transition_depends_on_one_dip() {
    assert_warns(
        &audit_of("c3x-149-pressure"),
        "0.0331 ft depends on one dip in the velocity: point 3",
    );
}

#[test]
fn a_station_that_changes_regime_is_not_an_error_in_h() {
    // This deck prints every step, so any move of transition changes the regime of some stations.
    // h is four times as large in the turbulent regime.
    let audit = audit_of("transition-on-print-step");
    assert_warns(&audit, "between laminar and turbulent");
    for effect in items(&audit["budget"]["h"]) {
        if effect["kind"] == "input" {
            assert!(number(&effect["worst"]) < 0.3, "{effect}");
        }
    }
}

#[test]
fn a_quirk_is_reported_only_on_decks_that_it_affects() {
    let effect = |audit: &Value, quirk| find(&audit["quirks"], "name", quirk)["effect"].clone();
    for quirk in [
        "slope-noise",
        "gamma-mismatch",
        "nose-diameter",
        "abrupt-transition",
        "thermal-start",
    ] {
        assert!(effect(&SUCTION_AUDIT, quirk).is_string(), "{quirk}");
    }
    for (quirk, deck) in [
        ("zero-slope-start", "negative-slope"),
        ("delta-errors", "too-hot"),
        ("stale-gas-properties", "too-cold"),
        ("close-stations", "tripled-station"),
        ("print-counter", "slow-start"),
        ("runs-past-end", "no-transition"),
    ] {
        assert!(effect(&audit_of(deck), quirk).is_string(), "{quirk}");
        assert!(effect(&SUCTION_AUDIT, quirk).is_null(), "{quirk}");
    }
    assert!(effect(&audit_of("cylinder"), "nose-diameter").is_null());
    assert!(effect(&SUCTION_AUDIT, "entropy-coefficient").is_null());
}

/// Entropy should satisfy T·ds/dT = cp. The wrong digit leaves a difference of 4·10⁻⁸·T.
#[test]
fn the_wrong_digit_in_the_entropy_is_reproduced() {
    let air_at = |temperature: f64| thermodynamics(0.0, temperature).unwrap();
    let entropy_slope = (air_at(1000.1).entropy - air_at(999.9).entropy) / 0.2;
    let difference = air_at(1000.0).specific_heat - 1000.0 * entropy_slope;
    assert_relative_eq!(difference, 4e-5, max_relative = 0.01);
}

#[test]
fn the_seed_alone_decides_the_random_part_of_an_audit() {
    let report_with_seed = |seed| {
        let args = ["audit", "--set=DX=1e-4", "--seed", seed];
        bladeheat(golden("constants-uneven-print"), &args).ok().out
    };
    let report = report_with_seed("1");
    assert_eq!(report, report_with_seed("1"));
    assert_ne!(report, report_with_seed("2"));
    // Every report has a caveat that the old program's h is 38 % off the C3X measurements.
    assert!(report.contains("38 %"));
}

#[test]
fn pages_and_plots_are_self_contained_and_escape_the_folders_name() {
    let parent = tempfile::tempdir().unwrap();
    let name = if cfg!(unix) { "<script>&\x07" } else { "a&b" };
    let folder = parent.path().join(name);

    // The second deck's output is full of NaN.
    for deck in ["four-points", "negative-slope"] {
        let _ = fs::remove_dir_all(&folder);
        fs::rename(copy_of_golden_deck(deck).keep(), &folder).unwrap();

        let args = ["audit", name, "--set=DX=1e-4", "--html", "page.html"];
        bladeheat(&parent, &args).ok();
        assert_eq!(files_in(&folder), ["N.OUT", "v1.OUT"]);
        bladeheat(&parent, &["legacy", name, "--plot", "plot.svg"]).ok();

        for (file, plot_count) in [("page.html", 8), ("plot.svg", 1)] {
            let content = read_text(parent.path().join(file));
            assert!(content.contains("&amp;"), "{file}");
            assert!(content.contains("</tspan> (ft/s)"), "{file}");
            assert_eq!(content.matches("<svg").count(), plot_count, "{file}");
            for forbidden in ["<script", "\x07", "src=", "href=", "\"NaN"] {
                assert!(!content.contains(forbidden), "{file} has {forbidden:?}");
            }
        }
    }
}

#[test]
fn a_run_that_cannot_finish_or_is_too_large_is_not_audited() {
    // The march starts only once the speed reaches 6 ft/s, which it never does in this deck.
    bladeheat(scratch_deck("4", "0 0\n1 2\n2 3\n3 4\n"), &["audit"]).fails(3, "6 ft/s");
    bladeheat(golden("moving-start"), &["audit", "--set=PRINT=1e-5"]).fails(2, "5000 stations");
}

/// With this deck and step, single precision moves transition, and by the same amount in every run
/// with random rounding. So the scatter of those runs alone would claim too many digits.
#[test]
fn no_station_claims_more_digits_than_agree_with_double_precision() {
    const STEP: &str = "--set=DX=5e-6";
    let audit = bladeheat(golden("four-points"), &["audit", "--json", STEP])
        .ok()
        .json();

    let x_and_h_in = |precision: &str| -> Vec<(f64, f64)> {
        let args = ["legacy", "--csv=-", "--fix=print-interval", precision, STEP];
        let csv = bladeheat(copy_of_golden_deck("four-points"), &args)
            .ok()
            .out;
        let cell = |row: &str, column| row.split(',').nth(column).unwrap().parse().unwrap();
        let (x_column, h_column) = (0, 4);
        csv.lines()
            .filter(|row| row.contains(",laminar") || row.contains(",turbulent"))
            .map(|row| (cell(row, x_column), cell(row, h_column)))
            .collect()
    };
    let single = x_and_h_in("--precision=f32");
    let double = x_and_h_in("--precision=f64");

    let mut checked = 0;
    for ((x, h_single), (_, h_double)) in single.into_iter().zip(double) {
        let is_at_x = |station: &&Value| (number(&station["x_ft"]) - x).abs() < 1e-7;
        let Some(station) = items(&audit["stations"]).iter().find(is_at_x) else {
            continue;
        };
        let digits = &station["digits"];
        let Some(claimed) = digits["HL"].as_f64().or(digits["HX"].as_f64()) else {
            continue;
        };
        let confirmed = digits_in_common(h_single, h_double);
        assert!(claimed <= confirmed + 0.3, "{x}: {claimed}");
        checked += 1;
    }
    assert!(checked > 5);
}
