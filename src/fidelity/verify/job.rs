//! The decks of a verification, and how each gets its reference and its result.
//!
//! The decks are numbered from 0: the built-in ones, the user's, and then the random ones. The
//! reference of a deck is what the old binary makes of it. Without an old binary, it is the output
//! that is stored with the deck.
//!
//! The *port* is bladeheat's copy of the old program. The *old binary* is the user's build of the
//! old program. A *golden* is a built-in deck with its output.

use std::sync::atomic::AtomicBool;

use super::check::{Check, Inputs};
use super::checked_run::CheckedRun;
use super::checksum::file_name;
use super::deck_result::{DeckResult, Source};
use super::examine::{Examiner, RecoverConstants};
use super::goldens::BuiltIn;
use super::live::Live;
use super::reference::Reference;
use super::setup::Setup;
use super::verification::Verification;
use crate::Error;
use crate::diagnostic::verify::VerifyMessage;
use crate::fidelity::compare::Tolerances;
use crate::fidelity::random::random_deck;
use crate::files::{DeckFiles, Reading, RunFolder, Survey};
use crate::legacy::{Limits, Output, Settings};

/// A random deck that exceeds these limits is drawn again, so that the old binary is not waited
/// for.
const RANDOM_LIMITS: Limits = Limits {
    steps: 400_000,
    lines: 100_000,
};
/// The most times that a random deck is drawn. After that, the first draw is taken as it is.
const MAX_DRAWS: u64 = 20;
/// The number of a draw is shifted by this many bits, to keep it apart from the deck's index.
const DRAW_SHIFT: u32 = 56;

/// One deck of a verification.
#[derive(Clone, Copy)]
pub(super) enum Case<'a> {
    BuiltIn(BuiltIn),
    Yours(&'a RunFolder),
    /// The random deck with this index.
    Random(u64),
}

impl<'a> Case<'a> {
    /// The folder of the deck, if it is the user's.
    pub fn folder(self) -> Option<&'a RunFolder> {
        match self {
            Self::Yours(folder) => Some(folder),
            Self::BuiltIn(_) | Self::Random(_) => None,
        }
    }

    fn source(self) -> Source {
        match self {
            Self::BuiltIn(_) => Source::BuiltIn,
            Self::Yours(_) => Source::Yours,
            Self::Random(_) => Source::Random,
        }
    }
}

/// A run that has been graded, with what is needed to show it again.
pub(super) struct Trial {
    pub run: CheckedRun,
    pub files: DeckFiles,
    pub reference: Reference,
}

impl Trial {
    /// Checks what the old program has written, on the deck as that program reads it.
    pub fn of(examiner: Examiner, setup: Setup, files: DeckFiles, reference: Reference) -> Self {
        let deck = files.parse(Reading::BugForBug);
        let examination = examiner.examine(setup, deck.as_ref(), &reference);
        Self {
            run: examination.into_run(),
            files,
            reference,
        }
    }
}

/// What came of trying a deck.
pub(super) enum Outcome {
    Tried(Box<Trial>),
    /// The folder had no deck to try. These are its results.
    NoDeck(Vec<CheckedRun>),
}

/// A verification that is ready to run.
pub(crate) struct Job<'a> {
    pub(super) plan: &'a Verification,
    pub(super) survey: &'a Survey,
    built_in: Vec<BuiltIn>,
    pub(super) check: Check,
    /// The old binary, if there is one.
    pub(super) live: Option<Live<'a>>,
    /// The old binary's constants, if they were looked for.
    pub(super) learnt: Option<CheckedRun>,
    /// The settings for the decks that have no folder.
    pub(super) settings: Settings,
}

impl<'a> Job<'a> {
    /// Chooses the constants. If they are to be recovered from the old binary, that is done here.
    pub fn prepare(
        plan: &'a Verification,
        survey: &'a Survey,
        cancel: &'a AtomicBool,
    ) -> Result<Self, Error> {
        let check = Check {
            settings: plan.settings.clone(),
            constants: plan.constants.clone(),
            tolerances: plan.tolerances.clone(),
            reading: Reading::AsMeant,
            recover: plan.recover && plan.against.is_none(),
            both_paths: true,
        };
        let live = match &plan.against {
            Some(binary) => Some(Live::new(binary, &survey.folders, cancel)?),
            None => None,
        };
        let learnt = match &live {
            Some(live) if plan.recover => Some(check.learn_with(live, None)?),
            _ => None,
        };
        let settings = if let Some(learnt) = &learnt {
            learnt.settings.clone()
        } else if let Some(lender) = live.as_ref().and_then(Live::lender) {
            let folder = lender.folder();
            folder.constants(&plan.constants, &plan.settings)?.settings
        } else {
            plan.constants.choose(None, &plan.settings)?.settings
        };
        Ok(Self {
            plan,
            survey,
            built_in: plan.built_in().collect(),
            check,
            live,
            learnt,
            settings,
        })
    }

    /// The deck that has this number.
    pub(super) fn case(&self, number: u64) -> Case<'a> {
        let first_folder = self.built_in.len() as u64;
        let first_random = first_folder + self.survey.folders.len() as u64;
        if number < first_folder {
            Case::BuiltIn(self.built_in[number as usize])
        } else if number < first_random {
            Case::Yours(&self.survey.folders[(number - first_folder) as usize])
        } else {
            Case::Random(number - first_random)
        }
    }

    /// The results for one deck, with the whole record of each if the deck is the user's. A folder
    /// has a result for each of its outputs.
    pub fn run(&self, number: u64) -> Result<Vec<(DeckResult, Option<CheckedRun>)>, Error> {
        let case = self.case(number);
        let runs = match case {
            Case::Yours(folder) if self.live.is_none() => self.check.run(folder),
            _ => match self.try_deck(case)? {
                Outcome::Tried(trial) => vec![trial.run],
                Outcome::NoDeck(runs) => runs,
            },
        };

        let source = case.source();
        let mut results = Vec::new();
        for run in runs {
            let result = DeckResult::of(number, source, &run);
            results.push((result, (source == Source::Yours).then_some(run)));
        }
        Ok(results)
    }

    /// A fingerprint of all that a deck's result depends on beyond the job itself, so that a
    /// resumed job checks a changed folder again.
    pub fn inputs_of(&self, number: u64) -> String {
        let Some(folder) = self.case(number).folder() else {
            return String::new();
        };
        let mut fingerprint = self.check.fingerprint_of(folder);
        if let Some(live) = &self.live {
            fingerprint += &live.fingerprint_of(folder);
        }
        fingerprint
    }

    /// Compares the port with a deck's golden, or with what the old binary makes of the deck.
    pub(super) fn try_deck(&self, case: Case) -> Result<Outcome, Error> {
        let live = match (&self.live, case) {
            (Some(live), _) => live,
            (None, Case::BuiltIn(golden)) => return Ok(Outcome::Tried(self.try_golden(golden))),
            (None, _) => return Err(Verification::lacks_binary()),
        };
        let named = |name| Setup::new(name, self.settings.clone());
        let (mut files, mut setup) = match case {
            Case::BuiltIn(golden) => (golden.deck(), named(golden.name())),
            Case::Random(index) => {
                let name = format!("random deck {index}");
                (self.random_deck(index), named(name))
            }
            Case::Yours(folder) => match self.check.inputs(folder) {
                Ok(Inputs { files, setup }) => {
                    let setup = self.set_up_for_binary(live, folder, &files, setup)?;
                    (files, setup)
                }
                Err(runs) => return Ok(Outcome::NoDeck(runs)),
            },
        };

        let (reference, respelled) = live.run(&files, case.folder(), &setup.settings)?;
        if let Some(plain_files) = respelled {
            files = plain_files;
            setup.was_respelled = true;
            let folder = setup.folder.clone();
            setup.notes.push(VerifyMessage::DeckRespelled { folder });
        }

        let stored = case
            .folder()
            .and_then(|folder| self.stored_run_with_other_constants(folder, &setup));
        let examiner = self.check.examiner(RecoverConstants::Never);
        let mut trial = Trial::of(examiner, setup, files, reference);
        if let Some(stored) = stored {
            trial.run = CheckedRun {
                recovery: stored.recovery,
                recover_arguments: stored.recover_arguments,
                ..trial.run
            };
        }
        Ok(Outcome::Tried(Box::new(trial)))
    }

    fn try_golden(&self, golden: BuiltIn) -> Box<Trial> {
        let examiner = Examiner {
            tolerances: &self.tolerances_for(golden),
            ..self.check.examiner(RecoverConstants::Never)
        };
        let setup = Setup::new(golden.name(), golden.settings());
        let trial = Trial::of(examiner, setup, golden.deck(), golden.reference());
        Box::new(trial)
    }

    /// The goldens hold one C library's results. With another, they can only be met within
    /// rounding, and it is the portable arithmetic that has to be exact.
    fn tolerances_for(&self, golden: BuiltIn) -> Tolerances {
        match golden {
            BuiltIn::Portable(_) => Tolerances::default(),
            _ if self.plan.is_on_other_library() => self.plan.tolerances.clone().or_rounding(),
            _ => self.plan.tolerances.clone(),
        }
    }

    /// Prepares one of the user's decks for a comparison with the old binary, which takes the place
    /// of the outputs in its folder.
    fn set_up_for_binary(
        &self,
        live: &Live,
        folder: &RunFolder,
        files: &DeckFiles,
        mut setup: Setup,
    ) -> Result<Setup, Error> {
        setup.uncompared_outputs = folder.all_outputs().map(|path| file_name(path)).collect();

        if let Some(learnt) = &self.learnt {
            let learnt_here = self.check.learn_again_in(live, folder)?;
            if let Some(recovery) = &learnt_here.as_ref().unwrap_or(learnt).recovery {
                setup = setup.with_recovered(recovery);
            }
        }

        // A source that was built is tested by running it, and constants that it does not state
        // have to be recovered. It refutes them only if they contradict those that it does state.
        let binary = self.plan.against.as_ref();
        let is_built = binary.is_some_and(|binary| binary.built.is_some());
        if is_built && !setup.overrides_a_given_constant() {
            setup.sources.retain(|source| source.is_in_folder);
        }

        if let Ok(old) = files.parse(Reading::BugForBug) {
            let meant = files.parse(Reading::AsMeant);
            if !meant.is_ok_and(|meant| meant.deck == old.deck) {
                let note = VerifyMessage::DeckReadAsByOldProgram { deck: old.path };
                setup.notes.push(note);
            }
        }
        Ok(setup)
    }

    /// A stored run of the folder that was made with other constants than `setup` has. It does not
    /// bear on the result, but it shows that this is not the binary that made it.
    fn stored_run_with_other_constants(
        &self,
        folder: &RunFolder,
        setup: &Setup,
    ) -> Option<CheckedRun> {
        let stored_runs = self.check.run_with_recovery(folder);
        stored_runs.into_iter().find(|stored| {
            let recovery = stored.recovery.as_ref();
            recovery.is_some_and(|found| found.reproduced && setup.differs_from(found))
        })
    }

    fn random_deck(&self, index: u64) -> DeckFiles {
        let limited = Settings {
            limits: RANDOM_LIMITS,
            ..self.settings.clone()
        };
        let draw = |number: u64| random_deck(self.plan.seed, index ^ (number << DRAW_SHIFT));
        let ends_soon = |files: &DeckFiles| match files.parse(Reading::BugForBug) {
            Ok(read) => Output::of(&read.deck, &limited).is_ok(),
            // Some decks are invalid on purpose, and both programs refuse those at once.
            Err(_) => true,
        };
        let mut draws = (0..MAX_DRAWS).map(draw);
        draws.find(ends_soon).unwrap_or_else(|| draw(0))
    }
}
