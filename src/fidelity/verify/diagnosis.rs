//! Finds out by experiment whether an old binary can run at all with a run's other input files.
//!
//! A program that stops on a deck which the port finishes differs from the port. One that lacks a
//! file, or crashes at its start, shows nothing either way. Every runtime has its own words and
//! exit statuses for those, so the two are told apart by running plain test decks: a program can
//! run if its work depends on the deck.

use std::ffi::OsString;
use std::sync::atomic::AtomicBool;

use super::attempt::Attempt;
use super::old_binary::OldBinary;
use super::other_inputs::OtherInputs;
use super::test_decks;
use crate::Error;

/// At most this many files are withheld, one after another, in the search for old outputs.
const MAX_WITHHELD: usize = 8;

/// What the test decks have shown of a binary and one set of other input files.
#[derive(Debug, Clone)]
pub(super) struct Diagnosis {
    /// The files that are no inputs, because the binary makes them itself. A copy of one stops a
    /// program that opens it with `STATUS='NEW'`.
    pub old_outputs: Vec<OsString>,
    /// Whether the binary can run, once the `old_outputs` are left out.
    pub can_run: bool,
}

impl Diagnosis {
    /// Runs the experiments.
    pub fn of(
        binary: &OldBinary,
        inputs: &OtherInputs,
        cancel: &AtomicBool,
    ) -> Result<Self, Error> {
        let old_outputs = find_old_outputs(binary, inputs, cancel)?;
        let can_run = depends_on_deck(binary, &inputs.without(&old_outputs), cancel)?;
        Ok(Self {
            old_outputs,
            can_run,
        })
    }
}

/// Whether the binary does different work for different decks.
fn depends_on_deck(
    binary: &OldBinary,
    inputs: &OtherInputs,
    cancel: &AtomicBool,
) -> Result<bool, Error> {
    let mut earlier: Option<Attempt> = None;
    for deck in test_decks::varied() {
        let attempt = binary.run(&deck, inputs, cancel)?;
        // A program that had to be stopped by the clock was running.
        if attempt.has_timed_out() {
            return Ok(true);
        }
        if earlier.is_some_and(|earlier| earlier.work() != attempt.work()) {
            return Ok(true);
        }
        earlier = Some(attempt);
    }
    Ok(false)
}

/// Finds the files among the `inputs` that the binary writes when it is not given them.
///
/// The binary is first given none of the files. It may then stop before it has made its outputs. So
/// it is next given them all, and each file that its error names is withheld in turn.
fn find_old_outputs(
    binary: &OldBinary,
    inputs: &OtherInputs,
    cancel: &AtomicBool,
) -> Result<Vec<OsString>, Error> {
    if inputs.is_empty() {
        return Ok(Vec::new());
    }
    let deck = test_decks::typical();
    let with_none = binary.run(&deck, &OtherInputs::default(), cancel)?;
    let mut outputs = remade_files(&with_none, inputs);

    let mut withheld = outputs.clone();
    for _ in 0..=MAX_WITHHELD {
        let given = inputs.without(&withheld);
        let attempt = binary.run(&deck, &given, cancel)?;
        outputs.extend(remade_files(&attempt, inputs));
        if attempt.has_results() {
            break;
        }
        // A short name may be in the message by chance, or as part of a longer one.
        let named = given.names().filter(|name| attempt.mentions(name));
        let Some(name) = named.max_by_key(|name| name.len()) else {
            break;
        };
        withheld.push(name.clone());
    }
    Ok(outputs)
}

/// The files among the `inputs` that an attempt has made anew.
///
/// An `OPEN` without a status makes an empty file in place of a missing input. So an empty file
/// counts only if the user's is empty too.
fn remade_files(attempt: &Attempt, inputs: &OtherInputs) -> Vec<OsString> {
    let mut names = Vec::new();
    for file in &attempt.created {
        let is_written = !file.is_empty || inputs.has_empty_file(&file.name);
        if is_written && inputs.names().any(|name| *name == file.name) {
            names.push(file.name.clone());
        }
    }
    names
}
