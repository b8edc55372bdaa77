//! `bladeheat source`.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::outputs::{Outputs, json};
use super::{DIFFERENT, DONE, console};
use crate::Error;
use crate::fidelity::source::{SourceCheck, outline_text};
use crate::files::constants::file_text;
use crate::files::output::{IfThere, Kind, Plan};
use crate::files::{
    self, CONSTANTS_FILE, ConstantInUse, ConstantOrigin, ConstantSources, FileNames, Folder,
};
use crate::legacy::Settings;
use crate::name::Name;
use crate::report::SourceFindings;

/// Compare your Fortran source with the thesis's, and name each difference
///
/// The exit status is 0 if no change but the constants can alter a number, and 1 if one may.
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
        let source = Arc::new(files::source::Source::read(&self.file)?);
        if self.hashes {
            return Outputs::only_printed()
                .print(&outline_text(&source))
                .map(|()| DONE);
        }
        let mut sources = ConstantSources::default();
        self.set
            .iter()
            .try_for_each(|assignment| sources.set(assignment))?;
        sources.add_fortran(source.clone());
        let target = self.write.as_deref().map(constants_in).transpose()?;
        let plan = Plan::default()
            .reads(sources.files())
            .prints("--json", self.json);
        let outputs = Outputs::planned(plan.writes(Kind::InFolder(IfThere::Replace), &target))?;

        let unknown = sources.forget_unknown();
        let constants = sources.choose(None, &Settings::default())?.in_use;
        let findings = SourceFindings::new(
            SourceCheck::of(&source),
            &constants,
            &unknown,
            source.file_names(),
        );
        outputs.print(&if self.json {
            json(&findings)
        } else {
            findings.text()
        })?;
        if let Some(path) = target {
            unknown.into_iter().try_for_each(|(_, error)| Err(error))?;
            self.save(&outputs, &path, &constants, &source)?;
        }
        Ok(if findings.check.same_program {
            DONE
        } else {
            DIFFERENT
        })
    }

    fn save(
        &self,
        outputs: &Outputs,
        path: &Path,
        constants: &[ConstantInUse],
        source: &files::source::Source,
    ) -> Result<(), Error> {
        let names = FileNames::of(source.file_names()).map_err(|cause| {
            Error::in_file(
                &self.file,
                cause,
                "in a copy of the source, give the file a plain name of its own",
            )
        })?;
        console::notes(source.unnamed_files().map(|file| {
            format!("the source does not write out one name for its {file}, so that keeps its usual name")
        }));
        let known = constants
            .iter()
            .filter(|own| own.origin != ConstantOrigin::Default)
            .map(ToString::to_string);
        let lines: Vec<String> = known.chain(names.assignments()).collect();
        if lines.is_empty() {
            return Err(Error::in_file(
                &self.file,
                "sets none of the ten constants",
                "name the file with the main program",
            ));
        }
        let text = file_text(
            "Read from the old program's source by `bladeheat source`.",
            lines.into_iter().map(|line| (line, "")),
        );
        if path.is_file() && fs::read(path).is_ok_and(|there| there == text.as_bytes()) {
            console::say(format_args!("{} has these values already", path.shown()));
        } else if path.symlink_metadata().is_ok() && !self.force {
            return Err(Error::in_file(
                path,
                "already exists",
                "use --force to replace it",
            ));
        } else {
            outputs.write_in_folder(path, text.as_bytes())?;
            console::say(format_args!("wrote {}", path.shown()));
        }
        Ok(())
    }
}

/// The folder's file of constants, under the spelling that it has already.
fn constants_in(folder: &Path) -> Result<PathBuf, Error> {
    Ok(Folder::new(folder)
        .constants_file()?
        .unwrap_or_else(|| folder.join(CONSTANTS_FILE)))
}
