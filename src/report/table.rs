//! Tables and paragraphs, for a terminal or a page.

use crate::name::on_one_line;

/// The columns of the narrowest usual terminal.
const WIDTH: usize = 80;
const INDENT: &str = "  ";
/// Stands for a space at which no line may end. No text holds it, once its control characters are escaped.
const NO_BREAK: &str = "\u{1}";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Align {
    Left,
    Right,
}

/// A table for a terminal or a page. Its columns are added first, and then its rows.
#[derive(Clone)]
pub(crate) struct TextTable {
    pub(super) columns: Vec<Align>,
    /// The first holds the headings.
    pub(super) rows: Vec<Vec<String>>,
}

impl TextTable {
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
        self.rows[0].extend(headings.into_iter().map(|heading| heading.to_string()));
        self.columns.resize(self.rows[0].len(), align);
        self
    }

    /// Adds a row. Cells past the last column are ignored.
    pub fn row(&mut self, cells: impl IntoIterator<Item: ToString>) {
        let mut cells: Vec<String> = cells
            .into_iter()
            .map(|cell| on_one_line(&cell.to_string()).into())
            .collect();
        cells.resize(self.columns.len(), String::new());
        self.rows.push(cells);
    }

    /// The table within the terminal's width, as far as that can be had with every column: by wrapping
    /// a last column of text, or else by closing the gaps.
    pub fn render(&self) -> String {
        let widths = self.widths();
        let wraps = self.columns.last() == Some(&Align::Left);
        let gap = if wraps || self.width(2) <= WIDTH {
            "  "
        } else {
            " "
        };
        let mut text = String::new();
        for row in &self.rows {
            let padded = |((cell, &width), align): ((&String, &usize), &Align)| match align {
                Align::Left => format!("{cell:<width$}{gap}"),
                Align::Right => format!("{cell:>width$}{gap}"),
            };
            let cells = row
                .iter()
                .zip(&widths)
                .zip(&self.columns)
                .take(row.len() - usize::from(wraps));
            let start = INDENT.to_string() + &cells.map(padded).collect::<String>();
            text += ended(
                &start,
                row.last().filter(|_| wraps).map_or("", String::as_str),
            )
            .trim_end();
            text.push('\n');
        }
        text
    }

    /// The same, but columns with these headings are left out in turn until it fits. A line says
    /// which, and names the flag that gives them.
    pub fn render_without(mut self, spare: &[impl AsRef<str>], flag: &str) -> String {
        let mut left_out = Vec::new();
        for heading in spare.iter().map(AsRef::as_ref) {
            let column = self.rows[0].iter().position(|own| own == heading);
            if let Some(column) = column.filter(|_| self.width(1) > WIDTH) {
                self.columns.remove(column);
                self.rows
                    .iter_mut()
                    .for_each(|row| drop(row.remove(column)));
                left_out.push(heading);
            }
        }
        let note = format!(
            "Left out to fit {WIDTH} columns: {}. {flag} has them all.",
            left_out.join(", ")
        );
        self.render()
            + &if left_out.is_empty() {
                String::new()
            } else {
                wrapped(&note)
            }
    }

    fn widths(&self) -> Vec<usize> {
        let width = |column: usize| {
            self.rows
                .iter()
                .map(|row| row[column].chars().count())
                .max()
        };
        (0..self.columns.len()).filter_map(width).collect()
    }

    fn width(&self, gap: usize) -> usize {
        INDENT.len()
            + self.widths().iter().sum::<usize>()
            + gap * self.columns.len().saturating_sub(1)
    }
}

/// The start of a row, and its last cell wrapped behind it. A word that is too long for that, such as a
/// checksum, moves the cell to lines of its own.
fn ended(start: &str, last: &str) -> String {
    let taken = start.chars().count();
    let fits = |text: &str| taken + text.chars().count() <= WIDTH;
    if last.is_empty() || fits(last) {
        format!("{start}{last}")
    } else if last.split(' ').all(fits) {
        filled(last, start, &" ".repeat(taken))
    } else {
        format!("{}\n{}", start.trim_end(), filled(last, "      ", "      "))
    }
}

/// An indented paragraph, whose later lines hang.
pub(crate) fn wrapped(text: &str) -> String {
    filled(text, INDENT, "    ")
}

/// A paragraph at the margin.
pub(super) fn paragraph(text: &str) -> String {
    filled(text, "", "")
}

/// Words are never broken, so that a path or a checksum can be copied.
fn filled(text: &str, first_indent: &str, indent: &str) -> String {
    let layout = textwrap::Options::new(WIDTH)
        .initial_indent(first_indent)
        .subsequent_indent(indent);
    let layout = layout
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(&glued(&on_one_line(text)), layout).replace(NO_BREAK, " ") + "\n"
}

/// No line should end inside `a command`, or in `x = 1` or `5 %`.
fn glued(text: &str) -> String {
    let glue = |text: &str| text.replace(' ', NO_BREAK);
    let parts = text
        .split('`')
        .enumerate()
        .map(|(i, part)| if i % 2 == 1 { glue(part) } else { part.into() });
    let text = parts.collect::<Vec<_>>().join("`");
    [" = ", " %"]
        .into_iter()
        .fold(text, |text, pattern| text.replace(pattern, &glue(pattern)))
}
