//! A profile's points, from a Selig or Lednicer file or from a table.

use std::path::Path;

use super::sheet::{Heading, Sheet};
use super::units::{LENGTH, NUMBER};
use crate::Error;
use crate::numeric::Point;
use crate::predict::cascade::Profile;

const X: &[&str] = &["x", "xc", "xoverc"];
const Y: &[&str] = &["y", "yc", "yoverc"];
const EXPECTED: &str = "a profile is a Selig or Lednicer .dat file, or a table with the columns x and y";

/// No profile is this large in any unit, and the panel method takes powers of the coordinates.
const HUGE: f64 = 1e12;
/// A step between two points of more than this fraction of the profile's length goes from edge to edge.
const LEAP: f64 = 0.8;

impl Profile {
    /// Reads a Selig or Lednicer `.dat` file, or a table with the columns x and y.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let (points, unit) = read_points(path)?;
        Self::outline(path, points, unit)
    }
}

/// The points as they go round the profile, in the file's own unit, and that unit in metres if the
/// file names it.
fn read_points(path: &Path) -> Result<(Vec<Point>, Option<f64>), Error> {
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
            (Some(x), Some(y)) if x.abs().max(y.abs()) < HUGE => points.push(Point::new(x, y) / unit),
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
    let leaps = |from: usize, to: usize| (points[to] - points[from]).norm() > LEAP * length;
    if let Some(second) = (1..points.len()).find(|&i| leaps(i - 1, i) && leaps(points.len() - 1, 0)) {
        points[..second].reverse();
    }
    Ok((points, (has_unit == 1).then_some(unit)))
}
