//! What an O.OUT says about the numbers behind it.

use super::decimal::Window;
use crate::fidelity::listing::{Block, Listing, Printed};
use crate::legacy::Stage;

/// Where the output is not from a single-precision gfortran build, a value may be this far from the
/// port's own and still be the same number: about two units in the last place.
const OTHER_BUILD: f64 = 2.5e-7;

/// A printed number, and how far the number behind it can be from it. NaN stands for one that is
/// missing or not finite, and rules nothing out.
#[derive(Debug, Clone, Copy)]
pub(super) struct Seen {
    pub value: f64,
    slack: f64,
}

impl Seen {
    const NOTHING: Self = Self { value: f64::NAN, slack: 0.0 };

    pub fn allows(self, value: f32) -> bool {
        !self.is_known() || (f64::from(value) - self.value).abs() <= self.slack
    }

    pub fn is_known(self) -> bool {
        !self.value.is_nan()
    }

    /// The `f32` itself, if `PRINT*` gave it in full.
    pub fn exact(self) -> Option<f32> {
        (self.is_known() && self.slack == 0.0).then_some(self.value as f32)
    }

    pub fn relative_slack(self) -> f64 {
        if self.value == 0.0 { 0.0 } else { self.slack / self.value.abs() }
    }

    pub fn window(self) -> Window {
        Window::around(self.value, self.relative_slack())
    }
}

/// One whole station, under the names that O.OUT gives its values.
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
}

impl Evidence {
    /// `None` unless the output starts with a whole station at x = 0.
    pub fn of(listing: &Listing) -> Option<Self> {
        let whole = listing.blocks.iter().filter(|block| block.is_whole() && block.x().is_finite());
        let stations: Vec<SeenStation> = whole.map(station).collect();
        stations
            .first()
            .filter(|first| first.stage == Stage::Stagnation && first.t.is_known() && first.p.is_known())?;
        Some(Self { stations })
    }

    pub fn nose(&self) -> &SeenStation {
        &self.stations[0]
    }

    pub fn stage(&self, stage: Stage) -> impl Iterator<Item = &SeenStation> + Clone {
        self.stations.iter().filter(move |station| station.stage == stage)
    }

    /// The furthest station, ft.
    pub fn length(&self) -> f64 {
        self.stations.iter().fold(0.0, |most, station| station.x.value.max(most))
    }
}

fn station(block: &Block) -> SeenStation {
    let in_full = block.listed.len() == 5 && block.listed.iter().all(|&printed| identifies_f32(printed));
    let seen = |name: &str| {
        let listed = block.listed_names().iter().position(|&own| own == name).filter(|_| in_full);
        let printed = listed.map(|place| block.listed[place]).or(block.get(name));
        let Some(Printed { value: Some(value), unit, .. }) = printed else { return Seen::NOTHING };
        match listed {
            _ if !value.is_finite() => Seen::NOTHING,
            Some(_) => Seen { value: f64::from(value as f32), slack: 0.0 },
            // A little over half a unit, since a tie may be printed either way.
            None => Seen {
                value,
                slack: 0.500_001 * unit + if in_full { 0.0 } else { OTHER_BUILD * value.abs() },
            },
        }
    };
    let stage = match block {
        _ if block.is_turbulent() => Stage::Turbulent,
        _ if block.heading.is_some() => Stage::Transition,
        _ if block.x() == 0.0 => Stage::Stagnation,
        _ => Stage::Laminar,
    };
    SeenStation {
        stage,
        x: seen("X"),
        ux: seen("UX"),
        t: seen("T"),
        p: seen("P"),
        visk: seen("VISK"),
        tad: seen("TAD"),
        theta: seen("THETA"),
        h: seen(if stage == Stage::Turbulent { "HX" } else { "HL" }),
        del: seen("DEL"),
        alam: seen("ALAM"),
        delt: seen("DELT"),
        cf2: seen("CF2"),
        tuqv: seen("TUQV"),
    }
}

/// Nine digits tell every `f32` from its neighbours. Seventeen come from a double-precision build.
fn identifies_f32(printed: Printed) -> bool {
    let value = printed.value.unwrap_or(f64::NAN);
    value == 0.0 || !value.is_finite() || (1e8..1e9).contains(&(value.abs() / printed.unit).round())
}
