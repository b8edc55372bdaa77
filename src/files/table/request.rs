//! The description of the table that a caller is looking for.

use super::heading::Heading;

/// What a caller expects of a table, and what the user has said about its columns.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// Every kind of column that the table may have. These identify the line that is its heading.
    pub known: &'a [Heading],
    /// The kinds of column that tell this table from the other sheets of a workbook.
    pub values: &'a [Heading],
    /// A sentence that says what such a table looks like, as advice in errors.
    pub expected: &'a str,
    /// The user's names for all the columns, separated by commas.
    pub columns: Option<&'a str>,
    /// The key or flag with which the user gives `columns`, if there is one.
    pub columns_key: Option<&'static str>,
    /// The user's choice among columns that give the same thing, separated by commas.
    pub preferred: Option<&'a str>,
    /// The key with which the user gives `preferred`, if there is one.
    pub preferred_key: Option<&'static str>,
    /// Whether the table is a blade's profile. A profile needs no heading, and its two surfaces may
    /// stand side by side.
    pub is_profile: bool,
}

impl<'a> Request<'a> {
    /// Makes a request for a table with a heading, about which the user has said nothing.
    pub fn new(known: &'a [Heading], values: &'a [Heading], expected: &'a str) -> Self {
        Self {
            known,
            values,
            expected,
            columns: None,
            columns_key: None,
            preferred: None,
            preferred_key: None,
            is_profile: false,
        }
    }

    /// The name that the user gave to each column, if the user named them.
    pub(super) fn given_names(&self) -> Option<Vec<String>> {
        let names = self.columns?.split(',');
        Some(names.map(|name| name.trim().into()).collect())
    }
}
