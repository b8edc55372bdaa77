//! Usage: mutants PROGRAM.f FOLDER
//!
//! Makes each single change to a constant, a comparison or an operator of a fixed-form program.
//!
//! - A real moves by 0.1 % (zero by 0.001) and by one in its last typed digit, both ways. An integer
//!   moves by one, both ways.
//! - A comparison is reversed, and has its equal case flipped. `.AND.` becomes `.OR.`.
//! - `+` and `-` are swapped, so are `*` and `/`, and `**` becomes `*`.
//!
//! It writes each program unit as `unit-LINE.f`, after its last line, and each changed unit as
//! `LINE.NUMBER.f`, after the statement's first line. Both keep the program's line numbers. For each
//! change it prints the name, the unit and `OLD>NEW`. A change that rounds to the same `f32` has no file.

use std::ops::Range;
use std::path::Path;
use std::{env, fs};

type Change = (Range<usize>, String);

const OPERATORS: [(&str, &[&str]); 7] = [
    (".LT.", &[".LE.", ".GE."]),
    (".LE.", &[".LT.", ".GT."]),
    (".GT.", &[".GE.", ".LE."]),
    (".GE.", &[".GT.", ".LT."]),
    (".EQ.", &[".NE."]),
    (".NE.", &[".EQ."]),
    (".AND.", &[".OR."]),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, program, folder] = &env::args().collect::<Vec<_>>()[..] else {
        Err("usage: mutants PROGRAM.f FOLDER")?
    };
    let source = fs::read_to_string(program)?;
    let cards: Vec<&str> = source.lines().collect();
    let mut start = 0;
    for end in (1..=cards.len()).filter(|&line| cards[line - 1].trim() == "END") {
        let unit = [&vec!["C"; start], &cards[start..end], &[""]].concat();
        write_mutants(&unit, &format!("unit-{end}"), Path::new(folder))?;
        start = end;
    }
    Ok(())
}

fn write_mutants(cards: &[&str], unit: &str, folder: &Path) -> std::io::Result<()> {
    fs::write(folder.join(format!("{unit}.f")), cards.join("\n"))?;
    let continues = |card: &&&str| card.starts_with("     &");
    let starts_statement =
        |card: &&str| card.len() > 6 && !card.starts_with('C') && !continues(&card);
    for (first, card) in cards
        .iter()
        .enumerate()
        .filter(|(_, card)| starts_statement(card))
    {
        let end = first + 1 + cards[first + 1..].iter().take_while(continues).count();
        let statement: String = cards[first..end]
            .iter()
            .map(|card| card[6..].replace(' ', ""))
            .collect();
        for (number, (span, text)) in changes(&statement).into_iter().enumerate() {
            let (name, old) = (format!("{}.{number}", first + 1), &statement[span.clone()]);
            println!("{name}\t{unit}\t{old}>{text}");
            if is_same_real(old, &text) {
                continue;
            }
            // A negative constant needs brackets in an expression, and may not have them in DATA.
            let is_bare = text.len() > 1 && text.starts_with('-') && !statement.starts_with("DATA");
            let text = if is_bare { format!("({text})") } else { text };
            let changed: Vec<char> = [&statement[..span.start], &text, &statement[span.end..]]
                .concat()
                .chars()
                .collect();
            let pieces: Vec<String> = changed.chunks(66).map(String::from_iter).collect();
            let changed = format!("{}{}", &card[..6], pieces.join("\n     &"));
            let mutant = [&cards[..first], &[&changed], &cards[end..]]
                .concat()
                .join("\n");
            fs::write(folder.join(name + ".f"), mutant)?;
        }
    }
    Ok(())
}

fn is_same_real(a: &str, b: &str) -> bool {
    a.parse::<f32>().is_ok_and(|a| b.parse() == Ok(a))
}

fn changes(statement: &str) -> Vec<Change> {
    // The numbers in these are labels, units, widths and sizes.
    if [
        "FORMAT",
        "WRITE",
        "READ",
        "OPEN",
        "DIMENSION",
        "GOTO",
        "PRINT*",
    ]
    .iter()
    .any(|word| statement.starts_with(word))
    {
        return Vec::new();
    }
    let start = if statement.starts_with("DATA") {
        statement.find('/').unwrap_or(0)
    } else {
        0
    };
    let branches = statement
        .strip_prefix("IF(")
        .and_then(|_| arithmetic_branches(statement));
    let end = statement
        .find("GOTO")
        .or(branches.map(|(at, _)| at))
        .unwrap_or(statement.len());

    let in_token = token_mask(statement);
    let mut changes = constants(statement, &in_token, start..end);
    changes.extend(arithmetic(statement, &in_token, start..end));
    for (operator, others) in OPERATORS {
        for (at, _) in statement.match_indices(operator) {
            changes.extend(
                others
                    .iter()
                    .map(|&other| (at..at + operator.len(), other.into())),
            );
        }
    }
    if let Some((at, [below, zero, above])) = branches {
        let variants = match (zero == below, zero == above, below == above) {
            (.., true) => vec![[zero, below, zero]],
            (true, ..) => vec![[below, above, above], [above, above, below]],
            (_, true, _) => vec![[below, below, above], [above, below, below]],
            _ => vec![
                [below, below, above],
                [below, above, above],
                [above, zero, below],
            ],
        };
        changes.extend(
            variants
                .into_iter()
                .map(|labels| (at..statement.len(), labels.join(","))),
        );
    }
    changes
}

/// Where an arithmetic IF's three labels start, and what they are.
fn arithmetic_branches(statement: &str) -> Option<(usize, [&str; 3])> {
    let at = statement.rfind(')')? + 1;
    Some((
        at,
        statement[at..]
            .split(',')
            .collect::<Vec<_>>()
            .try_into()
            .ok()?,
    ))
}

/// For each byte, whether it is part of a name or a number.
fn token_mask(statement: &str) -> Vec<bool> {
    // With the operators masked, a point always belongs to a number.
    let masked = OPERATORS
        .iter()
        .fold(statement.to_string(), |text, (operator, _)| {
            text.replace(operator, &"#".repeat(operator.len()))
        });
    let bytes = masked.as_bytes();
    let in_token = |i: usize| {
        let exponent_sign = b"+-".contains(&bytes[i])
            && i >= 2
            && bytes[i - 1] == b'E'
            && (bytes[i - 2].is_ascii_digit() || bytes[i - 2] == b'.')
            && bytes.get(i + 1).is_some_and(u8::is_ascii_digit);
        bytes[i].is_ascii_alphanumeric() || bytes[i] == b'.' || exponent_sign
    };
    (0..bytes.len()).map(in_token).collect()
}

fn constants(statement: &str, in_token: &[bool], within: Range<usize>) -> Vec<Change> {
    let starts = within
        .clone()
        .filter(|&i| in_token[i] && (i == 0 || !in_token[i - 1]));
    starts
        .flat_map(|start| {
            let span = start
                ..(start..within.end)
                    .find(|&i| !in_token[i])
                    .unwrap_or(within.end);
            neighbours(&statement[span.clone()])
                .into_iter()
                .map(move |text| (span.clone(), text))
        })
        .collect()
}

/// The distinct values that a number is changed to. A name has none.
fn neighbours(token: &str) -> Vec<String> {
    if let Ok(integer) = token.parse::<i32>() {
        return vec![(integer + 1).to_string(), (integer - 1).to_string()];
    }
    let (mantissa, exponent) = token.split_at(token.find('E').unwrap_or(token.len()));
    let (Ok(typed), Some((_, decimals))) = (mantissa.parse::<f64>(), mantissa.split_once('.'))
    else {
        return Vec::new();
    };
    let places = decimals.len();
    let spell = |value: f64, places: usize| {
        format!(
            "{value:.places$}{}{exponent}",
            if places == 0 { "." } else { "" }
        )
    };
    let (share, digit) = (
        if typed == 0.0 { 0.001 } else { 0.001 * typed },
        1.0 / 10f64.powi(places as i32),
    );
    let mut texts = vec![
        spell(typed + share, places + 3),
        spell(typed - share, places + 3),
    ];
    for text in [digit, -digit].map(|step| spell(typed + step, places)) {
        if !texts[..2].iter().any(|other| is_same_real(other, &text)) {
            texts.push(text);
        }
    }
    texts
}

fn arithmetic(statement: &str, in_token: &[bool], within: Range<usize>) -> Vec<Change> {
    let swap = |at: usize| {
        let (length, other) = match statement.as_bytes()[at - 1..] {
            [b'*', b'*', ..] => return None,
            [_, b'*', b'*', ..] => (2, "*"),
            [_, b'*', ..] => (1, "/"),
            [_, b'/', ..] if !statement.starts_with("DATA") => (1, "*"),
            [_, b'+', ..] => (1, "-"),
            [_, b'-', ..] => (1, "+"),
            _ => return None,
        };
        Some((at..at + length, other.to_string()))
    };
    within
        .filter(|&at| !in_token[at])
        .filter_map(swap)
        .collect()
}
