//! Whether a small change of the inflow would move transition far.

use super::edge::Flow;
use super::solver::{Layer, Solvers};
use super::{Onset, SideModels, Start};

/// Changes that are smaller than any rig's or engine's uncertainty: of the turbulence, and of the Reynolds number.
const NUDGE: (f64, f64) = (0.03, 0.02);
/// A grid of this refinement places transition well enough, in a seventh of the default's time.
const COARSE: usize = 3;
/// Transition has moved far if its start, or the turbulent share of the side, changes by this much of the side.
const FAR: f64 = 0.1;

/// Where transition starts, and the mean intermittency; both are fractions of the side's whole length.
fn transition(layer: &Layer) -> [f64; 2] {
    let (flow, whole) = (&layer.flow, layer.flow.curve.length());
    let start = layer
        .transition
        .as_ref()
        .map_or(flow.length(), |zone| zone.start);
    let turbulent: f64 = (1..flow.nodes.len())
        .map(|i| (layer.at)(i).intermittency * (flow.nodes[i].s - flow.nodes[i - 1].s))
        .sum();
    [start / whole, turbulent / whole]
}

/// A warning, if the layer that was found under this flow is on the verge.
pub(super) fn warning(flow: &Flow, models: SideModels, layer: &Layer) -> Option<String> {
    if matches!(
        models.start,
        Start::Model(Onset::Never | Onset::LeadingEdge)
    ) {
        return None;
    }
    let [start, share] = transition(layer);
    [(1.0, "higher"), (-1.0, "lower")].into_iter().find_map(|(sign, way)| {
        let nudged = flow.varied(1.0 + sign * NUDGE.0, 1.0 + sign * NUDGE.1, COARSE).ok()?;
        let [other_start, other_share] = transition(&Solvers::new(&nudged, &[]).solve(models).ok()?);
        let place = |fraction: f64| flow.place(fraction * flow.curve.length()).1;
        let change = if (other_start - start).abs() > FAR {
            format!("the laminar layer ends at s/arc {:.2}, not {:.2}", place(other_start), place(start))
        } else if (other_share - share).abs() > FAR {
            format!("{:.0} % of the side is turbulent, not {:.0} %", 100.0 * other_share, 100.0 * share)
        } else {
            return None;
        };
        Some(format!(
            "{} side: transition is on the verge of moving far. With the turbulence and the Reynolds number only {:.0} and {:.0} % {way}, {change}. `predict --band` shows the range of h.",
            flow.side(), 100.0 * NUDGE.0, 100.0 * NUDGE.1
        ))
    })
}
