//! Lists what could not be compared, because the two outputs are printed in different ways.
//!
//! A run can pass although some quantities were dropped or shortened, or lines were added, but the
//! report must say so. A run cannot pass if an output lacks x, h or the transition point.
//!
//! The outputs are called A and B. A *stray* line holds something that belongs to no station. The
//! `PRINT*` line repeats five of a station's values without their labels.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::align::Alignment;
use super::finding::{Finding, FindingKind, count_of};
use super::line::{has_known_label, unquoted};
use super::listing::{Listing, MIN_DIGITS, excerpt};
use super::printed::{QUANTITIES, TRANSITION};
use super::station::PrintedStation;

/// Stray lines are grouped by their first word, and at most this many groups are quoted.
const MAX_QUOTED_GROUPS: usize = 12;
/// A stray line is cut to this many characters when it is quoted.
const MAX_QUOTED_LENGTH: usize = 50;

/// Returns a finding for each omission. All but [`FindingKind::TooLittle`] let a run pass.
pub(super) fn omissions(listings: [&Listing; 2], alignment: &Alignment) -> Vec<Finding> {
    // If both outputs have the same stray lines, such as a title, nothing is lost by skipping them.
    let have_same_strays = hash_stray_lines(listings[0]) == hash_stray_lines(listings[1]);

    let mut findings = Vec::new();
    for (index, other_index) in [(0, 1), (1, 0)] {
        let (listing, other) = (listings[index], listings[other_index]);
        let pairs = alignment
            .pairs
            .iter()
            .chain(&alignment.transitions)
            .map(|pair| (pair[index], pair[other_index]));

        // The messages about A do not name it. When a run is checked against the port, A is the old
        // output, and the only one that can omit anything.
        let is_a = index == 0;
        let prefix = if is_a { "" } else { "in B, " };
        let mut add = |kind, message: String| {
            findings.push(Finding {
                kind,
                message: format!("{prefix}{message}"),
                allowed: kind != FindingKind::TooLittle,
            })
        };

        if let Some(message) = missing_essentials(listing, other) {
            add(FindingKind::TooLittle, message);
        }
        for message in missing_labels(pairs.clone()) {
            add(FindingKind::IncompleteStation, message);
        }
        for message in shortened_quantities(pairs) {
            add(FindingKind::FewerDigits, message);
        }
        if is_a && let Some(message) = missing_error_lines(listing, other) {
            add(FindingKind::ErrorLines, message);
        }
        if let Some(line) = listing.left_over_line() {
            add(
                FindingKind::LeftOverValues,
                format!(
                    "UDQVIS, TRMCRT and DELTA at x = 0, from line {line}, are left over from an \
                     earlier case, and affect no result"
                ),
            );
        }
        if !have_same_strays {
            for message in stray_lines(listing) {
                add(FindingKind::StrayLines, message);
            }
        }
    }
    findings
}

/// Says why `listing` prints too little to pass, if it does.
fn missing_essentials(listing: &Listing, other: &Listing) -> Option<String> {
    if !listing.has_any_h() {
        return Some("no h is found, under the label HL= or HX= or on a PRINT* line".into());
    }
    if let Some((station, value)) = listing.first_insufficient_station() {
        let line = station.first_line().unwrap_or_default();
        return Some(format!(
            "the station on line {line} does not give {value} to {MIN_DIGITS} digits"
        ));
    }
    if listing.transition().is_none() && other.transition().is_some() {
        return Some("the transition point is not printed".into());
    }
    None
}

/// Says so if `other` has `ERROR IN DELTA` lines and `listing` has none at all.
fn missing_error_lines(listing: &Listing, other: &Listing) -> Option<String> {
    if !listing.has_any_h() || !listing.error_lines().is_empty() {
        return None;
    }
    match other.error_lines().len() {
        0 => None,
        1 => Some("1 ERROR IN DELTA line is not printed".into()),
        count => Some(format!("{count} ERROR IN DELTA lines are not printed")),
    }
}

/// Names the labels that the first station of a pair lacks and the second has. Quantities that are
/// lost at equally many stations share a message.
fn missing_labels<'a>(
    pairs: impl Iterator<Item = (PrintedStation<'a>, PrintedStation<'a>)> + Clone,
) -> Vec<String> {
    let mut groups = Vec::new();
    for name in QUANTITIES {
        let mut is_label_missing = false;
        let mut stations_without_value = 0;
        for (station, other) in pairs.clone() {
            if station.labelled(name).is_some() || other.labelled(name).is_none() {
                continue;
            }
            is_label_missing = true;
            // The value was still compared if it is on the `PRINT*` line. The transition's heading
            // only repeats X.
            if station.get(name).is_none() && name != TRANSITION {
                stations_without_value += 1;
            }
        }
        if is_label_missing {
            add_to_group(&mut groups, stations_without_value, name);
        }
    }

    let describe = |(count, names): (usize, Vec<&str>)| {
        let names = names.join(", ");
        match count {
            0 => format!("printed only without a label: {names}"),
            _ => format!("not printed at {}: {names}", count_of(count, "station")),
        }
    };
    groups.into_iter().map(describe).collect()
}

/// Names the quantities that the first station of a pair prints with fewer digits than the second.
/// Quantities with the same least number of digits share a message.
fn shortened_quantities<'a>(
    pairs: impl Iterator<Item = (PrintedStation<'a>, PrintedStation<'a>)> + Clone,
) -> Vec<String> {
    let mut groups = Vec::new();
    for name in QUANTITIES {
        let fewest_digits = pairs
            .clone()
            .filter_map(|(station, other)| Some((station.labelled(name)?, other.labelled(name)?)))
            .filter(|(number, other)| {
                number.is_shortened() && number.digits() < other.digits() && other.value != 0.0
            })
            .map(|(number, _)| number.digits() as usize)
            .min();
        if let Some(digits) = fewest_digits {
            add_to_group(&mut groups, digits, name);
        }
    }

    let describe = |(digits, names): (usize, Vec<&str>)| {
        format!(
            "compared to the digits printed ({digits} or more): {}",
            names.join(", ")
        )
    };
    groups.into_iter().map(describe).collect()
}

/// Adds a name to the group with this key. Groups stay in the order in which they were started.
fn add_to_group(groups: &mut Vec<(usize, Vec<&'static str>)>, key: usize, name: &'static str) {
    match groups.iter_mut().find(|(group_key, _)| *group_key == key) {
        Some((_, names)) => names.push(name),
        None => groups.push((key, vec![name])),
    }
}

/// Stray lines that begin with the same word.
struct StrayGroup {
    first_word: String,
    /// The number of the group's first line.
    line: usize,
    /// The text of the group's first line.
    text: String,
    /// Whether that line also has one of the program's labels, whose number is compared.
    has_known_label: bool,
    count: usize,
}

/// Describes the lines that hold something which belongs to no station.
fn stray_lines(listing: &Listing) -> Vec<String> {
    let mut groups: Vec<StrayGroup> = Vec::new();
    let mut ungrouped_count = 0;
    listing.visit_stray_lines(|line, whole_text| {
        // The message puts the text between backticks.
        let text = excerpt(unquoted(whole_text), MAX_QUOTED_LENGTH).replace('`', "'");
        let first_word: String = text.chars().take_while(|c| c.is_alphabetic()).collect();

        if let Some(group) = groups
            .iter_mut()
            .find(|group| group.first_word == first_word)
        {
            group.count += 1;
        } else if groups.len() < MAX_QUOTED_GROUPS {
            groups.push(StrayGroup {
                first_word,
                line,
                text,
                has_known_label: has_known_label(whole_text),
                count: 1,
            });
        } else {
            ungrouped_count += 1;
        }
    });

    let mut messages = Vec::new();
    for group in groups {
        let (line, text) = (group.line, group.text);
        let extent = if group.has_known_label {
            "compared only under the program's labels"
        } else {
            "not compared"
        };
        messages.push(match group.count {
            1 => format!("{extent}: line {line}, `{text}`"),
            count => format!("{extent}: {count} lines like line {line}, `{text}`"),
        });
    }
    if ungrouped_count > 0 {
        messages.push(format!(
            "not compared: {}",
            count_of(ungrouped_count, "further line")
        ));
    }
    messages
}

/// A hash of the text of all the stray lines, by which those of two outputs are compared.
fn hash_stray_lines(listing: &Listing) -> u64 {
    let mut hasher = DefaultHasher::new();
    listing.visit_stray_lines(|_, text| text.trim().hash(&mut hasher));
    hasher.finish()
}
