//! A blade's points, checked, and judged for the kind of their trailing edge.

use std::path::{Path, PathBuf};

use super::order::{goes_round_again, in_order_round, sorted_outline};
use super::outline::{DEFAULT_PANELS, Outline, TrailingEdge};
use super::ring::Ring;
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::numeric::Point;

const FEWEST_POINTS: usize = 8;
/// Points that are closer than this fraction of the profile's size are one point, written twice.
const SAME_POINT: f64 = 1e-9;
/// An outline with less than this for twice its area, over its size squared, is a line.
const LEAST_AREA: f64 = 1e-5;
/// No base is as wide as this fraction of the profile's size.
const WIDEST_GAP: f64 = 0.5;
/// The edges' thicknesses are compared this fraction of a lap from each: about 5 % of the chord.
const NEAR_EDGE: f64 = 0.025;
/// A profile whose tail is this many times as thick as its nose is back to front, unless it is blunt.
const BACKWARDS: f64 = 2.0;
/// A real boundary layer is about this fraction of the chord thick at the trailing edge, and does not
/// follow finer detail there.
const FINEST_DETAIL: f64 = 0.005;

pub(super) const CHOOSE_THE_EDGE: &str = "--trailing-edge, or edge.trailing_edge in a case";

/// A closed outline, which the flow meets from low x.
#[derive(Debug, Clone)]
pub struct Profile {
    pub(crate) path: PathBuf,
    /// The file's unit in metres, if it names one.
    pub(crate) unit: Option<f64>,
    /// What was done to the file's contents.
    pub(crate) diagnostics: Diagnostics,
    /// The pitch that its file gives.
    pub(crate) pitch: Option<f64>,
    /// The width of a blunt trailing edge; zero for another kind.
    pub(super) base: f64,
    /// A point that looks mistyped.
    pub(super) dent: Option<Point>,
    pub(super) outline: Outline,
    /// Other ways to take the trailing edge, each with its description. If one gives another lift,
    /// the user is warned.
    pub(super) alternatives: Vec<(Outline, String)>,
}

impl Profile {
    /// The outline through these points, which may go either way round, from anywhere, closed or not.
    pub fn through(points: &[(f64, f64)]) -> Result<Self, Error> {
        let points = points.iter().map(|&(x, y)| Point::new(x, y)).collect();
        Self::outline(Path::new("the profile"), points, None, None)
    }

    /// `path` names the profile in results and errors. `chosen` is the user's kind of trailing edge.
    pub(crate) fn outline(
        path: &Path,
        points: Vec<Point>,
        unit: Option<f64>,
        chosen: Option<TrailingEdge>,
    ) -> Result<Self, Error> {
        let ring = ring_of(path, points)?;
        let corners = match chosen {
            None => ring.corners(),
            Some(TrailingEdge::Round) => None,
            Some(TrailingEdge::Sharp) => Some(ring.sharpest()).map(|tip| (tip, tip)),
            Some(TrailingEdge::Blunt) => {
                let base = ring
                    .base()
                    .or(ring.given_ends.filter(|(lower, upper)| lower < upper));
                let remedy =
                    "start the points at one corner of the base, and end them at the other";
                Some(base.ok_or_else(|| Error::in_file(path, "the outline shows no base", remedy))?)
            }
        };
        let outline = corners.map_or_else(
            || Outline::round(&ring),
            |corners| Outline::cut_at(&ring, corners),
        );
        let base = corners.map_or(0.0, |(lower, upper)| {
            (ring.at(upper) - ring.at(lower)).norm()
        });
        let mut alternatives = Vec::new();
        if chosen.is_none() {
            check_direction(path, &outline)?;
            if let Some(ends) = ring.pointed_ends().filter(|&ends| Some(ends) != corners) {
                let other = Outline::cut_at(&ring, ends);
                let how = format!(
                    "taken as {}, where the points start and end",
                    other.trailing_edge
                );
                alternatives.push((other, how));
            }
            let how = format!("cut {} % of the chord shorter", 100.0 * FINEST_DETAIL);
            alternatives.push((outline.shortened(FINEST_DETAIL), how));
        }
        Ok(Self {
            path: path.into(),
            unit,
            diagnostics: crate::diagnostic::Diagnostics::default(),
            pitch: None,
            base,
            dent: ring.dent(),
            outline,
            alternatives,
        })
    }

    /// The greatest distance from the trailing edge.
    pub fn chord(&self) -> f64 {
        self.outline.chord()
    }

    /// The outline through a solver's nodes, which may be in any order.
    pub(crate) fn through_nodes(name: &Path, nodes: Vec<Point>) -> Result<Self, Error> {
        let simple = |points: Vec<Point>| {
            let profile = Some(Self::outline(name, points, None, None)?)
                .filter(|own| !own.outline.crosses_itself());
            profile.ok_or_else(|| {
                Error::in_file(name, "the outline crosses itself", "check its points")
            })
        };
        // Two neighbours may have changed places, which hardly lengthens the way round.
        simple(in_order_round(nodes.clone()).0)
            .or_else(|error| sorted_outline(&nodes).map_or(Err(error), simple))
    }

    /// The lengths of the upper and the lower face, as the panel method has them by default.
    pub(crate) fn panelled_arcs(&self) -> [f64; 2] {
        let along = distances_along(&self.outline.nodes(DEFAULT_PANELS));
        let nose = along[along.len() / 2];
        [nose, along[along.len() - 1] - nose]
    }
}

pub(super) fn distances_along(nodes: &[Point]) -> Vec<f64> {
    let mut along = vec![0.0];
    nodes
        .windows(2)
        .for_each(|panel| along.push(along[along.len() - 1] + (panel[1] - panel[0]).norm()));
    along
}

fn ring_of(path: &Path, mut points: Vec<Point>) -> Result<Ring, Error> {
    let size = points.iter().fold(0.0, |most, &point| {
        f64::max(most, (point - points[0]).norm())
    });
    let same = |a: &Point, b: &Point| !((*a - *b).norm() > SAME_POINT * size);
    points.dedup_by(|a, b| same(a, b));
    let gap = points
        .first()
        .zip(points.last())
        .map_or(0.0, |(&first, &last)| (last - first).norm() / size);
    while points.len() > 1 && same(&points[0], &points[points.len() - 1]) {
        points.pop();
    }
    let area: f64 = (0..points.len())
        .map(|i| (points[i] - points[0]).cross(points[(i + 1) % points.len()] - points[0]))
        .sum();
    let remedy = "give both surfaces, in order round the blade";
    if points.len() < FEWEST_POINTS || !(area.abs() > LEAST_AREA * size * size) {
        let cause = format_args!(
            "a profile needs at least {FEWEST_POINTS} distinct points, and some thickness"
        );
        return Err(Error::in_file(path, cause, remedy));
    }
    if goes_round_again(&points) {
        let cause = "the points go round more than once, as those of several sections would";
        return Err(Error::in_file(path, cause, "keep one section in the file"));
    }
    if gap > WIDEST_GAP {
        let cause = format!(
            "the points end {:.0} % of the chord from where they start, so they are only part of a profile",
            100.0 * gap
        );
        return Err(Error::in_file(
            path,
            cause,
            format!("{remedy}; if the rest is straight, repeat the first point"),
        ));
    }
    Ok(Ring::new(points, area < 0.0, gap <= SAME_POINT))
}

fn check_direction(path: &Path, outline: &Outline) -> Result<(), Error> {
    let [front, rear] = outline.thickness_at_edges(NEAR_EDGE);
    if outline.trailing_edge == TrailingEdge::Blunt || rear <= BACKWARDS * front {
        return Ok(());
    }
    let cause = format!(
        "the profile seems to be back to front: its edge at high x is {:.1} times as thick as that at low x",
        rear / front
    );
    let remedy = format!(
        "the flow comes from low x, so change the sign of x; or, if it is right, give {CHOOSE_THE_EDGE}"
    );
    Err(Error::in_file(path, cause, remedy))
}
