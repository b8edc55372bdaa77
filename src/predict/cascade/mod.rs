//! Potential flow through a cascade of blades, from their shape. The source is Sood's 1962
//! dissertation, sections 4.3 and 4.4.
//!
//! A [`Profile`] is the outline of one blade, and a [`Cascade`] gives the pitch and the inflow.
//! [`Cascade::solve`] divides the outline into panels, finds the incompressible flow by one of two
//! [methods](CascadeMethod), and returns a [`CascadeFlow`].
//!
//! The blades are stacked along y, and the flow comes from low x. Angles are measured from x
//! towards y.

// A profile is made in three steps: `order` sorts its points, `ring` finds the corners of its
// trailing edge, and `outline` draws a `spline` through them. `method` then solves the flow, by
// `panels` or by `conformal` mapping, and `warnings` checks the result. `faces` is not part of the
// solution: it locates the rows of a table on a profile.
mod conformal;
mod faces;
mod flow;
mod geometry;
mod method;
mod order;
mod outline;
mod panels;
mod profile;
mod ring;
mod spline;
mod warnings;

use std::ops::RangeInclusive;

pub(crate) use self::faces::Faces;
pub use self::flow::{CascadeFlow, SurfacePoint};
use self::geometry::{crosses_itself, crosses_shifted_copy, distances_along, scaled_to_chord};
pub use self::method::CascadeMethod;
use self::method::{Problem, Solution};
pub(crate) use self::order::put_in_order;
use self::outline::DEFAULT_PANELS;
pub use self::outline::TrailingEdge;
pub use self::profile::Profile;
use super::Side;
use super::case::limits;
use super::gas::{mach_at_flux, total_over_static};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::cascade::CascadeFailure;
use crate::name::Name;
use crate::numeric::Point;

/// The pitches that are accepted, in chords. The greatest stands for a lone aerofoil.
const PITCH_OVER_CHORD: RangeInclusive<f64> = 0.01..=1e9;
/// The greatest inlet angle either way, in degrees. At 90° no flow would enter the cascade.
const MAX_INLET_ANGLE: f64 = 89.0;
/// The numbers of panels that are accepted.
const PANEL_COUNTS: RangeInclusive<usize> = 20..=2000;
/// If the circulation divided by the chord is smaller than this, it is only the rounding error of a
/// symmetric flow.
const ZERO_LIFT_TOLERANCE: f64 = 1e-6;

/// The spacing of a row of blades, the flow that meets it, and the settings for solving it.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Cascade {
    /// The distance along y from one blade to the next, in the profile's unit.
    pub pitch: f64,
    /// The angle of the inlet flow, in degrees.
    pub inlet_angle: f64,
    /// The number of panels, from 20 to 2,000. The default is 300.
    pub panels: usize,
    /// The inlet Mach number and γ, the ratio of specific heats. With them, each point also gets a
    /// Mach number and a pressure ratio that are corrected for compressibility.
    pub compressible: Option<(f64, f64)>,
    /// The method of solution. The default is the panel method.
    pub method: CascadeMethod,
}

impl Cascade {
    /// Creates a cascade with incompressible flow. The inlet angle is in degrees.
    pub fn new(pitch: f64, inlet_angle: f64) -> Self {
        Self {
            pitch,
            inlet_angle,
            panels: DEFAULT_PANELS,
            compressible: None,
            method: CascadeMethod::Panels,
        }
    }

    /// Finds the flow through this cascade, with blades of the given profile.
    pub fn solve(&self, profile: &Profile) -> Result<CascadeFlow, Error> {
        let (mut flow, warnings) = self.solve_with_warnings(profile)?;
        flow.notes = profile.diagnostics.brief_notes();
        flow.warnings = [profile.diagnostics.warnings(), warnings.warnings()].concat();
        Ok(flow)
    }

    /// Finds the flow, and returns its warnings as typed values. The flow's `notes` and `warnings`
    /// are left empty.
    pub(super) fn solve_with_warnings(
        &self,
        profile: &Profile,
    ) -> Result<(CascadeFlow, Diagnostics), Error> {
        let flow = self
            .find_flow(profile)
            .map_err(|failure| failure.in_file(&profile.path))?;
        let warnings = warnings::check(profile, &flow);
        Ok((flow, warnings))
    }

    fn find_flow(&self, profile: &Profile) -> Result<CascadeFlow, CascadeFailure> {
        let chord = profile.chord();
        self.check_settings(chord)?;
        let nodes = profile.outline.nodes(self.panels);
        self.check_geometry(&nodes, chord)?;

        let trailing_edge = profile.outline.trailing_edge;
        let inlet_angle = self.inlet_angle.to_radians();
        let problem = Problem {
            nodes: &nodes,
            trailing_edge,
            chord,
            pitch: self.pitch,
            inlet_angle,
        };
        let Solution {
            velocity,
            circulation,
        } = problem
            .solve(self.method)
            .ok_or(CascadeFailure::NoSolution)?;

        // The circulation Γ is positive clockwise, which gives an upward lift. The lift points to
        // the suction side. Without lift, the upper side is taken as the suction side.
        let upper_side = if circulation > -ZERO_LIFT_TOLERANCE * chord {
            Side::Suction
        } else {
            Side::Pressure
        };
        let surface = SurfaceFlow {
            distances: distances_along(&nodes),
            nodes,
            velocity,
            upper_side,
            compressible: self.compressible,
        };
        let stagnation = surface
            .stagnation_point()
            .ok_or(CascadeFailure::NoStagnationPoint)?;

        // The blades leave the axial velocity as it is, and reduce the tangential one by Γ/pitch.
        let inlet = Point::new(inlet_angle.cos(), inlet_angle.sin());
        let exit = Point::new(inlet.x, inlet.y - circulation / self.pitch);
        let mean_speed = exit.x.hypot(exit.y.midpoint(inlet.y));
        // C_L = 2·|Γ|/(c·W), where c is the chord and W is the mean speed
        let lift_coefficient = 2.0 * circulation.abs() / (chord * mean_speed);

        // `recorded` spells a path as a JSON or CSV field needs it.
        let profile_name = profile.path.recorded();
        Ok(CascadeFlow {
            profile: profile_name,
            trailing_edge,
            panels: surface.nodes.len() - 1,
            chord,
            arcs: [surface.arc(Side::Suction), surface.arc(Side::Pressure)],
            circulation,
            lift_coefficient,
            exit_angle: exit.y.atan2(exit.x).to_degrees(),
            exit_velocity_ratio: exit.norm(),
            stagnation,
            warnings: Vec::new(),
            points: [
                surface.points(Side::Suction),
                surface.points(Side::Pressure),
            ]
            .concat(),
            notes: Vec::new(),
            method: self.method,
            pitch: self.pitch,
            inlet_angle: self.inlet_angle,
        })
    }

    fn check_settings(&self, chord: f64) -> Result<(), CascadeFailure> {
        if !PITCH_OVER_CHORD.contains(&(self.pitch / chord)) {
            return Err(CascadeFailure::PitchOutOfRange {
                pitch: self.pitch,
                chord,
                range: PITCH_OVER_CHORD,
            });
        }
        if !(-MAX_INLET_ANGLE..=MAX_INLET_ANGLE).contains(&self.inlet_angle) {
            return Err(CascadeFailure::InletAngleOutOfRange {
                angle: self.inlet_angle,
                limit: MAX_INLET_ANGLE,
            });
        }
        if !PANEL_COUNTS.contains(&self.panels) {
            return Err(CascadeFailure::PanelCountOutOfRange {
                panels: self.panels,
                range: PANEL_COUNTS,
            });
        }
        if let Some((mach, gamma)) = self.compressible {
            let is_subsonic = 0.0 < mach && mach < 1.0;
            if !is_subsonic || !limits::GAMMA.contains(&gamma) {
                return Err(CascadeFailure::InflowOutOfRange {
                    gamma_range: limits::GAMMA,
                });
            }
        }
        Ok(())
    }

    /// Fails if the blade with these nodes crosses itself or its neighbour.
    fn check_geometry(&self, nodes: &[Point], chord: f64) -> Result<(), CascadeFailure> {
        let scaled = scaled_to_chord(nodes, chord);
        if crosses_itself(&scaled) {
            return Err(CascadeFailure::CrossesItself);
        }
        if crosses_shifted_copy(&scaled, self.pitch / chord) {
            return Err(CascadeFailure::BladesOverlap);
        }
        Ok(())
    }
}

/// The solved flow round a blade, to be divided into its suction side and its pressure side.
struct SurfaceFlow {
    /// The ends of the panels, from the trailing edge over the upper surface and back along the
    /// lower. The middle node is the leading edge.
    nodes: Vec<Point>,
    /// The distance along the outline to each node.
    distances: Vec<f64>,
    /// The anticlockwise velocity at each node, over the inlet velocity.
    velocity: Vec<f64>,
    /// Whether the upper surface is the suction side or the pressure side.
    upper_side: Side,
    /// The inlet Mach number and γ, the ratio of specific heats. With them, each point also gets a
    /// Mach number and a pressure ratio that are corrected for compressibility.
    compressible: Option<(f64, f64)>,
}

impl SurfaceFlow {
    fn leading_edge_index(&self) -> usize {
        self.nodes.len() / 2
    }

    /// Returns the length of one side.
    fn arc(&self, side: Side) -> f64 {
        let upper_arc = self.distances[self.leading_edge_index()];
        if side == self.upper_side {
            upper_arc
        } else {
            self.distances[self.nodes.len() - 1] - upper_arc
        }
    }

    /// Returns the flow at each node of one side, from the leading edge to the trailing edge.
    fn points(&self, side: Side) -> Vec<SurfacePoint> {
        let leading_edge = self.leading_edge_index();
        let at_node = |i: usize| {
            self.point(
                side,
                self.distances[i],
                self.nodes[i],
                self.velocity[i].abs(),
            )
        };
        if side == self.upper_side {
            (0..=leading_edge).rev().map(at_node).collect()
        } else {
            (leading_edge..self.nodes.len()).map(at_node).collect()
        }
    }

    /// Finds the point nearest to the leading edge at which the flow divides.
    fn stagnation_point(&self) -> Option<SurfacePoint> {
        let leading_edge = self.leading_edge_index();
        let velocity = &self.velocity;

        // The first and the last panel are left out, because they touch the trailing edge.
        let last_panel = self.nodes.len() - 2;
        // The flow divides where its anticlockwise velocity turns from negative to positive.
        let before = (1..last_panel)
            .filter(|&i| velocity[i] <= 0.0 && velocity[i + 1] > 0.0)
            .min_by_key(|&i| i.abs_diff(leading_edge))?;
        let after = before + 1;

        let fraction = velocity[before] / (velocity[before] - velocity[after]);
        let distance =
            self.distances[before] + fraction * (self.distances[after] - self.distances[before]);
        let position = (1.0 - fraction) * self.nodes[before] + fraction * self.nodes[after];
        let side = if before < leading_edge {
            self.upper_side
        } else {
            self.upper_side.other()
        };
        Some(self.point(side, distance, position, 0.0))
    }

    /// Describes the flow at a `distance` along the outline, where it has this `speed`.
    fn point(&self, side: Side, distance: f64, position: Point, speed: f64) -> SurfacePoint {
        let from_leading_edge = (distance - self.distances[self.leading_edge_index()]).abs();

        let (mach, ps_over_pt) = match self.compressible {
            Some((inlet_mach, gamma)) => {
                // The incompressible ratio of speeds is taken as the ratio of mass fluxes, ρU. That
                // is exact for a stream tube.
                let mach = mach_at_flux(speed, inlet_mach, gamma);
                // P/P₀ = (T₀/T)^[γ/(1 − γ)]
                let ps_over_pt = total_over_static(mach, gamma).powf(gamma / (1.0 - gamma));
                (mach, ps_over_pt)
            }
            None => (f64::NAN, f64::NAN),
        };

        SurfacePoint {
            surface: side,
            s_over_arc: from_leading_edge / self.arc(side),
            x: position.x,
            y: position.y,
            u_over_u_inlet: speed,
            pressure_coefficient: 1.0 - speed * speed,
            mach,
            ps_over_pt,
        }
    }
}
