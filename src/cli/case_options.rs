//! The options that change a case file's values.

use std::path::Path;

use bladeheat::Error;
use bladeheat::predict::{CaseFile, Laminar, Length, Onset, Origin, Preset, Side, Turbulent, Viscosity};
use clap::Args;

#[derive(Args)]
pub struct CaseOptions {
    /// Change a key of the case file, as in inlet.turbulence=8%; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    #[arg(long, value_name = "NAME", help = listing("A whole set of models, in place of the case file's", Preset::ALL))]
    pub preset: Option<String>,
}

impl CaseOptions {
    pub fn read(&self, path: &Path) -> Result<CaseFile, Error> {
        let mut file = CaseFile::read(path)?;
        self.preset.iter().try_for_each(|name| file.set("models.preset", name))?;
        for assignment in &self.set {
            let (key, value) = assignment.split_once('=').ok_or_else(|| {
                Error::new(
                    format!("--set {assignment}: there is no `=`"),
                    "write KEY=VALUE, as in inlet.mach=0.2",
                )
            })?;
            file.set(key.trim(), value)?;
        }
        Ok(file)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Models (NAME for both sides, or suction=NAME, or pressure=NAME)")]
pub struct ModelOptions {
    #[arg(long, value_name = "NAME", help = listing("The laminar method", Laminar::ALL))]
    laminar: Vec<String>,
    #[arg(long, value_name = "NAME", help = listing("The turbulence viscosity", Viscosity::ALL))]
    viscosity: Vec<String>,
    #[arg(long, value_name = "NAME", help = listing("The start of transition, as a position (30% or 5cm) or a model", Onset::ALL))]
    start: Vec<String>,
    #[arg(long, value_name = "NAME", help = listing("The length of transition", Length::ALL))]
    length: Vec<String>,
    #[arg(long, value_name = "NAME", help = listing("The path of transition", bladeheat::predict::Path::ALL))]
    path: Vec<String>,
    #[arg(long, value_name = "NAME", help = listing("The turbulent method", Turbulent::ALL))]
    turbulent: Vec<String>,
    #[arg(long, value_name = "NAME", help = listing("Where the turbulent layer begins", Origin::ALL))]
    origin: Vec<String>,
}

impl ModelOptions {
    pub fn apply(&self, file: &mut CaseFile) -> Result<(), Error> {
        let flags = [
            ("laminar", &self.laminar),
            ("viscosity", &self.viscosity),
            ("start", &self.start),
            ("length", &self.length),
            ("path", &self.path),
            ("turbulent", &self.turbulent),
            ("origin", &self.origin),
        ];
        for (model, choice) in
            flags.into_iter().flat_map(|(model, choices)| choices.iter().map(move |choice| (model, choice)))
        {
            match choice.split_once('=') {
                Some((side, name)) => {
                    let side: Side = side.parse().map_err(|cause| {
                        Error::new(format!("--{model} {choice}: {cause}"), "name a side before the `=`")
                    })?;
                    file.set(&format!("models.{side}.{model}"), name)?;
                }
                None => file.set(&format!("models.{model}"), choice)?,
            }
        }
        Ok(())
    }
}

pub fn listing(about: &str, choices: &[impl ToString]) -> String {
    format!("{about}: {}", choices.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
}
