//! SRCHX: the search that linear interpolation uses.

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
    /// `IL`, counting from zero: the interval's first point.
    pub index: usize,
    /// `C`: how far along the interval the value lies, as a fraction.
    pub fraction: R,
}

/// Locates `v` in the ascending or descending table `vt`; `None` if that has under two points.
/// NaN lies past the end of an ascending table, and at the start of a descending one.
#[doc(alias = "SRCHX", alias = "SRCHXX")]
pub fn bracket<R: Real>(v: R, vt: &[R], outside: Outside) -> Option<Bracket<R>> {
    let [first, second, ..] = vt else { return None }; // 2851, 2856
    let zero = R::of(0.);
    // 2857
    let reached = if second < first {
        vt.iter().position(|&node| !(v - node < zero)) // 2875-2879
    } else {
        vt.iter().position(|&node| v - node <= zero) // 2859-2861
    };
    let (il, fraction_at_end) = match reached {
        None => (vt.len() - 2, Some(R::of(1.))), // 2862, 2864, 2865
        Some(0) => (0, Some(zero)),              // 2867, 2870, 2872, 2873
        Some(i) => (i - 1, None),                // 2866
    };
    let fraction = match (fraction_at_end, outside) {
        (Some(end), Outside::Clamp) => end,        // 2863, 2871
        _ => (v - vt[il]) / (vt[il + 1] - vt[il]), // 2868, 2869
    };
    Some(Bracket {
        index: il,
        fraction,
    })
}

/// Interpolates `values` linearly at `v` in the table `vt`, and holds the end values outside it.
/// The routines PRAN and CRITCL each have a copy of this formula.
#[inline]
pub(super) fn linear<R: Real, const N: usize>(v: R, vt: [f64; N], values: [f64; N]) -> R {
    let values = values.map(R::of);
    let Some(Bracket { index, fraction }) = bracket(v, &vt.map(R::of), Outside::Clamp) else {
        return values[0];
    };
    values[index] + fraction * (values[index + 1] - values[index]) // 2698, 3117
}
