//! The outer flow and the wall along one side, on the grid that every solver works on.
//!
//! A [`Flow`] is a list of [`Node`]s, with the operations that the solvers share: integrals along
//! the side, interpolation between nodes, and searches. Everything is in SI. s is the distance from
//! the stagnation point. z is the distance from the leading edge, and is negative on the pressure
//! side. Equation numbers are the thesis's.
//!
//! A node is a point of the grid. Results are reported only at some of the nodes, which are called
//! stations.

use super::Curve;
use super::turbulence::{local_turbulence, mean_turbulence, spot_rate};
use crate::diagnostic::Diagnostics;
use crate::diagnostic::edge::SurfacePosition;
use crate::diagnostic::failure::Failure;
use crate::diagnostic::layer::{LayerMessage, LayerProblem, Location};
use crate::numeric::{interpolate, look_up};
use crate::predict::conditions::{Blade, Stream, Wall};
use crate::predict::gas::{Gas, State};
use crate::predict::{ReferenceState, Side};

/// The number of intervals between the reported stations of a side.
const STATION_INTERVALS: usize = 200;
/// The first node lies this fraction of a grid interval downstream of the stagnation point.
const FIRST_NODE_OFFSET: f64 = 0.05;
/// Gauntner and Sucec treat the leading edge as a cylinder up to this angle, in degrees.
pub(in crate::predict) const CYLINDER_ANGLE: f64 = 80.0;
/// A smaller difference between the gas and the wall, in K, is not counted as heating or cooling.
const NEGLIGIBLE_DIFFERENCE: f64 = 0.05;
/// A distance may pass the last node by this fraction, through rounding, and still be on the side.
const END_TOLERANCE: f64 = 1e-9;
/// The logarithmic mean of two values is 0/0 if they are equal. Their arithmetic mean is used when
/// the logarithm of their ratio is smaller than this.
const MIN_LOG_RATIO: f64 = 1e-6;

/// The flow at one point of the grid. Turbulence intensities are fractions.
#[derive(Debug, Clone, Copy)]
pub(in crate::predict) struct Node {
    /// The distance from the stagnation point.
    pub s: f64,
    /// The edge velocity U.
    pub u: f64,
    /// The slope of the edge velocity, U′ = dU/ds.
    pub slope: f64,
    /// The state of the gas at the edge of the boundary layer.
    pub gas: State,
    pub wall_temperature: f64,
    /// The coolant's mass flux through a porous wall, in kg/(m²·s).
    pub coolant_flux: f64,
    /// The inlet's turbulence TU∞, after its decay up to this node.
    pub inlet_turbulence: f64,
    /// The local turbulence TU_e, which allows for the stream's acceleration.
    pub turbulence: f64,
    /// The mean of TU_e here and TU∞ at the stagnation point.
    pub mean_turbulence: f64,
    /// The integral ∫√(n̂σ)·U/ν ds from the stagnation point, where n̂σ is the rate at which
    /// turbulent spots would form. Mayle's model of transition uses it.
    pub spot_integral: f64,
}

impl Node {
    /// The acceleration parameter ν·U′/U².
    pub fn acceleration(&self) -> f64 {
        self.slope * self.gas.nu() / (self.u * self.u)
    }

    /// The Euler number s·U′/U. It is the exponent m of the wedge flow U ∝ sᵐ that fits here.
    pub fn euler_number(&self) -> f64 {
        self.s * self.slope / self.u
    }

    /// The Reynolds number U·length/ν.
    pub fn reynolds(&self, length: f64) -> f64 {
        self.u * length / self.gas.nu()
    }

    /// The Reynolds number per metre, U/ν.
    pub fn unit_reynolds(&self) -> f64 {
        self.reynolds(1.0)
    }
}

/// Everything that a solver is given about one side.
#[derive(Debug, Clone)]
pub(in crate::predict) struct Flow {
    pub stream: Stream,
    pub blade: Blade,
    pub wall: Wall,
    /// The number of grid intervals between two reported stations.
    pub refinement: usize,
    pub gas: Gas,
    pub curve: Curve,
    pub inlet_speed: f64,
    pub reference: ReferenceState,
    /// The grid. Every formula is 0/0 at s = 0, so the first node lies just downstream of the
    /// stagnation point, and stands for it.
    pub nodes: Vec<Node>,
    /// The step in ln s from each node to the next.
    log_steps: Vec<f64>,
}

impl Flow {
    /// Samples a curve on a grid. Fails if the curve gives an impossible speed at any node.
    pub fn new(
        curve: Curve,
        gas: Gas,
        stream: Stream,
        blade: Blade,
        wall: &Wall,
        refinement: usize,
    ) -> Result<Self, Failure> {
        let mut flow = Self {
            inlet_speed: gas.speed_at_mach(stream.inlet_mach),
            reference: ReferenceState::of(&gas, &stream, &blade),
            stream,
            blade,
            wall: wall.clone(),
            refinement,
            gas,
            curve,
            nodes: Vec::new(),
            log_steps: Vec::new(),
        };

        flow.nodes = flow.sample_nodes();
        flow.check_speeds()?;
        flow.integrate_spots();
        flow.log_steps = flow
            .nodes
            .windows(2)
            .map(|pair| (pair[1].s / pair[0].s).ln())
            .collect();
        Ok(flow)
    }

    /// Makes the nodes, all but their spot integrals.
    fn sample_nodes(&self) -> Vec<Node> {
        let intervals = STATION_INTERVALS * self.refinement;
        let stagnation_turbulence = look_up(&self.stream.turbulence, self.curve.origin);
        let node = |i: usize| {
            // s = L·t²·(2 − t) crowds the nodes at the stagnation point, and spaces them almost
            // evenly further back. L is the side's length, and t runs from 0 to 1.
            let t = (i as f64).max(FIRST_NODE_OFFSET) / intervals as f64;
            let s = self.curve.length() * t * t * (2.0 - t);
            let z = self.z_at(s);

            let (u, slope) = self.curve.at(s);
            let gas = self.gas.state_at_speed(u);
            let inlet_turbulence = look_up(&self.stream.turbulence, z);
            let flux_ratio = gas.rho * u / self.reference.mass_flux;
            let turbulence = local_turbulence(inlet_turbulence, flux_ratio);
            Node {
                s,
                u,
                slope,
                gas,
                wall_temperature: look_up(&self.wall.temperatures, z),
                coolant_flux: 0.0,
                inlet_turbulence,
                turbulence,
                mean_turbulence: mean_turbulence(stagnation_turbulence, turbulence),
                spot_integral: 0.0,
            }
        };
        (0..=intervals).map(node).collect()
    }

    /// Fails if the curve overshoots, to a speed that is not positive or so high that the gas has
    /// no density.
    fn check_speeds(&self) -> Result<(), Failure> {
        for node in &self.nodes {
            let is_possible = node.u > 0.0 && node.gas.rho > 0.0;
            if !is_possible {
                return Err(Failure::ImpossibleInterpolatedSpeed {
                    side: self.side(),
                    speed: node.u,
                    s: node.s,
                });
            }
        }
        Ok(())
    }

    /// Fills in each node's [`Node::spot_integral`], by the trapezoidal rule.
    fn integrate_spots(&mut self) {
        // √(n̂σ)·U/ν
        let integrand = self.map_nodes(|_, node| {
            let rate = spot_rate(node.turbulence, node.acceleration(), self.gas.mach(node.u));
            rate.sqrt() * node.unit_reynolds()
        });
        for i in 1..self.nodes.len() {
            let step = self.nodes[i].s - self.nodes[i - 1].s;
            self.nodes[i].spot_integral =
                self.nodes[i - 1].spot_integral + integrand[i - 1].midpoint(integrand[i]) * step;
        }
    }

    /// This side with its turbulence and its Reynolds number multiplied by two factors, on a grid
    /// that is no finer than `max_refinement`.
    pub fn varied(
        &self,
        turbulence_factor: f64,
        reynolds_factor: f64,
        max_refinement: usize,
    ) -> Result<Self, Failure> {
        // At the same speeds and temperatures, the Reynolds number is proportional to the pressure.
        let mut gas = self.gas.clone();
        gas.p0 *= reynolds_factor;

        let mut stream = self.stream.clone();
        for (_, intensity) in &mut stream.turbulence {
            *intensity *= turbulence_factor;
        }

        let refinement = max_refinement.min(self.refinement);
        Self::new(
            self.curve.clone(),
            gas,
            stream,
            self.blade,
            &self.wall,
            refinement,
        )
    }

    /// The side whose boundary layer this flow drives.
    pub fn side(&self) -> Side {
        self.curve.side
    }

    /// The distance from the stagnation point to the last node.
    pub fn length(&self) -> f64 {
        self.nodes.last().map_or(0.0, |node| node.s)
    }

    /// The distance from the stagnation point to `z`. It is negative if `z` is under the other
    /// side's boundary layer.
    pub fn distance_to(&self, z: f64) -> f64 {
        (z - self.curve.origin) * self.side().sign()
    }

    /// The z that lies `s` from the stagnation point.
    pub fn z_at(&self, s: f64) -> f64 {
        self.curve.z_at(s)
    }

    /// The position on the blade that lies `s` from the stagnation point. If the stagnation point
    /// is off the leading edge, a small `s` may be on the other side's surface.
    pub fn locate(&self, s: f64) -> SurfacePosition {
        self.blade.locate(self.z_at(s), self.side())
    }

    /// The s/arc of the position that lies `s` from the stagnation point.
    pub fn s_over_arc(&self, s: f64) -> f64 {
        self.locate(s).s_over_arc
    }

    /// Whether the grid extends as far as `s` from the stagnation point.
    pub fn reaches(&self, s: f64) -> bool {
        s <= self.length() * (1.0 + END_TOLERANCE)
    }

    /// Whether this side's boundary layer passes over `z`. The stagnation point itself belongs to
    /// `side_at_stagnation`.
    pub fn covers(&self, z: f64, side_at_stagnation: Side) -> bool {
        let s = self.distance_to(z);
        let is_downstream = s > 0.0 || (s == 0.0 && side_at_stagnation == self.side());
        is_downstream && self.reaches(s)
    }

    /// The distance from the stagnation point over which the leading edge is treated as a cylinder.
    /// It is zero for a sharp edge, or if the case gives no diameter.
    pub fn cylinder_length(&self) -> f64 {
        match self.blade.leading_edge_diameter {
            Some(diameter) if !self.curve.is_sharp() => {
                CYLINDER_ANGLE.to_radians() * diameter / 2.0
            }
            _ => 0.0,
        }
    }

    /// Computes a value at each node, from the node's index and the node.
    pub fn map_nodes<T>(&self, value: impl Fn(usize, &Node) -> T) -> Vec<T> {
        self.nodes
            .iter()
            .enumerate()
            .map(|(i, node)| value(i, node))
            .collect()
    }

    /// The integral ∫f ds from the stagnation point to each node.
    ///
    /// A positive f is taken to be a power of s between two nodes. That is exact at a stagnation
    /// point, on a wedge and on a plate, where f may be zero or infinite at s = 0. The integral is
    /// taken as ∫f·s d(ln s), because the mean of a power over a step in ln s is simply the
    /// logarithmic mean of its two end values.
    pub fn integral(&self, f: impl Fn(usize, &Node) -> f64) -> Vec<f64> {
        let integrand = self.map_nodes(|i, node| f(i, node) * node.s);
        let log_ratio = |i: usize| (integrand[i + 1] / integrand[i]).ln();

        // Upstream of the first node, f·s keeps the power of s that it has in the first interval.
        // Its integral from s = 0 is then f·s/power, which exists only for a positive power.
        let power = log_ratio(0) / self.log_steps[0];
        let mut sum = if power > 0.0 {
            integrand[0] / power
        } else {
            integrand[0]
        };

        let mut sums = vec![sum];
        for (i, pair) in integrand.windows(2).enumerate() {
            let log_ratio = log_ratio(i);
            let mean = if log_ratio.abs() > MIN_LOG_RATIO && log_ratio.is_finite() {
                (pair[1] - pair[0]) / log_ratio
            } else {
                pair[0].midpoint(pair[1])
            };
            sum += mean * self.log_steps[i];
            sums.push(sum);
        }
        sums
    }

    /// The index of the node that ends the grid interval in which `s` lies.
    pub fn next_node(&self, s: f64) -> usize {
        self.nodes
            .partition_point(|node| node.s < s)
            .clamp(1, self.nodes.len() - 1)
    }

    /// Interpolates linearly at `s`, in a quantity that `value` gives for a node's index.
    pub fn interpolate(&self, s: f64, value: impl Fn(usize) -> f64) -> f64 {
        let previous = self.next_node(s) - 1;
        interpolate(2, |i| (self.nodes[previous + i].s, value(previous + i)), s)
    }

    /// The first distance, no less than `from`, at which a quantity rises to zero.
    pub fn first_reaching_zero(
        &self,
        from: f64,
        quantity: impl Fn(usize, &Node) -> f64,
    ) -> Option<f64> {
        let value = |i: usize| quantity(i, &self.nodes[i]);
        let first = self.nodes.partition_point(|node| node.s < from);
        let reached = (first..self.nodes.len()).find(|&i| value(i) >= 0.0)?;

        let previous = reached.saturating_sub(1);
        let previous_value = value(previous);
        let s = if previous_value < 0.0 {
            let s_against_value = [
                (previous_value, self.nodes[previous].s),
                (value(reached), self.nodes[reached].s),
            ];
            look_up(&s_against_value, 0.0)
        } else {
            self.nodes[previous].s
        };
        Some(s.max(from))
    }

    /// The adiabatic wall temperature at node `i`, under a laminar layer.
    pub fn laminar_recovery(&self, i: usize) -> f64 {
        let gas = &self.nodes[i].gas;
        // T_aw = T + (T₀ − T)·√Pr    (3.3)
        gas.t + (self.gas.t0 - gas.t) * gas.pr.sqrt()
    }

    /// The adiabatic wall temperature at node `i`, under a turbulent layer.
    pub fn turbulent_recovery(&self, i: usize) -> f64 {
        let gas = &self.nodes[i].gas;
        // T_aw = T + (T₀ − T)·∛Pr    (3.4)
        gas.t + (self.gas.t0 - gas.t) * gas.pr.cbrt()
    }

    /// Whether the wall exchanges heat at a node.
    pub fn is_heated(&self, node: &Node) -> bool {
        node.s >= self.wall.unheated_length
    }

    /// Whether the wall is hotter than the gas at some nodes, and colder at others.
    pub fn heat_flow_reverses(&self) -> bool {
        let mut gas_heats_wall = false;
        let mut gas_cools_wall = false;
        for (i, node) in self.nodes.iter().enumerate() {
            if !self.is_heated(node) {
                continue;
            }
            for recovery in [self.laminar_recovery(i), self.turbulent_recovery(i)] {
                let difference = recovery - node.wall_temperature;
                gas_heats_wall |= difference > NEGLIGIBLE_DIFFERENCE;
                gas_cools_wall |= difference < -NEGLIGIBLE_DIFFERENCE;
            }
        }
        gas_heats_wall && gas_cools_wall
    }

    /// A table of (s, T_aw − T_wall) for a laminar layer, from where the heating starts. That
    /// difference drives the heat into the wall.
    ///
    /// It has a point at every node, and at every point of the wall's table. A step in temperature
    /// is two points with the same s, and the table begins with a step up from zero.
    pub fn driving_differences(&self) -> Vec<(f64, f64)> {
        let heating_start = self.wall.unheated_length;
        let mut wall_table: Vec<(f64, f64)> = self
            .wall
            .temperatures
            .iter()
            .map(|&(z, temperature)| (self.distance_to(z), temperature))
            .collect();
        // The table is sorted by z, and on the pressure side s rises as z falls.
        if self.side() == Side::Pressure {
            wall_table.reverse();
        }

        let mut wall_temperatures: Vec<(f64, f64)> = wall_table
            .iter()
            .copied()
            .filter(|&(s, _)| s > heating_start && s < self.curve.length())
            .collect();
        wall_temperatures.push((heating_start, look_up(&wall_table, heating_start)));
        for node in &self.nodes {
            if node.s > heating_start {
                wall_temperatures.push((node.s, look_up(&wall_table, node.s)));
            }
        }
        // The sort is stable, so the two points of a step keep their order.
        wall_temperatures.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut differences = vec![(heating_start, 0.0)];
        for (s, wall_temperature) in wall_temperatures {
            let recovery = self.interpolate(s, |i| self.laminar_recovery(i));
            differences.push((s, recovery - wall_temperature));
        }
        differences
    }

    /// A warning about this whole side.
    pub fn warning(&self, problem: LayerProblem) -> LayerMessage {
        self.warning_in(Location::WholeSide, problem)
    }

    /// A warning about the point that lies `s` from the stagnation point.
    pub fn warning_at(&self, s: f64, problem: LayerProblem) -> LayerMessage {
        self.warning_in(Location::Point(self.s_over_arc(s)), problem)
    }

    /// A warning about one part of this side.
    pub fn warning_in(&self, location: Location, problem: LayerProblem) -> LayerMessage {
        LayerMessage {
            side: self.side(),
            location,
            problem,
        }
    }

    /// The stretch from the first to the last node at which a condition holds, if any does.
    pub fn stretch_where(&self, condition: impl Fn(usize, &Node) -> bool) -> Option<Location> {
        let holds = |&i: &usize| condition(i, &self.nodes[i]);
        let first = (0..self.nodes.len()).find(holds)?;
        let last = (first..self.nodes.len()).rfind(holds)?;
        Some(Location::Stretch {
            from: self.s_over_arc(self.nodes[first].s),
            to: self.s_over_arc(self.nodes[last].s),
        })
    }

    /// Warns of a problem over the stretch where a condition holds, if it holds anywhere.
    pub fn warn_where(
        &self,
        diagnostics: &mut Diagnostics,
        problem: LayerProblem,
        condition: impl Fn(usize, &Node) -> bool,
    ) {
        if let Some(stretch) = self.stretch_where(condition) {
            diagnostics.warn(self.warning_in(stretch, problem));
        }
    }
}
