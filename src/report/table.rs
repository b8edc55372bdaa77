//! Tables and paragraphs, for a terminal or a page.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Align {
    Left,
    Right,
}

/// A table for a terminal or a page. Its columns are added first, and then its rows.
pub(crate) struct TextTable {
    pub(super) columns: Vec<Align>,
    /// The first holds the headings.
    pub(super) rows: Vec<Vec<String>>,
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

/// An indented paragraph.
pub(super) fn wrapped(text: &str) -> String {
    let layout = textwrap::Options::new(100).initial_indent("  ").subsequent_indent("    ");
    textwrap::fill(text, layout.word_splitter(textwrap::WordSplitter::NoHyphenation)) + "\n"
}
