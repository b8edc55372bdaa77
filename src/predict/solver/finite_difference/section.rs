//! The coefficients and boundary conditions of the equations at one station.
//!
//! All but the edge's temperature are dimensionless. The parent module has the equations. x is the
//! distance from the stagnation point, U the edge velocity, and the subscript e marks the edge of
//! the layer.

use crate::predict::Closure;

/// Everything that the equations are given at one station.
#[derive(Debug, Clone, Copy)]
pub(super) struct Section {
    /// The coefficient m₁ = ½·[1 + m₂ + x·d ln(ρₑμₑ)/dx].
    pub m1: f64,
    /// The pressure gradient m₂ = x/U·dU/dx. It is negative where the pressure rises.
    pub m2: f64,
    /// The Eckert number E = 2·(T₀ − Tₑ)/Tₑ.
    pub eckert: f64,
    /// The square root of Reₓ.
    pub root_reynolds: f64,
    /// The static temperature Tₑ at the edge, in K.
    pub edge_temperature: f64,
    pub weights: DifferenceWeights,
    pub wall: WallCondition,
    /// The intermittency γ: 0 in laminar flow, and 1 in turbulent flow.
    pub intermittency: f64,
    pub free_stream: FreeStream,
    /// The variant of the turbulence model.
    pub closure: Closure,
}

impl Section {
    /// This station under another pressure gradient m₂.
    pub fn with_gradient(self, m2: f64) -> Self {
        Self {
            m2,
            m1: self.m1 + (m2 - self.m2) / 2.0,
            ..self
        }
    }
}

/// A backward difference along the wall. For any quantity q, x·∂q/∂x is the sum of q at three
/// stations, each times its weight.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct DifferenceWeights {
    /// The weight of the station being solved.
    pub current: f64,
    /// The weight of the station before it.
    pub previous: f64,
    /// The weight of the station two back.
    pub before_previous: f64,
}

/// The thermal condition at the wall. Temperatures are divided by the edge's.
#[derive(Debug, Clone, Copy)]
pub(super) enum WallCondition {
    /// A solid wall has this temperature.
    Temperature(f64),
    /// A solid wall exchanges no heat.
    Adiabatic,
    /// A porous wall has a given coolant flow. The coolant takes up all the heat, which sets the
    /// wall's temperature.
    PorousWithFlow {
        /// The coolant flow V.
        blowing: f64,
        coolant_temperature: f64,
    },
    /// A porous wall has a given temperature. The coolant takes up all the heat, which sets the
    /// coolant flow.
    PorousWithTemperature {
        temperature: f64,
        coolant_temperature: f64,
        /// The ratio B = (T_aw − T_wall)/(T_wall − T_coolant).
        transfer_number: f64,
    },
}

/// The effect of free-stream turbulence, which adds the viscosity ρ·ℓ·v. The length ℓ is the
/// distance from the wall, up to a limit. The default is a quiet stream.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct FreeStream {
    /// The velocity scale v, made dimensionless as v·√(νₑx/U)/νₑ.
    pub speed: f64,
    /// The limit of ℓ, as a fraction of the layer's thickness.
    pub max_length: f64,
}
