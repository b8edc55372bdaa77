//! A quick test of `UIN` and `ALENTH`: the turbulent march alone, up to the first station that it misses.
//!
//! All that it lacks from the laminar march is one number, C₁*. Each printed `THETA` narrows the
//! range that this can lie in, and with wrong constants the range is soon empty.

use std::ops::Range;

use super::evidence::Evidence;
use super::step::step_at;
use crate::legacy::{Rounded, Stage, VelocityCurve};

/// Wrong constants seldom pass this many stations, and a march then tries the few that do.
const STATIONS: usize = 12;

struct Checkpoint {
    /// Its place in `velocities`.
    step: usize,
    cf2: f32,
    theta: f32,
}

pub(super) struct Replay {
    /// `UX` at transition, and at every step behind it.
    velocities: Vec<f32>,
    checkpoints: Vec<Checkpoint>,
}

impl Replay {
    pub fn new(evidence: &Evidence, curve: &mut VelocityCurve<f32>, dx: f32) -> Self {
        let transition = evidence
            .stage(Stage::Transition)
            .next()
            .map_or(u32::MAX, |station| step_at(station, dx));
        let checkpoints: Vec<Checkpoint> = evidence
            .stage(Stage::Turbulent)
            .take(STATIONS)
            .filter_map(|station| {
                let step = step_at(station, dx).checked_sub(transition)? as usize;
                let theta = station.theta.exact().filter(|theta| *theta > 0.0)?;
                Some(Checkpoint {
                    step,
                    cf2: station.cf2.exact()?,
                    theta,
                })
            })
            .collect();
        let steps = checkpoints
            .iter()
            .map(|checkpoint| checkpoint.step as u32 + 1)
            .max()
            .unwrap_or(0);
        let velocities = (0..steps)
            .map(|step| curve.at((transition + step) as f32 * dx, dx).u)
            .collect();
        Self {
            velocities,
            checkpoints,
        }
    }

    /// Whether these constants can give the printed stations, and how many steps it took to tell.
    pub fn allows(&self, k: &Rounded<f32>) -> (bool, u64) {
        let power = |step: usize| {
            self.velocities
                .get(step)
                .map_or(f32::NAN, |ux| (ux / k.uin).powf(3.5))
        };
        let dxl = k.dx / k.alenth;
        let (mut step, mut last_power, mut bint) = (0, power(0), 0.0);
        // Positive floats are in the order of their bits.
        let mut c1strs = 0..f32::MAX.to_bits();
        for checkpoint in &self.checkpoints {
            while step < checkpoint.step {
                step += 1;
                let power = power(step);
                bint += ((power + last_power) / 2.0) * dxl;
                last_power = power;
            }
            let theta = |bits: u32| {
                k.turbulent_thickness(
                    self.velocities[step],
                    f32::from_bits(bits) + checkpoint.cf2 * bint,
                )
            };
            c1strs.start = first_where(c1strs.clone(), |bits| theta(bits) >= checkpoint.theta);
            c1strs.end = first_where(c1strs.clone(), |bits| theta(bits) > checkpoint.theta);
            if c1strs.is_empty() {
                break;
            }
        }
        (!c1strs.is_empty(), step as u64)
    }
}

/// The first value from which `holds` is true, or the end of the range.
fn first_where(mut range: Range<u32>, holds: impl Fn(u32) -> bool) -> u32 {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        if holds(middle) {
            range.end = middle
        } else {
            range.start = middle + 1
        }
    }
    range.start
}
