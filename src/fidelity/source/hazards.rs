//! Statements that look harmless by their kind, but may change the numbers all the same.
//!
//! A `WRITE`, for example, normally changes only the printing. But one that prints `HL=` and then
//! another variable makes the output say something else.

use super::impact::{OUTPUT_IO_UNIT, RESULTS};
use crate::diagnostic::source::Hazard;
use crate::files::source::{DECK_IO_UNITS, ProgramUnit, Source, Statement, StatementKind};
use crate::fortran::syntax::Expression;

/// The values of `OPEN`'s specifiers under which a text file is read from its start.
const READING_MODES: [&str; 8] = [
    "OLD",
    "UNKNOWN",
    "READ",
    "READWRITE",
    "FORMATTED",
    "SEQUENTIAL",
    "REWIND",
    "ASIS",
];

/// The further values of `OPEN`'s specifiers that the output may have.
const WRITING_MODES: [&str; 4] = ["NEW", "REPLACE", "WRITE", "APPEND"];

/// The letters of the fields in a `FORMAT` that print an item of the `WRITE`.
const FIELD_LETTERS: &str = "ADEFGIL";

/// Finds why the statement at `index` may change the numbers, whatever it sets.
pub(super) fn find_hazard(source: &Source, unit: &ProgramUnit, index: usize) -> Option<Hazard> {
    use StatementKind::*;

    let statement = &unit.statements[index];
    match statement.kind {
        Format => None,
        _ if statement.code.is_overlong => Some(Hazard::PastColumn72),
        Unparsed | Unknown | Opaque => Some(Hazard::NotUnderstood),
        Open if shares_file_with_another_io_unit(source, statement) => Some(Hazard::SharedFile),
        Open if !is_ordinary_open(source, unit, index) => Some(Hazard::UnusualOpen),
        Close if is_io_unit_used_later(unit, index) => Some(Hazard::UsedAfterClose),
        Write if mislabels_a_result(unit, statement) => Some(Hazard::MislabelledResult),
        _ => None,
    }
}

fn shares_file_with_another_io_unit(source: &Source, open: &Statement) -> bool {
    let Some(name) = open.file_name() else {
        return false;
    };
    source
        .open_statements()
        .any(|other| other.io_unit() != open.io_unit() && other.file_name() == Some(name))
}

/// Whether a later statement reads or writes the I/O unit of the statement at `index`.
fn is_io_unit_used_later(unit: &ProgramUnit, index: usize) -> bool {
    let io_unit = unit.statements[index].io_unit();
    unit.statements[index + 1..].iter().any(|later| {
        matches!(later.kind, StatementKind::Read | StatementKind::Write)
            && later.io_unit() == io_unit
    })
}

/// Whether an `OPEN` does what the thesis's does. The output and the deck's files must be text.
/// Each file of the deck must also be opened once, unconditionally, and before it is read.
fn is_ordinary_open(source: &Source, unit: &ProgramUnit, index: usize) -> bool {
    let open = &unit.statements[index];
    match open.io_unit() {
        Some(OUTPUT_IO_UNIT) => {
            has_only_modes(open, &[&READING_MODES[..], &WRITING_MODES].concat())
        }
        Some(io_unit) if DECK_IO_UNITS.contains(&io_unit) => {
            let is_on_same_io_unit = |other: &Statement| other.io_unit() == Some(io_unit);
            let is_unconditional = open.condition.is_none() && !unit.is_in_block(index);
            let open_count = source
                .open_statements()
                .filter(|other| is_on_same_io_unit(other))
                .count();
            let is_used_earlier = unit.statements[..index].iter().any(is_on_same_io_unit);

            has_only_modes(open, &READING_MODES)
                && is_unconditional
                && open_count == 1
                && !is_used_earlier
        }
        _ => true,
    }
}

/// Whether every string in an `OPEN`, other than the file's name, is one of these modes.
fn has_only_modes(open: &Statement, modes: &[&str]) -> bool {
    let is_mode = |string: &str| {
        modes
            .iter()
            .any(|mode| mode.eq_ignore_ascii_case(string.trim_end()))
    };
    let other_strings = open.code.strings.iter().filter(|string| !is_mode(string));
    // The file's name is the one string that need not be a mode.
    let allowed = if open.file_name().is_some() { 1 } else { 0 };
    other_strings.count() <= allowed
}

fn mislabels_a_result(unit: &ProgramUnit, write: &Statement) -> bool {
    labelled_items(unit, write)
        .iter()
        .any(|labelled| !matches!(labelled.item, Expression::Name(name) if name == labelled.label))
}

/// An item that a `WRITE` prints straight after one of the thesis's labels, such as `HL=`.
pub(super) struct LabelledItem<'a> {
    /// The name of the result, without the equals sign.
    pub label: &'static str,
    pub item: &'a Expression,
}

/// One piece of a printed line.
enum Piece<'a> {
    Text(&'a str),
    /// An item of the `WRITE`. There is none if the `FORMAT` has more fields than there are items.
    Item(Option<&'a Expression>),
}

/// Finds what a statement of the main program writes to the output after the thesis's labels.
pub(super) fn labelled_items<'a>(
    unit: &'a ProgramUnit,
    statement: &'a Statement,
) -> Vec<LabelledItem<'a>> {
    let may_write_output = statement.kind == StatementKind::Write
        && statement
            .io_unit()
            .is_none_or(|io_unit| io_unit == OUTPUT_IO_UNIT);
    if !unit.is_main() || !may_write_output {
        return Vec::new();
    }

    let mut found = Vec::new();
    for pair in printed_pieces(unit, statement).windows(2) {
        if let &[Piece::Text(text), Piece::Item(Some(item))] = pair
            && let Some(label) = result_label_at_end(text)
        {
            found.push(LabelledItem { label, item });
        }
    }
    found
}

/// The texts and items that a `WRITE` prints, in order. A format within the `WRITE` itself is not
/// followed, and gives none.
fn printed_pieces<'a>(unit: &'a ProgramUnit, write: &'a Statement) -> Vec<Piece<'a>> {
    if let Some(label) = write.referenced_label
        && let Some(index) = unit.index_of_label(label)
    {
        return formatted_pieces(&unit.statements[index], write);
    }
    let mut specifiers = write.head.iter().flat_map(Expression::subexpressions);
    if specifiers.any(Expression::is_string) {
        return Vec::new();
    }

    let mut strings = write.code.strings.iter();
    let mut pieces = Vec::new();
    for item in &write.items {
        if item.is_string() {
            pieces.push(Piece::Text(strings.next().map_or("", String::as_str)));
        } else {
            pieces.push(Piece::Item(Some(item)));
        }
    }
    pieces
}

/// The texts and items that a `WRITE` prints through a `FORMAT`, up to the first repeat count.
fn formatted_pieces<'a>(format: &'a Statement, write: &'a Statement) -> Vec<Piece<'a>> {
    let mut strings = format.code.strings.iter();
    let mut items = write.items.iter();
    let mut pieces = Vec::new();
    let fields = format.code.text.trim_start_matches("FORMAT(");
    for character in before_first_repeat(fields).chars() {
        // In a statement's text, each string has been replaced by one apostrophe.
        if character == '\'' {
            pieces.push(Piece::Text(strings.next().map_or("", String::as_str)));
        } else if FIELD_LETTERS.contains(character) {
            pieces.push(Piece::Item(items.next()));
        }
    }
    pieces
}

/// Cuts the fields of a `FORMAT` off at the first repeat count, as in `2E15.7` or `3(…)`.
fn before_first_repeat(fields: &str) -> &str {
    let is_repeatable = |byte: u8| byte == b'(' || FIELD_LETTERS.as_bytes().contains(&byte);
    let repeat = fields
        .as_bytes()
        .windows(2)
        .position(|pair| pair[0].is_ascii_digit() && is_repeatable(pair[1]));
    &fields[..repeat.unwrap_or(fields.len())]
}

/// If a text ends in the name of a result and an equals sign, returns that name.
fn result_label_at_end(text: &str) -> Option<&'static str> {
    let before_equals = text.trim_end().strip_suffix('=')?;
    let last_word = before_equals.trim_end().rsplit([' ', ',']).next()?;
    RESULTS
        .into_iter()
        .find(|result| result.eq_ignore_ascii_case(last_word))
}
