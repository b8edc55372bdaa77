//! What a verification found, in a form to file away.

use serde::Serialize;

use super::{CheckedRun, Comparison, Verdict};
use crate::files::ConstantInUse;

/// The result of a [`Verification`](super::Verification).
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct VerifyReport {
    /// The worst verdict of any deck. One that was not compared counts as different; see `conclusion`.
    pub verdict: Verdict,
    /// bladeheat's version.
    pub version: &'static str,
    /// The platform that it was built for.
    pub target: &'static str,
    /// The checksum of the running executable.
    pub bladeheat_sha256: Option<String>,
    /// The old binary's path.
    pub against: Option<String>,
    /// Its checksum.
    pub against_sha256: Option<String>,
    /// How the goldens were made.
    pub goldens: Vec<&'static str>,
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
    /// Remarks on the user's decks.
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
    /// A fingerprint of the folders and the number of random decks, which all shards of one job share.
    pub job: String,
}

impl VerifyReport {
    /// 0 if everything was compared and agrees, 1 for a difference, and more if a run could not be checked.
    pub fn exit_status(&self) -> u8 {
        self.runs
            .iter()
            .map(CheckedRun::exit_status)
            .fold(u8::from(self.verdict == Verdict::Different), u8::max)
    }
}

/// The counts for one kind of deck.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct Group {
    /// `built-in`, `yours` or `random`.
    pub name: &'static str,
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
    /// How many could not be compared. Among the user's decks, that includes those without a result.
    pub not_compared: u64,
    /// The first 20 of those, each with its reason.
    pub not_compared_decks: Vec<String>,
    /// How many of those that agree do so within rounding.
    pub within_rounding: u64,
    /// For how many it cannot be told whether they are within rounding. They do not count as agreeing.
    pub undecided: u64,
    /// How many the old binary refuses or misreads as they were spelled, and ran in a plain spelling.
    pub respelled: u64,
}

/// What a whole verification comes to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Conclusion {
    /// Every output has the same bytes.
    Identical,
    /// Some differ in their line ends, and in nothing else.
    LineEndsOnly,
    /// Some differ as rounding alone could make them.
    WithinRounding,
    /// Some differ in layout, or within the tolerances.
    WithinTolerance,
    /// None differs, but some runs could not be compared.
    Incomplete,
    /// Some differ.
    Different,
}

impl Conclusion {
    pub(super) fn of(groups: &[Group]) -> Self {
        let any = |count: fn(&Group) -> u64| groups.iter().any(|group| count(group) > 0);
        if any(|group| group.different) {
            Self::Different
        } else if any(|group| group.not_compared) || !any(|group| group.identical + group.within_tolerance) {
            Self::Incomplete
        } else if any(|group| group.within_rounding) {
            Self::WithinRounding
        } else if any(|group| group.within_tolerance - group.line_ends_only) {
            Self::WithinTolerance
        } else if any(|group| group.line_ends_only) {
            Self::LineEndsOnly
        } else {
            Self::Identical
        }
    }

    pub(super) fn verdict(self) -> Verdict {
        match self {
            Self::Identical => Verdict::Identical,
            Self::LineEndsOnly | Self::WithinRounding | Self::WithinTolerance => Verdict::WithinTolerance,
            Self::Incomplete | Self::Different => Verdict::Different,
        }
    }
}

/// Percentiles of each deck's worst relative difference in one quantity.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// The quantity.
    pub name: &'static str,
    /// Half of the decks are within this.
    pub median: f64,
    /// Nineteen in twenty are within this.
    pub p95: f64,
    /// All are within this.
    pub worst: f64,
}

/// One deck that differs.
#[derive(Debug, Clone, Serialize)]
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
