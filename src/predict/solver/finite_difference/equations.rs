//! Solves the momentum and the energy equation at one station.
//!
//! The two are solved in turn until both hold, with the turbulence model brought up to date each
//! time. The parent module has the equations in full.
//!
//! x runs along the wall and η across the layer, and a prime is ∂/∂η. u and t are the velocity and
//! the temperature over the edge's, and f is the stream function ∫u·dη. b, k and c are the
//! dimensionless viscosity, conductivity and specific heat. m₂ is the pressure gradient, m₁ a
//! coefficient that follows from it, and E the Eckert number. Point 0 is on the wall, and cell j
//! lies between points j and j + 1.
//!
//! Each equation ties a point of the grid only to its two neighbours. The system can therefore be
//! solved by one sweep from the edge to the wall, which expresses each point's unknown by the point
//! below it, and one sweep back out, which fills in the values.

use super::closure::{Cell, fill_cells};
use super::profile::Profile;
use super::properties::PropertyTable;
use super::section::{Section, WallCondition};

/// The most iterations at one station. A station usually takes two or three. The first, which
/// starts from a guess, may take dozens.
const MAX_ITERATIONS: usize = 60;
/// No iteration changes u by more than this, which keeps Newton's method from a wild first step.
const MAX_VELOCITY_STEP: f64 = 0.3;
/// A layer that still changes by this much in its last iteration has no attached solution.
const UNCONVERGED_CHANGE: f64 = 1e-2;
/// The flow at the wall may reverse in this many iterations on the way to an attached solution.
const MAX_REVERSALS: usize = 3;
/// A floor on t, which keeps the density finite while a poor guess is being corrected.
const MIN_TEMPERATURE: f64 = 0.01;
/// A floor on the coolant flow V. The search for that flow multiplies it, so it must not be zero.
const MIN_BLOWING: f64 = 1e-6;

/// The layer at one station.
#[derive(Debug, Clone)]
pub(super) struct Solution {
    pub profile: Profile,
    /// The coolant flow V through the wall.
    pub blowing: f64,
    /// The shear stress at the wall, b·u′.
    pub wall_shear: f64,
    /// The heat flux into the wall, k·t′.
    pub wall_heat_flux: f64,
    /// Whether the iterations converged, to a flow that runs forwards at the wall.
    pub is_attached: bool,
}

/// The solver of one station. Its lists are work space, kept to save allocating them again.
pub(super) struct Equations<'a> {
    properties: &'a PropertyTable,
    /// The iterations end once u and t change by less than this.
    tolerance: f64,
    /// The coefficients in each cell.
    cells: Vec<Cell>,
    /// What the earlier stations contribute at each point.
    upstream: Vec<UpstreamTerms>,
    /// The result of the inward sweep at each point.
    recurrence: Vec<Recurrence>,
}

/// The parts of x·∂f/∂x, x·∂u/∂x and x·∂t/∂x that come from the two stations before.
#[derive(Clone, Copy)]
struct UpstreamTerms {
    f: f64,
    u: f64,
    t: f64,
}

/// One point's unknown, in terms of the point below it. δ marks a change in one step of Newton's
/// method.
///
/// ```text
/// δuⱼ = by_below·δuⱼ₋₁ + by_f_below·δfⱼ₋₁ + constant    in the momentum equation
///  tⱼ = by_below·tⱼ₋₁ + constant                        in the energy equation
/// ```
#[derive(Clone, Copy, Default)]
struct Recurrence {
    by_below: f64,
    by_f_below: f64,
    constant: f64,
}

impl<'a> Equations<'a> {
    pub fn new(properties: &'a PropertyTable, tolerance: f64) -> Self {
        Self {
            properties,
            tolerance,
            cells: Vec::new(),
            upstream: Vec::new(),
            recurrence: Vec::new(),
        }
    }

    /// Iterates from a `guess` to the solution. `previous` and `before_previous` are the profiles
    /// at the last two stations.
    pub fn solve(
        &mut self,
        section: &Section,
        guess: Solution,
        previous: &Profile,
        before_previous: &Profile,
    ) -> Solution {
        let mut solution = guess;
        if let WallCondition::PorousWithFlow { blowing, .. } = section.wall {
            solution.blowing = blowing;
        }
        self.upstream.clear();

        let mut change = f64::INFINITY;
        let mut reversals = 0;
        for _ in 0..MAX_ITERATIONS {
            solution.profile.make_room();
            self.extend_work_space(section, &solution.profile, previous, before_previous);
            fill_cells(
                &mut self.cells,
                &solution.profile,
                section,
                solution.blowing,
                self.properties,
            );

            self.sweep_momentum_inwards(section, &solution);
            let velocity_change = self.update_velocity(section, &mut solution);
            self.sweep_energy_inwards(section, &solution);
            let temperature_change = self.update_temperature(section, &mut solution);
            let blowing_change = self.update_blowing(section, &mut solution);
            change = velocity_change.max(temperature_change).max(blowing_change);

            // A speed is never left negative, so reversed flow shows as zero.
            if solution.profile.u[1] == 0.0 {
                reversals += 1;
            }
            if change <= self.tolerance || change.is_nan() || reversals > MAX_REVERSALS {
                break;
            }
        }

        solution.is_attached =
            change < UNCONVERGED_CHANGE && solution.profile.u[1] > 0.0 && solution.wall_shear > 0.0;
        solution
    }

    /// Extends the work space to every point of `profile`, whose grid may have grown.
    fn extend_work_space(
        &mut self,
        section: &Section,
        profile: &Profile,
        previous: &Profile,
        before_previous: &Profile,
    ) {
        let weights = section.weights;
        let weighted =
            |near: f64, far: f64| weights.previous * near + weights.before_previous * far;
        for j in self.upstream.len()..=profile.last() {
            // Past the end of an earlier grid, the flow was the outer one: u and t keep their last
            // values, and f grows as η does.
            let near = j.min(previous.last());
            let far = j.min(before_previous.last());
            let near_f = previous.f[near] + profile.eta[j] - previous.eta[near];
            let far_f = before_previous.f[far] + profile.eta[j] - before_previous.eta[far];
            self.upstream.push(UpstreamTerms {
                f: weighted(near_f, far_f),
                u: weighted(previous.u[near], before_previous.u[far]),
                t: weighted(previous.t[near], before_previous.t[far]),
            });
        }
        self.recurrence
            .resize(profile.last() + 1, Recurrence::default());
    }

    /// The flow W towards the wall, at point `j`.
    fn inflow(&self, section: &Section, solution: &Solution, j: usize) -> f64 {
        // W = m₁·f + x·∂f/∂x − V
        (section.m1 + section.weights.current) * solution.profile.f[j] + self.upstream[j].f
            - solution.blowing
    }

    /// Sets up one step of Newton's method, for the changes δu and δf together.
    fn sweep_momentum_inwards(&mut self, section: &Section, solution: &Solution) {
        let profile = &solution.profile;
        let current_weight = section.weights.current;

        // At the edge, u stays 1.
        self.recurrence[profile.last()] = Recurrence::default();
        for j in (1..profile.last()).rev() {
            let (cell_below, cell_above) = (self.cells[j - 1], self.cells[j]);
            let widths = Widths::around(profile, j);
            let inflow = self.inflow(section, solution, j);
            let stencil = Stencil::new(widths, cell_below.viscosity, cell_above.viscosity, inflow);

            let u = profile.u[j];
            let to_below = profile.u[j - 1] - u;
            let to_above = profile.u[j + 1] - u;
            // x·∂u/∂x
            let streamwise = current_weight * u + self.upstream[j].u;
            // R = (b·u′)′ + W·u′ + m₂·(t − u²) − u·x·∂u/∂x
            let residual = stencil.below * to_below
                + stencil.above * to_above
                + section.m2 * (profile.t[j] - u * u)
                - u * streamwise;

            // These are the derivatives of R by uⱼ₋₁, uⱼ₊₁, uⱼ and fⱼ. They include the way in
            // which the eddy viscosity itself depends on u′.
            let eddy_stencil = Stencil::new(
                widths,
                cell_below.viscosity_derivative,
                cell_above.viscosity_derivative,
                0.0,
            );
            let by_below = stencil.below + eddy_stencil.below;
            let by_above = stencil.above + eddy_stencil.above;
            let by_u =
                -by_below - by_above - 2.0 * section.m2 * u - streamwise - current_weight * u;
            let by_f = (section.m1 + current_weight) * (to_above - to_below) / widths.span();

            // Eliminate δuⱼ₊₁ by the recurrence above, and δfⱼ = δfⱼ₋₁ + width/2·(δuⱼ₋₁ + δuⱼ).
            let above = self.recurrence[j + 1];
            let total_by_f = by_f + by_above * above.by_f_below;
            let half_width = widths.below / 2.0;
            let diagonal = by_u + by_above * above.by_below + total_by_f * half_width;
            let scale = -1.0 / diagonal;
            self.recurrence[j] = Recurrence {
                by_below: (by_below + total_by_f * half_width) * scale,
                by_f_below: total_by_f * scale,
                constant: (residual + by_above * above.constant) * scale,
            };
        }
    }

    /// Applies the step that [`Self::sweep_momentum_inwards`] set up, and returns the largest
    /// change in u.
    fn update_velocity(&self, section: &Section, solution: &mut Solution) -> f64 {
        let profile = &mut solution.profile;
        let mut u_step_below = 0.0;
        let mut f_step_below = 0.0;
        let mut largest_step: f64 = 0.0;
        for j in 1..profile.last() {
            let recurrence = self.recurrence[j];
            let u_step = recurrence.by_below * u_step_below
                + recurrence.by_f_below * f_step_below
                + recurrence.constant;
            let limited_step = u_step.clamp(-MAX_VELOCITY_STEP, MAX_VELOCITY_STEP);
            profile.u[j] = (profile.u[j] + limited_step).max(0.0);
            largest_step = largest_step.max(u_step.abs());

            f_step_below += profile.width(j - 1) * (u_step_below + u_step) / 2.0;
            u_step_below = u_step;
        }
        profile.update_stream_function();

        // The wall's shear follows from the momentum balance of the half cell next to it:
        // (b·u′)_wall = b·u′ + width/2·(m₂·t − V·u′)
        let width = profile.width(0);
        let gradient = profile.u[1] / width;
        solution.wall_shear = self.cells[0].viscosity * gradient
            + width / 2.0 * (section.m2 * profile.t[0] - solution.blowing * gradient);
        largest_step
    }

    /// The heat that friction makes in half of cell `j`: E·b·u′²·width/2.
    fn half_cell_dissipation(&self, section: &Section, profile: &Profile, j: usize) -> f64 {
        section.eckert * self.cells[j].viscosity * (profile.u[j + 1] - profile.u[j]).powi(2)
            / profile.width(j)
            / 2.0
    }

    /// Sets up the energy equation, which is linear in t.
    fn sweep_energy_inwards(&mut self, section: &Section, solution: &Solution) {
        let profile = &solution.profile;

        // At the edge, t is 1.
        self.recurrence[profile.last()] = Recurrence {
            constant: 1.0,
            ..Recurrence::default()
        };
        for j in (1..profile.last()).rev() {
            let (cell_below, cell_above) = (self.cells[j - 1], self.cells[j]);
            let widths = Widths::around(profile, j);
            let specific_heat = (cell_below.specific_heat + cell_above.specific_heat) / 2.0;
            // (k·t′)′ + c·W·t′
            let stencil = Stencil::new(
                widths,
                cell_below.conductivity,
                cell_above.conductivity,
                specific_heat * self.inflow(section, solution, j),
            );

            // E·b·u′²
            let half_cells = self.half_cell_dissipation(section, profile, j - 1)
                + self.half_cell_dissipation(section, profile, j);
            let dissipation = half_cells * 2.0 / widths.span();
            // E·m₂·u·t·(c − 1)
            let expansion =
                section.eckert * section.m2 * profile.u[j] * profile.t[j] * (specific_heat - 1.0);
            // c·u, which multiplies x·∂t/∂x
            let convection = specific_heat * profile.u[j];
            let source = dissipation + expansion - convection * self.upstream[j].t;

            // Eliminate tⱼ₊₁ by the recurrence above.
            let above = self.recurrence[j + 1];
            let diagonal = stencil.below
                + stencil.above * (1.0 - above.by_below)
                + convection * section.weights.current;
            let scale = 1.0 / diagonal;
            self.recurrence[j] = Recurrence {
                by_below: stencil.below * scale,
                by_f_below: 0.0,
                constant: (source + stencil.above * above.constant) * scale,
            };
        }
    }

    /// Solves the equation that [`Self::sweep_energy_inwards`] set up, and returns the largest
    /// change in t.
    fn update_temperature(&self, section: &Section, solution: &mut Solution) -> f64 {
        let profile = &mut solution.profile;

        // The half cell next to the wall passes this heat to the wall:
        // conductance·(t₁ − t₀) + dissipation
        let cell = self.cells[0];
        let conductance =
            cell.conductivity / profile.width(0) - cell.specific_heat * solution.blowing / 2.0;
        let dissipation = self.half_cell_dissipation(section, profile, 0);
        // This is the t₀ at which that heat equals capacity_flux·(t₀ − coolant_temperature).
        let balanced_wall = |capacity_flux: f64, coolant_temperature: f64| {
            let first = self.recurrence[1];
            (conductance * first.constant + dissipation + capacity_flux * coolant_temperature)
                / (conductance * (1.0 - first.by_below) + capacity_flux)
        };
        let wall_temperature = match section.wall {
            WallCondition::Temperature(temperature)
            | WallCondition::PorousWithTemperature { temperature, .. } => temperature,
            // An adiabatic wall is one without any coolant to take up heat.
            WallCondition::Adiabatic => balanced_wall(0.0, 0.0),
            WallCondition::PorousWithFlow {
                blowing,
                coolant_temperature,
            } => {
                let specific_heat =
                    self.coolant_specific_heat(section, profile.t[0], coolant_temperature);
                balanced_wall(blowing * specific_heat, coolant_temperature)
            }
        };

        let mut t = wall_temperature;
        let mut largest_change: f64 = 0.0;
        for j in 0..profile.last() {
            largest_change = largest_change.max((t - profile.t[j]).abs());
            profile.t[j] = t.max(MIN_TEMPERATURE);
            let above = self.recurrence[j + 1];
            t = above.by_below * t + above.constant;
        }
        solution.wall_heat_flux = conductance * (profile.t[1] - profile.t[0]) + dissipation;
        largest_change
    }

    /// The coolant's mean specific heat on its way through the wall, over the edge's. The two
    /// temperatures are divided by the edge's.
    fn coolant_specific_heat(&self, section: &Section, wall: f64, coolant: f64) -> f64 {
        let mean = self
            .properties
            .at(wall.midpoint(coolant) * section.edge_temperature);
        let edge = self.properties.at(section.edge_temperature);
        mean.specific_heat / edge.specific_heat
    }

    /// On a porous wall with a given temperature, moves the coolant flow towards the one that takes
    /// up all the heat. Returns the size of the change, which is zero on any other wall.
    ///
    /// More coolant also lowers the heat flux, so simply taking the flow that the present heat flux
    /// needs would overshoot. The step is sized from a film of fixed thickness, in which the flow
    /// goes as ln(1 + B) for a transfer number B.
    fn update_blowing(&self, section: &Section, solution: &mut Solution) -> f64 {
        let WallCondition::PorousWithTemperature {
            temperature,
            coolant_temperature,
            transfer_number,
        } = section.wall
        else {
            return 0.0;
        };

        let specific_heat = self.coolant_specific_heat(section, temperature, coolant_temperature);
        let needed_blowing =
            solution.wall_heat_flux / (specific_heat * (temperature - coolant_temperature));
        let old_blowing = solution.blowing.max(MIN_BLOWING);
        let achieved_number = transfer_number * old_blowing / needed_blowing.max(MIN_BLOWING);

        // V_new = V·ln(1 + B)/ln(1 + B_achieved)
        solution.blowing = old_blowing * transfer_number.ln_1p() / achieved_number.ln_1p();
        (solution.blowing - old_blowing).abs()
    }
}

/// The widths of the two cells that meet at a point.
#[derive(Clone, Copy)]
struct Widths {
    below: f64,
    above: f64,
}

impl Widths {
    fn around(profile: &Profile, j: usize) -> Self {
        Self {
            below: profile.width(j - 1),
            above: profile.width(j),
        }
    }

    fn span(self) -> f64 {
        self.below + self.above
    }
}

/// The difference form of diffusion and convection at point j, for any quantity q:
///
/// ```text
/// (D·q′)′ + W·q′ = below·(qⱼ₋₁ − qⱼ) + above·(qⱼ₊₁ − qⱼ)
/// ```
struct Stencil {
    below: f64,
    above: f64,
}

impl Stencil {
    /// Makes the stencil from the diffusivity D of the two cells, and the `inflow` W.
    ///
    /// Where convection outruns diffusion within a cell, as it does outside the layer, central
    /// differences give a negative factor, and the solution would oscillate. That factor is then
    /// moved to the upwind side.
    fn new(widths: Widths, diffusivity_below: f64, diffusivity_above: f64, inflow: f64) -> Self {
        let span = widths.span();
        let below = (2.0 * diffusivity_below - inflow * widths.above) / (widths.below * span);
        let above = (2.0 * diffusivity_above + inflow * widths.below) / (widths.above * span);

        if below < 0.0 {
            Self {
                below: 0.0,
                above: above - below * widths.below / widths.above,
            }
        } else if above < 0.0 {
            Self {
                below: below - above * widths.above / widths.below,
                above: 0.0,
            }
        } else {
            Self { below, above }
        }
    }
}
