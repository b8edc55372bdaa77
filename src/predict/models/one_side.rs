//! The models that are chosen for one side.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::{Closure, Laminar, Length, Onset, Origin, Path, Scheme, Start, Turbulent, Viscosity};

/// The models of one side.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field's type says what it is")]
pub struct SideModels {
    pub laminar: Laminar,
    pub viscosity: Viscosity,
    pub start: Start,
    pub length: Length,
    pub path: Path,
    pub turbulent: Turbulent,
    pub origin: Origin,
    pub scheme: Scheme,
    pub closure: Closure,
}

impl SideModels {
    /// The names of the fields, as keys and flags.
    pub const KEYS: &[&str] = &[
        "laminar",
        "viscosity",
        "start",
        "length",
        "path",
        "turbulent",
        "origin",
    ];

    /// The old program's models.
    pub(crate) const CHAPTER_3: Self = Self {
        laminar: Laminar::Pohlhausen,
        viscosity: Viscosity::None,
        start: Start::Model(Onset::Schlichting),
        length: Length::Point,
        path: Path::DhawanNarasimha,
        turbulent: Turbulent::Truckenbrodt,
        origin: Origin::Transition,
        scheme: Scheme::Integral,
        closure: Closure::CebeciSmith,
    };

    /// The finite-difference method, with its own models.
    pub(crate) const FINITE_DIFFERENCE: Self = Self {
        viscosity: Viscosity::Hylton,
        start: Start::Model(Onset::Mayle),
        length: Length::Mayle,
        scheme: Scheme::FiniteDifference,
        ..Self::CHAPTER_3
    };

    /// The choice under each of [`Self::KEYS`]; none where it has no effect.
    pub fn names(&self) -> Vec<Option<String>> {
        let laminar = self.start != Start::Model(Onset::LeadingEdge);
        let turbulent = self.start != Start::Model(Onset::Never);
        let both = laminar && turbulent;
        let blended = !(both && self.follows_ambrok());
        let is_integral = self.scheme == Scheme::Integral;
        let choices: [(&dyn Display, bool); 7] = [
            (
                if is_integral {
                    &self.laminar
                } else {
                    &self.scheme
                },
                laminar,
            ),
            (&self.viscosity, laminar),
            (&self.start, true),
            (&self.length, both),
            (
                &self.path,
                both && !matches!(self.length, Length::Point | Length::Mayle),
            ),
            (
                if is_integral {
                    &self.turbulent
                } else {
                    &self.scheme
                },
                turbulent && blended,
            ),
            (
                &self.origin,
                is_integral && both && blended && self.turbulent != Turbulent::FlatPlate,
            ),
        ];
        choices
            .iter()
            .map(|(choice, matters)| matters.then(|| choice.to_string()))
            .collect()
    }

    /// Whether Ambrok's two integrals take over at the start of transition, whatever `turbulent` and `origin` say.
    pub(crate) fn follows_ambrok(&self) -> bool {
        self.scheme == Scheme::Integral
            && self.path == Path::Ambrok
            && !matches!(self.length, Length::Point | Length::Mayle)
    }
}

impl Display for SideModels {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let pairs = Self::KEYS
            .iter()
            .zip(self.names())
            .filter_map(|(key, name)| Some(format!("{key}={}", name?)));
        let closure =
            (self.scheme == Scheme::FiniteDifference).then(|| format!("closure={}", self.closure));
        f.write_str(&pairs.chain(closure).collect::<Vec<_>>().join(", "))
    }
}
