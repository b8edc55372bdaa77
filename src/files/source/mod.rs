//! A user's copy of the old program's Fortran source, read as a compiler would read it.
//!
//! Reading has three stages:
//!
//! 1. `cards` joins the lines (once punched cards) and cuts them into the code of single
//!    statements.
//! 2. `grammar` and `declarations` parse that code into [`Statement`]s. `format` parses a format,
//!    when one is needed.
//! 3. `program` expands the `INCLUDE`s, and groups the statements into [`ProgramUnit`]s, which make
//!    up a [`Source`].
//!
//! Two analyses build on the result. `effects` finds which variables a statement may change, and
//! `initial_values` finds the values that the main program gives its variables before the march,
//! which is its step-by-step solution along the blade.
//!
//! Only part of Fortran is understood. Any other statement is kept and marked, and the analyses
//! assume that it may change every name in it.

mod cards;
mod declarations;
mod effects;
mod format;
mod grammar;
mod initial_values;
mod program;
mod statement;
mod unit;

pub(crate) use cards::Form;
pub(crate) use effects::names_set_directly;
pub(crate) use format::{Descriptor, parse_format, parse_format_string};
pub(crate) use initial_values::InitialValues;
pub(crate) use program::{DECK_IO_UNITS, Source, has_fortran_extension};
pub(crate) use statement::{Statement, StatementKind};
pub(crate) use unit::ProgramUnit;
