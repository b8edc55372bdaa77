//! How far each statement of a unit can bear on the results.
//!
//! A few plain forms are known to do little. Every other statement may change the numbers, and so may whatever sets a
//! name that such a statement reads. The order of the statements is not looked at, which errs on the safe side.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::files::source::{INPUT_UNITS, SetUp, Statement, Unit, Verb, set_directly};
use crate::fortran::expression::Type;
use crate::fortran::syntax::Expression::{self, Keyword, Name, Number, Symbol};
use crate::legacy::Constant;
use crate::numeric::spread;

/// The variables whose values the thesis's main program prints.
#[rustfmt::skip]
pub(super) const RESULTS: [&str; 20] = [
    "X", "UX", "T", "P", "VISK", "THETA", "DEL", "DELSTR", "UDQVIS", "TRMCRT", "ALAM", "PN", "DELTA", "DELT", "HL", "TAD",
    "CF2", "RHO", "TUQV", "HX",
];
/// The thesis's output goes to this unit.
pub(super) const OUTPUT_UNIT: u32 = 6;
const KEYBOARD_UNIT: u32 = 5;
/// These specifiers leave the numbers that are read and written as they are.
const PLAIN_SPECIFIERS: [&str; 9] = [
    "UNIT", "FMT", "ADVANCE", "FILE", "STATUS", "ACTION", "FORM", "ACCESS", "POSITION",
];

/// What a statement can change, from the least to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Bearing {
    /// Its result is never used.
    Unused,
    /// Only what is printed, or the size of an array.
    Printing,
    FileName,
    /// Only the value of one of the ten constants.
    Constant,
    #[serde(rename = "may_change_numbers")]
    Numbers,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node<'a> {
    Statement(usize),
    Name(&'a str),
}

pub(super) struct Bearings<'a>(HashMap<Node<'a>, Bearing>);

impl<'a> Bearings<'a> {
    pub fn of(unit: &'a Unit, set_up: &SetUp) -> Self {
        let known = Constant::ALL.iter().map(|constant| constant.name());
        let mut constants: Vec<&str> = known
            .filter(|name| unit.is_main() && set_up.value(name).is_some())
            .collect();
        let bearings = Self::given(unit, &constants);
        // One that is set again after the march has made use of it has two values, and the port has only one.
        constants.retain(|name| !bearings.is_used_before_set(unit, name));
        Self::given(unit, &constants)
    }

    pub fn of_statement(&self, index: usize) -> Bearing {
        self.0
            .get(&Node::Statement(index))
            .copied()
            .unwrap_or(Bearing::Unused)
    }

    pub fn of_name(&self, name: &'a str) -> Bearing {
        self.0
            .get(&Node::Name(name))
            .copied()
            .unwrap_or(Bearing::Unused)
    }

    fn is_used_before_set(&self, unit: &Unit, name: &str) -> bool {
        let sets_it = |own: &Statement| own.verb == Verb::Assign && own.subject() == Some(name);
        let last = unit.statements.iter().rposition(sets_it).unwrap_or(0);
        (0..last).any(|index| {
            let statement = &unit.statements[index];
            self.of_statement(index) == Bearing::Numbers
                && !statement.is_placeless()
                && names_read(unit, index).contains(&name)
        })
    }

    /// A link leads from what is needed to what that needs in turn.
    fn given(unit: &'a Unit, constants: &[&str]) -> Self {
        let (mut seeds, mut links) = (Vec::new(), Vec::new());
        let all_names = || {
            unit.statements
                .iter()
                .flat_map(Statement::parts)
                .filter_map(Expression::name)
        };
        let is_result = |name: &&str| unit.is_open() || (unit.is_main() && RESULTS.contains(name));
        seeds.extend(
            all_names()
                .filter(is_result)
                .map(|name| (Node::Name(name), Bearing::Numbers)),
        );
        let read_by: HashSet<u32> = unit
            .statements
            .iter()
            .filter(|own| own.verb == Verb::Read)
            .filter_map(|own| own.refers_to)
            .collect();
        let retyped: HashSet<&str> = all_names().filter(|name| unit.is_retyped(name)).collect();
        for (index, statement) in unit.statements.iter().enumerate() {
            let node = Node::Statement(index);
            let is_constant = matches!(statement.verb, Verb::Assign | Verb::Data | Verb::Parameter)
                && statement
                    .subject()
                    .is_some_and(|name| constants.contains(&name));
            let least = match statement.verb {
                Verb::Format
                    if statement
                        .code
                        .label
                        .is_some_and(|label| read_by.contains(&label)) =>
                {
                    Bearing::Numbers
                }
                _ if is_constant => Bearing::Constant,
                _ => least_bearing(unit, index),
            };
            seeds.push((node, least));
            let affected = match statement.verb {
                _ if is_constant => Vec::new(),
                Verb::Declare(_) | Verb::Dimension => Vec::from_iter(statement.subject()),
                Verb::Implicit(_) => vec![RETYPED],
                _ => set_directly(unit, statement),
            };
            links.extend(affected.into_iter().map(|name| (Node::Name(name), node)));
            let read = names_read(unit, index).into_iter().map(Node::Name);
            if statement.verb == Verb::Dimension {
                // A size is compared by its value.
                seeds.extend(read.map(|name| (name, Bearing::Printing)));
            } else {
                links.extend(read.map(|name| (node, name)));
            }
            // A block matters as much as what is in it.
            if let Some(opener) = unit
                .blocks_around(index)
                .next()
                .filter(|_| !statement.is_placeless())
                .map(Node::Statement)
            {
                links.push((node, opener));
                links.extend(
                    matches!(statement.verb, Verb::Else | Verb::EndBlock).then_some((opener, node)),
                );
            }
        }
        links.extend(
            retyped
                .into_iter()
                .map(|name| (Node::Name(name), Node::Name(RETYPED))),
        );
        seeds.sort_by_key(|&(_, bearing)| Reverse(bearing));
        Self(spread(seeds, links))
    }
}

/// It stands for all the names that `IMPLICIT` may have given another type.
const RETYPED: &str = "";

/// The bearing that a statement has even if nothing needs what it sets.
fn least_bearing(unit: &Unit, index: usize) -> Bearing {
    let statement = &unit.statements[index];
    let loops = || {
        unit.blocks_around(index)
            .flat_map(|opener| unit.statements[opener].loop_indices())
    };
    let upsets_a_loop = set_directly(unit, statement)
        .iter()
        .any(|name| loops().any(|own| own == *name));
    let is_cut = statement.code.overlong && statement.verb != Verb::Format;
    if is_cut
        || upsets_a_loop
        || !statement.jumps.is_empty()
        || !unit.calls_in(statement).is_empty()
    {
        return Bearing::Numbers;
    }
    let is_plain = |specifier: &Expression| matches!(specifier, Keyword(word, _) if PLAIN_SPECIFIERS.contains(&word.as_str()));
    let is_plain = statement.head.iter().all(is_plain);
    let is_on_deck = statement
        .unit()
        .is_some_and(|own| INPUT_UNITS.contains(&own));
    // A store into an array may land outside it.
    let are_scalars = |list: &[Expression]| {
        list.iter()
            .all(|item| matches!(item, Name(name) if !unit.is_array(name)))
    };
    match statement.verb {
        Verb::Assign if are_scalars(&statement.head) => Bearing::Unused,
        Verb::Read if is_plain && is_on_keyboard(statement) && are_scalars(&statement.items) => {
            Bearing::Unused
        }
        Verb::Do if !statement.head.is_empty() => Bearing::Unused,
        Verb::Branch | Verb::Else if !statement.word.starts_with('#') => Bearing::Unused,
        Verb::EndBlock if unit.blocks_around(index).next().is_some() => Bearing::Unused,
        Verb::Nothing | Verb::Data | Verb::Parameter | Verb::Declare(_) | Verb::Implicit(_) => {
            Bearing::Unused
        }
        Verb::Format if !alters_a_number(&statement.code.text) => Bearing::Printing,
        Verb::Dimension => Bearing::Printing,
        Verb::Write if is_plain && !is_on_deck && has_numbered_unit(unit, statement) => {
            Bearing::Printing
        }
        Verb::Close if statement.head.len() == 1 => Bearing::Printing,
        Verb::Open if is_plain && (is_on_deck || statement.unit() == Some(OUTPUT_UNIT)) => {
            Bearing::FileName
        }
        Verb::Open if is_plain => Bearing::Printing,
        _ => Bearing::Numbers,
    }
}

fn is_on_keyboard(statement: &Statement) -> bool {
    statement.unit() == Some(KEYBOARD_UNIT) || statement.specifier("UNIT") == Some(&Symbol("*"))
}

/// The unit of a `WRITE` may also be a string, which is then set.
fn has_numbered_unit(unit: &Unit, statement: &Statement) -> bool {
    match statement.specifier("UNIT") {
        Some(Name(name)) => unit.type_of(name) == Some(Type::Integer),
        other => matches!(other, Some(Number(_) | Symbol("*"))),
    }
}

/// `1P` moves the point of an `E` field, but multiplies the number in an `F` field by ten. `RU`, `RD` and
/// `RZ` round it another way.
fn alters_a_number(format: &str) -> bool {
    let fields = format.trim_start_matches("FORMAT");
    (fields.contains('P') && fields.contains('F')) || fields.contains('R')
}

/// The names whose values a statement needs. Within its loop, an index has the value that the loop gives it.
fn names_read(unit: &Unit, index: usize) -> Vec<&str> {
    let statement = &unit.statements[index];
    let around = unit
        .blocks_around(index)
        .flat_map(|opener| unit.statements[opener].loop_indices());
    let indices: Vec<&str> = around
        .chain(
            statement
                .loop_indices()
                .filter(|_| statement.verb != Verb::Do),
        )
        .collect();
    let is_target = |part: &Expression| {
        matches!(
            statement.verb,
            Verb::Assign | Verb::Data | Verb::Parameter | Verb::Declare(_) | Verb::Dimension
        ) && statement
            .head
            .first()
            .is_some_and(|first| std::ptr::eq(part, first))
    };
    let parts = statement
        .parts()
        .filter(|part| !is_target(part) && !matches!(statement.verb, Verb::Implicit(_)));
    parts
        .filter_map(Expression::name)
        .filter(|name| !indices.contains(name))
        .collect()
}
