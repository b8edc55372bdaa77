//! The outer flow and the wall along one side, on the grid that every method works on.

use super::Curve;
use super::turbulence::{local_turbulence, mean_turbulence, spot_rate};
use crate::numeric::{interpolate, look_up};
use crate::predict::conditions::{Blade, Stream, Wall};
use crate::predict::failure::Failure;
use crate::predict::gas::{Gas, State};
use crate::predict::{ReferenceState, Side};

/// Intervals between the reported stations of a side.
const STATIONS: usize = 200;
/// The first node's place, in grid intervals from the stagnation point.
const FIRST_NODE: f64 = 0.05;
/// Gauntner and Sucec take the nose for a cylinder this far round, in degrees.
pub(in crate::predict) const CYLINDER_ANGLE: f64 = 80.0;
/// A smaller difference between the gas and the wall, in K, is not counted as heating or cooling.
const NEGLIGIBLE_DIFFERENCE: f64 = 0.05;

/// The flow at one point of the grid.
#[derive(Debug, Clone, Copy)]
pub(in crate::predict) struct Node {
    /// From the stagnation point.
    pub s: f64,
    pub u: f64,
    /// dU/ds.
    pub slope: f64,
    pub gas: State,
    pub wall_temperature: f64,
    /// Through a porous wall, kg/(m²·s).
    pub coolant_flux: f64,
    /// TU∞, as it has decayed by here. This and the next two are fractions.
    pub inlet_turbulence: f64,
    /// TU_e.
    pub turbulence: f64,
    /// The mean of TU_e and of TU∞ at the stagnation point.
    pub mean_turbulence: f64,
    /// ∫√(n̂σ)·U/ν ds from the stagnation point, where n̂σ is the rate at which turbulent spots would form.
    pub spots: f64,
}

impl Node {
    /// ν·U′/U².
    pub fn acceleration(&self) -> f64 {
        self.slope * self.gas.nu() / (self.u * self.u)
    }

    /// U·length/ν.
    pub fn reynolds(&self, length: f64) -> f64 {
        self.u * length / self.gas.nu()
    }
}

/// One side: all that a solver is given.
#[derive(Debug, Clone)]
pub(in crate::predict) struct Flow {
    pub stream: Stream,
    pub blade: Blade,
    pub wall: Wall,
    /// Grid intervals between two reported stations.
    pub refinement: usize,
    pub gas: Gas,
    pub curve: Curve,
    pub inlet_speed: f64,
    pub reference: ReferenceState,
    /// The first lies a hair behind s = 0, where every formula is 0/0, and stands for that point.
    pub nodes: Vec<Node>,
    /// ln(s) of each node less that of the one before.
    log_steps: Vec<f64>,
}

impl Flow {
    pub fn new(
        curve: Curve,
        gas: Gas,
        stream: Stream,
        blade: Blade,
        wall: &Wall,
        refinement: usize,
    ) -> Result<Self, Failure> {
        let inlet_speed = gas.speed_at_mach(stream.inlet_mach);
        let reference = ReferenceState::of(&gas, &stream, &blade);
        let intervals = STATIONS * refinement;
        let at_nose = look_up(&stream.turbulence, curve.origin);
        let node = |i: usize| {
            // Crowded at the nose, and even along the rest.
            let t = (i as f64).max(FIRST_NODE) / intervals as f64;
            let s = curve.length() * t * t * (2.0 - t);
            let (u, slope) = curve.at(s);
            let state = gas.moving(u);
            let z = curve.origin + curve.side.sign() * s;
            let inlet_turbulence = look_up(&stream.turbulence, z);
            let turbulence =
                local_turbulence(inlet_turbulence, state.rho * u / reference.mass_flux);
            Node {
                s,
                u,
                slope,
                gas: state,
                wall_temperature: look_up(&wall.temperatures, z),
                coolant_flux: 0.0,
                inlet_turbulence,
                turbulence,
                mean_turbulence: mean_turbulence(at_nose, turbulence),
                spots: 0.0,
            }
        };
        let mut nodes: Vec<Node> = (0..=intervals).map(node).collect();
        if let Some(node) = nodes
            .iter()
            .find(|node| !(node.u > 0.0 && node.gas.rho > 0.0))
        {
            let cause = format_args!(
                "the interpolated speed on the {} side is {:.1} m/s at s = {:.4} m",
                curve.side, node.u, node.s
            );
            return Err(Failure::bad_input(
                cause,
                "use the shape-preserving interpolation, or give more points there",
            ));
        }
        let growth = |node: &Node| {
            spot_rate(node.turbulence, node.acceleration(), gas.mach(node.u)).sqrt()
                * node.reynolds(1.0)
        };
        let growths: Vec<f64> = nodes.iter().map(growth).collect();
        for i in 1..nodes.len() {
            nodes[i].spots = nodes[i - 1].spots
                + growths[i - 1].midpoint(growths[i]) * (nodes[i].s - nodes[i - 1].s);
        }
        let log_steps = nodes
            .windows(2)
            .map(|pair| (pair[1].s / pair[0].s).ln())
            .collect();
        Ok(Self {
            stream,
            blade,
            wall: wall.clone(),
            refinement,
            gas,
            curve,
            inlet_speed,
            reference,
            nodes,
            log_steps,
        })
    }

    /// This side with its turbulence and its Reynolds number multiplied, on a grid no finer than `refinement`.
    pub fn varied(
        &self,
        turbulence: f64,
        reynolds: f64,
        refinement: usize,
    ) -> Result<Self, Failure> {
        let (mut gas, mut stream) = (self.gas.clone(), self.stream.clone());
        gas.p0 *= reynolds;
        stream
            .turbulence
            .iter_mut()
            .for_each(|point| point.1 *= turbulence);
        Self::new(
            self.curve.clone(),
            gas,
            stream,
            self.blade,
            &self.wall,
            refinement.min(self.refinement),
        )
    }

    pub fn side(&self) -> Side {
        self.curve.side
    }

    /// The distance from the stagnation point of the position `z`; negative if the other layer has it.
    pub fn distance_to(&self, z: f64) -> f64 {
        (z - self.curve.origin) * self.side().sign()
    }

    /// The face and the fraction of its arc, `s` from the stagnation point.
    pub fn place(&self, s: f64) -> (Side, f64) {
        self.blade.place(self.position(s), self.side())
    }

    /// The z that lies `s` from the stagnation point.
    pub fn position(&self, s: f64) -> f64 {
        self.curve.origin + self.side().sign() * s
    }

    /// The distance to the last node.
    pub fn length(&self) -> f64 {
        self.nodes.last().map_or(0.0, |node| node.s)
    }

    /// How far the nose is taken for a cylinder; zero for a sharp edge, or if it has no diameter.
    pub fn cylinder_reach(&self) -> f64 {
        let diameter = self.blade.nose_diameter.filter(|_| !self.curve.is_sharp());
        diameter.map_or(0.0, |diameter| CYLINDER_ANGLE.to_radians() * diameter / 2.0)
    }

    /// Whether this layer passes over `z`. The stagnation point itself belongs to the side `tie`.
    pub fn covers(&self, z: f64, tie: Side) -> bool {
        let s = self.distance_to(z);
        (s > 0.0 || (s == 0.0 && tie == self.side())) && s <= self.length() * (1.0 + 1e-9)
    }

    /// A warning about the stretch from the first to the last node where something holds.
    pub fn warn_where(&self, holds: impl Fn(usize, &Node) -> bool, what: &str) -> Option<String> {
        let mut places = self
            .nodes
            .iter()
            .enumerate()
            .filter(|&(i, node)| holds(i, node))
            .map(|(_, node)| self.place(node.s).1);
        let first = places.next()?;
        Some(format!(
            "{} side, s/arc {first:.3} to {:.3}: {what}.",
            self.side(),
            places.next_back().unwrap_or(first)
        ))
    }

    /// A value at each node.
    pub fn each<T>(&self, value: impl Fn(usize, &Node) -> T) -> Vec<T> {
        self.nodes
            .iter()
            .enumerate()
            .map(|(i, node)| value(i, node))
            .collect()
    }

    /// ∫f ds from the stagnation point to each node. A positive f is taken as a power of s between
    /// nodes, which is exact at a stagnation point, on a wedge and on a plate.
    pub fn integral(&self, f: impl Fn(usize, &Node) -> f64) -> Vec<f64> {
        let moments = self.each(|i, node| f(i, node) * node.s);
        let growth = |i: usize| (moments[i + 1] / moments[i]).ln();
        let power = growth(0) / self.log_steps[0];
        let mut sum = if power > 0.0 {
            moments[0] / power
        } else {
            moments[0]
        };
        let mut sums = vec![sum];
        for (i, pair) in moments.windows(2).enumerate() {
            // The logarithmic mean, which is 0/0 between equal values.
            let mean = match growth(i) {
                growth if growth.abs() > 1e-6 && growth.is_finite() => (pair[1] - pair[0]) / growth,
                _ => pair[0].midpoint(pair[1]),
            };
            sum += mean * self.log_steps[i];
            sums.push(sum);
        }
        sums
    }

    /// T_aw = T + (T₀ − T)·√Pr    (3.3)
    pub fn laminar_recovery(&self, i: usize) -> f64 {
        let gas = &self.nodes[i].gas;
        gas.t + (self.gas.t0 - gas.t) * gas.pr.sqrt()
    }

    /// T_aw = T + (T₀ − T)·∛Pr    (3.4)
    pub fn turbulent_recovery(&self, i: usize) -> f64 {
        let gas = &self.nodes[i].gas;
        gas.t + (self.gas.t0 - gas.t) * gas.pr.cbrt()
    }

    /// Whether the wall exchanges heat at a node.
    pub fn is_heated(&self, node: &Node) -> bool {
        node.s >= self.wall.unheated_length
    }

    /// Whether the wall is hotter than the gas at some nodes, and colder at others.
    pub fn heat_flow_reverses(&self) -> bool {
        let differences = || {
            let heated = self
                .nodes
                .iter()
                .enumerate()
                .filter(|(_, node)| self.is_heated(node));
            heated.flat_map(|(i, node)| {
                [self.laminar_recovery(i), self.turbulent_recovery(i)]
                    .map(|gas| gas - node.wall_temperature)
            })
        };
        differences().any(|difference| difference > NEGLIGIBLE_DIFFERENCE)
            && differences().any(|difference| difference < -NEGLIGIBLE_DIFFERENCE)
    }

    /// The laminar T_aw − T_wall against s: at the wall table's points and at every node. A step is
    /// two values at one place.
    pub fn driving_differences(&self) -> Vec<(f64, f64)> {
        let (start, end) = (self.wall.unheated_length, self.curve.length());
        let mut wall: Vec<(f64, f64)> = self
            .wall
            .temperatures
            .iter()
            .map(|&(z, kelvin)| (self.distance_to(z), kelvin))
            .collect();
        if self.side() == Side::Pressure {
            wall.reverse();
        }
        let sampled = self.nodes.iter().map(|node| node.s).filter(|&s| s > start);
        let mut points: Vec<(f64, f64)> = wall
            .iter()
            .copied()
            .filter(|&(s, _)| s > start && s < end)
            .collect();
        points.extend(
            [start]
                .into_iter()
                .chain(sampled)
                .map(|s| (s, look_up(&wall, s))),
        );
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let heated = points
            .into_iter()
            .map(|(s, kelvin)| (s, self.between(s, |i| self.laminar_recovery(i)) - kelvin));
        [(start, 0.0)].into_iter().chain(heated).collect()
    }

    /// The far end of the interval that holds `s`.
    pub fn next_node(&self, s: f64) -> usize {
        self.nodes
            .partition_point(|node| node.s < s)
            .clamp(1, self.nodes.len() - 1)
    }

    /// A value between nodes.
    pub fn between(&self, s: f64, value: impl Fn(usize) -> f64) -> f64 {
        let next = self.next_node(s);
        interpolate(2, |i| (self.nodes[next - 1 + i].s, value(next - 1 + i)), s)
    }

    /// The first distance past `from` at which `excess` reaches zero.
    pub fn first_reaching(&self, from: f64, excess: impl Fn(usize, &Node) -> f64) -> Option<f64> {
        let at = |i: usize| (excess(i, &self.nodes[i]), self.nodes[i].s);
        let i = (self.nodes.partition_point(|node| node.s < from)..self.nodes.len())
            .find(|&i| at(i).0 >= 0.0)?;
        let before = at(i.saturating_sub(1));
        Some(
            if before.0 < 0.0 {
                look_up(&[before, at(i)], 0.0)
            } else {
                before.1
            }
            .max(from),
        )
    }
}
