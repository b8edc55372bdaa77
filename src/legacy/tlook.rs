//! TLOOK: table look-up by a polynomial through the nearest points.

use super::{Outside, lagrange};
use crate::fortran::Real;

/// `ILAST`, from zero: the interval of the last look-up, which is tried first. In a table that is
/// out of order it decides between intervals that overlap.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Cursor(pub usize);

/// A dependent variable against an ascending or descending independent one.
#[derive(Debug, Clone)]
pub struct Table<R> {
    pub(super) pt: Vec<R>,
    pub(super) qt: Vec<R>,
    pub(super) ascending: bool,
    /// The furthest that `pt` has got by each point. The original scans for the first point at or
    /// past a value; bisecting this finds the same one, even in a table that is out of order.
    reach: Vec<R>,
}

impl<R: Real> Table<R> {
    /// A table of (independent, dependent) pairs.
    pub fn new(points: impl IntoIterator<Item = (R, R)>) -> Self {
        let (pt, qt): (Vec<R>, Vec<R>) = points.into_iter().unzip();
        let ascending = pt.first().zip(pt.last()).is_some_and(|(&a, &z)| a - z < R::of(0.));
        let mut table = Self { reach: Vec::with_capacity(pt.len()), pt, qt, ascending };
        let mut furthest = R::of(if ascending { f64::NEG_INFINITY } else { f64::NAN });
        for &node in &table.pt {
            if furthest.to_f64().is_nan() || table.reaches(node, furthest) {
                furthest = node;
            }
            table.reach.push(furthest);
        }
        table
    }

    /// The value at `p`, by the polynomial through the `np` nearest points. An empty table gives NaN.
    #[doc(alias = "TLOOK", alias = "TLOOKX")]
    pub fn look_up(&self, p: R, np: usize, outside: Outside, ilast: &mut Cursor) -> R {
        let nt = self.pt.len();
        let np = np.min(nt);
        let Some(last) = nt.checked_sub(1) else { return R::of(f64::NAN) };
        let i = self.first_reaching(p, *ilast);
        if i <= last || self.ascending {
            *ilast = Cursor(i.min(last).saturating_sub(1));
        }
        if outside == Outside::Clamp && (i == 0 || i > last) {
            return self.qt[i.min(last)];
        }
        let il = i.saturating_sub(np / 2).min(nt - np);
        lagrange(p, &self.pt[il..il + np], &self.qt[il..il + np])
    }

    /// `I`: the far end of the interval that holds `p`, or the table's length if `p` is past them all.
    #[inline(always)]
    fn first_reaching(&self, p: R, Cursor(ilast): Cursor) -> usize {
        match self.pt.get(ilast..) {
            Some(&[near, far, ..]) if self.reaches(far, p) && self.reaches(p, near) => ilast + 1,
            _ => self.reach.partition_point(|&furthest| !self.reaches(furthest, p)),
        }
    }

    /// Whether `a` is at or past `b`, in the table's direction.
    #[inline(always)]
    fn reaches(&self, a: R, b: R) -> bool {
        if self.ascending { a >= b } else { a <= b }
    }
}
