//! VLOCT (READIN, with its entry CURVE): velocity against surface distance.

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
    pub(super) table: Table<R>,
    pub(super) ilast: Cursor,
    /// The distance of the table's first point.
    first: R,
    xmax: R,
    /// The largest distance in the table, which need not be at either end.
    furthest: R,
}

impl<R: Real> VelocityCurve<R> {
    /// Takes the deck's table, and turns its inches into feet.
    #[doc(alias = "READIN")]
    pub fn new(deck: &Deck) -> Self {
        Self::with_conversion(deck, R::typed)
    }

    /// Takes the deck's table, with `to_real` to convert its numbers to the march's float type.
    pub(super) fn with_conversion(deck: &Deck, to_real: impl Fn(Number) -> R) -> Self {
        // 2631, 2632, 2639-2641
        let points = deck
            .points()
            .iter()
            .map(|point| (to_real(point.x) / R::of(12.), to_real(point.u)));
        let points: Vec<(R, R)> = points.collect();
        // 2643, 2644
        let first = points.first().map_or(R::of(0.), |&(x, _)| x);
        let xmax = points.last().map_or(R::of(0.), |&(x, _)| x);
        let furthest = points
            .iter()
            .fold(R::of(0.), |most, &(x, _)| if x > most { x } else { most });
        Self {
            table: Table::new(points),
            ilast: Cursor::default(),
            first,
            xmax,
            furthest,
        }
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
    pub(super) fn ends_before(&self, x: R) -> bool {
        x > self.furthest
    }

    /// The velocity at `x`, with differences over the step `dx`.
    #[doc(alias = "CURVE")]
    // 2645
    pub fn at(&mut self, x: R, dx: R) -> Velocity<R> {
        let x1 = x + dx; // 2646
        let x2 = x1 + dx; // 2647
        // Four points make each look-up cubic.
        let ue = self.table.look_up(x, 4, Outside::Clamp, &mut self.ilast); // 2648-2650
        let ue1 = self.table.look_up(x1, 4, Outside::Clamp, &mut self.ilast); // 2651
        let ue2 = self.table.look_up(x2, 4, Outside::Clamp, &mut self.ilast); // 2652
        // The original divides by the rounded difference of the distances, which is not quite DX.
        let uep = (ue1 - ue) / (x1 - x); // 2653
        let uepx = (ue2 - ue1) / (x2 - x1); // 2654
        // 2655-2657
        Velocity {
            u: ue,
            slope: uep,
            curvature: (uepx - uep) / (x1 - x),
        }
    }
}
