//! The constants and the names of the files in an owner's source.

use super::values::{Assignment, Values};
use crate::files::run_files::FileNames;
use crate::files::source::{SetUp, Source, Statement};
use crate::fortran::expression::Type;
use crate::legacy::Constant;
use crate::name::Name;

pub(super) fn read(source: &Source) -> Values {
    let (mut values, set_up, path) = (Values::default(), SetUp::of(source), source.path().shown());
    values.notes.push(format!(
        "{path}: its constants and file names are used, and nothing else in the source"
    ));
    let mut unset = Vec::new();
    for &constant in Constant::ALL {
        let (statement, value) = if let Some(setting) = set_up.setting(constant.name()) {
            (
                setting.statement,
                setting
                    .value
                    .clone()
                    .map_err(|cause| format!("cannot tell the value of {constant}: {cause}")),
            )
        } else if let Some((typed, statement)) = misspelling(constant.name(), &set_up, source) {
            (
                statement,
                Err(format!(
                    "{constant} is never set, and {typed} looks like a misspelling of it"
                )),
            )
        } else {
            unset.push(constant.name());
            continue;
        };
        if value
            .as_ref()
            .is_ok_and(|value| value.of_type != Type::Real)
        {
            values.notes.push(format!(
                "{path}: {constant} is not declared REAL, and is taken as one; results may differ"
            ));
        }
        let remedy = format!(
            "--set {constant}=… settles it, and so does `bladeheat recover --against`, which builds the source and runs it"
        );
        let span = &statement.code.span;
        let value = value
            .map_err(|cause| source.text.error_at(span.clone(), cause, remedy))
            .and_then(|value| values.accept(&source.text, span.clone(), constant, value));
        values.assignments.push(Assignment {
            constant,
            line: statement.code.line,
            value,
        });
    }
    if !unset.is_empty() {
        values.notes.push(format!(
            "{path}: the main program does not set {}",
            unset.join(", ")
        ));
    }
    if source.opened().next().is_some() {
        values.notes.extend(source.unnamed_files().map(|file| {
            format!("{path}: it does not write out one name for its {file}, so the usual name is taken. Check that this is the file meant")
        }));
    }
    match FileNames::of(source.file_names()) {
        Ok(names) if names.are_usual() => {}
        Ok(names) => {
            values.notes.push(format!(
                "{path}: its files are {}. A folder that has N.OUT and v1.OUT keeps the usual names, unless \
                 `bladeheat source --write` has saved these there",
                names.all().join(", ")
            ));
            values.names = names.all().map(|name| Some(name.into()));
        }
        Err(cause) => values.notes.push(format!(
            "{path}: the names of its files are not followed: {cause}"
        )),
    }
    values
}

/// A variable with nearly this name, which is given a value and never used.
fn misspelling<'a>(
    name: &str,
    set_up: &SetUp<'a>,
    source: &Source,
) -> Option<(&'a str, &'a Statement)> {
    // One slip in a short name, and two in a long one.
    let slips = if name.len() < 5 { 1 } else { 2 };
    let is_near = |typed: &str| {
        typed.len() <= name.len() + slips && strsim::osa_distance(typed, name) <= slips
    };
    let mut near: Vec<_> = (set_up.names())
        .filter(|typed| {
            is_near(typed) && set_up.value(typed).is_some() && typed.parse::<Constant>().is_err()
        })
        .filter_map(|typed| Some((typed, set_up.setting(typed)?.statement)))
        .collect();
    near.sort_by_key(|&(typed, statement)| (statement.code.line, typed));
    let used: Vec<&str> = source
        .statements()
        .flat_map(Statement::parts)
        .filter_map(|part| part.name())
        .collect();
    near.into_iter()
        .find(|&(typed, _)| used.iter().filter(|&&own| own == typed).count() == 1)
}
