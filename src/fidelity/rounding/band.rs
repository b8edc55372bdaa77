//! The values that rounding gives one number, and how far a printed one is from them.

use crate::fidelity::compare::Printed;

/// The runs share some of their error, which shows as their distance from the double-precision result.
/// Another build need not share it, nor lie between the two, so this part of it counts as noise.
const SHARED_ERROR: f64 = 0.15;
/// Evenly spread within ±½, a rounded digit has this standard deviation.
const ROUNDED_DIGIT: f64 = 0.29;
/// A number with few digits may be off by this much in its last: a half, and the rest for constants fitted to such numbers.
const SHORT_DIGIT: f64 = 1.0;

/// One number's values in the runs so far. Only their mean and spread are kept, by Welford's method.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Scatter {
    mean: f64,
    squares: f64,
    wide: f64,
    has_wide: bool,
    pub count: u8,
    /// Whether a run gave the very value that is printed, which is all that can be said for NaN or Infinity.
    pub is_met: bool,
}

impl Scatter {
    pub fn add(&mut self, value: f64, is_wide: bool) {
        if is_wide {
            (self.wide, self.has_wide) = (value, true);
        } else {
            self.count += 1;
            let step = value - self.mean;
            self.mean += step / f64::from(self.count);
            self.squares += step * (value - self.mean);
        }
    }

    /// `None` unless all the values are finite.
    pub fn band(self) -> Option<Band> {
        let variance = self.squares / (f64::from(self.count) - 1.0).max(1.0);
        let (mean, wide) = (self.mean, if self.has_wide { self.wide } else { self.mean });
        let band = Band {
            centres: [mean.min(wide), mean.max(wide)],
            noise: variance.sqrt(),
        };
        (variance.is_finite() && wide.is_finite())
            .then_some(band.with_noise(SHARED_ERROR * (wide - mean)))
    }
}

/// Where rounding puts a number.
#[derive(Debug, Clone, Copy)]
pub(super) struct Band {
    /// The mean of the single-precision runs and the double-precision result, the lesser first.
    pub centres: [f64; 2],
    /// The standard deviation of the runs, with what they cannot show added.
    pub noise: f64,
}

impl Band {
    /// The band of a value that one short formula gives.
    pub fn at(value: f64) -> Self {
        Self {
            centres: [value; 2],
            noise: 0.0,
        }
    }

    /// The band with one more independent source of noise.
    #[must_use]
    pub fn with_noise(self, noise: f64) -> Self {
        Self {
            noise: self.noise.hypot(noise),
            ..self
        }
    }

    /// The band with room for a shift of up to so much, either way.
    #[must_use]
    pub fn widened(self, room: f64) -> Self {
        Self {
            centres: [self.centres[0] - room, self.centres[1] + room],
            ..self
        }
    }

    /// The band of the number as it is printed. As noise, a last digit would be allowed to be off by three, which
    /// is too much where there are few.
    #[must_use]
    pub fn as_printed(self, printed: Printed) -> Self {
        if printed.is_shortened() {
            self.widened(SHORT_DIGIT * printed.unit())
        } else {
            self.with_noise(digit_noise(printed))
        }
    }

    pub fn nearest(self, value: f64) -> f64 {
        value.max(self.centres[0]).min(self.centres[1])
    }

    /// How many times the noise a value lies outside the two centres.
    pub fn times_noise(self, value: f64) -> f64 {
        match (value - self.nearest(value)).abs() {
            0.0 => 0.0,
            distance if distance.is_finite() && value.is_finite() => distance / self.noise,
            _ => f64::INFINITY,
        }
    }
}

pub(super) fn digit_noise(printed: Printed) -> f64 {
    ROUNDED_DIGIT * printed.unit()
}
