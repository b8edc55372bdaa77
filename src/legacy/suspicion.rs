//! Signs that a result should not be believed, although the old program gives it without a warning.
//!
//! Three Fortran routines are named: DTFRMX solves for the thermal layer's thickness, PROCOM gives
//! the gas's properties, and LAGRNG interpolates in the deck.

use std::fmt::{self, Display, Formatter};

use super::lagrng::distinct;
use super::{Deck, Fixes, Quirk, Station, Summary};

/// A warning about a finished run. Distances are in feet, and points count from 1.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's comment explains its fields")]
pub enum Suspicion {
    /// This point of the deck holds NaN or Infinity.
    PointNotFinite { point: usize },
    /// The output holds NaN or Infinity, first in the quantity `name` at the station `x`.
    NotFinite { name: &'static str, x: f64 },
    /// Transition was found at `x`, in the constant velocity past the table's end at `xmax`.
    TransitionOffBlade { x: f64, xmax: f64 },
    /// No regular station is printed. Either the print counter passed the print interval before the
    /// march began, or that interval is zero.
    PrintCounterStalled,
    /// DTFRMX failed to converge `count` times.
    DeltaErrors { count: u64 },
    /// The temperature was outside PROCOM's range at `count` steps.
    GasOutOfRange { count: u64 },
    /// The distances neither rise nor fall throughout, and this is the first point out of order.
    OutOfOrder { point: usize },
    /// The distances fall, so `XMAX` is the end of the table nearer the leading edge.
    Descending,
    /// This point is so close to both neighbours that LAGRNG takes the three as one doubled point.
    Crowded { point: usize },
}

impl Display for Suspicion {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::PointNotFinite { point } => {
                write!(f, "point {point} of the table is not a finite number")
            }
            Self::NotFinite { name, x } => write!(
                f,
                "the output holds NaN or Infinity, first in {name} at x = {x:.5} ft; the velocity \
                 must rise from x = 0, and the constants must be physical"
            ),
            Self::TransitionOffBlade { x, xmax } => write!(
                f,
                "the transition at x = {x:.5} ft is past the last point ({xmax:.5} ft): there is \
                 none on the blade, and the stations past that point are not real"
            ),
            Self::PrintCounterStalled => f.write_str(
                "the print counter has stalled, so no regular station is printed: the velocity \
                 stays under 6 ft/s for longer than PRINT, or PRINT is less than DX",
            ),
            Self::DeltaErrors { count } => {
                let how_often = match count {
                    1 => "once".into(),
                    _ => format!("{count} times"),
                };
                write!(
                    f,
                    "the thermal layer failed to converge {how_often} (ERROR IN DELTA); do not \
                     trust HL at the stations next to those lines of the output"
                )
            }
            Self::GasOutOfRange { count } => {
                let steps = if *count == 1 { "step" } else { "steps" };
                write!(
                    f,
                    "the temperature is outside 300 to 4500 °R at {count} {steps} (see fort.1), \
                     where cp and R keep their last values"
                )
            }
            Self::OutOfOrder { point } => write!(
                f,
                "the distance of point {point} is out of order, so the interpolation is \
                 unreliable; is distance the first column?"
            ),
            Self::Descending => f.write_str(
                "the table runs from the trailing edge to the leading edge, so the march stops \
                 just behind transition; reverse it to get the turbulent stations",
            ),
            Self::Crowded { point } => write!(
                f,
                "around point {point} the distances differ by under 0.1 %, which the old program \
                 takes as jumps in velocity; use fewer points"
            ),
        }
    }
}

impl Suspicion {
    /// The warning as a whole sentence, for a report's list of warnings.
    pub(crate) fn in_a_sentence(&self) -> String {
        let text = format!("In this run {self}");
        if text.ends_with('?') {
            text
        } else {
            text + "."
        }
    }
}

/// Finds the warnings about a finished run. There is at most one of each kind.
pub(crate) fn suspicions(
    deck: &Deck,
    fixes: Fixes,
    stations: &[Station],
    summary: &Summary,
) -> Vec<Suspicion> {
    let mut found = Vec::new();
    check_values_are_finite(deck, stations, &mut found);
    check_march(deck, summary, &mut found);
    check_distances(deck, fixes, &mut found);
    found
}

fn check_values_are_finite(deck: &Deck, stations: &[Station], found: &mut Vec<Suspicion>) {
    let bad_point = deck
        .points()
        .iter()
        .position(|point| !point.x.single().is_finite() || !point.u.single().is_finite());
    if let Some(index) = bad_point {
        found.push(Suspicion::PointNotFinite { point: index + 1 });
    }

    for station in stations {
        let values = station.values();
        if let Some(&(name, _)) = values.iter().find(|(_, value)| !value.is_finite()) {
            found.push(Suspicion::NotFinite { name, x: station.x });
            break;
        }
    }
}

fn check_march(deck: &Deck, summary: &Summary, found: &mut Vec<Suspicion>) {
    let xmax = deck.length();
    if let Some(x) = summary.transition
        && x > xmax
    {
        found.push(Suspicion::TransitionOffBlade { x, xmax });
    }
    if summary.print_counter_stalled {
        found.push(Suspicion::PrintCounterStalled);
    }
    if summary.delta_errors > 0 {
        let count = summary.delta_errors;
        found.push(Suspicion::DeltaErrors { count });
    }
    if summary.gas_faults > 0 {
        let count = summary.gas_faults;
        found.push(Suspicion::GasOutOfRange { count });
    }
}

/// Checks the order and the spacing of the deck's points.
fn check_distances(deck: &Deck, fixes: Fixes, found: &mut Vec<Suspicion>) {
    let distances: Vec<f32> = deck.points().iter().map(|point| point.x.single()).collect();
    let is_descending = distances.first() > distances.last();
    // Each warning names the second point of a window, and points count from 1.
    let second_point = |window_index: usize| window_index + 2;

    let goes_backward = |x: &[f32]| {
        if is_descending {
            x[1] > x[0]
        } else {
            x[1] < x[0]
        }
    };
    if let Some(index) = distances.windows(2).position(goes_backward) {
        let point = second_point(index);
        found.push(Suspicion::OutOfOrder { point });
    } else if is_descending && !fixes.mends(Quirk::DescendingTable) {
        found.push(Suspicion::Descending);
    }

    let is_crowded = |x: &[f32]| !distinct(x[0], x[1]) && !distinct(x[1], x[2]);
    if let Some(index) = distances.windows(3).position(is_crowded) {
        let point = second_point(index);
        found.push(Suspicion::Crowded { point });
    }
}
