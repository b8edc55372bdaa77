//! `--csv`, `--json` and `--plot`, for the commands whose result is a table of stations.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::outputs::{Outputs, json};
use super::plot::PlotOptions;
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::report::plots::Figure;

/// The options that choose the formats of a result.
#[derive(Args)]
pub struct ExportOptions {
    /// Also write every station to this file, as CSV. Use - for standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    figure: PlotOptions,
    /// Print the whole result as JSON, instead of the table
    #[arg(long)]
    json: bool,
}

/// The functions that render one type of result in each format. JSON comes from `Serialize`.
pub struct Renderers<T> {
    pub text: fn(&T) -> String,
    pub csv: fn(&T) -> String,
    pub figure: fn(&T) -> Figure,
}

impl ExportOptions {
    /// Starts a plan with the outputs that these options ask for. `known_panels` names all the
    /// panels that the command can draw.
    pub fn plan(&self, known_panels: &[&str]) -> Result<Plan, Error> {
        let plan = Plan::default().writes(Kind::Named("--csv"), &self.csv);
        let plan = self.figure.add_to_plan(plan, known_panels)?;
        Ok(plan.prints("--json", self.json))
    }

    /// Writes the files that were asked for, and prints the result as a table or as JSON.
    pub fn write<T: Serialize>(
        &self,
        outputs: &Outputs,
        result: &T,
        renderers: Renderers<T>,
    ) -> Result<(), Error> {
        self.figure.write(outputs, || (renderers.figure)(result))?;
        outputs.write(&self.csv, || (renderers.csv)(result))?;

        if self.json {
            outputs.print(&json(result))
        } else {
            outputs.print(&(renderers.text)(result))
        }
    }
}
