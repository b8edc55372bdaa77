//! Options that several commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use serde::Serialize;

use super::console;
use super::outputs::{Outputs, json};
use super::plot::PlotOptions;
use crate::Error;
use crate::fidelity::{OldBinary, Tolerances};
use crate::files::output::{Kind, Plan};
use crate::files::{ConstantOrigin, ConstantSources, LineEnds, OutputNames, Reading, RunFolder};
use crate::fortran::{Libm, Precision};
use crate::legacy::{Limits, Quirk, Settings};
use crate::report::plots::Figure;

#[derive(Args, Default, Clone, Copy)]
pub struct ReadingOption {
    /// Read the deck exactly as the old program did, even where it stops or misreads
    #[arg(long)]
    bug_for_bug: bool,
}

impl ReadingOption {
    pub fn get(self) -> Reading {
        if self.bug_for_bug {
            Reading::BugForBug
        } else {
            Reading::AsMeant
        }
    }
}

#[derive(Args, Default, Clone, Copy)]
pub struct LineEndsOption {
    /// How the lines of O.OUT end [default: as gfortran ends them here, which is crlf on Windows]
    #[arg(long, value_name = "ENDS")]
    line_ends: Option<LineEndsName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum LineEndsName {
    Lf,
    Crlf,
}

impl LineEndsOption {
    pub fn get(self) -> LineEnds {
        match self.line_ends {
            None => LineEnds::default(),
            Some(LineEndsName::Lf) => LineEnds::Lf,
            Some(LineEndsName::Crlf) => LineEnds::Crlf,
        }
    }
}

#[derive(Args)]
pub struct ConstantOptions {
    /// Change a constant, as recompiling did; may be repeated
    ///
    /// ALENTH (chord, ft), TTZERO (total temperature, °R), PTZERO (total pressure, psia), UCRIT
    /// (critical speed, ft/s), AK (γ), UIN (inlet velocity, ft/s), ARC (ft, unused), DIA
    /// (leading-edge diameter, ft), DX (step, ft), PRINT (distance between stations, ft).
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Take constants from this file: NAME=VALUE lines, or your edited Fortran source
    ///
    /// A source gives its ten constants, and a warning for each change that may alter the numbers.
    /// Each constant comes from the first of these that names it: --set; this file;
    /// bladeheat.constants in the deck's folder; the file that BLADEHEAT_CONSTANTS names;
    /// NAME.constants beside this program, if it was called as NAME.
    #[arg(long, value_name = "FILE")]
    constants: Option<PathBuf>,
    /// Give up past this many steps
    #[arg(long, value_name = "N", default_value_t = Limits::default().steps,
          value_parser = clap::value_parser!(u32).range(1..=i64::from(i32::MAX)))]
    max_steps: u32,
    /// Give up past this many lines of O.OUT and fort.1
    #[arg(long, value_name = "N", default_value_t = Limits::default().lines)]
    max_lines: u64,
}

impl ConstantOptions {
    /// The limits. The constants are chosen for each deck, from [`Self::sources`].
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        (settings.limits.steps, settings.limits.lines) = (self.max_steps, self.max_lines);
        settings
    }

    pub fn sources(&self) -> Result<ConstantSources, Error> {
        constant_sources(&self.set, self.constants.as_deref())
    }
}

/// Every source of constants but a deck's own folder. It prints their notes.
pub fn constant_sources(set: &[String], file: Option<&Path>) -> Result<ConstantSources, Error> {
    let mut sources = ConstantSources::default();
    set.iter()
        .try_for_each(|assignment| sources.set(assignment))?;
    file.map_or(Ok(()), |path| sources.read_file(path))?;
    sources.read_surroundings()?;
    console::notes(sources.notes());
    sources.fortran().for_each(console::compare_with_thesis);
    Ok(sources)
}

#[derive(Args)]
pub struct MarchOptions {
    #[command(flatten)]
    constants: ConstantOptions,
    /// The width of REAL; f64 is the original built with -fdefault-real-8 [default: f32, unless a file of constants has PRECISION=f64]
    #[arg(long)]
    precision: Option<PrecisionName>,
    /// Where powers and logarithms come from; portable gives the same bytes on every platform
    #[arg(long, default_value = "system")]
    libm: LibmName,
    /// Mend one of the original's faults, or `all`; `bladeheat quirks` lists them
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    fix: Vec<String>,
    /// Run the program one step at a time, as the Fortran does; it is slower, and gives the same bytes
    #[arg(long)]
    plain: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum PrecisionName {
    F32,
    F64,
}

#[derive(Clone, Copy, ValueEnum)]
enum LibmName {
    System,
    Portable,
}

impl MarchOptions {
    pub fn assignments(&self) -> &[String] {
        &self.constants.set
    }

    pub fn sources(&self) -> Result<ConstantSources, Error> {
        let mut sources = self.constants.sources()?;
        sources.set_precision(self.precision());
        Ok(sources)
    }

    fn precision(&self) -> Option<Precision> {
        self.precision.map(|name| match name {
            PrecisionName::F32 => Precision::Single,
            PrecisionName::F64 => Precision::Double,
        })
    }

    pub fn is_for_decks_only(&self) -> bool {
        self.constants.constants.is_some()
            || self.plain
            || !matches!(
                (self.precision, self.libm, &self.fix[..]),
                (None | Some(PrecisionName::F32), LibmName::System, [])
            )
    }

    pub fn settings(&self) -> Result<Settings, Error> {
        let mut settings = self.constants.settings();
        settings.plain = self.plain;
        settings.precision = self.precision().unwrap_or_default();
        settings.libm = match self.libm {
            LibmName::System => Libm::System,
            LibmName::Portable => Libm::Portable,
        };
        for name in &self.fix {
            settings.fixes = settings.fixes.with_named(name).map_err(|error| {
                let names: Vec<&str> = Quirk::mendable().map(Quirk::name).collect();
                Error::new(
                    format!("--fix: {error}"),
                    format!("choose from all, {}", names.join(", ")),
                )
            })?;
        }
        Ok(settings)
    }
}

#[derive(Args)]
pub struct ToleranceOptions {
    /// Relative tolerance, overall (1e-5) or for one quantity (HL=1e-4); XT is the transition point
    #[arg(long, value_name = "[NAME=]R", allow_negative_numbers = true)]
    rtol: Vec<String>,
    /// Absolute tolerance, overall or for one quantity; a number may meet either tolerance
    #[arg(long, value_name = "[NAME=]A", allow_negative_numbers = true)]
    atol: Vec<String>,
    #[command(flatten)]
    within: WithinOption,
}

impl ToleranceOptions {
    pub fn get(&self) -> Result<Tolerances, Error> {
        let tolerances = Tolerances::parse(&self.rtol, &self.atol)?;
        match (tolerances.any(), self.within.get()) {
            (false, within) => Ok(within),
            (true, within) if within.any() => Err(Error::new(
                "--within rounding takes the place of --rtol and --atol",
                "give one or the other",
            )),
            (true, _) => Ok(tolerances),
        }
    }
}

#[derive(Args)]
pub struct WithinOption {
    /// Accept an output that rounding alone could have made, as from another compiler
    #[arg(long, value_name = "WHAT")]
    within: Option<Within>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Within {
    Rounding,
}

impl WithinOption {
    pub fn get(&self) -> Tolerances {
        self.within
            .map_or_else(Tolerances::default, |Within::Rounding| {
                Tolerances::default().or_rounding()
            })
    }
}

#[derive(Args)]
pub struct Exports {
    /// Also write every station as CSV; - is standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    figure: PlotOptions,
    /// Print everything as JSON, in place of the table
    #[arg(long)]
    json: bool,
}

type Render<T> = fn(&T) -> String;

impl Exports {
    /// `panels` are all that the command can draw.
    pub fn plan(&self, panels: &[&str]) -> Result<Plan, Error> {
        let plan = self.figure.plan(
            Plan::default().writes(Kind::Named("--csv"), &self.csv),
            panels,
        )?;
        Ok(plan.prints("--json", self.json))
    }

    pub fn write<T: Serialize>(
        &self,
        outputs: &Outputs,
        result: &T,
        [text, csv]: [Render<T>; 2],
        figure: fn(&T) -> Figure,
    ) -> Result<(), Error> {
        self.figure.write(outputs, || figure(result))?;
        outputs.write(&self.csv, || csv(result))?;
        outputs.print(&if self.json {
            json(result)
        } else {
            text(result)
        })
    }
}

#[derive(Args)]
pub struct ArchiveOptions {
    /// Take every run in or under the folders
    #[arg(long, short)]
    pub recursive: bool,
    /// Also take files of this name as outputs, as in 'run*.txt'; may be repeated
    #[arg(long, value_name = "GLOB")]
    listing: Vec<String>,
}

impl ArchiveOptions {
    pub fn output_names(&self) -> Result<OutputNames, Error> {
        OutputNames::matching(&self.listing)
    }
}

#[derive(Args)]
pub struct OldBinaryOptions {
    /// Your old binary, which is run in scratch folders; or its Fortran source, which is built with $FC or gfortran
    #[arg(long, value_name = "EXE|FILE.f")]
    against: Option<PathBuf>,
    /// Stop the old binary after this long on one deck
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    timeout: Duration,
}

impl OldBinaryOptions {
    /// If it is built from a source, that source joins the `sources` of constants. The second value is then whether
    /// some constants could not be read there, and must be found by running it.
    pub fn binary(
        &self,
        sources: &mut ConstantSources,
        settings: &Settings,
    ) -> Result<(Option<OldBinary>, bool), Error> {
        let Some(path) = &self.against else {
            return Ok((None, false));
        };
        let mut binary =
            OldBinary::find_or_build(path, self.timeout, sources.precision_or(settings))?;
        let Some(built) = &binary.built else {
            binary.names = sources.file_names()?;
            return Ok((Some(binary), false));
        };
        if sources
            .fortran()
            .all(|other| other.bytes != built.source.bytes)
        {
            sources.add_fortran(built.source.clone());
            console::compare_with_thesis(&built.source);
        }
        let unknown = sources.forget_unknown();
        console::notes(
            unknown.iter().map(|(_, error)| {
                format!("{}; it is found by running the program", error.message())
            }),
        );
        let in_use = sources.choose(None, &Settings::default())?.in_use;
        let lacks_some = in_use
            .iter()
            .any(|own| own.origin == ConstantOrigin::Default && own.name != "ARC");
        Ok((Some(binary), lacks_some || !unknown.is_empty()))
    }
}

/// A binary whose names nothing else gives has those of the first of its owner's `folders` that has its own.
pub fn take_names(binary: &mut OldBinary, folders: &[RunFolder]) {
    let named = folders
        .iter()
        .map(RunFolder::folder)
        .find(|folder| !folder.names().are_usual());
    if let Some(folder) = named.filter(|_| binary.built.is_none() && binary.names.are_usual()) {
        binary.names = folder.names().clone();
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("give a number of seconds, more than zero")
}
