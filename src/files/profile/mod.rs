//! Reads a blade's profile from a Selig, Lednicer or MISES file, or from a table.
//!
//! Selig's and Lednicer's are the usual formats for aerofoils, and MISES is a cascade solver.
//!
//! Every format is first read as a table. `columns` then decides which columns hold the
//! coordinates, and this file turns their rows into points in order round the blade.

mod columns;

use std::path::Path;

use self::columns::{Coordinates, SurfaceColumns};
pub(super) use self::columns::{X, Y, cross_flow_column};
use super::table::{Request, Table, read_table};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::table::TableMessage;
use crate::numeric::{Point, extent};
use crate::predict::cascade::{Profile, TrailingEdge, put_in_order};

/// No profile is this large in any unit. Larger coordinates are refused, because the panel method
/// takes powers of them.
const MAX_COORDINATE: f64 = 1e12;
/// MISES ends one element of a blade, and starts the next, with this value for both coordinates.
const MISES_ELEMENT_SEPARATOR: f64 = 999.0;

/// The choices that a user can make about a profile, where its file is ambiguous.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ProfileOptions {
    /// A name for each column, separated by commas: `x`, `y`, or `-` for one to ignore. A unit may
    /// follow, as in `x_mm`.
    pub columns: Option<String>,
    /// The kind of trailing edge, in place of the one that the shape suggests.
    pub trailing_edge: Option<TrailingEdge>,
    /// The case file's key for `columns`, for messages to quote. Without it they quote the flag.
    pub(super) key: Option<&'static str>,
}

impl Profile {
    /// Reads a Selig, Lednicer or MISES file, or a table with the columns x and y.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::read_with(path, &ProfileOptions::default())
    }

    /// Reads a profile as [`Self::read`] does, with options that settle what the file leaves open.
    pub fn read_with(path: &Path, options: &ProfileOptions) -> Result<Self, Error> {
        let request = Request {
            columns: options.columns.as_deref(),
            columns_key: Some(options.key.unwrap_or("--columns")),
            is_profile: true,
            ..Request::new(&columns::KNOWN, &columns::KNOWN, columns::EXPECTED)
        };
        read_table(path, &request, |table| profile_from_table(table, options))
    }
}

fn profile_from_table(table: &Table, options: &ProfileOptions) -> Result<Profile, Error> {
    let Coordinates { surfaces, note } = Coordinates::of(table)?;
    let mut profile = profile_from_columns(table, &surfaces, options)
        .map_err(|error| suggest_swapping_columns(error, table, &surfaces, options))?;

    let mut diagnostics = Diagnostics::default();
    if let Some(note) = note {
        diagnostics.push(note);
    }
    diagnostics.extend(table.diagnostics.clone());
    diagnostics.extend(profile.diagnostics);

    profile.diagnostics = diagnostics;
    profile.pitch = table.hints.pitch;
    Ok(profile)
}

/// Adds advice to an error if the table has no headings, and would be a valid profile with its two
/// columns swapped.
fn suggest_swapping_columns(
    error: Error,
    table: &Table,
    surfaces: &[SurfaceColumns],
    options: &ProfileOptions,
) -> Error {
    if let [SurfaceColumns { x, y }] = *surfaces
        && !table.is_named
        && profile_from_columns(table, &[SurfaceColumns { x: y, y: x }], options).is_ok()
    {
        let renaming = table.renaming_advice(&[(x, "y"), (y, "x")]);
        error.with_first_advice(&format!("if y comes before x, {renaming}"))
    } else {
        error
    }
}

/// Makes a profile from the columns of the whole outline, or from those of its two surfaces.
fn profile_from_columns(
    table: &Table,
    surfaces: &[SurfaceColumns],
    options: &ProfileOptions,
) -> Result<Profile, Error> {
    // The table gives its values in SI, but a profile stays in the unit of its file.
    let unit = surfaces[0].x.unit;
    let metres_per_unit = unit.to_si(1.0);
    let mut points = read_points(table, surfaces)?;
    for point in &mut points {
        *point = *point / metres_per_unit;
    }

    if starts_with_point_counts(&points) {
        points.remove(0);
    }
    let ordered = put_in_order(points);

    let mut profile = Profile::new(table.path(), ordered.points, options.trailing_edge)?;
    if !unit.name.is_empty() {
        profile.unit = Some(metres_per_unit);
    }
    if ordered.were_sorted {
        profile
            .diagnostics
            .push(table.note(TableMessage::ProfilePointsSorted));
    }
    Ok(profile)
}

/// Reads the points of each surface in turn.
fn read_points(table: &Table, surfaces: &[SurfaceColumns]) -> Result<Vec<Point>, Error> {
    // Of two surfaces that are side by side, one may have fewer points and leave its cells empty.
    let may_skip_rows = surfaces.len() > 1;

    let mut points = Vec::new();
    for columns in surfaces {
        for row in &table.rows {
            match (table.value(row, columns.x)?, table.value(row, columns.y)?) {
                (Some(MISES_ELEMENT_SEPARATOR), Some(MISES_ELEMENT_SEPARATOR)) => {
                    let cause = "a second blade element starts here, and a cascade has only one";
                    return Err(table.error(row, cause, "keep one element in the file"));
                }
                (Some(x), Some(y)) if x.abs().max(y.abs()) < MAX_COORDINATE => {
                    points.push(Point::new(x, y));
                }
                (None, None) if may_skip_rows => {}
                _ => {
                    let cause = "this point lacks a coordinate, or has a huge one";
                    return Err(table.error(row, cause, "correct or remove the row"));
                }
            }
        }
    }
    Ok(points)
}

/// Whether the first row is not a point, but counts the points that follow.
///
/// Lednicer's format starts with the number of points on each surface. Other programs start with
/// the total.
fn starts_with_point_counts(points: &[Point]) -> bool {
    let [first, rest @ ..] = points else {
        return false;
    };
    let could_be_counts = first.x >= 2.0 && first.x.fract() == 0.0 && first.y.fract() == 0.0;
    if !could_be_counts {
        return false;
    }

    let listed = rest.len() as f64;
    let counts_each_surface = first.x + first.y == listed;
    let counts_total = first.x == listed;

    // The leading edge may be counted on both surfaces, but listed once. A sum that is one out is
    // accepted only if the row lies above every other, so that it is unlikely to be a point.
    let (_, highest_y) = extent(rest.iter().map(|point| point.y));
    let is_one_out = (first.x + first.y - listed).abs() == 1.0 && first.y > highest_y;

    counts_each_surface || counts_total || is_one_out
}
