//! The outer flow along the coming steps, for as long as they write nothing.

use super::block::{Block, Lanes, Skipped};
use super::cubic::Piece;
use crate::legacy::GasFault;
use crate::legacy::program::state::March;

#[derive(Default)]
pub(super) struct Flow {
    pub x: Lanes,
    pub ux: Lanes,
    /// The velocity at `X + DX`, which CURVE takes dU/dx from.
    pub ux_ahead: Lanes,
    pub t: Lanes,
    /// `UX/UIN`, a power of it, and that power at the step before.
    pub ratio: Lanes,
    pub power: Lanes,
    pub power_before: Lanes,
}

impl Flow {
    /// Works out the steps after the march's present one, whose velocity is `ux`. It returns those
    /// that are not printed, stay on one cubic, and are within PROCOM's range and the step limit.
    #[inline(always)]
    pub fn look_ahead(
        &mut self,
        march: &March<f32>,
        ux: f32,
        most: Block,
        with_slope: bool,
    ) -> Block {
        let (k, first) = (march.k, march.i.saturating_add(1));
        let until_print = usize::try_from(march.ips.saturating_sub(march.ip))
            .ok()
            .filter(|&steps| steps > 0);
        let until_limit = (march.limits.steps - march.i) as usize;
        // A block's last step is not skipped, so it may be the printed one.
        let mut block = Block::of(
            most.steps()
                .len()
                .min(until_print.unwrap_or(usize::MAX))
                .min(until_limit),
        );
        let Self {
            x,
            ux: uxs,
            ux_ahead,
            t,
            ..
        } = self;
        block.fill(x, |i| first.wrapping_add(i as u32) as f32 * k.dx);

        if march.curve.is_behind(march.x()) {
            block.fill(uxs, |_| ux);
            block.fill(ux_ahead, |_| ux);
        } else if let Some(piece) = Piece::around(&march.curve.table, x[0], march.curve.ilast) {
            // CURVE looks two steps ahead, which can move ILAST.
            block = block.while_all(|i| piece.holds(x[i] + k.dx + k.dx));
            piece.fill(block, uxs, |i| x[i]);
            if with_slope {
                piece.fill(block, ux_ahead, |i| x[i] + k.dx);
            }
        } else {
            return Block::EMPTY;
        }
        block.fill(t, |i| k.static_temperature(uxs[i]));
        block.while_all(|i| GasFault::of_temperature(t[i]).is_none())
    }
}

/// Counts the steps up to `last` as taken.
pub(super) fn take(march: &mut March<f32>, last: Option<usize>, in_doubt: bool) -> Skipped {
    let steps = last.map_or(0, |last| last + 1);
    march.i += steps as u32;
    march.ip += steps as i64;
    Skipped { steps, in_doubt }
}
