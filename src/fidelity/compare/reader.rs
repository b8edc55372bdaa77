//! Gathering an output's numbers into stations.
//!
//! Owners added titles, added and dropped WRITEs, and changed FORMATs, so no layout is assumed. A station begins
//! at the label X, or wherever a quantity comes round again. What cannot be placed is a *stray*: it is not
//! compared, and the report lists it.

use super::contents::{Contents, LAMINAR_ROW, TURBULENT_ROW, are_far};
use super::line::{Item, LISTED, items, unquoted};
use super::printed::{Block, ERROR_TARGET, Printed, TRANSITION, at_same_place};
use crate::files::text::lines;
use crate::legacy::Stage;

const ONLY_LAMINAR: [&str; 8] = [
    "DEL", "DELSTR", "UDQVIS", "TRMCRT", "ALAM", "DELTA", "DELT", "HL",
];
const ONLY_TURBULENT: [&str; 4] = ["CF2", "RHO", "TUQV", "HX"];

// A parsed number takes more memory than its shortest spelling. These bounds, which no real output comes
// near, hold any file to under ten times its size. Lines past them are strays.
const MAX_LINE_BYTES: usize = 1000;
const LEAST_BYTES_PER_NUMBER: usize = 8;
const FREE_NUMBERS: usize = 20_000;
const MOST_NUMBERS_IN_A_STATION: usize = 64;
const MOST_ROWS_IN_A_STATION: usize = 4;

/// The station in hand.
#[derive(Default)]
struct Draft {
    labelled: Vec<Printed>,
    /// Five numbers without labels. One such row may be the `PRINT*` line.
    rows: Vec<[Printed; LISTED]>,
    has_banner: bool,
    began_with_row: bool,
}

#[derive(Default)]
struct Reader {
    contents: Contents,
    draft: Draft,
    /// Bare numbers that may be the start of a wrapped `PRINT*` line.
    pending: Vec<Printed>,
    /// Whether a `PRINT*` line by itself is a station, as it is where the WRITEs were dropped.
    rows_are_stations: bool,
    last_began_with_row: bool,
    /// Whether such a station was out of order, which shows that the row is something else.
    met_foreign_row: bool,
    is_past_transition: bool,
}

/// `text` begins after `lines_before` lines of its file.
pub(super) fn read(text: &str, lines_before: usize) -> Contents {
    let read = |rows_are_stations| {
        Reader {
            rows_are_stations,
            ..Reader::default()
        }
        .read(text, lines_before)
    };
    Some(read(true))
        .filter(|own| !own.met_foreign_row)
        .unwrap_or_else(|| read(false))
        .contents
        .finished()
}

impl Reader {
    fn read(mut self, text: &str, lines_before: usize) -> Self {
        let mut lines = lines(text)
            .filter(|line| !unquoted(line.text).is_empty())
            .peekable();
        while let Some(line) = lines.next() {
            let (number, mut text) = (lines_before + line.number, unquoted(line.text).to_string());
            // An e-mail may wrap a line between a label and its number.
            let is_wrapped = text.ends_with('=') && text.len() <= MAX_LINE_BYTES;
            let starts_with_number =
                |text: &str| matches!(items(text, 0).first(), Some(Item::Bare(_)));
            if let Some(rest) =
                lines.next_if(|next| is_wrapped && starts_with_number(unquoted(next.text)))
            {
                text = format!("{text} {}", unquoted(rest.text));
            }
            let held = self.contents.numbers.len() + self.contents.errors.len();
            let has_room = text.len() <= MAX_LINE_BYTES
                && held < FREE_NUMBERS + line.start / LEAST_BYTES_PER_NUMBER;
            self.take_line(
                &if has_room {
                    items(&text, number)
                } else {
                    Vec::new()
                },
                number as u32,
            );
        }
        self.drop_pending();
        self.close();
        self
    }

    fn take_line(&mut self, items: &[Item], line: u32) {
        let is_bare = |item: &Item| matches!(item, Item::Bare(_));
        // A title or a remark may hold anything, so only what opens with a label or a row is looked into.
        let is_prose = match items.iter().find(|item| !is_bare(item)) {
            None => items.is_empty(),
            Some(first) => *first == Item::Word,
        };
        if is_prose
            || items
                .iter()
                .any(|item| matches!(item, Item::Unknown | Item::Word))
        {
            self.contents.strays.push(line);
        }
        if is_prose {
            return self.drop_pending();
        }
        for run in items.chunk_by(|a, b| is_bare(a) && is_bare(b)) {
            if !is_bare(&run[0]) || self.pending.len() + run.len() > LISTED {
                self.drop_pending();
            }
            for &item in run {
                match item {
                    Item::Labelled(printed) => self.take_labelled(printed),
                    Item::Bare(printed) => self.pending.push(printed),
                    Item::Banner => self.take_banner(),
                    Item::Unknown | Item::Word => {}
                }
            }
            if let Ok(row) = self.pending[..].try_into() {
                self.pending.clear();
                self.take_row(row);
            }
        }
    }

    fn drop_pending(&mut self) {
        self.contents.stray(self.pending.drain(..));
    }

    fn take_labelled(&mut self, printed: Printed) {
        let Draft { labelled, rows, .. } = &self.draft;
        let begins = match (printed.name(), &labelled[..]) {
            (ERROR_TARGET, _) => return self.contents.errors.push(printed),
            ("X", &[heading]) if heading.name() == TRANSITION && rows.is_empty() => {
                !at_same_place(heading, printed)
            }
            ("X" | TRANSITION, _) => true,
            _ => labelled.iter().any(|own| own.is_of_same_quantity(printed)),
        };
        if begins {
            self.close();
        }
        self.draft.labelled.push(printed);
    }

    /// The banner stands ahead of its station's `PRINT*` line.
    fn take_banner(&mut self) {
        if self.draft.began_with_row {
            self.close();
        }
        self.draft.has_banner = true;
    }

    fn take_row(&mut self, row: [Printed; LISTED]) {
        let is_elsewhere = self
            .draft
            .rows
            .first()
            .is_some_and(|first| !at_same_place(first[0], row[0]));
        if is_elsewhere && self.rows_are_stations {
            self.close();
        }
        self.draft.began_with_row |= self.draft.labelled.is_empty();
        if self.draft.rows.len() < MOST_ROWS_IN_A_STATION
            && (self.rows_are_stations || !self.draft.began_with_row)
        {
            self.draft.rows.push(row);
        } else {
            self.contents.stray(row);
        }
    }

    fn close(&mut self) {
        let Draft {
            labelled: mut numbers,
            rows,
            has_banner,
            began_with_row,
        } = std::mem::take(&mut self.draft);
        let has_any = |names: &[&str]| {
            numbers
                .iter()
                .any(|printed| names.contains(&printed.name()))
        };
        let is_marked = has_banner || has_any(&[TRANSITION]);
        let is_turbulent = has_any(&ONLY_TURBULENT)
            || (self.is_past_transition && !is_marked && !has_any(&ONLY_LAMINAR));
        self.add_print_row(
            &mut numbers,
            rows,
            if is_turbulent {
                TURBULENT_ROW
            } else {
                LAMINAR_ROW
            },
        );

        let block = Block {
            numbers: &numbers,
            stage: Stage::Laminar,
        };
        let stage = match block.x() {
            _ if is_turbulent => Stage::Turbulent,
            _ if is_marked => Stage::Transition,
            0.0 => Stage::Stagnation,
            _ => Stage::Laminar,
        };
        let block = Block { stage, ..block };
        match (block.place(), self.contents.last()) {
            (_, Some(last)) if is_echo(last, block) => self.merge(block),
            (Some(_), last) if numbers.len() > 1 || is_marked => {
                let falls = last.is_some_and(|last| block.x() < last.x());
                self.met_foreign_row |= falls && (began_with_row || self.last_began_with_row);
                self.last_began_with_row = began_with_row;
                self.contents.stations.push((0, stage));
                self.merge(block);
            }
            _ => self.contents.stray(numbers),
        }
    }

    /// Of several rows, the `PRINT*` line is the one that agrees best with the labelled values.
    fn add_print_row(
        &mut self,
        numbers: &mut Vec<Printed>,
        rows: Vec<[Printed; LISTED]>,
        names: [&str; LISTED],
    ) {
        let named = |row: [Printed; LISTED]| std::array::from_fn(|i| row[i].named(names[i], true));
        let mut rows: Vec<[Printed; LISTED]> = rows.into_iter().map(named).collect();
        let is_far = |own: &&Printed| {
            numbers
                .iter()
                .any(|twin| twin.is_of_same_quantity(**own) && are_far(*twin, **own))
        };
        rows.sort_by_key(|row| row.iter().filter(is_far).count());
        self.contents.stray(rows.iter().skip(1).flatten().copied());
        numbers.extend(rows.first().into_iter().flatten());
    }

    /// Adds a block to the last station.
    fn merge(&mut self, block: Block) {
        let is_the_larger = self
            .contents
            .stations
            .last()
            .is_some_and(|&(end, _)| end == 0)
            || self
                .contents
                .last()
                .is_some_and(|last| last.numbers.len() < block.numbers.len());
        self.contents.numbers.extend(block.numbers);
        if let Some((end, stage)) = self.contents.stations.last_mut() {
            *end = self.contents.numbers.len() as u32;
            if is_the_larger {
                *stage = block.stage;
            }
            self.is_past_transition = matches!(stage, Stage::Transition | Stage::Turbulent);
        }
    }
}

/// Whether one of two blocks is an added WRITE, which prints a few of the other's values again.
fn is_echo(one: Block, other: Block) -> bool {
    let [a, b] = [one, other].map(|block| block.numbers.len());
    let is_here = one.is_at_place_of(other) || (other.place().is_none() && b < a);
    is_here && b > 0 && 2 * a.min(b) <= a.max(b) && a + b <= MOST_NUMBERS_IN_A_STATION
}
