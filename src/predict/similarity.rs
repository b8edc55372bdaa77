//! Falkner and Skan's similarity solutions, for the wedge flows U ∝ xᵐ. Equation numbers are Sood's.

use std::ops::{Range, RangeInclusive};

use crate::numeric::{root, runge_kutta};

/// The step in η = y·√[(m+1)/2·U/νx].
const STEP: f64 = 0.04;
/// The number of steps across the thermal layer, however thick that is.
const THERMAL_STEPS: u32 = 500;
/// The steps for the recovery factor, which must cross both layers and resolve the thinner.
const RECOVERY_STEPS: u32 = 8000;
/// The thermal layer ends where its excess has fallen by this many powers of e, to 10⁻¹¹.
const THERMAL_DECAY: f64 = 25.0;

/// From well past separation to where β is all but its limit of 2.
const EXPONENTS: RangeInclusive<f64> = -0.5..=1e6;
/// The strongest blowing or suction that the step and the domain are sized for.
const MAX_BLOWING: f64 = 3.0;
/// From liquid metals to oils.
const PRANDTL_NUMBERS: RangeInclusive<f64> = 1e-3..=1e4;
/// Above this Prandtl number the recovery factor's fixed steps are not trusted.
const MAX_RECOVERY_PRANDTL: f64 = 100.0;
/// The largest |n| of a wall temperature xⁿ; a steeper one needs finer steps at the wall.
const MAX_WALL_EXPONENT: f64 = 10.0;

/// f″(0) is below this without suction: it is 1.69 at β = 2. Suction adds at most f(0).
const MAX_SHEAR: f64 = 3.0;
/// Separation, at β = −0.1988, lies between these.
const SEPARATION_BRACKET: (f64, f64) = (-0.21, -0.19);
/// A profile has met the outer flow if f′ is this near 1, and f″ this near 0.
const EDGE_TOLERANCE: f64 = 1e-5;
/// A shot whose f′ leaves this range has reversed or run away, and would soon overflow.
const PLAUSIBLE_VELOCITY: Range<f64> = -1e-3..3.0;

/// One wedge flow. Every result is in the similarity form that does not depend on x.
#[derive(Debug, Clone)]
pub struct Wedge {
    /// β = 2m/(m+1).
    beta: f64,
    /// f, f′ and f″ at each step, where f′ = u/U.
    profile: Vec<[f64; 3]>,
}

impl Wedge {
    /// The flow with exponent `m`; `None` below separation, at m = −0.0904.
    pub fn new(m: f64) -> Option<Self> {
        Self::with_blowing(m, 0.0)
    }

    /// The flow with exponent `m` and blowing v_w/U·√Reₓ through the wall, or suction if that is
    /// negative; `None` if the layer is blown off, or the blowing is outside −3 to 3.
    pub fn with_blowing(m: f64, blowing: f64) -> Option<Self> {
        if !(EXPONENTS.contains(&m) && blowing.abs() <= MAX_BLOWING) {
            return None;
        }
        let (beta, at_wall) = (2.0 * m / (m + 1.0), -blowing / ((m + 1.0) / 2.0).sqrt());
        let shear = root(
            |shear| miss(&shoot(beta, at_wall, shear)),
            0.0,
            MAX_SHEAR + at_wall.max(0.0),
        )?;
        let profile = shoot(beta, at_wall, shear);
        // Near blow-off the layer runs out of the domain, and the answer would depend on its size.
        profile
            .last()
            .is_some_and(|&[_, u, shear]| (u - 1.0).abs().max(shear.abs()) < EDGE_TOLERANCE)
            .then_some(Self { beta, profile })
    }

    /// The flow that is just separating.
    pub fn separating() -> Self {
        let (low, high) = SEPARATION_BRACKET;
        let beta = root(|beta| miss(&shoot(beta, 0.0, 0.0)), low, high).unwrap_or(f64::NAN);
        Self {
            beta,
            profile: shoot(beta, 0.0, 0.0),
        }
    }

    /// The exponent m.
    pub fn exponent(&self) -> f64 {
        self.beta / (2.0 - self.beta)
    }

    /// η over y·√Reₓ/x.
    fn stretch(&self) -> f64 {
        (2.0 - self.beta).sqrt().recip()
    }

    /// τ/(ρU²)·√Reₓ, which is half of c_f·√Reₓ.
    pub fn friction(&self) -> f64 {
        self.profile[0][2] * self.stretch()
    }

    /// δ₁·√Reₓ/x.
    pub fn displacement_thickness(&self) -> f64 {
        (self.end() - self.at(self.end())[0] + self.profile[0][0]) / self.stretch()
    }

    /// δ₂·√Reₓ/x, from the momentum integral: f″(0) − f(0) = (1 + β)·δ₂ + β·δ₁.
    pub fn momentum_thickness(&self) -> f64 {
        let [f, _, shear] = self.profile[0];
        ((shear - f) / self.stretch() - self.beta * self.displacement_thickness())
            / (1.0 + self.beta)
    }

    /// u/U at the height y·√Reₓ/x.
    pub fn velocity(&self, height: f64) -> f64 {
        self.at(height.max(0.0) * self.stretch())[1]
    }

    /// Nuₓ/√Reₓ where the wall's excess temperature goes as xⁿ, for 10⁻³ ≤ Pr ≤ 10⁴ and |n| ≤ 10.
    /// It is zero at n = −(m+1)/2; below that, heat flows against the temperature difference.
    pub fn nusselt(&self, prandtl: f64, n: f64) -> Option<f64> {
        // θ″ + Pr·f·θ′ − n(2−β)·Pr·f′·θ = 0    (3-8), as two solutions that start from (1, 0) and (0, 1)
        let [from_value, _, from_slope, _] = self.across_thermal_layer(
            prandtl,
            [1.0, 0.0, 0.0, 1.0],
            |[f, u, _], [a, da, b, db]| {
                let bend = |theta: f64, slope: f64| {
                    prandtl * (n * (2.0 - self.beta) * u * theta - f * slope)
                };
                [da, bend(a, da), db, bend(b, db)]
            },
        )?;
        Some(from_value / from_slope * self.stretch())
            .filter(|nusselt| nusselt.is_finite() && n.abs() <= MAX_WALL_EXPONENT)
    }

    /// Pohlhausen's recovery factor of a flat plate: (T_aw − T)/(U²/2c_p), which is close to √Pr.
    pub fn plate_recovery_factor(prandtl: f64) -> Option<f64> {
        // Θ″ + Pr·f·Θ′ = −2·Pr·f″²    (2-14), with no slope at the wall
        let plate = Self::new(0.0).filter(|_| prandtl <= MAX_RECOVERY_PRANDTL)?;
        let [fall, _] = plate.integrate(
            plate.thermal_reach(prandtl)?.max(plate.end()),
            RECOVERY_STEPS,
            [0.0, 0.0],
            |[f, _, shear], [_, slope]| [slope, -prandtl * (f * slope + 2.0 * shear * shear)],
        );
        Some(-fall)
    }

    fn across_thermal_layer<const N: usize>(
        &self,
        prandtl: f64,
        start: [f64; N],
        rate: impl Fn([f64; 3], [f64; N]) -> [f64; N],
    ) -> Option<[f64; N]> {
        let reach = self.thermal_reach(prandtl)?;
        // A thick thermal layer must still resolve the velocity layer inside it.
        Some(self.integrate(reach, THERMAL_STEPS.max((reach / STEP) as u32), start, rate))
    }

    fn integrate<const N: usize>(
        &self,
        reach: f64,
        steps: u32,
        start: [f64; N],
        rate: impl Fn([f64; 3], [f64; N]) -> [f64; N],
    ) -> [f64; N] {
        let step = reach / f64::from(steps);
        (0..steps).fold(start, |state, i| {
            runge_kutta(
                |eta, state| rate(self.at(eta), state),
                f64::from(i) * step,
                state,
                step,
            )
        })
    }

    /// Where the temperature excess, which decays as exp(−Pr·∫f dη), has vanished.
    fn thermal_reach(&self, prandtl: f64) -> Option<f64> {
        if !PRANDTL_NUMBERS.contains(&prandtl) {
            return None;
        }
        let mut decay = 0.0;
        (1..).map(|i| f64::from(i) * STEP).find(|&eta| {
            decay += prandtl * self.at(eta)[0] * STEP;
            !(decay < THERMAL_DECAY)
        })
    }

    /// The η of the profile's last step.
    fn end(&self) -> f64 {
        STEP * (self.profile.len() - 1) as f64
    }

    /// f, f′ and f″, by a Taylor series about the nearest step.
    fn at(&self, eta: f64) -> [f64; 3] {
        let nearest = ((eta / STEP + 0.5) as usize).min(self.profile.len() - 1);
        let ([f, u, shear], d) = (self.profile[nearest], eta - STEP * nearest as f64);
        if d > STEP {
            return [f + d, 1.0, 0.0];
        }
        let third = -f * shear - self.beta * (1.0 - u * u);
        let fourth = -f * third + (2.0 * self.beta - 1.0) * u * shear;
        [
            f + d * (u + d / 2.0 * (shear + d / 3.0 * third)),
            u + d * (shear + d / 2.0 * (third + d / 3.0 * fourth)),
            shear + d * (third + d / 2.0 * fourth),
        ]
    }
}

/// f‴ + f·f″ + β·(1 − f′²) = 0    (3-5), from the wall until it is through the layer or plainly astray.
fn shoot(beta: f64, at_wall: f64, shear: f64) -> Vec<[f64; 3]> {
    let rate = |_, [f, u, shear]: [f64; 3]| [u, shear, -f * shear - beta * (1.0 - u * u)];
    let reach = domain(beta, at_wall);
    let next = |state: &[f64; 3]| {
        PLAUSIBLE_VELOCITY
            .contains(&state[1])
            .then(|| runge_kutta(rate, 0.0, *state, STEP))
    };
    std::iter::successors(Some([at_wall, 0.0, shear]), next)
        .take((reach / STEP) as usize)
        .collect()
}

/// The η up to which a shot goes.
fn domain(beta: f64, at_wall: f64) -> f64 {
    /// Above this β the layer is thin, and a shot's error grows too fast for the longer domain.
    const ACCELERATED: f64 = 0.2;
    const SHORT: f64 = 7.0;
    const LONG: f64 = 10.0;
    /// Blowing lifts the layer off the wall, so the domain grows by this much for each unit of −f(0).
    const LIFT: f64 = 2.0;

    let without_blowing = if beta > ACCELERATED { SHORT } else { LONG };
    without_blowing + LIFT * (-at_wall).max(0.0)
}

/// How far a shot ends from the outer flow's f′ = 1.
fn miss(profile: &[[f64; 3]]) -> f64 {
    profile.last().map_or(f64::NAN, |state| state[1] - 1.0)
}
