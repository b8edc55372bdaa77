//! Decides whether a Fortran source may be built and run, from the files that it opens.
//!
//! The built program is run on many decks. If it opened a file outside its scratch folder, each of
//! those runs would read or overwrite the user's data. So every `OPEN` must be understood, and must
//! have either no file name or a plain literal one. Anything else is refused.

use crate::Error;
use crate::files::FileNames;
use crate::files::source::{Source, Statement, StatementKind};
use crate::fortran::syntax::{split_brackets, split_list};

/// The specifiers of `OPEN` that name its file. `NAME` is DEC's spelling.
const NAME_SPECIFIERS: [&str; 2] = ["FILE", "NAME"];

/// The specifiers of `OPEN` that cannot affect where its file is: the standard's, and then the
/// usual extensions.
#[rustfmt::skip]
const HARMLESS_SPECIFIERS: [&str; 32] = [
    "ACCESS", "ACTION", "ASYNCHRONOUS", "BLANK", "DECIMAL", "DELIM", "ENCODING", "ERR", "FORM",
    "IOMSG", "IOSTAT", "NEWUNIT", "PAD", "POSITION", "RECL", "ROUND", "SIGN", "STATUS", "UNIT",
    "BLOCKSIZE", "BUFFERED", "CARRIAGECONTROL", "CONVERT", "DISPOSE", "MODE", "NOSHARED",
    "READONLY", "RECORDSIZE", "RECORDTYPE", "SHARE", "SHARED", "TYPE",
];

/// The names outside the scratch folder that hold nobody's data.
const HARMLESS_DEVICES: [&str; 5] = [
    "/dev/null",
    "/dev/stdin",
    "/dev/stdout",
    "/dev/stderr",
    "/dev/tty",
];

/// What stands for each string in the text of a statement's code.
const STRING_MARK: &str = "'";

/// Returns the source's names for the deck's two files and for the output. Fails if those are not
/// known, or if the program might open a file outside its working folder.
pub(super) fn checked_file_names(source: &Source) -> Result<FileNames, Error> {
    if let Some(file) = source.unnamed_files().next() {
        let cause = format!(
            "no single OPEN writes out the name of its {file}, so that file cannot be found"
        );
        let remedy = "in a copy of the source, name it as in OPEN(6,FILE='O.OUT'); or build it, \
                      and give --against the binary";
        return Err(Error::in_file(source.path(), cause, remedy));
    }

    let remedy = "in a copy of the source, give each file a plain name of its own, as in \
                  OPEN(7,FILE='PLOT.DAT')";
    for statement in source.statements() {
        if let Err(cause) = check_statement(statement) {
            let span = statement.code.span.clone();
            return Err(source.text.error_at(span, cause, remedy));
        }
    }
    FileNames::of(source.file_names()).map_err(|cause| Error::in_file(source.path(), cause, remedy))
}

/// Fails, with the cause, if a statement might lead to a file outside the working folder.
fn check_statement(statement: &Statement) -> Result<(), String> {
    let text = statement.code.text.as_str();
    let is_understood = !matches!(
        statement.kind,
        StatementKind::Unparsed | StatementKind::Unknown | StatementKind::Opaque
    );

    if !is_understood && text.trim_start_matches('#').starts_with("INCLUDE") {
        return Err("the included file is not beside the source, so its OPENs are unknown".into());
    }
    if text.contains("CHDIR(") {
        return Err("CHDIR would leave the scratch folder that the program is run in".into());
    }

    let action = without_condition(text);
    if let Some((specifiers, "")) = action.strip_prefix("OPEN").and_then(split_brackets) {
        let in_condition = text.matches(STRING_MARK).count() - action.matches(STRING_MARK).count();
        let strings = statement.code.strings.get(in_condition..);
        return check_specifiers(specifiers, strings.unwrap_or_default());
    }
    let is_macro = text.starts_with("#DEFINE");
    if (is_macro && text.contains("OPEN")) || (!is_understood && text.contains("OPEN(")) {
        return Err("this may be an OPEN, and it is not understood".into());
    }
    Ok(())
}

/// The text of a statement without any logical `IF` in front of it.
fn without_condition(text: &str) -> &str {
    match text.strip_prefix("IF").and_then(split_brackets) {
        Some((_condition, action)) => action,
        None => text,
    }
}

/// Checks the list in the brackets of an `OPEN`. `strings` are the contents of its strings.
fn check_specifiers(list: &str, strings: &[String]) -> Result<(), String> {
    let mut earlier_strings = 0;
    for (position, specifier) in split_list(list).enumerate() {
        let (keyword, value) = match specifier.split_once('=') {
            Some(pair) => pair,
            None if position == 0 => ("UNIT", specifier),
            None => (specifier, ""),
        };
        if NAME_SPECIFIERS.contains(&keyword) {
            match strings.get(earlier_strings) {
                Some(name) if value == STRING_MARK => check_name(name)?,
                _ => {
                    return Err(
                        "the name of this file is not written out, so it may be outside \
                                the scratch folder that the program would be run in"
                            .into(),
                    );
                }
            }
        } else if !HARMLESS_SPECIFIERS.contains(&keyword) {
            return Err(format!("`{keyword}` in this OPEN is not understood"));
        }
        earlier_strings += specifier.matches(STRING_MARK).count();
    }
    Ok(())
}

fn check_name(name: &str) -> Result<(), String> {
    let name = name.trim_end();
    let in_folder = name.trim_start_matches("./");
    // Some runtimes expand `~` and `$HOME`, and ask the user for a name that is blank.
    let is_plain = !in_folder.contains(['/', '\\', ':'])
        && !in_folder.trim_start().starts_with(['~', '$'])
        && !in_folder.trim_matches('.').is_empty();
    if is_plain || HARMLESS_DEVICES.contains(&name) {
        Ok(())
    } else {
        Err(format!(
            "`{name}` is outside the scratch folder that the program would be run in"
        ))
    }
}
