//! The printed numbers of one station, as ranges of the values that could be behind them.
//!
//! A labelled number has seven digits, which several neighbouring values of `f32` share. The
//! unlabelled `PRINT*` line of a gfortran build has nine, which identify the `f32` exactly. So each
//! printed number becomes an [`Observed`]: a value, and how far the computed value may be from it.
//! The searches rule out any constants that give a value outside that margin.

use super::decimal::Interval;
use crate::fidelity::compare::{HALF_A_DIGIT, PrintedNumber, PrintedStation};
use crate::legacy::Stage;

/// If an output is not from a single-precision gfortran build, its values may differ from the
/// port's by this fraction. That is about two units in the last place.
const OTHER_BUILD_MARGIN: f64 = 2.5e-7;

/// A number with seven digits has a relative margin below this, even if it is from another build.
const PRECISE_MARGIN: f64 = 1e-6;

/// In single precision, gfortran's `PRINT*` gives this many digits.
pub(super) const SINGLE_PRECISION_DIGITS: u32 = 9;

/// A printed value, and how far the value that the program computed may be from it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Observed {
    /// The printed value, or NaN if the number is missing or not finite.
    pub value: f64,
    margin: f64,
}

impl Observed {
    /// An observation that rules nothing out.
    pub const UNKNOWN: Self = Self {
        value: f64::NAN,
        margin: 0.0,
    };

    /// Whether `computed` could have been printed as this value.
    pub fn allows(self, computed: f32) -> bool {
        !self.is_known() || (f64::from(computed) - self.value).abs() <= self.margin
    }

    /// Widens the margin to allow for a build that rounds differently from the port.
    pub fn for_any_build(self) -> Self {
        Self {
            margin: self.margin.max(OTHER_BUILD_MARGIN * self.value.abs()),
            ..self
        }
    }

    pub fn is_known(self) -> bool {
        !self.value.is_nan()
    }

    /// Whether the value has all its digits, so that it allows only a few values of `f32`.
    pub fn is_precise(self) -> bool {
        self.margin <= PRECISE_MARGIN * self.value.abs()
    }

    /// The `f32` that the program computed, if its `PRINT*` line identifies it.
    pub fn exact(self) -> Option<f32> {
        if self.is_known() && self.margin == 0.0 {
            Some(self.value as f32)
        } else {
            None
        }
    }

    /// The margin as a fraction of the value.
    pub fn relative_margin(self) -> f64 {
        if self.value == 0.0 {
            0.0
        } else {
            self.margin / self.value.abs()
        }
    }

    /// The values that the program may have computed.
    pub fn interval(self) -> Interval {
        Interval::around(self.value, self.relative_margin())
    }
}

/// The values of one station, in the old program's units. Each field has the name of its label in
/// O.OUT.
#[derive(Debug, Clone, Copy)]
pub(super) struct ObservedStation {
    pub stage: Stage,
    /// The distance from the stagnation point.
    pub x: Observed,
    /// The edge velocity.
    pub ux: Observed,
    /// The static temperature.
    pub t: Observed,
    /// The static pressure.
    pub p: Observed,
    /// The kinematic viscosity ν.
    pub visk: Observed,
    /// The adiabatic wall temperature.
    pub tad: Observed,
    /// The momentum thickness δ₂.
    pub theta: Observed,
    /// The density.
    pub rho: Observed,
    /// The thickness δ of the laminar layer.
    pub del: Observed,
    /// The pressure-gradient parameter Λ.
    pub alam: Observed,
    /// The thickness of the laminar thermal layer.
    pub delt: Observed,
    /// The turbulent friction term.
    pub cf2: Observed,
    /// The Reynolds number Uδ₂/ν of the turbulent layer.
    pub tuqv: Observed,
}

impl ObservedStation {
    pub fn of(station: PrintedStation) -> Self {
        let mut digits = listed_digits(station).peekable();
        let is_gfortran_single =
            digits.peek().is_some() && digits.all(|digits| digits == SINGLE_PRECISION_DIGITS);

        let observe = |printed: Option<PrintedNumber>| {
            let Some(printed) = printed.filter(|number| number.value.is_finite()) else {
                return Observed::UNKNOWN;
            };
            let value = printed.value;
            let printing_margin = HALF_A_DIGIT * printed.resolution();

            if !is_gfortran_single {
                let margin = printing_margin + OTHER_BUILD_MARGIN * value.abs();
                Observed { value, margin }
            } else if printed.is_listed {
                // Nine digits distinguish every `f32` from its neighbours.
                Observed {
                    value: f64::from(value as f32),
                    margin: 0.0,
                }
            } else {
                Observed {
                    value,
                    margin: printing_margin,
                }
            }
        };

        Self {
            stage: station.stage,
            x: observe(station.position()),
            ux: observe(station.get("UX")),
            t: observe(station.get("T")),
            p: observe(station.get("P")),
            visk: observe(station.get("VISK")),
            tad: observe(station.get("TAD")),
            theta: observe(station.get("THETA")),
            rho: observe(station.get("RHO")),
            del: observe(station.get("DEL")),
            alam: observe(station.get("ALAM")),
            delt: observe(station.get("DELT")),
            cf2: observe(station.get("CF2")),
            tuqv: observe(station.get("TUQV")),
        }
    }

    /// Whether the temperature and the pressure have all their digits.
    pub fn has_precise_state(&self) -> bool {
        self.t.is_precise() && self.p.is_precise()
    }

    /// The number of the step at which the station lies, if the steps have length `dx`.
    pub fn step_number(&self, dx: f32) -> u32 {
        (self.x.value / f64::from(dx)).round() as u32
    }

    /// The distance that the old program computes for this station, if its steps have length `dx`.
    pub fn computed_x(&self, dx: f32) -> f32 {
        self.step_number(dx) as f32 * dx
    }
}

/// The number of digits of each value on a station's `PRINT*` line. Values such as zero and NaN are
/// left out, because they do not show how many digits the format has.
pub(super) fn listed_digits(station: PrintedStation<'_>) -> impl Iterator<Item = u32> + Clone {
    station
        .numbers
        .iter()
        .filter(|number| number.is_listed && number.value.is_normal())
        .map(|number| number.digits())
}
