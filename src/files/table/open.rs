//! From a table's name to its heading and rows.

use std::path::Path;

use super::cell::{groups_thousands, number};
use super::grid::{Block, Grid, Row, listed};
use super::record::Page;
use super::request::Request;
use super::source::{self, Source};
use super::values::{Table, line_list};
use super::{formats, heading};
use crate::Error;
use crate::files::units::bare;

impl Request<'_> {
    /// Gives a table to `reader`. Any error then lists the columns and curves that were found.
    ///
    /// `path` is a text file or a workbook. A `#` and the name of a sheet, a zone or a curve may follow.
    pub fn read<T>(
        &self,
        path: &Path,
        reader: impl FnOnce(&Table) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let has_table = |page: &Page| {
            let has_value = |name: &String| {
                self.values
                    .iter()
                    .any(|own| own.unit_in(&heading::words(name)).is_some())
            };
            let is_wanted = |grid: Grid| {
                if grid.is_named {
                    grid.names.iter().any(has_value)
                } else {
                    self.is_profile
                }
            };
            formats::read(page, self).is_ok_and(|grid| !grid.blocks.is_empty() && is_wanted(grid))
        };
        let Source {
            page,
            curves,
            sheets,
        } = source::read(path, has_table)?;
        let remarks = [sheets, unsaved_formulas(&page)];
        let explained = |error: Error| {
            remarks
                .iter()
                .flatten()
                .fold(error, |error, remark| error.having_found(remark))
        };
        let grid = formats::read(&page, self).map_err(explained)?;
        let found = grid.found();
        let outcome = self
            .table(page, grid, curves)
            .and_then(|table| reader(&table));
        outcome.map_err(|error| explained(error.having_found(&found)))
    }

    fn table(&self, page: Page, grid: Grid, curves: Option<&str>) -> Result<Table, Error> {
        let found = grid.found();
        let Grid {
            names,
            heading_line,
            is_named,
            blocks,
            skipped,
            hints,
        } = grid;
        let mut table = Table {
            names,
            heading_line,
            is_named,
            hints,
            found,
            columns_key: self.columns_key,
            preferred_key: self.preferred_key,
            ..Table::of(page.text.clone())
        };
        if !is_named && !self.is_profile {
            let has_heading = table.names != Grid::numbered_names(table.names.len());
            let cause = if has_heading {
                "none of these names is known"
            } else {
                "no line names the columns"
            };
            return Err(table.heading_error(cause, self.expected));
        }
        for (index, block) in chosen(&table, blocks, curves)?.into_iter().enumerate() {
            table.rows.extend(block.rows.into_iter().map(|row| Row {
                block: index,
                ..row
            }));
            table.blocks.push((block.title, block.face));
        }
        if table.rows.is_empty() {
            return Err(table.heading_error("the table has no rows", "add them below the heading"));
        }
        if table.rows.len() > formats::MAX_ROWS {
            return Err(formats::too_long(&page));
        }

        let plainly_decimal = |text: &str| {
            text.contains(',') && number(text).is_some() && !groups_thousands(text, ',')
        };
        table.decimal_commas = table.rows.iter().flat_map(Row::texts).any(plainly_decimal);
        table.preferred = self.preferred_in(&table)?;
        if !skipped.is_empty() {
            let what = format!(
                "skipped {} as a title or remark, in spite of the numbers there",
                line_list(&skipped)
            );
            table.diagnostics.push(table.note(what));
        }
        let mut hidden: Vec<usize> = table.rows.iter().map(|row| row.line).collect();
        hidden.retain(|line| page.hidden_lines.binary_search(line).is_ok());
        let hidden = (!hidden.is_empty()).then(|| {
            format!(
                "hidden rows are used like the others: {}. Delete any that should not count",
                line_list(&hidden)
            )
        });
        for what in hidden.into_iter().chain(unsaved_formulas(&page)) {
            table.diagnostics.push(table.warning(what));
        }
        Ok(table)
    }

    fn preferred_in(&self, table: &Table) -> Result<Vec<String>, Error> {
        let known = |name: &str| match table.names.iter().any(|own| bare(own) == bare(name)) {
            true => Ok(bare(name)),
            false => {
                let cause = format!("there is no column `{}` to use", name.trim());
                Err(table.heading_error(cause, "write its name as the heading has it"))
            }
        };
        self.preferred
            .iter()
            .flat_map(|names| names.split(','))
            .map(known)
            .collect()
    }
}

/// The blocks that the user has named: by title, by a part of it between commas, or by number. `+` joins several.
fn chosen(table: &Table, blocks: Vec<Block>, wanted: Option<&str>) -> Result<Vec<Block>, Error> {
    let Some(wanted) = wanted else {
        return Ok(blocks);
    };
    let named = |name: &str| {
        let is_it = |title: &str| title.trim().eq_ignore_ascii_case(name.trim());
        let title = |at: usize| blocks[at].title.as_deref().unwrap_or_default();
        let tests: [&dyn Fn(&usize) -> bool; 3] = [
            &|&at| is_it(title(at)),
            &|&at| is_it(&(at + 1).to_string()),
            &|&at| title(at).split(',').any(is_it),
        ];
        let matches = tests.map(|test| (0..blocks.len()).filter(test).collect::<Vec<usize>>());
        matches
            .into_iter()
            .find(|found| !found.is_empty() && !name.trim().is_empty())
    };
    let numbers = named(wanted).or_else(|| {
        Some(
            wanted
                .split('+')
                .map(named)
                .collect::<Option<Vec<_>>>()?
                .concat(),
        )
    });
    let numbers = numbers.ok_or_else(|| {
        let remedy = "give a title or a number behind the #, or leave the # out to take them all";
        Error::in_file(
            table.path(),
            format_args!("no zone or curve is called `{wanted}`"),
            remedy,
        )
    })?;
    Ok(blocks
        .into_iter()
        .enumerate()
        .filter(|(at, _)| numbers.contains(at))
        .map(|(_, block)| block)
        .collect())
}

fn unsaved_formulas(page: &Page) -> Option<String> {
    (!page.unsaved.is_empty()).then(|| {
        format!(
            "the formulas in {} have no saved value, and count as empty. Open the workbook in a spreadsheet, and save it",
            listed(page.unsaved.iter().cloned())
        )
    })
}
