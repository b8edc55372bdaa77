//! Groups an output's numbers into stations.
//!
//! Owners of the old program added titles, added and dropped WRITE statements, and changed FORMATs,
//! so no layout is assumed. A new station begins at the label X, or wherever a label occurs for the
//! second time. Five unlabelled numbers make a *row*, which may be the `PRINT*` line on which the
//! station repeats five of its values. Words, and numbers without one of the program's labels that
//! belong to no station, are *strays*: they are not compared, and the report lists their lines.
//!
//! A number under one of the program's labels is never a stray. If it comes without an x, as in a
//! title or an added WRITE, it is *loose*. Loose numbers join the station before them, unless they
//! are values of the station after them. Either way they are then compared.
//!
//! If the owner dropped every labelled WRITE, each station is just one row. But a row may also come
//! from an unrelated `PRINT*` that the owner added. So the text is first read on the assumption
//! that a row by itself is a station. If that puts the stations out of order, the assumption was
//! wrong, and the text is read again without it.

use super::contents::{Contents, Row, StationEnd, are_far_apart, row_names};
use super::line::{ROW_LENGTH, Token, has_known_label, tokenize, unquoted};
use super::overflow::{Format, Overflow};
use super::printed::{ERROR_TARGET, PrintedNumber, TRANSITION};
use super::station::{LAMINAR_LABELS, PrintedStation, TURBULENT_LABELS};
use crate::files::text::lines;
use crate::legacy::Stage;

// A parsed number takes more memory than its shortest spelling. The following limits, which no real
// output comes near, keep the parsed form of any file under ten times the file's size. A
// label that lies beyond them makes its line unreadable.

/// A line that is longer than this is not parsed.
const MAX_LINE_BYTES: usize = 1000;
/// Any file may hold this many numbers, however short it is.
const NUMBERS_ALWAYS_ALLOWED: usize = 20_000;
/// A file may hold one more number for every so many of its bytes. Further lines are not parsed.
const MIN_BYTES_PER_NUMBER: usize = 8;
/// A field of asterisks takes as much memory as this many numbers.
const NUMBERS_PER_OVERFLOW: usize = size_of::<Overflow>().div_ceil(size_of::<PrintedNumber>());
/// Repeated values are not merged into a station if that would give it more numbers than this.
const MAX_NUMBERS_PER_STATION: usize = 64;
/// Any rows of a station beyond this many are strays.
const MAX_ROWS_PER_STATION: usize = 4;

/// Parses `text`, which begins after `lines_before` lines of its file. `previous_end` is the last
/// laminar station in those lines.
pub(super) fn read(
    text: &str,
    lines_before: usize,
    previous_end: Option<PrintedStation>,
) -> Contents {
    let mut reader = Reader {
        lone_rows_are_stations: true,
        ..Reader::default()
    };
    reader.read(text, lines_before);

    if reader.found_row_out_of_order {
        reader = Reader::default();
        reader.read(text, lines_before);
    }
    reader.contents.finish(previous_end)
}

/// The station that is being read.
#[derive(Default)]
struct OpenStation {
    labelled: Vec<PrintedNumber>,
    /// The candidates for the station's `PRINT*` line.
    rows: Vec<Row>,
    /// Whether the station has the *banner*, a line that ends in the word TRANSITION.
    has_banner: bool,
    /// Whether a row came before any label, apart from those in a title or a remark.
    began_with_row: bool,
    /// Whether the station has an x, or a label on a line that is no title or remark.
    has_begun: bool,
}

impl OpenStation {
    fn count_labels(&self, names: &[&str]) -> usize {
        self.labelled
            .iter()
            .filter(|number| names.contains(&number.name()))
            .count()
    }

    fn has_label(&self, name: &str) -> bool {
        self.count_labels(&[name]) > 0
    }

    /// The station's distance, from its label or else from its first row.
    fn position(&self) -> Option<PrintedNumber> {
        let labelled = PrintedStation::of(&self.labelled, Stage::Laminar).position();
        labelled.or(self.rows.first().map(|row| row[0]))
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
    /// Loose numbers that are not values of the last station, and so may be values of the next.
    waiting: Vec<PrintedNumber>,
    /// The index of the present output's transition station, once that has been read.
    transition: Option<usize>,
    /// Whether the label `HL` has occurred.
    has_seen_hl: bool,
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
            while text.ends_with('=')
                && text.len() <= MAX_LINE_BYTES
                && let Some(rest) = lines.next_if(|next| starts_with_number(next.text))
            {
                text = format!("{text} {}", unquoted(rest.text));
            }

            let numbers_held = self.contents.numbers.len()
                + self.contents.error_lines.len()
                + self.contents.overflows.len() * NUMBERS_PER_OVERFLOW;
            let numbers_allowed = NUMBERS_ALWAYS_ALLOWED + line.start / MIN_BYTES_PER_NUMBER;
            if text.len() <= MAX_LINE_BYTES && numbers_held < numbers_allowed {
                let tokens: Vec<Token> = tokenize(&text, line_number).collect();
                self.add_line(&tokens, line_number);
            } else {
                self.skip_line(&text, line_number);
            }
        }

        self.discard_partial_row();
        self.close_station();
        self.add_waiting_to_last_station();
    }

    /// Passes over a line that is beyond the limits.
    fn skip_line(&mut self, text: &str, line: usize) {
        self.contents.stray_lines.push(line as u32);
        self.discard_partial_row();
        if self.contents.unreadable_line.is_none() && has_known_label(text) {
            self.contents.add_unreadable(line);
        }
    }

    fn add_line(&mut self, tokens: &[Token], line: usize) {
        let is_compared = |token: &Token| {
            matches!(
                token,
                Token::Labelled(_) | Token::Unlabelled(_) | Token::Banner
            )
        };
        if tokens.is_empty() || !tokens.iter().all(is_compared) {
            self.contents.stray_lines.push(line as u32);
        }

        // A line is a title or a remark if a word comes before its first label. It may then hold
        // anything, so only the program's labels count.
        let first_named = tokens.iter().find(|token| !token.is_unlabelled());
        if tokens.is_empty() || first_named == Some(&Token::Word) {
            self.discard_partial_row();
            for &token in tokens.iter().filter(|token| token.has_known_label()) {
                self.add_token(token, line);
            }
            return;
        }

        // Each group is either a run of unlabelled numbers, or one token of another kind.
        for group in tokens.chunk_by(|a, b| a.is_unlabelled() && b.is_unlabelled()) {
            let continues_row =
                group[0].is_unlabelled() && self.partial_row.len() + group.len() <= ROW_LENGTH;
            if !continues_row {
                self.discard_partial_row();
            }

            for &token in group {
                self.add_token(token, line);
                if matches!(token, Token::Labelled(_)) && !self.open_station.labelled.is_empty() {
                    self.open_station.has_begun = true;
                }
            }

            if let Ok(row) = Row::try_from(&self.partial_row[..]) {
                self.partial_row.clear();
                self.add_row(row);
            }
        }
    }

    fn add_token(&mut self, token: Token, line: usize) {
        match token {
            Token::Labelled(number) => self.add_labelled(number),
            // `Contents::finish` finds the station and the format.
            Token::Asterisks { name, width } => self.contents.overflows.push(Overflow {
                name,
                line,
                station: 0,
                width,
                format: Format::Unknown,
            }),
            Token::Unreadable => self.contents.add_unreadable(line),
            Token::Unlabelled(number) => self.partial_row.push(number),
            Token::Banner => self.add_banner(),
            Token::UnknownLabel | Token::Word => {}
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
        match number.name() {
            "X" | TRANSITION => self.open_station.has_begun = true,
            "HL" => self.has_seen_hl = true,
            _ => {}
        }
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
        if !station.has_begun {
            station.began_with_row = true;
        }
        let may_have_rows = self.lone_rows_are_stations || !station.began_with_row;
        if may_have_rows && station.rows.len() < MAX_ROWS_PER_STATION {
            station.rows.push(row);
        } else {
            self.contents.add_strays(row);
        }
    }

    /// Ends the open station. Its numbers become a new station, or a part of another.
    fn close_station(&mut self) {
        let open = std::mem::take(&mut self.open_station);
        let stage = self.stage_of(&open);
        let mut numbers = open.labelled;
        if let Some(row) = self.choose_row(open.rows, &numbers, stage) {
            numbers.extend(row);
        }
        if numbers.is_empty() {
            return;
        }
        let mut station = PrintedStation::of(&numbers, stage);
        if stage == Stage::Laminar && station.x() == 0.0 {
            station.stage = Stage::Stagnation;
        }

        let previous = self.contents.last_station();
        let is_loose =
            station.position().is_none() || (numbers.len() == 1 && stage != Stage::Transition);
        if let Some(index) = self.transition
            && numbers.len() == 1
            && numbers[0].name() == TRANSITION
        {
            // A summary may repeat the transition's heading.
            self.extend_station(index, &numbers);
        } else if is_loose {
            self.add_loose(station);
        } else if previous.is_some_and(|previous| is_same_station(previous, station)) {
            self.add_waiting_to_last_station();
            self.merge_with_last_station(station);
        } else {
            let is_out_of_order = previous.is_some_and(|previous| station.x() < previous.x());
            if is_out_of_order && (open.began_with_row || self.previous_began_with_row) {
                self.found_row_out_of_order = true;
            }
            self.previous_began_with_row = open.began_with_row;
            self.add_station(station);
        }
    }

    /// Tells whether the open station is laminar, turbulent or the transition. The label of h is
    /// the weakest sign, because an owner may use either label for both regimes.
    fn stage_of(&self, open: &OpenStation) -> Stage {
        if open.has_banner || open.has_label(TRANSITION) {
            return Stage::Transition;
        }
        let laminar_count = open.count_labels(&LAMINAR_LABELS);
        let turbulent_count = open.count_labels(&TURBULENT_LABELS);

        let is_turbulent = if laminar_count == turbulent_count {
            self.is_turbulent_by_position(open)
        } else {
            turbulent_count > laminar_count
        };
        if is_turbulent {
            Stage::Turbulent
        } else {
            Stage::Laminar
        }
    }

    /// Whether the open station is turbulent, if no label but that of h can tell.
    fn is_turbulent_by_position(&self, open: &OpenStation) -> bool {
        let Some(previous) = self.contents.last_station() else {
            return false;
        };
        let position = open.position();
        if position.is_some_and(|x| x.value == 0.0) {
            return false;
        }
        if self.has_seen_hl && open.has_label("HX") && !open.has_label("HL") {
            return true;
        }

        // An added WRITE may have split the previous station in two.
        let is_at_previous = match (position, previous.position()) {
            (Some(x), Some(previous_x)) => x.is_same_position(previous_x),
            _ => true,
        };
        if is_at_previous && !open.has_label("UX") {
            return previous.is_turbulent();
        }
        matches!(previous.stage, Stage::Transition | Stage::Turbulent)
    }

    /// Adds a new station, together with the waiting numbers if they are its own.
    fn add_station(&mut self, station: PrintedStation) {
        let is_own = |&number: &PrintedNumber| agreement(station, number) == Some(true);
        if !self.contents.station_ends.is_empty() && !self.waiting.iter().all(is_own) {
            self.add_waiting_to_last_station();
        }

        self.contents.numbers.extend(station.numbers);
        self.contents.station_ends.push(StationEnd {
            end: self.contents.numbers.len() as u32,
            stage: station.stage,
        });
        self.set_last_stage(station.stage);
        self.add_waiting_to_last_station();
    }

    /// Adds numbers that have no x to the last station, or lets them wait for the next.
    fn add_loose(&mut self, loose: PrintedStation) {
        let suits_last = self.contents.last_station().is_some_and(|last| {
            let contradicts = |&number: &PrintedNumber| agreement(last, number) == Some(false);
            !loose.numbers.iter().any(contradicts)
        });
        if suits_last {
            self.merge_with_last_station(loose);
        } else if self.waiting.len() < MAX_NUMBERS_PER_STATION {
            self.waiting.extend(loose.numbers);
        } else {
            self.contents.add_unreadable(loose.numbers[0].line());
        }
    }

    /// Adds a further part of the last station to it.
    fn merge_with_last_station(&mut self, part: PrintedStation) {
        let Some(last) = self.contents.last_station() else {
            return;
        };
        // The larger of the two parts is the real station, and knows whether it is turbulent.
        let is_larger = part.numbers.len() > last.numbers.len();
        let is_now_turbulent = is_larger && part.is_turbulent() && last.stage == Stage::Laminar;
        if is_now_turbulent || part.stage == Stage::Transition {
            self.set_last_stage(part.stage);
        }
        self.extend_station(self.contents.station_ends.len() - 1, part.numbers);
    }

    fn set_last_stage(&mut self, stage: Stage) {
        let index = self.contents.station_ends.len() - 1;
        self.contents.station_ends[index].stage = stage;
        match stage {
            Stage::Stagnation => self.transition = None,
            Stage::Transition => self.transition = Some(index),
            _ => {}
        }
    }

    fn add_waiting_to_last_station(&mut self) {
        let waiting = std::mem::take(&mut self.waiting);
        let Some(first) = waiting.first() else {
            return;
        };
        match self.contents.station_ends.len() {
            0 => self.contents.add_unreadable(first.line()),
            count => self.extend_station(count - 1, &waiting),
        }
    }

    /// Adds numbers to the station at `index`, if it has room for them.
    fn extend_station(&mut self, index: usize, numbers: &[PrintedNumber]) {
        let count = self.contents.station(index).numbers.len() + numbers.len();
        if count <= MAX_NUMBERS_PER_STATION {
            self.contents.extend_station(index, numbers);
        } else if let Some(first) = numbers.first() {
            self.contents.add_unreadable(first.line());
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
}

fn starts_with_number(line: &str) -> bool {
    line.len() <= MAX_LINE_BYTES
        && tokenize(unquoted(line), 0)
            .next()
            .is_some_and(|token| token.is_unlabelled())
}

/// Whether `number` agrees with the station's value of that quantity, if the station has one.
fn agreement(station: PrintedStation, number: PrintedNumber) -> Option<bool> {
    let mut numbers = station.numbers.iter();
    let value = numbers.find(|value| value.is_same_quantity(number))?;
    Some(value.agrees_with(number))
}

/// Whether two groups of numbers are really one station, which an added WRITE has split. Such a
/// WRITE prints at most half of the station's values again.
fn is_same_station(previous: PrintedStation, next: PrintedStation) -> bool {
    if !previous.is_at_same_position(next) {
        return false;
    }
    let larger_count = previous.numbers.len().max(next.numbers.len());
    if 2 * previous.numbers.len().min(next.numbers.len()) <= larger_count {
        return true;
    }

    let is_repeated = |number: &&PrintedNumber| {
        let mut earlier = previous.numbers.iter();
        earlier.any(|it| it.is_same_field(**number))
    };
    let repeated_count = next.numbers.iter().filter(is_repeated).count();
    previous.is_turbulent() == next.is_turbulent() && 2 * repeated_count <= larger_count
}
