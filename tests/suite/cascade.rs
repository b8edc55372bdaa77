//! Tests of `bladeheat cascade`: against exact potential flows, and on each form of profile file.

use std::f64::consts::{PI, TAU};

use crate::common::cases::*;
use crate::common::*;
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bladeheat::predict::cascade::{Cascade, CascadeFlow, CascadeMethod, Profile, TrailingEdge};
use bladeheat::predict::{Prediction, Side};
use num_complex::Complex;

/// The angle of attack of the isolated sections, in degrees.
const INCIDENCE: f64 = 6.0;

/// A section whose flow is known exactly, because it is the image of a circle under z = ζ + 1/ζ.
struct MappedCircle {
    centre: Complex<f64>,
    radius: f64,
    /// The angle round the circle at which the flow leaves it.
    trailing_edge_angle: f64,
}

const ELLIPSE: MappedCircle = MappedCircle {
    centre: Complex::new(0.0, 0.0),
    radius: 1.3,
    trailing_edge_angle: 0.0,
};

/// Returns a cambered Joukowski aerofoil. Its circle passes through ζ = 1, which maps to a cusp.
fn joukowski() -> MappedCircle {
    MappedCircle {
        centre: Complex::new(-0.1, 0.08),
        radius: 1.1f64.hypot(0.08),
        trailing_edge_angle: (-0.08f64).atan2(1.1),
    }
}

impl MappedCircle {
    /// Returns the ends of `count` steps round the section, from the trailing edge back to it.
    fn points(&self, count: u32) -> Vec<(f64, f64)> {
        let mut points = Vec::new();
        for index in 0..=count {
            let angle = self.trailing_edge_angle + angle_of_step(index, count);
            let zeta = self.centre + Complex::from_polar(self.radius, angle);
            let z = zeta + zeta.inv();
            points.push((z.re, z.im));
        }
        points
    }

    fn exact_circulation(&self) -> f64 {
        // The Kutta condition gives Γ = 4π·R·sin(α − θ) in a stream of unit speed, where α is the
        // incidence and θ is the trailing edge's angle.
        2.0 * TAU * self.radius * (INCIDENCE.to_radians() - self.trailing_edge_angle).sin()
    }

    /// Returns the exact speed at a point of the surface.
    fn exact_speed(&self, x: f64, y: f64) -> f64 {
        // Two values of ζ map to each z. The right one is on the circle.
        let z = Complex::new(x, y);
        let root = (z * z - 4.0).sqrt();
        let distance_off_circle =
            |zeta: &Complex<f64>| ((zeta - self.centre).norm() - self.radius).abs();
        let zeta = [(z + root) / 2.0, (z - root) / 2.0]
            .into_iter()
            .min_by(|a, b| distance_off_circle(a).total_cmp(&distance_off_circle(b)))
            .unwrap();

        let speed_on_circle = 2.0 * ((zeta - self.centre).arg() - INCIDENCE.to_radians()).sin()
            + self.exact_circulation() / (TAU * self.radius);
        let dz_dzeta = 1.0 - (zeta * zeta).inv();
        speed_on_circle.abs() / dz_dzeta.norm()
    }

    /// Solves the section alone with this many panels. Returns the worst error in speed as a
    /// fraction of the peak speed, and the relative error in circulation.
    fn panel_errors(&self, panels: usize) -> (f64, f64) {
        let isolated_pitch = 1e6;
        let mut cascade = Cascade::new(isolated_pitch, INCIDENCE);
        cascade.panels = panels;
        let flow = cascade
            .solve(&Profile::through(&self.points(400)).unwrap())
            .unwrap();

        let mut peak_speed: f64 = 0.0;
        let mut worst_error: f64 = 0.0;
        // The very end is left out, because the exact speed at a cusp is 0/0.
        for point in flow.points.iter().filter(|point| point.s_over_arc < 0.995) {
            let exact = self.exact_speed(point.x, point.y);
            peak_speed = peak_speed.max(exact);
            worst_error = worst_error.max((point.u_over_u_inlet - exact).abs());
        }

        let circulation_error = (flow.circulation / self.exact_circulation() - 1.0).abs();
        (worst_error / peak_speed, circulation_error)
    }
}

/// Returns the angle after `index` of `count` equal steps round a circle.
fn angle_of_step(index: u32, count: u32) -> f64 {
    TAU * f64::from(index) / f64::from(count)
}

/// Returns the point at `angle` on a section of unit chord. The angle runs from 0 to 2π, over the
/// upper surface and back along the lower. `half_thickness` and `camber` are functions of x.
fn section_point(
    angle: f64,
    half_thickness: impl Fn(f64) -> f64,
    camber: impl Fn(f64) -> f64,
) -> (f64, f64) {
    let x = (1.0 + angle.cos()) / 2.0;
    let side = (PI - angle).signum();
    (x, half_thickness(x) * side + camber(x))
}

/// A section of unit chord, with a sharp trailing edge and a parabolic camber line.
struct Blade {
    /// The greatest thickness, as a fraction of the chord.
    thickness: f64,
    /// The greatest camber, as a fraction of the chord.
    camber: f64,
    /// The angle of the chord, in degrees.
    stagger: f64,
}

impl Blade {
    fn profile(&self, point_count: u32) -> Profile {
        // √x·(1 − x) peaks at 0.385, so the factor 1.3 makes the peak half of the thickness.
        let half_thickness = |x: f64| 1.3 * self.thickness * x.sqrt() * (1.0 - x);
        let camber = |x: f64| 4.0 * self.camber * x * (1.0 - x);
        let rotation = Complex::from_polar(1.0, self.stagger.to_radians());

        let mut points = Vec::new();
        for index in 0..point_count {
            let (x, y) = section_point(angle_of_step(index, point_count), half_thickness, camber);
            let turned = Complex::new(x, y) * rotation;
            points.push((turned.re, turned.im));
        }
        Profile::through(&points).unwrap()
    }
}

fn solve_by(method: CascadeMethod, pitch: f64, inlet_angle: f64, profile: &Profile) -> CascadeFlow {
    let mut cascade = Cascade::new(pitch, inlet_angle);
    cascade.method = method;
    cascade.solve(profile).unwrap()
}

/// Returns the errors in speed and in circulation of the ellipse, and then those of the Joukowski
/// aerofoil. Also checks that the manual gives them.
fn documented_errors(panels: usize) -> Vec<f64> {
    let mut errors = Vec::new();
    for section in [ELLIPSE, joukowski()] {
        let (speed_error, circulation_error) = section.panel_errors(panels);
        errors.extend([speed_error, circulation_error]);
    }

    let cells: Vec<String> = errors
        .iter()
        .map(|error| format!("{:.3}", 100.0 * error))
        .collect();
    assert_documented(&format!("| {panels} | {} |", cells.join(" | ")));
    errors
}

#[test]
fn isolated_sections_converge_to_their_exact_flows() {
    let [with_40, _, with_160, with_300] = [40, 80, 160, 300].map(documented_errors);

    assert!(with_300.iter().all(|&error| error < 0.005));
    for (coarse, fine) in with_40.into_iter().zip(with_160) {
        assert!(fine < coarse / 6.0);
    }
}

/// Returns the exact lift of a flat plate of unit chord in a row, over that of a plate alone.
///
/// Weinig's conformal mapping gives the solidity and this factor in terms of one parameter r,
/// between 0 and 1.
fn weinig_lift_factor(stagger: f64, pitch: f64) -> f64 {
    let (sine, cosine) = stagger.to_radians().sin_cos();
    let radical =
        |r: f64| (1.0 + 2.0 * r * r * (2.0 * stagger.to_radians()).cos() + r.powi(4)).sqrt();
    let solidity = |r: f64| {
        let axial_part = cosine * ((radical(r) + 2.0 * r * cosine) / (1.0 - r * r)).ln();
        let tangential_part = sine * (2.0 * r * sine / radical(r)).atan();
        2.0 / PI * (axial_part + tangential_part)
    };

    // Find the r that gives this row's solidity, by bisection.
    let mut r = 0.0;
    let mut step = 0.5;
    for _ in 0..60 {
        if solidity(r + step) < 1.0 / pitch {
            r += step;
        }
        step /= 2.0;
    }
    4.0 * pitch * r / (PI * radical(r))
}

#[test]
fn weinigs_factor_has_its_closed_form_for_unstaggered_plates() {
    for pitch in [0.5, 1.0, 2.0] {
        let u = PI / 2.0 / pitch;
        assert_relative_eq!(
            weinig_lift_factor(0.0, pitch),
            u.tanh() / u,
            max_relative = 1e-9
        );
    }
}

/// Returns the relative error in the lift of a row of very thin blades, against that of plates.
fn plate_lift_error(method: CascadeMethod, stagger: f64, pitch: f64) -> f64 {
    let profile = Blade {
        thickness: 0.005,
        camber: 0.0,
        stagger,
    }
    .profile(300);
    let factor = weinig_lift_factor(stagger, pitch);
    let (sine, cosine) = stagger.to_radians().sin_cos();

    let computed_and_exact_circulation = |incidence: f64| {
        let inlet_angle = (stagger + incidence).to_radians();
        let flow = solve_by(method, pitch, inlet_angle.to_degrees(), &profile);
        // A plate's circulation is π times the component across its chord of the mean of the inlet
        // and exit velocities. The inlet speed is 1.
        let mean_axial = inlet_angle.cos();
        let mean_tangential = inlet_angle.sin() - flow.circulation / pitch / 2.0;
        let mean_across_chord = mean_tangential * cosine - mean_axial * sine;
        (flow.circulation, PI * factor * mean_across_chord)
    };

    // Thickness alone turns a staggered flow a little, so compare the change between two inflows.
    let (computed_low, exact_low) = computed_and_exact_circulation(-4.0);
    let (computed_high, exact_high) = computed_and_exact_circulation(4.0);
    (computed_high - computed_low) / (exact_high - exact_low) - 1.0
}

#[test]
fn thin_cascades_have_the_lift_of_a_row_of_plates() {
    for &method in CascadeMethod::ALL {
        let mut cells = Vec::new();
        for (stagger, pitch) in [
            (0.0, 0.5),
            (0.0, 1.0),
            (0.0, 2.0),
            (45.0, 1.0),
            (-60.0, 1.5),
        ] {
            let error = plate_lift_error(method, stagger, pitch);
            assert!(error.abs() < 0.02, "{stagger} {pitch} {error}");
            cells.push(format!("{:+.1}", 100.0 * error));
        }
        assert_documented(&format!("| `{method}` | {} |", cells.join(" | ")));
    }
}

/// Returns the largest relative difference in surface speed, away from both edges.
fn worst_speed_difference(reference: &CascadeFlow, other: &CascadeFlow) -> f64 {
    let mut worst: f64 = 0.0;
    for (expected, point) in reference.points.iter().zip(&other.points) {
        if (0.1..0.9).contains(&expected.s_over_arc) {
            worst = worst.max((point.u_over_u_inlet / expected.u_over_u_inlet - 1.0).abs());
        }
    }
    worst
}

#[test]
fn conformal_mapping_agrees_with_panels_on_thin_blades_and_warns_of_others() {
    let mut table_rows = Vec::new();
    for (thickness, camber, stagger) in [
        (0.02, 0.0, 0.0),
        (0.04, 0.02, 30.0),
        (0.1, 0.05, 30.0),
        (0.2, -0.18, -30.0),
    ] {
        let profile = Blade {
            thickness,
            camber,
            stagger,
        }
        .profile(200);
        let inlet_angle = stagger + 4.0 + 100.0 * camber;
        let by_panels = solve_by(CascadeMethod::Panels, 1.0, inlet_angle, &profile);
        let by_mapping = solve_by(CascadeMethod::Conformal, 1.0, inlet_angle, &profile);

        let speed_error = worst_speed_difference(&by_panels, &by_mapping);
        let angle_error = (by_mapping.exit_angle - by_panels.exit_angle).abs();
        let warns = by_mapping.warnings.concat().contains("thin blades");
        assert_eq!(warns, thickness > 0.1, "{thickness}");
        if !warns {
            assert!(angle_error < 0.6, "{thickness}: {angle_error}");
            assert!(speed_error < 0.06, "{thickness}: {speed_error}");
        }

        table_rows.push(format!(
            "| {} %, {} % | {angle_error:.2}° | {:.1} % |",
            100.0 * thickness,
            100.0 * camber.abs(),
            100.0 * speed_error
        ));
    }
    assert_documented(&table_rows.join("\n"));
}

#[test]
fn conformal_mapping_converges_on_a_round_trailing_edge() {
    let mut cambered_ellipse = Vec::new();
    for index in 0..200 {
        let angle = angle_of_step(index, 200);
        let y = 0.03 * angle.sin() + 0.03 * angle.sin().powi(2);
        cambered_ellipse.push((0.5 + angle.cos() / 2.0, y));
    }
    let profile = Profile::through(&cambered_ellipse).unwrap();

    let [coarse, fine] = [150, 600].map(|panels| {
        let mut cascade = Cascade::new(1.0, 8.0);
        cascade.method = CascadeMethod::Conformal;
        cascade.panels = panels;
        cascade.solve(&profile).unwrap().exit_angle
    });
    assert_abs_diff_eq!(coarse, fine, epsilon = 0.05);

    let by_panels = solve_by(CascadeMethod::Panels, 1.0, 8.0, &profile).exit_angle;
    assert_abs_diff_eq!(fine, by_panels, epsilon = 1.0);
}

/// Reads a profile from a file with these contents, and solves it in a standard cascade.
fn solve_file(contents: &str) -> Result<CascadeFlow, String> {
    let folder = folder_with(&[("profile.dat", contents.as_bytes())]);
    Profile::read(&folder.path().join("profile.dat"))
        .and_then(|profile| Cascade::new(3.0, 10.0).solve(&profile))
        .map_err(|error| error.to_string())
}

/// Writes a line for each point, with `separator` between x and y.
fn rows(points: &[(f64, f64)], separator: &str) -> String {
    points
        .iter()
        .map(|(x, y)| format!("{x:.7}{separator}{y:.7}\n"))
        .collect()
}

#[test]
fn every_form_of_profile_file_gives_the_same_flow() {
    for (section, edge) in [
        (joukowski(), TrailingEdge::Sharp),
        (ELLIPSE, TrailingEdge::Round),
    ] {
        let points = section.points(120);
        let selig = solve_file(&format!("NACA 4 412\n{}", rows(&points, "  "))).unwrap();
        assert_eq!(selig.trailing_edge, edge);

        let reversed: Vec<_> = points.iter().rev().copied().collect();
        let clockwise = rows(&reversed, "\t");

        let not_closed = rows(&points[..120], ",");

        let from_mid_surface = [&points[37..], &points[1..37]].concat();
        let decimal_commas = format!("x;y\n{}", rows(&from_mid_surface, ";").replace('.', ","));

        let upper = rows(&reversed[60..], " ");
        let lower = rows(&points[60..], " ");
        let lednicer = format!("Lednicer\n 61. 61.\n\n{upper}\n{lower}");

        let mut spreadsheet = String::from("\u{feff}id,X (mm),Y (mm)\r\n");
        for row in rows(&points, ",").lines() {
            spreadsheet += &format!("7,{row}\r\n");
        }

        for contents in [clockwise, not_closed, decimal_commas, lednicer, spreadsheet] {
            let flow = solve_file(&contents).unwrap_or_else(|error| panic!("{error}"));
            assert_relative_eq!(flow.circulation, selig.circulation, max_relative = 1e-5);
        }
    }
}

/// Solves the NACA 0012 section, with this coefficient of x⁴ in its thickness.
fn solve_naca_0012(last_coefficient: f64) -> CascadeFlow {
    let half_thickness = |x: f64| {
        let polynomial = x * (0.126 + x * (0.3516 - x * (0.2843 - x * last_coefficient)));
        0.6 * (0.2969 * x.sqrt() - polynomial)
    };
    let points: Vec<_> = (0..=100)
        .map(|index| section_point(angle_of_step(index, 100), half_thickness, |_| 0.0))
        .collect();
    solve_file(&rows(&points, " ")).unwrap()
}

/// The standard coefficient, 0.1015, leaves the trailing edge slightly open, and 0.1036 closes it.
#[test]
fn a_slightly_blunt_edge_has_the_lift_of_a_sharp_one() {
    let blunt = solve_naca_0012(0.1015);
    let sharp = solve_naca_0012(0.1036);

    assert_eq!(blunt.trailing_edge, TrailingEdge::Blunt);
    assert_eq!(sharp.trailing_edge, TrailingEdge::Sharp);
    assert_relative_eq!(blunt.circulation, sharp.circulation, max_relative = 0.005);
}

#[test]
fn a_mirrored_blade_has_the_mirrored_flow() {
    let points = joukowski().points(200);
    let mirrored_points: Vec<_> = points.iter().map(|&(x, y)| (x, -y)).collect();
    let solve = |points: &[(f64, f64)], inlet_angle| {
        let profile = Profile::through(points).unwrap();
        Cascade::new(3.0, inlet_angle).solve(&profile).unwrap()
    };
    let original = solve(&points, 20.0);
    let mirrored = solve(&mirrored_points, -20.0);

    assert_abs_diff_eq!(original.exit_angle, -mirrored.exit_angle, epsilon = 1e-4);
    assert_relative_eq!(
        original.points[50].u_over_u_inlet,
        mirrored.points[50].u_over_u_inlet,
        max_relative = 1e-4
    );
    assert_eq!(original.stagnation.surface, Side::Pressure);
    assert_eq!(mirrored.stagnation.surface, Side::Pressure);
}

#[test]
fn an_impossible_profile_is_refused() {
    let points = ELLIPSE.points(40);
    let flat: Vec<_> = points.iter().map(|&(x, _)| (x, 0.0)).collect();
    let figure_of_eight: Vec<_> = points.iter().map(|&(x, y)| (x, y * (x + 0.3))).collect();
    let with_bad_row = rows(&points, " ").replacen("\n", "\n0.5 oops\n", 1);

    for (contents, expected) in [
        (rows(&points[..5], " "), "at least 8"),
        (rows(&flat, " "), "thickness"),
        (rows(&figure_of_eight, " "), "crosses itself"),
        (with_bad_row, "line 2"),
    ] {
        let error = solve_file(&contents).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn an_impossible_pitch_or_inlet_angle_is_refused() {
    let run = |pitch, angle| {
        let vane = "examples/cascade/vane.dat";
        bladeheat(
            root(),
            &["cascade", vane, "--pitch", pitch, "--inlet-angle", angle],
        )
    };
    run("0.1", "0").fails(2, "overlap");
    run("-1", "0").fails(2, "pitch");
    run("1", "-95").fails(2, "angle");
}

/// Predicts the example whose edge velocity comes from its profile.
fn predict_cascade_example(settings: &[&str]) -> Prediction {
    try_predict(root().join("examples/cascade/case.toml"), settings).unwrap()
}

#[test]
fn a_case_with_a_profile_warns_only_at_high_mach_numbers() {
    let warns = |setting| {
        predict_cascade_example(&[setting])
            .warnings
            .concat()
            .contains("out of range")
    };
    assert!(!warns("gas.gamma=1.35"));
    assert!(warns("inlet.mach=0.3"));
}

#[test]
fn the_commands_csv_as_an_edge_table_gives_the_same_flow_as_the_profile() {
    let folder = tempfile::tempdir().unwrap();
    let vane = root().join("examples/cascade/vane.dat");
    let pitch = (0.65 * Profile::read(&vane).unwrap().chord()).to_string();
    let args = [
        "cascade",
        vane.to_str().unwrap(),
        "--pitch",
        &pitch,
        "--inlet-angle=0",
        "--mach=0.15",
        "--gamma=1.35",
        "--csv=edge.csv",
        "--plot=u.svg",
    ];
    bladeheat(&folder, &args).ok();

    let table = read_text(folder.path().join("edge.csv"));
    let heading = table.lines().next().unwrap();
    assert!(heading.contains(",u_over_u_inlet,"));

    let case = read_text(root().join("examples/cascade/case.toml"))
        .replace("profile = \"vane.dat\"", "table = \"edge.csv\"");
    std::fs::write(folder.path().join("case.toml"), case).unwrap();
    let settings = [
        "gas.gamma=1.35",
        "blade.suction_arc=1 m",
        "blade.pressure_arc=1 m",
    ];
    let from_table = predict(&folder, &settings);
    let from_profile = predict_cascade_example(&["gas.gamma=1.35"]);

    let peak_mach = |prediction: &Prediction| {
        let stations = prediction.sides[0].stations.iter();
        stations.map(|station| station.mach).fold(0.0, f64::max)
    };
    assert_relative_eq!(
        peak_mach(&from_table),
        peak_mach(&from_profile),
        max_relative = 1e-3
    );
}
