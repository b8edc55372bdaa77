//! How an owner's source differs from the thesis's, in words.

use crate::fidelity::source::{Change, SourceCheck, SourceDifference};
use crate::name::on_one_line;

/// A source with no more than its constants lacks every other statement, so only this many missing ones are named.
const NAMED_MISSING: usize = 5;
/// A source with more changes than this is another program.
const NAMED: usize = 100;

pub(crate) fn source_verdict(check: &SourceCheck) -> String {
    let file = on_one_line(&check.file);
    match (check.changes_of_numbers().count(), check.differences.len()) {
        (0, 0) => format!("{file} is the same program as the thesis's, statement for statement"),
        (0, _) => format!(
            "{file} is the same program as the thesis's: no change but the constants can alter a number"
        ),
        (count, _) => {
            format!("{file} has {count} difference(s) from the thesis that may change the numbers")
        }
    }
}

/// A line for each difference that may change the numbers.
pub(crate) fn source_warnings(check: &SourceCheck) -> Vec<String> {
    let (file, mut missing) = (on_one_line(&check.file), 0);
    let is_named = |difference: &&SourceDifference| {
        missing += usize::from(difference.change == Change::Missing);
        difference.change != Change::Missing || missing <= NAMED_MISSING
    };
    let warning = |difference: &SourceDifference| {
        let text = difference
            .text
            .as_deref()
            .map(|text| format!("`{}` ", on_one_line(text)))
            .unwrap_or_default();
        format!(
            "{file}, line {}: {text}may change the numbers: {}",
            difference.line,
            described(difference)
        )
    };
    let mut warnings: Vec<String> = check
        .changes_of_numbers()
        .filter(is_named)
        .take(NAMED)
        .map(warning)
        .collect();
    let more = check.changes_of_numbers().count() - warnings.len();
    warnings.extend((more > 0).then(|| {
        format!("{file}: {more} more may change the numbers; `bladeheat source` lists them")
    }));
    warnings
}

/// What has become of the statement, and where the port has it.
pub(super) fn described(difference: &SourceDifference) -> String {
    let SourceDifference {
        change,
        subject,
        routine,
        thesis_line,
        ..
    } = difference;
    let routine = if routine == "MAIN" {
        "the main program"
    } else {
        routine
    };
    let line = thesis_line.unwrap_or_default();
    let what = subject
        .strip_suffix('=')
        .map_or(subject.clone(), |name| format!("it sets {name}"));
    let mut words = match change {
        Change::Added if subject == "ROUTINE" => format!("{routine} is added"),
        Change::Missing if subject == "ROUTINE" => {
            format!("{routine} is not in this file; join any other files to it with `cat`")
        }
        Change::Added => format!("added to {routine}"),
        Change::Missing => format!("the thesis's line {line} ({what}) is missing from {routine}"),
        Change::Changed => format!("changed from the thesis's line {line}, in {routine}"),
        Change::Moved => format!("moved from the thesis's line {line}, in {routine}"),
    };
    words.extend(difference.reason.iter().map(|reason| format!("; {reason}")));
    let place = difference.rust_file.as_ref().zip(difference.rust_line);
    words.extend(place.map(|(file, line)| format!("; ported at {file}:{line}")));
    on_one_line(&words).into()
}
