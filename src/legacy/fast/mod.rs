//! The same results sooner, for single precision with this machine's C library and no mends.
//!
//! Most steps print nothing, and only add to a few running sums. Those are skipped in blocks: each
//! statement is done for the whole block with vector instructions, and only the sums are kept. Every
//! other step, and every step that a guard is in doubt about, is left to the plain program. So nothing
//! is ever printed from here.
//!
//! No bit changes, because each step still does the original's operations in the original's order.
//! The sums stay serial, and Rust never fuses a multiply with an add.
//!
//! `tests.rs` has a deck for each guard, and `tools/remove-guards` shows that it fails without it.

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

use self::block::Pace;
use self::flow::Flow;
use super::Stall;
use super::program::laminar::{Laminar, Next};
use super::program::stagnation;
use super::program::state::March;
use super::program::turbulent::Turbulent;

/// The fast path, compiled for one set of vector instructions.
type Version = fn(&mut March<f32>) -> Result<(), Stall>;

/// Runs the widest version that this processor has.
pub(super) fn run(march: &mut March<f32>) -> Result<(), Stall> {
    avx512().or_else(avx2).unwrap_or(baseline)(march)
}

/// `multiversion` keeps this from processors before Ice Lake, which lower their clock for it.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw"))]
fn avx512() -> Option<Version> {
    #[inherit_target]
    fn version(march: &mut March<f32>) -> Result<(), Stall> {
        baseline(march)
    }
    target_cfg_f!(target_feature = "avx512f").then_some(version)
}

#[multiversion(targets("x86_64+avx2"))]
fn avx2() -> Option<Version> {
    #[inherit_target]
    fn version(march: &mut March<f32>) -> Result<(), Stall> {
        baseline(march)
    }
    target_cfg_f!(target_feature = "avx2").then_some(version)
}

/// The plain program's `run`, with a skip between its steps. It and every loop over a block are
/// always inlined, which is how they come to be compiled with each version's instructions.
#[inline(always)]
fn baseline(march: &mut March<f32>) -> Result<(), Stall> {
    let (mut flow, mut pace) = (Box::<Flow>::default(), Pace::default());
    let mut work = Box::<laminar::Work>::default();

    let nose = stagnation::solve(march)?;
    let mut layer = Laminar::start(march, nose)?;
    let transition = loop {
        match layer.step(march)? {
            Next::Step => {}
            Next::Transition(transition) => break transition,
            Next::Stop => return Ok(()),
        }
        while pace.goes_on(laminar::skip(
            march,
            &mut layer,
            pace.block(),
            &mut flow,
            &mut work,
        )) {}
    };
    let mut layer = Turbulent::start(march, transition);
    while layer.step(march)?.is_continue() {
        while pace.goes_on(turbulent::skip(march, &mut layer, pace.block(), &mut flow)) {}
    }
    Ok(())
}
