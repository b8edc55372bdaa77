//! Transition from laminar to turbulent flow: where it starts, how long it takes, and the
//! intermittency γₜ on the way.
//!
//! The published correlations come first, as plain functions. [`find_onset`] applies one of them
//! along a side, and a [`Zone`] then holds the length of transition and gives γₜ at each node.
//!
//! Equation numbers are the thesis's unless another source is named. Turbulence intensities are
//! fractions: TU∞ is the inlet's, TU_e the local one, and TU their mean. δ₂ is the momentum
//! thickness, and K = δ₂²U′/ν measures the pressure gradient. Re_δ₂ and Reₓ are the Reynolds
//! numbers of δ₂ and of the distance from the stagnation point. A node is a point of the grid along
//! the side.

use super::edge::{Flow, MIN_TURBULENCE, Node, spot_rate};
use super::velocity_layer::{QUARTIC_GROWTH, VelocityLayer};
use super::{Length, Onset, Path, SideModels, Start};
use crate::legacy::critical_reynolds;

/// The Re_δ₂ at which Gauntner and Sucec start transition.
const GAUNTNER_ONSET_REYNOLDS: f64 = 200.0;
/// The Re_δ₂ at which Gauntner and Sucec end transition.
const GAUNTNER_END_REYNOLDS: f64 = 360.0;
/// The constant of Gauntner and Sucec's quadrature for δ₂ (their 17). The thesis's is 0.685.
const GAUNTNER_QUADRATURE: f64 = 0.67;
/// The value of −ln(1 − γₜ) where transition is taken to end, at γₜ = 99 %.
const END_EXPONENT: f64 = 4.65;

/// The Reₓ at the onset of transition, by Van Driest and Blumer.
fn van_driest_blumer(inlet_turbulence: f64) -> f64 {
    // √Reₓ = [−1 + √(1 + 132500·TU∞²)]/(39.2·TU∞²)    (4.14), rearranged to hold at TU∞ = 0
    let root = (1.0 + 132_500.0 * inlet_turbulence * inlet_turbulence).sqrt();
    (132_500.0 / (39.2 * (1.0 + root))).powi(2)
}

/// The Re_δ₂ at the onset of transition, by Seyb.
fn seyb(local_turbulence: f64, k: f64) -> f64 {
    // 0.015 ≤ TU_e ≤ 0.04    (4.16)
    let turbulence = local_turbulence.clamp(0.015, 0.04);
    // Re_δ₂ = 1000/(1.2 + 70·TU_e) + 10·[(K + 0.09)/(0.0106 + 3.6·TU_e)]^2.62    (4.15)
    // The scan of the thesis has δ₁ in place of δ₂ on the left of that equation.
    1000.0 / (1.2 + 70.0 * turbulence)
        + 10.0 * ((k + 0.09).max(0.0) / (0.0106 + 3.6 * turbulence)).powf(2.62)
}

/// The Re_δ₂ at the onset of transition, by Dunham.
fn dunham(mean_turbulence: f64, k: f64) -> f64 {
    // E = 21·K − 100·TU ≤ 0.75
    let e = (21.0 * k - 100.0 * mean_turbulence).min(0.75);
    // Re_δ₂ = [0.27 + 0.73·exp(−80·TU)]·[550 + 680/(1 − E)]    (4.17)
    (0.27 + 0.73 * (-80.0 * mean_turbulence).exp()) * (550.0 + 680.0 / (1.0 - e))
}

/// The Re_δ₂ at the onset of transition, by Abu-Ghannam and Shaw.
fn abu_ghannam_shaw(mean_turbulence: f64, k: f64) -> f64 {
    // The two parabolas of E(K) turn back past |K| = 0.1, so K is held there.
    let k = k.clamp(-0.1, 0.1);
    let e = if k < 0.0 {
        6.91 + 12.75 * k + 63.64 * k * k
    } else {
        6.91 + 2.48 * k - 12.27 * k * k
    };
    // Re_δ₂ = 163 + exp[E(K)·(1 − TU/0.0691)]    (4.18)
    163.0 + (e * (1.0 - mean_turbulence / 0.0691)).exp()
}

/// The Re_δ₂ at the onset of transition on a flat plate, as Gauntner and Sucec give it.
fn dunham_flat_plate(inlet_turbulence: f64) -> f64 {
    // Re_δ₂ = 190 + exp(6.88 − 1.03·Tu), with Tu in per cent    (Gauntner and Sucec, 19)
    190.0 + (6.88 - 103.0 * inlet_turbulence).exp()
}

/// The Re_δ₂ at the onset of transition, by Mayle.
fn mayle(mean_turbulence: f64) -> f64 {
    // Re_δ₂ = 400·Tu^(−5/8), with Tu in per cent
    400.0 * (100.0 * mean_turbulence.max(MIN_TURBULENCE)).powf(-0.625)
}

/// The Re_δ₂ of a laminar layer, as Gauntner and Sucec compute it (their 18).
fn gauntner_reynolds(node: &Node, layer: &VelocityLayer) -> f64 {
    // δ₂ = 0.67·√(ν/U⁶·∫U⁵dx) and δ = √(34·ν/U⁶·∫U⁵dx), so δ₂ = 0.67·δ/√34
    node.reynolds(layer.thickness) * GAUNTNER_QUADRATURE / QUARTIC_GROWTH.sqrt()
}

/// The Reynolds number Re_L of the length from 0 to 99 % intermittency, from the Reₓ at the onset.
/// It is zero for the models that do not give the length in this form.
fn zone_reynolds(length: Length, onset_reynolds: f64) -> f64 {
    match length {
        Length::Point | Length::GauntnerSucec | Length::Mayle => 0.0,
        // Re_L = 16.8·Reₓ^0.8    (4.20)
        Length::DhawanNarasimha => 16.8 * onset_reynolds.powf(0.8),
        // Re_L = 0.0168·Reₓ^1.28    (4.22)
        Length::Debruge => 0.0168 * onset_reynolds.powf(1.28),
    }
}

/// The intermittency at a `progress` Υ, which runs from 0 at the onset to 1 at the end.
fn intermittency_at(progress: f64, power: i32) -> f64 {
    // γₜ = 1 − exp(−4.65·Υ²)    (4.25), or 1 − exp(−4.65·Υ³)    (4.26)
    1.0 - (-END_EXPONENT * progress.max(0.0).powi(power)).exp()
}

/// The distance from the stagnation point at which transition starts, if it does. `layers` holds
/// the laminar layer at each node of the flow.
pub(super) fn find_onset(model: Start, flow: &Flow, layers: &[VelocityLayer]) -> Option<f64> {
    match model {
        Start::Model(onset) => {
            flow.first_reaching_zero(0.0, |i, node| onset_excess(onset, flow, node, &layers[i]))
        }
        Start::AtFraction(_) | Start::AtDistance(_) => forced_onset(model, flow),
    }
}

/// The distance from the stagnation point at which the case forces transition to start. Returns
/// `None` if the onset depends on the boundary layer, or lies past the end of the side.
pub(super) fn forced_onset(model: Start, flow: &Flow) -> Option<f64> {
    let from_leading_edge = match model {
        Start::AtFraction(fraction) => fraction * flow.blade.arc(flow.side()),
        Start::AtDistance(metres) => metres,
        Start::Model(Onset::LeadingEdge) => return Some(flow.nodes[0].s),
        Start::Model(_) => return None,
    };
    // z is the same distance with a sign: it is negative on the pressure side.
    let z = from_leading_edge * flow.side().sign();
    let s = flow.distance_to(z).max(0.0);
    if s <= flow.length() { Some(s) } else { None }
}

/// How far a laminar layer is past a model's criterion for the onset of transition. The value is
/// negative upstream of the onset, and its unit depends on the model.
pub(super) fn onset_excess(onset: Onset, flow: &Flow, node: &Node, layer: &VelocityLayer) -> f64 {
    let momentum_reynolds = node.reynolds(layer.momentum);
    match onset {
        Onset::Never => -1.0,
        Onset::LeadingEdge => 1.0,
        Onset::Schlichting => node.reynolds(layer.displacement) - critical_reynolds(layer.lambda),
        Onset::VanDriestBlumer => node.reynolds(node.s) - van_driest_blumer(node.inlet_turbulence),
        Onset::Seyb => momentum_reynolds - seyb(node.turbulence, layer.k),
        Onset::Dunham => momentum_reynolds - dunham(node.mean_turbulence, layer.k),
        Onset::AbuGhannamShaw => {
            momentum_reynolds - abu_ghannam_shaw(node.mean_turbulence, layer.k)
        }
        Onset::GauntnerSucec => gauntner_reynolds(node, layer) - GAUNTNER_ONSET_REYNOLDS,
        Onset::DunhamFlatPlate => {
            gauntner_reynolds(node, layer) - dunham_flat_plate(node.inlet_turbulence)
        }
        Onset::BehindNose => node.s - flow.cylinder_length(),
        Onset::Mayle => momentum_reynolds - mayle(node.mean_turbulence),
    }
}

/// The stretch of a side over which transition takes place.
#[derive(Debug, Clone, Copy)]
pub(super) struct Zone {
    /// The distance of the onset from the stagnation point.
    pub start: f64,
    /// The distance of the end from the stagnation point. It may lie past the trailing edge.
    pub end: f64,
    /// Reₓ at the start.
    start_reynolds: f64,
    /// Reₓ at the end.
    end_reynolds: f64,
    /// [`Node::spot_integral`] at the start.
    start_spot_integral: f64,
    /// The model for the distribution of the intermittency.
    path: Path,
    /// The model for the length of the zone.
    length: Length,
}

impl Zone {
    /// Finds the zone that begins at `start`. `layers` holds the laminar layer at each node.
    ///
    /// If the zone does not end on the blade, the flow is taken to go on past the trailing edge as
    /// on a flat plate.
    pub fn new(start: f64, models: &SideModels, flow: &Flow, layers: &[VelocityLayer]) -> Self {
        let reynolds_at = |s: f64| s * flow.interpolate(s, |i| flow.nodes[i].unit_reynolds());
        let start_reynolds = reynolds_at(start);
        let start_spot_integral = flow.interpolate(start, |i| flow.nodes[i].spot_integral);

        let is_turbulent_throughout = start <= flow.nodes[0].s;
        let end = match models.length {
            _ if is_turbulent_throughout => start,
            Length::Point => start,
            Length::GauntnerSucec => gauntner_end(start, flow, layers),
            Length::Mayle => mayle_end(start, start_spot_integral, flow),
            Length::DhawanNarasimha | Length::Debruge => {
                // Reₓ,end = Reₓ,tran + Re_L    (4.9)
                let end_reynolds = start_reynolds + zone_reynolds(models.length, start_reynolds);
                end_at_reynolds(start, end_reynolds, flow)
            }
        };

        Self {
            start,
            end,
            start_reynolds,
            end_reynolds: reynolds_at(end),
            start_spot_integral,
            path: models.path,
            length: models.length,
        }
    }

    /// The intermittency γₜ at a node: 0 in laminar flow, and 1 in turbulent flow.
    pub fn intermittency(&self, node: &Node) -> f64 {
        if node.s < self.start {
            return 0.0;
        }
        if self.end <= self.start {
            return 1.0;
        }
        if self.length == Length::Mayle {
            // Mayle's model gives the distribution too, from the rate n̂σ at which turbulent spots
            // form: √[−ln(1 − γₜ)] = ∫√(n̂σ)·U/ν ds
            let spot_integral = node.spot_integral - self.start_spot_integral;
            return intermittency_at(spot_integral / END_EXPONENT.sqrt(), 2);
        }

        match self.path {
            Path::DhawanNarasimha => intermittency_at(self.progress_in_distance(node), 2),
            // Ambrok's method has no intermittency. This one only blends the thicknesses.
            Path::Ambrok => self.progress_in_distance(node).min(1.0),
            Path::AbuGhannamShaw => intermittency_at(self.progress_in_reynolds(node), 3),
        }
    }

    /// How far a node is through the zone, measured in distance.
    fn progress_in_distance(&self, node: &Node) -> f64 {
        (node.s - self.start) / (self.end - self.start)
    }

    /// How far a node is through the zone, measured in Reₓ.
    fn progress_in_reynolds(&self, node: &Node) -> f64 {
        let progress = (node.reynolds(node.s) - self.start_reynolds)
            / (self.end_reynolds - self.start_reynolds);
        // Reₓ falls where the flow slows sharply, but a finished transition is not undone.
        let least = if node.s > self.end { 1.0 } else { 0.0 };
        progress.max(least)
    }
}

/// Where Gauntner and Sucec end transition: at a fixed Re_δ₂ of the laminar layer.
fn gauntner_end(start: f64, flow: &Flow, layers: &[VelocityLayer]) -> f64 {
    let reynolds = |i: usize| gauntner_reynolds(&flow.nodes[i], &layers[i]);
    if let Some(end) = flow.first_reaching_zero(start, |i, _| reynolds(i) - GAUNTNER_END_REYNOLDS) {
        return end;
    }

    // The zone ends past the trailing edge.
    let last = flow.nodes.len() - 1;
    // On a flat plate, d(Re_δ₂²)/dx = 0.67²·U/ν.
    let growth = GAUNTNER_QUADRATURE.powi(2) * flow.nodes[last].unit_reynolds();
    flow.nodes[last].s + (GAUNTNER_END_REYNOLDS.powi(2) - reynolds(last).powi(2)) / growth
}

/// Where Mayle's model ends transition: where enough turbulent spots have formed since `start`.
fn mayle_end(start: f64, start_spot_integral: f64, flow: &Flow) -> f64 {
    let end_integral = start_spot_integral + END_EXPONENT.sqrt();
    if let Some(end) = flow.first_reaching_zero(start, |_, node| node.spot_integral - end_integral)
    {
        return end;
    }

    let last = &flow.nodes[flow.nodes.len() - 1];
    // The zone ends past the trailing edge, where the integral grows by √(n̂σ)·U/ν, without
    // acceleration.
    let growth =
        spot_rate(last.turbulence, 0.0, flow.gas.mach(last.u)).sqrt() * last.unit_reynolds();
    last.s + (end_integral - last.spot_integral) / growth
}

/// The first distance downstream of `start` at which Reₓ reaches `end_reynolds`.
fn end_at_reynolds(start: f64, end_reynolds: f64, flow: &Flow) -> f64 {
    let last = &flow.nodes[flow.nodes.len() - 1];
    flow.first_reaching_zero(start, |_, node| node.reynolds(node.s) - end_reynolds)
        .unwrap_or(end_reynolds / last.unit_reynolds())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `tools/validate` works out the expected values, from the equations as printed.
    #[test]
    fn correlations_match_the_printed_equations() {
        for (computed, printed) in [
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
            (intermittency_at(0.4, 2), 0.5247907),
            (intermittency_at(0.4, 3), 0.2574017),
        ] {
            approx::assert_relative_eq!(computed, printed, max_relative = 1e-6);
        }
    }

    #[test]
    fn van_driest_blumer_gives_the_thesis_figure() {
        approx::assert_abs_diff_eq!(van_driest_blumer(0.0655), 18_481.7, epsilon = 0.1);
    }
}
