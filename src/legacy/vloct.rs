//! VLOCT (READIN, with its entry CURVE): velocity against surface distance.

use super::block::{Block, Lanes};
use super::{Cursor, Deck, Outside, Table};
use crate::fortran::{Number, Real};

/// The edge velocity at a point, with its forward differences.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Velocity<R> {
    /// `UE`, ft/s.
    pub u: R,
    /// `UEP`: dU/dx, 1/s.
    pub slope: R,
    /// `UEPP`: d²U/dx², 1/(ft·s). The main program never uses it.
    pub curvature: R,
}

/// A deck's velocity table in feet, interpolated by cubics and held constant past its ends.
#[doc(alias = "VLOCT")]
#[derive(Debug, Clone)]
pub struct VelocityCurve<R> {
    table: Table<R>,
    ilast: Cursor,
    first: R,
    xmax: R,
    furthest: R,
}

impl<R: Real> VelocityCurve<R> {
    /// Takes the deck's table, and turns its inches into feet.
    #[doc(alias = "READIN")]
    pub fn new(deck: &Deck) -> Self {
        Self::entering(deck, R::typed)
    }

    pub(super) fn entering(deck: &Deck, enter: impl Fn(Number) -> R) -> Self {
        let points = deck.points().iter().map(|p| (enter(p.x) / R::of(12.), enter(p.u)));
        let points: Vec<(R, R)> = points.collect();
        let [first, xmax] = [points.first(), points.last()].map(|end| end.map_or(R::of(0.), |&(x, _)| x));
        let furthest = points.iter().fold(R::of(0.), |most, &(x, _)| if x > most { x } else { most });
        Self { table: Table::new(points), ilast: Cursor::default(), first, xmax, furthest }
    }

    /// `XMAX`: the distance of the last point, ft.
    pub fn xmax(&self) -> R {
        self.xmax
    }

    /// Makes `XMAX` the further of the table's two ends.
    pub(super) fn end_at_far_end(&mut self) {
        if self.first > self.xmax {
            self.xmax = self.first;
        }
    }

    /// Whether `x` is past every point, so that the velocity will never change again.
    pub(super) fn is_behind(&self, x: R) -> bool {
        x > self.furthest
    }

    /// The velocity at `x`, with differences over the step `dx`.
    #[doc(alias = "CURVE")]
    pub fn at(&mut self, x: R, dx: R) -> Velocity<R> {
        let x1 = x + dx;
        let x2 = x1 + dx;
        let [ue, ue1, ue2] = [x, x1, x2].map(|x| self.table.look_up(x, 4, Outside::Clamp, &mut self.ilast));
        let uep = (ue1 - ue) / (x1 - x);
        let uepx = (ue2 - ue1) / (x2 - x1);
        Velocity { u: ue, slope: uep, curvature: (uepx - uep) / (x1 - x) }
    }

    /// CURVE for as many steps of a block as stay on one cubic: those steps, with `UE` and, if it is
    /// wanted, `UEP`. Only a block of one step can move `ILAST`, so the march may stop short of the rest.
    pub(super) fn along(
        &mut self,
        block: Block,
        x: &Lanes<R>,
        dx: R,
        with_slope: bool,
    ) -> (Block, Lanes<R>, Lanes<R>) {
        let Some(piece) = self.table.piece(x[0], self.ilast).filter(|piece| piece.holds(x[0] + dx + dx))
        else {
            let first = self.at(x[0], dx);
            if !self.is_behind(x[0]) {
                return (block.first(1), Block::all(first.u), Block::all(first.slope));
            }
            let rise = self.at(x[0] + dx, dx).u - first.u;
            return (block, Block::all(first.u), block.each(|i| rise / ((x[i] + dx) - x[i])));
        };
        let block = block.before(|i| !piece.holds(x[i] + dx + dx));
        let ue = piece.at_each(block, x);
        if !with_slope {
            return (block, ue, Block::all(R::of(f64::NAN)));
        }
        let x1 = block.each(|i| x[i] + dx);
        let ue1 = piece.at_each(block, &x1);
        (block, ue, block.each(|i| (ue1[i] - ue[i]) / (x1[i] - x[i])))
    }
}
