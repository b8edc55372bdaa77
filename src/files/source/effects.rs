//! Which variables a statement may change: by itself, through the routines that it calls, or through shared storage.

use std::collections::HashMap;

use super::statement::{Statement, Verb};
use super::unit::Unit;
use crate::fortran::expression::Type;
use crate::fortran::syntax::Expression::{self, Keyword, Name};
use crate::numeric::spread;

/// The thesis's routines that its main program calls, for a source that keeps them in another file. Each only
/// reads so many of its first arguments.
const THESIS_ROUTINES: [(&str, usize); 6] = [
    ("READIN", 0),
    ("CURVE", 2),
    ("PROPER", 2),
    ("PRAN", 1),
    ("CRITCL", 1),
    ("DTFRM", 1),
];

/// A unit's number, and a name in it.
type Variable<'a> = (usize, &'a str);

/// The names that a statement may set, leaving aside the routines that it calls.
pub(crate) fn set_directly<'a>(unit: &Unit, statement: &'a Statement) -> Vec<&'a str> {
    let all_in = |list: &'a [Expression]| {
        list.iter()
            .flat_map(Expression::parts)
            .filter_map(Expression::name)
    };
    let mut names: Vec<&str> = statement.loop_indices().collect();
    match statement.verb {
        Verb::Assign => names.extend(statement.subject()),
        Verb::Data | Verb::Parameter => names.extend(all_in(&statement.head)),
        Verb::Read | Verb::Other | Verb::Unknown | Verb::Opaque => {
            names.extend(all_in(&statement.items))
        }
        _ => {}
    }
    if matches!(
        statement.verb,
        Verb::Read | Verb::Write | Verb::Open | Verb::Close
    ) {
        // The format of a READ may be a NAMELIST, and the unit of a WRITE may be a string.
        let is_read_only = |specifier: &Expression| match specifier {
            Keyword(word, value) if word == "UNIT" => value
                .name()
                .is_none_or(|own| unit.type_of(own) == Some(Type::Integer)),
            Keyword(word, _) => {
                statement.verb != Verb::Read && ["FMT", "FILE", "STATUS"].contains(&word.as_str())
            }
            _ => false,
        };
        let written = statement
            .head
            .iter()
            .filter(|specifier| !is_read_only(specifier));
        names.extend(
            written
                .flat_map(Expression::parts)
                .filter_map(Expression::name),
        );
    }
    names
}

pub(super) struct Effects<'a> {
    units: &'a [Unit],
    /// Each way into a routine: its unit, and its arguments. A name that stands twice has none.
    entries: HashMap<&'a str, Option<(usize, &'a [Expression])>>,
    /// For each variable that anything may set, the first such statement.
    set: HashMap<Variable<'a>, &'a Statement>,
}

/// What a routine does with one of its arguments.
enum Passed<'a> {
    OnlyRead,
    As(Variable<'a>),
    Unknown,
}

impl<'a> Effects<'a> {
    pub fn of(units: &'a [Unit]) -> Self {
        let mut effects = Self {
            units,
            entries: HashMap::new(),
            set: HashMap::new(),
        };
        let all = || {
            units
                .iter()
                .enumerate()
                .flat_map(|(at, unit)| unit.statements.iter().map(move |own| (at, own)))
        };
        for (at, header) in all().filter(|(_, own)| matches!(own.verb, Verb::Header | Verb::Entry))
        {
            let entry = effects.entries.entry(header.subject().unwrap_or_default());
            entry
                .and_modify(|first| *first = None)
                .or_insert(Some((at, &header.items)));
        }
        let (mut seeds, mut links) = (Vec::new(), Vec::new());
        for (at, statement) in all() {
            // A module's values are there from the start, wherever it is used.
            let is_start = matches!(statement.verb, Verb::Parameter)
                || (statement.verb == Verb::Data && units[at].shares_names);
            let names = if is_start {
                Vec::new()
            } else {
                set_directly(&units[at], statement)
            };
            seeds.extend(names.into_iter().map(|name| ((at, name), statement)));
            for (name, passed) in effects.arguments_in(at, statement) {
                match passed {
                    Passed::OnlyRead => {}
                    Passed::As(argument) => links.push((argument, (at, name))),
                    Passed::Unknown => seeds.push(((at, name), statement)),
                }
            }
            if let Some(group) = statement
                .subject()
                .filter(|_| statement.verb == Verb::Namelist)
            {
                links.extend(
                    statement
                        .items
                        .iter()
                        .filter_map(Expression::name)
                        .map(|name| ((at, group), (at, name))),
                );
            }
        }
        effects.set = spread(seeds, links);
        effects
    }

    /// The variables that a statement hands to a routine, which could change them.
    fn arguments_in(&self, at: usize, statement: &'a Statement) -> Vec<(&'a str, Passed<'a>)> {
        let passed = |routine: &str, place: usize| match self.entries.get(routine) {
            _ if self.units[at].is_argument(routine) => Passed::Unknown,
            Some(&Some((unit, arguments))) if !self.units[unit].is_open() => arguments
                .get(place)
                .and_then(Expression::name)
                .map_or(Passed::Unknown, |name| Passed::As((unit, name))),
            None if THESIS_ROUTINES
                .iter()
                .any(|&(name, inputs)| name == routine && place < inputs) =>
            {
                Passed::OnlyRead
            }
            _ => Passed::Unknown,
        };
        let mut variables = Vec::new();
        for (routine, arguments) in self.units[at].calls_in(statement) {
            variables.extend(
                arguments
                    .iter()
                    .enumerate()
                    .filter_map(|(place, argument)| match argument {
                        Keyword(_, value) => Some((value.name()?, Passed::Unknown)),
                        _ => Some((argument.name()?, passed(routine, place))),
                    }),
            );
        }
        variables
    }

    /// The variables that a statement may change through the routines that it calls.
    pub fn set_by_calls(&self, at: usize, statement: &'a Statement) -> Vec<&'a str> {
        let may_change = |passed: &Passed| match passed {
            Passed::OnlyRead => false,
            Passed::As(argument) => self.set.contains_key(argument),
            Passed::Unknown => true,
        };
        self.arguments_in(at, statement)
            .into_iter()
            .filter(|(_, passed)| may_change(passed))
            .map(|(name, _)| name)
            .collect()
    }

    /// A statement that may affect any name in the unit.
    pub fn opaque_in(&self, at: usize) -> Option<&'a Statement> {
        self.units[at]
            .opaque
            .map(|index| &self.units[at].statements[index])
    }

    /// The names in the main program that may change without a statement of its own that names them. Each comes with
    /// a statement that is to blame, and the way in which that reaches it.
    pub fn out_of_sight(&self, main: usize) -> Vec<(&'a str, &'a Statement, &'static str)> {
        let mut found = Vec::new();
        let mut blocks: HashMap<&str, Vec<&'a str>> = HashMap::new();
        for statement in &self.units[main].statements {
            let (group, names) = (statement.subject().unwrap_or_default(), names_in(statement));
            match statement.verb {
                Verb::Other | Verb::Unknown => {
                    found.extend(names.map(|name| (name, statement, NOT_UNDERSTOOD)))
                }
                Verb::Namelist => {
                    let reading = self.set.get(&(main, group));
                    found.extend(names.filter_map(|name| {
                        Some((name, *reading?, "the program reads it when it runs"))
                    }));
                }
                Verb::Common => blocks.entry(group).or_default().extend(names),
                _ => {}
            }
        }
        let overlaid: HashMap<&str, &Statement> = found
            .iter()
            .map(|&(name, statement, _)| (name, statement))
            .collect();
        for (block, members) in blocks {
            let anywhere = members
                .iter()
                .find_map(|name| overlaid.get(name).copied())
                .or_else(|| self.call_out_of_file());
            let others = self.setters_of_common(main, block, &members);
            let blamed = members
                .iter()
                .zip(others)
                .filter_map(|(&name, other)| Some((name, other.or(anywhere)?)));
            found.extend(blamed.map(|(name, statement)| {
                (name, statement, "it is in COMMON, where this may change it")
            }));
        }
        for (&(at, name), &statement) in &self.set {
            let unit = &self.units[at];
            if at != main && unit.shares_names && !unit.has_local(name) {
                found.push((name, statement, "another part of the program may change it"));
            }
        }
        found
    }

    /// A call to a routine that is not in the file, or anything else that could hide a `COMMON` statement.
    fn call_out_of_file(&self) -> Option<&'a Statement> {
        let is_known = |routine: &str| {
            self.entries.contains_key(routine) || THESIS_ROUTINES.iter().any(|own| own.0 == routine)
        };
        self.units.iter().find_map(|unit| {
            unit.statements.iter().find(|statement| {
                matches!(
                    statement.verb,
                    Verb::Opaque | Verb::Unknown | Verb::Contains
                ) || (statement.verb == Verb::Other
                    && ["COMMON", "CALL", "EXTERNAL"]
                        .iter()
                        .any(|word| statement.code.text.starts_with(word)))
                    || unit
                        .calls_in(statement)
                        .iter()
                        .any(|(routine, _)| !is_known(routine))
            })
        })
    }

    /// For each of the main program's `members` of a block, a statement of another unit that may set it.
    fn setters_of_common(
        &self,
        main: usize,
        block: &str,
        members: &[&str],
    ) -> Vec<Option<&'a Statement>> {
        let mut setters = vec![None; members.len()];
        let is_block = |own: &&Statement| own.verb == Verb::Common && own.subject() == Some(block);
        for (at, unit) in self.units.iter().enumerate().filter(|&(at, _)| at != main) {
            let own: Vec<&str> = unit
                .statements
                .iter()
                .filter(is_block)
                .flat_map(names_in)
                .collect();
            let setter = |name: &&'a str| self.set.get(&(at, *name)).copied();
            let is_word = |unit: &Unit, name: &str| {
                !unit.is_array(name)
                    && matches!(unit.type_of(name), Some(Type::Integer | Type::Real))
            };
            // Members lie side by side only if each is one word, and is set by a statement that is understood.
            let is_aligned = members.iter().all(|name| is_word(&self.units[main], name))
                && own.iter().all(|name| {
                    is_word(unit, name) && setter(name).is_none_or(|own| own.verb != Verb::Other)
                });
            let any = own.iter().find_map(setter).filter(|_| !is_aligned);
            for (place, found) in setters.iter_mut().enumerate() {
                *found = found.or(any).or_else(|| own.get(place).and_then(setter));
            }
        }
        setters
    }
}

pub(super) const NOT_UNDERSTOOD: &str =
    "this statement may affect it, and is of a form that bladeheat does not follow";

fn names_in(statement: &Statement) -> impl Iterator<Item = &str> {
    statement.items.iter().filter_map(|item| {
        if let Name(name) = item {
            Some(name.as_str())
        } else {
            None
        }
    })
}
