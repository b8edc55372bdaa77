//! A list of `NAME=VALUE` lines.

use std::collections::HashMap;

use super::values::{Assignment, Values};
use crate::Error;
use crate::files::run_files::FileNames;
use crate::files::text::{Line, Text, lines};
use crate::fortran::Precision;
use crate::fortran::expression::{Type, Value, evaluate};
use crate::legacy::Constant;

/// The entry that gives the width of `REAL` which the program was built with.
pub(crate) const PRECISION: &str = "PRECISION";
pub(super) const REMEDY: &str =
    "write a line for each constant, as in TTZERO=1500. or ALENTH=14.493/30.48";

pub(super) fn read(text: &Text) -> Result<Values, Error> {
    let mut list = List {
        text,
        values: Values::default(),
        known: HashMap::new(),
    };
    for line in lines(&text.content).filter(|line| !is_card_comment(line.text)) {
        entries(line.text).try_for_each(|entry| list.take(entry, line))?;
    }
    Ok(list.values)
}

struct List<'a> {
    text: &'a Text,
    values: Values,
    /// A value may be worked out from earlier ones.
    known: HashMap<Constant, Value>,
}

impl List<'_> {
    fn take(&mut self, entry: &str, line: Line) -> Result<(), Error> {
        let (key, value) = entry.split_once('=').unwrap_or_default();
        let is_key = |own: &&str| key.trim().eq_ignore_ascii_case(own);
        let (taken, remedy) = match FileNames::KEYS.iter().position(is_key) {
            Some(at) => (
                self.take_name(at, value.trim()),
                "write one line for it, as in TABLE_FILE='vane.dat'",
            ),
            None if is_key(&PRECISION) => (
                self.take_precision(value),
                "write one line: PRECISION=f32, or PRECISION=f64",
            ),
            None => return self.take_constant(entry, line),
        };
        taken.map_err(|cause| self.text.error_at(line.span(), cause, remedy))
    }

    fn take_constant(&mut self, entry: &str, line: Line) -> Result<(), Error> {
        let error = |cause: String| self.text.error_at(line.span(), cause, REMEDY);
        let (constant, expression) =
            Constant::assigned_in(entry).map_err(|cause| error(cause.to_string()))?;
        if let Some(first) = self
            .values
            .assignments
            .iter()
            .find(|own| own.constant == constant)
        {
            let cause = format_args!("{constant} is already set on line {}", first.line);
            return Err(self.text.error_at(
                line.span(),
                cause,
                "keep the right line, and delete the other",
            ));
        }
        let value = evaluate(expression, &|name| {
            self.known.get(&name.parse().ok()?).copied()
        })
        .map_err(|cause| error(format!("{constant} cannot be `{expression}`: {cause}")))?;
        self.known.insert(constant, value.converted(Type::Real));
        let number = self
            .values
            .accept(self.text, line.span(), constant, value)?;
        self.values.assignments.push(Assignment {
            constant,
            line: line.number,
            value: Ok(number),
        });
        Ok(())
    }

    fn take_precision(&mut self, width: &str) -> Result<(), String> {
        let precision = match width.trim().to_ascii_lowercase().as_str() {
            "f32" | "single" => Precision::Single,
            "f64" | "double" => Precision::Double,
            _ => return Err("the precision is f32 or f64".into()),
        };
        self.values
            .precision
            .replace(precision)
            .map_or(Ok(()), |_| Err("the precision is already set".into()))
    }

    fn take_name(&mut self, at: usize, typed: &str) -> Result<(), String> {
        let unquoted = |quote: &str| {
            Some(
                typed
                    .strip_prefix(quote)?
                    .strip_suffix(quote)?
                    .replace(&quote.repeat(2), quote),
            )
        };
        let is_bare = !typed.contains(['\'', '"', '‘', '’', '“', '”']);
        let name = unquoted("'")
            .or_else(|| unquoted("\""))
            .or(is_bare.then(|| typed.into()));
        let name = name.ok_or("the name needs the same plain quote on each side, or none")?;
        FileNames::checked(&name)?;
        self.values.names[at].replace(name).map_or(Ok(()), |_| {
            Err(format!("{} is already set", FileNames::KEYS[at]))
        })
    }
}

/// What stands between a line's semicolons and before its comment. Within quotes, those signs are part of a name.
fn entries(line: &str) -> impl Iterator<Item = &str> {
    let outside_quotes = |signs: &'static str| {
        let mut quote = None;
        move |c: char| {
            quote = quote.map_or(Some(c).filter(|c| ['\'', '"'].contains(c)), |open| {
                Some(open).filter(|&open| open != c)
            });
            quote.is_none() && signs.contains(c)
        }
    };
    let code = line.split(outside_quotes("#!")).next().unwrap_or_default();
    code.split(outside_quotes(";"))
        .map(|entry| entry.trim().trim_end_matches(','))
        .filter(|entry| !entry.is_empty())
}

/// A comment that came along when the lines were copied from the source.
fn is_card_comment(line: &str) -> bool {
    line.starts_with('*')
        || line
            .strip_prefix(['C', 'c'])
            .is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
}
