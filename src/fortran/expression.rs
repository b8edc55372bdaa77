//! Arithmetic expressions, evaluated with Fortran's types: `1/2` is 0, and `14.493/30.48` divides
//! two numbers that were first rounded to single precision.

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{alpha1, alphanumeric1, char, digit1, one_of};
use nom::combinator::{all_consuming, map_opt, opt, recognize};
use nom::multi::{many0, many0_count};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Number;

/// The parser is recursive, so the length of an expression bounds its use of the stack.
const MAX_LENGTH: usize = 200;

/// A numeric type. An operation on two of them has the later one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Type {
    Integer,
    Real,
    DoublePrecision,
}

/// A value with its type.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Value {
    pub of_type: Type,
    /// The value in the reference build.
    value: f64,
    /// The value in a build with `-fdefault-real-8`.
    wide: f64,
    /// Whether an integer division dropped a remainder on the way to it.
    pub truncated: bool,
}

/// Why an expression has no value.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ExpressionError {
    #[error("it is not a number with a decimal point and no unit, nor a simple expression")]
    Syntax,
    #[error("it is longer than the limit of {MAX_LENGTH} characters")]
    TooLong,
    #[error("{0} has no known value at that point")]
    UnknownVariable(String),
    #[error("{0}(…) is not a function that bladeheat knows")]
    UnknownFunction(String),
    #[error("its value is not a finite number")]
    NotFinite,
}

impl Value {
    fn new(of_type: Type, value: f64, wide: f64) -> Self {
        Self { of_type, value, wide, truncated: false }.converted(of_type)
    }

    /// The value after assignment to a variable of another type.
    pub fn converted(self, of_type: Type) -> Self {
        let (value, wide) = match of_type {
            Type::Integer => (self.value.trunc(), self.wide.trunc()),
            Type::Real => (f64::from(self.value as f32), self.wide),
            Type::DoublePrecision => (self.value, self.wide),
        };
        Self { of_type, value, wide, ..self }
    }

    /// The value after assignment to a `REAL`.
    pub fn number(self) -> Number {
        Number::computed(self.value as f32, self.wide)
    }

    /// Working in `f64` and rounding afterwards gives what the compiler's exact folding gives.
    fn map(self, of_type: Type, function: impl Fn(f64) -> f64) -> Self {
        Self { value: function(self.value), wide: function(self.wide), ..self }.converted(of_type)
    }

    fn combine(self, operator: char, other: Self) -> Self {
        let of_type = self.of_type.max(other.of_type);
        let (a, b) = (self.converted(of_type), other.converted(of_type));
        let apply = |a: f64, b: f64| match operator {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            '/' => a / b,
            _ => pxfm::f_pow(a, b),
        };
        let exact = apply(a.value, b.value);
        let truncated = a.truncated || b.truncated || (of_type == Type::Integer && exact.fract() != 0.0);
        Self { truncated, ..Self::new(of_type, exact, apply(a.wide, b.wide)) }
    }
}

/// The value of `text`. Blanks and letter case do not matter, as in fixed-form source.
pub(crate) fn evaluate(
    text: &str,
    variable: &dyn Fn(&str) -> Option<Value>,
) -> Result<Value, ExpressionError> {
    let text = text.split_whitespace().collect::<String>().to_ascii_uppercase();
    if text.len() > MAX_LENGTH {
        return Err(ExpressionError::TooLong);
    }
    let (_, expression) = all_consuming(sum).parse(&text).map_err(|_| ExpressionError::Syntax)?;
    expression.value(variable)
}

#[derive(Debug)]
enum Expression<'a> {
    Literal(Value),
    Variable(&'a str),
    Call(&'a str, Box<Self>),
    Negative(Box<Self>),
    /// `^` stands for `**`.
    Operation(Box<Self>, char, Box<Self>),
}

impl Expression<'_> {
    fn value(&self, variable: &dyn Fn(&str) -> Option<Value>) -> Result<Value, ExpressionError> {
        let value = match self {
            Self::Literal(value) => *value,
            Self::Variable(name) => {
                variable(name).ok_or_else(|| ExpressionError::UnknownVariable(name.to_string()))?
            }
            Self::Call(name, argument) => call(name, argument.value(variable)?)?,
            Self::Negative(inner) => {
                let inner = inner.value(variable)?;
                inner.map(inner.of_type, |value| -value)
            }
            Self::Operation(a, operator, b) => a.value(variable)?.combine(*operator, b.value(variable)?),
        };
        let largest = if value.of_type == Type::Integer { i32::MAX.into() } else { f64::MAX };
        if value.value.abs() <= largest { Ok(value) } else { Err(ExpressionError::NotFinite) }
    }
}

fn call(name: &str, argument: Value) -> Result<Value, ExpressionError> {
    let real = argument.of_type.max(Type::Real);
    Ok(match name {
        "SQRT" | "DSQRT" => argument.map(real, f64::sqrt),
        "EXP" | "DEXP" => argument.map(real, f64::exp),
        "LOG" | "ALOG" | "DLOG" => argument.map(real, f64::ln),
        "SIN" => argument.map(real, f64::sin),
        "COS" => argument.map(real, f64::cos),
        "TAN" => argument.map(real, f64::tan),
        "ATAN" => argument.map(real, f64::atan),
        "ABS" => argument.map(argument.of_type, f64::abs),
        "INT" | "IFIX" => argument.converted(Type::Integer),
        "REAL" | "FLOAT" | "SNGL" => argument.converted(Type::Real),
        "DBLE" => argument.converted(Type::DoublePrecision),
        _ => return Err(ExpressionError::UnknownFunction(name.into())),
    })
}

fn sum(input: &str) -> IResult<&str, Expression<'_>> {
    (product, many0((one_of("+-"), product))).map(from_the_left).parse(input)
}

fn product(input: &str) -> IResult<&str, Expression<'_>> {
    (signed, many0((one_of("*/"), signed))).map(from_the_left).parse(input)
}

fn from_the_left<'a>((first, rest): (Expression<'a>, Vec<(char, Expression<'a>)>)) -> Expression<'a> {
    rest.into_iter().fold(first, |a, (operator, b)| Expression::Operation(a.into(), operator, b.into()))
}

/// gfortran allows a sign after an operator, as in `10.**-5`.
fn signed(input: &str) -> IResult<&str, Expression<'_>> {
    (opt(one_of("+-")), power)
        .map(|(sign, size)| if sign == Some('-') { Expression::Negative(size.into()) } else { size })
        .parse(input)
}

fn power(input: &str) -> IResult<&str, Expression<'_>> {
    (operand, opt(preceded(tag("**"), signed)))
        .map(|(base, exponent)| match exponent {
            Some(exponent) => Expression::Operation(base.into(), '^', exponent.into()),
            None => base,
        })
        .parse(input)
}

fn operand(input: &str) -> IResult<&str, Expression<'_>> {
    let bracketed = || delimited(char('('), sum, char(')'));
    let named = (name, opt(bracketed())).map(|(name, argument)| match argument {
        Some(argument) => Expression::Call(name, argument.into()),
        None => Expression::Variable(name),
    });
    alt((literal.map(Expression::Literal), named, bracketed())).parse(input)
}

/// A Fortran name at the start of `input`.
pub(crate) fn name(input: &str) -> IResult<&str, &str> {
    recognize((alpha1, many0_count(alt((alphanumeric1, tag("_")))))).parse(input)
}

fn literal(input: &str) -> IResult<&str, Value> {
    // Not `digit0`: at the end of a `&str`, nom 8.0 leaves its digits out of what is recognised.
    let mantissa = alt((recognize((digit1, opt((char('.'), opt(digit1))))), recognize((char('.'), digit1))));
    let digits = recognize((mantissa, opt((one_of("ED"), opt(one_of("+-")), digit1))));
    map_opt((digits, opt(preceded(char('_'), one_of("48")))), |(digits, kind): (&str, _)| {
        let number = Number::parse(digits)?;
        Some(if !digits.contains(['.', 'E', 'D']) {
            Value::new(Type::Integer, number.double(), number.double())
        } else if digits.contains('D') || kind == Some('8') {
            Value::new(Type::DoublePrecision, number.double(), number.double())
        } else {
            Value::new(Type::Real, number.single().into(), number.double())
        })
    })
    .parse(input)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn single(text: &str) -> Result<f32, ExpressionError> {
        evaluate(text, &|_| None).map(|value| value.number().single())
    }

    #[test]
    fn operators_bind_as_in_fortran() {
        for (text, value) in [
            ("2+3*4", 14.0),
            ("-2.**2", -4.0),
            ("2**3**2", 512.0),
            ("8./4./2.", 1.0),
            ("1 500 - 20", 1480.0),
            ("sqrt(4.)*(1+2)", 6.0),
            ("2.**-1*3", 1.5),
        ] {
            assert_eq!(single(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn types_are_fortrans() {
        assert_eq!(single("7/2*2."), Ok(6.0));
        assert_eq!(single("10**(-5)"), Ok(0.0));
        assert_eq!(single("2.336/30.48"), Ok(2.336f32 / 30.48f32));
        assert_eq!(single("2.336D0/30.48_8"), Ok((2.336f64 / 30.48f64) as f32));
    }

    #[test]
    fn what_has_no_value_says_why() {
        assert_eq!(single("1,3"), Err(ExpressionError::Syntax));
        assert_eq!(single("1./0."), Err(ExpressionError::NotFinite));
        assert_eq!(single("chord/12."), Err(ExpressionError::UnknownVariable("CHORD".into())));
        assert_eq!(single(&"(".repeat(MAX_LENGTH)), Err(ExpressionError::Syntax));
        assert_eq!(single(&"(".repeat(MAX_LENGTH + 1)), Err(ExpressionError::TooLong));
    }
}
