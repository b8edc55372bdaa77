//! Tables of values along the blade: the turbulence, the wall's temperature, the coolant flow, and the measurements.

use std::ops::RangeInclusive;
use std::path::Path;

use super::CaseFile;
use super::log::ReadLog;
use super::places::{self, Placed, Rows, SLIVER, Surface};
use crate::Error;
use crate::files::table::{Heading, Request, Row, Table};
use crate::files::units::{self, HEAT_TRANSFER, Position, TEMPERATURE};
use crate::numeric::extent;
use crate::predict::Side;
use crate::predict::case::limits;
use crate::predict::study::Measurement;

const H: Heading = Heading::new("the measured h", &["h", "htc", "hmeasured"], HEAT_TRANSFER);

/// A table that ends before this fraction of the arc leaves enough of the side to deserve a note.
const SHORT_TABLE: f64 = 0.8;
/// One that goes on past this fraction is not measured as the blade is.
const OVERLONG_TABLE: f64 = 1.1;

/// Something that a table may give along the wall.
pub(super) struct Quantity {
    heading: Heading,
    example: &'static str,
    /// The key that names the table's columns.
    columns_key: Option<&'static str>,
    possible: RangeInclusive<f64>,
}

pub(super) const WALL: Quantity = Quantity {
    heading: Heading::new(
        "the wall's temperature",
        &["tw", "twall", "walltemperature", "temperature"],
        TEMPERATURE,
    ),
    example: "tw_K",
    columns_key: Some("wall.columns"),
    possible: limits::WALL_TEMPERATURE,
};
pub(super) const MASS_FLUX: Quantity = Quantity {
    heading: Heading::new(
        "the coolant flow",
        &["mass_flux", "coolantmassflux"],
        units::MASS_FLUX,
    ),
    example: "mass_flux_kg_m2s",
    columns_key: None,
    possible: limits::MASS_FLUX,
};
pub(super) const TURBULENCE: Quantity = Quantity {
    heading: Heading::new(
        "the turbulence",
        &["tu", "turbulence", "turbulenceintensity"],
        units::FRACTION,
    ),
    example: "tu_percent",
    columns_key: None,
    possible: limits::TURBULENCE,
};

impl Quantity {
    fn checked(&self, table: &Table, row: &Row, value: f64) -> Result<f64, Error> {
        let [least, most] = [self.possible.start(), self.possible.end()];
        let cause = format_args!(
            "as {}, this row gives {value} in SI units, which is outside {least} to {most}",
            self.heading.meaning
        );
        let remedy = format!(
            "check the cell, and put its unit in the column's name, as in {}",
            self.example
        );
        self.possible
            .contains(&value)
            .then_some(value)
            .ok_or_else(|| table.error(row, cause, &remedy))
    }
}

/// Reads the tables that follow the edge's, on the surface that it has settled.
pub(super) struct Tables<'a> {
    pub file: &'a CaseFile,
    pub surface: Surface,
    pub arcs: [f64; 2],
    pub log: &'a mut ReadLog,
}

impl Tables<'_> {
    /// Gives `reader` the table, and the place and the value of each row that has both.
    fn read<T>(
        &mut self,
        path: &Path,
        (value, columns_key): (Heading, Option<&'static str>),
        expected: &str,
        reader: impl FnOnce(&mut Self, &Table, Vec<(Placed, f64)>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (known, values) = (
            [&places::KNOWN[..], &[value, WALL.heading]].concat(),
            [value],
        );
        let expected = &columns_key.map_or(expected.into(), |key| {
            format!("{expected}; {key} gives such names to any table")
        });
        let columns = columns_key.and_then(|key| self.file.text(key));
        Request {
            columns,
            columns_key,
            ..Request::new(&known, &values, expected)
        }
        .read(path, |table| {
            let column = table.required(&[value], expected)?;
            let values = table.values(column)?;
            let indices = (0..values.len())
                .filter(|&index| values[index].is_some())
                .collect();
            let rows = Rows {
                table,
                indices,
                side: None,
                speeds: None,
            };
            let placed = places::locate(&rows, column, &mut self.surface, expected, self.log)?;
            self.log.uses_fractions |= placed
                .iter()
                .any(|placed| matches!(placed.position, Position::Fraction(_)));
            let reach =
                |placed: &Placed| placed.z(self.arcs).abs() / self.arcs[placed.side as usize];
            let (least, most) = extent(placed.iter().map(reach));
            self.log
                .diagnostics
                .extend((least < most && most <= SLIVER).then(|| {
                    table.warning(format_args!(
                        "it covers only {:.2} % of the blade. Check the unit of its places",
                        100.0 * most
                    ))
                }));
            reader(
                self,
                table,
                placed
                    .into_iter()
                    .filter_map(|placed| Some((placed, values[placed.index]?)))
                    .collect(),
            )
        })
    }

    /// A key that has one value for the whole blade, or names a table.
    pub fn value_or_table(
        &mut self,
        key: &str,
        quantity: Quantity,
    ) -> Result<Option<Vec<(f64, f64)>>, Error> {
        match self.file.table_named(key)? {
            Some(path) => self.along(&path, quantity).map(Some),
            None => Ok(self.file.quantity(key)?.map(|value| vec![(0.0, value)])),
        }
    }

    /// A quantity against z. Two rows at one place make a step.
    pub fn along(&mut self, path: &Path, quantity: Quantity) -> Result<Vec<(f64, f64)>, Error> {
        let expected = &format!(
            "this table has columns such as surface, s_over_arc and {}",
            quantity.example
        );
        let wanted = (quantity.heading, quantity.columns_key);
        self.read(path, wanted, expected, |tables, table, rows| {
            tables.in_order(table, &rows, &quantity)
        })
    }

    fn in_order(
        &mut self,
        table: &Table,
        rows: &[(Placed, f64)],
        quantity: &Quantity,
    ) -> Result<Vec<(f64, f64)>, Error> {
        let arcs = self.arcs;
        let mut points = Vec::new();
        for side in [Side::Pressure, Side::Suction] {
            let mut own = Vec::new();
            for &(placed, value) in rows.iter().filter(|(placed, _)| placed.side == side) {
                own.push((
                    placed.z(arcs),
                    quantity.checked(table, &table.rows[placed.index], value)?,
                ));
            }
            // The two rows of a step follow the direction in which their side is listed.
            if own.first().zip(own.last()).is_some_and(|(first, last)| {
                first.0 > last.0 || (first.0 == last.0 && side == Side::Pressure)
            }) {
                own.reverse();
            }
            own.sort_by(|a, b| a.0.total_cmp(&b.0));
            let reach = own
                .iter()
                .map(|point| point.0.abs() / arcs[side as usize])
                .fold(0.0, f64::max);
            let exists = self.surface.arcs[side as usize].is_some() || self.surface.shape.is_some();
            if own.is_empty() && exists && rows.len() > 1 {
                self.log.diagnostics.push(table.note(format_args!(
                    "it has no row on the {side} side, which gets the value nearest to the leading edge"
                )));
            } else if reach > 0.0 && reach < SHORT_TABLE {
                let what = format_args!(
                    "the {side} side ends at s/arc = {reach:.3}, and its last value holds behind that"
                );
                self.log.diagnostics.push(table.note(what));
            } else if reach > OVERLONG_TABLE && self.log.assumed_arcs.is_empty() {
                let what = format_args!(
                    "the {side} side goes on to s/arc = {reach:.2}. Check the unit, and that places start at the leading edge"
                );
                self.log.diagnostics.push(table.warning(what));
            }
            points.extend(own);
        }
        Ok(points)
    }

    pub fn measured(&mut self, path: &Path) -> Result<Vec<Measurement>, Error> {
        let expected =
            "a table of measurements has columns such as surface, s_over_arc, tw_K and h_W_m2K";
        self.read(
            path,
            (H, Some("measured.columns")),
            expected,
            Self::measurements,
        )
    }

    fn measurements(
        &mut self,
        table: &Table,
        rows: Vec<(Placed, f64)>,
    ) -> Result<Vec<Measurement>, Error> {
        let wall = table.column(&[WALL.heading])?;
        self.log
            .diagnostics
            .extend(wall.map(|column| table.columns_taken(&[column])));
        let mut measurements = Vec::new();
        for (placed, h) in rows {
            let row = &table.rows[placed.index];
            if h <= 0.0 {
                return Err(table.error(
                    row,
                    "a measured h must be above zero",
                    "correct the cell, or leave it empty",
                ));
            }
            let kelvin = wall.map_or(Ok(None), |column| table.value(row, column))?;
            let wall_temperature = kelvin
                .map(|kelvin| WALL.checked(table, row, kelvin))
                .transpose()?;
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
