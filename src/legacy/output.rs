//! A finished run, held in memory: the text of its files, and its stations.

use std::fmt::Write;

use super::formats::{write_delta_error, write_station};
use super::{Deck, Record, Settings, Stall, Station, Summary, Suspicion, march, suspect};

/// Room for a blade like the C3X. A buffer that grows is copied to fresh pages, and each costs a fault.
const USUAL_STATIONS: usize = 64;
const USUAL_BYTES: usize = 32 << 10;

/// Everything that a run of the old program leaves behind.
#[derive(Debug, Clone)]
pub struct Output {
    listing: String,
    fort1: String,
    stations: Vec<Station>,
    summary: Summary,
    suspicions: Vec<Suspicion>,
}

impl Output {
    /// Runs the march to its end.
    pub fn of(deck: &Deck, settings: &Settings) -> Result<Self, Stall> {
        let (mut listing, mut fort1) = (String::with_capacity(USUAL_BYTES), String::new()); // 2346
        let mut stations = Vec::with_capacity(USUAL_STATIONS);
        let summary = march(deck, settings, |record| {
            // Writing to a String cannot fail.
            let _ = match record {
                Record::Station(station) => {
                    stations.push(station);
                    write_station(&mut listing, &station, settings.precision)
                }
                Record::DeltaError(ans) => write_delta_error(&mut listing, ans),
                Record::Gas(fault) => writeln!(fort1, "{fault}"),
            };
        })?;
        let suspicions = suspect::examine(deck, settings.fixes, &stations, &summary);
        Ok(Self {
            listing,
            fort1,
            stations,
            summary,
            suspicions,
        })
    }

    /// The text of O.OUT.
    pub fn listing(&self) -> &str {
        &self.listing
    }

    pub(crate) fn into_listing(self) -> String {
        self.listing
    }

    /// The text of fort.1, if the old program would have made one.
    pub fn fort1(&self) -> Option<&str> {
        (!self.fort1.is_empty()).then_some(&self.fort1)
    }

    /// The printed stations.
    pub fn stations(&self) -> &[Station] {
        &self.stations
    }

    /// How the march went.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Reasons to doubt the answer, each given once.
    pub fn suspicions(&self) -> &[Suspicion] {
        &self.suspicions
    }
}
