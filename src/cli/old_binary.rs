//! `--against`, with which `verify` and `recover` run the user's own build of the old program.
//!
//! That build is called the *old binary*. The *port* is bladeheat's copy of the old program.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::notes::Note;
use super::renamed::is_this_program;
use super::{console, signals};
use crate::Error;
use crate::fidelity::OldBinary;
use crate::files::{ConstantOrigin, ConstantSources, RunFolder};
use crate::legacy::Settings;

/// The options that name the user's build of the old program.
#[derive(Args)]
pub struct OldBinaryOptions {
    /// Compare with your old binary, which is run in temporary folders
    ///
    /// You can give its Fortran source instead. That is compiled with $FC, or else with gfortran.
    #[arg(long, value_name = "EXE|FILE.f")]
    against: Option<PathBuf>,
    /// Stop the old binary if it takes longer than this on one deck
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_seconds)]
    timeout: Duration,
}

/// The old binary, ready to run.
pub struct PreparedBinary {
    pub binary: OldBinary,
    /// Whether it was built from a source in which some constants could not be read. Those must be
    /// recovered by running it.
    pub has_unknown_constants: bool,
}

impl OldBinaryOptions {
    /// Finds or compiles the old binary, if `--against` was given.
    ///
    /// A Fortran source is also added to `sources`, so that the port runs with the same constants.
    pub fn prepare(
        &self,
        sources: &mut ConstantSources,
        settings: &Settings,
    ) -> Result<Option<PreparedBinary>, Error> {
        let Some(path) = &self.against else {
            return Ok(None);
        };
        let precision = sources.chosen_precision(settings);
        let cancel = signals::catch_interrupts_until_cleaned_up();
        let mut binary =
            OldBinary::find_or_build(path, self.timeout, precision, cancel).map_err(|error| {
                signals::explain_interruption(error, "the source was not built", "run it again")
            })?;

        let Some(built) = &binary.built else {
            if is_this_program(&binary.path) {
                let remedy = "give the old binary; if a link to bladeheat has taken its place, \
                              give the copy that you kept";
                return Err(Error::in_file(path, "is bladeheat itself", remedy));
            }
            binary.names = sources.file_names()?;
            return Ok(Some(PreparedBinary {
                binary,
                has_unknown_constants: false,
            }));
        };

        if let Some(warning) = &built.warning {
            console::warnings(&[warning.to_string()]);
        }

        // The user may have given the same source to --constants.
        let is_already_added = sources
            .fortran()
            .any(|source| source.bytes == built.source.bytes);
        if !is_already_added {
            sources.add_fortran(built.source.clone());
            console::compare_with_thesis(&built.source);
        }

        let unreadable = sources.take_unknown_constants();
        for (_, error) in &unreadable {
            console::note(Note::ConstantNotInSource(error));
        }
        let has_unknown_constants = leaves_a_constant_unset(sources)? || !unreadable.is_empty();
        Ok(Some(PreparedBinary {
            binary,
            has_unknown_constants,
        }))
    }
}

/// Whether some constant is set by none of the sources. The constant ARC is exempt, because the old
/// program never uses it.
fn leaves_a_constant_unset(sources: &ConstantSources) -> Result<bool, Error> {
    let constants = sources.choose(None, &Settings::default())?.in_use;
    Ok(constants
        .iter()
        .any(|constant| constant.origin == ConstantOrigin::Default && constant.name != "ARC"))
}

/// Works out which file names an old binary uses, if neither a source nor a constants file says.
///
/// Some users renamed N.OUT, v1.OUT or O.OUT in their copy of the program. The binary is assumed
/// to use the names in the first of the `folders` that has renamed files.
pub fn infer_file_names(binary: &mut OldBinary, folders: &[RunFolder]) {
    let are_names_known = binary.built.is_some() || !binary.names.are_usual();
    if are_names_known {
        return;
    }
    let mut folders = folders.iter().map(RunFolder::folder);
    if let Some(folder) = folders.find(|folder| !folder.names().are_usual()) {
        binary.names = folder.names().clone();
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    if let Ok(seconds) = text.parse()
        && let Ok(duration) = Duration::try_from_secs_f64(seconds)
        && !duration.is_zero()
    {
        Ok(duration)
    } else {
        Err("give a number of seconds, more than zero")
    }
}
