//! Reads a case's tables of values along the blade, other than the edge table: the turbulence, the
//! wall's temperature, the coolant flow, and the measured heat-transfer coefficient h.
//!
//! Positions are returned as z, the distance from the leading edge in metres. It is positive on the
//! suction side, and negative on the pressure side.

use std::ops::RangeInclusive;
use std::path::Path;

use super::CaseFile;
use super::context::ReadContext;
use super::places::{self, Placed, Rows, SLIVER, Surface};
use crate::Error;
use crate::diagnostic::table::TableMessage;
use crate::files::table::{Heading, Request, Row, Table, read_table};
use crate::files::units::{self, HEAT_TRANSFER, TEMPERATURE};
use crate::numeric::extent;
use crate::predict::Side;
use crate::predict::case::limits;
use crate::predict::study::Measurement;

const MEASURED_H: Heading =
    Heading::new("the measured h", &["h", "htc", "hmeasured"], HEAT_TRANSFER);

/// A table that ends before this fraction of the arc gets a note, because its last value is used
/// for much of the side.
const SHORT_TABLE: f64 = 0.8;
/// A table that goes on past this fraction of the arc gets a warning, because its positions cannot
/// be measured as the blade's are.
const OVERLONG_TABLE: f64 = 1.1;

/// A quantity that a table may give along the blade.
pub(super) struct Quantity {
    heading: Heading,
    /// A valid name for the quantity's column, for advice in errors.
    example: &'static str,
    /// The key with which the user can name the table's columns.
    columns_key: Option<&'static str>,
    /// The values that are accepted, in SI units.
    range: RangeInclusive<f64>,
}

pub(super) const WALL_TEMPERATURE: Quantity = Quantity {
    heading: Heading::new(
        "the wall's temperature",
        &["tw", "twall", "walltemperature", "temperature"],
        TEMPERATURE,
    ),
    example: "tw_K",
    columns_key: Some("wall.columns"),
    range: limits::WALL_TEMPERATURE,
};

pub(super) const MASS_FLUX: Quantity = Quantity {
    heading: Heading::new(
        "the coolant flow",
        &["mass_flux", "coolantmassflux"],
        units::MASS_FLUX,
    ),
    example: "mass_flux_kg_m2s",
    columns_key: None,
    range: limits::MASS_FLUX,
};

pub(super) const TURBULENCE: Quantity = Quantity {
    heading: Heading::new(
        "the turbulence",
        &["tu", "turbulence", "turbulenceintensity"],
        units::FRACTION,
    ),
    example: "tu_percent",
    columns_key: None,
    range: limits::TURBULENCE,
};

impl Quantity {
    /// Refuses a row whose value is outside this quantity's range.
    fn check(&self, table: &Table, row: &Row, value: f64) -> Result<(), Error> {
        if self.range.contains(&value) {
            return Ok(());
        }
        let cause = format!(
            "as {}, this row gives {value} in SI units, which is outside {} to {}",
            self.heading.meaning,
            self.range.start(),
            self.range.end()
        );
        let remedy = format!(
            "check the cell, and put its unit in the column's name, as in {}",
            self.example
        );
        Err(table.error(row, cause, &remedy))
    }
}

/// A row's position on the blade, and its value in SI units.
struct Reading {
    /// The row's index in its table, with its side and its position on that side.
    placed: Placed,
    value: f64,
}

/// Reads tables onto the blade's surface, once the edge has established that surface.
pub(super) struct TableReader<'a> {
    pub file: &'a CaseFile,
    pub surface: Surface,
    /// The length of each side in metres, indexed by [`Side`].
    pub arcs: [f64; 2],
    pub context: &'a mut ReadContext,
}

impl TableReader<'_> {
    /// Reads a key that either has one value for the whole blade, or names a table. Returns points
    /// (z, value), or `None` if the case lacks the key.
    pub fn value_or_table(
        &mut self,
        key: &str,
        quantity: &Quantity,
    ) -> Result<Option<Vec<(f64, f64)>>, Error> {
        if let Some(path) = self.file.path_if_table(key)? {
            return self.read_distribution(&path, quantity).map(Some);
        }
        let uniform_value = self.file.quantity(key)?;
        Ok(uniform_value.map(|value| vec![(0.0, value)]))
    }

    /// Reads a table of one quantity as points (z, value), in order of rising z. Two points at one
    /// position make a step.
    pub fn read_distribution(
        &mut self,
        path: &Path,
        quantity: &Quantity,
    ) -> Result<Vec<(f64, f64)>, Error> {
        let expected = format!(
            "this table has columns such as surface, s_over_arc and {}",
            quantity.example
        );
        let interpret = |reader: &mut Self, table: &Table, readings: &[Reading]| {
            let mut points = Vec::new();
            for side in [Side::Pressure, Side::Suction] {
                let side_points = reader.points_on_side(table, readings, quantity, side)?;
                reader.report_coverage(table, side, &side_points, readings.len());
                points.extend(side_points);
            }
            Ok(points)
        };
        self.read(
            path,
            quantity.heading,
            quantity.columns_key,
            &expected,
            interpret,
        )
    }

    /// Reads a table of measured h, in order of rising z.
    pub fn read_measurements(&mut self, path: &Path) -> Result<Vec<Measurement>, Error> {
        let expected =
            "a table of measurements has columns such as surface, s_over_arc, tw_K and h_W_m2K";
        self.read(
            path,
            MEASURED_H,
            Some("measured.columns"),
            expected,
            Self::measurements,
        )
    }

    /// Reads a table whose values are in a column of the kind `heading`, and passes `interpret` the
    /// rows that have both a position and a value.
    fn read<T>(
        &mut self,
        path: &Path,
        heading: Heading,
        columns_key: Option<&'static str>,
        expected: &str,
        interpret: impl FnOnce(&mut Self, &Table, &[Reading]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let known = [&places::KNOWN[..], &[heading, WALL_TEMPERATURE.heading]].concat();
        let value_headings = [heading];
        let expected = match columns_key {
            Some(key) => format!("{expected}; {key} gives such names to any table"),
            None => expected.into(),
        };
        let request = Request {
            columns: columns_key.and_then(|key| self.file.text(key)),
            columns_key,
            ..Request::new(&known, &value_headings, &expected)
        };

        read_table(path, &request, |table| {
            let readings = self.locate_rows(table, heading, &expected)?;
            interpret(self, table, &readings)
        })
    }

    /// Finds the position of each row that has a value.
    fn locate_rows(
        &mut self,
        table: &Table,
        heading: Heading,
        expected: &str,
    ) -> Result<Vec<Reading>, Error> {
        let column = table.required(&[heading], expected)?;
        let values = table.values(column)?;
        let rows = Rows {
            table,
            indices: (0..values.len())
                .filter(|&index| values[index].is_some())
                .collect(),
            side: None,
            speeds: None,
        };
        let placed_rows = places::locate(&rows, column, &mut self.surface, expected, self.context)?;
        self.context.uses_fractions |= placed_rows
            .iter()
            .any(|placed| placed.position.is_fraction());

        let s_over_arc =
            |placed: &Placed| placed.z(self.arcs).abs() / self.arcs[placed.side as usize];
        let (nearest, furthest) = extent(placed_rows.iter().map(s_over_arc));
        // A table so short has had its positions divided by 100 or 1,000, as by a wrong unit.
        if nearest < furthest && furthest <= SLIVER {
            let message = TableMessage::CoversAlmostNothing {
                s_over_arc: furthest,
            };
            self.context.diagnostics.push(table.warning(message));
        }

        let reading = |placed: Placed| {
            let value = values[placed.index]?;
            Some(Reading { placed, value })
        };
        Ok(placed_rows.into_iter().filter_map(reading).collect())
    }

    /// The points (z, value) of one side, in order of rising z.
    fn points_on_side(
        &self,
        table: &Table,
        readings: &[Reading],
        quantity: &Quantity,
        side: Side,
    ) -> Result<Vec<(f64, f64)>, Error> {
        let mut points = Vec::new();
        for &Reading { placed, value } in readings {
            if placed.side == side {
                quantity.check(table, &table.rows[placed.index], value)?;
                points.push((placed.z(self.arcs), value));
            }
        }

        // The two rows of a step have the same z, and the sort keeps their order. So a side that is
        // listed by falling z must be reversed first. A side with only one position is taken to be
        // listed from the leading edge, which is by falling z on the pressure side.
        if let [(first_z, _), .., (last_z, _)] = points[..]
            && (first_z > last_z || (first_z == last_z && side == Side::Pressure))
        {
            points.reverse();
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(points)
    }

    /// Reports a side that a table misses, or on which its `points` end far from the trailing edge.
    /// `row_count` is the number of rows on both sides.
    fn report_coverage(
        &mut self,
        table: &Table,
        side: Side,
        points: &[(f64, f64)],
        row_count: usize,
    ) {
        let arc = self.arcs[side as usize];
        let s_over_arc = points
            .iter()
            .map(|(z, _)| z.abs() / arc)
            .fold(0.0, f64::max);
        let blade_has_side =
            self.surface.arcs[side as usize].is_some() || self.surface.shape.is_some();
        let are_arcs_known = self.context.assumed_arcs.is_empty();

        let diagnostics = &mut self.context.diagnostics;
        if points.is_empty() && blade_has_side && row_count > 1 {
            diagnostics.push(table.note(TableMessage::NoRowOnSide { side }));
        } else if s_over_arc > 0.0 && s_over_arc < SHORT_TABLE {
            diagnostics.push(table.note(TableMessage::EndsEarly { side, s_over_arc }));
        } else if s_over_arc > OVERLONG_TABLE && are_arcs_known {
            diagnostics
                .push(table.warning(TableMessage::EndsPastTrailingEdge { side, s_over_arc }));
        }
    }

    /// Makes a measurement of each reading of h, with the wall's temperature if the table has it.
    fn measurements(
        &mut self,
        table: &Table,
        readings: &[Reading],
    ) -> Result<Vec<Measurement>, Error> {
        let wall_column = table.column(&[WALL_TEMPERATURE.heading])?;
        if let Some(column) = wall_column {
            self.context
                .diagnostics
                .push(table.columns_taken(&[column]));
        }

        let mut measurements = Vec::new();
        for &Reading { placed, value: h } in readings {
            let row = &table.rows[placed.index];
            if h <= 0.0 {
                return Err(table.error(
                    row,
                    "a measured h must be above zero",
                    "correct the cell, or leave it empty",
                ));
            }
            let wall_temperature = match wall_column {
                Some(column) => table.value(row, column)?,
                None => None,
            };
            if let Some(kelvin) = wall_temperature {
                WALL_TEMPERATURE.check(table, row, kelvin)?;
            }
            measurements.push(Measurement {
                side: placed.side,
                z: placed.z(self.arcs),
                h,
                wall_temperature,
            });
        }
        measurements.sort_by(|a, b| a.z.total_cmp(&b.z));
        Ok(measurements)
    }
}
