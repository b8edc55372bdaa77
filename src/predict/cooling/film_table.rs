//! Walz's procedure on a table: effectiveness from h/h₀ against θ, or the reverse.

use serde::Serialize;

/// Values of θ whose variance is smaller than this are one value, and fix no line.
const LEAST_VARIANCE: f64 = 1e-12;
/// An effectiveness may pass 0 or 1 by this much through rounding alone.
const ROUNDING: f64 = 1e-9;

/// Where h_f/h₀ comes from, for rows that do not give it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Isoenergetic {
    /// This value. Walz takes 1 where it was not measured.
    Given(f64),
    /// The intercept at θ = 0 of a straight line through the h/h₀ of each x/d.
    Fitted,
}

/// One row, completed. A value that cannot be had is NaN.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct FilmPoint {
    /// The distance behind the holes, in diameters.
    pub x_over_d: f64,
    /// θ.
    pub theta: f64,
    /// ρ_c/ρ∞.
    pub density_ratio: f64,
    /// h_f/h₀.
    pub hf_over_h0: f64,
    /// h/h₀.
    pub h_over_h0: f64,
    /// η.
    pub effectiveness: f64,
}

/// A table, completed by equations 23 and 24.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FilmTable {
    /// Its rows.
    pub points: Vec<FilmPoint>,
    /// What the user should know.
    pub warnings: Vec<String>,
    /// How the table was read.
    pub notes: Vec<String>,
}

impl Isoenergetic {
    /// h_f/h₀ for one of a table's rows; `None` if there are too few rows for a fit.
    pub(crate) fn at(self, point: &FilmPoint, table: &[FilmPoint]) -> Option<f64> {
        match self {
            _ if !point.hf_over_h0.is_nan() => Some(point.hf_over_h0),
            Self::Given(ratio) => Some(ratio),
            Self::Fitted => intercept(table, point.x_over_d),
        }
    }
}

impl FilmPoint {
    pub(crate) fn is_unphysical(&self) -> bool {
        self.effectiveness < -ROUNDING || self.effectiveness > 1.0 + ROUNDING
    }
}

/// h/h₀ at θ = 0, on the least-squares line through the rows at one x/d.
fn intercept(points: &[FilmPoint], x_over_d: f64) -> Option<f64> {
    // By their bits, so that rows without an x/d, which have NaN, are one place.
    let here = points
        .iter()
        .filter(|point| point.x_over_d.to_bits() == x_over_d.to_bits());
    let usable: Vec<_> = here
        .filter(|point| (point.theta + point.h_over_h0).is_finite())
        .collect();
    let mean = |value: &dyn Fn(&FilmPoint) -> f64| {
        usable.iter().copied().map(value).sum::<f64>() / usable.len() as f64
    };
    let (theta, ratio) = (mean(&|point| point.theta), mean(&|point| point.h_over_h0));
    let variance = mean(&|point| (point.theta - theta).powi(2));
    let covariance = mean(&|point| (point.theta - theta) * (point.h_over_h0 - ratio));
    (variance > LEAST_VARIANCE).then(|| ratio - theta * covariance / variance)
}
