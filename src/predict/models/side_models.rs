//! The models that are chosen for one side.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::{Closure, Laminar, Length, Onset, Origin, Path, Scheme, Start, Turbulent, Viscosity};

/// The models that one side of the blade is predicted with.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SideModels {
    /// The integral method for the laminar layer.
    pub laminar: Laminar,
    /// The viscosity that free-stream turbulence adds to the laminar layer.
    pub viscosity: Viscosity,
    /// The onset of transition.
    pub start: Start,
    /// The length of the transition zone.
    pub length: Length,
    /// The distribution of intermittency, the turbulent fraction of the time, in the transition
    /// zone.
    pub path: Path,
    /// The integral method for the turbulent layer.
    pub turbulent: Turbulent,
    /// Where the turbulent layer is taken to have begun.
    pub origin: Origin,
    /// Whether the layer is solved by integral methods or by finite differences.
    pub scheme: Scheme,
    /// The constants of the finite-difference method's turbulent viscosity.
    pub closure: Closure,
}

impl SideModels {
    /// The names of the first seven fields, as they are written in case files and flags. The other
    /// two are not chosen side by side: `scheme` comes with a method, and a case file sets
    /// `closure` for both sides at once.
    pub const KEYS: &[&str] = &[
        "laminar",
        "viscosity",
        "start",
        "length",
        "path",
        "turbulent",
        "origin",
    ];

    /// The old program's models, which chapter 3 of the thesis describes. Its `path` and `closure`
    /// have no effect here, and serve the sets of models that are based on this one.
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

    /// The finite-difference method, with the models of turbulence and transition that go with it.
    pub(crate) const FINITE_DIFFERENCE: Self = Self {
        viscosity: Viscosity::Hylton,
        start: Start::Model(Onset::Mayle),
        length: Length::Mayle,
        scheme: Scheme::FiniteDifference,
        ..Self::CHAPTER_3
    };

    /// Gauntner and Sucec's whole method.
    pub(super) const GAUNTNER_SUCEC: Self = Self {
        laminar: Laminar::GauntnerSucec,
        viscosity: Viscosity::None,
        start: Start::Model(Onset::GauntnerSucec),
        length: Length::GauntnerSucec,
        path: Path::Ambrok,
        turbulent: Turbulent::Ambrok,
        ..Self::CHAPTER_3
    };

    /// A cylinder at the leading edge, and the turbulent flat plate downstream of it.
    pub(super) const FLAT_PLATE: Self = Self {
        start: Start::Model(Onset::BehindNose),
        length: Length::Point,
        turbulent: Turbulent::FlatPlate,
        origin: Origin::LeadingEdge,
        ..Self::GAUNTNER_SUCEC
    };

    /// Returns the name of the choice for each of [`Self::KEYS`], in that order. A choice that has
    /// no effect, given the others, is `None`.
    pub fn names(&self) -> Vec<Option<String>> {
        let has_laminar_part = self.start != Start::Model(Onset::LeadingEdge);
        let has_turbulent_part = self.start != Start::Model(Onset::Never);
        let has_transition = has_laminar_part && has_turbulent_part;
        let is_integral = self.scheme == Scheme::Integral;

        let ambrok_takes_over = has_transition && self.follows_ambrok();
        let uses_path = has_transition && self.length_needs_path();
        let uses_turbulent = has_turbulent_part && !ambrok_takes_over;
        let uses_origin = is_integral
            && has_transition
            && !ambrok_takes_over
            && self.turbulent != Turbulent::FlatPlate;

        // Finite differences replace both of the integral methods.
        let (laminar, turbulent) = if is_integral {
            (self.laminar.name(), self.turbulent.name())
        } else {
            (self.scheme.name(), self.scheme.name())
        };

        vec![
            name_if(has_laminar_part, laminar),
            name_if(has_laminar_part, self.viscosity),
            Some(self.start.to_string()),
            name_if(has_transition, self.length),
            name_if(uses_path, self.path),
            name_if(uses_turbulent, turbulent),
            name_if(uses_origin, self.origin),
        ]
    }

    /// Whether Ambrok's transitional and turbulent integrals take over at the onset of transition.
    /// If they do, `turbulent` and `origin` have no effect.
    pub(crate) fn follows_ambrok(&self) -> bool {
        self.scheme == Scheme::Integral && self.path == Path::Ambrok && self.length_needs_path()
    }

    /// Whether the model for the zone's length leaves the intermittency to `path`. A point has no
    /// zone, and Mayle's model gives the intermittency itself.
    fn length_needs_path(&self) -> bool {
        !matches!(self.length, Length::Point | Length::Mayle)
    }
}

/// Lists the choices that have an effect, as `key=name` pairs.
impl Display for SideModels {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut pairs = Vec::new();
        for (key, name) in Self::KEYS.iter().zip(self.names()) {
            if let Some(name) = name {
                pairs.push(format!("{key}={name}"));
            }
        }
        if self.scheme == Scheme::FiniteDifference {
            pairs.push(format!("closure={}", self.closure));
        }
        f.write_str(&pairs.join(", "))
    }
}

fn name_if(has_effect: bool, choice: impl Display) -> Option<String> {
    if has_effect {
        Some(choice.to_string())
    } else {
        None
    }
}
