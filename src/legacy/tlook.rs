//! TLOOK: table look-up by a polynomial through the nearest points.
//!
//! Variables keep their Fortran names: `pt` and `qt` are the table's two columns, `nt` is its
//! length, and `il` is the first of the `np` points that the polynomial goes through.

use super::{Outside, lagrange};
use crate::fortran::Real;

/// `ILAST`, counting from zero: the interval of the last look-up, which is tried first. In a table
/// that is out of order it decides between intervals that overlap.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Cursor(pub usize); // 2761

/// A dependent variable against an ascending or descending independent one.
#[derive(Debug, Clone)]
pub struct Table<R> {
    pub(super) pt: Vec<R>, // 2760
    pub(super) qt: Vec<R>,
    pub(super) ascending: bool,
}

impl<R: Real> Table<R> {
    /// A table of (independent, dependent) pairs.
    pub fn new(points: impl IntoIterator<Item = (R, R)>) -> Self {
        let (pt, qt): (Vec<R>, Vec<R>) = points.into_iter().unzip();
        let ascending = match (pt.first(), pt.last()) {
            (Some(&first), Some(&last)) => first - last < R::of(0.), // 2763
            _ => false,
        };
        Self { pt, qt, ascending }
    }

    /// The value at `p`, by the polynomial through the `np` nearest points. An empty table gives
    /// NaN.
    #[doc(alias = "TLOOK", alias = "TLOOKX")]
    pub fn look_up(&self, p: R, np: usize, outside: Outside, ilast: &mut Cursor) -> R {
        // 2753
        let nt = self.pt.len();
        let np = np.min(nt);
        let Some(last) = nt.checked_sub(1) else {
            return R::of(f64::NAN);
        };
        let il = match self.first_reaching(p, *ilast) {
            // Past the last point.
            None => {
                // Only an ascending table moves ILAST here.
                if self.ascending {
                    *ilast = Cursor(last.saturating_sub(1)); // 2769, 2790
                }
                if outside == Outside::Clamp {
                    return self.qt[last]; // 2770-2772
                }
                nt - np // 2773, 2774
            }
            // Label 8, at or before the first point.
            Some(0) => {
                *ilast = Cursor(0); // 2775, 2776
                if outside == Outside::Clamp {
                    return self.qt[0]; // 2777-2779
                }
                0 // 2780, 2781
            }
            // Label 10.
            Some(i) => {
                *ilast = Cursor(i - 1); // 2782
                i.saturating_sub(np / 2) // 2783, 2784, 2791
            }
        };
        let il = il.min(nt - np); // 2792
        let (xt, yt) = (&self.pt[il..il + np], &self.qt[il..il + np]); // 2793-2796
        lagrange(p, xt, yt) // 2797-2800
    }

    /// `I`: the far end of the interval that holds `p`. The interval of the last look-up is tried
    /// first, and then each point in turn.
    #[inline(always)]
    fn first_reaching(&self, p: R, Cursor(ilast): Cursor) -> Option<usize> {
        // 2762, 2765, 2786
        if let Some(&[near, far, ..]) = self.pt.get(ilast..)
            && self.reaches(far, p)
            && self.reaches(p, near)
        {
            return Some(ilast + 1);
        }
        self.pt.iter().position(|&node| self.reaches(node, p)) // 2766-2768, 2787-2789
    }

    /// Whether `a` is at or past `b`, in the table's direction.
    #[inline(always)]
    fn reaches(&self, a: R, b: R) -> bool {
        if self.ascending { a >= b } else { a <= b }
    }
}
