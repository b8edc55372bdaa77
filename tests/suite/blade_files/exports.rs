//! Tests that write one flow round the example's vane in the layouts of CFD programs' surface
//! exports, and read it back.

use bladeheat::predict::cascade::{Cascade, Profile, SurfacePoint};
use bladeheat::predict::{Prediction, Side};

use super::helpers::*;
use crate::common::{read_text, root};

/// The chord in metres of [`NO_ARCS`], a stored case that does not give the lengths of its sides.
const CHORD: f64 = 0.1;
/// The setting that gives the case the vane's profile.
const WITH_PROFILE: &str = "edge.profile=vane.dat";

/// The example's vane, and the flow round it. Lengths are in metres.
struct Vane {
    /// The text of the profile's file.
    profile: String,
    /// The points from the trailing edge along the pressure side, and back along the suction side.
    points: Vec<SurfacePoint>,
    /// The length of each side, indexed by [`Side`].
    arcs: [f64; 2],
    /// The prediction from a plain table of this flow.
    clean: Prediction,
}

impl Vane {
    fn solve() -> Self {
        let path = root().join("examples/cascade/vane.dat");
        let profile = Profile::read(&path).unwrap();
        let mut cascade = Cascade::new(0.65 * profile.chord(), 0.0);
        let (inlet_mach, gamma) = (0.15, 1.35);
        cascade.compressible = Some((inlet_mach, gamma));
        cascade.panels = 200;
        let flow = cascade.solve(&profile).unwrap();

        // Each side has 101 points from the leading edge. The export has that edge only once, and
        // lacks the trailing edge, so it has 199 points.
        let (suction, pressure) = flow.points.split_at(101);
        let mut points: Vec<SurfacePoint> = pressure[1..100]
            .iter()
            .rev()
            .chain(&suction[..100])
            .copied()
            .collect();

        // A real flow does not stagnate at the trailing edge, so the last 5 % gets a constant
        // speed.
        let near_exit = suction
            .iter()
            .rfind(|point| point.s_over_arc < 0.95)
            .unwrap();
        let scale = CHORD / flow.chord;
        for point in &mut points {
            point.x *= scale;
            point.y *= scale;
            if point.s_over_arc > 0.95 {
                point.mach = near_exit.mach;
                point.ps_over_pt = near_exit.ps_over_pt;
            }
        }

        let arcs = flow.arcs.map(|arc| arc * scale);
        let mut table = String::from("surface,s_m,ps_over_pt\n");
        for point in &points {
            let distance = point.s_over_arc * arcs[point.surface as usize];
            table += &format!("{},{distance},{}\n", point.surface, point.ps_over_pt);
        }
        Self {
            profile: read_text(path),
            points,
            arcs,
            clean: accepted(predict_with_files(NO_ARCS, &[("edge.csv", &table)], &[])),
        }
    }

    /// Writes a line for each point. `row` makes it from the point and its pressure in pascals.
    fn rows(&self, row: impl Fn(&SurfacePoint, f64) -> String) -> String {
        self.numbered_rows(|_, point, p| row(point, p))
    }

    /// Writes a line for each point. `row` makes it from the point's index, the point, and its
    /// pressure in pascals.
    fn numbered_rows(&self, row: impl Fn(usize, &SurfacePoint, f64) -> String) -> String {
        let line = |(index, point): (usize, &SurfacePoint)| {
            row(index, point, TOTAL_PRESSURE * point.ps_over_pt) + "\n"
        };
        self.points.iter().enumerate().map(line).collect()
    }

    /// Writes a line for each point of one side, from the point and its pressure in pascals.
    fn rows_on(&self, side: Side, row: impl Fn(&SurfacePoint, f64) -> String) -> String {
        self.points
            .iter()
            .filter(|point| point.surface == side)
            .map(|point| row(point, TOTAL_PRESSURE * point.ps_over_pt) + "\n")
            .collect()
    }

    /// Predicts with this edge table. The profile lies beside it.
    fn predict(&self, table: &str, settings: &[&str]) -> Outcome {
        predict_with_files(
            NO_ARCS,
            &[("edge.csv", table), ("vane.dat", &self.profile)],
            settings,
        )
    }
}

/// Puts the lines of a text in a scrambled but repeatable order.
fn shuffled(text: &str) -> String {
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    let mut shuffled = String::new();
    for step in 0..lines.len() {
        // 7919 is just a large prime.
        shuffled += lines.swap_remove(step * 7919 % lines.len());
    }
    shuffled
}

fn fluent_export(vane: &Vane) -> String {
    let rows = vane.numbered_rows(|index, point, p| {
        let gauge = p - 101_325.0;
        format!(
            "{:10} {:17.9E} {:17.9E} {gauge:17.9E}",
            index + 1,
            point.x,
            point.y
        )
    });
    format!(
        "nodenumber     x-coordinate     y-coordinate         pressure\n{}",
        shuffled(&rows)
    )
}

fn su2_export(vane: &Vane) -> String {
    let heading = r#""PointID","x","y","Density","Momentum_x","Momentum_y","Pressure","Mach""#;
    let rows = vane.numbered_rows(|index, point, p| {
        format!(
            "{index}, {:e}, {:e}, 1.1, 0, 0, {p:e}, 0.0",
            point.x, point.y
        )
    });
    format!("{heading}\n{}", shuffled(&rows))
}

fn paraview_export(vane: &Vane) -> String {
    let heading = r#""p","U:0","U:1","U:2","Points:0","Points:1","Points:2""#;
    let rows = vane.rows(|point, p| format!("{p},0,0,0,{},{},0.01", point.x, point.y));
    format!("{heading}\n{rows}")
}

fn cfx_export(vane: &Vane) -> String {
    let rows = vane.rows(|point, _| {
        format!(
            "{}, {}, {}",
            1e3 * point.x,
            1e3 * point.y,
            point.ps_over_pt * 300.0
        )
    });
    format!("[Name]\nBlade\n\n[Data]\nX [ mm ], Y [ mm ], Pressure [ kPa ]\n{rows}")
}

/// A mesh of line segments, packed by point, whose rows wrap over two lines.
fn tecplot_mesh(vane: &Vane) -> String {
    let nodes = vane.rows(|point, p| format!("{} {}\n{p}", point.x, point.y));
    // Each of the vane's 199 points is joined to the next, and the last to the first.
    let elements: String = (1..=199)
        .map(|node| format!("{node} {}\n", node % 199 + 1))
        .collect();
    format!(
        "TITLE = \"surface\"\nVARIABLES = \"x\"\n\"y\"\n\"Pressure\"\n\
         ZONE NODES= 199, ELEMENTS= 199,\n DATAPACKING=POINT, ZONETYPE=FELINESEG\n\
         {nodes}{elements}"
    )
}

fn tecplot_by_block(vane: &Vane) -> String {
    let xs = vane.rows(|point, _| point.x.to_string());
    let ys = vane.rows(|point, _| point.y.to_string());
    let pressures = vane.rows(|_, p| p.to_string());
    format!("VARIABLES = X, Y, P\nZONE T=\"blade\", I=199, F=BLOCK\n{xs}{ys}{pressures}")
}

#[test]
fn points_in_any_order_are_placed_on_the_profile_or_on_their_own_outline() {
    let vane = Vane::solve();
    for table in [
        fluent_export(&vane),
        su2_export(&vane),
        paraview_export(&vane),
        cfx_export(&vane),
        tecplot_mesh(&vane),
        tecplot_by_block(&vane),
    ] {
        for settings in [&[][..], &[WITH_PROFILE]] {
            assert_alike(&accepted(vane.predict(&table, settings)), &vane.clean, 5e-3);
        }
    }
}

#[test]
fn rows_with_only_x_are_placed_by_a_profile_and_their_side() {
    let vane = Vane::solve();
    let xs = || vane.points.iter().map(|point| point.x);
    let front = xs().fold(f64::INFINITY, f64::min);
    let rear = xs().fold(f64::NEG_INFINITY, f64::max);
    let over_axial_chord = vane.rows(|point, _| {
        let fraction = (point.x - front) / (rear - front);
        format!("{},{fraction},{}", point.surface, point.ps_over_pt)
    });
    let suction = vane.rows_on(Side::Suction, |point, p| format!("{}\t{p}", point.x));
    let pressure = vane.rows_on(Side::Pressure, |point, p| format!("{}\t{p}", point.x));

    let fluent_plot = format!(
        "(title \"Static Pressure\")\n(labels \"Position\" \"Static Pressure\")\n\n\
         ((xy/key/label \"blade-ss\")\n{suction})\n\n\
         ((xy/key/label \"blade-ps\")\n{pressure})\n"
    );
    let tecplot_zones = format!(
        "VARIABLES = \"x [m]\", \"p [Pa]\"\n\
         ZONE T=\"pressure side\"\n{pressure}\
         ZONE T=\"suction side\"\n{suction}"
    );
    let one_side_after_the_other = format!("x\tp\n{pressure}{suction}");
    let with_side_column = format!("side,x/Cax,Ps/Pt\n{over_axial_chord}");
    for table in [
        fluent_plot,
        tecplot_zones,
        one_side_after_the_other,
        with_side_column,
    ] {
        assert_alike(
            &accepted(vane.predict(&table, &[WITH_PROFILE])),
            &vane.clean,
            0.015,
        );
    }

    let rows = vane.rows(|point, p| format!("{},{p}", point.x));
    let unordered = format!("x,p\n{}", shuffled(&rows));
    assert_refused(
        vane.predict(&unordered, &[WITH_PROFILE]),
        &["which side", "`surface`"],
    );

    let ambiguous_chord = format!("side,x/c,Ps/Pt\n{over_axial_chord}");
    assert_refused(
        vane.predict(&ambiguous_chord, &[WITH_PROFILE]),
        &["staggered", "x/Cax"],
    );
}

#[test]
fn two_sides_from_the_stagnation_point_are_joined_as_mises_lists_them() {
    let vane = Vane::solve();
    let points = &vane.points;
    let stagnation = (0..points.len())
        .min_by(|&a, &b| points[a].mach.total_cmp(&points[b].mach))
        .unwrap();
    let signed_distance = |point: &SurfacePoint| {
        let distance = point.s_over_arc * vane.arcs[point.surface as usize];
        if point.surface == Side::Suction {
            distance
        } else {
            -distance
        }
    };

    // The lengths are in chords, and have no unit. The chord is 0.1 m, which gives the factor 10.
    let row = |point: &SurfacePoint| {
        let s = (signed_distance(point) - signed_distance(&points[stagnation])).abs();
        format!(
            "{} {} {} {}\n",
            10.0 * point.x,
            10.0 * point.y,
            10.0 * s,
            point.ps_over_pt
        )
    };
    let pressure: String = points[..stagnation].iter().rev().map(row).collect();
    let suction: String = points[stagnation..].iter().map(row).collect();
    let table = format!("#  x  y  s  p/p0\n{pressure}\n{suction}");
    assert_alike(&accepted(vane.predict(&table, &[])), &vane.clean, 2e-3);
}

#[test]
fn one_side_in_metres_is_not_taken_to_be_in_the_profiles_unit() {
    let vane = Vane::solve();
    let table_of_side = |side: Side| {
        let rows = vane.rows_on(side, |point, p| format!("{},{},{p}", point.x, point.y));
        format!("x,y,p\n{rows}")
    };
    let suction = table_of_side(Side::Suction);
    let pressure = table_of_side(Side::Pressure);
    let files = [
        ("suction.csv", suction.as_str()),
        ("pressure.csv", &pressure),
        ("vane.dat", &vane.profile),
    ];
    let settings = [
        WITH_PROFILE,
        "edge.suction=suction.csv",
        "edge.pressure=pressure.csv",
    ];
    let found = accepted(predict_with_files(NO_ARCS, &files, &settings));
    assert_alike(&found, &vane.clean, 5e-3);

    assert_refused(
        vane.predict(&suction, &[]),
        &["do not show the blade's shape", "edge.profile"],
    );
}

#[test]
fn an_export_that_does_not_fit_is_refused() {
    let vane = Vane::solve();
    let rows = vane.rows(|point, p| format!("{},{},{p}", point.x, -point.y));
    let mirrored = format!("x,y,p\n{rows}");
    assert_refused(
        vane.predict(&mirrored, &[WITH_PROFILE]),
        &["not on the profile"],
    );

    // The Mach number in the cells next to the wall is far below that of the outer flow.
    let rows = vane.rows(|point, p| format!("{},{},{p},{}", point.x, point.y, point.mach / 9.0));
    let near_wall = format!("x,y,pressure,mach-number\n{rows}");
    assert_refused(
        vane.predict(&near_wall, &[]),
        &["`mach-number`", "`pressure`", "edge.use"],
    );
    let from_pressure = accepted(vane.predict(&near_wall, &["edge.use=pressure"]));
    assert_alike(&from_pressure, &vane.clean, 5e-3);

    let truncated_zone = "VARIABLES = s_mm, mach\nZONE I=3\n0 0\n5 0.4\n";
    assert_refused(vane.predict(truncated_zone, &[]), &["4 values", "need 6"]);
}
