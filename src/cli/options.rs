//! Groups of options for the commands that run the old program's decks or compare its outputs.
//!
//! A command includes a group with `#[command(flatten)]`. The group's methods turn the flags into
//! the library's types.
//!
//! The *port* is bladeheat's copy of the old program.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, value_parser};

use super::console;
use super::renamed::warn_if_renamed_without_constants;
use crate::Error;
use crate::fidelity::Tolerances;
use crate::files::{ChosenConstants, ConstantSources, Folder, LineEnds, OutputNames, Reading};
use crate::fortran::{Libm, Precision};
use crate::legacy::{Limits, Quirk, Settings};
use crate::report::constants_summary;

/// The option that says how a deck is read.
#[derive(Args, Default, Clone, Copy)]
pub struct ReadingOption {
    /// Read the deck exactly as the old program did, even where it stops or misreads a number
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

/// The option that chooses the line ends of O.OUT.
#[derive(Args, Default, Clone, Copy)]
pub struct LineEndsOption {
    /// The line ends of O.OUT [default: crlf on Windows and lf elsewhere, as with gfortran]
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

/// The options that set the old program's constants, and limit the length of a run.
#[derive(Args)]
pub struct ConstantOptions {
    /// Change one of the constants that were compiled into the old program. May be repeated
    ///
    /// The constants are ALENTH (chord, ft), TTZERO (total temperature, °R), PTZERO (total
    /// pressure, psia), UCRIT (critical speed, ft/s), AK (γ), UIN (inlet velocity, ft/s), ARC (ft,
    /// unused), DIA (leading-edge diameter, ft), DX (step, ft) and PRINT (distance between
    /// stations, ft).
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Read constants from this file, which holds NAME=VALUE lines or your edited Fortran source
    ///
    /// From a source, bladeheat takes the ten constants, and warns about any other edit that may
    /// change the results.
    ///
    /// Each constant comes from the first of these that sets it: --set; this file;
    /// bladeheat.constants in the deck's folder; the file that BLADEHEAT_CONSTANTS names;
    /// NAME.constants beside this program, if the program was called as NAME.
    #[arg(long, value_name = "FILE")]
    constants: Option<PathBuf>,
    /// Stop a run that needs more than this many steps
    #[arg(
        long,
        value_name = "N",
        default_value_t = Limits::default().steps,
        value_parser = value_parser!(u32).range(1..=i64::from(i32::MAX))
    )]
    max_steps: u32,
    /// Stop a run that writes more than this many lines to O.OUT and fort.1
    #[arg(long, value_name = "N", default_value_t = Limits::default().lines)]
    max_lines: u64,
}

impl ConstantOptions {
    /// The default settings, with the limits applied. The constants are not in them yet, because
    /// they are chosen for each deck from [`Self::sources`].
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.limits.steps = self.max_steps;
        settings.limits.lines = self.max_lines;
        settings
    }

    /// Reads the constants that apply to every deck, and prints any notes about them.
    pub fn sources(&self) -> Result<ConstantSources, Error> {
        read_constant_sources(&self.set, self.constants.as_deref())
    }
}

/// Reads the constants that apply to every deck, and prints any notes about them.
///
/// They come from the `assignments` of `--set`, the `file` of `--constants`, and the environment.
/// [`choose_constants`] adds those in a deck's folder.
pub fn read_constant_sources(
    assignments: &[String],
    file: Option<&Path>,
) -> Result<ConstantSources, Error> {
    let mut sources = ConstantSources::default();
    for assignment in assignments {
        sources.set(assignment)?;
    }
    if let Some(path) = file {
        sources.read_file(path)?;
    }
    sources.read_surroundings()?;

    console::notes(sources.notes());
    for fortran in sources.fortran() {
        console::compare_with_thesis(fortran);
    }
    Ok(sources)
}

/// Chooses the constants for the deck in `folder`. If any come from a file, which the user may have
/// forgotten, it prints them.
pub fn choose_constants(
    folder: &Folder,
    sources: &ConstantSources,
    settings: &Settings,
) -> Result<ChosenConstants, Error> {
    let chosen = folder.constants(sources, settings)?;
    console::notes(&chosen.notes);
    warn_if_renamed_without_constants(&chosen);

    if !chosen.files.is_empty() {
        let mut summary = format!("constants: {}", constants_summary(&chosen.in_use));
        if chosen.settings.precision == Precision::Double {
            summary += "; in double precision";
        }
        console::notes([summary]);
    }
    Ok(chosen)
}

/// All the options that say how the port runs a deck.
#[derive(Args)]
pub struct MarchOptions {
    #[command(flatten)]
    constants: ConstantOptions,
    /// The size of a Fortran REAL. f64 matches the old program built with -fdefault-real-8
    /// [default: f32, unless a constants file has PRECISION=f64]
    #[arg(long)]
    precision: Option<PrecisionName>,
    /// The maths library for powers and logarithms. `portable` gives the same bytes on every
    /// platform
    #[arg(long, default_value = "system")]
    libm: LibmName,
    /// Fix one of the old program's bugs, or `all` of them. `bladeheat quirks` lists the names
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    fix: Vec<String>,
    /// Run one step at a time, as the Fortran does. This is slower, and gives the same bytes
    #[arg(long)]
    plain: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum PrecisionName {
    F32,
    F64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum LibmName {
    System,
    Portable,
}

impl MarchOptions {
    /// The values of `--set`.
    pub fn assignments(&self) -> &[String] {
        &self.constants.set
    }

    /// Reads the constants that apply to every deck, and prints any notes about them.
    pub fn sources(&self) -> Result<ConstantSources, Error> {
        let mut sources = self.constants.sources()?;
        sources.set_precision(self.precision());
        Ok(sources)
    }

    /// Every setting except the constants, which are chosen for each deck from [`Self::sources`].
    pub fn settings(&self) -> Result<Settings, Error> {
        let mut settings = self.constants.settings();
        settings.plain = self.plain;
        settings.precision = self.precision().unwrap_or_default();
        settings.libm = match self.libm {
            LibmName::System => Libm::System,
            LibmName::Portable => Libm::Portable,
        };
        for name in &self.fix {
            settings.fixes = settings.fixes.with_named(name).map_err(|cause| {
                let names: Vec<&str> = Quirk::mendable().map(Quirk::name).collect();
                Error::new(
                    format!("--fix: {cause}"),
                    format!("choose from all, {}", names.join(", ")),
                )
            })?;
        }
        Ok(settings)
    }

    /// Whether an option was given that has an effect only when a deck is run. `--set` does not
    /// count, because `sweep` also uses it for the keys of a case.
    pub fn has_deck_only_option(&self) -> bool {
        self.constants.constants.is_some()
            || self.precision() == Some(Precision::Double)
            || self.libm != LibmName::System
            || !self.fix.is_empty()
            || self.plain
    }

    fn precision(&self) -> Option<Precision> {
        match self.precision? {
            PrecisionName::F32 => Some(Precision::Single),
            PrecisionName::F64 => Some(Precision::Double),
        }
    }
}

/// The options that say how far two outputs may differ and still agree.
#[derive(Args)]
pub struct ToleranceOptions {
    /// The relative tolerance, for every quantity (1e-5) or for one (HL=1e-4). XT is the transition
    /// point
    #[arg(long, value_name = "[NAME=]R", allow_negative_numbers = true)]
    rtol: Vec<String>,
    /// The absolute tolerance, for every quantity or for one. A number passes if it meets either
    /// tolerance
    #[arg(long, value_name = "[NAME=]A", allow_negative_numbers = true)]
    atol: Vec<String>,
    #[command(flatten)]
    within: WithinOption,
}

impl ToleranceOptions {
    pub fn get(&self) -> Result<Tolerances, Error> {
        let numeric = Tolerances::parse(&self.rtol, &self.atol)?;
        if !numeric.any() {
            return Ok(self.within.get());
        }
        if self.within.allows_rounding() {
            return Err(Error::new(
                "--within rounding cannot be combined with --rtol or --atol",
                "give one or the other",
            ));
        }
        Ok(numeric)
    }
}

/// The option `--within rounding`, which `recover` takes without the numeric tolerances.
#[derive(Args)]
pub struct WithinOption {
    /// Accept differences that rounding alone could cause, such as those between compilers
    #[arg(long, value_name = "WHAT")]
    within: Option<Within>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Within {
    Rounding,
}

impl WithinOption {
    pub fn allows_rounding(&self) -> bool {
        self.within == Some(Within::Rounding)
    }

    pub fn get(&self) -> Tolerances {
        if self.allows_rounding() {
            Tolerances::default().or_rounding()
        } else {
            Tolerances::default()
        }
    }
}

/// The options that say how to find the runs in an archive.
#[derive(Args)]
pub struct ArchiveOptions {
    /// Include every run in the folders and their subfolders
    #[arg(long, short)]
    pub recursive: bool,
    /// Also treat files with this name as outputs, as in 'run*.txt'. May be repeated
    #[arg(long, value_name = "GLOB")]
    listing: Vec<String>,
}

impl ArchiveOptions {
    /// The names of the files that count as outputs.
    pub fn output_names(&self) -> Result<OutputNames, Error> {
        OutputNames::matching(&self.listing)
    }
}
