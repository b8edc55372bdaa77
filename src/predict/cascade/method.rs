//! The choice between the two methods for a cascade, and the one call that runs either.

use super::geometry::scaled_to_chord;
use super::outline::TrailingEdge;
use super::{conformal, panels};
use crate::choices::choices;
use crate::numeric::Point;

choices! {
    /// How the flow through a cascade is found.
    pub enum CascadeMethod {
        /// The panel method, with vortices on the surface. It suits any blade.
        Panels = "panels",
        /// Conformal mapping, which suits thin blades of small camber.
        Conformal = "conformal",
    }
}

/// An incompressible flow through a row of blades, to be solved. Lengths are in the profile's unit.
pub(super) struct Problem<'a> {
    /// The ends of the blade's panels, anticlockwise from the trailing edge back to it.
    pub nodes: &'a [Point],
    pub trailing_edge: TrailingEdge,
    pub chord: f64,
    pub pitch: f64,
    /// The inlet angle, in radians.
    pub inlet_angle: f64,
}

/// The flow on a blade's surface, for a unit inlet velocity.
pub(super) struct Solution {
    /// The anticlockwise velocity at each node.
    pub velocity: Vec<f64>,
    /// The clockwise circulation round the blade.
    pub circulation: f64,
}

impl Problem<'_> {
    /// Solves the flow by one method. Returns `None` if the method's equations are singular.
    pub fn solve(&self, method: CascadeMethod) -> Option<Solution> {
        // Both methods work in chords.
        let nodes = scaled_to_chord(self.nodes, self.chord);
        let pitch = self.pitch / self.chord;

        match method {
            CascadeMethod::Panels => {
                let velocity = panels::solve(&nodes, pitch, self.inlet_angle, self.trailing_edge)?;
                let circulation = clockwise_circulation(self.nodes, &velocity);
                Some(Solution {
                    velocity,
                    circulation,
                })
            }
            CascadeMethod::Conformal => {
                let (velocity, circulation_over_chord) =
                    conformal::solve(&nodes, pitch, self.inlet_angle, self.trailing_edge)?;
                let circulation = circulation_over_chord * self.chord;
                Some(Solution {
                    velocity,
                    circulation,
                })
            }
        }
    }
}

/// Integrates the anticlockwise `velocity` round the outline, and reverses the sign.
fn clockwise_circulation(nodes: &[Point], velocity: &[f64]) -> f64 {
    let anticlockwise: f64 = nodes
        .windows(2)
        .zip(velocity.windows(2))
        .map(|(ends, speeds)| speeds[0].midpoint(speeds[1]) * (ends[1] - ends[0]).norm())
        .sum();
    -anticlockwise
}
