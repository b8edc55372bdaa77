//! An O.OUT file, parsed back into stations and named values.
//!
//! Besides giving its stations, a [`Listing`] can tell whether it is complete: whether it was cut
//! short, prints too few digits, or holds several outputs one after another.

use std::path::Path;

use super::contents::Contents;
use super::line::unquoted;
use super::printed::PrintedNumber;
use super::reader;
use super::station::PrintedStation;
use crate::Error;
use crate::files::text::{MAX_LISTING_BYTES, Text, lines, read_bytes, without_mail_codes};
use crate::legacy::Stage;

/// A run passes only if it gives every x and h, and the transition point, to this many digits.
pub(in crate::fidelity) const MIN_DIGITS: u32 = 4;

/// A line that is quoted in a report is cut to this many characters.
const MAX_QUOTED_LINE: usize = 140;

/// A parsed output. Parsing never fails: a comparison lists any lines that were not understood.
#[derive(Debug, Clone)]
pub struct Listing {
    pub(in crate::fidelity) bytes: Vec<u8>,
    /// The number of lines in the same file that belong to earlier outputs.
    lines_before: usize,
    contents: Contents,
}

impl Listing {
    /// Reads and parses a file of up to 128 MiB.
    pub fn read(path: &Path) -> Result<Self, Error> {
        read_bytes(path, MAX_LISTING_BYTES).map(Self::parse)
    }

    /// Parses a file's bytes.
    pub fn parse(bytes: impl Into<Vec<u8>>) -> Self {
        Self::parse_after(0, None, bytes.into())
    }

    /// Parses the part of a file that follows its first `lines_before` lines. `previous` is the
    /// output that ends there.
    fn parse_after(lines_before: usize, previous: Option<&Self>, mut bytes: Vec<u8>) -> Self {
        bytes.shrink_to_fit();
        let previous_end = previous.and_then(|output| {
            let mut stations = output.printed_stations();
            stations.rfind(|station| !station.is_turbulent())
        });
        Self {
            contents: reader::read(&decode(&bytes), lines_before, previous_end),
            lines_before,
            bytes,
        }
    }

    /// The number of stations in the output.
    pub fn stations(&self) -> usize {
        self.contents.station_ends.len()
    }

    /// The stations, in the order of the output.
    pub(in crate::fidelity) fn printed_stations(
        &self,
    ) -> impl DoubleEndedIterator<Item = PrintedStation<'_>> + Clone {
        self.contents.stations()
    }

    /// Each station paired with the one after it.
    pub(in crate::fidelity) fn neighbouring_stations(
        &self,
    ) -> impl Iterator<Item = (PrintedStation<'_>, PrintedStation<'_>)> {
        self.printed_stations().zip(self.printed_stations().skip(1))
    }

    pub(in crate::fidelity) fn last_station(&self) -> Option<PrintedStation<'_>> {
        self.contents.last_station()
    }

    pub(in crate::fidelity) fn first_turbulent_station(&self) -> Option<PrintedStation<'_>> {
        self.printed_stations()
            .find(|station| station.is_turbulent())
    }

    /// The station at which the boundary layer turns turbulent.
    pub(in crate::fidelity) fn transition(&self) -> Option<PrintedStation<'_>> {
        self.printed_stations()
            .find(|station| station.stage == Stage::Transition)
    }

    /// The numbers of every station, in order.
    pub(in crate::fidelity) fn numbers(&self) -> &[PrintedNumber] {
        &self.contents.numbers
    }

    /// The number on each `ERROR IN DELTA` line.
    pub(in crate::fidelity) fn error_lines(&self) -> &[PrintedNumber] {
        &self.contents.error_lines
    }

    /// The first line on which one of the old program's labels has no number that can be compared.
    /// An output with such a line cannot pass.
    pub(in crate::fidelity) fn unreadable_line(&self) -> Option<usize> {
        self.contents.unreadable_line
    }

    /// The first line with a value at x = 0 that is left over from another case.
    pub(super) fn left_over_line(&self) -> Option<usize> {
        self.contents.left_over_line
    }

    /// Whether the file stops on this line, without a line end.
    pub(super) fn stops_within_line(&self, number: usize) -> bool {
        let text = decode(&self.bytes);
        !text.ends_with(['\n', '\r']) && self.lines_before + lines(&text).count() == number
    }

    /// The distance of the furthest station, in feet.
    pub(in crate::fidelity) fn length(&self) -> f64 {
        self.printed_stations()
            .map(PrintedStation::x)
            .fold(0.0, f64::max)
    }

    /// Whether the output holds nothing but blank lines. A *stray* line is one that holds something
    /// which belongs to no station.
    pub(in crate::fidelity) fn is_blank(&self) -> bool {
        self.stations() == 0
            && self.error_lines().is_empty()
            && self.unreadable_line().is_none()
            && self.contents.stray_lines.is_empty()
    }

    /// Whether any station gives its heat-transfer coefficient.
    pub(super) fn has_any_h(&self) -> bool {
        self.printed_stations().any(|station| station.h().is_some())
    }

    /// The line of the file on which this output begins.
    pub(in crate::fidelity) fn first_line(&self) -> usize {
        self.lines_before + 1
    }

    /// The lines after which another output begins, if the file holds several. A new output shows
    /// itself by starting again at x = 0.
    pub(super) fn output_boundaries(&self) -> impl Iterator<Item = usize> {
        self.neighbouring_stations()
            .filter(|(previous, next)| previous.x() > 0.0 && next.stage == Stage::Stagnation)
            .filter_map(|(previous, _)| previous.last_line())
    }

    /// Splits a file into the outputs that it holds.
    pub(in crate::fidelity) fn into_outputs(self) -> Vec<Self> {
        let boundaries: Vec<usize> = self.output_boundaries().collect();
        if boundaries.is_empty() {
            return vec![self];
        }
        let text = decode(&self.bytes);
        // The file may be large, so free its parsed form before parsing the parts.
        drop(self);

        let mut boundaries = boundaries.into_iter().peekable();
        let mut outputs = Vec::new();
        let mut lines_before = 0;
        let mut start = 0;
        for line in lines(&text) {
            if let Some(boundary) = boundaries.next_if_eq(&(line.number - 1)) {
                let bytes = text[start..line.start].into();
                outputs.push(Self::parse_after(lines_before, outputs.last(), bytes));
                lines_before = boundary;
                start = line.start;
            }
        }
        let bytes = text[start..].into();
        outputs.push(Self::parse_after(lines_before, outputs.last(), bytes));
        outputs
    }

    /// The first station that prints too little for a run to pass, and the name of the value that
    /// is missing or has fewer than [`MIN_DIGITS`] digits.
    pub(in crate::fidelity) fn first_insufficient_station(
        &self,
    ) -> Option<(PrintedStation<'_>, &'static str)> {
        let has_enough_digits = |number: Option<PrintedNumber>| {
            number.is_some_and(|number| number.digits() >= MIN_DIGITS)
        };
        // In a format such as F8.4, the first stations have fewer significant digits than the last,
        // but are located just as well. So x may instead have a resolution that gives the furthest
        // station enough digits. The last of those digits has the power `first_digit_power + 1 −
        // MIN_DIGITS`. An extra 0.5 keeps the limit between two powers of ten.
        let first_digit_power = self.length().log10().floor();
        let coarsest_resolution = 10f64.powf(first_digit_power + 1.5 - f64::from(MIN_DIGITS));

        for station in self.printed_stations() {
            let position = station.position();
            if !has_enough_digits(position) {
                if station.stage == Stage::Transition {
                    return Some((station, "the transition point"));
                }
                if position.is_some_and(|x| x.resolution() > coarsest_resolution && x.value != 0.0)
                {
                    return Some((station, "x"));
                }
            }
            if !has_enough_digits(station.h()) {
                return Some((station, "h"));
            }
        }
        None
    }

    /// Whether the output stops where the old program never does: within a station, or before
    /// transition.
    pub(in crate::fidelity) fn looks_unfinished(&self) -> bool {
        let Some(last) = self.last_station() else {
            return false;
        };
        if !self.has_any_h() {
            return false;
        }

        let previous = self.printed_stations().nth_back(1);
        let stops_before_h =
            last.h().is_none() && previous.is_some_and(|station| station.h().is_some());
        let stops_before_transition = self.transition().is_none() && !last.is_turbulent();
        stops_before_h || stops_before_transition || self.is_cut_short()
    }

    /// Whether the end of the file shows that it was cut: the last station lacks numbers or digits
    /// that the two stations before it have.
    pub(in crate::fidelity) fn is_cut_short(&self) -> bool {
        let Some(last) = self.last_station() else {
            return false;
        };
        let previous_two = self.printed_stations().rev().skip(1).take(2);
        let mut similar_stations = previous_two.filter(|station| station.stage == last.stage);

        let usual_count = similar_stations
            .clone()
            .map(PrintedStation::usual_field_count)
            .min();
        if usual_count.is_some_and(|usual| usual > last.usual_field_count()) {
            return true;
        }

        // The remaining signs are those of a cut in the middle of a line.
        let text = decode(&self.bytes);
        let unterminated_line = text.rsplit(['\n', '\r']).next().unwrap_or_default();
        if unterminated_line.is_empty() {
            return false;
        }
        // A station begins with `X=`, so the cut may have left only a part of that.
        let ends_in_first_label = "X=".starts_with(unquoted(unterminated_line));
        if ends_in_first_label {
            return true;
        }

        let Some(final_number) = last.numbers.iter().max_by_key(|number| number.line()) else {
            return false;
        };
        let is_more_precise = |number: PrintedNumber| {
            number.digits() > final_number.digits()
                && number.resolution() < final_number.resolution()
        };
        let has_lost_digits = similar_stations.any(|station| {
            station
                .labelled(final_number.name())
                .is_some_and(is_more_precise)
        });
        has_lost_digits || last.inconsistent_quantity().is_some()
    }

    /// Calls `visit` with the number and text of each line that holds something which belongs to no
    /// station.
    pub(super) fn visit_stray_lines(&self, mut visit: impl FnMut(usize, &str)) {
        if self.contents.stray_lines.is_empty() {
            return;
        }
        let mut stray_lines = self
            .contents
            .stray_lines
            .iter()
            .map(|&line| line as usize)
            .peekable();
        for line in lines(&decode(&self.bytes)) {
            if let Some(number) = stray_lines.next_if_eq(&(self.lines_before + line.number)) {
                visit(number, line.text);
            }
        }
    }

    /// The text of a line, shortened and made safe for a terminal.
    pub(super) fn quoted_line(&self, number: usize) -> String {
        let text = decode(&self.bytes);
        let line = lines(&text).find(|line| self.lines_before + line.number == number);
        excerpt(line.map_or("", |line| line.text), MAX_QUOTED_LINE)
    }
}

/// The first `length` characters of a line, with spaces in place of control characters.
pub(super) fn excerpt(line: &str, length: usize) -> String {
    line.trim_end()
        .chars()
        .take(length)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}

/// Decodes a file's bytes. A listing does not store the text, because it is seldom needed again.
fn decode(bytes: &[u8]) -> String {
    without_mail_codes(Text::decode(Path::new(""), bytes).content)
}
