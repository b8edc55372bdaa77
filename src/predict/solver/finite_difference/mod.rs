//! The solver that takes the boundary-layer equations themselves, by finite differences.
//!
//! # The equations
//!
//! x is the distance from the stagnation point, and the subscript e marks the edge of the layer.
//! Across the layer, dη = √[U/(ρₑμₑx)]·ρ·dy, and a prime is ∂/∂η. The unknowns are u = f′, the
//! speed over the edge's, and t = T/Tₑ = ρₑ/ρ.
//!
//! ```text
//! (b·u′)′ + W·u′ + m₂·(t − u²) = u·x·∂u/∂x                           b = C·(1 + ε)
//! (k·t′)′ + c·W·t′ + E·[b·u′² + m₂·u·t·(c − 1)] = c·u·x·∂t/∂x        k = C·c·(1/Pr + ε/Prₜ)
//!
//! W = m₁·f + x·∂f/∂x − V        m₂ = x/U·dU/dx        m₁ = ½·[1 + m₂ + x·d ln(ρₑμₑ)/dx]
//! C = ρμ/(ρₑμₑ)                 c = c_p/c_pₑ          ε = μₜ/μ
//! E = 2·(T₀ − Tₑ)/Tₑ            V = ρ_w·v_w·√[x/(ρₑμₑU)]
//! ```
//!
//! The subscript w marks the wall, and t a turbulent value. V is the coolant flow through the wall.
//!
//! Differences are central across the layer, and backward along it, both of second order.
//!
//! # The parts
//!
//! `march` steps along the side, with a station at every fourth node of the flow's grid. At each
//! station it makes a `section`, which holds the equations' coefficients there, and `equations`
//! solves for the `profile` of u and t. `closure` supplies b and k from the turbulence model and
//! the gas's `properties`, and `intermittency` follows transition. This file turns the stations
//! into a [`Layer`], and `traverse` gives whole profiles.

mod closure;
mod equations;
mod intermittency;
mod march;
mod profile;
mod properties;
mod section;
mod traverse;

use std::borrow::Cow;
use std::sync::OnceLock;

use self::intermittency::Intermittency;
use self::march::{March, NODES_PER_STATION, Station};
use self::properties::PropertyTable;
pub(in crate::predict) use self::traverse::traverses_at;
use super::interface::{Layer, LayerPoint, Solver, Stop};
use crate::diagnostic::Diagnostics;
use crate::diagnostic::failure::Failure;
use crate::diagnostic::layer::LayerProblem;
use crate::predict::edge::Flow;
use crate::predict::{Scheme, SideModels, Viscosity};

/// Warn if the local turbulence, times the inlet's speed over the local speed, passes this in a
/// turbulent layer. At 0.15 the free stream's eddy viscosity equals the layer's own, so that
/// transition lowers h. The warning starts a little sooner.
const STRONG_TURBULENCE: f64 = 0.12;

/// The finite-difference method, as a [`Solver`].
pub(super) struct FiniteDifference<'flow> {
    flow: &'flow Flow,
    properties: OnceLock<PropertyTable>,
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
        let properties = self
            .properties
            .get_or_init(|| PropertyTable::of(&self.flow.gas));
        let mut march = March::new(self.flow, models, properties);
        while march.advance()? {}
        let stations = march.stations;
        if stations.len() < 2 {
            return Err(Failure::SeparatesAtOnce {
                side: self.flow.side(),
            });
        }

        let mut flow = Cow::Borrowed(self.flow);
        let mut stop = None;
        let nodes_reached = NODES_PER_STATION * (stations.len() - 1) + 1;
        if nodes_reached < flow.nodes.len() {
            flow.to_mut().nodes.truncate(nodes_reached);
            stop = Some(Stop::Separation);
        }
        if flow.wall.transpiration.is_some() {
            for (i, node) in flow.to_mut().nodes.iter_mut().enumerate() {
                node.wall_temperature =
                    at_node(self.flow, &stations, i, |station| station.wall_temperature);
                node.coolant_flux =
                    at_node(self.flow, &stations, i, |station| station.coolant_flux);
            }
        }

        Ok(Layer {
            diagnostics: warnings(&flow, models, &stations, &march.intermittency, stop),
            flow,
            models,
            transition: march.intermittency.transition_zone(),
            stop,
            at: Box::new(move |i| point_at_node(self.flow, &stations, i)),
        })
    }

    /// The march gives all of its warnings as it solves, so there is nothing to add.
    fn check_assumptions(&self, _: &Layer, _: &[LayerPoint], _: &mut Diagnostics) {}
}

/// Says where a march met separation, strong turbulence or strong blowing.
fn warnings(
    flow: &Flow,
    models: SideModels,
    stations: &[Station],
    intermittency: &Intermittency,
    stop: Option<Stop>,
) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    let station = |node_index: usize| &stations[node_index / NODES_PER_STATION];

    if stop.is_some() {
        diagnostics.warn(flow.warning_at(flow.length(), LayerProblem::StoppedWithoutTransition));
    }
    if let Some(s) = intermittency.laminar_separation() {
        diagnostics.warn(flow.warning_at(s, LayerProblem::SeparationMayCauseTransition));
    }
    flow.warn_where(
        &mut diagnostics,
        LayerProblem::PressureRiseSpread,
        |i, _| !station(i).is_attached,
    );
    if models.viscosity != Viscosity::None {
        flow.warn_where(
            &mut diagnostics,
            LayerProblem::StrongFreeStreamTurbulence,
            |i, node| {
                station(i).point.is_turbulent()
                    && node.turbulence * flow.inlet_speed > STRONG_TURBULENCE * node.u
            },
        );
    }
    flow.warn_where(&mut diagnostics, LayerProblem::BlownOff, |i, _| {
        station(i).is_blown_off
    });
    diagnostics
}

/// Interpolates a value at node `i` of the flow, between the stations on either side of it.
fn at_node(flow: &Flow, stations: &[Station], i: usize, value: impl Fn(&Station) -> f64) -> f64 {
    // A node at the last station uses the interval that ends there.
    let before = (i / NODES_PER_STATION).min(stations.len() - 2);
    let after = before + 1;
    let s = flow.nodes[i].s;
    let s_before = flow.nodes[NODES_PER_STATION * before].s;
    let s_after = flow.nodes[NODES_PER_STATION * after].s;
    let value_before = value(&stations[before]);
    let value_after = value(&stations[after]);

    if flow.curve.is_sharp() && value_before > 0.0 && value_after > 0.0 {
        // Downstream of a sharp edge, values go as a power of the distance.
        let fraction = (s / s_before).ln() / (s_after / s_before).ln();
        value_before * (value_after / value_before).powf(fraction)
    } else {
        value_before + (value_after - value_before) * (s - s_before) / (s_after - s_before)
    }
}

/// Interpolates the whole layer at node `i` of the flow.
fn point_at_node(flow: &Flow, stations: &[Station], i: usize) -> LayerPoint {
    let interpolate =
        |value: fn(&LayerPoint) -> f64| at_node(flow, stations, i, |station| value(&station.point));
    LayerPoint {
        h: interpolate(|point| point.h),
        thickness: interpolate(|point| point.thickness),
        displacement: interpolate(|point| point.displacement),
        momentum: interpolate(|point| point.momentum),
        friction: interpolate(|point| point.friction),
        adiabatic_temperature: interpolate(|point| point.adiabatic_temperature),
        intermittency: interpolate(|point| point.intermittency),
        lambda: interpolate(|point| point.lambda),
        k: interpolate(|point| point.k),
        effectiveness: 0.0,
    }
}
