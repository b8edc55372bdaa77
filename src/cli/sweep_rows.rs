//! Writes the CSV rows of a sweep.
//!
//! Rows for standard output or a pipe are sent as they arrive. An ordinary file is written when the
//! sweep is done, from the runs in its journal. That way, the file is never seen half written, and
//! a sweep that is killed leaves nothing but its journal behind.
//!
//! The *journal* is FILE.resume, beside the CSV file.

use std::path::Path;

use super::outputs::{Outputs, Reader, is_stdout};
use crate::Error;
use crate::files::{Journal, Staged};
use crate::jobs::journal::read_back;
use crate::jobs::shard::Shard;
use crate::jobs::sweep::Sweep;
use crate::report::{sweep_header, sweep_rows};

/// A destination that gets each row at once.
pub enum RowStream<'a> {
    Stdout(&'a Outputs),
    /// A pipe or a device that `--csv` names.
    Device(Staged),
}

impl<'a> RowStream<'a> {
    /// Opens the stream at `path`, and sends it the line that names the columns.
    pub fn open(outputs: &'a Outputs, path: &Path, sweep: &Sweep) -> Result<Self, Error> {
        let mut stream = if is_stdout(path) {
            Self::Stdout(outputs)
        } else {
            Self::Device(Staged::new(path)?)
        };
        stream.write(&sweep_header(sweep))?;
        Ok(stream)
    }

    /// Writes some complete lines.
    pub fn write(&mut self, lines: &str) -> Result<Reader, Error> {
        match self {
            Self::Stdout(outputs) => outputs.stream(lines),
            Self::Device(device) => {
                device.write(lines.as_bytes())?;
                if device.is_abandoned() {
                    Ok(Reader::Gone)
                } else {
                    Ok(Reader::Listening)
                }
            }
        }
    }
}

/// Writes the CSV file of a finished shard of a sweep, from its journal.
pub fn write_file(
    path: &Path,
    sweep: &Sweep,
    shard: Shard,
    journal: &mut Journal,
) -> Result<(), Error> {
    let mut file = Staged::new(path)?;
    file.write(sweep_header(sweep).as_bytes())?;

    let mut row_count = 0;
    for rows in read_back(journal, sweep, shard)? {
        file.write(sweep_rows(&rows).as_bytes())?;
        row_count += rows.len() as u64;
    }
    if row_count < shard.size(sweep.runs()) {
        return Err(Error::in_file(
            journal.path(),
            "some of the finished runs cannot be read back",
            "run the same command with --resume, to do those runs again",
        ));
    }
    file.finish()
}
