//! Gauntner and Sucec's method for the laminar region: a cylinder at the leading edge, and
//! downstream of it the wedge flow that has the local pressure gradient. Equation numbers are
//! theirs.
//!
//! In a wedge flow the edge velocity U goes as xᵐ, and m is called the Euler number. T_aw is the
//! adiabatic wall temperature. A node is a point of the grid along the side.

use super::charts::{Chart, isothermal_nusselt, mean_prandtl};
use crate::predict::edge::{CYLINDER_ANGLE, Flow, Node};
use crate::predict::gas::State;

/// Their table of wedge flows stops at separation, which has this Euler number. Below it they fall
/// back on the flat plate.
const SEPARATION_EULER: f64 = -0.0904;

/// The laminar h at each node.
pub(super) fn heat_transfer(flow: &Flow) -> Vec<f64> {
    let chart = wedge_chart(mean_prandtl(flow));
    let differences =
        flow.map_nodes(|i, node| (flow.laminar_recovery(i) - node.wall_temperature).abs());
    let cylinder_length = flow.cylinder_length();

    flow.map_nodes(|i, node| {
        let gas = gas_at_reference_temperature(flow, i);
        if let Some(diameter) = flow.blade.leading_edge_diameter
            && node.s < cylinder_length
        {
            // The report's symbol is the local speed, but that would give no h at the stagnation
            // point. So the inlet's speed is used.
            let reynolds = flow.inlet_speed * diameter / gas.nu();
            let degrees = CYLINDER_ANGLE * node.s / cylinder_length;
            let nusselt = cylinder_nusselt(reynolds, gas.pr, degrees);
            return flow.blade.leading_edge_augmentation * nusselt * gas.conductivity() / diameter;
        }

        // h = h_rat·F_lam·√Reₓ·k/x    (3, 4)
        // h_rat allows for the wall's temperature, and F_lam is the wedge flow's Nuₓ/√Reₓ.
        wall_temperature_factor(local_exponent(flow, &differences, i))
            * wedge_nusselt(&chart, node, gas.pr)
            * gas.conductivity()
            * (node.u / (gas.nu() * node.s)).sqrt()
    })
}

/// The gas at node `i`, at the temperature where its properties are taken. That temperature also
/// stands in for their table's dependence on T/T_wall, which the scan of the report lacks.
fn gas_at_reference_temperature(flow: &Flow, i: usize) -> State {
    let node = &flow.nodes[i];
    // T_ref = 0.5·T_wall + 0.28·T + 0.22·T_aw    (2)
    let temperature =
        0.5 * node.wall_temperature + 0.28 * node.gas.t + 0.22 * flow.laminar_recovery(i);
    flow.gas.state(temperature, node.gas.p)
}

/// The Nusselt number on a cylinder, at an angle from its stagnation point.
fn cylinder_nusselt(reynolds: f64, prandtl: f64, degrees: f64) -> f64 {
    // Nu_D = 1.14·√Re·Pr^0.4·[1 − (angle/90°)³]    (1)
    1.14 * reynolds.sqrt() * prandtl.powf(0.4) * (1.0 - (degrees / 90.0).powi(3))
}

/// The chart of F_lam/√(m + 1) against m/(m + 1), where m is the Euler number and F_lam is
/// Nuₓ/√Reₓ. In these variables, which are Hartree's, it stays finite however large m is.
fn wedge_chart(prandtl: f64) -> Chart {
    Chart::of_wedges(|wedge| {
        let m = wedge.exponent();
        (
            m / (m + 1.0),
            isothermal_nusselt(wedge, prandtl) / (m + 1.0).sqrt(),
        )
    })
}

/// F_lam = Nuₓ/√Reₓ of the wedge flow that fits at a node, read from the [`wedge_chart`].
fn wedge_nusselt(chart: &Chart, node: &Node, prandtl: f64) -> f64 {
    let m = node.euler_number();
    if m < SEPARATION_EULER {
        // This is the flat plate's value.
        0.332 * prandtl.cbrt()
    } else {
        chart.at(m / (m + 1.0)) * (m + 1.0).sqrt()
    }
}

/// The exponent b of the power xᵇ that fits the driving temperature `differences` round node `i`.
/// It is zero where there is no difference.
fn local_exponent(flow: &Flow, differences: &[f64], i: usize) -> f64 {
    let before = i.saturating_sub(1);
    let after = (i + 1).min(flow.nodes.len() - 1);
    // b = d ln(ΔT)/d ln(x)
    let b = (differences[after] / differences[before]).ln()
        / (flow.nodes[after].s / flow.nodes[before].s).ln();
    if b.is_nan() { 0.0 } else { b }
}

/// The factor h_rat on an isothermal wall's h, for a driving difference that goes as xᵇ. It is a
/// fit of three parabolas, for b from −0.76 to 0.6.    (5)
#[allow(clippy::approx_constant, reason = "0.318 is their fit, not 1/π")]
fn wall_temperature_factor(b: f64) -> f64 {
    let b = b.clamp(-0.76, 0.6);
    if b >= 0.0 {
        -0.111 * b * b + 0.318 * b + 1.0
    } else if b >= -0.5 {
        -0.520 * b * b + 0.310 * b + 1.0
    } else {
        -4.977 * b * b - 4.288 * b - 0.186
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn correlations_match_the_printed_equations() {
        assert_abs_diff_eq!(cylinder_nusselt(4e4, 0.7, 45.0), 172.975, epsilon = 1e-3);
        // The first and the last b are outside the fit, and get the values at its ends.
        for (b, printed) in [
            (2.0, 1.15084),
            (0.3, 1.08541),
            (-0.3, 0.8602),
            (-0.6, 0.59508),
            (-2.0, 0.198165),
        ] {
            assert_abs_diff_eq!(wall_temperature_factor(b), printed, epsilon = 1e-6);
        }
    }
}
