//! Tables and wrapped paragraphs that fit a terminal of 80 columns.
//!
//! The HTML pages show the same [`TextTable`]s, through `plots::markup`.

use crate::name::on_one_line;

/// The width of the narrowest usual terminal, in characters.
const TERMINAL_WIDTH: usize = 80;
/// The indent of a table, and of the first line of a [`wrapped`] paragraph.
const INDENT: &str = "  ";
/// The indent of the later lines of a [`wrapped`] paragraph.
const HANGING_INDENT: &str = "    ";
/// The indent of a cell that has been moved to the lines below its row.
const OVERFLOW_INDENT: &str = "      ";
/// The usual gap between two columns.
const WIDE_GAP: &str = "  ";
/// The gap between two columns of a table that would otherwise be too wide.
const NARROW_GAP: &str = " ";
/// Stands for a space at which no line may end, while text is being wrapped. The text cannot
/// contain this control character itself, because `on_one_line` has escaped it.
const NO_BREAK: &str = "\u{1}";

/// The index of the headings among a table's rows.
const HEADING_ROW: usize = 0;

/// The alignment of a column.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Align {
    Left,
    Right,
}

/// A table for a terminal or a page. Add all of its columns first, and then its rows.
#[derive(Clone)]
pub(crate) struct TextTable {
    /// The alignment of each column.
    pub(super) columns: Vec<Align>,
    /// The headings, and then the rows. Each has one cell for each column.
    pub(super) rows: Vec<Vec<String>>,
}

impl TextTable {
    /// A table with no columns yet.
    pub fn new() -> Self {
        Self {
            columns: Vec::new(),
            rows: vec![Vec::new()],
        }
    }

    /// Adds columns that are aligned left.
    pub fn left(self, headings: impl IntoIterator<Item: ToString>) -> Self {
        self.with_columns(Align::Left, headings)
    }

    /// Adds columns that are aligned right.
    pub fn right(self, headings: impl IntoIterator<Item: ToString>) -> Self {
        self.with_columns(Align::Right, headings)
    }

    fn with_columns(mut self, align: Align, headings: impl IntoIterator<Item: ToString>) -> Self {
        for heading in headings {
            self.rows[HEADING_ROW].push(heading.to_string());
            self.columns.push(align);
        }
        self
    }

    /// Adds a row. Missing cells are left empty, and cells past the last column are ignored.
    pub fn row(&mut self, cells: impl IntoIterator<Item: ToString>) {
        let mut cells: Vec<String> = cells
            .into_iter()
            .map(|cell| on_one_line(&cell.to_string()).into())
            .collect();
        cells.resize(self.columns.len(), String::new());
        self.rows.push(cells);
    }

    /// Renders every column, within the terminal's width if that is possible.
    ///
    /// A last column that is aligned left is taken to be prose, and is wrapped. Any other table
    /// that is too wide gets narrower gaps.
    pub fn render(&self) -> String {
        let widths = self.column_widths();
        let wraps_last_column = self.columns.last() == Some(&Align::Left);
        let gap = if wraps_last_column || self.fits_with(WIDE_GAP) {
            WIDE_GAP
        } else {
            NARROW_GAP
        };

        let mut text = String::new();
        for row in &self.rows {
            let (padded_cells, wrapped_cell) = match row.split_last() {
                Some((last, others)) if wraps_last_column => (others, last.as_str()),
                _ => (row.as_slice(), ""),
            };

            let mut line = INDENT.to_string();
            for (column, cell) in padded_cells.iter().enumerate() {
                let width = widths[column];
                line += &match self.columns[column] {
                    Align::Left => format!("{cell:<width$}{gap}"),
                    Align::Right => format!("{cell:>width$}{gap}"),
                };
            }
            text += append_wrapped_cell(&line, wrapped_cell).trim_end();
            text.push('\n');
        }
        text
    }

    /// Renders the table, but first drops columns until it fits the terminal.
    ///
    /// `optional` has the headings of the columns that may be dropped, the least important first.
    /// A line under the table names those that were, and the `flag` that shows them.
    pub fn render_without(mut self, optional: &[impl AsRef<str>], flag: &str) -> String {
        let mut dropped = Vec::new();
        for heading in optional.iter().map(AsRef::as_ref) {
            if self.fits_with(NARROW_GAP) {
                break;
            }
            if let Some(column) = self.rows[HEADING_ROW]
                .iter()
                .position(|cell| cell == heading)
            {
                self.remove_column(column);
                dropped.push(heading);
            }
        }

        let mut text = self.render();
        if !dropped.is_empty() {
            text += &wrapped(&format!(
                "Left out to fit {TERMINAL_WIDTH} columns: {}. {flag} has them all.",
                dropped.join(", ")
            ));
        }
        text
    }

    fn remove_column(&mut self, column: usize) {
        self.columns.remove(column);
        for row in &mut self.rows {
            row.remove(column);
        }
    }

    /// The width of each column's widest cell, in characters.
    fn column_widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.columns.len()];
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.chars().count().max(*width);
            }
        }
        widths
    }

    /// Whether the table fits the terminal unwrapped, with this gap between its columns.
    fn fits_with(&self, gap: &str) -> bool {
        let cells: usize = self.column_widths().iter().sum();
        let gaps = gap.len() * self.columns.len().saturating_sub(1);
        INDENT.len() + cells + gaps <= TERMINAL_WIDTH
    }
}

/// Completes a row with its last cell, which is wrapped within its column. If a word is too long
/// for that, as a checksum is, the cell moves to the lines below the row.
fn append_wrapped_cell(row_start: &str, cell: &str) -> String {
    let used_width = row_start.chars().count();
    let fits = |text: &str| used_width + text.chars().count() <= TERMINAL_WIDTH;

    if cell.is_empty() || fits(cell) {
        format!("{row_start}{cell}")
    } else if cell.split(' ').all(fits) {
        fill(cell, row_start, &" ".repeat(used_width))
    } else {
        let below = fill(cell, OVERFLOW_INDENT, OVERFLOW_INDENT);
        format!("{}\n{below}", row_start.trim_end())
    }
}

/// Wraps text as an indented paragraph, whose later lines are indented further.
pub(crate) fn wrapped(text: &str) -> String {
    fill(text, INDENT, HANGING_INDENT)
}

/// Wraps text as a paragraph that starts at the margin, and whose later lines are indented.
pub(super) fn hanging(text: &str) -> String {
    fill(text, "", HANGING_INDENT)
}

/// Wraps text as a paragraph with no indent.
pub(super) fn paragraph(text: &str) -> String {
    fill(text, "", "")
}

/// Wraps text to the terminal's width, and ends it with a newline. Words are never broken, so that
/// a path or a checksum can be copied.
fn fill(text: &str, first_indent: &str, later_indent: &str) -> String {
    let options = textwrap::Options::new(TERMINAL_WIDTH)
        .initial_indent(first_indent)
        .subsequent_indent(later_indent)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let protected = protect_spaces(&on_one_line(text));
    textwrap::fill(&protected, options).replace(NO_BREAK, " ") + "\n"
}

/// Replaces the spaces at which no line should end with [`NO_BREAK`]. They are those between
/// backticks, those round an equals sign, and the one before a per cent sign.
fn protect_spaces(text: &str) -> String {
    let mut protected = String::new();
    let mut is_in_backticks = false;
    for character in text.chars() {
        if character == '`' {
            is_in_backticks = !is_in_backticks;
        }
        if character == ' ' && is_in_backticks {
            protected.push_str(NO_BREAK);
        } else {
            protected.push(character);
        }
    }
    protected
        .replace(" = ", &format!("{NO_BREAK}={NO_BREAK}"))
        .replace(" %", &format!("{NO_BREAK}%"))
}
