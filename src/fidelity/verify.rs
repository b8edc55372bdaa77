//! The port beside the goldens, or beside a user's old binary, on many decks.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, io};

use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::goldens::{GOLDENS, Golden, MANIFEST};
use super::outcome::{Match, Outcome};
use super::shrink::shrink;
use super::verify_report::{Difference, Group, Ledger, VerifyReport, hex};
use super::{OldBinary, Tolerances, Verdict, c_library_matches_goldens, random_deck};
use crate::Error;
use crate::files::{DeckFiles, Folder, Reading, save};
use crate::legacy::{Limits, Settings};

/// Random decks that pass these are drawn again, so that the old binary is not waited for.
const RANDOM_LIMITS: Limits = Limits { steps: 400_000, lines: 100_000 };
const REDRAWS: u64 = 20;
/// Decks are run in batches of this many, so that memory does not grow with their number.
const BATCH: usize = 1024;

/// What to verify. The default checks the built-in goldens.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Verification {
    /// The old binary. Without one, the reference is each deck's stored O.OUT.
    pub against: Option<OldBinary>,
    /// The user's own decks. They are only read.
    pub folders: Vec<PathBuf>,
    /// How many random decks; they need an old binary.
    pub random: u64,
    /// Their seed.
    pub seed: u64,
    /// The constants that the old binary was compiled with.
    pub settings: Settings,
    /// Without any, only the same bytes agree.
    pub tolerances: Tolerances,
    /// A new folder for the first deck that differs.
    pub save_to: Option<PathBuf>,
}

#[derive(Clone, Copy)]
enum Case<'a> {
    BuiltIn(&'static Golden),
    Own(&'a Path),
    Random(u64),
}

/// One case, run.
struct Trial {
    files: DeckFiles,
    old: Outcome,
    port: Outcome,
}

impl Verification {
    /// How many decks it will run.
    pub fn total(&self) -> u64 {
        ((self.built_in().count() + self.folders.len()) as u64).saturating_add(self.random)
    }

    /// Runs every deck on all cores, and calls `tick` after each. It gives up once `cancel` is set.
    pub fn run(&self, tick: impl Fn() + Sync, cancel: &AtomicBool) -> Result<VerifyReport, Error> {
        if self.random > 0 && self.against.is_none() {
            return Err(Error::new(
                "random decks have no stored results to be compared with",
                "name the old binary with --against",
            ));
        }
        let notes = self.look_over_folders()?;
        let mut cases = self
            .built_in()
            .map(Case::BuiltIn)
            .chain(self.folders.iter().map(|folder| Case::Own(folder)))
            .chain((0..self.random).map(Case::Random));
        let mut ledger = Ledger::default();
        let mut first_difference: Option<(Case, bool)> = None;
        loop {
            let batch: Vec<Case> = cases.by_ref().take(BATCH).collect();
            if batch.is_empty() {
                break;
            }
            let judge = |&case: &Case| {
                let trial = self.trial(case, cancel)?;
                tick();
                let matched = Match::of(&trial.old, &trial.port, &self.tolerances);
                Ok((matched, trial.port.listing().map(|listing| Sha256::digest(listing).into())))
            };
            let results: Vec<_> =
                batch.par_iter().with_max_len(1).map(judge).collect::<Result<_, Error>>()?;
            for (case, (matched, checksum)) in batch.into_iter().zip(results) {
                ledger.enter(case.group(), case.name(), &matched, checksum);
                // A difference in the numbers says more than one program stopping, so it is preferred.
                let telling = matched.comparison.is_some();
                if matched.verdict == Verdict::Different
                    && first_difference.is_none_or(|(_, told)| telling && !told)
                {
                    first_difference = Some((case, telling));
                }
            }
        }
        let difference = first_difference.map(|(case, _)| self.examine(case, cancel)).transpose()?;
        Ok(self.report(ledger, difference, notes))
    }

    /// An old binary has its constants built in, so it cannot run the recompiled goldens.
    fn built_in(&self) -> impl Iterator<Item = &'static Golden> {
        GOLDENS
            .iter()
            .filter(|golden| golden.starts_clean() && !(self.against.is_some() && golden.is_recompiled()))
    }

    /// Fails early on a folder that is no deck, and notes those that the old program misreads.
    fn look_over_folders(&self) -> Result<Vec<String>, Error> {
        let mut notes = Vec::new();
        for path in &self.folders {
            let files = Folder::new(path).files(Reading::AsMeant)?;
            let [old, meant] = [Reading::BugForBug, Reading::AsMeant]
                .map(|reading| files.parse(reading).ok().map(|read| read.deck));
            if old != meant {
                notes.push(format!("{}: compared as the old program reads it; without --bug-for-bug, bladeheat reads it otherwise", path.display()));
            }
        }
        Ok(notes)
    }

    fn trial(&self, case: Case, cancel: &AtomicBool) -> Result<Trial, Error> {
        let run = |files: DeckFiles, settings: &Settings| (Outcome::of_port(&files, settings), files);
        let (port, files) = match case {
            Case::BuiltIn(golden) if self.against.is_none() => run(golden.deck(), &golden.settings()),
            Case::BuiltIn(golden) => run(golden.deck(), &self.settings),
            Case::Own(path) => run(Folder::new(path).files(Reading::AsMeant)?, &self.settings),
            Case::Random(index) => {
                let quick = Settings { limits: RANDOM_LIMITS, ..self.settings.clone() };
                let draw = |attempt: u64| random_deck(self.seed, index ^ (attempt << 56));
                let mut draws = (0..REDRAWS).map(|attempt| run(draw(attempt), &quick));
                draws
                    .find(|(port, _)| !matches!(port, Outcome::Endless(_)))
                    .unwrap_or_else(|| run(draw(0), &self.settings))
            }
        };
        let old = match (&self.against, case) {
            (Some(binary), _) => binary.run(&files, cancel)?,
            (None, Case::BuiltIn(golden)) => golden.outcome(),
            (None, Case::Own(path)) => stored(path, &port)?,
            (None, Case::Random(_)) => Outcome::Broken("there is no old binary".into()),
        };
        if cancel.load(Ordering::Relaxed) {
            return Err(Error::new("interrupted before the last deck", "run it again for a verdict"));
        }
        Ok(Trial { files, old, port })
    }

    /// Shrinks a case that differs, and saves it with both listings.
    fn examine(&self, case: Case, cancel: &AtomicBool) -> Result<Difference, Error> {
        let mut trial = self.trial(case, cancel)?;
        let whole = Match::of(&trial.old, &trial.port, &self.tolerances);
        let points =
            |files: &DeckFiles| files.parse(Reading::BugForBug).map_or(0, |read| read.deck.points().len());
        let points_before = points(&trial.files);
        if let Some(binary) = &self.against {
            let rerun = |files: &DeckFiles| {
                let port = Outcome::of_port(files, &self.settings);
                port.listing()?;
                Some(Trial { files: files.clone(), old: binary.run(files, cancel).ok()?, port })
            };
            // The small deck must differ in the same way, or it would show another problem.
            let kind = |matched: &Match| {
                (matched.verdict, matched.comparison.as_ref().map(|comparison| comparison.cause))
            };
            let alike =
                |trial: Trial| kind(&Match::of(&trial.old, &trial.port, &self.tolerances)) == kind(&whole);
            trial = rerun(&shrink(&trial.files, |files| rerun(files).is_some_and(alike))).unwrap_or(trial);
        }
        let saved =
            self.save_to.as_deref().map(|folder| keep(&trial, folder).map(|()| folder.display().to_string()));
        let Match { comparison, remark, .. } = Match::of(&trial.old, &trial.port, &self.tolerances);
        Ok(Difference {
            deck: case.name(),
            points: [points_before, points(&trial.files)],
            saved_in: saved.clone().and_then(Result::ok),
            remark: remark.or(saved.and_then(Result::err).map(|error| error.message().into())),
            comparison,
        })
    }

    fn report(&self, ledger: Ledger, difference: Option<Difference>, notes: Vec<String>) -> VerifyReport {
        let checksum = |path: &Path| fs::read(path).map(|bytes| hex(&Sha256::digest(bytes))).ok();
        let (groups, spreads, listings_sha256) = ledger.close();
        VerifyReport {
            verdict: groups.iter().map(Group::verdict).max().unwrap_or(Verdict::Different),
            version: env!("CARGO_PKG_VERSION"),
            target: env!("BUILD_TARGET"),
            bladeheat_sha256: std::env::current_exe().ok().and_then(|path| checksum(&path)),
            against: self.against.as_ref().map(|binary| binary.path.display().to_string()),
            against_sha256: self.against.as_ref().and_then(|binary| checksum(&binary.path)),
            goldens: MANIFEST.lines().take_while(|line| !line.is_empty()).collect(),
            goldens_sha256: hex(&Sha256::digest(MANIFEST)),
            c_library_matches_goldens: c_library_matches_goldens(),
            settings: self.settings.flags(),
            tolerances: self.tolerances.flags(),
            seed: (self.random > 0).then_some(self.seed),
            listings_sha256,
            groups,
            spreads,
            difference,
            notes,
        }
    }
}

impl Case<'_> {
    fn group(self) -> &'static str {
        match self {
            Self::BuiltIn(_) => "built-in",
            Self::Own(_) => "yours",
            Self::Random(_) => "random",
        }
    }

    fn name(self) -> String {
        match self {
            Self::BuiltIn(golden) => golden.name.into(),
            Self::Own(path) => path.display().to_string(),
            Self::Random(index) => format!("random deck {index}"),
        }
    }
}

/// The O.OUT that a folder already holds. Archives seldom keep fort.1, and the old program leaves a
/// stale one in place, so it is not compared.
fn stored(folder: &Path, port: &Outcome) -> Result<Outcome, Error> {
    let listing = Folder::new(folder).stored_bytes()?;
    let fort1 = if let Outcome::Finished { fort1, .. } = port { fort1.clone() } else { Vec::new() };
    Ok(Outcome::Finished { listing, fort1 })
}

fn keep(trial: &Trial, folder: &Path) -> Result<(), Error> {
    fs::create_dir(folder).map_err(|error: io::Error| Error::io("create", folder, &error))?;
    Folder::new(folder).write_deck(&trial.files)?;
    for (name, outcome) in [("old.OUT", &trial.old), ("port.OUT", &trial.port)] {
        outcome.listing().map_or(Ok(()), |listing| save(&folder.join(name), listing))?;
    }
    Ok(())
}
