//! Random decks, on which an old binary can be compared with the port.
//!
//! A deck is made in three steps: a velocity distribution is drawn, a defect is sometimes added,
//! and the points are written in one of the spellings that Fortran accepts. No C library function
//! is used, so a seed gives the same files on every platform. A seed must also give the same files
//! in every release, so the order of the draws must not change.

use super::rng::Rng;
use crate::files::DeckFiles;

/// The number of styles that [`format_number`] takes. Several of them are plain decimals.
const NUMBER_STYLES: usize = 10;

/// One point of a velocity table.
#[derive(Clone, Copy)]
struct TablePoint {
    /// The distance along the surface, in inches.
    x: f64,
    /// The velocity, in ft/s.
    u: f64,
}

/// Makes the deck with this `index` in the sequence that belongs to `seed`.
///
/// The decks are smooth or noisy, and have an early transition, a late one or none. Some have a
/// doubled point or points out of order. Their numbers are spelled in many ways.
pub fn random_deck(seed: u64, index: u64) -> DeckFiles {
    let rng = &mut Rng::new(seed, index);
    let mut points = velocity_distribution(rng);
    maybe_add_defect(rng, &mut points);

    let count = points.len();
    // The deck's first file, `N.OUT`, holds only the number of points.
    let count_file = match rng.below(6) {
        0 => format!("{count}\n"),
        1 => format!("{count:03}\r\n"),
        2 => format!("{count:3} points"),
        _ => format!("{count:3}\n"),
    };
    DeckFiles::new(count_file, format_table(rng, &points))
}

/// Draws a velocity that rises from rest, and then has a slope, a hump and some noise.
fn velocity_distribution(rng: &mut Rng) -> Vec<TablePoint> {
    // A deck has from 4 to 200 points, and most decks are short.
    let count_range = rng.pick(&[5, 12, 12, 30, 30, 197]);
    let count = 4 + rng.below(count_range);
    let length = rng.pick(&[1.0, 1.0, 2.5, 7.0]) * rng.between(0.3, 1.0);
    let peak_velocity = if rng.one_in(40) {
        rng.between(2500.0, 4300.0)
    } else {
        rng.between(250.0, 1900.0)
    };
    let rise_length = rng.between(0.03, 0.5);
    // A strong favourable slope delays transition, often to the end of the table or past it.
    let slope = if rng.one_in(4) {
        rng.between(0.5, 4.0)
    } else {
        rng.between(-0.5, 0.3)
    };
    let hump_height = rng.between(-0.2, 0.4);
    let hump_centre = rng.between(0.1, 0.9);
    let noise = rng.pick(&[0.0, 0.0, 0.002, 0.02, 0.08]);
    // Crowding moves the points towards the leading edge, and jitter makes their spacing uneven.
    let crowding = rng.between(0.0, 0.9);
    let jitter = rng.pick(&[0.0, 0.4]);

    let mut points = Vec::with_capacity(count);
    for index in 0..count {
        let shift = if index == 0 {
            0.0
        } else {
            jitter * rng.between(-1.0, 1.0)
        };
        let uncrowded = (index as f64 + shift) / (count - 1) as f64;
        // `s` is the distance from the leading edge, as a fraction of the length.
        let s = uncrowded * (1.0 - crowding + crowding * uncrowded);

        let rise = s / (s * s + rise_length * rise_length).sqrt();
        let trend = (1.0 + slope * s) / (1.0 + slope.max(0.0));
        let hump = 1.0 + hump_height / (1.0 + 40.0 * (s - hump_centre) * (s - hump_centre));
        let scatter = 1.0 + noise * rng.between(-1.0, 1.0);
        points.push(TablePoint {
            x: length * s,
            u: peak_velocity * rise * (trend * hump) * scatter,
        });
    }
    points
}

/// Gives 11 tables in 40 a defect.
fn maybe_add_defect(rng: &mut Rng, points: &mut [TablePoint]) {
    let index = 2 + rng.below(points.len() - 2);
    let previous = points[index - 1];
    match rng.below(40) {
        // A point is doubled.
        0..=2 => points[index] = previous,
        // Two velocities are at the same distance, or nearly so.
        3..=4 => points[index].x = previous.x,
        5..=6 => points[index].x = previous.x * rng.between(1.0, 1.002),
        // The points are out of order.
        7 => points.reverse(),
        8 => points.swap(index, index - 1),
        // The flow does not start from rest.
        9 => points[0].u = points[1].u * rng.between(0.0, 0.9),
        // The flow starts very slowly.
        10 => points[1].u = rng.between(0.0, 8.0),
        _ => {}
    }
}

/// Writes the points as the text of `v1.OUT`, with random separators and styles of number.
fn format_table(rng: &mut Rng, points: &[TablePoint]) -> String {
    let mixes_styles = rng.one_in(4);
    let mut style = rng.below(NUMBER_STYLES);
    let separator = rng.pick(&[" ", "   ", "\t", ",", ", ", " ; "]);
    let line_end = rng.pick(&["\n", "\n", "\r\n", " \n", ",\n", "\n\n"]);
    let points_per_line = rng.pick(&[1, 1, 1, 2, 3]);

    let mut text = String::new();
    for (index, point) in points.iter().enumerate() {
        if mixes_styles {
            style = rng.below(NUMBER_STYLES);
        }

        let is_origin = point.x == 0.0 && point.u == 0.0;
        match rng.below(8) {
            // Fortran reads `2*0.` as two zeros, and `2*` as two values that are left unchanged.
            0 if is_origin => text += "2*0.",
            1 if is_origin => text += "2* ",
            _ => {
                text += &format_number(point.x, 5, style);
                text += separator;
                text += &format_number(point.u, 2, style);
            }
        }

        let ends_line = (index + 1) % points_per_line == 0;
        text += if ends_line { line_end } else { separator };
    }
    text + rng.pick(&["", "", "\n", "/ end\n"])
}

/// Spells a number in one of the [`NUMBER_STYLES`]. The comments show how each spells 0.25.
fn format_number(value: f64, decimals: usize, style: usize) -> String {
    match style {
        // 2.500000E-1
        0 => format!("{value:.6E}"),
        // 2.50000000d-1
        1 => format!("{value:.8e}").replace('e', "d"),
        // 2.50000-1
        2 => format!("{value:.5e}").replace("e-", "-").replace('e', "+"),
        // +0.25
        3 => format!("{value:+}"),
        // 1*0.25
        4 => format!("1*{value:.decimals$}"),
        // .25
        5 => format!("{value:.decimals$}").trim_start_matches('0').into(),
        // 0.25, after spaces
        _ => format!("{value:9.decimals$}"),
    }
}
