//! The facts about one run from which its result follows.
//!
//! `examine` gathers them, and `grade` reads them. They are plain values, so a test of a rule needs
//! neither files nor a march.
//!
//! The *port* is bladeheat's copy of the old program. A *recovery* is the search for the constants
//! that an output was made with.

use super::reference::Reference;
use super::run_source::RunSource;
use crate::Error;
use crate::fidelity::compare::Standing;
use crate::fidelity::recover::Unrecoverable;

/// All that bears on the result of one run.
#[derive(Debug, Clone)]
pub(super) struct Evidence {
    /// How the old program ended.
    pub old_ending: OldEnding,
    /// That ending in words that can follow "the old program".
    pub old_ending_text: String,
    /// Why the port gave no output, if it gave none: it refused the deck, or it stalled.
    pub port_stop: Option<Error>,
    /// How well the two outputs agree, if both programs gave one.
    pub outputs: Option<Agreement>,
    /// How well the two programs' `fort.1` agree, if they were compared.
    pub messages: Option<Agreement>,
    /// Whether the port's fast path and its plain program gave different files.
    pub paths_disagree: bool,
    /// What the search for the output's constants found.
    pub recovery: RecoveryOutcome,
    /// The recovered constants that the port needed, as `NAME=VALUE`.
    pub recovered_constants: Vec<String>,
    /// Whether the constants were to be recovered, but the output hides some that nobody gave.
    pub lacks_constants: bool,
    /// Says which constants an earlier release fitted to this very output's h, if it fitted any.
    pub fitted_to_h: Option<Error>,
    /// A source of the run that may have a changed formula.
    pub changed_source: Option<RunSource>,
    /// Whether the user accepts differences that rounding explains.
    pub allows_rounding: bool,
}

/// How the old program ended on a deck.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum OldEnding {
    /// Nobody saw it end, but it left an output in the archive.
    Stored,
    /// Nobody saw it end, and the output that it left in the archive is blank.
    StoredBlank,
    /// It finished, and wrote its output.
    Finished,
    /// It stopped on its input, or crashed.
    Refused,
    /// It would not have ended.
    Endless,
    /// It was stopped by the clock.
    TimedOut,
    /// It ended without an output.
    Broken,
    /// It gives no result for any deck, so this one says nothing about it.
    CouldNotRun,
}

impl OldEnding {
    pub fn of(reference: &Reference) -> Self {
        match reference {
            Reference::Stored(output) if output.is_blank() => Self::StoredBlank,
            Reference::Stored(_) => Self::Stored,
            Reference::Written { .. } => Self::Finished,
            Reference::Refused(_) => Self::Refused,
            Reference::Endless(_) => Self::Endless,
            Reference::TimedOut(_) => Self::TimedOut,
            Reference::Broken(_) => Self::Broken,
            Reference::CouldNotRun(_) => Self::CouldNotRun,
        }
    }
}

/// How well a file of the old program agrees with the port's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Agreement {
    /// The standing by the comparison alone.
    pub strict: Standing,
    /// The standing if the test for rounding counts too.
    pub with_rounding: Standing,
}

impl Agreement {
    /// An agreement on which the test for rounding has no bearing.
    pub fn plain(standing: Standing) -> Self {
        Self {
            strict: standing,
            with_rounding: standing,
        }
    }

    /// The standing that counts. The test for rounding does so only if the user allows it.
    pub fn standing(self, allows_rounding: bool) -> Standing {
        if allows_rounding {
            self.with_rounding
        } else {
            self.strict
        }
    }
}

/// What the search for an output's constants found.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum RecoveryOutcome {
    NotTried,
    /// No constants at all can give this output from this deck.
    Impossible(Unrecoverable),
    /// The closest constants were found. They need not reproduce the output.
    Found,
    /// The port ran with the constants that were found, but no such blade could have them.
    Implausible,
}
