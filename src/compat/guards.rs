//! Deprecated checks that an output will not overwrite another file.
//!
//! Their replacement is `files::output::Plan`, which checks all of a command's outputs at once.
//! Most of these functions build a small plan and check it.

use std::path::{Path, PathBuf};

use crate::Error;
use crate::files::Folder;
use crate::files::identity::Destination;
use crate::files::output::{Kind, Plan};
use crate::jobs::archive::ArchiveWriter;
use crate::jobs::sweep::Sweep;
use crate::predict::Case;

/// Starts a plan whose only output is `path`.
fn plan_to_write(path: &Path) -> Plan {
    Plan::default().writes(Kind::Named("the caller"), [path])
}

/// Fails if an output at `path` would replace one of a command's `inputs`.
#[deprecated(since = "0.1.1", note = "only the command needed this check")]
pub fn check_not_among(path: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    plan_to_write(path).reads(inputs).check_apart()
}

/// Returns whether two outputs would end up in the same file, which need not exist yet.
#[deprecated(since = "0.1.1", note = "only the command needed this check")]
pub fn is_same_output(one: &Path, other: &Path) -> bool {
    let other_destinations = Destination::all(other);
    Destination::all(one)
        .iter()
        .any(|destination| other_destinations.contains(destination))
}

impl Folder {
    /// Fails if O.OUT already exists, as the old program did because of its `STATUS='NEW'`.
    #[deprecated(since = "0.1.1", note = "`Folder::write` makes this check itself")]
    pub fn check_no_listing(&self) -> Result<(), Error> {
        let overwrite = false;
        self.plan_run(Plan::default(), overwrite).check_possible()
    }

    /// Fails if O.OUT or fort.1, the two files that a run writes, is a link to one of these
    /// `inputs`.
    #[deprecated(
        since = "0.1.1",
        note = "`Folder::write` never overwrites the run's inputs"
    )]
    pub fn check_spares(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        let overwrite = true;
        self.plan_run(Plan::default().reads(inputs), overwrite)
            .check_apart()
    }

    /// Fails if an output at `path` would replace one of the run's files.
    #[deprecated(since = "0.1.1", note = "only the command needed this check")]
    pub fn check_not_own(&self, path: &Path) -> Result<(), Error> {
        plan_to_write(path)
            .reads_runs([self.as_run()])
            .check_apart()
    }
}

impl Case {
    /// Fails if an output at `path` would replace a file that the case was read from.
    #[deprecated(since = "0.1.1", note = "only the command needed this check")]
    pub fn check_not_own(&self, path: &Path) -> Result<(), Error> {
        plan_to_write(path).reads(&self.sources).check_apart()
    }
}

impl Sweep {
    /// Fails if an output at `path` would replace a file that one of the sweep's cases reads.
    #[deprecated(since = "0.1.1", note = "only the command needed this check")]
    pub fn check_not_own(&self, path: &Path) -> Result<(), Error> {
        plan_to_write(path).reads(self.sources()).check_apart()
    }
}

impl ArchiveWriter {
    /// Fails if writing in one of the folders would, through a link, replace a file of another.
    #[deprecated(since = "0.1.1", note = "only the command needed this check")]
    pub fn check_apart<'a>(folders: impl IntoIterator<Item = &'a Path>) -> Result<(), Error> {
        let overwrite = true;
        let mut plan = Plan::default();
        for folder in folders {
            plan = Folder::new(folder).plan_run(plan, overwrite);
        }
        plan.check_apart()
    }
}
