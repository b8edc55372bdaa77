//! The singularity method, with the vortices on the surface: a sheet of linearly varying strength
//! on each panel, which makes the outline a streamline. The strength is then the surface velocity.

use std::f64::consts::{LN_2, PI, TAU};

use crate::numeric::{Point, solve_linear};

/// Gauss's three points on a panel, and their weights.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_742, 5.0 / 18.0),
];

/// Beyond this πx/P, sinh is half an exponential to the last digit; further out it would overflow.
const FAR_FROM_ROW: f64 = 20.0;

/// The anticlockwise velocity at each node, for a unit inlet velocity at `angle`. The first and last
/// nodes are the trailing edge; `None` if the system is singular.
pub(super) fn solve(nodes: &[Point], pitch: f64, angle: f64, sharp: bool) -> Option<Vec<f64>> {
    let last = nodes.len() - 1;
    // The unknowns are the strengths, and then the outline's stream function.
    let (stream_function, right_side) = (last + 1, last + 2);
    let mut rows = vec![vec![0.0; last + 3]; last + 2];
    for (row, &node) in rows.iter_mut().zip(&nodes[..last]) {
        for (j, panel) in nodes.windows(2).enumerate() {
            let [start, end] = influence(node - panel[0], panel[1] - panel[0], pitch);
            // Far upstream the row of blades induces −Γ/2P, which the mean flow must make up.
            let mean_flow = (panel[1] - panel[0]).norm() / 2.0 * node.x / (2.0 * pitch);
            row[j] -= start / TAU + mean_flow;
            row[j + 1] -= end / TAU + mean_flow;
        }
        row[stream_function] = -1.0;
        row[right_side] = angle.sin() * node.x - angle.cos() * node.y;
    }

    // Kutta's condition: both surfaces leave at one speed.
    (rows[last + 1][0], rows[last + 1][last]) = (1.0, 1.0);
    // Round a smooth edge that speed is zero. At a sharp one it continues those ahead of it.
    for (offset, weight) in [1.0, -2.0, 1.0]
        .into_iter()
        .enumerate()
        .take(if sharp { 3 } else { 1 })
    {
        rows[last][offset] = weight;
        rows[last][last - offset] = -weight;
    }
    let mut strengths = solve_linear(rows)?;
    strengths.truncate(nodes.len());
    strengths
        .iter()
        .all(|strength| strength.is_finite())
        .then_some(strengths)
}

/// ∫ln|sinh(πz/P)| along a panel, weighted for the strength at each of its ends, less a constant.
/// That kernel is the closed form of a row of vortices at the pitch P. The blade's own vortex, ln|z|,
/// is integrated exactly, and the smooth remainder by Gauss's rule.
fn influence(from_start: Point, panel: Point, pitch: f64) -> [f64; 2] {
    let length = panel.norm();
    let (x, y) = (
        from_start.dot(panel) / length,
        panel.cross(from_start) / length,
    );
    let (near, far) = (x * x + y * y, (x - length).powi(2) + y * y);
    let half_log = |square: f64| if square > 0.0 { 0.5 * square.ln() } else { 0.0 };
    let subtended = (y * length).atan2(x * (x - length) + y * y);
    let plain = x * half_log(near) - (x - length) * half_log(far) - length + y * subtended;
    let moment =
        x * plain + (far * half_log(far) - near * half_log(near)) / 2.0 - (far - near) / 4.0;
    let mut weights = [plain - moment / length, moment / length];

    for (place, weight) in GAUSS {
        let w = (from_start - place * panel) * PI / pitch;
        let row = if w.x.abs() > FAR_FROM_ROW {
            w.x.abs() - LN_2
        } else {
            0.5 * (w.x.sinh().powi(2) + w.y.sin().powi(2)).ln()
        };
        let remainder = weight * length * (row - w.norm().ln());
        weights[0] += (1.0 - place) * remainder;
        weights[1] += place * remainder;
    }
    weights
}

/// Whether two panels cross: of this blade and the next if `shift` is the pitch, or of this one if it is zero.
pub(super) fn crosses(nodes: &[Point], shift: f64) -> bool {
    let straddles =
        |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
    // At a cusp the surfaces all but touch, and the spline may well cross by a hair.
    let margin = if shift == 0.0 { nodes.len() / 16 } else { 0 };
    let panels = || nodes[margin..nodes.len() - margin].windows(2);
    panels().any(|one| {
        let moved = [one[0], one[1]].map(|node| node + shift * Point::UNIT_Y);
        panels().any(|other| {
            straddles(moved, [other[0], other[1]]) && straddles([other[0], other[1]], moved)
        })
    })
}
