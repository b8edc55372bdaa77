//! A case file's TOML as a tree, in which every key and value knows its span in the file.
//!
//! The file is not read into a struct for each section, for two reasons. `--set` and `sweep` may
//! replace any value before it is checked, and an unknown key should get a suggestion.

use std::collections::BTreeMap;
use std::fmt::{self, Formatter};

use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use toml::Spanned;

/// A TOML table: the whole file, or one of its sections.
pub(super) type Table = BTreeMap<Spanned<String>, Spanned<Value>>;

/// A TOML value.
pub(super) enum Value {
    Table(Table),
    List(Vec<Value>),
    Text(String),
    /// A number, a date or a boolean. Its text is taken from its span in the file, so that an error
    /// can quote it as it is spelled.
    Literal,
}

impl Value {
    pub fn as_table(&self) -> Option<&Table> {
        if let Self::Table(table) = self {
            Some(table)
        } else {
            None
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }
}

// This is written by hand, because `#[serde(untagged)]` would lose the spans.
impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // The syntax has been checked, so the visitor fails only on the types that are literals.
        Ok(deserializer
            .deserialize_any(ValueVisitor)
            .unwrap_or(Self::Literal))
    }
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("a table, a list or a string")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Value, A::Error> {
        Table::deserialize(MapAccessDeserializer::new(map)).map(Value::Table)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(items)).map(Value::List)
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Text(text.into()))
    }
}
