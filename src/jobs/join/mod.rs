//! Joins the files that the shards of one job have written into the result of the whole job.
//!
//! `merge` checks that the files belong together and that nothing is missing, whatever the job. The
//! other modules feed it, and add up what it hands back: `sweep` for the CSV files of a sweep, and
//! `sign_off` and `audit` for JSON reports, which `report_file` reads. `released` makes up for what
//! the reports of earlier releases lack.
//!
//! A *shard* is one part of a job that `--shard` has split. A *sign-off* is the report of
//! `bladeheat verify`.

#[cfg(feature = "cli")]
mod audit;
mod merge;
mod released;
mod report_file;
mod sign_off;
mod sweep;

#[cfg(feature = "cli")]
pub(crate) use audit::join_audits;
#[cfg(feature = "cli")]
pub(crate) use report_file::JobKind;
pub(crate) use sign_off::Shards;
pub use sweep::SweepShards;

#[allow(deprecated)]
pub use crate::compat::joined::JoinedSignOff;
