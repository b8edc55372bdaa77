//! Many runs at once: archives, sweeps and verifications, on every core and in shards.

pub mod archive;
#[cfg(feature = "cli")]
pub(crate) mod audit;
mod axis;
pub mod join;
mod resumable;
pub mod shard;
pub mod sweep;
mod threads;
mod verification;

#[cfg(feature = "cli")]
pub(crate) use resumable::BatchContext;
pub use threads::start_threads;
