//! Fanti, Kemp and Nilson's conformal mapping, for thin blades of small camber.
//!
//! Each blade is replaced by its chord line, and a [`Mapping`] takes the whole row of lines to one
//! circle. The blade's thickness and camber, held in a [`Section`], then enter only through the
//! slope of its surface. That gives an integral equation for u, the velocity along the chord, which
//! [`Circle`] solves at evenly spaced points.
//!
//! Lengths are in chords, x is along the chord from its middle, and the circle's radius is ½. Two
//! angles give a position: θ is the angle round the circle, and ψ is defined by x = ½·cos ψ. The
//! method is in section 4.3 of Sood's 1962 dissertation, and the equation numbers are his.

use std::f64::consts::{PI, TAU};

use super::outline::TrailingEdge;
use crate::diagnostic::cascade::CascadeMessage;
use crate::numeric::{Point, extent, look_up, root, solve_linear};

/// The logarithm of the mapping's parameter K* lies in this range, for pitches from 0.01 to 10⁹
/// chords.
const LN_K_STAR_BRACKET: (f64, f64) = (-170.0, 25.0);
/// The greatest thickness over the chord for which the exit angle is within about half a degree of
/// the panel method's.
const MAX_THICKNESS: f64 = 0.104;
/// The greatest camber over the chord for which the exit angle is within about half a degree of the
/// panel method's.
const MAX_CAMBER: f64 = 0.054;
/// The exit angle is accurate only if a blade fills less than this fraction of its passage's width.
const MAX_BLOCKAGE: f64 = 0.15;
/// A round trailing edge is replaced by a wedge of this length, because Kutta's condition does not
/// converge on a round one.
const WEDGE_LENGTH: f64 = 0.06;
/// The number of points that are added on each surface of that wedge.
const WEDGE_POINTS: u32 = 32;
/// With fewer points than this in the crowded part of the circle, the circulation depends on their
/// number.
const MIN_CROWDED_POINTS: f64 = 1.5;

/// Returns the anticlockwise velocity at each node, and the clockwise circulation, for a unit inlet
/// velocity at `inlet_angle` radians. Returns `None` if the equations are singular.
pub(super) fn solve(
    nodes: &[Point],
    pitch: f64,
    inlet_angle: f64,
    trailing_edge: TrailingEdge,
) -> Option<(Vec<f64>, f64)> {
    let mut section = Section::of(nodes);
    let node_angles: Vec<f64> = section.surface.iter().map(|&(psi, _)| psi).collect();
    if trailing_edge == TrailingEdge::Round {
        section = section.sharpened();
    }

    // The circle has as many points as the outline has panels.
    let count = nodes.len() - 1;
    let mapping = Mapping::new(pitch / section.chord, section.stagger)?;
    let circle = Circle::new(mapping, &section, count);

    // The unknowns are u at each point, and then the circulation.
    let solution = solve_linear(circle.equations(inlet_angle))?;
    if !solution.iter().all(|value| value.is_finite()) {
        return None;
    }

    let velocity_by_psi = circle.surface_velocity(&solution[..count]);
    let velocity = node_angles
        .iter()
        .map(|&psi| look_up(&velocity_by_psi, psi))
        .collect();
    Some((velocity, solution[count] * section.chord))
}

/// Returns a warning if the blades are not of the kind that the theory is for.
pub(super) fn range_warning(nodes: &[Point], pitch: f64) -> Option<CascadeMessage> {
    let section = Section::of(nodes);
    let (thickness, camber) = section.thickness_and_camber();
    if thickness > MAX_THICKNESS || camber > MAX_CAMBER {
        return Some(CascadeMessage::NotThin {
            thickness,
            camber,
            max_thickness: MAX_THICKNESS,
            max_camber: MAX_CAMBER,
        });
    }

    // A passage's width is the pitch times the cosine of the stagger.
    if thickness > MAX_BLOCKAGE * pitch / section.chord * section.stagger.cos() {
        return Some(CascadeMessage::PassageBlocked);
    }

    // Close blades crowd into an arc of the circle that is about K* wide.
    let mapping = Mapping::new(pitch / section.chord, section.stagger)?;
    let crowded_points = mapping.k_star * (nodes.len() - 1) as f64 / TAU;
    if crowded_points < MIN_CROWDED_POINTS {
        return Some(CascadeMessage::TooFewMappedPoints);
    }
    None
}

/// One of a blade's two surfaces.
#[derive(Clone, Copy)]
enum Surface {
    Upper,
    Lower,
}

impl Surface {
    /// Returns the surface that the angle ψ lies on.
    fn at(psi: f64) -> Self {
        if psi < PI { Self::Upper } else { Self::Lower }
    }

    /// Returns ψ at an x on this surface. It rises from 0 to π along the upper surface, starting at
    /// the trailing edge, and goes on to 2π along the lower.
    fn psi(self, x: f64) -> f64 {
        let angle = (2.0 * x).clamp(-1.0, 1.0).acos();
        match self {
            Self::Upper => angle,
            Self::Lower => TAU - angle,
        }
    }
}

/// A blade, in the frame of its chord.
struct Section {
    /// λ, the angle from the cascade's axis to the chord.
    stagger: f64,
    /// The length of the chord, in the unit of the nodes that the section was made from.
    chord: f64,
    /// A table of (ψ, y) round the whole blade, where y is the height above the chord.
    surface: Vec<(f64, f64)>,
}

impl Section {
    /// Makes the section of an outline whose nodes, the ends of its panels, run anticlockwise from
    /// the trailing edge.
    fn of(nodes: &[Point]) -> Self {
        let tip = nodes[0];
        let distance_from_tip = |index: usize| (nodes[index] - tip).norm();
        let front_index = (0..nodes.len())
            .max_by(|&a, &b| distance_from_tip(a).total_cmp(&distance_from_tip(b)))
            .unwrap_or(0);
        let axis = (tip - nodes[front_index]) / distance_from_tip(front_index);
        let (front, rear) = extent(nodes.iter().map(|&node| node.dot(axis)));
        let chord = rear - front;

        let mut surface = Vec::new();
        let mut psi = 0.0;
        for (index, &node) in nodes.iter().enumerate() {
            let side = if index <= front_index {
                Surface::Upper
            } else {
                Surface::Lower
            };
            let x = (node.dot(axis) - front) / chord - 0.5;
            let y = axis.cross(node - tip) / chord;
            // ψ would fall on a surface that turns back along the chord. Such a blade is far
            // outside the theory, so ψ is only held level, to keep the table sorted.
            psi = side.psi(x).max(psi);
            surface.push((psi, y));
        }

        Self {
            stagger: axis.y.atan2(axis.x),
            chord,
            surface,
        }
    }

    /// Returns the height of a surface at `x`.
    fn y(&self, x: f64, side: Surface) -> f64 {
        look_up(&self.surface, side.psi(x))
    }

    /// Returns the height of the camber line at `x`.
    fn camber(&self, x: f64) -> f64 {
        self.y(x, Surface::Upper)
            .midpoint(self.y(x, Surface::Lower))
    }

    /// Returns the greatest thickness and the greatest camber.
    fn thickness_and_camber(&self) -> (f64, f64) {
        let mut thickness: f64 = 0.0;
        let mut camber: f64 = 0.0;
        for &(psi, y) in &self.surface {
            let opposite_y = look_up(&self.surface, TAU - psi);
            thickness = thickness.max((y - opposite_y).abs());
            camber = camber.max(y.midpoint(opposite_y).abs());
        }
        (thickness, camber)
    }

    /// Replaces the rear of the section by a wedge, whose tip is on the extended camber line.
    fn sharpened(self) -> Self {
        let wedge_start = 0.5 - WEDGE_LENGTH;
        let tip_y = 2.0 * self.camber(wedge_start) - self.camber(wedge_start - WEDGE_LENGTH);

        // The flow need not leave a round edge at its rearmost point, so the nodes may start and
        // end short of that point. Add points that reach it.
        let mut added_angles = Vec::new();
        for step in 1..=WEDGE_POINTS {
            let psi = Surface::Upper.psi(wedge_start) * f64::from(step) / f64::from(WEDGE_POINTS);
            added_angles.extend([psi, TAU - psi]);
        }
        added_angles.extend([0.0, TAU]);

        let mut surface = self.surface.clone();
        for psi in added_angles {
            surface.push((psi, self.y(psi.cos() / 2.0, Surface::at(psi))));
        }

        for (psi, y) in &mut surface {
            let x = psi.cos() / 2.0;
            if x > wedge_start {
                let start_y = self.y(wedge_start, Surface::at(*psi));
                *y = look_up(&[(wedge_start, start_y), (0.5, tip_y)], x);
            }
        }
        surface.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { surface, ..self }
    }
}

/// The mapping between a row of chord lines and one circle.
struct Mapping {
    /// s, the pitch in chords.
    pitch: f64,
    /// λ, the angle from the cascade's axis to the chord.
    stagger: f64,
    /// Sood's K, which is √(1 + K*²).
    k: f64,
    /// Sood's K*, which sets the length of the lines. It is small when the blades are close.
    k_star: f64,
}

impl Mapping {
    /// Finds the mapping whose lines are one chord long. Sood omits this step.
    fn new(pitch: f64, stagger: f64) -> Option<Self> {
        let with_ln_k_star = |ln_k_star: f64| {
            let k_star = ln_k_star.exp();
            Self {
                pitch,
                stagger,
                k: k_star.hypot(1.0),
                k_star,
            }
        };
        let ln_of_length = |ln_k_star: f64| {
            let mapping = with_ln_k_star(ln_k_star);
            (2.0 * mapping.x(mapping.trailing_edge_theta())).ln()
        };

        let (low, high) = LN_K_STAR_BRACKET;
        root(ln_of_length, low, high).map(with_ln_k_star)
    }

    /// Returns θ_T, the point of the circle that maps to the trailing edge.
    fn trailing_edge_theta(&self) -> f64 {
        // tan θ_T = K*·sin λ/(K·cos λ)    (from 4-16)
        (self.k_star * self.stagger.sin()).atan2(self.k * self.stagger.cos())
    }

    /// Returns K² − cos²θ, in a form that keeps its digits as K nears 1.
    fn denominator(&self, theta: f64) -> f64 {
        self.k_star.powi(2) + theta.sin().powi(2)
    }

    /// Returns the x that a point of the circle maps to.
    fn x(&self, theta: f64) -> f64 {
        // X = s/π·[cos λ·artanh(cos θ/K) + sin λ·arctan(sin θ/K*)]    (4-12)
        // The artanh is written as an arsinh, which keeps its digits as K nears 1.
        let artanh = (theta.cos() / self.denominator(theta).sqrt()).asinh();
        let arctan = (theta.sin() / self.k_star).atan();
        self.pitch / PI * (self.stagger.cos() * artanh + self.stagger.sin() * arctan)
    }

    /// Returns the scale factor G times u, for a uniform flow whose axial velocity is `flow.x` and
    /// whose tangential velocity is `flow.y`. This is the last term of (4-24).
    fn uniform_flow_term(&self, theta: f64, flow: Point) -> f64 {
        let numerator = self.k * theta.sin() * flow.x - self.k_star * theta.cos() * flow.y;
        self.pitch / PI * numerator / self.denominator(theta)
    }

    /// Returns G, the scale factor between the circle and the chord line.
    fn scale_factor(&self, theta: f64) -> f64 {
        // G = s/π·(K·sin θ·cos λ − K*·cos θ·sin λ)/(K² − cos²θ)    (4-15)
        self.uniform_flow_term(theta, Point::new(self.stagger.cos(), self.stagger.sin()))
    }
}

/// Evenly spaced points round the circle, at which the integral equation is solved.
struct Circle {
    mapping: Mapping,
    points: Vec<CirclePoint>,
}

struct CirclePoint {
    theta: f64,
    psi: f64,
    /// The slope of the surface against θ, dy/dθ.
    slope: f64,
    /// The scale factor, G.
    scale_factor: f64,
    /// 1/[1 + (dy/dx)²], which is near 1 except round the leading edge.
    flatness: f64,
}

impl Circle {
    fn new(mapping: Mapping, section: &Section, count: usize) -> Self {
        let start = mapping.trailing_edge_theta();
        let step = TAU / count as f64;

        // The points are half a step off θ_T, where G is zero.
        let theta_at = |index: f64| start + step * (index + 0.5);
        let psi_at = |index: f64| {
            let theta = theta_at(index);
            let side = if theta - start <= PI {
                Surface::Upper
            } else {
                Surface::Lower
            };
            side.psi(mapping.x(theta))
        };
        let y_at = |index: f64| look_up(&section.surface, psi_at(index));

        let mut points = Vec::new();
        for index in 0..count {
            let index = index as f64;
            let theta = theta_at(index);
            let slope = (y_at(index + 0.5) - y_at(index - 0.5)) / step;
            let scale_factor = mapping.scale_factor(theta);
            points.push(CirclePoint {
                theta,
                psi: psi_at(index),
                slope,
                scale_factor,
                flatness: (1.0 + (slope / scale_factor).powi(2)).recip(),
            });
        }
        Self { mapping, points }
    }

    /// Returns the linear equations for u at each point and for the circulation, Γ.
    fn equations(&self, inlet_angle: f64) -> Vec<Vec<f64>> {
        let mut rows = Vec::new();
        for (j, point) in self.points.iter().enumerate() {
            // The integral is singular at the point itself. Its principal value comes from the
            // points that are an odd number of steps away, each with twice the weight.
            let weight = |k: usize| if (j + k) % 2 == 1 { 2.0 } else { 0.0 };
            let mut row = self.equation(point.theta, inlet_angle, weight);
            row[j] = point.scale_factor;
            rows.push(row);
        }

        // Kutta's condition: u stays finite at θ_T, where G is zero.
        rows.push(self.equation(self.mapping.trailing_edge_theta(), inlet_angle, |_| 1.0));
        rows
    }

    /// Returns the integral equation at `theta`, without its term G·u. `weight(k)` is the weight of
    /// point k in the integral. The equation is
    ///
    /// G·u = −1/2π·∫G·v·cot ½(θ − φ) dφ + Γ/2π·K·K*/(K² − cos²θ) + uniform flow    (4-24)
    ///
    /// where the flow follows the surface, so that G·v = −u·dy/dθ (4-26). v is the velocity across
    /// the chord. Round a leading edge, this form of the equation has no stable solution.
    /// Therefore, as the flatness falls, the u in (4-26) gives way to the inlet's velocity along
    /// the chord, as in linear theory.
    fn equation(&self, theta: f64, inlet_angle: f64, weight: impl Fn(usize) -> f64) -> Vec<f64> {
        let mapping = &self.mapping;
        let count = self.points.len();

        let mut row = Vec::with_capacity(count + 2);
        let mut linear_theory_part = 0.0;
        for (k, point) in self.points.iter().enumerate() {
            let induced = if weight(k) == 0.0 {
                0.0
            } else {
                weight(k) * point.slope / ((theta - point.theta) / 2.0).tan() / count as f64
            };
            row.push(-induced * point.flatness);
            linear_theory_part += induced * (1.0 - point.flatness);
        }

        // The uniform flow is the mean flow, whose tangential velocity is the inlet's less Γ/2s.
        let through_mean_flow =
            mapping.uniform_flow_term(theta, Point::UNIT_Y) / (2.0 * mapping.pitch);
        let direct = mapping.k * mapping.k_star / (TAU * mapping.denominator(theta));
        let circulation_coefficient = through_mean_flow - direct;
        row.push(circulation_coefficient);

        let inlet = Point::new(inlet_angle.cos(), inlet_angle.sin());
        let inlet_along_chord = (inlet_angle - mapping.stagger).cos();
        let right_side =
            mapping.uniform_flow_term(theta, inlet) + linear_theory_part * inlet_along_chord;
        row.push(right_side);
        row
    }

    /// Turns u at each point into a table of (ψ, anticlockwise velocity along the surface).
    fn surface_velocity(&self, chordwise_velocity: &[f64]) -> Vec<(f64, f64)> {
        let mut table = Vec::new();
        for (point, u) in self.points.iter().zip(chordwise_velocity) {
            // Riegels's factor keeps the speed finite at the leading edge.
            let riegels_factor = point.flatness.sqrt();
            // u points downstream, which is clockwise on the upper surface, where G is positive.
            let direction = -point.scale_factor.signum();
            table.push((point.psi, direction * u * riegels_factor));
        }
        table
    }
}
