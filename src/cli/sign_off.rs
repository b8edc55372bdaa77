//! A sign-off's runs on their way to its reports, for `verify` and `join`.

use std::io::{self, BufRead, BufReader, Seek, Write};

use tempfile::SpooledTempFile;

use super::outputs::{Form, Sink, json};
use crate::Error;
use crate::fidelity::{CheckedRun, VerifyReport};
use crate::report::plots::sign_off_html;
use crate::report::sign_off::{
    RunEntry, SignOff, full_text, joined_json, json_without_runs, run_json,
};

/// Past this many bytes, the JSON of the runs waits in a temporary file.
const JSON_IN_MEMORY: usize = 8 << 20;
/// How the report's own empty list of runs is printed. Any other list of that name is indented further.
const NO_RUNS: &str = "\n  \"runs\": []";

pub struct Runs {
    words: Vec<RunEntry>,
    /// The items of the JSON list, if a report wants them.
    json: Option<io::Result<SpooledTempFile>>,
}

impl Runs {
    pub fn new(wants_json: bool) -> Self {
        Self {
            words: Vec::new(),
            json: wants_json.then(|| Ok(SpooledTempFile::new(JSON_IN_MEMORY))),
        }
    }

    pub fn add(&mut self, run: CheckedRun) {
        let comma = if self.words.is_empty() { "" } else { "," };
        self.words.push(RunEntry::new(&run));
        if let Some(Ok(spool)) = &mut self.json {
            let item =
                format!("{comma}\n{}", json(&run_json(run)).trim_end()).replace('\n', "\n    ");
            if let Err(error) = spool.write_all(item.as_bytes()) {
                self.json = Some(Err(error));
            }
        }
    }

    /// The report, with these runs. `shards` are those that it was joined from.
    pub fn sign_off<'a>(
        &'a self,
        report: &'a VerifyReport,
        shards: &'a [VerifyReport],
    ) -> SignOff<'a> {
        SignOff {
            report,
            runs: &self.words,
            shards,
        }
    }

    pub fn file(
        &mut self,
        report: &VerifyReport,
        shards: &[VerifyReport],
        form: Form,
        write: Sink,
    ) -> Result<(), Error> {
        let sign_off = self.sign_off(report, shards);
        let fields = match form {
            Form::Text => return write(&full_text(&sign_off, false)),
            Form::Page => return write(&sign_off_html(&sign_off)),
            Form::Json => json_without_runs(&sign_off),
        };
        let frame = json(&if shards.is_empty() {
            fields
        } else {
            joined_json(fields, shards)
        });
        let (Some((before, after)), Some(spool)) = (frame.split_once(NO_RUNS), &mut self.json)
        else {
            return write(&frame);
        };
        let failed =
            |error: &io::Error| Error::io("use a temporary file", &std::env::temp_dir(), error);
        let spool = spool.as_mut().map_err(|error| failed(error))?;
        spool.rewind().map_err(|error| failed(&error))?;

        let (mut items, mut piece) = (
            BufReader::new(spool),
            format!("{before}{}", NO_RUNS.trim_end_matches(']')),
        );
        while items
            .read_line(&mut piece)
            .map_err(|error| failed(&error))?
            > 0
        {
            if piece.len() > JSON_IN_MEMORY / 8 {
                write(&std::mem::take(&mut piece))?;
            }
        }
        write(&format!(
            "{piece}{}]{after}",
            if self.words.is_empty() { "" } else { "\n  " }
        ))
    }
}
