//! Gauntner and Sucec's laminar region: a cylinder at the nose, and the local wedge flow behind it.
//! Equation numbers are theirs.

use super::charts::{Chart, mean_prandtl};
use super::method::LaminarMethod;
use crate::predict::edge::{CYLINDER_ANGLE, Flow};

/// Their table of wedge flows stops at separation, where they fall back on the flat plate.
const LOWEST_EULER: f64 = -0.0904;

pub(super) struct GauntnerSucec;

/// Nu_D = 1.14·√Re·Pr^0.4·[1 − (angle/90°)³]    (1)
fn cylinder(reynolds: f64, prandtl: f64, degrees: f64) -> f64 {
    1.14 * reynolds.sqrt() * prandtl.powf(0.4) * (1.0 - (degrees / 90.0).powi(3))
}

/// h_rat, for a driving difference that goes as xᵇ.    (5)
#[allow(clippy::approx_constant, reason = "0.318 is their fit, not 1/π")]
fn wall_temperature_factor(b: f64) -> f64 {
    match b.clamp(-0.76, 0.6) {
        b @ 0.0.. => -0.111 * b * b + 0.318 * b + 1.0,
        b @ -0.5.. => -0.520 * b * b + 0.310 * b + 1.0,
        b => -4.977 * b * b - 4.288 * b - 0.186,
    }
}

impl LaminarMethod for GauntnerSucec {
    fn heat_transfer(&self, flow: &Flow) -> Vec<f64> {
        // Against β and in Hartree's scale, the chart stays finite however large the Euler number.
        let chart = Chart::of_heated_wedges(mean_prandtl(flow), |wedge, nusselt| {
            let m = wedge.exponent();
            (m / (m + 1.0), nusselt / (m + 1.0).sqrt())
        });
        let (reach, last) = (flow.cylinder_reach(), flow.nodes.len() - 1);
        let driving = flow.each(|i, node| (flow.laminar_recovery(i) - node.wall_temperature).abs());
        flow.each(|i, node| {
            // T_ref = 0.5·T_wall + 0.28·T + 0.22·T_aw    (2). It also stands in for their table's
            // dependence on T/T_wall, which the scan lacks.
            let reference =
                0.5 * node.wall_temperature + 0.28 * node.gas.t + 0.22 * flow.laminar_recovery(i);
            let gas = flow.gas.state(reference, node.gas.p);
            if let Some(diameter) = flow.blade.nose_diameter.filter(|_| node.s < reach) {
                // The report's symbol is the local speed, which would give no h at the nose.
                let nusselt = cylinder(
                    flow.inlet_speed * diameter / gas.nu(),
                    gas.pr,
                    CYLINDER_ANGLE * node.s / reach,
                );
                return flow.blade.nose_augmentation * nusselt * gas.conductivity() / diameter;
            }
            let euler = node.s * node.slope / node.u;
            let wedge = if euler < LOWEST_EULER {
                0.332 * gas.pr.cbrt()
            } else {
                chart.at(euler / (euler + 1.0)) * (euler + 1.0).sqrt()
            };
            let (before, after) = (i.saturating_sub(1), (i + 1).min(last));
            let b = (driving[after] / driving[before]).ln()
                / (flow.nodes[after].s / flow.nodes[before].s).ln();
            // h = h_rat·F_lam·√Reₓ·k/x    (3, 4)
            wall_temperature_factor(if b.is_nan() { 0.0 } else { b })
                * wedge
                * gas.conductivity()
                * (node.u / (gas.nu() * node.s)).sqrt()
        })
    }

    fn follows_wall_temperature(&self) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn correlations_match_the_printed_equations() {
        assert_abs_diff_eq!(cylinder(4e4, 0.7, 45.0), 172.975, epsilon = 1e-3);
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
