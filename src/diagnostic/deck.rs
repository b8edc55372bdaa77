//! Notes about a deck that could not be read just as the old program would read it.

use std::fmt::{self, Display, Formatter};

/// A note about N.OUT, which holds the number of points, or v1.OUT, which holds their table.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum DeckMessage {
    /// The old program would stop on the file or misread it, so these repairs were made.
    Repaired(Vec<DeckRepair>),
    /// The table has more points than N.OUT asks for.
    ExtraPoints { count: usize, extra: usize },
    /// A slash on this line ends the table early.
    SlashEndsTable { line: usize },
}

/// Something that was done to read a file of the deck as its author meant it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum DeckRepair {
    /// A step in decoding the file's bytes.
    Decoding(DecodingRepair),
    /// The count was not simply in columns 1 to 3.
    CountElsewhere {
        count: usize,
    },
    SkippedTitle {
        first_line: usize,
        last_line: usize,
    },
    DecimalCommas,
    /// Quotes, comments or empty cells were skipped.
    SkippedPunctuation,
}

/// Something that had to be done to a file's bytes to get plain text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum DecodingRepair {
    Utf16,
    ByteOrderMark,
    /// The text was cut off at a Ctrl-Z, with which DOS marked the end of a file.
    CtrlZ,
    /// Typographic spaces or minus signs were replaced by their ASCII equivalents.
    TypographicSigns,
}

impl Display for DeckMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Repaired(repairs) => {
                let clauses: Vec<String> = repairs.iter().map(ToString::to_string).collect();
                write!(
                    f,
                    "{}; the old program would stop or misread here",
                    clauses.join(", ")
                )
            }
            Self::ExtraPoints { count, extra } => {
                let verb = if *extra == 1 { "is" } else { "are" };
                write!(
                    f,
                    "N.OUT asks for {count} points, so the {extra} after them {verb} ignored"
                )
            }
            Self::SlashEndsTable { line } => write!(
                f,
                "the slash on line {line} ends the table, so the values that N.OUT asks for after \
                 it are zero"
            ),
        }
    }
}

impl Display for DeckRepair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Decoding(step) => step.fmt(f),
            Self::CountElsewhere { count } => write!(
                f,
                "took the count as {count}, though columns 1 to 3 do not hold just that number"
            ),
            Self::SkippedTitle {
                first_line,
                last_line,
            } => {
                if first_line == last_line {
                    write!(f, "skipped line {first_line} as a title")
                } else {
                    write!(f, "skipped lines {first_line} to {last_line} as a title")
                }
            }
            Self::DecimalCommas => f.write_str("read decimal commas"),
            Self::SkippedPunctuation => f.write_str("skipped quotes, comments or empty cells"),
        }
    }
}

impl Display for DecodingRepair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf16 => "decoded UTF-16",
            Self::ByteOrderMark => "skipped a byte-order mark",
            Self::CtrlZ => "took Ctrl-Z as the end of the file",
            Self::TypographicSigns => "read typographic spaces and minus signs as plain ones",
        })
    }
}
