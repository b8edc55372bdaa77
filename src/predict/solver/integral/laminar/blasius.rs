//! Squire's method as he gave it, with the Blasius profile scaled by its displacement thickness
//! (Sood, section 3.4).

use std::sync::LazyLock;

use super::charts::{Chart, wedge};
use super::squire::Profile;

/// φ(Δ₁/δ₁), which Squire tabulated from 0.5 to 2. It is drawn against Δ/(1 + Δ), to cover every ratio.
static OVERLAP: LazyLock<Chart> = LazyLock::new(|| {
    let plate = wedge(0.0);
    let profile = |height: f64| plate.velocity(height * plate.displacement_thickness());
    let overlap = |ratio: f64| {
        let heights = (0..500).map(|i| (f64::from(i) + 0.5) * 0.01);
        heights
            .map(|height| 0.01 * profile(ratio * height) * (1.0 - profile(height)))
            .sum()
    };
    Chart::through(
        (0..40)
            .map(|i| f64::from(i) / 40.0)
            .map(|place| (place, overlap(place / (1.0 - place)))),
    )
});

pub(super) struct Blasius;

impl Profile for Blasius {
    /// 2.591² × 0.441    (3-41, 3-42)
    const GROWTH: f64 = 2.591 * 2.591 * 0.441;
    /// (3-44)
    const WALL_SLOPE: f64 = 0.5715;

    fn overlap(&self, ratio: f64) -> f64 {
        OVERLAP.at(ratio / (1.0 + ratio))
    }
}
