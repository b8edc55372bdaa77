//! References from the user's old binary, in spite of a busy machine and of runtimes that read
//! decks otherwise.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use super::old_binary::OldBinary;
use super::reference::Reference;
use crate::Error;
use crate::files::{DeckFiles, Reading};
use crate::legacy::{Output, Settings};

/// A busy machine can hold up one run, so it is tried again, until this many second tries have
/// timed out too.
const FUTILE_RETRIES: u32 = 2;

pub(super) struct Live<'a> {
    binary: &'a OldBinary,
    cancel: &'a AtomicBool,
    futile_retries: AtomicU32,
    misreads_semicolons: OnceLock<bool>,
}

impl<'a> Live<'a> {
    pub fn new(binary: &'a OldBinary, cancel: &'a AtomicBool) -> Self {
        Self {
            binary,
            cancel,
            futile_retries: AtomicU32::new(0),
            misreads_semicolons: OnceLock::new(),
        }
    }

    /// What the binary makes of a deck. How a runtime reads a spelling says nothing about the
    /// program itself, so where that is in the way it gets the same numbers plainly, and that deck
    /// is returned too.
    pub fn run(
        &self,
        files: &DeckFiles,
        settings: &Settings,
    ) -> Result<(Reference, Option<DeckFiles>), Error> {
        let deck = || files.parse(Reading::BugForBug).ok().map(|read| read.deck);
        let port_ends = || deck().is_none_or(|deck| Output::of(&deck, settings).is_ok());
        let respelled = || {
            let Some(plain) = deck()
                .filter(|_| port_ends())
                .map(|deck| DeckFiles::of_deck(&deck))
            else {
                return Ok(None);
            };
            let reference = self.run_patiently(&plain, || true)?;
            Ok::<_, Error>(
                reference
                    .output()
                    .is_some()
                    .then_some((reference, Some(plain))),
            )
        };
        if files.table.contains(&b';')
            && self.misreads_semicolons()
            && let Some(found) = respelled()?
        {
            return Ok(found);
        }
        let reference = self.run_patiently(files, port_ends)?;
        let second_try = if let Reference::Refused(_) = reference {
            respelled()?
        } else {
            None
        };
        Ok(second_try.unwrap_or((reference, None)))
    }

    pub fn run_once(&self, files: &DeckFiles) -> Result<Reference, Error> {
        self.binary.run(files, self.cancel)
    }

    fn run_patiently(
        &self,
        files: &DeckFiles,
        should_end: impl Fn() -> bool,
    ) -> Result<Reference, Error> {
        let timed_out = |reference: &Reference| matches!(reference, Reference::TimedOut(_));
        let mut reference = self.run_once(files)?;
        if timed_out(&reference)
            && self.futile_retries.load(Ordering::Relaxed) < FUTILE_RETRIES
            && should_end()
        {
            reference = self.run_once(files)?;
            self.futile_retries
                .fetch_add(timed_out(&reference).into(), Ordering::Relaxed);
        }
        Ok(reference)
    }

    /// gfortran 14 refuses some semicolons, and takes others for empty values, after which the
    /// program seldom ends. One deck, spelled both ways, finds that out.
    fn misreads_semicolons(&self) -> bool {
        let output = |separator: &str| {
            let table = "0._0.\n0.2_300.\n0.4_400.\n0.6_300.\n".replace('_', separator);
            Some(
                self.run_once(&DeckFiles::new("  4\n", table))
                    .ok()?
                    .output()?
                    .bytes
                    .clone(),
            )
        };
        *self
            .misreads_semicolons
            .get_or_init(|| output(" ").is_some_and(|plain| output(" ; ") != Some(plain)))
    }
}
