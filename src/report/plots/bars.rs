//! A bar chart of relative changes, on a logarithmic axis in per cent. The audit's page uses it to
//! compare the sources of error.

use super::axis::{Axis, Scale};
use super::figure::{NARROW_FONT_SIZE, NARROW_WIDTH};
use super::layout::GRID_PEN;
use super::svg::{Anchor, Canvas, Colour};
use crate::numeric::percent;

/// The axis starts at ten to this power, which is 0.0001 %.
const MIN_EXPONENT: f64 = -4.0;
/// The axis ends at ten to this power, which is 100 %.
const MAX_EXPONENT: f64 = 2.0;
/// The axis has a tick at each power of ten, and this is their number.
const TICK_COUNT: usize = 7;
/// The margin at each side, in pixels.
const MARGIN: f64 = 24.0;
/// The height of a bar together with its caption, in pixels. The title takes one such row too.
const ROW_HEIGHT: f64 = 30.0;

/// One bar of the chart.
pub(super) struct Bar<'a> {
    pub name: &'a str,
    /// The relative change, as a fraction.
    pub change: f64,
    pub colour: Colour,
}

/// Draws horizontal bars, each with its name and its size written above it.
pub(super) fn bars_svg(title: &str, bars: &[Bar]) -> String {
    let axis = Axis::new(Scale::Logarithmic, MIN_EXPONENT..MAX_EXPONENT, TICK_COUNT);
    let pixel_x = |exponent: f64| {
        let fraction = axis.fraction(exponent.clamp(MIN_EXPONENT, MAX_EXPONENT));
        MARGIN + fraction * (NARROW_WIDTH - 2.0 * MARGIN)
    };
    let centre = NARROW_WIDTH / 2.0;
    let bottom = ROW_HEIGHT * (bars.len() + 1) as f64;
    let font_size = NARROW_FONT_SIZE;

    let mut canvas = Canvas::default();
    canvas.text(
        (centre, ROW_HEIGHT / 2.0),
        &title.into(),
        1.1 * font_size,
        Anchor::Middle,
    );

    for &tick in &axis.ticks {
        let x = pixel_x(tick);
        let label = Scale::Logarithmic.tick_label(tick).into();
        canvas.line(&[(x, ROW_HEIGHT), (x, bottom)], GRID_PEN);
        canvas.text(
            (x, bottom + ROW_HEIGHT / 3.0),
            &label,
            font_size,
            Anchor::Middle,
        );
    }
    let label = "largest change (%)".into();
    canvas.text(
        (centre, bottom + ROW_HEIGHT),
        &label,
        font_size,
        Anchor::Middle,
    );

    for (index, bar) in bars.iter().enumerate() {
        let top = ROW_HEIGHT * (index + 1) as f64;
        let caption = format!("{}: {}", bar.name, percent(bar.change)).into();
        canvas.text(
            (MARGIN, top + 0.3 * ROW_HEIGHT),
            &caption,
            font_size,
            Anchor::Start,
        );

        // Unlike `clamp`, `max` also turns NaN into a bar of no length.
        let exponent = (100.0 * bar.change).log10().max(MIN_EXPONENT);
        let top_left = (MARGIN, top + 0.6 * ROW_HEIGHT);
        let bottom_right = (pixel_x(exponent), top + 0.9 * ROW_HEIGHT);
        let opacity = 1.0;
        canvas.rectangle(top_left, bottom_right, bar.colour, opacity);
    }
    canvas.into_svg(NARROW_WIDTH, bottom + 1.5 * ROW_HEIGHT)
}
