//! The velocity and the temperature across the boundary layer, which the finite-difference method has.

use serde::Serialize;

use super::solver::traverses_at;
use super::{Case, Scheme, Side};
use crate::Error;

/// One point across the layer. The JSON keys are also the CSV columns.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct ProfilePoint {
    /// The side whose boundary layer this is.
    pub layer: Side,
    /// The station's place, as a fraction of its face's arc.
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
    /// The same over the edge velocity.
    pub u_over_u_edge: f64,
    /// The static temperature. A film of coolant from a row of holes is not in it.
    #[serde(rename = "t_static_K")]
    pub temperature: f64,
}

impl Case {
    /// The profiles on each side, at the stations nearest to these fractions of its arc.
    pub fn profiles(&self, fractions: &[f64]) -> Result<Vec<ProfilePoint>, Error> {
        let mut points = Vec::new();
        for flow in self.flows()?.sides {
            let (layer, models) = (flow.side(), self.models.of(flow.side()));
            if models.scheme != Scheme::FiniteDifference {
                return Err(self.error(
                    "the integral methods give no profiles",
                    "add --method finite-difference",
                ));
            }
            let distances: Vec<f64> = fractions
                .iter()
                .map(|fraction| flow.distance_to(layer.position(fraction * flow.blade.arc(layer))))
                .collect();
            let found = traverses_at(&flow, models, &distances)
                .map_err(|failure| failure.in_case(&self.name))?;
            let missing = fractions
                .iter()
                .zip(&found)
                .find(|(_, profile)| profile.is_none());
            if let Some((fraction, _)) = missing {
                let cause = format!(
                    "the {layer} side's solution does not pass s/arc = {fraction}, so it has no profile there"
                );
                return Err(self.error(cause, "choose other stations with --at"));
            }
            for traverse in found.into_iter().flatten() {
                let node = traverse.node;
                points.extend(traverse.points.into_iter().map(|at| ProfilePoint {
                    layer,
                    s_over_arc: flow.s_over_arc(node.s),
                    distance: node.s,
                    height: at.y,
                    velocity: at.velocity,
                    u_over_u_edge: at.velocity / node.u,
                    temperature: at.temperature,
                }));
            }
        }
        Ok(points)
    }
}
