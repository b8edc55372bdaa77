//! Finding the runs in a tree of folders.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::look_alike::looks_like_output;
use super::run_files::{CONSTANTS_FILE, DECK_FILES, FileNames};
use super::{ConstantSources, Folder};
use crate::Error;
use crate::name::Name;

/// The note on folders without a run names this many.
const NAMED: usize = 5;

/// The names of a run's outputs: O.OUT, and any that match a pattern. Letter case does not matter.
#[derive(Debug, Clone, Default)]
pub struct OutputNames(Vec<Pattern>);

impl OutputNames {
    /// O.OUT and these patterns, such as `run*.txt`.
    pub fn matching(patterns: &[impl AsRef<str>]) -> Result<Self, Error> {
        let parse = |pattern: &str| {
            let error = |cause: &str| {
                let remedy = "give the name of a file in the deck's folder, with * or ? in it, and in quotes";
                Error::new(format!("--listing {pattern}: {cause}"), remedy)
            };
            if pattern.contains(std::path::is_separator) {
                return Err(error("an output must be in the same folder as its deck"));
            }
            Pattern::new(pattern).map_err(|fault| error(fault.msg))
        };
        patterns
            .iter()
            .map(|pattern| parse(pattern.as_ref()))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    /// The patterns.
    pub fn patterns(&self) -> Vec<String> {
        self.0.iter().map(Pattern::to_string).collect()
    }

    fn match_name(&self, name: &OsStr) -> bool {
        let options = MatchOptions {
            case_sensitive: false,
            require_literal_leading_dot: true,
            ..MatchOptions::new()
        };
        // A byte that is not UTF-8 is one character to `?`, and may also be given as a report spells it.
        let spellings = [
            String::from_utf8_lossy(name.as_encoded_bytes()).into(),
            name.recorded(),
        ];
        !is_one_of(name, &[CONSTANTS_FILE, "fort.1"])
            && self.0.iter().any(|pattern| {
                spellings
                    .iter()
                    .any(|name| pattern.matches_with(name, options))
            })
    }
}

/// A folder that holds a run, or part of one, or a link that may lead to some.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RunFolder {
    /// Its path.
    pub path: PathBuf,
    /// What it holds.
    pub contents: Contents,
    /// The outputs in it, by name.
    pub outputs: Vec<PathBuf>,
    /// The files in it that look like outputs, under other names.
    pub(crate) look_alikes: Vec<PathBuf>,
    names: FileNames,
}

impl RunFolder {
    fn without_outputs(path: PathBuf, contents: Contents) -> Self {
        Self {
            path,
            contents,
            outputs: Vec::new(),
            look_alikes: Vec::new(),
            names: FileNames::default(),
        }
    }

    /// With the names that its files have.
    pub(crate) fn folder(&self) -> Folder {
        Folder::new(&self.path).with_names(self.names.clone())
    }

    pub(crate) fn all_outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.outputs.iter().chain(&self.look_alikes)
    }
}

/// What a [`RunFolder`] holds.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contents {
    /// N.OUT or v1.OUT. A folder that cannot be searched counts too, so that it fails by name.
    Deck,
    /// Outputs, but no deck.
    OutputsOnly,
    /// It is a link to a folder, or to nothing.
    Link {
        /// Whether the search reached that folder by its own name.
        searched: bool,
    },
}

/// The folders to check, each once, in a fixed order. With `recursive`, they are those at or under
/// `roots`; links to folders are listed, and not followed.
pub fn run_folders(
    roots: &[PathBuf],
    recursive: bool,
    names: &OutputNames,
) -> Result<Vec<RunFolder>, Error> {
    Survey::of(roots, recursive, names, &ConstantSources::default()).map(|survey| survey.folders)
}

/// All that a search for runs has met.
#[derive(Debug, Default)]
pub(crate) struct Survey {
    pub folders: Vec<RunFolder>,
    /// The folders that have files, but neither a deck nor an output.
    others: Vec<PathBuf>,
}

impl Survey {
    /// The `sources` may give the old program's files other names.
    pub fn of(
        roots: &[PathBuf],
        recursive: bool,
        names: &OutputNames,
        sources: &ConstantSources,
    ) -> Result<Self, Error> {
        let real = |path: &Path| fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let mut survey = Self::default();
        for root in roots {
            let before = survey.folders.len();
            survey.search(root, recursive, names, sources);
            if survey.folders.len() == before && recursive {
                return Err(no_deck(root));
            } else if survey.folders.len() == before {
                let names = sources.file_names_in(root, None)?;
                survey.folders.push(RunFolder {
                    names,
                    ..RunFolder::without_outputs(root.clone(), Contents::Deck)
                });
            }
        }
        let roots: Vec<PathBuf> = roots.iter().map(|root| real(root)).collect();
        let mut seen = HashSet::new();
        survey
            .folders
            .retain_mut(|folder| match &mut folder.contents {
                Contents::Link { searched } => {
                    *searched = fs::canonicalize(&folder.path)
                        .is_ok_and(|target| roots.iter().any(|root| target.starts_with(root)));
                    seen.insert(folder.path.clone())
                }
                _ => seen.insert(real(&folder.path)),
            });
        survey.others.retain(|path| seen.insert(real(path)));
        Ok(survey)
    }

    /// What the user should know about the folders that hold no run, if there are any.
    pub fn note(&self) -> Option<String> {
        let names: Vec<String> = self
            .others
            .iter()
            .take(NAMED)
            .map(|path| path.shown())
            .collect();
        let (count, more) = (
            self.others.len(),
            if self.others.len() > NAMED {
                ", …"
            } else {
                ""
            },
        );
        (count > 0).then(|| {
            format!("{count} other folder(s) have files, but no deck and nothing that looks like an output: {}{more}", names.join(", "))
        })
    }

    fn search(
        &mut self,
        root: &Path,
        recursive: bool,
        patterns: &OutputNames,
        sources: &ConstantSources,
    ) {
        let mut pending = vec![root.to_path_buf()];
        while let Some(path) = pending.pop() {
            let Ok(mut entries) =
                fs::read_dir(&path).and_then(Iterator::collect::<Result<Vec<DirEntry>, _>>)
            else {
                self.folders
                    .push(RunFolder::without_outputs(path, Contents::Deck));
                continue;
            };
            entries.sort_by_key(DirEntry::file_name);
            let (inner, files): (Vec<_>, Vec<_>) = entries
                .into_iter()
                .partition(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
            // A file of constants that cannot be read may hold the deck's names, so its folder fails by name.
            let named = Folder::new(&path).named_by(sources);
            let names = named
                .as_ref()
                .map(|folder| folder.names().clone())
                .unwrap_or_default();
            let is_deck = |file: &DirEntry| {
                [DECK_FILES, names.deck()]
                    .iter()
                    .any(|own| is_one_of(&file.file_name(), own))
            };
            let has_deck = named.is_err() || files.iter().any(is_deck);
            // Away from a deck, a pattern such as *.txt matches many files that were never outputs.
            let is_output = |file: &DirEntry| {
                is_one_of(&file.file_name(), &[names.output()])
                    || (patterns.match_name(&file.file_name())
                        && !is_deck(file)
                        && !file.path().is_dir()
                        && (has_deck || looks_like_output(&file.path())))
            };
            let (outputs, rest): (Vec<_>, Vec<_>) = files.into_iter().partition(is_output);
            let (links, rest): (Vec<_>, Vec<_>) = rest.into_iter().partition(may_link_to_folder);
            let look_alikes: Vec<PathBuf> = rest
                .iter()
                .filter(|file| !is_deck(file))
                .map(DirEntry::path)
                .filter(|path| looks_like_output(path))
                .collect();
            if has_deck || !outputs.is_empty() || !look_alikes.is_empty() {
                let contents = if has_deck {
                    Contents::Deck
                } else {
                    Contents::OutputsOnly
                };
                let outputs = outputs.iter().map(DirEntry::path).collect();
                self.folders.push(RunFolder {
                    path,
                    contents,
                    outputs,
                    look_alikes,
                    names,
                });
            } else if !rest.is_empty() {
                self.others.push(path);
            }
            if recursive {
                let link = |entry: &DirEntry| {
                    RunFolder::without_outputs(entry.path(), Contents::Link { searched: false })
                };
                self.folders.extend(links.iter().map(link));
                pending.extend(inner.iter().rev().map(DirEntry::path));
            }
        }
    }
}

/// Those of [`run_folders`] that hold a deck. Without `recursive`, they are the `roots` themselves.
pub fn deck_folders(roots: &[PathBuf], recursive: bool) -> Result<Vec<PathBuf>, Error> {
    let mut folders = run_folders(roots, recursive, &OutputNames::default())?;
    folders.retain(|folder| folder.contents == Contents::Deck || !recursive);
    match roots.first() {
        Some(root) if folders.is_empty() => Err(no_deck(root)),
        _ => Ok(folders.into_iter().map(|folder| folder.path).collect()),
    }
}

fn no_deck(root: &Path) -> Error {
    Error::in_file(
        root,
        "there is no deck in or under this folder",
        "a deck is a folder with N.OUT and v1.OUT",
    )
}

/// A link that leads nowhere may lead to a disk that is not mounted.
fn may_link_to_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_ok_and(|kind| kind.is_symlink())
        && !is_one_of(&entry.file_name(), &["N.OUT", "v1.OUT", CONSTANTS_FILE])
        && fs::metadata(entry.path()).map_or(true, |target| target.is_dir())
}

fn is_one_of(name: &OsStr, names: &[&str]) -> bool {
    names.iter().any(|own| name.eq_ignore_ascii_case(own))
}
