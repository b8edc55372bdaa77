//! Joins the lines of a Fortran source, and cuts them into the code of single statements.
//!
//! A line of fixed-form source is called a card, after the punched card that it once was:
//!
//! | Columns | Contents |
//! |---|---|
//! | 1 to 5 | The label |
//! | 6 | A mark, if the card continues the one before |
//! | 7 to 72 | The code |
//! | 73 to 80 | A sequence number, which the compiler ignores |

use std::mem::take;
use std::ops::Range;

use crate::files::text::{Line, lines};

/// The width of a card's label: columns 1 to 5.
const LABEL_COLUMNS: usize = 5;
/// The width of a card's code: columns 7 to 72.
const CODE_COLUMNS: usize = 66;
/// The width of a card's sequence number: columns 73 to 80.
const SEQUENCE_COLUMNS: usize = 8;

/// Replaces an invalid label in the code. No Fortran statement has this character, so the
/// statement is then marked as not understood.
const INVALID_LABEL: &str = "?";

/// How a compiler is told to read the lines of a source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// Fixed form, with code up to column 72.
    Fixed,
    /// Fixed form, with code past column 72.
    Wide,
    /// The free form of Fortran 90.
    Free,
}

/// The code of one statement, in upper case, without its blanks and comments.
#[derive(Debug, Clone, Default)]
pub(crate) struct Code {
    /// The code, with a single `'` in place of each of the `strings`.
    pub text: String,
    /// The contents of the statement's strings, whether quoted or Hollerith (as in `3HABC`).
    pub strings: Vec<String>,
    pub label: Option<u32>,
    /// The number of the statement's first line.
    pub line: usize,
    /// The bytes of that first line in the file.
    pub span: Range<usize>,
    /// Whether there may be code past column 72, which is read only with some compiler flags.
    pub is_overlong: bool,
}

impl Code {
    /// Whether this is a `FORMAT` statement.
    pub fn is_format(&self) -> bool {
        self.label.is_some() && self.text.starts_with("FORMAT(")
    }

    /// If an `H` after the code so far would begin a Hollerith string, removes that string's
    /// length from the end of the code, and returns it.
    fn take_hollerith_length(&mut self) -> Option<usize> {
        let before_digits = self.text.trim_end_matches(|c: char| c.is_ascii_digit());
        let length: usize = self.text[before_digits.len()..].parse().ok()?;
        let may_begin_string = self.is_format() || before_digits.ends_with(['(', ',', '/', '=']);
        if length == 0 || !may_begin_string {
            return None;
        }
        self.text.truncate(before_digits.len());
        Some(length)
    }

    /// Begins a new, empty string.
    fn open_string(&mut self) {
        self.text.push('\'');
        self.strings.push(String::new());
    }
}

/// Cuts the content of a source file into the code of its statements.
pub(super) fn split_statements(content: &str, form: Form) -> Vec<Code> {
    let mut reader = Reader::default();
    for line in lines(content) {
        // A directive of the preprocessor has no columns, in any form.
        if form == Form::Free || line.text.starts_with('#') {
            reader.read_free_line(line);
        } else {
            reader.read_card(line, form);
        }
    }
    reader.finish_statement();
    reader.finished
}

/// Gathers statements, one character at a time.
#[derive(Default)]
struct Reader {
    finished: Vec<Code>,
    current: Code,
    state: State,
    /// Whether the last line ended in `&`.
    is_continued: bool,
}

/// What the reader is in the middle of.
#[derive(Default, Clone, Copy, PartialEq)]
enum State {
    #[default]
    InCode,
    /// In a string that this quote opened.
    InQuotes(char),
    /// Just past a closing quote. If the same quote follows, the pair is a character of the string.
    AfterQuotes(char),
    /// In a Hollerith string that has this many characters still to come.
    InHollerith(usize),
}

/// What ended the code on a line.
#[derive(Clone, Copy, PartialEq)]
enum EndOfCode {
    Comment,
    EndOfLine,
}

impl Reader {
    fn read_free_line(&mut self, line: Line) {
        let trimmed = line.text.trim();
        if trimmed.is_empty() || trimmed.starts_with('!') {
            return;
        }
        if !self.is_continued {
            self.begin_statement(line);
        }
        self.is_continued = false;

        let code = trimmed.strip_prefix('&').unwrap_or(line.text);
        self.read_code(code, line, Form::Free);
    }

    fn read_card(&mut self, line: Line, form: Form) {
        let card = Card::split(line.text, form);
        if card.is_comment() {
            return;
        }
        if !card.is_continuation {
            self.begin_statement(line);
        }

        let label = if card.has_valid_label() {
            card.label.trim()
        } else {
            INVALID_LABEL
        };
        self.read_code(label, line, form);

        // A string that goes on to the next card has blanks up to column 72.
        let min_width = if form == Form::Wide { 0 } else { CODE_COLUMNS };
        let padded_code = format!("{:min_width$}", card.code);
        let end = self.read_code(&padded_code, line, form);
        if end == EndOfCode::EndOfLine && card.may_have_code_past_column_72() {
            self.current.is_overlong = true;
        }
    }

    /// Adds some code from a line to the current statement.
    fn read_code(&mut self, code: &str, line: Line, form: Form) -> EndOfCode {
        for (offset, character) in code.char_indices() {
            let is_in_string = matches!(self.state, State::InQuotes(_) | State::InHollerith(_));
            if character == '&' && form == Form::Free {
                let rest = code[offset + 1..].trim_start();
                if rest.is_empty() || (!is_in_string && rest.starts_with('!')) {
                    self.is_continued = true;
                    break;
                }
            }
            match character {
                '!' if !is_in_string => return EndOfCode::Comment,
                ';' if !is_in_string => self.begin_statement(line),
                _ => self.state = self.read_character(character),
            }
        }
        EndOfCode::EndOfLine
    }

    /// Adds a character to the code or to the open string, and returns the next state.
    fn read_character(&mut self, character: char) -> State {
        let next_state = match self.state {
            State::InQuotes(quote) if character == quote => return State::AfterQuotes(quote),
            State::InQuotes(quote) => State::InQuotes(quote),
            State::AfterQuotes(quote) if character == quote => State::InQuotes(quote),
            State::InHollerith(1) => State::InCode,
            State::InHollerith(remaining) => State::InHollerith(remaining - 1),
            State::InCode | State::AfterQuotes(_) => {
                return self.read_outside_string(character.to_ascii_uppercase());
            }
        };
        if let Some(string) = self.current.strings.last_mut() {
            string.push(character);
        }
        next_state
    }

    /// Adds a character that is not in a string, and returns the next state.
    fn read_outside_string(&mut self, character: char) -> State {
        let code = &mut self.current;
        if character == '\'' || character == '"' {
            code.open_string();
            return State::InQuotes(character);
        }
        if character == 'H'
            && let Some(length) = code.take_hollerith_length()
        {
            code.open_string();
            return State::InHollerith(length);
        }

        // Digits in front of the code are its label.
        if let Some(digit) = character.to_digit(10)
            && code.text.is_empty()
        {
            let label_so_far = code.label.unwrap_or(0);
            code.label = Some(label_so_far.saturating_mul(10).saturating_add(digit));
        } else if !character.is_whitespace() {
            code.text.push(character);
        }
        State::InCode
    }

    fn begin_statement(&mut self, line: Line) {
        self.finish_statement();
        self.current.line = line.number;
        self.current.span = line.span();
    }

    fn finish_statement(&mut self) {
        self.state = State::InCode;
        let code = take(&mut self.current);
        if !code.text.is_empty() || code.label.is_some() || code.is_overlong {
            self.finished.push(code);
        }
    }
}

/// A line of fixed-form source, cut into its fields.
struct Card<'a> {
    label: &'a str,
    is_continuation: bool,
    code: &'a str,
    /// What stands past column 72. It is empty in [`Form::Wide`], where all of that is code.
    margin: &'a str,
}

impl<'a> Card<'a> {
    fn split(line: &'a str, form: Form) -> Self {
        let mut card = Self::split_off_label(line);
        if form != Form::Wide {
            (card.code, card.margin) = split_at_column(card.code, CODE_COLUMNS);
        }
        card
    }

    /// Cuts off the first six columns, and takes all the rest as code.
    fn split_off_label(line: &'a str) -> Self {
        // A tab stands for the first six columns, and a digit after it marks a continuation.
        if let Some((label, rest)) = line.split_once('\t')
            && label.len() <= LABEL_COLUMNS
        {
            let after_mark = rest.strip_prefix(|c| ('1'..='9').contains(&c));
            return Self {
                label,
                is_continuation: after_mark.is_some(),
                code: after_mark.unwrap_or(rest),
                margin: "",
            };
        }

        let (label, rest) = split_at_column(line, LABEL_COLUMNS);
        let (mark, code) = split_at_column(rest, 1);
        Self {
            label,
            is_continuation: !matches!(mark, "" | " " | "0"),
            code,
            margin: "",
        }
    }

    /// Whether the card is a comment, or is blank.
    fn is_comment(&self) -> bool {
        let starts_comment = |text: &str| text.trim_start().starts_with('!');
        if self.label.starts_with(['C', 'c', '*']) || starts_comment(self.label) {
            return true;
        }
        let has_no_code = self.code.trim().is_empty() || starts_comment(self.code);
        self.label.trim().is_empty()
            && !self.is_continuation
            && has_no_code
            && !self.may_have_code_past_column_72()
    }

    /// Whether the label has only digits and blanks. A continuation may have only blanks.
    fn has_valid_label(&self) -> bool {
        self.label
            .chars()
            .all(|c| c == ' ' || (c.is_ascii_digit() && !self.is_continuation))
    }

    /// Whether the margin may be meant as more of the code, and not as a sequence number.
    fn may_have_code_past_column_72(&self) -> bool {
        let margin = self.margin.split('!').next().unwrap_or_default().trim_end();
        // `&` in column 73 makes a line fit both fixed and free form.
        if margin.is_empty() || margin == "&" {
            return false;
        }

        let is_word = margin.trim_start().starts_with(char::is_alphanumeric)
            && margin
                .chars()
                .all(|c| c.is_alphanumeric() || " -_.".contains(c));
        let is_apart_from_code = self.code.ends_with(' ') || margin.starts_with(' ');
        let fills_sequence_columns =
            margin.len() == SEQUENCE_COLUMNS && margin.ends_with(|c: char| c.is_ascii_digit());
        let is_sequence_number = is_word && (is_apart_from_code || fills_sequence_columns);
        !is_sequence_number
    }
}

/// Splits a text after this many characters, or at its end if it is shorter.
fn split_at_column(text: &str, columns: usize) -> (&str, &str) {
    match text.char_indices().nth(columns) {
        Some((offset, _)) => text.split_at(offset),
        None => (text, ""),
    }
}
