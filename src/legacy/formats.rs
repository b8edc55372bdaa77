//! The FORMAT statements: a station as O.OUT shows it.

use std::fmt::{self, Write};

use super::{Regime, Station};
use crate::fortran::{E15_7, Listed, Precision};

/// The columns that a label is right-justified in.
const FIRST_LABEL: &str = "       ";
const LATER_LABEL: &str = "           ";

/// DTFRMX's message. The zero is carriage control, which gfortran leaves in the file.
pub(super) fn write_delta_error(out: &mut impl Write, ans: f64) -> fmt::Result {
    writeln!(out, "0ERROR IN DELTA,ANS={}", E15_7(ans)) // 2679
}

/// Three labelled values go on a line. The `PRINT*` line shares unit 6, and each part of the
/// program puts it in a different place.
pub(super) fn write_station(
    out: &mut impl Write,
    station: &Station,
    precision: Precision,
) -> fmt::Result {
    let Station {
        x,
        h,
        momentum_thickness: theta,
        ..
    } = *station;
    // 2432, 2550, 2572, 2611
    let (lines_before_print, printed) = match station.regime {
        Regime::Stagnation(layer) => (4, [x, h, layer.thickness, theta, layer.thermal_thickness]),
        Regime::Laminar(layer) | Regime::Transition(layer) => {
            (5, [x, h, layer.thickness, theta, layer.thermal_thickness])
        }
        Regime::Turbulent(layer) => (3, [x, h, layer.friction_term, theta, layer.reynolds]),
    };
    let transition = matches!(station.regime, Regime::Transition(_));
    if transition {
        writeln!(out, " TRANSITION AT X={}", E15_7(x))?; // 2565
    }
    for (number, line) in station.values().chunks(3).enumerate() {
        if number == lines_before_print {
            if transition {
                writeln!(out, " TRANSITION")?; // 2571
            }
            printed
                .iter()
                .try_for_each(|&value| write!(out, "{}", Listed(value, precision)))?;
            writeln!(out)?;
        }
        // 2435-2440, 2613, 2614
        for (column, &(name, value)) in line.iter().enumerate() {
            let blanks = if column == 0 {
                FIRST_LABEL
            } else {
                LATER_LABEL
            };
            out.write_str(&blanks[name.len()..])?;
            out.write_str(name)?;
            write!(out, "={}", E15_7(value))?;
        }
        writeln!(out)?;
    }
    Ok(())
}
