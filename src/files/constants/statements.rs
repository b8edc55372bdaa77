//! Fortran source, in fixed or free form, cut into statements.

use std::ops::Range;

use crate::files::text::{Line, lines};

/// Fixed form has the label in columns 1 to 5, a continuation mark in 6, and code up to 72.
const LABEL_COLUMNS: usize = 5;
const CODE_COLUMNS: usize = 66;
/// Columns 73 to 80 of a card held its sequence number.
const SEQUENCE_COLUMNS: usize = 8;

/// One statement, in upper case, without its label, blanks, comments and quoted text.
#[derive(Debug, Clone)]
pub(super) struct Statement {
    pub text: String,
    /// The number of its first line, and that line's bytes in the file.
    pub line: usize,
    pub span: Range<usize>,
    /// Whether it has code past column 72, which only some compiler flags read.
    pub overlong: bool,
}

/// The code on one line.
struct Card<'a> {
    code: &'a str,
    continues: bool,
    overlong: bool,
}

/// The statements of a source file. Unless it is `known_free`, its form is judged from its lines.
pub(super) fn statements(content: &str, known_free: bool) -> Vec<Statement> {
    let free = known_free || lines(content).any(|line| shows_free_form(line.text));
    let mut statements: Vec<Statement> = Vec::new();
    let mut open = false;
    for line in lines(content) {
        let card = if free || is_directive(line.text) {
            Some(Card { code: line.text, continues: open, overlong: false })
        } else {
            fixed_card(line.text)
        };
        let Some(Card { code, continues, overlong }) = card else { continue };
        let code = squeezed(code);
        if code.is_empty() {
            continue;
        }
        open = code.ends_with('&');
        for (place, part) in code.trim_matches('&').split(';').enumerate() {
            match statements.last_mut() {
                Some(last) if continues && place == 0 => {
                    last.text += part;
                    last.overlong |= overlong;
                }
                _ => statements.push(begun(line, part, overlong)),
            }
        }
    }
    statements
}

fn begun(line: Line, code: &str, overlong: bool) -> Statement {
    let text = code.trim_start_matches(|c: char| c.is_ascii_digit()).into();
    Statement { text, line: line.number, span: line.span(), overlong }
}

fn is_directive(line: &str) -> bool {
    line.starts_with('#')
}

fn is_fixed_comment(line: &str) -> bool {
    line.starts_with(['C', 'c', '*']) || is_free_comment(line)
}

/// A `!` in column 6 is a continuation mark.
fn is_free_comment(line: &str) -> bool {
    line.trim_start().starts_with('!') && !line.starts_with("     !")
}

/// Code among the label's columns, or a line that ends in `&`.
fn shows_free_form(line: &str) -> bool {
    if is_fixed_comment(line) || is_directive(line) {
        return false;
    }
    let mut label = line.chars().take(LABEL_COLUMNS).take_while(|&c| c != '\t');
    let card = split_at_column(line, LABEL_COLUMNS + 1 + CODE_COLUMNS).0;
    label.any(|c| c != ' ' && !c.is_ascii_digit()) || (card.trim() != "&" && squeezed(card).ends_with('&'))
}

fn fixed_card(line: &str) -> Option<Card<'_>> {
    if is_fixed_comment(line) {
        return None;
    }
    let (continues, rest) = match line.split_once('\t').filter(|(label, _)| label.len() <= LABEL_COLUMNS) {
        // A tab stands for the first six columns, and a digit after it marks a continuation.
        Some((_, rest)) => {
            rest.strip_prefix(|c| ('1'..='9').contains(&c)).map_or((false, rest), |rest| (true, rest))
        }
        None => {
            let (mark, rest) = split_at_column(split_at_column(line, LABEL_COLUMNS).1, 1);
            (!matches!(mark, "" | " " | "0"), rest)
        }
    };
    let (code, beyond) = split_at_column(rest, CODE_COLUMNS);
    let beyond = squeezed(beyond);
    let is_sequence_number = beyond.chars().all(|c| c.is_ascii_alphanumeric())
        && (beyond.is_empty() || code.ends_with(' ') || beyond.len() == SEQUENCE_COLUMNS);
    Some(Card { code, continues, overlong: !is_sequence_number && !code.contains('!') })
}

fn split_at_column(text: &str, columns: usize) -> (&str, &str) {
    text.split_at(text.char_indices().nth(columns).map_or(text.len(), |(at, _)| at))
}

/// The code in upper case, without blanks, quoted text and a closing comment.
fn squeezed(code: &str) -> String {
    let (mut kept, mut quote) = (String::new(), None);
    for c in code.chars() {
        match (quote, c) {
            (Some(open), _) => quote = Some(open).filter(|&open| open != c),
            (None, '\'' | '"') => quote = Some(c),
            (None, '!') => break,
            (None, _) if c.is_whitespace() => {}
            (None, _) => kept.push(c.to_ascii_uppercase()),
        }
    }
    kept
}
