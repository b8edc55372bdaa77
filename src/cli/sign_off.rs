//! Collects the runs of a sign-off and writes its report, for `verify` and `join`.
//!
//! An archive may have too many runs to keep whole in memory. So each run is reduced, as it
//! arrives, to the few lines that the text and HTML reports need. If a JSON report is wanted, the
//! whole run is also appended to a temporary file, which serialises as the report's list of runs.
//!
//! A *sign-off* checks that bladeheat reproduces the runs of an archive. A *shard* is one part of a
//! job that `--shard` has split.

use std::cell::RefCell;
use std::env;
use std::io::{self, BufReader, Seek, Write};

use serde::ser::{Error as _, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_json::{Deserializer, Value};
use tempfile::SpooledTempFile;

use super::outputs::{ReportFormat, Sink};
use crate::Error;
use crate::fidelity::{CheckedRun, VerifyReport};
use crate::report::json::sign_off::{JoinedJson, SignOffJson, run_json};
use crate::report::plots::sign_off_html;
use crate::report::sign_off::{RunEntry, SignOff, full_text};

/// The JSON of the runs stays in memory up to this many bytes, and then moves to disk.
const MAX_JSON_IN_MEMORY: usize = 8 << 20;
/// A JSON report is written in pieces of about this many bytes.
const PIECE_BYTES: usize = 1 << 20;

/// What the reports need to know about each run that has been checked.
pub struct CollectedRuns {
    /// Each run's entry in the text and HTML reports.
    entries: Vec<RunEntry>,
    /// The whole runs, or `None` if no report is JSON.
    spooled: Option<SpooledRuns>,
}

impl CollectedRuns {
    pub fn new(needs_json: bool) -> Self {
        Self {
            entries: Vec::new(),
            spooled: needs_json.then(SpooledRuns::new),
        }
    }

    pub fn add(&mut self, run: CheckedRun) {
        self.entries.push(RunEntry::new(&run));
        if let Some(spooled) = &mut self.spooled {
            spooled.add(run);
        }
    }

    /// Combines a report with these runs. `shards` is empty unless `join` has made the report.
    pub fn sign_off<'a>(
        &'a self,
        report: &'a VerifyReport,
        shards: &'a [VerifyReport],
    ) -> SignOff<'a> {
        SignOff {
            report,
            runs: &self.entries,
            shards,
        }
    }

    /// Writes the full report. `shards` is empty unless `join` has made the report.
    pub fn write_report(
        &mut self,
        report: &VerifyReport,
        shards: &[VerifyReport],
        format: ReportFormat,
        sink: Sink,
    ) -> Result<(), Error> {
        let sign_off = self.sign_off(report, shards);
        match format {
            ReportFormat::Text => {
                let colour = false;
                sink(&full_text(&sign_off, colour))
            }
            ReportFormat::Html => sink(&sign_off_html(&sign_off)),
            ReportFormat::Json => {
                let runs = self.spooled.as_ref();
                if let Some(error) = runs.and_then(|runs| runs.error.as_ref()) {
                    return Err(temporary_file_error(error));
                }
                if shards.is_empty() {
                    write_json(&SignOffJson::new(&sign_off, runs), sink)
                } else {
                    write_json(&JoinedJson::new(&sign_off, runs), sink)
                }
            }
        }
    }
}

/// Runs in a temporary file, one JSON object after another. They serialise as a list.
struct SpooledRuns {
    file: RefCell<SpooledTempFile>,
    /// An error in writing the file. It waits for the JSON report, so as not to stop the check.
    error: Option<io::Error>,
}

impl SpooledRuns {
    fn new() -> Self {
        Self {
            file: RefCell::new(SpooledTempFile::new(MAX_JSON_IN_MEMORY)),
            error: None,
        }
    }

    fn add(&mut self, run: CheckedRun) {
        if self.error.is_none() {
            self.error = self.append(run).err();
        }
    }

    fn append(&mut self, run: CheckedRun) -> io::Result<()> {
        let json = serde_json::to_vec(&run_json(run))?;
        self.file.get_mut().write_all(&json)
    }
}

impl Serialize for SpooledRuns {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut file = self.file.borrow_mut();
        file.rewind().map_err(S::Error::custom)?;

        let mut list = serializer.serialize_seq(None)?;
        for run in Deserializer::from_reader(BufReader::new(&mut *file)).into_iter::<Value>() {
            list.serialize_element(&run.map_err(S::Error::custom)?)?;
        }
        list.end()
    }
}

/// Writes a value as indented JSON, with a final line end.
fn write_json(value: &impl Serialize, sink: Sink) -> Result<(), Error> {
    let mut writer = PieceWriter {
        sink,
        piece: Vec::new(),
        error: None,
    };
    if let Err(cause) = serde_json::to_writer_pretty(&mut writer, value) {
        // If the sink has not failed, then reading the runs back has.
        let error = writer.error;
        return Err(error.unwrap_or_else(|| temporary_file_error(&cause.into())));
    }
    writer.piece.push(b'\n');
    writer.pass_on()
}

/// Gathers the small writes of a serialiser into pieces for a [`Sink`]. Each write is of whole
/// characters, so each piece is too.
struct PieceWriter<'a> {
    sink: Sink<'a>,
    piece: Vec<u8>,
    /// The sink's error, which an [`io::Error`] would lose on its way through the serialiser.
    error: Option<Error>,
}

impl PieceWriter<'_> {
    fn pass_on(&mut self) -> Result<(), Error> {
        (self.sink)(&String::from_utf8_lossy(&self.piece))?;
        self.piece.clear();
        Ok(())
    }
}

impl Write for PieceWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.piece.extend_from_slice(bytes);
        if self.piece.len() > PIECE_BYTES {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass_on().map_err(|error| {
            self.error = Some(error);
            io::ErrorKind::Other.into()
        })
    }
}

fn temporary_file_error(error: &io::Error) -> Error {
    Error::io("use a temporary file", &env::temp_dir(), error)
}
