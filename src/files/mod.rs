//! Reads users' files as people really save them, and writes files whole or not at all.
//!
//! - `deck`, `constants` and `source` read the old program's inputs and its Fortran source.
//!   [`Folder`] is the folder of one run, and [`run_folders`] finds the runs in an archive.
//! - `run_files` has the names of a run's files, and `line_ends` tells how their lines end.
//!   `look_alike` recognises an old output by its content, whatever its name.
//! - `case`, `table`, `profile` and `film_table` read the inputs of the newer methods, and `units`
//!   has their units. `old_deck` converts such a case into a deck for the old program.
//! - `text` decodes a file for those readers, and makes errors that point at its lines.
//! - `output` checks what a command will write before any work is done, and [`save()`] writes it.
//!   `identity` tells whether two paths are the same file, and `stream` handles pipes and devices.
//! - [`Journal`] and `fingerprint` let a long job be resumed, or be split into parts (shards).
//!   `read_back` helps to read the JSON that such a job has stored.

mod archive;
pub(crate) mod case;
pub(crate) mod constants;
mod deck;
mod film_table;
pub(crate) mod fingerprint;
mod folder;
pub(crate) mod identity;
mod journal;
mod line_ends;
mod look_alike;
pub(crate) mod old_deck;
pub(crate) mod output;
mod profile;
pub(crate) mod read_back;
pub(crate) mod run_files;
mod save;
pub(crate) mod source;
mod stream;
mod table;
pub(crate) mod text;
pub(crate) mod units;

pub(crate) use archive::Survey;
pub use archive::{Contents, OutputNames, RunFolder, deck_folders, run_folders};
pub use constants::{
    ChosenConstants, ConstantInUse, ConstantOrigin, ConstantSources, constants_beside,
};
pub use deck::{DeckFiles, ReadDeck, Reading};
pub use folder::Folder;
pub use journal::Journal;
pub use line_ends::LineEnds;
pub(crate) use look_alike::is_compressed_output;
pub use profile::ProfileOptions;
pub use run_files::CONSTANTS_FILE;
pub(crate) use run_files::FileNames;
pub(crate) use save::save_as;
pub use save::{Staged, save};
#[cfg(feature = "cli")]
pub(crate) use stream::is_stream;
pub use table::table_file;

#[allow(deprecated)]
pub use crate::compat::guards::{check_not_among, is_same_output};
