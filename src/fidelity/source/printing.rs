//! What a `WRITE` prints, and what that says about the results.
//!
//! A plain `WRITE` is first laid out as lines of text and numbers. Titles, blanks, the widths of
//! fields and variables under new labels say nothing about the results, and are left out. All that
//! remains are the statement's *claims*, such as "`HL=` is followed by the variable HL".
//!
//! No claim is judged here. A `WRITE` that has claims is harmless only if the thesis makes exactly
//! the same ones at the same point of the calculation, which `differences` checks.

use std::mem::take;

use super::impact::RESULTS;
use crate::files::source::{
    Descriptor, ProgramUnit, Statement, StatementKind, parse_format, parse_format_string,
};
use crate::fortran::expression::{Type, Value};
use crate::fortran::syntax::Expression::{
    self, Binary, Brackets, Call, Keyword, Name, Number, Symbol, Unary,
};

/// The words with which the thesis's program announces an event in its output.
const EVENT_WORDS: [&str; 3] = ["TRANSITION", "ERROR", "ANS"];

/// The columns that a field for a result needs beside its decimals. With an exponent, they hold
/// `-0.` and `E+00`. Without one, they hold a sign, five digits and the point.
const COLUMNS_BESIDE_DECIMALS: usize = 7;
/// The fewest decimals with which a field still shows a result.
const MIN_DECIMALS: usize = 2;

/// The built-in functions that a plain item may use. Each gives a `REAL` for a `REAL`.
const PLAIN_FUNCTIONS: [&str; 6] = ["ABS", "SQRT", "EXP", "LOG", "ALOG", "ALOG10"];

/// Where a `WRITE` goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Destination {
    /// O.OUT, in which even a number without a label is read as a result.
    Output,
    /// A file of the user's own, such as a table for plotting.
    OtherFile,
}

/// Returns the claims of a `WRITE`, in order, or `None` if the statement is not plain.
pub(super) fn claims_of(
    unit: &ProgramUnit,
    write: &Statement,
    destination: Destination,
) -> Option<Vec<String>> {
    let mut claims = Vec::new();
    for line in lay_out(unit, write)? {
        for (position, piece) in line.into_iter().enumerate() {
            let claim = claim_of(&piece, destination);
            let is_read_as_result = claim.is_some() || destination == Destination::Output;
            let runs_into_number = position > 0 && !piece.is_set_apart();
            if piece.text.contains(char::is_control) || (is_read_as_result && runs_into_number) {
                return None;
            }
            if let Some(claim) = claim {
                // A result without a label is known only by its position in its row.
                let has_label = piece.text.contains(char::is_alphabetic);
                let is_out_of_row = !has_label && position != claims.len();
                if is_out_of_row || piece.number.is_some_and(|number| !number.has_room) {
                    return None;
                }
                claims.push(claim);
            }
        }
    }
    Some(claims)
}

/// Some text on a line, and the number that follows it. Only a line's last piece has no number.
struct Piece<'a> {
    text: String,
    number: Option<PrintedNumber<'a>>,
}

#[derive(Clone, Copy)]
struct PrintedNumber<'a> {
    item: &'a Expression,
    /// Whether the field is wide enough for a result.
    has_room: bool,
}

impl Piece<'_> {
    /// Whether the piece cannot be taken for more of a number that stands before it.
    fn is_set_apart(&self) -> bool {
        self.text.starts_with([' ', ',']) || (self.text.is_empty() && self.number.is_none())
    }
}

/// What a piece says about the results, or `None` if it is a title or a variable of the user's own.
fn claim_of(piece: &Piece, destination: Destination) -> Option<String> {
    let text = piece.text.to_ascii_uppercase();
    let words: Vec<&str> = text
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .collect();
    // A digit in front of a word may be a printer's control character, as in `0HL=`.
    let has_one_of = |names: &[&str]| {
        words
            .iter()
            .any(|word| names.contains(&word.trim_start_matches(|c: char| c.is_ascii_digit())))
    };
    let has_word = words
        .iter()
        .any(|word| word.starts_with(char::is_alphabetic));
    let is_output = destination == Destination::Output;

    let item = piece.number.map(|number| number.item);
    let is_claim = match item {
        _ if has_one_of(&EVENT_WORDS) => true,
        Some(item) => {
            let is_variable_under_label = has_word && matches!(item, Name(_));
            has_one_of(&RESULTS) || (is_output && !is_variable_under_label)
        }
        None => {
            // The first column is left out, for it may hold a printer's control character.
            let has_digit = text.chars().skip(1).any(|c| c.is_ascii_digit());
            let gives_a_value = has_digit || text.contains(['=', ':']);
            (has_one_of(&RESULTS) && gives_a_value) || (is_output && has_digit && !has_word)
        }
    };
    if !is_claim {
        return None;
    }

    let spaced = text.trim_start_matches([' ', ',']).replace('=', " = ");
    let label: Vec<&str> = spaced.split_whitespace().collect();
    let value = match item {
        Some(Name(name)) => name,
        Some(_) => "an expression",
        None => "nothing",
    };
    Some(format!("{label:?} {value}"))
}

/// Gathers the lines that a `WRITE` prints.
#[derive(Default)]
struct Layout<'a> {
    lines: Vec<Vec<Piece<'a>>>,
    line: Vec<Piece<'a>>,
    /// The text since the last number, or since the start of the line.
    text: String,
}

impl<'a> Layout<'a> {
    fn add_number(&mut self, item: &'a Expression, has_room: bool) {
        self.line.push(Piece {
            text: take(&mut self.text),
            number: Some(PrintedNumber { item, has_room }),
        });
    }

    fn end_line(&mut self) {
        self.line.push(Piece {
            text: take(&mut self.text),
            number: None,
        });
        self.lines.push(take(&mut self.line));
    }
}

/// Returns the lines that a `WRITE` prints, or `None` if its format or an item is not plain.
fn lay_out<'a>(unit: &ProgramUnit, write: &'a Statement) -> Option<Vec<Vec<Piece<'a>>>> {
    // The strings are stored in the order in which they stand. A plain item has none within it.
    let strings_in_front = write
        .condition
        .iter()
        .chain(&write.head)
        .flat_map(Expression::subexpressions)
        .filter(|expression| expression.is_string())
        .count();
    let strings = write.code.strings.get(strings_in_front..)?;

    let mut layout = match (write.referenced_label, write.specifier("FMT")) {
        (None, Some(Symbol("*"))) => lay_out_list(unit, &write.items, strings)?,
        (None, Some(_)) => {
            let format = parse_format_string(write.literal_specifier("FMT")?)?;
            lay_out_fields(unit, &format, &write.items, strings)?
        }
        (Some(label), None) => {
            let statement = &unit.statements[unit.index_of_label(label)?];
            if statement.kind != StatementKind::Format {
                return None;
            }
            lay_out_fields(unit, &parse_format(&statement.code)?, &write.items, strings)?
        }
        _ => return None,
    };
    layout.end_line();
    Some(layout.lines)
}

/// Lays out the items of a `WRITE` without a format, which puts blanks around each number.
fn lay_out_list<'a>(
    unit: &ProgramUnit,
    items: &'a [Expression],
    strings: &[String],
) -> Option<Layout<'a>> {
    let mut strings = strings.iter();
    let mut layout = Layout::default();
    layout.text.push(' ');
    for item in items {
        if item.is_string() {
            layout.text += strings.next()?;
        } else if is_plain_number_or_loop(unit, item) {
            layout.add_number(item, true);
            layout.text.push(' ');
        } else {
            return None;
        }
    }
    Some(layout)
}

/// Lays out items in the fields of a format. Each item must have a field of its own type.
fn lay_out_fields<'a>(
    unit: &ProgramUnit,
    format: &[Descriptor],
    items: &'a [Expression],
    strings: &[String],
) -> Option<Layout<'a>> {
    let mut strings = strings.iter();
    let mut items = items.iter();
    let mut layout = Layout::default();
    for descriptor in format {
        match descriptor {
            Descriptor::Text(text) => layout.text += text,
            Descriptor::NewLine => layout.end_line(),
            field => {
                // Printing stops at the first field that has no item.
                let Some(item) = items.next() else {
                    break;
                };
                if item.is_string() {
                    layout.text += &in_string_field(strings.next()?, field)?;
                } else {
                    add_in_number_field(&mut layout, item, plain_type(unit, item)?, field)?;
                }
            }
        }
    }
    // Further items would use the format again.
    items.next().is_none().then_some(layout)
}

/// Returns a string as a field prints it, or `None` if the field cannot print all of it.
fn in_string_field(string: &str, field: &Descriptor) -> Option<String> {
    match *field {
        Descriptor::String(None) => Some(string.into()),
        Descriptor::String(Some(width)) if width >= string.len().max(1) => {
            Some(" ".repeat(width - string.len()) + string)
        }
        _ => None,
    }
}

/// Adds a number to the layout. Returns `None` if the field is for another type.
fn add_in_number_field<'a>(
    layout: &mut Layout<'a>,
    item: &'a Expression,
    data_type: Type,
    field: &Descriptor,
) -> Option<()> {
    match *field {
        Descriptor::Integer if data_type == Type::Integer => layout.add_number(item, false),
        Descriptor::Real {
            has_exponent,
            width,
            decimals,
        } if data_type != Type::Integer => {
            let needed = decimals + COLUMNS_BESIDE_DECIMALS;
            // Only with an exponent is it certain that a number leaves its first column blank.
            if has_exponent && width > needed {
                layout.text.push(' ');
            }
            layout.add_number(item, width >= needed && decimals >= MIN_DECIMALS);
        }
        _ => return None,
    }
    Some(())
}

/// Whether an item is a plain number, or a loop over such numbers, as in `(X(I),I=1,N)`.
fn is_plain_number_or_loop(unit: &ProgramUnit, item: &Expression) -> bool {
    let is_integer = |bound: &Expression| plain_type(unit, bound) == Some(Type::Integer);
    if let Brackets(list) = item
        && let [items @ .., Keyword(_, first), last] = &list[..]
    {
        return is_integer(first)
            && is_integer(last)
            && items.iter().all(|item| plain_type(unit, item).is_some());
    }
    plain_type(unit, item).is_some()
}

/// The type of a plain number: a literal, a variable, an array's element, or arithmetic on those.
/// Any other expression gives `None`. So does a division of integers, which can stop the program.
fn plain_type(unit: &ProgramUnit, expression: &Expression) -> Option<Type> {
    match expression {
        Number(digits) => Some(Value::from_literal(digits)?.data_type),
        Name(name) if !unit.is_array(name) => unit.type_of(name),
        Call(name, arguments) => {
            let [argument] = &arguments[..] else {
                return None;
            };
            let argument_type = plain_type(unit, argument)?;
            if unit.is_array(name) {
                unit.type_of(name)
            } else if unit.is_intrinsic(name) && PLAIN_FUNCTIONS.contains(&name.as_str()) {
                Some(argument_type)
            } else {
                None
            }
        }
        Brackets(list) if list.len() == 1 => plain_type(unit, &list[0]),
        Unary("-", operand) => plain_type(unit, operand),
        Binary(left, operator @ ("+" | "-" | "*" | "/" | "**"), right) => {
            match (plain_type(unit, left)?, plain_type(unit, right)?) {
                (Type::Integer, Type::Integer) if matches!(*operator, "/" | "**") => None,
                (Type::Integer, other) | (other, _) => Some(other),
            }
        }
        _ => None,
    }
}
