//! The edge velocity of a case that gives only the blade's shape.
//!
//! The potential flow through the cascade is solved, and its surface speeds become the points of
//! the edge table. From there on, the case is treated like any other.
//!
//! z is the distance from the leading edge along the surface, and is negative on the pressure side.
//! A side's arc is its whole length.

use super::{EdgeTable, EdgeValue, Sketch};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::cascade::CascadeMessage;
use crate::name::Name;
use crate::numeric::Point;
use crate::predict::cascade::{Cascade, CascadeFlow, Profile, SurfacePoint};
use crate::predict::conditions::Blade;
use crate::side::Side;

/// The flow is used up to this fraction of each arc. Further back, potential flow slows to a stop
/// on the trailing edge, but the real flow has already left the surface.
const LAST_USED_FRACTION: f64 = 0.97;
/// A point that is within this fraction of the arc from the stagnation point would only repeat it.
const STAGNATION_TOLERANCE: f64 = 1e-7;
/// A point with less than this fraction of the inlet's speed would be a second stagnation point.
const MIN_SPEED_RATIO: f64 = 1e-5;

/// A cascade that is yet to be solved.
#[derive(Debug, Clone)]
pub(crate) struct PotentialFlow {
    /// The blade's shape. The warnings and notes from reading it have been moved to the case.
    pub profile: Profile,
    /// The length of the profile's unit, in metres.
    pub unit: f64,
    /// The pitch, in metres.
    pub pitch: f64,
    /// The inlet angle, in radians.
    pub inlet_angle: f64,
    /// For each [`Side`], whether its arc is to be taken from the profile. That must wait for the
    /// solution, because only the lift tells which surface is the suction side.
    pub sets_arcs: [bool; 2],
}

impl PotentialFlow {
    /// Solves the cascade, and fills in the edge table's points and the blade's arcs. Returns the
    /// outline of the blade as it was solved.
    pub fn solve(
        &self,
        inlet_mach: f64,
        gamma: f64,
        edge: &mut EdgeTable,
        blade: &mut Blade,
        diagnostics: &mut Diagnostics,
    ) -> Result<Sketch, Error> {
        let mut cascade = Cascade::new(self.pitch / self.unit, self.inlet_angle.to_degrees());
        cascade.compressible = Some((inlet_mach, gamma));
        let (flow, warnings) = cascade.solve_with_warnings(&self.profile)?;

        for &side in Side::ALL {
            let index = side as usize;
            if self.sets_arcs[index] {
                blade.arcs[index] = flow.arcs[index] * self.unit;
            }
        }
        edge.points = edge_points(&flow, blade);

        diagnostics.note(CascadeMessage::EdgeFromPotentialFlow {
            profile: self.profile.path.shown(),
            trailing_edge: flow.trailing_edge.name(),
            exit_angle: flow.exit_angle,
            reach: LAST_USED_FRACTION,
        });
        diagnostics.extend(warnings);

        let outline = flow.points.iter().map(|point| {
            let position = point.surface.sign() * point.s_over_arc;
            (position, self.unit * Point::new(point.x, point.y))
        });
        Ok(Sketch::of_outline(outline))
    }
}

/// Turns a cascade's flow into the points of an edge table, sorted by z.
fn edge_points(flow: &CascadeFlow, blade: &Blade) -> Vec<(f64, EdgeValue)> {
    let edge_point = |point: &SurfacePoint| {
        let z = point
            .surface
            .position(point.s_over_arc * blade.arc(point.surface));
        // To allow for compressibility, the ratio of speeds is taken as a ratio of mass fluxes.
        (z, EdgeValue::FluxRatio(point.u_over_u_inlet))
    };

    let stagnation = &flow.stagnation;
    let mut points = vec![edge_point(stagnation)];
    for point in &flow.points {
        let is_clear_of_stagnation = point.surface != stagnation.surface
            || (point.s_over_arc - stagnation.s_over_arc).abs() > STAGNATION_TOLERANCE;
        let is_moving = point.u_over_u_inlet > MIN_SPEED_RATIO;
        if is_clear_of_stagnation && is_moving && point.s_over_arc <= LAST_USED_FRACTION {
            points.push(edge_point(point));
        }
    }
    points.sort_by(|a, b| a.0.total_cmp(&b.0));

    // Both sides include the leading edge, so it appears twice.
    points.dedup_by(|a, b| (a.0 - b.0).abs() <= f64::EPSILON * blade.longer_arc());
    points
}
