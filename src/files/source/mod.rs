//! An owner's Fortran source, read as a compiler would read it.
//!
//! `cards` cuts the text into statements, `grammar` takes each apart, and `program` sorts them into units.
//! Whatever is not understood is kept as such, and nothing is taken for granted about the names in it.

mod cards;
mod declarations;
mod effects;
mod grammar;
mod opened;
mod program;
mod set_up;
mod statement;
mod unit;

pub(crate) use cards::Form;
pub(crate) use effects::set_directly;
pub(crate) use opened::INPUT_UNITS;
pub(crate) use program::{Source, has_source_ending};
pub(crate) use set_up::SetUp;
pub(crate) use statement::{Statement, Verb};
pub(crate) use unit::Unit;
