//! Which column of an edge table gives the speed, and whether the others agree with it.

use super::inflow::Inflow;
use super::pressures::{self, Meaning};
use crate::Error;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::files::case::CaseFile;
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
const OVER_SOUND: Heading = Heading::new(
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
const COEFFICIENT: Heading = Heading::new(
    "the pressure coefficient",
    &["cp", "pressurecoefficient", "coefpressure"],
    NUMBER,
);

/// In the order in which they are preferred, if they agree.
pub(super) const KINDS: [Heading; 7] = [
    PRESSURE_RATIO,
    MACH,
    VELOCITY,
    VELOCITY_RATIO,
    OVER_SOUND,
    PRESSURE,
    COEFFICIENT,
];

/// Two columns agree if their speeds differ by less than this fraction of the highest, in the mean
/// square. That leaves room for another γ.
const AGREEMENT: f64 = 0.05;
/// A CFD program's Mach number or speed on a wall without slip is zero, or rounding that is below this.
const NO_SLIP: f64 = 1e-6;

/// One column, as edge values.
pub(super) struct Speeds {
    pub column: Column,
    /// For each row of the table.
    pub values: Vec<Option<EdgeValue>>,
    /// The same in m/s.
    pub speeds: Vec<Option<f64>>,
    /// How it was understood, and what else the table has.
    pub diagnostics: Diagnostics,
    /// A warning that its meaning was assumed.
    pub assumption: Option<Diagnostic>,
}

impl Speeds {
    pub fn choose(
        file: &CaseFile,
        table: &Table,
        inflow: &Inflow,
        expected: &str,
    ) -> Result<Self, Error> {
        let mut columns = table.columns(&KINDS);
        let (mut unused, has_choice) = (Vec::new(), columns.len() > 1);
        // `cascade` writes the incompressible speed beside the corrected flow.
        let has = |name: &str| {
            columns
                .iter()
                .any(|&column| table.name(column) == name && !is_blank(table, column))
        };
        if [
            "u_over_u_inlet",
            "pressure_coefficient",
            "mach",
            "ps_over_pt",
        ]
        .into_iter()
        .all(has)
        {
            columns.retain(|column| !column.is(VELOCITY_RATIO));
        }
        for column in columns.extract_if(.., |column| has_choice && is_blank(table, *column)) {
            unused.push(format!(
                "`{}` is empty or zero throughout, and is not used",
                table.name(column)
            ));
        }
        // A solver's pressure may have no dimension, and its Cp may be on any reference.
        let (mut readable, mut misfits) = (Vec::new(), Vec::new());
        for &column in &columns {
            let may_misfit = column.is(PRESSURE) || column.is(COEFFICIENT);
            match Self::read(file, table, column, inflow) {
                Ok(speeds) => readable.push(speeds),
                Err(error)
                    if readable.is_empty() && (!may_misfit || table.values(column).is_err()) =>
                {
                    return Err(error);
                }
                Err(error) => misfits.push((column, error)),
            }
        }
        let mut readable = readable.into_iter();
        let Some(mut chosen) = readable.next() else {
            let missing = || table.missing(&[PRESSURE_RATIO, MACH, VELOCITY, PRESSURE], expected);
            return Err(misfits
                .into_iter()
                .next()
                .map_or_else(missing, |(_, error)| error));
        };

        let first = chosen.column;
        // Next to a wall, a CFD program's own speed is not that of the outer flow. Only its pressure can show that.
        let needs_proof =
            table.columns(&[X, Y]).len() > 1 && (first.is(MACH) || first.is(VELOCITY));
        for rival in readable {
            let name = table.name(rival.column);
            if chosen.agrees_with(&rival) {
                unused.push(format!("`{name}` agrees, and is not used"));
            } else if rival.column.is(COEFFICIENT) && !needs_proof {
                unused.push(format!("`{name}` is not used"));
            } else {
                return Err(table.rivals(first, rival.column, "give different speeds"));
            }
        }
        for (column, error) in misfits {
            match column.is(PRESSURE) {
                true => chosen.diagnostics.push(format!(
                    "{}. So `{}` is used. If the pressure is right, correct inlet.total_pressure, or give edge.ambient_pressure for a gauge one.",
                    error.message(),
                    table.name(first)
                )),
                false => unused.push(format!("`{}` is not used", table.name(column))),
            }
        }
        chosen
            .diagnostics
            .extend(unused.into_iter().map(|what| table.note(what).routine()));
        Ok(chosen)
    }

    fn read(
        file: &CaseFile,
        table: &Table,
        column: Column,
        inflow: &Inflow,
    ) -> Result<Self, Error> {
        let numbers = table.values(column)?;
        let Meaning {
            value: meaning,
            remark,
            is_assumed,
        } = meaning(file, table, column, &numbers, inflow)?;
        let values: Vec<Option<EdgeValue>> =
            numbers.iter().map(|number| number.map(&meaning)).collect();
        if let Some(index) = values
            .iter()
            .position(|value| value.is_some_and(|value| !value.is_possible()))
        {
            let row = &table.rows[index];
            let cause = format_args!(
                "{} is not a possible value of {}",
                table.text(row, column),
                column.heading.meaning
            );
            return Err(table.error(row, cause, "check the cell, and the column's name"));
        }
        let speeds = values
            .iter()
            .map(|value| value.map(|value| inflow.speed(value)))
            .collect();
        let assumption = remark.as_ref().filter(|_| is_assumed).map(|remark| {
            table.warning(format_args!(
                "it is assumed that {remark}, and the data do not confirm it. Say what it is in edge.cp: inlet, or exit \
                 for (p − p_exit)/(p_total − p_exit), which also needs exit.mach"
            ))
        });
        let diagnostics = remark
            .into_iter()
            .map(|remark| table.note(remark))
            .collect();
        Ok(Self {
            column,
            values,
            speeds,
            diagnostics,
            assumption,
        })
    }

    fn agrees_with(&self, other: &Self) -> bool {
        let pairs: Vec<(f64, f64)> = self
            .speeds
            .iter()
            .zip(&other.speeds)
            .filter_map(|(&a, &b)| a.zip(b))
            .collect();
        let highest = pairs.iter().fold(0.0, |most, &(a, b)| a.max(b).max(most));
        let square: f64 = pairs.iter().map(|(a, b)| (a - b).powi(2)).sum();
        (square / pairs.len() as f64).sqrt() <= AGREEMENT * highest
    }
}

fn is_blank(table: &Table, column: Column) -> bool {
    table
        .values(column)
        .is_ok_and(|values| values.iter().flatten().all(|value| value.abs() < NO_SLIP))
}

/// Some programs give the pressure side's velocity a sign, which is dropped.
fn meaning<'a>(
    file: &CaseFile,
    table: &Table,
    column: Column,
    numbers: &[Option<f64>],
    inflow: &'a Inflow,
) -> Result<Meaning<'a>, Error> {
    let readings: Vec<f64> = numbers.iter().flatten().copied().collect();
    let plain: Box<dyn Fn(f64) -> EdgeValue> = match column {
        _ if column.is(PRESSURE) => {
            return pressures::of_static_pressure(file, table, column, &readings, inflow);
        }
        _ if column.is(COEFFICIENT) => {
            return pressures::of_coefficient(file, table, column, &readings, inflow);
        }
        _ if column.is(PRESSURE_RATIO) => Box::new(EdgeValue::PressureRatio),
        _ if column.is(MACH) => Box::new(EdgeValue::Mach),
        _ if column.is(VELOCITY) => Box::new(|u| EdgeValue::Velocity(u.abs())),
        _ if column.is(VELOCITY_RATIO) => Box::new(|ratio| EdgeValue::VelocityRatio(ratio.abs())),
        _ => {
            let at_rest = (inflow.gas.gamma * inflow.gas.r * inflow.gas.t0).sqrt();
            Box::new(move |ratio| EdgeValue::Velocity(ratio.abs() * at_rest))
        }
    };
    Ok(Meaning {
        value: plain,
        remark: None,
        is_assumed: false,
    })
}
