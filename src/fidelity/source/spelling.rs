//! One spelling for all the ways of writing a statement that a compiler takes alike.

use crate::files::source::{Statement, Unit, Verb};
use crate::fortran::expression::{Type, Value};
use crate::fortran::syntax::Expression::{
    self, Binary, Brackets, Call, Keyword, Name, Number, Symbol, Unary,
};

/// Every whole number up to this is a `REAL` exactly.
const LARGEST_EXACT: f64 = 16_777_216.0;

/// Its labels are left out: they are compared by where they lead.
pub(super) fn spelled(unit: &Unit, statement: &Statement) -> String {
    let Statement {
        code,
        verb,
        word,
        guard,
        head,
        items,
        jumps,
        refers_to,
    } = statement;
    let spelling = Spelling(unit);
    let is_real_target = matches!(verb, Verb::Assign | Verb::Data)
        && head
            .iter()
            .flat_map(Expression::parts)
            .find_map(Expression::name)
            .is_some_and(|name| spelling.is_real_name(name));
    let mut head: Vec<String> = head.iter().map(|item| spelling.of(item, false)).collect();
    if matches!(verb, Verb::Read | Verb::Write | Verb::Open | Verb::Close) {
        head.sort();
    }
    let strings = match verb {
        Verb::Format => return format(&code.text, &code.strings),
        Verb::Other | Verb::Unknown | Verb::Opaque => {
            return format!("? {} {:?}", code.text, code.strings);
        }
        // Only the file's name has a letter case that matters.
        Verb::Open => {
            let mut others: Vec<String> = code
                .strings
                .iter()
                .map(|own| own.trim_end().to_ascii_uppercase())
                .collect();
            others.sort();
            format!("{:?} {others:?}", statement.file_name())
        }
        _ => format!("{:?}", code.strings),
    };
    let items: Vec<String> = items
        .iter()
        .map(|item| spelling.of(item, is_real_target))
        .collect();
    let guard = guard
        .as_ref()
        .map(|guard| spelling.of(guard, false))
        .unwrap_or_default();
    let labels = jumps.len() + usize::from(refers_to.is_some() && *verb != Verb::Do);
    let word = if *verb == Verb::End { "END" } else { word };
    format!(
        "{guard}|{word}|{}|{}|{labels}|{strings}",
        head.join(","),
        items.join(",")
    )
}

/// Text that stands side by side is joined, and a comma is kept only between two digits.
fn format(text: &str, strings: &[String]) -> String {
    let (mut spelled, mut strings) = (String::new(), strings.iter());
    for (at, c) in text.char_indices() {
        let is_digit = |c: char| c.is_ascii_digit();
        match c {
            '\'' => {
                let opening = if spelled.ends_with('\n') {
                    spelled.pop().map(|_| "")
                } else {
                    Some("\n")
                };
                spelled.extend([
                    opening.unwrap_or_default(),
                    strings.next().map_or("", String::as_str),
                    "\n",
                ]);
            }
            ',' if !(text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit)) => {}
            _ => spelled.push(c),
        }
    }
    spelled
}

#[derive(Clone, Copy)]
struct Spelling<'a>(&'a Unit);

impl Spelling<'_> {
    /// Every operation gets brackets, and nothing else has any. A whole number that `is_converted` is spelled as a `REAL`.
    fn of(self, expression: &Expression, is_converted: bool) -> String {
        let list = |list: &[Expression]| {
            list.iter()
                .map(|item| self.of(item, false))
                .collect::<Vec<_>>()
                .join(",")
        };
        match expression {
            Number(digits) => Value::typed(digits).map_or(digits.clone(), |value| {
                let exact = value.number().double();
                match value.of_type {
                    Type::Integer if !(is_converted && exact <= LARGEST_EXACT) => {
                        format!("{exact}")
                    }
                    Type::Integer | Type::Real => format!("{exact:e}"),
                    Type::DoublePrecision => format!("{exact:e}d"),
                }
            }),
            Name(name) => name.clone(),
            Symbol(symbol) => symbol.to_string(),
            Keyword(word, value) => format!("{word}={}", self.of(value, false)),
            Brackets(one) if one.len() == 1 => self.of(&one[0], is_converted),
            Brackets(several) => format!("({})", list(several)),
            Call(name, arguments) if self.0.is_routine_call(expression) => {
                // A variable in brackets is passed as a copy, which the routine cannot change.
                let is_copy = |argument: &Expression| {
                    argument.name().is_none() && bare(argument).name().is_some()
                };
                let copies: String = arguments
                    .iter()
                    .map(|own| if is_copy(own) { '+' } else { '-' })
                    .collect();
                format!("{name}({}){copies}", list(arguments))
            }
            Call(name, arguments) if name == "LOG" && self.0.is_intrinsic(name) => {
                format!("ALOG({})", list(arguments))
            }
            Call(name, arguments) => format!("{name}({})", list(arguments)),
            Unary(operator, inner) => format!("({operator}{})", self.of(inner, is_converted)),
            Binary(a, operator, b) => self.operation(a, operator, b),
        }
    }

    fn operation(self, a: &Expression, operator: &str, b: &Expression) -> String {
        // A whole exponent is worked out in another way than a real one.
        let is_converted = |number: &Expression, other: &Expression| {
            operator != "**" && matches!(bare(number), Number(_) | Unary(..)) && self.is_real(other)
        };
        let (left, right) = (
            self.of(a, is_converted(a, b)),
            self.of(b, is_converted(b, a)),
        );
        // Fortran reads -A*B as -(A*B), and (-A)*B is the same number.
        match left
            .strip_prefix("(-")
            .and_then(|rest| rest.strip_suffix(')'))
            .filter(|_| ["*", "/"].contains(&operator))
        {
            Some(size) => format!("(-( {size}{operator}{right}))"),
            None => format!("( {left}{operator}{right})"),
        }
    }

    /// It is false where the type is not plain to see.
    fn is_real(self, expression: &Expression) -> bool {
        match bare(expression) {
            Number(digits) => Value::typed(digits).is_some_and(|value| value.of_type == Type::Real),
            Call(name, arguments) if self.0.is_intrinsic(name) => {
                ["ABS", "SQRT", "ALOG", "LOG"].contains(&name.as_str())
                    && arguments.iter().any(|own| self.is_real(own))
            }
            Name(name) | Call(name, _) => self.is_real_name(name),
            Unary("-", inner) => self.is_real(inner),
            Binary(a, "+" | "-" | "*" | "/" | "**", b) => self.is_real(b) || self.is_real(a),
            _ => false,
        }
    }

    fn is_real_name(self, name: &str) -> bool {
        self.0.type_of(name) == Some(Type::Real)
    }
}

/// What is inside any brackets around it.
fn bare(expression: &Expression) -> &Expression {
    match expression {
        Brackets(one) if one.len() == 1 => bare(&one[0]),
        _ => expression,
    }
}
