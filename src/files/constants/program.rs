//! The constants of an edited copy of the old program: its main program's assignments, followed in
//! order. No formula is looked at.

use std::collections::HashMap;

use nom::Parser;
use nom::character::complete::char;
use nom::sequence::terminated;

use super::statements::Statement;
use crate::fortran::expression::{Type, Value, evaluate, name};

const TYPES: [(&str, Type); 8] = [
    ("DOUBLEPRECISION", Type::DoublePrecision),
    ("REAL*8", Type::DoublePrecision),
    ("REAL(8)", Type::DoublePrecision),
    ("REAL(KIND=8)", Type::DoublePrecision),
    ("REAL*4", Type::Real),
    ("REAL", Type::Real),
    ("INTEGER*4", Type::Integer),
    ("INTEGER", Type::Integer),
];
/// A list of `NAME=VALUE` lines has none of these, and every program has some.
const KEYWORDS: [&str; 8] = ["PROGRAM", "IMPLICIT", "OPEN(", "CALL", "REAL", "PARAMETER(", "STOP", "END"];

/// The last thing that the program does to a variable.
#[derive(Debug, Clone)]
pub(super) struct Variable<'a> {
    pub statement: &'a Statement,
    /// Its value, or why that cannot be known without running the program.
    pub value: Result<Value, String>,
}

/// Whether these statements are more than a list of assignments.
pub(super) fn is_program(statements: &[Statement]) -> bool {
    let mut others = statements.iter().filter(|statement| assignment(&statement.text).is_none());
    others.any(|statement| KEYWORDS.iter().any(|keyword| statement.text.starts_with(keyword)))
}

/// Whether an `IMPLICIT` statement changes the types that names have by their first letter.
pub(super) fn changes_implicit_types(statements: &[Statement]) -> bool {
    let mut rules = statements.iter().filter_map(|statement| statement.text.strip_prefix("IMPLICIT"));
    rules.any(|rule| !rule.starts_with("NONE"))
}

/// Every variable that the main program sets.
pub(super) fn variables(statements: &[Statement]) -> HashMap<&str, Variable<'_>> {
    let mut reader = Reader::default();
    statements.iter().for_each(|statement| reader.follow(statement));
    reader.variables
}

#[derive(Default)]
struct Reader<'a> {
    variables: HashMap<&'a str, Variable<'a>>,
    declared: HashMap<&'a str, Type>,
    /// The routines have their own `DX`.
    in_routine: bool,
    /// How many IF blocks and loops are open.
    depth: usize,
    /// Whether the march has begun, or a jump may have passed this point by.
    under_way: bool,
}

impl<'a> Reader<'a> {
    fn follow(&mut self, statement: &'a Statement) {
        let text = statement.text.as_str();
        let starts = |keywords: &[&str]| keywords.iter().any(|keyword| text.starts_with(keyword));
        if self.in_routine {
            self.in_routine = text != "END" && !starts(&["ENDSUBROUTINE", "ENDFUNCTION"]);
        } else if let Some((variable, expression)) = assignment(text) {
            self.assign(statement, variable, expression);
        } else if opens_routine(text) {
            self.in_routine = true;
        } else if starts(&["ENDIF", "ENDDO", "ENDSELECT", "#ENDIF"]) {
            self.depth = self.depth.saturating_sub(1);
        } else if let Some(action) = text.strip_prefix("IF").and_then(after_brackets) {
            self.follow_if(statement, action);
        } else if let Some((of_type, list)) = declaration(text) {
            self.declare(statement, of_type, list);
        } else if let Some(list) = text.strip_prefix("PARAMETER(").and_then(|list| list.strip_suffix(')')) {
            for (variable, expression) in items(list).filter_map(assignment) {
                self.assign(statement, variable, expression);
            }
        } else if let Some(lists) = text.strip_prefix("DATA") {
            self.follow_data(statement, lists);
        } else if let Some(rest) = text.strip_prefix("READ") {
            for variable in items(after_brackets(rest).unwrap_or(rest)) {
                self.set(statement, variable, Err("the program reads it when it runs".into()));
            }
        } else if starts(&["GOTO", "CALLCURVE", "CALLPROPER"])
            || text.strip_prefix("DO").is_some_and(is_label)
        {
            self.under_way = true;
        } else if let Some((_, arguments)) = text.strip_prefix("CALL").and_then(|call| call.split_once('(')) {
            let arguments =
                if self.under_way { "" } else { arguments.strip_suffix(')').unwrap_or(arguments) };
            for variable in items(arguments) {
                self.set(statement, variable, Err("it is passed to a routine, which may change it".into()));
            }
        } else if starts(&["DO", "SELECTCASE", "#IF"]) {
            self.depth += 1;
        }
    }

    fn follow_if(&mut self, statement: &'a Statement, action: &'a str) {
        if action == "THEN" {
            self.depth += 1;
        } else if let Some((variable, _)) = assignment(action) {
            self.set(statement, variable, Err("it is set under a condition".into()));
        } else if action.starts_with("GOTO") || is_label(action) {
            self.under_way = true;
        }
    }

    /// `DATA A,B/1.,2./, C/3./`
    fn follow_data(&mut self, statement: &'a Statement, lists: &'a str) {
        let parts: Vec<&str> = lists.split('/').collect();
        for pair in parts.chunks_exact(2) {
            let (names, values) = (pair[0].trim_start_matches(','), pair[1]);
            let one_each = !values.contains('*') && items(names).count() == items(values).count();
            let mut values = items(values).filter(|_| one_each);
            for variable in items(names) {
                match values.next() {
                    Some(value) => self.assign(statement, variable, value),
                    None => {
                        self.set(statement, variable, Err("it is in a list with arrays or repeats".into()))
                    }
                }
            }
        }
    }

    fn declare(&mut self, statement: &'a Statement, of_type: Type, list: &'a str) {
        for item in items(list) {
            let Ok((rest, variable)) = name(item) else { continue };
            self.declared.insert(variable, of_type);
            if let Some(expression) = rest.strip_prefix('=') {
                self.assign(statement, variable, expression);
            }
        }
    }

    fn assign(&mut self, statement: &'a Statement, variable: &'a str, expression: &str) {
        let implicit =
            if variable.starts_with(|c| ('I'..='N').contains(&c)) { Type::Integer } else { Type::Real };
        let of_type = self.declared.get(variable).copied().unwrap_or(implicit);
        let value = if statement.overlong {
            Err("the line runs past column 72, where compilers differ in what they read".into())
        } else if self.depth > 0 {
            Err("it is set under a condition or in a loop".into())
        } else if self.under_way {
            Err("it is set after a jump, or after the march has begun".into())
        } else {
            let known = |name: &str| self.variables.get(name)?.value.clone().ok();
            evaluate(expression, &known)
                .map(|value| value.converted(of_type))
                .map_err(|error| error.to_string())
        };
        self.set(statement, variable, value);
    }

    fn set(&mut self, statement: &'a Statement, variable: &'a str, value: Result<Value, String>) {
        self.variables.insert(variable, Variable { statement, value });
    }
}

/// The two sides of `NAME=EXPRESSION`. Without its blanks, `DO 10 I=1,5` differs only by its comma.
fn assignment(text: &str) -> Option<(&str, &str)> {
    let (expression, variable) = terminated(name, char('=')).parse(text).ok()?;
    (!variable.starts_with("DO") || items(expression).count() == 1).then_some((variable, expression))
}

fn declaration(text: &str) -> Option<(Type, &str)> {
    let (of_type, rest) =
        TYPES.iter().find_map(|&(word, of_type)| Some((of_type, text.strip_prefix(word)?)))?;
    Some((
        of_type,
        rest.split_once("::").map_or_else(|| after_brackets(rest).unwrap_or(rest), |(_, list)| list),
    ))
}

fn opens_routine(text: &str) -> bool {
    let text = declaration(text).map_or(text, |(_, rest)| rest);
    let text =
        ["RECURSIVE", "PURE", "ELEMENTAL"].iter().fold(text, |text, word| text.trim_start_matches(word));
    text.starts_with("SUBROUTINE") || (text.starts_with("FUNCTION") && text.contains('('))
}

fn is_label(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// What follows the brackets that `text` starts with.
fn after_brackets(text: &str) -> Option<&str> {
    let mut inside = inside_brackets();
    text.starts_with('(').then(|| text.split_once(|c| !inside(c))).flatten().map(|(_, rest)| rest)
}

/// The parts of a list, between the commas that are outside brackets.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut inside = inside_brackets();
    list.split(move |c| !inside(c) && c == ',')
}

/// Given each character in turn, it says whether a bracket is open after it.
fn inside_brackets() -> impl FnMut(char) -> bool {
    let mut depth = 0i32;
    move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth > 0
    }
}
