//! Where transition starts, how long it takes, and the intermittency on the way.

use super::edge::{Flow, LEAST_TURBULENCE, Node, spot_rate};
use super::velocity_layer::VelocityLayer;
use super::{Length, Onset, Path, SideModels, Start};
use crate::legacy::critical_reynolds;

/// The Re_δ₂ at which Gauntner and Sucec start transition, and that at which they end it.
const GAUNTNER_START: f64 = 200.0;
const GAUNTNER_END: f64 = 360.0;
/// −ln(1 − γₜ) where transition is taken to end, at γₜ = 99 %.
const COMPLETE: f64 = 4.65;

/// √Reₓ = [−1 + √(1 + 132500·TU∞²)]/(39.2·TU∞²)    (4.14), arranged to hold at TU∞ = 0
fn van_driest_blumer(turbulence: f64) -> f64 {
    (132_500.0 / (39.2 * (1.0 + (1.0 + 132_500.0 * turbulence * turbulence).sqrt()))).powi(2)
}

/// Re_δ₂ = 1000/(1.2 + 70·TU_e) + 10·[(K + 0.09)/(0.0106 + 3.6·TU_e)]^2.62    (4.15, 4.16)
fn seyb(turbulence: f64, k: f64) -> f64 {
    let turbulence = turbulence.clamp(0.015, 0.04);
    1000.0 / (1.2 + 70.0 * turbulence)
        + 10.0 * ((k + 0.09).max(0.0) / (0.0106 + 3.6 * turbulence)).powf(2.62)
}

/// Re_δ₂ = [0.27 + 0.73·exp(−80·TU)]·[550 + 680/(1 − E)], with E = 21K − 100·TU ≤ 0.75    (4.17)
fn dunham(mean: f64, k: f64) -> f64 {
    (0.27 + 0.73 * (-80.0 * mean).exp())
        * (550.0 + 680.0 / (1.0 - (21.0 * k - 100.0 * mean).min(0.75)))
}

/// Re_δ₂ = 163 + exp[E(K)·(1 − TU/0.0691)]    (4.18). Its parabolas turn back past |K| = 0.1.
fn abu_ghannam_shaw(mean: f64, k: f64) -> f64 {
    let k = k.clamp(-0.1, 0.1);
    let e = if k < 0.0 {
        6.91 + 12.75 * k + 63.64 * k * k
    } else {
        6.91 + 2.48 * k - 12.27 * k * k
    };
    163.0 + (e * (1.0 - mean / 0.0691)).exp()
}

/// Re_δ₂ = 190 + exp(6.88 − 1.03·Tu), with Tu in per cent    (Gauntner and Sucec, 19)
fn dunham_flat_plate(turbulence: f64) -> f64 {
    190.0 + (6.88 - 103.0 * turbulence).exp()
}

/// Gauntner and Sucec's Re_δ₂ (18), whose quadrature has 0.67 where the thesis's has 0.685.
fn gauntner_reynolds(node: &Node, layer: &VelocityLayer) -> f64 {
    node.reynolds(layer.thickness) * 0.67 / 34f64.sqrt()
}

/// Re_L from the Reₓ at the start, with L from 0 to 99 % intermittency.    (4.20, 4.22)
fn zone_reynolds(length: Length, start: f64) -> f64 {
    match length {
        Length::Point | Length::GauntnerSucec | Length::Mayle => 0.0,
        Length::DhawanNarasimha => 16.8 * start.powf(0.8),
        Length::Debruge => 0.0168 * start.powf(1.28),
    }
}

/// γₜ = 1 − exp(−4.65·Υ²) or 1 − exp(−4.65·Υ³)    (4.25, 4.26)
fn intermittency(progress: f64, power: i32) -> f64 {
    1.0 - (-COMPLETE * progress.max(0.0).powi(power)).exp()
}

/// Re_δ₂ = 400·Tu^(−5/8), with Tu in per cent    (Mayle)
fn mayle(turbulence: f64) -> f64 {
    400.0 * (100.0 * turbulence.max(LEAST_TURBULENCE)).powf(-0.625)
}

/// The distance from the stagnation point at which transition starts, if it does.
pub(super) fn start(model: Start, flow: &Flow, layer: &[VelocityLayer]) -> Option<f64> {
    match model {
        Start::Model(onset) => {
            flow.first_reaching(0.0, |i, node| excess(onset, flow, node, &layer[i]))
        }
        _ => forced_start(model, flow),
    }
}

/// The same for a start that does not depend on the layer.
pub(super) fn forced_start(model: Start, flow: &Flow) -> Option<f64> {
    let metres = match model {
        Start::AtFraction(fraction) => fraction * flow.blade.arc(flow.side()),
        Start::AtDistance(metres) => metres,
        Start::Model(onset) => return (onset == Onset::LeadingEdge).then_some(flow.nodes[0].s),
    };
    Some(flow.distance_to(metres * flow.side().sign()).max(0.0)).filter(|&s| s <= flow.length())
}

/// Transition starts where this reaches zero.
pub(super) fn excess(onset: Onset, flow: &Flow, node: &Node, layer: &VelocityLayer) -> f64 {
    let (inlet, reynolds, k) = (
        node.inlet_turbulence,
        node.reynolds(layer.momentum),
        layer.k,
    );
    let mean = node.mean_turbulence;
    match onset {
        Onset::Never => -1.0,
        Onset::LeadingEdge => 1.0,
        Onset::Schlichting => node.reynolds(layer.displacement) - critical_reynolds(layer.lambda),
        Onset::VanDriestBlumer => node.reynolds(node.s) - van_driest_blumer(inlet),
        Onset::Seyb => reynolds - seyb(node.turbulence, k),
        Onset::Dunham => reynolds - dunham(mean, k),
        Onset::AbuGhannamShaw => reynolds - abu_ghannam_shaw(mean, k),
        Onset::GauntnerSucec => gauntner_reynolds(node, layer) - GAUNTNER_START,
        Onset::DunhamFlatPlate => gauntner_reynolds(node, layer) - dunham_flat_plate(inlet),
        Onset::BehindNose => node.s - flow.cylinder_reach(),
        Onset::Mayle => reynolds - mayle(mean),
    }
}

/// The transition zone, by distance from the stagnation point. Its end may lie past the blade's.
#[derive(Debug, Clone, Copy)]
pub(super) struct Zone {
    pub start: f64,
    pub end: f64,
    /// Reₓ at the start and at the end.
    reynolds: (f64, f64),
    /// [`Node::spots`] at the start.
    spots: f64,
    path: Path,
    length: Length,
}

impl Zone {
    pub fn new(start: f64, models: &SideModels, flow: &Flow, layer: &[VelocityLayer]) -> Self {
        let reynolds_at = |s: f64| s * flow.between(s, |i| flow.nodes[i].reynolds(1.0));
        let (first, tail) = (reynolds_at(start), flow.nodes.len() - 1);
        let spots = flow.between(start, |i| flow.nodes[i].spots);
        // Past the trailing edge the flow is taken to go on as on a flat plate.
        let end = match models.length {
            _ if start <= flow.nodes[0].s => start,
            Length::Point => start,
            Length::GauntnerSucec => {
                let reynolds = |i: usize| gauntner_reynolds(&flow.nodes[i], &layer[i]);
                let further = (GAUNTNER_END.powi(2) - reynolds(tail).powi(2))
                    / (0.67f64.powi(2) * flow.nodes[tail].reynolds(1.0));
                flow.first_reaching(start, |i, _| reynolds(i) - GAUNTNER_END)
                    .unwrap_or(flow.nodes[tail].s + further)
            }
            Length::Mayle => {
                let (last, end) = (spots + COMPLETE.sqrt(), &flow.nodes[tail]);
                let growth =
                    spot_rate(end.turbulence, 0.0, flow.gas.mach(end.u)).sqrt() * end.reynolds(1.0);
                flow.first_reaching(start, |_, node| node.spots - last)
                    .unwrap_or(end.s + (last - end.spots) / growth)
            }
            length => {
                // Reₓ,end = Reₓ,tran + Re_L    (4.9)
                let last = first + zone_reynolds(length, first);
                flow.first_reaching(start, |_, node| node.reynolds(node.s) - last)
                    .unwrap_or(last / flow.nodes[tail].reynolds(1.0))
            }
        };
        Self {
            start,
            end,
            reynolds: (first, reynolds_at(end)),
            spots,
            path: models.path,
            length: models.length,
        }
    }

    pub fn intermittency(&self, node: &Node) -> f64 {
        let (first, last) = self.reynolds;
        // Reₓ falls where the flow slows sharply, but a finished transition is not undone.
        let by_reynolds = || {
            ((node.reynolds(node.s) - first) / (last - first)).max(if node.s > self.end {
                1.0
            } else {
                0.0
            })
        };
        match self.path {
            _ if node.s < self.start => 0.0,
            _ if self.end <= self.start => 1.0,
            // √[−ln(1 − γₜ)] = ∫√(n̂σ)·U/ν ds
            _ if self.length == Length::Mayle => {
                intermittency((node.spots - self.spots) / COMPLETE.sqrt(), 2)
            }
            Path::DhawanNarasimha => {
                intermittency((node.s - self.start) / (self.end - self.start), 2)
            }
            // Ambrok has no intermittency. This one only blends the thicknesses.
            Path::Ambrok => ((node.s - self.start) / (self.end - self.start)).min(1.0),
            Path::AbuGhannamShaw => intermittency(by_reynolds(), 3),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `tools/validate` works out the expected values, from the equations as printed.
    #[test]
    fn correlations_match_the_printed_equations() {
        for (ours, printed) in [
            (dunham_flat_plate(0.02), 313.9651),
            (van_driest_blumer(0.01), 501104.1),
            (seyb(0.005, 0.08), 570.6176),
            (seyb(0.03, -0.04), 304.0707),
            (seyb(0.06, 0.02), 254.0994),
            (dunham(0.005, 0.08), 2483.021),
            (dunham(0.03, -0.04), 232.1614),
            (dunham(0.06, 0.02), 180.3278),
            (abu_ghannam_shaw(0.005, 0.08), 842.3919),
            (abu_ghannam_shaw(0.03, -0.04), 202.6082),
            (abu_ghannam_shaw(0.06, 0.02), 165.499),
            (zone_reynolds(Length::DhawanNarasimha, 4e5), 509280.8),
            (zone_reynolds(Length::Debruge, 4e5), 248854.8),
            (intermittency(0.4, 2), 0.5247907),
            (intermittency(0.4, 3), 0.2574017),
        ] {
            approx::assert_relative_eq!(ours, printed, max_relative = 1e-6);
        }
    }

    #[test]
    fn van_driest_blumer_gives_the_thesis_figure() {
        approx::assert_abs_diff_eq!(van_driest_blumer(0.0655), 18_481.7, epsilon = 0.1);
    }
}
