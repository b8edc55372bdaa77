//! The table that a reader is looking for.

use super::heading::Heading;

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// The kinds of column by which its heading is known.
    pub known: &'a [Heading],
    /// It has one of these, which other tables in the same workbook would not.
    pub values: &'a [Heading],
    /// What such a table looks like, for errors.
    pub expected: &'a str,
    /// The user's names for all its columns, separated by commas.
    pub columns: Option<&'a str>,
    /// The key or flag that gives those, if there is one.
    pub columns_key: Option<&'static str>,
    /// The user's choice among columns that give the same thing.
    pub preferred: Option<&'a str>,
    pub preferred_key: Option<&'static str>,
    /// A profile needs no heading, and its two surfaces may stand side by side.
    pub is_profile: bool,
}

impl<'a> Request<'a> {
    pub fn new(known: &'a [Heading], values: &'a [Heading], expected: &'a str) -> Self {
        let (columns, columns_key, preferred, preferred_key) = (None, None, None, None);
        Self {
            known,
            values,
            expected,
            columns,
            columns_key,
            preferred,
            preferred_key,
            is_profile: false,
        }
    }

    pub(super) fn given_names(&self) -> Option<Vec<String>> {
        Some(
            self.columns?
                .split(',')
                .map(|name| name.trim().into())
                .collect(),
        )
    }
}
