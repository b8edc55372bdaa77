//! Falkner and Skan's similarity solutions, for the wedge flows U ∝ xᵐ. Equation numbers are Sood's.

use crate::numeric::{root, runge_kutta};

/// The step in η = y·√[(m+1)/2·U/νx].
const STEP: f64 = 0.04;
/// The number of steps across the thermal layer, however thick that is.
const THERMAL_STEPS: u32 = 500;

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

    /// The same with blowing v_w/U·√Reₓ through the wall, or suction if that is negative; `None` if
    /// the layer is blown off, or the blowing is outside −3 to 3.
    pub fn with_blowing(m: f64, blowing: f64) -> Option<Self> {
        if !((-0.5..=1e6).contains(&m) && blowing.abs() <= 3.0) {
            return None;
        }
        let (beta, at_wall) = (2.0 * m / (m + 1.0), -blowing / ((m + 1.0) / 2.0).sqrt());
        let shear = root(|shear| miss(&shoot(beta, at_wall, shear)), 0.0, 3.0 + at_wall.max(0.0))?;
        let profile = shoot(beta, at_wall, shear);
        // Near blow-off the layer runs out of the domain, and the answer would depend on its size.
        profile
            .last()
            .is_some_and(|&[_, u, shear]| (u - 1.0).abs().max(shear.abs()) < 1e-5)
            .then_some(Self { beta, profile })
    }

    /// The flow that is just separating.
    pub fn separating() -> Self {
        let beta = root(|beta| miss(&shoot(beta, 0.0, 0.0)), -0.21, -0.19).unwrap_or(f64::NAN);
        Self { beta, profile: shoot(beta, 0.0, 0.0) }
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
        ((shear - f) / self.stretch() - self.beta * self.displacement_thickness()) / (1.0 + self.beta)
    }

    /// u/U at the height y·√Reₓ/x.
    pub fn velocity(&self, height: f64) -> f64 {
        self.at(height.max(0.0) * self.stretch())[1]
    }

    /// Nuₓ/√Reₓ where the wall's excess temperature goes as xⁿ, for 10⁻³ ≤ Pr ≤ 10⁴ and |n| ≤ 10.
    /// It is zero at n = −(m+1)/2; below that, heat flows against the temperature difference.
    pub fn nusselt(&self, prandtl: f64, n: f64) -> Option<f64> {
        // θ″ + Pr·f·θ′ − n(2−β)·Pr·f′·θ = 0    (3-8), as two solutions that start from (1, 0) and (0, 1)
        let [level, _, sloped, _] =
            self.across(prandtl, [1.0, 0.0, 0.0, 1.0], |[f, u, _], [a, da, b, db]| {
                let bend = |theta: f64, slope: f64| prandtl * (n * (2.0 - self.beta) * u * theta - f * slope);
                [da, bend(a, da), db, bend(b, db)]
            })?;
        Some(level / sloped * self.stretch()).filter(|nusselt| nusselt.is_finite() && n.abs() <= 10.0)
    }

    /// Pohlhausen's recovery factor of a flat plate: (T_aw − T)/(U²/2c_p), which is close to √Pr.
    pub fn plate_recovery_factor(prandtl: f64) -> Option<f64> {
        // Θ″ + Pr·f·Θ′ = −2·Pr·f″²    (2-14), with no slope at the wall
        let plate = Self::new(0.0).filter(|_| prandtl <= 100.0)?;
        let [fall, _] = plate.integrate(
            plate.thermal_reach(prandtl)?.max(plate.end()),
            8000,
            [0.0, 0.0],
            |[f, _, shear], [_, slope]| [slope, -prandtl * (f * slope + 2.0 * shear * shear)],
        );
        Some(-fall)
    }

    fn across<const N: usize>(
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
            runge_kutta(|eta, state| rate(self.at(eta), state), f64::from(i) * step, state, step)
        })
    }

    /// Where the temperature excess, which decays as exp(−Pr·∫f dη), has vanished.
    fn thermal_reach(&self, prandtl: f64) -> Option<f64> {
        let mut decay = 0.0;
        let mut heights = (1..).map(|i| f64::from(i) * STEP);
        (1e-3..=1e4).contains(&prandtl).then(|| {
            heights.find(|&eta| {
                decay += prandtl * self.at(eta)[0] * STEP;
                !(decay < 25.0)
            })
        })?
    }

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
    let reach = if beta > 0.2 { 7.0 } else { 10.0 } + 2.0 * (-at_wall).max(0.0);
    let going =
        |state: &[f64; 3]| (-1e-3..3.0).contains(&state[1]).then(|| runge_kutta(rate, 0.0, *state, STEP));
    std::iter::successors(Some([at_wall, 0.0, shear]), going).take((reach / STEP) as usize).collect()
}

fn miss(profile: &[[f64; 3]]) -> f64 {
    profile.last().map_or(f64::NAN, |state| state[1] - 1.0)
}
