//! Ways of printing an output that change none of its values: other FORMATs, other runtimes,
//! dropped WRITE statements, and e-mail.

use crate::output::{Field, Line, Output, TRANSITION_LABEL};
use crate::random::Random;

/// The labels that an owner may drop. No run can pass without x, h and the transition point.
const OPTIONAL_LABELS: [&str; 17] = [
    "UX", "T", "P", "VISK", "THETA", "DEL", "DELSTR", "UDQVIS", "TRMCRT", "ALAM", "PN", "DELTA",
    "DELT", "TAD", "CF2", "RHO", "TUQV",
];

/// How a number is spelled. The examples are of 143.1.
#[derive(Clone, Copy)]
enum Spelling {
    /// `0.1431E+03`
    Usual,
    /// `1.431E+02`, as with the scale factor `1P`.
    Scaled,
    /// `.1431E+03`
    NoLeadingZero,
    /// `0.1431D+03`
    LetterD,
    /// `0.1431E 03`, as old IBM runtimes print it.
    BlankForPlus,
    /// `143.1`
    Fixed,
}

pub struct Style {
    spelling: Spelling,
    significant_digits: usize,
    /// What stands between a label and its number.
    separator: &'static str,
    dropped_labels: Vec<&'static str>,
    has_rows: bool,
    has_one_number_per_line: bool,
    has_title: bool,
    /// What every line begins with, such as the mark of a quoted e-mail.
    line_start: &'static str,
    line_end: &'static str,
}

impl Style {
    pub fn random(random: &mut Random) -> Self {
        use Spelling::{BlankForPlus, Fixed, LetterD, NoLeadingZero, Scaled, Usual};

        let mut dropped_labels = OPTIONAL_LABELS.to_vec();
        match random.below(4) {
            // Only x and h are printed.
            0 => {}
            1 => dropped_labels.retain(|_| random.one_in(2)),
            _ => dropped_labels.clear(),
        }
        Self {
            spelling: random.pick(&[
                Usual,
                Usual,
                Scaled,
                NoLeadingZero,
                LetterD,
                BlankForPlus,
                Fixed,
            ]),
            significant_digits: random.pick(&[7, 7, 7, 6, 5, 4]),
            separator: random.pick(&["= ", "= ", "=", " = ", ": "]),
            dropped_labels,
            has_rows: random.one_in(2),
            has_one_number_per_line: random.one_in(5),
            has_title: random.one_in(3),
            line_start: random.pick(&[" ", " ", " ", "", "> "]),
            line_end: random.pick(&["\n", "\n", "\r\n"]),
        }
    }

    /// Returns the part of an output that this style prints.
    pub fn select(&self, output: &Output) -> Output {
        let mut lines = Vec::new();
        for line in &output.lines {
            match line {
                Line::Labelled { words, fields } => {
                    let mut fields = fields.clone();
                    fields.retain(|field| !self.dropped_labels.contains(&field.label.as_str()));
                    let per_line = if self.has_one_number_per_line { 1 } else { 3 };
                    lines.extend(fields.chunks(per_line).map(|fields| Line::Labelled {
                        words: words.clone(),
                        fields: fields.to_vec(),
                    }));
                }
                Line::Row(_) if !self.has_rows => {}
                Line::Row(_) | Line::Text(_) => lines.push(line.clone()),
            }
        }
        Output { lines }
    }

    pub fn print(&self, output: &Output) -> String {
        let mut lines = Vec::new();
        if self.has_title {
            lines.push(String::from("HEAT TRANSFER ON THE SECOND VANE, RUN 12"));
        }
        for line in &output.lines {
            lines.push(match line {
                Line::Labelled { words, fields } => {
                    let fields: Vec<_> = fields.iter().map(|field| self.labelled(field)).collect();
                    format!("{words}{}", fields.join("   "))
                }
                // A `PRINT*` has no FORMAT to edit, and nine digits identify an `f32`.
                Line::Row(fields) => {
                    let values = fields.iter().map(|field| format!("  {:.8E}", field.value));
                    values.collect()
                }
                Line::Text(text) => text.clone(),
            });
        }
        lines
            .iter()
            .map(|line| format!("{}{line}{}", self.line_start, self.line_end))
            .collect()
    }

    fn labelled(&self, field: &Field) -> String {
        let separator = if field.label == TRANSITION_LABEL {
            "= "
        } else {
            self.separator
        };
        let number = match &field.replacement {
            Some(text) => text.clone(),
            None => self.number(field.value),
        };
        format!("{}{separator}{number}", field.label)
    }

    fn number(&self, value: f64) -> String {
        let decimals = self.significant_digits - 1;
        let scientific = format!("{:.decimals$E}", value.abs());
        let (mantissa, exponent) = scientific.split_once('E').unwrap_or_default();
        let exponent: i32 = exponent.parse().unwrap_or_default();
        let sign = if value < 0.0 { "-" } else { "" };

        // Fortran's E format puts every digit behind the point.
        let digits = mantissa.replace('.', "");
        let shifted = if value == 0.0 { 0 } else { exponent + 1 };
        let usual = format!("{sign}0.{digits}E{shifted:+03}");

        match self.spelling {
            Spelling::Usual => usual,
            Spelling::Scaled => format!("{sign}{mantissa}E{exponent:+03}"),
            Spelling::NoLeadingZero => usual.replacen("0.", ".", 1),
            Spelling::LetterD => usual.replace('E', "D"),
            Spelling::BlankForPlus => usual.replace("E+", "E "),
            Spelling::Fixed => {
                let decimals = (decimals as i32 - exponent).max(0) as usize;
                format!("{value:.decimals$}")
            }
        }
    }
}
