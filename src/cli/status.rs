//! The exit statuses that are not errors.

/// The exit status of a command that did its job, or found no difference.
pub const DONE: u8 = 0;
pub const DIFFERENT: u8 = 1;
