//! Tecplot's ASCII files, whose heading is a record, and whose values may wrap or be packed by column.

use crate::Error;
use crate::files::table::cell::{Cell, is_number, number};
use crate::files::table::grid::{Grid, Row};
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;

/// The words that start a record. Only the first two matter.
const KEYWORDS: [&str; 9] = [
    "VARIABLES",
    "ZONE",
    "TITLE",
    "FILETYPE",
    "TEXT",
    "GEOMETRY",
    "CUSTOMLABELS",
    "DATASETAUXDATA",
    "VARAUXDATA",
];
/// A file within the size limit has no more values than this, unless it repeats them as `200*0.5`.
const MAX_VALUES: usize = 1 << 21;
/// The right packing gives columns that are at least this many times smoother than the wrong one does…
const SMOOTHER: f64 = 1.5;
/// …but lines that look like rows are overruled only by this factor, and with so many rows.
const FAR_SMOOTHER: f64 = 2.0;
const ENOUGH_ROWS: usize = 12;

/// One of Tecplot's records.
#[derive(Default)]
struct Entry<'a> {
    keyword: &'static str,
    line: usize,
    /// What follows the keyword, on however many lines.
    header: Vec<&'a str>,
    /// Each with its line.
    values: Vec<(&'a str, usize)>,
}

pub(super) fn read(text: &Text, records: &[Record], _: &Request) -> Result<Option<Grid>, Error> {
    let is_variables = |record: &Record| matches!(tokens(record.text)[..], [word, "=", ..] if word.eq_ignore_ascii_case("VARIABLES"));
    let may_be =
        |record: &Record| record.text.trim_start().starts_with(['V', 'v']) && is_variables(record);
    let Some(start) = records.iter().position(may_be) else {
        return Ok(None);
    };
    let entries = entries(&records[start..]).ok_or_else(|| {
        Error::in_file(
            &text.path,
            format_args!("it has more than the limit of {MAX_VALUES} values"),
            "thin it out",
        )
    })?;
    let names = entries[0].names();
    let heading = Grid::of_curves(names.clone(), entries[0].line, Vec::new());
    let mut curves = Vec::new();
    for entry in entries
        .iter()
        .filter(|entry| KEYWORDS[..2].contains(&entry.keyword))
    {
        let rows = match entry.keyword == "VARIABLES" && entry.names() != names {
            true => Err("these variables are not those above".into()),
            false => entry.rows(names.len()),
        };
        let remedy =
            "export one curve a zone, with every variable at its nodes, and with DATAPACKING given";
        let rows = rows.map_err(|cause| {
            text.error_on_line(entry.line, cause, remedy)
                .having_found(&heading.found())
        })?;
        curves.push((
            unquoted(entry.setting(&["T"]).unwrap_or_default()).into(),
            rows,
        ));
    }
    Ok(Some(Grid::of_curves(names, heading.heading_line, curves)))
}

/// The words of a line, and each `=`. What stands in quotes or brackets is not split.
fn tokens(line: &str) -> Vec<&str> {
    let (mut tokens, mut start, mut quote, mut depth) = (Vec::new(), 0, None, 0_usize);
    for (at, c) in line.char_indices().chain([(line.len(), '\n')]) {
        match c {
            _ if quote.is_some() && c != '\n' => quote = quote.filter(|&open| open != c),
            '"' => quote = Some(c),
            '\'' if at == start => quote = Some(c),
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            ' ' | '\t' | ',' | '=' | '\n' if depth == 0 || c == '\n' => {
                tokens.extend([&line[start..at], if c == '=' { "=" } else { "" }]);
                start = at + 1;
            }
            _ => {}
        }
    }
    tokens.retain(|token| !token.is_empty());
    tokens
}

fn unquoted(token: &str) -> &str {
    token.trim_matches(['"', '\'']).trim()
}

/// None past the limit of values.
fn entries<'a>(records: &[Record<'a>]) -> Option<Vec<Entry<'a>>> {
    let (mut entries, mut room) = (Vec::<Entry>::new(), MAX_VALUES);
    for record in records
        .iter()
        .filter(|record| !record.text.trim_start().starts_with('#'))
    {
        let mut words = tokens(record.text);
        let first = words.first().copied().unwrap_or_default();
        if let Some(keyword) = KEYWORDS
            .into_iter()
            .find(|own| own.eq_ignore_ascii_case(first))
        {
            entries.push(Entry {
                keyword,
                line: record.line,
                header: words.split_off(1),
                values: Vec::new(),
            });
            continue;
        }
        // Values may follow the variables without a zone's record, and with other records between.
        if entries.last()?.keyword != "GEOMETRY"
            && !KEYWORDS[..2].contains(&entries.last()?.keyword)
            && is_number(first)
        {
            entries.push(Entry {
                keyword: "ZONE",
                line: record.line,
                ..Entry::default()
            });
        }
        let entry = entries.last_mut()?;
        if entry.values.is_empty() && !is_number(repeated(first).1) {
            entry.header.extend(words);
            continue;
        }
        for (count, value) in words.into_iter().map(repeated) {
            room = room.checked_sub(count)?;
            entry
                .values
                .extend(std::iter::repeat_n((value, record.line), count));
        }
    }
    Some(entries)
}

/// `3*0.5` is three values.
fn repeated(word: &str) -> (usize, &str) {
    word.split_once('*')
        .and_then(|(count, value)| Some((count.parse().ok()?, value)))
        .unwrap_or((1, word))
}

impl Entry<'_> {
    /// A unit in brackets belongs to the name before it.
    fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for &token in self.header.iter().filter(|&&token| token != "=") {
            match names.last_mut() {
                Some(name) if token.starts_with(['(', '[']) => *name += &format!(" {token}"),
                _ => names.extend(token.split("\"\"").map(|name| unquoted(name).to_string())),
            }
        }
        names
    }

    fn setting(&self, keys: &[&str]) -> Option<&str> {
        let is_wanted = |three: &&[&str]| {
            three[1] == "=" && keys.iter().any(|key| key.eq_ignore_ascii_case(three[0]))
        };
        self.header.windows(3).find(is_wanted).map(|three| three[2])
    }

    fn count(&self, keys: &[&str]) -> Option<usize> {
        self.setting(keys)?.parse().ok()
    }

    /// Whether `PASSIVEVARLIST=[2,4-6]` says that the zone has no values for a column.
    fn is_passive(&self, column: usize) -> bool {
        let list = self
            .setting(&["PASSIVEVARLIST"])
            .unwrap_or_default()
            .trim_matches(['(', '[', ']', ')']);
        list.split(',').any(|range| {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            let ends = first
                .trim()
                .parse::<usize>()
                .ok()
                .zip(last.trim().parse().ok());
            ends.is_some_and(|(first, last)| (first..=last).contains(&(column + 1)))
        })
    }

    /// A row for each node. The list of elements that follows the nodes of a mesh holds no values.
    fn rows(&self, columns: usize) -> Result<Vec<Row>, String> {
        let location = self
            .setting(&["VARLOCATION"])
            .unwrap_or_default()
            .to_uppercase();
        if location.contains("CELLCENTERED") || self.setting(&["VARSHARELIST"]).is_some() {
            return Err(
                "this zone has variables at its cells' centres, or shares some with another".into(),
            );
        }
        let active: Vec<usize> = (0..columns)
            .filter(|&column| !self.is_passive(column))
            .collect();
        let (width, found) = (active.len(), self.values.len());
        if found == 0 || width == 0 {
            return Ok(Vec::new());
        }
        let along = |key| self.count(&[key]).unwrap_or(1);
        let ordered = self
            .count(&["I"])
            .map(|i| i.saturating_mul(along("J")).saturating_mul(along("K")));
        let mesh_nodes = self.count(&["N", "NODES"]);
        let nodes = mesh_nodes.or(ordered).unwrap_or(found / width);
        let needed = nodes.saturating_mul(width);
        if found < needed
            || (found > needed && mesh_nodes.is_none())
            || nodes.saturating_mul(columns) > MAX_VALUES
        {
            return Err(format!(
                "this zone has {found} values, and {nodes} rows of {width} need {needed}"
            ));
        }
        let packed = Packed {
            values: &self.values[..needed],
            nodes,
            width,
        };
        let by_column = match self.setting(&["DATAPACKING", "F"]) {
            Some(packing) => packing.to_uppercase().ends_with("BLOCK"),
            None if mesh_nodes.or(ordered).is_none() => false,
            None => packed
                .is_by_column()
                .ok_or("this zone does not say whether it is packed by point or by block")?,
        };
        let row = |node: usize| {
            let line = packed.value(by_column, node, 0).1;
            let mut cells = vec![Cell::typed("", line); columns];
            for (place, &column) in active.iter().enumerate() {
                let (text, line) = packed.value(by_column, node, place);
                cells[column] = Cell::typed(text, line);
            }
            Row::new(line, cells)
        };
        Ok((0..nodes).map(row).collect())
    }
}

/// A zone's values.
struct Packed<'a> {
    values: &'a [(&'a str, usize)],
    nodes: usize,
    width: usize,
}

impl Packed<'_> {
    fn value(&self, by_column: bool, node: usize, column: usize) -> (&str, usize) {
        self.values[if by_column {
            column * self.nodes + node
        } else {
            node * self.width + column
        }]
    }

    /// Tecplot's default is by block, but many programs that write by point do not say so.
    fn is_by_column(&self) -> Option<bool> {
        let starts_line = |at: usize| at == 0 || self.values[at].1 != self.values[at - 1].1;
        let start_lines =
            |step: usize| (0..self.values.len()).step_by(step.max(1)).all(starts_line);
        let lines = (0..self.values.len()).filter(|&at| starts_line(at)).count();
        let gain = self.roughness(false) / self.roughness(true);
        match (start_lines(self.width), start_lines(self.nodes)) {
            (true, _) if lines == self.nodes => {
                Some(self.nodes >= ENOUGH_ROWS && gain > FAR_SMOOTHER)
            }
            (true, false) => Some(false),
            (false, true) => Some(true),
            _ => (gain.max(gain.recip()) > SMOOTHER).then_some(gain > 1.0),
        }
    }

    /// The sum of the steps down every column. The wrong packing mixes the variables, and so has larger ones.
    fn roughness(&self, by_column: bool) -> f64 {
        let at = |node: usize, column: usize| number(self.value(by_column, node, column).0);
        let steps =
            (0..self.width).flat_map(|column| (1..self.nodes).map(move |node| (node, column)));
        steps
            .filter_map(|(node, column)| Some((at(node, column)? - at(node - 1, column)?).abs()))
            .sum()
    }
}
