//! A quick test of the inlet velocity `UIN` and the chord `ALENTH`, which repeats only the
//! turbulent part of the march.
//!
//! Thousands of pairs of `UIN` and `ALENTH` may have to be tried, and they differ only in how the
//! turbulent momentum thickness δ₂ (`THETA`) is rounded. A whole march for each would be too slow.
//! That thickness is
//!
//! ```text
//! δ₂/l = (U/U∞)⁻³·[C₁* + CF2·∫(U/U∞)^3.5 d(x/l)]^(4/5)    (3.72)
//! ```
//!
//! where U∞ is `UIN`, l is `ALENTH`, and `CF2` is a friction term that each station prints. All
//! that this needs from the laminar march is one number, C₁*. The replay treats that as unknown. It
//! sums the integral exactly as the old program does, and at each station it narrows the range of
//! C₁* to the values that give the printed `THETA` to the last bit. With wrong constants, the range
//! is empty after a few stations.

use std::ops::Range;

use super::evidence::Evidence;
use crate::legacy::{RoundedConstants, Stage, VelocityCurve};

/// At most this many stations are replayed. Wrong constants seldom pass them all, and a march then
/// rejects the few that do.
const MAX_STATIONS: usize = 12;

/// A turbulent station whose `CF2` and `THETA` are known exactly.
struct Checkpoint {
    /// The number of steps from transition to the station.
    step: usize,
    cf2: f32,
    theta: f32,
}

/// The first turbulent stations of an output, and the velocities that lead up to them.
pub(super) struct Replay {
    /// The velocity `UX` at transition, and at every step from there to the last checkpoint.
    velocities: Vec<f32>,
    checkpoints: Vec<Checkpoint>,
}

/// The result of replaying one set of constants.
pub(super) struct ReplayResult {
    /// Whether the constants can give every checkpoint.
    pub is_possible: bool,
    /// The number of steps that it took to find out.
    pub steps: u64,
}

impl Replay {
    pub fn new(evidence: &Evidence, curve: &mut VelocityCurve<f32>, dx: f32) -> Self {
        let transition_step = match evidence.stations_in(Stage::Transition).next() {
            Some(station) => station.step_number(dx),
            // Without a transition, no station becomes a checkpoint.
            None => u32::MAX,
        };

        let mut checkpoints = Vec::new();
        let mut step_count = 0;
        for station in evidence.stations_in(Stage::Turbulent).take(MAX_STATIONS) {
            if let Some(step) = station.step_number(dx).checked_sub(transition_step)
                && let Some(cf2) = station.cf2.exact()
                && let Some(theta) = station.theta.exact()
                && theta > 0.0
            {
                checkpoints.push(Checkpoint {
                    step: step as usize,
                    cf2,
                    theta,
                });
                step_count = step_count.max(step + 1);
            }
        }

        let velocities = (0..step_count)
            .map(|step| curve.at((transition_step + step) as f32 * dx, dx).u)
            .collect();
        Self {
            velocities,
            checkpoints,
        }
    }

    /// Tests whether any value of C₁* gives every checkpoint's `THETA` with these constants.
    pub fn run(&self, constants: &RoundedConstants<f32>) -> ReplayResult {
        let integrand_at = |step: usize| match self.velocities.get(step) {
            Some(ux) => (ux / constants.uin).powf(3.5),
            None => f32::NAN,
        };
        let scaled_dx = constants.dx / constants.alenth;

        let mut step = 0;
        let mut previous_integrand = integrand_at(0);
        let mut integral = 0.0;
        // The possible values of C₁*, as bit patterns. Positive floats are in the order of their
        // bits, and `THETA` grows with C₁*, so each end of the range can be found by bisection.
        let mut c1_bits = 0..f32::MAX.to_bits();

        for checkpoint in &self.checkpoints {
            while step < checkpoint.step {
                step += 1;
                let integrand = integrand_at(step);
                integral += ((integrand + previous_integrand) / 2.0) * scaled_dx;
                previous_integrand = integrand;
            }

            let theta_for = |bits: u32| {
                let growth = f32::from_bits(bits) + checkpoint.cf2 * integral;
                constants.turbulent_thickness(self.velocities[step], growth)
            };
            c1_bits.start = bisect(c1_bits.clone(), |bits| theta_for(bits) >= checkpoint.theta);
            c1_bits.end = bisect(c1_bits.clone(), |bits| theta_for(bits) > checkpoint.theta);
            if c1_bits.is_empty() {
                break;
            }
        }
        ReplayResult {
            is_possible: !c1_bits.is_empty(),
            steps: step as u64,
        }
    }
}

/// Finds the first value for which `condition` is true, or else the end of the range. The condition
/// must stay true from there on.
fn bisect(mut range: Range<u32>, condition: impl Fn(u32) -> bool) -> u32 {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        if condition(middle) {
            range.end = middle;
        } else {
            range.start = middle + 1;
        }
    }
    range.start
}
