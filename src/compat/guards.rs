//! Single checks of outputs. Each is now a small `files::output::Plan`.

use std::path::{Path, PathBuf};

use crate::Error;
use crate::files::Folder;
use crate::files::identity::Landing;
use crate::files::output::{Kind, Plan};
use crate::jobs::archive::ArchiveWriter;
use crate::jobs::sweep::Sweep;
use crate::predict::Case;

fn writing(path: &Path) -> Plan {
    Plan::default().writes(Kind::Named("the caller"), [path])
}

/// Fails if an output at `path` would replace one of a command's `inputs`.
#[deprecated(
    since = "0.1.1",
    note = "it served only the command, which now plans its outputs"
)]
pub fn check_not_among(path: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    writing(path).reads(inputs).check_apart()
}

/// Whether two outputs would end up in one file, which need not exist yet.
#[deprecated(
    since = "0.1.1",
    note = "it served only the command, which now plans its outputs"
)]
pub fn is_same_output(one: &Path, other: &Path) -> bool {
    let others = Landing::all(other);
    Landing::all(one)
        .iter()
        .any(|landing| others.contains(landing))
}

impl Folder {
    /// Fails if there is an O.OUT, as the old program's `STATUS='NEW'` did.
    #[deprecated(since = "0.1.1", note = "`Folder::write` refuses that itself")]
    pub fn check_no_listing(&self) -> Result<(), Error> {
        self.plan_run(Plan::default(), false).check_possible()
    }

    /// Fails if O.OUT or fort.1 is a link to one of these `inputs`.
    #[deprecated(
        since = "0.1.1",
        note = "`Folder::write` spares the run's own inputs itself"
    )]
    pub fn check_spares(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        self.plan_run(Plan::default().reads(inputs), true)
            .check_apart()
    }

    /// Fails if `path` is one of the run's own files, which no other output may replace.
    #[deprecated(
        since = "0.1.1",
        note = "it served only the command, which now plans its outputs"
    )]
    pub fn check_not_own(&self, path: &Path) -> Result<(), Error> {
        writing(path).reads_runs([self.as_run()]).check_apart()
    }
}

impl Case {
    /// Fails if `path` is one of the files that the case was read from, which no output may replace.
    #[deprecated(
        since = "0.1.1",
        note = "it served only the command, which now plans its outputs"
    )]
    pub fn check_not_own(&self, path: &Path) -> Result<(), Error> {
        writing(path).reads(&self.sources).check_apart()
    }
}

impl Sweep {
    /// Fails if `path` is a file that one of its cases is read from, which no output may replace.
    #[deprecated(
        since = "0.1.1",
        note = "it served only the command, which now plans its outputs"
    )]
    pub fn check_not_own(&self, path: &Path) -> Result<(), Error> {
        writing(path).reads(self.sources()).check_apart()
    }
}

impl ArchiveWriter {
    /// Fails if writing in one of the folders would, through a link, replace a file of another.
    #[deprecated(
        since = "0.1.1",
        note = "it served only the command, which now plans its outputs"
    )]
    pub fn check_apart<'a>(folders: impl IntoIterator<Item = &'a Path>) -> Result<(), Error> {
        let add = |plan, folder| Folder::new(folder).plan_run(plan, true);
        folders.into_iter().fold(Plan::default(), add).check_apart()
    }
}
