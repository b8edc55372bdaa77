//! The turbulent steps between two stations, of which all that is kept is `BINT`.

use super::block::{Block, Skipped};
use super::flow::{Flow, take};
use super::power::Power;
use crate::legacy::program::state::March;
use crate::legacy::program::turbulent::Turbulent;

#[inline(always)]
pub(super) fn skip(
    march: &mut March<f32>,
    layer: &mut Turbulent<f32>,
    most: Block,
    flow: &mut Flow,
) -> Skipped {
    let (k, xmax) = (march.k, march.curve.xmax());
    let block = flow.look_ahead(march, layer.ux, most, false);
    let Flow {
        x,
        ux,
        ratio,
        power,
        power_before,
        ..
    } = flow;
    let block = block.while_all(|i| x[i] < xmax);
    let Some(last) = block.last_skipped() else {
        return take(march, None, true);
    };

    block.fill(ratio, |i| ux[i] / k.uin);
    Power::SevenHalves.fill(block, power, ratio);
    block.shift(power_before, (layer.ux / k.uin).powf(3.5), power);
    let (dxl, increment) = (layer.dxl, ratio);
    block.fill(increment, |i| ((power[i] + power_before[i]) / 2.0) * dxl);
    layer.bint = Block::of(last + 1)
        .steps()
        .fold(layer.bint, |bint, i| bint + increment[i]);
    layer.ux = ux[last];
    take(march, Some(last), false)
}
