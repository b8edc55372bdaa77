//! Gathers the evidence about one run.
//!
//! The port is run on the deck, and its output is compared with the old program's. A difference is
//! tested for rounding, and the constants that would remove it are searched for. Outputs that agree
//! are confirmed by `fort.1` and by the port's other path. The tests are slow, so each is made only
//! if it can matter. What their results mean is left to `grade`.
//!
//! The *port* is bladeheat's copy of the old program. A *recovery* is the search for the constants
//! that an output was made with.

use std::path::PathBuf;

use sha2::{Digest, Sha256};

use super::checked_run::CheckedRun;
use super::evidence::{Agreement, Evidence, OldEnding, RecoveryOutcome};
use super::grade::grade;
use super::reference::Reference;
use super::setup::Setup;
use crate::Error;
use crate::fidelity::compare::{Cause, Comparison, Listing, Standing, Tolerances};
use crate::fidelity::recover::{Recovery, Unrecoverable, fitted_to_h};
use crate::fidelity::rounding::{Mismatch, Rounding};
use crate::files::ReadDeck;
use crate::legacy::{Output, Settings};
use crate::name::Name;

/// `fort.1` has a line for each step outside the range of the gas tables, and rounding moves the
/// ends of that stretch. So its length may differ by this many lines, plus the next fraction.
const MESSAGE_SLACK_LINES: usize = 3;
/// The fraction of its length by which rounding may also lengthen or shorten `fort.1`.
const MESSAGE_SLACK_FRACTION: f64 = 0.02;

/// When to look for the constants that an output was made with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RecoverConstants {
    Never,
    OnMismatch,
    Always,
}

/// The options that say which tests to make.
#[derive(Clone, Copy)]
pub(super) struct Examiner<'a> {
    pub tolerances: &'a Tolerances,
    pub recover: RecoverConstants,
    /// Whether an output made with other constants is compared using those. If not, they are only
    /// named.
    pub uses_recovered: bool,
    /// Whether to confirm an output with the port's plain program, even if there is no `fort.1`.
    pub both_paths: bool,
}

/// The evidence about a run, and the details that a report shows with it.
pub(super) struct Examination {
    /// The run, with the constants that it was compared with in the end.
    pub setup: Setup,
    pub recovery: Option<Recovery>,
    evidence: Evidence,
    outputs: Option<ComparedOutputs>,
    /// The file that holds the deck's velocities, if the deck could be read.
    deck_path: PathBuf,
    /// Whether the old output seems to stop before its end.
    stops_early: bool,
}

/// One run of the port, with one set of constants.
struct Attempt {
    setup: Setup,
    /// The comparison with the old output, or the port's stall.
    outputs: Result<ComparedOutputs, Error>,
}

/// The port's output beside the old program's.
struct ComparedOutputs {
    /// The standing before any test for rounding.
    standing: Standing,
    /// There is none if the outputs are the same but for line ends.
    comparison: Option<Comparison>,
    /// The port's own reasons to doubt its answer.
    warnings: Vec<String>,
    port_checksum: [u8; 32],
}

impl Examiner<'_> {
    /// Gathers the evidence on whether the port, run on `deck`, agrees with the `reference`.
    pub fn examine(
        &self,
        mut setup: Setup,
        deck: Result<&ReadDeck, &Error>,
        reference: &Reference,
    ) -> Examination {
        let deck = match deck {
            Ok(deck) => deck,
            Err(error) => return self.without_outputs(setup, reference, Some(error.clone())),
        };
        setup.reader_notes.extend(deck.notes.iter().cloned());
        match reference.output() {
            Some(output) => self.examine_output(setup, deck, reference, output),
            None => {
                let port_stop = deck.run(&setup.settings).err();
                self.without_outputs(setup, reference, port_stop)
            }
        }
    }

    /// The examination of a run in which no outputs are compared.
    fn without_outputs(
        &self,
        setup: Setup,
        reference: &Reference,
        port_stop: Option<Error>,
    ) -> Examination {
        Examination {
            evidence: Evidence {
                port_stop,
                ..self.evidence_of_inputs(&setup, reference)
            },
            setup,
            recovery: None,
            outputs: None,
            deck_path: PathBuf::new(),
            stops_early: false,
        }
    }

    /// The evidence that needs no run of the port.
    fn evidence_of_inputs(&self, setup: &Setup, reference: &Reference) -> Evidence {
        let changed_source = setup.sources.iter().find(|source| source.is_changed());
        Evidence {
            old_ending: OldEnding::of(reference),
            old_ending_text: reference.ending(),
            port_stop: None,
            outputs: None,
            messages: None,
            paths_disagree: false,
            recovery: RecoveryOutcome::NotTried,
            recovered_constants: setup.needed_recovered_constants(),
            lacks_constants: false,
            fitted_to_h: match reference {
                Reference::Stored(output) => fitted_to_h(output, &setup.constants),
                _ => None,
            },
            changed_source: changed_source.cloned(),
            allows_rounding: self.tolerances.allow_rounding(),
        }
    }

    fn examine_output(
        &self,
        setup: Setup,
        deck: &ReadDeck,
        reference: &Reference,
        output: &Listing,
    ) -> Examination {
        let (attempt, search) = self.best_attempt(setup, deck, output);
        let recovery_outcome = match &search {
            None => RecoveryOutcome::NotTried,
            Some(Err(cause)) => RecoveryOutcome::Impossible(*cause),
            Some(Ok(found)) if found.absurd.is_some() && !attempt.setup.differs_from(found) => {
                RecoveryOutcome::Implausible
            }
            Some(Ok(_)) => RecoveryOutcome::Found,
        };
        let hides_constants = matches!(&search, Some(Ok(found)) if !found.missing.is_empty());
        let (paths_disagree, messages) = if self.standing_of(&attempt).passes() {
            self.confirm(deck, &attempt.setup.settings, reference)
        } else {
            (false, None)
        };

        let Attempt { setup, outputs } = attempt;
        let evidence = Evidence {
            port_stop: outputs.as_ref().err().cloned(),
            outputs: outputs.as_ref().ok().map(ComparedOutputs::agreement),
            messages,
            paths_disagree,
            recovery: recovery_outcome,
            lacks_constants: hides_constants && self.uses_recovered,
            ..self.evidence_of_inputs(&setup, reference)
        };
        let outputs = outputs.ok();
        let comparison = outputs.as_ref().and_then(|both| both.comparison.as_ref());
        Examination {
            stops_early: comparison.is_some_and(|comparison| stops_early(comparison, output)),
            setup,
            recovery: search.and_then(Result::ok),
            evidence,
            outputs,
            deck_path: deck.path.clone(),
        }
    }

    /// Runs the port with the constants in use, and then with recovered ones if that is called
    /// for. Returns the attempt that counts, and the result of the search if there was one.
    fn best_attempt(
        &self,
        setup: Setup,
        deck: &ReadDeck,
        output: &Listing,
    ) -> (Attempt, Option<Result<Recovery, Unrecoverable>>) {
        let mut attempt = self.attempt(setup, deck, output);

        // A search makes its own test for rounding. One is needed first only if there will be no
        // search, or if it could let the constants in use pass.
        let may_pass_as_it_is = self.tolerances.allow_rounding() && !self.uses_recovered;
        if self.recover == RecoverConstants::Never || may_pass_as_it_is {
            attempt.test_rounding(deck, output);
        }
        if !self.needs_search(&attempt) {
            return (attempt, None);
        }

        let setup = &attempt.setup;
        let search = Recovery::for_run(&deck.deck, output, &setup.settings, &setup.constants);
        let mut recovery = match search {
            Ok(recovery) => recovery,
            Err(cause) => {
                attempt.test_rounding(deck, output);
                return (attempt, Some(Err(cause)));
            }
        };
        if self.tolerances.allow_rounding() {
            recovery.accept_rounding();
        }

        if self.uses_recovered && attempt.setup.differs_from(&recovery) {
            let recovered = attempt.setup.clone().with_recovered(&recovery);
            let second = self.attempt(recovered, deck, output);
            let first_standing = self.standing_of(&attempt);
            if !first_standing.passes() || self.standing_of(&second).rank() < first_standing.rank()
            {
                attempt = second;
            }
        }

        if attempt.setup.differs_from(&recovery) {
            attempt.blame_the_constants();
        } else if self.standing_of(&attempt) == Standing::Different
            && let Some(rounding) = recovery.rounding()
            && let Some(comparison) = attempt.comparison_mut()
        {
            comparison.record_rounding(rounding);
        }
        (attempt, Some(Ok(recovery)))
    }

    fn attempt(&self, setup: Setup, deck: &ReadDeck, output: &Listing) -> Attempt {
        let outputs = deck.run(&setup.settings).map(|port| {
            let warnings = port
                .suspicions()
                .iter()
                .map(|suspicion| format!("{}: {suspicion}", deck.path.shown()))
                .collect();
            let port_checksum = Sha256::digest(port.listing()).into();
            let (standing, comparison) = Comparison::with_port(output, port, self.tolerances);
            ComparedOutputs {
                standing,
                comparison,
                warnings,
                port_checksum,
            }
        });
        Attempt { setup, outputs }
    }

    /// How well an attempt's outputs agree, which decides what to try next.
    fn standing_of(&self, attempt: &Attempt) -> Standing {
        let allows_rounding = self.tolerances.allow_rounding();
        match &attempt.outputs {
            Ok(outputs) => outputs.agreement().standing(allows_rounding),
            Err(_) => Standing::Failed,
        }
    }

    fn needs_search(&self, attempt: &Attempt) -> bool {
        match self.recover {
            RecoverConstants::Never => false,
            RecoverConstants::OnMismatch => matches!(
                self.standing_of(attempt),
                Standing::WithinTolerance | Standing::Different | Standing::Failed
            ),
            RecoverConstants::Always => true,
        }
    }

    /// Returns whether the port's two paths disagree, and how well the two `fort.1` agree if the
    /// old program's is known.
    fn confirm(
        &self,
        deck: &ReadDeck,
        settings: &Settings,
        reference: &Reference,
    ) -> (bool, Option<Agreement>) {
        let old_messages = match reference {
            Reference::Written { fort1, .. } => Some(fort1),
            _ if self.both_paths => None,
            _ => return (false, None),
        };
        let plain_settings = Settings {
            plain: true,
            ..settings.clone()
        };
        let (Some(fast), Some(plain)) = (
            PortFiles::of(deck, settings),
            PortFiles::of(deck, &plain_settings),
        ) else {
            return (true, None);
        };
        let messages = old_messages.map(|old| compare_messages(old, plain.messages.as_bytes()));
        (fast != plain, messages)
    }
}

impl Examination {
    /// Grades the evidence, and builds the public view of the run.
    pub fn into_run(mut self) -> CheckedRun {
        let grade = grade(&self.evidence);
        let reason = grade
            .reason
            .map(|reason| reason.into_error(&self.setup.folder, &self.deck_path));
        // An output is called cut off only if its beginning is the port's, digit for digit.
        // Otherwise its early end is a remark on another result.
        let ends_early = self.stops_early
            && matches!(
                grade.standing,
                Standing::Different | Standing::TooLittlePrinted
            );
        let recover_arguments = match self.recovery {
            Some(_) => self.setup.recover_arguments.take(),
            None => None,
        };

        let run = CheckedRun {
            recovery: self.recovery,
            recover_arguments,
            ends_early,
            ..self.setup.into_run(grade.standing, reason)
        };
        let Some(mut outputs) = self.outputs else {
            return run;
        };
        if self.evidence.allows_rounding
            && let Some(comparison) = &mut outputs.comparison
        {
            comparison.accept_rounding();
        }
        CheckedRun {
            comparison: outputs.comparison,
            warnings: outputs.warnings,
            port_checksum: Some(outputs.port_checksum),
            ..run
        }
    }
}

impl Attempt {
    fn comparison_mut(&mut self) -> Option<&mut Comparison> {
        self.outputs.as_mut().ok()?.comparison.as_mut()
    }

    /// Tests whether rounding explains the difference, if there is one that has not been tested.
    fn test_rounding(&mut self, deck: &ReadDeck, output: &Listing) {
        if let Ok(outputs) = &mut self.outputs
            && let Some(comparison) = &mut outputs.comparison
            && comparison.standing == Standing::Different
            && comparison.rounding.is_none()
        {
            comparison.record_rounding(Rounding::of(&deck.deck, &self.setup.settings, output));
        }
    }

    /// Replaces the guessed cause of the difference, because other constants explain it better.
    fn blame_the_constants(&mut self) {
        if let Some(comparison) = self.comparison_mut()
            && comparison.rounding.is_none()
        {
            let first = comparison.first_divergence.as_ref();
            comparison.cause = Some(match first.and_then(|first| first.quantity) {
                Some(quantity) => Cause::ChangedProgram(quantity),
                None => Cause::Structure,
            });
        }
    }
}

impl ComparedOutputs {
    fn agreement(&self) -> Agreement {
        match &self.comparison {
            Some(comparison) => Agreement {
                strict: self.standing,
                with_rounding: comparison.standing_with_rounding(),
            },
            None => Agreement::plain(self.standing),
        }
    }
}

/// What one run of the port writes. The output may be large, so only its checksum is kept.
#[derive(PartialEq)]
struct PortFiles {
    output_checksum: [u8; 32],
    messages: String,
}

impl PortFiles {
    fn of(deck: &ReadDeck, settings: &Settings) -> Option<Self> {
        let port = Output::of(&deck.deck, settings).ok()?;
        Some(Self {
            output_checksum: Sha256::digest(port.listing()).into(),
            messages: port.fort1().unwrap_or_default().into(),
        })
    }
}

/// Compares the old program's `fort.1` with the port's.
fn compare_messages(old: &[u8], port: &[u8]) -> Agreement {
    if let Some(standing) = Standing::of_bytes(old, port) {
        return Agreement::plain(standing);
    }
    let old_lines = trimmed_lines(old);
    let port_lines = trimmed_lines(port);
    if old_lines == port_lines {
        return Agreement::plain(Standing::LayoutOnly);
    }

    let slack = MESSAGE_SLACK_LINES + (MESSAGE_SLACK_FRACTION * port_lines.len() as f64) as usize;
    if old_lines.len().abs_diff(port_lines.len()) > slack {
        return Agreement::plain(Standing::Different);
    }
    Agreement {
        strict: Standing::Different,
        with_rounding: Standing::WithinRounding,
    }
}

/// The lines of a text that are not blank, without the spaces around them.
fn trimmed_lines(text: &[u8]) -> Vec<&[u8]> {
    let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    lines.filter(|line| !line.is_empty()).collect()
}

/// Whether an old output lacks the port's last stations.
fn stops_early(comparison: &Comparison, output: &Listing) -> bool {
    if let Some(Rounding::OtherContents { x, what }) = comparison.rounding
        && what == Mismatch::MissingStation
        && x > output.length()
    {
        return true;
    }
    let [old_stations, port_stations] = comparison.stations;
    old_stations < port_stations && output.looks_unfinished()
}
