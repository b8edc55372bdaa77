//! A profile's points, from a Selig, Lednicer or MISES file, or from a table.

mod columns;

use std::path::Path;

use self::columns::Coordinates;
pub(super) use self::columns::{X, Y, across};
use super::table::{Column, Request, Table, read_table};
use crate::Error;
use crate::diagnostic::table::TableMessage;
use crate::numeric::{Point, extent};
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
    /// The case file's key for `columns`, if they do not come from the flag.
    pub(super) key: Option<&'static str>,
}

impl Profile {
    /// Reads a Selig, Lednicer or MISES file, or a table with the columns x and y.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::read_with(path, &ProfileOptions::default())
    }

    /// The same, with the user's word on what the file leaves open.
    pub fn read_with(path: &Path, options: &ProfileOptions) -> Result<Self, Error> {
        let request = Request {
            columns: options.columns.as_deref(),
            columns_key: Some(options.key.unwrap_or("--columns")),
            is_profile: true,
            ..Request::new(&columns::KNOWN, &columns::KNOWN, columns::EXPECTED)
        };
        read_table(path, &request, |table| {
            let Coordinates { surfaces, note } = Coordinates::of(table)?;
            let mut profile =
                Self::in_columns(table, &surfaces, options).map_err(
                    |error| match surfaces[..] {
                        [[x, y]]
                            if !table.is_named
                                && Self::in_columns(table, &[[y, x]], options).is_ok() =>
                        {
                            error.advising_first(&format!(
                                "if y comes before x, {}",
                                table.renaming(&[(x, "y"), (y, "x")])
                            ))
                        }
                        _ => error,
                    },
                )?;
            profile.diagnostics = note
                .into_iter()
                .chain(table.diagnostics.clone())
                .chain(profile.diagnostics)
                .collect();
            profile.pitch = table.hints.pitch;
            Ok(profile)
        })
    }

    fn in_columns(
        table: &Table,
        surfaces: &[[Column; 2]],
        options: &ProfileOptions,
    ) -> Result<Self, Error> {
        let unit = surfaces[0][0].unit;
        let mut points = Vec::new();
        for &columns in surfaces {
            points.extend(read_points(table, columns, surfaces.len() > 1)?);
        }
        points
            .iter_mut()
            .for_each(|point| *point = *point / unit.to_si(1.0));
        if starts_with_counts(&points) {
            points.remove(0);
        }
        let (points, was_scrambled) = in_order_round(points);
        let metres = (!unit.name.is_empty()).then(|| unit.to_si(1.0));
        let mut profile = Self::outline(table.path(), points, metres, options.trailing_edge)?;
        profile
            .diagnostics
            .extend(was_scrambled.then(|| table.note(TableMessage::ProfilePointsSorted)));
        Ok(profile)
    }
}

/// Lednicer's first line counts the points of each surface, perhaps with the nose in both though it is listed once.
/// Other programs count them all.
fn starts_with_counts(points: &[Point]) -> bool {
    let [counts, rest @ ..] = points else {
        return false;
    };
    let (listed, (_, top)) = (rest.len() as f64, extent(rest.iter().map(|point| point.y)));
    let is_one_out = (counts.x + counts.y - listed).abs() == 1.0 && counts.y > top;
    counts.x >= 2.0
        && counts.x.fract() == 0.0
        && counts.y.fract() == 0.0
        && (counts.x + counts.y == listed || counts.x == listed || is_one_out)
}

/// One of two surfaces abreast `may_be_shorter` than the table.
fn read_points(
    table: &Table,
    [x, y]: [Column; 2],
    may_be_shorter: bool,
) -> Result<Vec<Point>, Error> {
    let mut points = Vec::new();
    for row in &table.rows {
        match (table.value(row, x)?, table.value(row, y)?) {
            (Some(NEXT_ELEMENT), Some(NEXT_ELEMENT)) => {
                let cause = "a second blade element starts here, and a cascade has only one";
                return Err(table.error(row, cause, "keep one element in the file"));
            }
            (Some(x), Some(y)) if x.abs().max(y.abs()) < HUGE => points.push(Point::new(x, y)),
            (None, None) if may_be_shorter => {}
            _ => {
                let cause = "this point lacks a coordinate, or has a huge one";
                return Err(table.error(row, cause, "correct or remove the row"));
            }
        }
    }
    Ok(points)
}
