//! Collects the runs of a sign-off and writes its report, for `verify` and `join`.
//!
//! An archive may have too many runs to keep whole in memory. So each run is reduced, as it
//! arrives, to the few lines that the text and HTML reports need. If a JSON report is wanted, the
//! run's JSON is also appended to a temporary file. To write that report, the rest of it is
//! formatted with an empty list of runs, and the file is copied in between that list's brackets.
//!
//! A *sign-off* checks that bladeheat reproduces the runs of an archive. A *shard* is one part of a
//! job that `--shard` has split.

use std::io::{self, BufRead, BufReader, Seek, Write};
use std::{env, mem};

use tempfile::SpooledTempFile;

use super::outputs::{ReportFormat, Sink, json};
use crate::Error;
use crate::fidelity::{CheckedRun, VerifyReport};
use crate::report::plots::sign_off_html;
use crate::report::sign_off::{
    RunEntry, SignOff, full_text, joined_json, json_without_runs, run_json,
};

/// The JSON of the runs stays in memory up to this many bytes, and then moves to disk.
const MAX_JSON_IN_MEMORY: usize = 8 << 20;
/// The JSON of the runs is copied to the report in pieces of about this many bytes.
const PIECE_BYTES: usize = 1 << 20;
/// The report's empty list of runs, as it is formatted. The indent tells it apart from any nested
/// key of the same name.
const EMPTY_RUN_LIST: &str = "\n  \"runs\": []";

/// What the reports need to know about each run that has been checked.
pub struct CollectedRuns {
    /// Each run's entry in the text and HTML reports.
    entries: Vec<RunEntry>,
    /// The items of the JSON list of runs, or `None` if no report is JSON. An error in writing them
    /// is kept here until that report is written, so that it does not stop the check.
    json_items: Option<io::Result<SpooledTempFile>>,
}

impl CollectedRuns {
    pub fn new(needs_json: bool) -> Self {
        let json_items = if needs_json {
            Some(Ok(SpooledTempFile::new(MAX_JSON_IN_MEMORY)))
        } else {
            None
        };
        Self {
            entries: Vec::new(),
            json_items,
        }
    }

    pub fn add(&mut self, run: CheckedRun) {
        let separator = if self.entries.is_empty() { "" } else { "," };
        self.entries.push(RunEntry::new(&run));

        if let Some(Ok(file)) = &mut self.json_items {
            let item = format!("{separator}\n{}", json(&run_json(run)).trim_end());
            // An item of the list is two levels deep in the report.
            let indented = item.replace('\n', "\n    ");
            if let Err(error) = file.write_all(indented.as_bytes()) {
                self.json_items = Some(Err(error));
            }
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
                let mut fields = json_without_runs(&sign_off);
                if !shards.is_empty() {
                    fields = joined_json(fields, shards);
                }
                self.write_json_with_runs(&json(&fields), sink)
            }
        }
    }

    /// Writes `report_json`, with the collected runs inserted into its empty list of runs.
    fn write_json_with_runs(&mut self, report_json: &str, sink: Sink) -> Result<(), Error> {
        let Some((before, after)) = report_json.split_once(EMPTY_RUN_LIST) else {
            return sink(report_json);
        };
        let file = match &mut self.json_items {
            Some(Ok(file)) => file,
            Some(Err(error)) => return Err(temporary_file_error(error)),
            None => return sink(report_json),
        };
        file.rewind()
            .map_err(|error| temporary_file_error(&error))?;
        let mut items = BufReader::new(file);

        let list_opening = EMPTY_RUN_LIST.trim_end_matches(']');
        let mut piece = format!("{before}{list_opening}");
        loop {
            let bytes_read = items
                .read_line(&mut piece)
                .map_err(|error| temporary_file_error(&error))?;
            if bytes_read == 0 {
                break;
            }
            if piece.len() > PIECE_BYTES {
                sink(&mem::take(&mut piece))?;
            }
        }

        let list_closing = if self.entries.is_empty() {
            "]"
        } else {
            "\n  ]"
        };
        sink(&format!("{piece}{list_closing}{after}"))
    }
}

fn temporary_file_error(error: &io::Error) -> Error {
    Error::io("use a temporary file", &env::temp_dir(), error)
}
