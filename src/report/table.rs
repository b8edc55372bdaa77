//! Aligned columns of text.

/// A table for a terminal. A column whose heading starts with `<` is aligned left; the rest, right.
pub(crate) struct TextTable {
    left: Vec<bool>,
    rows: Vec<Vec<String>>,
}

impl TextTable {
    pub fn new(headings: &[&str]) -> Self {
        let left = headings.iter().map(|heading| heading.starts_with('<')).collect();
        Self {
            left,
            rows: vec![headings.iter().map(|heading| heading.trim_start_matches('<').into()).collect()],
        }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item: ToString>) {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
    }

    pub fn render(&self) -> String {
        let width =
            |column: usize| self.rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max();
        let widths: Vec<usize> = (0..self.left.len()).filter_map(width).collect();
        let mut text = String::new();
        for row in &self.rows {
            let cell = |((cell, &width), &left): ((&String, &usize), &bool)| {
                if left { format!("  {cell:<width$}") } else { format!("  {cell:>width$}") }
            };
            text += row.iter().zip(&widths).zip(&self.left).map(cell).collect::<String>().trim_end();
            text.push('\n');
        }
        text
    }
}

/// A size to two digits, as `3.1e-4`.
pub(crate) fn size(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.1e}") }
}
