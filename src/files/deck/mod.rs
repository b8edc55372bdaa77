//! N.OUT and v1.OUT together, from bytes to a [`Deck`].

mod columns;
mod count;
mod points;
mod title;

use std::path::{Path, PathBuf};

use crate::Error;
use crate::files::text::Text;
use crate::fortran::{read_i3, read_list};
use crate::legacy::{Deck, Point};
use crate::name::Name;

/// How to take a deck that the old program would stop on or misread.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Reading {
    /// As its author plainly meant it, with a note; or not at all, if that is not plain.
    #[default]
    AsMeant,
    /// Exactly as the old program did.
    BugForBug,
}

/// The bytes of a deck's two files.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DeckFiles {
    pub(crate) count: Vec<u8>,
    pub(crate) table: Vec<u8>,
    pub(crate) count_path: PathBuf,
    pub(crate) table_path: PathBuf,
}

/// A deck, with what had to be done to read it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ReadDeck {
    /// The points.
    pub deck: Deck,
    /// One line for each thing that the user should know; none for a clean deck.
    pub notes: Vec<String>,
    /// The file that held the points.
    pub path: PathBuf,
    /// What to blame if the march cannot finish.
    pub(super) likely_fault: Option<Error>,
}

impl DeckFiles {
    /// The contents of N.OUT and v1.OUT.
    pub fn new(count: impl Into<Vec<u8>>, table: impl Into<Vec<u8>>) -> Self {
        Self {
            count: count.into(),
            table: table.into(),
            count_path: "N.OUT".into(),
            table_path: "v1.OUT".into(),
        }
    }

    /// Clean files for these (inches, ft/s) points, which the old program reads back exactly.
    pub fn of_points(points: &[(f32, f32)]) -> Self {
        let table: String = points
            .iter()
            .map(|(x, u)| format!("{x:12?} {u:12?}\n"))
            .collect();
        Self::new(format!("{:3}\n", points.len()), table)
    }

    /// Clean files for a deck's points, in single precision.
    pub fn of_deck(deck: &Deck) -> Self {
        Self::of_points(
            &deck
                .points()
                .iter()
                .map(|point| (point.x.single(), point.u.single()))
                .collect::<Vec<_>>(),
        )
    }

    /// Reads the deck.
    pub fn parse(&self, reading: Reading) -> Result<ReadDeck, Error> {
        match reading {
            Reading::AsMeant => self.as_meant(),
            Reading::BugForBug => self.without_remarks(self.as_the_original()?),
        }
    }

    fn without_remarks(&self, points: Vec<Point>) -> Result<ReadDeck, Error> {
        let deck = Deck::new(points)
            .map_err(|size| Error::in_file(&self.count_path, size, "correct the count"))?;
        Ok(ReadDeck {
            deck,
            notes: Vec::new(),
            path: self.table_path.clone(),
            likely_fault: None,
        })
    }

    /// Reads the deck as the old program does or, if that would stop, as its author meant it.
    pub fn parse_as_old_or_meant(&self) -> Result<ReadDeck, Error> {
        self.parse(Reading::BugForBug)
            .or_else(|_| self.parse(Reading::AsMeant))
    }

    fn as_the_original(&self) -> Result<Vec<Point>, Error> {
        let count_text = undecoded(&self.count_path, &self.count);
        // 2633, 2634, 2637
        let count = read_i3(&self.count).ok_or_else(|| {
            count_text.error_at(
                0..3,
                "columns 1 to 3 do not hold a whole number",
                "leave out --bug-for-bug",
            )
        })?;
        let count = count::checked(&count_text, 0, count.into(), Deck::ORIGINAL_MAX_POINTS)?;
        // 2635, 2636
        let items = read_list(&self.table, 2 * count).map_err(|error| {
            points::explain(&undecoded(&self.table_path, &self.table), &error, count)
        })?;
        Ok(points::points_of(&items))
    }

    fn as_meant(&self) -> Result<ReadDeck, Error> {
        let count_text = Text::decode(&self.count_path, &self.count);
        let table_text = Text::decode(&self.table_path, &self.table);
        let count = count::read(&count_text)?;
        let table = points::read(&table_text, count)?;

        let mut notes = Vec::new();
        if read_i3(&self.count).and_then(|old| usize::try_from(old).ok()) != Some(count) {
            let what =
                format!("took the count as {count}, though it is not plain in columns 1 to 3");
            notes.push(note(&count_text, vec![what]));
        }
        let old = read_list(&self.table, 2 * count).map(|items| points::points_of(&items));
        if !old.is_ok_and(|old| same_values(&old, &table.points)) {
            notes.push(note(&table_text, table.repairs));
        }
        if table.unread > 0 {
            let (path, unread) = (self.table_path.shown(), table.unread);
            notes.push(format!(
                "{path}: N.OUT asks for {count} points, so the {unread} after them are ignored"
            ));
        }
        let slash = table.slash.map(|span| {
            let cause =
                "this slash ends the table, so the values that N.OUT asks for after it are zero";
            table_text.error_at(
                span,
                cause,
                "remove the slash, or correct the count in N.OUT",
            )
        });
        notes.extend(slash.iter().map(|slash| slash.message().to_string()));
        Ok(ReadDeck {
            notes,
            likely_fault: slash,
            ..self.without_remarks(table.points)?
        })
    }
}

/// The bytes as the Fortran runtime saw them, one character each.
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

fn same_values(a: &[Point], b: &[Point]) -> bool {
    let bits = |point: &Point| [point.x, point.u].map(|number| number.double().to_bits());
    a.iter().map(bits).eq(b.iter().map(bits))
}

fn note(text: &Text, more: Vec<String>) -> String {
    let mut repairs: Vec<String> = text
        .repairs
        .iter()
        .map(|&repair| repair.into())
        .chain(more)
        .collect();
    if repairs.is_empty() {
        repairs.push("skipped quotes, comments or empty cells".into());
    }
    format!(
        "{}: {}; the old program would stop or misread here",
        text.path.shown(),
        repairs.join(", ")
    )
}
