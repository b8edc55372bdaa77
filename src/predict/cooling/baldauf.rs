//! The film downstream of one row of round holes, by the correlation of Baldauf, Scheurlen, Schulz
//! and Wittig, J. Turbomachinery 124 (2002), 686-698.
//!
//! The paper was not at hand: the equations are those of the Whittle Laboratory's database. The
//! correlation is an empirical fit, so most of its terms have only a symbol and no name. It scales
//! the distance, reads a base curve there, corrects that for the jets' effect on each other, and
//! scales the result to the height of the peak.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use crate::diagnostic::film::{ParameterRange, RowParameter};

/// The widest spacing, in diameters, that the correlation is evaluated at. Past it the exponent b₀
/// of the jets' interaction turns negative, and the correlation runs wild. The jets are then far
/// apart, so the mean effectiveness is taken to fall as 1/spacing.
const MAX_SPACING: f64 = 8.0;

/// A row of round holes, in the correlation's dimensionless terms.
#[derive(Debug, Clone, Copy)]
pub(super) struct RoundHoles {
    /// The distance S between the holes' centres, in diameters.
    pub spacing: f64,
    /// The angle α between the jets and the mainstream, in radians.
    pub angle: f64,
    /// The blowing ratio M = ρ_c·U_c/(ρ∞·U∞).
    pub blowing_ratio: f64,
    /// The density ratio P = ρ_c/ρ∞.
    pub density_ratio: f64,
    /// The mainstream's turbulence intensity Tu, as a fraction.
    pub turbulence: f64,
}

impl RoundHoles {
    /// The spanwise mean effectiveness at `x` diameters downstream of the holes' centres.
    pub fn effectiveness(&self, x: f64) -> f64 {
        let xi = self.scaled_distance(x);
        let eta_star = self.with_jet_interaction(self.base_curve(xi), xi);
        let eta = self.scaled_to_peak(eta_star);
        // Without any coolant flow, the powers overflow.
        if !eta.is_finite() {
            return 0.0;
        }

        let wide_spacing_factor = (MAX_SPACING / self.spacing).min(1.0);
        (eta * wide_spacing_factor).min(1.0)
    }

    /// The parameters that lie outside the authors' measurements.
    pub fn parameters_out_of_range(&self) -> Vec<ParameterRange> {
        let mut outside = Vec::new();
        let mut check = |parameter: RowParameter, value: f64, range: RangeInclusive<f64>| {
            // The value is rounded first, so that the warning never shows one that is in range.
            let value = (100.0 * value).round() / 100.0;
            if !range.contains(&value) {
                outside.push(ParameterRange {
                    parameter,
                    value,
                    range,
                });
            }
        };
        check(RowParameter::Spacing, self.spacing, 2.0..=5.0);
        check(RowParameter::Angle, self.angle.to_degrees(), 30.0..=90.0);
        check(RowParameter::BlowingRatio, self.blowing_ratio, 0.0..=2.5);
        check(RowParameter::DensityRatio, self.density_ratio, 1.2..=1.8);
        check(RowParameter::Turbulence, 100.0 * self.turbulence, 1.5..=4.0);
        outside
    }

    /// The spacing S, held within the range in which the equations can be evaluated.
    fn limited_spacing(&self) -> f64 {
        self.spacing.clamp(1.0, MAX_SPACING)
    }

    /// The velocity ratio U = M/P.
    fn velocity_ratio(&self) -> f64 {
        self.blowing_ratio / self.density_ratio
    }

    /// The cosine of α. It is never negative, because a fractional power of it is taken.
    fn cos_angle(&self) -> f64 {
        self.angle.cos().max(0.0)
    }

    /// The scaled distance ξ, at `x` diameters downstream of the holes.
    fn scaled_distance(&self, x: f64) -> f64 {
        let s = self.limited_spacing();
        // ξ_c = 0.6 + 0.4·(2 − cos α)/[1 + ((S − 1)/3.3)⁶]
        let xi_c = 0.6 + 0.4 * (2.0 - self.cos_angle()) / (1.0 + ((s - 1.0) / 3.3).powi(6));
        // ξ = 4/π·x·S·ξ_c/U^((S/3)^−0.75)
        4.0 / PI * x * s * xi_c / self.velocity_ratio().powf((s / 3.0).powf(-0.75))
    }

    /// The base curve of effectiveness against ξ. It falls faster in a turbulent stream.
    fn base_curve(&self, xi: f64) -> f64 {
        let s = self.limited_spacing();
        let tu = self.turbulence;

        // b_T = 0.7·{1 + [1.22/(1 + 7·(S − 1)⁻⁷) + 0.87 + cos 2.5α]
        //                ·exp(2.6·Tu − 0.0012/Tu² − 1.76)}
        let geometry = 1.22 / (1.0 + 7.0 * (s - 1.0).powi(-7)) + 0.87 + (2.5 * self.angle).cos();
        let turbulence_factor = (2.6 * tu - 0.0012 / (tu * tu) - 1.76).exp();
        let b_t = 0.7 * (1.0 + geometry * turbulence_factor);

        // base = 2.5·(5.8/2.5)^(b_T/0.7)·(ξ/9)⁴/[1 + (ξ/9)^(0.24·(4 + b_T))]^(1/0.24)
        2.5 * (5.8f64 / 2.5).powf(b_t / 0.7) * (xi / 9.0).powi(4)
            / (1.0 + (xi / 9.0).powf(0.24 * (4.0 + b_t))).powf(1.0 / 0.24)
    }

    /// Corrects a value of the base curve at ξ for the jets' effect on each other, which gives η*.
    fn with_jet_interaction(&self, base: f64, xi: f64) -> f64 {
        let s = self.limited_spacing();
        let m = self.blowing_ratio;
        let p = self.density_ratio;
        let angle = self.angle;

        // η_s = 1 + η̂/[1 + (U·P^g/k)⁻⁵]
        let eta_hat = 0.022 * (s + 1.0) * (0.9 - (2.0 * angle).sin())
            - 0.08
            - 0.46 / (1.0 + (s - 3.2).powi(2));
        let g = 0.75 * (1.0 - (-0.8 * (s - 1.0)).exp());
        let k = 2.0 * (1.0 - (0.57 * (1.0 - s)).exp()) + 0.91 * self.cos_angle().powf(0.65);
        let eta_s = 1.0 + eta_hat / (1.0 + (self.velocity_ratio() * p.powf(g) / k).powi(-5));

        // ξ₁ = 65/(M/2.5)^a₁
        let a_1 = 0.04 + 0.23 * s + (0.95 - 0.19 * s) * (1.5 * angle).cos();
        let xi_1 = 65.0 / (m / 2.5).powf(a_1);

        // b₁ = b₀/(1 + M⁻³)
        let b_0 = 0.8 - 0.014 * s * s
            + (1.5 - 2.0 / s.sqrt()) * (0.86 * angle * (1.0 + 0.754 / (1.0 + 0.87 * s * s))).sin();
        let b_1 = b_0 / (1.0 + m.powi(-3));
        let c_1 = 7.5 + s;

        // η* = 0.1·(base/0.1)^(1/η_s)·[1 + (ξ/ξ₁)^(b₁·c₁)]^(1/c₁)
        0.1 * (base / 0.1).powf(1.0 / eta_s) * (1.0 + (xi / xi_1).powf(b_1 * c_1)).powf(1.0 / c_1)
    }

    /// Scales η* by the peak effectiveness, which rises with the blowing, and falls again as the
    /// jets lift off.
    fn scaled_to_peak(&self, eta_star: f64) -> f64 {
        let s = self.limited_spacing();
        let p = self.density_ratio;

        // μ = U·P^0.8·[1 − (0.03 + 0.11·(5 − S))·cos α]/(0.125 + 0.063·S^1.8)
        let angle_factor = 1.0 - (0.03 + 0.11 * (5.0 - s)) * self.cos_angle();
        let mu = self.velocity_ratio() * p.powf(0.8) * angle_factor / (0.125 + 0.063 * s.powf(1.8));
        let b = (1.92 - 7.5 * s.powf(-1.5)).exp();
        let c = 0.7 + 336.0 * (-1.85 * s).exp();

        // η = 0.465/(1 + 0.048·S²)·η*·μ^0.2/[1 + μ^((0.2 + b)·c)]^(1/c)·P^(0.9/S)/(sin α)^(0.06·S)
        0.465 / (1.0 + 0.048 * s * s) * eta_star * mu.powf(0.2)
            / (1.0 + mu.powf((0.2 + b) * c)).powf(1.0 / c)
            * p.powf(0.9 / s)
            / self.angle.sin().powf(0.06 * s)
    }
}
