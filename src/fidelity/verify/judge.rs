//! The one way from a reference to a standing: compare, find the constants, ask about rounding, and
//! confirm.

use sha2::{Digest, Sha256};

use super::checked_run::CheckedRun;
use super::reference::{HOW_TO_MAKE_IT_RUN, Reference};
use crate::Error;
use crate::fidelity::compare::{Cause, Comparison, Listing, Standing, Tolerances};
use crate::fidelity::recover::Recovery;
use crate::fidelity::rounding::{Mismatch, Rounding};
use crate::files::ReadDeck;
use crate::legacy::{Output, Settings};
use crate::name::Name;

/// `fort.1` has a line for each step outside PROCOM's range, and rounding moves the ends of that
/// stretch. Its length may differ by this many lines, and by this share.
const MESSAGE_SLACK: (usize, f64) = (3, 0.02);

/// When to look for the constants that an output was made with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    Never,
    IfItDiffers,
    Always,
}

#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub tolerances: &'a Tolerances,
    pub look: Look,
    /// Whether an output made with other constants is compared using those. If not, they are only
    /// named.
    pub recover: bool,
    /// Whether a run passes only if the plain program gives its output too.
    pub both_paths: bool,
}

impl Judge<'_> {
    /// `run` comes with its constants, and leaves with its standing.
    pub fn judge(
        &self,
        mut run: CheckedRun,
        deck: Result<&ReadDeck, &Error>,
        reference: &Reference,
    ) -> CheckedRun {
        run.notes
            .extend(deck.iter().flat_map(|deck| &deck.notes).cloned());
        let (Ok(deck), Some(output)) = (deck, reference.output()) else {
            let stop = deck.map_or_else(
                |error| Some(error.clone()),
                |deck| deck.run(&run.settings).err(),
            );
            return without_outputs(run, reference, stop);
        };
        let mut run = self.compare(run, deck, reference, output);
        if self.look == Look::Never || (self.tolerances.allow_rounding() && !self.recover) {
            self.ask_about_rounding(&mut run, deck, output);
        }
        let differs = matches!(
            run.verdict,
            Standing::WithinTolerance | Standing::Different | Standing::Failed
        );
        if self.look == Look::Always || (self.look == Look::IfItDiffers && differs) {
            run = self.with_recovery(run, deck, reference, output);
        }
        run.ends_early = ends_early(&run, output);
        if run.verdict.passes() {
            self.confirm(run, deck, reference)
        } else {
            run
        }
    }

    fn compare(
        &self,
        run: CheckedRun,
        deck: &ReadDeck,
        reference: &Reference,
        output: &Listing,
    ) -> CheckedRun {
        let port = match deck.run(&run.settings) {
            Ok(port) => port,
            Err(error) => {
                return without_outputs(
                    CheckedRun {
                        comparison: None,
                        ..run
                    },
                    reference,
                    Some(error),
                );
            }
        };
        let warnings = port
            .suspicions()
            .iter()
            .map(|doubt| format!("{}: {doubt}", deck.path.shown()))
            .collect();
        let port_checksum = Some(Sha256::digest(port.listing()).into());
        let (verdict, comparison) = Comparison::with_port(output, port, self.tolerances);
        CheckedRun {
            verdict,
            reason: None,
            comparison,
            warnings,
            port_checksum,
            ..run
        }
    }

    fn ask_about_rounding(&self, run: &mut CheckedRun, deck: &ReadDeck, output: &Listing) {
        if run
            .comparison
            .as_ref()
            .is_some_and(|own| own.standing == Standing::Different && own.rounding.is_none())
        {
            self.take_rounding(run, Rounding::of(&deck.deck, &run.settings, output));
        }
    }

    /// The answer is recorded in any case, but counts only if it was asked for.
    fn take_rounding(&self, run: &mut CheckedRun, rounding: Rounding) {
        let Some(comparison) = &mut run.comparison else {
            return;
        };
        comparison.record_rounding(rounding);
        if self.tolerances.allow_rounding() {
            comparison.accept_rounding();
            run.verdict = comparison.standing;
        }
    }

    fn with_recovery(
        &self,
        mut run: CheckedRun,
        deck: &ReadDeck,
        reference: &Reference,
        output: &Listing,
    ) -> CheckedRun {
        let mut recovery = match Recovery::of(&deck.deck, output, &run.settings) {
            Ok(recovery) => recovery,
            Err(cause) => {
                self.ask_about_rounding(&mut run, deck, output);
                run.note_unrecoverable(cause);
                return run;
            }
        };
        if self.tolerances.allow_rounding() {
            recovery.accept_rounding();
        }
        if self.recover && run.differs_from(&recovery) {
            let mut other = run.clone();
            other.take_constants(&recovery);
            let other = self.compare(other, deck, reference, output);
            if other.verdict.rank() < run.verdict.rank() || !run.verdict.passes() {
                run = other;
            }
        }
        match (recovery.rounding(), run.differs_from(&recovery)) {
            (Some(rounding), false) if run.verdict == Standing::Different => {
                self.take_rounding(&mut run, rounding)
            }
            // Other constants explain the difference better than the guess does.
            (_, true) => run
                .comparison
                .iter_mut()
                .filter(|own| own.rounding.is_none())
                .for_each(|own| {
                    let quantity = own
                        .first_divergence
                        .as_ref()
                        .and_then(|first| first.quantity);
                    own.cause = Some(quantity.map_or(Cause::Structure, Cause::ChangedProgram));
                }),
            _ => {}
        }
        run.verdict = match run.verdict {
            // It is the constants in use that stall, not the deck.
            Standing::Failed => Standing::Different,
            verdict
                if verdict.passes()
                    && recovery.absurd.is_some()
                    && !run.differs_from(&recovery) =>
            {
                Standing::Undecided
            }
            verdict => verdict,
        };
        CheckedRun {
            recovery: Some(recovery),
            ..run
        }
    }

    /// A run that passes so far must also have the same `fort.1`, and the same output by both of
    /// the port's paths.
    fn confirm(&self, run: CheckedRun, deck: &ReadDeck, reference: &Reference) -> CheckedRun {
        let fort1 = if let Reference::Written { fort1, .. } = reference {
            Some(fort1)
        } else {
            None
        };
        if !self.both_paths && fort1.is_none() {
            return run;
        }
        let plain = Output::of(
            &deck.deck,
            &Settings {
                plain: true,
                ..run.settings.clone()
            },
        )
        .ok();
        let fast = Output::of(&deck.deck, &run.settings).ok();
        let files = |port: &Output| {
            (
                Sha256::digest(port.listing()),
                port.fort1().unwrap_or_default().to_string(),
            )
        };
        match plain
            .as_ref()
            .map(files)
            .filter(|own| Some(own) == fast.as_ref().map(files).as_ref())
        {
            None => {
                let cause = "bladeheat's fast path and its plain program disagree; --plain \
                             avoids the fast path";
                run.ended(
                    Standing::Different,
                    Error::in_file(&deck.path, cause, "this is a bug in bladeheat"),
                )
            }
            Some((_, messages)) => match fort1
                .map(|old| self.standing_of_messages(old, messages.as_bytes()))
            {
                Some(Standing::Different) => {
                    run.ended_with_remark(Standing::Different, "fort.1 differs", "check the deck")
                }
                Some(standing) if standing.rank() > run.verdict.rank() => CheckedRun {
                    verdict: standing,
                    ..run
                },
                _ => run,
            },
        }
    }

    fn standing_of_messages(&self, old: &[u8], port: &[u8]) -> Standing {
        Standing::of_bytes(old, port).unwrap_or_else(|| {
            let [old, port] = [old, port].map(|text| {
                let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
                lines.filter(|line| !line.is_empty()).collect::<Vec<_>>()
            });
            let slack = MESSAGE_SLACK.0 + (MESSAGE_SLACK.1 * port.len() as f64) as usize;
            match old.len().abs_diff(port.len()) {
                _ if old == port => Standing::LayoutOnly,
                gap if gap <= slack && self.tolerances.allow_rounding() => Standing::WithinRounding,
                _ => Standing::Different,
            }
        })
    }
}

/// An output that was cut off cannot be called so unless its beginning is the port's, digit for
/// digit.
fn ends_early(run: &CheckedRun, output: &Listing) -> bool {
    let is_in_doubt = matches!(
        run.verdict,
        Standing::Different | Standing::TooLittlePrinted
    );
    run.comparison
        .as_ref()
        .filter(|_| is_in_doubt)
        .is_some_and(|own| {
            let lacks_only_the_end = matches!(
                own.rounding,
                Some(Rounding::OtherContents { x, what: Mismatch::MissingStation })
                    if x > output.length()
            );
            lacks_only_the_end || (own.stations[0] < own.stations[1] && output.looks_unfinished())
        })
}

/// The standing where either program gives no output. `stop` is why the port gives none.
fn without_outputs(run: CheckedRun, reference: &Reference, stop: Option<Error>) -> CheckedRun {
    if let Reference::CouldNotRun(_) = reference {
        let remark = format!("the old program {}", reference.ending());
        return run.ended_with_remark(Standing::Failed, &remark, HOW_TO_MAKE_IT_RUN);
    }
    let port = match &stop {
        None => "finished".into(),
        Some(error) if error.is_stall() => format!("did not end ({})", error.message()),
        Some(error) => format!("refused the deck ({})", error.message()),
    };
    let remark = format!(
        "the old program {}, and the port {port}",
        reference.ending()
    );
    match (reference, stop.as_ref().map(Error::is_stall), stop) {
        // The old program leaves an empty O.OUT when it stops on its input.
        (Reference::Stored(output), Some(false), Some(error)) if output.is_blank() => {
            run.ended(Standing::BothStop, error)
        }
        (Reference::Stored(_), _, Some(error)) => run.ended(Standing::Failed, error),
        (Reference::Refused(_), Some(false), _)
        | (Reference::Endless(_) | Reference::TimedOut(_), Some(true), _) => {
            run.ended_with_remark(Standing::BothStop, &remark, "check the deck")
        }
        (Reference::TimedOut(_), ..) => {
            run.ended_with_remark(Standing::TimedOut, &remark, "raise --timeout")
        }
        (Reference::Refused(_), _, None) => {
            let remedy = "if it crashed, build it again with -fno-automatic, which gfortran's \
                          default flags lack";
            run.ended_with_remark(Standing::Different, &remark, remedy)
        }
        _ => run.ended_with_remark(Standing::Different, &remark, "check the deck"),
    }
}
