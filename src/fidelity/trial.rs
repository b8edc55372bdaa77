//! One deck, run by both programs; and what is made of the first on which they differ.

use std::fs;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use sha2::{Digest, Sha256};

use super::outcome::{Match, Outcome};
use super::shrink::shrink;
use super::verify_report::Difference;
use super::{OldBinary, Standing, Tolerances};
use crate::Error;
use crate::files::{DeckFiles, Folder, Reading, save};
use crate::legacy::{Constants, Settings};

pub(super) struct Trial {
    pub files: DeckFiles,
    pub settings: Settings,
    pub old: Outcome,
    pub port: Outcome,
}

impl Trial {
    pub fn judge(&self, tolerances: &Tolerances) -> Match {
        Match::of(&self.old, &self.port, tolerances)
    }

    pub fn port_checksum(&self) -> Option<[u8; 32]> {
        self.port.listing().map(|listing| Sha256::digest(listing).into())
    }

    /// The smallest deck that still differs in the same way. Another way would show another problem.
    pub fn shrunk(self, binary: &OldBinary, tolerances: &Tolerances, cancel: &AtomicBool) -> Self {
        let rerun = |files: &DeckFiles| {
            let port = Outcome::of_port(files, &self.settings);
            port.listing()?;
            Some(Self {
                files: files.clone(),
                settings: self.settings.clone(),
                old: binary.run(files, cancel).ok()?,
                port,
            })
        };
        let kind = |trial: &Self| {
            let Match { standing, comparison, .. } = trial.judge(tolerances);
            (standing, comparison.map(|comparison| comparison.cause))
        };
        let whole = kind(&self);
        if whole.0 != Standing::Different {
            return self;
        }
        let small = shrink(&self.files, |files| rerun(files).is_some_and(|trial| kind(&trial) == whole));
        rerun(&small).unwrap_or(self)
    }

    pub fn points(&self) -> usize {
        self.files.parse(Reading::BugForBug).map_or(0, |read| read.deck.points().len())
    }

    /// The difference that it shows, saved with both outputs in the new folder `save_to`.
    pub fn difference(
        &self,
        deck: String,
        points_before: usize,
        tolerances: &Tolerances,
        save_to: Option<&Path>,
    ) -> Difference {
        let saved = save_to.map(|folder| self.save(folder).map(|()| folder.display().to_string()));
        let Match { standing, comparison, remark } = self.judge(tolerances);
        let fickle = standing.passes().then(|| "run again, the old program agreed: its results vary".into());
        Difference {
            deck,
            points: [points_before, self.points()],
            saved_in: saved.clone().and_then(Result::ok),
            remark: remark.or(fickle).or(saved.and_then(Result::err).map(|error| error.message().into())),
            comparison,
        }
    }

    fn save(&self, path: &Path) -> Result<(), Error> {
        fs::create_dir(path).map_err(|error| Error::io("create", path, &error))?;
        let folder = Folder::new(path);
        folder.write_deck(&self.files)?;
        if self.settings.constants.single() != Constants::default().single() {
            let values = self.settings.constants.single().values();
            folder.write_constants(
                "The constants that the port ran with.",
                &values.map(|(name, value)| format!("{name}={value:?}")),
            )?;
        }
        for (name, outcome) in [("old.OUT", &self.old), ("port.OUT", &self.port)] {
            outcome.listing().map_or(Ok(()), |listing| save(&path.join(name), listing))?;
        }
        Ok(())
    }
}
