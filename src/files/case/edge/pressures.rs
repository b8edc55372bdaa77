//! Converts a column of static pressures, or of pressure coefficients (Cp), to edge values.
//!
//! Neither kind of column says by itself what it is measured from. A static pressure may be
//! absolute or gauge, and Cp has several definitions in common use. The main clue is that the
//! highest reading, at the stagnation point, must come out near the inlet's total pressure.

use super::inflow::Inflow;
use crate::Error;
use crate::choices::choices;
use crate::diagnostic::case::{CpColumn, PressureDatum};
use crate::files::case::CaseFile;
use crate::files::table::{Certainty, Column, Heading, Table};
use crate::files::units::{PRESSURE, PSI, bare};
use crate::numeric::extent;
use crate::predict::EdgeValue;
use crate::predict::case::limits;

const TOTAL_PRESSURE: Heading = Heading::new(
    "the total pressure",
    &["pt", "p0", "p01", "pt1", "ptin", "ptotal"],
    PRESSURE,
);

/// One standard atmosphere, in pascals.
const STANDARD_ATMOSPHERE: f64 = 101_325.0;

/// The highest reading may be below the total pressure by this fraction of the readings' range,
/// because a table may have no tap at the stagnation point.
const MAX_BELOW_TOTAL: f64 = 0.3;
/// The highest reading may be above the total pressure by this fraction of the readings' range.
/// Only an error of measurement can put it there.
const MAX_ABOVE_TOTAL: f64 = 0.05;
/// A gauge is taken to read from 1 atm only if that puts the highest reading within this fraction
/// of the readings' range from the total pressure. The limit is tight because 1 atm is a guess.
const ATMOSPHERE_TOLERANCE: f64 = 0.02;
/// Two figures for the total pressure agree if they are within this fraction of the readings'
/// range.
const TOTAL_TOLERANCE: f64 = 0.01;

/// A Cp within this of 1, or of 0, counts as exactly that. A highest Cp of exactly 1 shows that the
/// divisor is the total pressure minus the inlet's static pressure. Dividing by ½ρU² would put it
/// at 1 + M²/4, where M is the inlet's Mach number.
const CP_ROUNDING: f64 = 5e-4;
/// A Cp that is this much over 1 cannot be explained by the scatter of taps.
const CP_SCATTER: f64 = 0.03;
/// The peak speed from a table of Cp must reach this fraction of the case's exit speed.
const MIN_PEAK_OVER_EXIT: f64 = 0.6;

/// The conversion from a column of static pressures to edge values.
pub(super) struct PressureScale {
    /// What the readings are measured from, and how that is known.
    pub datum: PressureDatum,
    /// The absolute pressure at a reading of zero, in pascals.
    zero: f64,
    /// The inlet's total pressure, in pascals.
    total: f64,
}

impl PressureScale {
    /// Finds out whether a column is absolute or gauge. Its `readings` are in pascals.
    pub fn infer(
        file: &CaseFile,
        table: &Table,
        column: Column,
        readings: &[f64],
        inflow: &Inflow,
    ) -> Result<Self, Error> {
        let name = bare(table.name(column));
        let name_has = |marks: &[&str]| marks.iter().any(|mark| name.contains(mark));
        let says_absolute = name_has(&["abs", "psia", "bara", "kpaa"]);
        let says_gauge = name_has(&["gauge", "gage", "psig", "barg", "pag"]);
        let ambient =
            file.quantity_within("edge.ambient_pressure", 0.0..=*limits::TOTAL_PRESSURE.end())?;

        let total = inflow.stream.total_pressure;
        let (lowest, highest) = extent(readings.iter().copied());
        let range = highest - lowest;
        // How far the highest reading would be above the total pressure, as a fraction of the
        // range.
        let excess = |zero: f64| (highest + zero - total) / range.max(f64::MIN_POSITIVE);

        // This is what the column's name and the case's keys say, without regard to the readings.
        let stated = if says_absolute {
            Some((0.0, PressureDatum::AbsoluteByName))
        } else {
            ambient.map(|ambient| (ambient, PressureDatum::GivenAmbient))
        };
        // `zero` is the absolute pressure at a reading of zero. If nothing states it, 0 and then 1
        // atm are tried.
        let (zero, datum) = match stated {
            Some((zero, datum)) if excess(zero) <= MAX_ABOVE_TOTAL => (zero, datum),
            Some((zero, _)) => return Err(misfit_error(table, column, readings, zero, total)),
            None if !says_gauge && is_plausible_excess(excess(0.0)) => {
                (0.0, PressureDatum::AbsoluteByValue)
            }
            None if excess(STANDARD_ATMOSPHERE).abs() <= ATMOSPHERE_TOLERANCE => {
                (STANDARD_ATMOSPHERE, PressureDatum::StandardAtmosphere)
            }
            None => {
                let zero = if says_gauge { STANDARD_ATMOSPHERE } else { 0.0 };
                return Err(misfit_error(table, column, readings, zero, total));
            }
        };

        let scale = Self { datum, zero, total };
        scale.check_total_pressure_column(table, range)?;
        Ok(scale)
    }

    /// Converts a reading in pascals.
    pub fn edge_value(&self, reading: f64) -> EdgeValue {
        EdgeValue::PressureRatio((reading + self.zero) / self.total)
    }

    /// Checks that a column of total pressure, if the table has one, agrees with the case's. It may
    /// be absolute, or have the same zero as the static pressures, whose range is `range`.
    fn check_total_pressure_column(&self, table: &Table, range: f64) -> Result<(), Error> {
        let Some(&column) = table.columns(&[TOTAL_PRESSURE]).first() else {
            return Ok(());
        };
        let readings = table.values(column).unwrap_or_default();
        let (_, highest) = extent(readings.into_iter().flatten());

        let disagrees = |zero: f64| (highest + zero - self.total).abs() > TOTAL_TOLERANCE * range;
        if highest.is_finite() && disagrees(self.zero) && disagrees(0.0) {
            let cause = format!(
                "`{}` is {:.0} Pa, and inlet.total_pressure is {:.0} Pa",
                table.name(column),
                highest + self.zero,
                self.total
            );
            return Err(table.heading_error(cause, "give the case the table's own total pressure"));
        }
        Ok(())
    }
}

/// Whether the highest reading may be this far above the total pressure, as a fraction of the
/// readings' range.
fn is_plausible_excess(excess: f64) -> bool {
    (-MAX_BELOW_TOTAL..=MAX_ABOVE_TOTAL).contains(&excess)
}

/// Makes the error for static pressures that do not fit the `total` pressure when they are measured
/// from `zero`. If the column has no unit, and would fit in some common one, the error suggests it.
fn misfit_error(table: &Table, column: Column, readings: &[f64], zero: f64, total: f64) -> Error {
    let (lowest, highest) = extent(readings.iter().copied());
    let condition = if zero > 0.0 {
        format!(" if it is gauge above {zero:.0} Pa")
    } else {
        String::new()
    };
    let cause = format!(
        "`{}` reaches {} Pa{condition}, which does not fit the inlet's total pressure of \
         {total:.0} Pa",
        table.name(column),
        (highest + zero) as f32
    );
    let remedy = "check inlet.total_pressure, and the unit in the column's name. For gauge \
                  pressures, set edge.ambient_pressure, as in \"1 atm\"; for absolute ones, set it \
                  to \"0 Pa\"";
    let error = table.heading_error(cause, remedy);
    if !column.unit.name.is_empty() {
        return error;
    }

    // A ratio of static to total pressure is a pressure whose unit is the total pressure.
    let names_and_units = [
        ("ps_over_pt", total),
        ("p_bar", 1e5),
        ("p_kPa", 1e3),
        ("p_MPa", 1e6),
        ("p_psi", PSI),
    ];
    for (name, unit_in_pascals) in names_and_units {
        let excess = (highest - total / unit_in_pascals) / (highest - lowest);
        if is_plausible_excess(excess) {
            let renaming = table.renaming_advice(&[(column, name)]);
            return error.with_first_advice(&format!(
                "it would fit as {name}; if it is that, {renaming}"
            ));
        }
    }
    error
}

/// The highest ratio of static to total pressure, if it is over 1 by more than the scatter of taps.
pub(super) fn ratio_if_above_total(values: &[Option<EdgeValue>]) -> Option<f64> {
    let ratios = values.iter().filter_map(|value| match *value {
        Some(EdgeValue::PressureRatio(ratio)) => Some(ratio),
        _ => None,
    });
    let (lowest, highest) = extent(ratios);
    if highest - 1.0 > TOTAL_TOLERANCE * (highest - lowest).abs() {
        Some(highest)
    } else {
        None
    }
}

choices! {
    /// A definition of the pressure coefficient Cp, as `edge.cp` names it. Subscript 1 is the
    /// inlet, 2 is the exit, and t is total.
    enum CpDefinition {
        /// (p − p₁)/(½ρ₁U₁²)
        Inlet = "inlet",
        /// (p − p₁)/(p_t − p₁)
        InletHead = "inlet-head",
        /// (p − p₂)/(p_t − p₂)
        Exit = "exit",
        /// (p_t − p)/(p_t − p₂)
        ExitDrop = "exit-drop",
        /// 1 − (U/U₁)²
        Incompressible = "incompressible",
        /// (p − p₂)/(½ρ₂U₂²)
        ExitDynamic = "exit-dynamic",
    }
}

impl CpDefinition {
    /// The likeliest definition, from the file's format and from its `highest` Cp.
    fn guess(table: &Table, highest: f64) -> Self {
        let excess = highest - 1.0;
        if table.hints.incompressible_cp.is_some() && excess <= CP_ROUNDING {
            Self::Incompressible
        } else if excess.abs() <= CP_ROUNDING {
            Self::InletHead
        } else {
            Self::Inlet
        }
    }

    /// The definition as messages write it.
    fn formula(self) -> &'static str {
        match self {
            Self::Inlet => "(p − p_inlet)/(½ρU² at the inlet)",
            Self::InletHead => "(p − p_inlet)/(p_total − p_inlet)",
            Self::Exit => "(p − p_exit)/(p_total − p_exit)",
            Self::ExitDrop => "(p_total − p)/(p_total − p_exit)",
            Self::Incompressible => "1 − (u/u_inlet)²",
            Self::ExitDynamic => "(p − p_exit)/(½ρU² at the exit)",
        }
    }

    /// Solves the definition for the pressure or the speed. Returns `None` if that needs the exit's
    /// Mach number, and the case lacks it.
    fn inverse(self, inflow: &Inflow) -> Option<CpInverse> {
        let inlet_mach = inflow.stream.inlet_mach;
        let exit_mach = inflow.stream.exit_mach;
        // These are p₁/p_t and p₂/p_t.
        let inlet = inflow.pressure_ratio(inlet_mach);
        let exit = exit_mach.map(|mach| inflow.pressure_ratio(mach));

        let (intercept, slope) = match self {
            Self::Incompressible => return Some(CpInverse::VelocityRatio),
            Self::Inlet => (inlet, inflow.dynamic_pressure_ratio(inlet_mach)),
            Self::InletHead => (inlet, 1.0 - inlet),
            Self::Exit => (exit?, 1.0 - exit?),
            Self::ExitDrop => (1.0, exit? - 1.0),
            Self::ExitDynamic => (exit?, inflow.dynamic_pressure_ratio(exit_mach?)),
        };
        Some(CpInverse::PressureRatio { intercept, slope })
    }
}

/// The formula that gives an edge value from a Cp.
#[derive(Clone, Copy)]
enum CpInverse {
    /// p/p_t = intercept + slope·Cp
    PressureRatio { intercept: f64, slope: f64 },
    /// U/U₁ = √(1 − Cp)
    VelocityRatio,
}

impl CpInverse {
    fn edge_value(self, cp: f64) -> EdgeValue {
        match self {
            Self::PressureRatio { intercept, slope } => {
                EdgeValue::PressureRatio(intercept + slope * cp)
            }
            Self::VelocityRatio => EdgeValue::VelocityRatio((1.0 - cp).max(0.0).sqrt()),
        }
    }
}

/// The conversion from a column of pressure coefficients to edge values.
pub(super) struct CpScale {
    /// The column's name, sign and definition.
    pub column: CpColumn,
    /// Whether the definition is only the likeliest one.
    pub is_assumed: bool,
    inverse: CpInverse,
}

impl CpScale {
    /// Takes the definition of a column of Cp from `edge.cp`, or else guesses it from the column's
    /// `readings`. A guess that gives an impossible flow is refused.
    pub fn infer(
        file: &CaseFile,
        table: &Table,
        column: Column,
        readings: &[f64],
        inflow: &Inflow,
    ) -> Result<Self, Error> {
        // Plots of a blade show −Cp, so that the suction side is on top.
        let name = table.name(column);
        let is_negated = name.trim_start().starts_with(['-', '−', '–']);
        let (lowest, highest) = extent(readings.iter().map(|&reading| cp_of(reading, is_negated)));

        let given = file.parsed::<CpDefinition>("edge.cp")?;
        let definition = given.unwrap_or(CpDefinition::guess(table, highest));
        let inverse = definition
            .inverse(inflow)
            .ok_or_else(|| file.missing_error("exit.mach"))?;
        let column = CpColumn {
            name: name.into(),
            is_negated,
            formula: definition.formula(),
        };

        if given.is_none()
            && let Some(objection) = objection_to_guess(inverse, lowest, highest, inflow)
        {
            let cause = format!(
                "`{name}` does not seem to be {}: {objection}",
                column.definition()
            );
            let remedy = "say what it is in edge.cp: inlet, exit for (p − p_exit)/(p_total − \
                          p_exit), exit-dynamic for (p − p_exit)/(½ρU² at the exit), or exit-drop \
                          for (p_total − p)/(p_total − p_exit); if it is −Cp, name it `-Cp`";
            return Err(table.heading_error(cause, remedy));
        }

        let is_known = given.is_some()
            || shows_inlet_dynamic_pressure(highest, inflow.stream.inlet_mach)
            || table.hints.incompressible_cp == Some(Certainty::Certain);
        Ok(Self {
            column,
            is_assumed: !is_known,
            inverse,
        })
    }

    /// Converts a number as it stands in the column.
    pub fn edge_value(&self, reading: f64) -> EdgeValue {
        self.inverse
            .edge_value(cp_of(reading, self.column.is_negated))
    }
}

fn cp_of(reading: f64, is_negated: bool) -> f64 {
    if is_negated { -reading } else { reading }
}

/// Says why a guessed definition cannot be right for a Cp that runs from `lowest` to `highest`.
fn objection_to_guess(
    inverse: CpInverse,
    lowest: f64,
    highest: f64,
    inflow: &Inflow,
) -> Option<String> {
    // The stagnation value is about 1 + M²/4, and this bound allows twice that rise.
    let mach = inflow.stream.inlet_mach;
    let max_stagnation_cp = 1.0 + mach * mach / 2.0;
    let peak_speed = inflow.speed(inverse.edge_value(lowest));
    let exit_speed = inflow.exit_speed().unwrap_or(0.0);

    if highest - max_stagnation_cp > MAX_ABOVE_TOTAL * (highest - lowest) {
        Some(format!("Cp reaches {highest}, which is past stagnation"))
    } else if lowest > -CP_ROUNDING {
        Some("Cp never falls below 0, so the flow would never pass the inlet's speed".into())
    } else if peak_speed < MIN_PEAK_OVER_EXIT * exit_speed {
        Some("the flow would then never come near exit.mach".into())
    } else {
        None
    }
}

/// Whether the `highest` Cp shows that the divisor is ½ρU² at the inlet. Only that definition puts
/// the stagnation point at 1 + M²/4. The rise above 1 must be within half of M²/4 of that, and must
/// be more than the taps' scatter.
fn shows_inlet_dynamic_pressure(highest: f64, inlet_mach: f64) -> bool {
    let excess = highest - 1.0;
    let expected_excess = inlet_mach * inlet_mach / 4.0;
    (excess - expected_excess).abs() < expected_excess / 2.0 && excess > CP_SCATTER
}
