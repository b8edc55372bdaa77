//! `bladeheat source`, which compares a user's Fortran source with the thesis's, and can save its
//! constants for later runs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::console;
use super::outputs::{EXIT_DIFFERENT, EXIT_SUCCESS, Outputs, json};
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::source::SourceMessage;
use crate::fidelity::source::{SourceCheck, outline_as_json_lines};
use crate::files::constants::constants_list_text;
use crate::files::output::{IfExists, Kind, Plan};
use crate::files::source::Source as FortranSource;
use crate::files::text::{MAX_INPUT_BYTES, read_bytes};
use crate::files::{
    CONSTANTS_FILE, ConstantInUse, ConstantOrigin, ConstantSources, FileNames, Folder,
};
use crate::legacy::Settings;
use crate::name::Name;
use crate::report::SourceFindings;

/// Compare your Fortran source with the thesis's
///
/// Each difference is listed, with what it can change. The exit status is 0 if only the constants
/// can alter a number, and 1 if another change may.
#[derive(Args)]
pub struct Source {
    /// Your copy of the old program, with all its routines
    file: PathBuf,
    /// Save its constants and the names of its files as bladeheat.constants in this folder
    #[arg(long, value_name = "DIR")]
    write: Option<PathBuf>,
    /// With --write, replace a file that has other values
    #[arg(long, requires = "write")]
    force: bool,
    /// Give a constant that cannot be read from the source; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Print everything as JSON
    #[arg(long)]
    json: bool,
    /// Print only the hash of each statement, for `tools/hash-statements`.
    #[arg(long, hide = true, conflicts_with_all = ["write", "json"])]
    hashes: bool,
}

impl Source {
    pub fn run(self) -> Result<u8, Error> {
        let source = Arc::new(FortranSource::read(&self.file)?);
        if self.hashes {
            Outputs::only_printed().print(&outline_as_json_lines(&source))?;
            return Ok(EXIT_SUCCESS);
        }

        let mut sources = ConstantSources::default();
        for assignment in &self.set {
            sources.set(assignment)?;
        }
        sources.add_fortran(source.clone());

        let save_path = match &self.write {
            Some(folder) => Some(constants_path_in(folder)?),
            None => None,
        };
        let plan = Plan::default()
            .reads(sources.files())
            .prints("--json", self.json)
            .writes(Kind::InFolder(IfExists::Replace), &save_path);
        let outputs = Outputs::planned(plan)?;

        let unknown_constants = sources.take_unknown_constants();
        let constants = sources.choose(None, &Settings::default())?.in_use;
        let findings = SourceFindings::new(
            SourceCheck::of(&source),
            &constants,
            &unknown_constants,
            source.file_names(),
        );
        let report = if self.json {
            json(&findings)
        } else {
            findings.text()
        };
        outputs.print(&report)?;

        if let Some(path) = save_path {
            // A file without one of the constants would silently give it the thesis's value.
            if let Some((_, error)) = unknown_constants.into_iter().next() {
                return Err(error);
            }
            let text = self.constants_file_text(&source, &constants)?;
            self.save(&outputs, &path, &text)?;
        }

        if findings.check.same_program {
            Ok(EXIT_SUCCESS)
        } else {
            Ok(EXIT_DIFFERENT)
        }
    }

    /// Makes a file of constants with the source's values and the names of its data files.
    fn constants_file_text(
        &self,
        source: &FortranSource,
        constants: &[ConstantInUse],
    ) -> Result<String, Error> {
        let file_names = FileNames::of(source.file_names()).map_err(|cause| {
            let remedy = "in a copy of the source, give the file a plain name of its own";
            Error::in_file(&self.file, cause, remedy)
        })?;
        console::notes(
            source
                .unnamed_files()
                .map(|role| Diagnostic::note(SourceMessage::FileNameNotSaved { role })),
        );

        let mut assignments: Vec<String> = constants
            .iter()
            .filter(|constant| constant.origin != ConstantOrigin::Default)
            .map(ToString::to_string)
            .collect();
        assignments.extend(file_names.assignments());
        if assignments.is_empty() {
            return Err(Error::in_file(
                &self.file,
                "sets none of the ten constants",
                "name the file with the main program",
            ));
        }

        let no_remark = "";
        Ok(constants_list_text(
            "Read from the old program's source by `bladeheat source`.",
            assignments.into_iter().map(|line| (line, no_remark)),
        ))
    }

    /// Saves the file of constants. One with other contents is replaced only with `--force`.
    fn save(&self, outputs: &Outputs, path: &Path, text: &str) -> Result<(), Error> {
        if path.is_file()
            && read_bytes(path, MAX_INPUT_BYTES).is_ok_and(|existing| existing == text.as_bytes())
        {
            console::say(format_args!("{} has these values already", path.shown()));
            return Ok(());
        }
        // Unlike `exists`, `symlink_metadata` also finds a link whose target is missing.
        if path.symlink_metadata().is_ok() && !self.force {
            return Err(Error::in_file(
                path,
                "already exists",
                "use --force to replace it",
            ));
        }
        outputs.write_in_folder(path, text.as_bytes())?;
        console::say(format_args!("wrote {}", path.shown()));
        Ok(())
    }
}

/// The path of a folder's file of constants. If the file exists, its letter case is kept.
fn constants_path_in(folder: &Path) -> Result<PathBuf, Error> {
    let existing = Folder::new(folder).constants_file()?;
    Ok(existing.unwrap_or_else(|| folder.join(CONSTANTS_FILE)))
}
