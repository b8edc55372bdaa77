//! `bladeheat predict`.

use std::path::PathBuf;

use clap::Args;

use super::case_options::{CaseOptions, ModelOptions, Names, Verbosity};
use super::options::Exports;
use super::outputs::Outputs;
use super::{DONE, batch, console};
use crate::Error;
use crate::files::output::Kind;
use crate::predict::Method;
use crate::report::plots::{overlay_figure, prediction_figure};
use crate::report::{overlay_csv, overlay_text, prediction_csv, prediction_text, profiles_csv};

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
const OVERLAY_PANELS: &[&str] = &["h", "nusselt", "stanton", "spread"];

/// Predict heat transfer on both sides of a blade, by integral methods or by finite differences
#[derive(Args)]
pub struct Predict {
    /// The case file
    #[arg(value_name = "CASE.toml")]
    case: PathBuf,
    #[command(flatten)]
    options: CaseOptions,
    #[command(flatten)]
    verbosity: Verbosity,
    /// A method for both sides, or `all` to overlay them
    #[arg(long, value_name = "NAME", value_parser = Names::of(Method::ALL, Method::name).and("all"))]
    method: Option<String>,
    /// Also give a likely range of h at every station
    #[arg(long)]
    band: bool,
    #[command(flatten)]
    exports: Exports,
    /// With --method finite-difference, also write the velocity and temperature across the layer, as CSV
    #[arg(long, value_name = "FILE")]
    profiles: Option<PathBuf>,
    /// The stations of those profiles on each side, as fractions of the arc or in per cent
    #[arg(long, value_name = "S/ARC", value_delimiter = ',', value_parser = fraction, default_value = "10%,50%,90%", requires = "profiles")]
    at: Vec<f64>,
    #[command(flatten)]
    models: ModelOptions,
}

impl Predict {
    pub fn run(self) -> Result<u8, Error> {
        let mut file = self.options.read(&self.case)?;
        let all = self
            .method
            .as_ref()
            .is_some_and(|name| name.eq_ignore_ascii_case("all"));
        self.method
            .iter()
            .filter(|_| !all)
            .try_for_each(|name| file.set("models.method", name))?;
        self.models.apply(&mut file)?;
        let case = file.case()?;
        let plan = self
            .exports
            .plan(if all { OVERLAY_PANELS } else { PANELS })?
            .writes(Kind::Named("--profiles"), &self.profiles);
        let outputs = Outputs::planned(plan.reads(&case.sources))?;
        if self.profiles.is_some() {
            let profiles = case.profiles(&self.at)?;
            outputs.write(&self.profiles, || profiles_csv(&profiles))?;
        }
        if all || self.band {
            batch::threads(None);
        }
        if all {
            let mut overlay = case.predict_by_every_method()?;
            if self.band {
                case.add_band(&mut overlay.chosen)?;
            }
            self.verbosity
                .notes(&overlay.chosen.notes, &overlay.chosen.brief_notes);
            console::notes(&overlay.left_out);
            console::warnings(&overlay.chosen.warnings);
            return self
                .exports
                .write(
                    &outputs,
                    &overlay,
                    [overlay_text, overlay_csv],
                    overlay_figure,
                )
                .map(|()| DONE);
        }
        let prediction = if self.band {
            case.predict_with_band()
        } else {
            case.predict()
        }?;
        self.verbosity
            .notes(&prediction.notes, &prediction.brief_notes);
        console::warnings(&prediction.warnings);
        self.exports.write(
            &outputs,
            &prediction,
            [prediction_text, prediction_csv],
            prediction_figure,
        )?;
        Ok(DONE)
    }
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    let (number, scale) = text
        .strip_suffix('%')
        .map_or((text, 1.0), |number| (number, 0.01));
    let value = number.trim().parse().ok().map(|value: f64| value * scale);
    value
        .filter(|value| (0.0..=1.0).contains(value))
        .ok_or("give 0 to 1, or 0% to 100%")
}
