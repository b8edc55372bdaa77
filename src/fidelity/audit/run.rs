//! The runs that an audit compares: [`Runner`] repeats the old program with one thing changed, and
//! [`Run`] is what is kept of each repeat.

use super::noisy::Noisy;
use crate::fidelity::compare::same_position;
use crate::fortran::{Number, Precision};
use crate::legacy::{
    Constant, Deck, Record, Regime, Settings, Stall, Station, Summary, march, march_in,
};

/// A tolerance for DTFRMX, the solver for the thermal layer's thickness, that is too small to
/// affect the comparison of two runs.
pub(super) const TIGHT_TOLERANCE: f64 = 1e-10;

/// A changed run is stopped after twice the steps of the original, because it then has nothing
/// more to show. A short original is counted as having taken this many steps.
const MIN_STEP_ALLOWANCE: u32 = 500_000;

/// What an audit keeps of a run. The default is a run that could not finish.
#[derive(Debug, Clone, Default)]
pub(super) struct Run {
    pub finished: bool,
    /// The stations on the blade. The one at transition is left out, because its position differs
    /// from run to run.
    pub stations: Vec<Station>,
    /// The station at transition, if that is on the blade.
    pub transition_station: Option<Station>,
    /// The transition point in feet, which may be past the end of the blade.
    pub transition: Option<f64>,
    /// The distance to the end of the blade, in feet.
    pub blade_length: f64,
}

impl Run {
    /// Keeps the part of a finished march that lies on the blade.
    pub fn new(stations: &[Station], summary: &Summary, blade_length: f64) -> Self {
        let (at_transition, regular): (Vec<Station>, Vec<Station>) = stations
            .iter()
            .filter(|station| station.x <= blade_length || same_position(station.x, blade_length))
            .partition(|station| matches!(station.regime, Regime::Transition(_)));
        Self {
            finished: true,
            stations: regular,
            transition_station: at_transition.first().copied(),
            transition: summary.transition,
            blade_length,
        }
    }

    /// The station at the distance `x`, to within rounding.
    pub fn station_at(&self, x: f64) -> Option<&Station> {
        let index = self
            .stations
            .partition_point(|station| station.x < x && !same_position(station.x, x));
        self.stations
            .get(index)
            .filter(|station| same_position(station.x, x))
    }

    /// The station at the same distance as a station of another run, unless one of the two is
    /// laminar and the other turbulent.
    pub fn counterpart(&self, other: &Station) -> Option<&Station> {
        self.station_at(other.x)
            .filter(|station| is_turbulent(station) == is_turbulent(other))
    }

    /// The transition point, unless it is past the end of the blade.
    pub fn transition_on_blade(&self) -> Option<f64> {
        self.transition.filter(|&x| x <= self.blade_length)
    }

    /// Where the laminar layer ends: at transition, or else at the end of the blade.
    pub fn laminar_length(&self) -> f64 {
        self.transition_on_blade().unwrap_or(self.blade_length)
    }
}

pub(super) fn is_turbulent(station: &Station) -> bool {
    matches!(station.regime, Regime::Turbulent(_))
}

/// Repeats the original run with something changed, and prints at the same stations.
pub(super) struct Runner<'a> {
    pub deck: &'a Deck,
    pub settings: &'a Settings,
    /// The distance to the end of the blade, in feet.
    pub blade_length: f64,
    /// The number of steps between the stations of the original run.
    print_interval: i64,
    /// The number of steps that the original run took.
    original_steps: u32,
}

impl<'a> Runner<'a> {
    pub fn new(deck: &'a Deck, settings: &'a Settings, original: &Summary) -> Self {
        Self {
            deck,
            settings,
            blade_length: deck.length(),
            print_interval: original.print_interval,
            original_steps: original.steps,
        }
    }

    /// Runs in double precision, after `change` has edited the settings.
    pub fn run(&self, change: impl FnOnce(&mut Settings)) -> Run {
        self.run_deck(self.deck, change)
    }

    /// Runs another deck in double precision, after `change` has edited the settings.
    pub fn run_deck(&self, deck: &Deck, change: impl FnOnce(&mut Settings)) -> Run {
        let mut settings = self.settings_with_same_stations(1);
        settings.precision = Precision::Double;
        change(&mut settings);
        self.record(|write| march(deck, &settings, write))
    }

    /// Runs in double precision with [`TIGHT_TOLERANCE`], and with the step, `DX`, divided by
    /// `divisor`.
    pub fn run_with_shorter_step(&self, divisor: u32) -> Run {
        let mut settings = self.settings_with_same_stations(divisor);
        settings.precision = Precision::Double;
        settings.solver_tolerance = Some(TIGHT_TOLERANCE);
        self.record(|write| march(self.deck, &settings, write))
    }

    /// Runs in single precision, with every operation rounded at random as `key` decides.
    pub fn run_noisy(&self, key: u32) -> Run {
        let settings = self.settings_with_same_stations(1);
        let to_noisy = |number: Number| Noisy::new(number.single(), key);
        self.record(|write| march_in(self.deck, &settings, to_noisy, write))
    }

    /// The original settings with `DX` divided by `divisor`, and the stations where they were.
    ///
    /// The old program gets the steps between stations by truncating PRINT/DX, where `PRINT` is the
    /// distance between them. A change of rounding can tip that to the next whole number, so the
    /// interval is set directly.
    fn settings_with_same_stations(&self, divisor: u32) -> Settings {
        let mut settings = self.settings.clone();
        if divisor > 1 {
            let dx = settings.constants.get(Constant::Dx).double() / f64::from(divisor);
            // If the shorter step is too small to be accepted, DX stays as it was.
            let _ = settings.constants.set(Constant::Dx, dx.into());
        }

        let print_interval = self.print_interval.saturating_mul(divisor.into());
        let mut settings = settings.with_print_interval(print_interval);
        let step_allowance = self.original_steps.max(MIN_STEP_ALLOWANCE);
        settings.limits.steps = step_allowance.saturating_mul(2 * divisor);
        settings
    }

    /// Carries out a march, and keeps the stations that it writes.
    fn record(&self, march: impl FnOnce(&mut dyn FnMut(Record)) -> Result<Summary, Stall>) -> Run {
        let mut stations = Vec::new();
        let result = march(&mut |record| {
            if let Record::Station(station) = record {
                stations.push(station);
            }
        });
        match result {
            Ok(summary) => Run::new(&stations, &summary, self.blade_length),
            Err(_) => Run::default(),
        }
    }
}
