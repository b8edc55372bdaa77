//! What the Fortran compiler and its runtime did for the old program: `REAL` arithmetic, `I3` and
//! list-directed reads, `E15.7` and list-directed writes. The model is gfortran 12.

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
