//! O.OUT parsed back into stations and named values, however its compiler spelled it.

use std::path::Path;

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while, take_while_m_n, take_while1};
use nom::character::complete::{alpha0, alphanumeric1, digit0, one_of, space0, u8 as small_count};
use nom::combinator::{all_consuming, consumed, map_opt, opt, value};
use nom::multi::many1;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use crate::Error;
use crate::files::text::{MAX_LISTING_BYTES, Text, lines, read_bytes};
use crate::fortran::Number;

const LAMINAR: [&str; 16] = [
    "X", "UX", "T", "P", "VISK", "THETA", "DEL", "DELSTR", "UDQVIS", "TRMCRT", "ALAM", "PN", "DELTA", "DELT",
    "HL", "TAD",
];
const TURBULENT: [&str; 12] = ["X", "UX", "T", "P", "VISK", "THETA", "CF2", "RHO", "TUQV", "PN", "TAD", "HX"];
/// The position of transition, and the target in an `ERROR IN DELTA` line.
pub(super) const TRANSITION: &str = "XT";
pub(super) const ERROR_TARGET: &str = "ANS";

/// How many values the `PRINT*` line has.
const LISTED: usize = 5;

// A parsed value takes far more memory than its shortest spelling. These bounds, which no real output
// comes near, hold any file to under ten times its size. What passes them counts as damage.
const MAX_LINE_BYTES: usize = 1000;
const LEAST_STATION_BYTES: usize = 180;
/// So many stations may be shorter than that, as those of a damaged output are.
const SHORT_STATIONS: usize = 1000;

/// Every quantity's name, some of them twice.
pub(super) fn quantities() -> impl Iterator<Item = &'static str> {
    LAMINAR.into_iter().chain(TURBULENT).chain([TRANSITION, ERROR_TARGET])
}

/// One printed number.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Printed {
    /// `None` for a field of asterisks.
    pub value: Option<f64>,
    /// One unit in its last digit.
    pub unit: f64,
    /// The line that it is on, from 1.
    pub line: usize,
}

/// The lines of one station.
#[derive(Debug, Clone, Default)]
pub(super) struct Block {
    /// The `TRANSITION AT X=` line above it.
    pub heading: Option<Printed>,
    pub values: Vec<(&'static str, Printed)>,
    /// The `PRINT*` line.
    pub listed: Vec<Printed>,
    /// The `ERROR IN DELTA` lines since the station before.
    pub errors: Vec<Printed>,
}

impl Block {
    /// Gives back the spare room, once nothing more will be added.
    fn close(&mut self) {
        self.values.shrink_to_fit();
        self.listed.shrink_to_fit();
        self.errors.shrink_to_fit();
    }

    pub fn get(&self, name: &str) -> Option<Printed> {
        self.values.iter().find(|(own, _)| *own == name).map(|&(_, printed)| printed)
    }

    /// A quantity's labelled value, and its value on the `PRINT*` line if it is there too.
    pub fn each_print_of(&self, name: &str) -> impl Iterator<Item = Printed> {
        let listed = self.listed_names().iter().position(|&own| own == name);
        self.get(name).into_iter().chain(listed.and_then(|place| self.listed.get(place).copied()))
    }

    pub fn x(&self) -> f64 {
        self.get("X").and_then(|x| x.value).unwrap_or(f64::NAN)
    }

    pub fn line(&self) -> Option<usize> {
        self.heading.or(self.get("X")).map(|printed| printed.line)
    }

    pub fn is_turbulent(&self) -> bool {
        self.get("CF2").is_some()
    }

    pub fn is_whole(&self) -> bool {
        let expected: &[&str] = if self.is_turbulent() { &TURBULENT } else { &LAMINAR };
        self.values.iter().map(|(name, _)| name).eq(expected)
    }

    /// What the `PRINT*` line repeats.
    pub fn listed_names(&self) -> [&'static str; 5] {
        if self.is_turbulent() {
            ["X", "HX", "CF2", "THETA", "TUQV"]
        } else {
            ["X", "HL", "DEL", "THETA", "DELT"]
        }
    }
}

/// A parsed output. Parsing never fails: what cannot be placed is kept, and compared as text.
#[derive(Debug, Clone)]
pub struct Listing {
    pub(super) bytes: Vec<u8>,
    content: String,
    pub(super) blocks: Vec<Block>,
    /// `ERROR IN DELTA` lines after the last station.
    pub(super) last_errors: Vec<Printed>,
    /// The numbers of the lines that are no part of an output.
    pub(super) strays: Vec<usize>,
}

impl Listing {
    /// Reads a file of up to 128 MiB.
    pub fn read(path: &Path) -> Result<Self, Error> {
        read_bytes(path, MAX_LISTING_BYTES).map(Self::parse)
    }

    /// Parses a file's bytes.
    pub fn parse(bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        let content = Text::decode(Path::new(""), &bytes).content;
        let (mut blocks, mut strays) = (Vec::<Block>::new(), Vec::new());
        let mut next = Block::default();
        let mut labelled_bytes = 0;
        for line in lines(&content).filter(|line| !line.text.trim().is_empty()) {
            let here = |printed: Printed| Printed { line: line.number, ..printed };
            let text = Some(line.text.trim()).filter(|text| text.len() <= MAX_LINE_BYTES);
            let mut row = text.and_then(|text| all_consuming(row).parse(text).ok()).map(|(_, row)| row);
            if let Some(Row::Labelled(values)) = &row {
                labelled_bytes += line.text.len();
                if values[0].0 == "X" && blocks.len() > SHORT_STATIONS + labelled_bytes / LEAST_STATION_BYTES
                {
                    row = None;
                } else if values[0].0 == "X" {
                    blocks.last_mut().into_iter().for_each(Block::close);
                    blocks.push(std::mem::take(&mut next));
                }
            }
            match (row, blocks.last_mut()) {
                (Some(Row::Heading(x)), _) if next.heading.is_none() => next.heading = Some(here(x)),
                (Some(Row::Error(ans)), _) => next.errors.push(here(ans)),
                (Some(Row::Banner), Some(block)) if block.heading.is_some() => {}
                (Some(Row::Labelled(values)), Some(block)) => {
                    let room = LAMINAR.len() + 1 - block.values.len();
                    block
                        .values
                        .extend(values.into_iter().take(room).map(|(name, printed)| (name, here(printed))));
                }
                (Some(Row::Listed(values)), Some(block)) => {
                    let room = LISTED + 1 - block.listed.len();
                    block.listed.extend(values.into_iter().take(room).map(here));
                }
                _ => strays.push(line.number),
            }
        }
        strays.extend(next.heading.map(|heading| heading.line));
        Self { bytes, content, blocks, last_errors: next.errors, strays }
    }

    /// How many stations it has.
    pub fn stations(&self) -> usize {
        self.blocks.len()
    }

    pub(super) fn transition(&self) -> Option<&Block> {
        self.blocks.iter().find(|block| block.heading.is_some())
    }

    /// The stations that lack lines or have too many. Other compilers send `PRINT*` to the terminal, so
    /// that line may be absent, but only throughout.
    pub(super) fn damaged_blocks(&self) -> impl Iterator<Item = &Block> {
        let listed = if self.blocks.iter().all(|block| block.listed.is_empty()) { 0 } else { LISTED };
        self.blocks.iter().filter(move |block| !block.is_whole() || block.listed.len() != listed)
    }

    /// The distance of the first station that is damaged, or that has a stray line behind it.
    pub(super) fn first_damage(&self) -> Option<f64> {
        let before =
            |&line: &usize| self.blocks.iter().rfind(|block| block.line() < Some(line)).map_or(0.0, Block::x);
        self.damaged_blocks().next().map(Block::x).or_else(|| self.strays.first().map(before))
    }

    /// Whether its last line has no end, and is no whole line of an output either.
    pub(super) fn ends_inside_a_line(&self) -> bool {
        let last = lines(&self.content).last().map(|line| line.number);
        let is_stray = last.is_some() && self.strays.last() == last.as_ref();
        !self.content.ends_with(['\n', '\r']) && (is_stray || self.content.ends_with(' '))
    }

    pub(super) fn errors(&self) -> impl Iterator<Item = &Printed> {
        self.blocks.iter().flat_map(|block| &block.errors).chain(&self.last_errors)
    }

    pub(super) fn stray_lines(&self) -> impl Iterator<Item = &str> {
        let stray = |number: usize| self.strays.binary_search(&number).is_ok();
        lines(&self.content).filter(move |line| stray(line.number)).map(|line| line.text.trim())
    }

    /// A line's text, cut short and made safe for a terminal.
    pub(super) fn line(&self, number: usize) -> String {
        let text = lines(&self.content).find(|line| line.number == number).map_or("", |line| line.text);
        text.trim_end().chars().take(140).map(|c| if c.is_control() { ' ' } else { c }).collect()
    }
}

#[derive(Clone)]
enum Row {
    Heading(Printed),
    Error(Printed),
    Banner,
    Labelled(Vec<(&'static str, Printed)>),
    Listed(Vec<Printed>),
}

fn row(line: &str) -> IResult<&str, Row> {
    let name = map_opt(alphanumeric1, |name| {
        quantities().take(LAMINAR.len() + TURBULENT.len()).find(|&own| own == name)
    });
    let labelled = (delimited(space0, name, tag("=")), field);
    let repeated = (opt(terminated(small_count, tag("*"))), listed)
        .map(|(count, item)| vec![item; count.unwrap_or(1).min(5).into()]);
    let separator = take_while(|c| " \t,".contains(c));
    alt((
        preceded(tag("TRANSITION AT X="), field).map(Row::Heading),
        preceded((opt(tag("0")), tag("ERROR IN DELTA,ANS=")), field).map(Row::Error),
        value(Row::Banner, tag("TRANSITION")),
        many1(labelled).map(Row::Labelled),
        many1(terminated(repeated, separator)).map(|items| Row::Listed(items.concat())),
    ))
    .parse(line)
}

/// An `E15.7` field. Its exponent must be whole, or a file cut inside a number would still parse.
fn field(input: &str) -> IResult<&str, Printed> {
    let exponent = (opt(one_of("EeDd")), one_of("+-"), take_while_m_n(2, 3, |c: char| c.is_ascii_digit()));
    let finite = consumed((opt(one_of("+-")), digit0, tag("."), digit0, exponent));
    preceded(space0, alt((map_opt(finite, |(text, _)| number(text)), special))).parse(input)
}

fn listed(input: &str) -> IResult<&str, Printed> {
    alt((special, map_opt(take_while1(|c| !" \t,".contains(c)), number))).parse(input)
}

fn number(text: &str) -> Option<Printed> {
    Number::parse(text).map(|number| Printed {
        value: Some(number.double()),
        unit: number.last_digit(),
        line: 0,
    })
}

fn special(input: &str) -> IResult<&str, Printed> {
    let name = alt((value(f64::INFINITY, tag_no_case("inf")), value(f64::NAN, tag_no_case("nan"))));
    let signed = (opt(one_of("+-")), name, alpha0)
        .map(|(sign, size, _)| Some(if sign == Some('-') { -size } else { size }));
    alt((signed, value(None, take_while1(|c| c == '*'))))
        .map(|value| Printed { value, unit: 0.0, line: 0 })
        .parse(input)
}
