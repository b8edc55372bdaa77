//! How far two numbers may differ and still count as equal.

use super::printed::QUANTITIES;
use crate::Error;

/// Relative and absolute tolerances, overall or for one quantity. Two numbers agree if they are
/// within either; the relative one is taken of the larger. The default allows nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Tolerances {
    relative: Bounds,
    absolute: Bounds,
    rounding: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
struct Bounds(Vec<(Option<&'static str>, f64)>);

impl Bounds {
    fn add(&mut self, flag: &str, text: &str) -> Result<(), Error> {
        let (name, size) = text
            .split_once('=')
            .map_or((None, text), |(name, size)| (Some(name.trim()), size));
        let quantity = name.map(|name| {
            QUANTITIES.into_iter().find(|own| own.eq_ignore_ascii_case(name)).ok_or_else(|| {
                let remedy = "use a label of the output, such as HL or THETA, or XT for the transition point";
                Error::new(format!("{flag} {text}: no quantity is called {name}"), remedy)
            })
        });
        let size = size
            .trim()
            .parse()
            .ok()
            .filter(|size: &f64| size.is_finite() && *size >= 0.0)
            .ok_or_else(|| {
                Error::new(
                    format!("{flag} {text}: a tolerance is a number, zero or more"),
                    format!("write {flag} 1e-5, or {flag} HL=1e-4"),
                )
            })?;
        self.0.push((quantity.transpose()?, size));
        Ok(())
    }

    /// A quantity's own bound comes before the overall one, and a later before an earlier.
    fn of(&self, quantity: &str) -> f64 {
        let last = |wanted: Option<&str>| self.0.iter().rfind(|(name, _)| *name == wanted);
        last(Some(quantity))
            .or(last(None))
            .map_or(0.0, |&(_, size)| size)
    }
}

impl Tolerances {
    /// Reads tolerances as the command line gives them: `1e-5` or `HL=1e-4`.
    pub fn parse(
        relative: &[impl AsRef<str>],
        absolute: &[impl AsRef<str>],
    ) -> Result<Self, Error> {
        let mut tolerances = Self::default();
        relative
            .iter()
            .try_for_each(|text| tolerances.relative.add("--rtol", text.as_ref()))?;
        absolute
            .iter()
            .try_for_each(|text| tolerances.absolute.add("--atol", text.as_ref()))?;
        Ok(tolerances)
    }

    /// These, and whatever rounding alone could have made of the deck. That counts only where the deck is known.
    #[must_use]
    pub fn or_rounding(self) -> Self {
        Self {
            rounding: true,
            ..self
        }
    }

    /// Whether [`Self::or_rounding`] was asked for.
    pub fn allow_rounding(&self) -> bool {
        self.rounding
    }

    /// Whether any was given.
    pub fn any(&self) -> bool {
        *self != Self::default()
    }

    /// The flags that give these tolerances.
    pub fn flags(&self) -> Vec<String> {
        let spell = |flag: &'static str, bounds: &Bounds| -> Vec<String> {
            let named = |name: Option<&str>| name.map_or(String::new(), |name| format!("{name}="));
            bounds
                .0
                .iter()
                .map(|&(name, size)| format!("{flag} {}{size:e}", named(name)))
                .collect()
        };
        let within = self.rounding.then(|| "--within rounding".into());
        [
            spell("--rtol", &self.relative),
            spell("--atol", &self.absolute),
            within.into_iter().collect(),
        ]
        .concat()
    }

    /// NaN agrees with NaN and nothing else, and so does each infinity with itself.
    pub(super) fn allow(&self, quantity: &str, a: f64, b: f64) -> bool {
        (a.is_nan() && b.is_nan())
            || approx::relative_eq!(
                a,
                b,
                epsilon = self.absolute.of(quantity),
                max_relative = self.relative.of(quantity)
            )
    }
}
