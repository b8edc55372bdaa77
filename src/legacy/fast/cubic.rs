//! TLOOK, the table look-up, for a block of steps that all use the same polynomial.
//!
//! A block is a run of consecutive steps of the march, and `Lanes` holds one value for each of
//! them.

use super::block::{Block, Lanes};
use crate::legacy::lagrng::{polynomial, smooth_piece};
use crate::legacy::{Cursor, Table};

/// An open interval of a table in which every look-up evaluates the same polynomial, and leaves
/// `ILAST`, the table's cursor, as it is.
pub(super) struct Piece<'a> {
    low: f32,
    high: f32,
    /// The abscissae of the points that the polynomial goes through.
    xt: &'a [f32],
    /// The ordinates of the points that the polynomial goes through.
    yt: &'a [f32],
}

impl<'a> Piece<'a> {
    /// The piece around the argument `p`, provided that the cursor is already at `p`'s interval.
    pub fn around(table: &'a Table<f32>, p: f32, Cursor(ilast): Cursor) -> Option<Self> {
        let &[start, end, ..] = table.pt.get(ilast..)? else {
            return None;
        };
        let (mut low, mut high) = if table.ascending {
            (start, end)
        } else {
            (end, start)
        };

        // TLOOK takes the four points around the interval, or the four at that end of the table.
        let first = ilast.saturating_sub(1).min(table.pt.len().checked_sub(4)?);
        let xt = &table.pt[first..first + 4];
        let yt = &table.qt[first..first + 4];

        // In a table that is out of order, other points may lie inside the interval.
        for &node in xt {
            if low < node && node <= p {
                low = node;
            }
            if p <= node && node < high {
                high = node;
            }
        }

        // LAGRNG, the interpolation, takes two points at nearly the same argument for a jump. It
        // does not interpolate across one, so it may use fewer than four points.
        let nodes = smooth_piece(p, xt);
        let piece = Self {
            low,
            high,
            xt: &xt[nodes.clone()],
            yt: &yt[nodes],
        };
        if piece.contains(p) { Some(piece) } else { None }
    }

    #[inline(always)]
    pub fn contains(&self, p: f32) -> bool {
        (self.low < p) & (p < self.high)
    }

    /// Sets each lane of `values` to the polynomial's value at that lane's `argument`.
    #[inline(always)]
    pub fn fill(&self, block: Block, values: &mut Lanes, argument: impl Fn(usize) -> f32) {
        // If the compiler knows that there are four points, it unrolls the polynomial.
        if let Ok(xt) = <[f32; 4]>::try_from(self.xt)
            && let Ok(yt) = <[f32; 4]>::try_from(self.yt)
        {
            for i in block.lanes() {
                values[i] = polynomial(argument(i), &xt, &yt);
            }
        } else {
            block.fill(values, |i| polynomial(argument(i), self.xt, self.yt));
        }
    }
}
