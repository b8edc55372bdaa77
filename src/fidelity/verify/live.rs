//! Gets a [`Reference`] for a deck by running the user's old binary.
//!
//! One run may mislead, for three reasons that say nothing about the program's formulas:
//!
//! - It cannot run at all, for example for want of a file. `diagnosis` finds that out.
//! - The machine was busy. A run that times out is tried once more.
//! - Its runtime cannot read the deck's spelling. It is then given the same numbers plainly.
//!
//! A deck's *home* is the user's folder that it comes from, and the binary gets a copy of the other
//! input files there. A built-in or random deck has no home. If the binary cannot run without such
//! files, that deck borrows them from one of the user's folders, the *lender*.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::diagnosis::Diagnosis;
use super::old_binary::OldBinary;
use super::other_inputs::OtherInputs;
use super::reference::Reference;
use super::test_decks;
use crate::Error;
use crate::diagnostic::old_binary::OldBinaryMessage;
use crate::files::{Contents, DeckFiles, Reading, RunFolder};
use crate::legacy::{Output, Settings};
use crate::name::Name;

/// Once this many second tries have timed out too, the binary is slow, and gets no more of them.
const MAX_FUTILE_RETRIES: u32 = 2;
/// At most this many folders are tried as the lender, since each takes several runs.
const MAX_LENDERS_TRIED: usize = 10;

/// An old binary, with what has been found out about it during a job.
pub(super) struct Live<'a> {
    binary: &'a OldBinary,
    cancel: &'a AtomicBool,
    lender: Option<&'a RunFolder>,
    /// The diagnoses so far, by the fingerprint of the other input files.
    diagnoses: Mutex<HashMap<String, Diagnosis>>,
    futile_retries: AtomicU32,
    misreads_semicolons: OnceLock<bool>,
}

impl<'a> Live<'a> {
    /// Prepares to run a binary, and looks for a lender among the `folders` if it needs one. Every
    /// run fails once `cancel` is set.
    pub fn new(
        binary: &'a OldBinary,
        folders: &'a [RunFolder],
        cancel: &'a AtomicBool,
    ) -> Result<Self, Error> {
        let mut live = Self {
            binary,
            cancel,
            lender: None,
            diagnoses: Mutex::default(),
            futile_retries: AtomicU32::new(0),
            misreads_semicolons: OnceLock::new(),
        };
        live.lender = live.find_lender(folders)?;
        Ok(live)
    }

    fn find_lender(&self, folders: &'a [RunFolder]) -> Result<Option<&'a RunFolder>, Error> {
        let candidates = folders
            .iter()
            .filter(|folder| folder.contents == Contents::Deck)
            .map(|folder| (folder, self.inputs_for(Some(folder))))
            .filter(|(_, inputs)| !inputs.is_empty());
        for (folder, inputs) in candidates.take(MAX_LENDERS_TRIED) {
            if self.diagnose(&OtherInputs::default())?.can_run {
                return Ok(None);
            }
            if self.diagnose(&inputs)?.can_run {
                return Ok(Some(folder));
            }
        }
        Ok(None)
    }

    pub fn binary(&self) -> &'a OldBinary {
        self.binary
    }

    /// The folder whose other input files are given with the decks that have no home.
    pub fn lender(&self) -> Option<&'a RunFolder> {
        self.lender
    }

    /// The note that names the lender, if there is one.
    pub fn note(&self) -> Option<String> {
        let folder = self.lender?.path.shown();
        Some(OldBinaryMessage::InputsBorrowed { folder }.to_string())
    }

    /// A short hash of the other input files in a folder, so that a resumed job sees a change.
    pub fn fingerprint_of(&self, folder: &RunFolder) -> String {
        self.inputs_for(Some(folder)).fingerprint()
    }

    /// Whether the other input files in a folder make the binary give another output than it gives
    /// for a deck with no home. They may hold its constants.
    pub fn is_changed_by(&self, folder: &RunFolder) -> Result<bool, Error> {
        if self.fingerprint_of(folder) == self.inputs_for(None).fingerprint() {
            return Ok(false);
        }
        let deck = test_decks::typical();
        Ok(self.output_for(&deck, Some(folder))? != self.output_for(&deck, None)?)
    }

    /// Runs the binary on a deck, and again if the first run may mislead. If the binary had to be
    /// given the deck in a plain spelling, that deck is returned too.
    ///
    /// `settings` are those with which the port runs the deck.
    pub fn run(
        &self,
        files: &DeckFiles,
        home: Option<&RunFolder>,
        settings: &Settings,
    ) -> Result<(Reference, Option<DeckFiles>), Error> {
        if files.table.contains(&b';')
            && self.misreads_semicolons()
            && let Some((reference, plain)) = self.run_respelled(files, home, settings)?
        {
            return Ok((reference, Some(plain)));
        }

        let reference = self.run_with_retry(files, home, settings)?;
        if let Reference::Refused(_) = reference
            && let Some((reference, plain)) = self.run_respelled(files, home, settings)?
        {
            return Ok((reference, Some(plain)));
        }
        Ok((reference, None))
    }

    /// Runs the binary on the deck's numbers in a plain spelling. Returns the reference and that
    /// deck, provided that both programs finish it.
    fn run_respelled(
        &self,
        files: &DeckFiles,
        home: Option<&RunFolder>,
        settings: &Settings,
    ) -> Result<Option<(Reference, DeckFiles)>, Error> {
        let Ok(read) = files.parse(Reading::BugForBug) else {
            return Ok(None);
        };
        if port_stalls(files, settings) {
            return Ok(None);
        }
        let plain = DeckFiles::of_deck(&read.deck);
        let reference = self.run_with_retry(&plain, home, settings)?;
        if reference.output().is_none() {
            return Ok(None);
        }
        Ok(Some((reference, plain)))
    }

    /// Runs the binary, and once more if it times out on a deck on which the port ends.
    fn run_with_retry(
        &self,
        files: &DeckFiles,
        home: Option<&RunFolder>,
        settings: &Settings,
    ) -> Result<Reference, Error> {
        let first = self.run_once(files, home)?;
        let deserves_retry = matches!(first, Reference::TimedOut(_))
            && self.futile_retries.load(Ordering::Relaxed) < MAX_FUTILE_RETRIES
            && !port_stalls(files, settings);
        if !deserves_retry {
            return Ok(first);
        }

        let second = self.run_once(files, home)?;
        if let Reference::TimedOut(_) = second {
            self.futile_retries.fetch_add(1, Ordering::Relaxed);
        }
        Ok(second)
    }

    /// Runs the binary on a deck as it is spelled, with no second try after a timeout. If it gives
    /// no results, this finds out whether it can run at all.
    pub fn run_once(
        &self,
        files: &DeckFiles,
        home: Option<&RunFolder>,
    ) -> Result<Reference, Error> {
        let inputs = self.inputs_for(home);
        let mut attempt = self.binary.run(files, &inputs, self.cancel)?;
        if attempt.has_results() || attempt.has_timed_out() {
            return Ok(attempt.into_reference());
        }

        let diagnosis = self.diagnose(&inputs)?;
        if !diagnosis.old_outputs.is_empty() {
            let true_inputs = inputs.without(&diagnosis.old_outputs);
            attempt = self.binary.run(files, &true_inputs, self.cancel)?;
        }
        if diagnosis.can_run || attempt.has_results() {
            Ok(attempt.into_reference())
        } else {
            Ok(attempt.as_unable_to_run(&inputs))
        }
    }

    /// The other input files for a deck with this home.
    fn inputs_for(&self, home: Option<&RunFolder>) -> OtherInputs {
        match home.or(self.lender) {
            Some(folder) => OtherInputs::of(folder, &self.binary.names),
            None => OtherInputs::default(),
        }
    }

    fn diagnose(&self, inputs: &OtherInputs) -> Result<Diagnosis, Error> {
        let diagnoses = || {
            self.diagnoses
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let fingerprint = inputs.fingerprint();
        if let Some(known) = diagnoses().get(&fingerprint) {
            return Ok(known.clone());
        }
        let diagnosis = Diagnosis::of(self.binary, inputs, self.cancel)?;
        diagnoses().insert(fingerprint, diagnosis.clone());
        Ok(diagnosis)
    }

    /// The bytes of the binary's output for a deck, if it finishes.
    fn output_for(
        &self,
        files: &DeckFiles,
        home: Option<&RunFolder>,
    ) -> Result<Option<Vec<u8>>, Error> {
        let reference = self.run_once(files, home)?;
        Ok(reference.output().map(|output| output.bytes.clone()))
    }

    /// Whether the binary's runtime misreads semicolons. gfortran 14 refuses some, and takes others
    /// for empty values, after which the program seldom ends. Two spellings of a deck show it.
    fn misreads_semicolons(&self) -> bool {
        let output_with = |separator: &str| {
            let table = "0._0.\n0.2_300.\n0.4_400.\n0.6_300.\n".replace('_', separator);
            self.output_for(&DeckFiles::new("  4\n", table), None)
                .ok()?
        };
        *self.misreads_semicolons.get_or_init(|| {
            let with_blanks = output_with(" ");
            with_blanks.is_some() && output_with(" ; ") != with_blanks
        })
    }
}

/// Whether the port reads a deck, but cannot finish its march.
fn port_stalls(files: &DeckFiles, settings: &Settings) -> bool {
    files
        .parse(Reading::BugForBug)
        .is_ok_and(|read| Output::of(&read.deck, settings).is_err())
}
