//! `bladeheat join`, which combines the files that the shards of one job have written.
//!
//! A *shard* is one part of a job that `--shard` has split. A *sign-off* is the report of
//! `bladeheat verify`.

use std::fs::File;
use std::io::Read;
use std::mem;
use std::path::{Path, PathBuf};

use clap::Args;

use super::outputs::{EXIT_SUCCESS, Outputs, ReportFormat, is_stdout};
use super::sign_off::CollectedRuns;
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::jobs::audit::ArchiveAudit;
use crate::jobs::join::{Shards, SweepShards};
use crate::report::sign_off::terminal_text;

/// This many bytes are read from the start of each file to find the kind of job. That is enough for
/// a byte-order mark, white space and the first JSON key.
const OPENING_BYTES: usize = 64;

/// Combine the results of a job that was split with --shard
///
/// The job may be a sweep, a verification or an audit. It is an error if a shard is missing, is
/// given twice or comes from another job. A joined verification has the exit status of its verdict.
#[derive(Args)]
pub struct Join {
    /// The file of every shard: the CSV of `sweep`, or the JSON report of `verify` or `audit`
    #[arg(value_name = "FILE", required = true)]
    shards: Vec<PathBuf>,
    /// Write the result to this file. Use - for standard output
    ///
    /// The report of a verification or an audit is a web page if the name ends in .html, and JSON
    /// if it ends in .json.
    #[arg(
        long,
        short,
        value_name = "FILE",
        default_value = "-",
        visible_alias = "report"
    )]
    output: PathBuf,
    /// Write the result to this file. An audit is written as CSV, whatever the file's name
    #[arg(long, value_name = "FILE", conflicts_with = "output")]
    csv: Option<PathBuf>,
    /// Give the report of a verification or an audit as JSON
    #[arg(long)]
    json: bool,
}

impl Join {
    pub fn run(self) -> Result<u8, Error> {
        let plan = Plan::default()
            .reads(&self.shards)
            .writes(Kind::Named("--output"), [self.destination()]);
        let outputs = Outputs::planned(plan)?;

        // Each file is read more than once, which a pipe does not allow.
        for path in &self.shards {
            if path.exists() && !path.is_file() {
                let remedy = "name the file that each shard wrote";
                return Err(Error::in_file(path, "is not an ordinary file", remedy));
            }
        }

        match JobKind::of(&self.shards) {
            JobKind::Audit => self.join_audit(&outputs),
            JobKind::SignOff => self.join_sign_off(&outputs),
            JobKind::Sweep => self.join_sweep(&outputs),
        }
    }

    fn destination(&self) -> &Path {
        self.csv.as_ref().unwrap_or(&self.output)
    }

    fn join_audit(&self, outputs: &Outputs) -> Result<u8, Error> {
        let audit = ArchiveAudit::joined(&self.shards)?;
        let path = self.destination();
        if self.csv.is_some() && !self.json {
            outputs.write([path], || crate::report::audit::archive::csv(&audit))?;
        } else {
            outputs.write([path], || {
                super::audit::report_for_file(&audit, path, self.json)
            })?;
        }
        Ok(audit.exit_status())
    }

    fn join_sign_off(&self, outputs: &Outputs) -> Result<u8, Error> {
        let (mut report, shards) = Shards::read(&self.shards)?.merge();
        let path = self.destination();
        let format = ReportFormat::of(path, self.json);

        let needs_json = format == ReportFormat::Json;
        let mut runs = CollectedRuns::new(needs_json);
        for run in mem::take(&mut report.runs) {
            runs.add(run);
        }

        if format == ReportFormat::Text && is_stdout(path) {
            // Like `verify`, print only the summary. The full text is for a file.
            let colour = false;
            outputs.stream(&terminal_text(&runs.sign_off(&report, &shards), colour))?;
        } else {
            outputs.write_in_pieces(path, |sink| {
                runs.write_report(&report, &shards, format, sink)
            })?;
        }
        Ok(report.exit_status())
    }

    fn join_sweep(&self, outputs: &Outputs) -> Result<u8, Error> {
        let shards = SweepShards::check(&self.shards)?;
        if self.json {
            return Err(Error::new("a sweep is joined as CSV", "leave out --json"));
        }
        outputs.write_in_pieces(self.destination(), |sink| shards.merge(sink))?;
        Ok(EXIT_SUCCESS)
    }
}

/// The kind of job that wrote the shards.
enum JobKind {
    Audit,
    SignOff,
    Sweep,
}

impl JobKind {
    /// Tells the kind of job from how its files begin. One file is enough to decide, and the reader
    /// for that kind then reports any file that does not belong.
    fn of(shards: &[PathBuf]) -> Self {
        let openings: Vec<String> = shards.iter().map(|path| opening_of(path)).collect();
        let any_starts_with = |prefix| openings.iter().any(|text| text.starts_with(prefix));

        if any_starts_with("{\"audit_job\"") {
            Self::Audit
        } else if any_starts_with("{") {
            Self::SignOff
        } else {
            Self::Sweep
        }
    }
}

/// The first few visible ASCII characters of a file, which leaves out any byte-order mark and white
/// space. A file that cannot be read has none.
fn opening_of(path: &Path) -> String {
    let mut buffer = [0; OPENING_BYTES];
    let length = File::open(path)
        .and_then(|mut file| file.read(&mut buffer))
        .unwrap_or(0);
    buffer[..length]
        .iter()
        .filter(|byte| byte.is_ascii_graphic())
        .map(|&byte| char::from(byte))
        .collect()
}
