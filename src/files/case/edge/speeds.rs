//! Chooses the column of an edge table that gives the speed, and checks the others against it.
//!
//! The speed may be given as a pressure, a Mach number or a velocity, and an export from a CFD
//! program often has several of those. Each is converted to m/s, so that they can be compared.

use super::inflow::Inflow;
use super::pressures::{CpScale, PressureScale};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::case::CaseMessage;
use crate::files::case::CaseFile;
use crate::files::case::context::AssumedCp;
use crate::files::profile::{X, Y};
use crate::files::table::{Column, Heading, Table};
use crate::files::units::{FRACTION, NUMBER, SPEED, STATIC_PRESSURE};
use crate::predict::EdgeValue;

const PRESSURE_RATIO: Heading = Heading::new(
    "static over total pressure",
    &[
        "ps_over_pt",
        "pspt",
        "poverpt",
        "ppt",
        "poverp0",
        "pp0",
        "psp0",
        "pressureratio",
        "pp01",
        "psp01",
        "ppt1",
        "psptin",
        "pptin",
        "pspt1",
        "ppt0",
        "pspt0",
        "ppo",
        "pspo",
        "pptot",
        "psptot",
    ],
    FRACTION,
);

const MACH: Heading = Heading::new(
    "the isentropic Mach number",
    &[
        "mach",
        "m",
        "ma",
        "mis",
        "mais",
        "machis",
        "misen",
        "isentropicmach",
        "machisentropic",
        "machnumber",
        "isentropicmachnumber",
        "me",
        "edgemach",
        "surfacemach",
    ],
    NUMBER,
);

const VELOCITY: Heading = Heading::new(
    "the speed",
    &["u", "ue", "v", "velocity", "speed", "edgevelocity"],
    SPEED,
);

const VELOCITY_RATIO: Heading = Heading::new(
    "the speed over the inlet's",
    &[
        "u_over_u_inlet",
        "uuinlet",
        "velocityratio",
        "uevinf",
        "ueuinf",
        "uuinf",
        "vvinf",
        "uuin",
        "uu1",
        "ueu1",
        "vv1",
    ],
    NUMBER,
);

const VELOCITY_OVER_SOUND: Heading = Heading::new(
    "the speed over that of sound at rest",
    &["uea0", "ua0", "uea01", "qa0"],
    NUMBER,
);

const PRESSURE: Heading = Heading::new(
    "the static pressure",
    &[
        "p",
        "ps",
        "pressure",
        "staticpressure",
        "pstatic",
        "pmean",
        "pstat",
        "pressurestatic",
        "pw",
        "pwall",
        "wallpressure",
    ],
    STATIC_PRESSURE,
);

const CP: Heading = Heading::new(
    "the pressure coefficient",
    &["cp", "pressurecoefficient", "coefpressure"],
    NUMBER,
);

/// The kinds of column that can give the speed. If several agree, the earliest here is used.
pub(super) const VALUE_HEADINGS: [Heading; 7] = [
    PRESSURE_RATIO,
    MACH,
    VELOCITY,
    VELOCITY_RATIO,
    VELOCITY_OVER_SOUND,
    PRESSURE,
    CP,
];

/// The columns by which the CSV file of `bladeheat cascade` is recognised.
const CASCADE_COLUMNS: [&str; 4] = [
    "u_over_u_inlet",
    "pressure_coefficient",
    "mach",
    "ps_over_pt",
];

/// Two columns agree if the root-mean-square difference of their speeds is within this fraction of
/// the highest speed. That leaves room for a table that was made with another γ.
const AGREEMENT_TOLERANCE: f64 = 0.05;
/// A column whose values are all below this counts as zero. A CFD program's Mach number or speed on
/// a wall without slip is zero, apart from rounding.
const NEGLIGIBLE: f64 = 1e-6;

/// One column of an edge table, converted to edge values.
pub(super) struct SpeedColumn {
    pub column: Column,
    /// The edge value in each row of the table.
    pub values: Vec<Option<EdgeValue>>,
    /// The speed in each row of the table, in m/s.
    pub speeds: Vec<Option<f64>>,
    /// Notes on how the column was understood, and on the columns that were passed over.
    pub diagnostics: Diagnostics,
    /// The definition that was assumed, if this is a column of Cp whose definition is not known.
    pub assumed_cp: Option<AssumedCp>,
}

impl SpeedColumn {
    /// Reads the best of a table's columns that give the speed. It is an error if another of them
    /// contradicts it. `expected` is the advice for a table that has none.
    pub fn choose(
        file: &CaseFile,
        table: &Table,
        inflow: &Inflow,
        expected: &str,
    ) -> Result<Self, Error> {
        let mut notes_on_unused = Diagnostics::default();
        let mut readable = Vec::new();
        let mut rejected = Vec::new();
        for column in candidate_columns(table, &mut notes_on_unused) {
            match Self::read(file, table, column, inflow) {
                Ok(speeds) => readable.push(speeds),
                Err(error) if readable.is_empty() && !may_fall_back_from(table, column) => {
                    return Err(error);
                }
                Err(error) => rejected.push((column, error)),
            }
        }
        if readable.is_empty() {
            return Err(match rejected.into_iter().next() {
                Some((_, first_error)) => first_error,
                None => table.missing(&[PRESSURE_RATIO, MACH, VELOCITY, PRESSURE], expected),
            });
        }

        // The candidates were in order of preference.
        let mut chosen = readable.remove(0);
        for other in &readable {
            notes_on_unused.detail(chosen.compare_with(other, table)?);
        }
        for (column, error) in rejected {
            if column.is(PRESSURE) {
                chosen
                    .diagnostics
                    .warn(CaseMessage::PressureColumnRejected {
                        error: error.message().into(),
                        used_column: table.name(chosen.column).into(),
                    });
            } else {
                let column = table.name(column).into();
                notes_on_unused.detail(CaseMessage::ColumnNotUsed { column });
            }
        }
        chosen
            .diagnostics
            .extend(notes_on_unused.in_file(table.path()));
        Ok(chosen)
    }

    /// Converts one column to edge values, and checks that each is possible.
    fn read(
        file: &CaseFile,
        table: &Table,
        column: Column,
        inflow: &Inflow,
    ) -> Result<Self, Error> {
        let numbers = table.values(column)?;
        let readings: Vec<f64> = numbers.iter().flatten().copied().collect();
        let convert = |to_value: &dyn Fn(f64) -> EdgeValue| -> Vec<Option<EdgeValue>> {
            numbers.iter().map(|number| number.map(to_value)).collect()
        };

        let mut diagnostics = Diagnostics::default();
        let mut assumed_cp = None;
        let values = if column.is(PRESSURE) {
            let scale = PressureScale::infer(file, table, column, &readings, inflow)?;
            diagnostics.push(table.note(CaseMessage::PressureDatum {
                column: table.name(column).into(),
                has_unit: !column.unit.name.is_empty(),
                datum: scale.datum,
            }));
            convert(&|pressure| scale.edge_value(pressure))
        } else if column.is(CP) {
            let scale = CpScale::infer(file, table, column, &readings, inflow)?;
            diagnostics.push(table.note(CaseMessage::CpDefinition(scale.column.clone())));
            if scale.is_assumed {
                assumed_cp = Some(AssumedCp {
                    table: table.path().into(),
                    column: scale.column.clone(),
                });
            }
            convert(&|reading| scale.edge_value(reading))
        } else {
            convert(&|number| direct_edge_value(column, number, inflow))
        };

        for (row, value) in table.rows.iter().zip(&values) {
            if value.is_some_and(|value| !value.is_possible()) {
                let cause = format!(
                    "{} is not a possible value of {}",
                    table.text(row, column),
                    column.heading.meaning
                );
                return Err(table.error(row, cause, "check the cell, and the column's name"));
            }
        }

        let speeds = values
            .iter()
            .map(|value| value.map(|value| inflow.speed(value)))
            .collect();
        Ok(Self {
            column,
            values,
            speeds,
            diagnostics,
            assumed_cp,
        })
    }

    /// Checks that another column does not contradict this one, and returns the note that the other
    /// is not used.
    fn compare_with(&self, other: &Self, table: &Table) -> Result<CaseMessage, Error> {
        let column = table.name(other.column).into();
        if self.agrees_with(other) {
            return Ok(CaseMessage::ColumnAgrees { column });
        }

        // A Cp may disagree just because it has another definition. But a table with x and y comes
        // from a CFD program, whose speed next to a wall is not that of the outer flow. Only the
        // pressure can show that, so there a Cp must agree too.
        let has_coordinates = table.columns(&[X, Y]).len() > 1;
        let may_be_wall_speed =
            has_coordinates && (self.column.is(MACH) || self.column.is(VELOCITY));
        if other.column.is(CP) && !may_be_wall_speed {
            return Ok(CaseMessage::ColumnNotUsed { column });
        }
        Err(table.conflict_error(self.column, other.column, "give different speeds"))
    }

    fn agrees_with(&self, other: &Self) -> bool {
        let mut count = 0.0;
        let mut highest = 0.0;
        let mut sum_of_squares = 0.0;
        for pair in self.speeds.iter().zip(&other.speeds) {
            if let (&Some(a), &Some(b)) = pair {
                count += 1.0;
                highest = a.max(b).max(highest);
                sum_of_squares += (a - b).powi(2);
            }
        }
        (sum_of_squares / count).sqrt() <= AGREEMENT_TOLERANCE * highest
    }
}

/// The columns that could give the speed, from the most preferred. If there are several, those that
/// are blank are left out, each with a note in `notes_on_unused`.
fn candidate_columns(table: &Table, notes_on_unused: &mut Diagnostics) -> Vec<Column> {
    let mut columns = table.columns(&VALUE_HEADINGS);
    if columns.len() <= 1 {
        return columns;
    }

    // In the CSV of `bladeheat cascade`, the velocity ratio is incompressible, but the Mach number
    // and the pressure are corrected for compressibility. The ratio would contradict them.
    let has_column = |name: &str| {
        columns
            .iter()
            .any(|&column| table.name(column) == name && !is_blank(table, column))
    };
    if CASCADE_COLUMNS.into_iter().all(has_column) {
        columns.retain(|column| !column.is(VELOCITY_RATIO));
    }

    let mut candidates = Vec::new();
    for column in columns {
        if is_blank(table, column) {
            let column = table.name(column).into();
            notes_on_unused.detail(CaseMessage::ColumnIsBlank { column });
        } else {
            candidates.push(column);
        }
    }
    candidates
}

/// Whether a column is empty or zero throughout.
fn is_blank(table: &Table, column: Column) -> bool {
    table.values(column).is_ok_and(|values| {
        values
            .iter()
            .flatten()
            .all(|value| value.abs() < NEGLIGIBLE)
    })
}

/// Whether a less preferred column may be used if this one is refused. A solver's pressure may be
/// dimensionless, and its Cp may have any definition, so those may fail although every cell is a
/// valid number. Any other failure is a mistake that the user should correct.
fn may_fall_back_from(table: &Table, column: Column) -> bool {
    (column.is(PRESSURE) || column.is(CP)) && table.values(column).is_ok()
}

/// Converts a number from a column whose name says all about it, which is any column but a static
/// pressure or a Cp. Some programs give the pressure side's velocity a sign, which is dropped.
fn direct_edge_value(column: Column, number: f64, inflow: &Inflow) -> EdgeValue {
    if column.is(PRESSURE_RATIO) {
        EdgeValue::PressureRatio(number)
    } else if column.is(MACH) {
        EdgeValue::Mach(number)
    } else if column.is(VELOCITY) {
        EdgeValue::Velocity(number.abs())
    } else if column.is(VELOCITY_RATIO) {
        EdgeValue::VelocityRatio(number.abs())
    } else {
        // The number is U/a₀, where a₀ = √(γ·R·T₀) is the speed of sound in the gas at rest.
        let gas = &inflow.gas;
        let sound_speed_at_rest = (gas.gamma * gas.r * gas.t0).sqrt();
        EdgeValue::Velocity(number.abs() * sound_speed_at_rest)
    }
}
