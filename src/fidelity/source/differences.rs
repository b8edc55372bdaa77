//! The statements in which one routine differs from the thesis's.

use std::collections::BTreeSet;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::bearing::Bearing;
use super::outline::Entry;

/// PROCOM's complaints about the fuel-air ratio. PROPER always gives it zero, so their text cannot matter.
const UNREACHABLE_FORMATS: [usize; 2] = [2900, 2918];
/// In pairing statements, one that bears on the numbers outweighs any number of others.
const HEAVY: u32 = 1 << 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Change {
    Changed,
    Added,
    Missing,
    Moved,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct SourceDifference {
    /// In the user's file. For a missing statement, it is the line of the statement before the gap.
    pub line: usize,
    #[serde(rename = "class")]
    pub bearing: Bearing,
    pub change: Change,
    /// The variable that it sets, its keyword, or `ROUTINE` for a whole one.
    pub subject: String,
    /// It is `MAIN` for the main program.
    pub routine: String,
    /// For an added statement there is none.
    pub thesis_line: Option<usize>,
    /// Why it has its class, if that is not plain.
    pub reason: Option<String>,
    /// The user's line.
    pub text: Option<String>,
    /// The place in the port, for a difference that may change the numbers.
    pub rust_file: Option<String>,
    pub rust_line: Option<usize>,
    /// The thesis's line that it is, or that it follows.
    #[serde(skip)]
    pub(super) near: usize,
}

impl SourceDifference {
    pub(super) fn of(change: Change, own: &Entry, thesis: Option<&Entry>) -> Self {
        let is_missing = change == Change::Missing;
        let about = thesis.filter(|_| is_missing).unwrap_or(own);
        Self {
            line: own.line,
            bearing: thesis.map_or(own.bearing, |thesis| thesis.bearing.max(about.bearing)),
            change,
            subject: about.subject.clone(),
            routine: if about.routine.is_empty() {
                "MAIN".into()
            } else {
                about.routine.clone()
            },
            thesis_line: thesis.map(|thesis| thesis.line),
            reason: about.doubt.map(String::from),
            text: None,
            rust_file: None,
            rust_line: None,
            near: thesis.map_or(0, |thesis| thesis.line),
        }
    }

    fn at_least(self, bearing: Bearing, reason: &str) -> Self {
        if bearing > self.bearing {
            Self {
                bearing,
                reason: Some(reason.into()),
                ..self
            }
        } else {
            self
        }
    }
}

/// The user's routine beside the thesis's. A pair holds an index into each.
pub(super) struct Pairing<'a> {
    own: &'a [Entry],
    thesis: &'a [Entry],
    /// The steps that are the same, in the order of both.
    same: Vec<(usize, usize)>,
    /// The entries that have been accounted for.
    own_done: Vec<bool>,
    thesis_done: Vec<bool>,
    found: Vec<SourceDifference>,
    /// The labels that the thesis prints in some gap, and the user does not.
    lost_labels: Vec<&'a str>,
    /// The reverse, each with the difference that prints it.
    stray_labels: Vec<(&'a str, usize)>,
}

impl<'a> Pairing<'a> {
    /// Neither may be empty.
    pub fn differences(own: &'a [Entry], thesis: &'a [Entry]) -> Vec<SourceDifference> {
        let (own_done, thesis_done) = (vec![false; own.len()], vec![false; thesis.len()]);
        let (same, found, lost_labels, stray_labels) =
            (common_steps(own, thesis), vec![], vec![], vec![]);
        let mut pairing = Self {
            own,
            thesis,
            same,
            own_done,
            thesis_done,
            found,
            lost_labels,
            stray_labels,
        };
        pairing
            .same
            .clone()
            .into_iter()
            .for_each(|pair| pairing.take(pair));
        pairing.compare_labels();
        pairing.find_moves();
        let (starts, ends) = (
            pairing
                .same
                .iter()
                .map(|&(own, thesis)| (own + 1, thesis + 1)),
            pairing.same.iter().copied(),
        );
        let gaps: Vec<_> = [(0, 0)]
            .into_iter()
            .chain(starts)
            .zip(ends.chain([(own.len(), thesis.len())]))
            .collect();
        for (start, end) in gaps {
            pairing.close_gap(start.0..end.0, start.1..end.1, false);
        }
        pairing.close_gap(0..own.len(), 0..thesis.len(), true);
        for (_, at) in pairing
            .stray_labels
            .iter()
            .filter(|(label, _)| pairing.lost_labels.contains(label))
        {
            let reason = "it prints one of the thesis's results at another point of the work";
            pairing.found[*at] = pairing.found[*at]
                .clone()
                .at_least(Bearing::Numbers, reason);
        }
        pairing.found
    }

    fn take(&mut self, (own, thesis): (usize, usize)) {
        (self.own_done[own], self.thesis_done[thesis]) = (true, true);
    }

    /// The most that the statements between two places, one in each routine, bear on the results.
    fn between(&self, own: usize, thesis: usize) -> Option<Bearing> {
        let places = [
            self.same.partition_point(|pair| pair.0 < own),
            self.same.partition_point(|pair| pair.1 < thesis),
        ];
        let pairs = &self.same[places[0].min(places[1])..places[0].max(places[1])];
        pairs
            .iter()
            .map(|&(own, thesis)| self.own[own].bearing.max(self.thesis[thesis].bearing))
            .max()
    }

    /// Statements that read the same must also jump to the same places, and have the same formats.
    fn compare_labels(&mut self) {
        let mut formats = BTreeSet::new();
        for (own, thesis) in self
            .same
            .iter()
            .map(|&(own, thesis)| (&self.own[own], &self.thesis[thesis]))
        {
            let changed = SourceDifference::of(Change::Changed, own, Some(thesis));
            let skipped = own
                .jumps
                .iter()
                .zip(&thesis.jumps)
                .filter_map(|(&own, &thesis)| self.between(own, thesis))
                .max();
            let reason = Some("it jumps to another place".into());
            self.found.extend(skipped.map(|bearing| SourceDifference {
                bearing,
                reason,
                ..changed.clone()
            }));
            match (own.format, thesis.format) {
                (Some(own), Some(thesis)) => drop(formats.insert((own, thesis))),
                (None, Some(_)) => self
                    .found
                    .push(changed.at_least(Bearing::Numbers, "its FORMAT is missing")),
                _ => {}
            }
        }
        for pair in formats {
            let (own, thesis) = (&self.own[pair.0], &self.thesis[pair.1]);
            self.take(pair);
            if own.hash != thesis.hash && !UNREACHABLE_FORMATS.contains(&thesis.line) {
                self.found
                    .push(SourceDifference::of(Change::Changed, own, Some(thesis)));
            }
        }
    }

    /// A declaration may stand anywhere. A `WRITE` that has moved past a formula may print another number.
    fn find_moves(&mut self) {
        for (place, thesis) in self.thesis.iter().enumerate() {
            let is_it = |&own: &usize| !self.own_done[own] && self.own[own].hash == thesis.hash;
            let Some(own) = (0..self.own.len())
                .find(is_it)
                .filter(|_| !self.thesis_done[place])
            else {
                continue;
            };
            self.take((own, place));
            let passed = self
                .between(own, place)
                .filter(|_| thesis.results.is_some())
                .unwrap_or(Bearing::Unused);
            let moved = SourceDifference::of(Change::Moved, &self.own[own], Some(thesis));
            self.found.extend(
                (!thesis.is_placeless)
                    .then(|| moved.at_least(passed, "it has moved past a formula")),
            );
        }
    }

    /// Accounts for what is left of the steps, or of the placeless statements, in these ranges.
    fn close_gap(&mut self, own: Range<usize>, thesis: Range<usize>, placeless: bool) {
        let left = |entries: &'a [Entry], done: &[bool], range: Range<usize>| -> Vec<&'a Entry> {
            range
                .filter(|&at| !done[at] && entries[at].is_placeless == placeless)
                .map(|at| &entries[at])
                .collect()
        };
        let (own_before, thesis_before) = (
            &self.own[own.start.saturating_sub(1)],
            &self.thesis[thesis.start.saturating_sub(1)],
        );
        let (added, mut missing) = (
            left(self.own, &self.own_done, own),
            left(self.thesis, &self.thesis_done, thesis),
        );
        let results = |entries: &[&Entry]| {
            entries
                .iter()
                .filter_map(|entry| entry.results)
                .sum::<usize>()
        };
        let loses_a_result = results(&added) < results(&missing);
        let labels = |entries: &[&'a Entry]| -> Vec<&'a str> {
            entries
                .iter()
                .flat_map(|entry| &entry.labels)
                .map(String::as_str)
                .collect()
        };
        let (own_labels, thesis_labels) = (labels(&added), labels(&missing));
        self.lost_labels.extend(
            thesis_labels
                .iter()
                .filter(|label| !own_labels.contains(label)),
        );
        for own in added {
            let strays = labels(&[own])
                .into_iter()
                .filter(|label| !thesis_labels.contains(label));
            self.stray_labels
                .extend(strays.map(|label| (label, self.found.len())));
            let thesis = missing
                .iter()
                .position(|thesis| thesis.subject == own.subject)
                .map(|at| missing.remove(at));
            let mut difference = match thesis {
                Some(thesis) => changed(own, thesis),
                None => SourceDifference {
                    near: thesis_before.line,
                    ..SourceDifference::of(Change::Added, own, None)
                },
            };
            if loses_a_result && own.prints_another_number {
                difference = difference.at_least(
                    Bearing::Numbers,
                    "it prints another number in place of one of the thesis's",
                );
            }
            self.found.push(difference);
        }
        let missing = missing
            .into_iter()
            .filter(|thesis| !UNREACHABLE_FORMATS.contains(&thesis.line));
        self.found.extend(
            missing.map(|thesis| SourceDifference::of(Change::Missing, own_before, Some(thesis))),
        );
    }
}

fn changed(own: &Entry, thesis: &Entry) -> SourceDifference {
    let difference = SourceDifference::of(Change::Changed, own, Some(thesis));
    match own.length.zip(thesis.length) {
        Some((own, thesis)) if own >= thesis => SourceDifference {
            bearing: Bearing::Printing,
            ..difference
        },
        Some(_) => SourceDifference {
            reason: Some("the array is smaller".into()),
            ..difference
        },
        None => difference,
    }
}

/// The heaviest sequence of steps that both have.
fn common_steps(own: &[Entry], thesis: &[Entry]) -> Vec<(usize, usize)> {
    let weight = |own: &Entry, thesis: &Entry| match own.bearing.min(thesis.bearing) {
        _ if own.is_placeless || own.hash != thesis.hash => None,
        Bearing::Numbers => Some(HEAVY),
        _ => Some(1),
    };
    // The most that can be had from each pair of places on.
    let mut best = vec![vec![0; thesis.len() + 1]; own.len() + 1];
    for i in (0..own.len()).rev() {
        for j in (0..thesis.len()).rev() {
            let paired =
                weight(&own[i], &thesis[j]).map_or(0, |weight| weight + best[i + 1][j + 1]);
            best[i][j] = paired.max(best[i + 1][j]).max(best[i][j + 1]);
        }
    }
    let (mut pairs, mut i, mut j) = (Vec::new(), 0, 0);
    while i < own.len() && j < thesis.len() {
        if weight(&own[i], &thesis[j])
            .is_some_and(|weight| best[i][j] == weight + best[i + 1][j + 1])
        {
            pairs.push((i, j));
            (i, j) = (i + 1, j + 1);
        } else if best[i][j] == best[i + 1][j] {
            i += 1;
        } else {
            j += 1;
        }
    }
    pairs
}
