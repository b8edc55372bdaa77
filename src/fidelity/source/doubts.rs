//! Statements that look harmless by their kind, but may not be.

use super::bearing::{OUTPUT_UNIT, RESULTS};
use crate::files::source::{INPUT_UNITS, Source, Statement, Unit, Verb};
use crate::fortran::syntax::Expression::{self, Symbol};

/// The values of specifiers under which a text file is read from its start, and those that an output may also have.
const FOR_READING: [&str; 8] = [
    "OLD",
    "UNKNOWN",
    "READ",
    "READWRITE",
    "FORMATTED",
    "SEQUENTIAL",
    "REWIND",
    "ASIS",
];
const FOR_WRITING: [&str; 4] = ["NEW", "REPLACE", "WRITE", "APPEND"];

/// Why a statement may change the numbers, whatever it sets.
pub(super) fn doubt_about(source: &Source, unit: &Unit, index: usize) -> Option<&'static str> {
    let statement = &unit.statements[index];
    let is_other_unit = |other: &&Statement| other.unit() != statement.unit();
    let shares_file = |name: &str| {
        source
            .opened()
            .filter(is_other_unit)
            .any(|own| own.file_name() == Some(name))
    };
    let is_used_later = || {
        let mut later = unit.statements[index + 1..]
            .iter()
            .filter(|own| !is_other_unit(own));
        later.any(|own| matches!(own.verb, Verb::Read | Verb::Write))
    };
    match statement.verb {
        Verb::Format => None,
        _ if statement.code.overlong => {
            Some("it runs past column 72, where compilers differ in what they read")
        }
        Verb::Other | Verb::Unknown | Verb::Opaque => {
            Some("bladeheat does not follow this form of statement")
        }
        Verb::Open if statement.file_name().is_some_and(shares_file) => {
            Some("another unit has the same file")
        }
        Verb::Open if !opens_plainly(source, unit, index) => {
            Some("the file may not be opened as in the thesis")
        }
        Verb::Close if is_used_later() => Some("the unit is used again after this"),
        Verb::Write
            if labelled(unit, statement)
                .iter()
                .any(|(label, item)| !is_variable(item, label)) =>
        {
            Some("it prints another number under one of the thesis's labels")
        }
        _ => None,
    }
}

/// The deck's files must be opened once, whatever happens, and before they are read. They and the output are text.
fn opens_plainly(source: &Source, unit: &Unit, index: usize) -> bool {
    let open = &unit.statements[index];
    let has_only = |values: &[&str]| {
        let texts = open.code.strings.iter().map(|own| own.trim_end());
        let unknown =
            texts.filter(|own| !values.iter().any(|value| value.eq_ignore_ascii_case(own)));
        // What is left is the file's name.
        unknown.count() <= usize::from(open.file_name().is_some())
    };
    let is_same_unit = |other: &&Statement| other.unit() == open.unit();
    match open.unit() {
        Some(OUTPUT_UNIT) => has_only(&[&FOR_READING[..], &FOR_WRITING].concat()),
        Some(own) if INPUT_UNITS.contains(&own) => {
            has_only(&FOR_READING)
                && open.guard.is_none()
                && unit.blocks_around(index).next().is_none()
                && source.opened().filter(is_same_unit).count() == 1
                && !unit.statements[..index]
                    .iter()
                    .any(|own| is_same_unit(&own))
        }
        _ => true,
    }
}

fn is_variable(item: &Expression, name: &str) -> bool {
    matches!(item, Expression::Name(own) if own == name)
}

/// What a `WRITE` puts into the output behind each of the thesis's labels, such as `HL=`.
pub(super) fn labelled<'a>(
    unit: &'a Unit,
    write: &'a Statement,
) -> Vec<(&'static str, &'a Expression)> {
    if write.verb != Verb::Write
        || !unit.is_main()
        || write.unit().is_some_and(|own| own != OUTPUT_UNIT)
    {
        return Vec::new();
    }
    let is_text = |item: &Expression| *item == Symbol("'");
    let format = write
        .refers_to
        .and_then(|label| unit.labelled(label))
        .map(|at| &unit.statements[at].code);
    // Whether each thing that is printed is a text or a number, and the texts in their order.
    let (are_texts, texts): (Vec<bool>, _) = match format {
        Some(format) => (fields(&format.text), &format.strings),
        None if write.head.iter().flat_map(Expression::parts).any(is_text) => return Vec::new(),
        None => (
            write.items.iter().map(is_text).collect(),
            &write.code.strings,
        ),
    };
    let (mut texts, mut items) = (
        texts.iter(),
        write
            .items
            .iter()
            .filter(|item| format.is_some() || !is_text(item)),
    );
    let (mut label, mut found) = (None, Vec::new());
    for is_text in are_texts {
        if is_text {
            label = texts.next().and_then(|text| label_at_end(text));
        } else {
            let item = items.next();
            found.extend(label.take().zip(item));
        }
    }
    found
}

/// For each text and each field of a `FORMAT`, up to any that is repeated: whether it is a text.
fn fields(format: &str) -> Vec<bool> {
    let format = format.trim_start_matches("FORMAT(");
    let is_field = |c: char| "ADEFGIL".contains(c);
    let is_repeat =
        |pair: &[u8]| pair[0].is_ascii_digit() && (pair[1] == b'(' || is_field(pair[1].into()));
    let plain = format
        .as_bytes()
        .windows(2)
        .position(is_repeat)
        .map_or(format, |end| &format[..end]);
    plain
        .chars()
        .filter(|&c| c == '\'' || is_field(c))
        .map(|c| c == '\'')
        .collect()
}

fn label_at_end(text: &str) -> Option<&'static str> {
    let name = text
        .trim_end()
        .strip_suffix('=')?
        .trim_end()
        .rsplit([' ', ','])
        .next()?;
    RESULTS
        .into_iter()
        .find(|result| result.eq_ignore_ascii_case(name))
}
