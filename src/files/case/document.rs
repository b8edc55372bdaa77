//! A case file's TOML, with the place of every key and value.
//!
//! It is not read into a struct for each section, because `--set` and `sweep` may replace any value
//! before it is checked, and an unknown key should get a suggestion.

use std::collections::BTreeMap;
use std::fmt::{self, Formatter};

use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use toml::Spanned;

pub(super) type Table = BTreeMap<Spanned<String>, Spanned<Value>>;

pub(super) enum Value {
    Table(Table),
    List(Vec<Value>),
    Text(String),
    /// A number, a date or a truth value. It is taken from the file as it is spelled, so that an
    /// error can quote it.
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

// `#[serde(untagged)]` would lose the spans.
impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // The syntax is checked by now, so only a literal can fail here.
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
