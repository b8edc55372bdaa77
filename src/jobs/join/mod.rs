//! The shards of a sweep or of a sign-off, joined into one result.

mod parts;
mod released;
mod sign_off;
mod sweep;

#[cfg(feature = "cli")]
pub(super) use parts::in_order;
pub(crate) use sign_off::Shards;
pub use sweep::SweepShards;

#[allow(deprecated)]
pub use crate::compat::joined::JoinedSignOff;
