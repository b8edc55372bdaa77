//! Tests that read edge tables and profiles in the forms in which engineers have them.
//!
//! Each file must either give the same result as a clean file of the same flow, or be refused with
//! a message that names the cause. The stored samples are in `tests/inputs`.

mod columns;
mod curves;
mod exports;
mod helpers;
mod plausibility;
mod profiles;
mod rows;
mod samples;
mod stagnation;
mod workbooks;
mod xfoil;
