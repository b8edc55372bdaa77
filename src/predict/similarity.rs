//! Falkner and Skan's similarity solutions, for the wedge flows U ∝ xᵐ.
//!
//! In a wedge flow, the velocity profile has the same shape at every x, if the distance from the
//! wall is scaled to η = y·√[(m+1)/2·U/νx]. The stream function f(η), whose slope f′ is u/U, then
//! obeys an ordinary differential equation. That is solved by shooting: guess f″ at the wall,
//! integrate outwards, and correct the guess until f′ ends at 1. The equation for the temperature
//! is linear, and is integrated afterwards along the stored profile.
//!
//! Each such trial integration is called a shot. β = 2m/(m+1) measures the pressure gradient, and θ
//! is the temperature's excess over the outer flow's, as a fraction of the wall's. Equation numbers
//! are those of Sood's 1962 dissertation.

use std::ops::{Range, RangeInclusive};

use crate::numeric::{root, runge_kutta};

/// The step in η between two points of the velocity profile.
const STEP: f64 = 0.04;
/// The least number of steps across the thermal layer, however thin it is.
const THERMAL_STEPS: u32 = 500;
/// The number of steps for the recovery factor. They must cross both the velocity layer and the
/// thermal layer, and resolve the thinner of the two.
const RECOVERY_STEPS: u32 = 8000;
/// The thermal layer ends where its excess temperature has fallen by this many powers of e, to
/// 10⁻¹¹.
const THERMAL_DECAY: f64 = 25.0;

/// The exponents m that are tried. They run from well past separation to where β has almost
/// reached its limit of 2.
const EXPONENTS: RangeInclusive<f64> = -0.5..=1e6;
/// The strongest blowing or suction that the step and the domain are sized for.
const MAX_BLOWING: f64 = 3.0;
/// The Prandtl numbers that are accepted, which run from liquid metals to oils.
const PRANDTL_NUMBERS: RangeInclusive<f64> = 1e-3..=1e4;
/// Above this Prandtl number, the recovery factor's fixed steps are not trusted.
const MAX_RECOVERY_PRANDTL: f64 = 100.0;
/// The largest |n| of a wall temperature that varies as xⁿ. A steeper variation would need finer
/// steps at the wall.
const MAX_WALL_EXPONENT: f64 = 10.0;

/// An upper bound on f″(0) without suction. The greatest true value is 1.69, at β = 2. Suction
/// adds at most f(0).
const MAX_SHEAR: f64 = 3.0;
/// Two values of β on either side of separation, which is at β = −0.1988.
const SEPARATION_BRACKET: (f64, f64) = (-0.21, -0.19);
/// A profile has met the outer flow if f′ is this near to 1, and f″ is this near to 0.
const EDGE_TOLERANCE: f64 = 1e-5;
/// A shot whose f′ leaves this range has reversed or run away, and would soon overflow.
const PLAUSIBLE_VELOCITY: Range<f64> = -1e-3..3.0;

/// The stream function and its first two derivatives, at one value of η.
#[derive(Debug, Clone, Copy)]
struct FlowPoint {
    /// The stream function, f.
    f: f64,
    /// The velocity over the edge velocity, f′.
    u: f64,
    /// The velocity's gradient, f″.
    shear: f64,
}

/// The laminar boundary layer of one wedge flow, in which the edge velocity U is proportional to
/// xᵐ. Every result is scaled so that it does not depend on x.
#[derive(Debug, Clone)]
pub struct Wedge {
    /// The pressure-gradient parameter, β = 2m/(m+1).
    beta: f64,
    /// The solution at each step in η, from the wall outwards.
    profile: Vec<FlowPoint>,
}

impl Wedge {
    /// Solves the flow with exponent `m`. Returns `None` below m = −0.0904, where the layer
    /// separates.
    pub fn new(m: f64) -> Option<Self> {
        Self::with_blowing(m, 0.0)
    }

    /// Solves the flow with exponent `m`, and with `blowing` = v_w/U·√Reₓ, where v_w is the
    /// velocity out of the wall. Negative blowing is suction.
    ///
    /// Returns `None` if the layer is blown off the wall, or if the blowing is outside −3 to 3.
    pub fn with_blowing(m: f64, blowing: f64) -> Option<Self> {
        let is_in_range = EXPONENTS.contains(&m) && blowing.abs() <= MAX_BLOWING;
        if !is_in_range {
            return None;
        }

        // β = 2m/(m+1)
        let beta = 2.0 * m / (m + 1.0);
        // f(0) = −(v_w/U·√Reₓ)/√[(m+1)/2]
        let wall_f = -blowing / ((m + 1.0) / 2.0).sqrt();

        let error_at_shear = |shear| edge_velocity_error(&shoot(beta, wall_f, shear));
        let wall_shear = root(error_at_shear, 0.0, MAX_SHEAR + wall_f.max(0.0))?;
        let profile = shoot(beta, wall_f, wall_shear);

        // Near blow-off the layer runs out of the domain, and the answer would depend on the
        // domain's size.
        let edge = profile.last()?;
        let mismatch = (edge.u - 1.0).abs().max(edge.shear.abs());
        if mismatch < EDGE_TOLERANCE {
            Some(Self { beta, profile })
        } else {
            None
        }
    }

    /// Solves the flow that is just separating, which has no shear at the wall.
    pub fn separating() -> Self {
        let (low, high) = SEPARATION_BRACKET;
        let error_at_beta = |beta| edge_velocity_error(&shoot(beta, 0.0, 0.0));
        let beta = root(error_at_beta, low, high).unwrap_or(f64::NAN);
        Self {
            beta,
            profile: shoot(beta, 0.0, 0.0),
        }
    }

    /// Returns the exponent m.
    pub fn exponent(&self) -> f64 {
        self.beta / (2.0 - self.beta)
    }

    /// Returns the wall's shear stress as τ/(ρU²)·√Reₓ, which is half of c_f·√Reₓ.
    pub fn friction(&self) -> f64 {
        self.profile[0].shear * self.eta_scale()
    }

    /// Returns the displacement thickness, as δ₁·√Reₓ/x.
    pub fn displacement_thickness(&self) -> f64 {
        let eta = self.last_eta();
        // In units of η, δ₁ = ∫(1 − f′) dη = η − f(η) + f(0)
        (eta - self.at(eta).f + self.profile[0].f) / self.eta_scale()
    }

    /// Returns the momentum thickness, as δ₂·√Reₓ/x.
    pub fn momentum_thickness(&self) -> f64 {
        let wall = self.profile[0];
        // In units of η, the momentum integral is f″(0) − f(0) = (1 + β)·δ₂ + β·δ₁
        let wall_terms = (wall.shear - wall.f) / self.eta_scale();
        (wall_terms - self.beta * self.displacement_thickness()) / (1.0 + self.beta)
    }

    /// Returns u/U at a distance from the wall that is given as `height` = y·√Reₓ/x.
    pub fn velocity(&self, height: f64) -> f64 {
        self.at(height.max(0.0) * self.eta_scale()).u
    }

    /// Returns Nuₓ/√Reₓ for a wall whose excess temperature varies as xⁿ. Returns `None` unless
    /// 10⁻³ ≤ Pr ≤ 10⁴ and |n| ≤ 10.
    ///
    /// The result is zero at n = −(m+1)/2. Below that, heat flows against the temperature
    /// difference.
    pub fn nusselt(&self, prandtl: f64, n: f64) -> Option<f64> {
        let thickness = self.thermal_thickness(prandtl)?;
        // A thick thermal layer must still resolve the velocity layer inside it.
        let steps = THERMAL_STEPS.max((thickness / STEP) as u32);

        // θ″ + Pr·f·θ′ − n(2−β)·Pr·f′·θ = 0    (3-8)
        let curvature = |flow: FlowPoint, theta: f64, slope: f64| {
            prandtl * (n * (2.0 - self.beta) * flow.u * theta - flow.f * slope)
        };

        // The equation is linear, so two solutions are integrated together: a starts from θ = 1
        // and θ′ = 0, and b starts from θ = 0 and θ′ = 1. The temperature is a + θ′(0)·b. It must
        // vanish outside the layer, so −θ′(0) = a/b there.
        let rate = |flow, [a, a_slope, b, b_slope]: [f64; 4]| {
            let a_curvature = curvature(flow, a, a_slope);
            let b_curvature = curvature(flow, b, b_slope);
            [a_slope, a_curvature, b_slope, b_curvature]
        };
        let [a, _, b, _] = self.integrate(thickness, steps, [1.0, 0.0, 0.0, 1.0], rate);
        let nusselt = a / b * self.eta_scale();

        if nusselt.is_finite() && n.abs() <= MAX_WALL_EXPONENT {
            Some(nusselt)
        } else {
            None
        }
    }

    /// Returns Pohlhausen's recovery factor for a flat plate, (T_aw − T)/(U²/2c_p), which is close
    /// to √Pr. Returns `None` unless 10⁻³ ≤ Pr ≤ 100.
    pub fn plate_recovery_factor(prandtl: f64) -> Option<f64> {
        if prandtl > MAX_RECOVERY_PRANDTL {
            return None;
        }
        let plate = Self::new(0.0)?;
        let thickness = plate.thermal_thickness(prandtl)?.max(plate.last_eta());

        // Θ is the temperature in units of U²/2c_p.
        // Θ″ + Pr·f·Θ′ = −2·Pr·f″²    (2-14, in this module's η)
        let rate = |flow: FlowPoint, [_, slope]: [f64; 2]| {
            let curvature = -prandtl * (flow.f * slope + 2.0 * flow.shear * flow.shear);
            [slope, curvature]
        };

        // The wall is adiabatic, so Θ′ starts at zero. Θ is measured from its value at the wall.
        let [theta_outside, _] = plate.integrate(thickness, RECOVERY_STEPS, [0.0, 0.0], rate);
        Some(-theta_outside)
    }

    /// Returns the factor that turns y·√Reₓ/x into η.
    fn eta_scale(&self) -> f64 {
        // √[(m+1)/2] = 1/√(2 − β)
        (2.0 - self.beta).sqrt().recip()
    }

    /// Integrates equations whose rates depend on the local flow, from the wall to `end_eta`.
    fn integrate<const N: usize>(
        &self,
        end_eta: f64,
        steps: u32,
        at_wall: [f64; N],
        rate: impl Fn(FlowPoint, [f64; N]) -> [f64; N],
    ) -> [f64; N] {
        let step = end_eta / f64::from(steps);
        let rate_at_eta = |eta, state| rate(self.at(eta), state);

        let mut state = at_wall;
        for index in 0..steps {
            state = runge_kutta(rate_at_eta, f64::from(index) * step, state, step);
        }
        state
    }

    /// Returns the η at which the excess temperature, which decays as exp(−Pr·∫f dη), has vanished.
    /// Returns `None` if the Prandtl number is out of range.
    fn thermal_thickness(&self, prandtl: f64) -> Option<f64> {
        if !PRANDTL_NUMBERS.contains(&prandtl) {
            return None;
        }

        let mut steps = 0;
        let mut eta = 0.0;
        let mut decay = 0.0;
        while decay < THERMAL_DECAY {
            steps += 1;
            eta = f64::from(steps) * STEP;
            decay += prandtl * self.at(eta).f * STEP;
        }
        Some(eta)
    }

    /// Returns the η of the profile's last point.
    fn last_eta(&self) -> f64 {
        STEP * (self.profile.len() - 1) as f64
    }

    /// Returns the flow at any η, by a Taylor series about the nearest point of the profile.
    fn at(&self, eta: f64) -> FlowPoint {
        let nearest = ((eta / STEP + 0.5) as usize).min(self.profile.len() - 1);
        let FlowPoint { f, u, shear } = self.profile[nearest];
        let offset = eta - STEP * nearest as f64;

        // Past the end of the profile, the flow is uniform.
        if offset > STEP {
            return FlowPoint {
                f: f + offset,
                u: 1.0,
                shear: 0.0,
            };
        }

        // f‴ = −f·f″ − β·(1 − f′²)    (3-5)
        let third = -f * shear - self.beta * (1.0 - u * u);
        // f⁗ = −f·f‴ + (2β − 1)·f′·f″
        let fourth = -f * third + (2.0 * self.beta - 1.0) * u * shear;
        FlowPoint {
            f: f + offset * (u + offset / 2.0 * (shear + offset / 3.0 * third)),
            u: u + offset * (shear + offset / 2.0 * (third + offset / 3.0 * fourth)),
            shear: shear + offset * (third + offset / 2.0 * fourth),
        }
    }
}

/// Integrates the velocity profile outwards from these values of f and f″ at the wall. It stops at
/// the end of the domain, or as soon as the velocity is implausible.
fn shoot(beta: f64, wall_f: f64, wall_shear: f64) -> Vec<FlowPoint> {
    // f‴ + f·f″ + β·(1 − f′²) = 0    (3-5)
    let rate = |_, [f, u, shear]: [f64; 3]| [u, shear, -f * shear - beta * (1.0 - u * u)];
    let point_count = (domain_size(beta, wall_f) / STEP) as usize;

    let mut profile = Vec::new();
    let mut state = [wall_f, 0.0, wall_shear];
    for _ in 0..point_count {
        let [f, u, shear] = state;
        profile.push(FlowPoint { f, u, shear });
        if !PLAUSIBLE_VELOCITY.contains(&u) {
            break;
        }
        state = runge_kutta(rate, 0.0, state, STEP);
    }
    profile
}

/// Returns the η up to which a shot is integrated.
fn domain_size(beta: f64, wall_f: f64) -> f64 {
    /// Above this β the layer is thin, and a shot's error grows too fast for the long domain.
    const THIN_LAYER_BETA: f64 = 0.2;
    const SHORT_DOMAIN: f64 = 7.0;
    const LONG_DOMAIN: f64 = 10.0;
    /// Blowing lifts the layer off the wall, so the domain grows by this much for each unit of
    /// −f(0).
    const GROWTH_WITH_BLOWING: f64 = 2.0;

    let without_blowing = if beta > THIN_LAYER_BETA {
        SHORT_DOMAIN
    } else {
        LONG_DOMAIN
    };
    without_blowing + GROWTH_WITH_BLOWING * (-wall_f).max(0.0)
}

/// Returns the amount by which a shot's last f′ exceeds the outer flow's value of 1.
fn edge_velocity_error(profile: &[FlowPoint]) -> f64 {
    profile.last().map_or(f64::NAN, |edge| edge.u - 1.0)
}
