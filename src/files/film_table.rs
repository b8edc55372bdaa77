//! A table of film-cooling measurements, read and completed.

use std::path::Path;

use super::table::{Column, Heading, Request, Row, Table, line_list};
use super::units::{FRACTION, NUMBER};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::name::Name;
use crate::predict::cooling::film::{
    FilmPoint, FilmTable, Isoenergetic, density_ratio_from, effectiveness_from,
    heat_transfer_ratio, theta_from,
};

const PLACE: Heading = Heading::new("x/d", &["xoverd", "xd"], NUMBER);
const THETA: Heading = Heading::new("θ", &["theta"], NUMBER);
const DENSITY: Heading = Heading::new("the density ratio", &["densityratio", "dr"], NUMBER);
const RATIO: Heading = Heading::new("h/h₀", &["hoverh0", "hh0", "hho"], NUMBER);
const EFFECTIVENESS: Heading =
    Heading::new("the effectiveness", &["effectiveness", "eta"], FRACTION);
const ISOENERGETIC: Heading = Heading::new("h_f/h₀", &["hfoverh0", "hfh0", "hfho"], NUMBER);
const EXPECTED: &str = "the table needs theta or density_ratio, and h_over_h0 or effectiveness; it may have x_over_d and hf_over_h0";
/// A column that also follows from the others may differ from them by this much, as rounded readings do.
const CONTRADICTION: f64 = 0.05;

impl FilmTable {
    /// Reads and completes a table. `wall_ratio`, T_wall/T_gas, links θ and the density ratio.
    pub fn read(
        path: &Path,
        isoenergetic: Isoenergetic,
        wall_ratio: Option<f64>,
    ) -> Result<Self, Error> {
        let known = [PLACE, THETA, DENSITY, RATIO, EFFECTIVENESS, ISOENERGETIC];
        let request = Request::new(&known, &[RATIO, EFFECTIVENESS], EXPECTED);
        request.read(path, |table| {
            Self::completed(table, isoenergetic, wall_ratio)
        })
    }

    fn completed(
        table: &Table,
        isoenergetic: Isoenergetic,
        wall_ratio: Option<f64>,
    ) -> Result<Self, Error> {
        let path = table.path();
        let abscissa = table.required(&[THETA, DENSITY], EXPECTED)?;
        let given = table.required(&[RATIO, EFFECTIVENESS], EXPECTED)?;
        let (gives_density, gives_effectiveness) = (abscissa.is(DENSITY), given.is(EFFECTIVENESS));
        if gives_density && wall_ratio.is_none() {
            return Err(Error::in_file(
                path,
                "θ follows from a density ratio only with the wall's temperature",
                "give T_wall/T_gas with --wall-ratio",
            ));
        }
        let (place, own_ratio, wall_ratio) = (
            table.column(&[PLACE])?,
            table.column(&[ISOENERGETIC])?,
            wall_ratio.unwrap_or(f64::NAN),
        );
        let point = |row: &Row| -> Result<FilmPoint, Error> {
            let cell = |column: Option<Column>| {
                Ok::<_, Error>(
                    column
                        .map_or(Ok(None), |column| table.value(row, column))?
                        .unwrap_or(f64::NAN),
                )
            };
            let (first, second) = (cell(Some(abscissa))?, cell(Some(given))?);
            let (theta, density_ratio) = if gives_density {
                (theta_from(first, wall_ratio), first)
            } else {
                (first, density_ratio_from(first, wall_ratio))
            };
            let (h_over_h0, effectiveness) = if gives_effectiveness {
                (f64::NAN, second)
            } else {
                (second, f64::NAN)
            };
            Ok(FilmPoint {
                x_over_d: cell(place)?,
                theta,
                density_ratio,
                hf_over_h0: cell(own_ratio)?,
                h_over_h0,
                effectiveness,
            })
        };
        let read: Vec<FilmPoint> = table.rows.iter().map(point).collect::<Result<_, _>>()?;

        let mut points = Vec::new();
        let taken: Vec<Column> = [place, Some(abscissa), Some(given), own_ratio]
            .into_iter()
            .flatten()
            .collect();
        let mut diagnostics = Diagnostics::default();
        diagnostics.push(table.columns_taken(&taken));
        diagnostics.extend(table.diagnostics.clone());
        let (density, effectiveness) = (table.column(&[DENSITY])?, table.column(&[EFFECTIVENESS])?);
        let mut blank = Vec::new();
        for (mut point, row) in read.iter().copied().zip(&table.rows) {
            point.hf_over_h0 = isoenergetic.at(&point, &read).ok_or_else(|| {
                table.error(
                    row,
                    "a fit needs h/h₀ at two values of θ for this x/d",
                    "add rows, or give h_f/h₀",
                )
            })?;
            if gives_effectiveness {
                point.h_over_h0 =
                    heat_transfer_ratio(point.hf_over_h0, point.effectiveness, point.theta);
            } else {
                point.effectiveness =
                    effectiveness_from(point.hf_over_h0, point.h_over_h0, point.theta)
                        .unwrap_or(f64::NAN);
            }
            for (column, from, found) in [
                (density, abscissa, point.density_ratio),
                (effectiveness, given, point.effectiveness),
            ] {
                let Some(column) = column else { continue };
                if table
                    .value(row, column)?
                    .is_some_and(|own| (own - found).abs() > CONTRADICTION)
                {
                    let how = format!(
                        "disagree on line {}, where the first gives {found:.3} for the second",
                        row.line
                    );
                    return Err(table.rivals(from, column, &how));
                }
            }
            if point.h_over_h0.is_nan() || point.effectiveness.is_nan() {
                blank.push(row.line);
            }
            if point.is_unphysical() {
                diagnostics.warn(format!(
                    "{}, line {}: an effectiveness of {:.3} is not physical",
                    path.shown(),
                    row.line,
                    point.effectiveness
                ));
            }
            points.push(point);
        }
        if !blank.is_empty() {
            let what = format!(
                "no result for {}, where a value is missing or θ is zero",
                line_list(&blank)
            );
            diagnostics.push(table.note(what));
        }
        Ok(Self {
            points,
            warnings: diagnostics.warnings(),
            notes: diagnostics.brief_notes(),
        })
    }
}
