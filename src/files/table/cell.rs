//! One cell of a table, and the ways in which people and programs spell a number in it.

/// What people and programs write for a value that they don't have.
const MISSING_MARKS: [&str; 8] = ["", "-", "--", "na", "n/a", "#n/a", "nan", "null"];
/// What a spreadsheet shows for a formula that failed. These start like a comment, but are cells.
const FORMULA_ERRORS: [&str; 7] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!",
];
/// A word is split into numbers that have run together, as in `1.000-2.000`, only if they have at
/// least this many decimals. With fewer, it is more likely a label such as `1.2.3`.
const MIN_TOUCHING_DECIMALS: usize = 3;

/// One cell of a table.
#[derive(Debug, Clone)]
pub(super) struct Cell {
    /// The cell as it is written.
    pub text: String,
    pub value: Value,
    /// The line of the file that the cell is on, from 1.
    pub line: usize,
}

/// What a cell holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Value {
    /// The cell is empty, or has a mark such as `n/a`.
    Missing,
    Number(f64),
    /// A percentage, held as a fraction: 0.5 for a cell that shows 50 %.
    PerCent(f64),
    /// Any other text.
    Words,
}

impl Cell {
    /// Makes a cell, and finds its value from its text.
    pub fn parse(text: impl Into<String>, line: usize) -> Self {
        let text = text.into();
        let is_missing = || {
            MISSING_MARKS
                .iter()
                .any(|mark| text.eq_ignore_ascii_case(mark))
        };
        let value = match parse_number(without_per_cent_sign(&text)) {
            Some(number) if text.ends_with('%') => Value::PerCent(0.01 * number),
            Some(number) => Value::Number(number),
            None if is_missing() => Value::Missing,
            None => Value::Words,
        };
        Self { text, value, line }
    }

    pub fn empty(line: usize) -> Self {
        Self::parse("", line)
    }

    pub fn is_number(&self) -> bool {
        matches!(self.value, Value::Number(_) | Value::PerCent(_))
    }

    /// Whether the text has a digit anywhere, as a mistyped number would.
    pub fn has_digit(&self) -> bool {
        self.text.contains(|c: char| c.is_ascii_digit())
    }
}

/// Parses a finite number. It may have a decimal comma, or Fortran's `D` before its exponent.
pub(super) fn parse_number(text: &str) -> Option<f64> {
    let plain = text.replacen(',', ".", 1).replace(['d', 'D'], "e");
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether a text is a number, perhaps in per cent.
pub(super) fn is_number(text: &str) -> bool {
    parse_number(without_per_cent_sign(text)).is_some()
}

fn without_per_cent_sign(text: &str) -> &str {
    text.trim_end_matches('%').trim_end()
}

/// Whether a text starts with `#`, `!` or `//`, other than in a spreadsheet's error value.
pub(super) fn starts_a_comment(text: &str) -> bool {
    let has_comment_mark = text.starts_with(['#', '!']) || text.starts_with("//");
    has_comment_mark && !FORMULA_ERRORS.iter().any(|error| text.starts_with(error))
}

/// Whether `mark` could be a thousands separator in this cell, as the comma of `1,359` could.
pub(super) fn may_group_thousands(text: &str, mark: char) -> bool {
    let Some((before, after)) = text.trim_start_matches('-').split_once(mark) else {
        return false;
    };
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&before.len())
        && !before.starts_with('0')
        && after.len() == 3
        && is_digits(before)
        && is_digits(after)
}

/// Splits a word such as `0.00000150.00000-1.25000` into its numbers. Fortran writes such words
/// when fields of fixed width are full. Every number must have as many decimals as the last.
pub(super) fn split_touching_numbers(word: &str) -> Option<Vec<&str>> {
    let digits_from = |start: usize| word[start..].bytes().take_while(u8::is_ascii_digit).count();
    let first_point = word.find('.')?;
    let last_point = word.rfind('.')?;
    let decimals = digits_from(last_point + 1);
    if first_point == last_point || decimals < MIN_TOUCHING_DECIMALS || !word.is_ascii() {
        return None;
    }

    let mut numbers = Vec::new();
    let mut start = 0;
    while start < word.len() {
        let point = start + word[start..].find('.')?;
        if digits_from(point + 1) < decimals {
            return None;
        }
        let mut end = point + 1 + decimals;
        if word[end..].starts_with(['e', 'E', 'd', 'D']) {
            end += "E+00".len();
        }
        let field = word.get(start..end)?;
        parse_number(field)?;
        numbers.push(field);
        start = end;
    }
    Some(numbers)
}
