//! The numbers of a parsed output, grouped into stations.
//!
//! `reader` fills the [`Contents`] one station at a time. [`Contents::finish`] then makes the
//! corrections that need a view of the whole output.
//!
//! A station prints most values after a label. It then repeats five of them on an unlabelled
//! `PRINT*` line, and those are called *listed*. A *stray* is anything that belongs to no station.
//! The *owner* is whoever edited and ran this copy of the old program.

use std::collections::BTreeMap;
use std::ops::Range;

use super::left_over::{are_left_over, may_be_left_over};
use super::line::ROW_LENGTH;
use super::overflow::{Format, Overflow};
use super::printed::{PrintedNumber, is_h};
use super::station::{PrintedStation, h_label};
use crate::legacy::Stage;

/// The quantities on the `PRINT*` line of a station that is not turbulent: the distance, h, and the
/// layer's thickness, momentum thickness and thermal thickness.
const LAMINAR_ROW: [&str; ROW_LENGTH] = ["X", "HL", "DEL", "THETA", "DELT"];
/// The quantities on the `PRINT*` line of a turbulent station: the distance, h, a friction term,
/// the momentum thickness and its Reynolds number.
const TURBULENT_ROW: [&str; ROW_LENGTH] = ["X", "HX", "CF2", "THETA", "TUQV"];

/// Two numbers that differ by more than this fraction of the larger are taken for two quantities,
/// and not for one quantity with an error.
const FAR_APART: f64 = 0.2;

/// Five unlabelled numbers, which may be a station's `PRINT*` line.
pub(super) type Row = [PrintedNumber; ROW_LENGTH];

/// Everything that was read from one text.
#[derive(Debug, Clone, Default)]
pub(super) struct Contents {
    /// The numbers of every station, in order.
    pub numbers: Vec<PrintedNumber>,
    /// One entry for each station, in order.
    pub station_ends: Vec<StationEnd>,
    /// The number on each `ERROR IN DELTA` line.
    pub error_lines: Vec<PrintedNumber>,
    /// The line numbers of the lines that hold something which belongs to no station.
    pub stray_lines: Vec<u32>,
    /// The labelled fields that hold asterisks, in order.
    pub overflows: Vec<Overflow>,
    /// The first line on which one of the old program's labels has no number that a station holds.
    pub unreadable_line: Option<usize>,
    /// The first line with a value at x = 0 that is left over from another case. Such values have
    /// been replaced by zero.
    pub left_over_line: Option<usize>,
}

/// Where a station's numbers end, and which stage of the march it is in.
#[derive(Debug, Clone, Copy)]
pub(super) struct StationEnd {
    /// The index in [`Contents::numbers`] after the station's last number.
    pub end: u32,
    pub stage: Stage,
}

/// One column of the `PRINT*` lines of either the laminar or the turbulent stations.
#[derive(Clone, Copy, PartialEq)]
struct Column {
    is_turbulent: bool,
    /// The quantity that the thesis's program prints in this column.
    name: &'static str,
}

impl Contents {
    /// Makes the corrections that depend on the whole output, and sorts the stray lines.
    /// `previous_end` is the last laminar station of the output before this one in the same file.
    pub fn finish(mut self, previous_end: Option<PrintedStation>) -> Self {
        self.rename_h();
        self.drop_changed_columns();
        self.find_unmarked_transition();
        self.place_overflows();
        self.clear_left_over_values(previous_end);
        self.stray_lines.sort_unstable();
        self.stray_lines.dedup();
        self.numbers.shrink_to_fit();
        self
    }

    pub fn stations(&self) -> impl DoubleEndedIterator<Item = PrintedStation<'_>> + Clone {
        (0..self.station_ends.len()).map(|index| self.station(index))
    }

    pub fn last_station(&self) -> Option<PrintedStation<'_>> {
        self.stations().next_back()
    }

    pub fn station(&self, index: usize) -> PrintedStation<'_> {
        let overflows_before = |index| self.overflows.partition_point(|it| it.station < index);
        PrintedStation {
            numbers: &self.numbers[self.range_of(index)],
            overflows: &self.overflows[overflows_before(index)..overflows_before(index + 1)],
            stage: self.station_ends[index].stage,
        }
    }

    /// The indices in [`Contents::numbers`] of one station's numbers.
    fn range_of(&self, index: usize) -> Range<usize> {
        let start = match index {
            0 => 0,
            _ => self.station_ends[index - 1].end,
        };
        start as usize..self.station_ends[index].end as usize
    }

    /// Adds numbers to a station that has been read already.
    pub fn extend_station(&mut self, index: usize, numbers: &[PrintedNumber]) {
        let end = self.range_of(index).end;
        self.numbers.splice(end..end, numbers.iter().copied());
        for station in &mut self.station_ends[index..] {
            station.end += numbers.len() as u32;
        }
    }

    /// Records a line on which one of the old program's labels has no number that can be compared.
    pub fn add_unreadable(&mut self, line: usize) {
        self.unreadable_line = Some(self.unreadable_line.unwrap_or(line).min(line));
    }

    /// Gives each h the label that suits its station, whichever of the two it was printed under.
    fn rename_h(&mut self) {
        for index in 0..self.station_ends.len() {
            let label = h_label(self.station_ends[index].stage);
            let range = self.range_of(index);
            for number in &mut self.numbers[range] {
                if is_h(number.name()) {
                    *number = number.renamed(label);
                }
            }
        }
    }

    /// Gives each field of asterisks its station, which is the last to begin on or before its line,
    /// and its format.
    fn place_overflows(&mut self) {
        let mut overflows = std::mem::take(&mut self.overflows);
        if self.station_ends.is_empty() {
            if let Some(first) = overflows.first() {
                self.add_unreadable(first.line);
            }
            return;
        }

        let mut formats = BTreeMap::new();
        let mut index = 0;
        for overflow in &mut overflows {
            while index + 1 < self.station_ends.len()
                && self.station(index + 1).first_line() <= Some(overflow.line)
            {
                index += 1;
            }
            let station = self.station(index);
            overflow.station = index;
            if is_h(overflow.name) {
                overflow.name = h_label(station.stage);
            }

            // The laminar and the turbulent stations have their own FORMAT statements.
            let name = overflow.name;
            let is_turbulent = station.is_turbulent();
            overflow.format = *formats.entry((name, is_turbulent)).or_insert_with(|| {
                let alike = self
                    .stations()
                    .filter(|other| other.is_turbulent() == is_turbulent);
                Format::of(alike.filter_map(|other| other.labelled(name)))
            });
        }
        self.overflows = overflows;
    }

    /// Replaces the values at x = 0 that are left over from another case by the zeros of a first
    /// case.
    fn clear_left_over_values(&mut self, end_before_text: Option<PrintedStation>) {
        let mut last_laminar = None;
        for index in 0..self.station_ends.len() {
            let station = self.station(index);
            if station.is_turbulent() {
                continue;
            }
            let previous_end = last_laminar.map(|last| self.station(last));
            last_laminar = Some(index);
            if station.stage != Stage::Stagnation
                || !are_left_over(station, previous_end.or(end_before_text))
            {
                continue;
            }

            let range = self.range_of(index);
            for number in &mut self.numbers[range] {
                if may_be_left_over(*number) {
                    self.left_over_line.get_or_insert(number.line());
                    *number = number.zeroed();
                }
            }
        }
    }

    /// Records the lines of numbers that belong to no station.
    pub fn add_strays(&mut self, numbers: impl IntoIterator<Item = PrintedNumber>) {
        for number in numbers {
            let line = number.line() as u32;
            if self.stray_lines.last() != Some(&line) {
                self.stray_lines.push(line);
            }
        }
    }

    /// Finds the transition in an output that has neither of the two lines that announce it. It is
    /// the last laminar station, if the Reynolds number `UDQVIS` there has reached the limit
    /// `TRMCRT`.
    fn find_unmarked_transition(&mut self) {
        let stations = &self.station_ends;
        if stations
            .iter()
            .any(|station| station.stage == Stage::Transition)
        {
            return;
        }
        let Some(index) = stations
            .iter()
            .rposition(|station| station.stage != Stage::Turbulent)
        else {
            return;
        };

        let station = self.station(index);
        if station.stage == Stage::Laminar
            && let Some(reynolds) = station.get("UDQVIS")
            && let Some(limit) = station.get("TRMCRT")
            && reynolds.value >= limit.value
        {
            self.station_ends[index].stage = Stage::Transition;
        }
    }

    /// Turns a column of the `PRINT*` lines into strays if the owner made it print another
    /// quantity. Its values would otherwise be reported as wrong.
    fn drop_changed_columns(&mut self) {
        let mut changed_columns = Vec::new();
        for (is_turbulent, names) in [(false, LAMINAR_ROW), (true, TURBULENT_ROW)] {
            for name in names {
                let column = Column { is_turbulent, name };
                if self.holds_another_quantity(column) {
                    changed_columns.push(column);
                }
            }
        }
        if changed_columns.is_empty() {
            return;
        }

        let mut kept = Self::default();
        for station in self.stations() {
            for &number in station.numbers {
                let column = Column {
                    is_turbulent: station.is_turbulent(),
                    name: number.name(),
                };
                if number.is_listed && changed_columns.contains(&column) {
                    kept.add_strays([number]);
                } else {
                    kept.numbers.push(number);
                }
            }
            kept.station_ends.push(StationEnd {
                end: kept.numbers.len() as u32,
                stage: station.stage,
            });
        }
        self.numbers = kept.numbers;
        self.station_ends = kept.station_ends;
        self.stray_lines.append(&mut kept.stray_lines);
    }

    /// Whether a column is far from the labelled value of the same name at more than half of the
    /// stations. One station alone is not enough.
    fn holds_another_quantity(&self, column: Column) -> bool {
        let mut compared = 0;
        let mut far_apart = 0;
        for station in self.stations() {
            if station.is_turbulent() == column.is_turbulent
                && let Some(labelled) = station.labelled(column.name)
                && let Some(listed) = station.listed(column.name)
            {
                compared += 1;
                if are_far_apart(labelled, listed) {
                    far_apart += 1;
                }
            }
        }
        far_apart >= 2 && 2 * far_apart > compared
    }
}

/// The quantities that the `PRINT*` line repeats at a station of this stage.
pub(super) fn row_names(stage: Stage) -> [&'static str; ROW_LENGTH] {
    match stage {
        Stage::Turbulent => TURBULENT_ROW,
        _ => LAMINAR_ROW,
    }
}

/// Whether two numbers differ too much to be values of the same quantity.
pub(super) fn are_far_apart(a: PrintedNumber, b: PrintedNumber) -> bool {
    let larger = a.value.abs().max(b.value.abs());
    !a.agrees_with(b) && (a.value - b.value).abs() > FAR_APART * larger
}
