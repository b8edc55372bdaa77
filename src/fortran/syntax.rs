//! The grammar of Fortran's expressions and lists.
//!
//! The text is in upper case and has no blanks. A single `'` stands for each quoted string.

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{alpha1, alphanumeric1, char, digit1, one_of};
use nom::combinator::{all_consuming, not, opt, recognize, value};
use nom::multi::{many0, many0_count, separated_list0};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

/// The parser is recursive, so these bound its use of the stack. The length is that of Fortran 77's longest statement.
const MAX_LENGTH: usize = 1320;
const MAX_DEPTH: usize = 40;

/// Each comparison has two spellings. One that begins another comes after it.
const COMPARISONS: [(&str, &str); 6] = [
    (".LE.", "<="),
    (".LT.", "<"),
    (".GE.", ">="),
    (".GT.", ">"),
    (".EQ.", "=="),
    (".NE.", "/="),
];

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Expression {
    /// As it was typed.
    Number(String),
    Name(String),
    /// A function's value, or an array's element.
    Call(String, Vec<Self>),
    /// One expression in brackets, or the list of an implied `DO`.
    Brackets(Vec<Self>),
    Unary(&'static str, Box<Self>),
    Binary(Box<Self>, &'static str, Box<Self>),
    /// `NAME=VALUE` in a list.
    Keyword(String, Box<Self>),
    /// A string, a logical constant, `*`, or the missing end of a range.
    Symbol(&'static str),
}

use Expression::{Binary, Brackets, Call, Keyword, Name, Number, Symbol, Unary};

impl Expression {
    /// One item of a list: an expression, a range, `NAME=VALUE` or `*`.
    pub fn parse(text: &str) -> Option<Self> {
        let is_small =
            text.len() <= MAX_LENGTH && depths(text).all(|(.., depth)| depth <= MAX_DEPTH);
        let parsed = (is_small && !text.is_empty()).then(|| all_consuming(item).parse(text).ok());
        parsed.flatten().map(|(_, expression)| expression)
    }

    /// Items between commas.
    pub fn parse_list(text: &str) -> Option<Vec<Self>> {
        items(text).map(Self::parse).collect()
    }

    /// The variable, array or function that it is or refers to.
    pub fn name(&self) -> Option<&str> {
        match self {
            Name(name) | Call(name, _) => Some(name),
            _ => None,
        }
    }

    /// Itself, and every expression within it.
    pub fn parts(&self) -> Vec<&Self> {
        let (mut parts, mut pending) = (Vec::new(), vec![self]);
        while let Some(part) = pending.pop() {
            match part {
                Call(_, list) | Brackets(list) => pending.extend(list.iter().rev()),
                Unary(_, inner) | Keyword(_, inner) => pending.push(inner),
                Binary(a, _, b) => pending.extend([&**b, &**a]),
                Number(_) | Name(_) | Symbol(_) => {}
            }
            parts.push(part);
        }
        parts
    }
}

/// Each character with its place, and with the number of brackets that are open after it.
fn depths(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    text.char_indices().scan(0usize, |depth, (at, c)| {
        *depth = (*depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        Some((at, c, *depth))
    })
}

/// The text before and after the first `separator` that is outside all brackets.
pub(crate) fn split_outside(text: &str, separator: char) -> Option<(&str, &str)> {
    let (at, ..) = depths(text).find(|&(_, c, depth)| c == separator && depth == 0)?;
    Some((&text[..at], &text[at + separator.len_utf8()..]))
}

/// What is inside the brackets that `text` starts with, and what follows them.
pub(crate) fn split_brackets(text: &str) -> Option<(&str, &str)> {
    let (inside, rest) = split_outside(text.starts_with('(').then_some(text)?, ')')?;
    Some((&inside[1..], rest))
}

/// The parts of a list, between the commas that are outside all brackets.
pub(crate) fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(list).filter(|list| !list.is_empty());
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some((item, after)) = split_outside(text, ',') else {
            return Some(text);
        };
        rest = Some(after);
        Some(item)
    })
}

/// The Fortran name that `text` starts with, and what follows it.
pub(crate) fn split_name(text: &str) -> Option<(&str, &str)> {
    name(text).ok().map(|(rest, name)| (name, rest))
}

type Parsed<'a, T = Expression> = IResult<&'a str, T>;

fn name(input: &str) -> Parsed<'_, &str> {
    recognize((alpha1, many0_count(alt((alphanumeric1, tag("_")))))).parse(input)
}

fn item(input: &str) -> Parsed<'_> {
    let keyword = terminated(name, (char('='), not(char('='))));
    let end = || opt(alt((logical, symbol("*").map(Symbol)))).map(|end| end.unwrap_or(Symbol("")));
    let range = (end(), many0((symbol(":"), end()))).map(from_the_left);
    (opt(keyword), range)
        .map(|(keyword, value)| match keyword {
            Some(name) => Keyword(name.into(), value.into()),
            None => value,
        })
        .parse(input)
}

fn symbol<'a>(
    text: &'static str,
) -> impl Parser<&'a str, Output = &'static str, Error = nom::error::Error<&'a str>> {
    value(text, tag(text))
}

fn from_the_left((first, rest): (Expression, Vec<(&'static str, Expression)>)) -> Expression {
    rest.into_iter().fold(first, |a, (operator, b)| {
        Binary(a.into(), operator, b.into())
    })
}

fn logical(input: &str) -> Parsed<'_> {
    (conjunction, many0((symbol(".OR."), conjunction)))
        .map(from_the_left)
        .parse(input)
}

fn conjunction(input: &str) -> Parsed<'_> {
    (negation, many0((symbol(".AND."), negation)))
        .map(from_the_left)
        .parse(input)
}

fn negation(input: &str) -> Parsed<'_> {
    (opt(symbol(".NOT.")), comparison)
        .map(prefixed)
        .parse(input)
}

fn comparison(input: &str) -> Parsed<'_> {
    let (rest, a) = sum(input)?;
    let operator = |&(word, signs): &(&'static str, &str)| {
        Some((word, rest.strip_prefix(word).or(rest.strip_prefix(signs))?))
    };
    let Some((operator, rest)) = COMPARISONS.iter().find_map(operator) else {
        return Ok((rest, a));
    };
    let (rest, b) = sum(rest)?;
    Ok((rest, Binary(a.into(), operator, b.into())))
}

fn sum(input: &str) -> Parsed<'_> {
    (
        product,
        many0((alt((symbol("+"), symbol("-"), symbol("//"))), product)),
    )
        .map(from_the_left)
        .parse(input)
}

fn product(input: &str) -> Parsed<'_> {
    (signed, many0((alt((symbol("*"), symbol("/"))), signed)))
        .map(from_the_left)
        .parse(input)
}

/// gfortran allows a sign after an operator, as in `10.**-5`.
fn signed(input: &str) -> Parsed<'_> {
    (alt((value(None, char('+')), opt(symbol("-")))), power)
        .map(prefixed)
        .parse(input)
}

fn prefixed((operator, operand): (Option<&'static str>, Expression)) -> Expression {
    match operator {
        Some(operator) => Unary(operator, operand.into()),
        None => operand,
    }
}

fn power(input: &str) -> Parsed<'_> {
    (operand, opt((symbol("**"), signed)))
        .map(|(base, exponent)| from_the_left((base, Vec::from_iter(exponent))))
        .parse(input)
}

fn operand(input: &str) -> Parsed<'_> {
    let named = (name, opt(bracketed)).map(|(name, arguments)| match arguments {
        Some(arguments) => Call(name.into(), arguments),
        None => Name(name.into()),
    });
    let constant = alt((symbol("'"), symbol(".TRUE."), symbol(".FALSE."))).map(Symbol);
    alt((
        number.map(|digits| Number(digits.into())),
        named,
        bracketed.map(Brackets),
        constant,
    ))
    .parse(input)
}

fn bracketed(input: &str) -> Parsed<'_, Vec<Expression>> {
    delimited(
        (char('('), not(char(','))),
        separated_list0(char(','), preceded(not(char(')')), item)),
        char(')'),
    )
    .parse(input)
}

fn number(input: &str) -> Parsed<'_, &str> {
    // The point in `1.EQ.I` belongs to the operator.
    let point = terminated(char('.'), not((alpha1, char('.'))));
    // Not `digit0`: at the end of a `&str`, nom 8.0 leaves its digits out of what is recognised.
    let mantissa = alt((
        recognize((digit1, opt((point, opt(digit1))))),
        recognize((char('.'), digit1)),
    ));
    recognize((
        mantissa,
        opt((one_of("ED"), opt(one_of("+-")), digit1)),
        opt((char('_'), one_of("48"))),
    ))
    .parse(input)
}
