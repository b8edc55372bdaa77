//! The models of both sides, and the presets and methods that choose several at once.

use super::{
    Laminar, Length, Onset, Origin, Path, Scheme, SideModels, Start, Turbulent, Viscosity,
};
use crate::choices::choices;
use crate::predict::Side;
use crate::predict::gas::Properties;

choices! {
    /// A whole set of models for both sides.
    pub enum Preset {
        /// What `predict` uses unless told otherwise.
        Default = "default",
        /// What chapter 6 recommends, with γ = 1.3.
        Thesis = "thesis",
        /// The old program's models, with γ = 1.3.
        Chapter3 = "chapter-3",
    }
}

choices! {
    /// A change to the models on both sides, by one name.
    pub enum Method {
        /// The fully laminar baseline.
        FullyLaminar = "laminar",
        /// The fully turbulent baseline.
        FullyTurbulent = "turbulent",
        /// The conservative baseline: a cylinder at the nose, and the turbulent flat plate behind it.
        FlatPlate = "flat-plate",
        /// The models that chapter 6 of the thesis recommends.
        Thesis = "thesis",
        /// Pohlhausen's laminar method; the other models stay.
        Pohlhausen = "pohlhausen",
        /// Smith and Spalding's laminar method; the other models stay.
        SmithSpalding = "smith-spalding",
        /// Squire's laminar method; the other models stay.
        Squire = "squire",
        /// Lighthill's laminar method; the other models stay.
        Lighthill = "lighthill",
        /// Spalding's laminar method; the other models stay.
        Spalding = "spalding",
        /// Frössling's laminar method; the other models stay.
        Frossling = "frossling",
        /// Truckenbrodt's turbulent method; the other models stay.
        Truckenbrodt = "truckenbrodt",
        /// Ambrok's turbulent method; the other models stay.
        Ambrok = "ambrok",
        /// Gauntner and Sucec's whole method.
        GauntnerSucec = "gauntner-sucec",
        /// The boundary-layer equations by finite differences, with the same models on both sides.
        FiniteDifference = "finite-difference",
        /// Schuh's laminar method; the other models stay.
        Schuh = "schuh",
    }
}

impl Method {
    /// Whether it is a bound to compare with, not an attempt at the answer.
    pub fn is_baseline(self) -> bool {
        matches!(
            self,
            Self::FullyLaminar | Self::FullyTurbulent | Self::FlatPlate
        )
    }
}

/// The models of both sides.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Models {
    /// The suction side's.
    pub suction: SideModels,
    /// The pressure side's.
    pub pressure: SideModels,
    /// The ratio of specific heats that goes with them. A case's own `gas.gamma` comes first.
    pub gamma: Option<f64>,
    /// The air's viscosity and conductivity that go with them. A case's own `gas.properties` comes first.
    pub properties: Properties,
}

impl From<Preset> for Models {
    fn from(preset: Preset) -> Self {
        let old = SideModels::CHAPTER_3;
        let blended = SideModels {
            length: Length::DhawanNarasimha,
            origin: Origin::LeadingEdge,
            ..old
        };
        let laminar_in_turbulence = SideModels {
            start: Start::Model(Onset::Never),
            viscosity: Viscosity::Hylton,
            ..blended
        };
        match preset {
            // docs/validation.md gives the grounds for these.
            Preset::Default => Self {
                suction: SideModels {
                    start: Start::Model(Onset::Dunham),
                    path: Path::AbuGhannamShaw,
                    ..blended
                },
                pressure: SideModels {
                    viscosity: Viscosity::SmithKuethe,
                    start: Start::Model(Onset::VanDriestBlumer),
                    length: Length::GauntnerSucec,
                    turbulent: Turbulent::FlatPlate,
                    ..blended
                },
                gamma: None,
                properties: Properties::Modern,
            },
            Preset::Thesis => Self {
                suction: blended,
                pressure: laminar_in_turbulence,
                gamma: Some(1.3),
                properties: Properties::Thesis,
            },
            Preset::Chapter3 => Self {
                suction: old,
                pressure: old,
                gamma: Some(1.3),
                properties: Properties::Thesis,
            },
        }
    }
}

impl Models {
    /// One side's models.
    pub fn of(&self, side: Side) -> SideModels {
        match side {
            Side::Suction => self.suction,
            Side::Pressure => self.pressure,
        }
    }

    /// These models, changed by a method.
    #[must_use]
    pub fn with(mut self, method: Method) -> Self {
        self.suction.apply(method, Side::Suction);
        self.pressure.apply(method, Side::Pressure);
        self
    }
}

impl SideModels {
    fn apply(&mut self, method: Method, side: Side) {
        let gauntner_sucec = Self {
            laminar: Laminar::GauntnerSucec,
            viscosity: Viscosity::None,
            start: Start::Model(Onset::GauntnerSucec),
            length: Length::GauntnerSucec,
            path: Path::Ambrok,
            turbulent: Turbulent::Ambrok,
            ..Self::CHAPTER_3
        };
        // Every other method is a change to an integral one.
        if self.scheme != Scheme::Integral {
            *self = Models::from(Preset::Default).of(side);
        }
        match method {
            Method::FullyLaminar => {
                (self.start, self.viscosity) = (Start::Model(Onset::Never), Viscosity::None)
            }
            Method::FullyTurbulent => self.start = Start::Model(Onset::LeadingEdge),
            Method::FlatPlate => {
                let start = Start::Model(Onset::BehindNose);
                *self = Self {
                    start,
                    length: Length::Point,
                    turbulent: Turbulent::FlatPlate,
                    origin: Origin::LeadingEdge,
                    ..gauntner_sucec
                };
            }
            Method::Thesis => *self = Models::from(Preset::Thesis).of(side),
            Method::Pohlhausen => self.laminar = Laminar::Pohlhausen,
            Method::SmithSpalding => self.laminar = Laminar::SmithSpalding,
            Method::Squire => self.laminar = Laminar::Squire,
            Method::Lighthill => self.laminar = Laminar::Lighthill,
            Method::Spalding => self.laminar = Laminar::Spalding,
            Method::Frossling => self.laminar = Laminar::Frossling,
            Method::Schuh => self.laminar = Laminar::Schuh,
            Method::Truckenbrodt => self.turbulent = Turbulent::Truckenbrodt,
            Method::Ambrok => self.turbulent = Turbulent::Ambrok,
            Method::GauntnerSucec => *self = gauntner_sucec,
            Method::FiniteDifference => *self = Self::FINITE_DIFFERENCE,
        }
    }
}
