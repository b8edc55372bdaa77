//! Tables of values along the blade: their places, the wall's temperature, and the measurements.

use std::ops::RangeInclusive;
use std::path::Path;

use super::log::ReadLog;
use crate::Error;
use crate::files::sheet::{Column, Heading, Row, Sheet};
use crate::files::units::{self, FRACTION, HEAT_TRANSFER, LENGTH, NUMBER, Position, TEMPERATURE, bare};
use crate::predict::Side;
use crate::predict::case::limits;
use crate::predict::study::Measurement;

const SURFACE: Heading = Heading(&["surface", "side"], NUMBER);
const FRACTION_OF_ARC: Heading =
    Heading(&["soverarc", "sarc", "xoverarc", "xarc", "arcfraction", "fractionofarc"], FRACTION);
const DISTANCE: Heading = Heading(&["s", "distance", "surfacedistance", "arclength"], LENGTH);
const H: Heading = Heading(&["h", "htc", "hmeasured"], HEAT_TRANSFER);
pub(super) const PLACES: [Heading; 3] = [SURFACE, FRACTION_OF_ARC, DISTANCE];

/// A fraction of the arc may pass 1 by its rounding.
const LARGEST_FRACTION: f64 = 1.001;
/// A table that ends before this fraction of the arc leaves enough of the side to deserve a note.
const SHORT_TABLE: f64 = 0.8;

/// Something that a table may give along the wall.
pub(super) struct Quantity {
    heading: Heading,
    example: &'static str,
    possible: RangeInclusive<f64>,
}

pub(super) const WALL: Quantity = Quantity {
    heading: Heading(&["tw", "twall", "walltemperature", "temperature"], TEMPERATURE),
    example: "tw_K",
    possible: limits::WALL_TEMPERATURE,
};
pub(super) const MASS_FLUX: Quantity = Quantity {
    heading: Heading(&["massflux", "coolantmassflux"], units::MASS_FLUX),
    example: "mass_flux_kg_m2s",
    possible: limits::MASS_FLUX,
};

impl Quantity {
    fn checked(&self, sheet: &Sheet, row: &Row, value: f64) -> Result<f64, Error> {
        let cause = format_args!("{value} is not possible as {}", self.example);
        self.possible
            .contains(&value)
            .then_some(value)
            .ok_or_else(|| sheet.error(row, cause, "check the cell, and its column's unit"))
    }
}

/// A row's place, and its value.
pub(super) struct Placed<'a> {
    pub row: &'a Row,
    pub side: Side,
    pub position: Position,
    pub value: f64,
}

impl Placed<'_> {
    pub fn z(&self, arcs: [f64; 2]) -> f64 {
        self.side.position(self.position.metres(arcs[self.side as usize]))
    }
}

/// The rows that have a value in `column`. Without a surface column they are on `side` or, if that
/// is not given, on the pressure side where their distance is negative.
pub(super) fn placed<'a>(
    sheet: &'a Sheet,
    column: Column,
    side: Option<Side>,
    expected: &str,
    log: &mut ReadLog,
) -> Result<Vec<Placed<'a>>, Error> {
    let (kind, place) = sheet.one_of(&[FRACTION_OF_ARC, DISTANCE], expected)?;
    let is_fraction = kind == 0;
    let surface = sheet.column(SURFACE)?;
    let (mut rows, mut skipped) = (Vec::new(), Vec::new());
    for row in &sheet.rows {
        let (Some(at), Some(value)) = (sheet.value(row, place)?, sheet.value(row, column)?) else {
            skipped.push(row.line.to_string());
            continue;
        };
        let own = match surface.map(|surface| row.cell(surface)) {
            Some(name) => side_named(name).ok_or_else(|| {
                sheet.error(row, format_args!("`{name}` is not a side"), "write suction or pressure")
            })?,
            None => side.unwrap_or(Side::at(at, Side::Suction)),
        };
        let furthest = if is_fraction { LARGEST_FRACTION } else { *limits::SIZE.end() };
        if (at < 0.0 && own == Side::Suction) || at.abs() > furthest {
            return Err(sheet.error(
                row,
                "this place is not on the blade",
                "a fraction of the arc lies between 0 and 1, from the leading edge",
            ));
        }
        if side.is_none_or(|side| side == own) {
            let position =
                if is_fraction { Position::Fraction(at.abs()) } else { Position::Distance(at.abs()) };
            rows.push(Placed { row, side: own, position, value });
        }
    }
    log.sources.push(sheet.text.path.clone());
    if rows.is_empty() {
        return Err(Error::in_file(&sheet.text.path, "no row has a place and a value", expected));
    }
    if let Some(row) = turning_back(&rows).filter(|_| surface.is_none() && side.is_none()) {
        return Err(sheet.error(
            row,
            "the places turn back here, so the table may hold both sides, and it has no surface column",
            "add a column `surface`, with suction or pressure; or, if it is one side, sort it by place",
        ));
    }
    if !skipped.is_empty() {
        let (count, first) = (skipped.len(), skipped[..skipped.len().min(10)].join(", "));
        log.notes.push(format!(
            "{}: {count} row(s) lack a value, and are skipped (line {first}).",
            sheet.text.path.display()
        ));
    }
    Ok(rows)
}

/// The first row at which a table that seems to be all on one side changes direction.
fn turning_back<'a>(rows: &[Placed<'a>]) -> Option<&'a Row> {
    if rows.iter().any(|placed| placed.side != rows[0].side) {
        return None;
    }
    let steps = rows.windows(2).map(|pair| (pair[1].z([1.0; 2]) - pair[0].z([1.0; 2]), pair[1].row));
    let mut steps = steps.filter(|&(step, _)| step != 0.0);
    let (first, _) = steps.next()?;
    steps.find(|&(step, _)| step * first < 0.0).map(|(_, row)| row)
}

fn side_named(name: &str) -> Option<Side> {
    match bare(name).trim_end_matches("side").trim_end_matches("surface") {
        "suction" | "ss" | "s" | "upper" | "convex" => Some(Side::Suction),
        "pressure" | "ps" | "p" | "lower" | "concave" => Some(Side::Pressure),
        _ => None,
    }
}

/// A quantity against z. Two rows at one place make a step.
pub(super) fn along(
    path: &Path,
    quantity: Quantity,
    arcs: [f64; 2],
    log: &mut ReadLog,
) -> Result<Vec<(f64, f64)>, Error> {
    let expected = &format!("this table has columns such as surface, s_over_arc and {}", quantity.example);
    let sheet =
        Sheet::parse(Sheet::read(path)?, &[&PLACES[..], &[quantity.heading]].concat(), None, expected)?;
    let rows = placed(&sheet, sheet.one_of(&[quantity.heading], expected)?.1, None, expected, log)?;
    let mut points = Vec::new();
    for side in [Side::Pressure, Side::Suction] {
        let mut own = Vec::new();
        for placed in rows.iter().filter(|placed| placed.side == side) {
            own.push((placed.z(arcs), quantity.checked(&sheet, placed.row, placed.value)?));
        }
        // The two rows of a step follow the direction in which their side is listed.
        if own
            .first()
            .zip(own.last())
            .is_some_and(|(first, last)| first.0 > last.0 || (first.0 == last.0 && side == Side::Pressure))
        {
            own.reverse();
        }
        own.sort_by(|a, b| a.0.total_cmp(&b.0));
        let reach = own.iter().map(|point| point.0.abs() / arcs[side as usize]).fold(0.0, f64::max);
        if reach > 0.0 && reach < SHORT_TABLE {
            log.notes.push(format!(
                "{}: the {side} side ends at s/arc = {reach:.3}, and its last value holds behind that.",
                path.display()
            ));
        }
        points.extend(own);
    }
    Ok(points)
}

pub(super) fn measured(path: &Path, arcs: [f64; 2], log: &mut ReadLog) -> Result<Vec<Measurement>, Error> {
    let expected = "a table of measurements has columns such as surface, s_over_arc, tw_K and h_W_m2K";
    let sheet =
        Sheet::parse(Sheet::read(path)?, &[&PLACES[..], &[WALL.heading, H]].concat(), None, expected)?;
    let wall = sheet.column(WALL.heading)?;
    let mut measurements = Vec::new();
    for placed in placed(&sheet, sheet.one_of(&[H], expected)?.1, None, expected, log)? {
        if placed.value <= 0.0 {
            return Err(sheet.error(
                placed.row,
                "a measured h must be above zero",
                "correct the cell, or leave it empty",
            ));
        }
        let kelvin = wall.map_or(Ok(None), |column| sheet.value(placed.row, column))?;
        let wall_temperature = kelvin.map(|kelvin| WALL.checked(&sheet, placed.row, kelvin)).transpose()?;
        measurements.push(Measurement {
            side: placed.side,
            z: placed.z(arcs),
            h: placed.value,
            wall_temperature,
        });
    }
    measurements.sort_by(|a, b| a.z.total_cmp(&b.z));
    Ok(measurements)
}
