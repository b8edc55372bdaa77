//! Reading back what bladeheat itself has written as JSON.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Deserializer};

/// One of the program's own few words, such as a quantity's name. Under this name serde does not try to borrow it.
pub(crate) type Word = &'static str;

/// Each word is stored once, and stays until the program ends.
pub(crate) fn kept(text: String) -> Word {
    static WORDS: Mutex<BTreeSet<Word>> = Mutex::new(BTreeSet::new());
    let mut words = WORDS.lock().unwrap_or_else(PoisonError::into_inner);
    words.get(text.as_str()).copied().unwrap_or_else(|| {
        let word: Word = text.leak();
        words.insert(word);
        word
    })
}

pub(crate) fn word<'de, D: Deserializer<'de>>(json: D) -> Result<Word, D::Error> {
    String::deserialize(json).map(kept)
}

pub(crate) fn word_or_none<'de, D: Deserializer<'de>>(json: D) -> Result<Option<Word>, D::Error> {
    Ok(Option::deserialize(json)?.map(kept))
}

pub(crate) fn words<'de, D: Deserializer<'de>>(json: D) -> Result<Vec<Word>, D::Error> {
    Ok(Vec::deserialize(json)?.into_iter().map(kept).collect())
}

/// JSON has only `null` for a number that is not finite. A value is then taken as NaN.
pub(crate) fn value<'de, D: Deserializer<'de>>(json: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(json)?.unwrap_or(f64::NAN))
}

/// A size is then taken as infinite.
pub(crate) fn size<'de, D: Deserializer<'de>>(json: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(json)?.unwrap_or(f64::INFINITY))
}
