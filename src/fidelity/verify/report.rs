//! What a verification found, as reports and library users see it.
//!
//! It is a view, which `filing` builds once every deck has its result. A stored report is written
//! by `report::json`, and read back by `json`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::build::Build;
use super::checked_run::CheckedRun;
use super::deck_result::DeckResult;
use crate::fidelity::compare::{Comparison, Standing, Verdict};
use crate::fidelity::source::SourceCheck;
use crate::files::ConstantInUse;
use crate::files::read_back::{self, InternedStr};

/// The result of a [`Verification`](super::Verification).
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct VerifyReport {
    /// The worst verdict of any deck. One that was not compared counts as different; see
    /// `conclusion`.
    pub verdict: Verdict,
    /// bladeheat's version.
    pub version: InternedStr,
    /// The platform that it was built for.
    pub target: InternedStr,
    /// The checksum of the running executable.
    pub bladeheat_sha256: Option<String>,
    /// The old binary's path.
    pub against: Option<String>,
    /// Its checksum.
    pub against_sha256: Option<String>,
    /// How the goldens were made.
    pub goldens: Vec<InternedStr>,
    /// The checksum of their manifest.
    pub goldens_sha256: String,
    /// Whether `powf` and `logf` here behave as they did there.
    pub c_library_matches_goldens: bool,
    /// How the port was run, as flags.
    pub settings: Vec<String>,
    /// The tolerances, as flags.
    pub tolerances: Vec<String>,
    /// The seed of the random decks.
    pub seed: Option<u64>,
    /// One checksum over all of the port's outputs, in order.
    pub listings_sha256: String,
    /// The counts for each kind of deck.
    pub groups: Vec<Group>,
    /// How far each quantity differs, over the decks whose outputs differ.
    pub spreads: Vec<Spread>,
    /// The first deck that differs, shrunk.
    pub difference: Option<Difference>,
    /// The notes on the whole job, and then those on each of the user's runs.
    pub notes: Vec<String>,
    /// The verdict in more detail.
    pub conclusion: Conclusion,
    /// When it ended, in UTC.
    pub date: String,
    /// The part of the job that was done, as `I/N`, if not all.
    pub shard: Option<String>,
    /// The patterns that found outputs under other names than O.OUT.
    pub output_names: Vec<String>,
    /// The constants for a deck whose folder has none of its own.
    pub constants: Vec<ConstantInUse>,
    /// How those were found from the old binary, if they were.
    pub old_binary_constants: Option<CheckedRun>,
    /// Every one of the user's runs.
    pub runs: Vec<CheckedRun>,
    /// A fingerprint of the folders and the options, which all shards of one job share.
    pub job: String,
    /// The exit status.
    #[serde(skip)]
    pub(crate) status: u8,
    /// A shard's results for every deck, from which `join` adds up the whole job.
    #[serde(skip)]
    pub(crate) decks: Vec<DeckResult>,
    /// How each Fortran source that was given differs from the thesis's.
    #[serde(skip)]
    pub(crate) sources: Vec<SourceCheck>,
    /// How the old binary was built, if a source was given for it.
    #[serde(skip)]
    pub(crate) build: Option<Build>,
    /// The notes on the whole job alone. A report of version 0.1.1 or earlier lacks them.
    #[serde(skip)]
    pub(crate) job_notes: Option<Vec<String>>,
    /// The outputs in the user's folders, if the old binary's were compared in their place.
    #[serde(skip)]
    pub(crate) stored_outputs: Option<StoredOutputs>,
}

impl VerifyReport {
    /// 0 if everything was compared and agrees, 1 for a difference, and more if a run could not be
    /// checked.
    pub fn exit_status(&self) -> u8 {
        self.status
    }
}

/// The stored outputs that a verification with an old binary has not compared.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct StoredOutputs {
    /// The number of files.
    pub not_compared: usize,
    /// The command that does compare them.
    pub command: String,
}

/// The counts for one kind of deck.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Group {
    /// `built-in`, `yours` or `random`.
    #[serde(deserialize_with = "read_back::interned")]
    pub name: InternedStr,
    /// How many were run.
    pub decks: u64,
    /// How many gave the same bytes.
    pub identical: u64,
    /// How many gave no result: both programs refused them, or neither ends.
    pub without_result: u64,
    /// How many agree, but not in every byte.
    pub within_tolerance: u64,
    /// How many differ.
    pub different: u64,
    /// In how many transition moved.
    pub transition_moved: u64,
    /// How many outputs look like those of a changed program.
    pub look_changed: u64,
    /// The first 20 that differ.
    pub different_decks: Vec<String>,
    /// How many of those that agree differ only in their line ends.
    pub line_ends_only: u64,
    /// How many could not be compared. Among the user's decks, that includes those without a
    /// result.
    pub not_compared: u64,
    /// The first 20 of those, each with its reason.
    pub not_compared_decks: Vec<String>,
    /// How many of those that agree do so within rounding.
    pub within_rounding: u64,
    /// For how many it cannot be told whether they are within rounding. They do not count as
    /// agreeing.
    pub undecided: u64,
    /// How many the old binary refuses or misreads as they were spelled, and ran in a plain
    /// spelling.
    pub respelled: u64,
    /// How many have each standing. Unlike the counts above, these hold every deck just once.
    #[serde(default)]
    pub standings: BTreeMap<Standing, u64>,
    /// Why the built-in or random decks could not be compared, if all have the same reason.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) common_reason: Option<String>,
}

/// What a whole verification comes to. It is a view of its worst [`Standing`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Conclusion {
    /// Every output has the same bytes.
    Identical,
    /// Some differ in their line ends, and in nothing else.
    LineEndsOnly,
    /// Some differ as rounding alone could make them.
    WithinRounding,
    /// Some differ, within the tolerances.
    WithinTolerance,
    /// None differs, but some runs could not be compared.
    Incomplete,
    /// Some differ.
    Different,
    /// Some have the same numbers in another layout.
    LayoutOnly,
    /// Some were printed in another way, and every number that is there agrees.
    OtherPrinting,
}

impl Conclusion {
    /// Each conclusion that has the name of a standing, with that standing.
    const GRADES: [(Self, Standing); 7] = [
        (Self::Identical, Standing::Identical),
        (Self::LineEndsOnly, Standing::LineEndsOnly),
        (Self::LayoutOnly, Standing::LayoutOnly),
        (Self::OtherPrinting, Standing::OtherPrinting),
        (Self::WithinRounding, Standing::WithinRounding),
        (Self::WithinTolerance, Standing::WithinTolerance),
        (Self::Different, Standing::Different),
    ];

    pub(super) fn of(worst: Standing) -> Self {
        match Self::GRADES.iter().find(|(_, grade)| *grade == worst) {
            Some(&(conclusion, _)) => conclusion,
            None => Self::Incomplete,
        }
    }

    /// The standing of the same name. An incomplete verification has none.
    pub(crate) fn grade(self) -> Option<Standing> {
        Self::GRADES
            .iter()
            .find(|(conclusion, _)| *conclusion == self)
            .map(|&(_, grade)| grade)
    }
}

/// Percentiles of each deck's worst relative difference in one quantity.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spread {
    /// The quantity.
    #[serde(deserialize_with = "read_back::interned")]
    pub name: InternedStr,
    /// Half of the decks are within this.
    #[serde(deserialize_with = "read_back::number_or_infinity")]
    pub median: f64,
    /// Nineteen in twenty are within this.
    #[serde(deserialize_with = "read_back::number_or_infinity")]
    pub p95: f64,
    /// All are within this.
    #[serde(deserialize_with = "read_back::number_or_infinity")]
    pub worst: f64,
}

/// One deck that differs.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// Its name.
    pub deck: String,
    /// Its number of points, before and after shrinking.
    pub points: [usize; 2],
    /// The folder that holds the small deck and both outputs.
    pub saved_in: Option<String>,
    /// A difference that is not in the outputs.
    pub remark: Option<String>,
    /// The old output (A) against the port's (B).
    pub comparison: Option<Comparison>,
}
