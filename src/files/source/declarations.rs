//! Parses declarations, and the headers of program units.
//!
//! A declaration is split into statements that each say one thing about one name. For example,
//! `REAL A(9),B/1./` gives the type of A, the size of A, the type of B and the value of B. Because
//! of this splitting, two sources that group their declarations differently give the same
//! statements.
//!
//! Each `parse_` function returns `None` for code that it does not fully understand.
//!
//! The code arrives in upper case and without blanks. A [`Statement`] has a head, which is what it
//! is about, and a list of items.

use super::statement::{Statement, StatementKind};
use crate::fortran::expression::Type;
use crate::fortran::syntax::Expression::{self, Binary, Brackets, Call, Keyword, Name, Number};
use crate::fortran::syntax::{split_brackets, split_list, split_name, split_outside_brackets};

/// A repeated value in `DATA`, as in `3*0.68`, is expanded up to this count. A larger count can
/// only be meant to fill an array.
const MAX_EXPANDED_REPEATS: usize = 32;

/// Attributes that change no value in the reference build, which is the gfortran build of the old
/// program that bladeheat reproduces.
const HARMLESS_ATTRIBUTES: [&str; 3] = ["SAVE", "INTENT(IN)", "INTENT(INOUT)"];

/// How the names of the compiler's modules begin. Those modules hold no variables.
const INTRINSIC_MODULES: [&str; 3] = ["ISO_FORTRAN_ENV", "ISO_C_BINDING", "IEEE_"];

/// The words that may stand in front of `SUBROUTINE` or `FUNCTION`, other than a type.
const HEADER_PREFIXES: [&str; 3] = ["RECURSIVE", "PURE", "ELEMENTAL"];

const HEADER_KEYWORDS: [&str; 6] = [
    "SUBROUTINE",
    "FUNCTION",
    "ENTRY",
    "PROGRAM",
    "MODULE",
    "BLOCKDATA",
];

const TYPE_KEYWORDS: [&str; 6] = [
    "REAL",
    "INTEGER",
    "DOUBLEPRECISION",
    "LOGICAL",
    "CHARACTER",
    "COMPLEX",
];

/// Parses the first line of a program unit, or an `ENTRY`. `REAL FUNCTION F(X)` gives a second
/// statement, which declares the type of F.
pub(super) fn parse_header(text: &str) -> Option<Vec<Statement>> {
    let mut rest = text;
    for prefix in HEADER_PREFIXES {
        rest = rest.trim_start_matches(prefix);
    }
    let has_prefix = rest != text;

    let mut result_type = None;
    if let Some((data_type, after_type)) = split_type(rest)
        && after_type.starts_with("FUNCTION")
        && after_type.contains('(')
    {
        result_type = Some(data_type);
        rest = after_type;
    }

    let keyword = HEADER_KEYWORDS
        .into_iter()
        .find(|keyword| rest.starts_with(keyword))?;
    let rest = &rest[keyword.len()..];
    let (name, rest) = split_name(rest).unwrap_or(("", rest));
    let (arguments, suffix) = split_brackets(rest).unwrap_or(("", rest));
    if !suffix.is_empty() && !suffix.starts_with("RESULT(") {
        return None;
    }

    let header = if keyword == "ENTRY" {
        Statement::new(StatementKind::Entry, keyword)
    } else if has_prefix || !suffix.is_empty() {
        // A recursive routine does not keep its variables between calls. So a header with a prefix
        // or a `RESULT` gets the made-up keyword `PROCEDURE`, and never equals a plain one.
        Statement::new(StatementKind::Header, "PROCEDURE")
    } else {
        Statement::new(StatementKind::Header, keyword)
    };
    let header = header
        .with_head(vec![Name(name.into())])
        .with_items(Expression::parse_list(arguments)?);

    let mut statements = vec![header];
    if let Some(data_type) = result_type {
        statements.push(type_statement(data_type, name));
    }
    Some(statements)
}

/// Parses a declaration into at least one statement.
pub(super) fn parse_declaration(text: &str) -> Option<Vec<Statement>> {
    let after = |keyword: &str| Some(text.strip_prefix(keyword)?.trim_start_matches("::"));

    let statements: Vec<Statement> = if let Some((data_type, rest)) = split_type(text) {
        parse_typed_variables(data_type, rest)?
    } else if let Some(list) = after("DIMENSION") {
        let arrays = Expression::parse_list(list)?;
        arrays.into_iter().map(dimension_statement).collect()
    } else if let Some((list, "")) = after("PARAMETER").and_then(split_brackets) {
        parse_parameters(list)?
    } else if let Some(lists) = after("DATA") {
        parse_data(lists)?
    } else if let Some(rules) = after("IMPLICIT") {
        split_list(rules)
            .map(parse_implicit_rule)
            .collect::<Option<_>>()?
    } else if let Some(lists) = after("COMMON") {
        parse_groups(StatementKind::Common, "COMMON", lists)?
    } else if let Some(lists) = after("NAMELIST") {
        parse_groups(StatementKind::Namelist, "NAMELIST", lists)?
    } else {
        vec![parse_use(text.strip_prefix("USE")?)?]
    };

    if statements.is_empty() {
        return None;
    }
    Some(statements)
}

fn type_statement(data_type: Option<Type>, name: &str) -> Statement {
    Statement::new(StatementKind::Declare(data_type), "TYPE").with_head(vec![Name(name.into())])
}

fn dimension_statement(array: Expression) -> Statement {
    Statement::new(StatementKind::Dimension, "DIMENSION").with_head(vec![array])
}

/// If `text` starts with a type, returns that type and the rest. The type is `None` if it is not
/// one that [`Type`] has.
fn split_type(text: &str) -> Option<(Option<Type>, &str)> {
    let keyword = TYPE_KEYWORDS
        .into_iter()
        .find(|keyword| text.starts_with(keyword))?;
    let (kind, rest) = split_kind(&text[keyword.len()..]);

    let data_type = match (keyword, kind) {
        ("REAL", "" | "4") => Some(Type::Real),
        ("REAL", "8" | "KIND(1.D0)" | "KIND(1D0)") | ("DOUBLEPRECISION", "") => {
            Some(Type::DoublePrecision)
        }
        ("INTEGER", "" | "4") => Some(Type::Integer),
        _ => None,
    };
    Some((data_type, rest))
}

/// Splits off the kind that may follow a type's keyword. It is `8` in `(8)`, `(KIND=8)` and `*8`.
fn split_kind(text: &str) -> (&str, &str) {
    if let Some((kind, rest)) = split_brackets(text.trim_start_matches('*')) {
        (kind.trim_start_matches("KIND="), rest)
    } else if let Some(after_star) = text.strip_prefix('*') {
        let first_non_digit = after_star.find(|c: char| !c.is_ascii_digit());
        after_star.split_at(first_non_digit.unwrap_or(after_star.len()))
    } else {
        ("", text)
    }
}

/// Parses what follows a type, such as `,PARAMETER::A=1.,B=2.` or `A(9),B/1./`.
fn parse_typed_variables(data_type: Option<Type>, text: &str) -> Option<Vec<Statement>> {
    let (attributes, mut list) = text.split_once("::").unwrap_or(("", text));
    let attributes = Attributes::parse(attributes)?;

    let mut statements = Vec::new();
    while !list.is_empty() {
        let (name, rest) = split_name(list)?;
        statements.push(type_statement(data_type, name));

        let (sizes, mut rest) = split_brackets(rest).unwrap_or(("", rest));
        let sizes = Expression::parse_list(sizes)?;
        if !sizes.is_empty() {
            statements.push(dimension_statement(Call(name.into(), sizes)));
        } else if let Some(sizes) = &attributes.sizes {
            statements.push(dimension_statement(Call(name.into(), sizes.clone())));
        }

        // A length after the name, as in `TITLE*80`, would change a numeric type. So it is skipped
        // only for a type whose values are not tracked anyway, such as `CHARACTER`.
        if data_type.is_none()
            && let Some(length) = rest.strip_prefix('*')
        {
            rest = length.trim_start_matches(|c: char| c.is_ascii_digit());
        }

        // The initial value is written as `B/1./` or as `B=1.`.
        if let Some(after_slash) = rest.strip_prefix('/') {
            let (values, rest) = after_slash.split_once('/')?;
            statements.extend(data_statements(vec![Name(name.into())], values)?);
            list = rest.trim_start_matches(',');
        } else if let Some(after_equals) = rest.strip_prefix('=') {
            let (value, rest) =
                split_outside_brackets(after_equals, ',').unwrap_or((after_equals, ""));
            let statement = Statement::new(attributes.value_kind, "DATA")
                .with_head(vec![Name(name.into())])
                .with_items(vec![Expression::parse(value)?]);
            statements.push(statement);
            list = rest;
        } else if rest.is_empty() {
            break;
        } else {
            list = rest.strip_prefix(',')?;
        }
    }
    Some(statements)
}

/// What the attributes in front of `::` say about every name in a declaration.
struct Attributes {
    /// Whether `NAME=VALUE` gives an initial value (`Data`) or a named constant (`Parameter`).
    value_kind: StatementKind,
    /// The sizes in a `DIMENSION` attribute.
    sizes: Option<Vec<Expression>>,
}

impl Attributes {
    fn parse(list: &str) -> Option<Self> {
        let mut attributes = Self {
            value_kind: StatementKind::Data,
            sizes: None,
        };
        for attribute in split_list(list.trim_start_matches(',')) {
            if HARMLESS_ATTRIBUTES.contains(&attribute) {
                continue;
            }
            match Expression::parse(attribute)? {
                Name(word) if word == "PARAMETER" => {
                    attributes.value_kind = StatementKind::Parameter;
                }
                Call(word, sizes) if word == "DIMENSION" => attributes.sizes = Some(sizes),
                _ => return None,
            }
        }
        Some(attributes)
    }
}

/// Parses the list in `PARAMETER(A=1.,B=2.)`.
fn parse_parameters(list: &str) -> Option<Vec<Statement>> {
    let mut statements = Vec::new();
    for item in Expression::parse_list(list)? {
        let Keyword(name, value) = item else {
            return None;
        };
        let statement = Statement::new(StatementKind::Parameter, "PARAMETER")
            .with_head(vec![Name(name)])
            .with_items(vec![*value]);
        statements.push(statement);
    }
    Some(statements)
}

/// Parses what follows `DATA`, such as `A,B/1.,2./,C/3./`.
fn parse_data(text: &str) -> Option<Vec<Statement>> {
    let lists: Vec<&str> = text.strip_suffix('/')?.split('/').collect();
    let mut statements = Vec::new();
    for pair in lists.chunks(2) {
        let [variables, values] = pair else {
            return None;
        };
        let variables = Expression::parse_list(variables.trim_start_matches(','))?;
        statements.extend(data_statements(variables, values)?);
    }
    Some(statements)
}

/// Makes a `DATA` statement for each variable if each has one value, and otherwise one for all.
fn data_statements(variables: Vec<Expression>, values: &str) -> Option<Vec<Statement>> {
    let values: Vec<Expression> = Expression::parse_list(values)?
        .into_iter()
        .flat_map(expand_repeat)
        .collect();
    let statement = |head: Expression, values: Vec<Expression>| {
        Statement::new(StatementKind::Data, "DATA")
            .with_head(vec![head])
            .with_items(values)
    };

    // A binary expression here may be a repeat, such as `99*0.`, that was too long to expand.
    let has_one_value_each = variables.len() == values.len()
        && variables.iter().all(|variable| variable.name().is_some())
        && !values.iter().any(|value| matches!(value, Binary(..)));
    if !has_one_value_each {
        // The brackets keep the statement from being taken for one variable with one value.
        return Some(vec![statement(Brackets(variables), values)]);
    }

    let statements = variables
        .into_iter()
        .zip(values)
        .map(|(variable, value)| statement(variable, vec![value]))
        .collect();
    Some(statements)
}

/// Expands `3*0.68` into three values. Any other value stays as it is.
fn expand_repeat(value: Expression) -> Vec<Expression> {
    if let Binary(count, "*", repeated) = &value
        && let Number(count) = &**count
        && let Ok(count) = count.parse::<usize>()
        && count <= MAX_EXPANDED_REPEATS
    {
        return vec![(**repeated).clone(); count];
    }
    vec![value]
}

/// Parses one rule of an `IMPLICIT` statement, such as `REAL*8(A-H,O-Z)`.
fn parse_implicit_rule(rule: &str) -> Option<Statement> {
    let (type_text, letters) = rule.strip_suffix(')')?.rsplit_once('(')?;
    let (data_type, rest) = split_type(type_text)?;
    if !rest.is_empty() {
        return None;
    }
    let letters = Expression::parse_list(letters)?;
    Some(Statement::new(StatementKind::Implicit(data_type), "IMPLICIT").with_items(letters))
}

/// Parses what follows `COMMON` or `NAMELIST`, such as `/GAS/T,P,/TABLE/X(9)`.
fn parse_groups(kind: StatementKind, keyword: &'static str, text: &str) -> Option<Vec<Statement>> {
    // Names and lists of members alternate. The members before the first slash have no name.
    let mut pieces = vec![""];
    pieces.extend(text.split('/'));

    let mut statements = Vec::new();
    for pair in pieces.chunks(2) {
        let &[group_name, members] = pair else {
            return None;
        };
        let members = Expression::parse_list(members.trim_end_matches(','))?;
        if members.is_empty() {
            continue;
        }

        let mut member_names = Vec::new();
        for member in &members {
            member_names.push(Name(member.name()?.into()));
        }
        let group = Statement::new(kind, keyword)
            .with_head(vec![Name(group_name.into())])
            .with_items(member_names);
        statements.push(group);

        for member in members {
            if matches!(member, Call(..)) {
                statements.push(dimension_statement(member));
            }
        }
    }
    Some(statements)
}

/// Parses what follows `USE`. A list that picks or renames a module's variables is not understood.
fn parse_use(text: &str) -> Option<Statement> {
    let text = text
        .trim_start_matches(",INTRINSIC")
        .trim_start_matches("::");
    let (module, rest) = split_name(text)?;
    if INTRINSIC_MODULES
        .iter()
        .any(|prefix| module.starts_with(prefix))
    {
        return Some(Statement::new(StatementKind::NoEffect, "USE"));
    }
    if !rest.is_empty() {
        return None;
    }
    Some(Statement::new(StatementKind::Use, "USE").with_head(vec![Name(module.into())]))
}
