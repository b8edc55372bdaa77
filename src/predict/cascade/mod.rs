//! Potential flow through a cascade, from the blade's shape (Sood, sections 4.3 and 4.4).
//!
//! The blades are stacked along y, and the flow comes from low x. Angles are from x towards y.

mod conformal;
mod doubts;
mod faces;
mod order;
mod outline;
mod panels;
mod profile;
mod ring;
mod spline;

use serde::Serialize;

pub(crate) use self::faces::Faces;
pub(crate) use self::order::in_order_round;
pub use self::outline::TrailingEdge;
use self::outline::{DEFAULT_PANELS, Outline};
pub use self::profile::Profile;
use super::Side;
use super::gas::mach_at_flux;
use crate::Error;
use crate::choices::choices;
use crate::name::Name;
use crate::numeric::Point;

/// A circulation below this, over the chord, is the rounding of a symmetric flow.
const NO_LIFT: f64 = 1e-6;

choices! {
    /// How the flow through a cascade is found.
    pub enum CascadeMethod {
        /// By vortices on the surface, for any blade.
        Panels = "panels",
        /// By conformal mapping, for thin blades of small camber.
        Conformal = "conformal",
    }
}

/// A cascade and its inflow.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Cascade {
    /// In the profile's unit.
    pub pitch: f64,
    /// Degrees.
    pub inlet_angle: f64,
    /// From 20 to 2,000; 300 unless changed.
    pub panels: usize,
    /// The inlet Mach number and γ, if the flow is to be corrected for compressibility.
    pub compressible: Option<(f64, f64)>,
    /// By panels, unless changed.
    pub method: CascadeMethod,
}

/// One end of a panel. Lengths are in the profile's unit.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct SurfacePoint {
    /// The face that it is on.
    pub surface: Side,
    /// From the leading edge, which is the point of least x, as a fraction of that face's arc.
    pub s_over_arc: f64,
    /// Its x.
    pub x: f64,
    /// Its y.
    pub y: f64,
    /// The incompressible surface speed, over the inlet's.
    pub u_over_u_inlet: f64,
    /// 1 − (u/u_inlet)².
    pub pressure_coefficient: f64,
    /// The corrected Mach number; NaN without an inlet Mach number.
    pub mach: f64,
    /// The corrected static pressure, over the total; NaN without an inlet Mach number.
    pub ps_over_pt: f64,
}

/// The flow through a cascade.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct CascadeFlow {
    /// The profile's file.
    pub profile: String,
    /// What its trailing edge was taken for.
    pub trailing_edge: TrailingEdge,
    /// The number of panels.
    pub panels: usize,
    /// The chord.
    pub chord: f64,
    /// The lengths of the suction and the pressure face.
    pub arcs: [f64; 2],
    /// The clockwise circulation round one blade, over the inlet velocity.
    pub circulation: f64,
    /// 2·|Γ|/(W·c), where W is the vector mean of the inlet and exit velocities.
    pub lift_coefficient: f64,
    /// Degrees.
    pub exit_angle: f64,
    /// The incompressible exit velocity, over the inlet's.
    pub exit_velocity_ratio: f64,
    /// The front stagnation point.
    pub stagnation: SurfacePoint,
    /// Where the flow is out of the method's range.
    pub warnings: Vec<String>,
    /// The suction face from the leading edge back, then the pressure face.
    pub points: Vec<SurfacePoint>,
    /// What was done to the profile's file.
    pub notes: Vec<String>,
    /// How it was found.
    pub method: CascadeMethod,
    /// The pitch that it is for.
    pub pitch: f64,
    /// The inlet angle that it is for, in degrees.
    pub inlet_angle: f64,
}

impl Cascade {
    /// An incompressible cascade.
    pub fn new(pitch: f64, inlet_angle: f64) -> Self {
        Self {
            pitch,
            inlet_angle,
            panels: DEFAULT_PANELS,
            compressible: None,
            method: CascadeMethod::Panels,
        }
    }

    /// Finds the flow round a profile.
    pub fn solve(&self, profile: &Profile) -> Result<CascadeFlow, Error> {
        let chord = profile.chord();
        self.check(profile, chord)?;
        let nodes = profile.outline.nodes(self.panels);
        let scaled = over_chord(&nodes, chord);
        let fail = |cause: &str, remedy: &str| Error::in_file(&profile.path, cause, remedy);
        if panels::crosses(&scaled, 0.0) {
            return Err(fail(
                "the outline crosses itself",
                "list the points in order round the blade",
            ));
        }
        if panels::crosses(&scaled, self.pitch / chord) {
            return Err(fail(
                "at this pitch the blades overlap",
                "give the pitch in the profile's own unit",
            ));
        }
        let angle = self.inlet_angle.to_radians();
        let (velocity, circulation) =
            self.velocity(&profile.outline, &nodes, chord)
                .ok_or_else(|| {
                    fail(
                        "the flow round this outline has no solution",
                        "check its points",
                    )
                })?;

        let along = profile::distances_along(&nodes);
        let (nose, last) = (nodes.len() / 2, nodes.len() - 1);
        // The lift points to the suction side. Without lift, that is the upper one.
        let [upper, lower] = if circulation > -NO_LIFT * chord {
            [Side::Suction, Side::Pressure]
        } else {
            [Side::Pressure, Side::Suction]
        };
        let arc = |side: Side| {
            if side == upper {
                along[nose]
            } else {
                along[last] - along[nose]
            }
        };
        let point = |side: Side, s: f64, at: Point, speed: f64| {
            self.surface_point(side, (s - along[nose]).abs() / arc(side), at, speed)
        };
        let face = |&side: &Side| {
            let order: Vec<usize> = if side == upper {
                (0..=nose).rev().collect()
            } else {
                (nose..=last).collect()
            };
            order
                .into_iter()
                .map(|i| point(side, along[i], nodes[i], velocity[i].abs()))
                .collect::<Vec<_>>()
        };

        let divides = (1..last - 1)
            .filter(|&i| velocity[i] <= 0.0 && velocity[i + 1] > 0.0)
            .min_by_key(|&i| i.abs_diff(nose));
        let i = divides.ok_or_else(|| {
            fail(
                "the flow has no stagnation point ahead of the trailing edge",
                "check that the flow meets the blade from low x",
            )
        })?;
        let share = velocity[i] / (velocity[i] - velocity[i + 1]);
        let stagnation = point(
            if i < nose { upper } else { lower },
            along[i] + share * (along[i + 1] - along[i]),
            (1.0 - share) * nodes[i] + share * nodes[i + 1],
            0.0,
        );

        let exit = Point::new(angle.cos(), angle.sin() - circulation / self.pitch);
        let points: Vec<SurfacePoint> = Side::ALL.iter().flat_map(face).collect();
        let flow = CascadeFlow {
            profile: profile.path.recorded(),
            trailing_edge: profile.outline.trailing_edge,
            panels: last,
            chord,
            arcs: [Side::Suction, Side::Pressure].map(arc),
            circulation,
            lift_coefficient: 2.0 * circulation.abs()
                / (chord * exit.x.hypot(exit.y.midpoint(angle.sin()))),
            exit_angle: exit.y.atan2(exit.x).to_degrees(),
            exit_velocity_ratio: exit.norm(),
            stagnation,
            warnings: Vec::new(),
            points,
            notes: profile.diagnostics.brief_notes(),
            method: self.method,
            pitch: self.pitch,
            inlet_angle: self.inlet_angle,
        };
        Ok(CascadeFlow {
            warnings: self.doubts(profile, &flow),
            ..flow
        })
    }

    /// The anticlockwise velocity at each of an outline's nodes, and the circulation, over the inlet's velocity.
    fn velocity(&self, outline: &Outline, nodes: &[Point], chord: f64) -> Option<(Vec<f64>, f64)> {
        let (scaled, pitch, angle) = (
            over_chord(nodes, chord),
            self.pitch / chord,
            self.inlet_angle.to_radians(),
        );
        let is_sharp = outline.trailing_edge != TrailingEdge::Round;
        match self.method {
            CascadeMethod::Panels => {
                let velocity = panels::solve(&scaled, pitch, angle, is_sharp)?;
                let circulation = circulation(nodes, &velocity);
                Some((velocity, circulation))
            }
            CascadeMethod::Conformal => conformal::solve(&scaled, pitch, angle, is_sharp)
                .map(|(velocity, circulation)| (velocity, circulation * chord)),
        }
    }

    fn check(&self, profile: &Profile, chord: f64) -> Result<(), Error> {
        let subsonic =
            |(mach, gamma): (f64, f64)| mach > 0.0 && mach < 1.0 && (1.05..=1.67).contains(&gamma);
        let cause = if !(0.01..=1e9).contains(&(self.pitch / chord)) {
            format!(
                "a pitch of {} is not between 0.01 and 10⁹ times the chord of {chord:.4}",
                self.pitch
            )
        } else if !(self.inlet_angle.abs() <= 89.0) {
            format!(
                "an inlet angle of {}° is not between −89° and 89°",
                self.inlet_angle
            )
        } else if !(20..=2000).contains(&self.panels) {
            format!("{} panels are not between 20 and 2000", self.panels)
        } else if !self.compressible.is_none_or(subsonic) {
            "the inlet Mach number must lie between 0 and 1, and γ between 1.05 and 1.67".into()
        } else {
            return Ok(());
        };
        Err(Error::in_file(
            &profile.path,
            cause,
            "the pitch is along y in the profile's unit, and the angle is from x",
        ))
    }

    /// The correction takes the incompressible speed ratio as that of ρU, which is exact for a stream tube.
    fn surface_point(&self, surface: Side, s_over_arc: f64, at: Point, speed: f64) -> SurfacePoint {
        let (mach, ps_over_pt) =
            self.compressible
                .map_or((f64::NAN, f64::NAN), |(inlet, gamma)| {
                    let mach = mach_at_flux(speed, inlet, gamma);
                    (
                        mach,
                        (1.0 + (gamma - 1.0) / 2.0 * mach * mach).powf(gamma / (1.0 - gamma)),
                    )
                });
        SurfacePoint {
            surface,
            s_over_arc,
            x: at.x,
            y: at.y,
            u_over_u_inlet: speed,
            pressure_coefficient: 1.0 - speed * speed,
            mach,
            ps_over_pt,
        }
    }
}

fn over_chord(nodes: &[Point], chord: f64) -> Vec<Point> {
    nodes
        .iter()
        .map(|&node| (node - nodes[0]) / chord)
        .collect()
}

/// Clockwise.
fn circulation(nodes: &[Point], velocity: &[f64]) -> f64 {
    let panels = nodes.windows(2).zip(velocity.windows(2));
    -panels
        .map(|(ends, speeds)| speeds[0].midpoint(speeds[1]) * (ends[1] - ends[0]).norm())
        .sum::<f64>()
}
