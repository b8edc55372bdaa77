//! Merges the CSV files of a sweep's shards, in flat memory.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::files::fingerprint::FINGERPRINT_LENGTH;
use crate::jobs::sweep::{IDENTITY_COLUMNS, cells_of};
use crate::name::Name;

const REMEDY: &str = "name each shard's file once, as `sweep --shard I/N --csv FILE` \
                      wrote it; a sign-off or an audit is joined from its JSON reports";

/// Files that hold every run of one sweep exactly once.
#[derive(Debug, Clone)]
pub struct SweepShards(Vec<PathBuf>);

/// One shard's file, at one of its rows.
struct Reader<'a> {
    path: &'a Path,
    file: BufReader<File>,
    line: String,
    number: usize,
}

impl SweepShards {
    /// Reads all the files, and fails if a run is missing, doubled, or from another sweep.
    pub fn check(paths: &[PathBuf]) -> Result<Self, Error> {
        let shards = Self(paths.into());
        shards.merge(|_| Ok(())).map(|()| shards)
    }

    /// Hands on the heading and then each row, in order, with its line end.
    pub fn merge(&self, mut hand_on: impl FnMut(&str) -> Result<(), Error>) -> Result<(), Error> {
        let mut readers: Vec<Reader> = self
            .0
            .iter()
            .map(|path| Reader::open(path))
            .collect::<Result<_, _>>()?;
        let Some(first) = readers.first() else {
            return Ok(());
        };
        let identity_at = |line: &str| {
            cells_of(line)
                .windows(2)
                .rposition(|pair| pair == IDENTITY_COLUMNS)
        };
        let is_a_sweep = |line: &str| line.starts_with("run,") && identity_at(line).is_some();
        if let Some(other) = readers
            .iter()
            .find(|reader| !is_a_sweep(&reader.line) || reader.line != first.line)
        {
            return Err(
                other.error("this is not the heading of a sweep, or not that of the other files")
            );
        }
        hand_on(&first.line)?;
        let shape = (
            cells_of(&first.line).len(),
            identity_at(&first.line).unwrap_or(0),
        );

        let mut next = BinaryHeap::new();
        for (index, reader) in readers.iter_mut().enumerate() {
            next.extend(reader.advance()?.map(|run| Reverse((run, index))));
        }
        let Some(&Reverse((_, leader))) = next.peek() else {
            return Err(readers[0].error("no file has any row"));
        };
        let (total, identity) = readers[leader].identity(shape)?;
        let (mut expected, mut previous) = (1, leader);
        while let Some(Reverse((run, index))) = next.pop() {
            let reader = &mut readers[index];
            if reader.identity(shape)? != (total, identity.clone()) {
                let cause = format!(
                    "this row is from another sweep than {}: an input, an option or bladeheat's \
                     version differs",
                    self.0[leader].shown()
                );
                return Err(reader.error(&cause));
            } else if run < expected {
                return Err(reader.error(&format!(
                    "run {run} is also in {}, so a shard is doubled",
                    self.0[previous].shown()
                )));
            } else if run > expected {
                break;
            }
            hand_on(&reader.line)?;
            (expected, previous) = (expected + 1, index);
            next.extend(reader.advance()?.map(|run| Reverse((run, index))));
        }
        if expected <= total {
            let cause = format!(
                "run {expected} of {total} is in none of the files, so a shard is missing or cut \
                 short"
            );
            return Err(Error::new(
                cause,
                "with N shards, run r belongs to the shard I for which r − I divides by N",
            ));
        }
        Ok(())
    }
}

impl<'a> Reader<'a> {
    /// At its heading.
    fn open(path: &'a Path) -> Result<Self, Error> {
        let file = File::open(path).map_err(|error| Error::io("read", path, &error))?;
        let mut reader = Self {
            path,
            file: BufReader::new(file),
            line: String::new(),
            number: 0,
        };
        reader.read_line().map(|_| reader)
    }

    fn read_line(&mut self) -> Result<bool, Error> {
        self.line.clear();
        self.number += 1;
        let length = self
            .file
            .read_line(&mut self.line)
            .map_err(|error| Error::io("read", self.path, &error))?;
        self.line = format!("{}\n", self.line.trim_start_matches('\u{feff}').trim_end());
        Ok(length > 0)
    }

    /// Moves to the next row, and returns its run.
    fn advance(&mut self) -> Result<Option<u64>, Error> {
        while self.read_line()? {
            if self.line != "\n" {
                let run = self.line.split(',').next().and_then(|run| run.parse().ok());
                return run
                    .map(Some)
                    .ok_or_else(|| self.error("this is not a row of a sweep"));
            }
        }
        Ok(None)
    }

    /// The number of runs in the row's sweep, and its fingerprint. The row has `width` cells, and
    /// they start `at` one.
    fn identity(&self, (width, at): (usize, usize)) -> Result<(u64, String), Error> {
        let cells = cells_of(&self.line);
        let is_whole = cells.len() == width
            && self.line.matches('"').count().is_multiple_of(2)
            && cells[at + 1].len() == FINGERPRINT_LENGTH;
        let identity = is_whole
            .then(|| cells[at].parse().ok().zip(Some(cells[at + 1].into())))
            .flatten();
        identity.ok_or_else(|| self.error("this row is cut short, or lacks a cell"))
    }

    fn error(&self, cause: &str) -> Error {
        Error::new(
            format!("{}, line {}: {cause}", self.path.shown(), self.number),
            REMEDY,
        )
    }
}
