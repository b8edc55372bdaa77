//! The viscosity and the conductivity in each cell: μₜ = γ·μ_turbulent + (1 − γ)·μ_free-stream.
//!
//! The turbulent part is Cebeci and Smith's, and its Prandtl number is Kays and Crawford's. A model wrote
//! down their constants from memory, without the publications.

use super::profile::Profile;
use super::properties::Properties;
use super::section::Section;
use crate::predict::Closure;

/// The edge of the viscous sublayer, in wall units.
const SUBLAYER: f64 = 11.8;
/// Clauser's constant of the outer layer.
const CLAUSER: f64 = 0.0168;
/// The turbulent Prandtl number far from the wall.
const OUTER_PRANDTL: f64 = 0.85;
/// Wall units need some shear, and a damping length that is finite.
const LEAST: f64 = 1e-6;

/// The coefficients in the middle of a cell.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cell {
    /// b.
    pub viscosity: f64,
    /// u′·∂b/∂u′, which Newton's method needs.
    pub stiffening: f64,
    /// k.
    pub conductivity: f64,
    /// c.
    pub capacity: f64,
}

/// Fills `cells` for a profile whose wall has this `blowing`.
pub(super) fn fill(
    cells: &mut Vec<Cell>,
    profile: &Profile,
    section: &Section,
    blowing: f64,
    properties: &Properties,
) {
    let Section {
        intermittency: gamma,
        root_reynolds,
        free_stream,
        edge_temperature,
        ..
    } = *section;
    let [edge_mu, edge_cp, _] = properties.at(edge_temperature);
    let layer = profile.thicknesses();
    let wall_mu = properties.at(profile.t[0] * edge_temperature)[0] / edge_mu;
    let shear = (wall_mu / profile.t[0] * profile.u[1] / profile.eta[1]).max(LEAST);
    let (karman, damping_length) = inner_constants(section.closure);
    let per_damping_length = (root_reynolds * shear).sqrt()
        * damping_factor(section, profile.t[0], wall_mu, shear, blowing)
        / damping_length;
    let outer_scale = outer_constant(section.closure, root_reynolds * layer.momentum)
        * root_reynolds
        * layer.kinematic.abs();

    cells.clear();
    let (mut below, mut is_inner) = (0.0, true);
    for j in 0..profile.last() {
        let (t, width) = ((profile.t[j] + profile.t[j + 1]) / 2.0, profile.width(j));
        let (y, density) = (below + t * width / 2.0, 1.0 / t);
        below += t * width;
        let [mu, cp, prandtl] = properties.at(t * edge_temperature);
        let (mu, capacity) = (mu / edge_mu, cp / edge_cp);
        let molecular = mu * density;
        let stirred =
            free_stream.speed * y.min(free_stream.reach * layer.whole) * density * density;

        let (mut turbulent, mut eddy_prandtl) = (0.0, 1.0);
        if gamma > 0.0 {
            // 0.0168·ρ·U·∫(1 − u/U)dy/[1 + 5.5·(y/δ)⁶]
            turbulent = outer_scale * density * density / (1.0 + 5.5 * (y / layer.whole).powi(6));
            if is_inner {
                // ρ·[κ·y·(1 − exp(−y⁺/A⁺))]²·|∂u/∂y|
                let length =
                    karman * y * (1.0 - (-y * per_damping_length * density.sqrt() / mu).exp());
                let gradient = (profile.u[j + 1] - profile.u[j]).abs() / width;
                let inner = length * length * gradient * root_reynolds * density.powi(3);
                is_inner = inner < turbulent;
                turbulent = turbulent.min(inner);
            }
            eddy_prandtl +=
                gamma * (turbulent_prandtl(0.3 * prandtl * turbulent / molecular) - 1.0);
        }
        let eddy = gamma * turbulent + (1.0 - gamma) * stirred;
        cells.push(Cell {
            viscosity: molecular + eddy,
            stiffening: if is_inner { gamma * turbulent } else { 0.0 },
            conductivity: capacity * (molecular / prandtl + eddy / eddy_prandtl),
            capacity,
        });
    }
}

/// κ and A⁺.
fn inner_constants(closure: Closure) -> (f64, f64) {
    match closure {
        Closure::CebeciSmith => (0.40, 26.0),
        Closure::FlatPlate => (0.41, 25.0),
    }
}

/// Below Re_δ₂ = 5,000 the wake is weaker, for which Cebeci raises Clauser's constant.
fn outer_constant(closure: Closure, reynolds: f64) -> f64 {
    if closure == Closure::CebeciSmith {
        return CLAUSER;
    }
    let excess = (reynolds / 425.0 - 1.0).max(0.0);
    let wake = 0.55 * (1.0 - (-0.243 * excess.sqrt() - 0.298 * excess).exp());
    CLAUSER * 1.55 / (1.0 + wake)
}

/// A⁺ is divided by N, where N² = exp(11.8·v⁺) + p⁺·[exp(11.8·v⁺) − 1]/v⁺. Without blowing that is
/// 1 + 11.8·p⁺, and p⁺ is negative in accelerating flow.
fn damping_factor(section: &Section, t: f64, mu: f64, shear: f64, blowing: f64) -> f64 {
    /// Past this 11.8·v⁺ there is no damping left.
    const NO_SUBLAYER: f64 = 30.0;
    let root_reynolds = section.root_reynolds;
    let friction_speed = (shear * t / root_reynolds).sqrt();
    let pressure =
        -mu * t * t * section.m2 / (root_reynolds * root_reynolds * friction_speed.powi(3));
    let blown =
        (SUBLAYER * blowing * t / (root_reynolds * friction_speed)).clamp(LEAST, NO_SUBLAYER);
    (blown.exp() + SUBLAYER * pressure * blown.exp_m1() / blown)
        .max(LEAST)
        .sqrt()
}

/// 1/Prₜ = 1/(2·0.85) + P/√0.85 − P²·[1 − exp(−1/(P·√0.85))]
fn turbulent_prandtl(peclet: f64) -> f64 {
    /// Below this 1/(P·√0.85) the last two terms cancel, and their series is used.
    const SERIES: f64 = 0.1;
    let z = 1.0 / (peclet.max(LEAST) * OUTER_PRANDTL.sqrt());
    let rest = if z < SERIES {
        0.5 - z / 6.0 + z * z / 24.0
    } else {
        (z - 1.0 + (-z).exp()) / (z * z)
    };
    OUTER_PRANDTL / (0.5 + rest)
}
