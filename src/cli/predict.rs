//! `bladeheat predict`.

use std::path::PathBuf;

use bladeheat::Error;
use bladeheat::predict::Method;
use bladeheat::report::{prediction_csv, prediction_svg, prediction_text};
use clap::Args;

use super::case_options::{CaseOptions, ModelOptions, listing};
use super::options::Exports;
use super::{DONE, console};

/// Predict heat transfer on both sides of a blade, with the thesis's whole method
#[derive(Args)]
pub struct Predict {
    /// The case file
    #[arg(value_name = "CASE.toml")]
    case: PathBuf,
    #[command(flatten)]
    options: CaseOptions,
    #[arg(long, value_name = "NAME", help = listing("A method for both sides", Method::ALL))]
    method: Option<String>,
    #[command(flatten)]
    exports: Exports,
    #[command(flatten)]
    models: ModelOptions,
}

impl Predict {
    pub fn run(self) -> Result<u8, Error> {
        let mut file = self.options.read(&self.case)?;
        self.method.iter().try_for_each(|name| file.set("models.method", name))?;
        self.models.apply(&mut file)?;
        let case = file.case()?;
        self.exports.paths().try_for_each(|path| case.check_not_own(path))?;
        let prediction = case.predict()?;
        console::notes(&prediction.notes);
        console::warnings(&prediction.warnings);
        self.exports.write(&prediction, prediction_text, prediction_csv, prediction_svg)?;
        Ok(DONE)
    }
}
