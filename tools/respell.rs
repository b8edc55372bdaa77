//! Usage: respell PROGRAM.f SEED STEM
//!
//! Rewrites the 1992 program, as restored from the thesis, in a way that changes nothing for a
//! compiler. It prints the new file's name, which is STEM with an extension. `tools/check-source`
//! then checks that bladeheat finds no difference.
//!
//! It varies the form, blanks, letter case, comments, continuation, sequence numbers, labels, the
//! order of the routines, brackets, and the spelling of numbers. It shares no code with bladeheat's
//! reader, and understands only as much Fortran as the restored program has.

mod random;

use std::error::Error;
use std::ops::Range;
use std::{env, fs};

use random::Random;

/// The columns of a fixed-form line that hold the label and the continuation mark.
const PREFIX_COLUMNS: usize = 6;
/// The columns of a fixed-form line that hold code: 7 to 72.
const CODE_COLUMNS: usize = 66;
/// The fewest characters of code that a line has, unless it is a statement's last.
const MIN_LINE_WIDTH: usize = 20;
/// A comment follows only code that is shorter than this.
const MAX_COMMENTED_WIDTH: usize = 50;

/// How the lines are laid out.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Fixed,
    /// Fixed form, with sequence numbers in columns 73 to 80.
    Numbered,
    /// Fixed form, with a tab in place of the first six columns.
    Tabs,
    /// Fixed form, with each statement on one line however long it is.
    Wide,
    Free,
}

const FORMS: [Form; 5] = [
    Form::Fixed,
    Form::Numbered,
    Form::Tabs,
    Form::Wide,
    Form::Free,
];

/// A statement, with its continuation lines joined.
struct Statement {
    /// The label, which is empty if there is none.
    label: String,
    code: String,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().collect();
    let [_, program, seed, stem] = &arguments[..] else {
        return Err("usage: respell PROGRAM.f SEED STEM".into());
    };
    let mut random = Random::new(seed.parse()?);
    let form = random.pick(&FORMS);

    let statements = read_statements(&fs::read_to_string(program)?);
    let mut routines: Vec<&[Statement]> = statements
        .split_inclusive(|statement| statement.code == "END")
        .collect();

    let mut lines = Vec::new();
    while !routines.is_empty() {
        let relabelling = Relabelling::random(&mut random);
        let routine = routines.remove(random.below(routines.len()));
        for statement in routine {
            let label = relabelling.apply(&statement.label);
            let code = relabelling.apply_within(&statement.code);
            let code = respell(&code, form, &mut random);
            lines.extend(lay_out(&label, &code, form, &mut random));
        }
    }
    if form == Form::Numbered {
        for (index, line) in lines.iter_mut().enumerate() {
            *line = format!("{line:72}BLD{:05}", 10 * index);
        }
    }

    let extension = if form == Form::Free { "f90" } else { "f" };
    let file_name = format!("{stem}.{extension}");
    let line_ending = random.pick(&["\n", "\r\n"]);
    fs::write(&file_name, lines.join(line_ending) + line_ending)?;
    println!("{file_name}");
    Ok(())
}

/// Reads the statements of the restored program, which marks a continuation with `&`.
fn read_statements(source: &str) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    for line in source.lines() {
        if line.len() <= PREFIX_COLUMNS || line.starts_with('C') {
            continue;
        }
        let code = &line[PREFIX_COLUMNS..];
        if line.starts_with("     &")
            && let Some(statement) = statements.last_mut()
        {
            // A string that goes on to the next line has blanks up to column 72.
            if may_have_string(&statement.code) {
                statement.code = format!("{:CODE_COLUMNS$}", statement.code);
            }
            statement.code += code;
        } else {
            statements.push(Statement {
                label: line[..PREFIX_COLUMNS - 1].trim().into(),
                code: code.into(),
            });
        }
    }
    statements
}

/// Whether some code may have a string, in which blanks and letter case matter.
fn may_have_string(code: &str) -> bool {
    code.starts_with("FORMAT") || code.contains('\'')
}

/// A renumbering of one routine's labels: `new = factor * old + offset`.
struct Relabelling {
    factor: usize,
    offset: usize,
}

impl Relabelling {
    fn random(random: &mut Random) -> Self {
        let factor = 1 + random.below(9);
        let offset = random.below(500);
        Self { factor, offset }
    }

    /// Renumbers a label. Any text that is not a number stays as it is.
    fn apply(&self, label: &str) -> String {
        match label.parse::<usize>() {
            Ok(old) => (self.factor * old + self.offset).to_string(),
            Err(_) => label.into(),
        }
    }

    /// Renumbers the labels that a statement refers to.
    fn apply_within(&self, code: &str) -> String {
        let Some(span) = span_of_labels(code) else {
            return code.into();
        };
        let labels: String = split_into_runs(&code[span.clone()], |byte| byte.is_ascii_digit())
            .into_iter()
            .map(|run| self.apply(run))
            .collect();
        [&code[..span.start], &labels, &code[span.end..]].concat()
    }
}

/// Finds the part of a statement in which every number is a label.
fn span_of_labels(code: &str) -> Option<Range<usize>> {
    // A word ends at a blank or a bracket. If neither follows, its range is empty.
    let word_at = |start: usize| {
        let length = code[start..].find([' ', ')']).unwrap_or(0);
        start..start + length
    };
    let is_arithmetic_if = code.starts_with("IF(")
        && code.ends_with(|c: char| c.is_ascii_digit())
        && !code.contains('=');

    if let Some(keyword) = code.find("GO TO") {
        // The labels of a computed `GO TO` end at a bracket.
        let start = keyword + "GO TO".len();
        let length = code[start..].find(')').unwrap_or(code.len() - start);
        Some(start..start + length)
    } else if is_arithmetic_if {
        Some(code.rfind(')')?..code.len())
    } else if code.starts_with("DO ") {
        Some(word_at("DO ".len()))
    } else if code.starts_with("WRITE(") || code.starts_with("READ(") {
        // In `WRITE(6,10)`, the unit comes before the comma, and the FORMAT's label after it.
        Some(word_at(code.find(',')? + 1))
    } else {
        None
    }
}

/// Cuts a text wherever `is_in_class` changes from one byte to the next.
fn split_into_runs(text: &str, is_in_class: impl Fn(u8) -> bool) -> Vec<&str> {
    text.as_bytes()
        .chunk_by(|&a, &b| is_in_class(a) == is_in_class(b))
        .filter_map(|run| str::from_utf8(run).ok())
        .collect()
}

/// Varies a statement's numbers, brackets, letter case and blanks.
fn respell(code: &str, form: Form, random: &mut Random) -> String {
    if may_have_string(code) {
        return code.into();
    }

    let mut respelled = String::new();
    for word in split_into_runs(code, |byte| byte.is_ascii_alphanumeric() || byte == b'.') {
        respelled += &respell_real(word, random);
    }

    let may_be_assignment = !["IF(", "DO ", "DATA", "READ"]
        .iter()
        .any(|keyword| respelled.starts_with(keyword));
    if may_be_assignment
        && let Some((target, value)) = respelled.split_once('=')
        && random.one_in(3)
    {
        respelled = format!("{target}=({value})");
    }

    if random.one_in(2) {
        respelled = respelled.to_lowercase();
    }
    vary_blanks(&respelled, form, random)
}

/// Sometimes writes a real number in another way. Any other word stays as it is.
fn respell_real(word: &str, random: &mut Random) -> String {
    let Ok(value) = word.parse::<f64>() else {
        return word.into();
    };
    if !word.contains('.') {
        return word.into();
    }
    match random.below(4) {
        0 => format!("{value:E}"),
        1 if !word.contains('E') => format!("0{word}00"),
        _ => word.into(),
    }
}

/// Adds and removes blanks. Fixed form allows that anywhere, but free form only between words.
fn vary_blanks(code: &str, form: Form, random: &mut Random) -> String {
    let mut varied = String::new();
    for character in code.chars() {
        // One draw from 0 to 8 decides what happens to each character.
        let roll = random.below(9);
        let pads_punctuation = roll < 3 && "=,()".contains(character);
        let adds_blank = roll == 0;
        let drops_blank = roll < 5 && character == ' ';
        if form == Form::Free {
            if pads_punctuation {
                varied += &format!(" {character} ");
            } else {
                varied.push(character);
            }
        } else if adds_blank {
            varied += &format!("{character} ");
        } else if !drops_blank {
            varied.push(character);
        }
    }
    varied
}

/// Breaks a statement into lines, and adds comments that would matter if they were read as code.
fn lay_out(label: &str, code: &str, form: Form, random: &mut Random) -> Vec<String> {
    let width = if form == Form::Wide {
        code.len()
    } else if may_have_string(code) {
        CODE_COLUMNS
    } else {
        MIN_LINE_WIDTH + random.below(CODE_COLUMNS - MIN_LINE_WIDTH + 1)
    };
    let characters: Vec<char> = code.chars().collect();
    let pieces: Vec<String> = characters.chunks(width).map(String::from_iter).collect();

    let mut lines = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        if random.one_in(8) {
            lines.push(comment_line(form, random));
        }

        let mut line = if index == 0 {
            first_line_prefix(label, form)
        } else {
            continuation_prefix(form, random)
        };
        line += piece;
        if form == Form::Free && index + 1 < pieces.len() {
            line += "&";
        }
        if !may_have_string(code) && piece.len() < MAX_COMMENTED_WIDTH && random.one_in(9) {
            line += " ! T=0. isn't so";
        }
        lines.push(line);
    }
    lines
}

fn comment_line(form: Form, random: &mut Random) -> String {
    let mark = if form == Form::Free {
        "!"
    } else {
        random.pick(&["C", "c", "*", "!", "   !"])
    };
    format!("{mark} HL=2.*HL, or so it's said; & more")
}

fn first_line_prefix(label: &str, form: Form) -> String {
    match form {
        Form::Free => format!("{label} "),
        Form::Tabs => format!("{label}\t"),
        _ => format!("{label:>5} "),
    }
}

fn continuation_prefix(form: Form, random: &mut Random) -> String {
    match form {
        Form::Free => "  &".into(),
        Form::Tabs => format!("\t{}", 1 + random.below(9)),
        _ => format!("     {}", random.pick(&["&", "1", "$", "*", "X", "!"])),
    }
}
