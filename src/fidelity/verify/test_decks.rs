//! Plain decks for experiments on an old binary, whose constants are not known.

use crate::files::DeckFiles;

/// A suction side, as fractions of its length and highest velocity. It turns turbulent early.
const SHAPE: [(f32, f32); 8] = [
    (0.0, 0.0),
    (0.05, 0.41),
    (0.11, 0.78),
    (0.18, 1.0),
    (0.3, 0.93),
    (0.5, 0.86),
    (0.75, 0.9),
    (1.0, 0.83),
];
/// The length of a typical blade, ft.
pub(super) const TYPICAL_LENGTH: f32 = 0.5;
/// The highest velocities, ft/s, of a typical, a slow and a fast flow. One of them suits any gas.
pub(super) const SPEEDS: [f32; 3] = [600.0, 150.0, 1800.0];
/// A deck with many points has this many for each interval of [`SHAPE`].
const POINTS_PER_INTERVAL: u8 = 5;

/// The deck of a suction side with this length, ft, and this highest velocity, ft/s.
pub(super) fn suction_side(length: f32, speed: f32) -> DeckFiles {
    scaled(&SHAPE, length, speed)
}

/// A deck that nearly every build of the old program finishes.
pub(super) fn typical() -> DeckFiles {
    suction_side(TYPICAL_LENGTH, SPEEDS[0])
}

/// Three decks that differ in their velocities and in their numbers of points, so that a program
/// with limits of its own still accepts one.
pub(super) fn varied() -> [DeckFiles; 3] {
    let few_points: Vec<_> = SHAPE.into_iter().step_by(2).collect();
    let mut many_points = Vec::new();
    for (&(x0, u0), &(x1, u1)) in SHAPE.iter().zip(&SHAPE[1..]) {
        for step in 0..POINTS_PER_INTERVAL {
            let fraction = f32::from(step) / f32::from(POINTS_PER_INTERVAL);
            many_points.push((x0 + fraction * (x1 - x0), u0 + fraction * (u1 - u0)));
        }
    }

    let [_, slow, fast] = SPEEDS;
    [
        typical(),
        scaled(&few_points, TYPICAL_LENGTH, slow),
        scaled(&many_points, TYPICAL_LENGTH, fast),
    ]
}

/// Scales a shape into a deck, whose distances are in inches.
fn scaled(shape: &[(f32, f32)], length: f32, speed: f32) -> DeckFiles {
    let points: Vec<_> = shape
        .iter()
        .map(|(x, u)| (12.0 * length * x, speed * u))
        .collect();
    DeckFiles::of_points(&points)
}
