//! Film cooling, as Walz sets it out. Equation numbers are his.
//!
//! The correlations are for a slot. For discrete holes they overpredict the effectiveness, as Walz
//! found, and they know nothing of jets that lift off the wall.

pub use super::film_table::{FilmPoint, FilmTable, Isoenergetic};
use crate::predict::choices::choices;

choices! {
    /// Goldstein's two correlations for the effectiveness behind a slot.
    pub enum Correlation {
        /// η = (1 + 0.249ξ)^−0.8.
        Equation26 = "26",
        /// η = 1.9·Pr^⅔/(1 + 0.329·ξ^0.8·β), which has the angle of injection in β.
        Equation27 = "27",
    }
}

/// One row of holes, in the flow that meets it. Lengths may be in any one unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Injection {
    /// The holes' diameter d.
    pub diameter: f64,
    /// The distance between their centres, across the flow.
    pub spacing: f64,
    /// The angle γ between the jets and the mainstream, in radians.
    pub angle: f64,
    /// M = ρ_c·U_c/(ρ∞·U∞).
    pub blowing_ratio: f64,
    /// Re_c·μ_c/μ∞ = ρ_c·U_c·d/μ∞.
    pub reynolds: f64,
    /// The mainstream's Prandtl number.
    pub prandtl: f64,
}

impl Injection {
    /// The slot with the holes' area. Walz's πd/6 is that of two rows at a spacing of 3d.
    pub(super) fn slot_width(&self) -> f64 {
        std::f64::consts::FRAC_PI_4 * self.diameter * self.diameter / self.spacing
    }

    /// The spanwise mean effectiveness, from 0 to 1, at `x` behind the holes' downstream edge.
    pub fn effectiveness(&self, correlation: Correlation, x: f64) -> f64 {
        if !(x >= 0.0 && self.blowing_ratio > 0.0) {
            return 0.0;
        }
        let slot = self.slot_width();
        // (25)
        let xi = (x + 1.909 * self.diameter) / (self.blowing_ratio * slot) * self.reynolds.powf(-0.25);
        match correlation {
            Correlation::Equation26 => (1.0 + 0.249 * xi).powf(-0.8),
            Correlation::Equation27 => {
                // (28)
                let beta = 1.0 + 1.5e-4 * self.reynolds * self.angle.sin();
                (1.9 * self.prandtl.powf(2.0 / 3.0) / (1.0 + 0.329 * xi.powf(0.8) * beta)).min(1.0)
            }
        }
    }
}

/// h/h₀ = h_f/h₀·(1 − η·θ)    (23), where θ = (T_coolant − T_gas)/(T_wall − T_gas)
pub fn heat_transfer_ratio(isoenergetic: f64, effectiveness: f64, theta: f64) -> f64 {
    isoenergetic * (1.0 - effectiveness * theta)
}

/// Equation 23, solved for η. There is none at θ = 0, where the coolant is as hot as the gas.
pub fn effectiveness_from(isoenergetic: f64, heat_transfer_ratio: f64, theta: f64) -> Option<f64> {
    Some((1.0 - heat_transfer_ratio / isoenergetic) / theta).filter(|effectiveness| effectiveness.is_finite())
}

/// θ = (ρ∞/ρ_c − 1)/(T_wall/T_gas − 1)    (24), from ρ_c/ρ∞ and T_wall/T_gas
pub fn theta_from(density_ratio: f64, wall_ratio: f64) -> f64 {
    (density_ratio.recip() - 1.0) / (wall_ratio - 1.0)
}

/// Equation 24, solved for ρ_c/ρ∞.
pub fn density_ratio_from(theta: f64, wall_ratio: f64) -> f64 {
    (1.0 + theta * (wall_ratio - 1.0)).recip()
}
