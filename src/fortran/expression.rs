//! Arithmetic expressions, evaluated with Fortran's types: `1/2` is 0, and `14.493/30.48` divides
//! two numbers that were first rounded to single precision.

use super::Number;
use super::syntax::Expression;

/// No constant needs a longer expression.
const MAX_LENGTH: usize = 200;
/// gfortran multiplies out a variable's whole power n, as the powers `POWER_SPLITS[n]` and n less that.
const POWER_SPLITS: [usize; 17] = [0, 1, 1, 2, 2, 3, 3, 4, 4, 6, 5, 6, 6, 10, 7, 9, 8];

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
    /// Whether it rests on a variable that the compiler may leave until the program runs.
    pub is_variable: bool,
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
    #[error("the last digits of its power depend on the compiler")]
    CompilersChoice,
}

impl Value {
    fn new(of_type: Type, value: f64, wide: f64) -> Self {
        Self {
            of_type,
            value,
            wide,
            truncated: false,
            is_variable: false,
        }
        .converted(of_type)
    }

    /// A number as it is typed in a source, such as `2`, `1.E-5` or `0.5_8`.
    pub fn typed(text: &str) -> Option<Self> {
        let (digits, kind) = text.split_once('_').unwrap_or((text, ""));
        let number = Number::parse(digits)?;
        Some(if !digits.contains(['.', 'E', 'D']) {
            Self::new(Type::Integer, number.double(), number.double())
        } else if digits.contains('D') || kind == "8" {
            Self::new(Type::DoublePrecision, number.double(), number.double())
        } else {
            Self::new(Type::Real, number.single().into(), number.double())
        })
    }

    /// The value after assignment to a variable of another type.
    pub fn converted(self, of_type: Type) -> Self {
        let (value, wide) = match of_type {
            Type::Integer => (self.value.trunc(), self.wide.trunc()),
            Type::Real => (f64::from(self.value as f32), self.wide),
            Type::DoublePrecision => (self.value, self.wide),
        };
        Self {
            of_type,
            value,
            wide,
            ..self
        }
    }

    /// The value after assignment to a `REAL`.
    pub fn number(self) -> Number {
        Number::computed(self.value as f32, self.wide)
    }

    /// Working in `f64` and rounding afterwards gives what the compiler's exact folding gives.
    fn map(self, of_type: Type, function: impl Fn(f64) -> f64) -> Self {
        Self {
            value: function(self.value),
            wide: function(self.wide),
            ..self
        }
        .converted(of_type)
    }

    fn combine(self, operator: &str, other: Self) -> Result<Self, ExpressionError> {
        let of_type = self.of_type.max(other.of_type);
        let apply: fn(f64, f64) -> f64 = match operator {
            "+" => |a, b| a + b,
            "-" => |a, b| a - b,
            "*" => |a, b| a * b,
            "/" => |a, b| a / b,
            "**" => pxfm::f_pow,
            _ => return Err(ExpressionError::Syntax),
        };
        let (a, b) = (self.converted(of_type), other.converted(of_type));
        let exact = apply(a.value, b.value);
        let result = Self {
            truncated: a.truncated
                || b.truncated
                || (of_type == Type::Integer && exact.fract() != 0.0),
            is_variable: a.is_variable || b.is_variable,
            ..Self::new(of_type, exact, apply(a.wide, b.wide))
        };
        // A compiler works a whole power out exactly if it can, and otherwise by rounded products.
        let is_whole_power =
            operator == "**" && of_type != Type::Integer && other.of_type == Type::Integer;
        if is_whole_power && result.is_variable && self.multiplied_out(other) != Some(result.value)
        {
            return Err(ExpressionError::CompilersChoice);
        }
        Ok(result)
    }

    /// The power as gfortran's products give it, if their order is known.
    fn multiplied_out(self, exponent: Self) -> Option<f64> {
        let count = exponent.value.abs() as usize;
        let splits = POWER_SPLITS
            .get(..=count)
            .filter(|_| !exponent.is_variable || count <= 2)?;
        let mut powers = vec![self.map(self.of_type, |_| 1.0), self];
        for (power, &split) in splits.iter().enumerate().skip(2) {
            powers.push(powers[split].combine("*", powers[power - split]).ok()?);
        }
        let power = if exponent.value < 0.0 {
            powers[0].combine("/", powers[count]).ok()?
        } else {
            powers[count]
        };
        Some(power.value)
    }
}

/// The value of `text`. Blanks and letter case do not matter, as in fixed-form source.
pub(crate) fn evaluate(
    text: &str,
    variable: &dyn Fn(&str) -> Option<Value>,
) -> Result<Value, ExpressionError> {
    let text = text
        .split_whitespace()
        .collect::<String>()
        .to_ascii_uppercase();
    if text.len() > MAX_LENGTH {
        return Err(ExpressionError::TooLong);
    }
    value_of(
        &Expression::parse(&text).ok_or(ExpressionError::Syntax)?,
        variable,
    )
}

/// The same for an expression that has been parsed.
pub(crate) fn value_of(
    expression: &Expression,
    variable: &dyn Fn(&str) -> Option<Value>,
) -> Result<Value, ExpressionError> {
    let of = |inner: &Expression| value_of(inner, variable);
    let value = match expression {
        Expression::Number(digits) => Value::typed(digits).ok_or(ExpressionError::Syntax)?,
        Expression::Name(name) => {
            variable(name).ok_or_else(|| ExpressionError::UnknownVariable(name.clone()))?
        }
        Expression::Call(name, arguments) => match &arguments[..] {
            [argument] => call(name, of(argument)?)?,
            _ => return Err(ExpressionError::UnknownFunction(name.clone())),
        },
        Expression::Brackets(list) if list.len() == 1 => of(&list[0])?,
        Expression::Unary("-", inner) => {
            of(inner).map(|inner| inner.map(inner.of_type, |value| -value))?
        }
        Expression::Binary(a, operator, b) => of(a)?.combine(operator, of(b)?)?,
        _ => return Err(ExpressionError::Syntax),
    };
    let largest = if value.of_type == Type::Integer {
        i32::MAX.into()
    } else {
        f64::MAX
    };
    if value.value.abs() <= largest {
        Ok(value)
    } else {
        Err(ExpressionError::NotFinite)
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
        assert_eq!(
            single("chord/12."),
            Err(ExpressionError::UnknownVariable("CHORD".into()))
        );
        assert_eq!(
            single(&"(".repeat(MAX_LENGTH)),
            Err(ExpressionError::Syntax)
        );
        assert_eq!(
            single(&"(".repeat(MAX_LENGTH + 1)),
            Err(ExpressionError::TooLong)
        );
    }
}
