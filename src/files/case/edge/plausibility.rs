//! Checks that an edge table could be the flow round a blade, whatever file it came from.
//!
//! These checks catch a wrong unit, swapped sides, or a column that is not the outer flow's. What
//! is impossible is refused, and what is unlikely gets a warning. Positions are given as s/arc: the
//! distance from the leading edge, as a fraction of that side's arc.

use super::inflow::Inflow;
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::case::{CaseMessage, SideLabels};
use crate::files::case::CaseFile;
use crate::files::case::context::ReadContext;
use crate::files::case::places::SLIVER;
use crate::numeric::look_up;
use crate::predict::{EdgeValue, Side};

/// The sides' speeds are compared only if both cover a common stretch of this fraction of their
/// arcs. Near the leading edge, the incidence may make either side the faster.
const MIN_COMPARED_LENGTH: f64 = 0.3;
/// Each side's speed is averaged over this many evenly spaced positions.
const MEAN_SAMPLES: u32 = 50;
/// One side is clearly the faster if its mean speed is over this many times the other's.
const CLEARLY_FASTER: f64 = 1.05;

/// Warn if the peak speed is below this fraction of the inlet's. It is under 1 because the taps may
/// miss the peak.
const LOW_PEAK: f64 = 0.95;
/// No whole blade has a peak speed below this fraction of the inlet's, so such a table is refused.
/// A table of the pressure side alone only gets a warning.
const IMPOSSIBLE_PEAK: f64 = 0.5;
/// Warn if a whole suction side stays below this fraction of the exit's speed.
const LOW_PEAK_OVER_EXIT: f64 = 0.75;

/// Warn if a side's points end before this s/arc. A side whose points go further counts as covered.
const MIN_END: f64 = 0.5;
/// Warn if a side's points start after this s/arc.
const MAX_START: f64 = 0.25;
/// A side whose points reach at most this fraction as far as the other side's gets no warning about
/// its coverage. The table is about the other side, and only runs a little past the leading edge.
const INCIDENTAL_SIDE: f64 = 0.25;
/// Warn if neighbouring points are more than this fraction of the arc apart.
const MAX_GAP: f64 = 0.5;
/// A side with at most this many points may have any gap. It is a simple law such as a straight
/// line, rather than measurements.
const MAX_POINTS_OF_SIMPLE_LAW: usize = 3;

/// At this s/arc on the suction side, the speed is about the exit's.
const NEAR_EXIT: f64 = 0.9;
/// The speed at [`NEAR_EXIT`] matches the exit's if it is within this fraction of it.
const EXIT_SPEED_TOLERANCE: f64 = 0.15;
/// A speed near the exit of over this many times the inlet's shows that a pressure coefficient (Cp)
/// is based on the inlet's pressure. One that is based on the exit's is near 0 there, and if
/// misread would give about the inlet's speed.
const ACCELERATED: f64 = 1.4;
/// A Cp that is divided by the full dynamic head comes near 1 at the stagnation point. That gives a
/// speed below this fraction of the inlet's.
const STAGNANT: f64 = 0.3;

/// The speeds of an edge table along each side, with those at the inlet and the exit, all in m/s.
pub(super) struct SpeedDistribution {
    /// Points (s/arc, speed), in order from the leading edge.
    suction: Vec<(f64, f64)>,
    /// Points (s/arc, speed), in order from the leading edge.
    pressure: Vec<(f64, f64)>,
    inlet: f64,
    exit: Option<f64>,
}

/// The mean speed of each side in m/s, over the stretch of s/arc that both cover.
#[derive(Clone, Copy)]
pub(super) struct MeanSpeeds {
    suction: f64,
    pressure: f64,
}

impl MeanSpeeds {
    pub fn is_pressure_side_faster(self) -> bool {
        self.pressure > CLEARLY_FASTER * self.suction
    }
}

impl SpeedDistribution {
    /// Converts points (z, value), where z is the distance from the leading edge and is negative on
    /// the pressure side. `arcs` are the sides' lengths, indexed by [`Side`].
    pub fn new(points: &[(f64, EdgeValue)], arcs: [f64; 2], inflow: &Inflow) -> Self {
        let speeds_on = |side: Side| {
            let mut speeds = Vec::new();
            for &(z, value) in points {
                let s_over_arc = side.sign() * z / arcs[side as usize];
                if s_over_arc >= 0.0 {
                    speeds.push((s_over_arc, inflow.speed(value)));
                }
            }
            speeds.sort_by(|a, b| a.0.total_cmp(&b.0));
            speeds
        };
        Self {
            suction: speeds_on(Side::Suction),
            pressure: speeds_on(Side::Pressure),
            inlet: inflow.speed(EdgeValue::Mach(inflow.stream.inlet_mach)),
            exit: inflow.exit_speed(),
        }
    }

    /// Runs every check. An error points at `key`, which names the table in the case file. If the
    /// flow confirms an assumed definition of Cp, that assumption is removed from the context.
    pub fn check(
        &self,
        file: &CaseFile,
        key: &str,
        context: &mut ReadContext,
    ) -> Result<(), Error> {
        self.check_coverage(file, key, &mut context.diagnostics)?;
        self.check_gaps(&mut context.diagnostics);
        self.check_peak(file, key, &mut context.diagnostics)?;
        self.check_faster_side(file, context);
        if context.assumed_cp.is_some() && self.confirms_inlet_cp() {
            context.assumed_cp = None;
        }
        Ok(())
    }

    /// The sides' mean speeds, or `None` if they have too short a stretch in common.
    pub fn mean_speeds(&self) -> Option<MeanSpeeds> {
        let start = self.start(Side::Suction)?.max(self.start(Side::Pressure)?);
        let length = self.end(Side::Suction).min(self.end(Side::Pressure)) - start;
        let mean = |points: &[(f64, f64)]| {
            let count = f64::from(MEAN_SAMPLES);
            let midpoints =
                (0..MEAN_SAMPLES).map(|i| start + length * (f64::from(i) + 0.5) / count);
            let sum: f64 = midpoints
                .map(|s_over_arc| look_up(points, s_over_arc))
                .sum();
            sum / count
        };

        if length >= MIN_COMPARED_LENGTH {
            Some(MeanSpeeds {
                suction: mean(&self.suction),
                pressure: mean(&self.pressure),
            })
        } else {
            None
        }
    }

    fn points(&self, side: Side) -> &[(f64, f64)] {
        match side {
            Side::Suction => &self.suction,
            Side::Pressure => &self.pressure,
        }
    }

    /// The s/arc of a side's first point.
    fn start(&self, side: Side) -> Option<f64> {
        self.points(side).first().map(|&(s_over_arc, _)| s_over_arc)
    }

    /// The s/arc of a side's last point, or 0 if it has none.
    fn end(&self, side: Side) -> f64 {
        self.points(side)
            .last()
            .map_or(0.0, |&(s_over_arc, _)| s_over_arc)
    }

    /// The speed at every point of both sides.
    fn speeds(&self) -> impl Iterator<Item = f64> {
        self.suction
            .iter()
            .chain(&self.pressure)
            .map(|&(_, speed)| speed)
    }

    /// Checks that the points cover most of each side that the table is about.
    fn check_coverage(
        &self,
        file: &CaseFile,
        key: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Error> {
        let furthest = self.end(Side::Suction).max(self.end(Side::Pressure));
        // A table so short has had its positions divided by 100 or 1,000, as by a wrong unit.
        if furthest <= SLIVER {
            let cause = format!(
                "the table covers only {:.2} % of the blade",
                100.0 * furthest
            );
            let remedy = "check the unit of its positions, which edge.columns can give, and the \
                          blade's arcs";
            return Err(file.error(key, cause, remedy));
        }

        for &side in Side::ALL {
            let end = self.end(side);
            if let Some(start) = self.start(side)
                && end > INCIDENTAL_SIDE * furthest
                && (start > MAX_START || end < MIN_END)
            {
                diagnostics.warn(CaseMessage::PartialCoverage { side, start, end });
            }
        }
        Ok(())
    }

    /// Warns of the first wide gap between the points of each side.
    fn check_gaps(&self, diagnostics: &mut Diagnostics) {
        for &side in Side::ALL {
            let points = self.points(side);
            if points.len() <= MAX_POINTS_OF_SIMPLE_LAW {
                continue;
            }
            let mut intervals = points.windows(2).map(|pair| (pair[0].0, pair[1].0));
            if let Some((start, end)) = intervals.find(|(start, end)| end - start > MAX_GAP) {
                diagnostics.warn(CaseMessage::GapInEdgeTable { side, start, end });
            }
        }
    }

    /// Checks the highest speed against those at the inlet and the exit.
    fn check_peak(
        &self,
        file: &CaseFile,
        key: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Error> {
        let peak = self.speeds().fold(0.0, f64::max);
        let inlet = self.inlet;
        let covers_suction = self.end(Side::Suction) > MIN_END;
        let covers_pressure = self.end(Side::Pressure) > MIN_END;

        if covers_suction && covers_pressure && peak < IMPOSSIBLE_PEAK * inlet {
            let cause = format!(
                "its highest speed is {peak:.1} m/s, and the inlet's is {inlet:.1}, which no blade \
                 can have"
            );
            let remedy = "a solver's speed or Mach number on the wall is not that of the outer \
                          flow: export the pressure, and name it in edge.use. Otherwise check \
                          inlet.mach, and the column's unit";
            return Err(file.error(key, cause, remedy));
        }

        // The peak is on the suction side, so a table without that side may stay slower.
        let min_peak = if covers_suction {
            LOW_PEAK
        } else {
            IMPOSSIBLE_PEAK
        };
        if peak < min_peak * inlet {
            diagnostics.warn(CaseMessage::SlowerThanInlet { peak, inlet });
        } else if let Some(exit) = self.exit
            && self.end(Side::Suction) > NEAR_EXIT
            && peak < LOW_PEAK_OVER_EXIT * exit
        {
            diagnostics.warn(CaseMessage::SlowerThanExit { peak, inlet, exit });
        }
        Ok(())
    }

    /// Warns if the pressure side is the faster one, which usually means that the sides are
    /// swapped.
    fn check_faster_side(&self, file: &CaseFile, context: &mut ReadContext) {
        let Some(means) = self.mean_speeds() else {
            return;
        };
        if !means.is_pressure_side_faster() {
            return;
        }

        let labels = if context.uses_signs && !file.has("edge.negative") {
            SideLabels::Signs
        } else if context.uses_upper_and_lower {
            SideLabels::UpperAndLower
        } else {
            SideLabels::SuctionAndPressure
        };
        context.diagnostics.warn(CaseMessage::PressureSideFaster {
            suction_mean: means.suction,
            pressure_mean: means.pressure,
            labels,
        });
    }

    /// Whether these speeds confirm that the Cp from which they came is based on the inlet's flow.
    /// They do if the flow almost stops somewhere, and if the suction side ends at the exit's
    /// speed. If that speed is not known, the suction side must end well above the inlet's.
    fn confirms_inlet_cp(&self) -> bool {
        let stagnates = self.speeds().any(|speed| speed < STAGNANT * self.inlet);
        let suction_end = self.end(Side::Suction);
        if !(stagnates && suction_end > MIN_END) {
            return false;
        }

        let final_speed = look_up(&self.suction, NEAR_EXIT.min(suction_end));
        match self.exit {
            Some(exit) => (final_speed - exit).abs() < EXIT_SPEED_TOLERANCE * exit,
            None => final_speed > ACCELERATED * self.inlet,
        }
    }
}
