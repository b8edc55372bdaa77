//! Finds a table's columns by their names.

use super::heading::{Column, Heading, words};
use super::values::Table;
use crate::Error;
use crate::files::units::{NUMBER, Unit, bare};

impl Table {
    /// Every column of these kinds, in the order of the kinds. If the user chose among them, only those.
    pub fn columns(&self, headings: &[Heading]) -> Vec<Column> {
        let names: Vec<Vec<String>> = self.names.iter().map(|cell| words(cell)).collect();
        let mut found = Vec::new();
        for &heading in headings {
            let own = names.iter().enumerate();
            found.extend(own.filter_map(|(index, words)| {
                Some(Column {
                    index,
                    heading,
                    unit: heading.unit_in(words)?,
                })
            }));
        }
        let is_chosen = |column: &Column| self.preferred.contains(&bare(self.name(*column)));
        if found.iter().any(is_chosen) {
            found.retain(is_chosen);
        }
        found
    }

    /// The column of the first of these kinds that the table has. A second of that kind must repeat it.
    pub fn column(&self, headings: &[Heading]) -> Result<Option<Column>, Error> {
        let found = self.columns(headings);
        let Some(&first) = found.first() else {
            return Ok(None);
        };
        let differs = |other: &&Column| {
            other.is(first.heading)
                && self
                    .rows
                    .iter()
                    .any(|row| self.text(row, first) != self.text(row, **other))
        };
        match found.iter().find(differs) {
            Some(&other) => Err(self.rivals(first, other, "give the same thing")),
            None => Ok(Some(first)),
        }
    }

    /// The same, for a column that the table must have.
    pub fn required(&self, headings: &[Heading], expected: &str) -> Result<Column, Error> {
        self.column(headings)?
            .ok_or_else(|| self.missing(headings, expected))
    }

    /// The column at this place, whatever its name, as plain numbers.
    pub fn column_at(&self, index: usize, meaning: &'static str) -> Column {
        Column {
            index,
            heading: Heading::new(meaning, &[], NUMBER),
            unit: Unit::NONE,
        }
    }

    /// The columns whose names start like one of these kinds, whatever follows.
    pub fn columns_like(&self, headings: &[Heading]) -> Vec<Column> {
        let like = |index: usize| {
            let heading = *headings
                .iter()
                .find(|heading| heading.is_named_in(&words(&self.names[index])))?;
            Some(Column {
                index,
                heading,
                unit: Unit::NONE,
            })
        };
        (0..self.width()).filter_map(like).collect()
    }

    /// What to do so that these columns get these names. The others keep theirs, unless the table has none.
    pub fn renaming(&self, changes: &[(Column, &str)]) -> String {
        let name = |index: usize| match changes.iter().find(|(column, _)| column.index == index) {
            Some((_, name)) => name.to_string(),
            None if self.is_named && !self.names[index].contains([',', '"']) => {
                self.names[index].clone()
            }
            None => "-".into(),
        };
        let names = (0..self.width())
            .map(name)
            .filter(|name| !name.is_empty())
            .collect::<Vec<_>>()
            .join(",");
        match self.columns_key {
            Some(key) => format!("give {key}=\"{names}\""),
            None => format!("head the columns {names}"),
        }
    }

    /// The error for two columns of which only one can be used. The second is the one to recommend.
    pub fn rivals(&self, one: Column, other: Column, how: &str) -> Error {
        let cause = format_args!(
            "the columns `{}` and `{}` {how}",
            self.name(one),
            self.name(other)
        );
        let remedy = match self.preferred_key {
            Some(key) if self.name(one) != self.name(other) => {
                format!("name the one to take, as in {key}=\"{}\"", self.name(other))
            }
            _ => format!(
                "remove one; to take the second, {}",
                self.renaming(&[(one, "-")])
            ),
        };
        self.heading_error(cause, &remedy)
    }

    /// The error for a column whose name starts as this kind's do, but is none of them.
    fn misnamed(&self, heading: Heading, expected: &str) -> Option<Error> {
        let plain = |column: Column| Some((column, heading.plain_name(&words(self.name(column)))?));
        let (column, plain) = self.columns_like(&[heading]).into_iter().find_map(plain)?;
        let cause = format!("the name `{}` is not understood", self.name(column));
        let renaming = self.renaming(&[(column, &plain)]);
        let remedy = format!(
            "if that column is {}, call it `{plain}`: {renaming}. Otherwise, {expected}",
            heading.meaning
        );
        Some(self.heading_error(cause, &remedy))
    }

    /// The error for a table with none of these kinds of column.
    pub fn missing(&self, headings: &[Heading], expected: &str) -> Error {
        let with_units = headings
            .iter()
            .filter(|heading| heading.dimension.unit("").is_none());
        let unitless = with_units
            .flat_map(|heading| self.names.iter().map(move |cell| (heading, cell)))
            .find(|(heading, cell)| heading.is_named_in(&words(cell)));
        let Some((&heading, cell)) = unitless else {
            let misnamed = headings
                .iter()
                .find_map(|&heading| self.misnamed(heading, expected));
            return misnamed.unwrap_or_else(|| {
                let mut meanings: Vec<&str> =
                    headings.iter().map(|heading| heading.meaning).collect();
                meanings.dedup();
                self.heading_error(
                    format_args!("no column gives {}", meanings.join(", or ")),
                    expected,
                )
            });
        };
        self.misnamed(heading, expected).unwrap_or_else(|| {
            let units = heading.dimension.unit_names();
            let cause =
                format_args!("the column `{cell}` needs a unit in its name: one of {units}");
            self.heading_error(cause, expected)
        })
    }
}
