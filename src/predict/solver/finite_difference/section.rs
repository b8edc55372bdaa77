//! What the equations are given at one station, without dimensions.

use crate::predict::Closure;

#[derive(Debug, Clone, Copy)]
pub(super) struct Section {
    pub m1: f64,
    pub m2: f64,
    /// E = 2·(T₀ − Tₑ)/Tₑ.
    pub eckert: f64,
    /// √Reₓ.
    pub root_reynolds: f64,
    /// Tₑ, in K.
    pub edge_temperature: f64,
    /// x·∂q/∂x is the sum of these times q here, and at the two stations before.
    pub weights: [f64; 3],
    pub wall: Wall,
    pub intermittency: f64,
    pub free_stream: FreeStream,
    pub closure: Closure,
}

/// Temperatures are over the edge's, and blowing is V.
#[derive(Debug, Clone, Copy)]
pub(super) enum Wall {
    Held(f64),
    Adiabatic,
    /// The coolant takes up all the heat, which sets the wall's temperature.
    Blown {
        blowing: f64,
        coolant: f64,
    },
    /// The same, which sets the blowing. `duty` is (T_aw − T_wall)/(T_wall − T_coolant).
    Cooled {
        temperature: f64,
        coolant: f64,
        duty: f64,
    },
}

/// Free-stream turbulence adds the viscosity ρ·ℓ·v, with ℓ = y up to `reach` times the layer's thickness.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct FreeStream {
    /// v·√(νₑx/U)/νₑ.
    pub speed: f64,
    pub reach: f64,
}

impl Section {
    /// The same station under another pressure gradient.
    pub fn with_gradient(self, m2: f64) -> Self {
        Self {
            m2,
            m1: self.m1 + (m2 - self.m2) / 2.0,
            ..self
        }
    }
}
