//! General numerical tools, in `f64`. The port uses none of them.

mod pchip;

pub(crate) use pchip::Pchip;

/// The middle value, or the upper of the two middle ones; `None` for no values.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
