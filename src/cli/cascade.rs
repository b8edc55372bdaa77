//! `bladeheat cascade`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::TypedValueParser;

use super::case_options::Names;
use super::options::Exports;
use super::outputs::Outputs;
use super::{DONE, console};
use crate::Error;
use crate::files::{ProfileOptions, table_file};
use crate::predict::cascade::{self, CascadeMethod, Profile, TrailingEdge};
use crate::report::plots::cascade_figure;
use crate::report::{cascade_csv, cascade_text};

/// Find the surface velocity of a blade in a cascade, from its shape
#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Cascade {
    /// A Selig, Lednicer or MISES file, or a table of x and y (BOOK.xlsx#SHEET names a sheet); the flow comes from low x
    profile: PathBuf,
    /// The distance between blades, along y, in the profile's unit [default: that of a MISES file]
    #[arg(long, value_name = "P")]
    pitch: Option<f64>,
    /// The direction of the inflow, from x towards y
    #[arg(long, value_name = "DEG")]
    inlet_angle: f64,
    /// The inlet Mach number, to correct for compressibility
    #[arg(long, value_name = "M")]
    mach: Option<f64>,
    /// The ratio of specific heats, for that correction
    #[arg(long, default_value_t = 1.4, requires = "mach")]
    gamma: f64,
    /// The number of panels, from 20 to 2000
    #[arg(long, value_name = "N", default_value_t = cascade::Cascade::new(1.0, 0.0).panels)]
    panels: usize,
    /// A name for each of the file's columns, as in "-,x,y"; `-` ignores one
    #[arg(long, value_name = "NAMES", allow_hyphen_values = true)]
    columns: Option<String>,
    /// The kind of trailing edge [default: judged from the shape]
    #[arg(long, value_name = "KIND", value_parser = Names::of(TrailingEdge::ALL, TrailingEdge::name).try_map(|name| name.parse::<TrailingEdge>()))]
    trailing_edge: Option<TrailingEdge>,
    /// How to find the flow; the conformal mapping is an independent check, for thin blades only
    #[arg(long, value_name = "NAME", default_value = "panels", value_parser = Names::of(CascadeMethod::ALL, CascadeMethod::name).try_map(|name| name.parse::<CascadeMethod>()))]
    method: CascadeMethod,
    #[command(flatten)]
    exports: Exports,
}

impl Cascade {
    pub fn run(self) -> Result<u8, Error> {
        let outputs = Outputs::planned(
            self.exports
                .plan(&["mach", "velocity", "blade"])?
                .reads([table_file(&self.profile)]),
        )?;
        let mut options = ProfileOptions::default();
        (options.columns, options.trailing_edge) = (self.columns, self.trailing_edge);
        let profile = Profile::read_with(&self.profile, &options)?;
        let pitch = self.pitch.or(profile.pitch).ok_or_else(|| {
            Error::in_file(
                &self.profile,
                "this file gives no pitch",
                "give --pitch, in the profile's unit",
            )
        })?;
        let mut cascade = cascade::Cascade::new(pitch, self.inlet_angle);
        (cascade.panels, cascade.compressible) =
            (self.panels, self.mach.map(|mach| (mach, self.gamma)));
        cascade.method = self.method;
        let flow = cascade.solve(&profile)?;
        console::notes(
            self.pitch
                .is_none()
                .then(|| format!("the pitch is the file's, {pitch}")),
        );
        console::notes(&flow.notes);
        console::warnings(&flow.warnings);
        self.exports
            .write(&outputs, &flow, [cascade_text, cascade_csv], cascade_figure)?;
        Ok(DONE)
    }
}
