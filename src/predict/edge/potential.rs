//! The edge velocity of a case that gives only the blade's shape.

use super::{EdgeTable, EdgeValue, Sketch};
use crate::Error;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::name::Name;
use crate::numeric::Point;
use crate::predict::cascade::{Cascade, Profile, SurfacePoint};
use crate::predict::conditions::Blade;

/// The flow is used up to this fraction of each arc. Behind that, potential flow stagnates on the trailing edge, and
/// the real flow has left it.
const REACH: f64 = 0.97;
/// A panel's end that is this near the stagnation point, as a fraction of the arc, would repeat it.
const AT_STAGNATION: f64 = 1e-7;
/// A panel's end with less of the inlet's speed than this would be a second stagnation point.
const AT_REST: f64 = 1e-5;

/// A cascade that is yet to be solved.
#[derive(Debug, Clone)]
pub(crate) struct PotentialFlow {
    pub profile: Profile,
    /// The profile's unit in metres.
    pub unit: f64,
    /// Metres.
    pub pitch: f64,
    /// Radians.
    pub inlet_angle: f64,
    /// Which arcs are the profile's own. Only the lift tells which face is the suction side.
    pub sets_arcs: [bool; 2],
}

impl PotentialFlow {
    /// Fills in the edge's points and the blade's arcs. Returns the blade as it was solved, a note, and warnings.
    pub fn solve(
        &self,
        (inlet_mach, gamma): (f64, f64),
        edge: &mut EdgeTable,
        blade: &mut Blade,
    ) -> Result<(Sketch, Diagnostics), Error> {
        let cascade = Cascade::new(self.pitch / self.unit, self.inlet_angle.to_degrees());
        let flow = Cascade {
            compressible: Some((inlet_mach, gamma)),
            ..cascade
        }
        .solve(&self.profile)?;
        for side in (0..2).filter(|&side| self.sets_arcs[side]) {
            blade.arcs[side] = flow.arcs[side] * self.unit;
        }
        let is_used = |point: &&SurfacePoint| {
            let is_apart = point.surface != flow.stagnation.surface
                || (point.s_over_arc - flow.stagnation.s_over_arc).abs() > AT_STAGNATION;
            is_apart && point.s_over_arc <= REACH && point.u_over_u_inlet > AT_REST
        };
        let placed = |point: &SurfacePoint| {
            let z = point
                .surface
                .position(point.s_over_arc * blade.arc(point.surface));
            (z, EdgeValue::FluxRatio(point.u_over_u_inlet))
        };
        edge.points = [&flow.stagnation]
            .into_iter()
            .chain(flow.points.iter().filter(is_used))
            .map(placed)
            .collect();
        edge.points.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Both faces have the leading edge.
        edge.points
            .dedup_by(|a, b| (a.0 - b.0).abs() <= f64::EPSILON * blade.longer_arc());
        let note = Diagnostic::note(format!(
            "The edge velocity is the potential flow round {} ({} trailing edge, exit angle {:.2}°), corrected for compressibility by taking its speed as ρU. It stops at {} % of each arc",
            self.profile.path.shown(),
            flow.trailing_edge,
            flow.exit_angle,
            100.0 * REACH
        ));
        let outline = flow.points.iter().map(|at| {
            (
                at.surface.sign() * at.s_over_arc,
                self.unit * Point::new(at.x, at.y),
            )
        });
        let mut diagnostics = Diagnostics::default();
        diagnostics.push(note);
        diagnostics.extend(flow.warnings);
        Ok((Sketch::of_outline(outline), diagnostics))
    }
}
