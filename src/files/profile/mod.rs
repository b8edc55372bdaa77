//! A profile's points, from a Selig, Lednicer or MISES file, or from a table.

mod columns;

use std::path::Path;

use self::columns::Coordinates;
pub(super) use self::columns::{X, Y};
use super::sheet::{Column, Request, Sheet};
use crate::Error;
use crate::numeric::Point;
use crate::predict::cascade::{Profile, TrailingEdge, in_order_round};

/// No profile is this large in any unit, and the panel method takes powers of the coordinates.
const HUGE: f64 = 1e12;
/// MISES ends one element of a blade and starts the next with this value for both coordinates.
const NEXT_ELEMENT: f64 = 999.0;

/// What the user may say about a profile, where the file leaves it open.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ProfileOptions {
    /// A name for each column, separated by commas: `x`, `y`, or `-` for one to ignore. A unit may
    /// follow, as in `x_mm`.
    pub columns: Option<String>,
    /// The kind of trailing edge, in place of the one that the shape suggests.
    pub trailing_edge: Option<TrailingEdge>,
}

impl Profile {
    /// Reads a Selig, Lednicer or MISES file, or a table with the columns x and y.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::read_with(path, &ProfileOptions::default())
    }

    /// The same, with the user's word on what the file leaves open.
    pub fn read_with(path: &Path, options: &ProfileOptions) -> Result<Self, Error> {
        let sheet = Request {
            columns: options.columns.as_deref(),
            how_to_choose: columns::NAME_THEM,
            may_be_unnamed: true,
            ..Request::new(&columns::KNOWN, &columns::KNOWN, columns::EXPECTED)
        }
        .open(path)?;
        let Coordinates { surfaces, note } = Coordinates::of(&sheet)?;
        let unit = surfaces[0][0].unit;
        let mut points = Vec::new();
        for &columns in &surfaces {
            points.extend(read_points(&sheet, columns, surfaces.len() > 1)?);
        }
        points.iter_mut().for_each(|point| *point = *point / unit.to_si(1.0));

        // Lednicer's first line counts the points of each surface. Other programs count them all.
        if let [counts, rest @ ..] = &points[..]
            && counts.x >= 2.0
            && counts.x.fract() == 0.0
            && counts.y.fract() == 0.0
            && (counts.x + counts.y == rest.len() as f64 || counts.x == rest.len() as f64)
        {
            points.remove(0);
        }
        let (points, was_scrambled) = in_order_round(points);
        let metres = (!unit.name.is_empty()).then(|| unit.to_si(1.0));
        let mut profile = Self::outline(sheet.path(), points, metres, options.trailing_edge)?;
        profile.notes = sheet.notes.iter().cloned().chain(note).collect();
        profile.notes.extend(
            was_scrambled
                .then(|| sheet.note("the points are in no order, and were sorted round the outline")),
        );
        Ok(profile)
    }
}

/// One of two surfaces abreast `may_be_shorter` than the table.
fn read_points(sheet: &Sheet, [x, y]: [Column; 2], may_be_shorter: bool) -> Result<Vec<Point>, Error> {
    let mut points = Vec::new();
    for row in &sheet.rows {
        match (sheet.value(row, x)?, sheet.value(row, y)?) {
            (Some(NEXT_ELEMENT), Some(NEXT_ELEMENT)) => {
                let cause = "a second blade element starts here, and a cascade has only one";
                return Err(sheet.error(row, cause, "keep one element in the file"));
            }
            (Some(x), Some(y)) if x.abs().max(y.abs()) < HUGE => points.push(Point::new(x, y)),
            (None, None) if may_be_shorter => {}
            _ => {
                let cause = "this point lacks a coordinate, or has a huge one";
                return Err(sheet.error(row, cause, "correct or remove the row"));
            }
        }
    }
    Ok(points)
}
