//! The values that a case may have, in SI, whether it is read or built. Most are wide, and only
//! catch a wrong unit.

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

pub(crate) use crate::predict::gas::TEMPERATURES as TOTAL_TEMPERATURE;

type Limits = RangeInclusive<f64>;

pub(crate) const TOTAL_PRESSURE: Limits = 100.0..=1e8;
pub(crate) const MACH: Limits = 1e-4..=3.0;
pub(crate) const TURBULENCE: Limits = 0.0..=0.4;
/// Up to PROCOM's stoichiometric mixture.
pub(crate) const FUEL_AIR_RATIO: Limits = 0.0..=0.067623;
/// Up to a monatomic gas.
pub(crate) const GAMMA: Limits = 1.05..=1.67;
pub(crate) const VISCOSITY: Limits = 1e-6..=1e-3;
pub(crate) const CONDUCTIVITY: Limits = 1e-3..=2.0;

/// Any length on a blade.
pub(crate) const SIZE: Limits = 1e-5..=1000.0;
/// Up to 89° either way.
pub(crate) const INLET_ANGLE: Limits = -1.55..=1.55;
pub(crate) const NOSE_AUGMENTATION: Limits = 1.0..=1.8;
/// How far an edge table may reach, in arcs: the two may have been measured apart.
pub(crate) const EDGE_REACH: f64 = 1.02;
/// Two places that are closer than this fraction of the longer arc differ only by rounding.
pub(crate) const SAME_PLACE: f64 = 1e-12;

/// Of a wall or a coolant.
pub(crate) const WALL_TEMPERATURE: Limits = 50.0..=3000.0;
pub(crate) const MASS_FLUX: Limits = 0.0..=1000.0;
/// Up to a right angle, with room for the rounding of 90° to radians.
pub(crate) const HOLE_ANGLE: Limits = 0.05..=FRAC_PI_2 + 1e-9;
pub(crate) const BLOWING_RATIO: Limits = 0.0..=10.0;
pub(crate) const HF_OVER_H0: Limits = 0.1..=10.0;

pub(crate) const REFINEMENT: Limits = 1.0..=200.0;
pub(crate) const DEFAULT_REFINEMENT: usize = 8;

/// The length of a part, which must fit into the `whole` if that is known.
pub(crate) fn size_up_to(whole: Option<f64>) -> Limits {
    *SIZE.start()..=whole.unwrap_or(*SIZE.end())
}
