//! Sizes of differences, as people read them.

/// A size to two digits, as `3.1e-4`.
pub(crate) fn size(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.1e}") }
}

/// A relative size: `12 %` or `0.34 %`, and below 0.01 % a plain fraction.
pub(crate) fn percent(fraction: f64) -> String {
    match 100.0 * fraction {
        value @ 10.0.. => format!("{value:.0} %"),
        value @ 1.0.. => format!("{value:.1} %"),
        value @ 0.1.. => format!("{value:.2} %"),
        value @ 0.01.. => format!("{value:.3} %"),
        _ => size(fraction),
    }
}
