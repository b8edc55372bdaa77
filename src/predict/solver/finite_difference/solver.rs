//! The finite-difference march as a [`Solver`].

use std::borrow::Cow;
use std::sync::OnceLock;

use super::march::{March, STRIDE, Station};
use super::properties::Properties;
use crate::predict::edge::Flow;
use crate::predict::failure::Failure;
use crate::predict::solver::interface::{Layer, LayerPoint, Solver, Stop};
use crate::predict::{Scheme, SideModels, Viscosity};

/// At Tuₑ·U∞/U = 0.15 the free stream's eddy viscosity equals a turbulent layer's own, so that
/// transition lowers h. The warning starts a little sooner.
const STRONG_STIRRING: f64 = 0.12;

pub(in crate::predict::solver) struct FiniteDifference<'flow> {
    flow: &'flow Flow,
    properties: OnceLock<Properties>,
}

impl<'flow> Solver<'flow> for FiniteDifference<'flow> {
    fn new(flow: &'flow Flow) -> Self {
        Self {
            flow,
            properties: OnceLock::new(),
        }
    }

    fn applies(&self, models: &SideModels) -> bool {
        models.scheme == Scheme::FiniteDifference
    }

    fn solve(&self, models: SideModels) -> Result<Layer<'_>, Failure> {
        let mut march = March::new(
            self.flow,
            models,
            self.properties
                .get_or_init(|| Properties::of(&self.flow.gas)),
        );
        while march.advance()? {}
        let March {
            stations,
            intermittency,
            ..
        } = march;
        if stations.len() < 2 {
            let cause = format!(
                "the laminar layer separates at once on the {} side",
                self.flow.side()
            );
            return Err(Failure::stalled(
                cause,
                "use less coolant, or allow transition",
            ));
        }

        let (mut flow, reached) = (Cow::Borrowed(self.flow), STRIDE * (stations.len() - 1) + 1);
        let stop = (reached < flow.nodes.len()).then_some(Stop::Separation);
        if stop.is_some() {
            flow.to_mut().nodes.truncate(reached);
        }
        if flow.wall.transpiration.is_some() {
            for (i, node) in flow.to_mut().nodes.iter_mut().enumerate() {
                node.wall_temperature =
                    between(self.flow, &stations, i, |station| station.wall_temperature);
                node.coolant_flux =
                    between(self.flow, &stations, i, |station| station.coolant_flux);
            }
        }

        let at = |s: f64, what: &str| {
            format!(
                "{} side, s/arc {:.3}: {what}.",
                flow.side(),
                flow.place(s).1
            )
        };
        let is_stirred = models.viscosity != Viscosity::None;
        let warnings = [
            stop.map(|_| at(flow.length(), "the laminar layer separates, and the solution stops because no transition is allowed")),
            intermittency.bubble.as_ref().filter(|bubble| bubble.is_laminar).map(|bubble| at(bubble.separation, "the laminar layer is likely to separate, which may turn it turbulent whatever start was chosen")),
            flow.warn_where(
                |i, _| !stations[i / STRIDE].is_attached,
                "the layer separates, and the pressure rise is spread over a longer stretch, so h is rough there and behind",
            ),
            flow.warn_where(
                |i, node| is_stirred && stations[i / STRIDE].point.is_turbulent() && node.turbulence * flow.inlet_speed > STRONG_STIRRING * node.u,
                "free-stream turbulence is strong, and the model leaves it out of a turbulent layer, so h may be too low",
            ),
            flow.warn_where(
                |i, _| stations[i / STRIDE].is_blown_off,
                "the coolant blows the layer off the wall, which the boundary-layer equations hardly describe",
            ),
        ];
        Ok(Layer {
            warnings: warnings.into_iter().flatten().collect(),
            flow,
            models,
            transition: intermittency.extent(),
            stop,
            at: Box::new(move |i| point_at(self.flow, &stations, i)),
        })
    }

    fn shortcomings(&self, _: &Layer, _: &[LayerPoint]) -> Vec<String> {
        Vec::new()
    }
}

/// A value at node `i`, from the stations on either side of it.
fn between(flow: &Flow, stations: &[Station], i: usize, value: impl Fn(&Station) -> f64) -> f64 {
    let before = (i / STRIDE).min(stations.len() - 2);
    let [from, here, to] =
        [STRIDE * before, i, STRIDE * (before + 1)].map(|node| flow.nodes[node].s);
    let [first, second] = [&stations[before], &stations[before + 1]].map(value);
    // Behind a sharp edge, values go as a power of the distance.
    if flow.curve.is_sharp() && first > 0.0 && second > 0.0 {
        return first * (second / first).powf((here / from).ln() / (to / from).ln());
    }
    first + (second - first) * (here - from) / (to - from)
}

fn point_at(flow: &Flow, stations: &[Station], i: usize) -> LayerPoint {
    let of =
        |value: fn(&LayerPoint) -> f64| between(flow, stations, i, |station| value(&station.point));
    LayerPoint {
        h: of(|point| point.h),
        thickness: of(|point| point.thickness),
        displacement: of(|point| point.displacement),
        momentum: of(|point| point.momentum),
        friction: of(|point| point.friction),
        adiabatic_temperature: of(|point| point.adiabatic_temperature),
        intermittency: of(|point| point.intermittency),
        lambda: of(|point| point.lambda),
        k: of(|point| point.k),
        effectiveness: 0.0,
    }
}
