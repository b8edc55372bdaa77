//! The models by name, and the presets that combine them.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use serde::{Serialize, Serializer};

use super::Side;
use super::input::units::Position;

/// An enum whose variants display, parse and serialize as their names.
macro_rules! choices {
    ($(#[$doc:meta])* $visibility:vis enum $choice:ident { $($(#[$about:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
        #[non_exhaustive]
        $visibility enum $choice {
            $($(#[$about])* #[serde(rename = $name)] $variant,)*
        }

        impl $choice {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in case files and flags.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $choice {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                let name = text.trim().to_lowercase().replace([' ', '_', '–'], "-").replace('ö', "o");
                let found = Self::ALL.iter().copied().find(|own| own.name() == name);
                found.ok_or_else(|| format!("`{text}` is not one of {}", [$($name),*].join(", ")))
            }
        }
    };
}
pub(super) use choices;

choices! {
    /// How the laminar heat transfer is found.
    pub enum Laminar {
        /// The thesis's chapter 3: Squire's integral, with Pohlhausen's quartic profiles.
        Pohlhausen = "pohlhausen",
        /// Smith and Spalding's quadrature, with its correction.
        SmithSpalding = "smith-spalding",
        /// The same without it.
        SmithSpaldingFirst = "smith-spalding-first",
        /// Squire's integral, with the Blasius profile.
        Squire = "squire",
        /// Lighthill's superposition, for a varying wall temperature.
        Lighthill = "lighthill",
        /// The same with his constant 0.73, for Prandtl numbers near 0.7, in place of 0.807.
        LighthillForGases = "lighthill-gas",
        /// Spalding's correction of Lighthill's method.
        Spalding = "spalding",
        /// Frössling's series near the nose, and Smith and Spalding's method behind it.
        Frossling = "frossling",
        /// Gauntner and Sucec's cylinder and local wedge flow.
        GauntnerSucec = "gauntner-sucec",
    }
}

choices! {
    /// How the turbulent heat transfer is found.
    pub enum Turbulent {
        /// The thesis's chapter 3: Truckenbrodt's thickness, with von Kármán's analogy.
        Truckenbrodt = "truckenbrodt",
        /// Ambrok's energy integral.
        Ambrok = "ambrok",
        /// The turbulent flat plate, at the local velocity.
        FlatPlate = "flat-plate",
    }
}

choices! {
    /// Where the turbulent layer is taken to have begun.
    pub enum Origin {
        /// At the stagnation point, as equations 4.1 to 4.4 have it.
        LeadingEdge = "leading-edge",
        /// At the start of transition, from the laminar layer there, as in chapter 3.
        Transition = "transition",
    }
}

choices! {
    /// What starts transition.
    pub enum Onset {
        /// Nothing: the side is fully laminar.
        Never = "none",
        /// The side is fully turbulent.
        LeadingEdge = "leading-edge",
        /// The point of instability (4.13).
        Schlichting = "schlichting",
        /// Equation 4.14.
        VanDriestBlumer = "van-driest-blumer",
        /// Equation 4.15.
        Seyb = "seyb",
        /// Equation 4.17.
        Dunham = "dunham",
        /// Equation 4.18.
        AbuGhannamShaw = "abu-ghannam-shaw",
        /// Gauntner and Sucec's Re_δ₂ = 200.
        GauntnerSucec = "gauntner-sucec",
        /// Their equation 19, after Dunham, for zero pressure gradient.
        DunhamFlatPlate = "dunham-flat-plate",
        /// 80° round the leading edge.
        BehindNose = "behind-nose",
    }
}

choices! {
    /// The length of the transition zone.
    pub enum Length {
        /// None: transition is a jump.
        Point = "point",
        /// Equation 4.20.
        DhawanNarasimha = "dhawan-narasimha",
        /// Equation 4.22.
        Debruge = "debruge",
        /// Up to Gauntner and Sucec's Re_δ₂ = 360.
        GauntnerSucec = "gauntner-sucec",
    }
}

choices! {
    /// The way through the transition zone.
    pub enum Path {
        /// Equation 4.24.
        DhawanNarasimha = "dhawan-narasimha",
        /// Equation 4.26.
        AbuGhannamShaw = "abu-ghannam-shaw",
        /// No blend: Ambrok's transitional integral, from which his turbulent one goes on.
        Ambrok = "ambrok",
    }
}

choices! {
    /// The viscosity that free-stream turbulence adds to the laminar layer.
    pub enum Viscosity {
        /// None.
        None = "none",
        /// Equation 4.32.
        SmithKuethe = "smith-kuethe",
        /// Equation 4.33.
        Hylton = "hylton",
    }
}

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
        /// This laminar method; the other models stay.
        Pohlhausen = "pohlhausen",
        /// Likewise.
        SmithSpalding = "smith-spalding",
        /// Likewise.
        Squire = "squire",
        /// Likewise.
        Lighthill = "lighthill",
        /// Likewise.
        Spalding = "spalding",
        /// Likewise.
        Frossling = "frossling",
        /// This turbulent method; the other models stay.
        Truckenbrodt = "truckenbrodt",
        /// Likewise.
        Ambrok = "ambrok",
        /// Gauntner and Sucec's whole method.
        GauntnerSucec = "gauntner-sucec",
    }
}

impl Method {
    /// Whether it is a bound to compare with, not an attempt at the answer.
    pub fn is_baseline(self) -> bool {
        matches!(self, Self::FullyLaminar | Self::FullyTurbulent | Self::FlatPlate)
    }
}

/// Where transition starts.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Start {
    /// Where a model says.
    Model(Onset),
    /// At this fraction of the side's arc, from the leading edge.
    AtFraction(f64),
    /// At this distance from the leading edge, m.
    AtDistance(f64),
}

impl Display for Start {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Model(onset) => onset.fmt(f),
            Self::AtFraction(fraction) => write!(f, "{} %", (100.0 * fraction) as f32),
            Self::AtDistance(metres) => write!(f, "{} m", *metres as f32),
        }
    }
}

impl FromStr for Start {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if !text.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) {
            return text
                .parse()
                .map(Self::Model)
                .map_err(|error| error + ", or a position such as \"30 %\" or \"5 cm\"");
        }
        Ok(match text.parse()? {
            Position::Fraction(fraction) => Self::AtFraction(fraction),
            Position::Distance(metres) => Self::AtDistance(metres),
        })
    }
}

impl Serialize for Start {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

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
}

impl SideModels {
    /// The names of the fields, as keys and flags.
    pub const KEYS: &[&str] = &["laminar", "viscosity", "start", "length", "path", "turbulent", "origin"];

    /// The old program's models.
    pub(super) const CHAPTER_3: Self = Self {
        laminar: Laminar::Pohlhausen,
        viscosity: Viscosity::None,
        start: Start::Model(Onset::Schlichting),
        length: Length::Point,
        path: Path::DhawanNarasimha,
        turbulent: Turbulent::Truckenbrodt,
        origin: Origin::Transition,
    };

    /// The choice under each of [`Self::KEYS`]; none where it has no effect.
    pub fn names(&self) -> Vec<Option<String>> {
        let laminar = self.start != Start::Model(Onset::LeadingEdge);
        let turbulent = self.start != Start::Model(Onset::Never);
        let both = laminar && turbulent;
        let blended = !(both && self.follows_ambrok());
        let choices: [(&dyn Display, bool); 7] = [
            (&self.laminar, laminar),
            (&self.viscosity, laminar),
            (&self.start, true),
            (&self.length, both),
            (&self.path, both && self.length != Length::Point),
            (&self.turbulent, turbulent && blended),
            (&self.origin, both && blended && self.turbulent != Turbulent::FlatPlate),
        ];
        choices.iter().map(|(choice, matters)| matters.then(|| choice.to_string())).collect()
    }

    /// Whether Ambrok's two integrals take over at the start of transition, whatever `turbulent` and `origin` say.
    pub(super) fn follows_ambrok(&self) -> bool {
        self.path == Path::Ambrok && self.length != Length::Point
    }

    fn set(&mut self, key: &str, name: &str) -> Result<(), String> {
        match key {
            "laminar" => self.laminar = name.parse()?,
            "viscosity" => self.viscosity = name.parse()?,
            "start" => self.start = name.parse()?,
            "length" => self.length = name.parse()?,
            "path" => self.path = name.parse()?,
            "turbulent" => self.turbulent = name.parse()?,
            "origin" => self.origin = name.parse()?,
            _ => return Err(format!("`{key}` is not one of {}", Self::KEYS.join(", "))),
        }
        Ok(())
    }

    fn apply(&mut self, method: Method, side: Side) {
        let gauntner_sucec = Self {
            laminar: Laminar::GauntnerSucec,
            viscosity: Viscosity::None,
            start: Start::Model(Onset::GauntnerSucec),
            length: Length::GauntnerSucec,
            path: Path::Ambrok,
            turbulent: Turbulent::Ambrok,
            origin: Origin::Transition,
        };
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
            Method::Truckenbrodt => self.turbulent = Turbulent::Truckenbrodt,
            Method::Ambrok => self.turbulent = Turbulent::Ambrok,
            Method::GauntnerSucec => *self = gauntner_sucec,
        }
    }
}

impl Display for SideModels {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let pairs =
            Self::KEYS.iter().zip(self.names()).filter_map(|(key, name)| Some(format!("{key}={}", name?)));
        f.write_str(&pairs.collect::<Vec<_>>().join(", "))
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
}

impl From<Preset> for Models {
    fn from(preset: Preset) -> Self {
        let old = SideModels::CHAPTER_3;
        let blended = SideModels { length: Length::DhawanNarasimha, origin: Origin::LeadingEdge, ..old };
        let buffeted =
            SideModels { start: Start::Model(Onset::Never), viscosity: Viscosity::Hylton, ..blended };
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
            },
            Preset::Thesis => Self { suction: blended, pressure: buffeted, gamma: Some(1.3) },
            Preset::Chapter3 => Self { suction: old, pressure: old, gamma: Some(1.3) },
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

    /// Chooses a model by key and name, on one side or on both.
    pub fn set(&mut self, side: Option<Side>, key: &str, name: &str) -> Result<(), String> {
        let sides = [(Side::Suction, &mut self.suction), (Side::Pressure, &mut self.pressure)];
        sides
            .into_iter()
            .filter(|(own, _)| side.is_none_or(|side| side == *own))
            .try_for_each(|(_, models)| models.set(key, name))
    }

    /// These models, changed by a method.
    #[must_use]
    pub fn with(mut self, method: Method) -> Self {
        self.suction.apply(method, Side::Suction);
        self.pressure.apply(method, Side::Pressure);
        self
    }
}
