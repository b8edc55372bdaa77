//! Deprecated names from earlier releases, kept so that programs that use them still compile.
//!
//! The crate itself uses none of them. Each is a thin wrapper around its replacement, and is
//! re-exported from the module in which it was released.

pub mod guards;
pub mod jobs;
pub mod joined;
pub mod names;
