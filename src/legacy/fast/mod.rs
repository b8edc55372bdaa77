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
//! `tests/fast_path.rs` has a deck for each guard, and `tools/remove-guards` shows that it fails without it.

mod block;
mod cubic;
mod dtfrmx;
mod flow;
mod laminar;
mod power;
mod stability;
mod turbulent;

use self::block::Pace;
use self::flow::Flow;
use super::Stall;
use super::program::laminar::{Laminar, Next};
use super::program::stagnation;
use super::program::state::March;
use super::program::turbulent::Turbulent;

/// The plain program's `run`, with a skip between its steps.
pub(super) fn run(march: &mut March<f32>) -> Result<(), Stall> {
    let (mut flow, mut pace) = (Box::<Flow>::default(), Pace::default());
    let mut work = Box::<laminar::Work>::default();

    let nose = stagnation::solve(march)?;
    let mut layer = Laminar::start(march, nose)?;
    let transition = loop {
        match layer.step(march)? {
            Next::Step => pace.skip(|most| laminar::skip(march, &mut layer, most, &mut flow, &mut work)),
            Next::Transition(transition) => break transition,
            Next::Stop => return Ok(()),
        }
    };
    let mut layer = Turbulent::start(march, transition);
    while layer.step(march)?.is_continue() {
        pace.skip(|most| turbulent::skip(march, &mut layer, most, &mut flow));
    }
    Ok(())
}
