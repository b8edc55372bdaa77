//! Reads a table of film-cooling measurements, and works out the quantities that it leaves out.
//!
//! A row gives the coolant's state as θ or as a density ratio, and gives the film's effect as h/h₀
//! or as an effectiveness. In each pair, one follows from the other.
//!
//! - θ is (T_coolant − T_gas)/(T_wall − T_gas).
//! - h/h₀ is the heat-transfer coefficient with the film over that without it.
//! - h_f/h₀, the isoenergetic ratio, is h/h₀ when the coolant is as hot as the gas.
//! - x/d is the distance from the holes over their diameter.

use std::path::Path;

use super::table::{Column, Heading, Request, Row, Table, read_table};
use super::units::{FRACTION, NUMBER};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::table::TableMessage;
use crate::predict::cooling::film::{
    FilmPoint, FilmTable, Isoenergetic, density_ratio_from, effectiveness_from,
    heat_transfer_ratio, theta_from,
};

const X_OVER_D: Heading = Heading::new("x/d", &["xoverd", "xd"], NUMBER);
const THETA: Heading = Heading::new("θ", &["theta"], NUMBER);
const DENSITY_RATIO: Heading = Heading::new("the density ratio", &["densityratio", "dr"], NUMBER);
const H_OVER_H0: Heading = Heading::new("h/h₀", &["hoverh0", "hh0", "hho"], NUMBER);
const EFFECTIVENESS: Heading =
    Heading::new("the effectiveness", &["effectiveness", "eta"], FRACTION);
const HF_OVER_H0: Heading = Heading::new("h_f/h₀", &["hfoverh0", "hfh0", "hfho"], NUMBER);

const EXPECTED: &str = "the table needs theta or density_ratio, and h_over_h0 or effectiveness; it \
                        may have x_over_d and hf_over_h0";
/// A column that also follows from the others may differ from them by this much, as rounded
/// readings do.
const MAX_DISAGREEMENT: f64 = 0.05;

impl FilmTable {
    /// Reads a table, and works out the quantities that it leaves out.
    ///
    /// `isoenergetic` says how h_f/h₀ is found. `wall_ratio` is T_wall/T_gas, which links θ and the
    /// density ratio.
    pub fn read(
        path: &Path,
        isoenergetic: Isoenergetic,
        wall_ratio: Option<f64>,
    ) -> Result<Self, Error> {
        let known = [
            X_OVER_D,
            THETA,
            DENSITY_RATIO,
            H_OVER_H0,
            EFFECTIVENESS,
            HF_OVER_H0,
        ];
        let request = Request::new(&known, &[H_OVER_H0, EFFECTIVENESS], EXPECTED);
        read_table(path, &request, |table| {
            complete_table(table, isoenergetic, wall_ratio)
        })
    }
}

/// The columns from which a table's points are read.
struct FilmColumns {
    x_over_d: Option<Column>,
    /// θ if the table has it, or else the density ratio.
    coolant: Column,
    /// h/h₀ if the table has it, or else the effectiveness.
    effect: Column,
    hf_over_h0: Option<Column>,
}

impl FilmColumns {
    fn find(table: &Table, wall_ratio: Option<f64>) -> Result<Self, Error> {
        let coolant = table.required(&[THETA, DENSITY_RATIO], EXPECTED)?;
        let effect = table.required(&[H_OVER_H0, EFFECTIVENESS], EXPECTED)?;
        if coolant.is(DENSITY_RATIO) && wall_ratio.is_none() {
            return Err(Error::in_file(
                table.path(),
                "θ follows from a density ratio only with the wall's temperature",
                "give T_wall/T_gas with --wall-ratio",
            ));
        }
        Ok(Self {
            x_over_d: table.column(&[X_OVER_D])?,
            coolant,
            effect,
            hf_over_h0: table.column(&[HF_OVER_H0])?,
        })
    }

    fn all(&self) -> Vec<Column> {
        let columns = [
            self.x_over_d,
            Some(self.coolant),
            Some(self.effect),
            self.hf_over_h0,
        ];
        columns.into_iter().flatten().collect()
    }

    /// Reads one row. Whatever is not known yet is NaN.
    fn read_point(&self, table: &Table, row: &Row, wall_ratio: f64) -> Result<FilmPoint, Error> {
        let value_or_nan = |column: Option<Column>| -> Result<f64, Error> {
            match column {
                Some(column) => Ok(table.value(row, column)?.unwrap_or(f64::NAN)),
                None => Ok(f64::NAN),
            }
        };
        let coolant = value_or_nan(Some(self.coolant))?;
        let effect = value_or_nan(Some(self.effect))?;

        let (theta, density_ratio) = if self.coolant.is(DENSITY_RATIO) {
            (theta_from(coolant, wall_ratio), coolant)
        } else {
            (coolant, density_ratio_from(coolant, wall_ratio))
        };
        let (h_over_h0, effectiveness) = if self.effect.is(EFFECTIVENESS) {
            (f64::NAN, effect)
        } else {
            (effect, f64::NAN)
        };
        Ok(FilmPoint {
            x_over_d: value_or_nan(self.x_over_d)?,
            theta,
            density_ratio,
            hf_over_h0: value_or_nan(self.hf_over_h0)?,
            h_over_h0,
            effectiveness,
        })
    }
}

/// Reads the rows, and fills in h_f/h₀ and whichever of h/h₀ and the effectiveness is missing.
fn complete_table(
    table: &Table,
    isoenergetic: Isoenergetic,
    wall_ratio: Option<f64>,
) -> Result<FilmTable, Error> {
    let columns = FilmColumns::find(table, wall_ratio)?;
    let mut readings = Vec::new();
    for row in &table.rows {
        readings.push(columns.read_point(table, row, wall_ratio.unwrap_or(f64::NAN))?);
    }

    let mut diagnostics = Diagnostics::default();
    diagnostics.push(table.columns_taken(&columns.all()));
    diagnostics.extend(table.diagnostics.clone());

    let density_column = table.column(&[DENSITY_RATIO])?;
    let effectiveness_column = table.column(&[EFFECTIVENESS])?;
    let mut points = Vec::new();
    let mut lines_without_result = Vec::new();
    for (mut point, row) in readings.iter().copied().zip(&table.rows) {
        point.hf_over_h0 = isoenergetic.at(&point, &readings).ok_or_else(|| {
            table.error(
                row,
                "a fit needs h/h₀ at two values of θ for this x/d",
                "add rows, or give h_f/h₀",
            )
        })?;
        if columns.effect.is(EFFECTIVENESS) {
            point.h_over_h0 =
                heat_transfer_ratio(point.hf_over_h0, point.effectiveness, point.theta);
        } else {
            point.effectiveness =
                effectiveness_from(point.hf_over_h0, point.h_over_h0, point.theta)
                    .unwrap_or(f64::NAN);
        }

        if let Some(column) = density_column {
            check_agreement(table, row, column, point.density_ratio, columns.coolant)?;
        }
        if let Some(column) = effectiveness_column {
            check_agreement(table, row, column, point.effectiveness, columns.effect)?;
        }

        if point.h_over_h0.is_nan() || point.effectiveness.is_nan() {
            lines_without_result.push(row.line);
        }
        if point.is_unphysical() {
            diagnostics.push(table.warning(TableMessage::UnphysicalEffectiveness {
                line: row.line,
                effectiveness: point.effectiveness,
            }));
        }
        points.push(point);
    }

    if !lines_without_result.is_empty() {
        diagnostics.push(table.note(TableMessage::NoFilmResult {
            lines: lines_without_result,
        }));
    }
    Ok(FilmTable {
        points,
        warnings: diagnostics.warnings(),
        notes: diagnostics.brief_notes(),
    })
}

/// Refuses a row whose cell in `column` contradicts the value that was `derived` for it from the
/// `source` column.
fn check_agreement(
    table: &Table,
    row: &Row,
    column: Column,
    derived: f64,
    source: Column,
) -> Result<(), Error> {
    if let Some(given) = table.value(row, column)?
        && (given - derived).abs() > MAX_DISAGREEMENT
    {
        let conflict = format!(
            "disagree on line {}, where the first gives {derived:.3} for the second",
            row.line
        );
        return Err(table.conflict_error(source, column, &conflict));
    }
    Ok(())
}
