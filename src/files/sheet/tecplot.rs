//! Tecplot's ASCII files, whose heading is a record, and whose rows may wrap or be packed by column.

use super::body::Body;
use super::cell::is_number;
use super::row::Row;
use super::title::side_in_title;
use crate::Error;
use crate::files::text::{Line, Text};

/// A value, and the line that it is on.
type Value<'a> = (&'a str, &'a Line<'a>);

/// A zone's record, in capitals and without blanks, and its values.
#[derive(Default)]
struct Zone<'a> {
    record: String,
    values: Vec<Value<'a>>,
}

/// The heading and the rows, or `None` if this is not a Tecplot file.
pub(super) fn read(text: &Text, content: &[Line]) -> Result<Option<(Row, Body)>, Error> {
    let is_variables =
        |line: &Line| after_keyword(line, "VARIABLES").is_some_and(|rest| rest.starts_with('='));
    let Some(start) = content.iter().position(is_variables) else { return Ok(None) };
    // Each further name may have a line of its own.
    let more = content[start + 1..].iter().take_while(|line| line.text.trim_start().starts_with('"'));
    let first_names = content[start].text.split_once('=').map_or("", |(_, names)| names);
    let names =
        more.clone().map(|line| line.text).fold(first_names.to_string(), |all, line| all + " " + line);
    let header = Row::of_cells(&content[start], variables(&names));

    let mut body = Body::default();
    for zone in zones(&content[start + 1 + more.count()..]) {
        let rows = zone.rows(header.cells.len().max(1)).map_err(|cause| {
            let span = zone.values.last().map_or(header.span.clone(), |(_, line)| line.span());
            text.error_at(span, cause, "export one curve a zone, with every variable at its nodes")
        })?;
        let block = body.sides.len();
        body.rows.extend(rows.into_iter().map(|row| Row { block, ..row }));
        body.sides.push(zone.title().and_then(side_in_title));
    }
    Ok(Some((header, body)))
}

fn after_keyword<'a>(line: &Line<'a>, keyword: &str) -> Option<&'a str> {
    let (start, rest) = line.text.trim_start().split_at_checked(keyword.len())?;
    start.eq_ignore_ascii_case(keyword).then_some(rest.trim_start())
}

fn variables(names: &str) -> Vec<String> {
    match names.contains('"') {
        true => names.split('"').skip(1).step_by(2).map(Into::into).collect(),
        false => fields(names).map(Into::into).collect(),
    }
}

fn fields(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', ',']).filter(|field| !field.is_empty())
}

/// The zones that have values. Any line that does not start with a number is part of a record.
fn zones<'a>(lines: &'a [Line<'a>]) -> Vec<Zone<'a>> {
    let mut zones = vec![Zone::default()];
    for line in lines.iter().filter(|line| !line.text.trim_start().starts_with('#')) {
        if after_keyword(line, "ZONE").is_some_and(|rest| !rest.to_uppercase().starts_with("TYPE")) {
            zones.push(Zone::default());
        }
        let Some(zone) = zones.last_mut() else { continue };
        if zone.values.is_empty() && !fields(line.text).next().is_some_and(is_number) {
            let keys = line.text.to_uppercase().replace('=', " = ");
            zone.record +=
                &fields(&keys).map(|field| format!("{field} ")).collect::<String>().replace(" = ", "=");
        } else {
            zone.values.extend(fields(line.text).map(|value| (value, line)));
        }
    }
    zones.retain(|zone| !zone.values.is_empty());
    zones
}

impl Zone<'_> {
    fn value(&self, keys: &[&str]) -> Option<&str> {
        let mut pairs = self.record.split(' ').filter_map(|pair| pair.split_once('='));
        pairs.find(|(key, _)| keys.contains(key)).map(|(_, value)| value)
    }

    fn count(&self, keys: &[&str]) -> Option<usize> {
        self.value(keys)?.parse().ok()
    }

    fn title(&self) -> Option<&str> {
        let quoted = self.record.split_once(" T=\"").and_then(|(_, rest)| rest.split('"').next());
        quoted.or(self.value(&["T"]))
    }

    /// A row for each node. The list of elements that follows the nodes of a mesh holds no values.
    fn rows(&self, width: usize) -> Result<Vec<Row>, String> {
        if self.record.contains("CELLCENTERED") || self.record.contains("VARSHARELIST") {
            return Err("this zone has variables at its cells' centres, or shares some with another".into());
        }
        let along = |key| self.count(&[key]).unwrap_or(1);
        let ordered = self.count(&["I"]).map(|i| i.saturating_mul(along("J")).saturating_mul(along("K")));
        let mesh_nodes = self.count(&["N", "NODES"]);
        let (found, nodes) = (self.values.len(), mesh_nodes.or(ordered).unwrap_or(self.values.len() / width));
        let needed = nodes.saturating_mul(width);
        if found < needed || (found > needed && mesh_nodes.is_none()) {
            return Err(format!("this zone has {found} values, and {nodes} rows of {width} need {needed}"));
        }
        let by_column = self.value(&["DATAPACKING", "F"]).is_some_and(|packing| packing.ends_with("BLOCK"));
        let row = |node: usize| {
            let value = |column: usize| {
                self.values[if by_column { column * nodes + node } else { node * width + column }]
            };
            Row::of_cells(value(0).1, (0..width).map(|column| value(column).0.into()).collect())
        };
        Ok((0..nodes).map(row).collect())
    }
}
