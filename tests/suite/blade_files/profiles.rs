//! Tests of the layouts in which profiles are stored, and of their trailing edges.
//!
//! Most tests rewrite one plain aerofoil of 25 points, and compare its lift as an isolated blade.

use std::f64::consts::TAU;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::files::ProfileOptions;
use bladeheat::predict::cascade::{Cascade, CascadeFlow, Profile, TrailingEdge};

use super::helpers::*;
use crate::common::cases::folder_with;
use crate::common::{bladeheat, read_text};

/// A pitch of so many chords that the blades do not feel each other.
const ISOLATED_PITCH: f64 = 1000.0;
/// The inlet angle of most tests, in degrees.
const INCIDENCE: f64 = 4.0;
/// The lift coefficient of the plain aerofoil at [`INCIDENCE`].
const PLAIN_LIFT: f64 = 0.9890;

/// Reads a profile from a file's text, and solves its flow at an inlet angle in degrees.
fn solve_with(file: &str, angle: f64, options: &ProfileOptions) -> Result<CascadeFlow, String> {
    let folder = folder_with(&[("profile.dat", file.as_bytes())]);
    Profile::read_with(&folder.path().join("profile.dat"), options)
        .and_then(|profile| Cascade::new(ISOLATED_PITCH, angle).solve(&profile))
        .map_err(|error| error.to_string())
}

fn solve(file: &str) -> Result<CascadeFlow, String> {
    solve_with(file, INCIDENCE, &ProfileOptions::default())
}

fn solve_with_trailing_edge(file: &str, kind: TrailingEdge) -> Result<CascadeFlow, String> {
    let mut options = ProfileOptions::default();
    options.trailing_edge = Some(kind);
    solve_with(file, INCIDENCE, &options)
}

fn lift_at_zero_incidence(file: &str) -> f64 {
    solve_with(file, 0.0, &ProfileOptions::default())
        .unwrap()
        .lift_coefficient
}

/// The plain aerofoil's Selig file: a name, and then x and y from the trailing edge.
fn plain_file() -> String {
    read_text(input("profile-extra-columns/good.dat"))
}

/// The plain aerofoil's lines of x and y, each with its line ending.
fn plain_lines() -> Vec<String> {
    plain_file()
        .lines()
        .skip(1)
        .map(|line| format!("{line}\n"))
        .collect()
}

/// Writes a line for each point of the plain aerofoil. `row` makes it from the index, x and y.
fn rewritten(row: impl Fn(usize, f64, f64) -> String) -> String {
    let mut file = String::new();
    for (index, line) in plain_file().lines().skip(1).enumerate() {
        let (x, y) = line.split_once(' ').unwrap();
        file += &row(index, x.parse().unwrap(), y.parse().unwrap());
        file += "\n";
    }
    file
}

/// The plain aerofoil as a Lednicer file, with this line of `counts`. Both surfaces run from the
/// leading edge, which only the first lists.
fn lednicer(counts: &str) -> String {
    let mut lines = plain_lines();
    // The upper surface has the first 13 of the 25 points.
    let (upper, lower) = lines.split_at_mut(13);
    upper.reverse();
    format!("name\n{counts}\n\n{}\n{}", upper.concat(), lower.concat())
}

#[track_caller]
fn assert_has_plain_lift(file: &str) {
    let flow = solve(file).unwrap_or_else(|error| panic!("{error}\n{file}"));
    assert_abs_diff_eq!(flow.lift_coefficient, PLAIN_LIFT, epsilon = 5e-5);
}

#[test]
fn stored_profiles_give_the_lift_of_the_plain_file() {
    for name in [
        "profile-extra-columns/xyz.dat",
        "profile-extra-columns/index-xy.dat",
        "profile-extra-columns/blade.x",
        "profile-extra-columns/two-sides.csv",
        "profile-extra-columns/cfd.csv",
        "profile-tabs-and-spaces/mixed.dat",
        "profile-trailing-remark/remark.dat",
        "last-rows-dropped/profile.dat",
    ] {
        assert_has_plain_lift(&read_text(input(name)));
    }
}

#[test]
fn surfaces_side_by_side_give_the_lift_of_the_plain_file() {
    let side_by_side = read_text(input("profile-extra-columns/two-sides.csv"));
    assert_has_plain_lift(&format!("x_ss,y_ss,x_ps,y_ps\n{side_by_side}"));

    let with_empty_cells = side_by_side.replace(",1.000000,0.000000\n", ",,\n,,1,0\n");
    assert_has_plain_lift(&format!("Suction,,Pressure,\nx,y,x,y\n{with_empty_cells}"));

    // The columns are x and y of one surface, and then x and y of the other.
    let mut with_shared_x = String::new();
    for line in side_by_side.lines() {
        let cells: Vec<&str> = line.split(',').collect();
        with_shared_x += &format!("{} {} {}\n", cells[0], cells[1], cells[3]);
    }
    assert_has_plain_lift(&with_shared_x);
}

#[test]
fn extra_columns_do_not_change_a_profiles_lift() {
    // A row number, and a constant.
    assert_has_plain_lift(&rewritten(|i, x, y| format!("{} 0.25 {x} {y}", i + 1)));
    // The z of a section on a cylinder.
    assert_has_plain_lift(&rewritten(|_, x, y| {
        format!("{x} {y} {}", (4.0 - y * y).sqrt())
    }));
    // A mesh's node numbers.
    assert_has_plain_lift(&rewritten(|i, x, y| format!("{} {x} {y}", 900 - 7 * i)));

    // A section in x and z, on two planes of y.
    let plane = |y: f64| rewritten(|_, x, z| format!("{x} {y} {z}"));
    assert_has_plain_lift(&format!("x y z\n{}{}", plane(0.0), plane(0.1)));
}

#[test]
fn remarks_counts_and_the_order_of_points_do_not_change_a_profiles_lift() {
    // Fields that touch.
    assert_has_plain_lift(&rewritten(|_, x, y| format!("{x:.6}{y:.6}")));

    // Remarks after the last point, and below the table.
    assert_has_plain_lift(&rewritten(|i, x, y| {
        let remark = if i == 24 { "  trailing edge" } else { "" };
        format!("{x}\t\t{y}{remark}")
    }));
    let closing_remarks = "20 nov 2005\n0.99976 -0.00015 -> 0.99976 -0.000149\n";
    assert_has_plain_lift(&format!("{}\n{closing_remarks}", plain_file()));

    // A first line that counts the points.
    assert_has_plain_lift(&format!(
        "25 1\n{}",
        rewritten(|_, x, y| format!("{x} {y}"))
    ));
    assert_has_plain_lift(&lednicer("13. 13."));
    assert_has_plain_lift(&lednicer("13. 12."));

    let mut sorted_by_x = plain_lines();
    sorted_by_x.sort();
    assert_has_plain_lift(&sorted_by_x.concat());
}

#[test]
fn ambiguous_columns_of_a_profile_can_be_named() {
    let file = rewritten(|_, x, y| format!("{} {y} {x}", 9.0 * y));
    assert_refused(solve(&file), &["3 columns", "--columns"]);

    let mut options = ProfileOptions::default();
    options.columns = Some("-,y,x".into());
    let flow = solve_with(&file, INCIDENCE, &options).unwrap();
    assert_abs_diff_eq!(flow.lift_coefficient, PLAIN_LIFT, epsilon = 5e-5);

    let folder = folder_with(&[("profile.dat", file.as_bytes())]);
    let args = [
        "cascade",
        "profile.dat",
        "--pitch=1000",
        "--inlet-angle=4",
        "--columns",
        "-,y,x",
    ];
    let ran = bladeheat(&folder, &args).ok();
    assert!(ran.out.contains("0.9890"), "{ran:?}");
    assert!(ran.err.contains("`y` as y, `x` as x"), "{ran:?}");
}

#[test]
fn a_profile_that_is_not_one_whole_section_facing_the_flow_is_refused() {
    let one_surface = read_text(input("profile-half-or-backwards/one-surface.dat"));
    assert_refused(
        solve(&one_surface),
        &["100 % of the chord", "part of a profile"],
    );

    let backwards = read_text(input("profile-half-or-backwards/backwards.dat"));
    assert_refused(solve(&backwards), &["back to front", "--trailing-edge"]);
    assert!(solve_with_trailing_edge(&backwards, TrailingEdge::Round).is_ok());

    // MISES separates the elements of a blade by the point (999, 999).
    let second_element = rewritten(|_, x, y| format!("{} {y}", x + 2.0));
    let two_elements = format!("{}999.0 999.0\n{second_element}", plain_file());
    assert_refused(solve(&two_elements), &["line 27", "second blade"]);

    let section = |z: f64| rewritten(|_, x, y| format!("{x} {} {z}", y * (1.0 + z)));
    let two_sections = section(0.0) + &section(0.05);
    assert_refused(solve(&two_sections), &["one section"]);

    let outline = |thickening: f64| rewritten(|_, x, y| format!("{x} {}", thickening * y));
    let two_outlines = outline(1.0) + &outline(1.1);
    assert_refused(solve(&two_outlines), &["more than once"]);
}

#[test]
fn a_symmetric_flatback_has_no_lift_however_its_base_is_drawn() {
    let open = read_text(input("te-rounded-flatback/flatback.dat"));
    // These are evenly spaced points across the base, at x = 1.
    let points_on_base = |intervals: i32| -> String {
        (1..intervals)
            .map(|i| {
                format!(
                    "1.0 {}\n",
                    0.09 * (f64::from(i) / f64::from(intervals) - 0.5)
                )
            })
            .collect()
    };
    for base in [
        "",
        "0.9991 0.0501\n",
        &points_on_base(7),
        &points_on_base(12),
    ] {
        let file = format!("{open}{base}");
        assert_abs_diff_eq!(lift_at_zero_incidence(&file), 0.0, epsilon = 5e-3);
        // At 4°, XFOIL gives 0.57 for the open base.
        assert_relative_eq!(
            solve(&file).unwrap().lift_coefficient,
            0.57,
            max_relative = 0.1
        );
    }
    assert_says(&solve(&open).unwrap().warnings, "base 10.0 % of the chord");
}

#[test]
fn an_ellipse_has_no_lift_even_if_its_points_are_not_symmetric() {
    let ellipse: String = (0..81)
        .map(|i| TAU * (f64::from(i) + 0.3) / 81.0)
        .map(|angle| format!("{} {}\n", angle.cos(), 0.4 * angle.sin()))
        .collect();
    assert_abs_diff_eq!(lift_at_zero_incidence(&ellipse), 0.0, epsilon = 0.01);
}

#[test]
fn a_dent_in_a_profile_gets_a_warning() {
    assert_eq!(solve(&plain_file()).unwrap().warnings, Vec::<String>::new());

    let dented = rewritten(|i, x, y| format!("{x} {}", if i == 7 { y - 0.04 } else { y }));
    assert_says(&solve(&dented).unwrap().warnings, "dent at x = 0.37059");
}

#[test]
fn a_lift_that_depends_on_the_kind_of_trailing_edge_gets_a_warning_until_the_user_chooses() {
    // The name and 22 of the 25 points are kept, so the outline is open at the trailing edge.
    let cut_short: String = plain_file()
        .lines()
        .take(23)
        .map(|line| format!("{line}\n"))
        .collect();
    assert_says(&solve(&cut_short).unwrap().warnings, "--trailing-edge");

    for &kind in TrailingEdge::ALL {
        let flow = solve_with_trailing_edge(&cut_short, kind).unwrap();
        assert_eq!(flow.trailing_edge, kind);
    }
    let sharp = solve_with_trailing_edge(&cut_short, TrailingEdge::Sharp).unwrap();
    assert_eq!(sharp.warnings, Vec::<String>::new());
}
