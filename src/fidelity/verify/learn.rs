//! The constants of an old binary, found by running it on decks that show them well.

use std::sync::atomic::AtomicBool;

use super::check::{Check, Inputs};
use super::checked_run::CheckedRun;
use super::judge::{Judge, Look};
use super::old_binary::OldBinary;
use super::reference::Reference;
use crate::Error;
use crate::fidelity::compare::Standing;
use crate::fidelity::recover::Recovery;
use crate::files::{DeckFiles, Reading, RunFolder};
use crate::legacy::{Constant, Settings};

/// A suction side, as shares of its length and of its highest velocity. It turns turbulent early.
const SHAPE: [(f32, f32); 8] = [
    (0.0, 0.0),
    (0.05, 0.41),
    (0.11, 0.78),
    (0.18, 1.0),
    (0.3, 0.93),
    (0.5, 0.86),
    (0.75, 0.9),
    (1.0, 0.83),
];
/// Nothing is known at first, so these velocities are tried in turn, ft/s, on a blade this long,
/// ft.
const FIRST_SPEEDS: [f32; 3] = [600.0, 150.0, 1800.0];
const FIRST_LENGTH: f32 = 0.5;
/// The second blade has this many stations, unless that takes more than this many steps.
const STATIONS: f32 = 80.0;
const MOST_STEPS: f32 = 400_000.0;

impl Check {
    /// Finds the constants of an old binary, as a run under the binary's name.
    pub fn learn(&self, binary: &OldBinary, cancel: &AtomicBool) -> Result<CheckedRun, Error> {
        let chosen = self.constants.choose(None, &self.settings)?;
        let begun = CheckedRun {
            constants: chosen.in_use,
            ..CheckedRun::begun(&binary.path)
        }
        .with_settings(chosen.settings);
        let mut first = begun.clone();
        for speed in FIRST_SPEEDS {
            first = self.recover_from(binary, &deck(FIRST_LENGTH, speed), begun.clone(), cancel)?;
            if first.recovery.is_some() {
                break;
            }
        }
        let Some(Recovery { settings, .. }) = &first.recovery else {
            return Ok(first);
        };

        // A sonic flow shows AK and UCRIT best, and many turbulent stations single out UIN.
        let value = |constant| settings.constants.get(constant).single();
        let length = (STATIONS * value(Constant::Print))
            .max(FIRST_LENGTH)
            .min(MOST_STEPS * value(Constant::Dx));
        let seeded = |settings: &Settings| begun.clone().with_settings(settings.clone());
        let second = self.recover_from(
            binary,
            &deck(length, value(Constant::Ucrit)),
            seeded(settings),
            cancel,
        )?;
        let mut run = if second.recovery.is_some() {
            second
        } else {
            first
        };
        if let Some(recovery) = run.recovery.clone() {
            run.take_constants(&recovery);
        }
        Ok(CheckedRun {
            notes: Vec::new(),
            warnings: Vec::new(),
            ..run
        })
    }

    /// The same on the deck in a folder, starting from what has been `learnt`.
    pub fn learn_in(
        &self,
        folder: &RunFolder,
        binary: &OldBinary,
        learnt: &CheckedRun,
        cancel: &AtomicBool,
    ) -> Vec<CheckedRun> {
        let Inputs { files, mut run } = match self.inputs(folder) {
            Ok(inputs) => inputs,
            Err(runs) => return runs,
        };
        learnt
            .recovery
            .iter()
            .for_each(|recovery| run.take_constants(recovery));
        vec![
            self.recover_from(binary, &files, run.clone(), cancel)
                .unwrap_or_else(|error| run.ended(Standing::Failed, error)),
        ]
    }

    fn recover_from(
        &self,
        binary: &OldBinary,
        files: &DeckFiles,
        run: CheckedRun,
        cancel: &AtomicBool,
    ) -> Result<CheckedRun, Error> {
        let deck = files.parse(Reading::BugForBug)?;
        match binary.run(files, cancel)? {
            Reference::Written { output, .. } => {
                let judge = Judge {
                    recover: true,
                    ..self.judge(Look::Always)
                };
                Ok(judge.judge(run, Ok(&deck), &Reference::Stored(output)))
            }
            other => {
                let [count, table, output] = binary.names.all();
                let remedy = format!(
                    "check that it reads {count} and {table} in its working folder and writes \
                     {output} there, and that gfortran built it with -fno-automatic"
                );
                Ok(run.ended(
                    Standing::Failed,
                    Error::in_file(&binary.path, other.ending(), remedy),
                ))
            }
        }
    }
}

fn deck(length: f32, speed: f32) -> DeckFiles {
    DeckFiles::of_points(&SHAPE.map(|(x, u)| (12.0 * length * x, speed * u)))
}
