//! Computes the edge flow at a block of steps at once.
//!
//! A block is a run of consecutive steps of the march, and `Lanes` holds one value for each of
//! them. The fast path *skips* steps: it updates the march's running sums without the step-by-step
//! program. A skipped step cannot write anything, so a block is cut short where the program would
//! print a station or a message.

use super::block::{Block, Lanes};
use super::cubic::Piece;
use crate::legacy::GasFault;
use crate::legacy::program::state::March;

/// The flow outside the boundary layer at each step of a block. Most names are the Fortran's.
#[derive(Default)]
pub(super) struct Flow {
    /// The distance along the surface.
    pub x: Lanes,
    /// The velocity.
    pub ux: Lanes,
    /// The velocity at `X + DX`, from which the Fortran's routine CURVE takes dU/dx.
    pub ux_ahead: Lanes,
    /// The static temperature.
    pub t: Lanes,
    /// `UX/UIN`, the velocity over the inlet's. The laminar and the turbulent march each fill this
    /// field and the next two themselves, since they raise it to different powers.
    pub ratio: Lanes,
    /// The power of `UX/UIN` that the march integrates.
    pub ratio_power: Lanes,
    /// The value of `ratio_power` at the step before.
    pub previous_ratio_power: Lanes,
}

/// Whether a march needs dU/dx, and so [`Flow::ux_ahead`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slope {
    Needed,
    NotNeeded,
}

impl Flow {
    /// Works out the flow at the steps that follow the march's present one, whose velocity is
    /// `present_ux`.
    ///
    /// Returns the first part of `longest`. It ends at the next printed step, if not sooner. Its
    /// steps stay on one cubic, and are within the limit on steps and the range of temperature of
    /// PROCOM, the routine for the gas.
    #[inline(always)]
    pub fn look_ahead(
        &mut self,
        march: &March<f32>,
        present_ux: f32,
        longest: Block,
        slope: Slope,
    ) -> Block {
        // `k` holds the program's constants, and `march.i` counts the steps so far.
        let k = march.k;
        let Self {
            x, ux, ux_ahead, t, ..
        } = self;

        // A block's final step is never skipped, so it may be the printed one.
        let length = longest.steps().len().min(steps_until_print(march));
        let until_limit = (march.limits.steps - march.i) as usize;
        let mut block = Block::of(length.min(until_limit));
        // Neither sum overflows for a step of the block. They may for an empty block, or for the
        // unused lanes past the block's end, and must not panic there.
        let first_step = march.i.saturating_add(1);
        block.fill(x, |i| first_step.wrapping_add(i as u32) as f32 * k.dx);

        if march.curve.ends_before(march.x()) {
            // Past the end of the table, the velocity is constant.
            block.fill(ux, |_| present_ux);
            block.fill(ux_ahead, |_| present_ux);
        } else if let Some(piece) = Piece::around(&march.curve.table, x[0], march.curve.ilast) {
            // CURVE also looks up X + 2·DX, for the curvature. That value is not needed here, but
            // the look-up can move ILAST, the table's cursor, so it must stay on this cubic too.
            block = block.take_while(|i| piece.contains(x[i] + k.dx + k.dx));
            piece.fill(block, ux, |i| x[i]);
            if slope == Slope::Needed {
                piece.fill(block, ux_ahead, |i| x[i] + k.dx);
            }
        } else {
            return Block::EMPTY;
        }

        block.fill(t, |i| k.static_temperature(ux[i]));
        block.take_while(|i| GasFault::of_temperature(t[i]).is_none())
    }
}

/// How many steps it takes to reach the next printed one. Once the print counter `ip` has
/// passed the print interval `ips`, no step is printed again.
#[inline(always)]
fn steps_until_print(march: &March<f32>) -> usize {
    match usize::try_from(march.ips.saturating_sub(march.ip)) {
        Ok(steps) if steps > 0 => steps,
        _ => usize::MAX,
    }
}

/// Moves the march's step counter and print counter past the steps that were skipped.
pub(super) fn count_skipped_steps(march: &mut March<f32>, steps: usize) {
    march.i += steps as u32;
    march.ip += steps as i64;
}
