//! Which variables a statement may change.
//!
//! A statement can change a variable in three ways:
//!
//! - directly, as an assignment or a `READ` does ([`names_set_directly`]);
//! - by passing it to a routine that sets its argument ([`Effects::names_set_by_calls`]);
//! - through shared storage, such as `COMMON` or a module ([`Effects::hidden_changes`]).
//!
//! Wherever the analysis cannot tell, it assumes that the variable is changed.
//!
//! An opaque statement is one that may affect any name, such as an `INCLUDE` of a missing file. A
//! dummy argument is a routine's own name for what is passed to it.

use std::collections::HashMap;

use super::statement::{Statement, StatementKind};
use super::unit::ProgramUnit;
use crate::diagnostic::source::UnknownValue;
use crate::fortran::expression::Type;
use crate::fortran::syntax::Expression::{self, Keyword, Name};
use crate::numeric::propagate;

/// The routines that the thesis's main program calls, each with the number of leading arguments
/// that it only reads. This is needed for a source that keeps its routines in another file.
const THESIS_ROUTINES: [(&str, usize); 6] = [
    ("READIN", 0),
    ("CURVE", 2),
    ("PROPER", 2),
    ("PRAN", 1),
    ("CRITCL", 1),
    ("DTFRM", 1),
];

/// The names that a statement may set, leaving aside the routines that it calls.
pub(crate) fn names_set_directly<'a>(unit: &ProgramUnit, statement: &'a Statement) -> Vec<&'a str> {
    use StatementKind::*;

    let mut names = statement.loop_indices();
    match statement.kind {
        Assign => {
            if let Some(target) = statement.subject() {
                names.push(target);
            }
        }
        Data | Parameter => names.extend(statement.head.iter().flat_map(Expression::all_names)),
        Read | Unparsed | Unknown | Opaque => {
            names.extend(statement.items.iter().flat_map(Expression::all_names));
        }
        _ => {}
    }

    if matches!(statement.kind, Read | Write | Open | Close) {
        for specifier in &statement.head {
            if !is_read_only_specifier(unit, statement, specifier) {
                names.extend(specifier.all_names());
            }
        }
    }
    names
}

/// Whether a statement of input or output certainly leaves the names in a specifier unchanged.
fn is_read_only_specifier(
    unit: &ProgramUnit,
    statement: &Statement,
    specifier: &Expression,
) -> bool {
    let Keyword(keyword, value) = specifier else {
        return false;
    };
    match keyword.as_str() {
        // The unit of a `WRITE` may be a string, which is then set.
        "UNIT" => value
            .name()
            .is_none_or(|name| unit.type_of(name) == Some(Type::Integer)),
        // The format of a `READ` may be a `NAMELIST`, whose members are then set.
        "FMT" | "FILE" | "STATUS" => statement.kind != StatementKind::Read,
        _ => false,
    }
}

/// A name in one program unit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variable<'a> {
    unit_index: usize,
    name: &'a str,
}

/// A way into a routine: its header, or an `ENTRY`.
#[derive(Clone, Copy)]
struct EntryPoint<'a> {
    unit_index: usize,
    dummy_arguments: &'a [Expression],
}

/// The members of a `COMMON` block, as one program unit names them.
struct CommonListing<'a> {
    unit_index: usize,
    members: Vec<&'a str>,
}

/// What a routine does with a variable that is passed to it.
enum ArgumentUse<'a> {
    OnlyRead,
    /// The variable changes if this dummy argument of the routine is set.
    BoundTo(Variable<'a>),
    MayBeSet,
}

/// A way in which a variable of the main program may change without a visible assignment.
pub(super) struct HiddenChange<'a> {
    pub name: &'a str,
    /// The statement that may change the variable.
    pub statement: &'a Statement,
    pub reason: UnknownValue,
}

/// The variables that may be set anywhere in a source, following calls from routine to routine.
pub(super) struct Effects<'a> {
    units: &'a [ProgramUnit],
    /// The ways into the routines, by name. A name that is defined twice has `None`.
    entry_points: HashMap<&'a str, Option<EntryPoint<'a>>>,
    /// For each variable that anything may set, the first statement that may.
    setters: HashMap<Variable<'a>, &'a Statement>,
}

impl<'a> Effects<'a> {
    pub fn of(units: &'a [ProgramUnit]) -> Self {
        let mut effects = Self {
            units,
            entry_points: find_entry_points(units),
            setters: HashMap::new(),
        };
        effects.setters = effects.find_setters();
        effects
    }

    /// Finds the variables that statements set, and then follows links of the form "if this
    /// variable is set, so is that one": from a dummy argument to what is passed for it, and from a
    /// `NAMELIST` to its members.
    fn find_setters(&self) -> HashMap<Variable<'a>, &'a Statement> {
        // The seeds are the variables that are known to be set, each with its statement.
        let mut seeds = Vec::new();
        let mut links = Vec::new();
        for (unit_index, unit) in self.units.iter().enumerate() {
            let variable = |name| Variable { unit_index, name };
            for statement in &unit.statements {
                // A module's values are there from the start, wherever it is used.
                let is_initialisation = statement.kind == StatementKind::Parameter
                    || (statement.kind == StatementKind::Data && unit.shares_names);
                if !is_initialisation {
                    for name in names_set_directly(unit, statement) {
                        seeds.push((variable(name), statement));
                    }
                }

                for (name, argument_use) in self.passed_variables(unit, statement) {
                    match argument_use {
                        ArgumentUse::OnlyRead => {}
                        ArgumentUse::BoundTo(dummy) => links.push((dummy, variable(name))),
                        ArgumentUse::MayBeSet => seeds.push((variable(name), statement)),
                    }
                }

                if statement.kind == StatementKind::Namelist
                    && let Some(group) = statement.subject()
                {
                    for member in statement.items.iter().filter_map(Expression::name) {
                        links.push((variable(group), variable(member)));
                    }
                }
            }
        }
        propagate(seeds, links)
    }

    /// The first statement that may set a variable.
    fn setter_of(&self, unit_index: usize, name: &'a str) -> Option<&'a Statement> {
        self.setters.get(&Variable { unit_index, name }).copied()
    }

    /// The variables that a statement passes to routines, and what becomes of each.
    fn passed_variables(
        &self,
        caller: &ProgramUnit,
        statement: &'a Statement,
    ) -> Vec<(&'a str, ArgumentUse<'a>)> {
        let mut passed = Vec::new();
        for call in caller.calls_in(statement) {
            for (position, argument) in call.arguments.iter().enumerate() {
                if let Keyword(_, value) = argument {
                    // An argument that is passed by keyword is not followed.
                    if let Some(name) = value.name() {
                        passed.push((name, ArgumentUse::MayBeSet));
                    }
                } else if let Some(name) = argument.name() {
                    passed.push((name, self.argument_use(caller, call.routine, position)));
                }
            }
        }
        passed
    }

    /// What a routine does with its argument at this position.
    fn argument_use(
        &self,
        caller: &ProgramUnit,
        routine: &str,
        position: usize,
    ) -> ArgumentUse<'a> {
        // A routine that was itself passed as an argument could be any routine.
        if caller.is_argument(routine) {
            return ArgumentUse::MayBeSet;
        }

        let Some(&entry_point) = self.entry_points.get(routine) else {
            let is_input_of_thesis_routine = THESIS_ROUTINES
                .iter()
                .any(|&(name, input_count)| name == routine && position < input_count);
            return if is_input_of_thesis_routine {
                ArgumentUse::OnlyRead
            } else {
                ArgumentUse::MayBeSet
            };
        };

        if let Some(entry_point) = entry_point
            && !self.units[entry_point.unit_index].may_have_hidden_uses()
            && let Some(dummy) = entry_point.dummy_arguments.get(position)
            && let Some(name) = dummy.name()
        {
            ArgumentUse::BoundTo(Variable {
                unit_index: entry_point.unit_index,
                name,
            })
        } else {
            ArgumentUse::MayBeSet
        }
    }

    /// The names that a statement may set through the routines that it calls.
    pub fn names_set_by_calls(&self, unit: &ProgramUnit, statement: &'a Statement) -> Vec<&'a str> {
        let may_be_set = |argument_use: &ArgumentUse| match argument_use {
            ArgumentUse::OnlyRead => false,
            ArgumentUse::BoundTo(dummy) => self.setters.contains_key(dummy),
            ArgumentUse::MayBeSet => true,
        };
        self.passed_variables(unit, statement)
            .into_iter()
            .filter(|(_, argument_use)| may_be_set(argument_use))
            .map(|(name, _)| name)
            .collect()
    }

    /// Finds the variables of the main program that may change without a visible assignment.
    pub fn hidden_changes(&self, main_index: usize) -> Vec<HiddenChange<'a>> {
        let mut changes = self.hidden_changes_within_main(main_index);
        changes.extend(self.changes_through_common(main_index, &changes));
        changes.extend(self.changes_through_shared_names(main_index));
        changes
    }

    /// Finds the names in the main program's unparsed statements, and the members of each
    /// `NAMELIST` that it reads.
    fn hidden_changes_within_main(&self, main_index: usize) -> Vec<HiddenChange<'a>> {
        let mut changes = Vec::new();
        for statement in &self.units[main_index].statements {
            let (cause, reason) = match statement.kind {
                StatementKind::Unparsed | StatementKind::Unknown => {
                    (statement, UnknownValue::StatementNotUnderstood)
                }
                StatementKind::Namelist => {
                    let group = statement.subject().unwrap_or_default();
                    let Some(read) = self.setter_of(main_index, group) else {
                        continue;
                    };
                    (read, UnknownValue::ReadAtRunTime)
                }
                _ => continue,
            };
            for name in listed_names(statement) {
                changes.push(HiddenChange {
                    name,
                    statement: cause,
                    reason: reason.clone(),
                });
            }
        }
        changes
    }

    /// Finds the members of the main program's `COMMON` blocks that something else may set.
    fn changes_through_common(
        &self,
        main_index: usize,
        changes_within_main: &[HiddenChange<'a>],
    ) -> Vec<HiddenChange<'a>> {
        let mut other_listings: HashMap<&str, Vec<CommonListing<'a>>> = HashMap::new();
        for (unit_index, unit) in self.units.iter().enumerate() {
            if unit_index == main_index {
                continue;
            }
            for (block, members) in common_blocks(unit) {
                let listing = CommonListing {
                    unit_index,
                    members,
                };
                other_listings.entry(block).or_default().push(listing);
            }
        }
        let hidden_code = self.statement_that_may_hide_common();
        let changed_within_main: HashMap<&str, &Statement> = changes_within_main
            .iter()
            .map(|change| (change.name, change.statement))
            .collect();

        let mut changes = Vec::new();
        for (block, members) in common_blocks(&self.units[main_index]) {
            // An `EQUIVALENCE` on one member can overlay the whole block, and code that is out of
            // sight can set any of it.
            let setter_of_whole_block = members
                .iter()
                .find_map(|name| changed_within_main.get(name).copied())
                .or(hidden_code);

            let listings = other_listings.remove(block).unwrap_or_default();
            let member_setters = self.setters_of_common(main_index, &members, &listings);
            for (name, setter) in members.into_iter().zip(member_setters) {
                if let Some(statement) = setter.or(setter_of_whole_block) {
                    changes.push(HiddenChange {
                        name,
                        statement,
                        reason: UnknownValue::InCommon,
                    });
                }
            }
        }
        changes
    }

    /// Finds the names that are set in a module, in a contained routine, or in another unit that
    /// may share the main program's variables.
    fn changes_through_shared_names(&self, main_index: usize) -> Vec<HiddenChange<'a>> {
        let mut changes = Vec::new();
        for (variable, &statement) in &self.setters {
            let unit = &self.units[variable.unit_index];
            if variable.unit_index != main_index
                && unit.shares_names
                && !unit.has_local(variable.name)
            {
                changes.push(HiddenChange {
                    name: variable.name,
                    statement,
                    reason: UnknownValue::SetInAnotherUnit,
                });
            }
        }
        changes
    }

    /// Finds a call of a routine that is not in the file, or anything else that could hide a
    /// `COMMON` statement.
    fn statement_that_may_hide_common(&self) -> Option<&'a Statement> {
        for unit in self.units {
            for statement in &unit.statements {
                let may_hide_code = match statement.kind {
                    StatementKind::Opaque | StatementKind::Unknown | StatementKind::Contains => {
                        true
                    }
                    StatementKind::Unparsed => ["COMMON", "CALL", "EXTERNAL"]
                        .iter()
                        .any(|keyword| statement.code.text.starts_with(keyword)),
                    _ => false,
                };
                if may_hide_code || self.calls_unknown_routine(unit, statement) {
                    return Some(statement);
                }
            }
        }
        None
    }

    /// Whether a statement calls a routine that is neither in the file nor one of the thesis's.
    fn calls_unknown_routine(&self, unit: &ProgramUnit, statement: &Statement) -> bool {
        let is_known = |routine: &str| {
            self.entry_points.contains_key(routine)
                || THESIS_ROUTINES.iter().any(|&(name, _)| name == routine)
        };
        unit.calls_in(statement)
            .iter()
            .any(|call| !is_known(call.routine))
    }

    /// For each of the main program's members of a `COMMON` block, finds a statement of another
    /// unit that may set it.
    ///
    /// Each unit lists the block's members under names of its own, so members correspond by their
    /// position in storage. That is their position in the list only if each takes one word (four
    /// bytes), and is set only by statements that are understood. Otherwise, setting one may set
    /// any.
    fn setters_of_common(
        &self,
        main_index: usize,
        main_members: &[&str],
        other_listings: &[CommonListing<'a>],
    ) -> Vec<Option<&'a Statement>> {
        let main = &self.units[main_index];
        let main_has_single_words = main_members.iter().all(|name| takes_one_word(main, name));

        let mut setters = vec![None; main_members.len()];
        let mut setter_of_any_member = None;
        for listing in other_listings {
            let unit = &self.units[listing.unit_index];
            let members = &listing.members;
            let setter_of = |name: &&'a str| self.setter_of(listing.unit_index, name);
            let positions_correspond = main_has_single_words
                && members.iter().all(|name| takes_one_word(unit, name))
                && members
                    .iter()
                    .filter_map(setter_of)
                    .all(|setter| setter.kind != StatementKind::Unparsed);

            if positions_correspond {
                for (setter, name) in setters.iter_mut().zip(members) {
                    *setter = setter.or(setter_of(name));
                }
            } else if setter_of_any_member.is_none() {
                setter_of_any_member = members.iter().find_map(setter_of);
            }
        }
        setters
            .into_iter()
            .map(|setter| setter.or(setter_of_any_member))
            .collect()
    }
}

fn find_entry_points(units: &[ProgramUnit]) -> HashMap<&str, Option<EntryPoint<'_>>> {
    let mut entry_points = HashMap::new();
    for (unit_index, unit) in units.iter().enumerate() {
        for statement in &unit.statements {
            if !matches!(statement.kind, StatementKind::Header | StatementKind::Entry) {
                continue;
            }
            let name = statement.subject().unwrap_or_default();
            let entry_point = EntryPoint {
                unit_index,
                dummy_arguments: &statement.items,
            };
            if entry_points.contains_key(name) {
                entry_points.insert(name, None);
            } else {
                entry_points.insert(name, Some(entry_point));
            }
        }
    }
    entry_points
}

/// The names that a unit lists in each of its `COMMON` blocks, in order.
fn common_blocks(unit: &ProgramUnit) -> HashMap<&str, Vec<&str>> {
    let mut blocks: HashMap<&str, Vec<&str>> = HashMap::new();
    for statement in &unit.statements {
        if statement.kind == StatementKind::Common {
            let block = statement.subject().unwrap_or_default();
            let members = blocks.entry(block).or_default();
            members.extend(listed_names(statement));
        }
    }
    blocks
}

/// Whether a variable takes exactly one word of storage.
fn takes_one_word(unit: &ProgramUnit, name: &str) -> bool {
    !unit.is_array(name) && matches!(unit.type_of(name), Some(Type::Integer | Type::Real))
}

/// The items of a statement that are bare names.
fn listed_names(statement: &Statement) -> impl Iterator<Item = &str> {
    statement.items.iter().filter_map(|item| match item {
        Name(name) => Some(name.as_str()),
        _ => None,
    })
}
