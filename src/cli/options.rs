//! Options that several commands share.

use std::path::{Path, PathBuf};

use bladeheat::Error;
use bladeheat::batch::Shard;
use bladeheat::fidelity::Tolerances;
use bladeheat::files::Reading;
use bladeheat::fortran::{Libm, Precision};
use bladeheat::legacy::{Limits, Quirk, Settings};
use clap::{Args, ValueEnum};
use serde::Serialize;

use super::console;

#[derive(Args, Default, Clone, Copy)]
pub struct ReadingOption {
    /// Read the deck exactly as the old program did, even where it stops or misreads
    #[arg(long)]
    bug_for_bug: bool,
}

impl ReadingOption {
    pub fn get(self) -> Reading {
        if self.bug_for_bug { Reading::BugForBug } else { Reading::AsMeant }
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
    /// Give up past this many steps
    #[arg(long, value_name = "N", default_value_t = Limits::default().steps,
          value_parser = clap::value_parser!(u32).range(1..=i64::from(i32::MAX)))]
    max_steps: u32,
    /// Give up past this many lines of O.OUT and fort.1
    #[arg(long, value_name = "N", default_value_t = Limits::default().lines)]
    max_lines: u64,
}

impl ConstantOptions {
    pub fn settings(&self) -> Result<Settings, Error> {
        let mut settings = Settings::default();
        (settings.limits.steps, settings.limits.lines) = (self.max_steps, self.max_lines);
        for assignment in &self.set {
            settings.constants.assign(assignment).map_err(|error| {
                Error::new(
                    format!("--set {assignment}: {error}"),
                    "`bladeheat legacy --help` lists the constants and their units",
                )
            })?;
        }
        Ok(settings)
    }
}

#[derive(Args)]
pub struct MarchOptions {
    #[command(flatten)]
    constants: ConstantOptions,
    /// The width of REAL; f64 is the original built with -fdefault-real-8
    #[arg(long, default_value = "f32")]
    precision: PrecisionName,
    /// Where powers and logarithms come from; portable gives the same bytes on every platform
    #[arg(long, default_value = "system")]
    libm: LibmName,
    /// Mend one of the original's faults, or `all`; `bladeheat quirks` lists them
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    fix: Vec<String>,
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

    pub fn is_for_decks_only(&self) -> bool {
        !matches!((self.precision, self.libm, &self.fix[..]), (PrecisionName::F32, LibmName::System, []))
    }

    pub fn settings(&self) -> Result<Settings, Error> {
        let mut settings = self.constants.settings()?;
        settings.precision = match self.precision {
            PrecisionName::F32 => Precision::Single,
            PrecisionName::F64 => Precision::Double,
        };
        settings.libm = match self.libm {
            LibmName::System => Libm::System,
            LibmName::Portable => Libm::Portable,
        };
        for name in &self.fix {
            settings.fixes = settings.fixes.with_named(name).map_err(|error| {
                let names: Vec<&str> = Quirk::mendable().map(Quirk::name).collect();
                Error::new(format!("--fix: {error}"), format!("choose from all, {}", names.join(", ")))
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
}

impl ToleranceOptions {
    pub fn get(&self) -> Result<Tolerances, Error> {
        Tolerances::parse(&self.rtol, &self.atol)
    }
}

#[derive(Args)]
pub struct Exports {
    /// Also write every station as CSV; - is standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also draw the result, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print everything as JSON, in place of the table
    #[arg(long)]
    json: bool,
}

type Render<T> = fn(&T) -> String;

impl Exports {
    pub fn check(&self, is_free: impl Fn(&Path) -> Result<(), Error>) -> Result<(), Error> {
        console::check_exports(&self.csv, &self.plot, is_free)
    }

    /// Writes the files asked for, and prints the result unless one of them took standard output.
    pub fn write<T: Serialize>(
        &self,
        result: &T,
        text: Render<T>,
        csv: Render<T>,
        svg: Render<T>,
    ) -> Result<(), Error> {
        for (path, render) in [(&self.csv, csv), (&self.plot, svg)] {
            path.iter().try_for_each(|path| console::export(path, &render(result)))?;
        }
        if self.csv.iter().chain(&self.plot).any(|path| console::is_stdout(path)) {
            return Ok(());
        }
        console::print(&if self.json { console::json(result) } else { text(result) })
    }
}

#[derive(Args)]
pub struct BatchOptions {
    /// Do only the I-th of N equal parts of the job, for a Slurm array or GNU parallel; I is from 1 to N
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Use this many threads [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl BatchOptions {
    /// Sets up the threads, and returns the part of the job to do.
    pub fn start(&self) -> Shard {
        if let Some(jobs) = self.jobs {
            // It fails only if the pool exists already, and nothing has used it yet.
            let _ = rayon::ThreadPoolBuilder::new().num_threads(jobs.into()).build_global();
        }
        self.shard.unwrap_or_default()
    }
}
