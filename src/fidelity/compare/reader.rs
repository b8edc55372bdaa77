//! Groups an output's numbers into stations.
//!
//! Owners of the old program added titles, added and dropped WRITE statements, and changed FORMATs,
//! so no layout is assumed. A new station begins at the label X, or wherever a label occurs for the
//! second time. Five unlabelled numbers make a *row*, which may be the `PRINT*` line on which the
//! station repeats five of its values. Anything that belongs to no station is a *stray*: it is not
//! compared, and the report lists its line.
//!
//! If the owner dropped every labelled WRITE, each station is just one row. But a row may also come
//! from an unrelated `PRINT*` that the owner added. So the text is first read on the assumption
//! that a row by itself is a station. If that puts the stations out of order, the assumption was
//! wrong, and the text is read again without it.

use super::contents::{Contents, Row, StationEnd, are_far_apart, row_names};
use super::line::{ROW_LENGTH, Token, tokenize, unquoted};
use super::printed::{ERROR_TARGET, PrintedNumber, TRANSITION};
use super::station::PrintedStation;
use crate::files::text::lines;
use crate::legacy::Stage;

/// The labels that only a laminar station has.
const LAMINAR_LABELS: [&str; 8] = [
    "DEL", "DELSTR", "UDQVIS", "TRMCRT", "ALAM", "DELTA", "DELT", "HL",
];
/// The labels that only a turbulent station has.
const TURBULENT_LABELS: [&str; 4] = ["CF2", "RHO", "TUQV", "HX"];

// A parsed number takes more memory than its shortest spelling. The following limits, which no real
// output comes near, keep the parsed form of any file under ten times the file's size.

/// A line that is longer than this is a stray.
const MAX_LINE_BYTES: usize = 1000;
/// Any file may hold this many numbers, however short it is.
const NUMBERS_ALWAYS_ALLOWED: usize = 20_000;
/// A file may hold one more number for every so many of its bytes. Further lines are strays.
const MIN_BYTES_PER_NUMBER: usize = 8;
/// Repeated values are not merged into a station if that would give it more numbers than this.
const MAX_NUMBERS_PER_STATION: usize = 64;
/// Any rows of a station beyond this many are strays.
const MAX_ROWS_PER_STATION: usize = 4;

/// Parses `text`, which begins after `lines_before` lines of its file.
pub(super) fn read(text: &str, lines_before: usize) -> Contents {
    let mut reader = Reader {
        lone_rows_are_stations: true,
        ..Reader::default()
    };
    reader.read(text, lines_before);

    if reader.found_row_out_of_order {
        reader = Reader::default();
        reader.read(text, lines_before);
    }
    reader.contents.finish()
}

/// The station that is being read.
#[derive(Default)]
struct OpenStation {
    labelled: Vec<PrintedNumber>,
    /// The candidates for the station's `PRINT*` line.
    rows: Vec<Row>,
    /// Whether the station has the *banner*, a line that ends in the word TRANSITION.
    has_banner: bool,
    /// Whether a row came before any label.
    began_with_row: bool,
}

impl OpenStation {
    fn has_any_label(&self, names: &[&str]) -> bool {
        self.labelled
            .iter()
            .any(|number| names.contains(&number.name()))
    }

    /// Whether a labelled number belongs to the next station, and not to this one.
    fn is_ended_by(&self, number: PrintedNumber) -> bool {
        match (number.name(), &self.labelled[..]) {
            // The transition's heading, `TRANSITION AT X=`, is followed by the `X` of the same
            // station.
            ("X", &[heading]) if heading.name() == TRANSITION && self.rows.is_empty() => {
                !heading.is_same_position(number)
            }
            ("X" | TRANSITION, _) => true,
            (_, labelled) => labelled.iter().any(|seen| seen.is_same_quantity(number)),
        }
    }
}

/// The state of one pass over a text.
#[derive(Default)]
struct Reader {
    /// Whether a row by itself counts as a station.
    lone_rows_are_stations: bool,
    contents: Contents,
    open_station: OpenStation,
    /// Unlabelled numbers that may be the start of a row that is wrapped over several lines.
    partial_row: Vec<PrintedNumber>,
    /// Whether the last complete station began with a row.
    previous_began_with_row: bool,
    /// Whether a station that began with a row was out of order with its neighbour.
    found_row_out_of_order: bool,
    is_past_transition: bool,
}

impl Reader {
    fn read(&mut self, text: &str, lines_before: usize) {
        let mut lines = lines(text)
            .filter(|line| !unquoted(line.text).is_empty())
            .peekable();

        while let Some(line) = lines.next() {
            let line_number = lines_before + line.number;
            let mut text = unquoted(line.text).to_string();

            // An e-mail may wrap a line between a label and its number.
            if text.ends_with('=')
                && text.len() <= MAX_LINE_BYTES
                && let Some(rest) = lines.next_if(|next| starts_with_number(next.text))
            {
                text = format!("{text} {}", unquoted(rest.text));
            }

            let numbers_held = self.contents.numbers.len() + self.contents.error_lines.len();
            let numbers_allowed = NUMBERS_ALWAYS_ALLOWED + line.start / MIN_BYTES_PER_NUMBER;
            let tokens = if text.len() <= MAX_LINE_BYTES && numbers_held < numbers_allowed {
                tokenize(&text, line_number)
            } else {
                Vec::new()
            };
            self.add_line(&tokens, line_number as u32);
        }

        self.discard_partial_row();
        self.close_station();
    }

    fn add_line(&mut self, tokens: &[Token], line_number: u32) {
        // A title or a remark may hold anything. So a line is skipped if a word comes before its
        // first label.
        let is_prose = match tokens.iter().find(|token| !token.is_unlabelled()) {
            // A line has no tokens if it was too long, or past the limit on numbers.
            None => tokens.is_empty(),
            Some(first) => *first == Token::Word,
        };
        if is_prose {
            self.contents.stray_lines.push(line_number);
            self.discard_partial_row();
            return;
        }

        let is_stray = |token: &Token| matches!(token, Token::UnknownLabel | Token::Word);
        if tokens.iter().any(is_stray) {
            self.contents.stray_lines.push(line_number);
        }

        // Each group is either a run of unlabelled numbers, or one token of another kind.
        for group in tokens.chunk_by(|a, b| a.is_unlabelled() && b.is_unlabelled()) {
            let continues_row =
                group[0].is_unlabelled() && self.partial_row.len() + group.len() <= ROW_LENGTH;
            if !continues_row {
                self.discard_partial_row();
            }

            for &token in group {
                match token {
                    Token::Labelled(number) => self.add_labelled(number),
                    Token::Unlabelled(number) => self.partial_row.push(number),
                    Token::Banner => self.add_banner(),
                    Token::UnknownLabel | Token::Word => {}
                }
            }

            if let Ok(row) = Row::try_from(&self.partial_row[..]) {
                self.partial_row.clear();
                self.add_row(row);
            }
        }
    }

    fn discard_partial_row(&mut self) {
        self.contents.add_strays(self.partial_row.drain(..));
    }

    fn add_labelled(&mut self, number: PrintedNumber) {
        // The number on an `ERROR IN DELTA` line belongs to no station.
        if number.name() == ERROR_TARGET {
            self.contents.error_lines.push(number);
            return;
        }
        if self.open_station.is_ended_by(number) {
            self.close_station();
        }
        self.open_station.labelled.push(number);
    }

    fn add_banner(&mut self) {
        // The banner comes before its station's `PRINT*` line, so a row that has been read already
        // belongs to the previous station.
        if self.open_station.began_with_row {
            self.close_station();
        }
        self.open_station.has_banner = true;
    }

    fn add_row(&mut self, row: Row) {
        // The first number of a `PRINT*` line is the station's distance.
        if self.lone_rows_are_stations
            && let Some(first_row) = self.open_station.rows.first()
            && !first_row[0].is_same_position(row[0])
        {
            self.close_station();
        }

        let station = &mut self.open_station;
        if station.labelled.is_empty() {
            station.began_with_row = true;
        }
        let may_have_rows = self.lone_rows_are_stations || !station.began_with_row;
        if may_have_rows && station.rows.len() < MAX_ROWS_PER_STATION {
            station.rows.push(row);
        } else {
            self.contents.add_strays(row);
        }
    }

    /// Ends the open station. Its numbers become a new station, a part of the previous station, or
    /// strays.
    fn close_station(&mut self) {
        let open = std::mem::take(&mut self.open_station);
        let is_transition = open.has_banner || open.has_any_label(&[TRANSITION]);
        let is_turbulent_by_position =
            self.is_past_transition && !is_transition && !open.has_any_label(&LAMINAR_LABELS);
        let is_turbulent = open.has_any_label(&TURBULENT_LABELS) || is_turbulent_by_position;
        let stage = if is_turbulent {
            Stage::Turbulent
        } else if is_transition {
            Stage::Transition
        } else {
            Stage::Laminar
        };

        let mut numbers = open.labelled;
        if let Some(row) = self.choose_row(open.rows, &numbers, stage) {
            numbers.extend(row);
        }
        let mut station = PrintedStation {
            numbers: &numbers,
            stage,
        };
        if stage == Stage::Laminar && station.x() == 0.0 {
            station.stage = Stage::Stagnation;
        }

        let previous = self.contents.last_station();
        if let Some(previous) = previous
            && is_repetition(previous, station)
        {
            // The larger of the two parts is the real station, and knows the stage.
            let merged_stage = if previous.numbers.len() < numbers.len() {
                station.stage
            } else {
                previous.stage
            };
            self.contents.station_ends.pop();
            self.end_station_with(&numbers, merged_stage);
        } else if station.position().is_some() && (numbers.len() > 1 || is_transition) {
            let is_out_of_order = previous.is_some_and(|previous| station.x() < previous.x());
            if is_out_of_order && (open.began_with_row || self.previous_began_with_row) {
                self.found_row_out_of_order = true;
            }
            self.previous_began_with_row = open.began_with_row;
            self.end_station_with(&numbers, station.stage);
        } else {
            self.contents.add_strays(numbers);
        }
    }

    /// Returns the station's `PRINT*` line with its numbers named. That is the row that agrees best
    /// with the labelled values. The other rows become strays.
    fn choose_row(
        &mut self,
        mut rows: Vec<Row>,
        labelled: &[PrintedNumber],
        stage: Stage,
    ) -> Option<Row> {
        for row in &mut rows {
            for (number, name) in row.iter_mut().zip(row_names(stage)) {
                *number = number.listed_as(name);
            }
        }

        let contradicts_label = |listed: PrintedNumber| {
            labelled
                .iter()
                .any(|&number| number.is_same_quantity(listed) && are_far_apart(number, listed))
        };
        rows.sort_by_key(|row| {
            row.iter()
                .filter(|&&listed| contradicts_label(listed))
                .count()
        });

        let (best, others) = rows.split_first()?;
        self.contents.add_strays(others.iter().flatten().copied());
        Some(*best)
    }

    /// Appends `numbers` to the contents, and records that a station ends after them.
    fn end_station_with(&mut self, numbers: &[PrintedNumber], stage: Stage) {
        self.contents.numbers.extend(numbers);
        let end = self.contents.numbers.len() as u32;
        self.contents.station_ends.push(StationEnd { end, stage });
        self.is_past_transition = matches!(stage, Stage::Transition | Stage::Turbulent);
    }
}

fn starts_with_number(line: &str) -> bool {
    tokenize(unquoted(line), 0)
        .first()
        .is_some_and(Token::is_unlabelled)
}

/// Whether two groups of numbers are really one station. That is so if one of them comes from an
/// added WRITE, which prints at most half of the other's values again.
fn is_repetition(previous: PrintedStation, next: PrintedStation) -> bool {
    let previous_count = previous.numbers.len();
    let next_count = next.numbers.len();

    let is_same_station = previous.is_at_same_position(next)
        || (next.position().is_none() && next_count < previous_count);
    let is_one_much_smaller = 2 * previous_count.min(next_count) <= previous_count.max(next_count);

    is_same_station
        && next_count > 0
        && is_one_much_smaller
        && previous_count + next_count <= MAX_NUMBERS_PER_STATION
}
