//! The short list of forms in which a statement of input, output or `DATA` can be harmless.
//!
//! | Statement | Its harmless form |
//! |---|---|
//! | `WRITE` | Plain items in a plain format, to a numbered unit that is not an input |
//! | `FORMAT` | Text, blanks, new lines and ordinary fields |
//! | `READ` | Of the deck, after its `OPEN`; or a pause just before the program ends |
//! | `OPEN` | Run once, and the only one of its unit and its file, with ordinary settings |
//! | `CLOSE` | Of a file of the user's own, of the deck once it is read, or just before the end |
//! | `DATA` | The only one for its variables |
//!
//! A statement in any other form has a [`Hazard`], and may change the numbers even if it reads as
//! the thesis's. One in a harmless form is still compared with the thesis's, and `impact` follows
//! whatever it sets.
//!
//! The facts that these rules need are gathered once, so that each rule looks at one statement.

use std::collections::{HashMap, HashSet};

use super::impact::OUTPUT_IO_UNIT;
use super::printing::{Destination, claims_of};
use crate::diagnostic::source::Hazard;
use crate::files::source::{
    DECK_IO_UNITS, ProgramUnit, Source, Statement, StatementKind, parse_format,
};
use crate::fortran::syntax::Expression::{Keyword, Symbol};

/// The I/O unit of standard input.
const KEYBOARD_IO_UNIT: u32 = 5;

/// A specifier of `OPEN`, and the values that it may have.
type Setting = (&'static str, &'static [&'static str]);

/// The settings under which a text file is read from its start.
const READING_SETTINGS: [Setting; 5] = [
    ("STATUS", &["OLD", "UNKNOWN"]),
    ("ACTION", &["READ", "READWRITE"]),
    ("FORM", &["FORMATTED"]),
    ("ACCESS", &["SEQUENTIAL"]),
    ("POSITION", &["REWIND", "ASIS"]),
];

/// The settings under which a text file is made, and written from its start.
const WRITING_SETTINGS: [Setting; 5] = [
    ("STATUS", &["NEW", "REPLACE", "UNKNOWN"]),
    ("ACTION", &["WRITE", "READWRITE"]),
    ("FORM", &["FORMATTED"]),
    ("ACCESS", &["SEQUENTIAL"]),
    ("POSITION", &["REWIND", "ASIS"]),
];

/// The characters that end the name of a folder or a drive in a path.
const PATH_SEPARATORS: [char; 3] = ['/', '\\', ':'];

/// What the program uses an I/O unit for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Deck,
    Keyboard,
    Output,
    /// A file of the user's own, such as a table for plotting.
    OtherFile,
}

/// The facts about the files of a whole source.
pub(super) struct FileUse {
    output_io_unit: u32,
    opens_of_io_unit: HashMap<u32, usize>,
    /// How many `OPEN`s there are of each [`bare_file_name`].
    opens_of_file: HashMap<String, usize>,
}

impl FileUse {
    pub fn of(source: &Source) -> Self {
        let mut opens_of_io_unit = HashMap::new();
        let mut opens_of_file = HashMap::new();
        for open in source.open_statements() {
            if let Some(io_unit) = open.io_unit() {
                *opens_of_io_unit.entry(io_unit).or_insert(0) += 1;
            }
            if let Some(path) = open.file_name() {
                *opens_of_file.entry(bare_file_name(path)).or_insert(0) += 1;
            }
        }
        Self {
            output_io_unit: source.output_io_unit(),
            opens_of_io_unit,
            opens_of_file,
        }
    }

    /// The role of a statement's I/O unit, or `None` unless that is a literal number or `*`.
    fn role_of(&self, statement: &Statement) -> Option<Role> {
        if statement.specifier("UNIT") == Some(&Symbol("*")) {
            return match statement.kind {
                StatementKind::Read => Some(Role::Keyboard),
                StatementKind::Write => Some(Role::Output),
                _ => None,
            };
        }
        Some(match statement.io_unit()? {
            KEYBOARD_IO_UNIT => Role::Keyboard,
            io_unit if DECK_IO_UNITS.contains(&io_unit) => Role::Deck,
            io_unit if [OUTPUT_IO_UNIT, self.output_io_unit].contains(&io_unit) => Role::Output,
            _ => Role::OtherFile,
        })
    }

    /// Whether an `OPEN` has a literal name, and shares neither its I/O unit nor its file.
    fn is_only_open(&self, open: &Statement) -> bool {
        let (Some(io_unit), Some(path)) = (open.io_unit(), open.file_name()) else {
            return false;
        };
        let name = bare_file_name(path);
        // A unit that is never opened, such as 7, uses the file `fort.7`.
        let may_be_default_file = name.starts_with("fort.") && name != format!("fort.{io_unit}");
        !name.is_empty()
            && !may_be_default_file
            && self.opens_of_io_unit.get(&io_unit) == Some(&1)
            && self.opens_of_file.get(&name) == Some(&1)
    }
}

/// A file's name in lower case and without its folder. Two paths that differ in this lead to
/// different files.
fn bare_file_name(path: &str) -> String {
    let name = path.rsplit(PATH_SEPARATORS).next().unwrap_or(path);
    name.trim().to_lowercase()
}

/// Tells whether the statements of one program unit are in a harmless form.
pub(super) struct HarmlessForms<'a> {
    files: &'a FileUse,
    unit: &'a ProgramUnit,
    /// For each I/O unit, the index of its first `OPEN` in this program unit.
    first_open: HashMap<u32, usize>,
    /// For each I/O unit, the index of its last `READ` in this program unit.
    last_read: HashMap<u32, usize>,
    /// How many of the first statements are run exactly once.
    run_once_count: usize,
    /// For each statement, whether the program ends after it without printing any more.
    is_at_end: Vec<bool>,
}

impl<'a> HarmlessForms<'a> {
    pub fn of(files: &'a FileUse, unit: &'a ProgramUnit) -> Self {
        let mut first_open = HashMap::new();
        let mut last_read = HashMap::new();
        for (index, statement) in unit.statements.iter().enumerate() {
            match (statement.kind, statement.io_unit()) {
                (StatementKind::Open, Some(io_unit)) => {
                    first_open.entry(io_unit).or_insert(index);
                }
                (StatementKind::Read, Some(io_unit)) => {
                    last_read.insert(io_unit, index);
                }
                _ => {}
            }
        }

        // Of the routines, only the one that reads the deck is called just once.
        let reads_deck = DECK_IO_UNITS
            .iter()
            .any(|io_unit| last_read.contains_key(io_unit));
        let run_once_count = if unit.is_main() || reads_deck {
            count_before_jumps(unit)
        } else {
            0
        };
        Self {
            files,
            unit,
            first_open,
            last_read,
            run_once_count,
            is_at_end: find_statements_at_end(unit),
        }
    }

    /// Checks the form of the statement at `index`. If that is harmless, returns what the statement
    /// claims about the results, which is nothing unless it is a `WRITE`.
    pub fn check(&self, index: usize) -> Result<Vec<String>, Hazard> {
        use StatementKind::*;

        let statement = &self.unit.statements[index];
        match statement.kind {
            _ if statement.code.is_overlong => Err(Hazard::PastColumn72),
            Unparsed | Unknown | Opaque => Err(Hazard::NotUnderstood),
            Write => self.claims_of_write(index).ok_or(Hazard::UnusualWrite),
            Format if parse_format(&statement.code).is_none() => Err(Hazard::UnusualFormat),
            Read if !self.is_harmless_read(index) => Err(Hazard::UnusualRead),
            Open if !self.is_harmless_open(index) => Err(Hazard::UnusualOpen),
            Close if !self.is_harmless_close(index) => Err(Hazard::UnusualClose),
            Data if self.unit.repeats_initial_value(statement) => Err(Hazard::RepeatedData),
            _ => Ok(Vec::new()),
        }
    }

    /// The claims of a `WRITE`, or `None` if it is not in a harmless form.
    fn claims_of_write(&self, index: usize) -> Option<Vec<String>> {
        let write = &self.unit.statements[index];
        let destination = match self.files.role_of(write)? {
            Role::Output => Destination::Output,
            Role::OtherFile => Destination::OtherFile,
            Role::Deck | Role::Keyboard => return None,
        };
        if !has_only_specifiers(write, &["UNIT", "FMT"]) {
            return None;
        }

        let mut claims = claims_of(self.unit, write, destination)?;
        // The thesis prints its results whenever it reaches their `WRITE`, and then only once.
        if !claims.is_empty() && self.is_conditional(index) {
            claims.push("under a condition or in a loop".into());
        }
        Some(claims)
    }

    fn is_harmless_read(&self, index: usize) -> bool {
        let read = &self.unit.statements[index];
        match self.files.role_of(read) {
            Some(Role::Deck) => read
                .io_unit()
                .and_then(|io_unit| self.first_open.get(&io_unit))
                .is_some_and(|&open| open < index),
            Some(Role::Keyboard) => {
                self.is_at_end[index] && has_only_specifiers(read, &["UNIT", "FMT"])
            }
            _ => false,
        }
    }

    fn is_harmless_open(&self, index: usize) -> bool {
        let open = &self.unit.statements[index];
        let has_folder = open
            .file_name()
            .is_some_and(|path| path.contains(PATH_SEPARATORS));
        let settings = match self.files.role_of(open) {
            Some(Role::Deck) => &READING_SETTINGS,
            Some(Role::Output) => &WRITING_SETTINGS,
            Some(Role::OtherFile) if !has_folder => &WRITING_SETTINGS,
            _ => return false,
        };
        index < self.run_once_count
            && !self.is_conditional(index)
            && self.files.is_only_open(open)
            && has_only_settings(open, settings)
    }

    fn is_harmless_close(&self, index: usize) -> bool {
        let close = &self.unit.statements[index];
        let is_after_last_read = close
            .io_unit()
            .and_then(|io_unit| self.last_read.get(&io_unit))
            .is_some_and(|&read| read < index);
        let is_finished_with = match self.files.role_of(close) {
            Some(Role::OtherFile) => true,
            Some(Role::Deck) => is_after_last_read || self.is_at_end[index],
            Some(Role::Output) => self.is_at_end[index],
            Some(Role::Keyboard) | None => false,
        };
        is_finished_with && has_only_specifiers(close, &["UNIT"])
    }

    fn is_conditional(&self, index: usize) -> bool {
        self.unit.statements[index].condition.is_some() || self.unit.is_in_block(index)
    }
}

fn has_only_specifiers(statement: &Statement, keywords: &[&str]) -> bool {
    statement.head.iter().all(|specifier| {
        matches!(specifier, Keyword(keyword, _) if keywords.contains(&keyword.as_str()))
    })
}

/// Whether an `OPEN` has nothing but its I/O unit, its file and some of these settings.
fn has_only_settings(open: &Statement, settings: &[Setting]) -> bool {
    let mut understood_count = ["UNIT", "FILE"].len();
    for (keyword, values) in settings {
        if let Some(value) = open.literal_specifier(keyword)
            && values.contains(&value.trim_end().to_ascii_uppercase().as_str())
        {
            understood_count += 1;
        }
    }
    open.head.len() == understood_count
}

/// Counts the statements that come before any jump, and before any that can be jumped to.
fn count_before_jumps(unit: &ProgramUnit) -> usize {
    let targets: HashSet<u32> = unit
        .statements
        .iter()
        .flat_map(|statement| statement.jumps.iter().copied())
        .collect();
    let is_in_sequence = |statement: &&Statement| {
        let label = statement.code.label;
        let is_target = label.is_some_and(|label| targets.contains(&label));
        let always_stops = statement.kind == StatementKind::Stop && statement.condition.is_none();
        statement.jumps.is_empty()
            && !is_target
            && !always_stops
            && statement.kind != StatementKind::Entry
    };
    unit.statements.iter().take_while(is_in_sequence).count()
}

/// For each statement, finds whether only `CLOSE`s and `READ`s stand between it and the main
/// program's `STOP` or `END`.
fn find_statements_at_end(unit: &ProgramUnit) -> Vec<bool> {
    use StatementKind::*;

    let mut is_at_end = vec![false; unit.statements.len()];
    let mut end_follows = false;
    for (index, statement) in unit.statements.iter().enumerate().rev() {
        is_at_end[index] = end_follows;
        end_follows = match statement.kind {
            Stop | End => unit.is_main() && statement.condition.is_none(),
            Close | Read | NoEffect => end_follows && statement.jumps.is_empty(),
            _ => end_follows && statement.is_declaration(),
        };
    }
    is_at_end
}
