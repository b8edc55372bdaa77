//! Users' files: reading them as people really save them, and writing them whole or not at all.

mod archive;
mod columns;
mod count;
mod deck;
mod folder;
mod save;
mod table;
pub(crate) mod text;

pub use archive::deck_folders;
pub use deck::{DeckFiles, ReadDeck, Reading};
pub use folder::Folder;
pub use save::{Staged, check_not_among, save};
