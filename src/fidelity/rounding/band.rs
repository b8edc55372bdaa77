//! The range of values that rounding gives one number, and how far a printed value lies from it.
//!
//! A [`Scatter`] collects the number's value from each run of the ensemble, and then becomes a
//! [`Band`]. A band has two parts. Its interval reaches from the mean of the single-precision runs
//! to the double-precision result, and any value in there is as good as another. Its noise is a
//! standard deviation, which is the unit for distances outside the interval.

use crate::fidelity::compare::{HALF_A_DIGIT, PrintedNumber};

/// The single-precision runs share some of their error, which shows as their distance from the
/// double-precision result. Another build need not share that error, nor lie between the two. To
/// allow for that, this fraction of the distance is added to the noise.
const SHARED_ERROR_FRACTION: f64 = 0.15;

/// The standard deviation of an error that is spread evenly within ±½, as that of a last digit is.
/// It is 1/√12.
const LAST_DIGIT_DEVIATION: f64 = 0.29;

/// The values of one number in the runs so far. Only their mean and spread are stored, and they are
/// updated by Welford's method.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Scatter {
    mean: f64,
    /// The sum of the squared deviations from the mean.
    sum_of_squares: f64,
    /// The value in the double-precision run, if `has_double_value` is set. An `Option` would make
    /// the struct larger, and there is one for every printed number.
    double_value: f64,
    has_double_value: bool,
    /// The number of values so far, not counting the double-precision one.
    pub count: u8,
    /// Whether some run gave exactly the printed value. That is the only test that is possible for
    /// NaN or Infinity.
    pub has_exact_match: bool,
}

impl Scatter {
    /// Adds the value from an ordinary run.
    pub fn add(&mut self, value: f64) {
        self.count += 1;
        let deviation = value - self.mean;
        self.mean += deviation / f64::from(self.count);
        self.sum_of_squares += deviation * (value - self.mean);
    }

    /// Sets the value from the double-precision run.
    pub fn set_double_value(&mut self, value: f64) {
        self.double_value = value;
        self.has_double_value = true;
    }

    /// The band of the values, or `None` if any of them is not finite.
    pub fn band(self) -> Option<Band> {
        let variance = self.sum_of_squares / (f64::from(self.count) - 1.0).max(1.0);
        let double_value = if self.has_double_value {
            self.double_value
        } else {
            self.mean
        };
        if !variance.is_finite() || !double_value.is_finite() {
            return None;
        }

        let band = Band {
            low: self.mean.min(double_value),
            high: self.mean.max(double_value),
            noise: variance.sqrt(),
        };
        Some(band.with_noise(SHARED_ERROR_FRACTION * (double_value - self.mean)))
    }
}

/// Where rounding puts a number: within an interval, give or take some noise.
#[derive(Debug, Clone, Copy)]
pub(super) struct Band {
    pub low: f64,
    pub high: f64,
    /// The standard deviation of the runs, combined with any noise that they cannot show.
    pub noise: f64,
}

impl Band {
    /// Adds an independent source of noise with this standard deviation.
    #[must_use]
    pub fn with_noise(self, noise: f64) -> Self {
        Self {
            noise: self.noise.hypot(noise),
            ..self
        }
    }

    /// Extends the interval by `margin` at each end.
    #[must_use]
    pub fn widened(self, margin: f64) -> Self {
        Self {
            low: self.low - margin,
            high: self.high + margin,
            ..self
        }
    }

    /// Allows for the rounding of a number to the digits that it was printed with.
    ///
    /// A value passes within ten times its noise. So if that rounding is treated as noise, the last
    /// digit may be off by 10 × 0.29, or about three. That is too much for a *shortened* number,
    /// one with fewer than the old program's seven digits. Its interval is widened by half a digit
    /// instead.
    #[must_use]
    pub fn with_printing_error(self, printed: PrintedNumber) -> Self {
        if printed.is_shortened() {
            self.widened(HALF_A_DIGIT * printed.resolution())
        } else {
            self.with_noise(last_digit_noise(printed))
        }
    }

    /// The point of the interval that is nearest to `value`.
    pub fn nearest(self, value: f64) -> f64 {
        value.max(self.low).min(self.high)
    }

    /// The distance of `value` from the interval, as a multiple of the noise.
    pub fn times_noise(self, value: f64) -> f64 {
        let distance = (value - self.nearest(value)).abs();
        if distance == 0.0 {
            0.0
        } else if distance.is_finite() && value.is_finite() {
            distance / self.noise
        } else {
            f64::INFINITY
        }
    }
}

/// The standard deviation of the error that printing gave a number.
pub(super) fn last_digit_noise(printed: PrintedNumber) -> f64 {
    LAST_DIGIT_DEVIATION * printed.resolution()
}
