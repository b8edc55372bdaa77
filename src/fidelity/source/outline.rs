//! A source reduced to what is compared: a hash of each statement, its bearing, and where its labels lead.

use std::collections::HashMap;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::bearing::{Bearing, Bearings, RESULTS};
use super::doubts::{doubt_about, labelled};
use super::spelling::spelled;
use crate::files::fingerprint::checksum;
use crate::files::source::{SetUp, Source, Statement, Unit, Verb};
use crate::fortran::expression::{Value, value_of};
use crate::fortran::syntax::Expression::{self, Binary, Call, Name, Symbol};

/// Half of a SHA-256 is far more than chance could match.
const HASH_DIGITS: usize = 32;

/// One routine, or the main program.
#[derive(Debug)]
pub(super) struct Outline {
    pub name: String,
    pub entries: Vec<Entry>,
}

/// One statement. It is also a line of `thesis.jsonl`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Entry {
    pub routine: String,
    pub line: usize,
    pub hash: String,
    pub bearing: Bearing,
    /// The variable that it sets, or else its keyword. Two statements that differ are paired by this.
    pub subject: String,
    /// Whether it has no place in the order of the work.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_placeless: bool,
    /// The entries that it may jump to. One past the last stands for a label that is nowhere.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub jumps: Vec<usize>,
    /// The entry of its `FORMAT`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub format: Option<usize>,
    /// The length of an array of one dimension. An argument's is its caller's, and counts as endless.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<u32>,
    /// How many of the thesis's results it prints.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub results: Option<usize>,
    /// Those that it prints under their own labels.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub labels: Vec<String>,
    /// Whether it prints a number that the march does not work with.
    #[serde(skip)]
    pub prints_another_number: bool,
    /// Why it may change the numbers, if that is only a doubt.
    #[serde(skip)]
    pub doubt: Option<&'static str>,
}

/// `tools/hash-statements` writes the file.
pub(super) fn of_thesis() -> &'static [Outline] {
    static OUTLINES: OnceLock<Vec<Outline>> = OnceLock::new();
    OUTLINES.get_or_init(|| {
        // A test holds that every line is read.
        let entries: Vec<Entry> = include_str!("thesis.jsonl")
            .lines()
            .flat_map(serde_json::from_str)
            .collect();
        let outline = |entries: &[Entry]| Outline {
            name: entries[0].routine.clone(),
            entries: entries.to_vec(),
        };
        entries
            .chunk_by(|a, b| a.routine == b.routine)
            .map(outline)
            .collect()
    })
}

/// A source's outline, in the form of `thesis.jsonl`.
#[cfg(feature = "cli")]
pub(crate) fn outline_text(source: &Source) -> String {
    let entries = outlines(source, &SetUp::of(source))
        .into_iter()
        .flat_map(|outline| outline.entries);
    entries
        .flat_map(|entry| serde_json::to_string(&entry))
        .map(|line| line + "\n")
        .collect()
}

pub(super) fn outlines(source: &Source, set_up: &SetUp) -> Vec<Outline> {
    source
        .units
        .iter()
        .map(|unit| outline(source, unit, set_up))
        .collect()
}

fn outline(source: &Source, unit: &Unit, set_up: &SetUp) -> Outline {
    let bearings = Bearings::of(unit, set_up);
    let kept: Vec<usize> = (0..unit.statements.len())
        .filter(|&index| !is_only_form(unit, index))
        .collect();
    let steps: Vec<usize> = kept
        .iter()
        .copied()
        .filter(|&index| !unit.statements[index].is_placeless())
        .collect();
    let entry_at = |index: usize| kept.partition_point(|&own| own < index);
    // A jump leads to the first statement from its label on that does anything.
    let target = |label: &u32| {
        let step = unit
            .labelled(*label)
            .and_then(|index| steps.get(steps.partition_point(|&own| own < index)));
        step.map_or(kept.len(), |&index| entry_at(index))
    };
    let parameters = parameters(unit);
    let entry = |&index: &usize| {
        let statement = &unit.statements[index];
        let doubt = doubt_about(source, unit, index);
        let printed = || {
            statement
                .items
                .iter()
                .filter(|_| statement.verb == Verb::Write)
        };
        let is_result =
            |item: &&Expression| matches!(item, Name(name) if RESULTS.contains(&name.as_str()));
        let is_known = |item: &Expression| match item {
            Name(name) => {
                bearings.of_name(name) == Bearing::Numbers || unit.type_of(name).is_none()
            }
            _ => *item == Symbol("'"),
        };
        let is_format =
            |&own: &usize| statement.verb != Verb::Do && unit.statements[own].verb == Verb::Format;
        Entry {
            routine: unit.name.clone(),
            line: statement.code.line,
            hash: checksum(spelled(unit, statement) + doubt.unwrap_or_default())[..HASH_DIGITS]
                .into(),
            bearing: if doubt.is_some() {
                Bearing::Numbers
            } else {
                bearings.of_statement(index)
            },
            subject: subject(statement),
            is_placeless: statement.is_placeless(),
            jumps: statement.jumps.iter().map(target).collect(),
            format: statement
                .refers_to
                .and_then(|label| unit.labelled(label))
                .filter(is_format)
                .map(entry_at),
            length: length(unit, statement, &parameters).filter(|_| doubt.is_none()),
            results: (statement.verb == Verb::Write).then(|| printed().filter(is_result).count()),
            labels: labelled(unit, statement)
                .into_iter()
                .map(|(label, _)| label.into())
                .collect(),
            prints_another_number: !printed().all(is_known),
            doubt,
        }
    };
    Outline {
        name: unit.name.clone(),
        entries: kept.iter().map(entry).collect(),
    }
}

/// Whether the reference build would be the same without it.
fn is_only_form(unit: &Unit, index: usize) -> bool {
    let statement = &unit.statements[index];
    let is_zero = |value: &Expression| {
        value_of(value, &|_| None).is_ok_and(|value| value.number().double() == 0.0)
    };
    let is_last = || {
        let mut later = unit.statements[index + 1..]
            .iter()
            .filter(|own| !own.is_placeless() && own.verb != Verb::Nothing);
        later.next().is_some_and(|next| next.verb == Verb::End)
    };
    !statement.code.overlong
        && match statement.verb {
            Verb::Nothing => true,
            Verb::Header => statement.word == "PROGRAM",
            Verb::Declare(_) => statement
                .subject()
                .is_some_and(|name| !unit.is_retyped(name)),
            // Every variable starts at zero.
            Verb::Data => statement.items.iter().all(is_zero),
            Verb::Stop => {
                statement.guard.is_none()
                    && (statement.word == "RETURN") != unit.is_main()
                    && is_last()
            }
            _ => false,
        }
}

fn subject(statement: &Statement) -> String {
    let name = statement
        .head
        .iter()
        .flat_map(Expression::parts)
        .find_map(Expression::name)
        .unwrap_or_default();
    match (statement.verb, statement.unit()) {
        (Verb::Assign, _) => format!("{name}="),
        (Verb::Call | Verb::Dimension | Verb::Data | Verb::Entry, _) => {
            format!("{} {name}", statement.word)
        }
        (Verb::Open | Verb::Read, Some(unit)) => format!("{}({unit})", statement.word),
        (Verb::Write, _) => "WRITE".into(),
        (Verb::End, _) => "END".into(),
        (Verb::Jump, _) if statement.guard.is_some() => "IF".into(),
        _ => statement.word.into(),
    }
}

/// The values of the unit's named constants, as far as they can be worked out.
fn parameters(unit: &Unit) -> HashMap<&str, Value> {
    let mut values = HashMap::new();
    for statement in unit
        .statements
        .iter()
        .filter(|own| own.verb == Verb::Parameter)
    {
        let value = statement
            .items
            .first()
            .and_then(|own| value_of(own, &|name| values.get(name).copied()).ok());
        values.extend(statement.subject().zip(value));
    }
    values
}

fn length(unit: &Unit, statement: &Statement, parameters: &HashMap<&str, Value>) -> Option<u32> {
    let (Verb::Dimension, [Call(name, sizes)]) = (statement.verb, &statement.head[..]) else {
        return None;
    };
    match &sizes[..] {
        [Binary(_, ":", _)] => None,
        [_] if unit.is_argument(name) => Some(u32::MAX),
        [size] => value_of(size, &|name| parameters.get(name).copied())
            .ok()
            .map(|value| value.number().double() as u32),
        _ => None,
    }
}
