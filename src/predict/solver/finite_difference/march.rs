//! The march from the stagnation point to the trailing edge, one station at a time.
//!
//! The boundary-layer equations have no solution past separation, but real blades have shocks and
//! separation bubbles, and a result is wanted downstream of them. Therefore, where the pressure
//! rises too steeply, the layer is given only as much of the rise as it can take without
//! separating. The rest is deferred, and is given to it gradually further downstream. That is a
//! rough stand-in for the plateau of pressure under a separated layer. The stations that it affects
//! are marked as not attached.
//!
//! A node is a point of the flow's grid along the side. The march solves the layer at every fourth
//! node, and calls those its stations. A [`Section`] holds the equations' coefficients at one
//! station.
//!
//! x is the distance from the stagnation point, U the edge velocity, and δ₂ the momentum thickness.
//! The pressure gradient is m₂ = d ln U/d ln x, which is negative where the pressure rises. The
//! parent module has the equations and their other symbols. Equation numbers are the thesis's.

use super::equations::{Equations, Solution};
use super::intermittency::Intermittency;
use super::profile::Profile;
use super::properties::PropertyTable;
use super::section::{DifferenceWeights, FreeStream, Section, WallCondition};
use crate::diagnostic::failure::Failure;
use crate::numeric::look_up;
use crate::predict::edge::{Flow, Node};
use crate::predict::solver::LayerPoint;
use crate::predict::velocity_layer::{Thicknesses, VelocityLayer};
use crate::predict::{SideModels, Viscosity};

/// The march has a station at every fourth node of the flow, which makes 400 a side by default.
pub(super) const NODES_PER_STATION: usize = 4;
/// The iterations' tolerance is this over the square of the refinement, so that it shrinks as the
/// grid's own error does.
const BASE_TOLERANCE: f64 = 6e-3;
/// Grids coarser than this refinement still get its tolerance.
const MIN_TOLERANCE_REFINEMENT: f64 = 4.0;
/// A layer is about to separate when τ·δ₂/(μU) falls to this. On a laminar flat plate it is 0.22.
const MIN_WALL_SHEAR: f64 = 0.03;
/// The part of a pressure rise that the layer can take is found by this many bisections, after
/// which h is smooth to about 0.2 %.
const BISECTIONS: usize = 8;
/// A deferred pressure rise is given back no faster than this δ₂·U′/U allows. It is half of the
/// −0.004 at which turbulent layers separate. So a shock thickens the layer, however few stations
/// it spans.
const CATCH_UP_GRADIENT: f64 = -0.002;
/// The last of a deferred rise fades out over this many momentum thicknesses, so that h does not
/// jump where it ends.
const CATCH_UP_FADE: f64 = 50.0;
/// The layer has caught up once the deferred fall of ln U is less than this.
const NEGLIGIBLE_DEFERRED: f64 = 1e-3;
/// With less than this between the gas and the wall, in K, h is 0/0, and is given as zero.
const NO_DIFFERENCE: f64 = 1e-6;
/// A layer is blown off the wall if h is less than this fraction of the coolant's ρ·v·c_p.
const BLOWN_OFF_RATIO: f64 = 1e-3;

/// The result at one station, in SI.
#[derive(Debug, Clone, Copy)]
pub(super) struct Station {
    pub point: LayerPoint,
    pub wall_temperature: f64,
    /// The coolant's mass flux through a porous wall, in kg/(m²·s).
    pub coolant_flux: f64,
    /// Whether the layer has taken the whole pressure rise so far.
    pub is_attached: bool,
    /// Whether the coolant keeps nearly all of the gas's heat from the wall.
    pub is_blown_off: bool,
}

/// The order of a backward difference along the wall.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    First,
    Second,
}

/// A march along one side. Call [`March::advance`] until it returns false.
pub(super) struct March<'a> {
    flow: &'a Flow,
    models: SideModels,
    equations: Equations<'a>,
    pub intermittency: Intermittency<'a>,
    /// The solution at the last station.
    previous: Solution,
    /// The solution at the station before the last.
    before_previous: Solution,
    /// The change of ln U that the layer has yet to be given. It is a fall, and so negative.
    deferred: f64,
    /// The results so far.
    pub stations: Vec<Station>,
}

impl<'a> March<'a> {
    /// A march that has not yet solved its first station.
    pub fn new(flow: &'a Flow, models: SideModels, properties: &'a PropertyTable) -> Self {
        let first = &flow.nodes[0];
        let wall_t = first.wall_temperature / first.gas.t;
        // A porous wall with a given coolant flow has no temperature yet.
        let wall_t = if wall_t.is_finite() { wall_t } else { 1.0 };
        let guess = Solution {
            profile: Profile::guess(flow.refinement, wall_t),
            blowing: 0.0,
            wall_shear: 0.0,
            wall_heat_flux: 0.0,
            is_attached: true,
        };

        let refinement = (flow.refinement as f64).max(MIN_TOLERANCE_REFINEMENT);
        Self {
            flow,
            models,
            equations: Equations::new(properties, BASE_TOLERANCE / refinement.powi(2)),
            intermittency: Intermittency::new(flow, models),
            previous: guess.clone(),
            before_previous: guess,
            deferred: 0.0,
            stations: Vec::new(),
        }
    }

    /// The profile at the station that was solved last.
    pub fn latest_profile(&self) -> &Profile {
        &self.previous.profile
    }

    /// Solves one more station. Returns false at the end of the side, or where a layer that must
    /// stay laminar separates.
    pub fn advance(&mut self) -> Result<bool, Failure> {
        let i = NODES_PER_STATION * self.stations.len();
        let Some(node) = self.flow.nodes.get(i) else {
            return Ok(false);
        };
        let actual = self.section(i)?;
        let previous_node = &self.flow.nodes[i.saturating_sub(NODES_PER_STATION)];
        let log_step = (node.s / previous_node.s).ln();

        let mut section = self.with_deferred_rise(actual, node, log_step);
        let mut solution = self.solve(&section, self.extrapolated_guess());
        let must_stay_laminar = self.intermittency.must_stay_laminar();
        if must_stay_laminar && !solution.is_attached {
            return Ok(false);
        }
        let took_whole_rise = must_stay_laminar || is_clear_of_separation(&section, &solution);
        if !took_whole_rise {
            (section, solution) = self.solve_with_reduced_rise(i, section);
        }
        // m₂ = d ln U/d ln x
        self.deferred += (actual.m2 - section.m2) * log_step;

        // If the iterations diverged, the last station's layer is kept.
        if !(solution.profile.is_finite() && solution.wall_heat_flux.is_finite()) {
            solution = self.previous.clone();
        }

        let layer = velocity_layer(node, &section, &solution);
        let is_attached = took_whole_rise && self.deferred > -NEGLIGIBLE_DEFERRED;
        self.stations
            .push(self.station(i, &section, &solution, &layer, is_attached));
        self.intermittency.record(i, &layer, took_whole_rise);
        self.before_previous = std::mem::replace(&mut self.previous, solution);
        Ok(true)
    }

    /// Adds to a station's pressure gradient as much of the deferred rise as may be given back
    /// there. `log_step` is the step in ln x from the last station.
    fn with_deferred_rise(&self, actual: Section, node: &Node, log_step: f64) -> Section {
        let momentum_over_x = match self.stations.last() {
            Some(last) => last.point.momentum / node.s,
            None => 1.0,
        };
        let fade_length = (CATCH_UP_FADE * momentum_over_x).max(log_step);
        let wanted_m2 = actual.m2 + self.deferred / fade_length;
        // The limit is on what is added. The station's own gradient may be steeper.
        let steepest_m2 = (CATCH_UP_GRADIENT / momentum_over_x).min(actual.m2);
        actual.with_gradient(wanted_m2.max(steepest_m2))
    }

    /// Solves node `i` under the largest fraction of the pressure rise in `full` that leaves the
    /// layer clear of separation.
    fn solve_with_reduced_rise(&mut self, i: usize, full: Section) -> (Section, Solution) {
        // A second-order difference would extrapolate the collapse of the wall's shear.
        let weights = self.difference_weights(i, Order::First);
        // Only a rise in pressure is reduced. `max` leaves a positive m₂ as it is.
        let section_with = |fraction: f64| Section {
            weights,
            ..full.with_gradient(full.m2.max(fraction * full.m2))
        };

        let mut fraction = 0.0;
        let mut solution = self.solve(&section_with(fraction), self.previous.clone());
        if full.m2 < 0.0 {
            let mut step = 1.0;
            for _ in 0..BISECTIONS {
                step /= 2.0;
                let trial_section = section_with(fraction + step);
                let trial = self.solve(&trial_section, self.previous.clone());
                if is_clear_of_separation(&trial_section, &trial) {
                    fraction += step;
                    solution = trial;
                }
            }
        }
        (section_with(fraction), solution)
    }

    fn solve(&mut self, section: &Section, guess: Solution) -> Solution {
        let previous = &self.previous.profile;
        let before_previous = &self.before_previous.profile;
        self.equations
            .solve(section, guess, previous, before_previous)
    }

    /// A guess at the next station that continues the trend of the last two, which saves an
    /// iteration. No value is allowed to fall by more than half, so all stay positive.
    fn extrapolated_guess(&self) -> Solution {
        let mut guess = self.previous.clone();
        if self.stations.len() > 2 {
            let near = &self.previous.profile;
            let far = &self.before_previous.profile;
            for j in 1..far.last().min(near.last()) {
                guess.profile.u[j] = (2.0 * near.u[j] - far.u[j]).max(near.u[j] / 2.0);
                guess.profile.t[j] = (2.0 * near.t[j] - far.t[j]).max(near.t[j] / 2.0);
            }
            guess.profile.update_stream_function();
        }
        guess
    }

    /// The backward difference at node `i`, of this order if there are enough stations upstream of
    /// it. The first station has none, because the layer is self-similar there.
    fn difference_weights(&self, i: usize, order: Order) -> DifferenceWeights {
        if self.stations.is_empty() {
            return DifferenceWeights::default();
        }

        let x = self.flow.nodes[i].s;
        let near = x - self.flow.nodes[i - NODES_PER_STATION].s;
        if order == Order::First || self.stations.len() == 1 {
            return DifferenceWeights {
                current: x / near,
                previous: -x / near,
                before_previous: 0.0,
            };
        }

        let far = x - self.flow.nodes[i - 2 * NODES_PER_STATION].s;
        DifferenceWeights {
            current: (1.0 / near + 1.0 / far) * x,
            previous: -far / (near * (far - near)) * x,
            before_previous: near / (far * (far - near)) * x,
        }
    }

    /// The equations' coefficients at node `i`, with the flow's own pressure gradient.
    fn section(&self, i: usize) -> Result<Section, Failure> {
        let flow = self.flow;
        let node = &flow.nodes[i];
        let m2 = node.euler_number();
        let intermittency = self.intermittency.at(node);

        // x·d ln(ρₑμₑ)/dx, by a central difference
        let before = &flow.nodes[i.saturating_sub(1)];
        let after = &flow.nodes[(i + 1).min(flow.nodes.len() - 1)];
        let property_ratio = after.gas.rho * after.gas.mu / (before.gas.rho * before.gas.mu);
        let property_gradient = property_ratio.ln() * node.s / (after.s - before.s);

        Ok(Section {
            m1: (1.0 + m2 + property_gradient) / 2.0,
            m2,
            eckert: 2.0 * (flow.gas.t0 - node.gas.t) / node.gas.t,
            root_reynolds: node.reynolds(node.s).sqrt(),
            edge_temperature: node.gas.t,
            weights: self.difference_weights(i, Order::Second),
            wall: self.wall_condition(i, intermittency)?,
            intermittency,
            free_stream: self.free_stream(node),
            closure: self.models.closure,
        })
    }

    /// The viscosity that free-stream turbulence adds at a node, by the case's model.
    fn free_stream(&self, node: &Node) -> FreeStream {
        let scaled_speed = |over_inlet_speed: f64| {
            over_inlet_speed * self.flow.inlet_speed * length_scale(node) / node.gas.nu()
        };
        // Each model is written as ρ·ℓ·v, where ℓ is the height y up to `max_length`·δ. The product
        // of the constant in v and `max_length` is therefore the constant for the outer layer.
        match self.models.viscosity {
            Viscosity::None => FreeStream::default(),
            // μ = 0.0164·ρ·δ·Tu∞·U∞    (4.32), falling to zero over the inner tenth of the layer
            Viscosity::SmithKuethe => FreeStream {
                speed: scaled_speed(0.164 * node.inlet_turbulence),
                max_length: 0.1,
            },
            // μ = 0.167·ρ·ℓ·Tuₑ·U∞, with ℓ = min(0.41·y, 0.085·δ)    (4.31, and 4.33's first term)
            Viscosity::Hylton => FreeStream {
                speed: scaled_speed(0.167 * 0.41 * node.turbulence),
                max_length: 0.085 / 0.41,
            },
        }
    }

    /// The thermal condition of the wall at node `i`.
    fn wall_condition(&self, i: usize, intermittency: f64) -> Result<WallCondition, Failure> {
        let flow = self.flow;
        let node = &flow.nodes[i];
        let temperature = node.wall_temperature / node.gas.t;
        let Some(coolant) = &flow.wall.transpiration else {
            if flow.is_heated(node) {
                return Ok(WallCondition::Temperature(temperature));
            }
            return Ok(WallCondition::Adiabatic);
        };

        let coolant_temperature = coolant.coolant_temperature / node.gas.t;
        if let Some(table) = &coolant.mass_flux {
            let mass_flux = look_up(table, flow.z_at(node.s));
            Ok(WallCondition::PorousWithFlow {
                // V = ρ_w·v_w·√(νₑx/U)/μₑ
                blowing: mass_flux * length_scale(node) / node.gas.mu,
                coolant_temperature,
            })
        } else {
            let recovery = self.recovery_temperature(i, intermittency);
            let rise_ratio = coolant.temperature_rise_ratio(recovery, node.wall_temperature)?;
            Ok(WallCondition::PorousWithTemperature {
                temperature,
                coolant_temperature,
                transfer_number: 1.0 / rise_ratio,
            })
        }
    }

    /// The adiabatic wall temperature that h is based on, estimated as in the other solvers.
    fn recovery_temperature(&self, i: usize, intermittency: f64) -> f64 {
        (1.0 - intermittency) * self.flow.laminar_recovery(i)
            + intermittency * self.flow.turbulent_recovery(i)
    }

    /// Converts the solution at node `i` to a result in SI.
    fn station(
        &self,
        i: usize,
        section: &Section,
        solution: &Solution,
        layer: &VelocityLayer,
        is_attached: bool,
    ) -> Station {
        let node = &self.flow.nodes[i];
        let wall_temperature = solution.profile.t[0] * node.gas.t;
        let adiabatic_temperature = match section.wall {
            WallCondition::Adiabatic => wall_temperature,
            _ => self.recovery_temperature(i, section.intermittency),
        };

        // q = μₑ·c_pₑ·Tₑ·k·t′/√(νₑx/U)
        let heat_flux =
            node.gas.mu * node.gas.cp * node.gas.t * solution.wall_heat_flux / length_scale(node);
        let difference = adiabatic_temperature - wall_temperature;
        let mut h = if difference.abs() > NO_DIFFERENCE {
            heat_flux / difference
        } else {
            0.0
        };

        let coolant_flux = solution.blowing * node.gas.mu / length_scale(node);
        let is_blown_off = h.abs() < BLOWN_OFF_RATIO * coolant_flux * node.gas.cp;
        if is_blown_off {
            // The gas does not reach such a wall, so the sign of h is only rounding error.
            h = h.max(0.0);
        }

        Station {
            point: LayerPoint {
                intermittency: section.intermittency,
                ..LayerPoint::laminar(layer, h, adiabatic_temperature)
            },
            wall_temperature,
            coolant_flux,
            is_attached,
            is_blown_off,
        }
    }
}

/// The length √(νₑx/U), which is the unit of a profile's distances from the wall.
pub(super) fn length_scale(node: &Node) -> f64 {
    (node.gas.nu() * node.s / node.u).sqrt()
}

/// Whether a layer is attached and, if its pressure rises, not about to separate.
fn is_clear_of_separation(section: &Section, solution: &Solution) -> bool {
    solution.is_attached
        && (section.m2 >= 0.0
            || solution.wall_shear * solution.profile.thicknesses().momentum > MIN_WALL_SHEAR)
}

/// The thicknesses and the friction of a solution, in SI.
fn velocity_layer(node: &Node, section: &Section, solution: &Solution) -> VelocityLayer {
    let scaled = solution.profile.thicknesses();
    let scale = length_scale(node);
    let thicknesses = Thicknesses {
        whole: scaled.whole * scale,
        displacement: scaled.displacement * scale,
        momentum: scaled.momentum * scale,
    };
    // c_f = 2·b·u′/√Reₓ
    let friction = 2.0 * solution.wall_shear.max(0.0) / section.root_reynolds;
    VelocityLayer::from_thicknesses(thicknesses, friction, node)
}
