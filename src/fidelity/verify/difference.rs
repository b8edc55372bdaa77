//! The first deck that differs: run once more, shrunk, and saved with both outputs.

use std::fs;
use std::path::Path;

use super::checked_run::CheckedRun;
use super::deck_result::DeckResult;
use super::job::{Case, Job, Trial};
use super::judge::Look;
use super::live::Live;
use super::reference::Reference;
use super::report::Difference;
use super::shrink::shrink;
use crate::Error;
use crate::fidelity::compare::{Listing, Standing};
use crate::files::constants::PRECISION;
use crate::files::output::{Kind, Plan};
use crate::files::{DeckFiles, Folder, Reading, RunFolder, save};
use crate::fortran::Precision;
use crate::legacy::Constants;
use crate::name::Name;

impl Job<'_> {
    pub(super) fn examine(&self, first: &DeckResult) -> Result<Difference, Error> {
        let trial = match self.case(first.number) {
            Case::Yours(folder) if self.live.is_none() => self.stored_trial(folder, &first.name),
            case => self.trial(case)?.ok(),
        };
        let deck = first.name.clone();
        let Some(mut trial) = trial else {
            let remark = Some("its files have changed since they were compared".into());
            return Ok(Difference {
                deck,
                points: [0; 2],
                saved_in: None,
                remark,
                comparison: None,
            });
        };
        let points_before = trial.points();
        if let Some(live) = self
            .live
            .as_ref()
            .filter(|_| trial.run.verdict == Standing::Different)
        {
            trial = self.shrunk(trial, live, self.case(first.number).home());
        }
        let saved = self
            .plan
            .save_to
            .as_ref()
            .map(|folder| trial.save(folder).map(|()| folder.recorded()));
        let fickle = trial
            .run
            .verdict
            .passes()
            .then(|| "run again, the old program agreed: its results vary".into());
        let unsaved = saved.clone().and_then(Result::err);
        Ok(Difference {
            deck,
            points: [points_before, trial.points()],
            saved_in: saved.and_then(Result::ok),
            remark: trial
                .run
                .remark()
                .or(fickle)
                .or(unsaved.map(|error| error.message().into())),
            comparison: trial.run.comparison,
        })
    }

    /// If no constants explain the output, it is shown against the closest.
    fn stored_trial(&self, folder: &RunFolder, name: &str) -> Option<Trial> {
        let mut run = self
            .check
            .run(folder)
            .into_iter()
            .find(|run| run.name() == name)?;
        let path = folder
            .all_outputs()
            .find(|path| run.output == path.file_name().map(Name::recorded))?;
        let mut outputs = Listing::read(path).ok()?.into_outputs().into_iter();
        let output = outputs.find(|output| output.first_line() == run.from_line.unwrap_or(1))?;
        if let Some(closest) = run
            .recovery
            .take()
            .filter(|own| own.standing == Standing::Different)
        {
            run = CheckedRun {
                comparison: closest.comparison,
                ..run.with_settings(closest.settings)
            };
        }
        let files = folder.folder().files(Reading::AsMeant).ok()?;
        Some(Trial {
            run,
            files,
            reference: Reference::Stored(output),
        })
    }

    /// The smallest deck that still differs in the same way. Another way would show another
    /// problem.
    fn shrunk(&self, whole: Trial, live: &Live, home: Option<&RunFolder>) -> Trial {
        let rerun = |files: &DeckFiles| {
            files
                .parse(Reading::BugForBug)
                .ok()?
                .run(&whole.run.settings)
                .ok()?;
            Some(Trial::of(
                self.check.judge(Look::Never),
                whole.run.clone(),
                files.clone(),
                live.run_once(files, home).ok()?,
            ))
        };
        let kind = |trial: &Trial| {
            (
                trial.run.verdict,
                trial.run.comparison.as_ref().map(|own| own.cause),
            )
        };
        let small = shrink(&whole.files, |files| {
            rerun(files).is_some_and(|trial| kind(&trial) == kind(&whole))
        });
        rerun(&small).unwrap_or(whole)
    }
}

impl Trial {
    fn points(&self) -> usize {
        self.files
            .parse(Reading::BugForBug)
            .map_or(0, |read| read.deck.points().len())
    }

    fn save(&self, path: &Path) -> Result<(), Error> {
        Plan::default()
            .writes(Kind::Folder("--save"), [path])
            .check()?;
        fs::create_dir_all(path).map_err(|error| Error::io("create", path, &error))?;
        let (folder, settings) = (Folder::new(path), &self.run.settings);
        folder.write_deck(&self.files)?;
        let is_double = settings.precision == Precision::Double;
        if settings.constants.single() != Constants::default().single() || is_double {
            let values = settings
                .constants
                .single()
                .values()
                .map(|(name, value)| format!("{name}={value:?}"));
            let lines: Vec<String> = values
                .into_iter()
                .chain(is_double.then(|| format!("{PRECISION}=f64")))
                .collect();
            folder.write_constants("The constants that the port ran with.", &lines)?;
        }
        self.reference
            .output()
            .map_or(Ok(()), |old| save(&path.join("old.OUT"), &old.bytes))?;
        let port = self
            .files
            .parse_as_old_or_meant()
            .and_then(|deck| deck.run(settings));
        port.map_or(Ok(()), |port| {
            save(&path.join("port.OUT"), port.listing().as_bytes())
        })
    }
}
