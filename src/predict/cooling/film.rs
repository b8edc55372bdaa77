//! Film cooling, as Walz sets it out. Equation numbers are his.
//!
//! His correlations are for a slot. They overpredict the effectiveness of round holes, for which there is Baldauf's.

use super::baldauf::RoundHoles;
pub use super::film_table::{FilmPoint, FilmTable, Isoenergetic};
use crate::choices::choices;

choices! {
    /// The correlations for a film's effectiveness: Goldstein's two for a slot, and one for round holes.
    pub enum Correlation {
        /// η = (1 + 0.249ξ)^−0.8.
        Equation26 = "26",
        /// η = 1.9·Pr^⅔/(1 + 0.329·ξ^0.8·β), which has the angle of injection in β.
        Equation27 = "27",
        /// Baldauf, Scheurlen, Schulz and Wittig's, for round holes.
        Baldauf = "baldauf",
    }
}

/// The middle of Baldauf's range: ρ_c/ρ∞, and the turbulence.
const MID_RANGE: (f64, f64) = (1.5, 0.0275);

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

    /// From the holes' centres to their downstream edge.
    pub(super) fn overhang(&self) -> f64 {
        self.diameter / (2.0 * self.angle.sin())
    }

    pub(super) fn round_holes(&self, density_ratio: f64, turbulence: f64) -> RoundHoles {
        let Self {
            angle,
            blowing_ratio,
            ..
        } = *self;
        RoundHoles {
            spacing: self.spacing / self.diameter,
            angle,
            blowing_ratio,
            density_ratio,
            turbulence,
        }
    }

    /// The spanwise mean effectiveness, from 0 to 1, at `x` behind the holes' downstream edge.
    /// Baldauf's is for the middle of its range, with ρ_c/ρ∞ = 1.5 and 2.75 % of turbulence.
    pub fn effectiveness(&self, correlation: Correlation, x: f64) -> f64 {
        self.effectiveness_with(correlation, x, MID_RANGE.0, MID_RANGE.1)
    }

    /// The same for a density ratio ρ_c/ρ∞ and a turbulence intensity, which only Baldauf's correlation uses.
    pub fn effectiveness_with(
        &self,
        correlation: Correlation,
        x: f64,
        density_ratio: f64,
        turbulence: f64,
    ) -> f64 {
        if !(x >= 0.0 && self.blowing_ratio > 0.0) {
            return 0.0;
        }
        let slot = self.slot_width();
        // (25)
        let xi =
            (x + 1.909 * self.diameter) / (self.blowing_ratio * slot) * self.reynolds.powf(-0.25);
        match correlation {
            Correlation::Equation26 => (1.0 + 0.249 * xi).powf(-0.8),
            Correlation::Equation27 => {
                // (28)
                let beta = 1.0 + 1.5e-4 * self.reynolds * self.angle.sin();
                (1.9 * self.prandtl.powf(2.0 / 3.0) / (1.0 + 0.329 * xi.powf(0.8) * beta)).min(1.0)
            }
            Correlation::Baldauf => self
                .round_holes(density_ratio, turbulence)
                .effectiveness((x + self.overhang()) / self.diameter),
        }
    }
}

/// h/h₀ = h_f/h₀·(1 − η·θ)    (23), where θ = (T_coolant − T_gas)/(T_wall − T_gas)
pub fn heat_transfer_ratio(isoenergetic: f64, effectiveness: f64, theta: f64) -> f64 {
    isoenergetic * (1.0 - effectiveness * theta)
}

/// Equation 23, solved for η. There is none at θ = 0, where the coolant is as hot as the gas.
pub fn effectiveness_from(isoenergetic: f64, heat_transfer_ratio: f64, theta: f64) -> Option<f64> {
    Some((1.0 - heat_transfer_ratio / isoenergetic) / theta)
        .filter(|effectiveness| effectiveness.is_finite())
}

/// θ = (ρ∞/ρ_c − 1)/(T_wall/T_gas − 1)    (24), from ρ_c/ρ∞ and T_wall/T_gas
pub fn theta_from(density_ratio: f64, wall_ratio: f64) -> f64 {
    (density_ratio.recip() - 1.0) / (wall_ratio - 1.0)
}

/// Equation 24, solved for ρ_c/ρ∞.
pub fn density_ratio_from(theta: f64, wall_ratio: f64) -> f64 {
    (1.0 + theta * (wall_ratio - 1.0)).recip()
}
