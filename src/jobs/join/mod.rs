//! The shards of a sweep or of a sign-off, joined into one result.

mod released;
mod sign_off;
mod sweep;

pub(crate) use sign_off::Shards;
pub use sweep::SweepShards;

#[allow(deprecated)]
pub use crate::compat::joined::JoinedSignOff;
