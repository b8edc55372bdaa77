//! The main program, one step at a time and in the Fortran's order. This is the definition of the
//! port: it runs in any float type, and it carries the fixes.
//!
//! Comments give the Fortran's labels, the lines of its statements, and the thesis's equation
//! numbers. Statements whose results never reach the output are left out;
//! `docs/internals/fortran-map.md` lists them.

pub(super) mod edge;
pub(super) mod laminar;
pub(super) mod stagnation;
pub(super) mod state;
pub(super) mod thermal;
pub(super) mod turbulent;

use self::laminar::{Laminar, Next};
use self::state::March;
use self::turbulent::Turbulent;
use super::Stall;
use crate::fortran::Real;

/// The stagnation point, the laminar march to transition, and the turbulent march to the end of the
/// blade.
pub(super) fn run<R: Real>(march: &mut March<R>) -> Result<(), Stall> {
    let stagnation_point = stagnation::solve(march)?;
    let mut laminar = Laminar::start(march, stagnation_point)?;
    let transition = loop {
        match laminar.step(march)? {
            Next::Step => {}
            Next::Transition(transition) => break transition,
            Next::Stop => return Ok(()),
        }
    };
    let mut turbulent = Turbulent::start(march, transition);
    while turbulent.step(march)?.is_continue() {}
    Ok(())
}
