//! Text and tables as HTML, in which users' text stays text.

use crate::name::on_one_line;
use crate::report::table::{Align, TextTable};

/// A whole page that needs no other file. `body` is HTML already.
pub(super) fn page(title: &str, body: &[String]) -> String {
    let title = escaped(title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <title>{title}</title><style>\n{}</style></head>\n<body><h1>{title}</h1>\n{}\n</body></html>\n",
        include_str!("page.css"),
        body.join("\n")
    )
}

/// A heading over some HTML, or nothing if there is none.
pub(super) fn section(title: &str, html: &str) -> String {
    if html.is_empty() {
        String::new()
    } else {
        format!("<h2>{}</h2>\n{html}\n", escaped(title))
    }
}

/// A paragraph, with one of the style sheet's classes or none.
pub(super) fn paragraph(class: &str, text: &str) -> String {
    format!("<p class=\"{class}\">{}</p>", escaped(text))
}

pub(super) fn bullets(items: impl IntoIterator<Item: AsRef<str>>) -> String {
    enclosed(
        "ul",
        items
            .into_iter()
            .map(|item| format!("<li>{}</li>\n", escaped(item.as_ref())))
            .collect(),
    )
}

/// Terms, each with its lines below it. Unlike a table of long texts, this suits a narrow screen.
pub(super) fn definitions<Lines: IntoIterator<Item: AsRef<str>>>(
    entries: impl IntoIterator<Item = (impl AsRef<str>, Lines)>,
) -> String {
    let entries = entries.into_iter().map(|(term, lines)| {
        let lines: String = lines
            .into_iter()
            .map(|line| format!("<dd>{}</dd>", escaped(line.as_ref())))
            .collect();
        format!("<dt>{}</dt>{lines}\n", escaped(term.as_ref()))
    });
    enclosed("dl", entries.collect())
}

fn enclosed(tag: &str, html: String) -> String {
    if html.is_empty() {
        html
    } else {
        format!("<{tag}>{html}</{tag}>")
    }
}

impl TextTable {
    pub fn html(&self) -> String {
        let mut html = String::from("<div class=\"table\"><table>");
        for (number, row) in self.rows.iter().enumerate() {
            let tag = if number == 0 { "th" } else { "td" };
            let cell = |(cell, &align): (&String, &Align)| {
                let class = if align == Align::Left {
                    " class=\"left\""
                } else {
                    ""
                };
                format!("<{tag}{class}>{}</{tag}>", escaped(cell))
            };
            html += &format!(
                "<tr>{}</tr>\n",
                row.iter().zip(&self.columns).map(cell).collect::<String>()
            );
        }
        html + "</table></div>"
    }
}

/// Text that stays text in HTML and SVG.
pub(super) fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// XML has no way to write control characters, nor these two.
fn printable(text: &str) -> String {
    on_one_line(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
