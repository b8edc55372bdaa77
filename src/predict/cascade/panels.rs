//! The panel method: a singularity method with its vortices on the blade's surface.
//!
//! Each panel of the outline carries a vortex sheet whose strength varies linearly between its two
//! nodes. The strengths are chosen to give the stream function one value at every node, which makes
//! the outline a streamline. The fluid inside is then at rest, so each strength equals the surface
//! velocity. P is the pitch, and Γ is the anticlockwise circulation. A node is the end of a panel.

use std::f64::consts::{LN_2, PI, TAU};

use super::outline::TrailingEdge;
use crate::numeric::{Point, solve_linear};

/// Gauss's three points, as fractions of a panel's length, each with its weight.
const GAUSS_POINTS: [(f64, f64); 3] = [
    (0.112_701_665_379_258, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_742, 5.0 / 18.0),
];

/// Beyond this value of πx/P, sinh equals half an exponential to the last digit. Much further out,
/// it would overflow.
const FAR_FROM_ROW: f64 = 20.0;

/// Returns the anticlockwise velocity at each node, for a unit inlet velocity at `inlet_angle`
/// radians. The first and the last node are the trailing edge. Returns `None` if the equations are
/// singular.
pub(super) fn solve(
    nodes: &[Point],
    pitch: f64,
    inlet_angle: f64,
    trailing_edge: TrailingEdge,
) -> Option<Vec<f64>> {
    // The unknowns are the strength at each node, and then the outline's stream function. Each row
    // has their coefficients, and then its right-hand side.
    let last = nodes.len() - 1;
    let stream_function_column = last + 1;
    let right_side_column = last + 2;
    let mut rows = vec![vec![0.0; last + 3]; last + 2];

    // Each node is on the streamline. The last node repeats the first, so it has no such equation.
    for (row, &node) in rows.iter_mut().zip(&nodes[..last]) {
        for (j, ends) in nodes.windows(2).enumerate() {
            let panel = ends[1] - ends[0];
            let (of_start, of_end) = influence(node - ends[0], panel, pitch);
            // Far upstream the row of blades induces a velocity of −Γ/2P along y, which the mean
            // flow must cancel. Each end's strength adds half the panel's length to Γ.
            let mean_flow = panel.norm() / 2.0 * node.x / (2.0 * pitch);
            row[j] -= of_start / TAU + mean_flow;
            row[j + 1] -= of_end / TAU + mean_flow;
        }
        row[stream_function_column] = -1.0;
        // The inlet flow's stream function is y·cos α − x·sin α, and is moved to the right side.
        row[right_side_column] = inlet_angle.sin() * node.x - inlet_angle.cos() * node.y;
    }

    // Kutta's condition: the flow leaves both surfaces at the same speed. Their anticlockwise
    // velocities are then opposite, and add up to zero.
    let kutta_row = &mut rows[last + 1];
    kutta_row[0] = 1.0;
    kutta_row[last] = 1.0;

    // On a round edge that speed is zero. On a pointed edge it continues the speeds upstream of it,
    // so the second difference of the two surfaces' mean speed is zero.
    let weights: &[f64] = match trailing_edge {
        TrailingEdge::Round => &[1.0],
        TrailingEdge::Sharp | TrailingEdge::Blunt => &[1.0, -2.0, 1.0],
    };
    let tip_speed_row = &mut rows[last];
    for (offset, &weight) in weights.iter().enumerate() {
        tip_speed_row[offset] = weight;
        tip_speed_row[last - offset] = -weight;
    }

    let mut strengths = solve_linear(rows)?;
    strengths.truncate(nodes.len());
    if strengths.iter().all(|strength| strength.is_finite()) {
        Some(strengths)
    } else {
        None
    }
}

/// Returns the influence on one point of the strengths at the start and at the end of a panel.
/// `from_start` is the vector from the panel's start to the point, and `panel` is that to its end.
///
/// Each influence is ∫ln|sinh(πz/P)| along the panel, weighted linearly towards one end, less a
/// constant. z is the complex distance to the point, and the kernel is the closed form for a row of
/// vortices at the pitch P. It is singular where z is zero. So the blade's own vortex, ln|z|, is
/// integrated exactly, and only the smooth remainder is left to Gauss's rule.
fn influence(from_start: Point, panel: Point, pitch: f64) -> (f64, f64) {
    let length = panel.norm();
    let (mut of_start, mut of_end) = isolated_influence(from_start, panel);

    for (fraction, weight) in GAUSS_POINTS {
        // w = πz/P
        let w = (from_start - fraction * panel) * PI / pitch;
        // ln|sinh w| = ½·ln(sinh²wₓ + sin²w_y)
        let row_kernel = if w.x.abs() > FAR_FROM_ROW {
            w.x.abs() - LN_2
        } else {
            0.5 * (w.x.sinh().powi(2) + w.y.sin().powi(2)).ln()
        };
        let remainder = weight * length * (row_kernel - w.norm().ln());
        of_start += (1.0 - fraction) * remainder;
        of_end += fraction * remainder;
    }
    (of_start, of_end)
}

/// Returns ∫ln r along a panel, weighted linearly towards its start and towards its end. r is the
/// distance to the point that is at `from_start` from the panel's start.
fn isolated_influence(from_start: Point, panel: Point) -> (f64, f64) {
    // In the panel's own frame, the panel runs from 0 to L along x, and the point is at (x, y).
    let length = panel.norm();
    let x = from_start.dot(panel) / length;
    let y = panel.cross(from_start) / length;

    // r₀ and r₁ are the distances to the two ends, and β is the angle that the panel subtends.
    let r0_squared = x * x + y * y;
    let r1_squared = (x - length).powi(2) + y * y;
    let subtended = (y * length).atan2(x * (x - length) + y * y);

    // Where r is zero, its logarithm is only ever multiplied by zero.
    let ln_of_root = |square: f64| if square > 0.0 { 0.5 * square.ln() } else { 0.0 };
    let ln_r0 = ln_of_root(r0_squared);
    let ln_r1 = ln_of_root(r1_squared);

    // ∫ln r dt = x·ln r₀ − (x − L)·ln r₁ − L + y·β
    let integral = x * ln_r0 - (x - length) * ln_r1 - length + y * subtended;
    // ∫t·ln r dt = x·∫ln r dt + (r₁²·ln r₁ − r₀²·ln r₀)/2 − (r₁² − r₀²)/4
    let moment = x * integral + (r1_squared * ln_r1 - r0_squared * ln_r0) / 2.0
        - (r1_squared - r0_squared) / 4.0;

    (integral - moment / length, moment / length)
}
