//! A case file as a flat list of keys and values, each knowing where it stands.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::document::{Table, Value};
use super::keys::{check_known, dimension_of, is_repeated};
use crate::Error;
use crate::files::table_file;
use crate::files::text::{MAX_INPUT_BYTES, Text, read_bytes};
use crate::files::units::split_unit;
use crate::name::Name;
use crate::predict::case::check::{Fault, Refusal};

/// A case file that has been parsed, but whose values have not yet been checked. Any of them can
/// still be changed, as `--set` and `sweep` do.
#[derive(Debug, Clone)]
pub struct CaseFile {
    text: Text,
    entries: Vec<Entry>,
}

#[derive(Debug, Clone)]
struct Entry {
    key: String,
    value: String,
    /// None if it was set from outside the file.
    span: Option<Range<usize>>,
}

impl CaseFile {
    /// Reads a file of up to 4 MiB.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::parse(path, &read_bytes(path, MAX_INPUT_BYTES)?)
    }

    /// Parses a file's bytes. The tables that it names are looked for beside `path`.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let mut text = Text::decode(path, bytes);
        if !text.content.contains('\n') {
            text.content = text.content.replace('\r', "\n");
        }
        let document: Table = toml::from_str(&text.content).map_err(|error| {
            let remedy = "a case file is TOML: [section] lines, then key = value, with straight quotes around any value that has a unit, and / in paths";
            text.error_at(error.span().unwrap_or(0..0), error.message().trim_end(), remedy)
        })?;
        let mut file = Self {
            text,
            entries: Vec::new(),
        };
        file.flatten("", &document)?;
        Ok(file)
    }

    /// Adds the values of a table, and of those inside it, under their dotted keys.
    fn flatten(&mut self, prefix: &str, table: &Table) -> Result<(), Error> {
        for (name, value) in table {
            let key = format!("{prefix}{}", name.get_ref());
            let text = match value.get_ref() {
                Value::Table(table) => {
                    // `[film]` with single brackets is the first row.
                    let number = if is_repeated(&key) { "1." } else { "" };
                    self.flatten(&format!("{key}.{number}"), table)?;
                    continue;
                }
                Value::List(items) if items.iter().all(|item| item.as_table().is_some()) => {
                    for (index, table) in items.iter().filter_map(Value::as_table).enumerate() {
                        self.flatten(&format!("{key}.{}.", index + 1), table)?;
                    }
                    continue;
                }
                Value::Text(text) => text.clone(),
                Value::List(items) => items
                    .iter()
                    .map(|item| item.as_text().unwrap_or("?"))
                    .collect::<Vec<_>>()
                    .join(","),
                Value::Literal => self.text.content[value.span()].replace('_', ""),
            };
            check_known(&key).map_err(|remedy| {
                self.text.error_at(
                    name.span(),
                    format_args!("`{key}` is not a key of a case file"),
                    remedy,
                )
            })?;
            self.entries.push(Entry {
                key,
                value: text,
                span: Some(value.span()),
            });
        }
        Ok(())
    }

    /// Gives a key, such as `inlet.mach`, another value.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        check_known(key)
            .map_err(|remedy| Error::new(format!("`{key}` is not a key of a case file"), remedy))?;
        // Whatever the file says that would override the new value gives way to it.
        let overrides = |own: &str| match key.strip_prefix("models.") {
            Some("preset") => own.starts_with("models."),
            Some(model) if own.starts_with("models.") => {
                own == key || own.ends_with(&format!(".{model}"))
            }
            _ => matches!(
                (key, own),
                ("wall.temperature", "wall.table")
                    | ("edge.suction" | "edge.pressure", "edge.table")
            ),
        };
        self.entries
            .retain(|entry| entry.key != key && !(entry.span.is_some() && overrides(&entry.key)));
        self.entries.push(Entry {
            key: key.into(),
            value: unquoted(value.trim()).into(),
            span: None,
        });
        Ok(())
    }

    /// Each key, with its value as it is spelled.
    pub(crate) fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries
            .iter()
            .map(|entry| (entry.key.as_str(), entry.value.as_str()))
    }

    pub(super) fn path(&self) -> &Path {
        &self.text.path
    }

    pub(super) fn text(&self, key: &str) -> Option<&str> {
        self.entries
            .iter()
            .find(|entry| entry.key == key)
            .map(|entry| entry.value.as_str())
    }

    /// How many times a section is repeated.
    pub(super) fn count(&self, section: &str) -> usize {
        let numbers = self.entries.iter().filter_map(|entry| {
            entry
                .key
                .strip_prefix(section)?
                .split('.')
                .nth(1)?
                .parse()
                .ok()
        });
        numbers.max().unwrap_or(0)
    }

    /// The file that a key names, if it has that in place of a value.
    pub(super) fn table_named(&self, key: &str) -> Result<Option<PathBuf>, Error> {
        let is_a_name = |text: &str| {
            !text.contains(',') && split_unit(text).map_or(true, |(_, rest)| rest.contains('.'))
        };
        if self.text(key).is_some_and(is_a_name) {
            self.named_path(key)
        } else {
            Ok(None)
        }
    }

    /// Whether it names a method, or a model other than the start of transition.
    pub(super) fn chooses_more_than_the_start(&self) -> bool {
        let mut models = self
            .entries
            .iter()
            .filter_map(|entry| entry.key.strip_prefix("models."));
        models.any(|model| model != "preset" && !model.ends_with("start"))
    }

    /// Whether a key was set from outside the file.
    pub(super) fn is_override(&self, key: &str) -> bool {
        self.entries
            .iter()
            .any(|entry| entry.key == key && entry.span.is_none())
    }

    /// An error that points at a key's value.
    pub(super) fn error(&self, key: &str, cause: impl Display, remedy: &str) -> Error {
        match self.entries.iter().find(|entry| entry.key == key) {
            Some(Entry {
                span: Some(span), ..
            }) => self
                .text
                .error_at(span.clone(), format_args!("{key}: {cause}"), remedy),
            Some(Entry { value, .. }) => {
                Error::in_file(self.path(), format_args!("{key}={value}: {cause}"), remedy)
            }
            None => Error::in_file(self.path(), format_args!("{key}: {cause}"), remedy),
        }
    }

    pub(super) fn missing(&self, key: &str) -> Error {
        let (section, name) = key.rsplit_once('.').unwrap_or_default();
        let section = section
            .split_once('.')
            .map_or(section.into(), |(repeated, _)| format!("[{repeated}]"));
        self.error(
            key,
            "this key is missing",
            &format!("add `{name}` under [{section}]"),
        )
    }

    /// A key's value as a name or a position.
    pub(super) fn parsed<T: FromStr<Err = String>>(&self, key: &str) -> Result<Option<T>, Error> {
        self.text(key)
            .map(|text| {
                text.parse()
                    .map_err(|cause| self.error(key, cause, "correct the value"))
            })
            .transpose()
    }

    /// A key's value in SI.
    pub(super) fn quantity(&self, key: &str) -> Result<Option<f64>, Error> {
        let parse = |text| {
            dimension_of(key)
                .parse(text)
                .map_err(|cause| self.error(key, cause, "correct the value"))
        };
        self.text(key).map(parse).transpose()
    }

    pub(super) fn required(&self, key: &str) -> Result<f64, Error> {
        self.quantity(key)?.ok_or_else(|| self.missing(key))
    }

    /// The same, for a value that the builder never sees, and so does not check.
    pub(super) fn within(
        &self,
        key: &str,
        possible: RangeInclusive<f64>,
    ) -> Result<Option<f64>, Error> {
        match self.quantity(key)? {
            Some(value) if !possible.contains(&value) => Err(self.outside(key, value, possible)),
            value => Ok(value),
        }
    }

    /// The builder's refusal, at the key's line and in its unit.
    pub(super) fn refused(&self, Refusal { key, fault, .. }: Refusal) -> Error {
        match fault {
            Fault::Missing => self.missing(&key),
            Fault::Outside(value, possible) => self.outside(&key, value, possible),
            Fault::Other(cause, remedy) => self.error(&key, cause, remedy),
        }
    }

    fn outside(&self, key: &str, value: f64, possible: RangeInclusive<f64>) -> Error {
        let (dimension, text) = (
            dimension_of(key),
            self.text(key).map_or(value.to_string(), String::from),
        );
        let [low, high] =
            [*possible.start(), *possible.end()].map(|end| dimension.shown(end, &text));
        let remedy = match dimension.unit("%").is_some() && !text.contains('%') {
            true => "for per cent, write the sign, as in \"6.5 %\"",
            false => "check the value and its unit",
        };
        self.error(
            key,
            format_args!("{text} is outside {low} to {high}"),
            remedy,
        )
    }

    /// The file or folder that a key names, relative to the case file.
    pub(super) fn named_path(&self, key: &str) -> Result<Option<PathBuf>, Error> {
        let Some(name) = self.text(key) else {
            return Ok(None);
        };
        let beside = |name: &str| self.path().parent().unwrap_or(Path::new("")).join(name);
        let found = [beside(name), beside(&name.replace('\\', "/"))]
            .into_iter()
            .find(|path| table_file(path).exists());
        let cause = format!("there is no file {}", beside(name).shown());
        found
            .map(Some)
            .ok_or_else(|| self.error(key, cause, "name it relative to the case file"))
    }
}

/// Only a pair of quotes is taken off: one alone, as in `5"`, stands for inches.
fn unquoted(value: &str) -> &str {
    value
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .unwrap_or(value)
}
