//! Text and tables as HTML, in which users' text stays text.

use crate::report::table::{Align, TextTable};

impl TextTable {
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
}

/// Text that stays text in HTML.
pub(super) fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// XML has no way to write control characters; plotters escapes the rest.
pub(super) fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { '\u{fffd}' } else { c })
        .collect()
}
