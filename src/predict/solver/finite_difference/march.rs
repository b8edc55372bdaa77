//! The march from the stagnation point to the trailing edge.

use super::equations::{Equations, Solution};
use super::intermittency::Intermittency;
use super::profile::Profile;
use super::properties::Properties;
use super::section::{FreeStream, Section, Wall};
use crate::numeric::look_up;
use crate::predict::edge::{Flow, Node};
use crate::predict::failure::Failure;
use crate::predict::solver::LayerPoint;
use crate::predict::velocity_layer::VelocityLayer;
use crate::predict::{SideModels, Viscosity};

/// A station at every so many nodes of the flow: 400 a side by default.
pub(super) const STRIDE: usize = 4;
/// The iterations' tolerance at a refinement of 1. It shrinks as the grid's own error does.
const TOLERANCE: f64 = 6e-3;
/// A layer is about to separate when τ·δ₂/(μU) falls to this, from Blasius's 0.22. It is then given only as much
/// of the pressure rise as holds it there: a rough stand-in for the plateau of pressure under a separated layer.
const LEAST_SHEAR: f64 = 0.03;
/// That share of the rise is found by this many halvings, after which h is smooth to about 0.2 %.
const HALVINGS: usize = 8;
/// What it could not take it is given later, as fast as this δ₂·U′/U allows: half of the −0.004 at
/// which turbulent layers separate. So a shock thickens the layer, however few stations it spans.
const CATCHING_UP: f64 = -0.002;
/// The last of it fades out over this many momentum thicknesses, so that h does not jump where it ends.
const FADING: f64 = 50.0;
/// The layer has caught up once it is owed less than this fall of ln U.
const CAUGHT_UP: f64 = -1e-3;
/// With less than this between the gas and the wall, in K, h is 0/0.
const NO_DIFFERENCE: f64 = 1e-6;
/// A layer is blown off the wall if h is less than this fraction of the coolant's ρ·v·c_p.
const BLOWN_OFF: f64 = 1e-3;

/// The result at one station.
#[derive(Debug, Clone, Copy)]
pub(super) struct Station {
    pub point: LayerPoint,
    pub wall_temperature: f64,
    pub coolant_flux: f64,
    /// Whether it has taken the whole pressure rise so far.
    pub is_attached: bool,
    pub is_blown_off: bool,
}

/// One point across the layer, in SI.
#[derive(Debug, Clone, Copy)]
pub(in crate::predict) struct Height {
    pub y: f64,
    pub velocity: f64,
    pub temperature: f64,
}

pub(super) struct March<'a> {
    flow: &'a Flow,
    models: SideModels,
    equations: Equations<'a>,
    pub intermittency: Intermittency<'a>,
    /// At the last two stations, the nearer first.
    before: [Solution; 2],
    /// The fall of ln U that the layer has yet to be given, as a negative number.
    owed: f64,
    pub stations: Vec<Station>,
}

/// A node, and the layer across it.
type Traverse = (Node, Vec<Height>);

/// The station nearest to each of these distances, if the march reaches it.
pub(in crate::predict) fn heights_at(
    flow: &Flow,
    models: SideModels,
    distances: &[f64],
) -> Result<Vec<Option<Traverse>>, Failure> {
    let properties = Properties::of(&flow.gas);
    let mut march = March::new(flow, models, &properties);
    let nearest = |&s: &f64| {
        (s <= flow.length() * (1.0 + 1e-9)).then(|| (flow.next_node(s) + STRIDE / 2) / STRIDE)
    };
    let wanted: Vec<Option<usize>> = distances.iter().map(nearest).collect();
    let last = wanted.iter().flatten().copied().max().unwrap_or(0);
    let mut found = vec![None; wanted.len()];
    while march.stations.len() <= last && march.advance()? {
        let here = march.stations.len() - 1;
        let (node, profile) = (flow.nodes[STRIDE * here], &march.before[0].profile);
        let height = |(j, y): (usize, f64)| Height {
            y: y * scale(&node),
            velocity: profile.u[j] * node.u,
            temperature: profile.t[j] * node.gas.t,
        };
        for (slot, _) in found
            .iter_mut()
            .zip(&wanted)
            .filter(|(_, station)| **station == Some(here))
        {
            *slot = Some((node, profile.heights().enumerate().map(height).collect()));
        }
    }
    Ok(found)
}

/// √(νₑx/U), the unit of distance from the wall.
fn scale(node: &Node) -> f64 {
    (node.gas.nu() * node.s / node.u).sqrt()
}

/// Whether a layer is attached and, if its pressure rises, not about to separate.
fn bears(section: &Section, solution: &Solution) -> bool {
    solution.is_attached
        && (section.m2 >= 0.0
            || solution.shear * solution.profile.thicknesses().momentum > LEAST_SHEAR)
}

impl<'a> March<'a> {
    pub fn new(flow: &'a Flow, models: SideModels, properties: &'a Properties) -> Self {
        let first = &flow.nodes[0];
        let wall = Some(first.wall_temperature / first.gas.t)
            .filter(|t| t.is_finite())
            .unwrap_or(1.0);
        let guess = Solution {
            profile: Profile::guess(flow.refinement, wall),
            blowing: 0.0,
            shear: 0.0,
            heat: 0.0,
            is_attached: true,
        };
        Self {
            flow,
            models,
            equations: Equations::new(
                properties,
                TOLERANCE / (flow.refinement as f64).max(4.0).powi(2),
            ),
            intermittency: Intermittency::new(flow, models),
            before: [guess.clone(), guess],
            owed: 0.0,
            stations: Vec::new(),
        }
    }

    /// Solves one more station. It returns false at the end, or where a layer that must stay laminar separates.
    pub fn advance(&mut self) -> Result<bool, Failure> {
        let i = STRIDE * self.stations.len();
        let Some(node) = self.flow.nodes.get(i) else {
            return Ok(false);
        };
        let given = self.section(i)?;
        // m₂ = d ln U/d ln x, and `span` is the step in ln x.
        let span = (node.s / self.flow.nodes[i.saturating_sub(STRIDE)].s).ln();
        let momentum = self
            .stations
            .last()
            .map_or(node.s, |last| last.point.momentum)
            / node.s;
        let due = given.m2 + self.owed / (FADING * momentum).max(span);
        let offered = given.with_gradient(due.max((CATCHING_UP / momentum).min(given.m2)));

        let (mut section, mut solution) = (offered, self.attempt(&offered, true));
        if !solution.is_attached && self.intermittency.is_forbidden() {
            return Ok(false);
        }
        let took_it = self.intermittency.is_forbidden() || bears(&offered, &solution);
        if !took_it {
            (section, solution) = self.relieved(i, offered);
        }
        self.owed += (given.m2 - section.m2) * span;
        if !(solution.profile.is_finite() && solution.heat.is_finite()) {
            solution = self.before[0].clone();
        }

        let station = self.station(i, &section, &solution, took_it && self.owed > CAUGHT_UP);
        self.before.swap(0, 1);
        self.before[0] = solution;
        self.stations.push(station);
        let LayerPoint {
            thickness,
            displacement,
            momentum,
            friction,
            ..
        } = station.point;
        let layer =
            VelocityLayer::of_another_profile([thickness, displacement, momentum], friction, node);
        self.intermittency.observe(i, &layer, took_it);
        Ok(true)
    }

    /// The layer under the largest share of the offered pressure rise that it bears.
    fn relieved(&mut self, i: usize, offered: Section) -> (Section, Solution) {
        // A first-order step does not carry the collapse of the shear forward.
        let weights = self.weights(i, 1);
        let mut under = |share: f64| {
            let section = Section {
                weights,
                ..offered.with_gradient(offered.m2.max(share * offered.m2))
            };
            (section, self.attempt(&section, false))
        };
        let (mut borne, mut share, mut step) = (under(0.0), 0.0, 1.0);
        for _ in 0..if offered.m2 < 0.0 { HALVINGS } else { 0 } {
            step /= 2.0;
            let tried = under(share + step);
            if bears(&tried.0, &tried.1) {
                (borne, share) = (tried, share + step);
            }
        }
        borne
    }

    /// Starting from the last station's layer or, to save an iteration, from where its trend `leads`.
    fn attempt(&mut self, section: &Section, leads: bool) -> Solution {
        let [near, far] = self.before.each_ref().map(|solution| &solution.profile);
        let mut guess = self.before[0].clone();
        if leads && self.stations.len() > 2 {
            for j in 1..far.last().min(near.last()) {
                guess.profile.u[j] = (2.0 * near.u[j] - far.u[j]).max(near.u[j] / 2.0);
                guess.profile.t[j] = (2.0 * near.t[j] - far.t[j]).max(near.t[j] / 2.0);
            }
            guess.profile.integrate();
        }
        self.equations.solve(section, guess, [near, far])
    }

    /// Backward differences of this order, or of the highest that the stations so far allow.
    fn weights(&self, i: usize, order: usize) -> [f64; 3] {
        let s = |back: usize| self.flow.nodes[i - back * STRIDE].s;
        match order.min(self.stations.len()) {
            0 => [0.0; 3],
            1 => [1.0, -1.0, 0.0].map(|weight| weight * s(0) / (s(0) - s(1))),
            _ => {
                let (near, far) = (s(0) - s(1), s(0) - s(2));
                [
                    1.0 / near + 1.0 / far,
                    -far / (near * (far - near)),
                    near / (far * (far - near)),
                ]
                .map(|weight| weight * s(0))
            }
        }
    }

    fn section(&self, i: usize) -> Result<Section, Failure> {
        let (flow, node) = (self.flow, &self.flow.nodes[i]);
        let m2 = node.s * node.slope / node.u;
        let [behind, ahead] =
            [i.saturating_sub(1), (i + 1).min(flow.nodes.len() - 1)].map(|j| &flow.nodes[j]);
        let thinning = (ahead.gas.rho * ahead.gas.mu / (behind.gas.rho * behind.gas.mu)).ln()
            * node.s
            / (ahead.s - behind.s);
        let intermittency = self.intermittency.at(node);
        let stirred = |speed: f64, reach: f64| FreeStream {
            speed: speed * flow.inlet_speed * scale(node) / node.gas.nu(),
            reach,
        };
        Ok(Section {
            m1: (1.0 + m2 + thinning) / 2.0,
            m2,
            eckert: 2.0 * (flow.gas.t0 - node.gas.t) / node.gas.t,
            root_reynolds: node.reynolds(node.s).sqrt(),
            edge_temperature: node.gas.t,
            weights: self.weights(i, 2),
            wall: self.wall(i, intermittency)?,
            intermittency,
            free_stream: match self.models.viscosity {
                Viscosity::None => FreeStream::default(),
                // 0.0164·ρ·δ·Tu∞·U∞ (4.32), falling to zero at the wall
                Viscosity::SmithKuethe => stirred(0.164 * node.inlet_turbulence, 0.1),
                // 0.167·ρ·ℓ·Tuₑ·U∞, with ℓ = min(0.41·y, 0.085·δ)    (4.31, and the first term of 4.33)
                Viscosity::Hylton => stirred(0.167 * 0.41 * node.turbulence, 0.085 / 0.41),
            },
            closure: self.models.closure,
        })
    }

    fn wall(&self, i: usize, intermittency: f64) -> Result<Wall, Failure> {
        let (flow, node) = (self.flow, &self.flow.nodes[i]);
        let temperature = node.wall_temperature / node.gas.t;
        let Some(porous) = &flow.wall.transpiration else {
            return Ok(if flow.is_heated(node) {
                Wall::Held(temperature)
            } else {
                Wall::Adiabatic
            });
        };
        let coolant = porous.coolant_temperature / node.gas.t;
        Ok(match &porous.mass_flux {
            Some(table) => Wall::Blown {
                blowing: look_up(table, flow.position(node.s)) * scale(node) / node.gas.mu,
                coolant,
            },
            None => {
                let duty =
                    1.0 / porous.duty(self.recovery(i, intermittency), node.wall_temperature)?;
                Wall::Cooled {
                    temperature,
                    coolant,
                    duty,
                }
            }
        })
    }

    /// The temperature that h is based on, as for the other methods.
    fn recovery(&self, i: usize, intermittency: f64) -> f64 {
        (1.0 - intermittency) * self.flow.laminar_recovery(i)
            + intermittency * self.flow.turbulent_recovery(i)
    }

    fn station(
        &self,
        i: usize,
        section: &Section,
        solution: &Solution,
        is_attached: bool,
    ) -> Station {
        let (node, thicknesses) = (&self.flow.nodes[i], solution.profile.thicknesses());
        let velocity = VelocityLayer::of_another_profile(
            [
                thicknesses.whole,
                thicknesses.displacement,
                thicknesses.momentum,
            ]
            .map(|own| own * scale(node)),
            2.0 * solution.shear.max(0.0) / section.root_reynolds,
            node,
        );
        let wall_temperature = solution.profile.t[0] * node.gas.t;
        let is_adiabatic = matches!(section.wall, Wall::Adiabatic);
        let adiabatic = if is_adiabatic {
            wall_temperature
        } else {
            self.recovery(i, section.intermittency)
        };
        let flux = node.gas.mu * node.gas.cp * node.gas.t * solution.heat / scale(node);
        let h = if (adiabatic - wall_temperature).abs() > NO_DIFFERENCE {
            flux / (adiabatic - wall_temperature)
        } else {
            0.0
        };
        let coolant_flux = solution.blowing * node.gas.mu / scale(node);
        // The gas no longer reaches such a wall, and h is the ratio of two roundings.
        let is_blown_off = h.abs() < BLOWN_OFF * coolant_flux * node.gas.cp;
        let h = if is_blown_off { h.max(0.0) } else { h };
        Station {
            is_blown_off,
            point: LayerPoint {
                intermittency: section.intermittency,
                ..LayerPoint::laminar(&velocity, h, adiabatic)
            },
            wall_temperature,
            coolant_flux,
            is_attached,
        }
    }
}
