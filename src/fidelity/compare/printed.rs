//! The numbers of an output, each with the digits that it was printed with.

use crate::fortran::Number;
use crate::legacy::Stage;

/// The position of transition, and the target in an `ERROR IN DELTA` line.
pub(in crate::fidelity) const TRANSITION: &str = "XT";
pub(super) const ERROR_TARGET: &str = "ANS";
/// Every quantity: the labels of a station in the output's order, and then those two.
#[rustfmt::skip]
pub(super) const QUANTITIES: [&str; 22] = [
    "X", "UX", "T", "P", "VISK", "THETA", "DEL", "DELSTR", "UDQVIS", "TRMCRT", "ALAM", "PN", "DELTA", "DELT",
    "HL", "TAD", "CF2", "RHO", "TUQV", "HX", TRANSITION, ERROR_TARGET,
];
/// The old program's labelled values have this many significant digits.
pub(super) const ALL_DIGITS: u32 = 7;
/// Half a unit in the last of those, at the most, as a share of the value.
const SEVENTH_DIGIT: f64 = 5e-7;

/// One printed number. An output holds a great many, so it is kept small.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::fidelity) struct Printed {
    pub value: f64,
    line: u32,
    /// The power of ten of its last digit.
    place: i16,
    quantity: u8,
    /// Whether it is on the `PRINT*` line, which repeats five values without their labels.
    pub is_listed: bool,
}

impl Printed {
    /// `is_exact` is for a zero with an exponent, which stands for nothing but zero.
    pub(super) fn new(number: Number, is_exact: bool, line: usize) -> Self {
        let place = number
            .last_place()
            .filter(|_| !is_exact)
            .map_or(i16::MIN, |place| place as i16);
        Self {
            value: number.double(),
            line: line as u32,
            place,
            quantity: 0,
            is_listed: true,
        }
    }

    /// The same number as the value of one of the [`QUANTITIES`].
    pub(super) fn named(self, name: &str, is_listed: bool) -> Self {
        let quantity = QUANTITIES.iter().position(|&own| own == name).unwrap_or(0) as u8;
        Self {
            quantity,
            is_listed,
            ..self
        }
    }

    pub fn name(self) -> &'static str {
        QUANTITIES[usize::from(self.quantity)]
    }

    pub(super) fn is_of_same_quantity(self, other: Self) -> bool {
        self.quantity == other.quantity
    }

    /// The line that it is on, from 1.
    pub fn line(self) -> usize {
        self.line as usize
    }

    /// One unit in its last digit. It is 0 for an exact zero, NaN and Infinity.
    pub fn unit(self) -> f64 {
        10f64.powi(self.place.into())
    }

    /// Its significant digits. An exact zero, NaN and Infinity have all that could be asked for.
    pub fn digits(self) -> u32 {
        match self.unit() {
            0.0 => u32::MAX,
            unit => ((self.value.abs() / unit).round().log10() + 1.0) as u32,
        }
    }

    /// Whether it has fewer digits than the old program gave it.
    pub fn is_shortened(self) -> bool {
        self.digits() < ALL_DIGITS
    }

    /// Whether one number could have been printed as both.
    pub fn agrees_with(self, other: Self) -> bool {
        let (a, b) = (self.value, other.value);
        // flang lists the shortest digits that identify the `f32`, which need not be its label's rounded ones.
        if self.is_listed != other.is_listed && a as f32 == b as f32 && (a as f32).is_normal() {
            return true;
        }
        if a == b
            || !(a - b).is_finite()
            || self.place == other.place
            || self.digits() == other.digits()
        {
            return a == b || (a.is_nan() && b.is_nan());
        }
        // A little over half a unit, since a tie may be printed either way.
        let both_halves = 0.500_001 * (self.unit() + other.unit());
        // A short number may have been rounded twice, from the old program's seven digits.
        let twice = if self.is_shortened() || other.is_shortened() {
            SEVENTH_DIGIT * a.abs()
        } else {
            0.0
        };
        // Some compilers list just the digits that identify the `f32`, and others many more.
        (a - b).abs() <= both_halves + twice
            || (self.is_listed && other.is_listed && a as f32 == b as f32)
    }
}

/// Builds differ in the last digit or two of X; neighbouring stations differ by far more.
pub(in crate::fidelity) fn same_place(a: f64, b: f64) -> bool {
    approx::relative_eq!(a, b, epsilon = 0.0, max_relative = 2e-6) || (a.is_nan() && b.is_nan())
}

/// The same for two printed distances, which may have few digits.
pub(super) fn at_same_place(a: Printed, b: Printed) -> bool {
    same_place(a.value, b.value) || a.agrees_with(b)
}

/// The numbers of one station.
#[derive(Debug, Clone, Copy)]
pub(in crate::fidelity) struct Block<'a> {
    pub numbers: &'a [Printed],
    pub stage: Stage,
}

impl Block<'_> {
    pub fn prints_of(self, name: &str) -> impl Iterator<Item = Printed> {
        self.numbers
            .iter()
            .copied()
            .filter(move |printed| printed.name() == name)
    }

    /// A quantity's print with the most digits.
    pub fn get(self, name: &str) -> Option<Printed> {
        self.prints_of(name).min_by_key(|printed| printed.place)
    }

    pub fn labelled(self, name: &str) -> Option<Printed> {
        self.prints_of(name).find(|printed| !printed.is_listed)
    }

    /// Its most exact distance. The transition's heading is one more print of that.
    pub fn place(self) -> Option<Printed> {
        self.get("X")
            .into_iter()
            .chain(self.get(TRANSITION))
            .min_by_key(|printed| printed.place)
    }

    pub fn x(self) -> f64 {
        self.place().map_or(f64::NAN, |printed| printed.value)
    }

    pub fn is_at_place_of(self, other: Block) -> bool {
        self.place()
            .zip(other.place())
            .is_some_and(|(a, b)| at_same_place(a, b))
    }

    /// The distance for a message: as on its label, unless that has lost digits.
    pub fn shown_x(self) -> f64 {
        self.labelled("X")
            .filter(|x| !x.is_shortened())
            .map_or_else(|| self.x(), |x| x.value)
    }

    pub fn h(self) -> Option<Printed> {
        self.get(if self.is_turbulent() { "HX" } else { "HL" })
    }

    pub fn line(self) -> Option<usize> {
        self.numbers.iter().map(|printed| printed.line()).min()
    }

    pub fn is_turbulent(self) -> bool {
        self.stage == Stage::Turbulent
    }

    /// A quantity that it prints twice with different values, which no compiler does.
    pub fn disagreeing_twins(self) -> Option<&'static str> {
        let best = |printed: Printed| match printed.name() {
            "X" | TRANSITION => self.place(),
            name => self.get(name),
        };
        let disagrees =
            |printed: &&Printed| best(**printed).is_some_and(|best| !best.agrees_with(**printed));
        self.numbers
            .iter()
            .find(disagrees)
            .map(|printed| printed.name())
    }
}

#[cfg(test)]
mod tests {
    use crate::fidelity::Listing;

    #[test]
    fn twins_agree_if_they_are_one_single_precision_number() {
        let disagreeing = |listed: &str| {
            let station = format!(
                " X= 0.1400000E+00 THETA= 0.1173410E-03 DEL= 0.9989874E-03\n DELT= 0.1512603E-02 HL= 0.4346694E+02\n \
                 .14 43.466938 {listed} 1.1734105E-04 1.5126028E-03\n"
            );
            Listing::parse(station)
                .blocks()
                .next()
                .unwrap()
                .disagreeing_twins()
        };
        assert_eq!(disagreeing("9.989873E-04"), None);
        assert_eq!(disagreeing("9.989872E-04"), Some("DEL"));
    }
}
