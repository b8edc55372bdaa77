//! The options of a figure.

use std::path::PathBuf;

use clap::Args;

use super::outputs::Outputs;
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::report::plots::{Figure, Style};

/// Pixels in each unit of a size.
const UNITS: [(&str, f64); 6] = [
    ("px", 1.0),
    ("pt", 96.0 / 72.0),
    ("mm", 96.0 / 25.4),
    ("cm", 96.0 / 2.54),
    ("in", 96.0),
    ("", 1.0),
];
/// In pixels. Below about 6 cm the labels leave no room for the curves.
const WIDTHS: (f64, f64) = (219.0, 10_000.0);

#[derive(Args)]
pub struct PlotOptions {
    /// Also draw the result, as SVG
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// The figure's title; '' leaves out every title
    #[arg(
        long,
        value_name = "TEXT",
        visible_alias = "title",
        requires = "plot",
        allow_hyphen_values = true
    )]
    plot_title: Option<String>,
    /// Its width, or width and height, in mm, cm, in, pt or px: 85mm, 170x120mm
    #[arg(long, value_name = "W[xH]", visible_alias = "size", requires = "plot", value_parser = size)]
    plot_size: Option<(f64, Option<f64>)>,
    /// Its panels, from the top down, as in h,mach; a wrong name lists them
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "plot")]
    plot_panels: Vec<String>,
}

impl PlotOptions {
    /// The plan with the figure in it. `panels` are all that the command can draw.
    pub fn plan(&self, plan: Plan, panels: &[&str]) -> Result<Plan, Error> {
        match self
            .style()
            .panels
            .iter()
            .find(|name| !panels.contains(&name.as_str()))
        {
            Some(name) => Err(Error::new(
                format!("--plot-panels: there is no panel `{name}`"),
                format!("choose among {}", panels.join(", ")),
            )),
            None => Ok(plan.writes(Kind::Plot("--plot"), &self.plot)),
        }
    }

    pub fn write(&self, outputs: &Outputs, figure: impl FnOnce() -> Figure) -> Result<(), Error> {
        let Some(path) = &self.plot else {
            return Ok(());
        };
        let svg = figure()
            .styled(&self.style())
            .map_err(|(cause, remedy)| Error::in_file(path, cause, remedy))?;
        outputs.write([path], || svg.clone())
    }

    fn style(&self) -> Style {
        let panels = self
            .plot_panels
            .iter()
            .map(|name| name.trim().to_lowercase())
            .collect();
        Style {
            title: self.plot_title.clone(),
            size: self.plot_size,
            panels,
        }
    }
}

/// A width without a unit has the height's.
fn size(text: &str) -> Result<(f64, Option<f64>), String> {
    let text = text
        .to_lowercase()
        .replace(' ', "")
        .replace("px", "!")
        .replace('×', "x");
    let parts: Vec<String> = text
        .split('x')
        .map(|part| part.replace('!', "px"))
        .collect();
    let split = |part: &str| {
        UNITS.iter().find_map(|&(name, unit)| {
            Some((part.strip_suffix(name)?.parse::<f64>().ok()?, name, unit))
        })
    };
    let sizes = match parts
        .iter()
        .map(|part| split(part))
        .collect::<Option<Vec<_>>>()
        .as_deref()
    {
        Some(&[(width, _, unit)]) => (width * unit, None),
        Some(&[(width, name, own), (height, _, unit)]) => (
            width * if name.is_empty() { unit } else { own },
            Some(height * unit),
        ),
        _ => return Err("write a width, or a width and a height, as in 85mm or 170x120mm".into()),
    };
    let fits = (WIDTHS.0..=WIDTHS.1).contains(&sizes.0)
        && sizes
            .1
            .is_none_or(|height| (1.0..=WIDTHS.1).contains(&height));
    fits.then_some(sizes).ok_or(format!("the width is from {} px (58 mm) to {} px, which is also the greatest height; without a unit, a size is in px", WIDTHS.0, WIDTHS.1))
}
