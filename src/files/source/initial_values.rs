//! The values that a main program gives its variables before the march, which is its step-by-step
//! solution along the blade.
//!
//! The old program has its constants as assignments at the top of the main program. This module
//! works through the statements in order, as a run would, and evaluates each assignment.
//!
//! A value is known only if it is certain: its assignment must run before the march, whatever the
//! input, and every statement that could touch the variable, or one that it depends on, must be
//! understood. Otherwise the variable has the reason why its value is unknown.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::effects::{Effects, names_set_directly};
use super::program::Source;
use super::statement::{Statement, StatementKind};
use super::unit::ProgramUnit;
use crate::diagnostic::source::UnknownValue;
use crate::fortran::expression::{ExpressionError, Value, evaluate_parsed};
use crate::fortran::syntax::Expression;

/// The march has begun once one of these routines is called. CURVE interpolates the velocity, and
/// PROPER finds the gas's properties.
const MARCH_ROUTINES: [&str; 2] = ["CURVE", "PROPER"];

/// What is known of one variable.
#[derive(Debug, Clone)]
pub(crate) struct InitialValue<'a> {
    /// The last statement that sets the variable, or the one that makes its value unknown.
    pub statement: &'a Statement,
    /// The value, or why that cannot be known without running the program.
    pub value: Result<Value, UnknownValue>,
}

impl<'a> InitialValue<'a> {
    fn unknown(statement: &'a Statement, reason: UnknownValue) -> Self {
        Self {
            statement,
            value: Err(reason),
        }
    }
}

/// What is known of each variable of a main program.
#[derive(Default)]
pub(crate) struct InitialValues<'a> {
    /// The outcome of the last statement that sets each variable.
    assigned: HashMap<&'a str, InitialValue<'a>>,
    /// The variables that may change without a visible assignment. No assignment makes them known.
    hidden_changes: HashMap<&'a str, InitialValue<'a>>,
    /// A statement that may change any variable, and so makes all of them unknown.
    opaque_statement: Option<InitialValue<'a>>,
    /// The names that appear in more than plain assignments and declarations. A compiler may lose
    /// track of their values, and leave arithmetic on them until run time.
    run_time_names: HashSet<&'a str>,
}

impl<'a> InitialValues<'a> {
    pub fn of(source: &'a Source) -> Self {
        let Some(main_index) = source.units.iter().position(ProgramUnit::is_main) else {
            return Self::default();
        };
        let main = &source.units[main_index];
        let effects = Effects::of(&source.units);

        let opaque_statement = source
            .units
            .iter()
            .filter(|unit| unit.shares_names)
            .find_map(ProgramUnit::first_opaque_statement)
            .map(|opaque| InitialValue::unknown(opaque, UnknownValue::StatementNotUnderstood));
        let mut values = Self {
            assigned: HashMap::new(),
            hidden_changes: earliest_hidden_changes(&effects, main_index),
            opaque_statement,
            run_time_names: find_run_time_names(main),
        };
        values.run_assignments(main, &effects);
        values
    }

    /// What is known of a variable, or `None` if nothing sets it.
    pub fn get(&self, name: &str) -> Option<&InitialValue<'a>> {
        self.opaque_statement
            .as_ref()
            .or(self.hidden_changes.get(name))
            .or(self.assigned.get(name))
    }

    /// The value of a variable, if that is known.
    pub fn value(&self, name: &str) -> Option<Value> {
        self.get(name)?.value.as_ref().ok().copied()
    }

    /// The names that the main program sets, in no particular order.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.assigned.keys().copied()
    }

    /// Works through the main program, and records what each statement does to the names it sets.
    fn run_assignments(&mut self, main: &'a ProgramUnit, effects: &Effects<'a>) {
        let changing_names = names_set_more_than_once(main, effects);

        // `DATA` and `PARAMETER` take effect before the first statement, wherever they stand.
        let mut steps: Vec<_> = main.statements.iter().zip(executions(main)).collect();
        // The sort is stable, and `false` sorts first.
        steps.sort_by_key(|(statement, _)| !statement.is_declaration());

        for (statement, execution) in steps {
            let value = self.assigned_value(main, statement, execution, &changing_names);
            for name in names_set_directly(main, statement) {
                let value = value.clone();
                self.assigned
                    .insert(name, InitialValue { statement, value });
            }
            for name in effects.names_set_by_calls(main, statement) {
                let unknown = InitialValue::unknown(statement, UnknownValue::PassedToRoutine);
                self.assigned.insert(name, unknown);
            }
        }
    }

    /// The value that a statement gives to the variables that it sets directly.
    fn assigned_value(
        &self,
        main: &ProgramUnit,
        statement: &Statement,
        execution: Execution,
        changing_names: &HashSet<&str>,
    ) -> Result<Value, UnknownValue> {
        let (name, expression) = as_scalar_assignment(statement)?;
        if statement.code.is_overlong {
            return Err(UnknownValue::PastColumn72);
        }
        if main.is_array(name) {
            return Err(UnknownValue::Array);
        }
        if main.repeats_initial_value(statement) {
            return Err(UnknownValue::RepeatedData);
        }

        let reads_changing_name = expression
            .all_names()
            .any(|operand| changing_names.contains(operand));
        match execution {
            Execution::Uncertain(reason) => return Err(reason),
            Execution::Repeated if reads_changing_name => return Err(UnknownValue::ChangesInLoop),
            Execution::Once | Execution::Repeated => {}
        }

        let data_type = main.type_of(name).ok_or(UnknownValue::UnsupportedType)?;
        let mut value = self.evaluate(main, expression)?.converted_to(data_type);
        if statement.kind != StatementKind::Parameter && self.run_time_names.contains(name) {
            value.is_run_time = true;
        }
        Ok(value)
    }

    /// Evaluates an expression with the values that are known so far.
    fn evaluate(&self, main: &ProgramUnit, expression: &Expression) -> Result<Value, UnknownValue> {
        // The program may have given the name of a built-in function to something else.
        for subexpression in expression.subexpressions() {
            if let Expression::Call(function, _) = subexpression
                && !main.is_intrinsic(function)
            {
                return Err(self.explain(ExpressionError::UnknownFunction(function.clone())));
            }
        }
        evaluate_parsed(expression, &|name| self.value(name)).map_err(|error| self.explain(error))
    }

    /// Adds to an error the line that made its variable unknown, if there is such a line.
    fn explain(&self, error: ExpressionError) -> UnknownValue {
        let culprit = match &error {
            ExpressionError::UnknownVariable(name) => self.get(name),
            _ => None,
        };
        UnknownValue::CannotEvaluate {
            error,
            see_line: culprit.map(|culprit| culprit.statement.code.line),
        }
    }
}

/// Returns the name and the expression of a statement that gives one value to one name.
fn as_scalar_assignment(statement: &Statement) -> Result<(&str, &Expression), UnknownValue> {
    use StatementKind::*;
    match (statement.kind, &statement.head[..], &statement.items[..]) {
        (Assign | Data | Parameter, [Expression::Name(name)], [value]) => Ok((name, value)),
        (Read, ..) => Err(UnknownValue::ReadAtRunTime),
        // A `WRITE` can set the index of an implied loop, as in `(X(I),I=1,N)`.
        (Do | Write, ..) => Err(UnknownValue::LoopIndex),
        _ => Err(UnknownValue::ArrayOrListedWithOne),
    }
}

/// For each variable that may change without a visible assignment, finds the earliest cause.
fn earliest_hidden_changes<'a>(
    effects: &Effects<'a>,
    main_index: usize,
) -> HashMap<&'a str, InitialValue<'a>> {
    let mut changes = effects.hidden_changes(main_index);
    // The latest come first, so that an earlier change overwrites them in the map.
    changes.sort_by_key(|change| Reverse(change.statement.code.line));

    let mut earliest = HashMap::new();
    for change in changes {
        let unknown = InitialValue::unknown(change.statement, change.reason);
        earliest.insert(change.name, unknown);
    }
    earliest
}

/// Finds the names that appear in more than plain assignments and declarations of type.
fn find_run_time_names(main: &ProgramUnit) -> HashSet<&str> {
    let is_plain = |statement: &Statement| {
        matches!(
            statement.kind,
            StatementKind::Assign | StatementKind::Declare(_)
        ) && main.calls_in(statement).is_empty()
    };
    main.statements
        .iter()
        .filter(|statement| !is_plain(statement))
        .flat_map(Statement::all_names)
        .collect()
}

fn names_set_more_than_once<'a>(main: &'a ProgramUnit, effects: &Effects<'a>) -> HashSet<&'a str> {
    let mut set_before = HashSet::new();
    let mut set_again = HashSet::new();
    for statement in &main.statements {
        let mut names = names_set_directly(main, statement);
        names.extend(effects.names_set_by_calls(main, statement));
        for name in names {
            let is_first_time = set_before.insert(name);
            if !is_first_time {
                set_again.insert(name);
            }
        }
    }
    set_again
}

/// How often a statement is executed.
enum Execution {
    /// The statement is executed exactly once, before the march.
    Once,
    /// The statement is executed before the march, and a later jump may lead back to it.
    Repeated,
    /// The statement may not be executed before the march, for this reason.
    Uncertain(UnknownValue),
}

/// Finds how often each statement of the main program is executed.
fn executions(main: &ProgramUnit) -> Vec<Execution> {
    let mut executions = Vec::new();

    // Forwards, to find the statements that may be skipped.
    let mut furthest_target = 0;
    let mut march_has_begun = false;
    for (index, statement) in main.statements.iter().enumerate() {
        let is_in_block = main.is_in_block(index);
        let is_under_preprocessor_if = main
            .enclosing_blocks(index)
            .any(|opener| main.statements[opener].keyword == "#IF");
        let execution = if statement.is_declaration() && !is_under_preprocessor_if {
            Execution::Once
        } else if march_has_begun {
            Execution::Uncertain(UnknownValue::SetAfterMarchBegins)
        } else if index < furthest_target {
            Execution::Uncertain(UnknownValue::SetAfterJump)
        } else if is_in_block || statement.condition.is_some() {
            Execution::Uncertain(UnknownValue::SetConditionally)
        } else {
            Execution::Once
        };
        executions.push(execution);

        // A `STOP` in a loop or a branch is conditional, so any run that marches has come past it.
        let is_conditional_stop = statement.kind == StatementKind::Stop && is_in_block;
        if !is_conditional_stop {
            for target in jump_targets(main, statement) {
                furthest_target = furthest_target.max(target);
            }
        }
        if statement.kind == StatementKind::Call
            && let Some(routine) = statement.subject()
            && MARCH_ROUTINES.contains(&routine)
        {
            march_has_begun = true;
        }
    }

    // Backwards, to find the statements that may be repeated.
    let mut earliest_target = main.statements.len();
    for (index, statement) in main.statements.iter().enumerate().rev() {
        for target in jump_targets(main, statement) {
            earliest_target = earliest_target.min(target);
        }
        let may_repeat = earliest_target <= index && !statement.is_declaration();
        if may_repeat && matches!(executions[index], Execution::Once) {
            executions[index] = Execution::Repeated;
        }
    }
    executions
}

/// The indices of the statements that a statement may jump to. One past the last statement stands
/// for the end of the program, and for a label that does not exist.
fn jump_targets(main: &ProgramUnit, statement: &Statement) -> Vec<usize> {
    let end = main.statements.len();
    match statement.kind {
        // It may jump anywhere, so both extremes are taken.
        StatementKind::Unknown => vec![0, end],
        // A `STOP` under a condition does not count, since any run that marches has come past it.
        StatementKind::Stop if statement.condition.is_none() => vec![end],
        _ => statement
            .jumps
            .iter()
            .map(|&label| main.index_of_label(label).unwrap_or(end))
            .collect(),
    }
}
