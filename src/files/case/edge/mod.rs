//! The edge velocity, from tables, old decks or a profile, as one table of the whole blade.

mod inflow;
mod meaning;
mod pressures;
mod read;
mod sources;
mod speeds;
mod taps;

pub(super) use inflow::Inflow;
pub(super) use read::read;
