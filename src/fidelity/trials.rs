//! The port beside the goldens, a user's archive, or a user's old binary, on many decks.

use std::fs;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::SystemTime;

use sha2::{Digest, Sha256};

use super::check::{Inputs, misread};
use super::checked_run::{file_name, hex};
use super::goldens::{BuiltIn, MANIFEST};
use super::ledger::{Entry, Ledger};
use super::outcome::Outcome;
use super::trial::{Match, Trial};
use super::verify_report::{Conclusion, Difference, VerifyReport};
use super::{Check, CheckedRun, Standing, Tolerances, Verification, c_library_matches_goldens, random_deck};
use crate::Error;
use crate::files::fingerprint::Fingerprint;
use crate::files::{DeckFiles, Folder, Reading, RunFolder};
use crate::legacy::{Limits, Settings};
use crate::name::Name;

/// Random decks that pass these are drawn again, so that the old binary is not waited for.
const RANDOM_LIMITS: Limits = Limits { steps: 400_000, lines: 100_000 };
const REDRAWS: u64 = 20;
/// A busy machine can hold up one run, so it is tried again, until this many second tries have timed out too.
const FUTILE_RETRIES: u32 = 2;

#[derive(Clone, Copy)]
enum Case<'a> {
    BuiltIn(BuiltIn),
    Own(&'a RunFolder),
    Random(u64),
}

/// The decks of a verification, numbered from 0: the built-in ones, the user's, then the random ones.
pub(crate) struct Trials<'a> {
    plan: &'a Verification,
    built_in: Vec<BuiltIn>,
    folders: Vec<RunFolder>,
    check: Check,
    /// The old binary's constants, if they were looked for.
    learnt: Option<CheckedRun>,
    /// The settings for decks that have no folder.
    settings: Settings,
    futile_retries: AtomicU32,
    misreads_semicolons: OnceLock<bool>,
    cancel: &'a AtomicBool,
}

impl<'a> Trials<'a> {
    pub fn prepare(plan: &'a Verification, cancel: &'a AtomicBool) -> Result<Self, Error> {
        if plan.random > 0 && plan.against.is_none() {
            return Err(Error::new(
                "random decks have no stored results to be compared with",
                "name the old binary with --against",
            ));
        }
        let (built_in, folders) = (plan.built_in().collect(), plan.run_folders()?);
        let check = Check {
            settings: plan.settings.clone(),
            constants: plan.constants.clone(),
            tolerances: plan.tolerances.clone(),
            reading: Reading::AsMeant,
            recover: plan.recover && plan.against.is_none(),
            both_paths: true,
        };
        let binary = plan.against.as_ref().filter(|_| plan.recover);
        let learnt = binary.map(|binary| check.learn(binary, cancel)).transpose()?;
        let settings = match &learnt {
            Some(learnt) => learnt.settings.clone(),
            None => plan.constants.choose(None, &plan.settings)?.settings,
        };
        Ok(Self {
            plan,
            built_in,
            folders,
            check,
            learnt,
            settings,
            futile_retries: AtomicU32::new(0),
            misreads_semicolons: OnceLock::new(),
            cancel,
        })
    }

    /// How many decks follow the built-in ones.
    pub fn other_count(&self) -> u64 {
        (self.folders.len() as u64).saturating_add(self.plan.random)
    }

    fn case(&self, number: u64) -> Case<'_> {
        let (built_in, folders) = (self.built_in.len() as u64, self.folders.len() as u64);
        match number.checked_sub(built_in) {
            None => Case::BuiltIn(self.built_in[number as usize]),
            Some(own) if own < folders => Case::Own(&self.folders[own as usize]),
            Some(other) => Case::Random(other - folders),
        }
    }

    /// The goldens hold one C library's results. With another, they can only be met within rounding,
    /// and it is the portable arithmetic that has to be exact.
    fn tolerances(&self, case: Case) -> Tolerances {
        match case {
            Case::BuiltIn(BuiltIn::Portable(_)) => Tolerances::default(),
            Case::BuiltIn(_) if self.plan.is_on_other_library() => self.plan.tolerances.clone().or_rounding(),
            _ => self.plan.tolerances.clone(),
        }
    }

    /// The verdicts on one deck. A folder has one for each of its outputs.
    pub fn run(&self, number: u64) -> Result<Vec<Entry>, Error> {
        let case = self.case(number);
        let of_runs = |runs: Vec<CheckedRun>| {
            runs.into_iter().map(|run| Entry::of_run(number, case.group(), run)).collect()
        };
        let (name, trial) = match (case, &self.plan.against) {
            (Case::Own(folder), None) => return Ok(of_runs(self.check.run(folder))),
            (Case::Own(folder), Some(_)) => return self.against_binary(folder).map(of_runs),
            (Case::BuiltIn(golden), _) => (golden.name(), self.built_in_trial(golden)?),
            (Case::Random(index), _) => (format!("random deck {index}"), self.random_trial(index)?),
        };
        let Match { standing, comparison, remark } = trial.judge(&self.tolerances(case));
        let (group, port_checksum) = (case.group(), trial.port_checksum());
        Ok(vec![Entry {
            number,
            group,
            name,
            standing,
            comparison,
            remark,
            port_checksum,
            respelled: trial.respelled,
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
        if trial.respelled {
            run.notes.push(format!(
                "{}: the old binary refuses or misreads this deck's spelling, so it was given the same numbers plainly",
                run.path.shown()
            ));
        }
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

    fn built_in_trial(&self, golden: BuiltIn) -> Result<Trial, Error> {
        if self.plan.against.is_some() {
            return self.trial(golden.deck(), &self.settings);
        }
        let (files, settings) = (golden.deck(), golden.settings());
        let port = Outcome::of_port(&files, &settings);
        Ok(Trial::new(files, &settings, golden.outcome(), port))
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
        // How a runtime reads a spelling says nothing about the program itself.
        let respelled = || -> Result<Option<Trial>, Error> {
            let (Some(_), Ok(read)) = (port.listing(), files.parse(Reading::BugForBug)) else {
                return Ok(None);
            };
            let plain = DeckFiles::of_deck(&read.deck);
            let port = Outcome::of_port(&plain, settings);
            let old = self.run_old(&plain, &port)?;
            Ok(old
                .listing()
                .is_some()
                .then(|| Trial { respelled: true, ..Trial::new(plain, settings, old, port) }))
        };
        if files.table.contains(&b';')
            && self.misreads_semicolons()
            && let Some(trial) = respelled()?
        {
            return Ok(trial);
        }
        let old = self.run_old(&files, &port)?;
        let trial = if let Outcome::Refused(_) = old { respelled()? } else { None };
        Ok(trial.unwrap_or_else(|| Trial::new(files, settings, old, port)))
    }

    /// gfortran 14 refuses some semicolons, and takes others for empty values, after which the program
    /// seldom ends. One deck, spelled both ways, finds that out.
    fn misreads_semicolons(&self) -> bool {
        let Some(binary) = &self.plan.against else { return false };
        let run = |separator: &str| {
            let table = "0._0.\n0.2_300.\n0.4_400.\n0.6_300.\n".replace('_', separator);
            binary.run(&DeckFiles::new("  4\n", table), self.cancel).ok()
        };
        *self.misreads_semicolons.get_or_init(|| {
            let plain = run(" ");
            plain.as_ref().is_some_and(|plain| plain.listing().is_some()) && run(" ; ") != plain
        })
    }

    fn run_old(&self, files: &DeckFiles, port: &Outcome) -> Result<Outcome, Error> {
        let Some(binary) = &self.plan.against else {
            return Ok(Outcome::Broken("there is no old binary".into()));
        };
        let timed_out =
            |old: &Outcome| matches!(old, Outcome::TimedOut(_)) && !matches!(port, Outcome::Endless(_));
        let mut old = binary.run(files, self.cancel)?;
        if timed_out(&old) && self.futile_retries.load(Ordering::Relaxed) < FUTILE_RETRIES {
            old = binary.run(files, self.cancel)?;
            self.futile_retries.fetch_add(timed_out(&old).into(), Ordering::Relaxed);
        }
        Ok(old)
    }

    /// Runs a case that differs once more, shrinks it, and saves it with both outputs.
    fn examine(&self, entry: Entry) -> Result<Difference, Error> {
        let Verification { against, save_to, .. } = self.plan;
        let tolerances = &self.tolerances(self.case(entry.number));
        let mut trial = match (self.case(entry.number), &entry.run) {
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
        let reading = files.parse_as_old_or_meant()?;
        // Archives seldom keep fort.1, and the old program leaves a stale one in place, so it is not compared.
        let finished = |listing: Vec<u8>| Outcome::Finished { listing, fort1: Vec::new() };
        let port = reading.run(&run.settings).map_or_else(
            |error| Outcome::Endless(error.message().into()),
            |port| finished(port.listing().into()),
        );
        let stored = folder.outputs.iter().find(|path| file_name(path) == *name);
        let old = stored
            .and_then(|path| fs::read(path).ok())
            .map_or_else(|| Outcome::Broken("its output has gone".into()), finished);
        Ok(Trial::new(files, &run.settings, old, port))
    }

    /// The report on the decks that are in the ledger.
    pub fn report(self, mut ledger: Ledger, shard: Option<String>) -> Result<VerifyReport, Error> {
        let difference = ledger.first_difference.take().map(|entry| self.examine(entry)).transpose()?;
        let plan = self.plan;
        let checksum = |path: &Path| fs::read(path).map(|bytes| hex(&Sha256::digest(bytes))).ok();
        let (groups, spreads, runs, listings_sha256) = ledger.close();
        let conclusion = Conclusion::of(&groups);
        let job = Fingerprint::default()
            .fields("folder", self.folders.iter().map(|folder| folder.path.as_os_str().as_encoded_bytes()))
            .field("random decks", plan.random.to_le_bytes())
            .field("recover", [u8::from(plan.recover)])
            .finish();
        let constants = match &self.learnt {
            Some(learnt) => learnt.constants.clone(),
            None => plan.constants.choose(None, &plan.settings)?.in_use,
        };
        Ok(VerifyReport {
            verdict: conclusion.verdict(),
            version: env!("CARGO_PKG_VERSION"),
            target: env!("BUILD_TARGET"),
            bladeheat_sha256: std::env::current_exe().ok().and_then(|path| checksum(&path)),
            against: plan.against.as_ref().map(|binary| binary.path.recorded()),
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
            shard,
            output_names: plan.outputs.patterns(),
            constants,
            old_binary_constants: self.learnt,
            runs,
            job,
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
