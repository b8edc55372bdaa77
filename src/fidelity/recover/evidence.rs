//! What an O.OUT says about the numbers behind it.

use super::decimal::Window;
use crate::fidelity::compare::{Block, Listing, Printed};
use crate::fortran::Precision;
use crate::legacy::Stage;

/// Where the output is not from a single-precision gfortran build, a value may be this far from the
/// port's own and still be the same number: about two units in the last place.
const OTHER_BUILD: f64 = 2.5e-7;
/// Seven digits and that allowance leave less slack than this.
const FINE: f64 = 1e-6;
/// `PRINT*` gives nine digits in single precision, and at least fifteen in double.
const SINGLE_DIGITS: u32 = 9;
const DOUBLE_DIGITS: u32 = 15;

/// A printed number, and how far the number behind it can be from it. NaN stands for one that is
/// missing or not finite, and rules nothing out.
#[derive(Debug, Clone, Copy)]
pub(super) struct Seen {
    pub value: f64,
    slack: f64,
}

impl Seen {
    pub const NOTHING: Self = Self {
        value: f64::NAN,
        slack: 0.0,
    };

    pub fn allows(self, value: f32) -> bool {
        !self.is_known() || (f64::from(value) - self.value).abs() <= self.slack
    }

    /// The same number, as another build may have worked it out.
    pub fn of_any_build(self) -> Self {
        Self {
            slack: self.slack.max(OTHER_BUILD * self.value.abs()),
            ..self
        }
    }

    pub fn is_known(self) -> bool {
        !self.value.is_nan()
    }

    /// Whether it has all its digits, so that few values of `f32` could be behind it.
    pub fn is_fine(self) -> bool {
        self.slack <= FINE * self.value.abs()
    }

    /// The `f32` itself, if `PRINT*` gave it in full.
    pub fn exact(self) -> Option<f32> {
        (self.is_known() && self.slack == 0.0).then_some(self.value as f32)
    }

    pub fn relative_slack(self) -> f64 {
        if self.value == 0.0 {
            0.0
        } else {
            self.slack / self.value.abs()
        }
    }

    pub fn window(self) -> Window {
        Window::around(self.value, self.relative_slack())
    }
}

/// One station, under the names that O.OUT gives its values.
#[derive(Debug, Clone, Copy)]
pub(super) struct SeenStation {
    pub stage: Stage,
    pub x: Seen,
    pub ux: Seen,
    pub t: Seen,
    pub p: Seen,
    pub visk: Seen,
    pub tad: Seen,
    pub theta: Seen,
    /// `HL` or `HX`.
    pub h: Seen,
    pub del: Seen,
    pub alam: Seen,
    pub delt: Seen,
    pub cf2: Seen,
    pub tuqv: Seen,
}

/// The stations of an O.OUT. The first is at x = 0.
pub(super) struct Evidence {
    pub stations: Vec<SeenStation>,
    /// The width of `REAL`, if the `PRINT*` lines show it.
    pub precision: Option<Precision>,
}

impl Evidence {
    /// `None` unless the output starts with a station at x = 0.
    pub fn of(listing: &Listing) -> Option<Self> {
        let stations: Vec<_> = listing
            .blocks()
            .filter(|block| block.x().is_finite())
            .map(station)
            .collect();
        stations
            .first()
            .filter(|first| first.stage == Stage::Stagnation)?;
        let digits = || listing.blocks().flat_map(listed).map(Printed::digits);
        let is_double = digits().next().is_some() && digits().all(|digits| digits >= DOUBLE_DIGITS);
        let is_single = digits().next().is_some() && digits().all(|digits| digits == SINGLE_DIGITS);
        let precision = is_double
            .then_some(Precision::Double)
            .or(is_single.then_some(Precision::Single));
        Some(Self {
            stations,
            precision,
        })
    }

    /// Whether each constant shows in full in a number that one short formula gives.
    pub fn is_full(&self) -> bool {
        let has_gas = |station: &SeenStation| station.t.is_fine() && station.p.is_fine();
        has_gas(self.nose())
            && self.nose().delt.is_fine()
            && self.stations[1..].iter().rev().take(1).all(has_gas)
            && self
                .stage(Stage::Turbulent)
                .take(1)
                .all(|station| station.cf2.is_fine())
    }

    pub fn nose(&self) -> &SeenStation {
        &self.stations[0]
    }

    pub fn stage(&self, stage: Stage) -> impl Iterator<Item = &SeenStation> + Clone {
        self.stations
            .iter()
            .filter(move |station| station.stage == stage)
    }

    /// The furthest station, ft.
    pub fn length(&self) -> f64 {
        self.stations
            .iter()
            .fold(0.0, |most, station| station.x.value.max(most))
    }
}

/// The values on the `PRINT*` line that show how many digits it has.
fn listed(block: Block<'_>) -> impl Iterator<Item = Printed> {
    block
        .numbers
        .iter()
        .copied()
        .filter(|printed| printed.is_listed && printed.value.is_normal())
}

fn station(block: Block) -> SeenStation {
    // Nine digits tell every `f32` from its neighbours.
    let in_full = listed(block).next().is_some()
        && listed(block).all(|printed| printed.digits() == SINGLE_DIGITS);
    let of_print =
        |printed: Option<Printed>| match printed.filter(|printed| printed.value.is_finite()) {
            None => Seen::NOTHING,
            Some(printed) if printed.is_listed && in_full => Seen {
                value: f64::from(printed.value as f32),
                slack: 0.0,
            },
            // A little over half a unit, since a tie may be printed either way.
            Some(printed @ Printed { value, .. }) => Seen {
                value,
                slack: 0.500_001 * printed.unit()
                    + if in_full {
                        0.0
                    } else {
                        OTHER_BUILD * value.abs()
                    },
            },
        };
    let (stage, seen) = (block.stage, |name: &str| of_print(block.get(name)));
    SeenStation {
        stage,
        x: of_print(block.place()),
        ux: seen("UX"),
        t: seen("T"),
        p: seen("P"),
        visk: seen("VISK"),
        tad: seen("TAD"),
        theta: seen("THETA"),
        h: of_print(block.h()),
        del: seen("DEL"),
        alam: seen("ALAM"),
        delt: seen("DELT"),
        cf2: seen("CF2"),
        tuqv: seen("TUQV"),
    }
}
