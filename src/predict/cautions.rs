//! Where a solution leaves what its models can describe.

use super::freestream::mean_turbulence;
use super::laminar::series_reach;
use super::solver::{Layer, Solution};
use super::{Laminar, Onset, Start};

/// The K at which exact wedge flows separate (Sood, Table 5).
const SEPARATION: f64 = -0.068;
/// The ν·U′/U² above which a turbulent layer is usually taken to revert.
const RELAMINARISATION: f64 = 3e-6;

/// What goes with every film-cooled result.
pub(super) const SLOT_CORRELATIONS: &str = "The film correlations are for slots. They overpredict the effectiveness of \
    discrete holes, as Walz found, and they ignore lift-off. Holes also trip a laminar layer; force the start of transition to allow for that.";

/// `layers` is the solution at every node.
pub(super) fn of(solution: &Solution, layers: &[Layer]) -> Vec<String> {
    let (flow, plain) = (&solution.solver.flow, &solution.solver.layer);
    let stretches = [
        flow.stretch(
            |i, _| plain[i].k < SEPARATION && layers[i].intermittency < 0.5,
            "laminar separation is likely (K < -0.068), and no model here describes a separation bubble",
        ),
        flow.stretch(
            |i, node| {
                layers[i].intermittency > 0.5
                    && node.slope * node.gas.nu() / (node.u * node.u) > RELAMINARISATION
            },
            "the flow accelerates enough for relaminarisation (ν·U′/U² > 3e-6), so turbulent h is too high",
        ),
        flow.stretch(
            |_, node| flow.gas.mach(node.u) > 1.1,
            "the Mach number passes 1.1, and shocks are not modelled",
        ),
    ];
    let lifting =
        solution.solver.films.iter().map(|film| film.conditions).filter(|row| row.blowing_ratio > 1.0);
    let lifting = lifting.map(|row| {
        format!("the row at s/arc {:.3} has a blowing ratio above 1, where jets lift off", row.s_over_arc)
    });
    let remarks =
        about_the_wall(solution, layers).into_iter().chain(about_the_start(solution)).chain(lifting);
    stretches
        .into_iter()
        .flatten()
        .chain(remarks.map(|remark| format!("{} side: {remark}.", flow.side())))
        .collect()
}

fn about_the_wall(solution: &Solution, layers: &[Layer]) -> Vec<String> {
    let (flow, laminar) = (&solution.solver.flow, solution.models.laminar);
    let walls = || {
        flow.nodes
            .iter()
            .zip(layers)
            .filter(|(_, layer)| layer.intermittency < 0.5)
            .map(|(node, _)| node.wall_temperature)
    };
    let (coldest, hottest) = (walls().fold(f64::INFINITY, f64::min), walls().fold(0.0, f64::max));
    let varies = hottest - coldest > 0.5 * (flow.gas.t0 - coldest).abs().max(1e-9);
    if flow.case.transpiration.is_some() {
        return Vec::from_iter(varies.then(|| {
            "the wall's temperature varies much, which Eckert and Livingood's method neglects".into()
        }));
    }
    let superposes = matches!(laminar, Laminar::Lighthill | Laminar::LighthillForGases | Laminar::Spalding);
    let loses_history = (varies && !laminar.method().follows_wall_temperature())
        || (flow.case.unheated_length > 0.0 && !superposes);
    let remarks = [
        loses_history.then(|| {
            format!("the wall's temperature has a history that {laminar} does not follow; spalding does")
        }),
        flow.heat_flow_reverses()
            .then(|| "the heat flow changes direction, so read the heat flux, not h".into()),
        (laminar == Laminar::Frossling && series_reach(flow) == 0.0).then(|| {
            "there is no stagnation region for Frössling's series, so this is Smith and Spalding's result"
                .into()
        }),
    ];
    remarks.into_iter().flatten().collect()
}

/// A start model matters only at the point that it picks, or at the end if it picks none.
fn about_the_start(solution: &Solution) -> Option<String> {
    let Start::Model(onset) = solution.models.start else {
        let past = || format!("the start of transition, {}, lies past its end", solution.models.start);
        return solution.zone.is_none().then(past);
    };
    let flow = &solution.solver.flow;
    let decisive = flow.next_node(solution.zone.map_or(flow.length(), |zone| zone.start));
    let (node, layer) = (&flow.nodes[decisive], &solution.solver.layer[decisive]);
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
        _ => return None,
    };
    Some(format!("the {onset} model is outside its range: {outside}"))
}
