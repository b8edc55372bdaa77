//! What an O.OUT reveals about the values that the old program computed.
//!
//! It gathers the `observed` values of every station, the program's precision, and the constants
//! that the output hides.
//!
//! The heat-transfer coefficient is left out, because it is what the constants are tested on.

use super::hidden::hidden_constants;
use super::observed::{ObservedStation, SINGLE_PRECISION_DIGITS, listed_digits};
use crate::fidelity::compare::Listing;
use crate::fortran::Precision;
use crate::legacy::{Constant, Stage, VelocityCurve};

/// In double precision, `PRINT*` gives at least this many digits.
const DOUBLE_PRECISION_DIGITS: u32 = 15;

/// The observed values of a whole output.
pub(super) struct Evidence {
    /// The stations. There is at least one, and the first is the stagnation point.
    pub stations: Vec<ObservedStation>,
    /// The precision of the program's `REAL`, if the `PRINT*` lines show it.
    pub precision: Option<Precision>,
    /// The constants that no printed quantity but h determines.
    pub hidden: Vec<Constant>,
}

impl Evidence {
    /// Returns `None` unless the output starts with a station at x = 0.
    pub fn of(listing: &Listing) -> Option<Self> {
        let stations: Vec<_> = listing
            .printed_stations()
            .filter(|station| station.x().is_finite())
            .map(ObservedStation::of)
            .collect();
        if stations.first()?.stage != Stage::Stagnation {
            return None;
        }
        Some(Self {
            hidden: hidden_constants(listing, &stations),
            stations,
            precision: precision_of(listing),
        })
    }

    /// Whether no printed quantity but h determines this constant.
    pub fn hides(&self, constant: Constant) -> bool {
        self.hidden.contains(&constant)
    }

    /// The station at x = 0.
    pub fn stagnation(&self) -> &ObservedStation {
        &self.stations[0]
    }

    /// The stations after the stagnation point.
    pub fn downstream(&self) -> &[ObservedStation] {
        &self.stations[1..]
    }

    pub fn stations_in(&self, stage: Stage) -> impl Iterator<Item = &ObservedStation> + Clone {
        self.stations
            .iter()
            .filter(move |station| station.stage == stage)
    }

    /// The distance of the furthest station, in feet.
    pub fn length(&self) -> f64 {
        self.stations
            .iter()
            .map(|station| station.x.value)
            .fold(0.0, f64::max)
    }

    /// Whether the numbers that give the constants directly, each by one short formula, are printed
    /// with all their digits. Those are `T`, `P`, the first `DELT`, and `CF2`.
    pub fn shows_constants_in_full(&self) -> bool {
        let last = self.downstream().last();
        let first_turbulent = self.stations_in(Stage::Turbulent).next();

        self.stagnation().has_precise_state()
            && self.stagnation().delt.is_precise()
            && last.is_none_or(ObservedStation::has_precise_state)
            && first_turbulent.is_none_or(|station| station.cf2.is_precise())
    }

    /// The edge velocity that the old program computes at each station, if its steps have length
    /// `dx`.
    pub fn velocities(&self, curve: &mut VelocityCurve<f32>, dx: f32) -> Vec<f32> {
        self.stations
            .iter()
            .map(|station| curve.at(station.computed_x(dx), dx).u)
            .collect()
    }
}

/// Tells the program's precision from the number of digits on its `PRINT*` lines.
fn precision_of(listing: &Listing) -> Option<Precision> {
    let digit_counts = listing.printed_stations().flat_map(listed_digits);
    let fewest = digit_counts.clone().min()?;
    let most = digit_counts.max()?;

    if fewest >= DOUBLE_PRECISION_DIGITS {
        Some(Precision::Double)
    } else if fewest == SINGLE_PRECISION_DIGITS && most == SINGLE_PRECISION_DIGITS {
        Some(Precision::Single)
    } else {
        None
    }
}
