//! The canonical form of a statement: one text for all the ways of writing it that a compiler
//! treats alike.
//!
//! For example, `T=TTZERO*(1.-UX**2/4.E6)` and `t = ttzero*(1 - (ux**2)/4000000.)` have the same
//! form. `UX**2` and `UX**2.` do not, because they may round differently.
//!
//! The text is only ever hashed. The hashes in `thesis.jsonl` depend on every character of it, so
//! run `tools/hash-statements` after any change here.

use crate::files::source::{ProgramUnit, Statement, StatementKind};
use crate::fortran::expression::{Type, Value};
use crate::fortran::syntax::Expression::{
    self, Binary, Brackets, Call, Keyword, Name, Number, Symbol, Unary,
};

/// 2²⁴. A `REAL` holds every whole number up to this exactly.
const LARGEST_EXACT_INTEGER: f64 = 16_777_216.0;

/// Built-in functions whose result is `REAL` if their argument is.
const REAL_INTRINSICS: [&str; 4] = ["ABS", "SQRT", "ALOG", "LOG"];

/// Returns the canonical form of a statement. It says only how many labels the
/// statement names, and not which, because labels are compared by where they lead.
pub(super) fn canonical_form(unit: &ProgramUnit, statement: &Statement) -> String {
    use StatementKind::*;

    let code = &statement.code;
    match statement.kind {
        Format => return canonical_format(&code.text, &code.strings),
        Unparsed | Unknown | Opaque => return format!("? {} {:?}", code.text, code.strings),
        _ => {}
    }
    let writer = ExpressionWriter { unit };

    let condition = match &statement.condition {
        Some(condition) => writer.write(condition, Conversion::None),
        None => String::new(),
    };
    let keyword = if statement.kind == End {
        "END"
    } else {
        statement.keyword
    };

    let mut head = writer.write_each(&statement.head, Conversion::None);
    if matches!(statement.kind, Read | Write | Open | Close) {
        // The order of specifiers does not matter.
        head.sort();
    }
    let head = head.join(",");

    let conversion = if assigns_to_real(unit, statement) {
        Conversion::ToReal
    } else {
        Conversion::None
    };
    let items = writer.write_each(&statement.items, conversion).join(",");

    // The label of a `DO` is left out, because the loop could as well end in `END DO`.
    let mut label_count = statement.jumps.len();
    if statement.referenced_label.is_some() && statement.kind != Do {
        label_count += 1;
    }

    let strings = canonical_strings(statement);
    format!("{condition}|{keyword}|{head}|{items}|{label_count}|{strings}")
}

/// Whether a statement gives its value to a `REAL` variable.
fn assigns_to_real(unit: &ProgramUnit, statement: &Statement) -> bool {
    if !matches!(statement.kind, StatementKind::Assign | StatementKind::Data) {
        return false;
    }
    let target = statement.head.iter().flat_map(Expression::all_names).next();
    target.is_some_and(|name| unit.type_of(name) == Some(Type::Real))
}

/// Returns the canonical form of the strings in a statement.
fn canonical_strings(statement: &Statement) -> String {
    // The thesis declares nothing with a string, so one in a declaration need not be told apart.
    // The statements of a long declaration would each repeat all of its strings.
    let strings: &[String] = if statement.is_declaration() {
        &[]
    } else {
        &statement.code.strings
    };
    if statement.kind != StatementKind::Open {
        return format!("{strings:?}");
    }
    // In an `OPEN`, letter case matters only in the file's name, and order does not matter.
    let mut values: Vec<String> = strings
        .iter()
        .map(|value| value.trim_end().to_ascii_uppercase())
        .collect();
    values.sort();
    format!("{:?} {values:?}", statement.file_name())
}

/// Returns the canonical form of a `FORMAT`. Each string stands between two newlines, strings that
/// are side by side are joined, and a comma is kept only between two digits.
///
/// In `text`, each of the `strings` has been replaced by one apostrophe.
fn canonical_format(text: &str, strings: &[String]) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut strings = strings.iter();
    let mut canonical = String::new();
    for (offset, character) in text.char_indices() {
        match character {
            '\'' => {
                if canonical.ends_with('\n') {
                    // This string follows another directly, so remove that one's closing newline.
                    canonical.pop();
                } else {
                    canonical.push('\n');
                }
                if let Some(string) = strings.next() {
                    canonical.push_str(string);
                }
                canonical.push('\n');
            }
            ',' => {
                if text[..offset].ends_with(is_digit) && text[offset + 1..].starts_with(is_digit) {
                    canonical.push(',');
                }
            }
            _ => canonical.push(character),
        }
    }
    canonical
}

/// What the compiler does with an expression's value before it uses it.
#[derive(Clone, Copy, PartialEq)]
enum Conversion {
    None,
    /// The value is converted to `REAL`, so that `2` means the same as `2.`.
    ToReal,
}

/// Writes the canonical form of the expressions in one program unit.
struct ExpressionWriter<'a> {
    unit: &'a ProgramUnit,
}

impl ExpressionWriter<'_> {
    /// Writes an expression with brackets around every operation, and no redundant ones.
    fn write(&self, expression: &Expression, conversion: Conversion) -> String {
        match expression {
            Number(digits) => canonical_number(digits, conversion),
            Name(name) => name.clone(),
            Symbol(symbol) => symbol.to_string(),
            Keyword(keyword, value) => format!("{keyword}={}", self.write(value, Conversion::None)),
            Brackets(list) if list.len() == 1 => self.write(&list[0], conversion),
            Brackets(list) => format!("({})", self.write_list(list)),
            Call(name, arguments) if self.unit.is_routine_call(expression) => {
                let passing: String = arguments.iter().map(passing_mark).collect();
                format!("{name}({}){passing}", self.write_list(arguments))
            }
            Call(name, arguments) if name == "LOG" && self.unit.is_intrinsic(name) => {
                format!("ALOG({})", self.write_list(arguments))
            }
            Call(name, arguments) => format!("{name}({})", self.write_list(arguments)),
            Unary(operator, operand) => format!("({operator}{})", self.write(operand, conversion)),
            Binary(left, operator, right) => self.write_operation(left, operator, right),
        }
    }

    fn write_each(&self, list: &[Expression], conversion: Conversion) -> Vec<String> {
        list.iter()
            .map(|item| self.write(item, conversion))
            .collect()
    }

    fn write_list(&self, list: &[Expression]) -> String {
        self.write_each(list, Conversion::None).join(",")
    }

    /// Writes a binary operation. A blank follows its opening bracket, so that only a negation
    /// begins with `(-`.
    fn write_operation(&self, left: &Expression, operator: &str, right: &Expression) -> String {
        // A number is converted if the other operand is `REAL`. That does not hold for a power,
        // since a whole exponent is worked out in another way than a real one.
        let conversion_of = |operand: &Expression, other: &Expression| {
            let may_be_number = matches!(without_brackets(operand), Number(_) | Unary(..));
            if operator != "**" && may_be_number && self.is_certainly_real(other) {
                Conversion::ToReal
            } else {
                Conversion::None
            }
        };
        let left_text = self.write(left, conversion_of(left, right));
        let right_text = self.write(right, conversion_of(right, left));

        // Fortran reads -A*B as -(A*B), and (-A)*B is the same number.
        if matches!(operator, "*" | "/")
            && let Some(negated) = left_text.strip_prefix("(-")
            && let Some(magnitude) = negated.strip_suffix(')')
        {
            return format!("(-( {magnitude}{operator}{right_text}))");
        }
        format!("( {left_text}{operator}{right_text})")
    }

    /// Whether an expression is `REAL`. The answer is no wherever the type is not easy to tell.
    fn is_certainly_real(&self, expression: &Expression) -> bool {
        match without_brackets(expression) {
            Number(digits) => {
                Value::from_literal(digits).is_some_and(|value| value.data_type == Type::Real)
            }
            Call(name, arguments) if self.unit.is_intrinsic(name) => {
                REAL_INTRINSICS.contains(&name.as_str())
                    && arguments
                        .iter()
                        .any(|argument| self.is_certainly_real(argument))
            }
            Name(name) | Call(name, _) => self.unit.type_of(name) == Some(Type::Real),
            Unary("-", operand) => self.is_certainly_real(operand),
            Binary(left, "+" | "-" | "*" | "/" | "**", right) => {
                self.is_certainly_real(right) || self.is_certainly_real(left)
            }
            _ => false,
        }
    }
}

/// Writes a number by its value and type: `2` if `INTEGER`, `2e0` if `REAL`, and `2e0d` if
/// `DOUBLE PRECISION`.
fn canonical_number(digits: &str, conversion: Conversion) -> String {
    let Some(value) = Value::from_literal(digits) else {
        return digits.into();
    };
    let exact = value.number().double();
    let becomes_real = conversion == Conversion::ToReal && exact <= LARGEST_EXACT_INTEGER;
    match value.data_type {
        Type::Integer if !becomes_real => format!("{exact}"),
        Type::Integer | Type::Real => format!("{exact:e}"),
        Type::DoublePrecision => format!("{exact:e}d"),
    }
}

/// Returns `+` for a variable in brackets, and `-` for any other argument. The brackets matter
/// there, because they pass a copy, which the routine cannot change.
fn passing_mark(argument: &Expression) -> char {
    let is_copy = argument.name().is_none() && without_brackets(argument).name().is_some();
    if is_copy { '+' } else { '-' }
}

/// Removes any brackets that stand around a whole expression.
fn without_brackets(expression: &Expression) -> &Expression {
    match expression {
        Brackets(list) if list.len() == 1 => without_brackets(&list[0]),
        _ => expression,
    }
}
