//! Warnings and notes about reading a table, and about finding its rows' positions on the blade.
//!
//! Each message is shown after the name of the table's file, so its text starts in lower case.
//! Lines are numbered from 1, as in that file.

use std::fmt::{self, Display, Formatter};

use crate::side::Side;

/// A message lists at most this many line numbers, and counts the rest.
const MAX_LINES_LISTED: usize = 10;
/// A message lists at most this many names, and counts the rest.
const MAX_NAMES_LISTED: usize = 30;

/// A warning or a note about one table.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum TableMessage {
    /// These columns were used, with these meanings.
    ColumnsTaken(Vec<ColumnUse>),
    /// These lines hold numbers, but are not rows of the table.
    LinesSkipped { lines: Vec<usize> },
    /// These rows are hidden in the workbook.
    HiddenRows { lines: Vec<usize> },
    /// These cells of a workbook, named like `A6`, have a formula but no saved value.
    UnsavedFormulas { cells: Vec<String> },
    /// These rows have an empty cell in a column that is needed.
    IncompleteRows { lines: Vec<usize> },

    /// Some rows have an empty cell in the column of sides, as merged cells leave.
    SideFromRowAbove,
    /// Nothing says which side an edge table is on, although the blade has two.
    NoSideNamed,
    /// These rows are slightly beyond one end of their side.
    JustPastEnd {
        lines: Vec<usize>,
        side: Side,
        end: SideEnd,
        /// Whether another row is exactly at that end, so that none is moved there.
        is_end_taken: bool,
    },
    /// The rows from this line on are downstream of the trailing edge.
    WakeIgnored { rows: usize, first_line: usize },
    /// The table's coordinates show that its rows go round the blade.
    RowsGoRoundBlade {
        rule: SideRule,
        /// The chord in the table's own unit, if its lengths have no named unit.
        scaled_chord: Option<f64>,
    },
    /// Only the speeds suggest that the table's distance runs round the blade.
    DistanceGoesRoundBlade { slowest_line: usize, rule: SideRule },
    /// The edge table's distance runs round the blade, and this table's is read in the same way.
    DistanceFollowsEdgeTable,
    /// The rows, which give only x, are one surface up to this line and the other after it.
    SurfacesSplit { last_line: usize, rule: SideRule },
    /// The rows were split into two surfaces after this line, but the two do not join up.
    SurfacesDoNotJoin { last_line: usize, rule: SideRule },
    /// The table's points lie beside the profile, by this median fraction of the chord.
    OffsetFromProfile { offset: f64 },
    /// These points are on the tip of the trailing edge, which belongs to neither side.
    PointsOnTrailingEdge { lines: Vec<usize> },
    /// The coordinates have no unit, and their chord has this value.
    ScaledToChord { chord: f64 },
    /// The case has no profile, so the table's own points are used as one.
    PointsGiveShape,
    /// A profile's points were not listed in order round the blade.
    ProfilePointsSorted,

    /// No row of a wall table is further along than this tiny fraction of the arc.
    CoversAlmostNothing { s_over_arc: f64 },
    /// A wall table has rows on the other side only.
    NoRowOnSide { side: Side },
    /// A wall table stops well before the trailing edge.
    EndsEarly { side: Side, s_over_arc: f64 },
    /// A wall table goes on well beyond the trailing edge.
    EndsPastTrailingEdge { side: Side, s_over_arc: f64 },

    /// A row of film-cooling measurements gives an effectiveness that no film can have.
    UnphysicalEffectiveness { line: usize, effectiveness: f64 },
    /// These rows of film-cooling measurements could not be completed.
    NoFilmResult { lines: Vec<usize> },
}

/// How one column was understood.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ColumnUse {
    /// The column's name, as the file or the user spells it.
    pub name: String,
    /// The quantity that the column was taken to hold.
    pub meaning: &'static str,
    /// The name of its unit, which is empty for a plain number.
    pub unit: &'static str,
}

/// One of the two ends of a side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum SideEnd {
    LeadingEdge,
    TrailingEdge,
}

/// The rule that decided which of two consecutive groups of rows is on which side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum SideRule {
    /// The file's format always lists the upper surface first.
    UpperFirst,
    /// The group with the higher mean speed is the suction side.
    FasterIsSuction,
}

impl Display for TableMessage {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::ColumnsTaken(columns) => {
                let uses: Vec<String> = columns.iter().map(ToString::to_string).collect();
                write!(f, "took {}", uses.join(", "))
            }
            Self::LinesSkipped { lines } => write!(
                f,
                "skipped {} as a title or remark, in spite of the numbers there",
                line_list(lines)
            ),
            Self::HiddenRows { lines } => write!(
                f,
                "hidden rows are used like the others: {}. Delete any that should not count",
                line_list(lines)
            ),
            Self::UnsavedFormulas { cells } => write!(
                f,
                "the formulas in {} have no saved value, and count as empty. Open the workbook in \
                 a spreadsheet, and save it",
                name_list(cells)
            ),
            Self::IncompleteRows { lines } => {
                let list = line_list(lines);
                match lines.len() {
                    1 => write!(f, "1 row lacks a value, and is skipped ({list})"),
                    count => write!(f, "{count} rows lack a value, and are skipped ({list})"),
                }
            }

            Self::SideFromRowAbove => {
                f.write_str("a row that names no side gets the side of the row above")
            }
            Self::NoSideNamed => f.write_str(
                "the table names no side, and is taken for the suction side. To say which side it \
                 is, give it as edge.suction or edge.pressure",
            ),
            Self::JustPastEnd {
                lines,
                side,
                end,
                is_end_taken,
            } => {
                let outcome = if *is_end_taken {
                    "left out, because another row is at that edge"
                } else if lines.len() == 1 {
                    "moved to that edge"
                } else {
                    "the nearest is moved to that edge, and the others are left out"
                };
                let lines = line_list(lines);
                write!(
                    f,
                    "{lines}, just past the {end} of the {side} side: {outcome}"
                )
            }
            Self::WakeIgnored {
                rows: 1,
                first_line,
            } => write!(
                f,
                "the row on line {first_line} is in the wake, and is not used"
            ),
            Self::WakeIgnored { rows, first_line } => write!(
                f,
                "the {rows} rows from line {first_line} on are the wake, and are not used"
            ),
            Self::RowsGoRoundBlade { rule, scaled_chord } => {
                write!(
                    f,
                    "the rows go round the blade. Its leading edge is the point of least x, and \
                     {rule}"
                )?;
                if let Some(chord) = scaled_chord {
                    write!(f, ". Its true chord of {chord:.5} is scaled to blade.chord")?;
                }
                Ok(())
            }
            Self::DistanceGoesRoundBlade { slowest_line, rule } => write!(
                f,
                "the flow almost stops on line {slowest_line}, so the distance is taken to run \
                 from the trailing edge right round the blade. That row is the leading edge, and \
                 {rule}. If this is wrong, add a column `surface`"
            ),
            Self::DistanceFollowsEdgeTable => f.write_str(
                "its distance is taken to run round the blade, as the edge table's does",
            ),
            Self::SurfacesSplit { last_line, rule } => {
                write!(f, "one surface ends on line {last_line}, and {rule}")
            }
            Self::SurfacesDoNotJoin { last_line, rule } => write!(
                f,
                "one surface ends on line {last_line}, and {rule}. Nothing shows that the two runs \
                 of rows are two sides; add a column `surface` to confirm it"
            ),
            Self::OffsetFromProfile { offset } => write!(
                f,
                "its points are about {:.1} % of the chord off the profile. Check that both have \
                 the same origin",
                100.0 * offset
            ),
            Self::PointsOnTrailingEdge { lines } => write!(
                f,
                "left out {}, on the trailing edge itself",
                line_list(lines)
            ),
            Self::ScaledToChord { chord } => {
                write!(f, "its true chord of {chord:.5} is scaled to blade.chord")
            }
            Self::PointsGiveShape => f.write_str(
                "its points give the blade's shape. The convex side is the suction side",
            ),
            Self::ProfilePointsSorted => {
                f.write_str("the points are not in order, and were sorted round the outline")
            }

            Self::CoversAlmostNothing { s_over_arc } => write!(
                f,
                "the table covers only {:.2} % of the blade. Check the unit of its positions",
                100.0 * s_over_arc
            ),
            Self::NoRowOnSide { side } => write!(
                f,
                "the table has no row on the {side} side, which gets the value nearest to the \
                 leading edge"
            ),
            Self::EndsEarly { side, s_over_arc } => write!(
                f,
                "the {side} side ends at s/arc = {s_over_arc:.3}, and its last value holds behind \
                 that"
            ),
            Self::EndsPastTrailingEdge { side, s_over_arc } => write!(
                f,
                "the {side} side goes on to s/arc = {s_over_arc:.2}. Check the unit, and that the \
                 positions start at the leading edge"
            ),

            Self::UnphysicalEffectiveness {
                line,
                effectiveness,
            } => write!(
                f,
                "line {line}: an effectiveness of {effectiveness:.3} is not physical"
            ),
            Self::NoFilmResult { lines } => write!(
                f,
                "no result for {}, where a value is missing or θ is zero",
                line_list(lines)
            ),
        }
    }
}

impl Display for ColumnUse {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` as {}", self.name, self.meaning)?;
        if !self.unit.is_empty() {
            write!(f, " in {}", self.unit)?;
        }
        Ok(())
    }
}

impl Display for SideEnd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::LeadingEdge => "leading edge",
            Self::TrailingEdge => "trailing edge",
        })
    }
}

impl Display for SideRule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UpperFirst => "the upper surface comes first",
            Self::FasterIsSuction => "the faster side is the suction side",
        })
    }
}

/// Writes line numbers as `line 3`, or as `lines 3, 4, 9`.
fn line_list(lines: &[usize]) -> String {
    let noun = if lines.len() == 1 { "line" } else { "lines" };
    format!("{noun} {}", shortened_list(lines, MAX_LINES_LISTED))
}

/// Joins names with commas. A very long list ends like `and 12 more`.
pub(crate) fn name_list(names: &[String]) -> String {
    shortened_list(names, MAX_NAMES_LISTED)
}

fn shortened_list(items: &[impl Display], limit: usize) -> String {
    let shown: Vec<String> = items.iter().take(limit).map(ToString::to_string).collect();
    let list = shown.join(", ");
    match items.len() - shown.len() {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}
