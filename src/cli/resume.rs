//! `--resume`: continuing a long job that was interrupted.
//!
//! A job that writes FILE records each finished run in a journal beside it, `FILE.resume`. With
//! `--resume` it reads those runs back instead of repeating them. The journal is removed once the
//! job's files have been written.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use super::notes::Note;
use super::outputs::is_stdout;
use super::{console, signals};
use crate::Error;
use crate::files::{Journal, Survey, is_stream};
use crate::jobs::BatchContext;
use crate::jobs::shard::Shard;
use crate::name::Name;

/// The remedy for an interrupted job that can be resumed.
pub const HOW_TO_RESUME: &str = "to continue, run the same command with --resume";

/// The path of the journal for an output file. Standard output, pipes and devices have none.
pub fn journal_path(output: &Path) -> Option<PathBuf> {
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
        return Err(cannot_resume(job, flags));
    }
    Ok(path)
}

/// The error for `--resume` on a `job` that writes no file, and so has no journal.
pub fn cannot_resume(job: &str, flags: &str) -> Error {
    Error::new(
        format!("{job} can be resumed only if it writes to a file"),
        format!("give the name of an ordinary file to {flags}"),
    )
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

/// Says how many runs were read back from the journal, if any were.
pub fn report_resumed_runs(count: u64) {
    if count > 0 {
        console::note(Note::Resumed(count));
    }
}

/// Replaces a job's error, if a signal caused it, with one that says how to resume.
pub fn explain_interruption(error: Error, journal: &Journal) -> Error {
    let state = format!("the finished runs are kept in {}", journal.path().shown());
    signals::explain_interruption(error, &state, HOW_TO_RESUME)
}

/// Runs the job of `verify` or `audit`, under a progress bar that counts to `total`.
///
/// `job` names it in messages, as in "an audit". If `work` fails, the journal is taken from the
/// caller, and its file is kept only if it could help to resume.
pub fn run_with_progress<T>(
    survey: &Survey,
    shard: Shard,
    total: u64,
    journal: &mut Option<Journal>,
    job: &str,
    work: impl FnOnce(BatchContext) -> Result<T, Error>,
) -> Result<T, Error> {
    let bar = console::progress_bar(total);
    let resumed_count = AtomicU64::new(0);
    let tick = |is_from_journal: bool| {
        if is_from_journal {
            resumed_count.fetch_add(1, Ordering::Relaxed);
        }
        bar.inc(1);
    };

    let outcome = work(BatchContext {
        survey,
        shard,
        journal: journal.as_mut(),
        tick: &tick,
        cancel: signals::catch_interrupts(),
    });
    bar.finish_and_clear();
    report_resumed_runs(resumed_count.into_inner());

    match outcome {
        Ok(result) => Ok(result),
        Err(error) => Err(clean_up_after_failure(error, journal.take(), job)),
    }
}

/// Removes the journal of a failed job if it is of no use, and returns the error to show.
fn clean_up_after_failure(error: Error, journal: Option<Journal>, job: &str) -> Error {
    let Some(mut journal) = journal else {
        let remedy = format!(
            "run it again from the start. If you add --report FILE, {job} that is interrupted can \
             be continued with --resume"
        );
        return signals::explain_interruption(error, "there is no verdict", &remedy);
    };

    let error = explain_interruption(error, &journal);
    let is_empty = journal
        .lines()
        .is_ok_and(|mut lines| lines.next().is_none());
    // After an interruption the message names the journal, so even an empty one is kept.
    if is_empty && !signals::was_interrupted() {
        journal.discard();
    }
    error
}
