//! What every format gives: a heading, and blocks of rows under their titles.

use super::cell::{Cell, Value};
use super::title::{Face, faces_of_curves, without_face};

/// A message lists no more names than this.
const MAX_NAMES_LISTED: usize = 30;

#[derive(Clone)]
pub(crate) struct Row {
    pub line: usize,
    pub(super) cells: Vec<Cell>,
    /// Which of a table's blocks it is in.
    pub block: usize,
}

impl Row {
    pub(super) fn new(line: usize, cells: Vec<Cell>) -> Self {
        Self {
            line,
            cells,
            block: 0,
        }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| cell.text.as_str())
    }

    /// How many of its cells are numbers.
    pub(super) fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_number()).count()
    }

    /// How many of its cells are not empty.
    pub(super) fn filled(&self) -> usize {
        self.texts().filter(|text| !text.is_empty()).count()
    }

    /// How many hold something other than a number or a mark for a missing one.
    pub(super) fn words(&self) -> usize {
        self.cells
            .iter()
            .filter(|cell| cell.value == Value::Words)
            .count()
    }
}

/// A zone, a curve, or the rows between two blank lines or titles.
#[derive(Default)]
pub(super) struct Block {
    /// It is empty for a curve that has none, and None for rows that are only set apart by a blank line.
    pub title: Option<String>,
    /// The face of the blade that its title names.
    pub face: Option<Face>,
    pub rows: Vec<Row>,
}

/// What a format says beyond its cells.
#[derive(Default, Clone, Copy)]
pub(crate) struct Hints {
    /// Whether rows that go round the blade have the upper surface first.
    pub lists_upper_first: bool,
    /// Whether a Cp is 1 − (U/U₁)².
    pub has_incompressible_cp: Option<Evidence>,
    /// A cascade's pitch, in the unit of the coordinates.
    pub pitch: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Evidence {
    Likely,
    Certain,
}

#[derive(Default)]
pub(super) struct Grid {
    pub names: Vec<String>,
    pub heading_line: usize,
    /// Whether the names mean something to the reader. If not, they only serve in messages.
    pub is_named: bool,
    pub blocks: Vec<Block>,
    /// The lines that hold numbers, and are not rows.
    pub skipped: Vec<usize>,
    pub hints: Hints,
}

impl Grid {
    /// A grid of curves that the format sets apart, each with its title.
    pub fn of_curves(
        names: Vec<String>,
        heading_line: usize,
        curves: Vec<(String, Vec<Row>)>,
    ) -> Self {
        let faces = faces_of_curves(
            &curves
                .iter()
                .map(|(title, _)| title.as_str())
                .collect::<Vec<_>>(),
        );
        let block = |((title, rows), face)| Block {
            title: Some(title),
            face,
            rows,
        };
        let blocks = curves
            .into_iter()
            .zip(faces)
            .map(block)
            .filter(|block| !block.rows.is_empty())
            .collect();
        Self {
            names,
            heading_line,
            is_named: true,
            blocks,
            ..Self::default()
        }
    }

    pub fn numbered_names(count: usize) -> Vec<String> {
        (1..=count)
            .map(|number| format!("column {number}"))
            .collect()
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.blocks.iter().flat_map(|block| &block.rows)
    }

    /// If names such as `Mach SS` and `Mach PS` differ only in their side, each side becomes a curve. Columns that name
    /// no side belong to both.
    pub fn with_sides_stacked(self) -> Self {
        let split: Vec<_> = self.names.iter().map(|name| without_face(name)).collect();
        let mut faces: Vec<Face> = Vec::new();
        for &(_, face) in split.iter().flatten() {
            faces.extend((!faces.contains(&face)).then_some(face));
        }
        let columns = |face: Face| -> Vec<(usize, String)> {
            let own = |(at, name): (usize, &String)| match &split[at] {
                Some((rest, own)) => (*own == face).then(|| (at, rest.clone())),
                None => Some((at, name.clone())),
            };
            let mut columns: Vec<_> = self.names.iter().enumerate().filter_map(own).collect();
            columns.sort_by(|a, b| a.1.cmp(&b.1));
            columns
        };
        let [one, other] = faces[..] else { return self };
        let [(first, names), (second, other_names)]: [(Vec<usize>, Vec<String>); 2] =
            [one, other].map(|face| columns(face).into_iter().unzip());
        if !one.is_opposite(other) || names != other_names {
            return self;
        }
        let curves = [(one, first), (other, second)]
            .map(|(face, group)| (face.title().into(), self.series(&group)));
        Self {
            skipped: self.skipped,
            ..Self::of_curves(names, self.heading_line, curves.into())
        }
    }

    /// The rows of some columns, less those that are empty there.
    fn series(&self, columns: &[usize]) -> Vec<Row> {
        let cell = |row: &Row, at: usize| {
            row.cells
                .get(at)
                .cloned()
                .unwrap_or(Cell::typed("", row.line))
        };
        let rows = self
            .rows()
            .map(|row| Row::new(row.line, columns.iter().map(|&at| cell(row, at)).collect()));
        rows.filter(|row| row.filled() > 0).collect()
    }

    /// If the heading is one group of names over again, each group becomes a curve. `titles` stand over the columns.
    pub fn with_series_stacked(self, titles: &[&str]) -> Self {
        let named: Vec<usize> = (0..self.names.len())
            .filter(|&at| !["", "-"].contains(&self.names[at].as_str()))
            .collect();
        let name = |at: &usize| &self.names[*at];
        let width = named
            .iter()
            .skip(1)
            .position(|at| name(at) == name(&named[0]))
            .map_or(0, |at| at + 1);
        if width < 2
            || !named
                .chunks(width)
                .all(|group| group.iter().map(name).eq(named[..width].iter().map(name)))
        {
            return self;
        }
        let series = |group: &[usize]| {
            let title = group
                .iter()
                .filter_map(|&at| titles.get(at))
                .find(|title| !title.is_empty());
            (title.unwrap_or(&"").to_string(), self.series(group))
        };
        let mut curves: Vec<_> = named.chunks(width).map(series).collect();
        curves.dedup_by(|a, b| {
            a.1.iter()
                .flat_map(Row::texts)
                .eq(b.1.iter().flat_map(Row::texts))
        });
        let names = named[..width].iter().map(|at| name(at).clone()).collect();
        Self {
            skipped: self.skipped,
            ..Self::of_curves(names, self.heading_line, curves)
        }
    }

    /// Its columns and its curves, for an error.
    pub fn found(&self) -> String {
        let mut found = format!(
            "the columns are {}",
            listed(self.names.iter().map(|name| format!("`{name}`")))
        );
        if self
            .blocks
            .iter()
            .skip(1)
            .any(|block| block.title.is_some())
        {
            let curve = |(block, number): (&Block, usize)| match block.title.as_deref() {
                None | Some("") => format!("#{number}"),
                Some(title) => format!("#{number} `{title}`"),
            };
            let curves = listed(self.blocks.iter().zip(1..).map(curve));
            found += &format!(
                "; the zones or curves are {curves}. Behind the file's name, #2 takes one, and #1+2 takes two"
            );
        }
        found
    }
}

/// Some names with commas between them.
pub(super) fn listed(mut names: impl Iterator<Item = String>) -> String {
    let first = names
        .by_ref()
        .take(MAX_NAMES_LISTED)
        .collect::<Vec<_>>()
        .join(", ");
    match names.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}
