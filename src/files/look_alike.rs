//! Whether a file is an output of the old program, whatever its name.

use std::path::Path;

use super::text::{lines, read_start, without_mail_codes};
use crate::fortran::Number;

/// So much of a text is searched, since an output may stand behind a title or a long letter. Any other file shows
/// that it is no text much sooner.
const SEARCHED_BYTES: u64 = 1 << 20;
const FIRST_BYTES: u64 = 4 << 10;
/// A file looks like an output if it has the heading of a transition, or this many of these labels with a number.
const ENOUGH_LABELS: usize = 4;
const TELLING_LABELS: [&str; 9] = [
    "UX", "VISK", "THETA", "DELSTR", "UDQVIS", "TRMCRT", "DELT", "HL", "HX",
];
const PACKED_ENDINGS: [&str; 6] = ["gz", "bz2", "xz", "z", "zst", "zip"];

/// A file that cannot be read may be anything, so it is not passed over.
pub(super) fn looks_like_output(path: &Path) -> bool {
    let is_text = || read_start(path, FIRST_BYTES).is_none_or(|start| !start.contains('\0'));
    let has_labels = || {
        read_start(path, SEARCHED_BYTES).is_none_or(|text| has_labels(&without_mail_codes(text)))
    };
    path.is_file() && (is_packed_output(path) || (is_text() && has_labels()))
}

/// As `O.OUT.gz` is.
pub(crate) fn is_packed_output(path: &Path) -> bool {
    let is_packed = |ending: &&str| {
        path.extension()
            .is_some_and(|own| own.eq_ignore_ascii_case(ending))
    };
    path.file_stem()
        .is_some_and(|stem| stem.eq_ignore_ascii_case("O.OUT"))
        && PACKED_ENDINGS.iter().any(is_packed)
}

/// The old program's source and a report on an output hold the labels too. But there a formula follows them, or they
/// stand in a line that starts with no label.
fn has_labels(text: &str) -> bool {
    let is_number =
        |word: &str| word.contains('.') && Number::parse(word.trim_end_matches(',')).is_some();
    let mut count = 0;
    lines(text)
        .filter(|line| line.text.contains(['=', ':']))
        .any(|line| {
            let line = line
                .text
                .trim_start_matches([' ', '\t', '>', '|'])
                .to_ascii_uppercase()
                .replace(['=', ':'], " = ");
            match &line.split_whitespace().collect::<Vec<_>>()[..] {
                ["TRANSITION", "AT", "X", "=", x] => is_number(x),
                words @ [_, "=", ..] => {
                    let is_telling = |pair: &&[&str]| {
                        TELLING_LABELS.contains(&pair[0]) && pair[1] == "=" && is_number(pair[2])
                    };
                    count += words.windows(3).filter(is_telling).count();
                    count >= ENOUGH_LABELS
                }
                _ => false,
            }
        })
}
