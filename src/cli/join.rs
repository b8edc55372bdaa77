//! `bladeheat join`.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;

use super::DONE;
use super::outputs::{Form, Outputs, is_stdout};
use super::sign_off::Runs;
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::jobs::audit::ArchiveAudit;
use crate::jobs::join::{Shards, SweepShards};
use crate::report::sign_off::terminal_text;

/// Join the shards of a sweep, a sign-off or an audit into one result
///
/// A shard that is missing, doubled or from another job is an error. The exit status of a joined
/// sign-off is that of its verdict.
#[derive(Args)]
pub struct Join {
    /// Every shard's file: the CSV of a sweep, or the JSON report of a sign-off or an audit
    #[arg(value_name = "FILE", required = true)]
    shards: Vec<PathBuf>,
    /// Write the result to a file; a sign-off or an audit is a web page if its name ends in .html, and JSON if in .json
    #[arg(
        long,
        short,
        value_name = "FILE",
        default_value = "-",
        visible_alias = "report"
    )]
    output: PathBuf,
    /// The same, but an audit is CSV whatever the file's name
    #[arg(long, value_name = "FILE", conflicts_with = "output")]
    csv: Option<PathBuf>,
    /// Give a sign-off or an audit as JSON
    #[arg(long)]
    json: bool,
}

impl Join {
    pub fn run(mut self) -> Result<u8, Error> {
        self.output = self.csv.clone().unwrap_or(self.output);
        let outputs = Outputs::planned(
            Plan::default()
                .reads(&self.shards)
                .writes(Kind::Named("--output"), [&self.output]),
        )?;
        if let Some(stream) = self
            .shards
            .iter()
            .find(|path| path.exists() && !path.is_file())
        {
            return Err(Error::in_file(
                stream,
                "is not an ordinary file",
                "name the file that each shard wrote",
            ));
        }
        let starts: Vec<String> = self.shards.iter().map(|path| start_of(path)).collect();
        if starts
            .iter()
            .any(|start| start.starts_with("{\"audit_job\""))
        {
            let audit = ArchiveAudit::joined(&self.shards)?;
            let text = || match self.csv.is_some() && !self.json {
                true => audit.csv(),
                false => super::audit::filed(&audit, &self.output, self.json),
            };
            outputs
                .write([&self.output], text)
                .map(|()| audit.exit_status())
        } else if starts.iter().any(|start| start.starts_with('{')) {
            self.sign_off(&outputs)
        } else {
            self.sweep(&outputs)
        }
    }

    fn sign_off(&self, outputs: &Outputs) -> Result<u8, Error> {
        let (mut report, shards) = Shards::read(&self.shards)?.merge();
        let form = Form::of(&self.output, self.json);
        let mut runs = Runs::new(form == Form::Json);
        report.runs.drain(..).for_each(|run| runs.add(run));
        outputs.write_in_pieces(&self.output, |write| match form {
            Form::Text if is_stdout(&self.output) => {
                write(&terminal_text(&runs.sign_off(&report, &shards), false))
            }
            _ => runs.file(&report, &shards, form, write),
        })?;
        Ok(report.exit_status())
    }

    fn sweep(&self, outputs: &Outputs) -> Result<u8, Error> {
        let shards = SweepShards::check(&self.shards)?;
        if self.json {
            return Err(Error::new("a sweep is joined as CSV", "leave out --json"));
        }
        outputs
            .write_in_pieces(&self.output, |write| shards.merge(write))
            .map(|()| DONE)
    }
}

/// A file's first visible ASCII characters, and so without a byte-order mark or blanks.
fn start_of(path: &Path) -> String {
    let mut start = [0; 64];
    let length = std::fs::File::open(path)
        .and_then(|mut file| file.read(&mut start))
        .unwrap_or(0);
    start[..length]
        .iter()
        .filter(|byte| byte.is_ascii_graphic())
        .map(|&byte| char::from(byte))
        .collect()
}
