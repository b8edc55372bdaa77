//! The limits on the values of a case, in SI. They apply whether the case is read or built.
//!
//! Most are wide, and are only meant to catch a wrong unit.

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

pub(crate) use crate::predict::gas::TEMPERATURES as TOTAL_TEMPERATURE;

type Limits = RangeInclusive<f64>;

pub(crate) const TOTAL_PRESSURE: Limits = 100.0..=1e8;
pub(crate) const MACH: Limits = 1e-4..=3.0;
/// The turbulence intensity is a fraction, not a percentage.
pub(crate) const TURBULENCE: Limits = 0.0..=0.4;
/// The upper limit is the stoichiometric ratio in PROCOM, the old program's routine for the gas's
/// properties.
pub(crate) const FUEL_AIR_RATIO: Limits = 0.0..=0.067623;
/// The upper limit is the ratio of specific heats of a monatomic gas.
pub(crate) const GAMMA: Limits = 1.05..=1.67;
pub(crate) const VISCOSITY: Limits = 1e-6..=1e-3;
pub(crate) const CONDUCTIVITY: Limits = 1e-3..=2.0;

/// The limits on any length of a blade.
pub(crate) const SIZE: Limits = 1e-5..=1000.0;
/// The inlet angle, in radians, may be up to about 89° either way.
pub(crate) const INLET_ANGLE: Limits = -1.55..=1.55;
pub(crate) const LEADING_EDGE_AUGMENTATION: Limits = 1.0..=1.8;
/// An edge table may reach this multiple of a side's arc, because the table and the arc may have
/// been measured separately.
pub(crate) const EDGE_REACH: f64 = 1.02;
/// Two positions that are closer than this fraction of the longer arc differ only by rounding.
pub(crate) const POSITION_TOLERANCE: f64 = 1e-12;

/// The limits on the temperature of a wall or of a coolant, and on the temperature at which a gas's
/// properties are given.
pub(crate) const WALL_TEMPERATURE: Limits = 50.0..=3000.0;
pub(crate) const MASS_FLUX: Limits = 0.0..=1000.0;
/// A hole may be at up to a right angle to the wall. The margin allows for the rounding of 90° to
/// radians.
pub(crate) const HOLE_ANGLE: Limits = 0.05..=FRAC_PI_2 + 1e-9;
pub(crate) const BLOWING_RATIO: Limits = 0.0..=10.0;
/// The limits on the ratio of h with a film to h without it.
pub(crate) const HF_OVER_H0: Limits = 0.1..=10.0;

/// The limits on the number of grid intervals between two reported stations.
pub(crate) const REFINEMENT: Limits = 1.0..=200.0;
pub(crate) const DEFAULT_REFINEMENT: usize = 8;

/// Returns the limits on a length that must not exceed `enclosing_length`, if that is known.
pub(crate) fn size_up_to(enclosing_length: Option<f64>) -> Limits {
    *SIZE.start()..=enclosing_length.unwrap_or(*SIZE.end())
}
