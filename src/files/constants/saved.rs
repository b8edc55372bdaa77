//! The record of where each value came from, in a list that `bladeheat recover --write` has saved.
//!
//! A recovered value rests on assumptions, and every report that uses it must state them. So the
//! list ends with a comment for each value. It has the constant's name, its origin, the
//! assumptions, and the bits of the value in single precision.
//!
//! ```text
//! # origin: TTZERO given
//! # origin: UIN estimated thesis-formulas likeliest-value 444E4000
//! ```
//!
//! A value that the user has changed does not have those bits, and one that the user has added has
//! no record. Both are the user's own.
//!
//! Earlier releases wrote no records. Their first line says that all the values were recovered, and
//! the remark after a value says what else was assumed for it.

use super::chosen::{ConstantOrigin, SavedValue, real_literal};
use super::contents::Assignment;
use crate::diagnostic::constants::Assumption;
use crate::files::text::{Text, lines};
use crate::fortran::Number;
use crate::legacy::Constant;

/// The first line of every list that `recover --write` has saved begins with this, after its `#`.
pub(crate) const RECOVERED_TITLE: &str = "Found by `bladeheat recover`.";

/// The comment that stands above the records.
pub(crate) const RECORDS_HEADING: &str =
    "# Reports take each value's origin from these lines. A value that you change is your own.\n";

/// The start of each record.
const RECORD_PREFIX: &str = "# origin:";

/// The line that records one value. `saved` is `None` for a value that the user gave.
pub(crate) fn record_line(constant: Constant, value: Number, saved: Option<&SavedValue>) -> String {
    let Some(saved) = saved else {
        return format!("{RECORD_PREFIX} {constant} given\n");
    };
    let mut words = vec![origin_word(saved.origin)];
    words.extend(saved.assumptions.iter().copied().map(assumption_word));
    let words = words.join(" ");
    format!("{RECORD_PREFIX} {constant} {words} {}\n", bits(value))
}

/// Finds the values of a list that `recover --write` saved, and that have not been changed since.
pub(super) fn read(text: &Text, assignments: &[Assignment]) -> Vec<(Constant, SavedValue)> {
    let mut records: Vec<Vec<&str>> = Vec::new();
    let mut title = None;
    for line in lines(&text.content) {
        let line = line.text.trim();
        if let Some(record) = line.strip_prefix(RECORD_PREFIX) {
            records.push(record.split_whitespace().collect());
        } else if line.starts_with('#') && line.contains(RECOVERED_TITLE) {
            title = Some(line);
        }
    }
    // A user's own comment may begin as a record does.
    records.retain(|words| {
        let name = words.first().copied().unwrap_or_default();
        name.parse::<Constant>().is_ok()
    });

    let mut saved_values = Vec::new();
    for assignment in assignments {
        let constant = assignment.constant;
        let Ok(value) = assignment.value else {
            continue;
        };
        let saved = if let Some(title) = title
            && records.is_empty()
        {
            let line = lines(&text.content).find(|line| line.number == assignment.line);
            line.and_then(|line| from_earlier_release(title, line.text, constant, value))
        } else {
            records
                .iter()
                .find_map(|words| from_record(words, constant, value))
        };
        if let Some(saved) = saved {
            saved_values.push((constant, saved));
        }
    }
    saved_values
}

/// Reads the words of a record, if it is about this constant with this value.
fn from_record(words: &[&str], constant: Constant, value: Number) -> Option<SavedValue> {
    let [name, origin, assumption_words @ .., recorded_bits] = words else {
        return None;
    };
    if *name != constant.name() || *recorded_bits != bits(value) {
        return None;
    }

    let mut assumptions = Assumption::ALL.to_vec();
    assumptions.retain(|&assumption| assumption_words.contains(&assumption_word(assumption)));
    let origin = if *origin == origin_word(ConstantOrigin::Recovered) {
        ConstantOrigin::Recovered
    } else {
        ConstantOrigin::Estimated
    };
    Some(SavedValue {
        origin,
        assumptions,
        by_earlier_release: false,
    })
}

/// Reads what an earlier release said about a value, in the list's `title` and on the value's
/// `line`. Such a list shows an edit only if the release would not have written that line.
fn from_earlier_release(
    title: &str,
    line: &str,
    constant: Constant,
    value: Number,
) -> Option<SavedValue> {
    let (entry, remark) = line.split_once('#').unwrap_or((line, ""));
    let as_released = format!("{constant}={}", real_literal(value.shortest()));
    if constant == Constant::Arc || entry.trim() != as_released {
        return None;
    }

    let assumptions = if remark.contains("does not show") {
        vec![Assumption::HiddenConstantsUnchanged]
    } else if constant == Constant::Uin && remark.contains("UIN*ALENTH") {
        vec![
            Assumption::ThesisFormulas,
            Assumption::MostLikelyInletVelocity,
        ]
    } else {
        vec![Assumption::ThesisFormulas]
    };
    let origin = if title.contains("within rounding") {
        ConstantOrigin::Estimated
    } else {
        ConstantOrigin::Recovered
    };
    Some(SavedValue {
        origin,
        assumptions,
        by_earlier_release: true,
    })
}

/// The value's bits in hexadecimal. Unlike its digits, they survive a search and replace.
fn bits(value: Number) -> String {
    format!("{:08X}", value.single().to_bits())
}

fn origin_word(origin: ConstantOrigin) -> &'static str {
    match origin {
        ConstantOrigin::Estimated => "estimated",
        _ => "recovered",
    }
}

fn assumption_word(assumption: Assumption) -> &'static str {
    match assumption {
        Assumption::ThesisFormulas => "thesis-formulas",
        Assumption::MostLikelyInletVelocity => "likeliest-value",
        Assumption::HiddenConstantsUnchanged => "not-shown",
    }
}
