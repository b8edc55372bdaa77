//! The film behind one row of round holes, by Baldauf, Scheurlen, Schulz and Wittig, J. Turbomachinery 124
//! (2002), 686-698. The paper was not at hand: the equations are those of the Whittle Laboratory's database.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// Past this spacing over diameter the exponent b₀ turns negative, and the correlation runs wild. The jets are
/// then far apart, so the mean effectiveness is taken to fall as 1/spacing.
const WIDEST: f64 = 8.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct RoundHoles {
    /// S, over the diameter.
    pub spacing: f64,
    /// α, in radians.
    pub angle: f64,
    /// M.
    pub blowing_ratio: f64,
    /// P.
    pub density_ratio: f64,
    /// Tu, a fraction.
    pub turbulence: f64,
}

impl RoundHoles {
    /// The spanwise mean effectiveness at `x` diameters behind the holes' centres.
    pub fn effectiveness(&self, x: f64) -> f64 {
        let Self {
            angle,
            blowing_ratio: m,
            density_ratio: p,
            turbulence: tu,
            ..
        } = *self;
        let (s, u, cos) = (self.spacing.clamp(1.0, WIDEST), m / p, angle.cos().max(0.0));

        // The scaled distance.
        let xi_c = 0.6 + 0.4 * (2.0 - cos) / (1.0 + ((s - 1.0) / 3.3).powi(6));
        let xi = 4.0 / PI * x * s * xi_c / u.powf((s / 3.0).powf(-0.75));

        // The base curve, which falls faster in a turbulent stream.
        let stirring = (2.6 * tu - 0.0012 / (tu * tu) - 1.76).exp();
        let b_t = 0.7
            * (1.0
                + (1.22 / (1.0 + 7.0 * (s - 1.0).powi(-7)) + 0.87 + (2.5 * angle).cos())
                    * stirring);
        let base = 2.5 * (5.8f64 / 2.5).powf(b_t / 0.7) * (xi / 9.0).powi(4)
            / (1.0 + (xi / 9.0).powf(0.24 * (4.0 + b_t))).powf(1.0 / 0.24);

        // The jets' effect on each other.
        let eta_hat = 0.022 * (s + 1.0) * (0.9 - (2.0 * angle).sin())
            - 0.08
            - 0.46 / (1.0 + (s - 3.2).powi(2));
        let g = 0.75 * (1.0 - (-0.8 * (s - 1.0)).exp());
        let k = 2.0 * (1.0 - (0.57 * (1.0 - s)).exp()) + 0.91 * cos.powf(0.65);
        let eta_s = 1.0 + eta_hat / (1.0 + (u * p.powf(g) / k).powi(-5));
        let a_1 = 0.04 + 0.23 * s + (0.95 - 0.19 * s) * (1.5 * angle).cos();
        let (xi_1, c_1) = (65.0 / (m / 2.5).powf(a_1), 7.5 + s);
        let b_0 = 0.8 - 0.014 * s * s
            + (1.5 - 2.0 / s.sqrt()) * (0.86 * angle * (1.0 + 0.754 / (1.0 + 0.87 * s * s))).sin();
        let b_1 = b_0 / (1.0 + m.powi(-3));
        let eta_star = 0.1
            * (base / 0.1).powf(1.0 / eta_s)
            * (1.0 + (xi / xi_1).powf(b_1 * c_1)).powf(1.0 / c_1);

        // The peak, which falls again as the jets lift off.
        let mu = u * p.powf(0.8) * (1.0 - (0.03 + 0.11 * (5.0 - s)) * cos)
            / (0.125 + 0.063 * s.powf(1.8));
        let (b, c) = (
            (1.92 - 7.5 * s.powf(-1.5)).exp(),
            0.7 + 336.0 * (-1.85 * s).exp(),
        );
        let eta = 0.465 / (1.0 + 0.048 * s * s) * eta_star * mu.powf(0.2)
            / (1.0 + mu.powf((0.2 + b) * c)).powf(1.0 / c)
            * p.powf(0.9 / s)
            / angle.sin().powf(0.06 * s);
        // Without any flow the powers overflow.
        if eta.is_finite() {
            (eta * (WIDEST / self.spacing).min(1.0)).min(1.0)
        } else {
            0.0
        }
    }

    /// What lies outside the authors' measurements, as clauses.
    pub fn out_of_range(&self) -> Vec<String> {
        let ranges: [(&str, f64, RangeInclusive<f64>, &str); 5] = [
            ("spacing", self.spacing, 2.0..=5.0, " diameters"),
            ("angle", self.angle.to_degrees(), 30.0..=90.0, "°"),
            ("blowing ratio", self.blowing_ratio, 0.0..=2.5, ""),
            ("density ratio", self.density_ratio, 1.2..=1.8, ""),
            ("local turbulence", 100.0 * self.turbulence, 1.5..=4.0, " %"),
        ];
        let outside = |(name, value, range, unit): (&str, f64, RangeInclusive<f64>, &str)| {
            let shown = (100.0 * value).round() / 100.0;
            (!range.contains(&shown)).then(|| {
                format!(
                    "the {name} is {shown}, not {} to {}{unit}",
                    range.start(),
                    range.end()
                )
            })
        };
        ranges.into_iter().filter_map(outside).collect()
    }
}
