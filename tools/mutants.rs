//! Usage: mutants PROGRAM.f FOLDER
//!
//! Writes a copy of a fixed-form program for each single change to a numeric constant or a
//! comparison, named `LINE.NUMBER.f` after the statement's first line, and prints what each changes.
//! Reals grow by 0.1 %, integers by one; a comparison is reversed, and has its equal case flipped.

use std::ops::Range;
use std::path::Path;
use std::{env, fs};

type Change = (Range<usize>, String);

const OPERATORS: [(&str, &[&str]); 6] = [
    (".LT.", &[".LE.", ".GE."]),
    (".LE.", &[".LT.", ".GT."]),
    (".GT.", &[".GE.", ".LE."]),
    (".GE.", &[".GT.", ".LT."]),
    (".EQ.", &[".NE."]),
    (".NE.", &[".EQ."]),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, program, folder] = &env::args().collect::<Vec<_>>()[..] else {
        Err("usage: mutants PROGRAM.f FOLDER")?
    };
    let source = fs::read_to_string(program)?;
    let cards: Vec<&str> = source.lines().collect();
    let continues = |card: &&&str| card.starts_with("     &");
    for (first, card) in
        cards.iter().enumerate().filter(|(_, card)| !card.starts_with('C') && !continues(card))
    {
        let end = first + 1 + cards[first + 1..].iter().take_while(continues).count();
        let statement: String = cards[first..end].iter().map(|card| card[6..].replace(' ', "")).collect();
        for (number, (span, text)) in changes(&statement).into_iter().enumerate() {
            let name = format!("{}.{number}", first + 1);
            println!("{name}\t{} -> {text}", &statement[span.clone()]);
            let changed: Vec<char> =
                [&statement[..span.start], &text, &statement[span.end..]].concat().chars().collect();
            let pieces: Vec<String> = changed.chunks(66).map(String::from_iter).collect();
            let changed = format!("{}{}", &card[..6], pieces.join("\n     &"));
            let mutant = [&cards[..first], &[&changed], &cards[end..], &[""]].concat().join("\n");
            fs::write(Path::new(folder).join(name + ".f"), mutant)?;
        }
    }
    Ok(())
}

fn changes(statement: &str) -> Vec<Change> {
    // The numbers in these are labels, units, widths and sizes.
    if ["FORMAT", "WRITE", "READ", "OPEN", "DIMENSION", "GOTO"].iter().any(|word| statement.starts_with(word))
    {
        return Vec::new();
    }
    let start = if statement.starts_with("DATA") { statement.find('/').unwrap_or(0) } else { 0 };
    let branches = statement.strip_prefix("IF(").and_then(|_| arithmetic_branches(statement));
    let end = statement.find("GOTO").or(branches.map(|(at, _)| at)).unwrap_or(statement.len());

    let mut changes = constants(statement, start..end);
    for (operator, others) in OPERATORS {
        for (at, _) in statement.match_indices(operator) {
            changes.extend(others.iter().map(|&other| (at..at + 4, other.into())));
        }
    }
    if let Some((at, [below, zero, above])) = branches {
        let variants = match (zero == below, zero == above, below == above) {
            (.., true) => vec![[zero, below, zero]],
            (true, ..) => vec![[below, above, above], [above, above, below]],
            (_, true, _) => vec![[below, below, above], [above, below, below]],
            _ => vec![[below, below, above], [below, above, above], [above, zero, below]],
        };
        changes.extend(variants.into_iter().map(|labels| (at..statement.len(), labels.join(","))));
    }
    changes
}

/// Where an arithmetic IF's three labels start, and what they are.
fn arithmetic_branches(statement: &str) -> Option<(usize, [&str; 3])> {
    let at = statement.rfind(')')? + 1;
    Some((at, statement[at..].split(',').collect::<Vec<_>>().try_into().ok()?))
}

fn constants(statement: &str, within: Range<usize>) -> Vec<Change> {
    // With the operators masked, a point always belongs to a number.
    let masked = OPERATORS
        .iter()
        .fold(statement.replace(".AND.", "#####"), |text, (operator, _)| text.replace(operator, "####"));
    let bytes = masked.as_bytes();
    let in_token = |i: usize| {
        let exponent_sign = b"+-".contains(&bytes[i])
            && i >= 2
            && bytes[i - 1] == b'E'
            && !bytes[i - 2].is_ascii_alphabetic();
        bytes[i].is_ascii_alphanumeric() || bytes[i] == b'.' || exponent_sign
    };
    let starts = within.clone().filter(|&i| in_token(i) && (i == 0 || !in_token(i - 1)));
    starts
        .filter_map(|start| {
            let span = start..(start..within.end).find(|&i| !in_token(i)).unwrap_or(within.end);
            let token = &statement[span.clone()];
            let changed = match (token.parse::<u32>(), token.parse::<f64>()) {
                (Ok(integer), _) => (integer + 1).to_string(),
                (_, Ok(0.0)) => ".001".into(),
                (_, Ok(real)) => format!("{:.8E}", real * 1.001),
                _ => return None,
            };
            Some((span, changed))
        })
        .collect()
}
