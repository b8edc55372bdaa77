//! A smooth outline from the trailing edge round to it again, for each kind of trailing edge.

use std::f64::consts::PI;

use super::panels::crosses;
use super::ring::{Corners, Ring};
use super::spline::Spline;
use crate::choices::choices;
use crate::numeric::Point;

/// A base is closed up over the first of these fractions of the chord at which the surfaces do not
/// cross. A long stretch gives them no kink, but they may be closer there than the base is wide.
const CLOSING_LENGTHS: [f64; 3] = [0.25, 0.05, 0.01];
/// Enough panels for the lift to within 0.01 %.
pub(super) const DEFAULT_PANELS: usize = 300;
/// Enough panels to measure the chord.
const FINE_PANELS: usize = 400;
/// The camber line is taken this fraction of a lap ahead of a round tip, unless that is still on the edge.
const CAMBER_BACK: f64 = 0.02;
/// Twice this fraction of a lap is nearly halfway to the nose.
const MOST_CAMBER_BACK: f64 = 0.1;
/// An edge is flat if its furthest point is this fraction of its width from the middle. A circle's is at it.
const OFF_CENTRE: f64 = 0.15;
/// Two tips that are within this fraction of the edge's size are the same.
const SAME_TIP: f64 = 0.01;

choices! {
    /// How a profile ends. The flow leaves at its tip.
    pub enum TrailingEdge {
        /// In a corner or a cusp.
        Sharp = "sharp",
        /// In a flat base, which is closed up over the last quarter of the chord.
        Blunt = "blunt",
        /// In a curve, whose tip is where the camber line meets it.
        Round = "round",
    }
}

#[derive(Debug, Clone)]
pub(super) struct Outline {
    pub trailing_edge: TrailingEdge,
    spline: Spline,
    /// The spline's parameter at the trailing edge, the leading edge and the trailing edge again,
    /// anticlockwise.
    marks: [f64; 3],
}

impl Outline {
    fn new(trailing_edge: TrailingEdge, spline: Spline, [start, end]: [f64; 2]) -> Self {
        // The nose is not near the trailing edge, even if the blade is staggered steeply.
        let margin = 0.1 * (end - start);
        let nose = spline.furthest(-Point::UNIT_X, start + margin, end - margin);
        Self {
            trailing_edge,
            spline,
            marks: [start, nose, end],
        }
    }

    fn through(trailing_edge: TrailingEdge, points: Vec<Point>) -> Self {
        let spline = Spline::new(points);
        let ends = [0.0, spline.knots[spline.knots.len() - 1]];
        Self::new(trailing_edge, spline, ends)
    }

    /// Sharp if the corners are one point, and otherwise blunt.
    pub fn cut_at(ring: &Ring, corners: Corners) -> Self {
        let open = ring.opened(corners);
        if corners.0 == corners.1 {
            Self::through(TrailingEdge::Sharp, open)
        } else {
            Self::blunt(&open)
        }
    }

    fn blunt(open: &[Point]) -> Self {
        let [longer @ .., shortest] = CLOSING_LENGTHS;
        let closed_over = |length: f64| {
            let points = if length < longer[0] {
                &subdivided(open)
            } else {
                open
            };
            Self::through(TrailingEdge::Blunt, closed(points, length))
        };
        let sound = longer
            .into_iter()
            .map(closed_over)
            .find(|outline| !outline.crosses_itself());
        sound.unwrap_or_else(|| closed_over(shortest))
    }

    pub fn round(ring: &Ring) -> Self {
        // Three laps, so that the middle one is periodic.
        let spline = Spline::new(ring.points.repeat(3));
        let lap = spline.knots[ring.points.len()];
        let tip = round_tip(&spline, lap, ring.axis);
        Self::new(TrailingEdge::Round, spline, [tip, tip + lap])
    }

    /// The same section less this fraction of its chord, with a blunt edge.
    pub fn shortened(&self, fraction: f64) -> Self {
        let [start, _, end] = self.marks;
        let cut = fraction * self.chord();
        let inner = self
            .spline
            .knots
            .iter()
            .copied()
            .filter(|&t| t > start + 1.5 * cut && t < end - 1.5 * cut);
        let places = [start + cut].into_iter().chain(inner).chain([end - cut]);
        Self::blunt(&places.map(|t| self.spline.at(t)).collect::<Vec<_>>())
    }

    pub fn crosses_itself(&self) -> bool {
        crosses(&self.nodes(DEFAULT_PANELS), 0.0)
    }

    /// The greatest distance from the trailing edge.
    pub fn chord(&self) -> f64 {
        let nodes = self.nodes(FINE_PANELS);
        nodes
            .iter()
            .fold(0.0, |most, &node| f64::max(most, (node - nodes[0]).norm()))
    }

    /// The thickness at the front and at the rear, this fraction of a lap from each edge.
    pub fn thickness_at_edges(&self, fraction: f64) -> [f64; 2] {
        let [start, _, end] = self.marks;
        let back = fraction * (end - start);
        let nose = self.spline.furthest(
            self.spline.at(self.marks[1]) - self.spline.at(start),
            start,
            end,
        );
        [[nose - back, nose + back], [start + back, end - back]]
            .map(|[one, other]| (self.spline.at(one) - self.spline.at(other)).norm())
    }

    /// The ends of the panels, anticlockwise from the trailing edge back to it, and crowded at both
    /// edges. The leading edge, which is the point of least x, is the middle one.
    pub fn nodes(&self, panels: usize) -> Vec<Point> {
        let half = panels / 2;
        let node = |i: usize| {
            let (from, to) = (
                self.marks[(i / half).min(1)],
                self.marks[(i / half).min(1) + 1],
            );
            let place = if i < half { i } else { i - half };
            self.spline
                .at(from + (to - from) * (1.0 - (PI * place as f64 / half as f64).cos()) / 2.0)
        };
        (0..2 * half).chain([0]).map(node).collect()
    }
}

/// With more points on its straight steps, so that a short stretch of it can be bent.
fn subdivided(points: &[Point]) -> Vec<Point> {
    let parts =
        |pair: &[Point]| [0.0, 0.25, 0.5, 0.75].map(|share| pair[0] + share * (pair[1] - pair[0]));
    points
        .windows(2)
        .flat_map(parts)
        .chain(points.last().copied())
        .collect()
}

/// An outline whose two ends are drawn together over `length`, as a fraction of the chord.
fn closed(open: &[Point], length: f64) -> Vec<Point> {
    let (upper, lower) = (open[0], open[open.len() - 1]);
    let (tip, gap) = ((upper + lower) / 2.0, upper - lower);
    let distances = open.iter().map(|&point| (point - tip).norm()).enumerate();
    let (nose, chord) = distances
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .unwrap_or_default();
    let moved = |(i, &point): (usize, &Point)| {
        let (end, direction) = if i < nose {
            (upper, -0.5)
        } else {
            (lower, 0.5)
        };
        let share = (1.0 - (point - end).norm() / (length * chord))
            .max(0.0)
            .powi(2);
        point + gap * share * direction
    };
    open.iter().enumerate().map(moved).collect()
}

/// The point near `lap` that faces along the camber line. That line is taken through two midpoints
/// ahead of the tip, and so moves with it; some rounds let both settle.
fn round_tip(spline: &Spline, lap: f64, axis: Point) -> f64 {
    let facing = |direction: Point, degrees: f64| {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        spline.furthest(
            cosine * direction + sine * Point::new(-direction.y, direction.x),
            0.85 * lap,
            1.15 * lap,
        )
    };
    let tip_facing = |direction: Point| {
        let [before, furthest, after] =
            [-10.0, 0.0, 10.0].map(|degrees| facing(direction, degrees));
        let middle = before.midpoint(after);
        if (furthest - middle).abs() > OFF_CENTRE * (after - before) {
            middle
        } else {
            furthest
        }
    };
    // On a circle, these two points are as far apart as the edge reaches forward.
    let reach = (facing(axis, 40.0) - facing(axis, -40.0)) / lap;
    let settled = |back: f64, from: f64, rounds: usize| {
        (0..rounds).fold(from, |tip, _| {
            let middle =
                |back: f64| (spline.at(tip - back * lap) + spline.at(tip + back * lap)) / 2.0;
            tip_facing(middle(back) - middle(2.0 * back))
        })
    };
    // On a thick edge the nearer midpoints only follow the edge's own curve, and may lead the tip astray.
    let (near, far) = (
        settled(CAMBER_BACK, lap, 8),
        settled(
            reach.clamp(CAMBER_BACK, MOST_CAMBER_BACK),
            tip_facing(axis),
            8,
        ),
    );
    if (near - far).abs() <= SAME_TIP * reach * lap {
        near
    } else {
        far
    }
}
