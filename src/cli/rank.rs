//! `bladeheat rank`.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::Args;

use super::case_options::{CaseOptions, Verbosity};
use super::outputs::{Outputs, json};
use super::{DONE, batch, console};
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::predict::Ranking;
use crate::report::{ranking_csv, ranking_text};

/// List every combination of models by its error against measurements
#[derive(Args)]
pub struct Rank {
    /// Case files, each with a [measured] table
    #[arg(value_name = "CASE.toml", required = true)]
    cases: Vec<PathBuf>,
    /// Show only the best N of each side [default: 20 on a terminal, otherwise all]
    #[arg(long, value_name = "N")]
    top: Option<usize>,
    /// Also write every combination as CSV; - is standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Print everything as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: CaseOptions,
    #[command(flatten)]
    verbosity: Verbosity,
}

impl Rank {
    pub fn run(self) -> Result<u8, Error> {
        let cases: Vec<_> = self
            .cases
            .iter()
            .map(|path| self.options.read(path)?.case())
            .collect::<Result<_, _>>()?;
        let plan = Plan::default().reads(cases.iter().flat_map(|case| &case.sources));
        let outputs = Outputs::planned(
            plan.writes(Kind::Named("--csv"), &self.csv)
                .prints("--json", self.json),
        )?;
        batch::threads(None);
        let ranking = Ranking::of(&cases)?;
        self.verbosity.notes(&ranking.notes, &ranking.brief_notes);
        console::warnings(&ranking.warnings);
        outputs.write(&self.csv, || ranking_csv(&ranking))?;
        let top = self.top.unwrap_or(if std::io::stdout().is_terminal() {
            20
        } else {
            usize::MAX
        });
        outputs.print(&if self.json {
            json(&ranking)
        } else {
            ranking_text(&ranking, top)
        })?;
        Ok(DONE)
    }
}
