//! Finds the runs in an archive, which is a tree of folders.
//!
//! A sign-off, which is the report that a whole archive was verified, must not miss a run silently.
//! The search therefore also lists whatever might be a run, or hide one: outputs with no deck,
//! outputs under other names, links, and folders that cannot be read. Its order is fixed, because a
//! long job may be split into parts (shards), which divide the runs by their position in the list.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::look_alike::looks_like_output;
use super::run_files::{CONSTANTS_FILE, DECK_FILES, FileNames, is_one_of, is_reserved};
use super::source::has_fortran_extension;
use super::{ConstantSources, Folder};
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::folder::FolderMessage;
use crate::name::Name;

/// The note on the folders that hold no run names at most this many of them.
const MAX_FOLDERS_NAMED: usize = 5;

/// The names that a run's outputs may have: O.OUT, and any that match a pattern. Letter case does
/// not matter.
#[derive(Debug, Clone, Default)]
pub struct OutputNames(Vec<Pattern>);

impl OutputNames {
    /// Accepts O.OUT, and the names that match these patterns, such as `run*.txt`.
    pub fn matching(patterns: &[impl AsRef<str>]) -> Result<Self, Error> {
        let mut parsed = Vec::new();
        for pattern in patterns {
            parsed.push(parse_pattern(pattern.as_ref())?);
        }
        Ok(Self(parsed))
    }

    /// The patterns, as they were given.
    pub fn patterns(&self) -> Vec<String> {
        self.0.iter().map(Pattern::to_string).collect()
    }

    /// Whether a file name matches one of the patterns.
    fn matches(&self, name: &OsStr) -> bool {
        if is_reserved(name) {
            return false;
        }
        let options = MatchOptions {
            case_sensitive: false,
            require_literal_leading_dot: true,
            ..MatchOptions::new()
        };
        // A name that is not UTF-8 is tried in two spellings. In the first, each invalid byte is
        // one character, which `?` matches. The second is how a report writes the name.
        let lossy = String::from_utf8_lossy(name.as_encoded_bytes());
        let recorded = name.recorded();
        self.0.iter().any(|pattern| {
            pattern.matches_with(&lossy, options) || pattern.matches_with(&recorded, options)
        })
    }
}

fn parse_pattern(pattern: &str) -> Result<Pattern, Error> {
    let error = |cause: &str| {
        Error::new(
            format!("--listing {pattern}: {cause}"),
            "give the name of a file in the deck's folder, with * or ? in it, and in quotes",
        )
    };
    if pattern.contains(std::path::is_separator) {
        return Err(error("an output must be in the same folder as its deck"));
    }
    Pattern::new(pattern).map_err(|invalid| error(invalid.msg))
}

/// A folder that holds a run or part of one, or a link that may lead to runs.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RunFolder {
    /// The path of the folder or the link.
    pub path: PathBuf,
    /// What the folder holds.
    pub contents: Contents,
    /// The files in the folder that are named as outputs, in order of name.
    pub outputs: Vec<PathBuf>,
    /// The files in the folder that look like outputs, but are not named as such.
    pub(crate) look_alikes: Vec<PathBuf>,
    /// The rest of the folder's files, including the deck's, in order of name.
    other_files: Vec<PathBuf>,
    names: FileNames,
}

impl RunFolder {
    fn without_outputs(path: PathBuf, contents: Contents) -> Self {
        Self {
            path,
            contents,
            outputs: Vec::new(),
            look_alikes: Vec::new(),
            other_files: Vec::new(),
            names: FileNames::default(),
        }
    }

    /// The [`Folder`] from which to read this run, with the file names that apply in it.
    pub(crate) fn folder(&self) -> Folder {
        Folder::new(&self.path).with_names(self.names.clone())
    }

    /// The files that are named as outputs, and then those that only look like outputs.
    pub(crate) fn all_outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.outputs.iter().chain(&self.look_alikes)
    }

    /// The files that may be Fortran sources: those with such an extension, and the file of
    /// constants, which may be a copy of the source.
    pub(crate) fn possible_sources(&self) -> impl Iterator<Item = &PathBuf> {
        self.other_files.iter().filter(|path| {
            let name = path.file_name().unwrap_or_default();
            let has_such_a_name =
                has_fortran_extension(path) || name.eq_ignore_ascii_case(CONSTANTS_FILE);
            // Reading a pipe would never end.
            has_such_a_name && path.is_file()
        })
    }

    /// The folder's files that are not outputs, and not among `paths` under any spelling.
    pub(crate) fn files_other_than(&self, paths: &[PathBuf]) -> Vec<&PathBuf> {
        let excluded: HashSet<PathBuf> = paths.iter().map(|path| canonical(path)).collect();
        let files = self.other_files.iter();
        files
            .filter(|file| !excluded.contains(&canonical(file)))
            .collect()
    }
}

/// What a [`RunFolder`] holds.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contents {
    /// The folder has N.OUT or v1.OUT. A folder that cannot be read counts too, so that checking it
    /// gives an error which names it.
    Deck,
    /// The folder has outputs, but no deck.
    OutputsOnly,
    /// The path is a link to a folder, or a broken link.
    Link {
        /// Whether the link's target was itself searched, because it lies under one of the roots.
        searched: bool,
    },
}

/// Lists the folders to check, each once, in a fixed order.
///
/// With `recursive`, they are the folders at or under `roots`. Links to folders are then listed,
/// but not followed.
pub fn run_folders(
    roots: &[PathBuf],
    recursive: bool,
    names: &OutputNames,
) -> Result<Vec<RunFolder>, Error> {
    let survey = Survey::of(roots, recursive, names, &ConstantSources::default())?;
    Ok(survey.folders)
}

/// Lists the folders at or under `roots` that hold a deck. Without `recursive`, it lists the
/// `roots` themselves, whatever they hold.
pub fn deck_folders(roots: &[PathBuf], recursive: bool) -> Result<Vec<PathBuf>, Error> {
    let mut folders = run_folders(roots, recursive, &OutputNames::default())?;
    if recursive {
        folders.retain(|folder| folder.contents == Contents::Deck);
    }
    if folders.is_empty()
        && let Some(root) = roots.first()
    {
        return Err(no_deck_error(root));
    }
    Ok(folders.into_iter().map(|folder| folder.path).collect())
}

/// The result of a search for runs.
#[derive(Debug, Default)]
pub(crate) struct Survey {
    /// The folders to check, each once, in a fixed order.
    pub folders: Vec<RunFolder>,
    /// The folders that have files, but neither a deck nor an output.
    folders_without_runs: Vec<PathBuf>,
}

impl Survey {
    /// Searches as [`run_folders`] does. `sources` may give the old program's files other names.
    pub fn of(
        roots: &[PathBuf],
        recursive: bool,
        output_names: &OutputNames,
        sources: &ConstantSources,
    ) -> Result<Self, Error> {
        let mut survey = Self::default();
        for root in roots {
            let count_before = survey.folders.len();
            survey.search(root, recursive, output_names, sources);
            if survey.folders.len() > count_before {
                continue;
            }
            if recursive {
                return Err(no_deck_error(root));
            }
            // The user named this folder. It is listed, so that checking it says what it lacks.
            let mut folder = RunFolder::without_outputs(root.clone(), Contents::Deck);
            folder.names = sources.file_names_in(root, None)?;
            survey.folders.push(folder);
        }

        survey.mark_searched_links(roots);
        survey.remove_duplicates();
        Ok(survey)
    }

    /// A note on the folders that have files but no run, if there are any.
    pub fn note(&self) -> Option<String> {
        let folders = &self.folders_without_runs;
        if folders.is_empty() {
            return None;
        }
        let named = folders.iter().take(MAX_FOLDERS_NAMED);
        let message = FolderMessage::FoldersWithoutRuns {
            count: folders.len(),
            names: named.map(|path| path.shown()).collect(),
        };
        Some(Diagnostic::note(message).to_string())
    }

    /// Searches one root, depth first and in order of name.
    fn search(
        &mut self,
        root: &Path,
        recursive: bool,
        output_names: &OutputNames,
        sources: &ConstantSources,
    ) {
        let mut stack = vec![root.to_path_buf()];
        while let Some(path) = stack.pop() {
            // An unreadable folder is listed as a deck, so that checking it reports the error.
            let Ok(scan) = FolderScan::new(&path, output_names, sources) else {
                self.folders
                    .push(RunFolder::without_outputs(path, Contents::Deck));
                continue;
            };

            if let Some(contents) = scan.contents() {
                self.folders.push(RunFolder {
                    path,
                    contents,
                    outputs: scan.outputs,
                    look_alikes: scan.look_alikes,
                    other_files: scan.other_files,
                    names: scan.names,
                });
            } else if !scan.other_files.is_empty() {
                self.folders_without_runs.push(path);
            }

            if recursive {
                for link in scan.links {
                    let contents = Contents::Link { searched: false };
                    self.folders
                        .push(RunFolder::without_outputs(link, contents));
                }
                // They are reversed so that the stack gives them back in order.
                stack.extend(scan.subfolders.into_iter().rev());
            }
        }
    }

    /// Marks each link whose target lies under one of the roots, and so is searched anyway.
    fn mark_searched_links(&mut self, roots: &[PathBuf]) {
        let roots: Vec<PathBuf> = roots.iter().map(|root| canonical(root)).collect();
        for folder in &mut self.folders {
            if let Contents::Link { searched } = &mut folder.contents
                && let Ok(target) = fs::canonicalize(&folder.path)
            {
                *searched = roots.iter().any(|root| target.starts_with(root));
            }
        }
    }

    /// Keeps only the first mention of each folder, since the roots may overlap.
    fn remove_duplicates(&mut self) {
        let mut seen = HashSet::new();
        self.folders.retain(|folder| {
            // A link is not a duplicate of its target, so it is identified by its own path.
            let identity = match folder.contents {
                Contents::Link { .. } => folder.path.clone(),
                _ => canonical(&folder.path),
            };
            seen.insert(identity)
        });
        self.folders_without_runs
            .retain(|path| seen.insert(canonical(path)));
    }
}

/// The entries of one folder, sorted by kind. Each list is in order of name.
#[derive(Default)]
struct FolderScan {
    /// The names that a run's files have in this folder.
    names: FileNames,
    has_deck: bool,
    /// The files that are named as outputs.
    outputs: Vec<PathBuf>,
    /// The files that look like outputs, but are not named as such.
    look_alikes: Vec<PathBuf>,
    /// The rest of the files, including the deck's.
    other_files: Vec<PathBuf>,
    /// The links that lead to a folder, or to nothing.
    links: Vec<PathBuf>,
    subfolders: Vec<PathBuf>,
}

impl FolderScan {
    fn new(
        folder: &Path,
        output_names: &OutputNames,
        sources: &ConstantSources,
    ) -> io::Result<Self> {
        let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<DirEntry>>>()?;
        entries.sort_by_key(DirEntry::file_name);

        let mut scan = Self::default();
        match Folder::new(folder).named_by(sources) {
            Ok(named) => scan.names = named.names().clone(),
            // The folder's file of constants is invalid, but may have been meant to rename the
            // deck. So the folder is assumed to hold one, and checking it will report the error.
            Err(_) => scan.has_deck = true,
        }

        let mut files = Vec::new();
        for entry in entries {
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                scan.subfolders.push(entry.path());
            } else {
                scan.has_deck |= scan.is_deck_file(&entry.file_name());
                files.push(entry);
            }
        }
        // What counts as an output depends on whether there is a deck, so this is a second pass.
        for file in &files {
            scan.classify(file, output_names);
        }
        Ok(scan)
    }

    /// What the folder holds, or `None` if it has no part of a run.
    fn contents(&self) -> Option<Contents> {
        if self.has_deck {
            Some(Contents::Deck)
        } else if !self.outputs.is_empty() || !self.look_alikes.is_empty() {
            Some(Contents::OutputsOnly)
        } else {
            None
        }
    }

    fn classify(&mut self, file: &DirEntry, output_names: &OutputNames) {
        if self.is_named_output(file, output_names) {
            self.outputs.push(file.path());
        } else if may_link_to_folder(file) {
            self.links.push(file.path());
        } else if !self.is_deck_file(&file.file_name()) && looks_like_output(&file.path()) {
            self.look_alikes.push(file.path());
        } else if !is_journal(&file.path()) {
            self.other_files.push(file.path());
        }
    }

    fn is_deck_file(&self, name: &OsStr) -> bool {
        is_one_of(name, &DECK_FILES) || is_one_of(name, &self.names.deck())
    }

    /// Whether a file has the output's name, or a name that matches one of the user's patterns.
    fn is_named_output(&self, file: &DirEntry, output_names: &OutputNames) -> bool {
        let name = file.file_name();
        if name.eq_ignore_ascii_case(self.names.output()) {
            return true;
        }
        if !output_names.matches(&name) || self.is_deck_file(&name) || file.path().is_dir() {
            return false;
        }
        // Where there is no deck, a pattern such as *.txt matches many files that are not outputs.
        self.has_deck || looks_like_output(&file.path())
    }
}

/// Whether a file is named like the journal of a job. That may lie in a run's folder, but is no
/// part of the run.
fn is_journal(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "resume")
}

/// Whether an entry is a link that may lead to a folder. A broken link counts, because its target
/// may be on a disk that is not mounted.
fn may_link_to_folder(entry: &DirEntry) -> bool {
    let is_link = entry.file_type().is_ok_and(|kind| kind.is_symlink());
    let name = entry.file_name();
    if !is_link || is_one_of(&name, &DECK_FILES) || name.eq_ignore_ascii_case(CONSTANTS_FILE) {
        return false;
    }
    match fs::metadata(entry.path()) {
        Ok(target) => target.is_dir(),
        Err(_) => true,
    }
}

/// The path with its links resolved, or the path itself if that fails.
fn canonical(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

fn no_deck_error(root: &Path) -> Error {
    Error::in_file(
        root,
        "there is no deck in or under this folder",
        "a deck is a folder with N.OUT and v1.OUT",
    )
}
