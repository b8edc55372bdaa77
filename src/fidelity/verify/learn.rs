//! Finds the constants of an old binary, by running it on decks that show them well.
//!
//! A first deck, of a typical blade, gives rough constants. Those choose a second deck that suits
//! this binary, and the constants are recovered again from its output.

use std::sync::atomic::AtomicBool;

use super::check::{Check, Inputs};
use super::checked_run::CheckedRun;
use super::examine::{Examination, Examiner, RecoverConstants};
use super::live::Live;
use super::old_binary::OldBinary;
use super::reference::{HOW_TO_MAKE_IT_RUN, Reference};
use super::setup::Setup;
use super::test_decks::{SPEEDS, TYPICAL_LENGTH, suction_side};
use crate::Error;
use crate::fidelity::compare::Standing;
use crate::files::{DeckFiles, Reading, RunFolder};
use crate::legacy::{Constant, Settings};
use crate::name::Name;

/// The second blade is long enough for this many stations. Many turbulent ones single out UIN.
const WANTED_STATIONS: f32 = 80.0;
/// The second blade is shortened if it would take more steps than this.
const MAX_STEPS: f32 = 400_000.0;

impl Check {
    /// Finds the constants of an old binary. The result is a run that has the binary's name.
    pub fn learn(&self, binary: &OldBinary, cancel: &AtomicBool) -> Result<CheckedRun, Error> {
        self.learn_with(&Live::new(binary, &[], cancel)?, None)
    }

    /// Finds the constants of an old binary from the deck in a folder, starting from those that
    /// [`Self::learn`] has found.
    pub fn learn_in(
        &self,
        folder: &RunFolder,
        binary: &OldBinary,
        learnt: &CheckedRun,
        cancel: &AtomicBool,
    ) -> Vec<CheckedRun> {
        let Inputs { files, mut setup } = match self.inputs(folder) {
            Ok(inputs) => inputs,
            Err(runs) => return runs,
        };
        if let Some(recovery) = &learnt.recovery {
            setup = setup.with_recovered(recovery);
        }
        let result = Live::new(binary, &[], cancel)
            .and_then(|live| self.recover_from(&live, &files, Some(folder), setup.clone()));
        match result {
            Ok(Ok(examination)) => vec![examination.into_run()],
            Ok(Err(error)) | Err(error) => vec![setup.into_failed_run(Standing::Failed, error)],
        }
    }

    /// Finds the constants that a binary has with the other input files in a folder. Returns `None`
    /// if those files change nothing.
    pub(super) fn learn_again_in(
        &self,
        live: &Live,
        folder: &RunFolder,
    ) -> Result<Option<CheckedRun>, Error> {
        if !live.is_changed_by(folder)? {
            return Ok(None);
        }
        self.learn_with(live, Some(folder)).map(Some)
    }

    /// Finds the constants that a binary has with the other input files for decks from `home`.
    pub(super) fn learn_with(
        &self,
        live: &Live,
        home: Option<&RunFolder>,
    ) -> Result<CheckedRun, Error> {
        let chosen = self.constants.choose(None, &self.settings)?;
        let setup_with = |settings: &Settings| Setup {
            constants: chosen.in_use.clone(),
            ..Setup::new(live.binary().path.recorded(), settings.clone())
        };
        let recover = |deck: DeckFiles, settings: &Settings| {
            self.recover_from(live, &deck, home, setup_with(settings))
        };

        let [first_speed, other_speeds @ ..] = SPEEDS;
        let mut first = recover(suction_side(TYPICAL_LENGTH, first_speed), &chosen.settings)?;
        for speed in other_speeds {
            if !first.as_ref().is_ok_and(|found| found.recovery.is_some()) {
                first = recover(suction_side(TYPICAL_LENGTH, speed), &chosen.settings)?;
            }
        }
        let mut best = match first {
            Ok(examination) => examination,
            Err(error) => {
                let setup = setup_with(&chosen.settings);
                return Ok(setup.into_failed_run(Standing::Failed, error));
            }
        };

        if let Some(rough) = &best.recovery
            && let Ok(second) = recover(most_telling_deck(&rough.settings), &rough.settings)?
            && second.recovery.is_some()
        {
            best = second;
        }
        if let Some(recovery) = &best.recovery {
            best.setup = best.setup.with_recovered(recovery);
        }
        Ok(CheckedRun {
            // These would be about a deck that the user has never seen.
            notes: Vec::new(),
            warnings: Vec::new(),
            ..best.into_run()
        })
    }

    /// Runs the binary on a deck, and recovers the constants from its output. The inner error says
    /// why the binary gave no output.
    fn recover_from(
        &self,
        live: &Live,
        files: &DeckFiles,
        home: Option<&RunFolder>,
        setup: Setup,
    ) -> Result<Result<Examination, Error>, Error> {
        let deck = files.parse(Reading::BugForBug)?;
        match live.run_once(files, home)? {
            Reference::Written { output, .. } => {
                let examiner = Examiner {
                    uses_recovered: true,
                    ..self.examiner(RecoverConstants::Always)
                };
                let reference = Reference::Stored(output);
                Ok(Ok(examiner.examine(setup, Ok(&deck), &reference)))
            }
            failure => Ok(Err(no_output_error(live.binary(), &failure))),
        }
    }
}

/// The deck that best shows the constants of a binary that has roughly these `settings`. Its flow
/// reaches the speed of sound, which shows AK and UCRIT.
fn most_telling_deck(settings: &Settings) -> DeckFiles {
    let value = |constant| settings.constants.get(constant).single();
    let length = (WANTED_STATIONS * value(Constant::Print))
        .max(TYPICAL_LENGTH)
        .min(MAX_STEPS * value(Constant::Dx));
    suction_side(length, value(Constant::Ucrit))
}

/// The error for a run of the binary that gave no output.
fn no_output_error(binary: &OldBinary, failure: &Reference) -> Error {
    if let Reference::CouldNotRun(_) = failure {
        return Error::in_file(&binary.path, failure.ending(), HOW_TO_MAKE_IT_RUN);
    }
    let [count, table, output] = binary.names.all();
    let remedy = format!(
        "check that it reads {count} and {table} in its working folder and writes {output} there, \
         and that gfortran built it with -fno-automatic"
    );
    Error::in_file(&binary.path, failure.ending(), remedy)
}
