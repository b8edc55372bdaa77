//! Finds the file of constants that belongs to a copy of bladeheat, or to a link to it.
//!
//! Each build of the old program had its constants compiled in. To replace a build called `vane3`,
//! a copy of bladeheat or a link to it is given that name, and reads `vane3.constants`.

use std::ffi::OsStr;
use std::iter::successors;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The most links that are followed in a chain. Linux itself follows no more in one path.
const MAX_LINKS: usize = 40;

/// The file that a copy of bladeheat at `program` reads: `vane3.constants` for `vane3` or
/// `vane3.exe`.
pub fn constants_beside(program: &Path) -> PathBuf {
    if let Some(extension) = program.extension()
        && extension.eq_ignore_ascii_case("exe")
    {
        return program.with_extension("constants");
    }
    let mut path = program.as_os_str().to_owned();
    path.push(".constants");
    path.into()
}

/// Finds the file of constants for the name that this process was called by.
///
/// The file is looked for beside the link, if the call came through one; then beside each link or
/// copy that this leads to; and last beside the executable.
pub(super) fn find_constants_of_this_program() -> Option<PathBuf> {
    let called = PathBuf::from(env::args_os().next()?);
    let name = called.file_name()?;
    let executable = env::current_exe().ok();

    let was_called_with_folder = called.as_os_str() != name;
    let called_path = if was_called_with_folder {
        Some(called.clone())
    } else if let Some(executable) = &executable {
        find_on_search_path(name, executable)
    } else {
        None
    };

    let mut candidates = Vec::new();
    for program in successors(called_path, |link| link_target(link)).take(MAX_LINKS) {
        // `bladeheat.constants` beside bladeheat itself does not apply to links with other names.
        let is_bladeheat_itself = program.file_stem() == Some(OsStr::new("bladeheat"));
        if program.file_name() == Some(name) || !is_bladeheat_itself {
            candidates.push(program);
        }
    }
    if let Some(executable) = executable {
        candidates.push(executable.with_file_name(name));
    }

    candidates
        .iter()
        .map(|program| constants_beside(program))
        .find(|path| fs::symlink_metadata(path).is_ok())
}

/// The path that a symbolic link points to, or `None` if the file is not a link.
fn link_target(link: &Path) -> Option<PathBuf> {
    let target = fs::read_link(link).ok()?;
    Some(link.with_file_name(target))
}

/// Finds where on `PATH` a shell found the `executable` under this name.
fn find_on_search_path(name: &OsStr, executable: &Path) -> Option<PathBuf> {
    let leads_to_executable = |path: &PathBuf| {
        path.exists() && fs::canonicalize(path).is_ok_and(|real| real == executable)
    };
    env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(name))
        .find(leads_to_executable)
}
