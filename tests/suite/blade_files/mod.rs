//! Edge tables and profiles as engineers have them: each gives the clean file's result, or a refusal
//! that names the cause.

mod columns;
mod exports;
mod helpers;
mod meaning;
mod profiles;
mod rows;
mod samples;
mod stagnation;
mod workbooks;
mod xfoil;
