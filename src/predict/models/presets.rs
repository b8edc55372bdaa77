//! The models of both sides, and the presets and methods that choose several at once.

use super::{
    Laminar, Length, Onset, Origin, Path, Scheme, SideModels, Start, Turbulent, Viscosity,
};
use crate::choices::choices;
use crate::predict::Side;
use crate::predict::gas::Properties;

/// The ratio of specific heats that the thesis uses.
const THESIS_GAMMA: f64 = 1.3;

choices! {
    /// A whole set of models for both sides.
    pub enum Preset {
        /// The models that `predict` uses unless told otherwise.
        Default = "default",
        /// The models that chapter 6 of the thesis recommends, with a ratio of specific heats of γ
        /// = 1.3.
        Thesis = "thesis",
        /// The old program's models, with γ = 1.3.
        Chapter3 = "chapter-3",
    }
}

choices! {
    /// A named change to the models of both sides.
    pub enum Method {
        /// The fully laminar baseline.
        FullyLaminar = "laminar",
        /// The fully turbulent baseline.
        FullyTurbulent = "turbulent",
        /// The conservative baseline: a cylinder at the leading edge, and the turbulent flat plate
        /// downstream of it.
        FlatPlate = "flat-plate",
        /// The models that chapter 6 of the thesis recommends.
        Thesis = "thesis",
        /// Pohlhausen's laminar method. The other models are unchanged.
        Pohlhausen = "pohlhausen",
        /// Smith and Spalding's laminar method. The other models are unchanged.
        SmithSpalding = "smith-spalding",
        /// Squire's laminar method. The other models are unchanged.
        Squire = "squire",
        /// Lighthill's laminar method. The other models are unchanged.
        Lighthill = "lighthill",
        /// Spalding's laminar method. The other models are unchanged.
        Spalding = "spalding",
        /// Frössling's laminar method. The other models are unchanged.
        Frossling = "frossling",
        /// Truckenbrodt's turbulent method. The other models are unchanged.
        Truckenbrodt = "truckenbrodt",
        /// Ambrok's turbulent method. The other models are unchanged.
        Ambrok = "ambrok",
        /// Gauntner and Sucec's whole method.
        GauntnerSucec = "gauntner-sucec",
        /// The finite-difference method, with the same models on both sides.
        FiniteDifference = "finite-difference",
        /// Schuh's laminar method. The other models are unchanged.
        Schuh = "schuh",
    }
}

impl Method {
    /// Whether this method is a bound to compare with, and not an attempt at the true answer.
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
    /// The models of the suction side.
    pub suction: SideModels,
    /// The models of the pressure side.
    pub pressure: SideModels,
    /// The ratio of specific heats that goes with these models. A case's `gas.gamma` overrides it.
    pub gamma: Option<f64>,
    /// The source of air's viscosity and conductivity that goes with these models. A case's
    /// `gas.properties` overrides it.
    pub properties: Properties,
}

impl From<Preset> for Models {
    fn from(preset: Preset) -> Self {
        let gradual_transition = SideModels {
            length: Length::DhawanNarasimha,
            origin: Origin::LeadingEdge,
            ..SideModels::CHAPTER_3
        };

        match preset {
            // docs/validation.md gives the reasons for these choices.
            Preset::Default => Self {
                suction: SideModels {
                    start: Start::Model(Onset::Dunham),
                    path: Path::AbuGhannamShaw,
                    ..gradual_transition
                },
                pressure: SideModels {
                    viscosity: Viscosity::SmithKuethe,
                    start: Start::Model(Onset::VanDriestBlumer),
                    length: Length::GauntnerSucec,
                    turbulent: Turbulent::FlatPlate,
                    ..gradual_transition
                },
                gamma: None,
                properties: Properties::Modern,
            },
            Preset::Thesis => Self {
                suction: gradual_transition,
                pressure: SideModels {
                    start: Start::Model(Onset::Never),
                    viscosity: Viscosity::Hylton,
                    ..gradual_transition
                },
                gamma: Some(THESIS_GAMMA),
                properties: Properties::Thesis,
            },
            Preset::Chapter3 => Self {
                suction: SideModels::CHAPTER_3,
                pressure: SideModels::CHAPTER_3,
                gamma: Some(THESIS_GAMMA),
                properties: Properties::Thesis,
            },
        }
    }
}

impl Models {
    /// Returns the models of one side.
    pub fn of(&self, side: Side) -> SideModels {
        match side {
            Side::Suction => self.suction,
            Side::Pressure => self.pressure,
        }
    }

    /// Returns these models with a method applied to both sides.
    #[must_use]
    pub fn with(mut self, method: Method) -> Self {
        apply_method(method, Side::Suction, &mut self.suction);
        apply_method(method, Side::Pressure, &mut self.pressure);
        self
    }
}

/// Changes the models of one side as a method requires.
fn apply_method(method: Method, side: Side, models: &mut SideModels) {
    // Most methods change one part of a set of integral models. A finite-difference side has no
    // such set, so it starts again from the default.
    if models.scheme != Scheme::Integral {
        *models = Models::from(Preset::Default).of(side);
    }

    match method {
        Method::FullyLaminar => {
            models.start = Start::Model(Onset::Never);
            models.viscosity = Viscosity::None;
        }
        Method::FullyTurbulent => models.start = Start::Model(Onset::LeadingEdge),
        Method::FlatPlate => *models = SideModels::FLAT_PLATE,
        Method::Thesis => *models = Models::from(Preset::Thesis).of(side),
        Method::Pohlhausen => models.laminar = Laminar::Pohlhausen,
        Method::SmithSpalding => models.laminar = Laminar::SmithSpalding,
        Method::Squire => models.laminar = Laminar::Squire,
        Method::Lighthill => models.laminar = Laminar::Lighthill,
        Method::Spalding => models.laminar = Laminar::Spalding,
        Method::Frossling => models.laminar = Laminar::Frossling,
        Method::Schuh => models.laminar = Laminar::Schuh,
        Method::Truckenbrodt => models.turbulent = Turbulent::Truckenbrodt,
        Method::Ambrok => models.turbulent = Turbulent::Ambrok,
        Method::GauntnerSucec => *models = SideModels::GAUNTNER_SUCEC,
        Method::FiniteDifference => *models = SideModels::FINITE_DIFFERENCE,
    }
}
