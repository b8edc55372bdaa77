//! Reads and writes a list of constants, such as `bladeheat.constants`.
//!
//! The constants have their Fortran names. In this example, TTZERO is the total temperature, DIA is
//! the leading edge's diameter, and ALENTH is the chord.
//!
//! ```text
//! # Vane 3
//! TTZERO=1500.
//! DIA=0.125; ALENTH=2*DIA   ! A value may use earlier ones.
//! PRECISION=f64
//! TABLE_FILE='vane.dat'
//! ```

use std::collections::HashMap;

use super::contents::{Assignment, Contents};
use super::saved;
use crate::Error;
use crate::files::run_files::FileNames;
use crate::files::text::{Line, Text, lines};
use crate::fortran::Precision;
use crate::fortran::expression::{Type, Value, evaluate};
use crate::legacy::Constant;

/// The key that gives the width of `REAL` which the old program was built with.
pub(crate) const PRECISION: &str = "PRECISION";

/// The remedy for most errors in a list.
pub(super) const HOW_TO_WRITE_CONSTANTS: &str =
    "write a line for each constant, as in TTZERO=1500. or ALENTH=14.493/30.48";

/// Makes the text of a list. The `title` becomes a comment. Each of the `lines` is a `NAME=VALUE`
/// and a remark about it, which may be empty.
pub(crate) fn constants_list_text<'a>(
    title: &str,
    lines: impl IntoIterator<Item = (String, &'a str)>,
) -> String {
    let mut text = format!("# {title}\n");
    for (assignment, remark) in lines {
        if remark.is_empty() {
            text += &format!("{assignment}\n");
        } else {
            text += &format!("{assignment:<20} # {remark}\n");
        }
    }
    text
}

/// Reads a list, and stops at its first error.
pub(super) fn read(text: &Text) -> Result<Contents, Error> {
    let mut reader = ListReader {
        text,
        contents: Contents::default(),
        earlier_values: HashMap::new(),
    };
    for line in lines(&text.content) {
        if is_fortran_comment(line.text) {
            continue;
        }
        for entry in entries(line.text) {
            reader.read_entry(entry, line)?;
        }
    }

    let mut contents = reader.contents;
    contents.saved_values = saved::read(text, &contents.assignments);
    Ok(contents)
}

struct ListReader<'a> {
    text: &'a Text,
    contents: Contents,
    /// The constants so far, which a later value may use.
    earlier_values: HashMap<Constant, Value>,
}

impl ListReader<'_> {
    /// Reads one `NAME=VALUE`.
    fn read_entry(&mut self, entry: &str, line: Line) -> Result<(), Error> {
        let (key, value) = entry.split_once('=').unwrap_or_default();
        let key = key.trim();
        let value = value.trim();

        let file_index = FileNames::KEYS
            .iter()
            .position(|file_key| key.eq_ignore_ascii_case(file_key));
        if let Some(index) = file_index {
            let remedy = "write one line for it, as in TABLE_FILE='vane.dat'";
            self.read_file_name(index, value)
                .map_err(|cause| self.text.error_at(line.span(), cause, remedy))
        } else if key.eq_ignore_ascii_case(PRECISION) {
            let remedy = "write one line: PRECISION=f32, or PRECISION=f64";
            self.read_precision(value)
                .map_err(|cause| self.text.error_at(line.span(), cause, remedy))
        } else {
            self.read_constant(entry, line)
        }
    }

    fn read_constant(&mut self, entry: &str, line: Line) -> Result<(), Error> {
        let text = self.text;
        let error = |cause: String| text.error_at(line.span(), cause, HOW_TO_WRITE_CONSTANTS);

        let (constant, expression) =
            Constant::assigned_in(entry).map_err(|cause| error(cause.to_string()))?;
        if let Some(earlier) = self.contents.assignment_of(constant) {
            let cause = format!("{constant} is already set on line {}", earlier.line);
            let remedy = "keep the right line, and delete the other";
            return Err(text.error_at(line.span(), cause, remedy));
        }

        let look_up = |name: &str| {
            let earlier: Constant = name.parse().ok()?;
            self.earlier_values.get(&earlier).copied()
        };
        let value = evaluate(expression, &look_up)
            .map_err(|cause| error(format!("{constant} cannot be `{expression}`: {cause}")))?;
        self.earlier_values
            .insert(constant, value.converted_to(Type::Real));

        let number = self
            .contents
            .check_value(constant, value, text, line.span())?;
        self.contents.assignments.push(Assignment {
            constant,
            line: line.number,
            value: Ok(number),
        });
        Ok(())
    }

    fn read_precision(&mut self, value: &str) -> Result<(), &'static str> {
        let precision = match value.to_ascii_lowercase().as_str() {
            "f32" | "single" => Precision::Single,
            "f64" | "double" => Precision::Double,
            _ => return Err("the precision is f32 or f64"),
        };
        if self.contents.precision.is_some() {
            return Err("the precision is already set");
        }
        self.contents.precision = Some(precision);
        Ok(())
    }

    /// Reads the name of the data file whose key is at this index in [`FileNames::KEYS`].
    fn read_file_name(&mut self, index: usize, value: &str) -> Result<(), String> {
        let name =
            unquote(value).ok_or("the name needs the same plain quote on each side, or none")?;
        FileNames::check_name(&name)?;
        if self.contents.file_names[index].is_some() {
            return Err(format!("{} is already set", FileNames::KEYS[index]));
        }
        self.contents.file_names[index] = Some(name);
        Ok(())
    }
}

/// Removes the quotes around a name, if it has any. Within them, a doubled quote stands for one.
/// Returns `None` if the quotes do not match, or are typographic.
fn unquote(value: &str) -> Option<String> {
    for quote in ["'", "\""] {
        if let Some(opened) = value.strip_prefix(quote)
            && let Some(inside) = opened.strip_suffix(quote)
        {
            return Some(inside.replace(&quote.repeat(2), quote));
        }
    }
    if value.contains(['\'', '"', '‘', '’', '“', '”']) {
        return None;
    }
    Some(value.into())
}

/// Splits a line at its semicolons, and drops its comment, which begins with `#` or `!`. Within
/// quotes, those characters are part of a file's name.
fn entries(line: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut end = line.len();
    let mut open_quote = None;
    for (offset, character) in line.char_indices() {
        match (open_quote, character) {
            (Some(quote), _) if character == quote => open_quote = None,
            (None, '\'' | '"') => open_quote = Some(character),
            (None, ';') => {
                pieces.push(&line[start..offset]);
                start = offset + 1;
            }
            (None, '#' | '!') => {
                end = offset;
                break;
            }
            _ => {}
        }
    }
    pieces.push(&line[start..end]);

    pieces
        .into_iter()
        .map(|piece| piece.trim().trim_end_matches(','))
        .filter(|entry| !entry.is_empty())
        .collect()
}

/// Whether a line is a fixed-form comment, which came along when lines were copied from a source.
fn is_fortran_comment(line: &str) -> bool {
    match line.strip_prefix(['C', 'c']) {
        // `COUNT_FILE` begins with a C too.
        Some(rest) => !rest.starts_with(char::is_alphanumeric),
        None => line.starts_with('*'),
    }
}
