//! Reads v1.OUT as the old program does: as one stream of values, whatever lines they are on.
//!
//! Such a read has no idea of columns. One value too many or too few, as from the comma in
//! `1,200.5`, shifts all the later ones, so that distances are taken as velocities and velocities
//! as distances. [`Stream::check_layout`] looks for the signs of that.

use std::ops::Range;

use super::columns::{Comma, parse_numbers};
use crate::Error;
use crate::files::text::{Line, Text, lines};
use crate::fortran::{Item, ListError, ListFault, read_list};
use crate::legacy::Point;

/// The remedy for most errors in v1.OUT.
pub(super) const HOW_TO_WRITE_POINTS: &str = "give one point a line: distance in inches, then \
    velocity in ft/s, with decimal points, no thousands separators and no other columns";

/// The result of Fortran's list-directed read of a table, `READ(unit,*)`. A slash in the file ends
/// such a read early, and the remaining values stay at zero.
pub(super) struct Stream {
    /// The values, with where each stands in the file.
    items: Vec<Item>,
    pub points: Vec<Point>,
}

/// A line of the file from which the read took values.
struct LineOfValues {
    span: Range<usize>,
    value_count: usize,
}

impl Stream {
    /// Reads `count` points from a file's content.
    pub fn read(content: &str, count: usize) -> Result<Self, ListError> {
        let items = read_list(format!("{content}\n").as_bytes(), 2 * count)?;
        Ok(Self {
            points: points_from_items(&items),
            items,
        })
    }

    /// Whether a slash ended the read before the last value. The values after it have no text.
    pub fn was_ended_by_slash(&self) -> bool {
        self.items.last().is_some_and(|item| item.span.is_empty())
    }

    /// Whether the distances never fall, or never rise.
    pub fn has_ordered_distances(&self) -> bool {
        let distances = || self.points.iter().map(|point| point.x.double());
        distances().is_sorted_by(|a, b| a <= b) || distances().is_sorted_by(|a, b| a >= b)
    }

    /// The bytes of the slash that ended the read early, if one did.
    pub fn early_slash(&self, text: &Text) -> Option<Range<usize>> {
        if !self.was_ended_by_slash() {
            return None;
        }
        let last_value = self.items.iter().rfind(|item| !item.span.is_empty());
        let end_of_values = last_value.map_or(0, |item| item.span.end);
        let after_values = text.content.get(end_of_values..)?;
        let slash = end_of_values + after_values.find('/')?;
        Some(slash..slash + 1)
    }

    /// How many more points follow those that were read.
    pub fn extra_points(&self, text: &Text) -> usize {
        if self.was_ended_by_slash() {
            0
        } else {
            self.unread_values(text) / 2
        }
    }

    /// Fails if the file's layout shows that the stream is not the points that its author meant.
    pub fn check_layout(&self, text: &Text) -> Result<(), Error> {
        let error = |line: &LineOfValues, cause: &str| {
            Err(text.error_at(line.span.clone(), cause, HOW_TO_WRITE_POINTS))
        };
        let lines = self.lines_of_values(text);

        if self.has_shifted_values(text, &lines)
            && let Some(line) = lines.iter().find(|line| line.value_count != 2)
        {
            let values = match line.value_count {
                1 => "1 value".into(),
                count => format!("{count} values"),
            };
            let cause = format!(
                "this line reads as {values}, not one point, so the columns slip from here on"
            );
            return error(line, &cause);
        }
        if let Some(last_line) = lines.last()
            && self.stops_inside_a_number(text, last_line)
        {
            return error(last_line, "the last velocity has a comma in it");
        }
        if let Some(first_line) = lines.first()
            && self.has_all_distances_first()
        {
            let cause = "all the distances seem to come before all the velocities";
            return error(first_line, cause);
        }
        Ok(())
    }

    /// Whether values seem to have shifted from one column into the other.
    fn has_shifted_values(&self, text: &Text, lines: &[LineOfValues]) -> bool {
        let every_line_has = |count: usize| lines.iter().all(|line| line.value_count == count);
        let is_regular = lines.iter().all(|line| line.value_count % 2 == 0) || every_line_has(1);
        let unread_values = self.unread_values(text);

        if self.has_ordered_distances() {
            // The points make sense, so a shift is reported only on two signs together: the lines
            // are uneven, and a stray value seems to have pushed others past the end of the read.
            let is_uneven = !is_regular && !every_line_has(3);
            let some_line_has_three = lines.iter().any(|line| line.value_count == 3);
            let values_were_pushed_out =
                unread_values % 2 == 1 || (unread_values > 0 && some_line_has_three);
            is_uneven && values_were_pushed_out
        } else {
            // The points are out of order, so they are trusted only if the layout leaves no doubt,
            // or if the zeros after a slash explain it.
            let is_trusted = self.was_ended_by_slash()
                || every_line_has(2)
                || (is_regular && unread_values == 0);
            !is_trusted
        }
    }

    /// The offset in the file at which the read stopped.
    fn end_offset(&self) -> usize {
        self.items.last().map_or(0, |item| item.span.end)
    }

    /// How many numbers follow the end of the read, up to the first line that has anything else.
    fn unread_values(&self, text: &Text) -> usize {
        let rest = text.content.get(self.end_offset()..).unwrap_or_default();
        lines(rest)
            .map_while(|line| parse_numbers(line.text, Comma::Separator))
            .map(|numbers| numbers.len())
            .sum()
    }

    /// The lines from which the read took values.
    fn lines_of_values(&self, text: &Text) -> Vec<LineOfValues> {
        let values_before =
            |offset: usize| self.items.partition_point(|item| item.span.start < offset);
        lines(&text.content)
            .map(|line| {
                let past_line_end = line.start + line.text.len() + 1;
                LineOfValues {
                    span: line.span(),
                    value_count: values_before(past_line_end) - values_before(line.start),
                }
            })
            .filter(|line| line.value_count > 0)
            .collect()
    }

    /// Whether the read stopped at the comma of something like `1,638.57`, on a line that has no
    /// earlier comma.
    fn stops_inside_a_number(&self, text: &Text, last_line: &LineOfValues) -> bool {
        let end = self.end_offset();
        let content = &text.content;
        let read_part = content.get(last_line.span.start..end).unwrap_or_default();
        let rest = content.get(end..).unwrap_or_default();
        let continues_with_digits = rest
            .strip_prefix(',')
            .is_some_and(|after_comma| after_comma.starts_with(|c: char| c.is_ascii_digit()));
        continues_with_digits && !read_part.contains(',')
    }

    /// Whether the table seems to have been saved as two rows. The first half of the values then
    /// rises throughout, which alternating distances and velocities never do.
    fn has_all_distances_first(&self) -> bool {
        let first_half = &self.items[..self.items.len() / 2];
        first_half
            .iter()
            .map(|item| item.value.unwrap_or_default().double())
            .is_sorted_by(|a, b| a < b)
    }
}

/// Pairs up the values of a list-directed read. An omitted value, as between two commas, leaves the
/// old program's array element at zero.
pub(super) fn points_from_items(items: &[Item]) -> Vec<Point> {
    items
        .chunks_exact(2)
        .map(|pair| Point {
            x: pair[0].value.unwrap_or_default(),
            u: pair[1].value.unwrap_or_default(),
        })
        .collect()
}

/// Explains in the user's terms why a list-directed read of `count` points failed.
pub(super) fn explain_failed_read(text: &Text, error: &ListError, count: usize) -> Error {
    match error.fault {
        ListFault::EndOfFile => {
            let has_one_number = |line: &Line| {
                parse_numbers(line.text, Comma::Separator).is_some_and(|row| row.len() == 1)
            };
            if error.read % 2 == 1
                && let Some(line) = lines(&text.content).find(has_one_number)
            {
                text.error_at(line.span(), "this point lacks a value", HOW_TO_WRITE_POINTS)
            } else {
                too_few_points(text, error.read / 2, count)
            }
        }
        ListFault::BadNumber => text.error_at(
            error.span.clone(),
            "this is not a number",
            HOW_TO_WRITE_POINTS,
        ),
        ListFault::BadRepeat => text.error_at(
            error.span.clone(),
            "this repeat count is zero or too large",
            "write the values out",
        ),
    }
}

/// Makes the error for a table that has only `found` of the `count` points.
pub(super) fn too_few_points(text: &Text, found: usize, count: usize) -> Error {
    let end = text.content.trim_end().len();
    let points = if found == 1 { "point" } else { "points" };
    text.error_at(
        end..end,
        format!("the table ends after {found} {points}, but N.OUT asks for {count}"),
        "correct the count in N.OUT, or add the missing points",
    )
}
