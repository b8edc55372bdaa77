//! Tables and paragraphs, for a terminal or a page.

use super::chart::printable;

#[derive(Clone, Copy, PartialEq)]
enum Align {
    Left,
    Right,
}

/// A table for a terminal or a page. Its columns are added first, and then its rows.
pub(crate) struct TextTable {
    columns: Vec<Align>,
    /// The first holds the headings.
    rows: Vec<Vec<String>>,
}

impl TextTable {
    pub fn new() -> Self {
        Self { columns: Vec::new(), rows: vec![Vec::new()] }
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

    pub fn row(&mut self, cells: impl IntoIterator<Item: ToString>) {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
    }

    pub fn html(&self) -> String {
        let mut html = String::from("<div class=\"table\"><table>");
        for (number, row) in self.rows.iter().enumerate() {
            let tag = if number == 0 { "th" } else { "td" };
            let cell = |(cell, &align): (&String, &Align)| {
                let class = if align == Align::Left { " class=\"left\"" } else { "" };
                format!("<{tag}{class}>{}</{tag}>", escaped(cell))
            };
            html += &format!("<tr>{}</tr>\n", row.iter().zip(&self.columns).map(cell).collect::<String>());
        }
        html + "</table></div>"
    }

    pub fn render(&self) -> String {
        let width =
            |column: usize| self.rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max();
        let widths: Vec<usize> = (0..self.columns.len()).filter_map(width).collect();
        let mut text = String::new();
        for row in &self.rows {
            let cell = |((cell, &width), align): ((&String, &usize), &Align)| match align {
                Align::Left => format!("  {cell:<width$}"),
                Align::Right => format!("  {cell:>width$}"),
            };
            text += row.iter().zip(&widths).zip(&self.columns).map(cell).collect::<String>().trim_end();
            text.push('\n');
        }
        text
    }
}

/// A size to two digits, as `3.1e-4`.
pub(crate) fn size(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.1e}") }
}

/// A relative size: `12 %` or `0.34 %`, and below 0.01 % a plain fraction.
pub(crate) fn percent(fraction: f64) -> String {
    match 100.0 * fraction {
        value @ 10.0.. => format!("{value:.0} %"),
        value @ 1.0.. => format!("{value:.1} %"),
        value @ 0.1.. => format!("{value:.2} %"),
        value @ 0.01.. => format!("{value:.3} %"),
        _ => size(fraction),
    }
}

/// An indented paragraph.
pub(super) fn wrapped(text: &str) -> String {
    let layout = textwrap::Options::new(100).initial_indent("  ").subsequent_indent("    ");
    textwrap::fill(text, layout.word_splitter(textwrap::WordSplitter::NoHyphenation)) + "\n"
}

/// Text that stays text in HTML.
pub(super) fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
