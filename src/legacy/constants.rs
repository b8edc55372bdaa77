//! The ten constants at the top of the main program, which users changed by recompiling.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use crate::fortran::expression::evaluate;
use crate::fortran::{Number, Real};

/// One of the constants. It displays and parses as its Fortran name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Constant {
    /// Chord, ft.
    Alenth,
    /// Total temperature, °R.
    Ttzero,
    /// Total pressure, psia.
    Ptzero,
    /// Critical speed of sound, ft/s.
    Ucrit,
    /// Ratio of specific heats.
    Ak,
    /// Inlet velocity, ft/s.
    Uin,
    /// Length of the surface, ft. Nothing in O.OUT depends on it.
    Arc,
    /// Leading-edge diameter, ft.
    Dia,
    /// Length of one step of the march, ft.
    Dx,
    /// Distance between printed stations, ft.
    Print,
}

impl Constant {
    /// Every constant, in the Fortran source's order.
    pub const ALL: &[Self] = &[
        Self::Alenth,
        Self::Ttzero,
        Self::Ptzero,
        Self::Ucrit,
        Self::Ak,
        Self::Uin,
        Self::Arc,
        Self::Dia,
        Self::Dx,
        Self::Print,
    ];

    /// The constant's name in the Fortran source.
    pub(crate) fn name(self) -> &'static str {
        let (name, _) = self.name_and_default();
        name
    }

    /// The constant's unit, if it has one.
    pub fn unit(self) -> Option<&'static str> {
        match self {
            Self::Alenth | Self::Arc | Self::Dia | Self::Dx | Self::Print => Some("ft"),
            Self::Ttzero => Some("°R"),
            Self::Ptzero => Some("psia"),
            Self::Ucrit | Self::Uin => Some("ft/s"),
            Self::Ak => None,
        }
    }

    /// Splits `NAME=VALUE` into the constant that it names and the text of its value.
    pub(crate) fn assigned_in(assignment: &str) -> Result<(Self, &str), SettingError> {
        let (name, text) = assignment
            .split_once('=')
            .ok_or_else(|| SettingError::NotAnAssignment(assignment.into()))?;
        Ok((name.trim().parse()?, text.trim()))
    }

    /// The constant's name and its value, as the thesis's source spells them.
    fn name_and_default(self) -> (&'static str, &'static str) {
        // 2348-2357
        match self {
            Self::Alenth => ("ALENTH", "0.4755"),
            Self::Ttzero => ("TTZERO", "1431"),
            Self::Ptzero => ("PTZERO", "35.58"),
            Self::Ucrit => ("UCRIT", "1666.22"),
            Self::Ak => ("AK", "1.3"),
            Self::Uin => ("UIN", "303."),
            Self::Arc => ("ARC", ".583417"),
            Self::Dia => ("DIA", "0.0767"),
            Self::Dx => ("DX", "1.E-5"),
            Self::Print => ("PRINT", "1.E-2"),
        }
    }
}

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Constant {
    type Err = SettingError;

    fn from_str(name: &str) -> Result<Self, SettingError> {
        let named = |constant: &Self| constant.name().eq_ignore_ascii_case(name.trim());
        Self::ALL
            .iter()
            .copied()
            .find(named)
            .ok_or_else(|| SettingError::UnknownName(name.into()))
    }
}

/// A `NAME=VALUE` that cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SettingError {
    /// There is no `=`.
    #[error("`{0}` is not NAME=VALUE, as in TTZERO=1500")]
    NotAnAssignment(String),
    /// The name is not one of the ten.
    #[error(
        "`{0}` is not a constant; they are ALENTH, TTZERO, PTZERO, UCRIT, AK, UIN, ARC, DIA, DX \
         and PRINT"
    )]
    UnknownName(String),
    /// The value is not finite, or would not compile as Fortran.
    #[error("{0} needs a finite number with a decimal point and no unit, not `{1}`")]
    BadValue(Constant, String),
    /// `DX` is zero or negative, so the march would never advance.
    #[error("DX must be greater than zero")]
    NoStep,
}

/// A value for each [`Constant`]. The defaults are those of the Fortran source, which are for
/// run 149 of the C3X vane.
#[derive(Debug, Clone, PartialEq)]
pub struct Constants([Number; 10]);

impl Default for Constants {
    fn default() -> Self {
        Self(std::array::from_fn(|index| {
            let (_, default) = Constant::ALL[index].name_and_default();
            Number::parse(default).unwrap_or_default()
        }))
    }
}

impl Constants {
    /// The value of one constant.
    pub fn get(&self, constant: Constant) -> Number {
        self.0[constant as usize]
    }

    /// Changes one constant.
    pub fn set(&mut self, constant: Constant, value: Number) -> Result<(), SettingError> {
        if !value.single().is_finite() {
            return Err(SettingError::BadValue(
                constant,
                format!("{:e}", value.double()),
            ));
        }
        if constant == Constant::Dx && value.single() <= 0.0 {
            return Err(SettingError::NoStep);
        }
        self.0[constant as usize] = value;
        Ok(())
    }

    /// Applies `NAME=VALUE`. The value is a number or a simple expression, spelled as in Fortran.
    pub fn assign(&mut self, assignment: &str) -> Result<(), SettingError> {
        let (constant, text) = Constant::assigned_in(assignment)?;
        let Some(value) = parse_value(text) else {
            return Err(SettingError::BadValue(constant, text.into()));
        };
        self.set(constant, value)
    }

    /// A `NAME=VALUE` for each constant whose value is not the thesis's.
    pub(super) fn changes(&self) -> Vec<String> {
        let thesis = Self::default();
        let mut assignments = Vec::new();
        for &constant in Constant::ALL {
            let value = self.get(constant);
            if value.double() == thesis.get(constant).double() {
                continue;
            }
            // An expression can give slightly different results in the two precisions. The single
            // one is then shown, since single precision is the default.
            let shown = if value.double() as f32 == value.single() {
                value.double()
            } else {
                value.shortest()
            };
            assignments.push(format!("{constant}={shown}"));
        }
        assignments
    }

    /// The values in single precision, as the reference build of the old program has them.
    pub(crate) fn single(&self) -> RoundedConstants<f32> {
        self.rounded(f32::typed)
    }

    /// The values in the float type that `to_real` converts to.
    pub(crate) fn rounded<R: Real>(&self, to_real: impl Fn(Number) -> R) -> RoundedConstants<R> {
        // The array is in the order of `Constant::ALL`.
        let [alenth, ttzero, ptzero, ucrit, ak, uin, _arc, dia, ..] = self.0.map(to_real);
        // DX and PRINT decide where the stations are, which must be the same in all runs that are
        // compared. So they bypass `to_real`, which in an audit makes a value round at random.
        let dx = R::typed(self.get(Constant::Dx));
        let print = R::typed(self.get(Constant::Print));
        RoundedConstants {
            alenth,
            ttzero,
            ptzero,
            ucrit,
            ak,
            uin,
            dia,
            dx,
            print,
        }
    }
}

/// The value that the compiler would give to the right-hand side of an assignment.
fn parse_value(text: &str) -> Option<Number> {
    if let Some(number) = Number::parse(text)
        && number.single().is_finite()
    {
        // A D exponent makes a double-precision constant, which the assignment then rounds again.
        let is_double = text.contains(['d', 'D']);
        return Some(if is_double {
            number.double().into()
        } else {
            number
        });
    }
    let no_variables = |_: &str| None;
    let value = evaluate(text, &no_variables).ok()?;
    Some(value.number())
}

/// The constants in the float type of a march. Each field is named after its [`Constant`]. `ARC` is
/// left out, since no result depends on it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct RoundedConstants<R> {
    pub alenth: R,
    pub ttzero: R,
    pub ptzero: R,
    pub ucrit: R,
    pub ak: R,
    pub uin: R,
    pub dia: R,
    pub dx: R,
    pub print: R,
}

impl<R: Real> RoundedConstants<R> {
    /// Each value with its constant.
    pub fn values(self) -> [(Constant, R); 9] {
        [
            (Constant::Alenth, self.alenth),
            (Constant::Ttzero, self.ttzero),
            (Constant::Ptzero, self.ptzero),
            (Constant::Ucrit, self.ucrit),
            (Constant::Ak, self.ak),
            (Constant::Uin, self.uin),
            (Constant::Dia, self.dia),
            (Constant::Dx, self.dx),
            (Constant::Print, self.print),
        ]
    }
}
