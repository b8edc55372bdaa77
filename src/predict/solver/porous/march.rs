//! Marches Eckert and Livingood's momentum and energy integrals along one side of a porous wall.
//!
//! They pose two problems. In one the coolant flow is given, and the wall's temperature follows. In
//! the other the wall's temperature is given, and the coolant flow follows.
//!
//! Equation numbers are theirs. Thicknesses are divided by √ν, and so is the blowing velocity v. δᵢ
//! is the momentum thickness, δₜ the thermal layer's thickness, and δₜ,c its convection thickness.
//! f₁, f₂ and f₃ are their functions of the profiles' shapes. A node is a point of the grid along
//! the side. s is its distance from the stagnation point, and U its edge velocity.

use std::f64::consts::PI;

use crate::diagnostic::failure::Failure;
use crate::numeric::{look_up, root};
use crate::predict::conditions::Transpiration;
use crate::predict::cooling::porous::{FlowLayer, ThermalLayer};
use crate::predict::edge::{Flow, Node};

/// The velocity profile separates when its shape parameter Λ falls to this.
const SEPARATED_SHAPE: f64 = -1.0;
/// The search for the thermal layer's thickness starts at this multiple of the velocity layer's.
const THERMAL_THICKNESS_GUESS: f64 = 1.5;

/// The solution at one node.
#[derive(Clone, Copy)]
pub(super) struct PorousLayer {
    pub velocity: FlowLayer,
    pub thermal: ThermalLayer,
    /// The coolant's velocity through the wall, as v/√ν.
    pub blowing: f64,
}

/// Solves the layer at each node, up to the end of the flow or to separation.
pub(super) fn march(flow: &Flow, coolant: &Transpiration) -> Result<Vec<PorousLayer>, Failure> {
    let mut layers: Vec<PorousLayer> = Vec::new();
    // These hold (ln s, ln y) at the nodes so far, for y = δᵢ² and for y = U·δₜ,c.
    let mut momentum_history = Vec::new();
    let mut energy_history = Vec::new();

    for (i, node) in flow.nodes.iter().enumerate() {
        // In a wedge flow U ∝ sᵐ, δᵢ² goes as s^(1 − m), and U·δₜ,c as s^((1 + m)/2).
        let m = node.euler_number();
        let equations = Equations {
            node,
            momentum: BackwardDifference::new(&momentum_history, node.s, 1.0 - m),
            energy: BackwardDifference::new(&energy_history, node.s, (1.0 + m) / 2.0),
            thickness_guess: match layers.last() {
                Some(previous) => previous.velocity.thickness,
                // A laminar layer's thickness is of the order of √(ν·s/U).
                None => (node.s / node.u).sqrt(),
            },
        };

        let solution = if let Some(table) = &coolant.mass_flux {
            let mass_flux = look_up(table, flow.z_at(node.s));
            equations.solve_for_blowing(mass_flux / (node.gas.rho * node.gas.nu().sqrt()))
        } else {
            let rise_ratio =
                coolant.temperature_rise_ratio(flow.laminar_recovery(i), node.wall_temperature)?;
            equations.solve_for_wall_temperature(rise_ratio)
        };
        let layer = match solution {
            Some(layer) if layer.velocity.shape > SEPARATED_SHAPE => layer,
            _ => break,
        };

        let convected = node.u * layer.thermal.convection(layer.velocity);
        momentum_history.push((node.s.ln(), layer.velocity.momentum().powi(2).ln()));
        energy_history.push((node.s.ln(), convected.ln()));
        layers.push(layer);
    }
    Ok(layers)
}

/// The slope of a quantity y at the node being solved, as a function of y's unknown value there:
/// d ln(y)/d ln(s) = weight·ln(y) + offset.
///
/// The difference is of second order, and exact if y is a power of s.
#[derive(Clone, Copy)]
struct BackwardDifference {
    weight: f64,
    offset: f64,
}

impl BackwardDifference {
    /// Makes the difference at `s`, from the (ln s, ln y) of the nodes before. At the first node
    /// the layer is self-similar, and y goes as s to the power `similar_power`.
    fn new(history: &[(f64, f64)], s: f64, similar_power: f64) -> Self {
        match *history {
            [] => Self {
                weight: 0.0,
                offset: similar_power,
            },
            [(log_s, log_y)] => {
                let step = s.ln() - log_s;
                Self {
                    weight: 1.0 / step,
                    offset: -log_y / step,
                }
            }
            [.., (far_log_s, far_log_y), (near_log_s, near_log_y)] => {
                let near_step = s.ln() - near_log_s;
                let far_step = s.ln() - far_log_s;
                let weight = 1.0 / near_step + 1.0 / far_step;
                let earlier_trend =
                    near_step / far_step * (near_log_y - far_log_y) / (near_log_s - far_log_s);
                Self {
                    weight,
                    offset: -weight * near_log_y - earlier_trend,
                }
            }
        }
    }

    /// The slope dy/ds, if the quantity has the value `y` at `s`.
    fn slope(self, y: f64, s: f64) -> f64 {
        y / s * (self.weight * y.ln() + self.offset)
    }
}

/// The two integral equations at one node.
struct Equations<'a> {
    node: &'a Node,
    /// Differentiates δᵢ², the square of the momentum thickness.
    momentum: BackwardDifference,
    /// Differentiates U·δₜ,c, where δₜ,c is the convection thickness.
    energy: BackwardDifference,
    /// A first guess at the velocity layer's thickness.
    thickness_guess: f64,
}

impl Equations<'_> {
    /// Solves both equations for a given coolant flow.
    fn solve_for_blowing(&self, blowing: f64) -> Option<PorousLayer> {
        let velocity = self.solve_momentum(blowing)?;
        let layer_with = |thermal_thickness: f64| PorousLayer {
            velocity,
            thermal: ThermalLayer::new(thermal_thickness, self.node.gas.pr, blowing),
            blowing,
        };
        let residual = |thermal_thickness: f64| self.energy_residual(layer_with(thermal_thickness));

        let thermal_thickness = root_near(residual, THERMAL_THICKNESS_GUESS * velocity.thickness)?;
        Some(layer_with(thermal_thickness))
    }

    /// Solves both equations for a given `rise_ratio`, (T_wall − T_coolant)/(T_gas − T_wall).
    ///
    /// The wall's heat balance (54) makes that ratio f₃ − 1 = π²/[2P·(π + P)], where P = Pr·v·δₜ is
    /// a Péclet number. So the ratio fixes P, and only δₜ is left to be found.
    fn solve_for_wall_temperature(&self, rise_ratio: f64) -> Option<PorousLayer> {
        let prandtl = self.node.gas.pr;
        // P = π/2·[√(1 + 2/ratio) − 1]
        let peclet = PI / 2.0 * ((1.0 + 2.0 / rise_ratio).sqrt() - 1.0);
        let layer_with = |thermal_thickness: f64| {
            let blowing = peclet / (prandtl * thermal_thickness);
            Some(PorousLayer {
                velocity: self.solve_momentum(blowing)?,
                thermal: ThermalLayer::new(thermal_thickness, prandtl, blowing),
                blowing,
            })
        };
        let residual = |thermal_thickness: f64| match layer_with(thermal_thickness) {
            Some(layer) => self.energy_residual(layer),
            None => f64::NAN,
        };

        let guess = THERMAL_THICKNESS_GUESS * self.thickness_guess;
        layer_with(root_near(residual, guess)?)
    }

    /// Finds the velocity layer that satisfies the momentum integral.
    fn solve_momentum(&self, blowing: f64) -> Option<FlowLayer> {
        let Node { s, u, slope, .. } = *self.node;
        let residual = |thickness: f64| {
            let layer = FlowLayer::new(thickness, slope, blowing);
            // U/2·d(δᵢ²)/dx = f₂ − f₁·U′δᵢ² + v·δᵢ    (37)
            u / 2.0 * self.momentum.slope(layer.momentum().powi(2), s)
                - layer.growth(slope, blowing)
        };
        let thickness = root_near(residual, self.thickness_guess)?;
        Some(FlowLayer::new(thickness, slope, blowing))
    }

    /// The left side of the energy integral, less its right side.
    fn energy_residual(&self, layer: PorousLayer) -> f64 {
        let convected = self.node.u * layer.thermal.convection(layer.velocity);
        // d(U·δₜ,c)/dx = v·f₃    (46)
        self.energy.slope(convected, self.node.s)
            - layer.thermal.growth(self.node.gas.pr, layer.blowing)
    }
}

/// Finds a zero of a rising function of a positive variable, by stepping out from a guess until a
/// step brackets one.
fn root_near(f: impl Fn(f64) -> f64, guess: f64) -> Option<f64> {
    /// The factor of each step. It is small, so that the zero nearest to the guess is found.
    const STEP: f64 = 1.3;
    /// This many steps reach 10¹³ times the guess. A zero beyond that is not a boundary layer.
    const MAX_STEPS: i32 = 120;

    let factor = if f(guess) < 0.0 { STEP } else { 1.0 / STEP };
    (0..MAX_STEPS).find_map(|i| root(&f, guess * factor.powi(i), guess * factor.powi(i + 1)))
}
