//! The FORMAT statements: a station as O.OUT shows it.

use std::fmt::{self, Write};

use super::{Regime, Station};
use crate::fortran::{E15_7, Listed, Precision};

/// The columns in which the first label of a line is right-justified.
const FIRST_LABEL_FIELD: &str = "       ";
/// The columns in which each later label of a line is right-justified.
const LATER_LABEL_FIELD: &str = "           ";
/// The number of labelled values on a line.
const VALUES_PER_LINE: usize = 3;

/// Writes the message that DTFRMX, the thermal layer's solver, did not converge on the target
/// `ans`. Its leading zero is carriage control, which gfortran leaves in the file.
pub(super) fn write_delta_error(out: &mut impl Write, ans: f64) -> fmt::Result {
    writeln!(out, "0ERROR IN DELTA,ANS={}", E15_7(ans)) // 2679
}

/// Writes a station's lines of labelled values, and among them its line of unlabelled values.
///
/// The unlabelled line comes from `PRINT*`, which shares unit 6 with the `WRITE` statements. Each
/// part of the program prints it after a different number of the labelled lines.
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
    let (lines_before_print, unlabelled) = match station.regime {
        Regime::Stagnation(layer) => (4, [x, h, layer.thickness, theta, layer.thermal_thickness]),
        Regime::Laminar(layer) | Regime::Transition(layer) => {
            (5, [x, h, layer.thickness, theta, layer.thermal_thickness])
        }
        Regime::Turbulent(layer) => (3, [x, h, layer.friction_term, theta, layer.reynolds]),
    };

    let is_transition = matches!(station.regime, Regime::Transition(_));
    if is_transition {
        writeln!(out, " TRANSITION AT X={}", E15_7(x))?; // 2565
    }
    for (index, line) in station.values().chunks(VALUES_PER_LINE).enumerate() {
        if index == lines_before_print {
            if is_transition {
                writeln!(out, " TRANSITION")?; // 2571
            }
            for value in unlabelled {
                write!(out, "{}", Listed(value, precision))?;
            }
            writeln!(out)?;
        }
        write_labelled_line(out, line)?;
    }
    Ok(())
}

/// Writes one line of values, each after its Fortran name.
fn write_labelled_line(out: &mut impl Write, values: &[(&str, f64)]) -> fmt::Result {
    // 2435-2440, 2613, 2614
    for (column, &(name, value)) in values.iter().enumerate() {
        let field = if column == 0 {
            FIRST_LABEL_FIELD
        } else {
            LATER_LABEL_FIELD
        };
        out.write_str(&field[name.len()..])?;
        out.write_str(name)?;
        write!(out, "={}", E15_7(value))?;
    }
    writeln!(out)
}
