//! The decks of a verification, numbered from 0: the built-in ones, the user's, and then the random
//! ones.

use std::sync::atomic::AtomicBool;

use super::check::{Check, Inputs, misread};
use super::checked_run::CheckedRun;
use super::deck_result::{DeckResult, Source};
use super::goldens::BuiltIn;
use super::judge::{Judge, Look};
use super::live::Live;
use super::reference::Reference;
use super::verification::Verification;
use crate::Error;
use crate::diagnostic::verify::VerifyMessage;
use crate::fidelity::compare::Tolerances;
use crate::fidelity::random::random_deck;
use crate::files::{DeckFiles, Reading, RunFolder, Survey};
use crate::legacy::{Limits, Output, Settings};

/// Random decks that pass these are drawn again, so that the old binary is not waited for.
const RANDOM_LIMITS: Limits = Limits {
    steps: 400_000,
    lines: 100_000,
};
const REDRAWS: u64 = 20;

#[derive(Clone, Copy)]
pub(super) enum Case<'a> {
    BuiltIn(BuiltIn),
    Yours(&'a RunFolder),
    Random(u64),
}

impl<'a> Case<'a> {
    /// The user's folder that the deck comes from, if it has one.
    pub fn home(self) -> Option<&'a RunFolder> {
        match self {
            Self::Yours(folder) => Some(folder),
            _ => None,
        }
    }
}

/// A run that has been judged, with what is needed to show it again.
pub(super) struct Trial {
    pub run: CheckedRun,
    pub files: DeckFiles,
    pub reference: Reference,
}

impl Trial {
    /// Judges what the old program has written, on the deck as that reads it.
    pub fn of(judge: Judge, run: CheckedRun, files: DeckFiles, reference: Reference) -> Self {
        let run = judge.judge(run, files.parse(Reading::BugForBug).as_ref(), &reference);
        Self {
            run,
            files,
            reference,
        }
    }
}

pub(crate) struct Job<'a> {
    pub(super) plan: &'a Verification,
    pub(super) survey: &'a Survey,
    built_in: Vec<BuiltIn>,
    pub(super) check: Check,
    pub(super) live: Option<Live<'a>>,
    /// The old binary's constants, if they were looked for.
    pub(super) learnt: Option<CheckedRun>,
    /// The settings for decks that have no folder.
    pub(super) settings: Settings,
}

impl<'a> Job<'a> {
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
        let chosen = match live.as_ref().and_then(Live::lender) {
            Some(lender) => lender.folder().constants(&plan.constants, &plan.settings)?,
            None => plan.constants.choose(None, &plan.settings)?,
        };
        let settings = match &learnt {
            Some(learnt) => learnt.settings.clone(),
            None => chosen.settings,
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

    pub(super) fn case(&self, number: u64) -> Case<'a> {
        let (built_in, folders) = (self.built_in.len() as u64, self.survey.folders.len() as u64);
        match number.checked_sub(built_in) {
            None => Case::BuiltIn(self.built_in[number as usize]),
            Some(own) if own < folders => Case::Yours(&self.survey.folders[own as usize]),
            Some(other) => Case::Random(other - folders),
        }
    }

    /// The results for one deck, with the whole record of each if it is the user's. A folder has
    /// one for each output.
    pub fn run(&self, number: u64) -> Result<Vec<(DeckResult, Option<CheckedRun>)>, Error> {
        let case = self.case(number);
        let runs = match case {
            Case::Yours(folder) if self.live.is_none() => self.check.run(folder),
            _ => self
                .trial(case)?
                .map_or_else(|runs| runs, |trial| vec![trial.run]),
        };
        let source = match case {
            Case::BuiltIn(_) => Source::BuiltIn,
            Case::Yours(_) => Source::Yours,
            Case::Random(_) => Source::Random,
        };
        let entry = |run| {
            (
                DeckResult::of(number, source, &run),
                (source == Source::Yours).then_some(run),
            )
        };
        Ok(runs.into_iter().map(entry).collect())
    }

    /// Stands for all that a deck's result depends on beyond the job itself, so that a changed
    /// folder is checked again.
    pub fn inputs_of(&self, number: u64) -> String {
        if let Case::Yours(folder) = self.case(number) {
            let other_inputs = self.live.as_ref().map(|live| live.fingerprint_of(folder));
            self.check.fingerprint_of(folder) + &other_inputs.unwrap_or_default()
        } else {
            String::new()
        }
    }

    /// A deck against its golden or the old binary, or else the runs of a folder that has no deck
    /// to give.
    pub(super) fn trial(&self, case: Case) -> Result<Result<Trial, Vec<CheckedRun>>, Error> {
        let named =
            |name: String, settings| CheckedRun::begun(name.as_ref()).with_settings(settings);
        let (mut files, mut run) = match case {
            Case::BuiltIn(golden) if self.live.is_none() => {
                let (run, reference) =
                    (named(golden.name(), golden.settings()), golden.reference());
                let judge = Judge {
                    tolerances: &self.tolerances_for(golden),
                    ..self.check.judge(Look::Never)
                };
                return Ok(Ok(Trial::of(judge, run, golden.deck(), reference)));
            }
            Case::BuiltIn(golden) => (golden.deck(), named(golden.name(), self.settings.clone())),
            Case::Random(index) => (
                self.random_deck(index),
                named(format!("random deck {index}"), self.settings.clone()),
            ),
            Case::Yours(folder) => match self.check.inputs(folder) {
                Ok(Inputs { files, run }) => {
                    (files.clone(), self.beside_binary(folder, &files, run)?)
                }
                Err(runs) => return Ok(Err(runs)),
            },
        };
        let live = self.live.as_ref().ok_or_else(Verification::lacks_binary)?;
        let (reference, respelled) = live.run(&files, case.home(), &run.settings)?;
        if let Some(plain) = respelled {
            (files, run.was_respelled) = (plain, true);
            let note = VerifyMessage::DeckRespelled {
                folder: &run.folder,
            };
            run.notes.push(note.to_string());
        }
        Ok(Ok(Trial::of(
            self.check.judge(Look::Never),
            run,
            files,
            reference,
        )))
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

    fn beside_binary(
        &self,
        folder: &RunFolder,
        files: &DeckFiles,
        mut run: CheckedRun,
    ) -> Result<CheckedRun, Error> {
        if let (Some(live), Some(learnt)) = (&self.live, &self.learnt) {
            let learnt_here = self.check.learn_again_in(live, folder)?;
            if let Some(recovery) = &learnt_here.as_ref().unwrap_or(learnt).recovery {
                run.take_constants(recovery);
            }
        }
        if let Ok(old) = files.parse(Reading::BugForBug)
            && !files
                .parse(Reading::AsMeant)
                .is_ok_and(|meant| meant.deck == old.deck)
        {
            run.notes.extend(misread(old).notes.pop());
        }
        // The stored output is not what is compared here, but it may show that this is not its
        // binary.
        let stored = self.check.run_with_recovery(folder).into_iter();
        let made_otherwise = |stored: &CheckedRun| {
            stored
                .recovery
                .as_ref()
                .is_some_and(|own| own.reproduced && run.differs_from(own))
        };
        Ok(match stored.into_iter().find(made_otherwise) {
            Some(CheckedRun {
                recovery,
                recover_arguments,
                ..
            }) => CheckedRun {
                recovery,
                recover_arguments,
                ..run
            },
            None => run,
        })
    }

    fn random_deck(&self, index: u64) -> DeckFiles {
        let quick = Settings {
            limits: RANDOM_LIMITS,
            ..self.settings.clone()
        };
        let draw = |attempt: u64| random_deck(self.plan.seed, index ^ (attempt << 56));
        let ends = |files: &DeckFiles| {
            files
                .parse(Reading::BugForBug)
                .ok()
                .is_none_or(|read| Output::of(&read.deck, &quick).is_ok())
        };
        (0..REDRAWS).map(draw).find(ends).unwrap_or_else(|| draw(0))
    }
}
