//! Describes how a user's Fortran source differs from the thesis's.
//!
//! The verdict and the warnings here are for every command that is given a source. The full report
//! of `bladeheat source` is in `source_findings`.

use crate::diagnostic::Diagnostics;
use crate::diagnostic::source::SourceMessage;
use crate::fidelity::source::{Change, MAIN_PROGRAM, SourceCheck, SourceDifference, WHOLE_ROUTINE};
use crate::name::on_one_line;

/// The most warnings that are given about missing statements. A source that has only its constants
/// lacks every other statement.
const MAX_MISSING_WARNINGS: usize = 5;
/// The most differences that are warned about. A source with more than this is another program.
const MAX_WARNINGS: usize = 100;

/// Says whether the source is the thesis's program, in a sentence without its full stop.
pub(crate) fn source_verdict(check: &SourceCheck) -> String {
    let file = on_one_line(&check.file);
    if check.differences.is_empty() {
        return format!("{file} is the same program as the thesis's, statement for statement");
    }
    match check.numerical_differences().count() {
        0 => format!(
            "{file} is the same program as the thesis's: only its constants can alter a number"
        ),
        1 => format!("{file} has 1 difference from the thesis that may change the numbers"),
        count => {
            format!("{file} has {count} differences from the thesis that may change the numbers")
        }
    }
}

/// Returns a warning for each difference that may change the numbers, up to a limit.
pub(crate) fn source_warnings(check: &SourceCheck) -> Vec<String> {
    let file = on_one_line(&check.file);
    let mut diagnostics = Diagnostics::default();
    let mut missing_count = 0;
    let mut unlisted_count = 0;
    for difference in check.numerical_differences() {
        let is_missing = difference.change == Change::Missing;
        if is_missing {
            missing_count += 1;
        }
        if diagnostics.len() == MAX_WARNINGS || (is_missing && missing_count > MAX_MISSING_WARNINGS)
        {
            unlisted_count += 1;
            continue;
        }

        let code = difference.text.as_deref().map(on_one_line);
        diagnostics.warn(SourceMessage::MayChangeNumbers {
            file: file.to_string(),
            line: difference.line,
            code: code.map(String::from),
            description: describe_difference(difference),
        });
    }

    if unlisted_count > 0 {
        diagnostics.warn(SourceMessage::MoreDifferences {
            file: file.to_string(),
            count: unlisted_count,
        });
    }
    diagnostics.warnings()
}

/// Says what has become of a statement, why that matters, and where its Rust translation is.
pub(super) fn describe_difference(difference: &SourceDifference) -> String {
    let mut text = describe_change(difference);
    if let Some(reason) = &difference.reason {
        text += &format!("; {reason}");
    }
    if let (Some(file), Some(line)) = (&difference.rust_file, difference.rust_line) {
        text += &format!("; ported at {file}:{line}");
    }
    on_one_line(&text).into()
}

fn describe_change(difference: &SourceDifference) -> String {
    let routine = if difference.routine == MAIN_PROGRAM {
        "the main program"
    } else {
        &difference.routine
    };
    let is_whole_routine = difference.subject == WHOLE_ROUTINE;
    let line = difference.thesis_line.unwrap_or_default();

    match difference.change {
        Change::Added if is_whole_routine => format!("{routine} is added"),
        Change::Added => format!("added to {routine}"),
        Change::Missing if is_whole_routine => {
            format!("{routine} is not in this file; join any other files to it with `cat`")
        }
        Change::Missing => {
            // The subject of an assignment is written `NAME=`.
            let statement = match difference.subject.strip_suffix('=') {
                Some(variable) => format!("it sets {variable}"),
                None => difference.subject.clone(),
            };
            format!("the thesis's line {line} ({statement}) is missing from {routine}")
        }
        Change::Changed => format!("changed from the thesis's line {line}, in {routine}"),
        Change::Moved => format!("moved from the thesis's line {line}, in {routine}"),
    }
}
