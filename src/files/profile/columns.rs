//! Decides which columns of a profile's table hold the coordinates x and y.
//!
//! A table with headings is judged by their names, and one without by its values. Either may give
//! the whole outline in one pair of columns, or its two surfaces side by side.

use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::files::table::{Column, Heading, Table};
use crate::files::units::{LENGTH, NUMBER};
use crate::numeric::extent;

/// The heading of x, with the names that Fluent, SU2, ParaView and Tecplot give it.
pub(in crate::files) const X: Heading = Heading::new(
    "x",
    &[
        "x",
        "xcoordinate",
        "xcoord",
        "coordinatex",
        "points0",
        "pointsx",
        "position",
    ],
    NUMBER,
);
/// The heading of y, with the names that Fluent, SU2, ParaView and Tecplot give it.
pub(in crate::files) const Y: Heading = Heading::new(
    "y",
    &[
        "y",
        "ycoordinate",
        "ycoord",
        "coordinatey",
        "points1",
        "pointsy",
    ],
    NUMBER,
);
/// The heading of z, which a three-dimensional solver also writes.
const Z: Heading = Heading::new(
    "z",
    &[
        "z",
        "zcoordinate",
        "zcoord",
        "coordinatez",
        "points2",
        "pointsz",
    ],
    NUMBER,
);
const X_OVER_CHORD: Heading = Heading::new("x", &["xc", "xoverc", "xcax", "xcx"], NUMBER);
const Y_OVER_CHORD: Heading = Heading::new("y", &["yc", "yoverc", "ycax", "ycx"], NUMBER);
/// The heading of x in a table that has the two surfaces side by side.
const X_OF_A_SIDE: Heading = Heading::new(
    "x",
    &[
        "xu",
        "xl",
        "xupper",
        "xlower",
        "xss",
        "xps",
        "xs",
        "xp",
        "xsuction",
        "xpressure",
        "x1",
        "x2",
    ],
    NUMBER,
);
/// The heading of y in a table that has the two surfaces side by side.
const Y_OF_A_SIDE: Heading = Heading::new(
    "y",
    &[
        "yu",
        "yl",
        "yupper",
        "ylower",
        "yss",
        "yps",
        "ys",
        "yp",
        "ysuction",
        "ypressure",
        "y1",
        "y2",
    ],
    NUMBER,
);

/// Every heading that a profile may have. The first half are for x, and the second half for y.
#[rustfmt::skip]
pub(super) const KNOWN: [Heading; 10] = [
    X, X.measured_in(LENGTH), X_OVER_CHORD, X_OF_A_SIDE, X_OF_A_SIDE.measured_in(LENGTH),
    Y, Y.measured_in(LENGTH), Y_OVER_CHORD, Y_OF_A_SIDE, Y_OF_A_SIDE.measured_in(LENGTH),
];

/// The remedy for a table in which the coordinates cannot be found.
pub(super) const EXPECTED: &str = "a profile is a Selig, Lednicer or MISES file, or a table with \
                                   the columns x and y; --columns, or edge.profile_columns in a \
                                   case, names them";
/// The remedy for a table without headings whose values do not show which columns are x and y.
const NAME_THE_COLUMNS: &str = "name every column with --columns, or edge.profile_columns in a \
                                case, as in \"-,x,y\"; `-` ignores one";

/// A column is the arc length along two others if most of its steps match theirs to within this
/// fraction.
const ARC_TOLERANCE: f64 = 0.02;
/// Each plane of a mesh has at least this many points on the section.
const MIN_POINTS_PER_PLANE: usize = 8;
/// A mesh that is one cell thick has two planes of nodes, and one of the centres of its faces.
const MAX_PLANES: usize = 3;
/// Coordinates that are closer than this differ only by a solver's rounding.
const ROUNDING: f64 = 1e-12;
/// A slice through a mesh is flat to within this fraction of its size.
const FLATNESS_TOLERANCE: f64 = 1e-5;
/// Two surfaces count as meeting where the gap between them is within this fraction of the
/// difference between the widest and the narrowest gap.
const MEETING_TOLERANCE: f64 = 0.25;
/// The x of one surface travels across its range once, and that of a whole outline twice. Travel of
/// less than this many ranges is taken as once.
const ONE_WAY_TRAVEL: f64 = 1.5;
/// A column counts as constant but for a few steps if it has more than this many rows for each
/// change of value.
const ROWS_PER_STEP: usize = 10;
/// A column of node numbers may repeat this many of them, as it does where an outline closes.
const MAX_REPEATED_NODES: usize = 2;

/// The two columns that hold the points of a whole outline, or of one of its surfaces.
#[derive(Clone, Copy)]
pub(super) struct SurfaceColumns {
    pub x: Column,
    pub y: Column,
}

impl SurfaceColumns {
    fn new(x: Column, y: Column) -> Self {
        Self { x, y }
    }
}

/// The columns of a table that hold a profile.
pub(super) struct Coordinates {
    /// One entry for the whole outline, or one for each of its two surfaces.
    pub surfaces: Vec<SurfaceColumns>,
    /// A note that says which columns were used, if the table has more than two or names a unit.
    pub note: Option<Diagnostic>,
}

impl Coordinates {
    /// Finds the coordinates in a table.
    pub fn of(table: &Table) -> Result<Self, Error> {
        let surfaces = if table.is_named {
            find_by_name(table)?
        } else {
            find_by_values(table)?
        };

        let is_obvious = table.width() == 2 && !has_unit(surfaces[0].x);
        let note = if is_obvious {
            None
        } else {
            let mut columns = all_columns(&surfaces);
            columns.sort_by_key(|column| column.index);
            columns.dedup_by_key(|column| column.index);
            Some(table.columns_taken(&columns))
        };
        Ok(Self { surfaces, note })
    }
}

/// Returns the column of the coordinate across the flow. That is `y`, unless the section lies in x
/// and z, and y only tells the planes of a mesh apart.
pub(in crate::files) fn cross_flow_column(table: &Table, y: Column) -> Result<Column, Error> {
    let Some(&z) = table.columns(&[Z, Z.measured_in(LENGTH)]).first() else {
        return Ok(y);
    };
    let y_values = ColumnValues::of(table, y)?;
    let z_values = ColumnValues::of(table, z)?;

    let y_is_flat = y_values.range() < FLATNESS_TOLERANCE * z_values.range();
    if (y_values.is_spanwise() || y_is_flat) && !z_values.is_spanwise() {
        Ok(z)
    } else {
        Ok(y)
    }
}

fn all_columns(surfaces: &[SurfaceColumns]) -> Vec<Column> {
    surfaces
        .iter()
        .flat_map(|surface| [surface.x, surface.y])
        .collect()
}

fn has_unit(column: Column) -> bool {
    !column.unit.name.is_empty()
}

/// Finds the coordinates in a table that has headings.
fn find_by_name(table: &Table) -> Result<Vec<SurfaceColumns>, Error> {
    let (x_headings, y_headings) = KNOWN.split_at(KNOWN.len() / 2);
    let x_columns = columns_with(table, x_headings)?;
    let y_columns = columns_with(table, y_headings)?;

    let is_one_surface = |x: Column| Ok::<_, Error>(ColumnValues::of(table, x)?.runs_one_way());
    let surfaces = match (&x_columns[..], &y_columns[..]) {
        (&[x], &[y]) => vec![SurfaceColumns::new(x, cross_flow_column(table, y)?)],
        // Two surfaces share one column of x.
        (&[x], &[y, other_y]) if is_one_surface(x)? => {
            vec![SurfaceColumns::new(x, y), SurfaceColumns::new(x, other_y)]
        }
        // Two surfaces are side by side.
        (&[x, other_x], &[y, other_y]) if is_one_surface(x)? => {
            vec![
                SurfaceColumns::new(x, y),
                SurfaceColumns::new(other_x, other_y),
            ]
        }
        // The same outline is given twice, for example in millimetres and over the chord.
        _ => {
            let x = choose_among(table, &x_columns, x_headings)?;
            let y = choose_among(table, &y_columns, y_headings)?;
            vec![SurfaceColumns::new(x, y)]
        }
    };

    for pair in all_columns(&surfaces).windows(2) {
        if has_unit(pair[0]) != has_unit(pair[1]) {
            return Err(table.conflict_error(
                pair[0],
                pair[1],
                "should both have a unit, or neither",
            ));
        }
    }
    Ok(surfaces)
}

/// Returns the columns that have any of these headings, from left to right. Fails if there is none.
fn columns_with(table: &Table, headings: &[Heading]) -> Result<Vec<Column>, Error> {
    let mut columns = table.columns(headings);
    if columns.is_empty() {
        return Err(missing_column_error(table, headings));
    }
    columns.sort_by_key(|column| column.index);
    Ok(columns)
}

/// Makes the error for a table that has none of these headings. If two of its names resemble x and
/// y, the error says how to rename them.
fn missing_column_error(table: &Table, headings: &[Heading]) -> Error {
    let like_x = table.columns_like(&[X]);
    let like_y = table.columns_like(&[Y]);
    let (Some(&x), Some(&y)) = (like_x.first(), like_y.first()) else {
        return table.missing(headings, EXPECTED);
    };

    let cause = format!(
        "the names `{}` and `{}` are not understood",
        table.name(x),
        table.name(y)
    );
    let renaming = table.renaming_advice(&[(x, "x"), (y, "y")]);
    table.heading_error(cause, &format!("if they are the coordinates, {renaming}"))
}

/// Chooses one of several columns for the same coordinate: the only one without a unit, or else the
/// first, provided that they repeat each other.
fn choose_among(table: &Table, columns: &[Column], headings: &[Heading]) -> Result<Column, Error> {
    let without_unit: Vec<Column> = columns
        .iter()
        .copied()
        .filter(|&column| !has_unit(column))
        .collect();
    match without_unit[..] {
        [only] => Ok(only),
        _ => table.required(headings, EXPECTED),
    }
}

/// Finds the coordinates in a table that has no headings.
fn find_by_values(table: &Table) -> Result<Vec<SurfaceColumns>, Error> {
    // A column of labels has no number in its first row.
    let mut columns = Vec::new();
    for index in 0..table.width() {
        let column = table.column_at(index, "");
        if let Ok(Some(_)) = table.value(&table.rows[0], column) {
            columns.push(ColumnValues::of(table, column)?);
        }
    }
    if columns.len() > 2 {
        remove_non_coordinates(&mut columns);
    }

    let surface = |x: &ColumnValues, y: &ColumnValues| {
        SurfaceColumns::new(table.column_at(x.index, "x"), table.column_at(y.index, "y"))
    };
    match &columns[..] {
        [x, y] => Ok(vec![surface(x, y)]),
        // Two surfaces share one column of x.
        [x, upper, lower] if x.runs_one_way() => Ok(vec![surface(x, upper), surface(x, lower)]),
        // One section is slightly tilted or curved out of its plane.
        [x, y, z] if z.range() < x.range().min(y.range()) && !z.is_stepped() => {
            Ok(vec![surface(x, y)])
        }
        // Two surfaces are side by side.
        [x, y, other_x, other_y] if x.runs_one_way() && other_x.runs_one_way() => {
            Ok(vec![surface(x, y), surface(other_x, other_y)])
        }
        _ => {
            let cause = format!(
                "the table has no heading, and its {} columns are not plainly the x and y of one \
                 section",
                table.width()
            );
            Err(table.heading_error(cause, NAME_THE_COLUMNS))
        }
    }
}

/// Removes the columns that hold a spanwise coordinate, row numbers, node numbers or an arc length.
fn remove_non_coordinates(columns: &mut Vec<ColumnValues>) {
    columns.retain(|column| !column.is_spanwise() && !column.numbers_rows());

    if let [first, others @ ..] = &columns[..]
        && others.len() > 1
        && first.numbers_nodes(others)
    {
        columns.remove(0);
    }

    let mut arc_indices = Vec::new();
    for three in columns.windows(3) {
        let [first, middle, last] = three else {
            continue;
        };
        // Along a thin section, x itself is nearly the arc. So the last column is tried first.
        if last.is_arc_along(first, middle) {
            arc_indices.push(last.index);
        } else if first.is_arc_along(middle, last) {
            arc_indices.push(first.index);
        }
    }
    columns.retain(|column| !arc_indices.contains(&column.index));
}

/// The numbers in one column, with tests for what the column may hold.
struct ColumnValues {
    /// The column's index in its table.
    index: usize,
    values: Vec<f64>,
}

impl ColumnValues {
    /// Reads a column, and leaves out its empty cells.
    fn of(table: &Table, column: Column) -> Result<Self, Error> {
        Ok(Self {
            index: column.index,
            values: table.values(column)?.into_iter().flatten().collect(),
        })
    }

    /// Whether the column has just one value for each of a few planes, as a spanwise coordinate
    /// does.
    fn is_spanwise(&self) -> bool {
        let max_planes = (self.values.len() / MIN_POINTS_PER_PLANE).clamp(1, MAX_PLANES);
        self.distinct_count() <= max_planes
    }

    /// Whether the column numbers the rows, perhaps starting again on the second surface.
    fn numbers_rows(&self) -> bool {
        let jumps = self.steps().filter(|step| step.abs() != 1.0).count();
        self.is_all_integers() && jumps <= 1
    }

    /// Whether the column holds a mesh's numbers for its nodes. `others` are the columns after it,
    /// of which there must be at least two.
    fn numbers_nodes(&self, others: &[Self]) -> bool {
        let is_unique = self.distinct_count() + MAX_REPEATED_NODES >= self.values.len();
        self.is_all_integers()
            && !others.iter().all(Self::is_all_integers)
            && is_unique
            && !self.is_x_of_two_surfaces(others)
    }

    /// Whether the column could be the x of two surfaces that are in the `others` after it. Such an
    /// x may be in whole numbers too.
    fn is_x_of_two_surfaces(&self, others: &[Self]) -> bool {
        // The others are either y, x and y, or the y of each surface.
        let has_second_x = others.len() > 2 && others[1].runs_one_way();
        self.runs_one_way() && (has_second_x || are_two_surfaces(&others[0], &others[1]))
    }

    /// Whether the column is the arc length along the curve through `x` and `y`.
    fn is_arc_along(&self, x: &Self, y: &Self) -> bool {
        let chords = x.steps().zip(y.steps()).map(|(dx, dy)| dx.hypot(dy));
        let matching_steps = self
            .steps()
            .zip(chords)
            .filter(|(step, chord)| (step.abs() - chord).abs() <= ARC_TOLERANCE * step.abs())
            .count();
        // More than half of the steps must match.
        2 * matching_steps > self.values.len()
    }

    /// Whether the column crosses its range once, as the x of one surface does. The x of a whole
    /// outline comes back.
    fn runs_one_way(&self) -> bool {
        let travel: f64 = self.steps().map(f64::abs).sum();
        travel < ONE_WAY_TRAVEL * self.range()
    }

    /// Whether the column is constant but for a few steps, as the height is in a file of several
    /// sections.
    fn is_stepped(&self) -> bool {
        let changes = self.steps().filter(|&step| step != 0.0).count();
        ROWS_PER_STEP * changes < self.values.len()
    }

    fn is_all_integers(&self) -> bool {
        self.values.iter().all(|value| value.fract() == 0.0)
    }

    /// Counts the values that differ by more than rounding.
    fn distinct_count(&self) -> usize {
        // Adding zero turns −0 into 0.
        let mut rounded: Vec<f64> = self
            .values
            .iter()
            .map(|value| (value / ROUNDING).round() + 0.0)
            .collect();
        rounded.sort_by(f64::total_cmp);
        rounded.dedup();
        rounded.len()
    }

    /// Returns the change from each value to the next.
    fn steps(&self) -> impl Iterator<Item = f64> {
        self.values.windows(2).map(|pair| pair[1] - pair[0])
    }

    /// Returns the greatest value minus the least.
    fn range(&self) -> f64 {
        let (least, greatest) = extent(self.values.iter().copied());
        greatest - least
    }
}

/// Whether two columns could be the y of two surfaces, which meet at one end and do not cross.
fn are_two_surfaces(one: &ColumnValues, other: &ColumnValues) -> bool {
    let gaps: Vec<f64> = one
        .values
        .iter()
        .zip(&other.values)
        .map(|(a, b)| a - b)
        .collect();
    let (least, greatest) = extent(gaps.iter().copied());
    let is_closed = |gap: &f64| gap.abs() <= MEETING_TOLERANCE * (greatest - least);

    let never_cross = least * greatest >= 0.0;
    let meet_at_an_end = gaps.first().is_some_and(is_closed) || gaps.last().is_some_and(is_closed);
    never_cross && meet_at_an_end
}
