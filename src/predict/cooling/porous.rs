//! Eckert and Livingood's trigonometric profiles for the laminar layer on a porous wall. Equation
//! numbers are theirs; the profiles' constants are derived anew from their 18 and 19.
//!
//! Thicknesses are over √ν, and so is the blowing velocity v, which takes ν out of every equation.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::numeric::{gauss, root};

/// The velocity layer of thickness δ, with the shape that the wall's own momentum balance gives it.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct FlowLayer {
    /// δ.
    pub thickness: f64,
    /// Λ, from −1 at separation to 1 for the asymptotic suction profile.
    pub shape: f64,
}

impl FlowLayer {
    pub(crate) fn new(thickness: f64, slope: f64, blowing: f64) -> Self {
        let (pressure, blowing) = (slope * thickness * thickness, blowing * thickness);
        let excess = pressure - FRAC_PI_2 * blowing;
        // (23) and (25)
        let stiffness = if excess >= 0.0 {
            9.0 + (3.0 - FRAC_PI_2) * blowing
        } else {
            PI * FRAC_PI_2 + FRAC_PI_2 * blowing
        };
        Self {
            thickness,
            shape: (excess / stiffness).clamp(-1.0, 1.0),
        }
    }

    /// The layer at a stagnation point with U′ = 1, for the blowing v·δᵢ: Table I.
    pub fn at_stagnation(blowing_times_momentum: f64) -> Option<Self> {
        let with = |thickness: f64| {
            // Λ and δᵢ depend on each other through v.
            let settle =
                |layer: Self| Self::new(thickness, 1.0, blowing_times_momentum / layer.momentum());
            (0..60).fold(
                Self {
                    thickness,
                    shape: 0.5,
                },
                |layer, _| settle(layer),
            )
        };
        let growth = |layer: Self| layer.growth(1.0, blowing_times_momentum / layer.momentum());
        root(|thickness| growth(with(thickness)), 1e-3, 50.0).map(with)
    }

    /// u/U at y/δ.    (22, 24)
    fn velocity(self, height: f64) -> f64 {
        let sine = (FRAC_PI_2 * height.min(1.0)).sin();
        sine + self.shape
            * if self.shape >= 0.0 {
                1.0 - (-3.0 * height).exp() - sine
            } else {
                sine * (1.0 - sine)
            }
    }

    /// δ_d.    (29, 32)
    pub fn displacement(self) -> f64 {
        self.thickness * (0.3634 - self.shape * if self.shape >= 0.0 { 0.03005 } else { 0.1366 })
    }

    /// δᵢ.    (30, 33)
    pub fn momentum(self) -> f64 {
        let (linear, square) = if self.shape >= 0.0 {
            (0.03791, -0.00786)
        } else {
            (-0.01456, -0.02618)
        };
        self.thickness * (0.1366 + self.shape * (linear + self.shape * square))
    }

    /// ∂(u/U)/∂y at the wall.    (31, 34)
    pub fn shear(self) -> f64 {
        (FRAC_PI_2
            + self.shape
                * if self.shape >= 0.0 {
                    3.0 - FRAC_PI_2
                } else {
                    FRAC_PI_2
                })
            / self.thickness
    }

    /// U/2·d(δᵢ²)/dx = f₂ − f₁·U′δᵢ² + v·δᵢ    (37)
    pub(crate) fn growth(self, slope: f64, blowing: f64) -> f64 {
        self.momentum()
            * (self.shear() - slope * (2.0 * self.momentum() + self.displacement()) + blowing)
    }
}

/// The thermal layer of thickness δₜ.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct ThermalLayer {
    /// δₜ.
    pub thickness: f64,
    /// Λₜ = −Pr·v·δₜ/(π + Pr·v·δₜ)    (28)
    pub shape: f64,
}

impl ThermalLayer {
    pub(crate) fn new(thickness: f64, prandtl: f64, blowing: f64) -> Self {
        let peclet = prandtl * blowing * thickness;
        Self {
            thickness,
            shape: -peclet / (PI + peclet),
        }
    }

    /// The layer at a stagnation point with U′ = 1, over `flow` and its blowing v·δᵢ: Table II.
    pub fn at_stagnation(
        flow: FlowLayer,
        prandtl: f64,
        blowing_times_momentum: f64,
    ) -> Option<Self> {
        let blowing = blowing_times_momentum / flow.momentum();
        let with = |thickness| Self::new(thickness, prandtl, blowing);
        // U′·δₜ,c = v·f₃    (49)
        let imbalance = |layer: Self| layer.convection(flow) - layer.growth(prandtl, blowing);
        root(
            |thickness| imbalance(with(thickness)),
            0.01 * flow.thickness,
            100.0 * flow.thickness,
        )
        .map(with)
    }

    /// δₜ,c = ∫θ·u/U dy    (15, 27), by quadrature in place of their Appendix B
    pub fn convection(self, flow: FlowLayer) -> f64 {
        let carried = |y: f64| {
            let sine = (FRAC_PI_2 * y / self.thickness).sin();
            (1.0 - sine) * (1.0 - self.shape * sine) * flow.velocity(y / flow.thickness)
        };
        let kink = flow.thickness.min(self.thickness);
        gauss(carried, 0.0, kink) + gauss(carried, kink, self.thickness)
    }

    /// −∂θ/∂y at the wall.    (35)
    pub fn wall_slope(self) -> f64 {
        FRAC_PI_2 * (1.0 + self.shape) / self.thickness
    }

    /// d(U·δₜ,c)/dx = v·f₃    (17, 46)
    pub fn growth(self, prandtl: f64, blowing: f64) -> f64 {
        blowing + self.wall_slope() / prandtl
    }
}
