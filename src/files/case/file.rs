//! A case file as a flat list of keys and values.
//!
//! Sections become dotted keys such as `inlet.mach`, and a repeated section gets a number, as in
//! `film.2.angle`. Each value is kept as text until it is asked for, together with its span in the
//! file, so that an error can point at it.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::document::{Table, Value};
use super::keys::{check_known, dimension_of, is_repeated};
use crate::Error;
use crate::diagnostic::prediction::InputProblem;
use crate::files::table_file;
use crate::files::text::{MAX_INPUT_BYTES, Text, read_bytes};
use crate::files::units::split_unit;
use crate::name::Name;
use crate::predict::case::check::Refusal;

/// A case file that has been parsed, but whose values have not yet been checked. Any value can
/// still be changed, as `--set` and `sweep` do.
#[derive(Debug, Clone)]
pub struct CaseFile {
    text: Text,
    entries: Vec<Entry>,
}

/// One key and its value.
#[derive(Debug, Clone)]
struct Entry {
    key: String,
    value: String,
    /// The value's bytes in the file, or `None` if it was set from outside the file.
    span: Option<Range<usize>>,
}

/// Where a key got its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    File,
    /// [`CaseFile::set`] gave the value, as it does for `--set` and `sweep`.
    Override,
}

impl Entry {
    fn origin(&self) -> Origin {
        if self.span.is_some() {
            Origin::File
        } else {
            Origin::Override
        }
    }
}

// Parsing the file, and changing its values.
impl CaseFile {
    /// Reads and parses a file of up to 4 MiB.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::parse(path, &read_bytes(path, MAX_INPUT_BYTES)?)
    }

    /// Parses a file's bytes. The tables that it names are looked for beside `path`.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let mut text = Text::decode(path, bytes);
        // TOML does not allow lines that end in CR alone.
        if !text.content.contains('\n') {
            text.content = text.content.replace('\r', "\n");
        }
        let document: Table = toml::from_str(&text.content).map_err(|error| {
            let span = error.span().unwrap_or(0..0);
            let remedy = if has_table_extension(path) {
                "this looks like a table: give the case file that names it in edge.table, which \
                 `bladeheat example blank` writes"
            } else {
                "a case file is TOML: [section] lines, then key = value, with straight quotes \
                 around any value that has a unit, and / in paths"
            };
            text.error_at(span, error.message().trim_end(), remedy)
        })?;

        let mut file = Self {
            text,
            entries: Vec::new(),
        };
        file.add_entries("", &document)?;
        Ok(file)
    }

    /// Adds the values of a TOML table, and of the tables inside it, with `prefix` before each key.
    fn add_entries(&mut self, prefix: &str, table: &Table) -> Result<(), Error> {
        for (name, value) in table {
            let key = format!("{prefix}{}", name.get_ref());
            let text = match value.get_ref() {
                Value::Table(section) => {
                    // `[film]`, with single brackets, counts as the first `[[film]]`.
                    let number = if is_repeated(&key) { "1." } else { "" };
                    self.add_entries(&format!("{key}.{number}"), section)?;
                    continue;
                }
                Value::List(items) if items.iter().all(|item| item.as_table().is_some()) => {
                    for (index, section) in items.iter().filter_map(Value::as_table).enumerate() {
                        self.add_entries(&format!("{key}.{}.", index + 1), section)?;
                    }
                    continue;
                }
                // A list of names is another way to write them with commas.
                Value::List(items) => {
                    let names: Vec<&str> = items
                        .iter()
                        .map(|item| item.as_text().unwrap_or("?"))
                        .collect();
                    names.join(",")
                }
                Value::Text(text) => text.clone(),
                // TOML allows underscores between digits.
                Value::Literal => self.text.content[value.span()].replace('_', ""),
            };

            if let Err(remedy) = check_known(&key) {
                return Err(self
                    .text
                    .error_at(name.span(), unknown_key_cause(&key), remedy));
            }
            self.entries.push(Entry {
                key,
                value: text,
                span: Some(value.span()),
            });
        }
        Ok(())
    }

    /// Gives a key, such as `inlet.mach`, another value. Any key in the file that would override or
    /// contradict the new value is dropped.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        check_known(key).map_err(|remedy| Error::new(unknown_key_cause(key), remedy))?;
        self.entries.retain(|entry| {
            let is_superseded = entry.origin() == Origin::File && supersedes(key, &entry.key);
            entry.key != key && !is_superseded
        });
        self.entries.push(Entry {
            key: key.into(),
            value: unquoted(value.trim()).into(),
            span: None,
        });
        Ok(())
    }
}

// Getting values. A key that is absent gives `None`, unless the method says that it is required.
impl CaseFile {
    pub(super) fn path(&self) -> &Path {
        &self.text.path
    }

    /// Each key, with its value as it is spelled.
    pub(crate) fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries
            .iter()
            .map(|entry| (entry.key.as_str(), entry.value.as_str()))
    }

    fn entry(&self, key: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.entry(key).is_some()
    }

    /// Where a key got its value.
    pub(super) fn origin(&self, key: &str) -> Option<Origin> {
        self.entry(key).map(Entry::origin)
    }

    /// A key's value as it is spelled.
    pub(super) fn text(&self, key: &str) -> Option<&str> {
        self.entry(key).map(|entry| entry.value.as_str())
    }

    /// How many times a section such as `[[film]]` is repeated.
    pub(super) fn section_count(&self, section: &str) -> usize {
        let section_number = |entry: &Entry| {
            // For `film.2.angle`, this is `.2.angle`.
            let after_section = entry.key.strip_prefix(section)?;
            let number = after_section.split('.').nth(1)?;
            number.parse().ok()
        };
        self.entries
            .iter()
            .filter_map(section_number)
            .max()
            .unwrap_or(0)
    }

    /// A key's value, parsed as a type such as a model's name or a position.
    pub(super) fn parsed<T: FromStr<Err = String>>(&self, key: &str) -> Result<Option<T>, Error> {
        self.parse_with(key, str::parse)
    }

    /// A key's value in SI units.
    pub(super) fn quantity(&self, key: &str) -> Result<Option<f64>, Error> {
        self.parse_with(key, |text| dimension_of(key).parse(text))
    }

    fn parse_with<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Error> {
        let Some(text) = self.text(key) else {
            return Ok(None);
        };
        match parse(text) {
            Ok(value) => Ok(Some(value)),
            Err(cause) => Err(self.error(key, cause, "correct the value")),
        }
    }

    /// A required key's value in SI units.
    pub(super) fn required_quantity(&self, key: &str) -> Result<f64, Error> {
        self.quantity(key)?.ok_or_else(|| self.missing_error(key))
    }

    /// A key's value in SI units, which must be in `range`. This is for the values that the case's
    /// builder never sees, and so does not check.
    pub(super) fn quantity_within(
        &self,
        key: &str,
        range: RangeInclusive<f64>,
    ) -> Result<Option<f64>, Error> {
        match self.quantity(key)? {
            Some(value) if !range.contains(&value) => Err(self.range_error(key, value, range)),
            value => Ok(value),
        }
    }

    /// The file or folder that a key names, relative to the case file. It must exist.
    pub(super) fn named_path(&self, key: &str) -> Result<Option<PathBuf>, Error> {
        let Some(name) = self.text(key) else {
            return Ok(None);
        };
        let folder = self.path().parent().unwrap_or(Path::new(""));
        // A case that was written on Windows may have backslashes in its paths.
        for spelling in [name, &name.replace('\\', "/")] {
            let path = folder.join(spelling);
            if table_file(&path).exists() {
                return Ok(Some(path));
            }
        }
        let cause = format!("there is no file {}", folder.join(name).shown());
        Err(self.error(key, cause, "name it relative to the case file"))
    }

    /// The file that a key names, for a key that may hold either a quantity or a table's name.
    /// Returns `None` if it holds a quantity.
    pub(super) fn path_if_table(&self, key: &str) -> Result<Option<PathBuf>, Error> {
        match self.text(key) {
            Some(text) if looks_like_file_name(text) => self.named_path(key),
            _ => Ok(None),
        }
    }
}

// Errors about keys.
impl CaseFile {
    /// Makes an error that points at a key's value.
    pub(super) fn error(&self, key: &str, cause: impl Display, remedy: &str) -> Error {
        let Some(Entry { value, span, .. }) = self.entry(key) else {
            return Error::in_file(self.path(), format_args!("{key}: {cause}"), remedy);
        };
        match span {
            Some(span) => self
                .text
                .error_at(span.clone(), format_args!("{key}: {cause}"), remedy),
            None => Error::in_file(self.path(), format_args!("{key}={value}: {cause}"), remedy),
        }
    }

    /// Makes the error for a required key that is absent.
    pub(super) fn missing_error(&self, key: &str) -> Error {
        let (section, name) = key.rsplit_once('.').unwrap_or_default();
        let remedy = match section.split_once('.') {
            Some((repeated_section, _number)) => {
                format!("add `{name}` under [[{repeated_section}]]")
            }
            None => format!("add `{name}` under [{section}]"),
        };
        self.error(key, "this key is missing", &remedy)
    }

    /// Turns a refusal by the case's builder into an error that points at the key, and that uses
    /// the key's unit.
    pub(super) fn builder_error(&self, Refusal { key, problem, .. }: Refusal) -> Error {
        match problem {
            InputProblem::Missing => self.missing_error(&key),
            InputProblem::OutOfRange { value, range } => self.range_error(&key, value, range),
            _ => self.error(&key, &problem, problem.remedy()),
        }
    }

    fn range_error(&self, key: &str, value: f64, range: RangeInclusive<f64>) -> Error {
        let dimension = dimension_of(key);
        let text = self.text(key).map_or(value.to_string(), String::from);
        let low = dimension.format_like(*range.start(), &text);
        let high = dimension.format_like(*range.end(), &text);

        let may_lack_per_cent_sign = dimension.unit("%").is_some() && !text.contains('%');
        let remedy = if may_lack_per_cent_sign {
            format!("for per cent, write the sign, as in \"{text}%\"")
        } else {
            "check the value and its unit".into()
        };
        self.error(
            key,
            format_args!("{text} is outside {low} to {high}"),
            &remedy,
        )
    }
}

fn unknown_key_cause(key: &str) -> String {
    format!("`{key}` is not a key of a case file")
}

/// Whether setting `new_key` from outside must remove the file's `old_key`, which would otherwise
/// override it or contradict it.
fn supersedes(new_key: &str, old_key: &str) -> bool {
    if let Some(model) = new_key.strip_prefix("models.") {
        // A preset replaces every model, and a model for both sides replaces that for each side.
        return old_key.starts_with("models.")
            && (model == "preset" || old_key.ends_with(&format!(".{model}")));
    }
    matches!(
        (new_key, old_key),
        ("wall.temperature", "wall.table") | ("edge.suction" | "edge.pressure", "edge.table")
    )
}

/// Whether a value is a file's name, rather than a quantity that may be mistyped. A name may start
/// with digits, as `149-wall.csv` does, and then its extension gives it away.
fn looks_like_file_name(text: &str) -> bool {
    // A comma is more likely a decimal mark, which has an error message of its own.
    if text.contains(',') {
        return false;
    }
    match split_unit(text) {
        Ok((_, after_number)) => after_number.contains('.'),
        Err(_) => true,
    }
}

/// Removes a pair of quotes around a value. One quote alone, as in `5"`, stands for inches.
fn unquoted(value: &str) -> &str {
    value
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .unwrap_or(value)
}

/// Whether a file is named like a table, which users sometimes give in place of their case file.
fn has_table_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["csv", "tsv", "dat", "xlsx", "ods"]
        .iter()
        .any(|table_extension| extension.eq_ignore_ascii_case(table_extension))
}
