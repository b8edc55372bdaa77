//! What every file format is parsed into: the columns' names, and blocks of rows.
//!
//! A block is a zone, a curve, or just the rows between two blank lines. Spreadsheets often have
//! their curves side by side instead. A grid can stack those, so that later code sees one layout. A
//! face is a surface of the blade as a table names it: suction, pressure, upper or lower.

use super::cell::{Cell, Value};
use super::face::{Face, faces_of_curves, split_off_face};
use crate::diagnostic::table::name_list;

/// One row of cells.
#[derive(Clone)]
pub(crate) struct Row {
    /// The line of the file on which the row starts, from 1.
    pub line: usize,
    pub(super) cells: Vec<Cell>,
    /// The index of the row's block in its table. It is set when the table is made from a grid.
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

    /// Each cell as it is written.
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| cell.text.as_str())
    }

    /// How many cells are numbers.
    pub(super) fn number_count(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_number()).count()
    }

    /// How many cells are not empty.
    pub(super) fn filled_count(&self) -> usize {
        self.texts().filter(|text| !text.is_empty()).count()
    }

    /// How many cells hold something other than a number or a mark for a missing one.
    pub(super) fn word_count(&self) -> usize {
        self.cells
            .iter()
            .filter(|cell| cell.value == Value::Words)
            .count()
    }
}

/// A zone, a curve, or the rows between two blank lines or titles.
pub(super) struct Block {
    pub label: BlockLabel,
    pub rows: Vec<Row>,
}

/// What a file says about a block of rows.
#[derive(Default)]
pub(super) struct BlockLabel {
    /// The title of a zone or a curve, which may be empty. Rows that are only set apart by a blank
    /// line have `None`.
    pub title: Option<String>,
    /// The face of the blade that the title names.
    pub face: Option<Face>,
}

impl BlockLabel {
    /// Whether the block is a zone or a curve, rather than rows that merely follow a blank line.
    pub fn is_curve(&self) -> bool {
        self.title.is_some()
    }

    pub fn title_or_empty(&self) -> &str {
        self.title.as_deref().unwrap_or_default()
    }
}

/// A zone or a curve, before its title has been searched for a face of the blade.
pub(super) struct Curve {
    pub title: String,
    pub rows: Vec<Row>,
}

impl Curve {
    fn has_same_cells(&self, other: &Self) -> bool {
        let cells = self.rows.iter().flat_map(Row::texts);
        cells.eq(other.rows.iter().flat_map(Row::texts))
    }
}

/// What a file's format implies, beyond its cells.
#[derive(Default, Clone, Copy)]
pub(crate) struct Hints {
    /// Whether rows that go round the blade have the upper surface first.
    pub lists_upper_first: bool,
    /// How sure it is that a pressure coefficient is 1 − (U/U_inlet)², if the format suggests that.
    pub incompressible_cp: Option<Certainty>,
    /// A cascade's pitch, in the unit of the coordinates.
    pub pitch: Option<f64>,
}

/// How sure a hint is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Certainty {
    Likely,
    Certain,
}

/// A parsed file: the names of its columns, and its blocks of rows.
#[derive(Default)]
pub(super) struct Grid {
    pub names: Vec<String>,
    pub heading_line: usize,
    /// Whether the file or the user names the columns. If not, the names serve only in messages.
    pub is_named: bool,
    pub blocks: Vec<Block>,
    /// The lines that hold numbers, but are not rows.
    pub skipped_lines: Vec<usize>,
    pub hints: Hints,
}

/// A column that belongs to one face of the blade.
struct FaceColumn {
    index: usize,
    /// The column's name, without the word for the face.
    name: String,
}

impl Grid {
    /// Makes a grid with a block for each curve that has any rows.
    pub fn of_curves(names: Vec<String>, heading_line: usize, curves: Vec<Curve>) -> Self {
        let titles: Vec<&str> = curves.iter().map(|curve| curve.title.as_str()).collect();
        let faces = faces_of_curves(&titles);

        let mut blocks = Vec::new();
        for (Curve { title, rows }, face) in curves.into_iter().zip(faces) {
            if !rows.is_empty() {
                let label = BlockLabel {
                    title: Some(title),
                    face,
                };
                blocks.push(Block { label, rows });
            }
        }
        Self {
            names,
            heading_line,
            is_named: true,
            blocks,
            ..Self::default()
        }
    }

    /// The names for columns that have no heading: `column 1`, `column 2`, and so on.
    pub fn numbered_names(count: usize) -> Vec<String> {
        (1..=count)
            .map(|number| format!("column {number}"))
            .collect()
    }

    /// The rows of all the blocks.
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.blocks.iter().flat_map(|block| &block.rows)
    }

    /// Makes a curve of each side, if the columns' names differ only in their side, as `Mach SS`
    /// and `Mach PS` do. A column that names no side goes into both curves. Any other grid is
    /// returned unchanged.
    pub fn with_sides_stacked(self) -> Self {
        let mut faces = Vec::new();
        for name in &self.names {
            if let Some((_, face)) = split_off_face(name)
                && !faces.contains(&face)
            {
                faces.push(face);
            }
        }
        let [first_face, second_face] = faces[..] else {
            return self;
        };

        let first_columns = self.columns_of_face(first_face);
        let second_columns = self.columns_of_face(second_face);
        let names: Vec<String> = first_columns
            .iter()
            .map(|column| column.name.clone())
            .collect();
        let has_same_names = second_columns.iter().map(|column| &column.name).eq(&names);
        if !first_face.is_opposite(second_face) || !has_same_names {
            return self;
        }

        let curve = |face: Face, columns: &[FaceColumn]| {
            let indices: Vec<usize> = columns.iter().map(|column| column.index).collect();
            Curve {
                title: face.title().into(),
                rows: self.rows_in_columns(&indices),
            }
        };
        let curves = vec![
            curve(first_face, &first_columns),
            curve(second_face, &second_columns),
        ];
        self.with_curves(names, curves)
    }

    /// The columns that name this face or no face, sorted by the rest of their names.
    fn columns_of_face(&self, face: Face) -> Vec<FaceColumn> {
        let mut columns = Vec::new();
        for (index, full_name) in self.names.iter().enumerate() {
            let name = match split_off_face(full_name) {
                Some((rest, named_face)) if named_face == face => rest,
                Some(_) => continue,
                None => full_name.clone(),
            };
            columns.push(FaceColumn { index, name });
        }
        columns.sort_by(|a, b| a.name.cmp(&b.name));
        columns
    }

    /// Makes a curve of each group of columns, if the heading repeats one group of names, as
    /// `s, p, s, p` does. Any other grid is returned unchanged.
    ///
    /// `titles` are the cells above the heading. A group's title is the first that stands over it.
    pub fn with_series_stacked(self, titles: &[&str]) -> Self {
        let name = |index: &usize| self.names[*index].as_str();
        let named_columns: Vec<usize> = (0..self.names.len())
            .filter(|index| !["", "-"].contains(&name(index)))
            .collect();

        // The second group starts where the first name comes again.
        let is_first_name =
            |&position: &usize| name(&named_columns[position]) == name(&named_columns[0]);
        let group_width = match (1..named_columns.len()).find(is_first_name) {
            Some(width) if width >= 2 => width,
            _ => return self,
        };
        let group_names: Vec<String> = named_columns[..group_width]
            .iter()
            .map(|index| name(index).into())
            .collect();
        let repeats_names = |group: &[usize]| group.iter().map(name).eq(&group_names);
        if !named_columns.chunks(group_width).all(repeats_names) {
            return self;
        }

        let mut curves = Vec::new();
        for group in named_columns.chunks(group_width) {
            let mut titles_above = group.iter().filter_map(|&index| titles.get(index).copied());
            let title = titles_above.find(|title| !title.is_empty());
            curves.push(Curve {
                title: title.unwrap_or_default().into(),
                rows: self.rows_in_columns(group),
            });
        }
        // A group that only repeats the one before it is not another curve.
        curves.dedup_by(|a, b| a.has_same_cells(b));
        self.with_curves(group_names, curves)
    }

    /// Every row, cut down to these columns. A row that is empty in all of them is left out.
    fn rows_in_columns(&self, columns: &[usize]) -> Vec<Row> {
        let cut_down = |row: &Row| {
            let cells = columns.iter().map(|&index| match row.cells.get(index) {
                Some(cell) => cell.clone(),
                None => Cell::empty(row.line),
            });
            Row::new(row.line, cells.collect())
        };
        self.rows()
            .map(cut_down)
            .filter(|row| row.filled_count() > 0)
            .collect()
    }

    /// Replaces the grid's columns and blocks, and keeps its line numbers.
    fn with_curves(self, names: Vec<String>, curves: Vec<Curve>) -> Self {
        Self {
            skipped_lines: self.skipped_lines,
            ..Self::of_curves(names, self.heading_line, curves)
        }
    }

    /// A sentence that lists the columns and the curves, for errors.
    pub fn summary(&self) -> String {
        let columns = list_columns(&self.names);
        let has_curves = self
            .blocks
            .iter()
            .skip(1)
            .any(|block| block.label.is_curve());
        if !has_curves {
            return columns;
        }

        let describe = |(block, number): (&Block, usize)| match block.label.title_or_empty() {
            "" => format!("#{number}"),
            title => format!("#{number} `{title}`"),
        };
        let curves: Vec<String> = self.blocks.iter().zip(1..).map(describe).collect();
        format!(
            "{columns}; the zones or curves are {}. After the file's name, #2 takes one, and #1+2 \
             takes two",
            name_list(&curves)
        )
    }
}

/// A sentence that lists the columns with these names, for errors.
pub(super) fn list_columns(names: &[String]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
    format!("the columns are {}", name_list(&quoted))
}
