//! Profiles in the layouts in which they are stored, and their trailing edges.

use std::f64::consts::TAU;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::files::ProfileOptions;
use bladeheat::predict::cascade::{Cascade, CascadeFlow, Profile, TrailingEdge};

use super::helpers::*;
use crate::common::cases::folder_with;
use crate::common::{bladeheat, text};

fn flow_at(
    angle: f64,
    file: &str,
    columns: Option<&str>,
    edge: Option<TrailingEdge>,
) -> Result<CascadeFlow, String> {
    let folder = folder_with(&[("profile.dat", file.as_bytes())]);
    let mut options = ProfileOptions::default();
    (options.columns, options.trailing_edge) = (columns.map(Into::into), edge);
    let profile = Profile::read_with(&folder.path().join("profile.dat"), &options);
    profile
        .and_then(|profile| Cascade::new(1000.0, angle).solve(&profile))
        .map_err(|error| error.to_string())
}

fn flow(file: &str) -> Result<CascadeFlow, String> {
    flow_at(4.0, file, None, None)
}

fn good() -> String {
    text(input("profile-extra-columns/good.dat"))
}

fn rewritten(row: impl Fn(usize, f64, f64) -> String) -> String {
    let file = good();
    let points = file
        .lines()
        .skip(1)
        .map(|line| line.split_once(' ').unwrap());
    points
        .enumerate()
        .map(|(i, (x, y))| row(i, x.parse().unwrap(), y.parse().unwrap()) + "\n")
        .collect()
}

/// Both surfaces from the nose, which only the first lists.
fn lednicer(counts: &str) -> String {
    let mut lines: Vec<String> = good().lines().skip(1).map(String::from).collect();
    lines[..13].reverse();
    format!(
        "name\n{counts}\n\n{}\n\n{}\n",
        lines[..13].join("\n"),
        lines[13..].join("\n")
    )
}

#[test]
fn every_layout_gives_the_lift_of_the_plain_file() {
    let samples = [
        "profile-extra-columns/xyz.dat",
        "profile-extra-columns/index-xy.dat",
        "profile-extra-columns/blade.x",
        "profile-extra-columns/two-sides.csv",
        "profile-extra-columns/cfd.csv",
        "profile-tabs-and-spaces/mixed.dat",
        "profile-trailing-remark/remark.dat",
        "last-rows-dropped/profile.dat",
    ];
    let abreast = text(input("profile-extra-columns/two-sides.csv"));
    let mut scrambled: Vec<String> = good()
        .lines()
        .skip(1)
        .map(|line| format!("{line}\n"))
        .collect();
    scrambled.sort();
    let made = [
        format!("x_ss,y_ss,x_ps,y_ps\n{abreast}"),
        format!(
            "Suction,,Pressure,\nx,y,x,y\n{}",
            abreast.replace(",1.000000,0.000000\n", ",,\n,,1,0\n")
        ),
        abreast
            .lines()
            .map(|line| line.split(',').collect::<Vec<_>>())
            .map(|cells| format!("{} {} {}\n", cells[0], cells[1], cells[3]))
            .collect(),
        rewritten(|i, x, y| format!("{} 0.25 {x} {y}", i + 1)),
        rewritten(|_, x, y| format!("{x} {y} {}", (4.0 - y * y).sqrt())),
        rewritten(|_, x, y| format!("{x:.6}{y:.6}")),
        rewritten(|i, x, y| format!("{x}\t\t{y}{}", if i == 24 { "  trailing edge" } else { "" })),
        format!(
            "{}\n20 nov 2005\n0.99976 -0.00015 -> 0.99976 -0.000149\n",
            good()
        ),
        format!("25 1\n{}", rewritten(|_, x, y| format!("{x} {y}"))),
        scrambled.concat(),
        rewritten(|i, x, y| format!("{} {x} {y}", 900 - 7 * i)),
        format!(
            "x y z\n{}{}",
            rewritten(|_, x, y| format!("{x} 0 {y}")),
            rewritten(|_, x, y| format!("{x} 0.1 {y}"))
        ),
        lednicer("13. 13."),
        lednicer("13. 12."),
    ];
    for file in samples
        .map(|name| text(input(name)))
        .into_iter()
        .chain(made)
    {
        let lift = flow(&file)
            .unwrap_or_else(|error| panic!("{error}\n{file}"))
            .lift_coefficient;
        assert_abs_diff_eq!(lift, 0.9890, epsilon = 5e-5);
    }
}

#[test]
fn columns_that_are_not_plain_can_be_named() {
    let file = rewritten(|_, x, y| format!("{} {y} {x}", 9.0 * y));
    assert_refused(flow(&file), &["3 columns", "--columns"]);
    assert_abs_diff_eq!(
        flow_at(4.0, &file, Some("-,y,x"), None)
            .unwrap()
            .lift_coefficient,
        0.9890,
        epsilon = 5e-5
    );
    let folder = folder_with(&[("profile.dat", file.as_bytes())]);
    let ran = bladeheat(
        &folder,
        &[
            "cascade",
            "profile.dat",
            "--pitch=1000",
            "--inlet-angle=4",
            "--columns",
            "-,y,x",
        ],
    )
    .ok();
    assert!(
        ran.out.contains("0.9890") && ran.err.contains("`y` as y, `x` as x"),
        "{ran:?}"
    );
}

#[test]
fn what_is_not_one_whole_section_facing_the_flow_is_refused() {
    let sample = |name: &str| text(input("profile-half-or-backwards").join(name));
    assert_refused(
        flow(&sample("one-surface.dat")),
        &["100 % of the chord", "part of a profile"],
    );
    assert_refused(
        flow(&sample("backwards.dat")),
        &["back to front", "--trailing-edge"],
    );
    assert!(
        flow_at(
            4.0,
            &sample("backwards.dat"),
            None,
            Some(TrailingEdge::Round)
        )
        .is_ok()
    );
    assert_refused(
        flow(&format!(
            "{}999.0 999.0\n{}",
            good(),
            rewritten(|_, x, y| format!("{} {y}", x + 2.0))
        )),
        &["line 27", "second blade"],
    );
    let section = |z: f64| rewritten(|_, x, y| format!("{x} {} {z}", y * (1.0 + z)));
    assert_refused(flow(&(section(0.0) + &section(0.05))), &["one section"]);
    assert_refused(
        flow(
            &(rewritten(|_, x, y| format!("{x} {y}"))
                + &rewritten(|_, x, y| format!("{x} {}", 1.1 * y))),
        ),
        &["more than once"],
    );
}

#[test]
fn a_symmetric_flatback_has_no_lift_however_its_base_is_drawn() {
    let open = text(input("te-rounded-flatback/flatback.dat"));
    let base = |points: i32| {
        (1..points)
            .map(|i| format!("1.0 {}\n", 0.09 * (f64::from(i) / f64::from(points) - 0.5)))
            .collect::<String>()
    };
    for file in [
        open.clone(),
        open.clone() + "0.9991 0.0501\n",
        open.clone() + &base(7),
        open.clone() + &base(12),
    ] {
        assert_abs_diff_eq!(
            flow_at(0.0, &file, None, None).unwrap().lift_coefficient,
            0.0,
            epsilon = 5e-3
        );
        // XFOIL gives 0.57 for the open one.
        assert_relative_eq!(
            flow(&file).unwrap().lift_coefficient,
            0.57,
            max_relative = 0.1
        );
    }
    assert_says(&flow(&open).unwrap().warnings, "base 10.0 % of the chord");
    let ellipse: String = (0..81)
        .map(|i| TAU * (f64::from(i) + 0.3) / 81.0)
        .map(|t| format!("{} {}\n", t.cos(), 0.4 * t.sin()))
        .collect();
    assert_abs_diff_eq!(
        flow_at(0.0, &ellipse, None, None).unwrap().lift_coefficient,
        0.0,
        epsilon = 0.01
    );
}

#[test]
fn a_lift_that_hangs_on_the_last_points_is_warned_of_until_the_user_chooses() {
    assert_eq!(flow(&good()).unwrap().warnings, Vec::<String>::new());
    assert_says(
        &flow(&rewritten(|i, x, y| {
            format!("{x} {}", if i == 7 { y - 0.04 } else { y })
        }))
        .unwrap()
        .warnings,
        "dent at x = 0.37059",
    );
    let cut_short = good()
        .lines()
        .take(23)
        .map(|line| format!("{line}\n"))
        .collect::<String>();
    assert_says(&flow(&cut_short).unwrap().warnings, "--trailing-edge");
    for &edge in TrailingEdge::ALL {
        assert_eq!(
            flow_at(4.0, &cut_short, None, Some(edge))
                .unwrap()
                .trailing_edge,
            edge
        );
    }
    assert_eq!(
        flow_at(4.0, &cut_short, None, Some(TrailingEdge::Sharp))
            .unwrap()
            .warnings,
        Vec::<String>::new()
    );
}
