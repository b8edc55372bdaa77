//! Arithmetic expressions, evaluated with Fortran's types: `1/2` is 0, and `14.493/30.48` divides
//! two numbers that were first rounded to single precision.
//!
//! Each [`Value`] is worked out twice over, because the old program may have been built with
//! either width of `REAL`.

use super::Number;
use super::syntax::Expression;

/// The longest text that [`evaluate`] takes. No constant needs a longer expression.
const MAX_LENGTH: usize = 200;

/// How gfortran multiplies out a whole power of a variable:
/// `x**n = x**POWER_SPLITS[n] * x**(n - POWER_SPLITS[n])`.
const POWER_SPLITS: [usize; 17] = [0, 1, 1, 2, 2, 3, 3, 4, 4, 6, 5, 6, 6, 10, 7, 9, 8];

/// A numeric type. An operation on two types gives the one that comes later in this list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Type {
    Integer,
    Real,
    DoublePrecision,
}

/// The value of an expression, with its type.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Value {
    pub data_type: Type,
    /// The value in the usual build of the old program, where a `REAL` has four bytes.
    real4: f64,
    /// The value in a build with `-fdefault-real-8`.
    real8: f64,
    /// Whether an integer division dropped a remainder on the way to this value.
    pub lost_remainder: bool,
    /// Whether the value depends on a variable that the compiler may not know until run time.
    pub is_run_time: bool,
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
    CompilerDependent,
}

impl Value {
    fn new(data_type: Type, real4: f64, real8: f64) -> Self {
        let unrounded = Self {
            data_type,
            real4,
            real8,
            lost_remainder: false,
            is_run_time: false,
        };
        unrounded.converted_to(data_type)
    }

    /// Reads a number as it is typed in a source, such as `2`, `1.E-5` or `0.5_8`.
    pub fn from_literal(text: &str) -> Option<Self> {
        let (digits, kind) = text.split_once('_').unwrap_or((text, ""));
        let number = Number::parse(digits)?;
        let value = if !digits.contains(['.', 'E', 'D']) {
            Self::new(Type::Integer, number.double(), number.double())
        } else if digits.contains('D') || kind == "8" {
            Self::new(Type::DoublePrecision, number.double(), number.double())
        } else {
            Self::new(Type::Real, number.single().into(), number.double())
        };
        Some(value)
    }

    /// The value after assignment to a variable of the given type.
    pub fn converted_to(self, data_type: Type) -> Self {
        let (real4, real8) = match data_type {
            Type::Integer => (self.real4.trunc(), self.real8.trunc()),
            Type::Real => (f64::from(self.real4 as f32), self.real8),
            Type::DoublePrecision => (self.real4, self.real8),
        };
        Self {
            data_type,
            real4,
            real8,
            ..self
        }
    }

    /// The value after assignment to a `REAL`.
    pub fn number(self) -> Number {
        Number::computed(self.real4 as f32, self.real8)
    }

    /// Applies a function whose result has the given type. Working in `f64` and rounding afterwards
    /// gives what the compiler's exact constant folding gives.
    fn map(self, result_type: Type, function: impl Fn(f64) -> f64) -> Self {
        let unrounded = Self {
            real4: function(self.real4),
            real8: function(self.real8),
            ..self
        };
        unrounded.converted_to(result_type)
    }

    /// Works out `self operator other`.
    fn combine(self, operator: &str, other: Self) -> Result<Self, ExpressionError> {
        let apply: fn(f64, f64) -> f64 = match operator {
            "+" => |a, b| a + b,
            "-" => |a, b| a - b,
            "*" => |a, b| a * b,
            "/" => |a, b| a / b,
            "**" => pxfm::f_pow,
            _ => return Err(ExpressionError::Syntax),
        };
        let data_type = self.data_type.max(other.data_type);
        let left = self.converted_to(data_type);
        let right = other.converted_to(data_type);

        let unrounded = apply(left.real4, right.real4);
        let loses_remainder = data_type == Type::Integer && unrounded.fract() != 0.0;
        let result = Self {
            lost_remainder: left.lost_remainder || right.lost_remainder || loses_remainder,
            is_run_time: left.is_run_time || right.is_run_time,
            ..Self::new(data_type, unrounded, apply(left.real8, right.real8))
        };

        // A compiler works out a whole power exactly if it knows the operands, and otherwise by
        // rounded products. Where it may do either, the value is known only if the two agree.
        let is_whole_power =
            operator == "**" && data_type != Type::Integer && other.data_type == Type::Integer;
        if is_whole_power
            && result.is_run_time
            && self.power_by_products(other) != Some(result.real4)
        {
            return Err(ExpressionError::CompilerDependent);
        }
        Ok(result)
    }

    /// Raises the value to a whole power by gfortran's rounded products. Returns `None` if the
    /// order of those products is not known.
    fn power_by_products(self, exponent: Self) -> Option<f64> {
        let highest = exponent.real4.abs() as usize;
        // `POWER_SPLITS` is for an exponent that the compiler knows. Without that, the order of the
        // products is certain only up to a square.
        if exponent.is_run_time && highest > 2 {
            return None;
        }
        let splits = POWER_SPLITS.get(..=highest)?;

        let one = self.map(self.data_type, |_| 1.0);
        let mut powers = vec![one, self];
        for (n, &split) in splits.iter().enumerate().skip(2) {
            powers.push(powers[split].combine("*", powers[n - split]).ok()?);
        }

        let power = if exponent.real4 < 0.0 {
            one.combine("/", powers[highest]).ok()?
        } else {
            powers[highest]
        };
        Some(power.real4)
    }
}

/// Evaluates `text`, in which blanks and letter case do not matter, as in fixed-form source.
/// `look_up` gives the value of a variable from its name.
pub(crate) fn evaluate(
    text: &str,
    look_up: &dyn Fn(&str) -> Option<Value>,
) -> Result<Value, ExpressionError> {
    let text = text
        .split_whitespace()
        .collect::<String>()
        .to_ascii_uppercase();
    if text.len() > MAX_LENGTH {
        return Err(ExpressionError::TooLong);
    }
    let expression = Expression::parse(&text).ok_or(ExpressionError::Syntax)?;
    evaluate_parsed(&expression, look_up)
}

/// Evaluates a parsed expression. `look_up` gives the value of a variable from its name.
pub(crate) fn evaluate_parsed(
    expression: &Expression,
    look_up: &dyn Fn(&str) -> Option<Value>,
) -> Result<Value, ExpressionError> {
    let value = match expression {
        Expression::Number(digits) => Value::from_literal(digits).ok_or(ExpressionError::Syntax)?,
        Expression::Name(name) => {
            look_up(name).ok_or_else(|| ExpressionError::UnknownVariable(name.clone()))?
        }
        Expression::Call(name, arguments) => match &arguments[..] {
            [argument] => call_intrinsic(name, evaluate_parsed(argument, look_up)?)?,
            _ => return Err(ExpressionError::UnknownFunction(name.clone())),
        },
        Expression::Brackets(list) if list.len() == 1 => evaluate_parsed(&list[0], look_up)?,
        Expression::Unary("-", operand) => {
            let operand = evaluate_parsed(operand, look_up)?;
            operand.map(operand.data_type, |value| -value)
        }
        Expression::Binary(left, operator, right) => {
            let left = evaluate_parsed(left, look_up)?;
            let right = evaluate_parsed(right, look_up)?;
            left.combine(operator, right)?
        }
        _ => return Err(ExpressionError::Syntax),
    };

    let largest = if value.data_type == Type::Integer {
        i32::MAX.into()
    } else {
        f64::MAX
    };
    if value.real4.abs() <= largest {
        Ok(value)
    } else {
        Err(ExpressionError::NotFinite)
    }
}

/// Calls one of Fortran's built-in functions of one argument.
fn call_intrinsic(name: &str, argument: Value) -> Result<Value, ExpressionError> {
    let real_type = argument.data_type.max(Type::Real);
    Ok(match name {
        "SQRT" | "DSQRT" => argument.map(real_type, f64::sqrt),
        "EXP" | "DEXP" => argument.map(real_type, f64::exp),
        "LOG" | "ALOG" | "DLOG" => argument.map(real_type, f64::ln),
        "SIN" => argument.map(real_type, f64::sin),
        "COS" => argument.map(real_type, f64::cos),
        "TAN" => argument.map(real_type, f64::tan),
        "ATAN" => argument.map(real_type, f64::atan),
        "ABS" => argument.map(argument.data_type, f64::abs),
        "INT" | "IFIX" => argument.converted_to(Type::Integer),
        "REAL" | "FLOAT" | "SNGL" => argument.converted_to(Type::Real),
        "DBLE" => argument.converted_to(Type::DoublePrecision),
        _ => return Err(ExpressionError::UnknownFunction(name.into())),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evaluate_single(text: &str) -> Result<f32, ExpressionError> {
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
            assert_eq!(evaluate_single(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn arithmetic_follows_fortrans_types() {
        assert_eq!(evaluate_single("7/2*2."), Ok(6.0));
        assert_eq!(evaluate_single("10**(-5)"), Ok(0.0));
        assert_eq!(evaluate_single("2.336/30.48"), Ok(2.336f32 / 30.48f32));
        assert_eq!(
            evaluate_single("2.336D0/30.48_8"),
            Ok((2.336f64 / 30.48f64) as f32)
        );
    }

    #[test]
    fn an_expression_without_a_value_gives_the_reason() {
        assert_eq!(evaluate_single("1,3"), Err(ExpressionError::Syntax));
        assert_eq!(evaluate_single("1./0."), Err(ExpressionError::NotFinite));
        assert_eq!(
            evaluate_single("chord/12."),
            Err(ExpressionError::UnknownVariable("CHORD".into()))
        );
        assert_eq!(
            evaluate_single(&"(".repeat(MAX_LENGTH)),
            Err(ExpressionError::Syntax)
        );
        assert_eq!(
            evaluate_single(&"(".repeat(MAX_LENGTH + 1)),
            Err(ExpressionError::TooLong)
        );
    }
}
