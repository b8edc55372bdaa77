//! MISES's blade file, and its plots of a quantity along each surface. Its boundary-layer file is plain text.

use super::text::check_shape;
use crate::Error;
use crate::files::table::cell::Value;
use crate::files::table::grid::{Block, Grid, Hints, Row};
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;

/// The line under the blade's name has the two flow slopes, the two distances to the grid's ends, and the pitch.
const PARAMETERS: usize = 5;

/// A name, the parameters, and then x and y. MISES ignores whatever follows those on a line.
pub(super) fn read_blade(
    _: &Text,
    records: &[Record],
    request: &Request,
) -> Result<Option<Grid>, Error> {
    let ([_, parameters, points @ ..], true) =
        (records, request.is_profile && request.columns.is_none())
    else {
        return Ok(None);
    };
    let (line, parameters) = (parameters.line, parameters.split_loosely());
    let point = |record: &Record| {
        let mut row = record.split_loosely();
        let is_point =
            (2..PARAMETERS).contains(&row.cells.iter().take_while(|cell| cell.is_number()).count());
        row.cells.truncate(2);
        is_point.then_some(row)
    };
    let is_parameters = parameters
        .cells
        .iter()
        .take_while(|cell| cell.is_number())
        .count()
        == PARAMETERS;
    let Some(rows) = is_parameters
        .then(|| points.iter().map(point).collect::<Option<Vec<Row>>>())
        .flatten()
    else {
        return Ok(None);
    };
    let pitch = if let Value::Number(pitch) = parameters.cells[PARAMETERS - 1].value {
        Some(pitch)
    } else {
        None
    };
    Ok(Some(Grid {
        names: vec!["x".into(), "y".into()],
        heading_line: line,
        is_named: true,
        blocks: vec![Block {
            rows,
            ..Block::default()
        }],
        hints: Hints {
            pitch: pitch.filter(|&pitch| pitch > 0.0),
            ..Hints::default()
        },
        ..Grid::default()
    }))
}

/// Each surface is headed as `! sig(upper) Mach`, where sig is the fraction of its arc.
pub(super) fn read_surfaces(
    text: &Text,
    records: &[Record],
    _: &Request,
) -> Result<Option<Grid>, Error> {
    let heading = |record: &Record| {
        let (face, quantity) = record.as_title().strip_prefix("sig(")?.split_once(')')?;
        Some((face.to_string(), quantity.trim().to_string()))
    };
    let Some((first, (_, quantity))) = records
        .iter()
        .enumerate()
        .find_map(|(at, own)| Some((at, heading(own)?)))
    else {
        return Ok(None);
    };
    let mut curves = Vec::new();
    for surface in records[first..].chunk_by(|_, next| heading(next).is_none()) {
        let (face, own) = heading(&surface[0]).unwrap_or_default();
        if own != quantity {
            let cause = format_args!("this surface has {own}, and the first has {quantity}");
            return Err(text.error_on_line(
                surface[0].line,
                cause,
                "keep one quantity in the file",
            ));
        }
        // `Blade 2` and `End` stand between the surfaces.
        let rows = surface[1..]
            .iter()
            .filter(|own| own.holds_numbers() || own.split_loosely().words() == 0);
        curves.push((face, rows.map(Record::split_loosely).collect()));
    }
    let grid = Grid::of_curves(
        vec!["s_over_arc".into(), quantity],
        records[first].line,
        curves,
    );
    check_shape(text, &grid, false).map(|()| Some(grid))
}
