//! Profiles of velocity and temperature across the boundary layer. Only the finite-difference
//! method gives them.

use serde::Serialize;

use super::edge::Flow;
use super::solver::traverses_at;
use super::{Case, Scheme, Side};
use crate::Error;
use crate::diagnostic::failure::Failure;

/// One point of a profile across the layer, in SI. The JSON keys are also the CSV columns.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct ProfilePoint {
    /// The side whose boundary layer this is.
    pub layer: Side,
    /// The station's distance from the leading edge, as a fraction of the arc.
    pub s_over_arc: f64,
    /// The station's distance from the stagnation point.
    #[serde(rename = "s_m")]
    pub distance: f64,
    /// The distance from the wall.
    #[serde(rename = "y_m")]
    pub height: f64,
    /// The velocity.
    #[serde(rename = "u_m_s")]
    pub velocity: f64,
    /// The velocity over the edge velocity.
    pub u_over_u_edge: f64,
    /// The static temperature. It does not include any film of coolant from rows of holes.
    #[serde(rename = "t_static_K")]
    pub temperature: f64,
}

impl Case {
    /// Returns the profiles on each side, at the stations nearest to these fractions of its length.
    pub fn profiles(&self, fractions: &[f64]) -> Result<Vec<ProfilePoint>, Error> {
        let mut points = Vec::new();
        for flow in self.flows()?.sides {
            let side_points = self
                .side_profiles(&flow, fractions)
                .map_err(|failure| failure.in_case(&self.name))?;
            points.extend(side_points);
        }
        Ok(points)
    }

    fn side_profiles(&self, flow: &Flow, fractions: &[f64]) -> Result<Vec<ProfilePoint>, Failure> {
        let side = flow.side();
        let models = self.models.of(side);
        if models.scheme != Scheme::FiniteDifference {
            return Err(Failure::ProfilesNeedFiniteDifferences);
        }

        let arc = flow.blade.arc(side);
        let distances: Vec<f64> = fractions
            .iter()
            .map(|fraction| flow.distance_to(side.position(fraction * arc)))
            .collect();
        let traverses = traverses_at(flow, models, &distances)?;

        let mut points = Vec::new();
        for (&s_over_arc, traverse) in fractions.iter().zip(traverses) {
            let Some(traverse) = traverse else {
                return Err(Failure::NoProfileAt { side, s_over_arc });
            };
            // The node holds the flow outside the layer, where the profile was taken.
            let node = traverse.node;
            for point in traverse.points {
                points.push(ProfilePoint {
                    layer: side,
                    s_over_arc: flow.s_over_arc(node.s),
                    distance: node.s,
                    height: point.y,
                    velocity: point.velocity,
                    u_over_u_edge: point.velocity / node.u,
                    temperature: point.temperature,
                });
            }
        }
        Ok(points)
    }
}
