//! Checks whether a small change of the inflow would move transition far.
//!
//! Some flows come so near to the onset of transition, without reaching it, that the result depends
//! on the last digits of the input. To find those, a side is solved twice more: with the turbulence
//! and the Reynolds number both slightly higher, and then both slightly lower.

use super::edge::Flow;
use super::solver::{Layer, Solvers};
use super::{Onset, SideModels, Start};
use crate::diagnostic::layer::{LayerMessage, LayerProblem, TransitionShift};

/// The relative change of the turbulence. It is smaller than any rig's or engine's uncertainty.
const TURBULENCE_CHANGE: f64 = 0.03;
/// The relative change of the Reynolds number. It is smaller than any rig's or engine's
/// uncertainty.
const REYNOLDS_CHANGE: f64 = 0.02;
/// The refinement of the extra solutions' grid, in intervals between two stations. It locates
/// transition well enough, in a seventh of the default grid's time.
const COARSE_REFINEMENT: usize = 3;
/// Warn if the onset moves, or the turbulent length changes, by more than this fraction of the
/// side.
const LARGE_SHIFT: f64 = 0.1;

/// How much of a side is laminar and turbulent, as fractions of its whole length.
struct TransitionSummary {
    /// Where transition starts, or where the layer ends if it stays laminar.
    onset: f64,
    /// The mean intermittency.
    turbulent_fraction: f64,
}

impl TransitionSummary {
    fn of(layer: &Layer) -> Self {
        let flow = &layer.flow;
        // ∫γₜ ds, where γₜ is the intermittency
        let intermittency_at = |i: usize| (layer.at)(i).intermittency;
        let turbulent_length: f64 = (1..flow.nodes.len())
            .map(|i| intermittency_at(i) * (flow.nodes[i].s - flow.nodes[i - 1].s))
            .sum();

        let side_length = flow.curve.length();
        Self {
            onset: layer.laminar_length() / side_length,
            turbulent_fraction: turbulent_length / side_length,
        }
    }
}

/// Returns a warning if transition in `layer`, which was solved from `flow` and `models`, is
/// sensitive to the inputs.
pub(super) fn warning(flow: &Flow, models: SideModels, layer: &Layer) -> Option<LayerMessage> {
    if let Start::Model(Onset::Never | Onset::LeadingEdge) = models.start {
        return None;
    }

    let original = TransitionSummary::of(layer);
    for sign in [1.0, -1.0] {
        let turbulence_change = sign * TURBULENCE_CHANGE;
        let reynolds_change = sign * REYNOLDS_CHANGE;
        if let Some(changed) = solve_changed(flow, models, turbulence_change, reynolds_change)
            && let Some(shift) = large_shift(flow, &original, &changed)
        {
            return Some(flow.warning(LayerProblem::SensitiveTransition {
                turbulence_change,
                reynolds_change,
                shift,
            }));
        }
    }
    None
}

/// Solves the side again after these relative changes. Returns `None` if it then has no solution.
fn solve_changed(
    flow: &Flow,
    models: SideModels,
    turbulence_change: f64,
    reynolds_change: f64,
) -> Option<TransitionSummary> {
    let changed_flow = flow
        .varied(
            1.0 + turbulence_change,
            1.0 + reynolds_change,
            COARSE_REFINEMENT,
        )
        .ok()?;
    // Films do not move transition, so they are left out.
    let solvers = Solvers::new(&changed_flow, &[]);
    let layer = solvers.solve(models).ok()?;
    Some(TransitionSummary::of(&layer))
}

/// Says how transition moved between two solutions, if it moved far.
fn large_shift(
    flow: &Flow,
    original: &TransitionSummary,
    changed: &TransitionSummary,
) -> Option<TransitionShift> {
    if (changed.onset - original.onset).abs() > LARGE_SHIFT {
        let side_length = flow.curve.length();
        Some(TransitionShift::Onset {
            original: flow.s_over_arc(original.onset * side_length),
            changed: flow.s_over_arc(changed.onset * side_length),
        })
    } else if (changed.turbulent_fraction - original.turbulent_fraction).abs() > LARGE_SHIFT {
        Some(TransitionShift::TurbulentFraction {
            original: original.turbulent_fraction,
            changed: changed.turbulent_fraction,
        })
    } else {
        None
    }
}
