//! What the Fortran compiler and its runtime did for the old program. The model is gfortran 12.
//!
//! - Arithmetic: `real` is the `REAL` type, and `portable` is a `REAL` whose powers and logarithms
//!   are the same on every platform.
//! - Input: `integer` reads with the edit descriptor `I3`, and `list_read` is `READ(unit,*)`.
//!   `number` parses one real constant.
//! - Output: `write` has the edit descriptor `E15.7`, and `PRINT*`.
//! - Source text: `syntax` and `expression` read parts of a Fortran program.

pub(crate) mod expression;
mod integer;
mod list_read;
mod number;
mod portable;
mod real;
pub(crate) mod syntax;
mod write;

pub use integer::read_i3;
pub use list_read::{Item, ListError, ListFault, read_list};
pub use number::Number;
pub(crate) use number::real_constant;
pub use portable::{Libm, Portable};
pub(crate) use real::sealed::Sealed;
pub use real::{Precision, Real};
pub use write::{E15_7, Listed};
