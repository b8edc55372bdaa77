//! The entry point of the port. The settings choose a float type, and either the plain program in
//! `program/` or the fast path in `fast/`.

use super::program::state::March;
use super::{Deck, Record, Settings, Stall, Summary, fast, program};
use crate::fortran::{Libm, Number, Portable, Precision, Real};

/// Runs the old program on a deck, and hands `write` each record in the order of the original's
/// `WRITE` statements. It does no I/O of its own.
pub fn march(
    deck: &Deck,
    settings: &Settings,
    mut write: impl FnMut(Record),
) -> Result<Summary, Stall> {
    march_with(deck, settings, &mut write)
}

/// The body of [`march`]. It is not generic, so the marches are compiled only once, in this crate.
fn march_with(
    deck: &Deck,
    settings: &Settings,
    write: &mut dyn FnMut(Record),
) -> Result<Summary, Stall> {
    if settings.takes_fast_path() {
        let mut march = March::new(deck, settings, f32::typed, write)?;
        fast::run(&mut march)?;
        return Ok(march.summary());
    }
    match (settings.precision, settings.libm) {
        (Precision::Single, Libm::System) => march_in(deck, settings, f32::typed, write),
        (Precision::Double, Libm::System) => march_in(deck, settings, f64::typed, write),
        (Precision::Single, Libm::Portable) => {
            march_in(deck, settings, Portable::<f32>::typed, write)
        }
        (Precision::Double, Libm::Portable) => {
            march_in(deck, settings, Portable::<f64>::typed, write)
        }
    }
}

/// Runs the plain program in any float type. `to_real` converts the deck's numbers and the
/// constants to that type.
pub(crate) fn march_in<R: Real>(
    deck: &Deck,
    settings: &Settings,
    to_real: impl Fn(Number) -> R,
    write: &mut dyn FnMut(Record),
) -> Result<Summary, Stall> {
    let mut march = March::new(deck, settings, to_real, write)?;
    program::run(&mut march)?;
    Ok(march.summary())
}
