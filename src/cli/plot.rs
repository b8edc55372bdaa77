//! `--plot`, and the options that set the figure's title, size and panels.

use std::path::PathBuf;

use clap::Args;

use super::outputs::Outputs;
use crate::Error;
use crate::files::output::{Kind, Plan};
use crate::report::plots::{Figure, Style};

/// The units of `--plot-size`, each with its length in pixels. SVG has 96 pixels to the inch.
const UNITS: [(&str, f64); 5] = [
    ("px", 1.0),
    ("pt", 96.0 / 72.0),
    ("mm", 96.0 / 25.4),
    ("cm", 96.0 / 2.54),
    ("in", 96.0),
];
/// The smallest width, in pixels. Below about 6 cm the labels leave no room for the curves.
const MIN_WIDTH: f64 = 219.0;
/// The smallest height, in pixels. The figure itself refuses a height that its panels do not fit.
const MIN_HEIGHT: f64 = 1.0;

/// The largest width or height, in pixels.
const MAX_LENGTH: f64 = 10_000.0;

/// The options of a figure.
#[derive(Args)]
pub struct PlotOptions {
    /// Also draw the result in this file, as SVG
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// The figure's title. Use '' to leave out every title
    #[arg(
        long,
        value_name = "TEXT",
        visible_alias = "title",
        requires = "plot",
        allow_hyphen_values = true
    )]
    plot_title: Option<String>,
    /// The figure's width, or its width and height, in mm, cm, in, pt or px: 85mm, 170x120mm
    #[arg(
        long,
        value_name = "W[xH]",
        visible_alias = "size",
        requires = "plot",
        value_parser = Size::parse
    )]
    plot_size: Option<Size>,
    /// The figure's panels from top to bottom, as in h,mach. An unknown name lists the choices
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "plot")]
    plot_panels: Vec<String>,
}

impl PlotOptions {
    /// Adds the figure to a plan. It fails if `--plot-panels` names a panel that is not among the
    /// command's `known_panels`.
    pub fn add_to_plan(&self, plan: Plan, known_panels: &[&str]) -> Result<Plan, Error> {
        for name in self.panels() {
            if !known_panels.contains(&name.as_str()) {
                return Err(Error::new(
                    format!("--plot-panels: there is no panel `{name}`"),
                    format!("choose among {}", known_panels.join(", ")),
                ));
            }
        }
        Ok(plan.writes(Kind::Plot("--plot"), &self.plot))
    }

    /// Calls `draw` and writes its figure, if `--plot` was given.
    pub fn write(&self, outputs: &Outputs, draw: impl FnOnce() -> Figure) -> Result<(), Error> {
        let Some(path) = &self.plot else {
            return Ok(());
        };
        let style = Style {
            title: self.plot_title.clone(),
            size: self.plot_size.map(|size| (size.width, size.height)),
            panels: self.panels(),
        };
        let svg = draw()
            .styled_svg(&style)
            .map_err(|error| Error::in_file(path, error.cause, error.remedy))?;
        outputs.write([path], || svg.clone())
    }

    fn panels(&self) -> Vec<String> {
        let names = self.plot_panels.iter();
        names.map(|name| name.trim().to_lowercase()).collect()
    }
}

/// The size of a figure, in pixels.
#[derive(Clone, Copy)]
struct Size {
    width: f64,
    height: Option<f64>,
}

impl Size {
    /// Parses the value of `--plot-size`, and checks it against the limits.
    fn parse(text: &str) -> Result<Self, String> {
        let Some(size) = Self::from_text(text) else {
            return Err("write a width, or a width and a height, as in 85mm or 170x120mm".into());
        };

        let width_fits = (MIN_WIDTH..=MAX_LENGTH).contains(&size.width);
        let height_fits = size
            .height
            .is_none_or(|height| (MIN_HEIGHT..=MAX_LENGTH).contains(&height));
        if !(width_fits && height_fits) {
            return Err(format!(
                "the width is from {MIN_WIDTH} px (58 mm) to {MAX_LENGTH} px, and the height is at \
                 most {MAX_LENGTH} px. A size without a unit is in px"
            ));
        }
        Ok(size)
    }

    fn from_text(text: &str) -> Option<Self> {
        let text = text.to_lowercase().replace(' ', "");
        let Some((width, height)) = split_width_and_height(&text) else {
            return Some(Self {
                width: Length::parse(&text)?.in_pixels(),
                height: None,
            });
        };

        let mut width = Length::parse(width)?;
        let height = Length::parse(height)?;
        // In 170x120mm, the unit applies to both numbers.
        width.pixels_per_unit = width.pixels_per_unit.or(height.pixels_per_unit);
        Some(Self {
            width: width.in_pixels(),
            height: Some(height.in_pixels()),
        })
    }
}

/// Splits a size at the first `×`, or `x` that is not part of the unit `px`.
fn split_width_and_height(text: &str) -> Option<(&str, &str)> {
    for (index, separator) in text.match_indices(['x', '×']) {
        let before = &text[..index];
        let is_part_of_px = separator == "x" && before.ends_with('p');
        if !is_part_of_px {
            return Some((before, &text[index + separator.len()..]));
        }
    }
    None
}

/// A width or a height as the user wrote it.
struct Length {
    number: f64,
    /// The size of its unit, or `None` if it has no unit.
    pixels_per_unit: Option<f64>,
}

impl Length {
    fn parse(text: &str) -> Option<Self> {
        for (unit, pixels) in UNITS {
            if let Some(number) = text.strip_suffix(unit) {
                return Some(Self {
                    number: number.parse().ok()?,
                    pixels_per_unit: Some(pixels),
                });
            }
        }
        Some(Self {
            number: text.parse().ok()?,
            pixels_per_unit: None,
        })
    }

    fn in_pixels(&self) -> f64 {
        self.number * self.pixels_per_unit.unwrap_or(1.0)
    }
}
