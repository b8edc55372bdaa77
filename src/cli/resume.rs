//! `--resume`: continuing a long job that was interrupted.
//!
//! A job that writes FILE records each finished run in a journal beside it, `FILE.resume`. With
//! `--resume` it reads those runs back instead of repeating them. The journal is removed once the
//! job's files have been written.

use std::path::{Path, PathBuf};

use super::notes::Note;
use super::outputs::is_stdout;
use super::{console, signals};
use crate::Error;
use crate::files::{Journal, is_stream};
use crate::name::Name;

/// The remedy for an interrupted job that can be resumed.
pub const HOW_TO_RESUME: &str = "to continue, run the same command with --resume";

/// The path of the journal for an output file. Standard output, pipes and devices have none.
fn journal_path(output: &Path) -> Option<PathBuf> {
    if is_stdout(output) || is_stream(output) {
        return None;
    }
    let mut path = output.as_os_str().to_owned();
    path.push(".resume");
    Some(path.into())
}

/// Chooses the path of a job's journal: beside the first of its `outputs` that is an ordinary file.
///
/// If there is none, `resume` is an error. Its message names the `job`, such as "an audit", and the
/// `flags` that would give the job an output file.
pub fn choose_journal_path<'a>(
    mut outputs: impl Iterator<Item = &'a Path>,
    resume: bool,
    job: &str,
    flags: &str,
) -> Result<Option<PathBuf>, Error> {
    let path = outputs.find_map(journal_path);
    if resume && path.is_none() {
        return Err(Error::new(
            format!("{job} can be resumed only if it writes to a file"),
            format!("give the name of an ordinary file to {flags}"),
        ));
    }
    Ok(path)
}

/// Opens a journal, and prints a note if the job starts afresh when the user may not expect it to.
///
/// `job_id` identifies the job and its options, so that another job's journal is refused.
pub fn open(path: &Path, job_id: &str, resume: bool) -> Result<Journal, Error> {
    let exists = path.exists();
    if resume && !exists {
        console::note(Note::NoJournal(path));
    } else if exists && !resume {
        console::note(Note::JournalIgnored(path));
    }

    let journal = Journal::open(path, job_id, resume)?;
    console::notes(journal.restart());
    Ok(journal)
}

/// Tidies up after a job that has failed, and returns the error to show. If a signal caused the
/// failure, that error says how to go on. The journal is kept only if it could help to resume.
///
/// The other arguments word the error for a job that has no journal: the `state` in which it is
/// left, what the `job` is called, as in "an audit", and the `flag` that would give it a journal.
pub fn after_failure(
    error: Error,
    journal: Option<Journal>,
    state: &str,
    job: &str,
    flag: &str,
) -> Error {
    let Some(mut journal) = journal else {
        let remedy = format!(
            "run it again from the start. If you add {flag} FILE, {job} that is interrupted can be \
             continued with --resume"
        );
        return signals::explain_interruption(error, state, &remedy);
    };

    let state = format!("the finished runs are kept in {}", journal.path().shown());
    let is_empty = journal
        .lines()
        .is_ok_and(|mut lines| lines.next().is_none());
    // After an interruption the message names the journal, so even an empty one is kept.
    if is_empty && !signals::was_interrupted() {
        journal.discard();
    }
    signals::explain_interruption(error, &state, HOW_TO_RESUME)
}
