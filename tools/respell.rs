//! Usage: respell PROGRAM.f SEED STEM
//!
//! Types the restored program again in a way that changes nothing for a compiler, and prints the new file's name.
//! It varies the form, blanks, letter case, comments, continuation, sequence numbers, labels, the order of the
//! routines, brackets, and the spelling of numbers. It shares no code with bladeheat's reader.

mod random;

use std::{env, fs};

use random::Random;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Cards,
    Numbered,
    Tabs,
    Wide,
    Free,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, program, seed, stem] = &env::args().collect::<Vec<_>>()[..] else {
        Err("usage: respell PROGRAM.f SEED STEM")?
    };
    let mut random = Random::new(seed.parse()?);
    let form = [
        Form::Cards,
        Form::Numbered,
        Form::Tabs,
        Form::Wide,
        Form::Free,
    ][random.below(5)];
    let statements = statements(&fs::read_to_string(program)?);
    let mut units: Vec<_> = statements
        .split_inclusive(|(_, text)| text == "END")
        .collect();
    let mut lines = Vec::new();
    while !units.is_empty() {
        let (factor, offset) = (1 + random.below(9), random.below(500));
        let relabel = |label: &str| {
            label
                .parse::<usize>()
                .map_or(label.into(), |own| (own * factor + offset).to_string())
        };
        for (label, text) in units.remove(random.below(units.len())) {
            let text = respelled(&with_labels(text, relabel), form, &mut random);
            lines.extend(laid_out(&relabel(label), &text, form, &mut random));
        }
    }
    if form == Form::Numbered {
        lines = lines
            .iter()
            .enumerate()
            .map(|(number, line)| format!("{line:72}BLD{:05}", 10 * number))
            .collect();
    }
    let (name, end) = (
        format!("{stem}.{}", if form == Form::Free { "f90" } else { "f" }),
        ["\n", "\r\n"][random.below(2)],
    );
    fs::write(&name, lines.join(end) + end)?;
    println!("{name}");
    Ok(())
}

/// Each label, with its statement on one line.
fn statements(source: &str) -> Vec<(String, String)> {
    let mut statements: Vec<(String, String)> = Vec::new();
    for card in source
        .lines()
        .filter(|card| card.len() > 6 && !card.starts_with('C'))
    {
        match statements.last_mut().filter(|_| card.starts_with("     &")) {
            Some((_, text)) => {
                *text = format!(
                    "{text:width$}{}",
                    &card[6..],
                    width = if is_text(text) { 66 } else { 0 }
                )
            }
            None => statements.push((card[..5].trim().into(), card[6..].into())),
        }
    }
    statements
}

/// Its blanks and letter case may matter.
fn is_text(text: &str) -> bool {
    text.starts_with("FORMAT") || text.contains('\'')
}

fn with_labels(text: &str, relabel: impl Fn(&str) -> String) -> String {
    let after = |mark: &str| text.find(mark).map(|at| at + mark.len());
    let number_from = |start: usize| start..start + text[start..].find([' ', ')']).unwrap_or(0);
    let labels = if let Some(start) = after("GO TO") {
        start
            ..text[start..]
                .find(')')
                .map_or(text.len(), |end| start + end)
    } else if text.starts_with("IF(")
        && text.ends_with(|c: char| c.is_ascii_digit())
        && !text.contains('=')
    {
        text.rfind(')').unwrap_or(0)..text.len()
    } else if text.starts_with("DO ") {
        number_from(3)
    } else if text.starts_with("WRITE(") || text.starts_with("READ(") {
        number_from(after(",").unwrap_or(0))
    } else {
        return text.into();
    };
    let changed: String = runs(&text[labels.clone()], |c| c.is_ascii_digit())
        .into_iter()
        .map(relabel)
        .collect();
    [&text[..labels.start], &changed, &text[labels.end..]].concat()
}

/// The text, cut wherever `is_in` changes.
fn runs(text: &str, is_in: impl Fn(u8) -> bool) -> Vec<&str> {
    text.as_bytes()
        .chunk_by(|&a, &b| is_in(a) == is_in(b))
        .flat_map(str::from_utf8)
        .collect()
}

fn respelled(text: &str, form: Form, random: &mut Random) -> String {
    if is_text(text) {
        return text.into();
    }
    let mut number = |word: &str| match word.parse::<f64>() {
        Ok(value) if word.contains('.') => match random.below(4) {
            0 => format!("{value:E}"),
            1 if !word.contains('E') => format!("0{word}00"),
            _ => word.into(),
        },
        _ => word.to_string(),
    };
    let words = runs(text, |c| c.is_ascii_alphanumeric() || c == b'.');
    let mut text: String = words.into_iter().map(&mut number).collect();
    let is_assignment = !["IF(", "DO ", "DATA", "READ"]
        .iter()
        .any(|word| text.starts_with(word));
    if let Some((target, value)) = text
        .split_once('=')
        .filter(|_| is_assignment && random.one_in(3))
    {
        text = format!("{target}=({value})");
    }
    if random.one_in(2) {
        text = text.to_lowercase();
    }
    // In free form a blank may stand only between the words.
    let spaced = |c: char| match (form == Form::Free, random.below(9)) {
        (true, 0..3) if "=,()".contains(c) => format!(" {c} "),
        (false, 0) => format!("{c} "),
        (false, 1..5) if c == ' ' => String::new(),
        _ => c.into(),
    };
    text.chars().map(spaced).collect()
}

fn laid_out(label: &str, text: &str, form: Form, random: &mut Random) -> Vec<String> {
    let mut lines = Vec::new();
    let width = match form {
        Form::Wide => text.len(),
        _ if is_text(text) => 66,
        _ => 20 + random.below(47),
    };
    let pieces: Vec<String> = text
        .chars()
        .collect::<Vec<_>>()
        .chunks(width)
        .map(String::from_iter)
        .collect();
    for (number, piece) in pieces.iter().enumerate() {
        if random.one_in(8) {
            let mark = if form == Form::Free {
                "!"
            } else {
                ["C", "c", "*", "!", "   !"][random.below(5)]
            };
            lines.push(format!("{mark} HL=2.*HL, or so it's said; & more"));
        }
        let start = match (form, number) {
            (Form::Free, 0) => format!("{label} "),
            (Form::Free, _) => "  &".into(),
            (Form::Tabs, 0) => format!("{label}\t"),
            (Form::Tabs, _) => format!("\t{}", 1 + random.below(9)),
            (_, 0) => format!("{label:>5} "),
            _ => format!("     {}", ["&", "1", "$", "*", "X", "!"][random.below(6)]),
        };
        let goes_on = if form == Form::Free && number + 1 < pieces.len() {
            "&"
        } else {
            ""
        };
        let remark = if !is_text(text) && piece.len() < 50 && random.one_in(9) {
            " ! T=0. isn't so"
        } else {
            ""
        };
        lines.push(format!("{start}{piece}{goes_on}{remark}"));
    }
    lines
}
