//! Eckert and Livingood's trigonometric profiles for the laminar layer on a porous wall.
//!
//! A [`FlowLayer`] is a velocity profile, and a [`ThermalLayer`] a temperature profile. Each has a
//! thickness, and a shape that follows from the balance at the wall. Equation numbers and symbols
//! are Eckert and Livingood's. The profiles' constants are derived anew from their equations 18 and
//! 19.
//!
//! Thicknesses are divided by √ν, and so is the blowing velocity v. That takes ν out of every
//! equation. U is the edge velocity, and U′ its slope along the wall. f₁, f₂ and f₃ are the
//! authors' names for functions of the profiles' shapes.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::numeric::{gauss, root};

/// The velocity layer, with the shape that the momentum balance at the wall gives it.
///
/// There are two families of profiles, which meet in a plain sine at Λ = 0. Fuller profiles have
/// Λ > 0, and those nearer to separation have Λ < 0.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct FlowLayer {
    /// The thickness δ.
    pub thickness: f64,
    /// The shape parameter Λ, from −1 at separation to 1 for the asymptotic suction profile.
    pub shape: f64,
}

impl FlowLayer {
    /// The layer of this thickness, under an edge velocity of this `slope` U′, with the `blowing`
    /// velocity v.
    pub(crate) fn new(thickness: f64, slope: f64, blowing: f64) -> Self {
        let pressure_term = slope * thickness * thickness;
        let blowing_term = blowing * thickness;
        let numerator = pressure_term - FRAC_PI_2 * blowing_term;
        let denominator = if numerator >= 0.0 {
            // Λ = (U′δ² − π/2·vδ)/[9 + (3 − π/2)·vδ]    (23)
            9.0 + (3.0 - FRAC_PI_2) * blowing_term
        } else {
            // Λ = (U′δ² − π/2·vδ)/(π²/2 + π/2·vδ)    (25)
            PI * FRAC_PI_2 + FRAC_PI_2 * blowing_term
        };
        Self {
            thickness,
            shape: (numerator / denominator).clamp(-1.0, 1.0),
        }
    }

    /// The layer at a stagnation point with U′ = 1, as in their Table I. The blowing is given as
    /// v·δᵢ, where δᵢ is the momentum thickness. Returns `None` if there is no such layer.
    pub fn at_stagnation(blowing_times_momentum: f64) -> Option<Self> {
        /// The number of fixed-point iterations for the shape.
        const ITERATIONS: usize = 60;

        let blowing = |layer: Self| blowing_times_momentum / layer.momentum();
        // The shape depends on v, which depends on δᵢ and so on the shape.
        let layer_with = |thickness: f64| {
            let mut layer = Self {
                thickness,
                shape: 0.5,
            };
            for _ in 0..ITERATIONS {
                layer = Self::new(thickness, 1.0, blowing(layer));
            }
            layer
        };
        // At a stagnation point the layer does not grow.
        let growth = |thickness: f64| {
            let layer = layer_with(thickness);
            layer.growth(1.0, blowing(layer))
        };
        let (thinnest, thickest) = (1e-3, 50.0);
        root(growth, thinnest, thickest).map(layer_with)
    }

    /// The velocity u/U at the `height` y/δ.
    fn velocity(self, height: f64) -> f64 {
        let sine = (FRAC_PI_2 * height.min(1.0)).sin();
        if self.shape >= 0.0 {
            // u/U = sin(πy/2δ) + Λ·[1 − exp(−3y/δ) − sin(πy/2δ)]    (22)
            sine + self.shape * (1.0 - (-3.0 * height).exp() - sine)
        } else {
            // u/U = sin(πy/2δ) + Λ·sin(πy/2δ)·[1 − sin(πy/2δ)]    (24)
            sine + self.shape * (sine * (1.0 - sine))
        }
    }

    /// The displacement thickness δ_d (equations 29 and 32).
    pub fn displacement(self) -> f64 {
        // δ_d/δ = 0.3634 − coefficient·Λ, with one coefficient for each family of profiles
        let coefficient = if self.shape >= 0.0 { 0.03005 } else { 0.1366 };
        self.thickness * (0.3634 - self.shape * coefficient)
    }

    /// The momentum thickness δᵢ (equations 30 and 33).
    pub fn momentum(self) -> f64 {
        let (linear, quadratic) = if self.shape >= 0.0 {
            // δᵢ/δ = 0.1366 + 0.03791·Λ − 0.00786·Λ²    (30)
            (0.03791, -0.00786)
        } else {
            // δᵢ/δ = 0.1366 − 0.01456·Λ − 0.02618·Λ²    (33)
            (-0.01456, -0.02618)
        };
        self.thickness * (0.1366 + self.shape * (linear + self.shape * quadratic))
    }

    /// The velocity gradient ∂(u/U)/∂y at the wall (equations 31 and 34).
    pub fn shear(self) -> f64 {
        let coefficient = if self.shape >= 0.0 {
            3.0 - FRAC_PI_2
        } else {
            FRAC_PI_2
        };
        (FRAC_PI_2 + self.shape * coefficient) / self.thickness
    }

    /// The rate U/2·d(δᵢ²)/dx at which the layer grows, for this `slope` U′ and `blowing` v.
    pub(crate) fn growth(self, slope: f64, blowing: f64) -> f64 {
        // U/2·d(δᵢ²)/dx = f₂ − f₁·U′δᵢ² + v·δᵢ    (37)
        self.momentum()
            * (self.shear() - slope * (2.0 * self.momentum() + self.displacement()) + blowing)
    }
}

/// The thermal layer. Its temperature θ runs from 1 at the wall to 0 in the gas outside.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct ThermalLayer {
    /// The thickness δₜ.
    pub thickness: f64,
    /// The shape parameter Λₜ = −Pr·v·δₜ/(π + Pr·v·δₜ) (equation 28).
    pub shape: f64,
}

impl ThermalLayer {
    /// The layer of this thickness, with the `blowing` velocity v.
    pub(crate) fn new(thickness: f64, prandtl: f64, blowing: f64) -> Self {
        let peclet = prandtl * blowing * thickness;
        Self {
            thickness,
            shape: -peclet / (PI + peclet),
        }
    }

    /// The layer at a stagnation point with U′ = 1, as in their Table II. `flow` is the velocity
    /// layer that [`FlowLayer::at_stagnation`] gives for the same blowing v·δᵢ.
    pub fn at_stagnation(
        flow: FlowLayer,
        prandtl: f64,
        blowing_times_momentum: f64,
    ) -> Option<Self> {
        let blowing = blowing_times_momentum / flow.momentum();
        let layer_with = |thickness: f64| Self::new(thickness, prandtl, blowing);
        let residual = |thickness: f64| {
            let layer = layer_with(thickness);
            // U′·δₜ,c = v·f₃    (49)
            layer.convection(flow) - layer.growth(prandtl, blowing)
        };
        let (thinnest, thickest) = (0.01 * flow.thickness, 100.0 * flow.thickness);
        root(residual, thinnest, thickest).map(layer_with)
    }

    /// The convection thickness δₜ,c = ∫θ·u/U dy (equations 15 and 27), inside the velocity layer
    /// `flow`. It is integrated numerically, in place of their Appendix B.
    pub fn convection(self, flow: FlowLayer) -> f64 {
        let integrand = |y: f64| {
            let sine = (FRAC_PI_2 * y / self.thickness).sin();
            // θ = [1 − sin(πy/2δₜ)]·[1 − Λₜ·sin(πy/2δₜ)]
            let theta = (1.0 - sine) * (1.0 - self.shape * sine);
            theta * flow.velocity(y / flow.thickness)
        };
        // The velocity profile is not smooth at y = δ, so the integral is split there.
        let split = flow.thickness.min(self.thickness);
        gauss(integrand, 0.0, split) + gauss(integrand, split, self.thickness)
    }

    /// The temperature gradient −∂θ/∂y at the wall (equation 35).
    pub fn wall_slope(self) -> f64 {
        FRAC_PI_2 * (1.0 + self.shape) / self.thickness
    }

    /// The rate at which the layer grows, d(U·δₜ,c)/dx = v·f₃ (equations 17 and 46), for the
    /// `blowing` velocity v.
    pub fn growth(self, prandtl: f64, blowing: f64) -> f64 {
        blowing + self.wall_slope() / prandtl
    }
}
