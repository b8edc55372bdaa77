//! The report of a verification: for the terminal, to file as text, and as JSON. The page is in `plots`.

mod action;
mod assumptions;
pub(super) mod facts;
mod json;
mod text;
mod words;

#[cfg(feature = "plots")]
pub(super) use self::action::Action;
pub use self::json::verify_json;
pub(crate) use self::json::{SHARED_KEYS, shard_json};
#[cfg(feature = "cli")]
pub(crate) use self::json::{joined_json, run_json};
pub use self::text::verify_text;
#[cfg(feature = "plots")]
pub(crate) use self::words::{RunInWords, SignOff};
