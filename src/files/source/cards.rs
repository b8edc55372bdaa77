//! The lines of a Fortran source, joined and cut into statements.

use std::mem::take;
use std::ops::Range;

use crate::files::text::{Line, lines};

/// Fixed form has the label in columns 1 to 5, a continuation mark in 6, and code up to 72.
const LABEL_COLUMNS: usize = 5;
const CODE_COLUMNS: usize = 66;
/// Columns 73 to 80 of a card held its sequence number.
const SEQUENCE_COLUMNS: usize = 8;
/// It stands for whatever is no digit in a label's columns, and no statement has it.
const NOT_A_LABEL: &str = "?";

/// How a compiler is told to read the lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Fixed,
    /// Fixed form, with code past column 72.
    Wide,
    Free,
}

/// One statement, in upper case, without its blanks and comments.
#[derive(Debug, Clone, Default)]
pub(crate) struct Code {
    /// It has a single `'` for each of the `strings`.
    pub text: String,
    /// Quoted and Hollerith text alike.
    pub strings: Vec<String>,
    pub label: Option<u32>,
    /// The number of its first line, and that line's bytes in the file.
    pub line: usize,
    pub span: Range<usize>,
    /// Whether it may have code past column 72, which only some compiler flags read.
    pub overlong: bool,
}

impl Code {
    pub fn is_format(&self) -> bool {
        self.label.is_some() && self.text.starts_with("FORMAT(")
    }

    /// The count before an `H` that begins Hollerith text here. It is taken off the code.
    fn take_hollerith_count(&mut self) -> Option<usize> {
        let before = self.text.trim_end_matches(|c: char| c.is_ascii_digit());
        let count = self.text[before.len()..]
            .parse()
            .ok()
            .filter(|&count| count > 0)?;
        (self.is_format() || before.ends_with(['(', ',', '/', '='])).then_some(())?;
        self.text.truncate(before.len());
        Some(count)
    }
}

pub(super) fn statements(content: &str, form: Form) -> Vec<Code> {
    let mut reader = Reader::default();
    for line in lines(content) {
        if form == Form::Free || line.text.starts_with('#') {
            reader.free_line(line);
        } else {
            reader.card(line, form);
        }
    }
    reader.finish();
    reader.done
}

#[derive(Default)]
struct Reader {
    done: Vec<Code>,
    code: Code,
    within: Within,
    /// Whether the last line ended in `&`.
    is_continued: bool,
}

#[derive(Default, Clone, Copy, PartialEq)]
enum Within {
    #[default]
    Code,
    Quotes(char),
    /// Just past a closing quote. Another one makes the pair a character of the string.
    AfterQuotes(char),
    /// With the number of characters still to come.
    Hollerith(usize),
}

impl Reader {
    fn free_line(&mut self, line: Line) {
        let text = line.text.trim();
        if text.is_empty() || text.starts_with('!') {
            return;
        }
        if !take(&mut self.is_continued) {
            self.begin(line);
        }
        self.read(text.strip_prefix('&').unwrap_or(line.text), line, true);
    }

    fn card(&mut self, line: Line, form: Form) {
        let (label, continues, rest) = fields(line.text);
        let (code, beyond) = if form == Form::Wide {
            (rest, "")
        } else {
            split_at_column(rest, CODE_COLUMNS)
        };
        let is_remark = |text: &str| text.trim_start().starts_with('!');
        let is_empty =
            label.trim().is_empty() && !continues && (code.trim().is_empty() || is_remark(code));
        if label.starts_with(['C', 'c', '*'])
            || is_remark(label)
            || (is_empty && is_sequence_number(code, beyond))
        {
            return;
        }
        if !continues {
            self.begin(line);
        }
        let is_label = label
            .chars()
            .all(|c| c == ' ' || (c.is_ascii_digit() && !continues));
        self.read(
            if is_label { label.trim() } else { NOT_A_LABEL },
            line,
            false,
        );
        // A string that goes on to the next card has blanks up to column 72.
        let width = if form == Form::Wide { 0 } else { CODE_COLUMNS };
        let is_whole = self.read(&format!("{code:width$}"), line, false);
        self.code.overlong |= is_whole && !is_sequence_number(code, beyond);
    }

    /// Adds a line's code. It is false if a comment ends that.
    fn read(&mut self, code: &str, line: Line, is_free: bool) -> bool {
        for (at, c) in code.char_indices() {
            let is_text = matches!(self.within, Within::Quotes(_) | Within::Hollerith(_));
            let is_last = |rest: &str| rest.is_empty() || (!is_text && rest.starts_with('!'));
            match c {
                '&' if is_free && is_last(code[at + 1..].trim_start()) => {
                    self.is_continued = true;
                    break;
                }
                '!' if !is_text => return false,
                ';' if !is_text => self.begin(line),
                _ => self.within = self.take_character(c),
            }
        }
        true
    }

    fn take_character(&mut self, c: char) -> Within {
        let code = &mut self.code;
        let next = match self.within {
            Within::Quotes(quote) if c == quote => return Within::AfterQuotes(quote),
            Within::Quotes(quote) => Within::Quotes(quote),
            Within::AfterQuotes(quote) if c == quote => Within::Quotes(quote),
            Within::Hollerith(1) => Within::Code,
            Within::Hollerith(left) => Within::Hollerith(left - 1),
            Within::Code | Within::AfterQuotes(_) => return self.take_code(c.to_ascii_uppercase()),
        };
        code.strings
            .last_mut()
            .into_iter()
            .for_each(|string| string.push(c));
        next
    }

    fn take_code(&mut self, c: char) -> Within {
        let code = &mut self.code;
        let string = match c {
            '\'' | '"' => Some(Within::Quotes(c)),
            'H' => code.take_hollerith_count().map(Within::Hollerith),
            _ => None,
        };
        if let Some(string) = string {
            code.text.push('\'');
            code.strings.push(String::new());
            return string;
        }
        match c.to_digit(10) {
            Some(digit) if code.text.is_empty() => {
                code.label = Some(
                    code.label
                        .unwrap_or(0)
                        .saturating_mul(10)
                        .saturating_add(digit),
                );
            }
            _ => code.text.extend(Some(c).filter(|c| !c.is_whitespace())),
        }
        Within::Code
    }

    fn begin(&mut self, line: Line) {
        self.finish();
        (self.code.line, self.code.span) = (line.number, line.span());
    }

    fn finish(&mut self) {
        self.within = Within::Code;
        let is_statement =
            |code: &Code| !code.text.is_empty() || code.label.is_some() || code.overlong;
        self.done
            .extend(Some(take(&mut self.code)).filter(is_statement));
    }
}

/// A card's label, whether it continues a statement, and the rest.
fn fields(card: &str) -> (&str, bool, &str) {
    // A tab stands for the first six columns, and a digit after it marks a continuation.
    if let Some((label, rest)) = card
        .split_once('\t')
        .filter(|(label, _)| label.len() <= LABEL_COLUMNS)
    {
        let continued = rest.strip_prefix(|c| ('1'..='9').contains(&c));
        return (label, continued.is_some(), continued.unwrap_or(rest));
    }
    let (label, rest) = split_at_column(card, LABEL_COLUMNS);
    let (mark, rest) = split_at_column(rest, 1);
    (label, !matches!(mark, "" | " " | "0"), rest)
}

/// Whether what stands `beyond` column 72 cannot be meant as more of the `code`.
fn is_sequence_number(code: &str, beyond: &str) -> bool {
    let beyond = beyond.split('!').next().unwrap_or_default().trim_end();
    let is_apart = code.ends_with(' ') || beyond.starts_with(' ');
    let fills_its_columns =
        beyond.len() == SEQUENCE_COLUMNS && beyond.ends_with(|c: char| c.is_ascii_digit());
    let is_a_word = beyond.trim_start().starts_with(char::is_alphanumeric)
        && beyond
            .chars()
            .all(|c| c.is_alphanumeric() || " -_.".contains(c));
    // `&` in column 73 makes a line fit both forms.
    beyond.is_empty() || beyond == "&" || (is_a_word && (is_apart || fills_its_columns))
}

fn split_at_column(text: &str, columns: usize) -> (&str, &str) {
    text.split_at(
        text.char_indices()
            .nth(columns)
            .map_or(text.len(), |(at, _)| at),
    )
}
