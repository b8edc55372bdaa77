//! The headers and declarations that are understood. One of several names becomes a statement for each.

use super::statement::{Statement, Verb};
use crate::fortran::expression::Type;
use crate::fortran::syntax::Expression::{self, Binary, Call, Keyword, Name, Number};
use crate::fortran::syntax::{items, split_brackets, split_name, split_outside};

/// A repeat in `DATA`, as in `3*0.68`, is written out up to this count. A larger one can only fill an array.
const MOST_REPEATS: usize = 32;
/// These attributes change no value in the reference build.
const IDLE_ATTRIBUTES: [&str; 3] = ["SAVE", "INTENT(IN)", "INTENT(INOUT)"];
/// These modules come with the compiler, and hold no variable.
const INTRINSIC_MODULES: [&str; 3] = ["ISO_FORTRAN_ENV", "ISO_C_BINDING", "IEEE_"];

fn about(verb: Verb, word: &'static str, subject: Expression) -> Statement {
    Statement::new(verb, word, vec![subject], Vec::new())
}

/// The first line of a routine, or of another part of a program.
pub(super) fn header(text: &str) -> Option<Vec<Statement>> {
    // A recursive routine does not keep its variables, so it has a word of its own.
    let plain = ["RECURSIVE", "PURE", "ELEMENTAL"]
        .iter()
        .fold(text, |text, word| text.trim_start_matches(word));
    let typed =
        split_type(plain).filter(|(_, rest)| rest.starts_with("FUNCTION") && rest.contains('('));
    let rest = typed.map_or(plain, |(_, rest)| rest);
    let words = [
        "SUBROUTINE",
        "FUNCTION",
        "ENTRY",
        "PROGRAM",
        "MODULE",
        "BLOCKDATA",
    ];
    let word = words.into_iter().find(|word| rest.starts_with(word))?;
    let (name, rest) = split_name(&rest[word.len()..]).unwrap_or(("", &rest[word.len()..]));
    let (arguments, suffix) = split_brackets(rest).unwrap_or(("", rest));
    let is_plain = plain == text && suffix.is_empty();
    let verb = if word == "ENTRY" {
        Verb::Entry
    } else {
        Verb::Header
    };
    let word = if is_plain || verb == Verb::Entry {
        word
    } else {
        "PROCEDURE"
    };
    let header = Statement::new(
        verb,
        word,
        vec![Name(name.into())],
        Expression::parse_list(arguments)?,
    );
    let result = typed.map(|(of_type, _)| about(Verb::Declare(of_type), "TYPE", Name(name.into())));
    (suffix.is_empty() || suffix.starts_with("RESULT("))
        .then(|| [header].into_iter().chain(result).collect())
}

pub(super) fn declaration(text: &str) -> Option<Vec<Statement>> {
    let after = |word: &str| {
        text.strip_prefix(word)
            .map(|rest| rest.trim_start_matches("::"))
    };
    let statements: Vec<Statement> = if let Some((of_type, rest)) = split_type(text) {
        typed(of_type, rest)?
    } else if let Some(list) = after("DIMENSION") {
        Expression::parse_list(list)?
            .into_iter()
            .map(|array| about(Verb::Dimension, "DIMENSION", array))
            .collect()
    } else if let Some((list, "")) = after("PARAMETER").and_then(split_brackets) {
        Expression::parse_list(list)?
            .into_iter()
            .map(parameter)
            .collect::<Option<_>>()?
    } else if let Some(lists) = after("DATA") {
        let parts: Vec<&str> = lists.strip_suffix('/')?.split('/').collect();
        let pair = |pair: &[&str]| {
            data(
                Expression::parse_list(pair[0].trim_start_matches(','))?,
                pair.get(1)?,
            )
        };
        parts
            .chunks(2)
            .map(pair)
            .collect::<Option<Vec<_>>>()?
            .concat()
    } else if let Some(rules) = after("IMPLICIT") {
        items(rules).map(implicit).collect::<Option<_>>()?
    } else if let Some(lists) = after("COMMON") {
        groups(Verb::Common, "COMMON", lists)?
    } else if let Some(lists) = after("NAMELIST") {
        groups(Verb::Namelist, "NAMELIST", lists)?
    } else {
        vec![module(text.strip_prefix("USE")?)?]
    };
    Some(statements).filter(|statements| !statements.is_empty())
}

/// The type that `text` starts with, and the rest.
fn split_type(text: &str) -> Option<(Option<Type>, &str)> {
    let words = [
        "REAL",
        "INTEGER",
        "DOUBLEPRECISION",
        "LOGICAL",
        "CHARACTER",
        "COMPLEX",
    ];
    let word = words.into_iter().find(|word| text.starts_with(word))?;
    let rest = &text[word.len()..];
    let (kind, rest) = match (
        split_brackets(rest.trim_start_matches('*')),
        rest.strip_prefix('*'),
    ) {
        (Some((kind, rest)), _) => (kind.trim_start_matches("KIND="), rest),
        (None, Some(rest)) => rest.split_at(
            rest.find(|c: char| !c.is_ascii_digit())
                .unwrap_or(rest.len()),
        ),
        (None, None) => ("", rest),
    };
    let of_type = match (word, kind) {
        ("REAL", "" | "4") => Some(Type::Real),
        ("REAL", "8" | "KIND(1.D0)" | "KIND(1D0)") | ("DOUBLEPRECISION", "") => {
            Some(Type::DoublePrecision)
        }
        ("INTEGER", "" | "4") => Some(Type::Integer),
        _ => None,
    };
    Some((of_type, rest))
}

/// What follows a type: `,PARAMETER::A=1.,B=2.`, or `A(9),B/1./`.
fn typed(of_type: Option<Type>, text: &str) -> Option<Vec<Statement>> {
    let (attributes, mut list) = text.split_once("::").unwrap_or(("", text));
    let (mut verb, mut sizes) = (Verb::Data, None);
    for attribute in
        items(attributes.trim_start_matches(',')).filter(|own| !IDLE_ATTRIBUTES.contains(own))
    {
        match Expression::parse(attribute)? {
            Name(word) if word == "PARAMETER" => verb = Verb::Parameter,
            Call(word, list) if word == "DIMENSION" => sizes = Some(list),
            _ => return None,
        }
    }
    let mut statements = Vec::new();
    while !list.is_empty() {
        let (name, rest) = split_name(list)?;
        let (own_sizes, rest) = split_brackets(rest).unwrap_or(("", rest));
        let sizes = Some(Expression::parse_list(own_sizes)?)
            .filter(|own| !own.is_empty())
            .or(sizes.clone());
        // A length of its own, as in `TITLE*80`, is understood only where the type is no plain number anyway.
        let length = rest.strip_prefix('*').filter(|_| of_type.is_none());
        let rest = length.map_or(rest, |rest| {
            rest.trim_start_matches(|c: char| c.is_ascii_digit())
        });
        statements.push(about(Verb::Declare(of_type), "TYPE", Name(name.into())));
        statements.extend(
            sizes.map(|sizes| about(Verb::Dimension, "DIMENSION", Call(name.into(), sizes))),
        );
        list = if let Some((values, rest)) =
            rest.strip_prefix('/').and_then(|rest| rest.split_once('/'))
        {
            statements.extend(data(vec![Name(name.into())], values)?);
            rest.trim_start_matches(',')
        } else if let Some(rest) = rest.strip_prefix('=') {
            let (value, rest) = split_outside(rest, ',').unwrap_or((rest, ""));
            statements.push(Statement::new(
                verb,
                "DATA",
                vec![Name(name.into())],
                vec![Expression::parse(value)?],
            ));
            rest
        } else {
            rest.strip_prefix(',')
                .or(Some(rest).filter(|rest| rest.is_empty()))?
        };
    }
    Some(statements)
}

fn parameter(item: Expression) -> Option<Statement> {
    let Keyword(name, value) = item else {
        return None;
    };
    Some(Statement::new(
        Verb::Parameter,
        "PARAMETER",
        vec![Name(name)],
        vec![*value],
    ))
}

/// A statement for each variable if each has one value, and otherwise one for all.
fn data(variables: Vec<Expression>, values: &str) -> Option<Vec<Statement>> {
    let written_out = |value: Expression| {
        if let Binary(count, "*", repeated) = &value
            && let Number(count) = &**count
            && let Ok(count @ ..=MOST_REPEATS) = count.parse()
        {
            return vec![(**repeated).clone(); count];
        }
        vec![value]
    };
    let values: Vec<Expression> = Expression::parse_list(values)?
        .into_iter()
        .flat_map(written_out)
        .collect();
    let statement = |variables, values| Statement::new(Verb::Data, "DATA", variables, values);
    let is_one_each = variables.len() == values.len()
        && variables.iter().all(|variable| variable.name().is_some())
        && !values.iter().any(|value| matches!(value, Binary(..)));
    Some(match is_one_each {
        true => variables
            .into_iter()
            .zip(values)
            .map(|(one, value)| statement(vec![one], vec![value]))
            .collect(),
        // The brackets keep it from being taken for one variable with one value.
        false => vec![statement(vec![Expression::Brackets(variables)], values)],
    })
}

/// `REAL*8(A-H,O-Z)`
fn implicit(rule: &str) -> Option<Statement> {
    let (of_type, letters) = rule.strip_suffix(')')?.rsplit_once('(')?;
    let (of_type, "") = split_type(of_type)? else {
        return None;
    };
    Some(Statement::new(
        Verb::Implicit(of_type),
        "IMPLICIT",
        Vec::new(),
        Expression::parse_list(letters)?,
    ))
}

/// `/GAS/T,P,/TABLE/X(9)`. The first group need not have a name.
fn groups(verb: Verb, word: &'static str, lists: &str) -> Option<Vec<Statement>> {
    let parts: Vec<&str> = [""].into_iter().chain(lists.split('/')).collect();
    let mut statements = Vec::new();
    for pair in parts.chunks(2) {
        let members = Expression::parse_list(pair.get(1)?.trim_end_matches(','))?;
        let names = members
            .iter()
            .map(|member| Some(Name(member.name()?.into())))
            .collect::<Option<Vec<_>>>()?;
        statements.extend(
            (!names.is_empty())
                .then(|| Statement::new(verb, word, vec![Name(pair[0].into())], names)),
        );
        let arrays = members
            .into_iter()
            .filter(|member| matches!(member, Call(..)));
        statements.extend(arrays.map(|array| about(Verb::Dimension, "DIMENSION", array)));
    }
    Some(statements)
}

/// What follows `USE`, unless it picks or renames a module's variables.
fn module(text: &str) -> Option<Statement> {
    let (name, rest) = split_name(
        text.trim_start_matches(",INTRINSIC")
            .trim_start_matches("::"),
    )?;
    if INTRINSIC_MODULES
        .iter()
        .any(|module| name.starts_with(module))
    {
        return Some(Statement::new(Verb::Nothing, "USE", Vec::new(), Vec::new()));
    }
    rest.is_empty()
        .then(|| about(Verb::Use, "USE", Name(name.into())))
}
