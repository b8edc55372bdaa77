//! TLOOK for a block, along a stretch of its table where every look-up is the same polynomial.

use super::block::{Block, Lanes};
use crate::legacy::lagrng::{polynomial, smooth_piece};
use crate::legacy::{Cursor, Table};

/// An open interval in which a look-up is one polynomial, and leaves `ILAST` as it is.
pub(super) struct Piece<'a> {
    low: f32,
    high: f32,
    xt: &'a [f32],
    yt: &'a [f32],
}

impl<'a> Piece<'a> {
    /// The piece around `p`, if `ILAST` is already at `p`'s interval.
    pub fn around(table: &'a Table<f32>, p: f32, Cursor(ilast): Cursor) -> Option<Self> {
        let &[near, far, ..] = table.pt.get(ilast..)? else {
            return None;
        };
        let il = ilast.saturating_sub(1).min(table.pt.len().checked_sub(4)?);
        let (xt, yt) = (&table.pt[il..il + 4], &table.qt[il..il + 4]);
        let (mut low, mut high) = if table.ascending {
            (near, far)
        } else {
            (far, near)
        };
        // In a table that is out of order, other points may lie inside the interval.
        for &node in xt {
            if low < node && node <= p {
                low = node;
            }
            if p <= node && node < high {
                high = node;
            }
        }
        let nodes = smooth_piece(p, xt);
        Some(Self {
            low,
            high,
            xt: &xt[nodes.clone()],
            yt: &yt[nodes],
        })
        .filter(|piece| piece.holds(p))
    }

    #[inline(always)]
    pub fn holds(&self, p: f32) -> bool {
        (self.low < p) & (p < self.high)
    }

    #[inline(always)]
    pub fn fill(&self, block: Block, values: &mut Lanes, p: impl Fn(usize) -> f32) {
        // With the number of points known, the compiler unrolls the polynomial.
        if let (Ok(xt), Ok(yt)) = (<[f32; 4]>::try_from(self.xt), <[f32; 4]>::try_from(self.yt)) {
            for i in block.lanes() {
                values[i] = polynomial(p(i), &xt, &yt);
            }
        } else {
            block.fill(values, |i| polynomial(p(i), self.xt, self.yt));
        }
    }
}
