//! `bladeheat cascade`, against exact potential flows.

use std::f64::consts::{PI, TAU};

use crate::common::cases::*;
use crate::common::*;
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::predict::Side;
use bladeheat::predict::cascade::{Cascade, CascadeFlow, CascadeMethod, Profile, TrailingEdge};
use num_complex::Complex;

/// The image of a circle under z = ζ + 1/ζ, with the flow leaving at the circle's angle `tail`.
struct Section {
    centre: (f64, f64),
    radius: f64,
    tail: f64,
}

const ELLIPSE: Section = Section {
    centre: (0.0, 0.0),
    radius: 1.3,
    tail: 0.0,
};
const ALPHA: f64 = 6.0;

fn joukowski() -> Section {
    Section {
        centre: (-0.1, 0.08),
        radius: 1.1f64.hypot(0.08),
        tail: (-0.08f64).atan2(1.1),
    }
}

impl Section {
    fn circle(&self, angle: f64) -> Complex<f64> {
        Complex::new(
            self.centre.0 + self.radius * angle.cos(),
            self.centre.1 + self.radius * angle.sin(),
        )
    }

    fn points(&self, count: u32) -> Vec<(f64, f64)> {
        (0..=count)
            .map(|i| self.circle(self.tail + TAU * f64::from(i) / f64::from(count)))
            .map(|w| w + w.inv())
            .map(|z| (z.re, z.im))
            .collect()
    }

    fn circulation(&self) -> f64 {
        2.0 * TAU * self.radius * (ALPHA.to_radians() - self.tail).sin()
    }

    fn speed_at(&self, x: f64, y: f64) -> f64 {
        let (z, centre) = (
            Complex::new(x, y),
            Complex::new(self.centre.0, self.centre.1),
        );
        let root = (z * z - 4.0).sqrt();
        let off_circle = |w: &Complex<f64>| ((w - centre).norm() - self.radius).abs();
        let w = [(z + root) / 2.0, (z - root) / 2.0]
            .into_iter()
            .min_by(|a, b| off_circle(a).total_cmp(&off_circle(b)))
            .unwrap();
        let on_circle = 2.0 * ((w - centre).arg() - ALPHA.to_radians()).sin()
            + self.circulation() / (TAU * self.radius);
        on_circle.abs() / (1.0 - (w * w).inv()).norm()
    }

    /// The worst error in speed, over the peak speed, and the error in circulation. A cusp itself is 0/0.
    fn errors(&self, panels: usize) -> [f64; 2] {
        let mut cascade = Cascade::new(1e6, ALPHA);
        cascade.panels = panels;
        let flow = cascade
            .solve(&Profile::through(&self.points(400)).unwrap())
            .unwrap();
        let pairs: Vec<_> = flow
            .points
            .iter()
            .filter(|point| point.s_over_arc < 0.995)
            .map(|point| (point.u_over_u_inlet, self.speed_at(point.x, point.y)))
            .collect();
        let peak = pairs.iter().fold(0.0, |most: f64, pair| most.max(pair.1));
        [
            pairs
                .iter()
                .fold(0.0, |worst: f64, pair| worst.max((pair.0 - pair.1).abs()))
                / peak,
            (flow.circulation / self.circulation() - 1.0).abs(),
        ]
    }
}

#[test]
fn isolated_sections_converge_to_their_exact_flows() {
    let table = [40, 80, 160, 300].map(|panels| {
        (
            panels,
            [ELLIPSE.errors(panels), joukowski().errors(panels)].concat(),
        )
    });
    for (panels, errors) in &table {
        assert_documented(&format!(
            "| {panels} | {} |",
            errors
                .iter()
                .map(|error| format!("{:.3}", 100.0 * error))
                .collect::<Vec<_>>()
                .join(" | ")
        ));
    }
    assert!(table[3].1.iter().all(|&error| error < 0.005));
    assert!(
        table[0]
            .1
            .iter()
            .zip(&table[2].1)
            .all(|(coarse, fine)| *fine < coarse / 6.0)
    );
}

/// A section 0.5 % thick, of unit chord, turned by `stagger`.
fn thin_plate(stagger: f64) -> Profile {
    let point = |angle: f64| {
        let x = (1.0 + angle.cos()) / 2.0;
        Complex::new(x, 0.0065 * x.sqrt() * (1.0 - x) * (PI - angle).signum())
            * Complex::from_polar(1.0, stagger.to_radians())
    };
    Profile::through(
        &(0..300)
            .map(|i| point(TAU * f64::from(i) / 300.0))
            .map(|z| (z.re, z.im))
            .collect::<Vec<_>>(),
    )
    .unwrap()
}

/// By conformal mapping, a row of plates has the lift of one alone times tanh(u)/u if they lie side by
/// side, and tan(u)/u if they lie in line, where u = πc/2P. In between, Weinig's mapping has one parameter.
#[test]
fn thin_cascades_have_the_lift_of_a_row_of_plates() {
    CascadeMethod::ALL
        .iter()
        .for_each(|&method| assert_lift_of_plates(method));
}

fn by(method: CascadeMethod, pitch: f64, angle: f64, profile: &Profile) -> CascadeFlow {
    let mut cascade = Cascade::new(pitch, angle);
    cascade.method = method;
    cascade.solve(profile).unwrap()
}

#[test]
fn the_mapping_agrees_with_the_panels_on_thin_blades_and_warns_of_others() {
    let mut rows = Vec::new();
    for (thickness, camber, stagger) in [
        (0.02, 0.0, 0.0),
        (0.04, 0.02, 30.0),
        (0.1, 0.05, 30.0),
        (0.2, -0.18, -30.0f64),
    ] {
        let point = |angle: f64| {
            let x = (1.0 + angle.cos()) / 2.0;
            let y = 1.3 * thickness * x.sqrt() * (1.0 - x) * (PI - angle).signum()
                + 4.0 * camber * x * (1.0 - x);
            Complex::new(x, y) * Complex::from_polar(1.0, stagger.to_radians())
        };
        let points: Vec<_> = (0..200)
            .map(|i| point(TAU * f64::from(i) / 200.0))
            .map(|z| (z.re, z.im))
            .collect();
        let profile = Profile::through(&points).unwrap();
        let [panels, mapped] = [CascadeMethod::Panels, CascadeMethod::Conformal]
            .map(|method| by(method, 1.0, stagger + 4.0 + 100.0 * camber, &profile));
        let pairs = panels
            .points
            .iter()
            .zip(&mapped.points)
            .filter(|pair| (0.1..0.9).contains(&pair.0.s_over_arc));
        let speed = pairs
            .map(|(a, b)| (b.u_over_u_inlet / a.u_over_u_inlet - 1.0).abs())
            .fold(0.0, f64::max);
        let angle = (mapped.exit_angle - panels.exit_angle).abs();
        let warns = mapped.warnings.concat().contains("thin blades");
        assert!(
            warns == (thickness > 0.1) && (warns || (angle < 0.6 && speed < 0.06)),
            "{thickness}: {angle} {speed}"
        );
        rows.push(format!(
            "| {} %, {} % | {angle:.2}° | {:.1} % |",
            100.0 * thickness,
            100.0 * camber.abs(),
            100.0 * speed
        ));
    }
    assert_documented(&rows.join("\n"));
}

#[test]
fn the_mapping_settles_on_a_round_trailing_edge() {
    let point = |angle: f64| {
        (
            0.5 + angle.cos() / 2.0,
            0.03 * angle.sin() + 0.03 * angle.sin().powi(2),
        )
    };
    let profile = Profile::through(
        &(0..200)
            .map(|i| point(TAU * f64::from(i) / 200.0))
            .collect::<Vec<_>>(),
    )
    .unwrap();
    let panels = by(CascadeMethod::Panels, 1.0, 8.0, &profile).exit_angle;
    let [coarse, fine] = [150, 600].map(|count| {
        let mut cascade = Cascade::new(1.0, 8.0);
        (cascade.method, cascade.panels) = (CascadeMethod::Conformal, count);
        cascade.solve(&profile).unwrap().exit_angle
    });
    assert_abs_diff_eq!(coarse, fine, epsilon = 0.05);
    assert_abs_diff_eq!(fine, panels, epsilon = 1.0);
}

fn assert_lift_of_plates(method: CascadeMethod) {
    let mut cells = Vec::new();
    for (stagger, pitch) in [
        (0.0, 0.5),
        (0.0, 1.0),
        (0.0, 2.0),
        (45.0, 1.0),
        (-60.0f64, 1.5),
    ] {
        let (sine, cosine) = stagger.to_radians().sin_cos();
        let root =
            |r: f64| (1.0 + 2.0 * r * r * (2.0 * stagger.to_radians()).cos() + r.powi(4)).sqrt();
        let solidity = |r: f64| {
            2.0 / PI
                * (cosine * ((root(r) + 2.0 * r * cosine) / (1.0 - r * r)).ln()
                    + sine * (2.0 * r * sine / root(r)).atan())
        };
        let (r, _) = (0..60).fold((0.0, 0.5), |(r, step), _| {
            (
                if solidity(r + step) < 1.0 / pitch {
                    r + step
                } else {
                    r
                },
                step / 2.0,
            )
        });
        let factor = 4.0 * pitch * r / (PI * root(r));
        if stagger == 0.0 {
            assert_relative_eq!(
                factor,
                (PI / 2.0 / pitch).tanh() * 2.0 * pitch / PI,
                max_relative = 1e-9
            );
        }
        // Thickness alone turns a staggered flow a little, so the lift is taken from two inflows.
        let [low, high] = [-4.0, 4.0].map(|incidence: f64| {
            let angle = (stagger + incidence).to_radians();
            let flow = by(method, pitch, angle.to_degrees(), &thin_plate(stagger));
            let mean = (angle.cos(), angle.sin() - flow.circulation / pitch / 2.0);
            (
                flow.circulation,
                PI * factor * (mean.1 * cosine - mean.0 * sine),
            )
        });
        let error = (high.0 - low.0) / (high.1 - low.1) - 1.0;
        assert!(error.abs() < 0.02, "{stagger} {pitch} {error}");
        cells.push(format!("{:+.1}", 100.0 * error));
    }
    assert_documented(&format!("| `{method}` | {} |", cells.join(" | ")));
}

fn solved(file: impl AsRef<[u8]>) -> Result<CascadeFlow, String> {
    let folder = folder_with(&[("profile.dat", file.as_ref())]);
    Profile::read(&folder.path().join("profile.dat"))
        .and_then(|profile| Cascade::new(3.0, 10.0).solve(&profile))
        .map_err(|error| error.to_string())
}

fn rows(points: &[(f64, f64)], between: &str) -> String {
    points
        .iter()
        .map(|(x, y)| format!("{x:.7}{between}{y:.7}\n"))
        .collect()
}

#[test]
fn every_form_of_file_is_one_profile() {
    for (section, edge) in [
        (joukowski(), TrailingEdge::Sharp),
        (ELLIPSE, TrailingEdge::Round),
    ] {
        let points = section.points(120);
        let reversed: Vec<_> = points.iter().rev().copied().collect();
        let clean = solved(format!("NACA 4 412\n{}", rows(&points, "  "))).unwrap();
        assert_eq!(clean.trailing_edge, edge);
        for file in [
            rows(&reversed, "\t"),
            rows(&points[..120], ","),
            format!(
                "x;y\n{}",
                rows(&[&points[37..], &points[1..37]].concat(), ";").replace('.', ",")
            ),
            format!(
                "Lednicer\n 61. 61.\n\n{}\n{}",
                rows(&reversed[60..], " "),
                rows(&points[60..], " ")
            ),
            format!(
                "\u{feff}id,X (mm),Y (mm)\r\n{}",
                rows(&points, ",")
                    .lines()
                    .map(|row| format!("7,{row}\r\n"))
                    .collect::<String>()
            ),
        ] {
            assert_relative_eq!(
                solved(&file)
                    .unwrap_or_else(|error| panic!("{error}"))
                    .circulation,
                clean.circulation,
                max_relative = 1e-5
            );
        }
    }
}

#[test]
fn a_blunt_edge_is_closed() {
    let naca = |last: f64| {
        let point = |angle: f64| {
            let x = (1.0 + angle.cos()) / 2.0;
            (
                x,
                0.6 * (0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - x * last))))
                    * (PI - angle).signum(),
            )
        };
        solved(rows(
            &(0..=100)
                .map(|i| point(TAU * f64::from(i) / 100.0))
                .collect::<Vec<_>>(),
            " ",
        ))
        .unwrap()
    };
    let (open, closed) = (naca(0.1015), naca(0.1036));
    assert_eq!(
        (open.trailing_edge, closed.trailing_edge),
        (TrailingEdge::Blunt, TrailingEdge::Sharp)
    );
    assert_relative_eq!(open.circulation, closed.circulation, max_relative = 0.005);
}

#[test]
fn a_mirrored_blade_has_the_mirrored_flow() {
    let points = joukowski().points(200);
    let mirrored: Vec<_> = points.iter().map(|&(x, y)| (x, -y)).collect();
    let [one, other] = [(points, 20.0), (mirrored, -20.0)].map(|(points, angle)| {
        Cascade::new(3.0, angle)
            .solve(&Profile::through(&points).unwrap())
            .unwrap()
    });
    assert_abs_diff_eq!(one.exit_angle, -other.exit_angle, epsilon = 1e-4);
    assert_relative_eq!(
        one.points[50].u_over_u_inlet,
        other.points[50].u_over_u_inlet,
        max_relative = 1e-4
    );
    assert_eq!(
        (one.stagnation.surface, other.stagnation.surface),
        (Side::Pressure, Side::Pressure)
    );
}

#[test]
fn bad_geometry_is_refused() {
    let points = ELLIPSE.points(40);
    assert!(
        solved(rows(&points[..5], " "))
            .unwrap_err()
            .contains("at least 8")
    );
    assert!(
        solved(rows(
            &points.iter().map(|&(x, _)| (x, 0.0)).collect::<Vec<_>>(),
            " "
        ))
        .unwrap_err()
        .contains("thickness")
    );
    let figure_of_eight: Vec<_> = points.iter().map(|&(x, y)| (x, y * (x + 0.3))).collect();
    assert!(
        solved(rows(&figure_of_eight, " "))
            .unwrap_err()
            .contains("crosses itself")
    );
    assert!(
        solved(rows(&points, " ").replacen("\n", "\n0.5 oops\n", 1))
            .unwrap_err()
            .contains("line 2")
    );
    let run = |pitch, angle| {
        bladeheat(
            root(),
            &[
                "cascade",
                "examples/cascade/vane.dat",
                "--pitch",
                pitch,
                "--inlet-angle",
                angle,
            ],
        )
    };
    run("0.1", "0").fails(2, "overlap");
    run("-1", "0").fails(2, "pitch");
    run("1", "-95").fails(2, "angle");
}

#[test]
fn a_case_may_name_a_profile_and_is_warned_of_high_mach_numbers() {
    let (folder, case) = (
        tempfile::tempdir().unwrap(),
        root().join("examples/cascade/case.toml"),
    );
    let from_profile = try_predict(case.clone(), &["gas.gamma=1.35"]).unwrap();
    assert!(!from_profile.warnings.concat().contains("out of range"));
    assert!(
        try_predict(case, &["inlet.mach=0.3"])
            .unwrap()
            .warnings
            .concat()
            .contains("out of range")
    );

    // The command's own CSV serves as an edge table, and gives the same flow.
    let vane = root().join("examples/cascade/vane.dat");
    let pitch = (0.65 * Profile::read(&vane).unwrap().chord()).to_string();
    bladeheat(
        &folder,
        &[
            "cascade",
            vane.to_str().unwrap(),
            "--pitch",
            &pitch,
            "--inlet-angle=0",
            "--mach=0.15",
            "--gamma=1.35",
            "--csv=edge.csv",
            "--plot=u.svg",
        ],
    )
    .ok();
    assert!(
        text(folder.path().join("edge.csv"))
            .lines()
            .next()
            .unwrap()
            .contains(",u_over_u_inlet,")
    );
    let case = text(root().join("examples/cascade/case.toml"))
        .replace("profile = \"vane.dat\"", "table = \"edge.csv\"");
    std::fs::write(folder.path().join("case.toml"), case).unwrap();
    let from_table = predict(
        &folder,
        &[
            "gas.gamma=1.35",
            "blade.suction_arc=1 m",
            "blade.pressure_arc=1 m",
        ],
    );
    let peak = |prediction: &bladeheat::predict::Prediction| {
        prediction.sides[0]
            .stations
            .iter()
            .fold(0.0, |most: f64, station| most.max(station.mach))
    };
    assert_relative_eq!(peak(&from_table), peak(&from_profile), max_relative = 1e-3);
}
