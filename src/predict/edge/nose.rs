//! Finds the stagnation point in a table of speeds, which has no signs and may have no tap there.

/// The stagnation point is looked for within this fraction of each side's arc.
const FRONT: f64 = 0.3;

/// Where the two boundary layers part.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Nose {
    /// At this point of the table, whose speed is zero.
    AtZero(usize),
    /// At this point, whose speed is small but could have either sign, and is taken as zero.
    AtSlowTap(usize),
    /// Between this point and the next.
    InGap(usize),
    /// At z = 0, ahead of a table that covers one side only.
    BeforeTable,
    /// At this point, where the flow meets a sharp edge at full speed.
    Sharp(usize),
}

/// `points` are (z, speed), by rising z; `arcs` are the suction side's and the pressure side's.
pub(super) fn find(points: &[(f64, f64)], arcs: [f64; 2]) -> Nose {
    let count = points.len();
    let front = || (0..count).filter(|&i| (-FRONT * arcs[1]..=FRONT * arcs[0]).contains(&points[i].0));
    let nearest = |a: &usize, b: &usize| points[*a].0.abs().total_cmp(&points[*b].0.abs());
    if let Some(i) = front().filter(|&i| points[i].1 == 0.0).min_by(nearest) {
        return Nose::AtZero(i);
    }

    let slow =
        |i: usize, neighbour: usize| points.get(neighbour).is_none_or(|other| points[i].1 < 0.5 * other.1);
    let dips = front().filter(|&i| slow(i, i.wrapping_sub(1)) && slow(i, i + 1));
    match dips.min_by(|&a, &b| points[a].1.total_cmp(&points[b].1)) {
        Some(i) if i > 0 && i + 1 < count => {
            // The true side of the tap makes the signed velocity far smoother, unless noise hides it.
            let [before, after] = [i - 1, i].map(|gap| roughness(points, Some(gap), i - 1..=i + 1));
            return match before / after {
                ..0.25 => Nose::InGap(i - 1),
                4.0.. => Nose::InGap(i),
                _ => Nose::AtSlowTap(i),
            };
        }
        Some(i) if points[i].0 == 0.0 => return Nose::AtSlowTap(i),
        _ => {}
    }

    let gain =
        |gap: usize| roughness(points, None, gap..=gap + 1) - roughness(points, Some(gap), gap..=gap + 1);
    let gaps = front().filter(|&gap| gap + 1 < count && gain(gap) > 0.0);
    if let Some(gap) = gaps.max_by(|&a, &b| gain(a).total_cmp(&gain(b))) {
        return Nose::InGap(gap);
    }
    match points.partition_point(|point| point.0 < 0.0) {
        i if points.get(i).is_some_and(|point| point.0 == 0.0) => Nose::Sharp(i),
        i if i == 0 || i == count => Nose::BeforeTable,
        i => Nose::InGap(i - 1),
    }
}

/// About ∫U″²dz over some points, with the speeds up to `gap` taken as negative.
fn roughness(points: &[(f64, f64)], gap: Option<usize>, around: std::ops::RangeInclusive<usize>) -> f64 {
    let signed = |i: usize| if gap.is_some_and(|gap| i <= gap) { -points[i].1 } else { points[i].1 };
    let slope = |i: usize| (signed(i + 1) - signed(i)) / (points[i + 1].0 - points[i].0);
    let inner = around.filter(|&i| i > 0 && i + 1 < points.len());
    inner.map(|i| (slope(i) - slope(i - 1)).powi(2) / (points[i + 1].0 - points[i - 1].0)).sum()
}
