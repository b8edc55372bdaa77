//! Relative changes as named bars, on a logarithmic axis in per cent.

use super::axis::{Axis, Scale};
use super::figure::{NARROW, NARROW_LETTER};
use super::svg::{Anchor, Canvas, Colour, GRID, Pen};
use crate::numeric::percent;

/// The axis runs between these powers of ten, in per cent.
const LEAST: f64 = -4.0;
const MOST: f64 = 2.0;
/// In pixels: the margin at each side, and the height of a bar with its name.
const MARGIN: f64 = 24.0;
const ROW: f64 = 30.0;

/// A bar for each (name, fraction, colour), with its name and size written above it.
pub(super) fn bars_svg(title: &str, bars: &[(&str, f64, Colour)]) -> String {
    let (axis, mut canvas) = (
        Axis::new(Scale::Logarithmic, LEAST..MOST, 7),
        Canvas::default(),
    );
    let x = |place: f64| MARGIN + axis.share(place.clamp(LEAST, MOST)) * (NARROW - 2.0 * MARGIN);
    let bottom = ROW * (bars.len() + 1) as f64;
    canvas.text(
        (NARROW / 2.0, ROW / 2.0),
        &title.into(),
        1.1 * NARROW_LETTER,
        Anchor::Middle,
    );
    for &tick in &axis.ticks {
        canvas.line(&[(x(tick), ROW), (x(tick), bottom)], Pen::solid(GRID, 0.7));
        canvas.text(
            (x(tick), bottom + ROW / 3.0),
            &Scale::Logarithmic.label(tick).into(),
            NARROW_LETTER,
            Anchor::Middle,
        );
    }
    canvas.text(
        (NARROW / 2.0, bottom + ROW),
        &"largest change (%)".into(),
        NARROW_LETTER,
        Anchor::Middle,
    );
    for (&(name, size, colour), row) in bars.iter().zip(1..) {
        let top = ROW * f64::from(row);
        canvas.text(
            (MARGIN, top + 0.3 * ROW),
            &format!("{name}: {}", percent(size)).into(),
            NARROW_LETTER,
            Anchor::Start,
        );
        canvas.block(
            (MARGIN, top + 0.6 * ROW),
            (x((100.0 * size).log10().max(LEAST)), top + 0.9 * ROW),
            colour,
            1.0,
        );
    }
    canvas.finished(NARROW, bottom + 1.5 * ROW)
}
