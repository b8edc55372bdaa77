//! Where a solution leaves what its models can describe.

use super::flow::Node;
use super::freestream::mean_turbulence;
use super::laminar::series_reach;
use super::solver::{Layer, Solution};
use super::{Laminar, Onset, Start};

/// The K at which exact wedge flows separate (Sood, Table 5).
pub(super) const SEPARATION: f64 = -0.068;
/// The ν·U′/U² above which a turbulent layer is usually taken to revert.
const RELAMINARISATION: f64 = 3e-6;

/// `layers` is the solution at every node.
pub(super) fn of(solution: &Solution, layers: &[Layer]) -> Vec<String> {
    let (flow, plain) = (&solution.solver.flow, &solution.solver.layer);
    let mut warnings = Vec::new();
    let mut warn = |applies: &dyn Fn(usize, &Node) -> bool, what: &str| {
        let mut nodes = flow
            .nodes
            .iter()
            .enumerate()
            .filter(|&(i, node)| applies(i, node))
            .map(|(_, node)| flow.place(node.s).1);
        if let Some(first) = nodes.next() {
            let last = nodes.next_back().unwrap_or(first);
            warnings.push(format!("{} side, s/arc {first:.3} to {last:.3}: {what}.", flow.side()));
        }
    };
    warn(
        &|i, _| plain[i].k < SEPARATION && layers[i].intermittency < 0.5,
        "laminar separation is likely (K < -0.068), and no model here describes a separation bubble",
    );
    warn(
        &|i, node| {
            layers[i].intermittency > 0.5 && node.slope * node.gas.nu() / (node.u * node.u) > RELAMINARISATION
        },
        "the flow accelerates enough for relaminarisation (ν·U′/U² > 3e-6), so turbulent h is too high",
    );
    warn(&|_, node| flow.gas.mach(node.u) > 1.1, "the Mach number passes 1.1, and shocks are not modelled");

    let laminar = solution.models.laminar;
    let mut remark = |applies: bool, what: &str| {
        warnings.extend(applies.then(|| format!("{} side: {what}.", flow.side())))
    };
    let walls = || {
        flow.nodes
            .iter()
            .zip(layers)
            .filter(|(_, layer)| layer.intermittency < 0.5)
            .map(|(node, _)| node.wall_temperature)
    };
    let (coldest, hottest) = (walls().fold(f64::INFINITY, f64::min), walls().fold(0.0, f64::max));
    let varies = hottest - coldest > 0.5 * (flow.gas.t0 - coldest).abs().max(1e-9);
    remark(
        (varies && !laminar.method().follows_wall_temperature())
            || (flow.case.unheated_length > 0.0
                && !matches!(laminar, Laminar::Lighthill | Laminar::LighthillForGases | Laminar::Spalding)),
        &format!("the wall's temperature has a history that {laminar} does not follow; spalding does"),
    );
    remark(
        flow.heat_flow_reverses(),
        "the heat flow changes direction, so read the heat flux, not h; Ambrok's integral ignores the wall's history",
    );
    remark(
        laminar == Laminar::Frossling && series_reach(flow) == 0.0,
        "there is no stagnation region for Frössling's series, so this is Smith and Spalding's result",
    );

    // A start model matters only at the point that it picks, or at the end if it picks none.
    let Start::Model(onset) = solution.models.start else { return warnings };
    let decisive = flow.next_node(solution.zone.map_or(flow.curve.length(), |zone| zone.start));
    let (node, layer) = (&flow.nodes[decisive], &plain[decisive]);
    let (gradient, mean) = (layer.k.abs(), mean_turbulence(flow.case.turbulence, node.turbulence));
    let outside = match onset {
        Onset::Schlichting if layer.lambda < -6.0 => "Λ is below -6, where its table ends",
        Onset::Schlichting if flow.case.turbulence > 0.01 => {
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
        _ => return warnings,
    };
    warnings.push(format!("{} side: the {onset} model is outside its range: {outside}.", flow.side()));
    warnings
}
