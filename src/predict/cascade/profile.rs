//! A blade's profile: its points, checked and made into a smooth outline.
//!
//! Unless the user chooses the kind of trailing edge, it is judged from the points. The profile
//! then also keeps the other plausible kinds, so that the user can be warned if they change the
//! lift.

use std::path::{Path, PathBuf};

use super::geometry::distances_along;
use super::order::{put_in_order, sorted_if_clean};
use super::outline::{DEFAULT_PANELS, Outline, TrailingEdge};
use super::ring::{Corners, Ring};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::cascade::{CascadeFailure, EdgeAlternative};
use crate::numeric::Point;

/// The thicknesses of the two edges are compared at this fraction of the outline's length from
/// each, which is about 5 % of the chord.
const EDGE_THICKNESS_OFFSET: f64 = 0.025;
/// A profile is back to front if its rear is more than this many times as thick as its front,
/// unless the rear is blunt.
const MAX_REAR_THICKNESS_RATIO: f64 = 2.0;
/// A real boundary layer is about this fraction of the chord thick at the trailing edge, and does
/// not follow finer detail there.
const FINEST_DETAIL: f64 = 0.005;

/// The closed outline of a blade's section. The flow meets it from low x.
#[derive(Debug, Clone)]
pub struct Profile {
    /// The name of the profile in results and errors. It is the profile's file, if there is one.
    pub(crate) path: PathBuf,
    /// The length of the file's unit in metres, if the file names a unit.
    pub(crate) unit: Option<f64>,
    /// The warnings and notes that arose while the file was read.
    pub(crate) diagnostics: Diagnostics,
    /// The pitch, if the file gives one.
    pub(crate) pitch: Option<f64>,
    /// The width of a blunt trailing edge. It is zero for the other kinds.
    pub(super) base_width: f64,
    /// A point that looks mistyped, because the outline turns sharply inwards there.
    pub(super) dent: Option<Point>,
    pub(super) outline: Outline,
    /// The outlines for other plausible interpretations of the trailing edge.
    pub(super) alternatives: Vec<(EdgeAlternative, Outline)>,
}

impl Profile {
    /// Makes the profile through these points, each (x, y). They may start anywhere and go either
    /// way round, and the first need not be repeated at the end.
    pub fn through(points: &[(f64, f64)]) -> Result<Self, Error> {
        let points = points.iter().map(|&(x, y)| Point::new(x, y)).collect();
        Self::new(Path::new("the profile"), points, None)
    }

    /// Makes the profile through points that are in order. `path` names it in results and errors,
    /// and `chosen_edge` is the kind of trailing edge that the user has chosen, if any.
    pub(crate) fn new(
        path: &Path,
        points: Vec<Point>,
        chosen_edge: Option<TrailingEdge>,
    ) -> Result<Self, Error> {
        let in_file = |failure: CascadeFailure| failure.in_file(path);
        let ring = Ring::new(points).map_err(in_file)?;
        let corners = trailing_edge_corners(&ring, chosen_edge).map_err(in_file)?;

        let (outline, base_width) = match corners {
            Some(corners) => {
                let base = ring.at(corners.upper) - ring.at(corners.lower);
                (Outline::with_corners(&ring, corners), base.norm())
            }
            None => (Outline::round(&ring), 0.0),
        };

        let mut alternatives = Vec::new();
        if chosen_edge.is_none() {
            check_direction(&outline).map_err(in_file)?;
            alternatives = alternative_outlines(&ring, corners, &outline);
        }

        Ok(Self {
            path: path.into(),
            unit: None,
            diagnostics: Diagnostics::default(),
            pitch: None,
            base_width,
            dent: ring.find_dent(),
            outline,
            alternatives,
        })
    }

    /// Makes the profile through the nodes of a flow solver's mesh, which may be in any order.
    pub(crate) fn through_nodes(name: &Path, nodes: Vec<Point>) -> Result<Self, Error> {
        let first_attempt = Self::without_crossing(name, put_in_order(nodes.clone()).points);

        // Two neighbours may have changed places. That hardly lengthens the outline, so
        // `put_in_order` leaves them as they are.
        if first_attempt.is_err()
            && let Some(sorted) = sorted_if_clean(&nodes)
        {
            return Self::without_crossing(name, sorted);
        }
        first_attempt
    }

    fn without_crossing(name: &Path, points: Vec<Point>) -> Result<Self, Error> {
        let profile = Self::new(name, points, None)?;
        if profile.outline.crosses_itself() {
            return Err(CascadeFailure::SortedNodesCross.in_file(name));
        }
        Ok(profile)
    }

    /// Returns the chord: the greatest distance from the trailing edge.
    pub fn chord(&self) -> f64 {
        self.outline.chord()
    }

    /// Returns the lengths of the upper and the lower surface, along the default panels.
    pub(crate) fn panelled_arcs(&self) -> [f64; 2] {
        let distances = distances_along(&self.outline.nodes(DEFAULT_PANELS));
        let to_leading_edge = distances[distances.len() / 2];
        let whole_length = distances[distances.len() - 1];
        [to_leading_edge, whole_length - to_leading_edge]
    }
}

/// Finds the corners of the chosen kind of trailing edge, or of whichever kind the points suggest.
/// A round edge has none.
fn trailing_edge_corners(
    ring: &Ring,
    chosen_edge: Option<TrailingEdge>,
) -> Result<Option<Corners>, CascadeFailure> {
    match chosen_edge {
        None => Ok(ring.find_corners()),
        Some(TrailingEdge::Round) => Ok(None),
        Some(TrailingEdge::Sharp) => Ok(Some(Corners::sharp(ring.sharpest_rear_point()))),
        Some(TrailingEdge::Blunt) => match ring.find_base().or(ring.given_ends) {
            Some(corners) if !corners.is_sharp() => Ok(Some(corners)),
            _ => Err(CascadeFailure::NoBase),
        },
    }
}

/// Lists the other plausible outlines of a ring, whose `outline` was made with these `corners`.
fn alternative_outlines(
    ring: &Ring,
    corners: Option<Corners>,
    outline: &Outline,
) -> Vec<(EdgeAlternative, Outline)> {
    let mut alternatives = Vec::new();
    if let Some(ends) = ring.pointed_ends()
        && Some(ends) != corners
    {
        let at_ends = Outline::with_corners(ring, ends);
        let trailing_edge = at_ends.trailing_edge.name();
        alternatives.push((EdgeAlternative::AtGivenEnds { trailing_edge }, at_ends));
    }

    let fraction = FINEST_DETAIL;
    alternatives.push((
        EdgeAlternative::Shortened { fraction },
        outline.shortened(fraction),
    ));
    alternatives
}

/// Fails if the outline seems to have its leading edge at high x.
fn check_direction(outline: &Outline) -> Result<(), CascadeFailure> {
    let (front, rear) = outline.thickness_near_edges(EDGE_THICKNESS_OFFSET);
    if outline.trailing_edge == TrailingEdge::Blunt || rear <= MAX_REAR_THICKNESS_RATIO * front {
        Ok(())
    } else {
        Err(CascadeFailure::BackToFront {
            thickness_ratio: rear / front,
        })
    }
}
