//! A source reduced to what is compared: for each statement, a hash, its impact, and where its
//! labels lead.
//!
//! The outline of the thesis's program is stored in `thesis.jsonl`, with one [`Entry`] a line.
//! `tools/hash-statements` writes that file.
//!
//! A statement's *impact* says how much it can affect the results. The *reference build* is
//! gfortran's build of the old program, which the port reproduces.

use std::collections::HashMap;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::canonical::canonical_form;
use super::harmless::{FileUse, HarmlessForms};
use super::impact::{Impact, Impacts};
use crate::diagnostic::source::Hazard;
use crate::files::fingerprint::checksum;
use crate::files::source::{InitialValues, ProgramUnit, Source, Statement, StatementKind};
use crate::fortran::expression::{Value, evaluate_parsed};
use crate::fortran::syntax::Expression::{self, Binary, Call, Name, Number, Symbol};

/// The hexadecimal digits that are kept of a hash. Half of a SHA-256 is far more than chance could
/// match.
const HASH_DIGITS: usize = 32;

/// The outline of one routine, or of the main program.
#[derive(Debug)]
pub(super) struct Outline {
    /// The routine's name. It is empty for the main program.
    pub name: String,
    pub entries: Vec<Entry>,
}

/// What is kept of one statement.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Entry {
    /// The routine's name. It is empty for the main program.
    pub routine: String,
    pub line: usize,
    /// The hash of the statement's canonical form.
    pub hash: String,
    #[serde(rename = "bearing")]
    pub impact: Impact,
    /// The variable that the statement sets, as in `HL=`, or else its keyword. If two statements
    /// differ but have the same subject, one is taken as an edit of the other.
    pub subject: String,
    /// Whether the statement is a declaration or a `FORMAT`, so that its position does not matter.
    #[serde(rename = "is_placeless")]
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_declaration: bool,
    /// The indices of the entries that the statement may jump to. One past the last entry stands
    /// for a label that does not exist.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub jumps: Vec<usize>,
    /// The index of the entry for the statement's `FORMAT`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub format: Option<usize>,
    /// The length of the one-dimensional array that the statement declares. An argument whose
    /// length is left to the caller counts as `u32::MAX`.
    #[serde(rename = "length")]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub array_length: Option<u32>,
    /// The hash of what a `WRITE` claims about the results, if it claims anything. Two `WRITE`s
    /// with the same claims differ only in titles, fields and variables under new labels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub claims: Option<String>,
    /// Why the statement may change the numbers, whatever it sets.
    #[serde(skip)]
    pub hazard: Option<Hazard>,
}

/// The outlines of the thesis's main program and routines.
pub(super) fn thesis_outlines() -> &'static [Outline] {
    static OUTLINES: OnceLock<Vec<Outline>> = OnceLock::new();
    OUTLINES.get_or_init(|| {
        // A test checks that every line can be read.
        let entries: Vec<Entry> = include_str!("thesis.jsonl")
            .lines()
            .filter_map(|line| serde_json::from_str(line).ok())
            .collect();
        entries
            .chunk_by(|a, b| a.routine == b.routine)
            .map(|entries| Outline {
                name: entries[0].routine.clone(),
                entries: entries.to_vec(),
            })
            .collect()
    })
}

/// Writes a source's outlines in the form of `thesis.jsonl`.
#[cfg(feature = "cli")]
pub(crate) fn outline_as_json_lines(source: &Source) -> String {
    source_outlines(source, &InitialValues::of(source))
        .iter()
        .flat_map(|outline| &outline.entries)
        .filter_map(|entry| serde_json::to_string(entry).ok())
        .map(|line| line + "\n")
        .collect()
}

/// Makes the outline of each program unit in a source.
pub(super) fn source_outlines(source: &Source, initial_values: &InitialValues) -> Vec<Outline> {
    let files = FileUse::of(source);
    source
        .units
        .iter()
        .map(|unit| OutlineBuilder::new(&files, unit, initial_values).build())
        .collect()
}

/// What is needed to make the entries of one program unit.
struct OutlineBuilder<'a> {
    unit: &'a ProgramUnit,
    harmless_forms: HarmlessForms<'a>,
    impacts: Impacts<'a>,
    parameters: HashMap<&'a str, Value>,
    /// The indices of the statements that get an entry.
    kept: Vec<usize>,
    /// The indices of the statements that get an entry and are executable.
    kept_executable: Vec<usize>,
}

impl<'a> OutlineBuilder<'a> {
    fn new(files: &'a FileUse, unit: &'a ProgramUnit, initial_values: &InitialValues) -> Self {
        let kept: Vec<usize> = (0..unit.statements.len())
            .filter(|&index| !is_redundant(unit, index))
            .collect();
        let kept_executable = kept
            .iter()
            .copied()
            .filter(|&index| !unit.statements[index].is_declaration())
            .collect();
        Self {
            unit,
            harmless_forms: HarmlessForms::of(files, unit),
            impacts: Impacts::of(unit, initial_values),
            parameters: parameter_values(unit),
            kept,
            kept_executable,
        }
    }

    fn build(&self) -> Outline {
        Outline {
            name: self.unit.name.clone(),
            entries: self.kept.iter().map(|&index| self.entry(index)).collect(),
        }
    }

    /// Makes the entry for the statement at `index`.
    fn entry(&self, index: usize) -> Entry {
        let statement = &self.unit.statements[index];
        let mut hashed_text = canonical_form(self.unit, statement);
        let mut impact = self.impacts.of_statement(index);
        let mut array_length = self.array_length(statement);

        // Claims and hazards change the hash, so that a statement is reported if its surroundings
        // give it another meaning, even though it reads as the thesis's.
        let mut claims = None;
        let mut hazard = None;
        match self.harmless_forms.check(index) {
            Ok(list) if list.is_empty() => {}
            Ok(list) => {
                let text = list.join("\n");
                hashed_text += &text;
                claims = Some(short_hash(text));
            }
            Err(found) => {
                hashed_text += "hazard";
                hazard = Some(found);
                impact = Impact::Numbers;
                array_length = None;
            }
        }

        Entry {
            routine: self.unit.name.clone(),
            line: statement.code.line,
            hash: short_hash(hashed_text),
            impact,
            subject: subject_of(statement),
            is_declaration: statement.is_declaration(),
            jumps: statement
                .jumps
                .iter()
                .map(|&label| self.jump_target(label))
                .collect(),
            format: self.format_entry(statement),
            array_length,
            claims,
            hazard,
        }
    }

    /// Converts the index of a statement into the index of its entry.
    fn entry_index(&self, statement_index: usize) -> usize {
        self.kept.partition_point(|&index| index < statement_index)
    }

    /// The entry that a jump leads to: the first from its label onwards that does anything.
    fn jump_target(&self, label: u32) -> usize {
        let past_the_end = self.kept.len();
        let Some(labelled) = self.unit.index_of_label(label) else {
            return past_the_end;
        };
        let position = self
            .kept_executable
            .partition_point(|&index| index < labelled);
        match self.kept_executable.get(position) {
            Some(&index) => self.entry_index(index),
            None => past_the_end,
        }
    }

    /// The entry of the `FORMAT` that a statement names.
    fn format_entry(&self, statement: &Statement) -> Option<usize> {
        let index = self.unit.index_of_label(statement.referenced_label?)?;
        let is_format = self.unit.statements[index].kind == StatementKind::Format;
        if is_format && statement.kind != StatementKind::Do {
            Some(self.entry_index(index))
        } else {
            None
        }
    }

    /// The length of the array that a statement declares, if it has one dimension that starts at 1.
    fn array_length(&self, statement: &Statement) -> Option<u32> {
        if statement.kind != StatementKind::Dimension {
            return None;
        }
        let [Call(array, sizes)] = &statement.head[..] else {
            return None;
        };
        match &sizes[..] {
            [Binary(_, ":", _)] => None,
            [size] if self.unit.is_argument(array) && self.is_left_to_caller(size) => {
                Some(u32::MAX)
            }
            [size] => {
                let look_up = |name: &str| self.parameters.get(name).copied();
                let length = evaluate_parsed(size, &look_up).ok()?;
                Some(length.number().double() as u32)
            }
            _ => None,
        }
    }

    /// Whether the size of an argument leaves its length to the caller. Before `*` was allowed, the
    /// way to say that was `1`.
    fn is_left_to_caller(&self, size: &Expression) -> bool {
        match size {
            Symbol("*") => true,
            Number(digits) => digits == "1",
            Name(name) => self.unit.is_argument(name),
            _ => false,
        }
    }
}

fn short_hash(text: String) -> String {
    checksum(text)[..HASH_DIGITS].into()
}

/// Whether the reference build would be the same without the statement at `index`.
fn is_redundant(unit: &ProgramUnit, index: usize) -> bool {
    let statement = &unit.statements[index];
    if statement.code.is_overlong {
        return false;
    }
    match statement.kind {
        StatementKind::NoEffect => true,
        StatementKind::Header => statement.keyword == "PROGRAM",
        StatementKind::Declare(_) => statement
            .subject()
            .is_some_and(|name| !unit.is_retyped(name)),
        // In the reference build, every variable starts at zero.
        StatementKind::Data => {
            statement.items.iter().all(is_zero) && !unit.repeats_initial_value(statement)
        }
        StatementKind::Stop => {
            // `END` stops a main program, and returns from a routine.
            let is_return = statement.keyword == "RETURN";
            let does_what_end_does = if unit.is_main() {
                !is_return
            } else {
                is_return
            };
            statement.condition.is_none() && does_what_end_does && is_followed_by_end(unit, index)
        }
        _ => false,
    }
}

/// Whether an expression is a zero without a minus sign, as a variable is before it is set.
fn is_zero(expression: &Expression) -> bool {
    evaluate_parsed(expression, &|_| None).is_ok_and(|value| value.number().double().to_bits() == 0)
}

/// Whether the next statement that does anything is the unit's `END`.
fn is_followed_by_end(unit: &ProgramUnit, index: usize) -> bool {
    unit.statements[index + 1..]
        .iter()
        .find(|later| !later.is_declaration() && later.kind != StatementKind::NoEffect)
        .is_some_and(|next| next.kind == StatementKind::End)
}

/// Returns a short name for a statement, such as `HL=`, `CALL CURVE` or `OPEN(6)`.
fn subject_of(statement: &Statement) -> String {
    use StatementKind::*;

    let keyword = statement.keyword;
    let first_name = statement.head.iter().flat_map(Expression::all_names).next();
    let name = first_name.unwrap_or_default();
    match (statement.kind, statement.io_unit()) {
        (Assign, _) => format!("{name}="),
        (Call | Dimension | Data | Entry, _) => format!("{keyword} {name}"),
        (Open | Read, Some(io_unit)) => format!("{keyword}({io_unit})"),
        (Write, _) => "WRITE".into(),
        (End, _) => "END".into(),
        (Jump, _) if statement.condition.is_some() => "IF".into(),
        _ => keyword.into(),
    }
}

/// The values of a unit's named constants, as far as they can be worked out.
fn parameter_values(unit: &ProgramUnit) -> HashMap<&str, Value> {
    let mut values = HashMap::new();
    for statement in &unit.statements {
        if statement.kind == StatementKind::Parameter
            && let Some(name) = statement.subject()
            && let Some(expression) = statement.items.first()
            && let Ok(value) = evaluate_parsed(expression, &|name| values.get(name).copied())
            && let Some(data_type) = unit.type_of(name)
        {
            values.insert(name, value.converted_to(data_type));
        }
    }
    values
}
