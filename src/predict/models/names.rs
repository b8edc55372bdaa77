//! The models to choose from, for each part of the boundary layer.
//!
//! Chapter and equation numbers are the thesis's. Re_δ₂ is the Reynolds number of the momentum
//! thickness, and Tu is the turbulence intensity of the free stream.

use std::fmt::{self, Display, Formatter};

use serde::{Serialize, Serializer};

use crate::choices::choices;

choices! {
    /// How the laminar heat transfer is found.
    pub enum Laminar {
        /// Squire's integral, with Pohlhausen's quartic profiles, as in chapter 3 of the thesis.
        Pohlhausen = "pohlhausen",
        /// Smith and Spalding's quadrature, with its correction.
        SmithSpalding = "smith-spalding",
        /// Smith and Spalding's first approximation, without the correction.
        SmithSpaldingFirst = "smith-spalding-first",
        /// Squire's integral, with the Blasius profile.
        Squire = "squire",
        /// Lighthill's superposition, for a varying wall temperature.
        Lighthill = "lighthill",
        /// Lighthill's superposition with his constant 0.73, for Prandtl numbers near 0.7, in
        /// place of 0.807.
        LighthillForGases = "lighthill-gas",
        /// Spalding's correction of Lighthill's method.
        Spalding = "spalding",
        /// Frössling's series near the leading edge, and Smith and Spalding's method downstream of
        /// it.
        Frossling = "frossling",
        /// Gauntner and Sucec's cylinder and local wedge flow.
        GauntnerSucec = "gauntner-sucec",
        /// Schuh's quadrature, reconstructed from wedge flows, for a varying wall temperature.
        Schuh = "schuh",
    }
}

choices! {
    /// How the turbulent heat transfer is found.
    pub enum Turbulent {
        /// Truckenbrodt's thickness, with von Kármán's analogy, as in chapter 3 of the thesis.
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
        /// The layer begins at the stagnation point, as in the thesis's equations 4.1 to 4.4.
        LeadingEdge = "leading-edge",
        /// The layer grows from the laminar layer at the onset of transition, as in chapter 3 of
        /// the thesis.
        Transition = "transition",
    }
}

choices! {
    /// The criterion for the onset of transition.
    pub enum Onset {
        /// There is no transition: the side is fully laminar.
        Never = "none",
        /// The side is fully turbulent.
        LeadingEdge = "leading-edge",
        /// Schlichting's point of instability (the thesis's equation 4.13).
        Schlichting = "schlichting",
        /// Van Driest and Blumer's correlation (the thesis's equation 4.14).
        VanDriestBlumer = "van-driest-blumer",
        /// Seyb's correlation (the thesis's equation 4.15).
        Seyb = "seyb",
        /// Dunham's correlation (the thesis's equation 4.17).
        Dunham = "dunham",
        /// Abu-Ghannam and Shaw's correlation (the thesis's equation 4.18).
        AbuGhannamShaw = "abu-ghannam-shaw",
        /// Gauntner and Sucec's criterion, Re_δ₂ = 200.
        GauntnerSucec = "gauntner-sucec",
        /// Dunham's correlation for zero pressure gradient (Gauntner and Sucec's equation 19).
        DunhamFlatPlate = "dunham-flat-plate",
        /// Transition starts 80° round the leading edge.
        BehindNose = "behind-nose",
        /// Mayle's criterion, Re_δ₂ = 400·Tu^(−5/8), where Tu is the mean of the inlet's
        /// turbulence and the local turbulence.
        Mayle = "mayle",
    }
}

/// Where transition starts: where a model says, or at a given position.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Start {
    /// Transition starts where this criterion is met.
    Model(Onset),
    /// Transition starts at this fraction of the side's arc, from the leading edge.
    AtFraction(f64),
    /// Transition starts at this distance from the leading edge, in metres.
    AtDistance(f64),
}

impl Display for Start {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Single precision hides the rounding error of a conversion between units.
        match self {
            Self::Model(onset) => onset.fmt(f),
            Self::AtFraction(fraction) => write!(f, "{} %", (100.0 * fraction) as f32),
            Self::AtDistance(metres) => write!(f, "{} m", *metres as f32),
        }
    }
}

impl Serialize for Start {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

choices! {
    /// The model for the length of the transition zone.
    pub enum Length {
        /// The zone has no length: the layer becomes turbulent at once.
        Point = "point",
        /// Dhawan and Narasimha's correlation (the thesis's equation 4.20).
        DhawanNarasimha = "dhawan-narasimha",
        /// Debruge's correlation (the thesis's equation 4.22).
        Debruge = "debruge",
        /// The zone ends at Gauntner and Sucec's Re_δ₂ = 360.
        GauntnerSucec = "gauntner-sucec",
        /// The length follows from Mayle's production rate of turbulent spots, at the local
        /// turbulence, acceleration and Mach number. This model also gives the intermittency, so
        /// the choice of [`Path`] has no effect.
        Mayle = "mayle",
    }
}

choices! {
    /// The distribution of intermittency in the transition zone, which blends the laminar solution
    /// into the turbulent one.
    pub enum Path {
        /// Dhawan and Narasimha's distribution (the thesis's equation 4.24).
        DhawanNarasimha = "dhawan-narasimha",
        /// Abu-Ghannam and Shaw's distribution (the thesis's equation 4.26).
        AbuGhannamShaw = "abu-ghannam-shaw",
        /// Nothing is blended. Ambrok's transitional integral crosses the zone, and his turbulent
        /// integral continues from its end.
        Ambrok = "ambrok",
    }
}

choices! {
    /// The viscosity that free-stream turbulence adds to the laminar layer.
    pub enum Viscosity {
        /// No viscosity is added.
        None = "none",
        /// Smith and Kuethe's model (the thesis's equation 4.32).
        SmithKuethe = "smith-kuethe",
        /// Hylton's model (the thesis's equation 4.33).
        Hylton = "hylton",
    }
}

choices! {
    /// How the boundary layer is solved.
    pub enum Scheme {
        /// The layer is solved by the chosen [`Laminar`] and [`Turbulent`] integral methods.
        Integral = "integral",
        /// The boundary-layer equations are solved by finite differences.
        FiniteDifference = "finite-difference",
    }
}

choices! {
    /// The constants of the finite-difference method's turbulent viscosity.
    pub enum Closure {
        /// Cebeci and Smith's constants: von Kármán's κ = 0.40, and the damping length A⁺ = 26.
        CebeciSmith = "cebeci-smith",
        /// The constants that suit a flat plate: κ = 0.41 and A⁺ = 25, with Cebeci's correction
        /// for low Reynolds numbers.
        FlatPlate = "flat-plate",
    }
}
