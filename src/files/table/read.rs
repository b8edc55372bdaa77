//! Reads a table: opens its file, parses it, and keeps the blocks of rows (zones or curves) that
//! the user asked for.

use std::path::Path;

use super::cell::{may_group_thousands, parse_number};
use super::grid::{Block, Grid, Row};
use super::heading::words;
use super::record::Page;
use super::request::Request;
use super::{Table, formats, source};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::table::TableMessage;
use crate::files::units::bare;

/// Reads a table, and passes it to `interpret`. Any error, even one from `interpret`, then lists
/// the columns, curves and sheets that were found.
///
/// `path` names a text file or a workbook. A `#` may follow, with the name of a sheet, a zone or a
/// curve.
pub(crate) fn read_table<T>(
    path: &Path,
    request: &Request,
    interpret: impl FnOnce(&Table) -> Result<T, Error>,
) -> Result<T, Error> {
    let source = source::open(path, |page| could_be_table(page, request))?;
    let page = &source.page;
    let with_workbook_facts = |mut error: Error| {
        if let Some(sheets) = &source.sheet_list {
            error = error.with_note(sheets);
        }
        if let Some(message) = unsaved_formulas(page) {
            error = error.with_note(&message.to_string());
        }
        error
    };

    let grid = formats::read(page, request).map_err(with_workbook_facts)?;
    let summary = grid.summary();
    make_table(page, grid, source.curves, request)
        .and_then(|table| interpret(&table))
        .map_err(|error| with_workbook_facts(error.with_note(&summary)))
}

/// Whether a sheet of a workbook could be the table that is requested.
fn could_be_table(page: &Page, request: &Request) -> bool {
    let Ok(grid) = formats::read(page, request) else {
        return false;
    };
    if grid.blocks.is_empty() {
        return false;
    }
    if !grid.is_named {
        return request.is_profile;
    }
    grid.names.iter().any(|name| {
        let name = words(name);
        request
            .values
            .iter()
            .any(|heading| heading.unit_in(&name).is_some())
    })
}

/// Makes one table of the blocks that `curves` names, or of all the blocks.
fn make_table(
    page: &Page,
    grid: Grid,
    curves: Option<&str>,
    request: &Request,
) -> Result<Table, Error> {
    let mut table = Table {
        summary: grid.summary(),
        text: page.text.clone(),
        names: grid.names,
        heading_line: grid.heading_line,
        is_named: grid.is_named,
        rows: Vec::new(),
        blocks: Vec::new(),
        hints: grid.hints,
        preferred: Vec::new(),
        columns_key: request.columns_key,
        preferred_key: request.preferred_key,
        has_decimal_commas: false,
        diagnostics: Diagnostics::default(),
    };
    if !table.is_named && !request.is_profile {
        let cause = if table.names == Grid::numbered_names(table.width()) {
            "no line names the columns"
        } else {
            "none of these names is known"
        };
        return Err(table.heading_error(cause, request.expected));
    }

    let blocks = match curves {
        Some(curves) => select_blocks(grid.blocks, curves, table.path())?,
        None => grid.blocks,
    };
    for (index, block) in blocks.into_iter().enumerate() {
        for row in block.rows {
            table.rows.push(Row {
                block: index,
                ..row
            });
        }
        table.blocks.push(block.label);
    }
    if table.rows.is_empty() {
        return Err(table.heading_error("the table has no rows", "add them below the heading"));
    }
    if table.rows.len() > formats::MAX_ROWS {
        return Err(formats::too_long_error(page));
    }

    table.has_decimal_commas = table
        .rows
        .iter()
        .flat_map(Row::texts)
        .any(has_decimal_comma);
    table.preferred = preferred_columns(&table, request)?;
    table.diagnostics = reading_diagnostics(&table, page, grid.skipped_lines);
    Ok(table)
}

/// Whether a cell is a number whose comma can only be a decimal mark, such as `0,25`.
fn has_decimal_comma(text: &str) -> bool {
    text.contains(',') && parse_number(text).is_some() && !may_group_thousands(text, ',')
}

/// The names of the columns that the user prefers, in lower case and without punctuation. The table
/// must have each of them.
fn preferred_columns(table: &Table, request: &Request) -> Result<Vec<String>, Error> {
    let Some(list) = request.preferred else {
        return Ok(Vec::new());
    };
    let mut preferred = Vec::new();
    for name in list.split(',') {
        let bare_name = bare(name);
        if !table.names.iter().any(|column| bare(column) == bare_name) {
            let cause = format!("there is no column `{}` to use", name.trim());
            return Err(table.heading_error(cause, "write its name as the heading has it"));
        }
        preferred.push(bare_name);
    }
    Ok(preferred)
}

/// Reports the lines that were skipped, and what a workbook holds but does not show.
fn reading_diagnostics(table: &Table, page: &Page, skipped_lines: Vec<usize>) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    if !skipped_lines.is_empty() {
        diagnostics.push(table.note(TableMessage::LinesSkipped {
            lines: skipped_lines,
        }));
    }

    let hidden_lines: Vec<usize> = table
        .rows
        .iter()
        .map(|row| row.line)
        .filter(|line| page.hidden_lines.binary_search(line).is_ok())
        .collect();
    if !hidden_lines.is_empty() {
        diagnostics.push(table.warning(TableMessage::HiddenRows {
            lines: hidden_lines,
        }));
    }

    if let Some(message) = unsaved_formulas(page) {
        diagnostics.push(table.warning(message));
    }
    diagnostics
}

fn unsaved_formulas(page: &Page) -> Option<TableMessage> {
    if page.unsaved_formulas.is_empty() {
        return None;
    }
    Some(TableMessage::UnsavedFormulas {
        cells: page.unsaved_formulas.clone(),
    })
}

/// Keeps the blocks that the user has named in `selection`, which is one name or several joined by
/// `+`. A title may itself contain a `+`, so the whole text is tried first.
fn select_blocks(blocks: Vec<Block>, selection: &str, path: &Path) -> Result<Vec<Block>, Error> {
    let mut selected = blocks_called(&blocks, selection);
    if selected.is_empty() {
        for name in selection.split('+') {
            let matches = blocks_called(&blocks, name);
            if matches.is_empty() {
                return Err(Error::in_file(
                    path,
                    format_args!("no zone or curve is called `{selection}`"),
                    "give a title or a number after the #, or leave the # out to take them all",
                ));
            }
            selected.extend(matches);
        }
    }

    Ok(blocks
        .into_iter()
        .enumerate()
        .filter(|(index, _)| selected.contains(index))
        .map(|(_, block)| block)
        .collect())
}

/// The indices of the blocks that go by a name. The name is tried as a whole title, then as a
/// block's number, and then as a part of a title between commas.
fn blocks_called(blocks: &[Block], name: &str) -> Vec<usize> {
    let name = name.trim();
    if name.is_empty() {
        return Vec::new();
    }
    let is_name = |text: &str| text.trim().eq_ignore_ascii_case(name);
    let title = |index: usize| blocks[index].label.title_or_empty();
    let indices = || 0..blocks.len();

    let by_title: Vec<usize> = indices().filter(|&index| is_name(title(index))).collect();
    if !by_title.is_empty() {
        return by_title;
    }
    let number = |index: usize| (index + 1).to_string();
    if let Some(index) = indices().find(|&index| is_name(&number(index))) {
        return vec![index];
    }
    indices()
        .filter(|&index| title(index).split(',').any(is_name))
        .collect()
}
