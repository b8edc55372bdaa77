//! The turbulence model: the effective viscosity and conductivity in each cell across the layer.
//!
//! The eddy viscosity is μₜ = γ·μ_turbulent + (1 − γ)·μ_free-stream, where γ is the intermittency.
//! The turbulent part is Cebeci and Smith's: a mixing length near the wall, and a nearly constant
//! viscosity further out. Its Prandtl number is Kays and Crawford's. A language model wrote down
//! their constants from memory, without the publications.
//!
//! Values are dimensionless, as in the parent module's equations. There each viscosity appears
//! multiplied by the density, and both are divided by their values at the edge. u and t are the
//! velocity and the temperature over the edge's, and a prime is a derivative across the layer. A
//! cell lies between two neighbouring points of the profile. The superscript + marks wall units.

use super::profile::Profile;
use super::properties::PropertyTable;
use super::section::Section;
use crate::predict::Closure;

/// The thickness of the viscous sublayer, in wall units.
const SUBLAYER_THICKNESS: f64 = 11.8;
/// Clauser's constant, for the eddy viscosity of the outer layer.
const CLAUSER_CONSTANT: f64 = 0.0168;
/// The turbulent Prandtl number far from the wall.
const OUTER_PRANDTL: f64 = 0.85;
/// A floor on the quantities that the model divides by. Wall units need some shear, and the damping
/// length must be finite.
const MIN_DIVISOR: f64 = 1e-6;

/// The coefficients of the equations in the middle of a cell.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cell {
    /// The effective viscosity b.
    pub viscosity: f64,
    /// The derivative u′·∂b/∂u′, which Newton's method needs.
    pub viscosity_derivative: f64,
    /// The effective conductivity k.
    pub conductivity: f64,
    /// The specific heat over the edge's, c.
    pub specific_heat: f64,
}

/// Replaces the contents of `cells` with the coefficients for a profile whose wall has this
/// `blowing`.
pub(super) fn fill_cells(
    cells: &mut Vec<Cell>,
    profile: &Profile,
    section: &Section,
    blowing: f64,
    properties: &PropertyTable,
) {
    let intermittency = section.intermittency;
    let free_stream = section.free_stream;
    let edge = properties.at(section.edge_temperature);
    let thicknesses = profile.thicknesses();

    let wall = properties.at(profile.t[0] * section.edge_temperature);
    let wall_mu = wall.viscosity / edge.viscosity;
    let inner_layer = InnerLayer::new(section, profile, wall_mu, blowing);
    let momentum_reynolds = section.root_reynolds * thicknesses.momentum;
    let outer_scale = outer_constant(section.closure, momentum_reynolds)
        * section.root_reynolds
        * thicknesses.kinematic.abs();

    cells.clear();
    let mut cell_bottom = 0.0;
    // The inner layer ends where its viscosity first reaches the outer layer's.
    let mut is_in_inner_layer = true;
    for j in 0..profile.last() {
        let width = profile.width(j);
        let t = (profile.t[j] + profile.t[j + 1]) / 2.0;
        // The pressure is constant across the layer, so ρ/ρₑ = 1/t, and dy = t·dη.
        let density = 1.0 / t;
        let y = cell_bottom + t * width / 2.0;
        cell_bottom += t * width;

        let gas = properties.at(t * section.edge_temperature);
        let mu = gas.viscosity / edge.viscosity;
        let specific_heat = gas.specific_heat / edge.specific_heat;
        let molecular = mu * density;

        // μ_free-stream = ρ·ℓ·v, for eddies of size ℓ and speed v
        let eddy_size = y.min(free_stream.max_length * thicknesses.whole);
        let from_free_stream = free_stream.speed * eddy_size * density * density;

        let mut turbulent = 0.0;
        let mut eddy_prandtl = 1.0;
        if intermittency > 0.0 {
            // μ_outer = 0.0168·ρ·U·∫(1 − u/U)dy/[1 + 5.5·(y/δ)⁶]
            turbulent =
                outer_scale * density * density / (1.0 + 5.5 * (y / thicknesses.whole).powi(6));
            if is_in_inner_layer {
                // μ_inner = ρ·ℓ²·|∂u/∂y|
                let length = inner_layer.mixing_length(y, density, mu);
                let gradient = (profile.u[j + 1] - profile.u[j]).abs() / width;
                let inner = length * length * gradient * section.root_reynolds * density.powi(3);
                is_in_inner_layer = inner < turbulent;
                turbulent = turbulent.min(inner);
            }
            // P = 0.3·Pr·μ_turbulent/μ
            let peclet = 0.3 * gas.prandtl * turbulent / molecular;
            eddy_prandtl += intermittency * (turbulent_prandtl(peclet) - 1.0);
        }

        let eddy = intermittency * turbulent + (1.0 - intermittency) * from_free_stream;
        cells.push(Cell {
            viscosity: molecular + eddy,
            // Only the inner viscosity depends on the local u′, and it is proportional to it.
            viscosity_derivative: if is_in_inner_layer {
                intermittency * turbulent
            } else {
                0.0
            },
            conductivity: specific_heat * (molecular / gas.prandtl + eddy / eddy_prandtl),
            specific_heat,
        });
    }
}

/// The mixing length near the wall, which the viscous sublayer damps.
struct InnerLayer {
    /// Von Kármán's constant κ.
    karman: f64,
    /// The value of y⁺/A⁺ for each unit of y, in gas that has the edge's properties.
    damping_rate: f64,
}

impl InnerLayer {
    /// `wall_mu` is the viscosity at the wall, over the edge's.
    fn new(section: &Section, profile: &Profile, wall_mu: f64, blowing: f64) -> Self {
        // These are κ, and the damping length A⁺ in wall units.
        let (karman, damping_length) = match section.closure {
            Closure::CebeciSmith => (0.40, 26.0),
            Closure::FlatPlate => (0.41, 25.0),
        };
        let wall_t = profile.t[0];
        // The wall's shear is taken across the first cell.
        let shear = (wall_mu / wall_t * profile.u[1] / profile.eta[1]).max(MIN_DIVISOR);
        let damping_rate = (section.root_reynolds * shear).sqrt()
            * damping_factor(section, wall_t, wall_mu, shear, blowing)
            / damping_length;
        Self {
            karman,
            damping_rate,
        }
    }

    /// The mixing length at the height `y`, where the gas has this density and viscosity.
    fn mixing_length(&self, y: f64, density: f64, mu: f64) -> f64 {
        // ℓ = κ·y·[1 − exp(−y⁺/A⁺)]
        self.karman * y * (1.0 - (-y * self.damping_rate * density.sqrt() / mu).exp())
    }
}

/// The constant of the outer layer's viscosity. Below Re_δ₂ = 5,000 the wake is weaker, for which
/// Cebeci raises Clauser's constant.
fn outer_constant(closure: Closure, momentum_reynolds: f64) -> f64 {
    match closure {
        Closure::CebeciSmith => CLAUSER_CONSTANT,
        Closure::FlatPlate => {
            // Π = 0.55·[1 − exp(−0.243·√z − 0.298·z)], with z = Re_δ₂/425 − 1
            let z = (momentum_reynolds / 425.0 - 1.0).max(0.0);
            let wake_strength = 0.55 * (1.0 - (-0.243 * z.sqrt() - 0.298 * z).exp());
            // 1.55 is 1 + Π for a full wake, which leaves Clauser's constant unchanged.
            CLAUSER_CONSTANT * 1.55 / (1.0 + wake_strength)
        }
    }
}

/// The factor N that the damping length A⁺ is divided by. Blowing and a rising pressure thin the
/// sublayer, and acceleration thickens it.
fn damping_factor(section: &Section, wall_t: f64, wall_mu: f64, shear: f64, blowing: f64) -> f64 {
    /// Past this value of 11.8·v⁺, there is no damping left.
    const MAX_BLOWING_TERM: f64 = 30.0;

    let root_reynolds = section.root_reynolds;
    // u_τ/U = √(τ/ρ_w)/U
    let friction_speed = (shear * wall_t / root_reynolds).sqrt();
    // p⁺ = −ν_w·ρₑ/ρ_w·U·U′/u_τ³, which is negative in accelerating flow
    let p_plus = -wall_mu * wall_t * wall_t * section.m2
        / (root_reynolds * root_reynolds * friction_speed.powi(3));
    // 11.8·v⁺ = 11.8·v_w/u_τ
    let blowing_term = (SUBLAYER_THICKNESS * blowing * wall_t / (root_reynolds * friction_speed))
        .clamp(MIN_DIVISOR, MAX_BLOWING_TERM);

    // N² = exp(11.8·v⁺) + p⁺·[exp(11.8·v⁺) − 1]/v⁺, which is 1 + 11.8·p⁺ without blowing
    let square =
        blowing_term.exp() + SUBLAYER_THICKNESS * p_plus * blowing_term.exp_m1() / blowing_term;
    square.max(MIN_DIVISOR).sqrt()
}

/// Kays and Crawford's turbulent Prandtl number, from the scaled turbulent Péclet number P:
///
/// ```text
/// 1/Prₜ = 1/(2·0.85) + P/√0.85 − P²·[1 − exp(−1/(P·√0.85))]
/// ```
fn turbulent_prandtl(peclet: f64) -> f64 {
    /// Below this z, the last two terms nearly cancel, so their series is used.
    const SERIES_LIMIT: f64 = 0.1;

    // With z = 1/(P·√0.85), 0.85/Prₜ = ½ + [z − 1 + exp(−z)]/z².
    let z = 1.0 / (peclet.max(MIN_DIVISOR) * OUTER_PRANDTL.sqrt());
    let last_terms = if z < SERIES_LIMIT {
        0.5 - z / 6.0 + z * z / 24.0
    } else {
        (z - 1.0 + (-z).exp()) / (z * z)
    };
    OUTER_PRANDTL / (0.5 + last_terms)
}
