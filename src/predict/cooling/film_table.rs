//! A table of film-cooling measurements, completed by the procedure in Walz's report on film
//! cooling.
//!
//! His equation 23, h/h₀ = h_f/h₀·(1 − η·θ), gives the effectiveness η from a measured h/h₀, or the
//! reverse. h₀ is the heat-transfer coefficient without a film, and h_f is the one with a coolant
//! that is as hot as the gas, which is called isoenergetic. θ is the coolant's dimensionless
//! temperature.

use serde::Serialize;

/// Values of θ whose variance is smaller than this count as one value, and cannot fix a line.
const MIN_THETA_VARIANCE: f64 = 1e-12;
/// An effectiveness may pass 0 or 1 by this much through rounding alone.
const ROUNDING_MARGIN: f64 = 1e-9;

/// A table of film cooling, completed by Walz's equations 23 and 24.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FilmTable {
    /// The rows of the table.
    pub points: Vec<FilmPoint>,
    /// Reasons why the result may be wrong.
    pub warnings: Vec<String>,
    /// Notes on how the table was read.
    pub notes: Vec<String>,
}

/// One completed row of a [`FilmTable`]. A value that cannot be computed is NaN.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct FilmPoint {
    /// The distance downstream of the holes, in diameters.
    pub x_over_d: f64,
    /// The coolant's dimensionless temperature, θ = (T_coolant − T_gas)/(T_wall − T_gas).
    pub theta: f64,
    /// The coolant's density over the mainstream's, ρ_c/ρ∞.
    pub density_ratio: f64,
    /// The factor h_f/h₀ by which injection changes h when the coolant is as hot as the gas.
    pub hf_over_h0: f64,
    /// The heat-transfer coefficient with the film over that without, h/h₀.
    pub h_over_h0: f64,
    /// The film's adiabatic effectiveness η.
    pub effectiveness: f64,
}

impl FilmPoint {
    /// Whether the effectiveness is outside its possible range of 0 to 1.
    pub(crate) fn is_unphysical(&self) -> bool {
        self.effectiveness < -ROUNDING_MARGIN || self.effectiveness > 1.0 + ROUNDING_MARGIN
    }
}

/// Where h_f/h₀ comes from, for the rows of a table that do not give it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Isoenergetic {
    /// Every such row gets this value. Walz takes 1 where it was not measured.
    Given(f64),
    /// A straight line is fitted to h/h₀ against θ at each x/d, and its value at θ = 0 is taken.
    Fitted,
}

impl Isoenergetic {
    /// The h_f/h₀ for one row of a table. Returns `None` if there are too few rows for a fit.
    pub(crate) fn at(self, point: &FilmPoint, table: &[FilmPoint]) -> Option<f64> {
        if !point.hf_over_h0.is_nan() {
            return Some(point.hf_over_h0);
        }
        match self {
            Self::Given(ratio) => Some(ratio),
            Self::Fitted => fitted_intercept(table, point.x_over_d),
        }
    }
}

/// The h/h₀ at θ = 0, on the least-squares line through the rows at one x/d.
fn fitted_intercept(table: &[FilmPoint], x_over_d: f64) -> Option<f64> {
    // Rows without an x/d have NaN there. Comparing bits makes them one group. The sum is finite
    // only in a row that has both θ and h/h₀.
    let rows: Vec<&FilmPoint> = table
        .iter()
        .filter(|row| row.x_over_d.to_bits() == x_over_d.to_bits())
        .filter(|row| (row.theta + row.h_over_h0).is_finite())
        .collect();
    let mean = |value: &dyn Fn(&FilmPoint) -> f64| {
        rows.iter().copied().map(value).sum::<f64>() / rows.len() as f64
    };

    let mean_theta = mean(&|row| row.theta);
    let mean_ratio = mean(&|row| row.h_over_h0);
    let variance = mean(&|row| (row.theta - mean_theta).powi(2));
    let covariance = mean(&|row| (row.theta - mean_theta) * (row.h_over_h0 - mean_ratio));
    if variance > MIN_THETA_VARIANCE {
        Some(mean_ratio - mean_theta * covariance / variance)
    } else {
        None
    }
}
