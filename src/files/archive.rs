//! Finding the decks in a tree of folders.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::Error;

/// The folders to run, each once, in a fixed order. With `recursive`, they are those at or under
/// `roots` that hold an N.OUT or a v1.OUT; links to folders are not followed. A folder that cannot
/// be searched is listed too, so that it fails by name.
pub fn deck_folders(roots: &[PathBuf], recursive: bool) -> Result<Vec<PathBuf>, Error> {
    let mut folders = Vec::new();
    for root in roots {
        let before = folders.len();
        if recursive {
            search(root, &mut folders)
        } else {
            folders.push(root.clone())
        }
        if folders.len() == before {
            return Err(Error::in_file(
                root,
                "there is no deck in or under this folder",
                "a deck is a folder with N.OUT and v1.OUT",
            ));
        }
    }
    let mut seen = HashSet::new();
    folders.retain(|folder| seen.insert(fs::canonicalize(folder).unwrap_or_else(|_| folder.clone())));
    Ok(folders)
}

fn search(root: &Path, found: &mut Vec<PathBuf>) {
    let mut pending = vec![root.to_path_buf()];
    while let Some(folder) = pending.pop() {
        let Ok(entries) = fs::read_dir(&folder) else {
            found.push(folder);
            continue;
        };
        let (mut inner, files): (Vec<_>, Vec<_>) =
            entries.flatten().partition(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
        if files
            .iter()
            .any(|file| ["N.OUT", "v1.OUT"].iter().any(|name| file.file_name().eq_ignore_ascii_case(name)))
        {
            found.push(folder);
        }
        inner.sort_by_key(|entry| std::cmp::Reverse(entry.file_name()));
        pending.extend(inner.iter().map(fs::DirEntry::path));
    }
}
