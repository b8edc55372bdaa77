//! Helpers for serde's `deserialize_with`, to read back the JSON that bladeheat itself has written.
//!
//! Two kinds of field do not survive the round trip unaided. A `&'static str` cannot borrow from
//! the JSON, so it is interned. A number that is not finite was written as `null`.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Deserializer};

/// One of the program's few fixed strings, such as the name of a quantity. The alias hides the
/// reference from serde's derive macro, which would otherwise try to borrow it from the input.
// RENAME InternedStr
pub(crate) type Word = &'static str;

/// Interns a string: each distinct one is stored once, and lives until the program ends.
// RENAME intern
pub(crate) fn kept(text: String) -> Word {
    static INTERNED: Mutex<BTreeSet<Word>> = Mutex::new(BTreeSet::new());

    let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(existing) = interned.get(text.as_str()) {
        return existing;
    }
    let leaked: Word = text.leak();
    interned.insert(leaked);
    leaked
}

/// Reads a string, and interns it.
// RENAME interned
pub(crate) fn word<'de, D: Deserializer<'de>>(json: D) -> Result<Word, D::Error> {
    String::deserialize(json).map(kept)
}

/// Reads a string or `null`, and interns the string.
// RENAME interned_option
pub(crate) fn word_or_none<'de, D: Deserializer<'de>>(json: D) -> Result<Option<Word>, D::Error> {
    Ok(Option::deserialize(json)?.map(kept))
}

/// Reads a list of strings, and interns each.
// RENAME interned_list
pub(crate) fn words<'de, D: Deserializer<'de>>(json: D) -> Result<Vec<Word>, D::Error> {
    Ok(Vec::deserialize(json)?.into_iter().map(kept).collect())
}

/// Reads a number, and takes `null` as NaN. This suits a computed value.
// RENAME number_or_nan
pub(crate) fn value<'de, D: Deserializer<'de>>(json: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(json)?.unwrap_or(f64::NAN))
}

/// Reads a number, and takes `null` as infinity. This suits the size of a difference.
// RENAME number_or_infinity
pub(crate) fn size<'de, D: Deserializer<'de>>(json: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(json)?.unwrap_or(f64::INFINITY))
}
