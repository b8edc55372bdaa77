//! One cell, and the number in it however that is spelled.

/// What people and programs write for a value that they don't have.
const MISSING: [&str; 8] = ["", "-", "--", "na", "n/a", "#n/a", "nan", "null"];
/// What a spreadsheet shows for a formula that failed. These start like a comment, and are not one.
const FORMULA_ERRORS: [&str; 7] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!",
];
/// With fewer decimals, a word such as `1.2.3` is more likely a label than fields that touch.
const LEAST_FIELD_DECIMALS: usize = 3;

#[derive(Debug, Clone)]
pub(super) struct Cell {
    pub text: String,
    pub value: Value,
    pub line: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Value {
    Missing,
    Number(f64),
    /// It is 0.5 for a cell that shows 50 %.
    PerCent(f64),
    Words,
}

impl Cell {
    pub fn typed(text: impl Into<String>, line: usize) -> Self {
        let text = text.into();
        let value = match number(text.trim_end_matches('%').trim_end()) {
            Some(number) if text.ends_with('%') => Value::PerCent(0.01 * number),
            Some(number) => Value::Number(number),
            None if MISSING.iter().any(|mark| text.eq_ignore_ascii_case(mark)) => Value::Missing,
            None => Value::Words,
        };
        Self { text, value, line }
    }

    pub fn is_number(&self) -> bool {
        matches!(self.value, Value::Number(_) | Value::PerCent(_))
    }
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.replacen(',', ".", 1)
        .replace(['d', 'D'], "e")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// Whether a text is a number, perhaps in per cent.
pub(super) fn is_number(text: &str) -> bool {
    number(text.trim_end_matches('%').trim_end()).is_some()
}

pub(super) fn starts_a_comment(text: &str) -> bool {
    (text.starts_with(['#', '!']) || text.starts_with("//"))
        && !FORMULA_ERRORS.iter().any(|error| text.starts_with(error))
}

/// Whether a cell looks like `1,359`.
pub(super) fn groups_thousands(cell: &str, mark: char) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let parts = cell.trim_start_matches('-').split_once(mark);
    parts.is_some_and(|(high, low)| {
        (1..=3).contains(&high.len())
            && !high.starts_with('0')
            && low.len() == 3
            && digits(high)
            && digits(low)
    })
}

/// The numbers in a word such as `0.00000150.00000-1.25000`, which Fortran writes when fields of
/// fixed width are full. All must have the decimals of the last.
pub(super) fn touching_fields(word: &str) -> Option<Vec<&str>> {
    let digits_at = |from: usize| word[from..].bytes().take_while(u8::is_ascii_digit).count();
    let (first_point, last_point) = (word.find('.')?, word.rfind('.')?);
    let decimals = digits_at(last_point + 1);
    if first_point == last_point || decimals < LEAST_FIELD_DECIMALS || !word.is_ascii() {
        return None;
    }
    let (mut fields, mut start) = (Vec::new(), 0);
    while start < word.len() {
        let point = start + word[start..].find('.')?;
        if digits_at(point + 1) < decimals {
            return None;
        }
        let mut end = point + 1 + decimals;
        if word[end..].starts_with(['e', 'E', 'd', 'D']) {
            end += "E+00".len();
        }
        fields.push(
            word.get(start..end)
                .filter(|field| number(field).is_some())?,
        );
        start = end;
    }
    Some(fields)
}
