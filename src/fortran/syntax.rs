//! The grammar of Fortran's expressions and lists.
//!
//! Every function here expects text in upper case, without blanks, in which a single `'` stands
//! for each quoted string.
//!
//! [`Expression::parse`] builds a tree by recursive descent, with one function for each level of
//! precedence. The `split_` functions cut text at its brackets and commas without parsing it.

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{alpha1, alphanumeric1, char, digit1, one_of};
use nom::combinator::{all_consuming, not, opt, recognize, value};
use nom::multi::{many0, many0_count, separated_list0};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use Expression::{Binary, Brackets, Call, Keyword, Name, Number, Symbol, Unary};

/// The longest text that is parsed, which bounds the recursive parser's use of the stack. It is
/// the length of Fortran 77's longest statement.
const MAX_LENGTH: usize = 1320;

/// The deepest nesting of brackets that is parsed, which bounds the parser's use of the stack.
const MAX_DEPTH: usize = 40;

/// The two spellings of each comparison. `<=` comes before `<`, and `>=` before `>`, because the
/// first spelling that fits is taken.
const COMPARISONS: [(&str, &str); 6] = [
    (".LE.", "<="),
    (".LT.", "<"),
    (".GE.", ">="),
    (".GT.", ">"),
    (".EQ.", "=="),
    (".NE.", "/="),
];

/// A Fortran expression, or another item that may stand in a list.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Expression {
    /// A number, as it was typed.
    Number(String),
    /// A variable.
    Name(String),
    /// A call of a function, or an element of an array. The two look alike.
    Call(String, Vec<Self>),
    /// One expression in brackets, or the list of an implied `DO`.
    Brackets(Vec<Self>),
    /// `-` or `.NOT.`, and its operand.
    Unary(&'static str, Box<Self>),
    /// The left operand, the operator and the right operand. A range has the operator `:`.
    Binary(Box<Self>, &'static str, Box<Self>),
    /// `NAME=VALUE` in a list.
    Keyword(String, Box<Self>),
    /// A string (`'`), a logical constant, `*`, or the missing end of a range (empty).
    Symbol(&'static str),
}

impl Expression {
    /// Parses one item of a list: an expression, a range, `NAME=VALUE` or `*`.
    pub fn parse(text: &str) -> Option<Self> {
        if text.is_empty() || text.len() > MAX_LENGTH {
            return None;
        }
        if nested_chars(text).any(|nested| nested.depth > MAX_DEPTH) {
            return None;
        }
        let (_, expression) = all_consuming(list_item).parse(text).ok()?;
        Some(expression)
    }

    /// Parses a list of items that commas separate.
    pub fn parse_list(text: &str) -> Option<Vec<Self>> {
        split_list(text).map(Self::parse).collect()
    }

    /// The name of the variable, array or function, if the expression is one.
    pub fn name(&self) -> Option<&str> {
        match self {
            Name(name) | Call(name, _) => Some(name),
            _ => None,
        }
    }

    /// Whether the expression is a quoted string.
    pub fn is_string(&self) -> bool {
        matches!(self, Symbol("'"))
    }

    /// The expression itself and every expression within it, each before its operands, and from
    /// left to right.
    pub fn subexpressions(&self) -> Vec<&Self> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(expression) = pending.pop() {
            match expression {
                Call(_, list) | Brackets(list) => pending.extend(list.iter().rev()),
                Unary(_, inner) | Keyword(_, inner) => pending.push(inner),
                Binary(left, _, right) => {
                    pending.push(right);
                    pending.push(left);
                }
                Number(_) | Name(_) | Symbol(_) => {}
            }
            found.push(expression);
        }
        found
    }

    /// The names of all the variables, arrays and functions in the expression, from left to right.
    pub fn all_names(&self) -> impl Iterator<Item = &str> {
        self.subexpressions().into_iter().filter_map(Self::name)
    }
}

/// A character of a text, and how deep in brackets it is.
struct NestedChar {
    offset: usize,
    character: char,
    /// The number of brackets that are open after the character.
    depth: usize,
}

fn nested_chars(text: &str) -> impl Iterator<Item = NestedChar> {
    text.char_indices()
        .scan(0usize, |depth, (offset, character)| {
            match character {
                '(' => *depth += 1,
                ')' => *depth = depth.saturating_sub(1),
                _ => {}
            }
            Some(NestedChar {
                offset,
                character,
                depth: *depth,
            })
        })
}

/// Splits `text` at the first `separator` that is outside all brackets.
pub(crate) fn split_outside_brackets(text: &str, separator: char) -> Option<(&str, &str)> {
    let found =
        nested_chars(text).find(|nested| nested.character == separator && nested.depth == 0)?;
    let (before, rest) = text.split_at(found.offset);
    Some((before, &rest[separator.len_utf8()..]))
}

/// If `text` starts with a bracket, returns what is inside that pair and what follows it.
pub(crate) fn split_brackets(text: &str) -> Option<(&str, &str)> {
    if !text.starts_with('(') {
        return None;
    }
    let (opened, rest) = split_outside_brackets(text, ')')?;
    Some((&opened[1..], rest))
}

/// Splits a list at the commas that are outside all brackets. An empty list has no items.
pub(crate) fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let mut remaining = if list.is_empty() { None } else { Some(list) };
    std::iter::from_fn(move || {
        let text = remaining.take()?;
        let Some((item, rest)) = split_outside_brackets(text, ',') else {
            return Some(text);
        };
        remaining = Some(rest);
        Some(item)
    })
}

/// If `text` starts with a Fortran name, returns that name and what follows it.
pub(crate) fn split_name(text: &str) -> Option<(&str, &str)> {
    let (rest, name) = name(text).ok()?;
    Some((name, rest))
}

/// The text that a parser has left unread, and what it has read.
type Parsed<'a, T = Expression> = IResult<&'a str, T>;

/// Parses a letter, followed by any letters, digits and underscores.
fn name(input: &str) -> Parsed<'_, &str> {
    recognize((alpha1, many0_count(alt((alphanumeric1, tag("_")))))).parse(input)
}

/// Parses an expression or a range, which may have `NAME=` in front.
fn list_item(input: &str) -> Parsed<'_> {
    // `NAME==` begins a comparison.
    let (input, keyword) = opt(terminated(name, (char('='), not(char('='))))).parse(input)?;
    let (input, range) = (range_end, many0((symbol(":"), range_end)))
        .map(group_from_left)
        .parse(input)?;

    let item = match keyword {
        Some(name) => Keyword(name.into(), range.into()),
        None => range,
    };
    Ok((input, item))
}

/// Parses what may stand on either side of a colon: an expression, `*`, or nothing.
fn range_end(input: &str) -> Parsed<'_> {
    let (input, end) = opt(alt((disjunction, symbol("*").map(Symbol)))).parse(input)?;
    Ok((input, end.unwrap_or(Symbol(""))))
}

/// Makes a parser for exactly this text. Unlike [`tag`]'s, its result outlives the input.
fn symbol<'a>(
    text: &'static str,
) -> impl Parser<&'a str, Output = &'static str, Error = nom::error::Error<&'a str>> {
    value(text, tag(text))
}

/// Builds the tree for a chain of operations, so that `A-B-C` means `(A-B)-C`.
fn group_from_left((first, rest): (Expression, Vec<(&'static str, Expression)>)) -> Expression {
    let mut left = first;
    for (operator, right) in rest {
        left = Binary(left.into(), operator, right.into());
    }
    left
}

/// Applies a unary operator, if there is one.
fn apply_prefix((operator, operand): (Option<&'static str>, Expression)) -> Expression {
    match operator {
        Some(operator) => Unary(operator, operand.into()),
        None => operand,
    }
}

// The levels of precedence follow, from the loosest to the tightest.

fn disjunction(input: &str) -> Parsed<'_> {
    (conjunction, many0((symbol(".OR."), conjunction)))
        .map(group_from_left)
        .parse(input)
}

fn conjunction(input: &str) -> Parsed<'_> {
    (negation, many0((symbol(".AND."), negation)))
        .map(group_from_left)
        .parse(input)
}

fn negation(input: &str) -> Parsed<'_> {
    (opt(symbol(".NOT.")), comparison)
        .map(apply_prefix)
        .parse(input)
}

/// Parses a sum, or a comparison of two sums. The tree always has the spelling with dots.
fn comparison(input: &str) -> Parsed<'_> {
    let (input, left) = sum(input)?;
    for (dotted, signs) in COMPARISONS {
        if let Some(input) = input.strip_prefix(dotted).or(input.strip_prefix(signs)) {
            let (input, right) = sum(input)?;
            return Ok((input, Binary(left.into(), dotted, right.into())));
        }
    }
    Ok((input, left))
}

fn sum(input: &str) -> Parsed<'_> {
    // `//` joins two strings.
    let operator = alt((symbol("+"), symbol("-"), symbol("//")));
    (product, many0((operator, product)))
        .map(group_from_left)
        .parse(input)
}

fn product(input: &str) -> Parsed<'_> {
    let operator = alt((symbol("*"), symbol("/")));
    (signed_power, many0((operator, signed_power)))
        .map(group_from_left)
        .parse(input)
}

/// Parses a power that may have a sign. The sign belongs at this level because gfortran allows one
/// after an operator, as in `10.**-5`. A plus sign is dropped.
fn signed_power(input: &str) -> Parsed<'_> {
    let sign = alt((value(None, char('+')), opt(symbol("-"))));
    (sign, power).map(apply_prefix).parse(input)
}

/// Parses an operand that may have an exponent. `A**B**C` means `A**(B**C)`.
fn power(input: &str) -> Parsed<'_> {
    let (input, base) = operand(input)?;
    let (input, exponent) = opt(preceded(symbol("**"), signed_power)).parse(input)?;
    let power = match exponent {
        Some(exponent) => Binary(base.into(), "**", exponent.into()),
        None => base,
    };
    Ok((input, power))
}

fn operand(input: &str) -> Parsed<'_> {
    let literal = number.map(|digits| Number(digits.into()));
    let name_or_call = (name, opt(bracketed_list)).map(|(name, arguments)| match arguments {
        Some(arguments) => Call(name.into(), arguments),
        None => Name(name.into()),
    });
    let brackets = bracketed_list.map(Brackets);
    let string_or_logical = alt((symbol("'"), symbol(".TRUE."), symbol(".FALSE."))).map(Symbol);
    alt((literal, name_or_call, brackets, string_or_logical)).parse(input)
}

/// Parses a list in brackets, which may be empty, but may not begin or end with a comma.
fn bracketed_list(input: &str) -> Parsed<'_, Vec<Expression>> {
    delimited(
        (char('('), not(char(','))),
        separated_list0(char(','), preceded(not(char(')')), list_item)),
        char(')'),
    )
    .parse(input)
}

/// Parses a number without a sign, such as `2`, `.5`, `1.D-5` or `0.5_8`.
fn number(input: &str) -> Parsed<'_, &str> {
    // The point in `1.EQ.I` belongs to the operator.
    let point = terminated(char('.'), not((alpha1, char('.'))));
    // Not `digit0`: at the end of a `&str`, nom 8.0 leaves its digits out of what is recognised.
    let mantissa = alt((
        recognize((digit1, opt((point, opt(digit1))))),
        recognize((char('.'), digit1)),
    ));
    let exponent = (one_of("ED"), opt(one_of("+-")), digit1);
    let kind = (char('_'), one_of("48"));
    recognize((mantissa, opt(exponent), opt(kind))).parse(input)
}
