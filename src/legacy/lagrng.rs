//! LAGRNG: Lagrange interpolation.

use std::ops::Range;

use crate::fortran::Real;

/// The polynomial through the points (`xt`, `yt`), at `x`.
///
/// Neighbours closer than 0.1 % mark a jump in the table: only the points on `x`'s side of it are
/// used, so the degree drops.
#[doc(alias = "LAGRNG")]
pub fn lagrange<R: Real>(x: R, xt: &[R], yt: &[R]) -> R {
    // 2805, 2811
    match (xt, yt) {
        // The program always has four points, and with that known the compiler unrolls the loops.
        ([_, _, _, _], [_, _, _, _]) => interpolate(x, xt, yt),
        _ => {
            let n = xt.len().min(yt.len());
            interpolate(x, &xt[..n], &yt[..n])
        }
    }
}

#[inline(always)]
fn interpolate<R: Real>(x: R, xt: &[R], yt: &[R]) -> R {
    // 2819-2821
    if let Some(i) = xt.iter().position(|&node| x == node) {
        return yt[i]; // 2843-2845
    }
    let nodes = smooth_piece(x, xt);
    // The first branch keeps the number of points known to the compiler, for the unrolling.
    if nodes.len() == xt.len() {
        polynomial(x, xt, yt)
    } else {
        polynomial(x, &xt[nodes.clone()], &yt[nodes])
    }
}

/// Label 9: the polynomial through all the points, at `x`.
#[inline(always)]
pub(super) fn polynomial<R: Real>(x: R, xt: &[R], yt: &[R]) -> R {
    let mut y = R::of(0.); // 2834
    // 2835
    for i in 0..xt.len() {
        let mut z = R::of(1.); // 2836
        // 2837, 2838, 2840
        for j in 0..xt.len() {
            if j != i {
                z = z * (x - xt[j]) / (xt[i] - xt[j]); // 2839
            }
        }
        y = y + z * yt[i]; // 2841, 2842
    }
    y
}

/// Whether LAGRNG takes two neighbouring points as distinct, and not as a jump in the table.
pub(super) fn distinct<R: Real>(this: R, next: R) -> bool {
    (this - next).abs() > R::of(0.001) * this.abs() // 2826
}

/// `L1` to `L2`: the run of distinct points that `x` belongs to.
#[inline(always)]
pub(super) fn smooth_piece<R: Real>(x: R, xt: &[R]) -> Range<usize> {
    let (Some(&first), Some(&last)) = (xt.first(), xt.last()) else {
        return 0..0;
    };
    // `s` is 1 for an ascending table, and −1 for a descending one.
    let s = (last - first) / (last - first).abs(); // 2824
    let mut l1 = 0; // 2822
    // 2823, 2825, 2832
    for (i, pair) in xt.windows(2).enumerate() {
        if distinct(pair[0], pair[1]) {
            continue;
        }
        // 2827
        if (x - pair[0]) * s <= R::of(0.) {
            return l1..i + 1; // 2830, 2831
        }
        l1 = i + 1; // 2828, 2829
    }
    l1..xt.len() // 2833
}
