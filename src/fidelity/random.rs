//! Seeded random decks. They use no C library function, so a seed gives the same files everywhere.

use std::fmt::Write;

use super::rng::Rng;
use crate::files::DeckFiles;

/// The deck numbered `index` of a seed: smooth or noisy, with early, late or no transition,
/// sometimes with doubled stations or in a strange order, and in many spellings.
pub fn random_deck(seed: u64, index: u64) -> DeckFiles {
    let rng = &mut Rng::new(seed, index);
    let mut points = blade(rng);
    disturb(rng, &mut points);
    let count = points.len();
    let count = match rng.below(6) {
        0 => format!("{count}\n"),
        1 => format!("{count:03}\r\n"),
        2 => format!("{count:3} points"),
        _ => format!("{count:3}\n"),
    };
    DeckFiles::new(count, spell(rng, &points))
}

/// A rise from rest, then a slope, a hump and a ripple.
fn blade(rng: &mut Rng) -> Vec<(f64, f64)> {
    let most = rng.pick(&[5, 12, 12, 30, 30, 197]);
    let count = 4 + rng.below(most);
    let length = rng.pick(&[1.0, 1.0, 2.5, 7.0]) * rng.between(0.3, 1.0);
    let peak = if rng.one_in(40) {
        rng.between(2500.0, 4300.0)
    } else {
        rng.between(250.0, 1900.0)
    };
    let nose = rng.between(0.03, 0.5);
    // A strong favourable slope delays transition, often to the end of the table or past it.
    let slope = if rng.one_in(4) {
        rng.between(0.5, 4.0)
    } else {
        rng.between(-0.5, 0.3)
    };
    let (hump, hump_at) = (rng.between(-0.2, 0.4), rng.between(0.1, 0.9));
    let noise = rng.pick(&[0.0, 0.0, 0.002, 0.02, 0.08]);
    let (crowding, jitter) = (rng.between(0.0, 0.9), rng.pick(&[0.0, 0.4]));
    (0..count)
        .map(|i| {
            let shift = if i == 0 {
                0.0
            } else {
                jitter * rng.between(-1.0, 1.0)
            };
            let even = (i as f64 + shift) / (count - 1) as f64;
            let s = even * (1.0 - crowding + crowding * even);
            let rise = s / (s * s + nose * nose).sqrt();
            let body = (1.0 + slope * s) / (1.0 + slope.max(0.0))
                * (1.0 + hump / (1.0 + 40.0 * (s - hump_at) * (s - hump_at)));
            (
                length * s,
                peak * rise * body * (1.0 + noise * rng.between(-1.0, 1.0)),
            )
        })
        .collect()
}

fn disturb(rng: &mut Rng, points: &mut [(f64, f64)]) {
    let at = 2 + rng.below(points.len() - 2);
    match rng.below(40) {
        0..=2 => points[at] = points[at - 1],
        3..=4 => points[at].0 = points[at - 1].0,
        5..=6 => points[at].0 = points[at - 1].0 * rng.between(1.0, 1.002),
        7 => points.reverse(),
        8 => points.swap(at, at - 1),
        9 => points[0].1 = points[1].1 * rng.between(0.0, 0.9),
        10 => points[1].1 = rng.between(0.0, 8.0),
        _ => {}
    }
}

fn spell(rng: &mut Rng, points: &[(f64, f64)]) -> String {
    let mixed = rng.one_in(4);
    let mut style = rng.below(10);
    let between = rng.pick(&[" ", "   ", "\t", ",", ", ", " ; "]);
    let ending = rng.pick(&["\n", "\n", "\r\n", " \n", ",\n", "\n\n"]);
    let per_line = rng.pick(&[1, 1, 1, 2, 3]);
    let mut text = String::new();
    for (i, &(x, u)) in points.iter().enumerate() {
        if mixed {
            style = rng.below(10);
        }
        let after = if (i + 1) % per_line == 0 {
            ending
        } else {
            between
        };
        // Writing to a String cannot fail.
        let _ = match (x, u, rng.below(8)) {
            (0.0, 0.0, 0) => write!(text, "2*0.{after}"),
            (0.0, 0.0, 1) => write!(text, "2* {after}"),
            _ => write!(
                text,
                "{}{between}{}{after}",
                number(x, 5, style),
                number(u, 2, style)
            ),
        };
    }
    text + rng.pick(&["", "", "\n", "/ end\n"])
}

fn number(value: f64, decimals: usize, style: usize) -> String {
    match style {
        0 => format!("{value:.6E}"),
        1 => format!("{value:.8e}").replace('e', "d"),
        2 => format!("{value:.5e}").replace("e-", "-").replace('e', "+"),
        3 => format!("{value:+}"),
        4 => format!("1*{value:.decimals$}"),
        5 => format!("{value:.decimals$}").trim_start_matches('0').into(),
        _ => format!("{value:9.decimals$}"),
    }
}
