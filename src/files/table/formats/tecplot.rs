//! Reads Tecplot's ASCII files.
//!
//! ```text
//! VARIABLES = "x", "p"
//! ZONE T="suction side", I=2, DATAPACKING=POINT
//! 0.0  300000
//! 0.1  250000
//! ```
//!
//! A file is a series of sections, each of which starts with a keyword. Each zone becomes a curve.
//! A zone's values may wrap over lines in any way. They are packed either by point, which is one
//! row after another, or by block, which is one column after another.

use std::iter::repeat_n;

use crate::Error;
use crate::files::table::cell::{Cell, is_number, parse_number};
use crate::files::table::grid::{Curve, Grid, Row, list_columns};
use crate::files::table::record::Record;
use crate::files::table::request::Request;
use crate::files::text::Text;

/// The keywords that start a section, and the kind of section that each starts.
const KEYWORDS: [(&str, SectionKind); 9] = [
    ("VARIABLES", SectionKind::Variables),
    ("ZONE", SectionKind::Zone),
    ("GEOMETRY", SectionKind::Geometry),
    ("TITLE", SectionKind::Annotation),
    ("FILETYPE", SectionKind::Annotation),
    ("TEXT", SectionKind::Annotation),
    ("CUSTOMLABELS", SectionKind::Annotation),
    ("DATASETAUXDATA", SectionKind::Annotation),
    ("VARAUXDATA", SectionKind::Annotation),
];
/// The most values that a file may have. Only repeat counts, as in `200*0.5`, let a file that is
/// within the limit on bytes exceed this.
const MAX_VALUES: usize = 1 << 21;
/// If the lines do not show a zone's packing, the packing whose columns are this many times
/// smoother is taken.
const SMOOTHER: f64 = 1.5;
/// If every line looks like one row, packing by block is taken only if it is this many times
/// smoother.
const FAR_SMOOTHER: f64 = 2.0;
/// If every line looks like one row, smoothness overrules that only with at least this many rows.
const MIN_ROWS_TO_OVERRULE: usize = 12;

pub(super) fn read(text: &Text, records: &[Record], _: &Request) -> Result<Option<Grid>, Error> {
    let Some(start) = records.iter().position(declares_variables) else {
        return Ok(None);
    };
    let Some(sections) = split_sections(&records[start..]) else {
        return Err(Error::in_file(
            &text.path,
            format_args!("the file has more than the limit of {MAX_VALUES} values"),
            "thin it out",
        ));
    };
    let names = sections[0].variable_names();

    // A section's title is its setting `T`.
    let mut curves = Vec::new();
    for section in &sections {
        let refuse = |cause: String| {
            let remedy = "export one curve for each zone, with every variable at its nodes, and \
                          with DATAPACKING given";
            text.error_on_line(section.line, cause, remedy)
                .with_note(&list_columns(&names))
        };
        match section.kind {
            SectionKind::Variables if section.variable_names() != names => {
                return Err(refuse("these variables differ from those above".into()));
            }
            SectionKind::Variables | SectionKind::Zone => curves.push(Curve {
                title: unquoted(section.setting(&["T"]).unwrap_or_default()).into(),
                rows: section.rows(names.len()).map_err(refuse)?,
            }),
            SectionKind::Geometry | SectionKind::Annotation => {}
        }
    }
    Ok(Some(Grid::of_curves(names, sections[0].line, curves)))
}

/// Whether a line starts with `VARIABLES =`, which is how a Tecplot file is recognised.
fn declares_variables(record: &Record) -> bool {
    // Most lines fail this cheap test, and need not be split.
    if !record.text.trim_start().starts_with(['V', 'v']) {
        return false;
    }
    match tokens(record.text)[..] {
        [keyword, "=", ..] => keyword.eq_ignore_ascii_case("VARIABLES"),
        _ => false,
    }
}

/// Splits a line at blanks and commas, and makes each `=` a token. Text in quotes or brackets is
/// not split.
fn tokens(line: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut token_start = 0;
    let mut open_quote = None;
    let mut bracket_depth = 0_usize;
    for (index, c) in line.char_indices() {
        if let Some(quote) = open_quote {
            if c == quote {
                open_quote = None;
            }
            continue;
        }
        match c {
            '"' => open_quote = Some(c),
            // Inside a word, this character is an apostrophe.
            '\'' if index == token_start => open_quote = Some(c),
            '(' | '[' => bracket_depth += 1,
            ')' | ']' => bracket_depth = bracket_depth.saturating_sub(1),
            ' ' | '\t' | ',' | '=' if bracket_depth == 0 => {
                tokens.push(&line[token_start..index]);
                if c == '=' {
                    tokens.push("=");
                }
                token_start = index + 1;
            }
            _ => {}
        }
    }
    tokens.push(&line[token_start..]);
    tokens.retain(|token| !token.is_empty());
    tokens
}

fn unquoted(token: &str) -> &str {
    token.trim_matches(['"', '\'']).trim()
}

/// Splits a token such as `3*0.5` into a count and a value. Any other token counts once.
fn split_repeat(token: &str) -> (usize, &str) {
    if let Some((count, value)) = token.split_once('*')
        && let Ok(count) = count.parse()
    {
        return (count, value);
    }
    (1, token)
}

/// Groups the lines into sections. The first line must start one. Returns `None` if there are more
/// than [`MAX_VALUES`] values.
fn split_sections<'a>(records: &[Record<'a>]) -> Option<Vec<Section<'a>>> {
    let mut sections: Vec<Section> = Vec::new();
    let mut values_left = MAX_VALUES;
    for record in records {
        if record.text.trim_start().starts_with('#') {
            continue;
        }
        let mut tokens = tokens(record.text);
        let first_token = tokens.first().copied().unwrap_or_default();

        let keyword = KEYWORDS
            .iter()
            .find(|(keyword, _)| keyword.eq_ignore_ascii_case(first_token));
        if let Some(&(_, kind)) = keyword {
            sections.push(Section::new(kind, record.line, tokens.split_off(1)));
            continue;
        }

        // Values may follow the variables without a `ZONE` line, even after a title or a text.
        if sections.last()?.kind == SectionKind::Annotation && is_number(first_token) {
            sections.push(Section::new(SectionKind::Zone, record.line, Vec::new()));
        }

        let section = sections.last_mut()?;
        let (_, first_value) = split_repeat(first_token);
        if section.values.is_empty() && !is_number(first_value) {
            section.header.extend(tokens);
            continue;
        }
        for token in tokens {
            let (count, text) = split_repeat(token);
            values_left = values_left.checked_sub(count)?;
            let value = RawValue {
                text,
                line: record.line,
            };
            section.values.extend(repeat_n(value, count));
        }
    }
    Some(sections)
}

#[derive(Clone, Copy, PartialEq)]
enum SectionKind {
    /// The names of the columns. Values may follow directly.
    Variables,
    /// A zone's settings, and then its values.
    Zone,
    /// A drawing on the plot, whose numbers are not data.
    Geometry,
    /// A title or other text, which has no lines of numbers.
    Annotation,
}

/// A keyword, and everything up to the next one. Tecplot's manual calls this a record.
struct Section<'a> {
    kind: SectionKind,
    line: usize,
    /// The tokens between the keyword and the first value, which may be on several lines.
    header: Vec<&'a str>,
    values: Vec<RawValue<'a>>,
}

/// A value as it is written, and the line that it is on.
#[derive(Clone, Copy)]
struct RawValue<'a> {
    text: &'a str,
    line: usize,
}

impl<'a> Section<'a> {
    fn new(kind: SectionKind, line: usize, header: Vec<&'a str>) -> Self {
        Self {
            kind,
            line,
            header,
            values: Vec::new(),
        }
    }

    /// The names in a `VARIABLES` section. A unit in brackets belongs to the name before it.
    fn variable_names(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for &token in self.header.iter().filter(|&&token| token != "=") {
            if token.starts_with(['(', '['])
                && let Some(name) = names.last_mut()
            {
                name.push(' ');
                name.push_str(token);
            } else {
                // Names in quotes may touch, as in `"x""y"`.
                names.extend(token.split("\"\"").map(|name| unquoted(name).to_string()));
            }
        }
        names
    }

    /// The value of the first `KEY=VALUE` in the header that has one of these keys.
    fn setting(&self, keys: &[&str]) -> Option<&str> {
        for window in self.header.windows(3) {
            if let [key, "=", value] = *window
                && keys.iter().any(|wanted| wanted.eq_ignore_ascii_case(key))
            {
                return Some(value);
            }
        }
        None
    }

    fn integer_setting(&self, keys: &[&str]) -> Option<usize> {
        self.setting(keys)?.parse().ok()
    }

    /// The number of nodes of an ordered zone, I × J × K, if the header gives I.
    fn ordered_node_count(&self) -> Option<usize> {
        let i = self.integer_setting(&["I"])?;
        let j = self.integer_setting(&["J"]).unwrap_or(1);
        let k = self.integer_setting(&["K"]).unwrap_or(1);
        Some(i.saturating_mul(j).saturating_mul(k))
    }

    /// Whether a list such as `PASSIVEVARLIST=[2,4-6]` says that the zone has no values for the
    /// column with this index. The list counts columns from 1.
    fn is_passive(&self, column: usize) -> bool {
        let list = self.setting(&["PASSIVEVARLIST"]).unwrap_or_default();
        let mut ranges = list.trim_matches(['(', '[', ']', ')']).split(',');
        ranges.any(|range| {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            match (first.trim().parse::<usize>(), last.trim().parse()) {
                (Ok(first), Ok(last)) => (first..=last).contains(&(column + 1)),
                _ => false,
            }
        })
    }

    /// Makes a row for each of the zone's nodes. On failure, it returns the cause.
    fn rows(&self, column_count: usize) -> Result<Vec<Row>, String> {
        let location = self.setting(&["VARLOCATION"]).unwrap_or_default();
        let is_cell_centred = location.to_uppercase().contains("CELLCENTERED");
        if is_cell_centred || self.setting(&["VARSHARELIST"]).is_some() {
            return Err(
                "this zone has variables at its cells' centres, or shares some with another".into(),
            );
        }

        let active_columns: Vec<usize> = (0..column_count)
            .filter(|&column| !self.is_passive(column))
            .collect();
        let width = active_columns.len();
        let found = self.values.len();
        if found == 0 || width == 0 {
            return Ok(Vec::new());
        }

        // A finite-element mesh states its nodes as N, and an ordered zone as I, J and K.
        let mesh_nodes = self.integer_setting(&["N", "NODES"]);
        let stated_nodes = mesh_nodes.or(self.ordered_node_count());
        let nodes = stated_nodes.unwrap_or(found / width);
        let needed = nodes.saturating_mul(width);
        // A mesh lists its elements after its nodes, so only a mesh may have numbers left over.
        let has_too_many = found > needed && mesh_nodes.is_none();
        if found < needed || has_too_many || nodes.saturating_mul(column_count) > MAX_VALUES {
            return Err(format!(
                "this zone has {found} values, and {nodes} rows of {width} need {needed}"
            ));
        }

        let zone = ZoneValues {
            values: &self.values[..needed],
            nodes,
            width,
        };
        // `F` is the older key, with values such as `POINT` and `FEBLOCK`.
        let packing = match self.setting(&["DATAPACKING", "F"]) {
            Some(name) if name.to_uppercase().ends_with("BLOCK") => Packing::Block,
            Some(_) => Packing::Point,
            None if stated_nodes.is_none() => Packing::Point,
            None => zone
                .infer_packing()
                .ok_or("this zone does not say whether it is packed by point or by block")?,
        };

        let row = |node: usize| {
            let line = zone.value(packing, node, 0).line;
            let mut cells = vec![Cell::empty(line); column_count];
            for (variable, &column) in active_columns.iter().enumerate() {
                let value = zone.value(packing, node, variable);
                cells[column] = Cell::parse(value.text, value.line);
            }
            Row::new(line, cells)
        };
        Ok((0..nodes).map(row).collect())
    }
}

/// The order in which a zone lists its values.
#[derive(Clone, Copy)]
enum Packing {
    /// All the variables of one node, and then those of the next.
    Point,
    /// One variable at all the nodes, and then the next variable.
    Block,
}

/// The values of a zone, which are `width` variables at each of its `nodes`.
struct ZoneValues<'a> {
    values: &'a [RawValue<'a>],
    nodes: usize,
    width: usize,
}

impl ZoneValues<'_> {
    fn value(&self, packing: Packing, node: usize, variable: usize) -> RawValue<'_> {
        match packing {
            Packing::Point => self.values[node * self.width + variable],
            Packing::Block => self.values[variable * self.nodes + node],
        }
    }

    /// Infers the packing of a zone that does not state it, or returns `None` if that is unclear.
    ///
    /// Tecplot's default is by block, but many programs that write by point do not say so. The line
    /// breaks are the first clue: a writer starts a new line for each node, or for each variable.
    /// The second clue is that the right packing gives smoother columns.
    fn infer_packing(&self) -> Option<Packing> {
        let indices = 0..self.values.len();
        let starts_line =
            |index: usize| index == 0 || self.values[index].line != self.values[index - 1].line;
        let breaks_every = |step: usize| indices.clone().step_by(step.max(1)).all(starts_line);
        let lines_fit_points = breaks_every(self.width);
        let lines_fit_blocks = breaks_every(self.nodes);
        let line_count = indices.clone().filter(|&index| starts_line(index)).count();

        // This is above 1 if packing by block gives the smoother columns.
        let block_advantage = self.roughness(Packing::Point) / self.roughness(Packing::Block);

        let is_by_block = if lines_fit_points && line_count == self.nodes {
            // Every line looks like one row.
            self.nodes >= MIN_ROWS_TO_OVERRULE && block_advantage > FAR_SMOOTHER
        } else if lines_fit_points != lines_fit_blocks {
            lines_fit_blocks
        } else if block_advantage.max(block_advantage.recip()) > SMOOTHER {
            // One packing, whichever it is, is clearly the smoother.
            block_advantage > 1.0
        } else {
            return None;
        };
        Some(if is_by_block {
            Packing::Block
        } else {
            Packing::Point
        })
    }

    /// The sum of the steps down every column. The wrong packing mixes the variables, and so has
    /// larger steps.
    fn roughness(&self, packing: Packing) -> f64 {
        let number = |node, variable| parse_number(self.value(packing, node, variable).text);
        let mut sum = 0.0;
        for variable in 0..self.width {
            for node in 1..self.nodes {
                if let Some(value) = number(node, variable)
                    && let Some(previous) = number(node - 1, variable)
                {
                    sum += (value - previous).abs();
                }
            }
        }
        sum
    }
}
