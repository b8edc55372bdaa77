//! `bladeheat predict`, which predicts a blade's heat transfer from a case file.

use std::path::PathBuf;

use clap::Args;

use super::case_options::{CaseOptions, ModelOptions, SuggestedNames, Verbosity};
use super::exports::{ExportOptions, Renderers};
use super::outputs::{EXIT_SUCCESS, Outputs};
use super::{batch, console};
use crate::Error;
use crate::files::output::Kind;
use crate::predict::{Case, Method, Prediction};
use crate::report::plots::{overlay_figure, prediction_figure};
use crate::report::{overlay_csv, overlay_text, prediction_csv, prediction_text, profiles_csv};

/// The panels that `--plot-panels` can choose from, for one method.
const PANELS: &[&str] = &[
    "h",
    "nusselt",
    "stanton",
    "mach",
    "blade",
    "coolant",
    "temperatures",
    "flux",
];
/// The panels that `--plot-panels` can choose from, for the overlay of every method that
/// `--method all` draws.
const OVERLAY_PANELS: &[&str] = &["h", "nusselt", "stanton", "spread"];

/// Predict heat transfer on both sides of a blade
///
/// The boundary layer is solved by an integral method or by finite differences.
#[derive(Args)]
pub struct Predict {
    /// The case file, which describes the blade and its flow
    #[arg(value_name = "CASE.toml")]
    case: PathBuf,
    #[command(flatten)]
    overrides: CaseOptions,
    #[command(flatten)]
    verbosity: Verbosity,
    /// The method for both sides, or `all` to show every method together
    #[arg(
        long,
        value_name = "NAME",
        value_parser = SuggestedNames::of(Method::ALL, Method::name).and("all")
    )]
    method: Option<String>,
    /// Also give an uncertainty band for h at every station
    #[arg(long)]
    band: bool,
    #[command(flatten)]
    exports: ExportOptions,
    /// Also write the velocity and temperature across the boundary layer to this file, as CSV. This
    /// needs --method finite-difference
    #[arg(long, value_name = "FILE")]
    profiles: Option<PathBuf>,
    /// Where to take the profiles on each side, as fractions or percentages of the side's length
    #[arg(
        long,
        value_name = "S/ARC",
        value_delimiter = ',',
        value_parser = parse_fraction,
        default_value = "10%,50%,90%",
        requires = "profiles"
    )]
    at: Vec<f64>,
    #[command(flatten)]
    models: ModelOptions,
}

impl Predict {
    pub fn run(self) -> Result<u8, Error> {
        let case = self.read_case()?;
        let is_overlay = self.wants_every_method();

        let panels = if is_overlay { OVERLAY_PANELS } else { PANELS };
        let plan = self
            .exports
            .plan(panels)?
            .writes(Kind::Named("--profiles"), &self.profiles)
            .reads(&case.sources);
        let outputs = Outputs::planned(plan)?;

        if let Some(path) = &self.profiles {
            let profiles = case.profiles(&self.at)?;
            outputs.write([path], || profiles_csv(&profiles))?;
        }
        // Only these two options solve the case many times, in parallel.
        if is_overlay || self.band {
            batch::start_threads(None);
        }
        if is_overlay {
            self.predict_by_every_method(&case, &outputs)?;
        } else {
            self.predict_by_one_method(&case, &outputs)?;
        }
        Ok(EXIT_SUCCESS)
    }

    fn wants_every_method(&self) -> bool {
        let method = self.method.as_deref();
        method.is_some_and(|name| name.eq_ignore_ascii_case("all"))
    }

    /// Reads the case file, and applies every option that overrides it.
    fn read_case(&self) -> Result<Case, Error> {
        let mut file = self.overrides.read(&self.case)?;
        if let Some(name) = &self.method
            && !self.wants_every_method()
        {
            file.set("models.method", name)?;
        }
        self.models.apply(&mut file)?;
        file.case()
    }

    fn predict_by_one_method(&self, case: &Case, outputs: &Outputs) -> Result<(), Error> {
        let prediction = if self.band {
            case.predict_with_band()?
        } else {
            case.predict()?
        };
        self.print_notes(&prediction);
        console::warnings(&prediction.warnings);

        let renderers = Renderers {
            text: prediction_text,
            csv: prediction_csv,
            figure: prediction_figure,
        };
        self.exports.write(outputs, &prediction, renderers)
    }

    fn predict_by_every_method(&self, case: &Case, outputs: &Outputs) -> Result<(), Error> {
        let mut overlay = case.predict_by_every_method()?;
        if self.band {
            case.add_band(&mut overlay.chosen)?;
        }
        self.print_notes(&overlay.chosen);
        console::notes(&overlay.left_out);
        console::warnings(&overlay.chosen.warnings);

        let renderers = Renderers {
            text: overlay_text,
            csv: overlay_csv,
            figure: overlay_figure,
        };
        self.exports.write(outputs, &overlay, renderers)
    }

    fn print_notes(&self, prediction: &Prediction) {
        self.verbosity
            .print_notes(&prediction.notes, &prediction.brief_notes);
    }
}

/// Parses a fraction from 0 to 1, which may be written as a percentage.
fn parse_fraction(text: &str) -> Result<f64, &'static str> {
    let (number, scale) = match text.strip_suffix('%') {
        Some(percentage) => (percentage, 0.01),
        None => (text, 1.0),
    };
    match number.trim().parse::<f64>() {
        Ok(number) if (0.0..=1.0).contains(&(number * scale)) => Ok(number * scale),
        _ => Err("give 0 to 1, or 0% to 100%"),
    }
}
