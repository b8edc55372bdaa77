//! The fast path: the same results as the plain program in `legacy/program`, only sooner. It is
//! used in single precision, with this machine's C library and no fixes.
//!
//! Most steps print nothing, and only add to a few running sums. The fast path *skips* those steps
//! in blocks: it does each statement for the whole block with vector instructions, and keeps only
//! the sums. A *guard* cuts a block short before any step that might print, write an error, or
//! otherwise behave differently. The plain program takes that step, so nothing is ever printed from
//! here.
//!
//! No bit changes, because each step still does the original's operations in the original's order.
//! The sums stay serial, and Rust never fuses a multiply with an add.
//!
//! `block` has the array operations, and `flow` works out the edge flow along a block. `laminar`
//! and `turbulent` skip the steps of each march. The other files each do one routine or test for a
//! whole block. Conditions inside the loops use `&` and `|`, which do not branch as `&&` and `||`
//! may, so that the loops can be vectorised.
//!
//! `tests.rs` has a deck for each guard, and `tools/remove-guards` shows that the deck fails
//! without its guard. That tool edits these files with the patterns in `tools/guards.tsv`.

mod block;
mod cubic;
mod dtfrmx;
mod flow;
mod laminar;
mod power;
mod stability;
#[cfg(test)]
mod tests;
mod turbulent;

use multiversion::target::target_cfg_f;
use multiversion::{inherit_target, multiversion};

use self::block::BlockSizer;
use self::flow::Flow;
use self::laminar::LaminarArrays;
use super::Stall;
use super::program::laminar::{Laminar, Next};
use super::program::stagnation;
use super::program::state::March;
use super::program::turbulent::Turbulent;

/// The fast path, compiled for one set of vector instructions.
type Version = fn(&mut March<f32>) -> Result<(), Stall>;

/// Runs the version with the widest vectors that this processor has.
pub(super) fn run(march: &mut March<f32>) -> Result<(), Stall> {
    let version = avx512().or_else(avx2).unwrap_or(baseline);
    version(march)
}

/// The version for AVX-512, if this processor should run it. `multiversion` leaves out processors
/// before Ice Lake, which lower their clock for these instructions.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw"))]
fn avx512() -> Option<Version> {
    #[inherit_target]
    fn version(march: &mut March<f32>) -> Result<(), Stall> {
        baseline(march)
    }

    if target_cfg_f!(target_feature = "avx512f") {
        Some(version)
    } else {
        None
    }
}

/// The version for AVX2, if this processor has it.
#[multiversion(targets("x86_64+avx2"))]
fn avx2() -> Option<Version> {
    #[inherit_target]
    fn version(march: &mut March<f32>) -> Result<(), Stall> {
        baseline(march)
    }

    if target_cfg_f!(target_feature = "avx2") {
        Some(version)
    } else {
        None
    }
}

/// The plain program's `run`, which after each of its steps skips as many as it can.
///
/// This function and every loop over a block are always inlined. That is how they come to be
/// compiled with each version's instructions.
#[inline(always)]
fn baseline(march: &mut March<f32>) -> Result<(), Stall> {
    let mut flow = Box::<Flow>::default();
    let mut arrays = Box::<LaminarArrays>::default();
    let mut sizer = BlockSizer::default();

    let stagnation_point = stagnation::solve(march)?;
    let mut layer = Laminar::start(march, stagnation_point)?;
    let transition = loop {
        match layer.step(march)? {
            Next::Step => {}
            Next::Transition(transition) => break transition,
            Next::Stop => return Ok(()),
        }
        loop {
            let block = sizer.next_block();
            let skipped = laminar::skip(march, &mut layer, block, &mut flow, &mut arrays);
            sizer.adapt_to(skipped);
            if !skipped.is_all_of(block) {
                break;
            }
        }
    };

    let mut layer = Turbulent::start(march, transition);
    while layer.step(march)?.is_continue() {
        loop {
            let block = sizer.next_block();
            let skipped = turbulent::skip(march, &mut layer, block, &mut flow);
            sizer.adapt_to(skipped);
            if !skipped.is_all_of(block) {
                break;
            }
        }
    }
    Ok(())
}
