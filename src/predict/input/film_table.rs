//! Walz's procedure on a table: effectiveness from h/h₀ against θ, or the reverse.

use std::path::Path;

use serde::Serialize;

use super::sheet::{Column, Heading, Row, Sheet};
use super::units::NUMBER;
use crate::Error;
use crate::predict::cooling::film::{
    density_ratio_from, effectiveness_from, heat_transfer_ratio, theta_from,
};

const PLACE: Heading = Heading(&["xoverd", "xd"], NUMBER);
const THETA: Heading = Heading(&["theta"], NUMBER);
const DENSITY: Heading = Heading(&["densityratio"], NUMBER);
const RATIO: Heading = Heading(&["hoverh0", "hh0", "hho"], NUMBER);
const EFFECTIVENESS: Heading = Heading(&["effectiveness", "eta"], NUMBER);
const ISOENERGETIC: Heading = Heading(&["hfoverh0", "hfh0", "hfho"], NUMBER);
const EXPECTED: &str = "the table needs theta or density_ratio, and h_over_h0 or effectiveness; it may have x_over_d and hf_over_h0";

/// Where h_f/h₀ comes from, for rows that do not give it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Isoenergetic {
    /// This value. Walz takes 1 where it was not measured.
    Given(f64),
    /// The intercept at θ = 0 of a straight line through the h/h₀ of each x/d.
    Fitted,
}

/// One row, completed. A value that cannot be had is NaN.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct FilmPoint {
    /// The distance behind the holes, in diameters.
    pub x_over_d: f64,
    /// θ.
    pub theta: f64,
    /// ρ_c/ρ∞.
    pub density_ratio: f64,
    /// h_f/h₀.
    pub hf_over_h0: f64,
    /// h/h₀.
    pub h_over_h0: f64,
    /// η.
    pub effectiveness: f64,
}

/// A table, completed by equations 23 and 24.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FilmTable {
    /// Its rows.
    pub points: Vec<FilmPoint>,
    /// What the user should know.
    pub warnings: Vec<String>,
}

impl FilmTable {
    /// Reads and completes a table. `wall_ratio`, T_wall/T_gas, links θ and the density ratio.
    pub fn read(path: &Path, isoenergetic: Isoenergetic, wall_ratio: Option<f64>) -> Result<Self, Error> {
        let sheet = Sheet::parse(
            Sheet::read(path)?,
            &[PLACE, THETA, DENSITY, RATIO, EFFECTIVENESS, ISOENERGETIC],
            None,
            EXPECTED,
        )?;
        let (by_density, abscissa) = sheet.one_of(&[THETA, DENSITY], EXPECTED)?;
        let (reverse, given) = sheet.one_of(&[RATIO, EFFECTIVENESS], EXPECTED)?;
        if by_density == 1 && wall_ratio.is_none() {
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
            let (theta, density_ratio) = if by_density == 1 {
                (theta_from(first, wall_ratio), first)
            } else {
                (first, density_ratio_from(first, wall_ratio))
            };
            let (h_over_h0, effectiveness) =
                if reverse == 1 { (f64::NAN, second) } else { (second, f64::NAN) };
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
            point.hf_over_h0 = match isoenergetic {
                _ if !point.hf_over_h0.is_nan() => point.hf_over_h0,
                Isoenergetic::Given(ratio) => ratio,
                Isoenergetic::Fitted => intercept(&read, point.x_over_d).ok_or_else(|| {
                    sheet.error(
                        row,
                        "a fit needs h/h₀ at two values of θ for this x/d",
                        "add rows, or give h_f/h₀",
                    )
                })?,
            };
            if reverse == 1 {
                point.h_over_h0 = heat_transfer_ratio(point.hf_over_h0, point.effectiveness, point.theta);
            } else {
                point.effectiveness =
                    effectiveness_from(point.hf_over_h0, point.h_over_h0, point.theta).unwrap_or(f64::NAN);
            }
            if point.effectiveness < -1e-9 || point.effectiveness > 1.0 + 1e-9 {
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

fn intercept(points: &[FilmPoint], place: f64) -> Option<f64> {
    let own = || {
        points.iter().filter(|point| {
            point.x_over_d.to_bits() == place.to_bits() && (point.theta + point.h_over_h0).is_finite()
        })
    };
    let mean = |value: &dyn Fn(&FilmPoint) -> f64| own().map(value).sum::<f64>() / own().count() as f64;
    let (theta, ratio) = (mean(&|point| point.theta), mean(&|point| point.h_over_h0));
    let variance = mean(&|point| (point.theta - theta).powi(2));
    (variance > 1e-12)
        .then(|| ratio - theta * mean(&|point| (point.theta - theta) * (point.h_over_h0 - ratio)) / variance)
}
