//! One program unit: a main program, a routine, a module or a `BLOCK DATA`.
//!
//! Beside the statements, a [`ProgramUnit`] holds what is needed to interpret them: where the
//! labels are, how the blocks (loops and branches) nest, and what each name is.

use std::collections::{HashMap, HashSet};
use std::iter::successors;

use super::statement::{Statement, StatementKind};
use crate::fortran::expression::Type;
use crate::fortran::syntax::Expression::{self, Binary, Call, Name};

/// The built-in functions that are known to change none of their arguments.
#[rustfmt::skip]
const INTRINSICS: [&str; 66] = [
    "ABS", "ACOS", "ADJUSTL", "AINT", "ALOG", "ALOG10", "AMAX1", "AMIN1", "AMOD", "ANINT", "ASIN",
    "ATAN", "ATAN2", "CEILING", "CHAR", "COS", "COSH", "DABS", "DATAN", "DBLE", "DCOS", "DEXP",
    "DFLOAT", "DIM", "DLOG", "DLOG10", "DMAX1", "DMIN1", "DSIN", "DSQRT", "EPSILON", "EXP", "FLOAT",
    "FLOOR", "HUGE", "IABS", "ICHAR", "IDINT", "IFIX", "INDEX", "INT", "ISNAN", "KIND", "LEN",
    "LEN_TRIM", "LOG", "LOG10", "MAX", "MAX0", "MIN", "MIN0", "MOD", "MODULO", "NINT", "REAL",
    "SELECTED_REAL_KIND", "SIGN", "SIN", "SINH", "SIZE", "SNGL", "SQRT", "TAN", "TANH", "TINY",
    "TRIM",
];

/// A main program, a routine, a module or a `BLOCK DATA`.
#[derive(Debug, Clone, Default)]
pub(crate) struct ProgramUnit {
    /// The unit's name. It is empty for a main program.
    pub name: String,
    /// The statements. Every loop ends in a [`StatementKind::EndBlock`], which is added if the
    /// source ends the loop with a label.
    pub statements: Vec<Statement>,
    /// Whether a name here may be the main program's variable of that name, as it may be in a
    /// module or after `CONTAINS`.
    pub(super) shares_names: bool,
    /// The index of the first opaque statement, which is one that may affect any name in the unit.
    first_opaque: Option<usize>,
    contains_routines: bool,
    uses_module: bool,
    /// For each statement, the index of the one that opens the innermost block that it is in or
    /// that it ends.
    block_openers: Vec<Option<usize>>,
    /// For each label, the index of its statement.
    labels: HashMap<u32, usize>,
    declared_types: HashMap<String, Option<Type>>,
    /// The types that `IMPLICIT` gives to first letters.
    implicit_types: HashMap<char, Option<Type>>,
    arrays: HashSet<String>,
    arguments: HashSet<String>,
    /// How often each name is listed in `DATA`.
    data_counts: HashMap<String, usize>,
    /// Names that may be given a meaning here, which would hide a built-in function.
    redefined_names: HashSet<String>,
    /// The statement functions, such as `F(X)=2.*X`, that call no routine.
    pure_statement_functions: HashSet<String>,
}

/// A call of a subroutine, or of a function that may change its arguments.
pub(crate) struct RoutineCall<'a> {
    pub routine: &'a str,
    pub arguments: &'a [Expression],
}

impl ProgramUnit {
    pub(super) fn new(name: String, statements: Vec<Statement>, shares_names: bool) -> Self {
        let statements = with_explicit_loop_ends(statements);
        let mut unit = Self {
            name,
            shares_names,
            block_openers: find_block_openers(&statements),
            ..Self::default()
        };
        for (index, statement) in statements.iter().enumerate() {
            unit.record(index, statement);
        }
        unit.statements = statements;
        unit
    }

    /// Records a statement's label, and what the statement says about the unit and its names.
    fn record(&mut self, index: usize, statement: &Statement) {
        if let Some(label) = statement.code.label {
            self.labels.entry(label).or_insert(index);
        }
        if statement.keyword == "CONTAINS" {
            self.contains_routines = true;
        }

        let subject = statement.subject().unwrap_or_default().to_string();
        let item_names = statement
            .items
            .iter()
            .filter_map(Expression::name)
            .map(String::from);
        match statement.kind {
            StatementKind::Opaque => {
                self.first_opaque.get_or_insert(index);
            }
            StatementKind::Use => self.uses_module = true,
            StatementKind::Declare(data_type) => {
                self.declared_types.insert(subject, data_type);
            }
            StatementKind::Implicit(data_type) => {
                for letter in statement.items.iter().flat_map(letters_in_range) {
                    self.implicit_types.insert(letter, data_type);
                }
            }
            StatementKind::Dimension => {
                self.arrays.insert(subject);
            }
            StatementKind::Data => {
                for name in statement.initialised_names() {
                    *self.data_counts.entry(name.into()).or_insert(0) += 1;
                }
            }
            StatementKind::Header | StatementKind::Entry => self.arguments.extend(item_names),
            // Without an equals sign, it may be a declaration such as `EXTERNAL SQRT`.
            StatementKind::Unparsed | StatementKind::Unknown
                if !statement.code.text.contains('=') =>
            {
                self.redefined_names.extend(item_names);
            }
            // `F(X)=…` defines a statement function, unless F is an array.
            StatementKind::Assign
                if matches!(statement.head[..], [Call(..)]) && !self.is_array(&subject) =>
            {
                let mut body = statement.items.iter().flat_map(Expression::subexpressions);
                if !body.any(|expression| self.is_routine_call(expression)) {
                    self.pure_statement_functions.insert(subject.clone());
                }
                self.redefined_names.insert(subject);
            }
            _ => {}
        }
    }

    pub fn is_main(&self) -> bool {
        self.name.is_empty()
    }

    /// The first statement that may affect any name in the unit.
    pub(super) fn first_opaque_statement(&self) -> Option<&Statement> {
        Some(&self.statements[self.first_opaque?])
    }

    /// Whether any of the unit's names may be used without this being visible in its statements:
    /// by an opaque statement, or by a routine after its `CONTAINS`.
    pub fn may_have_hidden_uses(&self) -> bool {
        self.first_opaque.is_some() || self.contains_routines
    }

    /// Whether the unit declares the name for itself, which hides any other variable of that name.
    pub(super) fn has_local(&self, name: &str) -> bool {
        self.is_argument(name) || (self.declared_types.contains_key(name) && !self.uses_module)
    }

    /// The index of the statement that has this label.
    pub fn index_of_label(&self, label: u32) -> Option<usize> {
        self.labels.get(&label).copied()
    }

    /// The indices of the statements that open the blocks around a statement, innermost first.
    pub fn enclosing_blocks(&self, index: usize) -> impl Iterator<Item = usize> {
        successors(self.block_openers[index], |&opener| {
            self.block_openers[opener]
        })
    }

    /// Whether a statement is in a loop or a branch, or ends one.
    pub fn is_in_block(&self, index: usize) -> bool {
        self.block_openers[index].is_some()
    }

    /// The type of a name, or `None` if it is not one that [`Type`] has.
    pub fn type_of(&self, name: &str) -> Option<Type> {
        if let Some(&declared) = self.declared_types.get(name) {
            return declared;
        }
        if let Some(first_letter) = name.chars().next()
            && let Some(&implicit) = self.implicit_types.get(&first_letter)
        {
            return implicit;
        }
        Some(default_type(name))
    }

    /// Whether a declaration or `IMPLICIT` gives a name another type than Fortran's default.
    pub fn is_retyped(&self, name: &str) -> bool {
        self.type_of(name) != Some(default_type(name))
    }

    pub fn is_array(&self, name: &str) -> bool {
        self.arrays.contains(name)
    }

    pub fn is_argument(&self, name: &str) -> bool {
        self.arguments.contains(name)
    }

    /// Whether a statement is a `DATA` for a name that is listed in `DATA` more than once. Which of
    /// two values then wins depends on the compiler.
    pub fn repeats_initial_value(&self, statement: &Statement) -> bool {
        statement.kind == StatementKind::Data
            && statement
                .initialised_names()
                .iter()
                .any(|&name| self.data_counts.get(name) != Some(&1))
    }

    /// Whether a name is a built-in function that nothing in the unit hides.
    pub fn is_intrinsic(&self, name: &str) -> bool {
        INTRINSICS.contains(&name)
            && !self.is_array(name)
            && !self.is_argument(name)
            && !self.redefined_names.contains(name)
    }

    /// Whether an expression calls something that may change its arguments.
    pub fn is_routine_call(&self, expression: &Expression) -> bool {
        let Call(name, _) = expression else {
            return false;
        };
        !self.is_intrinsic(name)
            && !self.is_array(name)
            && !self.pure_statement_functions.contains(name)
    }

    /// The calls of routines in a statement.
    pub fn calls_in<'a>(&self, statement: &'a Statement) -> Vec<RoutineCall<'a>> {
        let mut calls = Vec::new();
        for expression in statement.subexpressions() {
            let Call(routine, arguments) = expression else {
                continue;
            };
            // What follows `CALL` is a routine even if it has the name of a built-in function.
            let is_subroutine = statement.kind == StatementKind::Call
                && std::ptr::eq(expression, &statement.head[0]);
            if is_subroutine || self.is_routine_call(expression) {
                calls.push(RoutineCall { routine, arguments });
            }
        }
        calls
    }
}

/// Fortran's type for a name that is not declared: `INTEGER` from I to N, and otherwise `REAL`.
fn default_type(name: &str) -> Type {
    if name.starts_with(|letter| ('I'..='N').contains(&letter)) {
        Type::Integer
    } else {
        Type::Real
    }
}

/// The letters that an item of an `IMPLICIT` statement covers, such as `A-H` or `X`.
fn letters_in_range(range: &Expression) -> Vec<char> {
    let letter = |end: &Expression| match end {
        Name(name) => name.chars().next(),
        _ => None,
    };
    let ends = match range {
        Binary(first, "-", last) => (letter(first), letter(last)),
        single => (letter(single), letter(single)),
    };
    match ends {
        (Some(first), Some(last)) => (first..=last).collect(),
        _ => Vec::new(),
    }
}

/// Adds an `END DO` for each loop that a label ends, as in `DO 10 … 10 CONTINUE`.
fn with_explicit_loop_ends(statements: Vec<Statement>) -> Vec<Statement> {
    let mut result = Vec::new();
    // The labels that end the loops which are open, innermost last.
    let mut end_labels = Vec::new();
    for statement in statements {
        if statement.kind == StatementKind::Do
            && let Some(label) = statement.referenced_label
        {
            end_labels.push(label);
        }

        // Several loops may share one label.
        let code = statement.code.clone();
        let mut missing_ends: usize = 0;
        while code.label.is_some() && end_labels.last() == code.label.as_ref() {
            end_labels.pop();
            missing_ends += 1;
        }
        // A labelled `END DO` already ends one of them.
        if statement.kind == StatementKind::EndBlock {
            missing_ends = missing_ends.saturating_sub(1);
        }

        result.push(statement);
        for _ in 0..missing_ends {
            result.push(Statement {
                code: code.clone(),
                ..Statement::new(StatementKind::EndBlock, "ENDDO")
            });
        }
    }
    result
}

/// For each statement, finds the one that opens the innermost block that it is in or that it ends.
fn find_block_openers(statements: &[Statement]) -> Vec<Option<usize>> {
    let mut openers = Vec::new();
    let mut open_blocks = Vec::new();
    for (index, statement) in statements.iter().enumerate() {
        openers.push(open_blocks.last().copied());
        match statement.kind {
            StatementKind::Do | StatementKind::Branch => open_blocks.push(index),
            StatementKind::EndBlock => {
                open_blocks.pop();
            }
            _ => {}
        }
    }
    openers
}
