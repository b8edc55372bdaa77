//! The files that a source opens.

use std::collections::BTreeMap;

use super::program::Source;
use super::statement::{Statement, Verb};

/// The thesis's program reads its count on the first of these units, and its table on the second.
pub(crate) const INPUT_UNITS: [u32; 2] = [3, 4];
/// gfortran's unit for `PRINT`.
const PRINT_UNIT: u32 = 6;

impl Source {
    /// The names of the count, the table and the output. One is missing unless every `OPEN` of its unit writes out the same.
    pub fn file_names(&self) -> [Option<&str>; 3] {
        [INPUT_UNITS[0], INPUT_UNITS[1], self.output_unit()].map(|unit| {
            let mut names = self.on_unit(Verb::Open, unit).map(Statement::file_name);
            let first = names.next()??;
            names.all(|other| other == Some(first)).then_some(first)
        })
    }

    /// Which of those three it does not name.
    pub fn unnamed_files(&self) -> impl Iterator<Item = &'static str> {
        let files = ["count of points", "table of velocities", "output"]
            .into_iter()
            .zip(self.file_names());
        files.filter_map(|(file, name)| name.is_none().then_some(file))
    }

    /// The files other than the deck that it opens by name and reads.
    pub fn other_inputs(&self) -> Vec<&str> {
        let is_read = |unit: u32| {
            !INPUT_UNITS.contains(&unit) && self.on_unit(Verb::Read, unit).next().is_some()
        };
        self.opened()
            .filter(|open| open.unit().is_some_and(is_read))
            .filter_map(Statement::file_name)
            .collect()
    }

    pub fn opened(&self) -> impl Iterator<Item = &Statement> {
        self.statements()
            .filter(|statement| statement.verb == Verb::Open)
    }

    fn on_unit(&self, verb: Verb, unit: u32) -> impl Iterator<Item = &Statement> {
        self.statements()
            .filter(move |statement| statement.verb == verb && statement.unit() == Some(unit))
    }

    /// The unit that most of its `WRITE` statements name.
    fn output_unit(&self) -> u32 {
        let mut counts = BTreeMap::new();
        let writes = self
            .main()
            .into_iter()
            .flat_map(|main| &main.statements)
            .filter(|own| own.verb == Verb::Write);
        writes.for_each(|write| {
            *counts
                .entry(write.unit().unwrap_or(PRINT_UNIT))
                .or_insert(0) += 1
        });
        counts
            .into_iter()
            .max_by_key(|&(unit, count)| (count, unit == PRINT_UNIT))
            .map_or(PRINT_UNIT, |(unit, _)| unit)
    }
}
