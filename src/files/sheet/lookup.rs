//! Finds a table's columns by their names.

use super::heading::{Column, Heading, words};
use super::table::Sheet;
use crate::Error;
use crate::files::units::{NUMBER, Unit, bare};

impl Sheet {
    /// Every column of these kinds, in the order of the kinds. If the user chose among them, only those.
    pub fn columns(&self, headings: &[Heading]) -> Vec<Column> {
        let names: Vec<Vec<String>> = self.header.cells.iter().map(|cell| words(cell)).collect();
        let mut found = Vec::new();
        for &heading in headings {
            let own = names.iter().enumerate();
            found.extend(
                own.filter_map(|(index, words)| {
                    Some(Column { index, heading, unit: heading.unit_in(words)? })
                }),
            );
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
        let Some(&first) = found.first() else { return Ok(None) };
        let differs = |other: &&Column| {
            other.is(first.heading) && self.rows.iter().any(|row| row.cell(first) != row.cell(**other))
        };
        match found.iter().find(differs) {
            Some(&other) => Err(self.rivals(first, other, "give the same thing")),
            None => Ok(Some(first)),
        }
    }

    /// The same, for a column that the table must have.
    pub fn required(&self, headings: &[Heading], expected: &str) -> Result<Column, Error> {
        self.column(headings)?.ok_or_else(|| self.missing(headings, expected))
    }

    /// The column at this place, whatever its name, as plain numbers.
    pub fn column_at(&self, index: usize, meaning: &'static str) -> Column {
        Column { index, heading: Heading::new(meaning, &[], NUMBER), unit: Unit::NONE }
    }

    /// The error for two columns of which only one can be used.
    pub fn rivals(&self, one: Column, other: Column, how: &str) -> Error {
        let cause = format_args!("the columns `{}` and `{}` {how}", self.name(one), self.name(other));
        let abreast = "if they are the two sides, put one under the other, with a column `surface`";
        self.heading_error(
            cause,
            if self.name(one) == self.name(other) { abreast } else { self.how_to_choose },
        )
    }

    /// The error for a column whose name starts as this kind's do and ends in a unit, but is none of them.
    fn misnamed(&self, heading: Heading, expected: &str) -> Option<Error> {
        let mut named = self.header.cells.iter().filter(|cell| heading.is_named_in(&words(cell)));
        let (cell, plain) = named.find_map(|cell| Some((cell, heading.plain_name(&words(cell))?)))?;
        let cause = format_args!(
            "the name `{cell}` is not understood; if that column is {}, call it `{plain}`",
            heading.meaning
        );
        Some(self.heading_error(cause, expected))
    }

    /// The error for a table with none of these kinds of column.
    pub fn missing(&self, headings: &[Heading], expected: &str) -> Error {
        let with_units = headings.iter().filter(|heading| heading.dimension.unit("").is_none());
        let unitless = with_units
            .flat_map(|heading| self.header.cells.iter().map(move |cell| (heading, cell)))
            .find(|(heading, cell)| heading.is_named_in(&words(cell)));
        let Some((&heading, cell)) = unitless else {
            let misnamed = headings.iter().find_map(|&heading| self.misnamed(heading, expected));
            return misnamed.unwrap_or_else(|| {
                let mut meanings: Vec<&str> = headings.iter().map(|heading| heading.meaning).collect();
                meanings.dedup();
                self.heading_error(format_args!("no column gives {}", meanings.join(", or ")), expected)
            });
        };
        self.misnamed(heading, expected).unwrap_or_else(|| {
            let units = heading.dimension.unit_names();
            let cause = format_args!("the column `{cell}` needs a unit in its name: one of {units}");
            self.heading_error(cause, expected)
        })
    }
}
