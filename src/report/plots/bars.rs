//! Relative changes as named bars, on a logarithmic axis in per cent.

use plotters::prelude::*;

use super::axis::{Axis, Scale};
use super::chart::{FONT, GRID, NARROW, canvas};
use crate::numeric::percent;

/// The axis runs between these powers of ten, in per cent.
const LEAST: f64 = -4.0;
const MOST: f64 = 2.0;

/// A bar for each (name, fraction, colour), with its name and size written above it.
pub(super) fn bars_svg(title: &str, bars: &[(&str, f64, RGBColor)]) -> String {
    let count = bars.len().max(1) as f64;
    canvas(NARROW, 80 + 30 * count as u32, |area| {
        let mut builder = ChartBuilder::on(&area);
        builder
            .caption(title, (FONT, 20))
            .margin_left(24)
            .margin_right(24)
            .margin_bottom(8)
            .x_label_area_size(44);
        let mut chart =
            builder.build_cartesian_2d(Axis::new(Scale::Logarithmic, LEAST..MOST, 7), 0.0..count)?;
        chart
            .configure_mesh()
            .disable_y_mesh()
            .bold_line_style(GRID)
            .label_style((FONT, 15))
            .axis_desc_style((FONT, 17))
            .x_label_formatter(&|&x| Scale::Logarithmic.label(x))
            .x_desc("largest change (%)")
            .draw()?;
        for (row, &(name, size, colour)) in bars.iter().enumerate() {
            let (top, end) = (count - row as f64, (100.0 * size).log10().clamp(LEAST, MOST));
            let label = Text::new(format!("{name}: {}", percent(size)), (LEAST, top - 0.1), (FONT, 15));
            chart.draw_series([Rectangle::new([(LEAST, top - 0.9), (end, top - 0.6)], colour.filled())])?;
            chart.draw_series([label])?;
        }
        Ok(())
    })
}
