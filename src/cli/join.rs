//! `bladeheat join`, which combines the files that the shards of one job have written.
//!
//! A *shard* is one part of a job that `--shard` has split. A *sign-off* is the report of
//! `bladeheat verify`.

use std::mem;
use std::path::{Path, PathBuf};

use clap::Args;

use super::outputs::{EXIT_SUCCESS, Outputs, ReportFormat, is_stdout};
use super::sign_off::CollectedRuns;
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::jobs::join::{JobKind, Shards, SweepShards, join_audits};
use crate::report::sign_off::terminal_text;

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

        match JobKind::of(&self.shards)? {
            JobKind::Audit => self.join_audit(&outputs),
            JobKind::SignOff => self.join_sign_off(&outputs),
            JobKind::Sweep => self.join_sweep(&outputs),
        }
    }

    fn destination(&self) -> &Path {
        self.csv.as_ref().unwrap_or(&self.output)
    }

    fn join_audit(&self, outputs: &Outputs) -> Result<u8, Error> {
        let audit = join_audits(&self.shards)?;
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
