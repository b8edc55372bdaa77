//! `bladeheat cascade`, which solves the potential flow through a row of blades.

use std::path::PathBuf;

use clap::Args;
use clap::builder::TypedValueParser;

use super::case_options::SuggestedNames;
use super::console;
use super::exports::{ExportOptions, Renderers};
use super::notes::Note;
use super::outputs::{EXIT_SUCCESS, Outputs};
use crate::Error;
use crate::files::{ProfileOptions, table_file};
use crate::predict::cascade::{Cascade as CascadeProblem, CascadeMethod, Profile, TrailingEdge};
use crate::report::plots::cascade_figure;
use crate::report::{cascade_csv, cascade_text};

/// The panels of the figure that `--plot-panels` can choose from.
const PLOT_PANELS: &[&str] = &["mach", "velocity", "blade"];

/// Find the surface velocity of a blade in a cascade from its shape
#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Cascade {
    /// The blade's shape: a Selig, Lednicer or MISES file, or a table of x and y
    ///
    /// The flow comes from the side of low x. To choose a sheet of a workbook, write
    /// BOOK.xlsx#SHEET.
    profile: PathBuf,
    /// The distance between blades along y, in the profile's unit [default: from a MISES file]
    #[arg(long, value_name = "P")]
    pitch: Option<f64>,
    /// The direction of the inflow in degrees, measured from the x axis towards the y axis
    #[arg(long, value_name = "DEG")]
    inlet_angle: f64,
    /// Correct for compressibility, with this inlet Mach number
    #[arg(long, value_name = "M")]
    mach: Option<f64>,
    /// The ratio of specific heats, for the correction that --mach makes
    #[arg(long, default_value_t = 1.4, requires = "mach")]
    gamma: f64,
    /// The number of panels on the blade's surface, from 20 to 2000
    #[arg(long, value_name = "N", default_value_t = default_panel_count())]
    panels: usize,
    /// Name each of the file's columns, as in "-,x,y". A column named - is ignored
    #[arg(long, value_name = "NAMES", allow_hyphen_values = true)]
    columns: Option<String>,
    /// The kind of trailing edge [default: judged from the shape]
    #[arg(
        long,
        value_name = "KIND",
        value_parser = SuggestedNames::of(TrailingEdge::ALL, TrailingEdge::name)
            .try_map(|name| name.parse::<TrailingEdge>())
    )]
    trailing_edge: Option<TrailingEdge>,
    /// How to solve the flow. The conformal mapping is an independent check, for thin blades only
    #[arg(
        long,
        value_name = "NAME",
        default_value = "panels",
        value_parser = SuggestedNames::of(CascadeMethod::ALL, CascadeMethod::name)
            .try_map(|name| name.parse::<CascadeMethod>())
    )]
    method: CascadeMethod,
    #[command(flatten)]
    exports: ExportOptions,
}

impl Cascade {
    pub fn run(self) -> Result<u8, Error> {
        let plan = self.exports.plan(PLOT_PANELS)?;
        let outputs = Outputs::planned(plan.reads([table_file(&self.profile)]))?;

        let profile = self.read_profile()?;
        let Some(pitch) = self.pitch.or(profile.pitch) else {
            let remedy = "give --pitch, in the profile's unit";
            return Err(Error::in_file(
                &self.profile,
                "this file gives no pitch",
                remedy,
            ));
        };

        let mut problem = CascadeProblem::new(pitch, self.inlet_angle);
        problem.panels = self.panels;
        problem.compressible = self.mach.map(|mach| (mach, self.gamma));
        problem.method = self.method;
        let flow = problem.solve(&profile)?;

        if self.pitch.is_none() {
            console::note(Note::PitchFromFile(pitch));
        }
        console::notes(&flow.notes);
        console::warnings(&flow.warnings);

        let renderers = Renderers {
            text: cascade_text,
            csv: cascade_csv,
            figure: cascade_figure,
        };
        self.exports.write(&outputs, &flow, renderers)?;
        Ok(EXIT_SUCCESS)
    }

    fn read_profile(&self) -> Result<Profile, Error> {
        let mut options = ProfileOptions::default();
        options.columns = self.columns.clone();
        options.trailing_edge = self.trailing_edge;
        Profile::read_with(&self.profile, &options)
    }
}

/// The library's default number of panels, which does not depend on the pitch or the angle.
fn default_panel_count() -> usize {
    let any_pitch = 1.0;
    let any_angle = 0.0;
    CascadeProblem::new(any_pitch, any_angle).panels
}
