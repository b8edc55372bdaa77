//! Solves the momentum and the energy equation at one station, in turn, until both hold.

use super::closure::{self, Cell};
use super::profile::Profile;
use super::properties::Properties;
use super::section::{Section, Wall};

/// A station usually takes two or three. The first, which starts from a guess, may take dozens.
const MAX_ITERATIONS: usize = 60;
/// No iteration changes u by more than this, which keeps Newton's method from a wild first step.
const LARGEST_STEP: f64 = 0.3;
/// A layer that still changes by this much after every iteration has no attached solution.
const ADRIFT: f64 = 1e-2;
/// The flow at the wall may reverse this many times on the way to an attached solution.
const MAX_REVERSALS: usize = 3;
/// Keeps the density finite while a poor guess is being corrected.
const LEAST_TEMPERATURE: f64 = 0.01;
/// The search for a coolant flow multiplies it, and so must not reach zero.
const LEAST_BLOWING: f64 = 1e-6;

/// The layer at one station.
#[derive(Debug, Clone)]
pub(super) struct Solution {
    pub profile: Profile,
    /// V.
    pub blowing: f64,
    /// b·u′ at the wall.
    pub shear: f64,
    /// k·t′ at the wall.
    pub heat: f64,
    pub is_attached: bool,
}

/// The work space, which is kept from station to station.
pub(super) struct Equations<'a> {
    properties: &'a Properties,
    /// Iterations end once u and t change by less than this.
    tolerance: f64,
    cells: Vec<Cell>,
    /// The part of x·∂/∂x of f, u and t that comes from the stations before.
    history: Vec<[f64; 3]>,
    recurrence: Vec<[f64; 3]>,
}

/// One point's share of (D·q′)′ + W·q′, as the factors on its differences from the points below and above.
struct Stencil {
    below: f64,
    above: f64,
}

impl<'a> Equations<'a> {
    pub fn new(properties: &'a Properties, tolerance: f64) -> Self {
        Self {
            properties,
            tolerance,
            cells: Vec::new(),
            history: Vec::new(),
            recurrence: Vec::new(),
        }
    }

    /// Improves `guess` into the solution. `before` are the profiles at the last two stations, the nearer first.
    pub fn solve(
        &mut self,
        section: &Section,
        mut guess: Solution,
        before: [&Profile; 2],
    ) -> Solution {
        self.history.clear();
        let (mut change, mut reversals) = (f64::INFINITY, 0);
        for _ in 0..MAX_ITERATIONS {
            let profile = &mut guess.profile;
            profile.extend_to(profile.room_needed());
            self.extend_history(section, profile, before);
            if let Wall::Blown { blowing, .. } = section.wall {
                guess.blowing = blowing;
            }
            closure::fill(
                &mut self.cells,
                profile,
                section,
                guess.blowing,
                self.properties,
            );
            change = self
                .momentum(section, &mut guess)
                .max(self.energy(section, &mut guess));
            change = change.max(self.adjust_blowing(section, &mut guess));
            reversals += usize::from(guess.profile.u[1] == 0.0);
            if !(change > self.tolerance) || reversals > MAX_REVERSALS {
                break;
            }
        }
        guess.is_attached = change < ADRIFT && guess.profile.u[1] > 0.0 && guess.shear > 0.0;
        guess
    }

    /// Past the end of an earlier grid, the flow was the outer one.
    fn extend_history(&mut self, section: &Section, profile: &Profile, before: [&Profile; 2]) {
        for j in self.history.len()..=profile.last() {
            let [near, far] = before.map(|old| {
                let own = j.min(old.last());
                [
                    old.f[own] + profile.eta[j] - old.eta[own],
                    old.u[own],
                    old.t[own],
                ]
            });
            self.history.push(std::array::from_fn(|i| {
                section.weights[1] * near[i] + section.weights[2] * far[i]
            }));
        }
        self.recurrence.resize(profile.last() + 1, [0.0; 3]);
    }

    /// W at a point.
    fn inflow(&self, section: &Section, solution: &Solution, j: usize) -> f64 {
        (section.m1 + section.weights[0]) * solution.profile.f[j] + self.history[j][0]
            - solution.blowing
    }

    /// One step of Newton's method in u and f together. Returns the largest change.
    fn momentum(&mut self, section: &Section, solution: &mut Solution) -> f64 {
        let (last, now) = (solution.profile.last(), section.weights[0]);
        // From the edge down: δuⱼ = a·δuⱼ₋₁ + b·δfⱼ₋₁ + c.
        self.recurrence[last] = [0.0; 3];
        for j in (1..last).rev() {
            let (profile, cells) = (&solution.profile, [self.cells[j - 1], self.cells[j]]);
            let (widths, inflow) = (
                [profile.width(j - 1), profile.width(j)],
                self.inflow(section, solution, j),
            );
            let stencil = Stencil::new(widths, cells.map(|cell| cell.viscosity), inflow);
            let extra = Stencil::new(widths, cells.map(|cell| cell.stiffening), 0.0);
            let (u, down, up) = (
                profile.u[j],
                profile.u[j - 1] - profile.u[j],
                profile.u[j + 1] - profile.u[j],
            );
            let along = now * u + self.history[j][1];
            let residual =
                stencil.below * down + stencil.above * up + section.m2 * (profile.t[j] - u * u)
                    - u * along;

            let (by_below, by_above) = (stencil.below + extra.below, stencil.above + extra.above);
            let by_own = -by_below - by_above - 2.0 * section.m2 * u - along - now * u;
            let by_f = (section.m1 + now) * (up - down) / (widths[0] + widths[1]);
            let [a, b, c] = self.recurrence[j + 1];
            let (by_f, half) = (by_f + by_above * b, widths[0] / 2.0);
            let pivot = -1.0 / (by_own + by_above * a + by_f * half);
            self.recurrence[j] = [
                (by_below + by_f * half) * pivot,
                by_f * pivot,
                (residual + by_above * c) * pivot,
            ];
        }

        let profile = &mut solution.profile;
        let (mut step, mut step_in_f, mut largest) = (0.0, 0.0, 0.0);
        for j in 1..last {
            let [a, b, c] = self.recurrence[j];
            let next = a * step + b * step_in_f + c;
            (step_in_f, step) = (step_in_f + profile.width(j - 1) * (step + next) / 2.0, next);
            profile.u[j] = (profile.u[j] + step.clamp(-LARGEST_STEP, LARGEST_STEP)).max(0.0);
            largest = f64::max(largest, step.abs());
        }
        profile.integrate();
        // The balance of the half cell at the wall.
        let (width, gradient) = (profile.width(0), profile.u[1] / profile.width(0));
        solution.shear = self.cells[0].viscosity * gradient
            + width / 2.0 * (section.m2 * profile.t[0] - solution.blowing * gradient);
        largest
    }

    /// The energy equation is linear in t. Returns the largest change.
    fn energy(&mut self, section: &Section, solution: &mut Solution) -> f64 {
        let last = solution.profile.last();
        let dissipation = |profile: &Profile, cells: &[Cell], j: usize| {
            section.eckert * cells[j].viscosity * (profile.u[j + 1] - profile.u[j]).powi(2)
                / profile.width(j)
                / 2.0
        };
        // From the edge down: tⱼ = a·tⱼ₋₁ + c.
        self.recurrence[last] = [0.0, 0.0, 1.0];
        for j in (1..last).rev() {
            let (profile, cells) = (&solution.profile, [self.cells[j - 1], self.cells[j]]);
            let (widths, capacity) = (
                [profile.width(j - 1), profile.width(j)],
                (cells[0].capacity + cells[1].capacity) / 2.0,
            );
            let stencil = Stencil::new(
                widths,
                cells.map(|cell| cell.conductivity),
                capacity * self.inflow(section, solution, j),
            );
            let friction = (dissipation(profile, &self.cells, j - 1)
                + dissipation(profile, &self.cells, j))
                * 2.0
                / (widths[0] + widths[1]);
            let expansion =
                section.eckert * section.m2 * profile.u[j] * profile.t[j] * (capacity - 1.0);
            let carried = capacity * profile.u[j];
            let [a, _, c] = self.recurrence[j + 1];
            let pivot =
                1.0 / (stencil.below + stencil.above * (1.0 - a) + carried * section.weights[0]);
            let source = friction + expansion - carried * self.history[j][2];
            self.recurrence[j] = [
                stencil.below * pivot,
                0.0,
                (source + stencil.above * c) * pivot,
            ];
        }

        // The half cell at the wall passes on conductance·(t₁ − t₀) + friction.
        let (profile, cell) = (&mut solution.profile, self.cells[0]);
        let conductance =
            cell.conductivity / profile.width(0) - cell.capacity * solution.blowing / 2.0;
        let (friction, [a, _, c]) = (dissipation(profile, &self.cells, 0), self.recurrence[1]);
        let balanced = |capacity: f64, coolant: f64| {
            (conductance * c + friction + capacity * coolant) / (conductance * (1.0 - a) + capacity)
        };
        let mut t = match section.wall {
            Wall::Held(temperature) | Wall::Cooled { temperature, .. } => temperature,
            Wall::Adiabatic => balanced(0.0, 0.0),
            Wall::Blown { blowing, coolant } => balanced(
                blowing * self.coolant_capacity(section, profile.t[0], coolant),
                coolant,
            ),
        };
        let mut largest = 0.0;
        for j in 0..last {
            largest = f64::max(largest, (t - profile.t[j]).abs());
            profile.t[j] = t.max(LEAST_TEMPERATURE);
            t = self.recurrence[j + 1][0] * t + self.recurrence[j + 1][2];
        }
        solution.heat = conductance * (profile.t[1] - profile.t[0]) + friction;
        largest
    }

    /// The coolant's mean specific heat on its way through the wall, over the edge's.
    fn coolant_capacity(&self, section: &Section, wall: f64, coolant: f64) -> f64 {
        let [mean, edge] = [wall.midpoint(coolant), 1.0]
            .map(|t| self.properties.at(t * section.edge_temperature)[1]);
        mean / edge
    }

    /// Moves the blowing towards that which takes up all the heat, and returns the change. In a film of
    /// fixed thickness the blowing goes as ln(1 + duty), which gives the size of the step.
    fn adjust_blowing(&self, section: &Section, solution: &mut Solution) -> f64 {
        let Wall::Cooled {
            temperature,
            coolant,
            duty,
        } = section.wall
        else {
            return 0.0;
        };
        let old = solution.blowing.max(LEAST_BLOWING);
        let needed = solution.heat
            / (self.coolant_capacity(section, temperature, coolant) * (temperature - coolant));
        solution.blowing = old * duty.ln_1p() / (duty * old / needed.max(LEAST_BLOWING)).ln_1p();
        (solution.blowing - old).abs()
    }
}

impl Stencil {
    /// Where convection outruns diffusion within a cell, as outside the layer, central differences would
    /// wiggle. A negative factor is then moved to the upwind side.
    fn new([lower, upper]: [f64; 2], [below, above]: [f64; 2], inflow: f64) -> Self {
        let span = lower + upper;
        let below = (2.0 * below - inflow * upper) / (lower * span);
        let above = (2.0 * above + inflow * lower) / (upper * span);
        match (below < 0.0, above < 0.0) {
            (true, _) => Self {
                below: 0.0,
                above: above - below * lower / upper,
            },
            (_, true) => Self {
                below: below - above * upper / lower,
                above: 0.0,
            },
            _ => Self { below, above },
        }
    }
}
