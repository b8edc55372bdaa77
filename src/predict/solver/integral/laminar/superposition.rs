//! Lighthill's, Spalding's and Schuh's methods, for a wall whose temperature varies (Sood's 1962
//! dissertation, sections 2.3, 3.3, 3.6 and 3.7). Equation numbers are Sood's.
//!
//! The energy equation is linear in the temperature. So each change in the wall's temperature
//! starts a thermal layer of its own, and the heat fluxes of those layers add up. The driving
//! difference ΔT is the adiabatic wall temperature less the wall's. It is approximated by a chain
//! of ramps, along each of which it changes linearly. A node is a point of the grid along the side.
//!
//! The methods measure distance along the wall by Φ = ∫α·√(U/δ₄) dx, where α is the thermal
//! diffusivity and δ₄ = μU/τ is the shear thickness. A layer that starts at Φ₀ has the conduction
//! thickness
//!
//! ```text
//! Δ₄ = k/h = ∛G/[w·√(U/δ₄)],    where G = ∫rate dΦ from Φ₀
//! ```
//!
//! G measures how far the layer has grown, the rate is its growth for each unit of Φ, and w is a
//! factor on h. In Lighthill's method the rate is 6.41 and w is 1. The other two methods correct
//! those values.

use std::sync::LazyLock;

use super::charts::{Chart, isothermal_nusselt, mean_prandtl};
use super::growth_law::GrowthLaw;
use super::schuh;
use crate::numeric::simplified;
use crate::predict::edge::Flow;
use crate::predict::similarity::Wedge;

/// The rate dG/dΦ if the velocity is linear across the thermal layer. It is 9·(⅓!)³.    (3-39a)
const LIGHTHILL_RATE: f64 = 6.41;
/// The factor on Lighthill's h in the form of his method for gases, whose constant is 0.73 in place
/// of 0.807. That constant is 1.5/∛6.41.
const GAS_FACTOR: f64 = 0.73 / 0.807;
/// The relative error with which straight ramps may follow the driving difference, on the
/// coarsest grid. It shrinks with the square of the grid's refinement, as the grid's own error
/// does.
const RAMP_TOLERANCE: f64 = 5e-3;
/// Where the driving difference is under this fraction of its largest value, the ramps' error is
/// measured against that fraction. Otherwise a difference near zero would need endless ramps.
const SMALL_DIFFERENCE: f64 = 0.1;
/// A driving difference below this, in K, counts as none, and h is then given as zero.
const NO_DIFFERENCE: f64 = 1e-9;
/// The number of fixed-point iterations that find a thermal layer's rate at its first node.
const STARTING_ITERATIONS: usize = 12;

/// The growth U/ν·d(δ₂²)/dx of the momentum thickness δ₂ on a flat plate.    (3-65)
const MOMENTUM_GROWTH_ON_PLATE: f64 = 0.4418;
/// The fall in the growth of δ₂ for each unit of the pressure gradient K = δ₂²U′/ν.    (3-65)
const MOMENTUM_GROWTH_PER_K: f64 = 5.17;

/// The growth law of the momentum thickness δ₂.    (3-65)
static MOMENTUM_LAW: LazyLock<GrowthLaw> = LazyLock::new(|| {
    GrowthLaw::new(
        MOMENTUM_GROWTH_ON_PLATE,
        MOMENTUM_GROWTH_PER_K,
        Wedge::momentum_thickness,
    )
});

/// The chart of δ₂/δ₄ against K = δ₂²U′/ν (Table 5).
static SHEAR_CHART: LazyLock<Chart> = LazyLock::new(|| {
    Chart::of_wedges(|wedge| {
        let momentum = wedge.momentum_thickness();
        (
            wedge.exponent() * momentum.powi(2),
            wedge.friction() * momentum,
        )
    })
});

/// The methods that use superposition.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    /// Lighthill's method, which is exact if the thermal layer is so thin that the velocity across
    /// it is linear.
    Lighthill,
    /// Lighthill's method, scaled down for the thicker thermal layer of a gas.
    LighthillForGases,
    /// Spalding's method, which corrects for the curvature of the velocity profile.
    Spalding,
    /// Schuh's method, which uses the enthalpy thickness of wedge flows.
    Schuh,
}

/// The laminar h at each node.
pub(super) fn heat_transfer(flow: &Flow, method: Method) -> Vec<f64> {
    let velocity_field = VelocityField::new(flow, method);
    let sums = velocity_field.superpose();
    let scale = if method == Method::LighthillForGases {
        GAS_FACTOR
    } else {
        1.0
    };

    flow.map_nodes(|i, node| {
        if sums[i].difference.abs() < NO_DIFFERENCE {
            return 0.0;
        }
        // q = k·√(U/δ₄)/∛6.41·∫(Φ − Φ₀)^(−⅓) dΔT, and h = q/ΔT
        scale * node.gas.conductivity() * velocity_field.root_shear[i] / LIGHTHILL_RATE.cbrt()
            * sums[i].flux
            / sums[i].difference
    })
}

/// How a method departs from Lighthill's.
enum Correction {
    /// The rate is 6.41 + F, and w is 1. The chart has F against Δ₄δ₄U′/ν.    (3-61, 3-63)
    Spalding(Chart),
    /// The rate is 1.5·w, and w = √(Z·δ₄/δ₂). Z = Δ₂δ₂/Δ₄² is Schuh's ratio of thicknesses, in
    /// which Δ₂ is the enthalpy thickness. The 1.5 comes from integrating the energy equation, as
    /// the `schuh` module shows.
    Schuh,
}

/// The corrected rate dG/dΦ and factor w, at one node of one thermal layer.
struct Growth {
    rate: f64,
    w: f64,
}

/// How far the integration of G along one thermal layer has come.
#[derive(Clone, Copy)]
struct Progress {
    phi: f64,
    g: f64,
    /// The rate dG/dΦ.
    rate: f64,
}

/// One thermal layer at one node.
#[derive(Clone, Copy)]
struct ThermalPoint {
    /// The value of ∛(Φ − Φ₀), to which Lighthill's thickness is proportional. It is zero upstream
    /// of the layer's start.
    depth: f64,
    /// The method's h over Lighthill's.
    factor: f64,
}

/// The sums at one node, over all the changes in the wall's temperature upstream of it.
#[derive(Clone, Copy, Default)]
struct Sums {
    /// The integral ∫factor·(Φ − Φ₀)^(−⅓) dΔT, to which the heat flux is proportional.
    flux: f64,
    /// The integral ∫dΔT, which is the local driving difference T_aw − T_wall.
    difference: f64,
}

/// The velocity layer of one side, in which all of its thermal layers grow. Each list has a value
/// for every node.
struct VelocityField<'a> {
    flow: &'a Flow,
    /// The square of the momentum thickness over the viscosity, δ₂²/ν.
    momentum_square: Vec<f64>,
    /// The shear thickness δ₄.
    shear_thickness: Vec<f64>,
    /// The square root of the velocity gradient at the wall, √(U/δ₄).
    root_shear: Vec<f64>,
    /// The stretched distance Φ.
    phi: Vec<f64>,
    correction: Option<Correction>,
}

impl<'a> VelocityField<'a> {
    fn new(flow: &'a Flow, method: Method) -> Self {
        // This is δ₂²/ν from the growth law's quadrature, corrected once by exact wedge flows.
        let momentum_square = MOMENTUM_LAW.second_approximation(flow);
        let shear_thickness = flow.map_nodes(|i, node| {
            let momentum = (momentum_square[i] * node.gas.nu()).sqrt();
            momentum / SHEAR_CHART.at(momentum_square[i] * node.slope)
        });
        let root_shear = flow.map_nodes(|i, node| (node.u / shear_thickness[i]).sqrt());
        // Φ = ∫α·√(U/δ₄) dx, with α = ν/Pr
        let phi = flow.integral(|i, node| node.gas.nu() / node.gas.pr * root_shear[i]);

        let correction = match method {
            Method::Lighthill | Method::LighthillForGases => None,
            Method::Spalding => Some(Correction::Spalding(spalding_chart(mean_prandtl(flow)))),
            Method::Schuh => Some(Correction::Schuh),
        };
        Self {
            flow,
            momentum_square,
            shear_thickness,
            root_shear,
            phi,
            correction,
        }
    }

    /// Adds up the thermal layers at each node.
    ///
    /// The heat flux is q = ∫h(x, ξ) dΔT(ξ), including any steps in ΔT (2-56). ΔT is taken as a
    /// chain of ramps that are straight in Φ, and a step is a ramp without width. A ramp's part of
    /// the integral follows from the two thermal layers that start at its ends.
    fn superpose(&self) -> Vec<Sums> {
        let mut sums = vec![Sums::default(); self.phi.len()];
        let mut start_phi = 0.0;
        let mut start_difference = 0.0;
        let mut start_layer = self.thermal_layer_from(0.0);

        for (end_phi, end_difference) in self.ramp_ends() {
            let rise = end_difference - start_difference;
            let width = end_phi - start_phi;
            let end_layer = if width > 0.0 {
                self.thermal_layer_from(end_phi)
            } else {
                start_layer.clone()
            };

            for (i, sum) in sums.iter_mut().enumerate() {
                let (start, end) = (start_layer[i], end_layer[i]);
                if start.depth > 0.0 {
                    // A node that is on the ramp feels only the part of it that lies upstream. Such
                    // a ramp has a width, because the two ends of a step have the same depth.
                    let (upstream_rise, factor) = if end.depth > 0.0 {
                        (rise, end.factor.midpoint(start.factor))
                    } else {
                        (rise * ((self.phi[i] - start_phi) / width), start.factor)
                    };
                    sum.flux += upstream_rise * factor * mean_kernel(start.depth, end.depth);
                    sum.difference += upstream_rise;
                }
            }

            start_phi = end_phi;
            start_difference = end_difference;
            start_layer = end_layer;
        }
        sums
    }

    /// The fewest points (Φ, ΔT) between which the driving difference is straight enough. Each one
    /// costs a thermal layer.
    fn ramp_ends(&self) -> Vec<(f64, f64)> {
        let phi_at = |s: f64| {
            if s > 0.0 {
                self.flow.interpolate(s, |i| self.phi[i])
            } else {
                0.0
            }
        };
        let points: Vec<(f64, f64)> = self
            .flow
            .driving_differences()
            .into_iter()
            .map(|(s, difference)| (phi_at(s), difference))
            .collect();

        let largest = points
            .iter()
            .map(|&(_, difference)| difference.abs())
            .fold(NO_DIFFERENCE, f64::max);
        let tolerance = RAMP_TOLERANCE / (self.flow.refinement as f64).powi(2);
        simplified(&points, |difference| {
            tolerance * difference.abs().max(SMALL_DIFFERENCE * largest)
        })
    }

    /// The thermal layer that starts at `start_phi`, at each node.
    fn thermal_layer_from(&self, start_phi: f64) -> Vec<ThermalPoint> {
        let mut layer = Vec::with_capacity(self.phi.len());
        let mut progress = None;
        for (i, &phi) in self.phi.iter().enumerate() {
            let depth = (phi - start_phi).max(0.0).cbrt();
            let mut factor = 1.0;
            if let Some(correction) = &self.correction
                && depth > 0.0
            {
                let here = match progress {
                    Some(previous) => self.advance(correction, i, previous),
                    None => self.first_step(correction, i, start_phi),
                };
                // h/h_Lighthill = w·∛[6.41·(Φ − Φ₀)/G]
                factor = self.growth(correction, i, here.g).w
                    * (LIGHTHILL_RATE * (phi - start_phi) / here.g).cbrt();
                progress = Some(here);
            }
            layer.push(ThermalPoint { depth, factor });
        }
        layer
    }

    /// Finds G at node `i`, the first of a layer. A layer that has only just started is
    /// self-similar, so its rate is constant.
    fn first_step(&self, correction: &Correction, i: usize, start_phi: f64) -> Progress {
        let phi = self.phi[i];
        let mut rate = LIGHTHILL_RATE;
        for _ in 0..STARTING_ITERATIONS {
            rate = self.growth(correction, i, rate * (phi - start_phi)).rate;
        }
        Progress {
            phi,
            g: rate * (phi - start_phi),
            rate,
        }
    }

    /// Integrates G from the previous node to node `i`, by a predictor and a corrector.
    fn advance(&self, correction: &Correction, i: usize, previous: Progress) -> Progress {
        let phi = self.phi[i];
        let step = phi - previous.phi;
        let predicted_g = previous.g + previous.rate * step;
        let rate = self.growth(correction, i, predicted_g).rate;
        Progress {
            phi,
            g: previous.g + rate.midpoint(previous.rate) * step,
            rate,
        }
    }

    /// The corrected growth at node `i`, of a thermal layer that has this G there.
    fn growth(&self, correction: &Correction, i: usize, g: f64) -> Growth {
        let node = &self.flow.nodes[i];
        match correction {
            Correction::Spalding(chart) => {
                // Δ₄δ₄U′/ν = ∛G·δ₄U′/[ν·√(U/δ₄)]
                let curvature =
                    self.shear_thickness[i] * node.slope / (self.root_shear[i] * node.gas.nu());
                Growth {
                    rate: LIGHTHILL_RATE + chart.at(g.cbrt() * curvature),
                    w: 1.0,
                }
            }
            Correction::Schuh => {
                let momentum = (self.momentum_square[i] * node.gas.nu()).sqrt();
                // K = δ₂²U′/ν
                let pressure_gradient = self.momentum_square[i] * node.slope;
                // √Z·Δ₄/δ₂ = ∛G/√(U·δ₂)
                let scaled_thickness = g.cbrt() / (node.u * momentum).sqrt();
                // w = √(Z·δ₄/δ₂)
                let w = schuh::root_z(pressure_gradient, scaled_thickness)
                    * (self.shear_thickness[i] / momentum).sqrt();
                Growth { rate: 1.5 * w, w }
            }
        }
    }
}

/// The mean of (Φ − Φ₀)^(−⅓) over a ramp, from the values of ∛(Φ − Φ₀) at the ramp's two ends.
fn mean_kernel(far: f64, near: f64) -> f64 {
    // mean = 3/2·(far² − near²)/(far³ − near³), with the common factor far − near cancelled
    1.5 * (far + near) / (far * far + far * near + near * near)
}

/// Spalding's correction F against Δ₄δ₄U′/ν, from exact wedge flows.
fn spalding_chart(prandtl: f64) -> Chart {
    Chart::of_wedges(|wedge| {
        let m = wedge.exponent();
        let friction = wedge.friction();
        let nusselt = isothermal_nusselt(wedge, prandtl);
        // On a wedge, U ∝ xᵐ, G goes as x^(¾(m + 1)). The rate dG/dΦ, which is the left side of
        // (3-61), is then Pr·¾(m + 1)·friction/nusselt³. Δ₄δ₄U′/ν is m/(friction·nusselt).
        let exact_rate = prandtl * 0.75 * (m + 1.0) * friction / nusselt.powi(3);
        (m / (friction * nusselt), exact_rate - LIGHTHILL_RATE)
    })
}
