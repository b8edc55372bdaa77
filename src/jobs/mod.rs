//! Many runs at once: sweeps and verifications, on every core and in shards.

pub mod shard;
pub mod sweep;
mod verification;
