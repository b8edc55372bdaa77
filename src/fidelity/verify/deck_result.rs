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

    /// The result of a checked run.
    pub fn of(number: u64, source: Source, run: &CheckedRun) -> Self {
        let mut result = Self {
            port_sha256: run.port_checksum.map(|checksum| hex(&checksum)),
            respelled: run.was_respelled,
            ..Self::plain(number, source, run.name(), run.verdict)
        };
        if source == Source::Yours {
            result.exit_status = run.exit_status();
        } else if run.verdict == Standing::Failed {
            // The report has no line of its own for this deck, in which to give the remedy.
            result.remark = run.remark_with_remedy();
        } else {
            result.remark = run.remark().map(String::from);
        }

        let Some(comparison) = &run.comparison else {
            return result;
        };
        let mut findings = comparison.findings.iter();
        result.transition_moved = findings.any(|found| found.kind == FindingKind::TransitionMoved);
        result.looks_changed = matches!(comparison.cause, Some(Cause::ChangedProgram(_)));
        if run.verdict.was_compared() {
            for quantity in &comparison.quantities {
                let size = quantity.worst_relative.relative as f32;
                let finite_size = size.is_finite().then_some(size);
                result.worst.push((quantity.name.into(), finite_size));
            }
        }
        result
    }

    /// Whether it bears on the verdict. A deck of our own making that cannot be judged says nothing
    /// for or against the program, but one of the user's is a run unchecked.
    pub fn counts(&self) -> bool {
        self.source == Source::Yours
            || !matches!(self.standing, Standing::BothStop | Standing::Undecided)
    }
}
