//! Cuts a deck that shows a difference down to a small one that still does.

use std::time::{Duration, Instant};

use crate::files::{DeckFiles, Reading};
use crate::legacy::Deck;

/// The search stops after this long, so that a slow old binary does not hold up the report.
const TIME_LIMIT: Duration = Duration::from_secs(10);
/// The numbers are rounded to at most this many decimals, in scientific notation. More would not
/// make a deck easier to read.
const MAX_DECIMALS: usize = 4;

/// A distance and a velocity.
type Point = (f32, f32);

/// Drops points from a deck, and then digits, for as long as it `still_differs`. A deck whose
/// difference lies in its spelling comes back unchanged.
pub(super) fn shrink(files: &DeckFiles, still_differs: impl Fn(&DeckFiles) -> bool) -> DeckFiles {
    let Ok(read) = files.parse(Reading::BugForBug) else {
        return files.clone();
    };
    let points: Vec<Point> = read
        .deck
        .points()
        .iter()
        .map(|point| (point.x.single(), point.u.single()))
        .collect();

    let started = Instant::now();
    let differs = |points: &[Point]| {
        started.elapsed() < TIME_LIMIT && still_differs(&DeckFiles::of_points(points))
    };
    if !differs(&points) {
        return files.clone();
    }
    let points = with_fewer_points(points, differs);
    DeckFiles::of_points(&with_fewer_digits(points, differs))
}

/// Drops blocks of points: first halves of the deck, then quarters, and so on.
///
/// It works from the trailing edge, because a shorter blade has a shorter output too. The first
/// point always stays.
fn with_fewer_points(mut points: Vec<Point>, differs: impl Fn(&[Point]) -> bool) -> Vec<Point> {
    let mut block = points.len() / 2;
    while block > 0 {
        let mut end = points.len();
        while end > block && points.len() - block >= Deck::MIN_POINTS {
            let fewer = [&points[..end - block], &points[end..]].concat();
            if differs(&fewer) {
                points = fewer;
            }
            end -= block;
        }
        block /= 2;
    }
    points
}

/// Rounds all the numbers to the fewest digits with which the deck still differs.
fn with_fewer_digits(points: Vec<Point>, differs: impl Fn(&[Point]) -> bool) -> Vec<Point> {
    for decimals in 1..=MAX_DECIMALS {
        let round = |value: f32| format!("{value:.decimals$e}").parse().unwrap_or(value);
        let rounded: Vec<Point> = points.iter().map(|&(x, u)| (round(x), round(u))).collect();
        if differs(&rounded) {
            return rounded;
        }
    }
    points
}
