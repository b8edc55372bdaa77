//! Rows of cells under a heading, as people and spreadsheets write them.

mod body;
mod layout;

pub(super) use self::layout::Layout;
use crate::Error;
use crate::files::table::cell::is_number;
use crate::files::table::grid::{Grid, Row};
use crate::files::table::heading::{count_known, words};
use crate::files::table::record::{Record, Separator};
use crate::files::table::request::Request;
use crate::files::text::Text;

pub(super) fn read(text: &Text, records: &[Record], request: &Request) -> Result<Grid, Error> {
    let layout = layout(text, records, request)?;
    let grid = with_layout(text, records, &layout)?;
    if request.is_profile {
        return Ok(grid);
    }
    let above = records[..layout.titles]
        .last()
        .map(|record| record.split(layout.separator));
    Ok(grid
        .with_sides_stacked()
        .with_series_stacked(&above.iter().flat_map(Row::texts).collect::<Vec<_>>()))
}

pub(super) fn with_layout(text: &Text, records: &[Record], layout: &Layout) -> Result<Grid, Error> {
    let grid = body::read(records, layout);
    check_shape(text, &grid, layout.separator != Separator::Blanks).map(|()| grid)
}

fn layout(text: &Text, records: &[Record], request: &Request) -> Result<Layout, Error> {
    let headed = Layout::headed(records, request.known);
    let fail = |line: usize, cause: &str, remedy: &str| {
        let own = headed.clone().or_else(|| Layout::unnamed(records));
        let found = own.map(|own| {
            Grid {
                names: own.names,
                ..Grid::default()
            }
            .found()
        });
        found
            .iter()
            .fold(text.error_on_line(line, cause, remedy), |error, found| {
                error.having_found(found)
            })
    };
    let first_line = records.first().map_or(0, |record| record.line);
    let Some(given) = request.given_names() else {
        let is_enough = |layout: &Layout| {
            !request.is_profile
                || count_known(layout.names.iter().map(String::as_str), request.known) > 1
        };
        let cause = if request.is_profile {
            "no line is a row of numbers"
        } else {
            "no line names the columns"
        };
        let layout = headed
            .clone()
            .filter(is_enough)
            .or_else(|| Layout::unnamed(records));
        return layout.ok_or_else(|| fail(first_line, cause, request.expected));
    };
    let (names, remedy) = (
        given.join(","),
        "give each column a name, with its own unit; `-` ignores one",
    );
    let layout = Layout::given(records, &given).ok_or_else(|| {
        fail(
            first_line,
            &format!("no line of numbers has a cell for each of `{names}`"),
            remedy,
        )
    })?;
    // Where two series stand side by side, only the tail of the longer has so few cells.
    let is_wider_row = |record: &&Record| {
        !record.is_comment() && record.split(layout.separator).numbers() > given.len()
    };
    if let [_, last] = records[..layout.first]
        .iter()
        .rev()
        .take(2)
        .filter(is_wider_row)
        .collect::<Vec<_>>()[..]
    {
        return Err(fail(
            last.line,
            &format!("these rows have more cells than `{names}` names"),
            remedy,
        ));
    }
    match headed.as_ref().and_then(|own| {
        Some((
            own.line,
            clash_of_units(&own.names, &layout.names, request)?,
        ))
    }) {
        Some((line, cause)) => Err(fail(line, &cause, "correct one of the two")),
        None => Ok(layout),
    }
}

/// The user may say what a column is, but a unit that contradicts the file's own is a slip.
pub(super) fn clash_of_units(
    own: &[String],
    given: &[String],
    request: &Request,
) -> Option<String> {
    let clash = |(own, given): &(&String, &String)| {
        request.known.iter().any(|heading| {
            let units = [own, given].map(|name| {
                heading
                    .unit_in(&words(name))
                    .filter(|unit| !unit.name.is_empty())
            });
            matches!(units, [Some(one), Some(other)] if one.to_si(1.0) != other.to_si(1.0))
        })
    };
    let (name, given) = own.iter().zip(given).find(clash)?;
    Some(format!(
        "this column is headed `{name}`, but was named `{given}`, in another unit"
    ))
}

/// A row with a cell too many would put values in the wrong columns. So would one with too few, unless `may_be_short`.
pub(super) fn check_shape(text: &Text, grid: &Grid, may_be_short: bool) -> Result<(), Error> {
    let columns = grid.names.len();
    let is_unsplit = |cell: &str| {
        cell.split([' ', '\t', ';', ','])
            .filter(|part| is_number(part))
            .count()
            > 1
            && !is_number(cell)
    };
    let misfit = |row: &&Row| {
        row.texts().skip(columns).any(|cell| !cell.is_empty())
            || (row.cells.len() < columns && (!may_be_short || row.texts().any(is_unsplit)))
    };
    grid.rows().find(misfit).map_or(Ok(()), |row| {
        let cause = format_args!("this row has {} cell(s), and the table has {columns} columns", row.cells.len());
        let remedy = "give every row the same columns, with `-` for a missing value; with decimal commas, separate them \
            by semicolons. If the heading is misread, name the columns in edge.columns, or with --columns for a profile";
        Err(text.error_on_line(row.line, cause, remedy).having_found(&grid.found()))
    })
}
