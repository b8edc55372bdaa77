//! The options that change a case file's values.

use std::ffi::OsStr;
use std::path::Path;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, Args, Command};

use super::console;
use crate::Error;
use crate::predict::{
    CaseFile, Laminar, Length, Onset, Origin, Path as TransitionPath, Preset, Side, Turbulent,
    Viscosity,
};

#[derive(Args)]
pub struct CaseOptions {
    /// Change a key of the case file, as in inlet.turbulence=8%; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// A whole set of models, in place of the case file's
    #[arg(long, value_name = "NAME", value_parser = Names::of(Preset::ALL, Preset::name))]
    pub preset: Option<String>,
}

impl CaseOptions {
    pub fn read(&self, path: &Path) -> Result<CaseFile, Error> {
        let mut file = CaseFile::read(path)?;
        self.preset
            .iter()
            .try_for_each(|name| file.set("models.preset", name))?;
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
pub struct Verbosity {
    /// Print every note on how the input was read, in place of one line for each file
    #[arg(long)]
    verbose: bool,
}

impl Verbosity {
    pub fn notes(&self, in_full: &[String], in_brief: &[String]) {
        console::notes(if self.verbose { in_full } else { in_brief });
    }
}

#[derive(Args)]
#[command(next_help_heading = "Models (NAME for both sides, or suction=NAME, or pressure=NAME)")]
pub struct ModelOptions {
    /// The laminar method
    #[arg(long, value_name = "NAME", value_parser = Names::of(Laminar::ALL, Laminar::name))]
    laminar: Vec<String>,
    /// The turbulence viscosity
    #[arg(long, value_name = "NAME", value_parser = Names::of(Viscosity::ALL, Viscosity::name))]
    viscosity: Vec<String>,
    /// The start of transition, as a position (30% or 5cm) or a model
    #[arg(long, value_name = "NAME", value_parser = Names::of(Onset::ALL, Onset::name))]
    start: Vec<String>,
    /// The length of transition
    #[arg(long, value_name = "NAME", value_parser = Names::of(Length::ALL, Length::name))]
    length: Vec<String>,
    /// The path of transition
    #[arg(long, value_name = "NAME", value_parser = Names::of(TransitionPath::ALL, TransitionPath::name))]
    path: Vec<String>,
    /// The turbulent method
    #[arg(long, value_name = "NAME", value_parser = Names::of(Turbulent::ALL, Turbulent::name))]
    turbulent: Vec<String>,
    /// Where the turbulent layer begins
    #[arg(long, value_name = "NAME", value_parser = Names::of(Origin::ALL, Origin::name))]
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
        for (model, choice) in flags
            .into_iter()
            .flat_map(|(model, choices)| choices.iter().map(move |choice| (model, choice)))
        {
            match choice.split_once('=') {
                Some((side, name)) => {
                    let side: Side = side.parse().map_err(|cause| {
                        Error::new(
                            format!("--{model} {choice}: {cause}"),
                            "name a side before the `=`",
                        )
                    })?;
                    file.set(&format!("models.{side}.{model}"), name)?;
                }
                None => file.set(&format!("models.{model}"), choice)?,
            }
        }
        Ok(())
    }
}

/// Offers names in the help and in completions, but lets any text through. The library checks it,
/// because it also takes other spellings, `SIDE=NAME` and positions.
#[derive(Clone)]
pub struct Names(Vec<&'static str>);

impl Names {
    pub fn of<T: Copy>(choices: &[T], name: fn(T) -> &'static str) -> Self {
        Self(choices.iter().copied().map(name).collect())
    }

    pub fn and(mut self, name: &'static str) -> Self {
        self.0.push(name);
        self
    }
}

impl TypedValueParser for Names {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(PossibleValue::new)))
    }
}
