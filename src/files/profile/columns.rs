//! Which columns of a profile's table are x and y.

use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::files::table::{Column, Heading, Table};
use crate::files::units::{LENGTH, NUMBER};
use crate::numeric::extent;

/// With the names that Fluent, SU2, ParaView and Tecplot give them.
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
#[rustfmt::skip]
pub(super) const KNOWN: [Heading; 10] = [
    X, X.measured_in(LENGTH), X_OVER_CHORD, X_OF_A_SIDE, X_OF_A_SIDE.measured_in(LENGTH),
    Y, Y.measured_in(LENGTH), Y_OVER_CHORD, Y_OF_A_SIDE, Y_OF_A_SIDE.measured_in(LENGTH),
];

pub(super) const EXPECTED: &str = "a profile is a Selig, Lednicer or MISES file, or a table with the columns x and y; \
    --columns, or edge.profile_columns in a case, names them";
const NAME_THEM: &str = "name every column with --columns, or edge.profile_columns in a case, as in \"-,x,y\"; `-` ignores one";

/// A column is the distance along two others if its steps are theirs to within this fraction.
const ARC_TOLERANCE: f64 = 0.02;
/// A plane of a section has at least this many points.
const POINTS_IN_A_PLANE: usize = 8;
/// A mesh that is one cell thick has two planes of nodes, and one of the faces' centres.
const MOST_PLANES: usize = 3;
/// Coordinates that are closer than this differ only by a solver's rounding.
const ROUNDING: f64 = 1e-12;
/// A slice through a mesh is flat to within this fraction of its size.
const FLAT: f64 = 1e-5;
/// Two surfaces meet where they are within this fraction of their greatest distance.
const MEETING: f64 = 0.25;

/// The x and y of the whole outline, or of each of its surfaces.
pub(super) struct Coordinates {
    pub surfaces: Vec<[Column; 2]>,
    /// What was taken, if the table has more than two columns or names a unit.
    pub note: Option<Diagnostic>,
}

impl Coordinates {
    pub fn of(table: &Table) -> Result<Self, Error> {
        let surfaces = if table.is_named {
            by_name(table)?
        } else {
            by_values(table)?
        };
        let is_plain = table.width() == 2 && surfaces[0][0].unit.name.is_empty();
        let mut columns = surfaces.concat();
        columns.sort_by_key(|column| column.index);
        columns.dedup_by_key(|column| column.index);
        Ok(Self {
            surfaces,
            note: (!is_plain).then(|| table.columns_taken(&columns)),
        })
    }
}

fn by_name(table: &Table) -> Result<Vec<[Column; 2]>, Error> {
    let (x_kinds, y_kinds) = KNOWN.split_at(KNOWN.len() / 2);
    let [xs, ys] = [x_kinds, y_kinds].map(|kinds| {
        let mut found = table.columns(kinds);
        found.sort_by_key(|column| column.index);
        found
    });
    let surfaces = match (&xs[..], &ys[..]) {
        ([], _) | (_, []) => {
            return Err(not_found(
                table,
                if xs.is_empty() { x_kinds } else { y_kinds },
            ));
        }
        (&[x], &[y]) => vec![[x, across(table, y)?]],
        (&[x], &[one, other]) if runs_one_way(table, x)? => vec![[x, one], [x, other]],
        (&[x, other_x], &[y, other_y]) if runs_one_way(table, x)? => {
            vec![[x, y], [other_x, other_y]]
        }
        // The same outline twice, as in millimetres and over the chord.
        _ => vec![[
            first_plain(table, &xs, x_kinds)?,
            first_plain(table, &ys, y_kinds)?,
        ]],
    };
    let has_unit = |column: &Column| !column.unit.name.is_empty();
    match surfaces
        .concat()
        .windows(2)
        .find(|pair| has_unit(&pair[0]) != has_unit(&pair[1]))
    {
        Some(pair) => Err(table.rivals(pair[0], pair[1], "should both have a unit, or neither")),
        None => Ok(surfaces),
    }
}

fn not_found(table: &Table, kinds: &[Heading]) -> Error {
    let [Some(x), Some(y)] = [X, Y].map(|kind| table.columns_like(&[kind]).first().copied()) else {
        return table.missing(kinds, EXPECTED);
    };
    let cause = format!(
        "the names `{}` and `{}` are not understood",
        table.name(x),
        table.name(y)
    );
    table.heading_error(
        cause,
        &format!(
            "if they are the coordinates, {}",
            table.renaming(&[(x, "x"), (y, "y")])
        ),
    )
}

/// Of several columns, the one without a unit; or the first, if they repeat each other.
fn first_plain(table: &Table, found: &[Column], kinds: &[Heading]) -> Result<Column, Error> {
    match found
        .iter()
        .filter(|column| column.unit.name.is_empty())
        .collect::<Vec<_>>()[..]
    {
        [&only] => Ok(only),
        _ => table.required(kinds, EXPECTED),
    }
}

/// The coordinate across the flow. It is `y`, unless that only tells planes apart and the section lies in x and z.
pub(in crate::files) fn across(table: &Table, y: Column) -> Result<Column, Error> {
    let Some(&z) = table.columns(&[Z, Z.measured_in(LENGTH)]).first() else {
        return Ok(y);
    };
    let (ys, zs) = (Values::of(table, y)?, Values::of(table, z)?);
    let [y_range, z_range] = [&ys, &zs]
        .map(|own| extent(own.values.iter().copied()))
        .map(|(least, most)| most - least);
    let is_in_x_and_z = (ys.is_span() || y_range < FLAT * z_range) && !zs.is_span();
    Ok(if is_in_x_and_z { z } else { y })
}

fn runs_one_way(table: &Table, column: Column) -> Result<bool, Error> {
    Ok(Values::of(table, column)?.runs_one_way())
}

/// The numbers of a column.
struct Values {
    index: usize,
    values: Vec<f64>,
}

/// Labels, counters, constants and the arc length are no coordinates. What is left decides.
fn by_values(table: &Table) -> Result<Vec<[Column; 2]>, Error> {
    let pair = |x: usize, y: usize| [table.column_at(x, "x"), table.column_at(y, "y")];
    let mut columns = Vec::new();
    for index in 0..table.width() {
        let column = table.column_at(index, "");
        if let Ok(Some(_)) = table.value(&table.rows[0], column) {
            columns.push(Values::of(table, column)?);
        }
    }
    if columns.len() > 2 {
        columns.retain(|column| !column.is_span() && !column.counts());
        if let [first, rest @ ..] = &columns[..]
            && rest.len() > 1
            && first.numbers_nodes(rest)
        {
            columns.remove(0);
        }
        let arcs: Vec<usize> = columns.windows(3).filter_map(arc_among).collect();
        columns.retain(|column| !arcs.contains(&column.index));
    }
    match &columns[..] {
        [x, y] => Ok(vec![pair(x.index, y.index)]),
        [x, upper, lower] if x.runs_one_way() => {
            Ok(vec![pair(x.index, upper.index), pair(x.index, lower.index)])
        }
        [x, y, z] if z.range() < x.range().min(y.range()) && !z.is_stepped() => {
            Ok(vec![pair(x.index, y.index)])
        }
        [x, y, other_x, other_y] if x.runs_one_way() && other_x.runs_one_way() => Ok(vec![
            pair(x.index, y.index),
            pair(other_x.index, other_y.index),
        ]),
        _ => {
            let cause = format!(
                "the table has no heading, and its {} columns are not plainly the x and y of one section",
                table.width()
            );
            Err(table.heading_error(cause, NAME_THEM))
        }
    }
}

/// Of three columns side by side, the first or the last if it is the distance along the other two.
fn arc_among(three: &[Values]) -> Option<usize> {
    let is_arc = |s: &Values, x: &Values, y: &Values| {
        let steps = s.steps().zip(x.steps().zip(y.steps()));
        let agree = steps
            .filter(|&(ds, (dx, dy))| (ds.abs() - dx.hypot(dy)).abs() <= ARC_TOLERANCE * ds.abs());
        (2 * agree.count() > s.values.len()).then_some(s.index)
    };
    let [first, middle, last] = three else {
        return None;
    };
    // Along a thin section x itself is nearly the arc, so the last column is tried first.
    is_arc(last, first, middle).or_else(|| is_arc(first, middle, last))
}

impl Values {
    fn of(table: &Table, column: Column) -> Result<Self, Error> {
        Ok(Self {
            index: column.index,
            values: table.values(column)?.into_iter().flatten().collect(),
        })
    }

    fn distinct(&self) -> usize {
        let mut values: Vec<f64> = self
            .values
            .iter()
            .map(|value| (value / ROUNDING).round() + 0.0)
            .collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        values.len()
    }

    /// Whether it has only a value for each of a few planes.
    fn is_span(&self) -> bool {
        self.distinct() <= (self.values.len() / POINTS_IN_A_PLANE).clamp(1, MOST_PLANES)
    }

    /// Whether it holds a mesh's numbers for its nodes. Whole numbers may also be the stations of two surfaces, which
    /// then meet at one end and do not cross.
    fn numbers_nodes(&self, others: &[Self]) -> bool {
        let is_whole = |column: &Self| column.values.iter().all(|value| value.fract() == 0.0);
        let gaps: Vec<f64> = others[0]
            .values
            .iter()
            .zip(&others[1].values)
            .map(|(a, b)| a - b)
            .collect();
        let (least, most) = extent(gaps.iter().copied());
        let meet = [gaps.first(), gaps.last()]
            .into_iter()
            .flatten()
            .any(|gap| gap.abs() <= MEETING * (most - least));
        let are_surfaces = self.runs_one_way()
            && ((others.len() > 2 && others[1].runs_one_way()) || (least * most >= 0.0 && meet));
        is_whole(self)
            && !others.iter().all(is_whole)
            && self.distinct() + 2 >= self.values.len()
            && !are_surfaces
    }

    fn steps(&self) -> impl Iterator<Item = f64> {
        self.values.windows(2).map(|pair| pair[1] - pair[0])
    }

    fn range(&self) -> f64 {
        let (least, most) = extent(self.values.iter().copied());
        most - least
    }

    /// Whether it crosses its range once, as the x of one surface does. That of an outline comes back.
    fn runs_one_way(&self) -> bool {
        self.steps().map(f64::abs).sum::<f64>() < 1.5 * self.range()
    }

    /// Whether it numbers the rows, perhaps starting again on the second surface.
    fn counts(&self) -> bool {
        self.values.iter().all(|value| value.fract() == 0.0)
            && self.steps().filter(|step| step.abs() != 1.0).count() <= 1
    }

    /// Whether it holds still but for a few steps, as the height of several sections in one file does.
    fn is_stepped(&self) -> bool {
        10 * self.steps().filter(|&step| step != 0.0).count() < self.values.len()
    }
}
