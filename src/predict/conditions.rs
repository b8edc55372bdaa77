//! The stream, the blade and its wall: the parts of a case that a boundary layer depends on.
//!
//! Tables are against z, the distance from the leading edge, which is positive along the suction
//! side. They are by rising z.

use super::Side;
use super::failure::Failure;

/// The gas that meets the blade.
#[derive(Debug, Clone)]
pub(crate) struct Stream {
    pub total_pressure: f64,
    pub total_temperature: f64,
    pub inlet_mach: f64,
    pub exit_mach: Option<f64>,
    /// (z, fraction): the inlet's intensity, as it has decayed by each place.
    pub turbulence: Vec<(f64, f64)>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Blade {
    /// The length of each face, by [`Side`].
    pub arcs: [f64; 2],
    pub chord: Option<f64>,
    pub nose_diameter: Option<f64>,
    /// Gauntner and Sucec's factor on the leading edge's heat transfer.
    pub nose_augmentation: f64,
}

impl Blade {
    pub fn arc(&self, side: Side) -> f64 {
        self.arcs[side as usize]
    }

    pub fn longer_arc(&self) -> f64 {
        self.arcs[0].max(self.arcs[1])
    }

    /// The face that `z` lies on, and the fraction of that face's arc.
    pub fn place(&self, z: f64, tie: Side) -> (Side, f64) {
        let face = Side::at(z, tie);
        (face, z.abs() / self.arc(face))
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Wall {
    /// (z, K). Empty if it follows from the coolant flow.
    pub temperatures: Vec<(f64, f64)>,
    /// How far from the stagnation point the wall is adiabatic.
    pub unheated_length: f64,
    pub transpiration: Option<Transpiration>,
}

/// The coolant of a porous wall.
#[derive(Debug, Clone)]
pub(crate) struct Transpiration {
    pub coolant_temperature: f64,
    /// (z, kg/(m²·s)). Without it, the flow is that which holds the wall at its temperature.
    pub mass_flux: Option<Vec<(f64, f64)>>,
}

impl Transpiration {
    /// (T_wall − T_coolant)/(T_gas − T_wall), which some coolant flow must be able to give.
    pub(super) fn duty(&self, gas: f64, wall: f64) -> Result<f64, Failure> {
        let coolant = self.coolant_temperature;
        if coolant.min(gas) < wall && wall < coolant.max(gas) {
            return Ok((wall - coolant) / (gas - wall));
        }
        let cause = format_args!(
            "no coolant flow holds the wall at {wall:.1} K, with the coolant at {coolant:.1} K and the gas at {gas:.1} K"
        );
        Err(Failure::bad_input(
            cause,
            "ask for a wall temperature between the two",
        ))
    }
}
