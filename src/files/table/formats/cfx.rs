//! CFD-Post's exports: plain text in sections, such as `[Name]`, `[Data]` and `[Lines]`.

use super::text;
use crate::Error;
use crate::files::table::grid::Grid;
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;

/// The last two list the mesh, which holds no values.
const SECTIONS: [&str; 4] = ["[Name]", "[Data]", "[Lines]", "[Faces]"];

pub(super) fn read(
    text: &Text,
    records: &[Record],
    request: &Request,
) -> Result<Option<Grid>, Error> {
    let is_mark = |record: &Record| SECTIONS.contains(&record.as_title());
    if !records.iter().any(is_mark) {
        return Ok(None);
    }
    let has_data_mark = records.iter().any(|record| record.as_title() == "[Data]");
    let (mut title, mut parts) = ("", Vec::new());
    for section in records.chunk_by(|_, next| !is_mark(next)) {
        match section[0].as_title() {
            "[Name]" => title = section.get(1).map_or("", Record::as_title),
            "[Data]" => parts.push((title, text::read(text, &section[1..], request)?)),
            _ if !has_data_mark && !is_mark(&section[0]) => {
                parts.push((title, text::read(text, section, request)?))
            }
            _ => {}
        }
    }
    let [(_, first), _, ..] = &parts[..] else {
        return Ok(parts.pop().map(|(_, grid)| grid));
    };
    if let Some((_, other)) = parts.iter().find(|(_, own)| own.names != first.names) {
        let remedy = "export the same variables for each location";
        return Err(text.error_on_line(
            other.heading_line,
            "these columns are not those above",
            remedy,
        ));
    }
    let curves = parts
        .iter()
        .map(|(title, grid)| (title.to_string(), grid.rows().cloned().collect()))
        .collect();
    Ok(Some(Grid {
        is_named: first.is_named,
        skipped: parts
            .iter()
            .flat_map(|(_, grid)| grid.skipped.clone())
            .collect(),
        ..Grid::of_curves(first.names.clone(), first.heading_line, curves)
    }))
}
