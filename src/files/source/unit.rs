//! One main program or routine: its statements, its labels and blocks, and what its names are.

use std::collections::{HashMap, HashSet};
use std::iter::successors;

use super::statement::{Statement, Verb};
use crate::fortran::expression::Type;
use crate::fortran::syntax::Expression::{self, Binary, Call, Name};

/// The built-in functions that are known to change nothing.
#[rustfmt::skip]
const INTRINSICS: [&str; 66] = [
    "ABS", "ACOS", "ADJUSTL", "AINT", "ALOG", "ALOG10", "AMAX1", "AMIN1", "AMOD", "ANINT", "ASIN", "ATAN", "ATAN2", "CEILING",
    "CHAR", "COS", "COSH", "DABS", "DATAN", "DBLE", "DCOS", "DEXP", "DFLOAT", "DIM", "DLOG", "DLOG10", "DMAX1", "DMIN1", "DSIN",
    "DSQRT", "EPSILON", "EXP", "FLOAT", "FLOOR", "HUGE", "IABS", "ICHAR", "IDINT", "IFIX", "INDEX", "INT", "ISNAN", "KIND", "LEN",
    "LEN_TRIM", "LOG", "LOG10", "MAX", "MAX0", "MIN", "MIN0", "MOD", "MODULO", "NINT", "REAL", "SELECTED_REAL_KIND", "SIGN", "SIN",
    "SINH", "SIZE", "SNGL", "SQRT", "TAN", "TANH", "TINY", "TRIM",
];

#[derive(Debug, Clone)]
pub(crate) struct Unit {
    /// The main program's is empty.
    pub name: String,
    /// Every loop ends in a [`Verb::EndBlock`], even one that a label ends.
    pub statements: Vec<Statement>,
    /// Whether the main program's variables may be its own too, as in a module or after `CONTAINS`.
    pub(super) shares_names: bool,
    /// The first statement that may affect any name in it.
    pub(super) opaque: Option<usize>,
    holds_routines: bool,
    uses_a_module: bool,
    /// For each statement, the first line of the innermost block that it is in or that it ends.
    openers: Vec<Option<usize>>,
    labels: HashMap<u32, usize>,
    declared: HashMap<String, Option<Type>>,
    by_first_letter: HashMap<char, Option<Type>>,
    arrays: HashSet<String>,
    arguments: HashSet<String>,
    /// Names that are given a meaning here, so that they are no built-in functions.
    redefined: HashSet<String>,
    /// Statement functions that use only built-in functions.
    formulas: HashSet<String>,
}

impl Unit {
    pub(super) fn new(name: String, statements: Vec<Statement>, shares_names: bool) -> Self {
        let statements = with_loops_ended(statements);
        let mut unit = Self {
            name,
            shares_names,
            opaque: statements.iter().position(|own| own.verb == Verb::Opaque),
            holds_routines: statements.iter().any(|own| own.word == "CONTAINS"),
            uses_a_module: statements.iter().any(|own| own.verb == Verb::Use),
            openers: openers(&statements),
            statements: Vec::new(),
            labels: HashMap::new(),
            declared: HashMap::new(),
            by_first_letter: HashMap::new(),
            arrays: HashSet::new(),
            arguments: HashSet::new(),
            redefined: HashSet::new(),
            formulas: HashSet::new(),
        };
        statements
            .iter()
            .enumerate()
            .for_each(|(index, statement)| unit.take_note_of(index, statement));
        Self { statements, ..unit }
    }

    fn take_note_of(&mut self, index: usize, statement: &Statement) {
        statement
            .code
            .label
            .map(|label| self.labels.entry(label).or_insert(index));
        let subject = statement.subject().unwrap_or_default().to_string();
        let items = statement
            .items
            .iter()
            .filter_map(Expression::name)
            .map(String::from);
        match statement.verb {
            Verb::Declare(of_type) => drop(self.declared.insert(subject, of_type)),
            Verb::Implicit(of_type) => {
                self.by_first_letter.extend(
                    statement
                        .items
                        .iter()
                        .flat_map(letters)
                        .map(|letter| (letter, of_type)),
                );
            }
            Verb::Dimension => drop(self.arrays.insert(subject)),
            Verb::Header | Verb::Entry => self.arguments.extend(items),
            Verb::Other | Verb::Unknown if !statement.code.text.contains('=') => {
                self.redefined.extend(items)
            }
            Verb::Assign
                if matches!(statement.head[..], [Call(..)]) && !self.is_array(&subject) =>
            {
                if statement
                    .items
                    .iter()
                    .flat_map(Expression::parts)
                    .all(|part| !self.is_routine_call(part))
                {
                    self.formulas.insert(subject.clone());
                }
                self.redefined.insert(subject);
            }
            _ => {}
        }
    }

    pub fn is_main(&self) -> bool {
        self.name.is_empty()
    }

    /// Whether a statement that is not in sight may use any of its names: one that is not understood, or one in a
    /// routine behind its `CONTAINS`.
    pub fn is_open(&self) -> bool {
        self.opaque.is_some() || self.holds_routines
    }

    /// Whether it declares the name for itself, which hides any other of that name.
    pub(super) fn has_local(&self, name: &str) -> bool {
        self.is_argument(name) || (self.declared.contains_key(name) && !self.uses_a_module)
    }

    /// The statement that has this label.
    pub fn labelled(&self, label: u32) -> Option<usize> {
        self.labels.get(&label).copied()
    }

    /// The first lines of the blocks around a statement, from the innermost.
    pub fn blocks_around(&self, index: usize) -> impl Iterator<Item = usize> {
        successors(self.openers[index], |&opener| self.openers[opener])
    }

    /// `None` is a type that is no plain number.
    pub fn type_of(&self, name: &str) -> Option<Type> {
        let by_rule = || {
            name.chars()
                .next()
                .and_then(|letter| self.by_first_letter.get(&letter))
        };
        self.declared
            .get(name)
            .or_else(by_rule)
            .copied()
            .unwrap_or(Some(usual_type(name)))
    }

    /// Whether a declaration or `IMPLICIT` gives it another type than its first letter does.
    pub fn is_retyped(&self, name: &str) -> bool {
        self.type_of(name) != Some(usual_type(name))
    }

    pub fn is_array(&self, name: &str) -> bool {
        self.arrays.contains(name)
    }

    pub fn is_argument(&self, name: &str) -> bool {
        self.arguments.contains(name)
    }

    pub fn is_intrinsic(&self, name: &str) -> bool {
        INTRINSICS.contains(&name)
            && ![&self.arrays, &self.arguments, &self.redefined]
                .iter()
                .any(|own| own.contains(name))
    }

    /// Whether it calls something that may change its arguments.
    pub fn is_routine_call(&self, expression: &Expression) -> bool {
        matches!(expression, Call(name, _)
            if !(self.is_intrinsic(name) || self.is_array(name) || self.formulas.contains(name)))
    }

    /// The routines that a statement calls, with their arguments.
    pub fn calls_in<'a>(&self, statement: &'a Statement) -> Vec<(&'a str, &'a [Expression])> {
        let is_called = |part: &Expression| {
            self.is_routine_call(part)
                || (statement.verb == Verb::Call && std::ptr::eq(part, &statement.head[0]))
        };
        let call = |part: &'a Expression| match part {
            Call(name, arguments) if is_called(part) => Some((name.as_str(), &arguments[..])),
            _ => None,
        };
        statement.parts().filter_map(call).collect()
    }
}

fn usual_type(name: &str) -> Type {
    if name.starts_with(|letter| ('I'..='N').contains(&letter)) {
        Type::Integer
    } else {
        Type::Real
    }
}

/// Those of `A-H` or `X` in an `IMPLICIT` statement.
fn letters(range: &Expression) -> Vec<char> {
    let letter = |end: &Expression| {
        if let Name(name) = end {
            name.chars().next()
        } else {
            None
        }
    };
    match range {
        Binary(first, "-", last) => letter(first)
            .zip(letter(last))
            .map_or(Vec::new(), |(a, z)| (a..=z).collect()),
        one => Vec::from_iter(letter(one)),
    }
}

fn with_loops_ended(statements: Vec<Statement>) -> Vec<Statement> {
    let (mut ended, mut open) = (Vec::new(), Vec::new());
    for statement in statements {
        let (verb, code) = (statement.verb, statement.code.clone());
        open.extend(statement.refers_to.filter(|_| verb == Verb::Do));
        ended.push(statement);
        let closing = open
            .iter()
            .rev()
            .take_while(|&&label| Some(label) == code.label)
            .count();
        open.truncate(open.len() - closing);
        let end = Statement {
            code,
            ..Statement::new(Verb::EndBlock, "ENDDO", Vec::new(), Vec::new())
        };
        ended.extend(std::iter::repeat_n(
            end,
            closing.saturating_sub((verb == Verb::EndBlock).into()),
        ));
    }
    ended
}

fn openers(statements: &[Statement]) -> Vec<Option<usize>> {
    let mut open = Vec::new();
    let opener = |(index, statement): (usize, &Statement)| {
        let innermost = open.last().copied();
        match statement.verb {
            Verb::Do | Verb::Branch => open.push(index),
            Verb::EndBlock => drop(open.pop()),
            _ => {}
        }
        innermost
    };
    statements.iter().enumerate().map(opener).collect()
}
