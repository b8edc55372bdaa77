//! Which column of an edge table gives the speed, and whether the others agree with it.

use super::inflow::Inflow;
use super::pressures::{self, Meaning};
use crate::Error;
use crate::files::case::CaseFile;
use crate::files::case::places::is_xfoil_pressures;
use crate::files::profile::{X, Y};
use crate::files::sheet::{Column, Heading, Sheet};
use crate::files::units::{FRACTION, NUMBER, SPEED, STATIC_PRESSURE, bare};
use crate::predict::EdgeValue;

const PRESSURE_RATIO: Heading = Heading::new(
    "static over total pressure",
    &[
        "psoverpt",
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
    ],
    NUMBER,
);
const VELOCITY: Heading =
    Heading::new("the speed", &["u", "ue", "v", "velocity", "speed", "edgevelocity"], SPEED);
const VELOCITY_RATIO: Heading = Heading::new(
    "the speed over the inlet's",
    &[
        "uoveruinlet",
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
const OVER_SOUND: Heading =
    Heading::new("the speed over that of sound at rest", &["uea0", "ua0", "uea01", "qa0"], NUMBER);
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
const COEFFICIENT: Heading =
    Heading::new("the pressure coefficient", &["cp", "pressurecoefficient", "coefpressure"], NUMBER);

/// In the order in which they are preferred, if they agree.
pub(super) const KINDS: [Heading; 7] =
    [PRESSURE_RATIO, MACH, VELOCITY, VELOCITY_RATIO, OVER_SOUND, PRESSURE, COEFFICIENT];

/// Two columns agree if their speeds differ by less than this fraction of the highest, in the mean
/// square. That leaves room for another γ.
const AGREEMENT: f64 = 0.05;
/// A CFD program's Mach number or speed on a wall without slip is zero, or rounding that is below this.
const NO_SLIP: f64 = 1e-6;

/// One column, as edge values.
pub(super) struct Speeds {
    pub column: Column,
    /// For each row of the sheet.
    pub values: Vec<Option<EdgeValue>>,
    /// The same in m/s.
    pub speeds: Vec<Option<f64>>,
    /// How it was understood, and what else the table has.
    pub remarks: Vec<String>,
}

impl Speeds {
    pub fn choose(file: &CaseFile, sheet: &Sheet, inflow: &Inflow, expected: &str) -> Result<Self, Error> {
        let mut columns = sheet.columns(&KINDS);
        let (mut remarks, has_choice) = (Vec::new(), columns.len() > 1);
        // `cascade` writes the incompressible speed beside the corrected flow.
        let has =
            |name: &str| columns.iter().any(|&column| sheet.name(column) == name && !is_blank(sheet, column));
        if ["u_over_u_inlet", "pressure_coefficient", "mach", "ps_over_pt"].into_iter().all(has) {
            columns.retain(|column| !column.is(VELOCITY_RATIO));
        }
        for column in columns.extract_if(.., |column| has_choice && is_blank(sheet, *column)) {
            remarks.push(format!("`{}` is empty or zero throughout, and is not used", sheet.name(column)));
        }
        let Some((&first, others)) = columns.split_first() else {
            return Err(sheet.missing(&[PRESSURE_RATIO, MACH, VELOCITY, PRESSURE], expected));
        };

        let mut chosen = Self::read(file, sheet, first, inflow)?;
        // Next to a wall, a CFD program's own speed is not that of the outer flow. Only its pressure can show that.
        let needs_proof = sheet.columns(&[X, Y]).len() > 1 && (first.is(MACH) || first.is(VELOCITY));
        for &other in others {
            let name = sheet.name(other);
            match Self::read(file, sheet, other, inflow) {
                Ok(rival) if chosen.agrees_with(&rival) => {
                    remarks.push(format!("`{name}` agrees, and is not used"))
                }
                // A Cp may be on any reference, so it seldom shows that another column is wrong.
                Ok(_) if !other.is(COEFFICIENT) || needs_proof => {
                    return Err(sheet.rivals(first, other, "give different speeds"));
                }
                Err(error) if other.is(PRESSURE) && needs_proof => return Err(error),
                _ => remarks.push(format!("`{name}` is not used")),
            }
        }
        chosen.remarks.extend(remarks);
        Ok(chosen)
    }

    fn read(file: &CaseFile, sheet: &Sheet, column: Column, inflow: &Inflow) -> Result<Self, Error> {
        let numbers = sheet.values(column)?;
        let (meaning, remark) = meaning(file, sheet, column, &numbers, inflow)?;
        let values: Vec<Option<EdgeValue>> = numbers.iter().map(|number| number.map(&meaning)).collect();
        if let Some(index) = values.iter().position(|value| value.is_some_and(|value| !value.is_possible())) {
            let row = &sheet.rows[index];
            let cause =
                format_args!("{} is not a possible value of {}", row.cell(column), column.heading.meaning);
            return Err(sheet.error(row, cause, "check the cell, and the column's name"));
        }
        let speeds = values.iter().map(|value| value.map(|value| inflow.speed(value))).collect();
        Ok(Self {
            column,
            values,
            speeds,
            remarks: Vec::from_iter(Some(remark).filter(|remark| !remark.is_empty())),
        })
    }

    fn agrees_with(&self, other: &Self) -> bool {
        let pairs: Vec<(f64, f64)> =
            self.speeds.iter().zip(&other.speeds).filter_map(|(&a, &b)| a.zip(b)).collect();
        let highest = pairs.iter().fold(0.0, |most, &(a, b)| a.max(b).max(most));
        let square: f64 = pairs.iter().map(|(a, b)| (a - b).powi(2)).sum();
        (square / pairs.len() as f64).sqrt() <= AGREEMENT * highest
    }

    /// Whether XFOIL wrote the table.
    pub fn is_xfoil(&self, sheet: &Sheet) -> bool {
        bare(sheet.name(self.column)) == "uevinf"
            || (self.column.is(COEFFICIENT) && is_xfoil_pressures(sheet))
    }
}

fn is_blank(sheet: &Sheet, column: Column) -> bool {
    sheet.values(column).is_ok_and(|values| values.iter().flatten().all(|value| value.abs() < NO_SLIP))
}

/// Some programs give the pressure side's velocity a sign, which is dropped.
fn meaning<'a>(
    file: &CaseFile,
    sheet: &Sheet,
    column: Column,
    numbers: &[Option<f64>],
    inflow: &'a Inflow,
) -> Result<Meaning<'a>, Error> {
    let readings: Vec<f64> = numbers.iter().flatten().copied().collect();
    let plain: Box<dyn Fn(f64) -> EdgeValue> = match column {
        _ if column.is(PRESSURE) => {
            return pressures::of_static_pressure(file, sheet, column, &readings, inflow);
        }
        _ if column.is(COEFFICIENT) => {
            return pressures::of_coefficient(file, sheet, column, &readings, inflow);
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
    Ok((plain, String::new()))
}
