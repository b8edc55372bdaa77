//! O.OUT parsed back into stations and named values.

use std::path::Path;

use super::contents::Contents;
use super::line::unquoted;
use super::printed::{Block, Printed};
use super::reader;
use crate::Error;
use crate::files::text::{MAX_LISTING_BYTES, Text, lines, read_bytes, without_mail_codes};
use crate::legacy::Stage;

/// A run passes only if it shows every x and h, and the transition point, to this many digits.
pub(super) const FEWEST_DIGITS: u32 = 4;

/// A parsed output. Parsing never fails: what cannot be placed is named as not compared.
#[derive(Debug, Clone)]
pub struct Listing {
    pub(in crate::fidelity) bytes: Vec<u8>,
    /// The lines of its file that belong to earlier outputs.
    lines_before: usize,
    contents: Contents,
}

impl Listing {
    /// Reads a file of up to 128 MiB.
    pub fn read(path: &Path) -> Result<Self, Error> {
        read_bytes(path, MAX_LISTING_BYTES).map(Self::parse)
    }

    /// Parses a file's bytes.
    pub fn parse(bytes: impl Into<Vec<u8>>) -> Self {
        Self::after(0, bytes.into())
    }

    fn after(lines_before: usize, mut bytes: Vec<u8>) -> Self {
        bytes.shrink_to_fit();
        Self {
            contents: reader::read(&decoded(&bytes), lines_before),
            lines_before,
            bytes,
        }
    }

    /// How many stations it has.
    pub fn stations(&self) -> usize {
        self.contents.stations.len()
    }

    pub(in crate::fidelity) fn blocks(&self) -> impl DoubleEndedIterator<Item = Block<'_>> + Clone {
        (0..self.stations()).map(|index| self.contents.block(index))
    }

    /// The numbers of every station, in order.
    pub(in crate::fidelity) fn numbers(&self) -> &[Printed] {
        &self.contents.numbers
    }

    pub(in crate::fidelity) fn errors(&self) -> &[Printed] {
        &self.contents.errors
    }

    pub(in crate::fidelity) fn transition(&self) -> Option<Block<'_>> {
        self.blocks().find(|block| block.stage == Stage::Transition)
    }

    /// The furthest station, ft.
    pub(in crate::fidelity) fn length(&self) -> f64 {
        self.blocks().map(Block::x).fold(0.0, f64::max)
    }

    pub(in crate::fidelity) fn is_blank(&self) -> bool {
        self.stations() == 0 && self.errors().is_empty() && self.contents.strays.is_empty()
    }

    /// The line of its file on which it begins.
    pub(in crate::fidelity) fn first_line(&self) -> usize {
        self.lines_before + 1
    }

    /// The last line of each output but the last, if the file holds several: each starts again at x = 0.
    pub(super) fn ends_of_outputs(&self) -> impl Iterator<Item = usize> {
        let restarts =
            |(last, next): &(Block, Block)| last.x() > 0.0 && next.stage == Stage::Stagnation;
        let last_line =
            |(last, _): (Block, Block)| last.numbers.iter().map(|printed| printed.line()).max();
        self.blocks()
            .zip(self.blocks().skip(1))
            .filter(restarts)
            .filter_map(last_line)
    }

    /// Each of the outputs that the file holds.
    pub(in crate::fidelity) fn into_outputs(self) -> Vec<Self> {
        let mut ends = self
            .ends_of_outputs()
            .collect::<Vec<_>>()
            .into_iter()
            .peekable();
        if ends.peek().is_none() {
            return vec![self];
        }
        let text = decoded(&self.bytes);
        drop(self);
        let starts = lines(&text).filter(|line| ends.next_if_eq(&(line.number - 1)).is_some());
        let starts: Vec<(usize, usize)> = [(0, 0)]
            .into_iter()
            .chain(starts.map(|line| (line.number - 1, line.start)))
            .collect();
        let ends = starts
            .iter()
            .skip(1)
            .map(|&(_, offset)| offset)
            .chain([text.len()]);
        starts
            .iter()
            .zip(ends)
            .map(|(&(before, start), end)| Self::after(before, text[start..end].into()))
            .collect()
    }

    /// The first station that does not show enough to pass, and what it lacks.
    pub(in crate::fidelity) fn first_lack(&self) -> Option<(Block<'_>, &'static str)> {
        let suffices =
            |printed: Option<Printed>| printed.is_some_and(|own| own.digits() >= FEWEST_DIGITS);
        // In a format such as F8.4 the first stations have fewer digits than the last, and are placed as well.
        let fine_enough =
            10f64.powf(self.length().log10().floor() + 1.5 - f64::from(FEWEST_DIGITS));
        self.blocks().find_map(|block| match block.place() {
            x if block.stage == Stage::Transition && !suffices(x) => {
                Some((block, "the transition point"))
            }
            Some(x) if !suffices(Some(x)) && x.unit() > fine_enough && x.value != 0.0 => {
                Some((block, "x"))
            }
            _ if !suffices(block.h()) => Some((block, "h")),
            _ => None,
        })
    }

    /// Whether it stops where the old program never does: within a station, or before the transition.
    pub(in crate::fidelity) fn looks_unfinished(&self) -> bool {
        let Some(last) = self.blocks().next_back().filter(|_| self.is_readable()) else {
            return false;
        };
        let had_h = self
            .blocks()
            .nth_back(1)
            .is_some_and(|before| before.h().is_some());
        (had_h && last.h().is_none())
            || (self.transition().is_none() && !last.is_turbulent())
            || self.is_cut_short()
    }

    /// Whether its end shows that it was cut: the last station lacks numbers or digits that those before it have.
    pub(in crate::fidelity) fn is_cut_short(&self) -> bool {
        let Some(last) = self.blocks().next_back() else {
            return false;
        };
        let before = || {
            self.blocks()
                .rev()
                .skip(1)
                .take(2)
                .filter(|block| block.stage == last.stage)
        };
        let lacks_numbers = before()
            .map(|block| block.numbers.len())
            .min()
            .is_some_and(|usual| usual > last.numbers.len());
        let lacks_digits = |end: &Printed| {
            let is_finer = |block: Block| {
                block
                    .labelled(end.name())
                    .is_some_and(|own| own.digits() > end.digits() && own.unit() < end.unit())
            };
            before().any(is_finer) || last.disagreeing_twins().is_some()
        };
        let text = decoded(&self.bytes);
        let unended = text.rsplit(['\n', '\r']).next().unwrap_or_default();
        let end = last.numbers.iter().max_by_key(|printed| printed.line());
        lacks_numbers
            || (!unended.is_empty()
                && ("X=".starts_with(unquoted(unended)) || end.is_some_and(lacks_digits)))
    }

    /// Whether any station gives its h.
    pub(super) fn is_readable(&self) -> bool {
        self.blocks().any(|block| block.h().is_some())
    }

    /// Hands on each line that holds a stray, with its number.
    pub(super) fn each_stray(&self, mut take: impl FnMut(usize, &str)) {
        let mut strays = self
            .contents
            .strays
            .iter()
            .map(|&line| line as usize)
            .peekable();
        if strays.peek().is_some() {
            for line in lines(&decoded(&self.bytes)) {
                strays
                    .next_if_eq(&(self.lines_before + line.number))
                    .into_iter()
                    .for_each(|own| take(own, line.text));
            }
        }
    }

    /// A line's text, cut short and made safe for a terminal.
    pub(super) fn line(&self, number: usize) -> String {
        let text = decoded(&self.bytes);
        let line = lines(&text).find(|line| self.lines_before + line.number == number);
        excerpt(line.map_or("", |line| line.text), 140)
    }
}

pub(super) fn excerpt(line: &str, length: usize) -> String {
    line.trim_end()
        .chars()
        .take(length)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}

/// The text is not kept, since only messages need it again.
fn decoded(bytes: &[u8]) -> String {
    without_mail_codes(Text::decode(Path::new(""), bytes).content)
}
