//! The numbers that an output prints for one station.
//!
//! A quantity can occur more than once in a station: after its label, on the unlabelled `PRINT*`
//! line, and in any WRITE statement that the program's owner added.

use super::overflow::Overflow;
use super::printed::{PrintedNumber, TRANSITION};
use crate::legacy::Stage;

/// The labels that only a laminar station has, apart from that of its h.
pub(super) const LAMINAR_LABELS: [&str; 7] =
    ["DEL", "DELSTR", "UDQVIS", "TRMCRT", "ALAM", "DELTA", "DELT"];
/// The labels that only a turbulent station has, apart from that of its h. `RHO` is not among them,
/// because the old program computes it at every station.
pub(super) const TURBULENT_LABELS: [&str; 2] = ["CF2", "TUQV"];

/// Whether the unchanged program prints this quantity, or an h of either name, at such a station.
pub(super) fn is_printed_at(name: &str, stage: Stage) -> bool {
    if stage == Stage::Turbulent {
        !LAMINAR_LABELS.contains(&name)
    } else {
        !TURBULENT_LABELS.contains(&name) && name != "RHO"
    }
}

/// The label that the unchanged program gives to h at such a station.
pub(super) fn h_label(stage: Stage) -> &'static str {
    if stage == Stage::Turbulent {
        "HX"
    } else {
        "HL"
    }
}

/// A view of one station of a parsed output.
#[derive(Debug, Clone, Copy)]
pub(in crate::fidelity) struct PrintedStation<'a> {
    pub numbers: &'a [PrintedNumber],
    /// The station's labelled fields that hold asterisks.
    pub overflows: &'a [Overflow],
    pub stage: Stage,
}

impl<'a> PrintedStation<'a> {
    /// A view of these numbers as one station, which has no field of asterisks.
    pub(super) fn of(numbers: &'a [PrintedNumber], stage: Stage) -> Self {
        Self {
            numbers,
            overflows: &[],
            stage,
        }
    }

    /// The numbers of quantities that the unchanged program does not print at such a station.
    pub fn added_numbers(self) -> impl Iterator<Item = PrintedNumber> {
        self.numbers
            .iter()
            .copied()
            .filter(move |number| !is_printed_at(number.name(), self.stage))
    }

    /// The numbers that the unchanged program prints too, without those that only repeat one.
    pub(super) fn usual_numbers(self) -> impl Iterator<Item = PrintedNumber> {
        let is_usual = move |&(index, number): &(usize, PrintedNumber)| {
            let mut earlier = self.numbers[..index].iter();
            is_printed_at(number.name(), self.stage) && !earlier.any(|it| it.is_same_field(number))
        };
        let numbers = self.numbers.iter().copied().enumerate();
        numbers.filter(is_usual).map(|(_, number)| number)
    }

    /// The number of [`Self::usual_numbers`] and of fields of asterisks.
    pub(super) fn usual_field_count(self) -> usize {
        self.usual_numbers().count() + self.overflows.len()
    }

    /// Every number that the station prints for the named quantity.
    pub fn occurrences(self, name: &str) -> impl Iterator<Item = PrintedNumber> {
        self.numbers
            .iter()
            .copied()
            .filter(move |number| number.name() == name)
    }

    /// The most precise number that the station prints for the named quantity.
    pub fn get(self, name: &str) -> Option<PrintedNumber> {
        self.occurrences(name)
            .min_by_key(|number| number.last_digit_power())
    }

    /// The first number that follows the given label.
    pub fn labelled(self, name: &str) -> Option<PrintedNumber> {
        self.occurrences(name).find(|number| !number.is_listed)
    }

    /// The number on the `PRINT*` line that stands for the named quantity.
    pub(super) fn listed(self, name: &str) -> Option<PrintedNumber> {
        self.occurrences(name).find(|number| number.is_listed)
    }

    /// The station's distance, from `X` or from the heading `TRANSITION AT X=`, whichever is more
    /// precise.
    pub fn position(self) -> Option<PrintedNumber> {
        [self.get("X"), self.get(TRANSITION)]
            .into_iter()
            .flatten()
            .min_by_key(|number| number.last_digit_power())
    }

    /// The station's distance in feet, or NaN if it prints none.
    pub fn x(self) -> f64 {
        self.position().map_or(f64::NAN, |number| number.value)
    }

    /// The distance to quote in a message: the labelled `X`, unless that has been shortened.
    pub fn x_for_messages(self) -> f64 {
        match self.labelled("X") {
            Some(x) if !x.is_shortened() => x.value,
            _ => self.x(),
        }
    }

    /// Whether both stations print a distance, and it is the same one.
    pub fn is_at_same_position(self, other: PrintedStation) -> bool {
        match (self.position(), other.position()) {
            (Some(a), Some(b)) => a.is_same_position(b),
            _ => false,
        }
    }

    /// The heat-transfer coefficient: `HX` at a turbulent station, and otherwise `HL`.
    pub fn h(self) -> Option<PrintedNumber> {
        self.get(h_label(self.stage))
    }

    /// The number of the first line that holds one of the station's numbers.
    pub fn first_line(self) -> Option<usize> {
        self.numbers.iter().map(|number| number.line()).min()
    }

    /// The number of the last line that holds one of the station's numbers.
    pub(super) fn last_line(self) -> Option<usize> {
        self.numbers.iter().map(|number| number.line()).max()
    }

    pub fn is_turbulent(self) -> bool {
        self.stage == Stage::Turbulent
    }

    /// The first quantity that the station prints twice with different values. No compiler does
    /// that, so the output has been edited or damaged.
    pub fn inconsistent_quantity(self) -> Option<&'static str> {
        for &number in self.numbers {
            let most_precise = match number.name() {
                "X" | TRANSITION => self.position(),
                name => self.get(name),
            };
            if most_precise.is_some_and(|precise| !precise.agrees_with(number)) {
                return Some(number.name());
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use crate::fidelity::Listing;

    /// Parses a station whose `PRINT*` line gives `DEL` as `listed_del`.
    fn inconsistent_quantity(listed_del: &str) -> Option<&'static str> {
        let listing = Listing::parse(format!(
            " X= 0.1400000E+00 THETA= 0.1173410E-03 DEL= 0.9989874E-03\n \
             DELT= 0.1512603E-02 HL= 0.4346694E+02\n \
             .14 43.466938 {listed_del} 1.1734105E-04 1.5126028E-03\n"
        ));
        let station = listing.printed_stations().next().unwrap();
        station.inconsistent_quantity()
    }

    #[test]
    fn a_listed_and_a_labelled_number_agree_if_they_are_the_same_f32() {
        // The labelled `DEL` is 9.989874E-04. The first value rounds to the same `f32`, and the
        // second does not.
        assert_eq!(inconsistent_quantity("9.989873E-04"), None);
        assert_eq!(inconsistent_quantity("9.989872E-04"), Some("DEL"));
    }
}
