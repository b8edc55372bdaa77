//! The first deck that differs: run once more, shrunk, and saved with both outputs.
//!
//! The *port* is bladeheat's copy of the old program.

use std::fs;
use std::path::Path;

use super::checked_run::CheckedRun;
use super::deck_result::DeckResult;
use super::examine::RecoverConstants;
use super::job::{Case, Job, Outcome, Trial};
use super::live::Live;
use super::reference::Reference;
use super::report::Difference;
use super::setup::Setup;
use super::shrink::shrink;
use crate::Error;
use crate::fidelity::compare::{Cause, Listing, Standing};
use crate::files::constants::PRECISION;
use crate::files::output::{Kind, Plan};
use crate::files::{DeckFiles, Folder, Reading, RunFolder, save};
use crate::fortran::Precision;
use crate::legacy::{Constants, Settings};
use crate::name::Name;

/// Runs the deck of the `first` result that differs once more, and describes its difference.
pub(super) fn first_difference(job: &Job, first: &DeckResult) -> Result<Difference, Error> {
    let case = job.case(first.number);
    let trial = match case {
        Case::Yours(folder) if job.live.is_none() => stored_trial(job, folder, &first.name),
        _ => match job.try_deck(case)? {
            Outcome::Tried(trial) => Some(*trial),
            Outcome::NoDeck(_) => None,
        },
    };
    let Some(mut trial) = trial else {
        return Ok(Difference {
            deck: first.name.clone(),
            points: [0; 2],
            saved_in: None,
            remark: Some("its files have changed since they were compared".into()),
            comparison: None,
        });
    };

    let points_before = point_count(&trial.files);
    if let Some(live) = &job.live
        && trial.run.verdict == Standing::Different
    {
        trial = shrunk(job, live, case.folder(), trial);
    }

    let mut remark = trial.run.remark().map(String::from);
    if trial.run.verdict.passes() {
        remark.get_or_insert("run again, the old program agreed: its results vary".into());
    }
    let mut saved_in = None;
    if let Some(folder) = &job.plan.save_to {
        match save_trial(&trial, folder) {
            Ok(()) => saved_in = Some(folder.recorded()),
            Err(error) => remark = remark.or(Some(error.message().into())),
        }
    }
    Ok(Difference {
        deck: first.name.clone(),
        points: [points_before, point_count(&trial.files)],
        saved_in,
        remark,
        comparison: trial.run.comparison,
    })
}

/// Checks the stored run that has this `name` again. If no constants explain its output, that is
/// shown against the closest.
fn stored_trial(job: &Job, folder: &RunFolder, name: &str) -> Option<Trial> {
    let runs = job.check.run(folder);
    let mut run = runs.into_iter().find(|run| run.name() == name)?;
    let path = folder
        .all_outputs()
        .find(|path| run.output == path.file_name().map(Name::recorded))?;
    let mut outputs = Listing::read(path).ok()?.into_outputs().into_iter();
    let output = outputs.find(|output| output.first_line() == run.from_line.unwrap_or(1))?;

    if let Some(closest) = run.recovery.take()
        && closest.standing == Standing::Different
    {
        run = CheckedRun {
            comparison: closest.comparison,
            precision: closest.precision,
            settings: closest.settings,
            ..run
        };
    }
    Some(Trial {
        run,
        files: folder.folder().files(Reading::AsMeant).ok()?,
        reference: Reference::Stored(output),
    })
}

/// The smallest deck that still differs in the same way as the `whole` one. Another way would show
/// another problem. `home` is the deck's folder, if it is the user's.
fn shrunk(job: &Job, live: &Live, home: Option<&RunFolder>, whole: Trial) -> Trial {
    let settings = &whole.run.settings;
    let try_deck = |files: &DeckFiles| {
        // The old binary is not given a deck on which it would never end.
        files.parse(Reading::BugForBug).ok()?.run(settings).ok()?;
        let reference = live.run_once(files, home).ok()?;
        let examiner = job.check.examiner(RecoverConstants::Never);
        let setup = Setup::new(whole.run.folder.clone(), settings.clone());
        Some(Trial::of(examiner, setup, files.clone(), reference))
    };
    let kind = kind_of_difference(&whole);
    let small = shrink(&whole.files, |files| {
        try_deck(files).is_some_and(|trial| kind_of_difference(&trial) == kind)
    });
    try_deck(&small).unwrap_or(whole)
}

/// A trial's result and, if its outputs were compared, the likely cause of their difference.
fn kind_of_difference(trial: &Trial) -> (Standing, Option<Option<Cause>>) {
    let comparison = trial.run.comparison.as_ref();
    let cause = comparison.map(|comparison| comparison.cause);
    (trial.run.verdict, cause)
}

fn point_count(files: &DeckFiles) -> usize {
    match files.parse(Reading::BugForBug) {
        Ok(read) => read.deck.points().len(),
        Err(_) => 0,
    }
}

/// Saves a trial's deck, its constants and both outputs in a new folder.
fn save_trial(trial: &Trial, path: &Path) -> Result<(), Error> {
    Plan::default()
        .writes(Kind::Folder("--save"), [path])
        .check()?;
    fs::create_dir_all(path).map_err(|error| Error::io("create", path, &error))?;

    let folder = Folder::new(path);
    let settings = &trial.run.settings;
    folder.write_deck(&trial.files)?;
    save_constants(&folder, settings)?;
    if let Some(old) = trial.reference.output() {
        save(&path.join("old.OUT"), &old.bytes)?;
    }
    if let Ok(deck) = trial.files.parse_as_old_or_meant()
        && let Ok(port) = deck.run(settings)
    {
        save(&path.join("port.OUT"), port.listing().as_bytes())?;
    }
    Ok(())
}

/// Saves the constants and the precision, unless they are the thesis's.
fn save_constants(folder: &Folder, settings: &Settings) -> Result<(), Error> {
    let constants = settings.constants.single();
    let is_double = settings.precision == Precision::Double;
    if constants == Constants::default().single() && !is_double {
        return Ok(());
    }
    let mut lines = Vec::new();
    for (name, value) in constants.values() {
        lines.push(format!("{name}={value:?}"));
    }
    if is_double {
        lines.push(format!("{PRECISION}=f64"));
    }
    folder.write_constants("The constants that the port ran with.", &lines)
}
