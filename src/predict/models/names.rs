//! The models to choose from, for each part of the boundary layer.

use crate::choices::choices;

choices! {
    /// How the laminar heat transfer is found.
    pub enum Laminar {
        /// The thesis's chapter 3: Squire's integral, with Pohlhausen's quartic profiles.
        Pohlhausen = "pohlhausen",
        /// Smith and Spalding's quadrature, with its correction.
        SmithSpalding = "smith-spalding",
        /// Smith and Spalding's first approximation, without the correction.
        SmithSpaldingFirst = "smith-spalding-first",
        /// Squire's integral, with the Blasius profile.
        Squire = "squire",
        /// Lighthill's superposition, for a varying wall temperature.
        Lighthill = "lighthill",
        /// Lighthill's superposition with his constant 0.73, for Prandtl numbers near 0.7, in place of 0.807.
        LighthillForGases = "lighthill-gas",
        /// Spalding's correction of Lighthill's method.
        Spalding = "spalding",
        /// Frössling's series near the nose, and Smith and Spalding's method behind it.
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
        /// Mayle's Re_δ₂ = 400·Tu^(−5/8), on the mean of the inlet's turbulence and the local one.
        Mayle = "mayle",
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
        /// From Mayle's rate of turbulent spots, at the local turbulence, acceleration and Mach number. It has its own path.
        Mayle = "mayle",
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
    /// How the boundary layer is solved.
    pub enum Scheme {
        /// By the integral methods that `laminar` and `turbulent` name.
        Integral = "integral",
        /// By finite differences.
        FiniteDifference = "finite-difference",
    }
}

choices! {
    /// The constants of the finite-difference method's turbulent viscosity.
    pub enum Closure {
        /// Cebeci and Smith's: κ = 0.40 and A⁺ = 26.
        CebeciSmith = "cebeci-smith",
        /// Those that suit a flat plate: κ = 0.41 and A⁺ = 25, with Cebeci's correction for low Reynolds numbers.
        FlatPlate = "flat-plate",
    }
}
