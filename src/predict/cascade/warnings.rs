//! Checks on a solved cascade: where its flow cannot be trusted, and where its input looks wrong.

use super::conformal;
use super::flow::CascadeFlow;
use super::method::{CascadeMethod, Problem};
use super::profile::Profile;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::cascade::CascadeMessage;
use crate::numeric::Point;
use crate::side::Side;

/// Above this Mach number, the correction for compressibility is out of its range.
const TRANSONIC_MACH: f64 = 0.7;
/// Below this Mach number, no correction for compressibility matters much.
const COMPRESSIBLE_MACH: f64 = 0.3;
/// Blades that are more than this many chords apart form no passage.
const MAX_PASSAGE_PITCH: f64 = 1.5;
/// No real blade works with its stagnation point downstream of this fraction of the arc.
const MAX_STAGNATION_POSITION: f64 = 0.3;
/// Warn if another interpretation of the trailing edge changes the lift by more than this fraction.
const MAX_LIFT_CHANGE: f64 = 0.03;
/// A change in lift is measured against at least this lift coefficient, so that a blade with almost
/// no lift does not always get a warning.
const MIN_LIFT_COEFFICIENT: f64 = 0.2;
/// The other interpretations of the trailing edge are solved with at most this many panels, which
/// give the lift to about 0.1 %.
const TRIAL_PANELS: usize = 120;
/// Closing up a blunt trailing edge that is wider than this fraction of the chord changes the lift
/// by several per cent.
const WIDE_BASE: f64 = 0.025;
/// A pitch that the user typed may differ from the file's by this fraction, through rounding.
const PITCH_TOLERANCE: f64 = 0.01;

/// Returns every warning about the flow that was found round a profile.
pub(super) fn check(profile: &Profile, flow: &CascadeFlow) -> Diagnostics {
    let mut warnings = Diagnostics::default();

    if flow.method == CascadeMethod::Conformal
        && let Some(message) =
            conformal::range_warning(&profile.outline.nodes(flow.panels), flow.pitch)
    {
        warnings.warn(message);
    }

    if let Some(in_file) = profile.pitch
        && (in_file - flow.pitch).abs() > PITCH_TOLERANCE * in_file
    {
        let given = flow.pitch;
        warnings.warn(CascadeMessage::PitchDiffersFromFile { given, in_file });
    }

    for &side in Side::ALL {
        if let Some(message) = transonic_warning(flow, side) {
            warnings.warn(message);
        }
    }

    // The correction for compressibility is that of a stream tube, which only close blades make.
    let is_compressible = flow
        .points
        .iter()
        .any(|point| point.mach > COMPRESSIBLE_MACH);
    if is_compressible && flow.pitch > MAX_PASSAGE_PITCH * flow.chord {
        warnings.warn(CascadeMessage::PassageTooOpen {
            max_pitch_over_chord: MAX_PASSAGE_PITCH,
        });
    }

    if let Some(Point { x, y }) = profile.dent {
        warnings.warn(CascadeMessage::Dent { x, y });
    }

    let s_over_arc = flow.stagnation.s_over_arc;
    if s_over_arc > MAX_STAGNATION_POSITION {
        warnings.warn(CascadeMessage::StagnationFarBack { s_over_arc });
    }

    if profile.base_width > WIDE_BASE * flow.chord {
        let width_over_chord = profile.base_width / flow.chord;
        warnings.warn(CascadeMessage::WideBase { width_over_chord });
    } else if let Some(message) = trailing_edge_warning(profile, flow) {
        warnings.warn(message);
    }

    warnings
}

/// Returns a warning if part of a side is too fast for the correction for compressibility.
fn transonic_warning(flow: &CascadeFlow, side: Side) -> Option<CascadeMessage> {
    let fast_points: Vec<_> = flow
        .points
        .iter()
        .filter(|point| point.surface == side && point.mach > TRANSONIC_MACH)
        .collect();
    Some(CascadeMessage::Transonic {
        side,
        from: fast_points.first()?.s_over_arc,
        to: fast_points.last()?.s_over_arc,
        max_mach: TRANSONIC_MACH,
        is_choked: fast_points.iter().any(|point| point.mach >= 1.0),
    })
}

/// Returns a warning if the lift depends on how the trailing edge is interpreted.
///
/// Potential flow leaves the very tip of the trailing edge, so small details there can set the
/// lift. The flow is therefore solved again for each of the profile's alternative outlines, and
/// the warning quotes the one that differs most.
fn trailing_edge_warning(profile: &Profile, flow: &CascadeFlow) -> Option<CascadeMessage> {
    // Γ/U = C_L·c/2, where Γ is the circulation, C_L the lift coefficient and c the chord
    let min_circulation = MIN_LIFT_COEFFICIENT * flow.chord / 2.0;
    let reference_circulation = flow.circulation.abs().max(min_circulation);

    let mut warning = None;
    let mut largest_change = 0.0;
    for (alternative, outline) in &profile.alternatives {
        let problem = Problem {
            nodes: &outline.nodes(flow.panels.min(TRIAL_PANELS)),
            trailing_edge: outline.trailing_edge,
            chord: flow.chord,
            pitch: flow.pitch,
            inlet_angle: flow.inlet_angle.to_radians(),
        };
        let Some(solution) = problem.solve(flow.method) else {
            continue;
        };

        let change = (solution.circulation - flow.circulation).abs() / reference_circulation;
        if change > MAX_LIFT_CHANGE && change >= largest_change {
            largest_change = change;
            warning = Some(CascadeMessage::LiftDependsOnTrailingEdge {
                trailing_edge: flow.trailing_edge.name(),
                circulation: flow.circulation,
                alternative: *alternative,
                alternative_circulation: solution.circulation,
            });
        }
    }
    warning
}
