//! What could not be compared, because the two outputs are printed in different ways.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::align::Alignment;
use super::differences::SIDES;
use super::finding::{Finding, FindingKind};
use super::line::unquoted;
use super::listing::{FEWEST_DIGITS, Listing, excerpt};
use super::printed::{Block, QUANTITIES, TRANSITION};

/// Stray lines are told apart by their first word, and so many kinds are quoted.
const QUOTED_KINDS: usize = 12;
const QUOTED_LENGTH: usize = 50;

/// A finding for each. All but [`FindingKind::TooLittle`] are allowed.
pub(super) fn omissions(listings: [&Listing; 2], alignment: &Alignment) -> Vec<Finding> {
    let transitions = listings[0]
        .transition()
        .zip(listings[1].transition())
        .map(<[Block; 2]>::from);
    let share_strays = strays_hash(listings[0]) == strays_hash(listings[1]);
    let mut findings = Vec::new();
    for (side, (own, other)) in [(listings[0], listings[1]), (listings[1], listings[0])]
        .into_iter()
        .enumerate()
    {
        let pairs = alignment
            .pairs
            .iter()
            .chain(&transitions)
            .map(|pair| [pair[side], pair[1 - side]]);
        // In a sign-off A is the old output, and the only one that can lack anything.
        let place = if side == 0 {
            String::new()
        } else {
            format!("in {}, ", SIDES[side])
        };
        let mut add = |kind, message: String| {
            findings.push(Finding {
                kind,
                message: place.clone() + &message,
                allowed: kind != FindingKind::TooLittle,
            })
        };
        too_little(own, other)
            .into_iter()
            .for_each(|message| add(FindingKind::TooLittle, message));
        unprinted(pairs.clone())
            .into_iter()
            .for_each(|message| add(FindingKind::IncompleteStation, message));
        shortened(pairs)
            .into_iter()
            .for_each(|message| add(FindingKind::FewerDigits, message));
        if side == 0 && own.is_readable() && own.errors().is_empty() && !other.errors().is_empty() {
            add(
                FindingKind::ErrorLines,
                format!(
                    "{} ERROR IN DELTA line(s) are not printed",
                    other.errors().len()
                ),
            );
        }
        if !share_strays {
            strays(own)
                .into_iter()
                .for_each(|message| add(FindingKind::StrayLines, message));
        }
    }
    findings
}

fn too_little(own: &Listing, other: &Listing) -> Option<String> {
    match own.first_lack() {
        _ if !own.is_readable() => {
            Some("no h is found, under the label HL= or HX= or on a PRINT* line".into())
        }
        Some((block, what)) => Some(format!(
            "the station on line {} does not give {what} to {FEWEST_DIGITS} digits",
            block.line().unwrap_or_default()
        )),
        None if own.transition().is_none() && other.transition().is_some() => {
            Some("the transition point is not printed".into())
        }
        None => None,
    }
}

/// The quantities that the first of each pair has no label for, gathered by how often.
fn unprinted<'a>(pairs: impl Iterator<Item = [Block<'a>; 2]> + Clone) -> Vec<String> {
    let lacks = |name: &str, [own, other]: [Block; 2]| {
        own.labelled(name).is_none() && other.labelled(name).is_some()
    };
    let counts = QUANTITIES.map(|name| {
        let lacking = pairs.clone().filter(|&pair| lacks(name, pair));
        // A value that is on the `PRINT*` line, or that the heading only repeats, was compared after all.
        let lost = lacking
            .clone()
            .filter(|[own, _]| own.get(name).is_none() && name != TRANSITION)
            .count();
        (
            name,
            Some(lost).filter(|_| lacking.clone().next().is_some()),
        )
    });
    let describe = |(count, names): (usize, String)| match count {
        0 => format!("printed only without a label: {names}"),
        _ => format!("not printed at {count} station(s): {names}"),
    };
    gathered(counts).into_iter().map(describe).collect()
}

/// The quantities that the first of each pair prints with fewer digits, gathered by the fewest.
fn shortened<'a>(pairs: impl Iterator<Item = [Block<'a>; 2]> + Clone) -> Vec<String> {
    let digits = QUANTITIES.map(|name| {
        let prints = pairs
            .clone()
            .filter_map(|[own, other]| own.labelled(name).zip(other.labelled(name)));
        let short =
            prints.filter(|(own, other)| own.is_shortened() && own.digits() < other.digits());
        (
            name,
            short
                .filter(|(_, other)| other.value != 0.0)
                .map(|(own, _)| own.digits() as usize)
                .min(),
        )
    });
    let describe =
        |(digits, names)| format!("compared to the digits printed ({digits} or more): {names}");
    gathered(digits).into_iter().map(describe).collect()
}

/// The names that share each figure.
fn gathered(
    figures: impl IntoIterator<Item = (&'static str, Option<usize>)>,
) -> Vec<(usize, String)> {
    let mut groups: Vec<(usize, String)> = Vec::new();
    for (name, figure) in figures
        .into_iter()
        .filter_map(|(name, figure)| Some((name, figure?)))
    {
        match groups.iter_mut().find(|(own, _)| *own == figure) {
            Some((_, names)) => *names += &format!(", {name}"),
            None => groups.push((figure, name.into())),
        }
    }
    groups
}

fn strays(listing: &Listing) -> Vec<String> {
    struct Kind {
        first_word: String,
        line: usize,
        text: String,
        count: usize,
    }
    let (mut kinds, mut others) = (Vec::<Kind>::new(), 0);
    listing.each_stray(|line, text| {
        let text = excerpt(unquoted(text), QUOTED_LENGTH).replace('`', "'");
        let first_word: String = text.chars().take_while(|c| c.is_alphabetic()).collect();
        match kinds.iter().position(|kind| kind.first_word == first_word) {
            Some(index) => kinds[index].count += 1,
            None if kinds.len() < QUOTED_KINDS => kinds.push(Kind {
                first_word,
                line,
                text,
                count: 1,
            }),
            None => others += 1,
        }
    });
    let describe = |Kind {
                        line, text, count, ..
                    }: Kind| match count {
        1 => format!("not compared: line {line}, `{text}`"),
        _ => format!("not compared: {count} lines like line {line}, `{text}`"),
    };
    let rest = (others > 0).then(|| format!("not compared: {others} further line(s)"));
    kinds.into_iter().map(describe).chain(rest).collect()
}

fn strays_hash(listing: &Listing) -> u64 {
    let mut hasher = DefaultHasher::new();
    listing.each_stray(|_, text| text.trim().hash(&mut hasher));
    hasher.finish()
}
