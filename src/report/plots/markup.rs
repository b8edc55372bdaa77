//! The pieces from which the HTML pages are built.
//!
//! Every function returns HTML. It escapes the text that it is given, so that a user's file name
//! cannot become markup. Only the parameters named `body` and `html` are taken as HTML already.

use crate::name::on_one_line;
use crate::report::table::{Align, TextTable};

/// A whole page, with its style sheet inline so that it needs no other file.
pub(super) fn page(title: &str, body: &[String]) -> String {
    let title = escaped(title);
    let style = include_str!("page.css");
    let body = body.join("\n");
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <title>{title}</title><style>\n{style}</style></head>\n\
         <body><h1>{title}</h1>\n{body}\n</body></html>\n"
    )
}

/// A heading over some HTML. A section with no content is left out.
pub(super) fn section(title: &str, html: &str) -> String {
    if html.is_empty() {
        return String::new();
    }
    format!("<h2>{}</h2>\n{html}\n", escaped(title))
}

/// A paragraph. `class` names classes of `page.css`, and may be empty.
pub(super) fn paragraph(class: &str, text: &str) -> String {
    format!("<p class=\"{class}\">{}</p>", escaped(text))
}

/// A bulleted list, or nothing if there are no items.
pub(super) fn bullets(items: impl IntoIterator<Item: AsRef<str>>) -> String {
    let mut html = String::new();
    for item in items {
        html += &format!("<li>{}</li>\n", escaped(item.as_ref()));
    }
    element_unless_empty("ul", &html)
}

/// A list of terms, each with its lines below it. Unlike a table of long texts, such a list suits
/// a narrow screen.
pub(super) fn definitions<Lines: IntoIterator<Item: AsRef<str>>>(
    entries: impl IntoIterator<Item = (impl AsRef<str>, Lines)>,
) -> String {
    let mut html = String::new();
    for (term, lines) in entries {
        html += &format!("<dt>{}</dt>", escaped(term.as_ref()));
        for line in lines {
            html += &format!("<dd>{}</dd>", escaped(line.as_ref()));
        }
        html += "\n";
    }
    element_unless_empty("dl", &html)
}

fn element_unless_empty(tag: &str, html: &str) -> String {
    if html.is_empty() {
        return String::new();
    }
    format!("<{tag}>{html}</{tag}>")
}

/// A table, inside a `div` that scrolls sideways on a narrow screen.
pub(super) fn table_html(table: &TextTable) -> String {
    let mut html = String::from("<div class=\"table\"><table>");
    for (index, row) in table.rows.iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        html += "<tr>";
        for (cell, alignment) in row.iter().zip(&table.columns) {
            let class = match alignment {
                Align::Left => " class=\"left\"",
                Align::Right => "",
            };
            html += &format!("<{tag}{class}>{}</{tag}>", escaped(cell));
        }
        html += "</tr>\n";
    }
    html + "</table></div>"
}

/// Escapes text for HTML or SVG.
pub(super) fn escaped(text: &str) -> String {
    // XML has no way to write control characters, which `on_one_line` spells out, or the
    // noncharacters U+FFFE and U+FFFF.
    on_one_line(text)
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
