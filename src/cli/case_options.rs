//! Groups of options for the commands that read a case file. Most of them override its values.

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

/// The options that override any value in a case file.
#[derive(Args)]
pub struct CaseOptions {
    /// Override a key of the case file, as in inlet.turbulence=8%. May be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// Use this preset set of models instead of the case file's
    #[arg(long, value_name = "NAME", value_parser = SuggestedNames::of(Preset::ALL, Preset::name))]
    pub preset: Option<String>,
}

impl CaseOptions {
    /// Reads a case file, and applies `--preset` and then `--set` to it.
    pub fn read(&self, path: &Path) -> Result<CaseFile, Error> {
        let mut file = CaseFile::read(path)?;
        if let Some(preset) = &self.preset {
            file.set("models.preset", preset)?;
        }
        for assignment in &self.set {
            let Some((key, value)) = assignment.split_once('=') else {
                return Err(Error::new(
                    format!("--set {assignment}: there is no `=`"),
                    "write KEY=VALUE, as in inlet.mach=0.2",
                ));
            };
            file.set(key.trim(), value)?;
        }
        Ok(file)
    }
}

/// The option that chooses how much to say about the reading of the input.
#[derive(Args)]
pub struct Verbosity {
    /// Print every note on how the input was read, instead of one line for each file
    #[arg(long)]
    verbose: bool,
}

impl Verbosity {
    /// Prints `all_notes` with `--verbose`, and `brief_notes` without it.
    pub fn print_notes(&self, all_notes: &[String], brief_notes: &[String]) {
        console::notes(if self.verbose { all_notes } else { brief_notes });
    }
}

/// The options that each override one key of the case file's `[models]` table.
#[derive(Args)]
#[command(next_help_heading = "Models (NAME for both sides, or suction=NAME, or pressure=NAME)")]
pub struct ModelOptions {
    /// The method for the laminar boundary layer
    #[arg(
        long,
        value_name = "NAME",
        value_parser = SuggestedNames::of(Laminar::ALL, Laminar::name)
    )]
    laminar: Vec<String>,
    /// The model of the turbulence viscosity
    #[arg(
        long,
        value_name = "NAME",
        value_parser = SuggestedNames::of(Viscosity::ALL, Viscosity::name)
    )]
    viscosity: Vec<String>,
    /// The onset of transition, as a model or a position (30% or 5cm)
    #[arg(long, value_name = "NAME", value_parser = SuggestedNames::of(Onset::ALL, Onset::name))]
    start: Vec<String>,
    /// The model of the length of transition
    #[arg(long, value_name = "NAME", value_parser = SuggestedNames::of(Length::ALL, Length::name))]
    length: Vec<String>,
    /// The intermittency distribution through transition
    #[arg(
        long,
        value_name = "NAME",
        value_parser = SuggestedNames::of(TransitionPath::ALL, TransitionPath::name)
    )]
    path: Vec<String>,
    /// The method for the turbulent boundary layer
    #[arg(
        long,
        value_name = "NAME",
        value_parser = SuggestedNames::of(Turbulent::ALL, Turbulent::name)
    )]
    turbulent: Vec<String>,
    /// Where the turbulent boundary layer is taken to begin
    #[arg(long, value_name = "NAME", value_parser = SuggestedNames::of(Origin::ALL, Origin::name))]
    origin: Vec<String>,
}

impl ModelOptions {
    /// Sets the chosen models in a case file.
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
        for (flag, choices) in flags {
            for choice in choices {
                set_model(file, flag, choice)?;
            }
        }
        Ok(())
    }
}

/// Applies one `choice`, which is NAME or SIDE=NAME. Each flag has the same name as its key.
fn set_model(file: &mut CaseFile, flag: &str, choice: &str) -> Result<(), Error> {
    let Some((side, name)) = choice.split_once('=') else {
        return file.set(&format!("models.{flag}"), choice);
    };
    let side: Side = side.parse().map_err(|cause| {
        Error::new(
            format!("--{flag} {choice}: {cause}"),
            "name a side before the `=`",
        )
    })?;
    file.set(&format!("models.{side}.{flag}"), name)
}

/// A value parser that lists names in the help and in completions, but accepts any text.
///
/// The library checks the text later, because it also accepts other spellings, `SIDE=NAME` and
/// positions.
#[derive(Clone)]
pub struct SuggestedNames(Vec<&'static str>);

impl SuggestedNames {
    /// Suggests the name of each of `choices`.
    pub fn of<T: Copy>(choices: &[T], name_of: fn(T) -> &'static str) -> Self {
        Self(choices.iter().copied().map(name_of).collect())
    }

    /// Suggests one more name.
    pub fn and(mut self, name: &'static str) -> Self {
        self.0.push(name);
        self
    }
}

impl TypedValueParser for SuggestedNames {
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
