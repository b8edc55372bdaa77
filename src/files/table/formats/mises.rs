//! Reads the blade file of MISES, a cascade solver, and its plots of a quantity along each surface.
//! MISES's boundary-layer file is read as plain text.

use super::text::{ShortRows, check_row_widths};
use crate::Error;
use crate::files::table::cell::Value;
use crate::files::table::grid::{Block, BlockLabel, Curve, Grid, Hints, Row};
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;

/// The number of values on the line under the blade's name. They are the two flow slopes, the two
/// distances to the grid's ends, and the pitch.
const PARAMETER_COUNT: usize = 5;

/// Reads a blade file: a name, a line of parameters, and then x and y on each line. Like MISES, it
/// ignores whatever follows those on a line.
pub(super) fn read_blade(
    _: &Text,
    records: &[Record],
    request: &Request,
) -> Result<Option<Grid>, Error> {
    // A file whose columns the user has named is read as plain text.
    if !request.is_profile || request.columns.is_some() {
        return Ok(None);
    }
    let [_name, parameters, points @ ..] = records else {
        return Ok(None);
    };
    let parameters = parameters.split_loosely();
    if count_leading_numbers(&parameters) != PARAMETER_COUNT {
        return Ok(None);
    }

    let mut rows = Vec::new();
    for record in points {
        let mut row = record.split_loosely();
        // If later lines have five numbers too, the file is an ordinary table of five columns.
        let is_point = (2..PARAMETER_COUNT).contains(&count_leading_numbers(&row));
        if !is_point {
            return Ok(None);
        }
        row.cells.truncate(2);
        rows.push(row);
    }

    let pitch = match parameters.cells[PARAMETER_COUNT - 1].value {
        Value::Number(pitch) if pitch > 0.0 => Some(pitch),
        _ => None,
    };
    Ok(Some(Grid {
        names: vec!["x".into(), "y".into()],
        heading_line: parameters.line,
        is_named: true,
        blocks: vec![Block {
            label: BlockLabel::default(),
            rows,
        }],
        skipped_lines: Vec::new(),
        hints: Hints {
            pitch,
            ..Hints::default()
        },
    }))
}

fn count_leading_numbers(row: &Row) -> usize {
    row.cells.iter().take_while(|cell| cell.is_number()).count()
}

/// The heading of one surface of a plot, such as `! sig(upper) Mach`. MISES's `sig` is the fraction
/// of the surface's arc.
#[derive(Default)]
struct SurfaceHeading<'a> {
    face: &'a str,
    quantity: &'a str,
}

impl<'a> SurfaceHeading<'a> {
    fn parse(record: &'a Record) -> Option<Self> {
        let (face, quantity) = record.as_title().strip_prefix("sig(")?.split_once(')')?;
        Some(Self {
            face,
            quantity: quantity.trim(),
        })
    }
}

/// Reads a plot of one quantity along each surface. Each surface becomes a curve.
pub(super) fn read_surfaces(
    text: &Text,
    records: &[Record],
    _: &Request,
) -> Result<Option<Grid>, Error> {
    let is_heading = |record: &Record| SurfaceHeading::parse(record).is_some();
    let Some(start) = records.iter().position(is_heading) else {
        return Ok(None);
    };
    let records = &records[start..];
    let quantity = SurfaceHeading::parse(&records[0])
        .unwrap_or_default()
        .quantity;

    let mut curves = Vec::new();
    for surface in records.chunk_by(|_, next| !is_heading(next)) {
        let heading = SurfaceHeading::parse(&surface[0]).unwrap_or_default();
        if heading.quantity != quantity {
            return Err(text.error_on_line(
                surface[0].line,
                format_args!(
                    "this surface has {}, and the first has {quantity}",
                    heading.quantity
                ),
                "keep one quantity in the file",
            ));
        }
        // Lines such as `Blade 2` and `End` stand between the surfaces.
        let rows = surface[1..]
            .iter()
            .filter(|record| record.holds_numbers() || record.split_loosely().word_count() == 0)
            .map(Record::split_loosely);
        curves.push(Curve {
            title: heading.face.into(),
            rows: rows.collect(),
        });
    }

    let names = vec!["s_over_arc".into(), quantity.into()];
    let grid = Grid::of_curves(names, records[0].line, curves);
    check_row_widths(text, &grid, ShortRows::Refused)?;
    Ok(Some(grid))
}
