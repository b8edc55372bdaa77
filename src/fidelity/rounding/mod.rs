//! Tests whether rounding alone could have produced an output from its deck.
//!
//! Two builds of the old program round differently, and no fixed tolerance can separate that from a
//! real change. Rounding moves some numbers by several per cent, while a wrong constant may move
//! others only in their fifth digit. So the effect of rounding is measured for every printed number
//! separately. The port is run many times, each time with different rounding (`ensemble`). The
//! scatter of a number over those runs gives a band in which any correct build should print it
//! (`band`). An output is within rounding if no number lies further from its band than
//! [`ROUNDING_LIMIT`] times the scatter.
//!
//! Transition would spoil this. Rounding can move it by a few steps, which shifts every turbulent
//! number, and would make their bands wide enough to hide a real change. So the test has two parts,
//! with an ensemble each. In `stations`, the runs are forced to turn turbulent at the same step as
//! the output (`matched_port`), and every number but the position of transition is checked. In
//! `transition`, the runs are left free, and only that position is checked.
//!
//! An output must also pass the formula check, in the module `formulas`. That is far sharper than
//! the bands for the quantities that it covers. `error_lines` checks the solver's error messages,
//! and `verdict` holds the types of the result.

mod band;
mod ensemble;
mod error_lines;
mod matched_port;
mod stations;
mod transition;
mod verdict;

pub(super) use self::matched_port::MatchedPort;
pub use self::verdict::{Excess, Mismatch, ROUNDING_LIMIT, Rounding};
use super::compare::{Listing, PrintedStation};
use super::formulas;
use crate::legacy::{Deck, Settings};

impl Rounding {
    /// Tests whether a build of the old program with these settings could have produced `output`
    /// from `deck`.
    pub fn of(deck: &Deck, settings: &Settings, output: &Listing) -> Self {
        if let Some(verdict) = find_impossible_contents(output) {
            return verdict;
        }

        // Constants that were estimated from too few digits are themselves too rough to show a
        // difference. Such an output cannot pass, and is reported as printing too little.
        if settings.has_estimated_constants
            && let Some((station, _)) = output.first_insufficient_station()
            && station.h().is_some()
        {
            return mismatch_at(station, Mismatch::Damage);
        }

        let port = MatchedPort::new(deck, settings, output);
        let stations_verdict = stations::judge(&port);
        if !stations_verdict.passes() {
            return stations_verdict;
        }

        if let Some(station) = port.first_station_with_wrong_asterisks() {
            return mismatch_at(station, Mismatch::BadField);
        }
        if let Some(verdict) = find_broken_formula(output, settings) {
            return verdict;
        }
        if let Some(verdict) = transition::find_broken_criterion(output) {
            return verdict;
        }
        if let Some(verdict) = transition::find_wrong_position(&port) {
            return verdict;
        }
        if let Some((station, _)) = output.first_insufficient_station() {
            return mismatch_at(station, Mismatch::Damage);
        }
        stations_verdict
    }
}

/// Looks for something that no build of the old program prints, whatever its deck.
fn find_impossible_contents(output: &Listing) -> Option<Rounding> {
    if let Some(last) = output.last_station()
        && output.is_cut_short()
    {
        return Some(mismatch_at(last, Mismatch::Damage));
    }
    if let Some(line) = output.unreadable_line() {
        let mut stations = output.printed_stations();
        let station = stations.rfind(|station| station.first_line() <= Some(line));
        return Some(Rounding::OtherContents {
            x: station.map_or(0.0, PrintedStation::x),
            what: Mismatch::BadField,
        });
    }
    // A turbulent station must follow a transition.
    if let Some(turbulent) = output.first_turbulent_station()
        && output.transition().is_none()
    {
        return Some(mismatch_at(turbulent, Mismatch::Damage));
    }

    for (previous, next) in output.neighbouring_stations() {
        if next.x() < previous.x() && !previous.is_at_same_position(next) {
            return Some(mismatch_at(next, Mismatch::OutOfOrder));
        }
    }
    for station in output.printed_stations() {
        if station.inconsistent_quantity().is_some() {
            return Some(mismatch_at(station, Mismatch::TwinsDisagree));
        }
        // The density is the only value that the old program computes but does not always print.
        if station.added_numbers().any(|number| number.name() != "RHO") {
            return Some(mismatch_at(station, Mismatch::BadField));
        }
    }
    None
}

/// Looks for the first number that does not follow from the others at its station.
fn find_broken_formula(output: &Listing, settings: &Settings) -> Option<Rounding> {
    let departures = formulas::departures(output, settings);
    let firsts = departures
        .iter()
        .filter_map(|departure| Some((departure.quantity, departure.stations.first()?)));
    let (quantity, first) = firsts.min_by(|(_, a), (_, b)| a.x.total_cmp(&b.x))?;

    // The formula check's margin stands for the limit.
    let error = (first.printed - first.recomputed).abs();
    Some(Rounding::Beyond(Excess {
        quantity,
        x: first.x,
        printed: first.printed,
        expected: first.recomputed,
        times_noise: ROUNDING_LIMIT * error / first.margin,
    }))
}

fn mismatch_at(station: PrintedStation, what: Mismatch) -> Rounding {
    Rounding::OtherContents {
        x: station.x(),
        what,
    }
}
