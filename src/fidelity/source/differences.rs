//! Finds the statements in which one of the user's routines differs from the thesis's.
//!
//! This works like `diff`, on two lists of entries. An [`Entry`] holds one statement's hash and its
//! *impact*, which says how much it can affect the results.
//!
//! 1. The executable statements that are the same, and in the same order, are matched. Two
//!    `WRITE`s count as the same if they make the same claims about the results.
//! 2. Matched statements are checked to jump to the same statements and have the same formats.
//! 3. Of the rest, any two with the same hash are one statement that has moved.
//! 4. What is left in each gap between matches has been changed, added or removed.
//!
//! A `WRITE` that makes claims may change the numbers unless it is matched in the first step. So a
//! result can be printed only under the thesis's label for it, and only where the thesis prints it.

use std::collections::BTreeSet;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::impact::Impact;
use super::outline::Entry;
use crate::diagnostic::source::DifferenceReason;

/// The `routine` of a difference in the main program.
pub(crate) const MAIN_PROGRAM: &str = "MAIN";
/// The `subject` of a difference that is a whole routine.
pub(crate) const WHOLE_ROUTINE: &str = "ROUTINE";

/// The thesis's lines that hold the complaints of PROCOM, the routine for the gas's properties,
/// about the fuel-air ratio. Its caller always gives it a ratio of zero, so their text cannot
/// matter.
const UNREACHABLE_FORMATS: [usize; 2] = [2900, 2918];

/// The weight of matching a statement that may change the numbers. One of these outweighs all the
/// other matches in a routine.
const NUMBERS_WEIGHT: u32 = 1 << 16;
/// The weight of matching a `WRITE` of results. It outweighs all the matches that are left, each of
/// which weighs 1.
const CLAIMS_WEIGHT: u32 = 1 << 8;

/// What has become of a statement in the user's source.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Change {
    Changed,
    Added,
    Missing,
    Moved,
}

/// One difference between the user's source and the thesis's.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct SourceDifference {
    /// The line in the user's file. For a missing statement, it is that of the statement before the
    /// gap.
    pub line: usize,
    #[serde(rename = "class")]
    pub impact: Impact,
    pub change: Change,
    /// The variable that the statement sets (as in `HL=`), its keyword, or [`WHOLE_ROUTINE`].
    pub subject: String,
    /// The routine's name, or [`MAIN_PROGRAM`].
    pub routine: String,
    /// The statement's line in the thesis. An added statement has none.
    pub thesis_line: Option<usize>,
    /// Why the difference has its impact, if that is not obvious.
    pub reason: Option<String>,
    /// The text of the user's line.
    pub text: Option<String>,
    /// The file in which the port has the statement, if the difference may change the numbers.
    pub rust_file: Option<String>,
    /// The line in `rust_file`.
    pub rust_line: Option<usize>,
    /// The statement's line in the thesis or, for an added statement, the line that it follows.
    #[serde(skip)]
    pub(super) nearest_thesis_line: usize,
}

impl SourceDifference {
    /// Describes a statement that only the user has.
    pub(super) fn added(user: &Entry) -> Self {
        Self::about(Change::Added, user)
    }

    /// Describes a statement that only the thesis has. It would follow the user's `line`.
    pub(super) fn missing(thesis: &Entry, line: usize) -> Self {
        Self {
            line,
            thesis_line: Some(thesis.line),
            nearest_thesis_line: thesis.line,
            ..Self::about(Change::Missing, thesis)
        }
    }

    /// Describes a statement that both have, but which has been changed or moved.
    fn paired(change: Change, user: &Entry, thesis: &Entry) -> Self {
        Self {
            impact: user.impact.max(thesis.impact),
            thesis_line: Some(thesis.line),
            nearest_thesis_line: thesis.line,
            ..Self::about(change, user)
        }
    }

    fn about(change: Change, entry: &Entry) -> Self {
        let routine = if entry.routine.is_empty() {
            MAIN_PROGRAM
        } else {
            &entry.routine
        };
        let reason = entry.hazard.map(DifferenceReason::Hazard);
        Self {
            line: entry.line,
            impact: entry.impact,
            change,
            subject: entry.subject.clone(),
            routine: routine.into(),
            thesis_line: None,
            reason: reason.as_ref().map(ToString::to_string),
            text: None,
            rust_file: None,
            rust_line: None,
            nearest_thesis_line: 0,
        }
    }

    /// Replaces the impact, and gives the reason.
    pub(super) fn set_impact(&mut self, impact: Impact, reason: DifferenceReason) {
        self.impact = impact;
        self.reason = Some(reason.to_string());
    }

    /// Raises the impact if the user's statement, which has no match, prints results.
    fn refuse_claims_of(&mut self, user: &Entry) {
        if user.claims.is_some() {
            self.raise_impact(Impact::Numbers, DifferenceReason::PrintsOtherResults);
        }
    }

    /// Raises the impact, and gives the reason, unless the impact is at least that large already.
    fn raise_impact(&mut self, impact: Impact, reason: DifferenceReason) {
        if impact > self.impact {
            self.set_impact(impact, reason);
        }
    }
}

/// Compares the entries of one of the user's routines with the thesis's. Neither may be empty.
pub(super) fn compare_routine(user: &[Entry], thesis: &[Entry]) -> Vec<SourceDifference> {
    let matches = match_executable_statements(user, thesis);
    let mut comparison = Comparison::new(user, thesis, &matches);
    comparison.compare_jumps_and_formats();
    comparison.find_moves();
    comparison.compare_gaps();
    comparison.compare_declarations();
    comparison.differences
}

/// An index into the user's entries, and one into the thesis's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    user: usize,
    thesis: usize,
}

/// The state of the comparison of one routine.
struct Comparison<'a> {
    user: &'a [Entry],
    thesis: &'a [Entry],
    /// The executable statements that are the same, in the order that both sources have.
    matches: &'a [Pair],
    /// For each of the user's entries, whether it has been paired with one of the thesis's.
    user_is_paired: Vec<bool>,
    /// For each of the thesis's entries, whether it has been paired with one of the user's.
    thesis_is_paired: Vec<bool>,
    differences: Vec<SourceDifference>,
}

impl<'a> Comparison<'a> {
    fn new(user: &'a [Entry], thesis: &'a [Entry], matches: &'a [Pair]) -> Self {
        let mut comparison = Self {
            user,
            thesis,
            matches,
            user_is_paired: vec![false; user.len()],
            thesis_is_paired: vec![false; thesis.len()],
            differences: Vec::new(),
        };
        for &pair in matches {
            comparison.mark_paired(pair);
        }
        comparison
    }

    fn mark_paired(&mut self, pair: Pair) {
        self.user_is_paired[pair.user] = true;
        self.thesis_is_paired[pair.thesis] = true;
    }

    /// The largest impact of the matched statements that lie between a position in the user's
    /// routine and one in the thesis's. It is `None` if the two positions correspond.
    fn largest_impact_between(&self, user_index: usize, thesis_index: usize) -> Option<Impact> {
        let before_user = self.matches.partition_point(|pair| pair.user < user_index);
        let before_thesis = self
            .matches
            .partition_point(|pair| pair.thesis < thesis_index);
        let between = before_user.min(before_thesis)..before_user.max(before_thesis);
        self.matches[between]
            .iter()
            .flat_map(|pair| [self.user[pair.user].impact, self.thesis[pair.thesis].impact])
            .max()
    }

    /// Checks that matched statements also jump to the same statements, and have the same formats.
    /// Their hashes do not show that, because statement labels are not hashed.
    fn compare_jumps_and_formats(&mut self) {
        let mut format_pairs = BTreeSet::new();
        for pair in self.matches {
            let user = &self.user[pair.user];
            let thesis = &self.thesis[pair.thesis];

            // Only a `WRITE` can be matched with one that reads otherwise.
            if user.hash != thesis.hash {
                self.differences
                    .push(SourceDifference::paired(Change::Changed, user, thesis));
            }

            // A jump to another statement is harmless only if what it skips or repeats is unused.
            let targets = user.jumps.iter().zip(&thesis.jumps);
            let impact_of_jumps = targets
                .filter_map(|(&user, &thesis)| self.largest_impact_between(user, thesis))
                .max();
            if let Some(impact) = impact_of_jumps {
                let mut difference = SourceDifference::paired(Change::Changed, user, thesis);
                let impact = match impact {
                    Impact::Unused => Impact::Unused,
                    _ => Impact::Numbers,
                };
                difference.set_impact(impact, DifferenceReason::JumpsElsewhere);
                self.differences.push(difference);
            }

            match (user.format, thesis.format) {
                (Some(user), Some(thesis)) => {
                    format_pairs.insert(Pair { user, thesis });
                }
                (None, Some(_)) if user.hash == thesis.hash => {
                    let mut difference = SourceDifference::paired(Change::Changed, user, thesis);
                    difference.raise_impact(Impact::Numbers, DifferenceReason::FormatMissing);
                    self.differences.push(difference);
                }
                _ => {}
            }
        }

        for pair in format_pairs {
            self.mark_paired(pair);
            let user = &self.user[pair.user];
            let thesis = &self.thesis[pair.thesis];
            if user.hash != thesis.hash && !UNREACHABLE_FORMATS.contains(&thesis.line) {
                self.differences
                    .push(SourceDifference::paired(Change::Changed, user, thesis));
            }
        }
    }

    /// Pairs the remaining statements that have the same hash, and reports them as moved.
    fn find_moves(&mut self) {
        for (thesis_index, thesis) in self.thesis.iter().enumerate() {
            if self.thesis_is_paired[thesis_index] {
                continue;
            }
            let same_statement = (0..self.user.len())
                .find(|&index| !self.user_is_paired[index] && self.user[index].hash == thesis.hash);
            let Some(user_index) = same_statement else {
                continue;
            };
            self.mark_paired(Pair {
                user: user_index,
                thesis: thesis_index,
            });

            // A declaration may stand anywhere.
            if thesis.is_declaration {
                continue;
            }
            let user = &self.user[user_index];
            let mut difference = SourceDifference::paired(Change::Moved, user, thesis);
            difference.refuse_claims_of(user);
            self.differences.push(difference);
        }
    }

    /// Reports the executable statements that are left in each gap between the matches.
    fn compare_gaps(&mut self) {
        let past_the_end = Pair {
            user: self.user.len(),
            thesis: self.thesis.len(),
        };
        let mut start = Pair { user: 0, thesis: 0 };
        for &end in self.matches.iter().chain([&past_the_end]) {
            self.compare_unpaired(start.user..end.user, start.thesis..end.thesis, |entry| {
                !entry.is_declaration
            });
            start = Pair {
                user: end.user + 1,
                thesis: end.thesis + 1,
            };
        }
    }

    /// Reports the declarations that are left anywhere in the routine.
    fn compare_declarations(&mut self) {
        self.compare_unpaired(0..self.user.len(), 0..self.thesis.len(), |entry| {
            entry.is_declaration
        });
    }

    /// Reports the unpaired entries in two ranges that `is_wanted` selects. Two that have the same
    /// subject count as one changed statement, and the others as added or missing.
    fn compare_unpaired(
        &mut self,
        user_range: Range<usize>,
        thesis_range: Range<usize>,
        is_wanted: fn(&Entry) -> bool,
    ) {
        let user_line_before = self.user[user_range.start.saturating_sub(1)].line;
        let thesis_line_before = self.thesis[thesis_range.start.saturating_sub(1)].line;
        let only_user = unpaired(self.user, &self.user_is_paired, user_range, is_wanted);
        let mut only_thesis =
            unpaired(self.thesis, &self.thesis_is_paired, thesis_range, is_wanted);

        for user in only_user {
            let same_subject = only_thesis
                .iter()
                .position(|thesis| thesis.subject == user.subject);
            let mut difference = match same_subject {
                Some(index) => changed_statement(user, only_thesis.remove(index)),
                None => SourceDifference {
                    nearest_thesis_line: thesis_line_before,
                    ..SourceDifference::added(user)
                },
            };
            difference.refuse_claims_of(user);
            self.differences.push(difference);
        }

        for thesis in only_thesis {
            if !UNREACHABLE_FORMATS.contains(&thesis.line) {
                self.differences
                    .push(SourceDifference::missing(thesis, user_line_before));
            }
        }
    }
}

/// The entries in a range that have not been paired, and that `is_wanted` selects.
fn unpaired<'a>(
    entries: &'a [Entry],
    is_paired: &[bool],
    range: Range<usize>,
    is_wanted: fn(&Entry) -> bool,
) -> Vec<&'a Entry> {
    range
        .filter(|&index| !is_paired[index])
        .map(|index| &entries[index])
        .filter(|entry| is_wanted(entry))
        .collect()
}

/// Describes a changed statement. Making an array larger cannot change the numbers.
fn changed_statement(user: &Entry, thesis: &Entry) -> SourceDifference {
    let mut difference = SourceDifference::paired(Change::Changed, user, thesis);
    if let (Some(user_length), Some(thesis_length)) = (user.array_length, thesis.array_length) {
        if user_length >= thesis_length {
            difference.impact = Impact::Printing;
        } else {
            difference.reason = Some(DifferenceReason::SmallerArray.to_string());
        }
    }
    difference
}

/// Finds the heaviest common subsequence of the executable statements, by dynamic programming.
fn match_executable_statements(user: &[Entry], thesis: &[Entry]) -> Vec<Pair> {
    // best[i][j] is the largest total weight that user[i..] and thesis[j..] can give.
    let mut best = vec![vec![0; thesis.len() + 1]; user.len() + 1];
    for i in (0..user.len()).rev() {
        for j in (0..thesis.len()).rev() {
            let if_matched = match match_weight(&user[i], &thesis[j]) {
                Some(weight) => weight + best[i + 1][j + 1],
                None => 0,
            };
            best[i][j] = if_matched.max(best[i + 1][j]).max(best[i][j + 1]);
        }
    }

    // Retrace the choices that gave best[0][0].
    let mut matches = Vec::new();
    let (mut i, mut j) = (0, 0);
    while i < user.len() && j < thesis.len() {
        if let Some(weight) = match_weight(&user[i], &thesis[j])
            && best[i][j] == weight + best[i + 1][j + 1]
        {
            matches.push(Pair { user: i, thesis: j });
            i += 1;
            j += 1;
        } else if best[i][j] == best[i + 1][j] {
            i += 1;
        } else {
            j += 1;
        }
    }
    matches
}

/// The weight of matching two entries, or `None` if they are not the same executable statement.
fn match_weight(user: &Entry, thesis: &Entry) -> Option<u32> {
    if user.claims.is_some() && user.claims == thesis.claims {
        Some(CLAIMS_WEIGHT)
    } else if user.is_declaration || user.hash != thesis.hash {
        None
    } else if user.impact == Impact::Numbers && thesis.impact == Impact::Numbers {
        Some(NUMBERS_WEIGHT)
    } else {
        Some(1)
    }
}
