//! SRCHX: the search behind linear interpolation.

use crate::fortran::Real;

/// What a look-up does outside its table (`K` and `KEX`).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outside {
    /// Hold the end value.
    Clamp,
    /// Continue the end piece.
    Extrapolate,
}

/// Where a value lies in a table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bracket<R> {
    /// `IL`, from zero: the interval's first point.
    pub index: usize,
    /// `C`: how far along the interval.
    pub fraction: R,
}

/// Locates `v` in the ascending or descending table `vt`; `None` if that has under two points.
/// NaN lies past the end of an ascending table, and at the start of a descending one.
#[doc(alias = "SRCHX", alias = "SRCHXX")]
pub fn bracket<R: Real>(v: R, vt: &[R], outside: Outside) -> Option<Bracket<R>> {
    let [first, second, ..] = vt else { return None };
    let zero = R::of(0.);
    let reached = if second < first {
        vt.iter().position(|&node| !(v - node < zero))
    } else {
        vt.iter().position(|&node| v - node <= zero)
    };
    let (il, held) = match reached {
        None => (vt.len() - 2, Some(R::of(1.))),
        Some(0) => (0, Some(zero)),
        Some(i) => (i - 1, None),
    };
    let fraction = match (held, outside) {
        (Some(end), Outside::Clamp) => end,
        _ => (v - vt[il]) / (vt[il + 1] - vt[il]),
    };
    Some(Bracket { index: il, fraction })
}

/// The clamped linear look-up that PRAN and CRITCL each write out.
#[inline]
pub(super) fn linear<R: Real, const N: usize>(v: R, vt: [f64; N], values: [f64; N]) -> R {
    let values = values.map(R::of);
    bracket(v, &vt.map(R::of), Outside::Clamp).map_or(values[0], |Bracket { index, fraction }| {
        values[index] + fraction * (values[index + 1] - values[index])
    })
}
