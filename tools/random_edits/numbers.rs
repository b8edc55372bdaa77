//! Compares the labelled numbers of an output with those of the unedited program.
//!
//! An edited program may print fewer numbers, but each must be one of the unedited program's, under
//! the same label, in the same order, and equal in all the digits that both print.

use std::collections::HashSet;

/// The label that is given to the numbers of a row without labels, followed by their column.
const COLUMN_LABEL: &str = "column";
/// Allows for the rounding of this tool's own arithmetic.
const SLACK: f64 = 1.000_001;

/// A number as it is printed, with its label.
struct Labelled {
    label: String,
    token: String,
}

/// The numbers that the unedited program prints.
pub struct Reference {
    numbers: Vec<Labelled>,
    labels: HashSet<String>,
}

impl Reference {
    pub fn read(output: &str) -> Self {
        let numbers: Vec<Labelled> = output.lines().flat_map(numbers_on_line).collect();
        let labels = numbers.iter().map(|number| number.label.clone()).collect();
        Self { numbers, labels }
    }

    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    /// Checks the numbers that a file has under the unedited program's labels, and counts them.
    /// Rows without labels are checked only if the file is the program's main output.
    pub fn check(&self, file: &str, is_output: bool) -> Result<usize, String> {
        let mut remaining = self.numbers.iter();
        let mut count = 0;
        for line in file.lines() {
            for number in numbers_on_line(line) {
                let is_in_other_table = !is_output && number.label.starts_with(COLUMN_LABEL);
                if is_in_other_table || !self.labels.contains(&number.label) {
                    continue;
                }
                if !remaining.any(|right| agree(&number, right)) {
                    return Err(format!("{} is wrong: {line}", number.label));
                }
                count += 1;
            }
        }
        Ok(count)
    }
}

/// Finds the numbers that begin a row, and whatever follows each `NAME=` or `NAME:`.
fn numbers_on_line(line: &str) -> Vec<Labelled> {
    let line = line.to_ascii_uppercase().replace(':', "=");
    let spaced = line.replace('=', " = ").replace(',', " ");
    let tokens: Vec<&str> = spaced.split_whitespace().collect();

    let mut numbers = Vec::new();
    let row_length = tokens
        .iter()
        .take_while(|token| parse(token).is_some())
        .count();
    // A digit by itself is a printer's control character.
    if row_length > 1 {
        for (column, token) in tokens[..row_length].iter().enumerate() {
            numbers.push(Labelled {
                label: format!("{COLUMN_LABEL} {}", column + 1),
                token: token.to_string(),
            });
        }
    }

    for index in 1..tokens.len() {
        if tokens[index] != "=" {
            continue;
        }
        let mut label = tokens[index - 1]
            .trim_start_matches(|c: char| !c.is_ascii_alphabetic())
            .to_string();
        if tokens[..index].contains(&"TRANSITION") {
            label += " at transition";
        }
        let token = tokens.get(index + 1).unwrap_or(&"").to_string();
        numbers.push(Labelled { label, token });
    }
    numbers
}

/// Whether two numbers have the same label, and could be roundings of the same value.
fn agree(a: &Labelled, b: &Labelled) -> bool {
    if a.label != b.label {
        return false;
    }
    let (Some(a), Some(b)) = (parse(&a.token), parse(&b.token)) else {
        return false;
    };
    (a.value - b.value).abs() <= SLACK * (a.last_digit + b.last_digit) / 2.0
}

struct Number {
    value: f64,
    /// The value of a one in the last place that is printed.
    last_digit: f64,
}

fn parse(token: &str) -> Option<Number> {
    let (mantissa, exponent) = token.split_once(['E', 'D']).unwrap_or((token, "0"));
    let scale = 10f64.powi(exponent.parse().ok()?);
    let decimals = mantissa.split_once('.').map_or(0, |(_, rest)| rest.len());
    Some(Number {
        value: mantissa.parse::<f64>().ok()? * scale,
        last_digit: scale / 10f64.powi(decimals as i32),
    })
}
