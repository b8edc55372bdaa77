//! Sorts the lines under a table's heading into rows, titles of blocks, and remarks.
//!
//! A block is a group of rows, such as those of one side. A face is a surface of the blade as a
//! title names it: suction, pressure, upper or lower.
//!
//! No line of numbers is passed over in silence. Either it becomes a row, which must then fit the
//! heading, or it is listed as skipped.

use super::layout::Layout;
use crate::files::table::face::{Face, face_of_plain_title, faces_of_curves};
use crate::files::table::grid::{Block, BlockLabel, Grid, Row};
use crate::files::table::record::Record;

/// Reads the rows of a table whose layout has been found.
pub(super) fn read(records: &[Record], layout: &Layout) -> Grid {
    let above = &records[..layout.start];
    let rest = &records[layout.first_row..];
    let (body, below) = rest.split_at(body_length(rest, layout));

    let (mut blocks, remarks) = split_into_blocks(body, above.last(), layout);
    if blocks.len() > 1 && blocks.iter().all(|block| block.label.face.is_none()) {
        find_faces_in_longer_titles(&mut blocks);
    }

    let other_records = above.iter().chain(remarks).chain(below);
    let skipped_lines = other_records
        .filter(|record| record.holds_numbers())
        .map(|record| record.line)
        .collect();
    Grid {
        names: layout.names.clone(),
        heading_line: layout.line,
        is_named: layout.is_named,
        blocks,
        skipped_lines,
        ..Grid::default()
    }
}

/// Groups the rows into blocks, and also returns the comments and titles that stood among them.
///
/// A block starts after a blank line, a title, or a repeat of the heading. The line above the
/// table's heading, `first_title`, is the title of the first block. A title belongs to one block,
/// but the face that it names holds until another is named.
fn split_into_blocks<'a>(
    body: &'a [Record<'a>],
    first_title: Option<&Record>,
    layout: &Layout,
) -> (Vec<Block>, Vec<&'a Record<'a>>) {
    let mut blocks: Vec<Block> = Vec::new();
    let mut remarks = Vec::new();
    let mut next_title = first_title.map(|record| record.as_title().to_string());
    let mut face = first_title.and_then(|record| face_above_heading(record, body));
    let mut starts_block = true;
    let mut previous_line = 0;

    for (index, record) in body.iter().enumerate() {
        // Blank lines have no record, so they show as a gap in the line numbers.
        let follows_blank_line = record.line > previous_line + 1;
        if follows_blank_line {
            starts_block = true;
        }
        previous_line = record.line;

        let row = layout.row(record);
        if repeats_heading(&row, layout) {
            // This starts a new curve, even if it has no title.
            starts_block = true;
            next_title.get_or_insert_default();
        } else if record.is_comment() || is_title(record, body.get(index + 1), layout) {
            remarks.push(record);
            face = face_of_plain_title(record.text).or(face);
            // A row that has been commented out does not end its block.
            if !record.holds_numbers() {
                starts_block = true;
                next_title = Some(record.as_title().into());
            }
        } else if !starts_block && let Some(block) = blocks.last_mut() {
            block.rows.push(row);
        } else {
            let label = BlockLabel {
                title: next_title.take(),
                face,
            };
            blocks.push(Block {
                label,
                rows: vec![row],
            });
            starts_block = false;
        }
    }
    (blocks, remarks)
}

/// The face that the line above the heading names. `Surface pressure` there is just the table's
/// subject, so the face counts only if a later title names the opposite one.
fn face_above_heading(title: &Record, body: &[Record]) -> Option<Face> {
    let face = face_of_plain_title(title.text)?;
    let has_opposite = body
        .iter()
        .filter(|record| !record.holds_numbers())
        .filter_map(|record| face_of_plain_title(record.text))
        .any(|later| later.is_opposite(face));
    if has_opposite { Some(face) } else { None }
}

/// Sets the blocks' faces from titles that say more than the face, such as `suction, run 2`.
fn find_faces_in_longer_titles(blocks: &mut [Block]) {
    let titles: Vec<&str> = blocks
        .iter()
        .map(|block| block.label.title_or_empty())
        .collect();
    let faces = faces_of_curves(&titles);
    for (block, face) in blocks.iter_mut().zip(faces) {
        block.label.face = face;
    }
}

fn repeats_heading(row: &Row, layout: &Layout) -> bool {
    row.texts().eq(layout.names.iter().map(String::as_str))
}

/// Whether a line is a block's title even without a comment mark. It is if it names a side, or if
/// the `next` line repeats the heading.
fn is_title(record: &Record, next: Option<&Record>, layout: &Layout) -> bool {
    if record.split_loosely().number_count() == 0 && face_of_plain_title(record.text).is_some() {
        return true;
    }
    !record.holds_numbers() && next.is_some_and(|next| repeats_heading(&layout.row(next), layout))
}

/// Counts the records that belong to the table. Any after those are closing remarks.
///
/// The table ends with the last line that is certainly a row, and any mistyped rows that directly
/// follow it. Those are kept so that they are reported as errors, rather than dropped as remarks.
fn body_length(records: &[Record], layout: &Layout) -> usize {
    let Some(pattern) = RowPattern::of_first_row(records, layout) else {
        return 0;
    };
    let Some(mut last) = records
        .iter()
        .rposition(|record| pattern.is_certain_row(record))
    else {
        return 0;
    };
    while let Some(next) = records.get(last + 1)
        && next.line == records[last].line + 1
        && pattern.is_mistyped_row(next)
    {
        last += 1;
    }
    last + 1
}

/// What a table's first row looks like. Later lines are compared with it.
struct RowPattern<'a> {
    layout: &'a Layout,
    /// How many of the first row's cells are numbers.
    numbers: usize,
    /// How many of the first row's cells are filled with anything else.
    labels: usize,
}

impl<'a> RowPattern<'a> {
    fn of_first_row(records: &[Record], layout: &'a Layout) -> Option<Self> {
        let first_row = records
            .iter()
            .filter(|record| !record.is_comment())
            .map(|record| layout.row(record))
            .find(|row| row.number_count() > 0)?;
        let numbers = first_row.number_count();
        Some(Self {
            layout,
            numbers,
            labels: first_row.filled_count() - numbers,
        })
    }

    /// Whether a line is certainly a row. It is if it has the table's width and the first row's
    /// count of numbers, or if it has some numbers and no more words than the first row has labels.
    fn is_certain_row(&self, record: &Record) -> bool {
        if record.is_comment() {
            return false;
        }
        let row = self.layout.row(record);
        let is_complete =
            row.cells.len() == self.layout.names.len() && row.number_count() >= self.numbers;
        let has_no_extra_words =
            |row: &Row| row.number_count() > 0 && row.word_count() <= self.labels;
        is_complete || has_no_extra_words(&row) || has_no_extra_words(&record.split_loosely())
    }

    /// Whether a line looks like a row with a typing error. It does if it has the table's width and
    /// looks numeric, or if it has all the numbers of a row and then some more cells.
    fn is_mistyped_row(&self, record: &Record) -> bool {
        if record.is_comment() {
            return false;
        }
        let row = self.layout.row(record);
        let width = self.layout.names.len();
        if row.cells.len() > width {
            let numbers = row.cells[..width].iter().filter(|cell| cell.is_number());
            return numbers.count() >= self.numbers;
        }

        let cells_with_digits = row.cells.iter().filter(|cell| cell.has_digit()).count();
        let looks_numeric = row.number_count() > 0
            && (row.cells[0].is_number() || cells_with_digits >= self.numbers);
        row.cells.len() == width && looks_numeric
    }
}
