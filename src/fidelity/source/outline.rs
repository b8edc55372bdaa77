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
use super::hazards::{find_hazard, labelled_items};
use super::impact::{Impact, Impacts, RESULTS};
use crate::diagnostic::source::Hazard;
use crate::files::fingerprint::checksum;
use crate::files::source::{InitialValues, ProgramUnit, Source, Statement, StatementKind};
use crate::fortran::expression::{Value, evaluate_parsed};
use crate::fortran::syntax::Expression::{self, Binary, Call, Name};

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
    /// The length of the one-dimensional array that the statement declares. The caller decides the
    /// length of an argument, so that counts as `u32::MAX`.
    #[serde(rename = "length")]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub array_length: Option<u32>,
    /// How many of the thesis's results the statement prints, if it is a `WRITE`.
    #[serde(rename = "results")]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub printed_results: Option<usize>,
    /// The names of results that the statement prints, which are not statement labels: `HL` for
    /// `HL=`, and so on.
    #[serde(rename = "labels")]
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub printed_labels: Vec<String>,
    /// Whether the statement prints an expression, or a variable that no result depends on.
    #[serde(skip)]
    pub prints_other_number: bool,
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
    source
        .units
        .iter()
        .map(|unit| OutlineBuilder::new(source, unit, initial_values).build())
        .collect()
}

/// What is needed to make the entries of one program unit.
struct OutlineBuilder<'a> {
    source: &'a Source,
    unit: &'a ProgramUnit,
    impacts: Impacts<'a>,
    parameters: HashMap<&'a str, Value>,
    /// The indices of the statements that get an entry.
    kept: Vec<usize>,
    /// The indices of the statements that get an entry and are executable.
    kept_executable: Vec<usize>,
}

impl<'a> OutlineBuilder<'a> {
    fn new(source: &'a Source, unit: &'a ProgramUnit, initial_values: &InitialValues) -> Self {
        let kept: Vec<usize> = (0..unit.statements.len())
            .filter(|&index| !is_redundant(unit, index))
            .collect();
        let kept_executable = kept
            .iter()
            .copied()
            .filter(|&index| !unit.statements[index].is_declaration())
            .collect();
        Self {
            source,
            unit,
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

        // A hazard is a reason why a harmless-looking statement may change the numbers. It changes
        // the hash, so the statement is reported even if it reads as the thesis's.
        let hazard = find_hazard(self.source, self.unit, index);
        if let Some(hazard) = hazard {
            hashed_text += &hazard.to_string();
            impact = Impact::Numbers;
            array_length = None;
        }

        let mut printed_results = None;
        let mut prints_other_number = false;
        if statement.kind == StatementKind::Write {
            let items = &statement.items;
            printed_results = Some(items.iter().filter(|item| is_result(item)).count());
            prints_other_number = items.iter().any(|item| self.is_other_number(item));
        }

        Entry {
            routine: self.unit.name.clone(),
            line: statement.code.line,
            hash: checksum(hashed_text)[..HASH_DIGITS].into(),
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
            printed_results,
            printed_labels: labelled_items(self.unit, statement)
                .iter()
                .map(|labelled| labelled.label.into())
                .collect(),
            prints_other_number,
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
            [_] if self.unit.is_argument(array) => Some(u32::MAX),
            [size] => {
                let look_up = |name: &str| self.parameters.get(name).copied();
                let length = evaluate_parsed(size, &look_up).ok()?;
                Some(length.number().double() as u32)
            }
            _ => None,
        }
    }

    /// Whether a printed item is a number that the march does not work with: an expression, or a
    /// variable that the numbers do not depend on.
    fn is_other_number(&self, item: &'a Expression) -> bool {
        match item {
            Name(name) => {
                let is_numeric = self.unit.type_of(name).is_some();
                is_numeric && self.impacts.of_name(name) != Impact::Numbers
            }
            _ => !item.is_string(),
        }
    }
}

fn is_result(item: &Expression) -> bool {
    matches!(item, Name(name) if RESULTS.contains(&name.as_str()))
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
        StatementKind::Data => statement.items.iter().all(is_zero),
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

fn is_zero(expression: &Expression) -> bool {
    evaluate_parsed(expression, &|_| None).is_ok_and(|value| value.number().double() == 0.0)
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
        {
            values.insert(name, value);
        }
    }
    values
}
