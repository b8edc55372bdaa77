//! The journal that waits beside a long job's output file, so that the job can be resumed.

use std::path::{Path, PathBuf};

use super::outputs::is_stdout;
use super::{console, signals};
use crate::Error;
use crate::files::{Journal, is_stream};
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
        (false, true) => {
            console::say(format_args!("note: without --resume, the job in {} starts again", path.shown()))
        }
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
    signals::or_interrupted(error, &state, "to continue, run the same command with --resume")
}
