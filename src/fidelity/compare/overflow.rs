//! A field of asterisks, which Fortran prints for a number that does not fit.
//!
//! The asterisks show the field's width, but not its format. That is taken from the numbers which
//! the same label has at other stations. Asterisks then agree only with a value that would not fit.

use super::printed::{FULL_DIGITS, PrintedNumber};

/// Beside its digits, a positive number with an exponent needs a point and four characters such as
/// `E+04`.
const EXPONENT_FORM_OVERHEAD: usize = 5;

/// One field of asterisks after one of the old program's labels.
#[derive(Debug, Clone, Copy)]
pub(in crate::fidelity) struct Overflow {
    pub name: &'static str,
    pub(super) line: usize,
    /// The index of the station that the field belongs to.
    pub(super) station: usize,
    pub(super) width: usize,
    pub(super) format: Format,
}

impl Overflow {
    /// Whether `value` could have been printed as these asterisks.
    pub fn agrees_with(self, value: f64) -> bool {
        // Some runtimes print asterisks for NaN and infinity, in a field of any width.
        if !value.is_finite() {
            return true;
        }
        let (needed_width, width_of_others) = match self.format {
            Format::Fixed { decimals, widest } => (fixed_width(value, decimals), widest),
            Format::Exponent { digits } => {
                let positive_width = digits + EXPONENT_FORM_OVERHEAD;
                (positive_width + usize::from(value < 0.0), positive_width)
            }
            Format::Unknown => {
                // Assume as many decimals as anyone would ask of this field.
                let decimals = (self.width - 1).min(FULL_DIGITS as usize);
                (fixed_width(value, decimals), 0)
            }
        };
        // If the label's other numbers are wider than the field, no FORMAT has printed both.
        needed_width > self.width && width_of_others <= self.width
    }
}

/// How the numbers of one label are printed.
#[derive(Debug, Clone, Copy)]
pub(super) enum Format {
    /// With a fixed number of decimals, as by `F8.3`. The widest needs `widest` characters.
    Fixed { decimals: usize, widest: usize },
    /// With a fixed number of significant digits, as by `E15.7`.
    Exponent { digits: usize },
    /// The label has no number at any station.
    Unknown,
}

impl Format {
    /// The format that has printed all of `numbers`.
    pub fn of(numbers: impl Iterator<Item = PrintedNumber> + Clone) -> Self {
        // NaN, infinity and an exact zero show no last digit.
        let numbers = numbers.filter(|number| number.resolution() > 0.0);
        let Some(first) = numbers.clone().next() else {
            return Self::Unknown;
        };

        let power = first.last_digit_power();
        let has_fixed_decimals = numbers
            .clone()
            .all(|number| number.last_digit_power() == power);
        if !has_fixed_decimals || power > 0 {
            let digits = first.digits() as usize;
            return Self::Exponent { digits };
        }
        let decimals = usize::from(power.unsigned_abs());
        let widths = numbers.map(|number| fixed_width(number.value, decimals));
        Self::Fixed {
            decimals,
            widest: widths.max().unwrap_or_default(),
        }
    }
}

/// The least width of an `F` field that holds `value` with this many decimals.
fn fixed_width(value: f64, decimals: usize) -> usize {
    let text = format!("{:.decimals$}", value.abs());
    // Fortran leaves out a leading zero if it must, but never the point.
    let digits = text.trim_start_matches('0').replace('.', "").len();
    usize::from(value < 0.0) + digits + 1
}
