//! The numbers of a parsed output, grouped into stations.
//!
//! `reader` fills the [`Contents`] one station at a time. [`Contents::finish`] then makes the two
//! corrections that need a view of the whole output.
//!
//! A station prints most values after a label. It then repeats five of them on an unlabelled
//! `PRINT*` line, and those are called *listed*. A *stray* is anything that belongs to no station.
//! The *owner* is whoever edited and ran this copy of the old program.

use super::line::ROW_LENGTH;
use super::printed::PrintedNumber;
use super::station::PrintedStation;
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
    pub fn finish(mut self) -> Self {
        self.drop_changed_columns();
        self.find_unmarked_transition();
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

    fn station(&self, index: usize) -> PrintedStation<'_> {
        let start = match index {
            0 => 0,
            _ => self.station_ends[index - 1].end,
        };
        let StationEnd { end, stage } = self.station_ends[index];
        PrintedStation {
            numbers: &self.numbers[start as usize..end as usize],
            stage,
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
