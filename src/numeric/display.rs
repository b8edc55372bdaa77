//! Differences and errors as text, rounded to two significant digits.

/// The smallest percentage that is shown as a number. The old program prints seven digits, so its
/// output cannot show a smaller difference.
const SMALLEST_PERCENTAGE: f64 = 1e-5;

/// Formats a value in scientific notation, such as `3.1e-4`.
pub(crate) fn scientific(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else {
        format!("{value:.1e}")
    }
}

/// Formats a fraction as a percentage, such as `12 %` or `0.0034 %`.
pub(crate) fn percent(fraction: f64) -> String {
    format!("{} %", percent_without_unit(fraction))
}

/// Formats a fraction as a percentage without the % sign, for a column that has the unit in its
/// heading.
pub(crate) fn percent_without_unit(fraction: f64) -> String {
    let percentage = 100.0 * fraction;
    if percentage == 0.0 {
        "0".into()
    } else if percentage < SMALLEST_PERCENTAGE {
        format!("<{SMALLEST_PERCENTAGE}")
    } else {
        // Two significant digits take one decimal from 1 to 10, and one more for each power of ten
        // below.
        let decimals = (1.0 - percentage.log10().floor()).max(0.0) as usize;
        format!("{percentage:.decimals$}")
    }
}
