//! Sizes of differences, as people read them.

/// A size to two digits, as `3.1e-4`.
pub(crate) fn size(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else {
        format!("{value:.1e}")
    }
}

/// A relative size, as `12 %` or `0.0034 %`.
pub(crate) fn percent(fraction: f64) -> String {
    format!("{} %", in_per_cent(fraction))
}

/// The same without its sign, for a column that has the unit in its heading.
pub(crate) fn in_per_cent(fraction: f64) -> String {
    match 100.0 * fraction {
        0.0 => "0".into(),
        // Seven printed digits cannot show less.
        ..1e-5 => "<0.00001".into(),
        value => format!(
            "{value:.*}",
            (1.0 - value.log10().floor()).max(0.0) as usize
        ),
    }
}
