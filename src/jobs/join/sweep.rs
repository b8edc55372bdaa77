//! Joins the CSV files of a sweep's shards, a row at a time.
//!
//! A row begins with its run's number. Its columns `runs` and `sweep` give the size and the
//! fingerprint of the whole sweep. The rows are copied as they are, so the files of any release can
//! be joined, whatever other columns they have.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use serde_json::json;

use super::merge::{Part, PartKind, error_at, merge};
use crate::Error;
use crate::files::fingerprint::FINGERPRINT_LENGTH;
use crate::jobs::sweep::{IDENTITY_COLUMNS, cells_of};

const REMEDY: &str = "name each shard's file once, as `sweep --shard I/N --csv FILE` \
                      wrote it; a sign-off or an audit is joined from its JSON reports";
const WRONG_HEADING: &str = "this is not the heading of a sweep, or not that of the other files";
/// No row of a sweep is nearly this long. The limit keeps a wrong file from filling the memory.
const MAX_LINE_BYTES: u64 = 4 << 20;
/// A spreadsheet may put this at the start of a file that it saves.
const BYTE_ORDER_MARK: char = '\u{feff}';

/// Files that hold every run of one sweep exactly once.
#[derive(Debug, Clone)]
pub struct SweepShards(Vec<PathBuf>);

impl SweepShards {
    /// Reads all the files, and fails if a run is missing, is given twice or is from another sweep.
    pub fn check(paths: &[PathBuf]) -> Result<Self, Error> {
        let shards = Self(paths.into());
        shards.merge(|_| Ok(()))?;
        Ok(shards)
    }

    /// Gives `receive` the heading and then each row in order, with their line ends.
    pub fn merge(&self, mut receive: impl FnMut(&str) -> Result<(), Error>) -> Result<(), Error> {
        let files: Vec<SweepFile> = self
            .0
            .iter()
            .map(|path| SweepFile::open(path))
            .collect::<Result<_, _>>()?;
        let Some(first) = files.first() else {
            return Ok(());
        };
        for file in &files {
            if file.heading != first.heading {
                return Err(file.lines.error(WRONG_HEADING));
            }
        }
        receive(&first.heading)?;

        let row_count = merge(files, PartKind::SweepRow, REMEDY, |row| receive(&row))?;
        if row_count == 0 {
            return Err(Error::in_file(&self.0[0], "no file has any row", REMEDY));
        }
        Ok(())
    }
}

/// The file of one shard, as an iterator over its rows.
struct SweepFile<'a> {
    lines: LineReader<'a>,
    heading: String,
    column_count: usize,
    /// The index of the column `runs`. The column `sweep` follows it.
    runs_column: usize,
}

impl<'a> SweepFile<'a> {
    /// Opens a file, and reads its heading.
    fn open(path: &'a Path) -> Result<Self, Error> {
        let mut lines = LineReader::open(path)?;
        let heading = lines.next_line()?.unwrap_or_default();
        let columns = cells_of(&heading);

        // The search is from the right, because an input of the sweep may have any name.
        let mut pairs = columns.windows(2);
        match pairs.rposition(|pair| pair == IDENTITY_COLUMNS) {
            Some(runs_column) if columns[0] == "run" => Ok(Self {
                lines,
                column_count: columns.len(),
                runs_column,
                heading,
            }),
            _ => Err(lines.error(WRONG_HEADING)),
        }
    }

    /// Reads the next row, and skips any blank lines before it.
    fn next_row(&mut self) -> Result<Option<Part<'a, String>>, Error> {
        while let Some(line) = self.lines.next_line()? {
            if line != "\n" {
                return self.parse_row(line).map(Some);
            }
        }
        Ok(None)
    }

    fn parse_row(&self, row: String) -> Result<Part<'a, String>, Error> {
        let not_a_row = || self.lines.error("this is not a row of a sweep");
        let cut_short = || self.lines.error("this row is cut short, or lacks a cell");

        let cells = cells_of(&row);
        let number: u64 = cells[0].parse().map_err(|_| not_a_row())?;
        let has_open_quote = !row.matches('"').count().is_multiple_of(2);
        if cells.len() != self.column_count || has_open_quote {
            return Err(cut_short());
        }
        let count: u64 = cells[self.runs_column].parse().map_err(|_| cut_short())?;
        let fingerprint = cells[self.runs_column + 1];
        if fingerprint.len() != FINGERPRINT_LENGTH {
            return Err(cut_short());
        }
        if !(1..=count).contains(&number) {
            return Err(not_a_row());
        }

        Ok(Part {
            path: self.lines.path,
            line: Some(self.lines.line_number),
            number,
            count,
            identity: vec![("sweep", json!(fingerprint))],
            content: row,
        })
    }
}

impl<'a> Iterator for SweepFile<'a> {
    type Item = Result<Part<'a, String>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_row().transpose()
    }
}

/// Reads a file a line at a time, and counts the lines.
struct LineReader<'a> {
    path: &'a Path,
    file: BufReader<File>,
    /// The number of the line that was read last, from 1.
    line_number: usize,
}

impl<'a> LineReader<'a> {
    fn open(path: &'a Path) -> Result<Self, Error> {
        let file = File::open(path).map_err(|error| Error::io("read", path, &error))?;
        Ok(Self {
            path,
            file: BufReader::new(file),
            line_number: 0,
        })
    }

    /// The next line, which ends in a line feed whatever line ends the file has.
    fn next_line(&mut self) -> Result<Option<String>, Error> {
        self.line_number += 1;
        let mut line = String::new();
        let length = (&mut self.file)
            .take(MAX_LINE_BYTES + 1)
            .read_line(&mut line)
            .map_err(|error| Error::io("read", self.path, &error))?;
        if length == 0 {
            return Ok(None);
        }
        if length as u64 > MAX_LINE_BYTES {
            let mebibytes = MAX_LINE_BYTES >> 20;
            let cause = format!("this line is longer than the limit of {mebibytes} MiB");
            return Err(self.error(&cause));
        }
        let text = line.trim_start_matches(BYTE_ORDER_MARK).trim_end();
        Ok(Some(format!("{text}\n")))
    }

    /// An error on the line that was read last.
    fn error(&self, cause: &str) -> Error {
        error_at(self.path, Some(self.line_number), cause, REMEDY)
    }
}
