//! One run of the port with something changed.

use super::noisy::Noisy;
use crate::fidelity::compare::same_place;
use crate::fortran::Precision;
use crate::legacy::{
    Constant, Deck, Record, Regime, Settings, Stall, Station, Summary, march, march_in,
};

/// DTFRMX's tolerance where it must not show.
pub(super) const TIGHT: f64 = 1e-10;

/// What an audit keeps of a run. The default is a run that could not finish.
#[derive(Debug, Clone, Default)]
pub(super) struct Run {
    pub finished: bool,
    /// The stations on the blade, less the one at transition, which has no fixed place.
    pub stations: Vec<Station>,
    pub at_transition: Option<Station>,
    pub transition: Option<f64>,
    /// The end of the blade.
    pub length: f64,
}

impl Run {
    pub fn at(&self, x: f64) -> Option<&Station> {
        let next = self
            .stations
            .partition_point(|station| station.x < x && !same_place(station.x, x));
        self.stations
            .get(next)
            .filter(|station| same_place(station.x, x))
    }

    /// This run's station at the same place, provided that it is in the same regime.
    pub fn counterpart(&self, station: &Station) -> Option<&Station> {
        self.at(station.x)
            .filter(|own| is_turbulent(own) == is_turbulent(station))
    }

    pub fn transition_on_blade(&self) -> Option<f64> {
        self.transition.filter(|&x| x <= self.length)
    }

    /// Where the laminar layer ends: at transition, or with the blade.
    pub fn laminar_length(&self) -> f64 {
        self.transition_on_blade().unwrap_or(self.length)
    }
}

pub(super) fn is_turbulent(station: &Station) -> bool {
    matches!(station.regime, Regime::Turbulent(_))
}

/// The deck and settings that every run starts from.
pub(super) struct Bench<'a> {
    pub deck: &'a Deck,
    pub settings: &'a Settings,
    pub length: f64,
    print_interval: i64,
    steps: u32,
}

impl<'a> Bench<'a> {
    pub fn new(deck: &'a Deck, settings: &'a Settings, old: &Summary) -> Self {
        Self {
            deck,
            settings,
            length: deck.length(),
            print_interval: old.print_interval,
            steps: old.steps,
        }
    }

    /// A run in double precision, with one change.
    pub fn run(&self, change: impl FnOnce(&mut Settings)) -> Run {
        self.run_on(self.deck, 1, change)
    }

    /// The same on another deck, with the step divided by `refinement`.
    pub fn run_on(&self, deck: &Deck, refinement: u32, change: impl FnOnce(&mut Settings)) -> Run {
        let mut settings = self.with_same_stations(refinement);
        settings.precision = Precision::Double;
        change(&mut settings);
        self.collect(|write| march(deck, &settings, write))
    }

    /// A run in single precision, with every operation rounded at random.
    pub fn run_noisy(&self, key: u32) -> Run {
        let settings = self.with_same_stations(1);
        self.collect(|write| {
            march_in(
                self.deck,
                &settings,
                |number| Noisy::new(number.single(), key),
                write,
            )
        })
    }

    /// PRINT/DX is cut to a whole number, which rounding may tip, so the interval is set instead.
    fn with_same_stations(&self, refinement: u32) -> Settings {
        let mut settings = self.settings.clone();
        if refinement > 1 {
            let dx = settings.constants.get(Constant::Dx).double() / f64::from(refinement);
            // A step so small that it is refused stays as it was.
            let _ = settings.constants.set(Constant::Dx, dx.into());
        }
        let mut settings =
            settings.with_print_interval(self.print_interval.saturating_mul(refinement.into()));
        // A run that wanders far past the old one has nothing more to tell.
        settings.limits.steps = self.steps.max(500_000).saturating_mul(2 * refinement);
        settings
    }

    fn collect(&self, march: impl FnOnce(&mut dyn FnMut(Record)) -> Result<Summary, Stall>) -> Run {
        let mut stations = Vec::new();
        let summary = march(&mut |record| {
            if let Record::Station(station) = record {
                stations.push(station);
            }
        });
        summary
            .map(|summary| self.keep(&stations, &summary))
            .unwrap_or_default()
    }

    pub fn keep(&self, stations: &[Station], summary: &Summary) -> Run {
        let on_blade = stations
            .iter()
            .filter(|station| station.x <= self.length || same_place(station.x, self.length));
        let (at_transition, stations): (Vec<Station>, _) =
            on_blade.partition(|station| matches!(station.regime, Regime::Transition(_)));
        Run {
            finished: true,
            stations,
            at_transition: at_transition.first().copied(),
            transition: summary.transition,
            length: self.length,
        }
    }
}
