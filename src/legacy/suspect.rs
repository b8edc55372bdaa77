//! Answers that the old program gives without a word, and that should not be believed.

use std::fmt::{self, Display, Formatter};

use super::lagrng::distinct;
use super::{Deck, Fixes, Quirk, Station, Summary};

/// A reason to doubt a finished run. Distances are in feet, and points count from 1.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Suspicion {
    /// The table itself holds NaN or Infinity.
    PointNotFinite { point: usize },
    /// The output holds NaN or Infinity.
    NotFinite { name: &'static str, x: f64 },
    /// Transition was found on the constant velocity past the table's end.
    TransitionOffBlade { x: f64, xmax: f64 },
    /// The print counter passed its mark before the march began, or has none.
    PrintCounterStalled,
    /// DTFRMX failed.
    DeltaErrors { count: u64 },
    /// PROCOM was out of range.
    GasOutOfRange { count: u64 },
    /// The distances neither rise nor fall throughout.
    OutOfOrder { point: usize },
    /// The distances fall, so `XMAX` is the table's near end.
    Descending,
    /// A point so close to both neighbours that LAGRNG takes all three as one doubled station.
    Crowded { point: usize },
}

impl Display for Suspicion {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::PointNotFinite { point } => write!(f, "point {point} of the table is not a finite number"),
            Self::NotFinite { name, x } => write!(
                f,
                "the output holds NaN or Infinity, first in {name} at x = {x:.5} ft; \
                 the velocity must rise from x = 0, and the constants must be physical"
            ),
            Self::TransitionOffBlade { x, xmax } => write!(
                f,
                "the transition at x = {x:.5} ft is past the last point ({xmax:.5} ft): there is none \
                 on the blade, and the stations past that point are not real"
            ),
            Self::PrintCounterStalled => f.write_str(
                "the print counter has stalled, so no regular station is printed: the velocity stays \
                 under 6 ft/s for longer than PRINT, or PRINT is less than DX",
            ),
            Self::DeltaErrors { count } => write!(
                f,
                "the thermal layer failed to converge {count} times (ERROR IN DELTA); \
                 do not trust HL at the stations next to those lines of the output"
            ),
            Self::GasOutOfRange { count } => write!(
                f,
                "the temperature is outside 300 to 4500 °R at {count} steps (see fort.1), \
                 where cp and R keep their last values"
            ),
            Self::OutOfOrder { point } => {
                write!(
                    f,
                    "the distance of point {point} is out of order, so the interpolation is unreliable; is distance the first column?"
                )
            }
            Self::Descending => f.write_str(
                "the table runs from tail to nose, so the march stops just behind transition; \
                 reverse it to get the turbulent stations",
            ),
            Self::Crowded { point } => write!(
                f,
                "around point {point} the distances differ by under 0.1 %, which the old program takes \
                 as jumps in velocity; use fewer points"
            ),
        }
    }
}

impl Suspicion {
    pub(crate) fn in_a_sentence(&self) -> String {
        let text = format!("In this run {self}");
        if text.ends_with('?') {
            text
        } else {
            text + "."
        }
    }
}

pub(crate) fn examine(
    deck: &Deck,
    fixes: Fixes,
    stations: &[Station],
    summary: &Summary,
) -> Vec<Suspicion> {
    let xs: Vec<f32> = deck.points().iter().map(|point| point.x.single()).collect();
    let descending = xs.first() > xs.last();
    let backward = xs
        .windows(2)
        .position(|x| if descending { x[1] > x[0] } else { x[1] < x[0] });
    let crowded = xs
        .windows(3)
        .position(|x| !distinct(x[0], x[1]) && !distinct(x[1], x[2]));
    let bad_point = deck
        .points()
        .iter()
        .position(|p| !(p.x.single().is_finite() && p.u.single().is_finite()));
    let not_finite = stations.iter().find_map(|station| {
        let (name, _) = station
            .values()
            .into_iter()
            .find(|(_, value)| !value.is_finite())?;
        Some(Suspicion::NotFinite { name, x: station.x })
    });
    let xmax = deck.length();
    [
        bad_point.map(|i| Suspicion::PointNotFinite { point: i + 1 }),
        not_finite,
        summary
            .transition
            .filter(|&x| x > xmax)
            .map(|x| Suspicion::TransitionOffBlade { x, xmax }),
        summary
            .print_counter_stalled
            .then_some(Suspicion::PrintCounterStalled),
        (summary.delta_errors > 0).then_some(Suspicion::DeltaErrors {
            count: summary.delta_errors,
        }),
        (summary.gas_faults > 0).then_some(Suspicion::GasOutOfRange {
            count: summary.gas_faults,
        }),
        backward.map(|i| Suspicion::OutOfOrder { point: i + 2 }),
        (descending && backward.is_none() && !fixes.mends(Quirk::DescendingTable))
            .then_some(Suspicion::Descending),
        crowded.map(|i| Suspicion::Crowded { point: i + 2 }),
    ]
    .into_iter()
    .flatten()
    .collect()
}
