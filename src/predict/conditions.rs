//! The stream, the blade and its wall: the parts of a case that a boundary layer depends on.
//!
//! Everything is in SI. A position on the blade is given by z, the distance from the leading edge
//! along the surface. It is positive on the suction side and negative on the pressure side. Every
//! table here is sorted by z.

use super::Side;
use crate::diagnostic::edge::SurfacePosition;
use crate::diagnostic::failure::Failure;

/// The gas that meets the blade.
#[derive(Debug, Clone)]
pub(crate) struct Stream {
    pub total_pressure: f64,
    pub total_temperature: f64,
    pub inlet_mach: f64,
    pub exit_mach: Option<f64>,
    /// A table of (z, intensity): the inlet's turbulence as a fraction, after its decay up to z.
    pub turbulence: Vec<(f64, f64)>,
}

/// The dimensions of the blade.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Blade {
    /// The length of each side along its surface, indexed by [`Side`].
    pub arcs: [f64; 2],
    pub chord: Option<f64>,
    pub leading_edge_diameter: Option<f64>,
    /// Gauntner and Sucec's factor on the leading edge's heat transfer.
    pub leading_edge_augmentation: f64,
}

impl Blade {
    /// The length of one side along its surface.
    pub fn arc(&self, side: Side) -> f64 {
        self.arcs[side as usize]
    }

    /// The length of the longer side.
    pub fn longer_arc(&self) -> f64 {
        self.arc(Side::Suction).max(self.arc(Side::Pressure))
    }

    /// The side that `z` lies on, and its s/arc there. The leading edge itself is on both sides,
    /// and is given to `side_at_zero`.
    pub fn locate(&self, z: f64, side_at_zero: Side) -> SurfacePosition {
        let side = Side::at(z, side_at_zero);
        SurfacePosition {
            side,
            s_over_arc: z.abs() / self.arc(side),
        }
    }
}

/// The thermal condition of the blade's surface.
#[derive(Debug, Clone, Default)]
pub(crate) struct Wall {
    /// A table of (z, temperature). It is empty if the temperature follows from the coolant flow.
    pub temperatures: Vec<(f64, f64)>,
    /// The wall is adiabatic up to this distance from the stagnation point.
    pub unheated_length: f64,
    /// The coolant, if the wall is porous.
    pub transpiration: Option<Transpiration>,
}

/// The coolant of a porous wall.
#[derive(Debug, Clone)]
pub(crate) struct Transpiration {
    pub coolant_temperature: f64,
    /// A table of (z, mass flux in kg/(m²·s)). Without it, the solver finds the flux that holds the
    /// wall at its given temperature.
    pub mass_flux: Option<Vec<(f64, f64)>>,
}

impl Transpiration {
    /// The coolant's rise in temperature, over the difference that drives heat into the wall:
    /// (T_wall − T_coolant)/(T_gas − T_wall).
    ///
    /// Fails unless the wall's temperature is between the coolant's and the gas's, because no
    /// coolant flow could then hold it.
    pub(super) fn temperature_rise_ratio(&self, gas: f64, wall: f64) -> Result<f64, Failure> {
        let coolant = self.coolant_temperature;
        if coolant.min(gas) < wall && wall < coolant.max(gas) {
            Ok((wall - coolant) / (gas - wall))
        } else {
            Err(Failure::UnreachableWallTemperature { wall, coolant, gas })
        }
    }
}
