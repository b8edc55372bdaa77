//! Skips the turbulent steps between two stations. All that is kept of them is the sum `BINT`.
//!
//! A block is a run of consecutive steps, and a guard is a test that cuts it short, so that the
//! step-by-step (plain) program takes the next step. `k` holds the program's constants, `ux` is the
//! velocity U, `uin` the inlet's U∞, `xmax` the end of the blade, and `dxl` the step over the
//! chord.

use super::block::{Block, Skipped};
use super::flow::{Flow, Slope, count_skipped_steps};
use super::power::Power;
use crate::legacy::program::state::March;
use crate::legacy::program::turbulent::Turbulent;

/// Skips as much of the `longest` block as the guards allow, and updates `march` and `layer` as the
/// plain program would have.
#[inline(always)]
pub(super) fn skip(
    march: &mut March<f32>,
    layer: &mut Turbulent<f32>,
    longest: Block,
    flow: &mut Flow,
) -> Skipped {
    let k = march.k;
    let xmax = march.curve.xmax();
    let block = flow.look_ahead(march, layer.ux, longest, Slope::NotNeeded);
    let Flow {
        x,
        ux,
        ratio,
        ratio_power: power,
        previous_ratio_power: previous_power,
        ..
    } = flow;
    let block = block.take_while(|i| x[i] < xmax);
    let Some(last) = block.last_skipped() else {
        return Skipped::NOTHING;
    };

    // BINT = ∫(U/U∞)^3.5 d(x/l), by the trapezium rule
    block.fill(ratio, |i| ux[i] / k.uin);
    Power::SevenHalves.fill(block, power, ratio);
    block.fill_previous(previous_power, (layer.ux / k.uin).powf(3.5), power);
    // The ratios are not needed again, so their array is reused.
    let increment = ratio;
    let dxl = layer.dxl;
    block.fill(increment, |i| ((power[i] + previous_power[i]) / 2.0) * dxl);

    let steps = last + 1;
    let mut bint = layer.bint;
    for i in Block::of(steps).steps() {
        bint += increment[i];
    }
    layer.bint = bint;
    layer.ux = ux[last];

    count_skipped_steps(march, steps);
    Skipped {
        steps,
        wasted_work: false,
    }
}
