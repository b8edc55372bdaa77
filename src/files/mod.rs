//! Users' files: reading them as people really save them, and writing them whole or not at all.

mod archive;
pub(crate) mod case;
mod columns;
pub(crate) mod constants;
mod count;
mod deck;
mod deck_title;
mod film_table;
mod folder;
mod identity;
mod journal;
mod line_ends;
pub(crate) mod old_deck;
mod profile;
mod save;
mod sheet;
mod stream;
mod table;
pub(crate) mod text;
pub(crate) mod units;

pub use archive::{Contents, OutputNames, RunFolder, deck_folders, run_folders};
pub use constants::{
    CONSTANTS_FILE, ChosenConstants, ConstantInUse, ConstantOrigin, ConstantSources, constants_beside,
};
pub use deck::{DeckFiles, ReadDeck, Reading};
pub use folder::Folder;
pub use identity::{check_not_among, is_same_output};
pub use journal::Journal;
pub use line_ends::LineEnds;
pub use profile::ProfileOptions;
pub(crate) use save::save_as;
pub use save::{Staged, save};
pub use sheet::table_file;
