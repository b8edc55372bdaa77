//! Puts the parts of a job in order, and checks that they belong together and are all there.
//!
//! A *part* says of itself that it is number I of N, and which job it is from. The JSON report of a
//! shard is one part. The CSV file of a sweep's shard has a part in each row. Only one part of each
//! file is held at a time, so a sweep of any size can be merged.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::Value;

use crate::Error;
use crate::name::Name;

/// The values that all the parts of one job share, each with the name of its key or column.
pub(super) type Identity = Vec<(&'static str, Value)>;

/// One part of a job, and where it was read.
pub(super) struct Part<'a, Content> {
    pub path: &'a Path,
    /// Its line, if the file has several parts.
    pub line: Option<usize>,
    /// I, which is from 1 to N.
    pub number: u64,
    /// N, the number of parts in the whole job.
    pub count: u64,
    pub identity: Identity,
    pub content: Content,
}

/// What the parts of a job are. This decides only the wording of errors.
#[derive(Clone, Copy)]
pub(super) enum PartKind {
    Shard,
    SweepRow,
}

/// Hands the content of parts 1 to N to `receive`, in that order, and returns N. It returns 0 if
/// the files have no part at all.
///
/// Each file must give its parts in rising order. It is an error if a part is missing, is given
/// twice or is from another job. `remedy` says which files to name.
pub(super) fn merge<'a, Content>(
    mut files: Vec<impl Iterator<Item = Result<Part<'a, Content>, Error>>>,
    kind: PartKind,
    remedy: &str,
    mut receive: impl FnMut(Content) -> Result<(), Error>,
) -> Result<u64, Error> {
    // The next part of each file, sorted by its number and then by the file's index.
    let mut waiting = BTreeMap::new();
    for (file_index, file) in files.iter_mut().enumerate() {
        if let Some(part) = file.next().transpose()? {
            waiting.insert((part.number, file_index), part);
        }
    }
    let Some(first) = waiting.values().next() else {
        return Ok(0);
    };
    let job = ExpectedJob {
        kind,
        first_path: first.path,
        count: first.count,
        identity: first.identity.clone(),
    };
    for part in waiting.values() {
        job.check_includes(part)?;
    }

    let mut merged_count = 0;
    let mut previous_path = job.first_path;
    while let Some(((number, file_index), part)) = waiting.pop_first() {
        if number <= merged_count {
            return Err(job.doubled(&part, previous_path, remedy));
        }
        if number > merged_count + 1 {
            break;
        }
        merged_count = number;
        previous_path = part.path;
        receive(part.content)?;

        if let Some(next) = files[file_index].next().transpose()? {
            job.check_includes(&next)?;
            waiting.insert((next.number, file_index), next);
        }
    }

    if merged_count < job.count {
        return Err(job.missing(merged_count + 1, remedy));
    }
    Ok(merged_count)
}

/// The job that the first part is from, and that all the others must be from too.
struct ExpectedJob<'a> {
    kind: PartKind,
    first_path: &'a Path,
    count: u64,
    identity: Identity,
}

impl ExpectedJob<'_> {
    fn check_includes<Content>(&self, part: &Part<Content>) -> Result<(), Error> {
        let Some(key) = self.differing_key(part) else {
            return Ok(());
        };
        let first = self.first_path.shown();
        let cause = match self.kind {
            PartKind::Shard => format!("is from another job than {first}: they differ in `{key}`"),
            PartKind::SweepRow => format!(
                "this row is from another sweep than {first}: an input, an option or bladeheat's \
                 version differs"
            ),
        };
        let remedy = "run every shard with the same command, from the same folder";
        Err(error_at(part.path, part.line, &cause, remedy))
    }

    /// The first key in which a part differs from this job.
    fn differing_key<Content>(&self, part: &Part<Content>) -> Option<&'static str> {
        for (expected, found) in self.identity.iter().zip(&part.identity) {
            if expected != found {
                return Some(expected.0);
            }
        }
        if part.count != self.count {
            return Some("shard");
        }
        None
    }

    fn doubled<Content>(&self, part: &Part<Content>, other_path: &Path, remedy: &str) -> Error {
        let Part { number, count, .. } = part;
        let other = other_path.shown();
        let cause = match self.kind {
            PartKind::Shard => format!("shard {number}/{count} is doubled: it is also in {other}"),
            PartKind::SweepRow => format!("run {number} is also in {other}, so a shard is doubled"),
        };
        error_at(part.path, part.line, &cause, remedy)
    }

    fn missing(&self, number: u64, remedy: &str) -> Error {
        let count = self.count;
        match self.kind {
            PartKind::Shard => Error::new(format!("shard {number}/{count} is missing"), remedy),
            PartKind::SweepRow => Error::new(
                format!(
                    "run {number} of {count} is in none of the files, so a shard is missing or cut \
                     short"
                ),
                "with N shards, run r belongs to the shard I for which r − I divides by N",
            ),
        }
    }
}

/// An error in a shard's file, or on one line of it.
pub(super) fn error_at(path: &Path, line: Option<usize>, cause: &str, remedy: &str) -> Error {
    match line {
        Some(line) => Error::new(format!("{}, line {line}: {cause}", path.shown()), remedy),
        None => Error::in_file(path, cause, remedy),
    }
}
