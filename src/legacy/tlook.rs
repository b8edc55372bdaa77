//! TLOOK: table look-up by a polynomial through the nearest points.

use super::block::{Block, Lanes};
use super::lagrng::{polynomial, smooth_piece};
use super::{Outside, lagrange};
use crate::fortran::Real;

/// `ILAST`, from zero: the interval of the last look-up, which is tried first. In a table that is
/// out of order it decides between intervals that overlap.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Cursor(pub usize);

/// A dependent variable against an ascending or descending independent one.
#[derive(Debug, Clone)]
pub struct Table<R> {
    pt: Vec<R>,
    qt: Vec<R>,
    ascending: bool,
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

    /// The cubic that [`Self::look_up`] uses around `p`, if `ilast` is already `p`'s interval.
    pub(super) fn piece(&self, p: R, Cursor(ilast): Cursor) -> Option<Piece<'_, R>> {
        let &[near, far, ..] = self.pt.get(ilast..)? else { return None };
        let il = ilast.saturating_sub(1).min(self.pt.len().checked_sub(4)?);
        let (xt, yt) = (&self.pt[il..il + 4], &self.qt[il..il + 4]);
        let (mut low, mut high) = if self.ascending { (near, far) } else { (far, near) };
        // In a table that is out of order, other points may lie inside the interval.
        for &node in xt {
            (low, high) = (
                if node > low && node <= p { node } else { low },
                if node < high && node >= p { node } else { high },
            );
        }
        let nodes = smooth_piece(p, xt);
        Some(Piece { low, high, xt: &xt[nodes.clone()], yt: &yt[nodes] }).filter(|piece| piece.holds(p))
    }

    /// `I`: the far end of the interval that holds `p`, or the table's length if `p` is past them all.
    fn first_reaching(&self, p: R, Cursor(ilast): Cursor) -> usize {
        match self.pt.get(ilast..) {
            Some(&[near, far, ..]) if self.reaches(far, p) && self.reaches(p, near) => ilast + 1,
            _ => self.reach.partition_point(|&furthest| !self.reaches(furthest, p)),
        }
    }

    /// Whether `a` is at or past `b`, in the table's direction.
    fn reaches(&self, a: R, b: R) -> bool {
        if self.ascending { a >= b } else { a <= b }
    }
}

/// A stretch of a table in which a look-up is one polynomial, and leaves `ILAST` as it is.
pub(super) struct Piece<'a, R> {
    low: R,
    high: R,
    xt: &'a [R],
    yt: &'a [R],
}

impl<R: Real> Piece<'_, R> {
    #[inline(always)]
    pub fn holds(&self, p: R) -> bool {
        (self.low < p) & (p < self.high)
    }

    pub fn at_each(&self, block: Block, p: &Lanes<R>) -> Lanes<R> {
        // With the number of points known, the compiler unrolls the polynomial.
        match (<[R; 4]>::try_from(self.xt), <[R; 4]>::try_from(self.yt)) {
            (Ok(xt), Ok(yt)) => block.each(move |i| polynomial(p[i], &xt, &yt)),
            _ => block.each(|i| polynomial(p[i], self.xt, self.yt)),
        }
    }
}
