//! A number read from an output, together with the number of digits that it was printed with.
//!
//! The old program prints most values after a label, as in `HL= 0.4346694E+02`. It then repeats
//! five of them on an unlabelled `PRINT*` line, whose format depends on the compiler. A number from
//! that line is called *listed*, after Fortran's term "list-directed output".

use crate::fortran::Number;

/// The name given to the position of transition, which is printed in a heading.
pub(in crate::fidelity) const TRANSITION: &str = "XT";

/// The name of the number on an `ERROR IN DELTA` line, which the old program prints when its solver
/// for the thermal layer's thickness fails.
pub(super) const ERROR_TARGET: &str = "ANS";

/// The names of all quantities: a station's labels in the order of the output, followed by
/// [`TRANSITION`] and [`ERROR_TARGET`].
#[rustfmt::skip]
pub(super) const QUANTITIES: [&str; 22] = [
    "X", "UX", "T", "P", "VISK", "THETA", "DEL", "DELSTR", "UDQVIS", "TRMCRT", "ALAM", "PN",
    "DELTA", "DELT", "HL", "TAD", "CF2", "RHO", "TUQV", "HX", TRANSITION, ERROR_TARGET,
];

/// The old program prints its labelled values with this many significant digits.
pub(super) const FULL_DIGITS: u32 = 7;

/// Rounding to seven significant digits changes a value by at most this fraction.
const SEVEN_DIGIT_ROUNDING: f64 = 5e-7;

/// Printing changes a value by at most this many units of its last digit. The figure is a little
/// over a half, because a tie may be rounded either way.
pub(in crate::fidelity) const HALF_A_DIGIT: f64 = 0.500_001;

/// Two distances within this fraction of each other belong to the same station. Builds differ in
/// the last digit or two of X, while neighbouring stations differ by far more.
const POSITION_TOLERANCE: f64 = 2e-6;

/// One printed number. An output holds a great many, so the fields are as small as possible.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::fidelity) struct PrintedNumber {
    pub value: f64,
    line: u32,
    /// The power of ten of the last digit, or `i16::MIN` if the number is exact.
    last_digit_power: i16,
    /// The index of the number's name in [`QUANTITIES`].
    quantity: u8,
    /// Whether the number is on the `PRINT*` line, which repeats five values without their labels.
    pub is_listed: bool,
}

impl PrintedNumber {
    /// Makes a number that has no name yet. `is_exact_zero` is true for a zero with an exponent,
    /// which cannot be the rounded form of any other value.
    pub(super) fn new(number: Number, is_exact_zero: bool, line: usize) -> Self {
        let last_digit_power = match number.last_place() {
            Some(power) if !is_exact_zero => power as i16,
            _ => i16::MIN,
        };
        Self {
            value: number.double(),
            line: line as u32,
            last_digit_power,
            quantity: 0,
            is_listed: true,
        }
    }

    /// Returns this number as the value after a label, which must be one of the [`QUANTITIES`].
    pub(super) fn labelled_as(self, name: &str) -> Self {
        Self {
            is_listed: false,
            ..self.listed_as(name)
        }
    }

    /// Returns this number as the value of one of the [`QUANTITIES`] on the `PRINT*` line.
    pub(super) fn listed_as(self, name: &str) -> Self {
        let index = QUANTITIES.iter().position(|&known| known == name);
        Self {
            quantity: index.unwrap_or(0) as u8,
            is_listed: true,
            ..self
        }
    }

    /// The name of the quantity that this number is a value of.
    pub fn name(self) -> &'static str {
        QUANTITIES[usize::from(self.quantity)]
    }

    /// Returns this number under another of the [`QUANTITIES`], printed in the same way.
    pub(super) fn renamed(self, name: &str) -> Self {
        Self {
            is_listed: self.is_listed,
            ..self.listed_as(name)
        }
    }

    /// Returns an exact zero with this number's name and line.
    pub(super) fn zeroed(self) -> Self {
        Self {
            value: 0.0,
            last_digit_power: i16::MIN,
            ..self
        }
    }

    /// Whether both numbers are values of one quantity. `HL` and `HX` both stand for h.
    pub(super) fn is_same_quantity(self, other: Self) -> bool {
        self.quantity == other.quantity || (is_h(self.name()) && is_h(other.name()))
    }

    /// Whether both numbers are values of one quantity, and are both labelled or both listed.
    pub(super) fn is_same_field(self, other: Self) -> bool {
        self.is_same_quantity(other) && self.is_listed == other.is_listed
    }

    /// The number of the line that holds this number, counted from 1.
    pub fn line(self) -> usize {
        self.line as usize
    }

    /// The power of ten of the last digit. A lower power means a more precise number.
    pub(super) fn last_digit_power(self) -> i16 {
        self.last_digit_power
    }

    /// The size of one unit in the last digit. It is 0 for an exact zero, NaN and Infinity.
    pub fn resolution(self) -> f64 {
        // The power `i16::MIN` underflows to 0.
        10f64.powi(self.last_digit_power.into())
    }

    /// The number of significant digits. It is `u32::MAX` for an exact zero, NaN and Infinity.
    pub fn digits(self) -> u32 {
        let resolution = self.resolution();
        if resolution == 0.0 {
            return u32::MAX;
        }
        let mantissa = (self.value.abs() / resolution).round();
        (mantissa.log10() + 1.0) as u32
    }

    /// Whether the number has fewer digits than the thesis's program prints.
    pub fn is_shortened(self) -> bool {
        self.digits() < FULL_DIGITS
    }

    /// Whether one value could have been printed as both numbers.
    pub fn agrees_with(self, other: Self) -> bool {
        let (a, b) = (self.value, other.value);
        let is_same_f32 = a as f32 == b as f32;

        // On the `PRINT*` line, the flang compiler prints the shortest digits that identify the
        // `f32`. They need not be the rounded digits that follow the label.
        if self.is_listed != other.is_listed && is_same_f32 && (a as f32).is_normal() {
            return true;
        }
        if a == b || (a.is_nan() && b.is_nan()) {
            return true;
        }

        // Unequal numbers can agree only if one of them is a shorter form of the other.
        if !(a - b).is_finite()
            || self.last_digit_power == other.last_digit_power
            || self.digits() == other.digits()
        {
            return false;
        }

        let printing_error = HALF_A_DIGIT * (self.resolution() + other.resolution());
        // A shortened number may have been rounded twice: first to the old program's seven digits.
        let double_rounding_error = if self.is_shortened() || other.is_shortened() {
            SEVEN_DIGIT_ROUNDING * a.abs()
        } else {
            0.0
        };
        if (a - b).abs() <= printing_error + double_rounding_error {
            return true;
        }

        // Some compilers list just the digits that identify the `f32`, and others list many more.
        self.is_listed && other.is_listed && is_same_f32
    }

    /// Whether two printed distances, which may have few digits, belong to the same station.
    pub(super) fn is_same_position(self, other: Self) -> bool {
        same_position(self.value, other.value) || self.agrees_with(other)
    }
}

/// Whether this is one of the two labels of the heat-transfer coefficient.
pub(super) fn is_h(name: &str) -> bool {
    matches!(name, "HL" | "HX")
}

/// Whether two distances along the blade belong to the same station.
pub(in crate::fidelity) fn same_position(a: f64, b: f64) -> bool {
    approx::relative_eq!(a, b, epsilon = 0.0, max_relative = POSITION_TOLERANCE)
        || (a.is_nan() && b.is_nan())
}
