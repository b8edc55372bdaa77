//! `bladeheat join`.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;

use super::DONE;
use super::outputs::{Form, Outputs, is_stdout, json};
use crate::Error;
use crate::files::Staged;
use crate::files::output::{Kind, Plan};
use crate::jobs::join::{JoinedSignOff, SweepShards};
use crate::report::{joined_html, joined_text};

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
        let joined = JoinedSignOff::of(&self.shards)?;
        outputs.write([&self.output], || match Form::of(&self.output, self.json) {
            Form::Text => joined_text(&joined),
            Form::Json => json(&joined),
            Form::Page => joined_html(&joined),
        })?;
        Ok(joined.exit_status)
    }

    fn sweep(&self, outputs: &Outputs) -> Result<u8, Error> {
        let shards = SweepShards::check(&self.shards)?;
        if self.json {
            return Err(Error::new("a sweep is joined as CSV", "leave out --json"));
        }
        if is_stdout(&self.output) {
            return shards.merge(|line| outputs.stream(line).map(drop)).map(|()| DONE);
        }
        let mut file = Staged::new(&self.output)?;
        shards.merge(|line| file.write(line.as_bytes()))?;
        file.finish().map(|()| DONE)
    }
}

/// A byte-order mark or blanks may come before the brace.
fn holds_json(path: &Path) -> bool {
    let mut start = [0; 8];
    std::fs::File::open(path).and_then(|mut file| file.read(&mut start)).is_ok() && start.contains(&b'{')
}
