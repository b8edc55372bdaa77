//! A blade's smooth outline, from the trailing edge round to the trailing edge again.
//!
//! Potential flow must leave the blade at a single point, the tip, and the lift depends on where
//! that is. A sharp edge has a tip already. A blunt edge is given one by drawing its two corners
//! together. On a round edge, the tip is where the camber line meets the outline.
//!
//! A base is the flat between the corners of a blunt edge. A lap is the length of the whole
//! outline.

use std::f64::consts::PI;

use super::geometry::{crosses_itself, max_distance_from_first};
use super::ring::{Corners, Ring};
use super::spline::Spline;
use crate::choices::choices;
use crate::numeric::Point;

/// This many panels give the lift to within 0.01 %.
pub(super) const DEFAULT_PANELS: usize = 300;
/// The number of panels with which the chord is measured.
const PANELS_FOR_CHORD: usize = 400;
/// The leading edge is sought at least this fraction of a lap from the trailing edge. It is never
/// nearer, even on a steeply staggered blade.
const LEADING_EDGE_MARGIN: f64 = 0.1;

/// A base is closed over this fraction of the chord, which is long enough to leave no kink.
const CLOSING_LENGTH: f64 = 0.25;
/// The shorter lengths that are tried in turn if closing the base makes the surfaces cross. That
/// happens where they are closer together than the base is wide.
const SHORTER_CLOSING_LENGTHS: [f64; 2] = [0.05, 0.01];
/// When an outline is shortened, its points within this multiple of the cut length from the old
/// tip are dropped, so that none nearly coincides with a new corner.
const CUT_CLEARANCE: f64 = 1.5;

/// The tip of a round edge is sought between these multiples of a lap, where 1 is the rearmost
/// point.
const TIP_SEARCH_RANGE: (f64, f64) = (0.85, 1.15);
/// The direction of the camber line is measured this fraction of a lap upstream of a round tip, and
/// twice as far upstream, unless the edge's own curve reaches further upstream than that.
const CAMBER_OFFSET: f64 = 0.02;
/// The greatest offset for the camber line. Twice this is nearly halfway to the leading edge.
const MAX_CAMBER_OFFSET: f64 = 0.1;
/// The tip and the camber line depend on each other, and are given this many rounds to settle.
const TIP_ITERATIONS: usize = 8;
/// The size of a round edge is measured between the points that face this many degrees to either
/// side of the blade's long axis. On a circle, those are about as far apart as the edge reaches
/// forward.
const EDGE_SIZE_DEGREES: f64 = 40.0;
/// The flatness of a round edge is judged between the points that face this many degrees to either
/// side of the camber line.
const FLATNESS_DEGREES: f64 = 10.0;
/// An edge is flat if its furthest point is off the middle of those two points by more than this
/// fraction of their distance. A circle's furthest point is exactly in the middle.
const FLAT_EDGE_OFFSET: f64 = 0.15;
/// Two estimates of the tip agree if they are within this fraction of the edge's size.
const SAME_TIP_TOLERANCE: f64 = 0.01;

choices! {
    /// The shape of a profile's trailing edge. The flow leaves the blade at the edge's tip.
    pub enum TrailingEdge {
        /// The profile ends in a corner or a cusp.
        Sharp = "sharp",
        /// The profile ends in a flat base, which is closed up over the last quarter of the chord.
        Blunt = "blunt",
        /// The profile ends in a curve, whose tip is where the camber line meets it.
        Round = "round",
    }
}

/// A spline that runs anticlockwise round a blade: over the upper surface, and back along the
/// lower.
#[derive(Debug, Clone)]
pub(super) struct Outline {
    pub trailing_edge: TrailingEdge,
    spline: Spline,
    /// The spline's parameter where the outline starts, at the trailing edge.
    start: f64,
    /// The spline's parameter at the leading edge, which is the point of least x.
    leading_edge: f64,
    /// The spline's parameter where the outline is back at the trailing edge.
    end: f64,
}

impl Outline {
    /// Makes the outline of a sharp edge if the corners are one point, or else of a blunt edge.
    pub fn with_corners(ring: &Ring, corners: Corners) -> Self {
        let points = ring.opened_at(corners);
        if corners.is_sharp() {
            Self::through(TrailingEdge::Sharp, points)
        } else {
            Self::blunt(&points)
        }
    }

    /// Makes the outline of a round trailing edge.
    pub fn round(ring: &Ring) -> Self {
        // The spline goes round three times, so that its middle lap is periodic.
        let spline = Spline::new(ring.points.repeat(3));
        let lap = spline.knots[ring.points.len()];
        let tip = RoundEdge {
            spline: &spline,
            lap,
        }
        .tip(ring.axis);
        Self::new(TrailingEdge::Round, spline, tip, tip + lap)
    }

    /// Makes the outline of a blunt edge, from points that run from one corner to the other.
    fn blunt(points: &[Point]) -> Self {
        let mut outline = Self::through(TrailingEdge::Blunt, close_base(points, CLOSING_LENGTH));
        for length in SHORTER_CLOSING_LENGTHS {
            if !outline.crosses_itself() {
                break;
            }
            outline = Self::through(TrailingEdge::Blunt, close_base(&subdivide(points), length));
        }
        outline
    }

    /// Makes an outline through points that start and end at the tip.
    fn through(trailing_edge: TrailingEdge, points: Vec<Point>) -> Self {
        let spline = Spline::new(points);
        let end = spline.knots[spline.knots.len() - 1];
        Self::new(trailing_edge, spline, 0.0, end)
    }

    fn new(trailing_edge: TrailingEdge, spline: Spline, start: f64, end: f64) -> Self {
        let margin = LEADING_EDGE_MARGIN * (end - start);
        let leading_edge = spline.furthest(-Point::UNIT_X, start + margin, end - margin);
        Self {
            trailing_edge,
            spline,
            start,
            leading_edge,
            end,
        }
    }

    /// Returns this outline with a fraction of its chord cut off the rear, leaving a blunt edge.
    pub fn shortened(&self, fraction: f64) -> Self {
        let cut = fraction * self.chord();
        let clearance = CUT_CLEARANCE * cut;

        let mut points = vec![self.spline.at(self.start + cut)];
        for &knot in &self.spline.knots {
            if self.start + clearance < knot && knot < self.end - clearance {
                points.push(self.spline.at(knot));
            }
        }
        points.push(self.spline.at(self.end - cut));
        Self::blunt(&points)
    }

    pub fn crosses_itself(&self) -> bool {
        crosses_itself(&self.nodes(DEFAULT_PANELS))
    }

    /// Returns the chord: the greatest distance from the trailing edge.
    pub fn chord(&self) -> f64 {
        max_distance_from_first(&self.nodes(PANELS_FOR_CHORD))
    }

    /// Returns the thickness at the front and at the rear, a fraction of a lap from each edge.
    pub fn thickness_near_edges(&self, fraction: f64) -> (f64, f64) {
        let offset = fraction * (self.end - self.start);
        let distance = |one: f64, other: f64| (self.spline.at(one) - self.spline.at(other)).norm();

        // On a staggered blade, the front of the chord is not the point of least x.
        let forwards = self.spline.at(self.leading_edge) - self.spline.at(self.start);
        let front = self.spline.furthest(forwards, self.start, self.end);

        let front_thickness = distance(front - offset, front + offset);
        let rear_thickness = distance(self.start + offset, self.end - offset);
        (front_thickness, rear_thickness)
    }

    /// Divides the outline into panels, half on each surface, and returns their ends.
    ///
    /// The nodes run anticlockwise from the trailing edge back to it, so the first and the last
    /// are the same point, and the middle one is the leading edge. They are crowded at both edges.
    pub fn nodes(&self, panels: usize) -> Vec<Point> {
        let per_surface = panels / 2;
        let mut nodes = Vec::with_capacity(panels + 1);
        for (from, to) in [
            (self.start, self.leading_edge),
            (self.leading_edge, self.end),
        ] {
            for index in 0..per_surface {
                let angle = PI * index as f64 / per_surface as f64;
                let parameter = from + (to - from) * (1.0 - angle.cos()) / 2.0;
                nodes.push(self.spline.at(parameter));
            }
        }
        nodes.push(nodes[0]);
        nodes
    }
}

/// Cuts each step between two points into four, so that a short stretch of the line can be bent.
fn subdivide(points: &[Point]) -> Vec<Point> {
    let mut finer = Vec::new();
    for pair in points.windows(2) {
        for fraction in [0.0, 0.25, 0.5, 0.75] {
            finer.push(pair[0] + fraction * (pair[1] - pair[0]));
        }
    }
    finer.push(points[points.len() - 1]);
    finer
}

/// Bends both surfaces until their corners meet in the middle of the base. The points run from the
/// upper corner to the lower. Only those within `length`, a fraction of the chord, of a corner
/// are moved.
fn close_base(points: &[Point], length: f64) -> Vec<Point> {
    let upper_corner = points[0];
    let lower_corner = points[points.len() - 1];
    let tip = (upper_corner + lower_corner) / 2.0;
    let base = upper_corner - lower_corner;

    let (front_index, chord) = points
        .iter()
        .map(|&point| (point - tip).norm())
        .enumerate()
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .unwrap_or_default();

    let mut closed = Vec::new();
    for (index, &point) in points.iter().enumerate() {
        // Each corner moves by half of the base, and the movement fades as a parabola.
        let (corner, corner_shift) = if index < front_index {
            (upper_corner, -0.5)
        } else {
            (lower_corner, 0.5)
        };
        let nearness = (1.0 - (point - corner).norm() / (length * chord)).max(0.0);
        closed.push(point + base * nearness.powi(2) * corner_shift);
    }
    closed
}

/// The search for the tip of a round trailing edge. Every position is a parameter of the spline.
struct RoundEdge<'a> {
    /// A spline that goes round the blade three times, from its rearmost point.
    spline: &'a Spline,
    /// The length of one lap, which is also the position of the rearmost point after the first lap.
    lap: f64,
}

impl RoundEdge<'_> {
    /// Finds the point at which the outline faces along the camber line.
    ///
    /// The camber line is best measured close to the tip. But on a thick edge, points that are
    /// close only follow the edge's own curve, and may lead the search astray. So the search is
    /// repeated from further forward, and the close result is used only if the two agree.
    fn tip(&self, axis: Point) -> f64 {
        let upper = self.point_facing(axis, EDGE_SIZE_DEGREES);
        let lower = self.point_facing(axis, -EDGE_SIZE_DEGREES);
        let edge_size = (upper - lower) / self.lap;
        let far_offset = edge_size.clamp(CAMBER_OFFSET, MAX_CAMBER_OFFSET);

        // The first search starts from the rearmost point, whose position is one lap.
        let from_near = self.refine_tip(self.lap, CAMBER_OFFSET);
        let from_far = self.refine_tip(self.tip_facing(axis), far_offset);
        if (from_near - from_far).abs() <= SAME_TIP_TOLERANCE * edge_size * self.lap {
            from_near
        } else {
            from_far
        }
    }

    /// Improves a guess at the tip. Each round draws the camber line through two points midway
    /// between the surfaces, at `offset` laps from the tip and at twice that, and moves the tip to
    /// face along it.
    fn refine_tip(&self, mut tip: f64, offset: f64) -> f64 {
        for _ in 0..TIP_ITERATIONS {
            let camber_line = self.camber_point(tip, offset) - self.camber_point(tip, 2.0 * offset);
            tip = self.tip_facing(camber_line);
        }
        tip
    }

    /// Returns the point midway between the two surfaces, at `offset` laps from the tip.
    fn camber_point(&self, tip: f64, offset: f64) -> Point {
        let distance = offset * self.lap;
        (self.spline.at(tip - distance) + self.spline.at(tip + distance)) / 2.0
    }

    /// Returns the position that reaches furthest in a direction. On a flat edge that is badly
    /// defined, so the middle of the flat is returned instead.
    fn tip_facing(&self, direction: Point) -> f64 {
        let before = self.point_facing(direction, -FLATNESS_DEGREES);
        let furthest = self.point_facing(direction, 0.0);
        let after = self.point_facing(direction, FLATNESS_DEGREES);

        let middle = before.midpoint(after);
        if (furthest - middle).abs() > FLAT_EDGE_OFFSET * (after - before) {
            middle
        } else {
            furthest
        }
    }

    /// Returns the position that reaches furthest in `direction` turned anticlockwise by `degrees`.
    fn point_facing(&self, direction: Point, degrees: f64) -> f64 {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let turned = cosine * direction + sine * Point::new(-direction.y, direction.x);
        let (low, high) = TIP_SEARCH_RANGE;
        self.spline
            .furthest(turned, low * self.lap, high * self.lap)
    }
}
