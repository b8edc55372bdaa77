//! The values that rounding gives one number, and how far a printed one is from them.

/// The runs share some of their error, which shows as their distance from the double-precision result.
/// Another build need not share it, nor lie between the two, so this part of it counts as noise.
const SHARED_ERROR: f64 = 0.15;

/// Where rounding puts a number.
#[derive(Debug, Clone, Copy)]
pub(super) struct Band {
    /// The mean of the single-precision runs and the double-precision result, the lesser first.
    pub centres: [f64; 2],
    /// The standard deviation of the runs, with what they cannot show added.
    pub noise: f64,
}

impl Band {
    /// `None` unless all the values are finite.
    pub fn of(values: &[f64], wide: Option<f64>) -> Option<Self> {
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let variance =
            values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0);
        let wide = wide.unwrap_or(mean);
        let band = Self { centres: [mean.min(wide), mean.max(wide)], noise: variance.sqrt() };
        let band = band.with_noise(SHARED_ERROR * (wide - mean));
        (variance.is_finite() && wide.is_finite()).then_some(band)
    }

    /// The band of a value that one short formula gives.
    pub fn at(value: f64) -> Self {
        Self { centres: [value; 2], noise: 0.0 }
    }

    /// The band with one more independent source of noise.
    #[must_use]
    pub fn with_noise(self, noise: f64) -> Self {
        Self { noise: self.noise.hypot(noise), ..self }
    }

    pub fn nearest(self, value: f64) -> f64 {
        value.max(self.centres[0]).min(self.centres[1])
    }

    /// How many times the noise a value lies outside the two centres.
    pub fn times_noise(self, value: f64) -> f64 {
        match (value - self.nearest(value)).abs() {
            0.0 => 0.0,
            distance => distance / self.noise,
        }
    }
}
