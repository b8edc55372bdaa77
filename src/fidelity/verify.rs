//! The port beside the goldens, a user's archive, or a user's old binary, on many decks.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::SystemTime;

use sha2::{Digest, Sha256};

use super::check::{Inputs, misread};
use super::checked_run::hex;
use super::goldens::{GOLDENS, Golden, MANIFEST};
use super::ledger::{Entry, Ledger};
use super::outcome::{Match, Outcome};
use super::trial::Trial;
use super::verify_report::{Conclusion, Difference, VerifyReport};
use super::{Check, CheckedRun, OldBinary, Standing, Tolerances, c_library_matches_goldens, random_deck};
use crate::Error;
use crate::batch::Shard;
use crate::files::{ConstantSources, DeckFiles, Folder, OutputNames, Reading, RunFolder, run_folders};
use crate::legacy::{Limits, Settings};

/// Random decks that pass these are drawn again, so that the old binary is not waited for.
const RANDOM_LIMITS: Limits = Limits { steps: 400_000, lines: 100_000 };
const REDRAWS: u64 = 20;
/// A busy machine can hold up one run, so it is tried again, until this many second tries have timed out too.
const FUTILE_RETRIES: u32 = 2;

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
    /// How to run the port. Its constants count where no source names one.
    pub settings: Settings,
    /// Without any, every printed number must be the same.
    pub tolerances: Tolerances,
    /// A new folder for the first deck that differs.
    pub save_to: Option<PathBuf>,
    /// Whether to check every run in or under the folders.
    pub recursive: bool,
    /// The names of the stored outputs.
    pub outputs: OutputNames,
    /// Where else constants come from than a deck's own folder.
    pub constants: ConstantSources,
    /// Whether to find the constants of the old binary, or of each output that those in use do not give.
    pub recover: bool,
    /// The part of the folders and random decks to do. Every part does the built-in decks.
    pub shard: Shard,
}

#[derive(Clone, Copy)]
enum Case<'a> {
    BuiltIn(&'static Golden),
    Own(&'a RunFolder),
    Random(u64),
}

/// A verification under way.
struct Job<'a> {
    plan: &'a Verification,
    check: Check,
    /// The old binary's constants, if they were looked for.
    learnt: Option<CheckedRun>,
    /// The settings for decks that have no folder.
    settings: Settings,
    futile_retries: AtomicU32,
    cancel: &'a AtomicBool,
}

impl Verification {
    /// The user's folders, of every shard.
    pub fn run_folders(&self) -> Result<Vec<RunFolder>, Error> {
        run_folders(&self.folders, self.recursive, &self.outputs)
    }

    /// How many decks it will run.
    pub fn total(&self) -> u64 {
        let own = self.run_folders().map_or(0, |folders| folders.len() as u64);
        self.shard.size(own.saturating_add(self.random)).saturating_add(self.built_in().count() as u64)
    }

    /// Runs every deck on all cores, and calls `tick` after each. It gives up once `cancel` is set.
    pub fn run(&self, tick: impl Fn() + Sync, cancel: &AtomicBool) -> Result<VerifyReport, Error> {
        if self.random > 0 && self.against.is_none() {
            return Err(Error::new(
                "random decks have no stored results to be compared with",
                "name the old binary with --against",
            ));
        }
        let (built_in, folders): (Vec<_>, _) = (self.built_in().collect(), self.run_folders()?);
        let sharded = (folders.len() as u64).saturating_add(self.random);
        self.shard.check_not_empty(sharded)?;
        let job = Job::start(self, cancel)?;

        let mut ledger = Ledger::default();
        let mut first_difference: Option<(Case, Entry)> = None;
        let built_in_case = |index: u64| Case::BuiltIn(built_in[index as usize]);
        let sharded_case = |index: u64| {
            folders.get(index as usize).map_or_else(|| Case::Random(index - folders.len() as u64), Case::Own)
        };
        let parts: [(Shard, u64, &(dyn Fn(u64) -> _ + Sync)); 2] =
            [(Shard::default(), built_in.len() as u64, &built_in_case), (self.shard, sharded, &sharded_case)];
        for (shard, count, case) in parts {
            let work = |index| (case(index), job.entries(case(index)), tick());
            shard.run(count, cancel, work, |results| {
                for (case, entries, ()) in results {
                    for entry in entries? {
                        // A difference in the numbers says more than one program stopping, so it is preferred.
                        let says_more = |(_, first): &(_, Entry)| {
                            entry.comparison.is_some() && first.comparison.is_none()
                        };
                        if entry.standing == Standing::Different
                            && first_difference.as_ref().is_none_or(says_more)
                        {
                            first_difference = Some((case, entry.clone()));
                        }
                        ledger.enter(case.group(), entry);
                    }
                }
                Ok(true)
            })?;
        }
        let difference = first_difference.map(|(case, entry)| job.examine(case, entry)).transpose()?;
        job.report(ledger, difference)
    }

    /// An old binary has its constants built in, so it cannot run the recompiled goldens.
    fn built_in(&self) -> impl Iterator<Item = &'static Golden> {
        GOLDENS
            .iter()
            .filter(|golden| golden.starts_clean() && !(self.against.is_some() && golden.is_recompiled()))
    }
}

impl<'a> Job<'a> {
    fn start(plan: &'a Verification, cancel: &'a AtomicBool) -> Result<Self, Error> {
        let check = Check {
            settings: plan.settings.clone(),
            constants: plan.constants.clone(),
            tolerances: plan.tolerances.clone(),
            reading: Reading::AsMeant,
            recover: plan.recover && plan.against.is_none(),
        };
        let binary = plan.against.as_ref().filter(|_| plan.recover);
        let learnt = binary.map(|binary| check.learn(binary, cancel)).transpose()?;
        let settings = match &learnt {
            Some(learnt) => learnt.settings.clone(),
            None => plan.constants.choose(None, &plan.settings)?.settings,
        };
        Ok(Self { plan, check, learnt, settings, futile_retries: AtomicU32::new(0), cancel })
    }

    fn entries(&self, case: Case) -> Result<Vec<Entry>, Error> {
        let (name, trial) = match (case, &self.plan.against) {
            (Case::Own(folder), None) => {
                return Ok(self.check.run(folder).into_iter().map(Entry::from).collect());
            }
            (Case::Own(folder), Some(_)) => {
                return Ok(self.against_binary(folder)?.into_iter().map(Entry::from).collect());
            }
            (Case::BuiltIn(golden), _) => (golden.name.into(), self.built_in_trial(golden)?),
            (Case::Random(index), _) => (format!("random deck {index}"), self.random_trial(index)?),
        };
        let Match { standing, comparison, remark } = trial.judge(&self.plan.tolerances);
        Ok(vec![Entry {
            name,
            standing,
            comparison,
            remark,
            port_checksum: trial.port_checksum(),
            run: None,
        }])
    }

    fn against_binary(&self, folder: &RunFolder) -> Result<Vec<CheckedRun>, Error> {
        let Inputs { files, mut run } = match self.check.inputs(folder) {
            Ok(inputs) => inputs,
            Err(runs) => return Ok(runs),
        };
        self.learnt
            .iter()
            .flat_map(|learnt| &learnt.recovery)
            .for_each(|recovery| run.take_constants(recovery));
        if let Ok(old) = files.parse(Reading::BugForBug)
            && !files.parse(Reading::AsMeant).is_ok_and(|meant| meant.deck == old.deck)
        {
            run.notes.extend(misread(old).notes);
        }
        // The stored output is not what is compared here, but it may show that this is not its binary.
        let mut stored =
            self.check.run_with_recovery(folder).into_iter().filter_map(|stored| stored.recovery);
        run.recovery = stored.find(|found| found.reproduced && !found.changed_from(&run.settings).is_empty());

        let trial = self.trial(files, &run.settings)?;
        let Match { standing, comparison, remark } = trial.judge(&self.plan.tolerances);
        let remedy = if standing == Standing::TimedOut { "raise --timeout" } else { "check the deck" };
        let reason = remark.map(|remark| Error::in_file(&folder.path, remark, remedy));
        Ok(vec![CheckedRun {
            verdict: standing,
            reason,
            comparison,
            port_checksum: trial.port_checksum(),
            ..run
        }])
    }

    fn built_in_trial(&self, golden: &Golden) -> Result<Trial, Error> {
        if self.plan.against.is_some() {
            return self.trial(golden.deck(), &self.settings);
        }
        let (files, settings) = (golden.deck(), golden.settings());
        Ok(Trial { port: Outcome::of_port(&files, &settings), old: golden.outcome(), files, settings })
    }

    fn random_trial(&self, index: u64) -> Result<Trial, Error> {
        let quick = Settings { limits: RANDOM_LIMITS, ..self.settings.clone() };
        let draw = |attempt: u64| random_deck(self.plan.seed, index ^ (attempt << 56));
        let mut draws = (0..REDRAWS).map(draw).map(|files| (Outcome::of_port(&files, &quick), files));
        match draws.find(|(port, _)| !matches!(port, Outcome::Endless(_))) {
            Some((port, files)) => self.beside_old(files, &self.settings, port),
            None => self.trial(draw(0), &self.settings),
        }
    }

    fn trial(&self, files: DeckFiles, settings: &Settings) -> Result<Trial, Error> {
        let port = Outcome::of_port(&files, settings);
        self.beside_old(files, settings, port)
    }

    fn beside_old(&self, files: DeckFiles, settings: &Settings, port: Outcome) -> Result<Trial, Error> {
        let run_old = || match &self.plan.against {
            Some(binary) => binary.run(&files, self.cancel),
            None => Ok(Outcome::Broken("there is no old binary".into())),
        };
        let timed_out =
            |old: &Outcome| matches!(old, Outcome::TimedOut(_)) && !matches!(port, Outcome::Endless(_));
        let mut old = run_old()?;
        if timed_out(&old) && self.futile_retries.load(Ordering::Relaxed) < FUTILE_RETRIES {
            old = run_old()?;
            self.futile_retries.fetch_add(timed_out(&old).into(), Ordering::Relaxed);
        }
        Ok(Trial { files, settings: settings.clone(), old, port })
    }

    /// Runs a case that differs once more, shrinks it, and saves it with both outputs.
    fn examine(&self, case: Case, entry: Entry) -> Result<Difference, Error> {
        let Verification { against, tolerances, save_to, .. } = self.plan;
        let mut trial = match (case, &entry.run) {
            (Case::Own(folder), Some(run)) => self.own_trial(folder, run)?,
            (Case::BuiltIn(golden), _) => self.built_in_trial(golden)?,
            (Case::Random(index), _) => self.random_trial(index)?,
            (Case::Own(folder), None) => {
                self.trial(Folder::new(&folder.path).files(Reading::AsMeant)?, &self.settings)?
            }
        };
        let points = trial.points();
        if let Some(binary) = against {
            trial = trial.shrunk(binary, tolerances, self.cancel);
        }
        Ok(trial.difference(entry.name, points, tolerances, save_to.as_deref()))
    }

    fn own_trial(&self, folder: &RunFolder, run: &CheckedRun) -> Result<Trial, Error> {
        let files = Folder::new(&folder.path).files(Reading::AsMeant)?;
        let Some(name) = &run.output else { return self.trial(files, &run.settings) };
        let reading = files.parse(Reading::BugForBug).or_else(|_| files.parse(Reading::AsMeant))?;
        // Archives seldom keep fort.1, and the old program leaves a stale one in place, so it is not compared.
        let finished = |listing: Vec<u8>| Outcome::Finished { listing, fort1: Vec::new() };
        let port = reading.run(&run.settings).map_or_else(
            |error| Outcome::Endless(error.message().into()),
            |port| finished(port.listing().into()),
        );
        let stored = folder.outputs.iter().find(|path| super::checked_run::file_name(path) == *name);
        let old = stored
            .and_then(|path| fs::read(path).ok())
            .map_or_else(|| Outcome::Broken("its output has gone".into()), finished);
        Ok(Trial { files, settings: run.settings.clone(), old, port })
    }

    fn report(self, ledger: Ledger, difference: Option<Difference>) -> Result<VerifyReport, Error> {
        let plan = self.plan;
        let checksum = |path: &Path| fs::read(path).map(|bytes| hex(&Sha256::digest(bytes))).ok();
        let (groups, spreads, runs, listings_sha256) = ledger.close();
        let conclusion = Conclusion::of(&groups);
        let constants = match &self.learnt {
            Some(learnt) => learnt.constants.clone(),
            None => plan.constants.choose(None, &plan.settings)?.in_use,
        };
        Ok(VerifyReport {
            verdict: conclusion.verdict(),
            version: env!("CARGO_PKG_VERSION"),
            target: env!("BUILD_TARGET"),
            bladeheat_sha256: std::env::current_exe().ok().and_then(|path| checksum(&path)),
            against: plan.against.as_ref().map(|binary| binary.path.display().to_string()),
            against_sha256: plan.against.as_ref().and_then(|binary| checksum(&binary.path)),
            goldens: MANIFEST.lines().take_while(|line| !line.is_empty()).collect(),
            goldens_sha256: hex(&Sha256::digest(MANIFEST)),
            c_library_matches_goldens: c_library_matches_goldens(),
            settings: self.settings.flags(),
            tolerances: plan.tolerances.flags(),
            seed: (plan.random > 0).then_some(plan.seed),
            listings_sha256,
            groups,
            spreads,
            difference,
            notes: plan
                .constants
                .notes()
                .iter()
                .chain(runs.iter().flat_map(|run| &run.notes))
                .cloned()
                .collect(),
            conclusion,
            date: humantime::format_rfc3339_seconds(SystemTime::now().max(SystemTime::UNIX_EPOCH))
                .to_string(),
            shard: (plan.shard != Shard::default()).then(|| plan.shard.to_string()),
            output_names: plan.outputs.patterns(),
            constants,
            old_binary_constants: self.learnt,
            runs,
        })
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
}
