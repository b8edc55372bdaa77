//! Reads the constants, and the names of the data files, from a user's Fortran source.
//!
//! Reading never fails. A constant whose value cannot be told holds an error in place of its value,
//! because `--set` or another file may yet give it.

use std::collections::HashMap;

use super::contents::{Assignment, Contents};
use crate::diagnostic::constants::ConstantsMessage;
use crate::files::run_files::FileNames;
use crate::files::source::{InitialValues, Source, Statement};
use crate::fortran::expression::Type;
use crate::legacy::Constant;

/// A variable counts as a misspelling of a constant's name if it is within one typing error of it,
/// or within two if the name has at least this many letters.
const LONG_NAME_LENGTH: usize = 5;

/// Reads what a source says about the constants and the data files.
pub(super) fn read(source: &Source) -> Contents {
    let mut contents = Contents::default();
    contents
        .diagnostics
        .note(ConstantsMessage::SourceGivesOnlyConstants);
    read_constants(source, &mut contents);
    read_file_names(source, &mut contents);
    contents
}

fn read_constants(source: &Source, contents: &mut Contents) {
    let initial_values = InitialValues::of(source);
    let mut never_set = Vec::new();
    for &constant in Constant::ALL {
        match read_constant(constant, source, &initial_values, contents) {
            Some(assignment) => contents.assignments.push(assignment),
            None => never_set.push(constant.name()),
        }
    }
    if !never_set.is_empty() {
        contents.diagnostics.note(ConstantsMessage::NotSetInSource {
            constants: never_set,
        });
    }
}

/// Reads one constant, and adds any notes about it to the `contents`. Returns `None` if the source
/// does not set it, and does not seem to have tried.
fn read_constant(
    constant: Constant,
    source: &Source,
    initial_values: &InitialValues,
    contents: &mut Contents,
) -> Option<Assignment> {
    let Some(initial) = initial_values.get(constant.name()) else {
        let (typo, statement) = find_misspelling(constant.name(), initial_values, source)?;
        let cause = format!("{constant} is never set, and {typo} looks like a misspelling of it");
        return Some(unknown_assignment(constant, source, statement, cause));
    };
    let value = match &initial.value {
        Ok(value) => *value,
        Err(reason) => {
            let cause = format!("cannot tell the value of {constant}: {reason}");
            return Some(unknown_assignment(
                constant,
                source,
                initial.statement,
                cause,
            ));
        }
    };

    if value.data_type != Type::Real {
        contents
            .diagnostics
            .note(ConstantsMessage::NotDeclaredReal {
                constant: constant.name(),
            });
    }
    let code = &initial.statement.code;
    Some(Assignment {
        constant,
        line: code.line,
        value: contents.check_value(constant, value, &source.text, code.span.clone()),
    })
}

/// Makes an assignment that holds an error, which points at the statement.
fn unknown_assignment(
    constant: Constant,
    source: &Source,
    statement: &Statement,
    cause: String,
) -> Assignment {
    let remedy = format!(
        "give it with --set {constant}=…, or find it with `bladeheat recover --against`, which \
         builds the source and runs it"
    );
    let span = statement.code.span.clone();
    Assignment {
        constant,
        line: statement.code.line,
        value: Err(source.text.error_at(span, cause, remedy)),
    }
}

fn read_file_names(source: &Source, contents: &mut Contents) {
    let diagnostics = &mut contents.diagnostics;
    // A source that opens no file at all is only a fragment with the constants.
    let opens_files = source.open_statements().next().is_some();
    if opens_files {
        for role in source.unnamed_files() {
            diagnostics.note(ConstantsMessage::FileNameUnknown { role });
        }
    }

    match FileNames::of(source.file_names()) {
        Ok(names) if names.are_usual() => {}
        Ok(names) => {
            let names = names.all().map(String::from);
            contents.file_names = names.clone().map(Some);
            diagnostics.note(ConstantsMessage::OtherFileNames { names });
        }
        Err(cause) => diagnostics.note(ConstantsMessage::FileNamesUnusable { cause }),
    }
}

/// Finds the first variable that has nearly this name, and that is given a value but never used.
/// Returns its name, and the statement that sets it.
fn find_misspelling<'a>(
    name: &str,
    initial_values: &InitialValues<'a>,
    source: &Source,
) -> Option<(&'a str, &'a Statement)> {
    let max_typos = if name.len() < LONG_NAME_LENGTH { 1 } else { 2 };
    let is_similar = |variable: &str| {
        variable.len() <= name.len() + max_typos
            && strsim::osa_distance(variable, name) <= max_typos
    };

    let mut candidates = Vec::new();
    for variable in initial_values.names() {
        let is_another_constant = variable.parse::<Constant>().is_ok();
        if is_similar(variable)
            && !is_another_constant
            && let Some(initial) = initial_values.get(variable)
            && initial.value.is_ok()
        {
            candidates.push((variable, initial.statement));
        }
    }
    candidates.sort_by_key(|&(variable, statement)| (statement.code.line, variable));

    let mut appearances: HashMap<&str, usize> = HashMap::new();
    for used in source.statements().flat_map(Statement::all_names) {
        *appearances.entry(used).or_insert(0) += 1;
    }
    candidates
        .into_iter()
        .find(|&(variable, _)| appearances.get(variable) == Some(&1))
}
