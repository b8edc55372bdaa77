//! Cuts a deck that shows a difference down to a small one that still does.

use std::time::{Duration, Instant};

use crate::files::{DeckFiles, Reading};
use crate::legacy::Deck;

/// A slow or endless old binary must not hold up the report.
const PATIENCE: Duration = Duration::from_secs(10);

/// Drops runs of points, then digits, for as long as `still_differs`. A deck whose difference lies
/// in its spelling comes back unchanged.
pub(super) fn shrink(files: &DeckFiles, still_differs: impl Fn(&DeckFiles) -> bool) -> DeckFiles {
    let Ok(read) = files.parse(Reading::BugForBug) else {
        return files.clone();
    };
    let start = Instant::now();
    let holds = |points: &[(f32, f32)]| {
        start.elapsed() < PATIENCE && still_differs(&DeckFiles::of_points(points))
    };
    let mut points: Vec<_> = read
        .deck
        .points()
        .iter()
        .map(|point| (point.x.single(), point.u.single()))
        .collect();
    if !holds(&points) {
        return files.clone();
    }

    let mut run = points.len() / 2;
    while run > 0 {
        // From the tail, and never the first point: a shorter blade is a shorter output too.
        let mut end = points.len();
        while end > run && points.len() - run >= Deck::MIN_POINTS {
            let fewer = [&points[..end - run], &points[end..]].concat();
            if holds(&fewer) {
                points = fewer;
            }
            end -= run;
        }
        run /= 2;
    }

    for digits in 1..=4 {
        let round = |value: f32| format!("{value:.digits$e}").parse().unwrap_or(value);
        let rounder: Vec<_> = points.iter().map(|&(x, u)| (round(x), round(u))).collect();
        if holds(&rounder) {
            return DeckFiles::of_points(&rounder);
        }
    }
    DeckFiles::of_points(&points)
}
