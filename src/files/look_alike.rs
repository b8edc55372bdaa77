//! Recognises an output of the old program by its content, whatever its name.
//!
//! Users renamed their outputs. The search of an archive must still find those, and no command may
//! write over one.

use std::path::Path;

use super::run_files::is_one_of;
use super::text::{lines, read_start, without_mail_codes};
use crate::fortran::Number;

/// A file is taken to be binary, and is read no further, if it has a NUL in this many bytes.
const BINARY_CHECK_BYTES: u64 = 4 << 10;
/// This many bytes of a text are searched, since an output may follow a title or a long e-mail.
const SEARCHED_BYTES: u64 = 1 << 20;
/// The labels, mostly Fortran variables' names, that the old program prints before its numbers.
/// Short ones such as `X` could be in any text.
const OUTPUT_LABELS: [&str; 9] = [
    "UX", "VISK", "THETA", "DELSTR", "UDQVIS", "TRMCRT", "DELT", "HL", "HX",
];
/// A text looks like an output once it has this many numbers that bear one of [`OUTPUT_LABELS`].
const MIN_LABELLED_VALUES: usize = 4;
/// The extensions of compressed files.
const COMPRESSED_EXTENSIONS: [&str; 6] = ["gz", "bz2", "xz", "z", "zst", "zip"];

/// Whether a file may be an output of the old program. A file that cannot be read might be one, so
/// it counts too.
pub(super) fn looks_like_output(path: &Path) -> bool {
    if !path.is_file() {
        return false;
    }
    if is_compressed_output(path) {
        return true;
    }
    if read_start(path, BINARY_CHECK_BYTES).is_some_and(|start| start.contains('\0')) {
        return false;
    }
    match read_start(path, SEARCHED_BYTES) {
        Some(text) => has_output_lines(&without_mail_codes(text)),
        None => true,
    }
}

/// Whether a file is named like a compressed output, such as `O.OUT.gz`.
pub(crate) fn is_compressed_output(path: &Path) -> bool {
    let (Some(stem), Some(extension)) = (path.file_stem(), path.extension()) else {
        return false;
    };
    stem.eq_ignore_ascii_case("O.OUT") && is_one_of(extension, &COMPRESSED_EXTENSIONS)
}

/// Whether a text has the line that announces transition, or enough labelled values.
///
/// The old program's source has the same labels, but formulas follow them. A report on an output
/// has them too, but in the middle of its lines. So a label counts only if a number follows it, and
/// only in a line that starts with a label.
fn has_output_lines(text: &str) -> bool {
    let mut labelled_values = 0;
    for line in lines(text) {
        if !line.text.contains(['=', ':']) {
            continue;
        }
        // An output that was quoted in an e-mail has `>` or `|` before each line.
        let normalised = line
            .text
            .trim_start_matches([' ', '\t', '>', '|'])
            .to_ascii_uppercase()
            .replace(['=', ':'], " = ");
        let words: Vec<&str> = normalised.split_whitespace().collect();

        match words[..] {
            ["TRANSITION", "AT", "X", "=", position] if is_decimal(position) => return true,
            [_, "=", ..] => labelled_values += count_labelled_values(&words),
            _ => {}
        }
        if labelled_values >= MIN_LABELLED_VALUES {
            return true;
        }
    }
    false
}

/// Counts the occurrences of `LABEL = number` among the words of a line.
fn count_labelled_values(words: &[&str]) -> usize {
    let is_labelled_value = |triple: &&[&str]| match triple {
        [label, "=", value] => OUTPUT_LABELS.contains(label) && is_decimal(value),
        _ => false,
    };
    words.windows(3).filter(is_labelled_value).count()
}

/// Whether a word is a number with a decimal point. A comma may follow it.
fn is_decimal(word: &str) -> bool {
    word.contains('.') && Number::parse(word.trim_end_matches(',')).is_some()
}
