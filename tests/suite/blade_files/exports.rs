//! One flow round the example's vane, in the layouts of CFD programs' surface exports.

use bladeheat::predict::cascade::{Cascade, Profile, SurfacePoint};
use bladeheat::predict::{Prediction, Side};

use super::helpers::*;
use crate::common::{root, text};

struct Vane {
    file: String,
    /// From the trailing edge along the pressure side, and back along the suction side. Lengths are in metres.
    points: Vec<SurfacePoint>,
    arcs: [f64; 2],
    clean: Prediction,
}

fn vane() -> Vane {
    let path = root().join("examples/cascade/vane.dat");
    let profile = Profile::read(&path).unwrap();
    let mut cascade = Cascade::new(0.65 * profile.chord(), 0.0);
    (cascade.compressible, cascade.panels) = (Some((0.15, 1.35)), 200);
    let flow = cascade.solve(&profile).unwrap();
    let scale = 0.1 / flow.chord;
    let (suction, pressure) = flow.points.split_at(101);
    let mut points: Vec<SurfacePoint> = pressure[1..100]
        .iter()
        .rev()
        .chain(&suction[..100])
        .copied()
        .collect();
    // A real flow does not stagnate on the trailing edge.
    let at_rear = suction
        .iter()
        .rfind(|point| point.s_over_arc < 0.95)
        .copied()
        .unwrap();
    for point in &mut points {
        (point.x, point.y) = (point.x * scale, point.y * scale);
        if point.s_over_arc > 0.95 {
            (point.mach, point.ps_over_pt) = (at_rear.mach, at_rear.ps_over_pt);
        }
    }
    let arcs = flow.arcs.map(|arc| arc * scale);
    let rows = points.iter().map(|point| {
        format!(
            "{},{},{}\n",
            point.surface,
            point.s_over_arc * arcs[point.surface as usize],
            point.ps_over_pt
        )
    });
    let clean = ok(with_files(
        NO_ARCS,
        &[(
            "edge.csv",
            &format!("surface,s_m,ps_over_pt\n{}", rows.collect::<String>()),
        )],
        &[],
    ));
    Vane {
        file: text(path),
        points,
        arcs,
        clean,
    }
}

impl Vane {
    fn rows(&self, row: impl Fn(usize, &SurfacePoint, f64) -> String) -> Vec<String> {
        self.points
            .iter()
            .enumerate()
            .map(|(i, point)| row(i, point, 3e5 * point.ps_over_pt) + "\n")
            .collect()
    }

    fn on(&self, side: Side, row: impl Fn(&SurfacePoint, f64) -> String) -> String {
        self.points
            .iter()
            .filter(|point| point.surface == side)
            .map(|point| row(point, 3e5 * point.ps_over_pt) + "\n")
            .collect()
    }

    fn read(&self, table: &str, settings: &[&str]) -> Outcome {
        with_files(
            NO_ARCS,
            &[("edge.csv", table), ("vane.dat", &self.file)],
            settings,
        )
    }
}

fn shuffled(mut rows: Vec<String>) -> String {
    (0..rows.len())
        .map(|i| rows.swap_remove(i * 7919 % rows.len()))
        .collect()
}

#[test]
fn points_in_any_order_are_placed_on_the_profile_or_on_their_own_outline() {
    let vane = vane();
    let fluent = vane.rows(|i, at, p| {
        format!(
            "{:10} {:17.9E} {:17.9E} {:17.9E}",
            i + 1,
            at.x,
            at.y,
            p - 101_325.0
        )
    });
    let su2 = vane.rows(|i, at, p| format!("{i}, {:e}, {:e}, 1.1, 0, 0, {p:e}, 0.0", at.x, at.y));
    let paraview = vane.rows(|_, at, p| format!("{p},0,0,0,{},{},0.01", at.x, at.y));
    let cfx =
        vane.rows(|_, at, _| format!("{}, {}, {}", 1e3 * at.x, 1e3 * at.y, at.ps_over_pt * 300.0));
    let nodes = vane
        .rows(|_, at, p| format!("{} {}\n{p}", at.x, at.y))
        .concat();
    let elements: String = (1..=199)
        .map(|i| format!("{i} {}\n", i % 199 + 1))
        .collect();
    let blocks = [
        vane.rows(|_, at, _| at.x.to_string()),
        vane.rows(|_, at, _| at.y.to_string()),
        vane.rows(|_, _, p| p.to_string()),
    ];
    for table in [
        format!(
            "nodenumber     x-coordinate     y-coordinate         pressure\n{}",
            shuffled(fluent)
        ),
        format!(
            "\"PointID\",\"x\",\"y\",\"Density\",\"Momentum_x\",\"Momentum_y\",\"Pressure\",\"Mach\"\n{}",
            shuffled(su2)
        ),
        format!(
            "\"p\",\"U:0\",\"U:1\",\"U:2\",\"Points:0\",\"Points:1\",\"Points:2\"\n{}",
            paraview.concat()
        ),
        format!(
            "[Name]\nBlade\n\n[Data]\nX [ mm ], Y [ mm ], Pressure [ kPa ]\n{}",
            cfx.concat()
        ),
        format!(
            "TITLE = \"surface\"\nVARIABLES = \"x\"\n\"y\"\n\"Pressure\"\nZONE NODES= 199, ELEMENTS= 199,\n DATAPACKING=POINT, ZONETYPE=FELINESEG\n{nodes}{elements}"
        ),
        format!(
            "VARIABLES = X, Y, P\nZONE T=\"blade\", I=199, F=BLOCK\n{}",
            blocks.concat().concat()
        ),
    ] {
        for settings in [&[][..], &["edge.profile=vane.dat"]] {
            assert_alike(&ok(vane.read(&table, settings)), &vane.clean, 5e-3);
        }
    }
}

#[test]
fn x_alone_is_placed_by_a_profile_and_the_side() {
    let vane = vane();
    let (front, rear) = vane
        .points
        .iter()
        .fold((1.0, -1.0), |(low, high): (f64, f64), at| {
            (low.min(at.x), high.max(at.x))
        });
    let [suction, pressure] =
        [Side::Suction, Side::Pressure].map(|side| vane.on(side, |at, p| format!("{}\t{p}", at.x)));
    let axial = vane.rows(|_, at, _| {
        format!(
            "{},{},{}",
            at.surface,
            (at.x - front) / (rear - front),
            at.ps_over_pt
        )
    });
    for table in [
        format!(
            "(title \"Static Pressure\")\n(labels \"Position\" \"Static Pressure\")\n\n((xy/key/label \"blade-ss\")\n{suction})\n\n((xy/key/label \"blade-ps\")\n{pressure})\n"
        ),
        format!(
            "VARIABLES = \"x [m]\", \"p [Pa]\"\nZONE T=\"pressure side\"\n{pressure}ZONE T=\"suction side\"\n{suction}"
        ),
        format!("x\tp\n{pressure}{suction}"),
        format!("side,x/Cax,Ps/Pt\n{}", axial.concat()),
    ] {
        assert_alike(
            &ok(vane.read(&table, &["edge.profile=vane.dat"])),
            &vane.clean,
            0.015,
        );
    }
    let unordered = format!(
        "x,p\n{}",
        shuffled(vane.rows(|_, at, p| format!("{},{p}", at.x)))
    );
    assert_refused(
        vane.read(&unordered, &["edge.profile=vane.dat"]),
        &["which side", "`surface`"],
    );
    assert_refused(
        vane.read(
            &format!("side,x/c,Ps/Pt\n{}", axial.concat()),
            &["edge.profile=vane.dat"],
        ),
        &["staggered", "x/Cax"],
    );
}

#[test]
fn two_sides_from_the_stagnation_point_are_joined_as_mises_lists_them() {
    let vane = vane();
    let nose = (0..vane.points.len())
        .min_by(|&a, &b| vane.points[a].mach.total_cmp(&vane.points[b].mach))
        .unwrap();
    let z = |at: &SurfacePoint| {
        at.s_over_arc
            * if at.surface == Side::Suction {
                vane.arcs[0]
            } else {
                -vane.arcs[1]
            }
    };
    let row = |at: &SurfacePoint| {
        format!(
            "{} {} {} {}\n",
            10.0 * at.x,
            10.0 * at.y,
            10.0 * (z(at) - z(&vane.points[nose])).abs(),
            at.ps_over_pt
        )
    };
    let (pressure, suction) = vane.points.split_at(nose);
    let table = format!(
        "#  x  y  s  p/p0\n{}\n{}",
        pressure.iter().rev().map(row).collect::<String>(),
        suction.iter().map(row).collect::<String>()
    );
    assert_alike(&ok(vane.read(&table, &[])), &vane.clean, 2e-3);
}

#[test]
fn one_side_in_metres_is_not_taken_for_the_profiles_unit() {
    let vane = vane();
    let [suction, pressure] = [Side::Suction, Side::Pressure].map(|side| {
        format!(
            "x,y,p\n{}",
            vane.on(side, |at, p| format!("{},{},{p}", at.x, at.y))
        )
    });
    let files = [
        ("suction.csv", &*suction),
        ("pressure.csv", &*pressure),
        ("vane.dat", &*vane.file),
    ];
    let keys = [
        "edge.profile=vane.dat",
        "edge.suction=suction.csv",
        "edge.pressure=pressure.csv",
    ];
    assert_alike(&ok(with_files(NO_ARCS, &files, &keys)), &vane.clean, 5e-3);
    assert_refused(
        vane.read(&suction, &[]),
        &["do not show the blade's shape", "edge.profile"],
    );
}

#[test]
fn an_export_that_does_not_fit_is_refused() {
    let vane = vane();
    let mirrored = format!(
        "x,y,p\n{}",
        vane.rows(|_, at, p| format!("{},{},{p}", at.x, -at.y))
            .concat()
    );
    assert_refused(
        vane.read(&mirrored, &["edge.profile=vane.dat"]),
        &["not on the profile"],
    );
    let near_wall = format!(
        "x,y,pressure,mach-number\n{}",
        vane.rows(|_, at, p| format!("{},{},{p},{}", at.x, at.y, at.mach / 9.0))
            .concat()
    );
    assert_refused(
        vane.read(&near_wall, &[]),
        &["`mach-number`", "`pressure`", "edge.use"],
    );
    assert_alike(
        &ok(vane.read(&near_wall, &["edge.use=pressure"])),
        &vane.clean,
        5e-3,
    );
    assert_refused(
        vane.read("VARIABLES = s_mm, mach\nZONE I=3\n0 0\n5 0.4\n", &[]),
        &["4 values", "need 6"],
    );
}
