//! The journal that waits beside a long job's output file, so that the job can be resumed.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use super::outputs::is_stdout;
use super::{console, signals};
use crate::Error;
use crate::files::{Journal, Survey, is_stream};
use crate::jobs::Sitting;
use crate::jobs::shard::Shard;
use crate::name::Name;

/// Where the journal of this output goes. Only an ordinary file has one.
pub fn journal_path(output: &Path) -> Option<PathBuf> {
    let mut name = output.as_os_str().to_owned();
    name.push(".resume");
    (!is_stdout(output) && !is_stream(output)).then(|| name.into())
}

/// Opens the journal of `job`, and says so if the work does not go on as the user may expect.
pub fn open(path: &Path, job: &str, resume: bool) -> Result<Journal, Error> {
    match (resume, path.exists()) {
        (true, false) => console::say(format_args!(
            "note: there is no {}, so the job starts from its first run",
            path.shown()
        )),
        (false, true) => console::say(format_args!(
            "note: without --resume, the job in {} starts again",
            path.shown()
        )),
        _ => {}
    }
    let journal = Journal::open(path, job, resume)?;
    console::notes(journal.restart());
    Ok(journal)
}

pub fn tell_of_finished(count: u64) {
    if count > 0 {
        console::say(format_args!("note: continuing after {count} finished runs"));
    }
}

pub fn or_interrupted(error: Error, journal: &Journal) -> Error {
    let state = format!("the finished runs are kept in {}", journal.path().shown());
    signals::or_interrupted(
        error,
        &state,
        "to continue, run the same command with --resume",
    )
}

/// Where the journal of a `job` with these outputs goes. `flags` name the options that give it one.
pub fn first_journal<'a>(
    mut outputs: impl Iterator<Item = &'a Path>,
    resume: bool,
    job: &str,
    flags: &str,
) -> Result<Option<PathBuf>, Error> {
    match outputs.find_map(journal_path) {
        None if resume => Err(Error::new(
            format!("only {job} into a file can be resumed"),
            format!("name an ordinary file in {flags}"),
        )),
        path => Ok(path),
    }
}

/// Does a `job` of `total` pieces under a progress bar. If it fails, its journal stays only if there is work in it.
pub fn sit<T>(
    survey: &Survey,
    shard: Shard,
    total: u64,
    journal: &mut Option<Journal>,
    job: &str,
    work: impl FnOnce(Sitting) -> Result<T, Error>,
) -> Result<T, Error> {
    let (bar, earlier) = (console::progress(total), AtomicU64::new(0));
    let tick = |was_done: bool| {
        earlier.fetch_add(was_done.into(), Ordering::Relaxed);
        bar.inc(1);
    };
    let done = work(Sitting {
        survey,
        shard,
        journal: journal.as_mut(),
        tick: &tick,
        cancel: signals::catch_interrupts(),
    });
    bar.finish_and_clear();
    tell_of_finished(earlier.into_inner());
    done.map_err(|error| {
        let Some(mut journal) = journal.take() else {
            let remedy = format!(
                "run it again from the start; with --report FILE, {job} can be continued by --resume"
            );
            return signals::or_interrupted(error, "there is no verdict", &remedy);
        };
        let error = or_interrupted(error, &journal);
        if journal.lines().is_ok_and(|mut lines| lines.next().is_none()) && !signals::was_interrupted() {
            journal.discard();
        }
        error
    })
}
