//! `bladeheat rank`, which finds the models that best match a blade's measured heat transfer.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;

use super::case_options::{CaseOptions, Verbosity};
use super::outputs::{EXIT_SUCCESS, Outputs, json};
use super::{batch, console};
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::predict::Ranking;
use crate::report::{ranking_csv, ranking_text};

/// The default of `--top` on a terminal, where the whole list would scroll the best out of sight.
const TOP_ON_TERMINAL: usize = 20;

/// Rank every combination of models against measurements
#[derive(Args)]
pub struct Rank {
    /// The case files, each of which needs a [measured] table
    #[arg(value_name = "CASE.toml", required = true)]
    cases: Vec<PathBuf>,
    /// Show only the best N combinations for each side [default: 20 on a terminal, otherwise all]
    #[arg(long, value_name = "N")]
    top: Option<usize>,
    /// Also write every combination to this file, as CSV. Use - for standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Print the whole result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    overrides: CaseOptions,
    #[command(flatten)]
    verbosity: Verbosity,
}

impl Rank {
    pub fn run(self) -> Result<u8, Error> {
        let mut cases = Vec::new();
        for path in &self.cases {
            cases.push(self.overrides.read(path)?.case()?);
        }
        let plan = Plan::default()
            .reads(cases.iter().flat_map(|case| &case.sources))
            .writes(Kind::Named("--csv"), &self.csv)
            .prints("--json", self.json);
        let outputs = Outputs::planned(plan)?;

        batch::start_threads(None);
        let ranking = Ranking::of(&cases)?;
        self.verbosity
            .print_notes(&ranking.notes, &ranking.brief_notes);
        console::warnings(&ranking.warnings);

        outputs.write(&self.csv, || ranking_csv(&ranking))?;
        if self.json {
            outputs.print(&json(&ranking))?;
        } else {
            outputs.print(&ranking_text(&ranking, self.rows_to_show()))?;
        }
        Ok(EXIT_SUCCESS)
    }

    fn rows_to_show(&self) -> usize {
        match self.top {
            Some(count) => count,
            None if io::stdout().is_terminal() => TOP_ON_TERMINAL,
            None => usize::MAX,
        }
    }
}
