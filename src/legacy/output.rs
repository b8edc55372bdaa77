//! A finished run, held in memory: the text of its files, and its stations.

use std::fmt::Write;

use super::formats::{write_delta_error, write_station};
use super::{Deck, Record, Settings, Stall, Station, Summary, Suspicion, march, suspicions};

/// The number of stations to reserve room for, which is enough for a blade like the C3X. A buffer
/// that has to grow is copied to fresh memory, and each fresh page costs a page fault.
const USUAL_STATIONS: usize = 64;
/// The number of bytes of O.OUT to reserve room for, which is enough for a blade like the C3X.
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
        let mut listing = String::with_capacity(USUAL_BYTES); // 2346
        let mut fort1 = String::new();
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
        let suspicions = suspicions(deck, settings.fixes, &stations, &summary);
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

    /// The text of O.OUT, without a copy.
    pub(crate) fn into_listing(self) -> String {
        self.listing
    }

    /// The text of fort.1, the file of complaints about the gas, if the old program would have made
    /// one.
    pub fn fort1(&self) -> Option<&str> {
        if self.fort1.is_empty() {
            None
        } else {
            Some(&self.fort1)
        }
    }

    /// The printed stations.
    pub fn stations(&self) -> &[Station] {
        &self.stations
    }

    /// How the march went.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The warnings about the result. There is at most one of each kind.
    pub fn suspicions(&self) -> &[Suspicion] {
        &self.suspicions
    }
}
