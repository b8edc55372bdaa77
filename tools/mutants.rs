//! Usage: mutants PROGRAM.f FOLDER
//!
//! Makes each single change to a constant, a comparison or an operator of a fixed-form program.
//!
//! - A real moves by 0.1 % (zero by 0.001) and by one in its last typed digit, both ways. An
//!   integer moves by one, both ways.
//! - A comparison is reversed, and has its equal case flipped. `.AND.` becomes `.OR.`.
//! - `+` and `-` are swapped, so are `*` and `/`, and `**` becomes `*`.
//!
//! It writes each program unit to `unit-LINE.f`, where LINE is the unit's last line. It writes each
//! changed unit to `LINE.NUMBER.f`, where LINE is the changed statement's first line. Both keep the
//! program's line numbers. For each change it prints the name, the unit and `OLD>NEW`. A change
//! that rounds to the same `f32` has no file.

use std::error::Error;
use std::ops::Range;
use std::path::Path;
use std::{env, fs, io};

/// The columns of a line that stand before the code: the label and the continuation mark.
const PREFIX_COLUMNS: usize = 6;
/// The columns of a line that hold code: 7 to 72.
const CODE_COLUMNS: usize = 66;
/// How the restored program begins a continuation line.
const CONTINUATION: &str = "     &";

/// The fraction by which a real is moved. Zero is moved by this amount.
const RELATIVE_STEP: f64 = 0.001;
/// The further decimal places that are needed to write a real after that step.
const RELATIVE_STEP_PLACES: usize = 3;

/// Each comparison or logical operator, and what it is changed to.
const LOGICAL_MUTATIONS: [(&str, &[&str]); 7] = [
    (".LT.", &[".LE.", ".GE."]),
    (".LE.", &[".LT.", ".GT."]),
    (".GT.", &[".GE.", ".LE."]),
    (".GE.", &[".GT.", ".LT."]),
    (".EQ.", &[".NE."]),
    (".NE.", &[".EQ."]),
    (".AND.", &[".OR."]),
];

/// The statements that are left alone. Their numbers are labels, I/O units, widths and sizes.
const SKIPPED_KEYWORDS: [&str; 7] = [
    "FORMAT",
    "WRITE",
    "READ",
    "OPEN",
    "DIMENSION",
    "GOTO",
    "PRINT*",
];

/// One change to a statement that has had its blanks removed.
struct Mutation {
    span: Range<usize>,
    replacement: String,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().collect();
    let [_, program, folder] = &arguments[..] else {
        return Err("usage: mutants PROGRAM.f FOLDER".into());
    };
    let source = fs::read_to_string(program)?;
    let lines: Vec<&str> = source.lines().collect();

    let mut start = 0;
    for (index, line) in lines.iter().enumerate() {
        if line.trim() != "END" {
            continue;
        }
        let end = index + 1;
        // Comments replace the earlier units, to keep the line numbers.
        let mut unit = vec!["C"; start];
        unit.extend(&lines[start..end]);
        unit.push("");
        write_mutants(&unit, &format!("unit-{end}"), Path::new(folder))?;
        start = end;
    }
    Ok(())
}

/// Writes a program unit and all its mutants into the folder, and prints a line for each mutant.
fn write_mutants(lines: &[&str], unit_name: &str, folder: &Path) -> io::Result<()> {
    fs::write(folder.join(format!("{unit_name}.f")), lines.join("\n"))?;

    for (first, line) in lines.iter().enumerate() {
        let is_comment = line.len() <= PREFIX_COLUMNS || line.starts_with('C');
        if is_comment || line.starts_with(CONTINUATION) {
            continue;
        }
        let continuations = lines[first + 1..]
            .iter()
            .take_while(|line| line.starts_with(CONTINUATION));
        let end = first + 1 + continuations.count();
        let statement: String = lines[first..end]
            .iter()
            .map(|line| line[PREFIX_COLUMNS..].replace(' ', ""))
            .collect();

        for (number, mutation) in mutations(&statement).iter().enumerate() {
            let name = format!("{}.{number}", first + 1);
            let old = &statement[mutation.span.clone()];
            println!("{name}\t{unit_name}\t{old}>{}", mutation.replacement);
            if is_same_real(old, &mutation.replacement) {
                continue;
            }

            let mutated = lay_out(&line[..PREFIX_COLUMNS], &apply(mutation, &statement));
            let mutant = [&lines[..first], &[&mutated], &lines[end..]].concat();
            fs::write(folder.join(name + ".f"), mutant.join("\n"))?;
        }
    }
    Ok(())
}

fn apply(mutation: &Mutation, statement: &str) -> String {
    let before = &statement[..mutation.span.start];
    let after = &statement[mutation.span.end..];
    let new = &mutation.replacement;

    // A negative constant needs brackets in an expression, and may not have them in DATA.
    let is_negative_constant = new.len() > 1 && new.starts_with('-');
    if is_negative_constant && !statement.starts_with("DATA") {
        format!("{before}({new}){after}")
    } else {
        format!("{before}{new}{after}")
    }
}

/// Breaks a statement into fixed-form lines, of which the first begins with the `prefix`.
fn lay_out(prefix: &str, statement: &str) -> String {
    let characters: Vec<char> = statement.chars().collect();
    let pieces: Vec<String> = characters
        .chunks(CODE_COLUMNS)
        .map(String::from_iter)
        .collect();
    format!("{prefix}{}", pieces.join(&format!("\n{CONTINUATION}")))
}

/// Whether two texts are numbers that round to the same `f32`.
fn is_same_real(a: &str, b: &str) -> bool {
    a.parse::<f32>().is_ok_and(|a| b.parse() == Ok(a))
}

/// Lists every mutation of a statement. Their order gives the mutants their names.
fn mutations(statement: &str) -> Vec<Mutation> {
    if SKIPPED_KEYWORDS
        .iter()
        .any(|keyword| statement.starts_with(keyword))
    {
        return Vec::new();
    }
    let arithmetic_if = ArithmeticIf::parse(statement);

    // The part with values in it leaves out the variables of a DATA, and the labels of a jump.
    let start = if statement.starts_with("DATA") {
        statement.find('/').unwrap_or(0)
    } else {
        0
    };
    let end = statement
        .find("GOTO")
        .or(arithmetic_if.as_ref().map(|jump| jump.labels_span.start))
        .unwrap_or(statement.len());

    let is_in_token = token_mask(statement);
    let mut mutations = constant_mutations(statement, &is_in_token, start..end);
    mutations.extend(arithmetic_mutations(statement, &is_in_token, start..end));
    mutations.extend(logical_mutations(statement));
    if let Some(arithmetic_if) = arithmetic_if {
        mutations.extend(arithmetic_if.mutations());
    }
    mutations
}

/// For each byte of a statement, finds whether it is part of a name or a number.
fn token_mask(statement: &str) -> Vec<bool> {
    // With operators such as `.LT.` masked, a point always belongs to a number.
    let mut masked = statement.to_string();
    for (operator, _) in LOGICAL_MUTATIONS {
        masked = masked.replace(operator, &"#".repeat(operator.len()));
    }

    let bytes = masked.as_bytes();
    let is_sign_of_exponent = |index: usize| {
        b"+-".contains(&bytes[index])
            && matches!(bytes[..index], [.., b'0'..=b'9' | b'.', b'E'])
            && bytes.get(index + 1).is_some_and(u8::is_ascii_digit)
    };
    (0..bytes.len())
        .map(|index| {
            let byte = bytes[index];
            byte.is_ascii_alphanumeric() || byte == b'.' || is_sign_of_exponent(index)
        })
        .collect()
}

/// Changes each number that starts `within` a range of the statement.
fn constant_mutations(
    statement: &str,
    is_in_token: &[bool],
    within: Range<usize>,
) -> Vec<Mutation> {
    let mut mutations = Vec::new();
    for start in within.clone() {
        let starts_token = is_in_token[start] && (start == 0 || !is_in_token[start - 1]);
        if !starts_token {
            continue;
        }
        let end = (start..within.end)
            .find(|&index| !is_in_token[index])
            .unwrap_or(within.end);
        for replacement in nearby_numbers(&statement[start..end]) {
            mutations.push(Mutation {
                span: start..end,
                replacement,
            });
        }
    }
    mutations
}

/// The distinct values that a number is changed to. A name has none.
fn nearby_numbers(token: &str) -> Vec<String> {
    if let Ok(integer) = token.parse::<i32>() {
        return vec![(integer + 1).to_string(), (integer - 1).to_string()];
    }
    let (mantissa, exponent) = token.split_at(token.find('E').unwrap_or(token.len()));
    let (Ok(value), Some((_, decimals))) = (mantissa.parse::<f64>(), mantissa.split_once('.'))
    else {
        return Vec::new();
    };
    let places = decimals.len();
    let write_real = |value: f64, places: usize| {
        let point = if places == 0 { "." } else { "" };
        format!("{value:.places$}{point}{exponent}")
    };

    let relative_step = if value == 0.0 {
        RELATIVE_STEP
    } else {
        RELATIVE_STEP * value
    };
    let by_relative_step = [relative_step, -relative_step]
        .map(|step| write_real(value + step, places + RELATIVE_STEP_PLACES));

    let mut numbers = by_relative_step.to_vec();
    let last_digit = 1.0 / 10f64.powi(places as i32);
    for step in [last_digit, -last_digit] {
        let number = write_real(value + step, places);
        let is_repeat = by_relative_step
            .iter()
            .any(|earlier| is_same_real(earlier, &number));
        if !is_repeat {
            numbers.push(number);
        }
    }
    numbers
}

/// Changes each arithmetic operator `within` a range of the statement.
fn arithmetic_mutations(
    statement: &str,
    is_in_token: &[bool],
    within: Range<usize>,
) -> Vec<Mutation> {
    let mut mutations = Vec::new();
    for offset in within {
        let (before, rest) = statement.as_bytes().split_at(offset);
        let is_second_star = before.ends_with(b"*") && rest.starts_with(b"*");
        if is_in_token[offset] || is_second_star {
            continue;
        }
        let (old, new) = match rest {
            [b'*', b'*', ..] => ("**", "*"),
            [b'*', ..] => ("*", "/"),
            // The slashes of a DATA enclose its values.
            [b'/', ..] if !statement.starts_with("DATA") => ("/", "*"),
            [b'+', ..] => ("+", "-"),
            [b'-', ..] => ("-", "+"),
            _ => continue,
        };
        mutations.push(Mutation {
            span: offset..offset + old.len(),
            replacement: new.into(),
        });
    }
    mutations
}

/// Changes each comparison and each `.AND.` of the statement.
fn logical_mutations(statement: &str) -> Vec<Mutation> {
    let mut mutations = Vec::new();
    for (operator, replacements) in LOGICAL_MUTATIONS {
        for (offset, _) in statement.match_indices(operator) {
            for &replacement in replacements {
                mutations.push(Mutation {
                    span: offset..offset + operator.len(),
                    replacement: replacement.into(),
                });
            }
        }
    }
    mutations
}

/// The labels of `IF(X)10,20,30`, which jumps according to the sign of X.
struct ArithmeticIf<'a> {
    labels_span: Range<usize>,
    negative: &'a str,
    zero: &'a str,
    positive: &'a str,
}

impl<'a> ArithmeticIf<'a> {
    fn parse(statement: &'a str) -> Option<Self> {
        if !statement.starts_with("IF(") {
            return None;
        }
        let start = statement.rfind(')')? + 1;
        let labels: Vec<&str> = statement[start..].split(',').collect();
        let [negative, zero, positive] = labels[..] else {
            return None;
        };
        Some(Self {
            labels_span: start..statement.len(),
            negative,
            zero,
            positive,
        })
    }

    /// Flips the equal case and reverses the test, as for a comparison.
    fn mutations(&self) -> Vec<Mutation> {
        let Self {
            negative,
            zero,
            positive,
            ..
        } = *self;
        let label_lists = if negative == positive {
            vec![[zero, negative, zero]]
        } else if zero == negative {
            vec![
                [negative, positive, positive],
                [positive, positive, negative],
            ]
        } else if zero == positive {
            vec![
                [negative, negative, positive],
                [positive, negative, negative],
            ]
        } else {
            vec![
                [negative, negative, positive],
                [negative, positive, positive],
                [positive, zero, negative],
            ]
        };
        label_lists
            .iter()
            .map(|labels| Mutation {
                span: self.labels_span.clone(),
                replacement: labels.join(","),
            })
            .collect()
    }
}
