//! Fluent's XY plots, and its profile files. Its ASCII export is plain text.

use super::text::check_shape;
use crate::Error;
use crate::files::table::cell::Cell;
use crate::files::table::grid::{Grid, Row};
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;

const CURVE: &str = "((xy/key/label";
const LABELS: &str = "(labels ";
/// The ways in which a profile's points may be joined.
const PROFILE_KINDS: [&str; 5] = ["point", "line", "mesh", "radial", "axial"];

/// `(labels "Position" "Static Pressure")`, and then each curve as `((xy/key/label "wall")`, its rows, and `)`.
pub(super) fn read_plot(
    text: &Text,
    records: &[Record],
    _: &Request,
) -> Result<Option<Grid>, Error> {
    let Some(first) = records
        .iter()
        .position(|record| record.text.contains(CURVE))
    else {
        return Ok(None);
    };
    let (mut curves, mut skipped) = (Vec::<(String, Vec<Row>)>::new(), Vec::new());
    for record in &records[first..] {
        match (record.text.split_once(CURVE), curves.last_mut()) {
            (Some((_, title)), _) => curves.push((
                title.trim_matches([' ', '\t', '"', ')', ',', ';']).into(),
                Vec::new(),
            )),
            _ if record.is_comment() => {
                skipped.extend(record.holds_numbers().then_some(record.line))
            }
            (None, Some((_, rows))) if !record.as_title().starts_with(['(', ')']) => {
                rows.push(record.split_loosely())
            }
            _ => {}
        }
    }
    let labels = records[..first]
        .iter()
        .find_map(|record| Some((record.line, record.text.split_once(LABELS)?.1)));
    let names = labels.map(|(_, labels)| {
        labels
            .split('"')
            .map(|name| name.trim_matches([' ', '\t', ')', ',', ';']))
    });
    let names = names.map(|names| {
        names
            .filter(|name| !name.is_empty())
            .map(String::from)
            .collect::<Vec<_>>()
    });
    let line = labels.map_or(records[first].line, |(line, _)| line);
    let is_named = names.as_ref().is_some_and(|names| names.len() == 2);
    let names = names
        .filter(|_| is_named)
        .unwrap_or(Grid::numbered_names(2));
    let grid = Grid {
        is_named,
        skipped,
        ..Grid::of_curves(names, line, curves)
    };
    check_shape(text, &grid, false).map(|()| Some(grid))
}

/// Each surface as `((wall point 80)`, then each variable as `(x`, its values and `)`, and then `)`.
pub(super) fn read_profile(
    text: &Text,
    records: &[Record],
    _: &Request,
) -> Result<Option<Grid>, Error> {
    let title = |record: &Record| {
        let mut words = record
            .text
            .trim()
            .strip_prefix("((")?
            .split([' ', '\t', ')'])
            .filter(|word| !word.is_empty());
        words
            .next()
            .filter(|_| {
                words
                    .next()
                    .is_some_and(|kind| PROFILE_KINDS.contains(&kind))
            })
            .map(String::from)
    };
    let Some(first) = records.first().filter(|first| title(first).is_some()) else {
        return Ok(None);
    };
    let (mut all_names, mut curves) = (None, Vec::new());
    for surface in records.chunk_by(|_, next| title(next).is_none()) {
        let (names, columns): (Vec<String>, Vec<Row>) =
            variables(&surface[1..]).into_iter().unzip();
        let length = columns.first().map_or(0, |column| column.cells.len());
        if *all_names.get_or_insert(names.clone()) != names
            || columns.iter().any(|own| own.cells.len() != length)
        {
            let cause =
                "this surface has other variables than the first, or not as many values of each";
            return Err(text.error_on_line(surface[0].line, cause, "export the profile again"));
        }
        let row = |at: usize| {
            Row::new(
                columns[0].cells[at].line,
                columns.iter().map(|own| own.cells[at].clone()).collect(),
            )
        };
        curves.push((
            title(&surface[0]).unwrap_or_default(),
            (0..length).map(row).collect(),
        ));
    }
    Ok(Some(Grid::of_curves(
        all_names.unwrap_or_default(),
        first.line,
        curves,
    )))
}

/// The name of each variable, and its values.
fn variables(records: &[Record]) -> Vec<(String, Row)> {
    let mut variables: Vec<(String, Row)> = Vec::new();
    let cells = records.iter().flat_map(|record| {
        record
            .text
            .split_whitespace()
            .map(|word| (word, record.line))
    });
    for (word, line) in cells {
        let word = word.trim_end_matches(')');
        match (word.strip_prefix('('), variables.last_mut()) {
            (Some(name), _) => variables.push((name.into(), Row::new(line, Vec::new()))),
            (None, Some((_, values))) if !word.is_empty() => {
                values.cells.push(Cell::typed(word, line))
            }
            _ => {}
        }
    }
    variables
}
