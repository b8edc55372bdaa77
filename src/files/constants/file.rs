//! A file of constants: `NAME=VALUE` lines, or an edited copy of the old program's source.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::program::{self, Variable};
use super::statements::{Statement, statements};
use crate::Error;
use crate::files::text::{MAX_INPUT_BYTES, Text, lines, read_bytes};
use crate::fortran::expression::{Type, Value, evaluate};
use crate::fortran::{Number, Precision};
use crate::legacy::{Constant, Constants};
use crate::name::Name;

const FIXED_FORM: [&str; 4] = ["f", "for", "ftn", "f77"];
const FREE_FORM: [&str; 4] = ["f90", "f95", "f03", "f08"];
/// The one entry of a list that is no constant: the width of `REAL` that the program was built with.
pub(crate) const PRECISION: &str = "PRECISION";
const LIST_REMEDY: &str = "write a line for each constant, as in TTZERO=1500. or ALENTH=14.493/30.48";

/// What a file says of one constant.
#[derive(Debug, Clone)]
pub(super) struct Assignment {
    pub constant: Constant,
    pub line: usize,
    /// An error counts only if no earlier source names the constant.
    pub value: Result<Number, Error>,
}

/// The constants that one file names.
#[derive(Debug, Clone)]
pub(super) struct ConstantsFile {
    pub path: PathBuf,
    pub assignments: Vec<Assignment>,
    pub precision: Option<Precision>,
    pub notes: Vec<String>,
}

impl ConstantsFile {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let text = Text::decode(path, &read_bytes(path, MAX_INPUT_BYTES)?);
        if text.content.contains('\0') {
            let remedy = "if it is the old binary, `bladeheat recover --against FILE` finds its constants";
            return Err(Error::in_file(path, "is not a text file", remedy));
        }
        let ends_in = |endings: [&str; 4]| {
            path.extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
        };
        let statements = statements(&text.content, ends_in(FREE_FORM));
        let mut file =
            Self { path: path.into(), assignments: Vec::new(), precision: None, notes: Vec::new() };
        if ends_in(FIXED_FORM) || ends_in(FREE_FORM) || program::is_program(&statements) {
            file.take_source(&text, &statements);
        } else {
            file.take_list(&text)?;
        }
        if file.assignments.is_empty() && file.precision.is_none() {
            return Err(Error::in_file(path, "sets none of the ten constants", LIST_REMEDY));
        }
        Ok(file)
    }

    fn take_list(&mut self, text: &Text) -> Result<(), Error> {
        let mut values: HashMap<Constant, Value> = HashMap::new();
        for line in lines(&text.content).filter(|line| !is_card_comment(line.text)) {
            let error = |cause: String| text.error_at(line.span(), cause, LIST_REMEDY);
            let code = line.text.split(['#', '!']).next().unwrap_or_default();
            let entries = code.split(';').map(|entry| entry.trim().trim_end_matches(','));
            for entry in entries.filter(|entry| !entry.is_empty()) {
                if let Some((_, width)) =
                    entry.split_once('=').filter(|(name, _)| name.trim().eq_ignore_ascii_case(PRECISION))
                {
                    self.take_precision(width).map_err(|cause| {
                        text.error_at(line.span(), cause, "write one line: PRECISION=f32, or PRECISION=f64")
                    })?;
                    continue;
                }
                let (constant, expression) =
                    Constant::assigned_in(entry).map_err(|cause| error(cause.to_string()))?;
                if let Some(first) = self.assignments.iter().find(|own| own.constant == constant) {
                    let cause = format_args!("{constant} is already set on line {}", first.line);
                    return Err(text.error_at(
                        line.span(),
                        cause,
                        "keep the right line, and delete the other",
                    ));
                }
                let value = evaluate(expression, &|name| values.get(&name.parse().ok()?).copied())
                    .map_err(|cause| error(format!("{constant} cannot be `{expression}`: {cause}")))?;
                values.insert(constant, value.converted(Type::Real));
                let number = self.accept(text, line.span(), constant, value)?;
                self.assignments.push(Assignment { constant, line: line.number, value: Ok(number) });
            }
        }
        Ok(())
    }

    fn take_precision(&mut self, width: &str) -> Result<(), &'static str> {
        let precision = match width.trim().to_ascii_lowercase().as_str() {
            "f32" | "single" => Precision::Single,
            "f64" | "double" => Precision::Double,
            _ => return Err("the precision is f32 or f64"),
        };
        self.precision.replace(precision).map_or(Ok(()), |_| Err("the precision is already set"))
    }

    fn take_source(&mut self, text: &Text, statements: &[Statement]) {
        let path = self.path.shown();
        self.notes.push(format!(
            "{path}: only the values of the ten constants are read; nothing else in the source is looked at, \
             so a changed formula is not followed"
        ));
        if program::changes_implicit_types(statements) {
            self.notes.push(format!("{path}: IMPLICIT is not followed, so check the values that were read"));
        }
        let variables = program::variables(statements);
        let mut unset = Vec::new();
        for &constant in Constant::ALL {
            let remedy = format!("correct the line, or give the value with --set {constant}=…");
            let name = constant.to_string();
            let (statement, value) = if let Some(Variable { statement, value }) = variables.get(name.as_str())
            {
                (
                    *statement,
                    value.clone().map_err(|cause| format!("cannot tell the value of {constant}: {cause}")),
                )
            } else if let Some((typed, statement)) = misspelling(&name, &variables, statements) {
                (
                    statement,
                    Err(format!("{constant} is never set, and {typed} looks like a misspelling of it")),
                )
            } else {
                unset.push(name);
                continue;
            };
            if value.as_ref().is_ok_and(|value| value.of_type != Type::Real) {
                self.notes.push(format!(
                    "{path}: {constant} is not declared REAL, and is taken as one; results may differ"
                ));
            }
            let value = value
                .map_err(|cause| text.error_at(statement.span.clone(), cause, remedy))
                .and_then(|value| self.accept(text, statement.span.clone(), constant, value));
            self.assignments.push(Assignment { constant, line: statement.line, value });
        }
        if !unset.is_empty() {
            self.notes.push(format!("{path}: the main program does not set {}", unset.join(", ")));
        }
    }

    /// The value as a `REAL`, if the march can use it.
    fn accept(
        &mut self,
        text: &Text,
        span: Range<usize>,
        constant: Constant,
        value: Value,
    ) -> Result<Number, Error> {
        let number = value.number();
        let rule = "Fortran drops the remainder when it divides whole numbers";
        let remedy =
            if value.truncated { format!("{rule}; add a decimal point") } else { "correct the value".into() };
        Constants::default().set(constant, number).map_err(|cause| text.error_at(span, cause, remedy))?;
        if value.truncated {
            self.notes.push(format!(
                "{}: {constant} is {}, because {rule}",
                self.path.shown(),
                number.single()
            ));
        }
        Ok(number)
    }
}

/// A comment that came along when the lines were copied from the source.
fn is_card_comment(line: &str) -> bool {
    line.starts_with('*')
        || line.strip_prefix(['C', 'c']).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
}

/// A variable with nearly this name, which is given a value and never used.
fn misspelling<'a>(
    name: &str,
    variables: &HashMap<&'a str, Variable<'a>>,
    statements: &[Statement],
) -> Option<(&'a str, &'a Statement)> {
    // One slip in a short name, and two in a long one.
    let slips = if name.len() < 5 { 1 } else { 2 };
    let is_near =
        |typed: &str| typed.len() <= name.len() + slips && strsim::osa_distance(typed, name) <= slips;
    let mut near: Vec<_> = variables
        .iter()
        .filter(|(typed, variable)| {
            is_near(typed) && variable.value.is_ok() && typed.parse::<Constant>().is_err()
        })
        .map(|(&typed, variable)| (typed, variable.statement))
        .collect();
    near.sort_by_key(|&(typed, statement)| (statement.line, typed));
    let words =
        || statements.iter().flat_map(|statement| statement.text.split(|c: char| !c.is_alphanumeric()));
    near.into_iter().find(|&(typed, _)| words().filter(|&word| word == typed).count() == 1)
}
