//! How far two numbers may differ and still count as equal.

use super::printed::QUANTITIES;
use crate::Error;

/// Relative and absolute tolerances, each for all quantities or for a single one.
///
/// Two numbers agree if they are within either tolerance. The relative tolerance is a fraction of
/// the larger number. The default allows no difference.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Tolerances {
    relative: Vec<Tolerance>,
    absolute: Vec<Tolerance>,
    rounding: bool,
}

impl Tolerances {
    /// Reads tolerances as the command line gives them: `1e-5` or `HL=1e-4`.
    pub fn parse(
        relative: &[impl AsRef<str>],
        absolute: &[impl AsRef<str>],
    ) -> Result<Self, Error> {
        let mut tolerances = Self::default();
        for text in relative {
            tolerances
                .relative
                .push(Tolerance::parse("--rtol", text.as_ref())?);
        }
        for text in absolute {
            tolerances
                .absolute
                .push(Tolerance::parse("--atol", text.as_ref())?);
        }
        Ok(tolerances)
    }

    /// Also allows any difference that rounding alone could have caused. This has an effect only
    /// where the deck is known.
    #[must_use]
    pub fn or_rounding(self) -> Self {
        Self {
            rounding: true,
            ..self
        }
    }

    /// Whether [`Self::or_rounding`] was called.
    pub fn allow_rounding(&self) -> bool {
        self.rounding
    }

    /// Whether any tolerance was given.
    pub fn any(&self) -> bool {
        *self != Self::default()
    }

    /// The command-line flags that give these tolerances.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        for (flag, tolerances) in [("--rtol", &self.relative), ("--atol", &self.absolute)] {
            for Tolerance { quantity, size } in tolerances {
                flags.push(match quantity {
                    Some(name) => format!("{flag} {name}={size:e}"),
                    None => format!("{flag} {size:e}"),
                });
            }
        }
        if self.rounding {
            flags.push("--within rounding".into());
        }
        flags
    }

    /// Whether two values of a quantity are within its tolerances. NaN agrees only with NaN, and
    /// each infinity only with itself.
    pub(super) fn allow(&self, quantity: &str, a: f64, b: f64) -> bool {
        (a.is_nan() && b.is_nan())
            || approx::relative_eq!(
                a,
                b,
                epsilon = size_for(quantity, &self.absolute),
                max_relative = size_for(quantity, &self.relative)
            )
    }
}

/// The value of one `--rtol` or `--atol` flag.
#[derive(Debug, Clone, PartialEq)]
struct Tolerance {
    /// The quantity that the tolerance is for, or `None` if it is for all.
    quantity: Option<&'static str>,
    size: f64,
}

impl Tolerance {
    /// Reads `1e-5` or `HL=1e-4`. `flag` is only for the error messages.
    fn parse(flag: &str, text: &str) -> Result<Self, Error> {
        let (name, size) = match text.split_once('=') {
            Some((name, size)) => (Some(name.trim()), size),
            None => (None, text),
        };

        let size = match size.trim().parse::<f64>() {
            Ok(size) if size.is_finite() && size >= 0.0 => size,
            _ => {
                return Err(Error::new(
                    format!("{flag} {text}: a tolerance must be a number that is zero or more"),
                    format!("write {flag} 1e-5, or {flag} HL=1e-4"),
                ));
            }
        };

        let Some(name) = name else {
            return Ok(Self {
                quantity: None,
                size,
            });
        };
        let quantity = QUANTITIES
            .into_iter()
            .find(|known| known.eq_ignore_ascii_case(name));
        if quantity.is_none() {
            return Err(Error::new(
                format!("{flag} {text}: no quantity is called {name}"),
                "use a label of the output, such as HL or THETA, or XT for the transition point",
            ));
        }
        Ok(Self { quantity, size })
    }
}

/// The size of the tolerance that applies to a quantity. One that names the quantity overrides a
/// general one, and a later one overrides an earlier one.
fn size_for(quantity: &str, tolerances: &[Tolerance]) -> f64 {
    let specific = tolerances
        .iter()
        .rfind(|tolerance| tolerance.quantity == Some(quantity));
    let general = tolerances
        .iter()
        .rfind(|tolerance| tolerance.quantity.is_none());
    specific.or(general).map_or(0.0, |tolerance| tolerance.size)
}
