//! Lighthill's, Spalding's and Schuh's methods, for a wall whose temperature varies (Sood, sections 2.3, 3.3,
//! 3.6 and 3.7). Each change in the wall's temperature starts a thermal layer of its own, and their heat
//! fluxes add up.

use std::sync::LazyLock;

use super::charts::{Chart, mean_prandtl};
use super::method::LaminarMethod;
use super::quadrature::GrowthLaw;
use super::schuh::root_of_z;
use crate::numeric::simplified;
use crate::predict::edge::Flow;

/// 9·(⅓!)³    (3-39a)
const LINEAR_PROFILE: f64 = 6.41;
/// How closely the sources follow the driving difference, on a grid with one interval a station.
const FIDELITY: f64 = 5e-3;

/// (3-65), for the momentum thickness.
static MOMENTUM: LazyLock<GrowthLaw> = LazyLock::new(|| {
    GrowthLaw::new(0.4418, 5.17, |point| {
        Chart::of_wedges(|wedge| point(wedge.exponent(), wedge.momentum_thickness()))
    })
});

/// δ₂/δ₄ against K, where δ₄ = μU/τ is the shear thickness (Table 5).
static SHEAR: LazyLock<Chart> = LazyLock::new(|| {
    Chart::of_wedges(|wedge| {
        (
            wedge.exponent() * wedge.momentum_thickness().powi(2),
            wedge.friction() * wedge.momentum_thickness(),
        )
    })
});

pub(super) enum Superposition {
    /// Exact if the thermal layer is so thin that the velocity across it is linear; scaled by this factor.
    Lighthill(f64),
    /// With the correction F for the velocity profile's curvature.
    Spalding,
    /// With the wedge flows' enthalpy thickness.
    Schuh,
}

/// How a method departs from Lighthill's. Each has Δ₄ = ∛G/[w·√(U/δ₄)], where G = ∫rate dΦ.
enum Correction {
    /// The rate is 6.41 + F, and w is 1. The chart has F against Δ₄δ₄U′/ν.    (3-61, 3-63)
    Curvature(Chart),
    /// The rate is 1.5·w, and w = √(Z·δ₄/δ₂).
    Schuh,
}

/// What every thermal layer on a side has in common.
struct Wall<'a> {
    flow: &'a Flow,
    /// δ₂²/ν.
    momentum: Vec<f64>,
    /// δ₄.
    shear_thickness: Vec<f64>,
    /// √(U/δ₄).
    root_shear: Vec<f64>,
    /// Φ = ∫α·√(U/δ₄) dx.
    phi: Vec<f64>,
    correction: Option<Correction>,
}

/// The layer that starts at one place, at each node behind it: ∛(Φ − Φ₀), and what the correction does to its h.
type Layer = Vec<(f64, f64)>;

impl<'a> Wall<'a> {
    fn new(flow: &'a Flow, method: &Superposition) -> Self {
        let momentum = MOMENTUM.solve(flow);
        let shear_thickness = flow.each(|i, node| {
            (momentum[i] * node.gas.nu()).sqrt() / SHEAR.at(momentum[i] * node.slope)
        });
        let root_shear = flow.each(|i, node| (node.u / shear_thickness[i]).sqrt());
        let phi = flow.integral(|i, node| node.gas.nu() / node.gas.pr * root_shear[i]);
        let prandtl = mean_prandtl(flow);
        // On a wedge the left side of (3-61) is Pr·¾(m+1)·friction/nusselt³.
        let curvature = || {
            Chart::of_heated_wedges(prandtl, |wedge, nusselt| {
                let (m, friction) = (wedge.exponent(), wedge.friction());
                (
                    m / (friction * nusselt),
                    prandtl * 0.75 * (m + 1.0) * friction / nusselt.powi(3) - LINEAR_PROFILE,
                )
            })
        };
        let correction = match method {
            Superposition::Lighthill(_) => None,
            Superposition::Spalding => Some(Correction::Curvature(curvature())),
            Superposition::Schuh => Some(Correction::Schuh),
        };
        Self {
            flow,
            momentum,
            shear_thickness,
            root_shear,
            phi,
            correction,
        }
    }

    /// The fewest points (Φ, ΔT) between which the driving difference is straight: each costs a layer.
    fn sources(&self) -> Vec<(f64, f64)> {
        let phi = |s: f64| {
            if s > 0.0 {
                self.flow.between(s, |i| self.phi[i])
            } else {
                0.0
            }
        };
        let points: Vec<(f64, f64)> = self
            .flow
            .driving_differences()
            .into_iter()
            .map(|(s, difference)| (phi(s), difference))
            .collect();
        let largest = points
            .iter()
            .fold(1e-9, |most, point| f64::max(most, point.1.abs()));
        let fidelity = FIDELITY / (self.flow.refinement as f64).powi(2);
        simplified(&points, |difference| {
            fidelity * difference.abs().max(0.1 * largest)
        })
    }

    /// The rate and w at node `i`, for a layer with this G.
    fn growth(&self, correction: &Correction, i: usize, g: f64) -> (f64, f64) {
        let node = &self.flow.nodes[i];
        match correction {
            Correction::Curvature(chart) => {
                let curvature =
                    self.shear_thickness[i] * node.slope / (self.root_shear[i] * node.gas.nu());
                (LINEAR_PROFILE + chart.at(g.cbrt() * curvature), 1.0)
            }
            Correction::Schuh => {
                let momentum = (self.momentum[i] * node.gas.nu()).sqrt();
                let root = root_of_z(
                    self.momentum[i] * node.slope,
                    g.cbrt() / (node.u * momentum).sqrt(),
                );
                let w = root * (self.shear_thickness[i] / momentum).sqrt();
                (1.5 * w, w)
            }
        }
    }

    fn layer_from(&self, start: f64) -> Layer {
        let mut last: Option<(f64, f64, f64)> = None;
        let at = |(i, &phi): (usize, &f64)| {
            let depth = (phi - start).max(0.0).cbrt();
            let Some(correction) = self.correction.as_ref().filter(|_| depth > 0.0) else {
                return (depth, 1.0);
            };
            let rate = |g: f64| self.growth(correction, i, g).0;
            let (g, now) = match last {
                Some((before, g, then)) => {
                    let now = rate(g + then * (phi - before));
                    (g + now.midpoint(then) * (phi - before), now)
                }
                // So near its start the layer is self-similar, and its rate is constant.
                None => {
                    let now = (0..12).fold(LINEAR_PROFILE, |guess, _| rate(guess * (phi - start)));
                    (now * (phi - start), now)
                }
            };
            last = Some((phi, g, now));
            (
                depth,
                self.growth(correction, i, g).1 * (LINEAR_PROFILE * (phi - start) / g).cbrt(),
            )
        };
        self.phi.iter().enumerate().map(at).collect()
    }
}

impl LaminarMethod for Superposition {
    fn heat_transfer(&self, flow: &Flow) -> Vec<f64> {
        let wall = Wall::new(flow, self);
        // q = ∫h(x, ξ) dΔT(ξ), steps and all    (2-56), with ΔT linear in Φ between two sources
        let (mut flux, mut driving) = (vec![0.0; flow.nodes.len()], vec![0.0; flow.nodes.len()]);
        let (mut last_phi, mut last_difference, mut last_layer) = (0.0, 0.0, wall.layer_from(0.0));
        for (phi, difference) in wall.sources() {
            let (rise, width) = (difference - last_difference, phi - last_phi);
            let layer = if width > 0.0 {
                wall.layer_from(phi)
            } else {
                last_layer.clone()
            };
            for (i, (&(near, near_factor), &(far, far_factor))) in layer
                .iter()
                .zip(&last_layer)
                .enumerate()
                .filter(|(_, (_, far))| far.0 > 0.0)
            {
                let reached = if near > 0.0 {
                    1.0
                } else {
                    (wall.phi[i] - last_phi) / width
                };
                let factor = if near > 0.0 {
                    near_factor.midpoint(far_factor)
                } else {
                    far_factor
                };
                // The mean of (Φ − Φ_ξ)^(−⅓) over the part of the ramp that lies upstream.
                let kernel = 1.5 * (far + near) / (far * far + far * near + near * near);
                flux[i] += rise * reached * factor * kernel;
                driving[i] += rise * reached;
            }
            (last_phi, last_difference, last_layer) = (phi, difference, layer);
        }
        let scale = if let Self::Lighthill(scale) = self {
            *scale
        } else {
            1.0
        };
        flow.each(|i, node| match driving[i].abs() {
            ..1e-9 => 0.0,
            _ => {
                scale * node.gas.conductivity() * wall.root_shear[i] / LINEAR_PROFILE.cbrt()
                    * flux[i]
                    / driving[i]
            }
        })
    }

    fn follows_wall_temperature(&self) -> bool {
        true
    }
}
