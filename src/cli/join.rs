//! `bladeheat join`.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;

use super::DONE;
use super::outputs::{Form, Outputs, is_stdout};
use super::sign_off::Runs;
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::jobs::join::{Shards, SweepShards};

/// Join the shards of a sweep or of a sign-off into one result
///
/// A shard that is missing, doubled or from another job is an error. The exit status of a joined
/// sign-off is that of its verdict.
#[derive(Args)]
pub struct Join {
    /// Every shard's file: the CSV of a sweep, or the JSON report of a sign-off
    #[arg(value_name = "FILE", required = true)]
    shards: Vec<PathBuf>,
    /// Write the result to a file; a sign-off is a web page if its name ends in .html, and JSON if in .json
    #[arg(long, short, value_name = "FILE", default_value = "-", visible_aliases = ["csv", "report"])]
    output: PathBuf,
    /// Give a sign-off as JSON
    #[arg(long)]
    json: bool,
}

impl Join {
    pub fn run(self) -> Result<u8, Error> {
        let outputs = Outputs::planned(
            Plan::default().reads(&self.shards).writes(Kind::Named("--output"), [&self.output]),
        )?;
        if let Some(stream) = self.shards.iter().find(|path| path.exists() && !path.is_file()) {
            return Err(Error::in_file(
                stream,
                "is not an ordinary file",
                "name the file that each shard wrote",
            ));
        }
        if self.shards.iter().any(|path| holds_json(path)) {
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
                write(&runs.sign_off(&report, &shards).for_terminal(false))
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
        outputs.write_in_pieces(&self.output, |write| shards.merge(write)).map(|()| DONE)
    }
}

/// A byte-order mark or blanks may come before the brace.
fn holds_json(path: &Path) -> bool {
    let mut start = [0; 8];
    std::fs::File::open(path).and_then(|mut file| file.read(&mut start)).is_ok() && start.contains(&b'{')
}
