//! Released names that the crate itself no longer uses. Each is a thin, deprecated view of its
//! successor, and is re-exported from the module in which it was released.

pub mod guards;
pub mod joined;
pub mod names;
