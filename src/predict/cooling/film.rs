//! Film cooling, as a report by Walz sets it out (see docs/cooling.md). Equation numbers are his.
//! The subscript c marks the coolant, and ∞ the mainstream.
//!
//! An [`Injection`] gives the effectiveness η of the film downstream of one row of holes. The free
//! functions relate η to the heat transfer, through the coolant's dimensionless temperature
//! θ = (T_coolant − T_gas)/(T_wall − T_gas).
//!
//! Walz's correlations are for a slot, and overpredict the effectiveness of round holes. For those,
//! use [`Correlation::Baldauf`].

use std::f64::consts::FRAC_PI_4;

use super::baldauf::RoundHoles;
pub use super::film_table::{FilmPoint, FilmTable, Isoenergetic};
use crate::choices::choices;

choices! {
    /// The correlations for a film's effectiveness: Goldstein's two for a slot, and one for round
    /// holes.
    pub enum Correlation {
        /// A slot's correlation, η = (1 + 0.249ξ)^−0.8, where ξ is a scaled distance from the slot.
        Equation26 = "26",
        /// A slot's correlation, η = 1.9·Pr^⅔/(1 + 0.329·ξ^0.8·β), where β allows for the angle of
        /// injection.
        Equation27 = "27",
        /// Baldauf, Scheurlen, Schulz and Wittig's correlation, for round holes.
        Baldauf = "baldauf",
    }
}

/// The density ratio ρ_c/ρ∞ in the middle of Baldauf's range.
const DEFAULT_DENSITY_RATIO: f64 = 1.5;
/// The turbulence intensity in the middle of Baldauf's range.
const DEFAULT_TURBULENCE: f64 = 0.0275;

/// One row of holes, in the flow that meets it. Lengths may be in any one unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Injection {
    /// The holes' diameter d.
    pub diameter: f64,
    /// The distance between the holes' centres, across the flow.
    pub spacing: f64,
    /// The angle γ between the jets and the mainstream, in radians.
    pub angle: f64,
    /// The blowing ratio M = ρ_c·U_c/(ρ∞·U∞).
    pub blowing_ratio: f64,
    /// The jets' Reynolds number with the mainstream's viscosity, Re_c·μ_c/μ∞ = ρ_c·U_c·d/μ∞.
    pub reynolds: f64,
    /// The mainstream's Prandtl number.
    pub prandtl: f64,
}

impl Injection {
    /// The spanwise mean effectiveness, from 0 to 1, at `x` past the holes' downstream edge.
    ///
    /// Baldauf's correlation is evaluated in the middle of its range, with ρ_c/ρ∞ = 1.5 and 2.75 %
    /// of turbulence. [`Self::effectiveness_with`] takes other values.
    pub fn effectiveness(&self, correlation: Correlation, x: f64) -> f64 {
        self.effectiveness_with(correlation, x, DEFAULT_DENSITY_RATIO, DEFAULT_TURBULENCE)
    }

    /// The spanwise mean effectiveness, from 0 to 1, at `x` past the holes' downstream edge.
    ///
    /// Only Baldauf's correlation uses the density ratio ρ_c/ρ∞, and the turbulence intensity,
    /// which is a fraction.
    pub fn effectiveness_with(
        &self,
        correlation: Correlation,
        x: f64,
        density_ratio: f64,
        turbulence: f64,
    ) -> f64 {
        let is_under_film = x >= 0.0 && self.blowing_ratio > 0.0;
        if !is_under_film {
            return 0.0;
        }

        match correlation {
            // η = (1 + 0.249·ξ)^−0.8    (26)
            Correlation::Equation26 => (1.0 + 0.249 * self.scaled_distance(x)).powf(-0.8),
            Correlation::Equation27 => {
                let xi = self.scaled_distance(x);
                // β = 1 + 1.5·10⁻⁴·Re_c·μ_c/μ∞·sin γ    (28)
                let beta = 1.0 + 1.5e-4 * self.reynolds * self.angle.sin();
                // η = 1.9·Pr^⅔/(1 + 0.329·ξ^0.8·β)    (27)
                let eta = 1.9 * self.prandtl.powf(2.0 / 3.0) / (1.0 + 0.329 * xi.powf(0.8) * beta);
                eta.min(1.0)
            }
            Correlation::Baldauf => {
                let diameters_from_centre = (x + self.centre_to_edge()) / self.diameter;
                self.round_holes(density_ratio, turbulence)
                    .effectiveness(diameters_from_centre)
            }
        }
    }

    /// The scaled distance ξ of the slot correlations, at `x` past the holes' downstream edge.
    fn scaled_distance(&self, x: f64) -> f64 {
        // ξ = (x + 1.909·d)/(M·S)·(Re_c·μ_c/μ∞)^−¼, where S is the slot's width    (25)
        // The scan of the report has u_c/u∞ in this equation. It is read as μ_c/μ∞, as in equation
        // 28.
        (x + 1.909 * self.diameter) / (self.blowing_ratio * self.slot_width())
            * self.reynolds.powf(-0.25)
    }

    /// The width of the slot that has the same area as the holes. Walz uses πd/6, which is this
    /// width for two rows at a spacing of 3d.
    pub(super) fn slot_width(&self) -> f64 {
        FRAC_PI_4 * self.diameter * self.diameter / self.spacing
    }

    /// The distance from the centre of a slanted hole to its downstream edge.
    pub(super) fn centre_to_edge(&self) -> f64 {
        self.diameter / (2.0 * self.angle.sin())
    }

    /// This row in the terms of Baldauf's correlation.
    pub(super) fn round_holes(&self, density_ratio: f64, turbulence: f64) -> RoundHoles {
        RoundHoles {
            spacing: self.spacing / self.diameter,
            angle: self.angle,
            blowing_ratio: self.blowing_ratio,
            density_ratio,
            turbulence,
        }
    }
}

/// The heat transfer under a film over that without one: h/h₀ = h_f/h₀·(1 − η·θ) (equation 23).
///
/// `isoenergetic` is h_f/h₀, the ratio when the coolant is as hot as the gas. `theta` is
/// (T_coolant − T_gas)/(T_wall − T_gas).
pub fn heat_transfer_ratio(isoenergetic: f64, effectiveness: f64, theta: f64) -> f64 {
    isoenergetic * (1.0 - effectiveness * theta)
}

/// The effectiveness η that gives a measured h/h₀, which inverts [`heat_transfer_ratio`].
///
/// Returns `None` at θ = 0, where the coolant is as hot as the gas, and h/h₀ does not depend on η.
pub fn effectiveness_from(isoenergetic: f64, heat_transfer_ratio: f64, theta: f64) -> Option<f64> {
    let effectiveness = (1.0 - heat_transfer_ratio / isoenergetic) / theta;
    if effectiveness.is_finite() {
        Some(effectiveness)
    } else {
        None
    }
}

/// The coolant's dimensionless temperature, θ = (ρ∞/ρ_c − 1)/(T_wall/T_gas − 1) (equation 24).
///
/// `density_ratio` is ρ_c/ρ∞, and `wall_ratio` is T_wall/T_gas.
pub fn theta_from(density_ratio: f64, wall_ratio: f64) -> f64 {
    (density_ratio.recip() - 1.0) / (wall_ratio - 1.0)
}

/// The density ratio ρ_c/ρ∞ that gives this θ, which inverts [`theta_from`].
pub fn density_ratio_from(theta: f64, wall_ratio: f64) -> f64 {
    (1.0 + theta * (wall_ratio - 1.0)).recip()
}
