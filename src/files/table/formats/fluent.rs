//! Reads Fluent's XY plots and profile files. Fluent's ASCII export is read as plain text.
//!
//! A `Record` is one line of the file that is not blank. Each reader returns `None` for a file of
//! another format.

use super::text::{ShortRows, check_row_widths};
use crate::Error;
use crate::files::table::cell::Cell;
use crate::files::table::grid::{Curve, Grid, Row};
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;

/// The text before the title of each curve of a plot.
const CURVE_START: &str = "((xy/key/label";
/// The text before the names of a plot's two axes.
const LABELS_START: &str = "(labels ";
/// The ways in which the points of a profile file's surface may be joined.
const PROFILE_KINDS: [&str; 5] = ["point", "line", "mesh", "radial", "axial"];

/// Reads an XY plot, which has two columns and any number of curves.
///
/// ```text
/// (labels "Position" "Static Pressure")
/// ((xy/key/label "wall")
/// 0.0  300000
/// 0.1  250000
/// )
/// ```
pub(super) fn read_plot(
    text: &Text,
    records: &[Record],
    _: &Request,
) -> Result<Option<Grid>, Error> {
    let Some(start) = records
        .iter()
        .position(|record| record.text.contains(CURVE_START))
    else {
        return Ok(None);
    };
    let (header, body) = records.split_at(start);

    let mut curves: Vec<Curve> = Vec::new();
    let mut skipped_lines = Vec::new();
    for record in body {
        if let Some((_, title)) = record.text.split_once(CURVE_START) {
            curves.push(Curve {
                title: title.trim_matches([' ', '\t', '"', ')', ',', ';']).into(),
                rows: Vec::new(),
            });
        } else if record.is_comment() {
            if record.holds_numbers() {
                skipped_lines.push(record.line);
            }
        } else if !record.as_title().starts_with(['(', ')'])
            && let Some(curve) = curves.last_mut()
        {
            curve.rows.push(record.split_loosely());
        }
    }

    let (heading_line, labels) = find_axis_labels(header).unwrap_or((body[0].line, Vec::new()));
    let is_named = labels.len() == 2;
    let names = if is_named {
        labels
    } else {
        Grid::numbered_names(2)
    };
    let grid = Grid {
        is_named,
        skipped_lines,
        ..Grid::of_curves(names, heading_line, curves)
    };
    check_row_widths(text, &grid, ShortRows::Refused)?;
    Ok(Some(grid))
}

/// Finds the line that labels a plot's axes, and returns its number and the labels.
fn find_axis_labels(header: &[Record]) -> Option<(usize, Vec<String>)> {
    for record in header {
        if let Some((_, quoted_labels)) = record.text.split_once(LABELS_START) {
            let labels = quoted_labels
                .split('"')
                .map(|label| label.trim_matches([' ', '\t', ')', ',', ';']))
                .filter(|label| !label.is_empty())
                .map(String::from);
            return Some((record.line, labels.collect()));
        }
    }
    None
}

/// Reads a profile file, in which each surface lists all the values of one variable after another.
///
/// ```text
/// ((wall point 2)
/// (x 0.0 0.1)
/// (pressure 300000 250000)
/// )
/// ```
pub(super) fn read_profile(
    text: &Text,
    records: &[Record],
    _: &Request,
) -> Result<Option<Grid>, Error> {
    let Some(first) = records
        .first()
        .filter(|first| surface_name(first).is_some())
    else {
        return Ok(None);
    };

    let mut first_names = Vec::new();
    let mut curves = Vec::new();
    for surface in records.chunk_by(|_, next| surface_name(next).is_none()) {
        let variables = read_variables(&surface[1..]);
        let names: Vec<String> = variables
            .iter()
            .map(|variable| variable.name.clone())
            .collect();
        if curves.is_empty() {
            first_names.clone_from(&names);
        }

        let length = variables
            .first()
            .map_or(0, |variable| variable.values.len());
        let is_ragged = variables
            .iter()
            .any(|variable| variable.values.len() != length);
        if names != first_names || is_ragged {
            return Err(text.error_on_line(
                surface[0].line,
                "this surface has other variables than the first, or not as many values of each",
                "export the profile again",
            ));
        }

        let row = |index: usize| {
            let cells: Vec<Cell> = variables
                .iter()
                .map(|variable| variable.values[index].clone())
                .collect();
            Row::new(cells[0].line, cells)
        };
        curves.push(Curve {
            title: surface_name(&surface[0]).unwrap_or_default().into(),
            rows: (0..length).map(row).collect(),
        });
    }
    Ok(Some(Grid::of_curves(first_names, first.line, curves)))
}

/// The name of the surface, if this line starts one, as `((wall point 80)` does.
fn surface_name<'a>(record: &Record<'a>) -> Option<&'a str> {
    let header = record.text.trim().strip_prefix("((")?;
    let mut words = header
        .split([' ', '\t', ')'])
        .filter(|word| !word.is_empty());
    let name = words.next()?;
    let kind = words.next()?;
    if PROFILE_KINDS.contains(&kind) {
        Some(name)
    } else {
        None
    }
}

/// One variable of a profile file's surface.
struct Variable {
    name: String,
    values: Vec<Cell>,
}

fn read_variables(records: &[Record]) -> Vec<Variable> {
    let mut variables: Vec<Variable> = Vec::new();
    for record in records {
        for word in record.text.split_whitespace() {
            let word = word.trim_end_matches(')');
            if let Some(name) = word.strip_prefix('(') {
                variables.push(Variable {
                    name: name.into(),
                    values: Vec::new(),
                });
            } else if !word.is_empty()
                && let Some(variable) = variables.last_mut()
            {
                variable.values.push(Cell::parse(word, record.line));
            }
        }
    }
    variables
}
