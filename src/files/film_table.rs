//! A table of film-cooling measurements, read and completed.

use std::path::Path;

use super::sheet::{Column, Heading, Row, Sheet};
use super::units::NUMBER;
use crate::Error;
use crate::predict::cooling::film::{
    FilmPoint, FilmTable, Isoenergetic, density_ratio_from, effectiveness_from, heat_transfer_ratio,
    theta_from,
};

const PLACE: Heading = Heading(&["xoverd", "xd"], NUMBER);
const THETA: Heading = Heading(&["theta"], NUMBER);
const DENSITY: Heading = Heading(&["densityratio"], NUMBER);
const RATIO: Heading = Heading(&["hoverh0", "hh0", "hho"], NUMBER);
const EFFECTIVENESS: Heading = Heading(&["effectiveness", "eta"], NUMBER);
const ISOENERGETIC: Heading = Heading(&["hfoverh0", "hfh0", "hfho"], NUMBER);
const EXPECTED: &str = "the table needs theta or density_ratio, and h_over_h0 or effectiveness; it may have x_over_d and hf_over_h0";

impl FilmTable {
    /// Reads and completes a table. `wall_ratio`, T_wall/T_gas, links θ and the density ratio.
    pub fn read(path: &Path, isoenergetic: Isoenergetic, wall_ratio: Option<f64>) -> Result<Self, Error> {
        let sheet = Sheet::parse(
            Sheet::read(path)?,
            &[PLACE, THETA, DENSITY, RATIO, EFFECTIVENESS, ISOENERGETIC],
            None,
            EXPECTED,
        )?;
        let (abscissa_kind, abscissa) = sheet.one_of(&[THETA, DENSITY], EXPECTED)?;
        let (given_kind, given) = sheet.one_of(&[RATIO, EFFECTIVENESS], EXPECTED)?;
        let (gives_density, gives_effectiveness) = (abscissa_kind == 1, given_kind == 1);
        if gives_density && wall_ratio.is_none() {
            return Err(Error::in_file(
                path,
                "θ follows from a density ratio only with the wall's temperature",
                "give T_wall/T_gas with --wall-ratio",
            ));
        }
        let (place, own_ratio, wall_ratio) =
            (sheet.column(PLACE)?, sheet.column(ISOENERGETIC)?, wall_ratio.unwrap_or(f64::NAN));
        let point = |row: &Row| -> Result<FilmPoint, Error> {
            let cell = |column: Option<Column>| {
                Ok::<_, Error>(
                    column.map_or(Ok(None), |column| sheet.value(row, column))?.unwrap_or(f64::NAN),
                )
            };
            let (first, second) = (cell(Some(abscissa))?, cell(Some(given))?);
            let (theta, density_ratio) = if gives_density {
                (theta_from(first, wall_ratio), first)
            } else {
                (first, density_ratio_from(first, wall_ratio))
            };
            let (h_over_h0, effectiveness) =
                if gives_effectiveness { (f64::NAN, second) } else { (second, f64::NAN) };
            Ok(FilmPoint {
                x_over_d: cell(place)?,
                theta,
                density_ratio,
                hf_over_h0: cell(own_ratio)?,
                h_over_h0,
                effectiveness,
            })
        };
        let read: Vec<FilmPoint> = sheet.rows.iter().map(point).collect::<Result<_, _>>()?;

        let mut table = Self { points: Vec::new(), warnings: Vec::new() };
        for (mut point, row) in read.iter().copied().zip(&sheet.rows) {
            point.hf_over_h0 = isoenergetic.at(&point, &read).ok_or_else(|| {
                sheet.error(
                    row,
                    "a fit needs h/h₀ at two values of θ for this x/d",
                    "add rows, or give h_f/h₀",
                )
            })?;
            if gives_effectiveness {
                point.h_over_h0 = heat_transfer_ratio(point.hf_over_h0, point.effectiveness, point.theta);
            } else {
                point.effectiveness =
                    effectiveness_from(point.hf_over_h0, point.h_over_h0, point.theta).unwrap_or(f64::NAN);
            }
            if point.is_unphysical() {
                table.warnings.push(format!(
                    "{}, line {}: an effectiveness of {:.3} is not physical",
                    path.display(),
                    row.line,
                    point.effectiveness
                ));
            }
            table.points.push(point);
        }
        Ok(table)
    }
}
