//! A profile's points, from a Selig or Lednicer file or from a table.

use std::path::Path;

use super::sheet::{Heading, Sheet};
use super::units::{LENGTH, NUMBER};
use crate::Error;
use crate::numeric::Point;

const X: &[&str] = &["x", "xc", "xoverc"];
const Y: &[&str] = &["y", "yc", "yoverc"];
const EXPECTED: &str = "a profile is a Selig or Lednicer .dat file, or a table with the columns x and y";

/// The points as they go round the profile, in the file's own unit, and that unit in metres if the
/// file names it.
pub(in crate::predict) fn read(path: &Path) -> Result<(Vec<Point>, Option<f64>), Error> {
    let text = Sheet::read(path)?;
    let kinds = |names| [Heading(names, NUMBER), Heading(names, LENGTH)];
    let known = [kinds(X), kinds(Y)].concat();
    let columns = if Sheet::has_heading(&text, &known) { None } else { Some("x,y") };
    let sheet = Sheet::parse(text, &known, columns, EXPECTED)?;
    let ((has_unit, x), (_, y)) = (sheet.one_of(&kinds(X), EXPECTED)?, sheet.one_of(&kinds(Y), EXPECTED)?);
    let unit = x.unit.to_si(1.0);
    let mut points = Vec::new();
    for row in &sheet.rows {
        match (sheet.value(row, x)?, sheet.value(row, y)?) {
            (Some(x), Some(y)) if x.abs().max(y.abs()) < 1e12 => points.push(Point::new(x, y) / unit),
            _ => {
                return Err(sheet.error(
                    row,
                    "this point lacks a coordinate, or has a huge one",
                    "correct or remove the row",
                ));
            }
        }
    }

    // Lednicer's first line counts the points of each surface.
    if let [counts, rest @ ..] = &points[..]
        && counts.x.min(counts.y) >= 2.0
        && counts.x.fract() == 0.0
        && counts.x + counts.y == rest.len() as f64
    {
        points.remove(0);
    }
    // Two surfaces that both start at the same edge show as one leap along the chord, and another back.
    let length = points.iter().fold(0.0, |most, &point| f64::max(most, (point - points[0]).norm()));
    let leaps = |from: usize, to: usize| (points[to] - points[from]).norm() > 0.8 * length;
    if let Some(second) = (1..points.len()).find(|&i| leaps(i - 1, i) && leaps(points.len() - 1, 0)) {
        points[..second].reverse();
    }
    Ok((points, (has_unit == 1).then_some(unit)))
}
