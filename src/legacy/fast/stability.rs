//! Finds the steps of a block that are certainly stable, without working out a viscosity and
//! calling CRITCL for each.
//!
//! The layer turns turbulent where Uδ₁/ν reaches the limit that CRITCL gives for Λ. Λ does not
//! depend on ν, and Uδ₁/ν grows as ν falls. CRITCL never falls as Λ rises. So a step is stable if,
//! with the block's least ν, it is below the limit for the block's least Λ.
//!
//! A block is a run of consecutive steps of the march, and `Lanes` holds one value for each of
//! them. CRITCL is the Fortran's table of the limit of stability, δ₁ is the displacement thickness,
//! and Λ is Pohlhausen's pressure-gradient parameter. Variables keep their Fortran names.

use super::block::{Block, Lanes};
use super::flow::Flow;
use crate::legacy::critical_reynolds;
use crate::legacy::equations::{displacement_thickness, momentum_thickness};
use crate::legacy::program::state::March;

/// The margin by which the least ν and the least Λ are lowered. The bound on stability holds for
/// exact numbers, and rounding moves ν and Λ by parts in a million, which is far less than this.
const ROUNDING_MARGIN: f32 = 1e-4;

/// The arrays for the test of stability.
#[derive(Default)]
pub(super) struct Stability {
    /// Λ at each step.
    alam: Lanes,
    /// An upper bound on Uδ₁/ν at each step.
    udqvis: Lanes,
}

impl Stability {
    /// The block cut before the first step that may be unstable. `ux6` holds U⁶, and `term1` holds
    /// ∫U⁵dx.
    #[inline(always)]
    pub fn while_stable(
        &mut self,
        block: Block,
        march: &March<f32>,
        flow: &Flow,
        ux6: &Lanes,
        term1: &Lanes,
    ) -> Block {
        // `k` holds the program's constants, `ux` the velocity U and `t` the static temperature.
        let k = march.k;
        let Self { alam, udqvis } = self;
        let Flow {
            x, ux, ux_ahead, t, ..
        } = flow;

        // ln ν is concave in ln T, so ν is least at the coldest step or at the hottest.
        let viscosity_at = |t: f32| march.air.kinematic_viscosity(t, k.static_pressure(t));
        let temperatures = block.extremes(t);
        let cold = viscosity_at(temperatures.least);
        let hot = viscosity_at(temperatures.greatest);
        // A negative total pressure makes ν negative, and the size of Uδ₁/ν depends on |ν|.
        let least_viscosity = if cold.abs() < hot.abs() { cold } else { hot };
        // `visk` is a lower bound on ν over the block.
        let visk = (1.0 - ROUNDING_MARGIN) * least_viscosity;

        for i in block.lanes() {
            // U′ = dU/dx. The original divides by the rounded (X + DX) − X, which is not quite DX.
            let upx = (ux_ahead[i] - ux[i]) / ((x[i] + k.dx) - x[i]);
            // δ² = 34ν/U⁶·∫U⁵dx
            let del2 = 34.0 * visk / ux6[i] * term1[i];
            // Λ = δ²·U′/ν
            alam[i] = del2 * upx / visk;
            // δ₁, and then Uδ₁/ν
            let delstr = displacement_thickness(alam[i], momentum_thickness(del2.sqrt()));
            udqvis[i] = ux[i] * delstr / visk;
        }

        let least_alam = block.extremes(alam).least;
        let limit = critical_reynolds(least_alam - ROUNDING_MARGIN);
        block.take_while(|i| udqvis[i] < limit)
    }
}
