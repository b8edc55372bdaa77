//! One deck, run by both programs; and what is made of the first on which they differ.

use std::fs;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use sha2::{Digest, Sha256};

use super::outcome::Outcome;
use super::shrink::shrink;
use super::standing::Agreement;
use super::verify_report::Difference;
use super::{Comparison, Listing, OldBinary, Standing, Tolerances};
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::files::{DeckFiles, Folder, Reading, save};
use crate::legacy::{Constants, Settings};
use crate::name::Name;

/// `fort.1` has a line for each step outside PROCOM's range, and rounding moves the ends of that stretch.
/// Its length may differ by this many lines, and by this share.
const MESSAGE_SLACK: (usize, f64) = (3, 0.02);

pub(super) struct Trial {
    pub files: DeckFiles,
    pub settings: Settings,
    pub old: Outcome,
    pub port: Outcome,
    /// Whether `files` is a plain spelling of a deck that the old program cannot read as it stood.
    pub respelled: bool,
}

/// The two outcomes, side by side.
#[derive(Debug, Clone)]
pub(super) struct Match {
    pub standing: Standing,
    /// Present if both finished, with outputs that differ by more than their line ends.
    pub comparison: Option<Comparison>,
    /// Why there is nothing to compare, or a difference that is not in the outputs.
    pub remark: Option<String>,
}

impl Trial {
    pub fn new(files: DeckFiles, settings: &Settings, old: Outcome, port: Outcome) -> Self {
        Self { files, settings: settings.clone(), old, port, respelled: false }
    }

    /// Nobody has edited what a program has just written, so without tolerances only line ends may differ.
    pub fn judge(&self, tolerances: &Tolerances) -> Match {
        let standing = match (&self.old, &self.port) {
            (
                Outcome::Finished { listing: old, fort1: old_messages },
                Outcome::Finished { listing, fort1: messages },
            ) => {
                let Agreement { standing, comparison } = self.agreement(old, listing, tolerances);
                let of_messages = messages_standing(old_messages, messages, tolerances);
                let allowed =
                    |own: Standing| own <= Standing::LineEndsOnly || (own.passes() && tolerances.any());
                let standing = match standing {
                    Standing::Undecided => standing,
                    _ if allowed(standing) && allowed(of_messages) => standing.max(of_messages),
                    _ => Standing::Different,
                };
                return Match {
                    standing,
                    comparison,
                    remark: (!allowed(of_messages)).then(|| "fort.1 differs".into()),
                };
            }
            (Outcome::Refused(_), Outcome::Refused(_))
            | (Outcome::Endless(_) | Outcome::TimedOut(_), Outcome::Endless(_)) => Standing::BothStop,
            (Outcome::TimedOut(_), _) => Standing::TimedOut,
            _ => Standing::Different,
        };
        let remark =
            format!("the old program {}, and the port {}", self.old.describe(), self.port.describe());
        Match { standing, comparison: None, remark: Some(remark) }
    }

    fn agreement(&self, old: &[u8], port: &[u8], tolerances: &Tolerances) -> Agreement {
        Agreement::of_bytes(old, port).unwrap_or_else(|| {
            let old = Listing::parse(old);
            let agreement = Agreement::of(&old, &String::from_utf8_lossy(port), tolerances);
            match self.files.parse_as_old_or_meant() {
                Ok(read) if tolerances.allow_rounding() => {
                    agreement.or_within_rounding(&old, &read.deck, &self.settings)
                }
                _ => agreement,
            }
        })
    }

    pub fn port_checksum(&self) -> Option<[u8; 32]> {
        self.port.listing().map(|listing| Sha256::digest(listing).into())
    }

    /// The smallest deck that still differs in the same way. Another way would show another problem.
    pub fn shrunk(self, binary: &OldBinary, tolerances: &Tolerances, cancel: &AtomicBool) -> Self {
        let rerun = |files: &DeckFiles| {
            let port = Outcome::of_port(files, &self.settings);
            port.listing()?;
            Some(Self::new(files.clone(), &self.settings, binary.run(files, cancel).ok()?, port))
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
        let saved = save_to.map(|folder| self.save(folder).map(|()| folder.recorded()));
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
        Plan::default().writes(Kind::Folder("--save"), [path]).check()?;
        fs::create_dir_all(path).map_err(|error| Error::io("create", path, &error))?;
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

/// How the two programs' `fort.1` stand to each other.
fn messages_standing(old: &[u8], port: &[u8], tolerances: &Tolerances) -> Standing {
    if let Some(agreement) = Agreement::of_bytes(old, port) {
        return agreement.standing;
    }
    let [old, port] = [old, port].map(|text| {
        let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
        lines.filter(|line| !line.is_empty()).collect::<Vec<_>>()
    });
    let slack = MESSAGE_SLACK.0 + (MESSAGE_SLACK.1 * port.len() as f64) as usize;
    if old == port {
        Standing::LayoutOnly
    } else if tolerances.allow_rounding() && old.len().abs_diff(port.len()) <= slack {
        Standing::WithinRounding
    } else {
        Standing::Different
    }
}
