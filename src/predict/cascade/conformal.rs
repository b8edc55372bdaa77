//! Fanti, Kemp and Nilson's conformal mapping, for thin blades of small camber (Sood, section 4.3, whose equation
//! numbers these are). Each blade is taken for its chord line, and the row of lines is mapped to one circle.
//! Lengths are in chords, x is along the chord from its middle, and the circle's radius is ½.

use std::f64::consts::{PI, TAU};

use crate::numeric::{Point, extent, look_up, root, solve_linear};

/// ln K* lies in this range, from a pitch of 0.01 chords to one of 10⁹.
const LOG_K_STAR: (f64, f64) = (-170.0, 25.0);
/// Up to this thickness and camber, over the chord, the exit angle is within about half a degree of the panels'.
const THIN: f64 = 0.104;
const SMALL_CAMBER: f64 = 0.054;
/// The same holds only if a blade fills less than this share of the width of its passage.
const BLOCKAGE: f64 = 0.15;
/// A round trailing edge is replaced by a wedge of this length. Kutta's condition has no limit on a round one.
const WEDGE: f64 = 0.06;
/// With fewer points than this in the crowded part of the circle, the circulation depends on their number.
const FEWEST_POINTS: f64 = 1.5;

/// The mapping of one row of chord lines.
struct Mapping {
    pitch: f64,
    /// λ, from the axis to the chord.
    stagger: f64,
    k: f64,
    k_star: f64,
}

impl Mapping {
    /// The one whose lines are a chord long. Sood omits this step.
    fn of(pitch: f64, stagger: f64) -> Option<Self> {
        let with = |log: f64| Self {
            pitch,
            stagger,
            k: log.exp().hypot(1.0),
            k_star: log.exp(),
        };
        root(
            |log| (2.0 * with(log).x(with(log).tail())).ln(),
            LOG_K_STAR.0,
            LOG_K_STAR.1,
        )
        .map(with)
    }

    /// θ_T, from tan θ_T = K*·sin λ/(K·cos λ)    (4-16)
    fn tail(&self) -> f64 {
        (self.k_star * self.stagger.sin()).atan2(self.k * self.stagger.cos())
    }

    /// K² − cos²θ.
    fn gap(&self, theta: f64) -> f64 {
        self.k_star.powi(2) + theta.sin().powi(2)
    }

    /// X = s/π·[cos λ·artanh(cos θ/K) + sin λ·arctan(sin θ/K*)]    (4-12), arranged to hold as K nears 1
    fn x(&self, theta: f64) -> f64 {
        let along = (theta.cos() / self.gap(theta).sqrt()).asinh();
        self.pitch / PI
            * (self.stagger.cos() * along + self.stagger.sin() * (theta.sin() / self.k_star).atan())
    }

    /// G·u in a uniform flow with this axial and tangential velocity: the last term of (4-24). For a unit flow
    /// along the chord, it is G (4-15).
    fn uniform(&self, theta: f64, flow: Point) -> f64 {
        self.pitch / PI * (self.k * theta.sin() * flow.x - self.k_star * theta.cos() * flow.y)
            / self.gap(theta)
    }
}

/// The blade in its chord's frame.
struct Section {
    stagger: f64,
    length: f64,
    /// Each node's angle ψ, with x = ½·cos ψ, and its y. It rises from 0 to 2π over the upper and the lower face.
    nodes: Vec<(f64, f64)>,
}

impl Section {
    fn of(nodes: &[Point]) -> Self {
        let distance = |i: &usize| (nodes[*i] - nodes[0]).norm();
        let nose = (0..nodes.len())
            .max_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(0);
        let axis = (nodes[0] - nodes[nose]) / distance(&nose);
        let (front, rear) = extent(nodes.iter().map(|&node| node.dot(axis)));
        let mut reached = 0.0;
        let placed = nodes.iter().enumerate().map(|(i, &node)| {
            let angle = turn((node.dot(axis) - front) / (rear - front) - 0.5, i <= nose);
            // A face that turns back along the chord is far outside the theory, and is only kept in order.
            reached = angle.max(reached);
            (reached, axis.cross(node - nodes[0]) / (rear - front))
        });
        Self {
            stagger: axis.y.atan2(axis.x),
            length: rear - front,
            nodes: placed.collect(),
        }
    }

    fn y(&self, x: f64, is_upper: bool) -> f64 {
        look_up(&self.nodes, turn(x, is_upper))
    }

    /// With straight faces over the last stretch, which meet on the line of its camber.
    fn sharpened(self) -> Self {
        let (start, camber) = (0.5 - WEDGE, |x: f64| {
            self.y(x, true).midpoint(self.y(x, false))
        });
        let tip = (0.5, 2.0 * camber(start) - camber(start - WEDGE));
        let straight = |&(psi, y): &(f64, f64)| match psi.cos() / 2.0 {
            x if x > start => (psi, look_up(&[(start, self.y(start, psi < PI)), tip], x)),
            _ => (psi, y),
        };
        // The flow need not leave a round edge at its hindmost point, so the nodes may start and end short of it.
        let close = (1..=32).map(|step| turn(start, true) * f64::from(step) / 32.0);
        let ends = close
            .flat_map(|psi| [psi, TAU - psi])
            .chain([0.0, TAU])
            .map(|psi| (psi, self.y(psi.cos() / 2.0, psi < PI)));
        let mut nodes: Vec<_> = self
            .nodes
            .iter()
            .copied()
            .chain(ends)
            .map(|node| straight(&node))
            .collect();
        nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { nodes, ..self }
    }
}

/// ψ at an x on one of the faces.
fn turn(x: f64, is_upper: bool) -> f64 {
    let angle = (2.0 * x).clamp(-1.0, 1.0).acos();
    if is_upper { angle } else { TAU - angle }
}

/// The anticlockwise velocity at each node and the clockwise circulation, for a unit inlet velocity at `angle`. The
/// circle has as many points as the outline has panels. It is `None` if the system is singular.
pub(super) fn solve(
    nodes: &[Point],
    pitch: f64,
    angle: f64,
    is_sharp: bool,
) -> Option<(Vec<f64>, f64)> {
    let section = Section::of(nodes);
    let places: Vec<f64> = section.nodes.iter().map(|node| node.0).collect();
    let section = if is_sharp {
        section
    } else {
        section.sharpened()
    };
    let mapping = Mapping::of(pitch / section.length, section.stagger)?;
    let (count, tail) = (nodes.len() - 1, mapping.tail());
    let step = TAU / count as f64;
    // Half a step off θ_T, where G is zero.
    let theta = |j: f64| tail + step * (j + 0.5);
    let psi = |j: f64| turn(mapping.x(theta(j)), theta(j) - tail <= PI);
    let y = |j: f64| look_up(&section.nodes, psi(j));
    let slopes: Vec<f64> = (0..count)
        .map(|j| (y(j as f64 + 0.5) - y(j as f64 - 0.5)) / step)
        .collect();
    let g = |theta: f64| {
        mapping.uniform(
            theta,
            Point::new(section.stagger.cos(), section.stagger.sin()),
        )
    };

    // 1/[1 + (dy/dx)²], which is near 1, except round a nose.
    let flatness: Vec<f64> = (0..count)
        .map(|j| (1.0 + (slopes[j] / g(theta(j as f64))).powi(2)).recip())
        .collect();
    let inlet = Point::new(angle.cos(), angle.sin());

    // G·u = −1/2π·∫G·v·cot ½(θ − φ) dφ + Γ/2π·K·K*/(K² − cos²θ) + uniform flow (4-24), with G·v = −u·dy/dθ (4-26).
    // Round a nose that has no stable solution, so there u in (4-26) gives way to the inlet's, as in linear theory.
    // The unknowns are u at each point, and Γ. The mean flow's tangential velocity is the inlet's less Γ/2s.
    let equation = |at: f64, weight: &dyn Fn(usize) -> f64| -> Vec<f64> {
        let induced = |k: usize| match weight(k) {
            0.0 => 0.0,
            weight => weight * slopes[k] / ((at - theta(k as f64)) / 2.0).tan() / count as f64,
        };
        let by_circulation = mapping.uniform(at, Point::UNIT_Y) / (2.0 * mapping.pitch)
            - mapping.k * mapping.k_star / (TAU * mapping.gap(at));
        let by_nose: f64 = (0..count).map(|k| induced(k) * (1.0 - flatness[k])).sum();
        let known = mapping.uniform(at, inlet) + by_nose * (angle - section.stagger).cos();
        (0..count)
            .map(|k| -induced(k) * flatness[k])
            .chain([by_circulation, known])
            .collect()
    };
    let at_point = |j: usize| {
        // The principal value, from the points that are an odd number of steps away.
        let mut row = equation(theta(j as f64), &|k| 2.0 * ((j + k) % 2) as f64);
        row[j] = g(theta(j as f64));
        row
    };
    // Kutta's condition: at θ_T, where G is zero, u stays finite.
    let solution = solve_linear(
        (0..count)
            .map(at_point)
            .chain([equation(tail, &|_| 1.0)])
            .collect(),
    )?;

    // Riegels's factor turns u into a speed along the surface that stays finite at the nose.
    let surface = |j: usize| {
        (
            psi(j as f64),
            -g(theta(j as f64)).signum() * solution[j] * flatness[j].sqrt(),
        )
    };
    let speeds: Vec<(f64, f64)> = (0..count).map(surface).collect();
    let velocity = places.iter().map(|&psi| look_up(&speeds, psi)).collect();
    solution
        .iter()
        .all(|value| value.is_finite())
        .then(|| (velocity, solution[count] * section.length))
}

/// A warning, if the blades are not what the theory is for.
pub(super) fn out_of_range(nodes: &[Point], pitch: f64) -> Option<String> {
    let section = Section::of(nodes);
    let (thickness, camber) =
        section
            .nodes
            .iter()
            .fold((0.0, 0.0), |(thickness, camber): (f64, f64), &(psi, y)| {
                let opposite = look_up(&section.nodes, TAU - psi);
                (
                    thickness.max((y - opposite).abs()),
                    camber.max(y.midpoint(opposite).abs()),
                )
            });
    if thickness > THIN || camber > SMALL_CAMBER {
        return Some(format!(
            "The conformal mapping is for thin blades: up to {:.0} % thick, with {:.0} % camber. This one is {:.1} % thick, with {:.1} % camber, so trust --method panels.",
            100.0 * THIN,
            100.0 * SMALL_CAMBER,
            100.0 * thickness,
            100.0 * camber
        ));
    }
    if thickness > BLOCKAGE * pitch / section.length * section.stagger.cos() {
        return Some(
            "The blades are too thick for their passages to be taken for lines, so trust --method panels."
                .into(),
        );
    }
    // Close blades crowd into an arc of the circle that is about K* wide.
    let points = Mapping::of(pitch / section.length, section.stagger)?.k_star
        * (nodes.len() - 1) as f64
        / TAU;
    (points < FEWEST_POINTS).then(|| "The blades are too close for the conformal mapping with so few points. Raise --panels, or trust --method panels.".into())
}
