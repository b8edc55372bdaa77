//! The shards of a sweep or of a sign-off, joined into one result.

mod sign_off;
mod sweep;

pub use sign_off::JoinedSignOff;
pub use sweep::SweepShards;
