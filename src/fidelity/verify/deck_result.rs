//! Each deck's result in brief, as the totals need it and as a shard files it.

use serde::{Deserialize, Serialize};

use super::checked_run::CheckedRun;
use crate::fidelity::compare::{Cause, FindingKind, Standing};
use crate::files::fingerprint::hex;

/// Where a deck comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Source {
    BuiltIn,
    Yours,
    Random,
}

impl Source {
    pub fn name(self) -> &'static str {
        match self {
            Self::BuiltIn => "built-in",
            Self::Yours => "yours",
            Self::Random => "random",
        }
    }
}

/// All that the totals need to know of one run.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct DeckResult {
    /// The deck's number in the whole job, by which it can be run again.
    pub number: u64,
    pub source: Source,
    pub name: String,
    pub standing: Standing,
    pub exit_status: u8,
    /// Why there was nothing to compare, for a deck that is not the user's.
    pub remark: Option<String>,
    pub port_sha256: Option<String>,
    pub respelled: bool,
    pub transition_moved: bool,
    pub looks_changed: bool,
    /// Each quantity's largest relative difference, if two outputs were compared. `None` stands for
    /// infinity.
    pub worst: Vec<(String, Option<f32>)>,
}

impl DeckResult {
    /// The result of a run that shows nothing but its standing.
    pub fn plain(number: u64, source: Source, name: String, standing: Standing) -> Self {
        Self {
            number,
            source,
            name,
            standing,
            exit_status: 0,
            remark: None,
            port_sha256: None,
            respelled: false,
            transition_moved: false,
            looks_changed: false,
            worst: Vec::new(),
        }
    }

    pub fn of(number: u64, source: Source, run: &CheckedRun) -> Self {
        let (comparison, is_yours) = (run.comparison.as_ref(), source == Source::Yours);
        let quantities = comparison
            .filter(|_| run.verdict.was_compared())
            .into_iter()
            .flat_map(|own| &own.quantities);
        let finite = |size: f64| Some(size as f32).filter(|size| size.is_finite());
        Self {
            exit_status: if is_yours { run.exit_status() } else { 0 },
            remark: run.remark().filter(|_| !is_yours),
            port_sha256: run.port_checksum.map(|checksum| hex(&checksum)),
            respelled: run.was_respelled,
            transition_moved: (comparison.iter().flat_map(|own| &own.findings))
                .any(|found| found.kind == FindingKind::TransitionMoved),
            looks_changed: comparison
                .is_some_and(|own| matches!(own.cause, Some(Cause::ChangedProgram(_)))),
            worst: quantities
                .map(|own| (own.name.into(), finite(own.worst_relative.relative)))
                .collect(),
            ..Self::plain(number, source, run.name(), run.verdict)
        }
    }

    /// Whether it bears on the verdict. A deck of our own making that cannot be judged says nothing
    /// for or against the program, but one of the user's is a run unchecked.
    pub fn counts(&self) -> bool {
        self.source == Source::Yours
            || !matches!(self.standing, Standing::BothStop | Standing::Undecided)
    }
}
