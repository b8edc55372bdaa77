//! Many runs at once: archives, sweeps and verifications, on every core and in shards.

pub mod archive;
mod axis;
pub mod join;
pub mod shard;
pub mod sweep;
mod threads;
mod verification;

pub use threads::start_threads;
#[cfg(feature = "cli")]
pub(crate) use verification::Sitting;
