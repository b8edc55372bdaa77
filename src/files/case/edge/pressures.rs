//! Static pressures and pressure coefficients, as edge values. Neither says by itself what it is
//! measured from, so each is checked against the case's own pressures.

use super::inflow::Inflow;
use crate::Error;
use crate::choices::choices;
use crate::files::case::CaseFile;
use crate::files::table::{Column, Evidence, Heading, Table};
use crate::files::units::{PRESSURE, PSI, bare};
use crate::numeric::extent;
use crate::predict::EdgeValue;
use crate::predict::case::limits;

const TOTAL: Heading = Heading::new(
    "the total pressure",
    &["pt", "p0", "p01", "pt1", "ptin", "ptotal"],
    PRESSURE,
);

const STANDARD_ATMOSPHERE: f64 = 101_325.0;
/// The highest reading may be this far below the total pressure, and this far above it, as fractions of
/// the readings' range. A table may have no tap at the nose, but it cannot be much past stagnation.
const BELOW_TOTAL: f64 = 0.3;
const ABOVE_TOTAL: f64 = 0.05;
/// A standard atmosphere is only a guess at what a gauge reads from, and must fit this much better.
const CONFIRMS_ATMOSPHERE: f64 = 0.02;
/// Two figures for the total pressure are the same if they are within this fraction of that range.
const SAME_TOTAL: f64 = 0.01;
/// A Cp whose highest value is this near 1 is on the full head, since ½ρU² would put it at 1 + M²/4.
const AT_ONE: f64 = 5e-4;
/// One that is this much over 1 is not 1 with the scatter of taps.
const PLAINLY_OVER_ONE: f64 = 0.03;
/// A table of Cp must come at least this near to the case's exit speed, as a fraction of it.
const NEAR_EXIT_SPEED: f64 = 0.6;

choices! {
    /// What a column of Cp means.
    pub(super) enum Coefficient {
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

/// What each number of a column means.
pub(super) struct Meaning<'a> {
    pub value: Box<dyn Fn(f64) -> EdgeValue + 'a>,
    /// That in words, if the column's name does not say it all.
    pub remark: Option<String>,
    /// Whether it is only the likeliest meaning.
    pub is_assumed: bool,
}

/// `readings` are in pascals.
pub(super) fn of_static_pressure(
    file: &CaseFile,
    table: &Table,
    column: Column,
    readings: &[f64],
    inflow: &Inflow,
) -> Result<Meaning<'static>, Error> {
    let (name, total) = (table.name(column), inflow.stream.total_pressure);
    let says = |marks: &[&str]| marks.iter().any(|mark| bare(name).contains(mark));
    let says_absolute = says(&["abs", "psia", "bara", "kpaa"]);
    let says_gauge = says(&["gauge", "gage", "psig", "barg", "pag"]);
    let (lowest, highest) = extent(readings.iter().copied());
    let excess = |zero: f64| (highest + zero - total) / (highest - lowest).max(f64::MIN_POSITIVE);
    let is_plausible = |zero: f64| (-BELOW_TOTAL..=ABOVE_TOTAL).contains(&excess(zero));

    let given = file.within("edge.ambient_pressure", 0.0..=*limits::TOTAL_PRESSURE.end())?;
    let (zero, how) = match given {
        Some(zero) if !says_absolute && excess(zero) <= ABOVE_TOTAL => {
            (zero, "gauge, above edge.ambient_pressure")
        }
        _ if says_absolute && excess(0.0) <= ABOVE_TOTAL => (0.0, "absolute"),
        None if !says_gauge && is_plausible(0.0) => (
            0.0,
            "absolute, since its highest value is near the total pressure",
        ),
        None if !says_absolute && excess(STANDARD_ATMOSPHERE).abs() <= CONFIRMS_ATMOSPHERE => (
            STANDARD_ATMOSPHERE,
            "gauge, above 1 atm, since that puts its highest value at the total pressure",
        ),
        _ => {
            let assumed = if says_gauge { STANDARD_ATMOSPHERE } else { 0.0 };
            let zero = given.filter(|_| !says_absolute).unwrap_or(assumed);
            let basis = if zero > 0.0 {
                format!(" if it is gauge above {zero:.0} Pa")
            } else {
                String::new()
            };
            let cause = format_args!(
                "`{name}` reaches {} Pa{basis}, which does not fit the inlet's total pressure of {total:.0} Pa",
                (highest + zero) as f32
            );
            let remedy = "check inlet.total_pressure, and put the unit in the column's name; if it is gauge, give the \
                pressure that it is above in edge.ambient_pressure, which is \"0 Pa\" for an absolute one";
            let fits = |scale: f64| {
                (-BELOW_TOTAL..=ABOVE_TOTAL)
                    .contains(&((highest - total / scale) / (highest - lowest)))
            };
            let mut scales = [
                ("ps_over_pt", total),
                ("p_bar", 1e5),
                ("p_kPa", 1e3),
                ("p_MPa", 1e6),
                ("p_psi", PSI),
            ]
            .into_iter();
            let error = table.heading_error(cause, remedy);
            return Err(
                match scales.find(|&(_, scale)| column.unit.name.is_empty() && fits(scale)) {
                    Some((name, _)) => error.advising_first(&format!(
                        "it would fit as {name}; if it is that, {}",
                        table.renaming(&[(column, name)])
                    )),
                    None => error,
                },
            );
        }
    };
    check_total(table, zero, total, highest - lowest)?;
    let unit = if column.unit.name.is_empty() {
        "in pascals, and "
    } else {
        ""
    };
    let value = Box::new(move |p| EdgeValue::PressureRatio((p + zero) / total));
    Ok(Meaning {
        value,
        remark: Some(format!("`{name}` is {unit}{how}")),
        is_assumed: false,
    })
}

/// A table's own total pressure, which is measured from the same `zero` or is absolute, must be the case's.
fn check_total(table: &Table, zero: f64, total: f64, range: f64) -> Result<(), Error> {
    let Some(&column) = table.columns(&[TOTAL]).first() else {
        return Ok(());
    };
    let (_, own) = extent(table.values(column).into_iter().flatten().flatten());
    if own.is_finite()
        && [zero, 0.0]
            .iter()
            .all(|zero| (own + zero - total).abs() > SAME_TOTAL * range)
    {
        let cause = format_args!(
            "`{}` is {:.0} Pa, and inlet.total_pressure is {total:.0} Pa",
            table.name(column),
            own + zero
        );
        return Err(table.heading_error(cause, "give the case the table's own total pressure"));
    }
    Ok(())
}

/// A warning if static pressures pass the total by more than the scatter of taps.
pub(super) fn above_total(values: &[Option<EdgeValue>]) -> Option<String> {
    let ratio = |value: &EdgeValue| {
        if let EdgeValue::PressureRatio(ratio) = *value {
            Some(ratio)
        } else {
            None
        }
    };
    let (lowest, highest) = extent(values.iter().flatten().filter_map(ratio));
    (highest - 1.0 > SAME_TOTAL * (highest - lowest).abs()).then(|| {
        format!("the static pressure reaches {highest:.4} times the total pressure, which spoils the speeds near the nose. Check the total pressure")
    })
}

pub(super) fn of_coefficient<'a>(
    file: &CaseFile,
    table: &Table,
    column: Column,
    readings: &[f64],
    inflow: &'a Inflow,
) -> Result<Meaning<'a>, Error> {
    // Plots of a blade show −Cp, so that the suction side is on top.
    let name = table.name(column);
    let (sign, minus) = if name.trim_start().starts_with(['-', '−', '–']) {
        (-1.0, "minus ")
    } else {
        (1.0, "")
    };
    let (lowest, highest) = extent(readings.iter().map(|reading| sign * reading));
    let chosen = file.parsed::<Coefficient>("edge.cp")?;
    let kind = chosen.unwrap_or(match highest - 1.0 {
        ..=AT_ONE if table.hints.has_incompressible_cp.is_some() => Coefficient::Incompressible,
        excess if excess.abs() <= AT_ONE => Coefficient::InletHead,
        _ => Coefficient::Inlet,
    });
    let mach = inflow.stream.inlet_mach;
    let inlet = inflow.pressure_ratio(mach);
    let exit_mach = || {
        inflow
            .stream
            .exit_mach
            .ok_or_else(|| file.missing("exit.mach"))
    };
    let exit = || exit_mach().map(|mach| inflow.pressure_ratio(mach));
    let dynamic = |mach: f64| inflow.pressure_ratio(mach) * inflow.gas.gamma * mach * mach / 2.0;
    let linear = |zero: f64, slope: f64| -> Box<dyn Fn(f64) -> EdgeValue> {
        Box::new(move |cp| EdgeValue::PressureRatio(zero + slope * cp))
    };
    let (value, formula) = match kind {
        Coefficient::Inlet => (
            linear(inlet, dynamic(mach)),
            "(p − p_inlet)/(½ρU² at the inlet)",
        ),
        Coefficient::InletHead => (
            linear(inlet, 1.0 - inlet),
            "(p − p_inlet)/(p_total − p_inlet)",
        ),
        Coefficient::Exit => (
            linear(exit()?, 1.0 - exit()?),
            "(p − p_exit)/(p_total − p_exit)",
        ),
        Coefficient::ExitDynamic => (
            linear(exit()?, dynamic(exit_mach()?)),
            "(p − p_exit)/(½ρU² at the exit)",
        ),
        Coefficient::ExitDrop => (
            linear(1.0, exit()? - 1.0),
            "(p_total − p)/(p_total − p_exit)",
        ),
        Coefficient::Incompressible => (
            Box::new(|cp: f64| EdgeValue::VelocityRatio((1.0 - cp).max(0.0).sqrt())) as _,
            "1 − (u/u_inlet)²",
        ),
    };

    let stagnation = 1.0 + mach * mach / 2.0;
    let exit_speed = inflow
        .stream
        .exit_mach
        .map_or(0.0, |mach| inflow.speed(EdgeValue::Mach(mach)));
    let doubt = if highest - stagnation > ABOVE_TOTAL * (highest - lowest) {
        Some(format!("Cp reaches {highest}, which is past stagnation"))
    } else if lowest > -AT_ONE {
        Some("Cp never falls below 0, so the flow would never pass the inlet's speed".into())
    } else if inflow.speed(value(lowest)) < NEAR_EXIT_SPEED * exit_speed {
        Some("the flow would then never come near exit.mach".into())
    } else {
        None
    };
    if let Some(doubt) = doubt.filter(|_| chosen.is_none()) {
        let remedy = "say what it is in edge.cp: inlet, exit for (p − p_exit)/(p_total − p_exit), exit-dynamic for \
            (p − p_exit)/(½ρU² at the exit), or exit-drop for (p_total − p)/(p_total − p_exit); if it is −Cp, name it `-Cp`";
        return Err(table.heading_error(
            format_args!("`{name}` does not seem to be {minus}{formula}: {doubt}"),
            remedy,
        ));
    }
    // Only ½ρU² at the inlet puts the stagnation point at 1 + M²/4.
    let peak_shows_it = (highest - 1.0 - mach * mach / 4.0).abs() < mach * mach / 8.0
        && highest - 1.0 > PLAINLY_OVER_ONE;
    let is_known = chosen.is_some()
        || peak_shows_it
        || table.hints.has_incompressible_cp == Some(Evidence::Certain);
    let value = Box::new(move |reading| value(sign * reading));
    Ok(Meaning {
        value,
        remark: Some(format!("`{name}` is {minus}{formula}")),
        is_assumed: !is_known,
    })
}
