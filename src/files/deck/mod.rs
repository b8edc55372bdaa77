//! Reads a deck: N.OUT, which has the number of points, and v1.OUT, which has the points.
//!
//! There are two ways to read it. [`Reading::BugForBug`] does exactly what the old program's input
//! routine, READIN, does. [`Reading::AsMeant`] also copes with files as people really save them.
//! For that, `count` reads N.OUT, and `points` reads v1.OUT. The latter chooses between the old
//! program's `stream` of values and the `columns` that a person sees, and `title` checks the units
//! in any heading.

mod columns;
mod count;
mod points;
mod stream;
mod title;

use std::ops::Range;
use std::path::{Path, PathBuf};

use self::stream::{explain_failed_read, points_from_items};
use crate::Error;
use crate::diagnostic::deck::{DeckMessage, DeckRepair};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::files::text::{Text, lines};
use crate::fortran::{read_i3, read_list};
use crate::legacy::{Deck, Output, Point, Settings};

/// How to read a deck that the old program would stop on or misread.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Reading {
    /// Read the deck as its author clearly meant it, with a note. Fail if the meaning is unclear.
    #[default]
    AsMeant,
    /// Read the deck exactly as the old program did.
    BugForBug,
}

/// The bytes of a deck's two files.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DeckFiles {
    /// The bytes of N.OUT.
    pub(crate) count: Vec<u8>,
    /// The bytes of v1.OUT.
    pub(crate) table: Vec<u8>,
    pub(crate) count_path: PathBuf,
    pub(crate) table_path: PathBuf,
}

/// A deck, with notes on what had to be done to read it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ReadDeck {
    /// The points.
    pub deck: Deck,
    /// One line for each thing that the user should know. A clean deck has none.
    pub notes: Vec<String>,
    /// The `notes` as typed values, for a case that takes its edge flow from the deck.
    pub(crate) diagnostics: Diagnostics,
    /// The file that held the points.
    pub path: PathBuf,
    /// The error to report as the cause, if the march cannot finish.
    pub(super) likely_stall_cause: Option<Error>,
}

impl ReadDeck {
    /// Runs the old program on the deck. If the march cannot finish, the error names the file.
    pub fn run(&self, settings: &Settings) -> Result<Output, Error> {
        Output::of(&self.deck, settings).map_err(|stall| match &self.likely_stall_cause {
            Some(cause) => cause.clone().causing_stall(stall),
            None => Error::stalled(&self.path, stall, stall.remedy()),
        })
    }

    /// Adds a note, both as a typed value and as a sentence.
    pub(super) fn add_note(&mut self, note: Diagnostic) {
        self.notes.push(note.to_string());
        self.diagnostics.push(note);
    }
}

impl DeckFiles {
    /// Takes the contents of N.OUT and v1.OUT.
    pub fn new(count: impl Into<Vec<u8>>, table: impl Into<Vec<u8>>) -> Self {
        Self {
            count: count.into(),
            table: table.into(),
            count_path: "N.OUT".into(),
            table_path: "v1.OUT".into(),
        }
    }

    /// Makes clean files for these (inches, ft/s) points, which the old program reads back exactly.
    pub fn of_points(points: &[(f32, f32)]) -> Self {
        let table: String = points
            .iter()
            .map(|(x, u)| format!("{x:12?} {u:12?}\n"))
            .collect();
        Self::new(format!("{:3}\n", points.len()), table)
    }

    /// Makes clean files for a deck's points, in single precision.
    pub fn of_deck(deck: &Deck) -> Self {
        let points: Vec<(f32, f32)> = deck
            .points()
            .iter()
            .map(|point| (point.x.single(), point.u.single()))
            .collect();
        Self::of_points(&points)
    }

    /// Reads the deck.
    pub fn parse(&self, reading: Reading) -> Result<ReadDeck, Error> {
        match reading {
            Reading::AsMeant => self.parse_as_meant(),
            Reading::BugForBug => self.parse_bug_for_bug(),
        }
    }

    /// Reads the deck as the old program does or, if that would stop, as its author meant it.
    pub fn parse_as_old_or_meant(&self) -> Result<ReadDeck, Error> {
        self.parse_bug_for_bug().or_else(|_| self.parse_as_meant())
    }

    /// The port of READIN. The numbers in its comments are lines of the thesis.
    fn parse_bug_for_bug(&self) -> Result<ReadDeck, Error> {
        let count_text = undecoded(&self.count_path, &self.count);
        // 2633, 2634, 2637
        let Some(count) = read_i3(&self.count) else {
            let cause = "columns 1 to 3 do not hold a whole number";
            return Err(count_text.error_at(0..3, cause, "leave out --bug-for-bug"));
        };
        let count = count::check_range(&count_text, 0, count.into(), Deck::ORIGINAL_MAX_POINTS)?;

        // 2635, 2636
        let items = read_list(&self.table, 2 * count).map_err(|error| {
            explain_failed_read(&undecoded(&self.table_path, &self.table), &error, count)
        })?;

        Ok(ReadDeck {
            deck: self.make_deck(points_from_items(&items))?,
            notes: Vec::new(),
            diagnostics: Diagnostics::default(),
            path: self.table_path.clone(),
            likely_stall_cause: None,
        })
    }

    fn parse_as_meant(&self) -> Result<ReadDeck, Error> {
        let count_text = Text::decode(&self.count_path, &self.count);
        let table_text = Text::decode(&self.table_path, &self.table);
        let count = count::read(&count_text)?;
        let table = points::read(&table_text, count)?;

        // A repair is a step of this reading that the old program would not take, such as skipping
        // a title. It is worth a note only if the old program would have read something else.
        let mut diagnostics = Diagnostics::default();
        if !self.old_program_reads_count(count) {
            let repairs = vec![DeckRepair::CountElsewhere { count }];
            diagnostics.push(repair_note(&count_text, repairs));
        }
        if !self.old_program_reads_points(&table.points) {
            diagnostics.push(repair_note(&table_text, table.repairs));
        }
        if table.extra_points > 0 {
            let extra = table.extra_points;
            diagnostics.note(DeckMessage::ExtraPoints { count, extra });
        }
        if let Some(slash) = &table.early_slash {
            let line = line_number_at(&table_text, slash.start);
            diagnostics.note(DeckMessage::SlashEndsTable { line });
        }
        let diagnostics = diagnostics.in_file(&self.table_path);

        Ok(ReadDeck {
            deck: self.make_deck(table.points)?,
            notes: diagnostics.notes(),
            diagnostics,
            path: self.table_path.clone(),
            likely_stall_cause: table.early_slash.map(|span| slash_error(&table_text, span)),
        })
    }

    fn make_deck(&self, points: Vec<Point>) -> Result<Deck, Error> {
        Deck::new(points)
            .map_err(|cause| Error::in_file(&self.count_path, cause, "correct the count"))
    }

    /// Whether the old program would read this count from N.OUT.
    fn old_program_reads_count(&self, count: usize) -> bool {
        read_i3(&self.count).is_some_and(|old_count| usize::try_from(old_count) == Ok(count))
    }

    /// Whether the old program would read these points from v1.OUT, bit for bit.
    fn old_program_reads_points(&self, points: &[Point]) -> bool {
        let Ok(items) = read_list(&self.table, 2 * points.len()) else {
            return false;
        };
        let bits = |point: &Point| (point.x.double().to_bits(), point.u.double().to_bits());
        let old_points = points_from_items(&items);
        old_points.iter().map(bits).eq(points.iter().map(bits))
    }
}

/// Makes a text with one character for each byte, as the Fortran runtime saw the file.
fn undecoded(path: &Path, bytes: &[u8]) -> Text {
    let content = bytes
        .iter()
        .map(|&byte| if byte.is_ascii() { byte.into() } else { '?' })
        .collect();
    Text {
        path: path.into(),
        content,
        repairs: Vec::new(),
    }
}

/// Makes the note about a file that the old program would misread. It lists what decoding the file
/// had to undo, and then the `later_repairs`.
fn repair_note(text: &Text, later_repairs: Vec<DeckRepair>) -> Diagnostic {
    let mut repairs: Vec<DeckRepair> = text
        .repairs
        .iter()
        .map(|&step| DeckRepair::Decoding(step))
        .chain(later_repairs)
        .collect();
    // The readers skip punctuation without recording it, so that is the only cause left.
    if repairs.is_empty() {
        repairs.push(DeckRepair::SkippedPunctuation);
    }
    Diagnostic::note(DeckMessage::Repaired(repairs)).in_file(&text.path)
}

/// The number of the line that holds the byte at `offset`.
fn line_number_at(text: &Text, offset: usize) -> usize {
    lines(&text.content)
        .take_while(|line| line.start <= offset)
        .count()
}

/// Makes the error that blames a slash in the table for a march that cannot finish.
fn slash_error(text: &Text, slash: Range<usize>) -> Error {
    text.error_at(
        slash,
        "this slash ends the table, so the values that N.OUT asks for after it are zero",
        "remove the slash, or correct the count in N.OUT",
    )
}
