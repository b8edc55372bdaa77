//! The JSON of the reports, as types that only serialise.
//!
//! Each field is a key. The keys and their order are released, so a new one goes at the end.

pub(crate) mod sign_off;
