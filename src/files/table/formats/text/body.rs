//! The lines under a heading, sorted into rows, titles of blocks, and remarks.
//!
//! No line of numbers is passed over in silence: it becomes a row, which must then fit, or it is
//! listed as skipped.

use super::layout::Layout;
use crate::files::table::grid::{Block, Grid, Row};
use crate::files::table::record::Record;
use crate::files::table::title::{Face, face_alone, faces_of_curves};

pub(super) fn read(records: &[Record], layout: &Layout) -> Grid {
    let (above, body) = (&records[..layout.titles], &records[layout.first..]);
    let (body, below) = body.split_at(table_end(body, layout));
    // Above the heading, `Surface pressure` names no side, unless a later title names the other.
    let later_faces = || {
        body.iter()
            .filter(|record| !record.holds_numbers())
            .filter_map(|own| face_alone(own.text))
    };
    let is_paired = |face: &Face| later_faces().any(|later| later.is_opposite(*face));
    let mut face = above
        .last()
        .and_then(|record| face_alone(record.text))
        .filter(is_paired);
    let mut title = above.last().map(|record| record.as_title().to_string());

    let (mut blocks, mut others) = (Vec::<Block>::new(), Vec::new());
    let (mut starts_block, mut previous) = (true, 0);
    for (at, record) in body.iter().enumerate() {
        let row = layout.row(record);
        starts_block |= record.line > previous + 1;
        previous = record.line;
        if is_heading(&row, layout) {
            (starts_block, title) = (true, title.or(Some(String::new())));
        } else if record.is_comment() || is_title(record, body.get(at + 1), layout) {
            others.push(record);
            face = face_alone(record.text).or(face);
            if !record.holds_numbers() {
                (starts_block, title) = (true, Some(record.as_title().into()));
            }
        } else {
            blocks.extend(std::mem::take(&mut starts_block).then(|| Block {
                title: title.take(),
                face,
                rows: Vec::new(),
            }));
            blocks
                .last_mut()
                .into_iter()
                .for_each(|block| block.rows.push(row.clone()));
        }
    }
    if blocks.len() > 1 && blocks.iter().all(|block| block.face.is_none()) {
        let faces = faces_of_curves(&Vec::from_iter(
            blocks
                .iter()
                .map(|own| own.title.as_deref().unwrap_or_default()),
        ));
        blocks
            .iter_mut()
            .zip(faces)
            .for_each(|(block, face)| block.face = face);
    }
    let skipped = above
        .iter()
        .chain(others)
        .chain(below)
        .filter(|record| record.holds_numbers());
    Grid {
        names: layout.names.clone(),
        heading_line: layout.line,
        is_named: layout.is_named,
        blocks,
        skipped: skipped.map(|record| record.line).collect(),
        ..Grid::default()
    }
}

fn is_heading(row: &Row, layout: &Layout) -> bool {
    row.texts().eq(layout.names.iter().map(String::as_str))
}

/// Whether a line that is not a comment names a side, or stands over a repeat of the heading.
fn is_title(record: &Record, next: Option<&Record>, layout: &Layout) -> bool {
    let names_side = record.split_loosely().numbers() == 0 && face_alone(record.text).is_some();
    names_side
        || (!record.holds_numbers()
            && next.is_some_and(|next| is_heading(&layout.row(next), layout)))
}

/// How many of the records belong to the table. Those behind are closing remarks.
fn table_end(records: &[Record], layout: &Layout) -> usize {
    let mut rows = records
        .iter()
        .filter(|record| !record.is_comment())
        .map(|record| layout.row(record));
    let Some(first) = rows.find(|row| row.numbers() > 0) else {
        return 0;
    };
    let pattern = Pattern {
        layout,
        numbers: first.numbers(),
        labels: first.filled() - first.numbers(),
    };
    let Some(last) = records
        .iter()
        .rposition(|record| pattern.is_plainly_row(record))
    else {
        return 0;
    };
    let follows =
        |pair: &&[Record]| pair[1].line == pair[0].line + 1 && pattern.is_damaged_row(&pair[1]);
    last + 1 + records[last..].windows(2).take_while(follows).count()
}

/// What a table's first row has.
struct Pattern<'a> {
    layout: &'a Layout,
    numbers: usize,
    labels: usize,
}

impl Pattern<'_> {
    fn is_plainly_row(&self, record: &Record) -> bool {
        let row = self.layout.row(record);
        let has_the_numbers =
            row.cells.len() == self.layout.names.len() && row.numbers() >= self.numbers;
        let has_only_numbers = |row: &Row| row.numbers() > 0 && row.words() <= self.labels;
        !record.is_comment()
            && (has_the_numbers
                || has_only_numbers(&row)
                || has_only_numbers(&record.split_loosely()))
    }

    /// A row with a slip of the hand in it has the table's shape, or all its numbers and more.
    fn is_damaged_row(&self, record: &Record) -> bool {
        let (row, width) = (self.layout.row(record), self.layout.names.len());
        let with_digits = row
            .texts()
            .filter(|text| text.contains(|c: char| c.is_ascii_digit()))
            .count();
        let looks_numeric =
            row.numbers() > 0 && (row.cells[0].is_number() || with_digits >= self.numbers);
        let own_numbers = row
            .cells
            .iter()
            .take(width)
            .filter(|cell| cell.is_number())
            .count();
        !record.is_comment()
            && ((row.cells.len() == width && looks_numeric)
                || (row.cells.len() > width && own_numbers >= self.numbers))
    }
}
