//! Many runs at once: archives, sweeps, verifications and audits, on every core and in shards.
//!
//! Every long command works in the same way:
//!
//! - It describes its work as a `Job` (`job`): a number of independent pieces, such as the folders
//!   of an archive.
//! - The `runner` does those pieces in parallel, and hands their outcomes on in order. With a
//!   [`shard`], it does only one part of them.
//! - The `journal` records each finished piece, so that an interrupted job can be resumed.
//! - [`join`] merges the files that the shards wrote into the result of the whole job.
//!
//! | Command | Its job is in |
//! |---|---|
//! | `legacy` | [`archive`] |
//! | `legacy --check` | `check` |
//! | `recover` | `recovery` |
//! | `verify` | `verification` |
//! | `audit` | `audit` |
//! | `sweep` | [`sweep`] |

pub mod archive;
#[cfg(feature = "cli")]
pub(crate) mod audit;
#[cfg(feature = "cli")]
pub(crate) mod check;
pub(crate) mod job;
pub mod join;
pub(crate) mod journal;
#[cfg(feature = "cli")]
pub(crate) mod recovery;
pub(crate) mod runner;
pub mod shard;
pub mod sweep;
#[cfg(feature = "cli")]
pub(crate) mod tally;
mod threads;
pub(crate) mod verification;

pub use threads::start_threads;
