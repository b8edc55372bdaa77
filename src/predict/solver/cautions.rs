//! Where a solution leaves what its models can describe.

use super::{Layer, LayerPoint};
use crate::numeric::extent;
use crate::predict::edge::{Flow, Node, RELAMINARISATION};
use crate::predict::{Length, Onset, Scheme, Start};

/// The K at which exact wedge flows separate (Sood, Table 5).
const SEPARATION: f64 = -0.068;
/// Above this Mach number a shock is likely to be strong enough to disturb the layer.
const SHOCK_MACH: f64 = 1.1;
/// The finite-difference h is a solved heat flux over an estimated T_aw − T_wall. Within this many times
/// T₀ − T_aw, an error of 0.02 in the recovery factor changes it by 5 % or more.
const NEAR_ADIABATIC: f64 = 4.0;
/// A wall is far from isothermal if its temperature ranges over this fraction of its difference from the gas's.
const WIDE_RANGE: f64 = 0.5;
/// A step matters much sooner, since a new thermal layer starts there.
const STEP: f64 = 0.1;

/// Sentences on the stretches where the flow does what no solver describes.
pub(super) fn about_the_flow(layer: &Layer, points: &[LayerPoint]) -> impl Iterator<Item = String> {
    // The finite-difference march finds separation itself.
    let (flow, is_integral) = (&*layer.flow, layer.models.scheme == Scheme::Integral);
    let stretches = [
        flow.warn_where(
            |i, _| is_integral && points[i].k < SEPARATION && points[i].is_laminar(),
            "laminar separation is likely (K < -0.068), and no model here describes a separation bubble",
        ),
        flow.warn_where(
            |i, node| points[i].is_turbulent() && node.acceleration() > RELAMINARISATION,
            "the flow accelerates enough for relaminarisation (ν·U′/U² > 3e-6), so turbulent h is too high",
        ),
        flow.warn_where(
            |_, node| flow.gas.mach(node.u) > SHOCK_MACH,
            "the Mach number passes 1.1, and shocks are not modelled",
        ),
    ];
    stretches.into_iter().flatten()
}

/// Where the heat flux and the temperature difference do not change sign together, h passes through infinity.
pub(super) fn about_the_heat_flow(
    layer: &Layer,
    points: &[LayerPoint],
    has_film: bool,
) -> Option<String> {
    let flow = &*layer.flow;
    // A film's heat flux is worked out from the bare wall's h.
    let advice = match has_film {
        true => "under a film, the heat flux cannot be trusted either",
        false => "read the heat flux, not h",
    };
    let is_near_adiabatic = |i: usize, node: &Node| {
        let adiabatic = flow.turbulent_recovery(i);
        layer.models.scheme == Scheme::FiniteDifference
            && flow.is_heated(node)
            && (adiabatic - node.wall_temperature).abs()
                < NEAR_ADIABATIC * (flow.gas.t0 - adiabatic)
    };
    let near =
        format!("the wall is so near the adiabatic temperature that h means little; {advice}");
    let reverses = || {
        format!(
            "{} side: the heat flow changes direction; {advice}.",
            flow.side()
        )
    };
    let negative = format!(
        "h is negative, because the gas at the wall still has the temperature of the wall upstream; {advice}"
    );
    flow.warn_where(is_near_adiabatic, &near)
        .or_else(|| flow.heat_flow_reverses().then(reverses))
        .or_else(|| flow.warn_where(|i, _| points[i].h < 0.0, &negative))
}

/// A length model may find that transition has ended before it starts.
pub(super) fn about_the_zone(layer: &Layer) -> Option<String> {
    let (zone, length) = (layer.transition.as_ref()?, layer.models.length);
    (zone.end <= zone.start && zone.start > layer.flow.nodes[0].s && length != Length::Point).then(|| {
        format!("transition has no length, because it starts behind the end that the {length} length gives, so h jumps there; choose another length")
    })
}

/// Whether the wall's temperature varies much under the laminar layer, or has a step there.
pub(super) fn wall_varies(flow: &Flow, points: &[LayerPoint]) -> bool {
    let laminar = flow
        .nodes
        .iter()
        .zip(points)
        .filter(|(_, point)| point.is_laminar());
    let walls: Vec<f64> = laminar.map(|(node, _)| node.wall_temperature).collect();
    let (coldest, hottest) = extent(walls.iter().copied());
    let difference = (flow.gas.t0 - coldest).abs().max(1e-9);
    hottest - coldest > WIDE_RANGE * difference
        || walls
            .windows(2)
            .any(|pair| (pair[1] - pair[0]).abs() > STEP * difference)
}

/// A start model matters only at the point that it picks, or at the end if it picks none.
pub(super) fn about_the_start(layer: &Layer, points: &[LayerPoint]) -> Option<String> {
    let Start::Model(onset) = layer.models.start else {
        let past = || {
            format!(
                "the start of transition, {}, lies past its end",
                layer.models.start
            )
        };
        return (layer.transition.is_none() && layer.stop.is_none()).then(past);
    };
    let flow = &layer.flow;
    let decisive = flow.next_node(
        layer
            .transition
            .as_ref()
            .map_or(flow.length(), |zone| zone.start),
    );
    let (node, point) = (&flow.nodes[decisive], &points[decisive]);
    let (gradient, mean) = (point.k.abs(), node.mean_turbulence);
    let outside = match onset {
        Onset::Schlichting if point.lambda < -6.0 => "Λ is below -6, where its table ends",
        Onset::Schlichting if node.inlet_turbulence > 0.01 => {
            "it takes no account of free-stream turbulence, which is above 1 %"
        }
        Onset::VanDriestBlumer | Onset::DunhamFlatPlate if gradient > 0.01 => {
            "it is for a flat plate, and there is a pressure gradient"
        }
        Onset::Seyb | Onset::Dunham | Onset::AbuGhannamShaw if gradient > 0.1 => "|K| is above 0.1",
        Onset::Seyb if !(0.015..=0.04).contains(&node.turbulence) => {
            "Tu is outside 1.5 to 4 %, and is held at that limit"
        }
        Onset::AbuGhannamShaw if mean > 0.0691 => "the mean Tu is above 6.91 %",
        _ => return None,
    };
    Some(format!("the {onset} model is outside its range: {outside}"))
}
