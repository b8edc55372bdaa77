//! Helpers for serde's `deserialize_with`, to read back the JSON that bladeheat itself has written.
//!
//! Two kinds of field do not survive the round trip unaided. A `&'static str` cannot borrow from
//! the JSON, so it is interned. A number that is not finite was written as `null`.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Deserializer};

/// One of the program's few fixed strings, such as the name of a quantity. The alias hides the
/// reference from serde's derive macro, which would otherwise try to borrow it from the input.
pub(crate) type InternedStr = &'static str;

/// Interns a string: each distinct one is stored once, and lives until the program ends.
pub(crate) fn intern(text: String) -> InternedStr {
    static INTERNED: Mutex<BTreeSet<InternedStr>> = Mutex::new(BTreeSet::new());

    let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(existing) = interned.get(text.as_str()) {
        return existing;
    }
    let leaked: InternedStr = text.leak();
    interned.insert(leaked);
    leaked
}

/// Reads a string, and interns it.
pub(crate) fn interned<'de, D: Deserializer<'de>>(json: D) -> Result<InternedStr, D::Error> {
    String::deserialize(json).map(intern)
}

/// Reads a string or `null`, and interns the string.
pub(crate) fn interned_option<'de, D: Deserializer<'de>>(
    json: D,
) -> Result<Option<InternedStr>, D::Error> {
    Ok(Option::deserialize(json)?.map(intern))
}

/// Reads a list of strings, and interns each.
pub(crate) fn interned_list<'de, D: Deserializer<'de>>(
    json: D,
) -> Result<Vec<InternedStr>, D::Error> {
    Ok(Vec::deserialize(json)?.into_iter().map(intern).collect())
}

/// Reads a number, and takes `null` as NaN. This suits a computed value.
pub(crate) fn number_or_nan<'de, D: Deserializer<'de>>(json: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(json)?.unwrap_or(f64::NAN))
}

/// Reads a number, and takes `null` as infinity. This suits the size of a difference.
pub(crate) fn number_or_infinity<'de, D: Deserializer<'de>>(json: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(json)?.unwrap_or(f64::INFINITY))
}
