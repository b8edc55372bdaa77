//! Checks on a solved boundary layer, which warn where it leaves what its models can describe.
//!
//! These checks apply to every solver. In each, `points` holds the layer at every node. The
//! warnings quote several of the limits below, so change `diagnostic/layer.rs` together with them.
//!
//! A node is a point of the grid along the side. T_aw is the adiabatic wall temperature, and T₀ the
//! total temperature. K = δ₂²U′/ν and Λ = δ²U′/ν measure the pressure gradient, by the momentum
//! thickness and by the whole thickness.

use std::ops::RangeInclusive;

use super::{Layer, LayerPoint};
use crate::diagnostic::Diagnostics;
use crate::diagnostic::layer::{LayerProblem, OnsetLimit};
use crate::numeric::extent;
use crate::predict::edge::{Flow, Node, RELAMINARISATION};
use crate::predict::{Length, Onset, Scheme, Start};

/// The K = δ₂²U′/ν at which exact wedge flows separate (Sood's 1962 dissertation, Table 5).
const SEPARATION_K: f64 = -0.068;
/// Above this Mach number a shock is likely to be strong enough to disturb the layer.
const SHOCK_MACH: f64 = 1.1;
/// A wall is nearly adiabatic if |T_aw − T_wall| is under this many times T₀ − T_aw. The
/// finite-difference h is a solved heat flux over an estimated T_aw − T_wall, and on such a wall an
/// error of 0.02 in the recovery factor changes it by 5 % or more.
const NEARLY_ADIABATIC: f64 = 4.0;
/// A wall is far from isothermal if its temperature ranges over this fraction of its difference
/// from the gas's.
const LARGE_TEMPERATURE_RANGE: f64 = 0.5;
/// A step in the wall's temperature matters if it is this fraction of the difference from the
/// gas's. The limit is much lower than for a gradual change, because a new thermal layer starts at
/// a step.
const LARGE_TEMPERATURE_STEP: f64 = 0.1;

/// Schlichting's table of the point of instability ends at this Λ.
const SCHLICHTING_MIN_LAMBDA: f64 = -6.0;
/// Schlichting's criterion is for a quiet stream, which is taken to mean this turbulence or less.
const QUIET_STREAM: f64 = 0.01;
/// A correlation for a flat plate is taken to hold up to this |K|.
const FLAT_PLATE_MAX_K: f64 = 0.01;
/// The correlations that allow for a pressure gradient hold up to this |K|.
const CORRELATION_MAX_K: f64 = 0.1;
/// Seyb's correlation holds the local turbulence within this range (the thesis's 4.16).
const SEYB_TURBULENCE: RangeInclusive<f64> = 0.015..=0.04;
/// The exponent of Abu-Ghannam and Shaw's correlation changes sign at this mean turbulence (the
/// thesis's 4.18).
const ABU_GHANNAM_SHAW_MAX_TURBULENCE: f64 = 0.0691;

/// Warns of the stretches where the flow does something that no solver describes.
pub(super) fn check_flow(layer: &Layer, points: &[LayerPoint], diagnostics: &mut Diagnostics) {
    let flow = &layer.flow;
    // The finite-difference march finds separation itself.
    if layer.models.scheme == Scheme::Integral {
        flow.warn_where(
            diagnostics,
            LayerProblem::LaminarSeparationLikely,
            |i, _| points[i].k < SEPARATION_K && points[i].is_laminar(),
        );
    }
    flow.warn_where(diagnostics, LayerProblem::Relaminarisation, |i, node| {
        points[i].is_turbulent() && node.acceleration() > RELAMINARISATION
    });
    flow.warn_where(diagnostics, LayerProblem::ShocksLikely, |_, node| {
        flow.gas.mach(node.u) > SHOCK_MACH
    });
}

/// Warns if h is a poor measure of the heat flux, giving the first reason that applies.
///
/// h is the heat flux over T_aw − T_wall. Where those two do not change sign together, h passes
/// through infinity.
pub(super) fn check_heat_flow(
    layer: &Layer,
    points: &[LayerPoint],
    has_film: bool,
    diagnostics: &mut Diagnostics,
) {
    let flow = &layer.flow;
    let is_nearly_adiabatic = |i: usize, node: &Node| {
        let adiabatic = flow.turbulent_recovery(i);
        let difference = (adiabatic - node.wall_temperature).abs();
        flow.is_heated(node) && difference < NEARLY_ADIABATIC * (flow.gas.t0 - adiabatic)
    };

    if layer.models.scheme == Scheme::FiniteDifference
        && let Some(stretch) = flow.stretch_where(is_nearly_adiabatic)
    {
        diagnostics.warn(flow.warning_in(stretch, LayerProblem::NearlyAdiabaticWall { has_film }));
    } else if flow.heat_flow_reverses() {
        diagnostics.warn(flow.warning(LayerProblem::HeatFlowReverses { has_film }));
    } else if let Some(stretch) = flow.stretch_where(|i, _| points[i].h < 0.0) {
        diagnostics.warn(flow.warning_in(stretch, LayerProblem::NegativeH { has_film }));
    }
}

/// Warns if the model for the length of transition finds that it has ended before it starts.
pub(super) fn check_transition_length(layer: &Layer, diagnostics: &mut Diagnostics) {
    let Some(zone) = &layer.transition else {
        return;
    };
    let length = layer.models.length;
    let has_laminar_part = zone.start > layer.flow.nodes[0].s;
    if zone.end <= zone.start && has_laminar_part && length != Length::Point {
        diagnostics.warn(layer.flow.warning(LayerProblem::ZeroLengthTransition {
            length_model: length.name(),
        }));
    }
}

/// Warns if the model for the onset of transition is outside its range, or if an onset that the
/// case gives is past the end of the side.
pub(super) fn check_onset(layer: &Layer, points: &[LayerPoint], diagnostics: &mut Diagnostics) {
    let flow = &layer.flow;
    match layer.models.start {
        Start::Model(onset) => {
            // A model matters only at the point that it picks, or at the end if it picks none.
            let i = flow.next_node(layer.laminar_length());
            if let Some(limit) = exceeded_limit(onset, &flow.nodes[i], &points[i]) {
                diagnostics.warn(flow.warning(LayerProblem::OnsetOutOfRange {
                    model: onset.name(),
                    limit,
                }));
            }
        }
        start @ (Start::AtFraction(_) | Start::AtDistance(_)) => {
            if layer.transition.is_none() && layer.stop.is_none() {
                diagnostics.warn(flow.warning(LayerProblem::StartPastEnd {
                    start: start.to_string(),
                }));
            }
        }
    }
}

/// The first limit of an onset model that the flow at a node is outside.
fn exceeded_limit(onset: Onset, node: &Node, point: &LayerPoint) -> Option<OnsetLimit> {
    let limit = match onset {
        Onset::Schlichting if point.lambda < SCHLICHTING_MIN_LAMBDA => OnsetLimit::Lambda,
        Onset::Schlichting if node.inlet_turbulence > QUIET_STREAM => OnsetLimit::QuietStream,
        Onset::VanDriestBlumer | Onset::DunhamFlatPlate if point.k.abs() > FLAT_PLATE_MAX_K => {
            OnsetLimit::FlatPlate
        }
        Onset::Seyb | Onset::Dunham | Onset::AbuGhannamShaw
            if point.k.abs() > CORRELATION_MAX_K =>
        {
            OnsetLimit::PressureGradient
        }
        Onset::Seyb if !SEYB_TURBULENCE.contains(&node.turbulence) => OnsetLimit::LocalTurbulence,
        Onset::AbuGhannamShaw if node.mean_turbulence > ABU_GHANNAM_SHAW_MAX_TURBULENCE => {
            OnsetLimit::MeanTurbulence
        }
        _ => return None,
    };
    Some(limit)
}

/// Whether the wall's temperature varies strongly under the laminar layer, or has a step there.
pub(super) fn wall_temperature_varies(flow: &Flow, points: &[LayerPoint]) -> bool {
    let temperatures: Vec<f64> = flow
        .nodes
        .iter()
        .zip(points)
        .filter(|(_, point)| point.is_laminar())
        .map(|(node, _)| node.wall_temperature)
        .collect();
    let (coldest, hottest) = extent(temperatures.iter().copied());
    // The floor keeps rounding errors from counting on a wall that is as hot as the gas.
    let difference_from_gas = (flow.gas.t0 - coldest).abs().max(1e-9);

    let has_large_range = hottest - coldest > LARGE_TEMPERATURE_RANGE * difference_from_gas;
    let has_step = temperatures
        .windows(2)
        .any(|pair| (pair[1] - pair[0]).abs() > LARGE_TEMPERATURE_STEP * difference_from_gas);
    has_large_range || has_step
}
