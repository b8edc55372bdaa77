//! Whether an edge table makes sense as the flow round a blade, whatever file it came from.
//!
//! What is impossible is refused, and what is doubtful gets a warning.

use super::inflow::Inflow;
use crate::Error;
use crate::files::case::CaseFile;
use crate::files::case::log::ReadLog;
use crate::files::case::places::SLIVER;
use crate::numeric::look_up;
use crate::predict::{EdgeValue, Side};

/// The sides are compared only if both reach this fraction of their arcs. Near the nose, incidence may favour either.
const COMPARABLE: f64 = 0.3;
/// Their speeds are averaged over this many places.
const SAMPLES: u32 = 50;
/// One side is plainly faster if its mean is this many times the other's.
const FASTER: f64 = 1.05;
/// Taps may miss the peak, so that it is only doubtful below this fraction of the inlet's speed…
const LOW_PEAK: f64 = 0.95;
/// …and no whole blade has one below this. A pressure side alone is doubtful there.
const NO_PEAK: f64 = 0.5;
/// A side that ends before this fraction of its arc is doubtful, and so is one that starts behind the second.
const SHORT: f64 = 0.5;
const LATE: f64 = 0.25;
/// So is one with a gap of this fraction, unless it is a simple law with no more than the second's points.
const GAP: f64 = 0.5;
const SIMPLE_LAW: usize = 3;
/// A suction side that stays below this fraction of the exit's speed is doubtful.
const BELOW_EXIT: f64 = 0.75;
/// The speed at this fraction of the suction side is about the exit's, to within the second fraction.
const NEAR_EXIT: f64 = 0.9;
const SAME_AS_EXIT: f64 = 0.15;
/// A Cp on the exit's pressure is near 0 there, so it would never give this many times the inlet's speed.
const ACCELERATED: f64 = 1.4;
/// A Cp on a full head comes near 1, which is below this fraction of the inlet's speed.
const STAGNANT: f64 = 0.3;

/// The speed against the fraction of each side's arc.
pub(super) struct Flow {
    sides: [Vec<(f64, f64)>; 2],
    inlet: f64,
    exit: Option<f64>,
}

impl Flow {
    pub fn of(points: &[(f64, EdgeValue)], arcs: [f64; 2], inflow: &Inflow) -> Self {
        let on = |side: Side| {
            let placed = points
                .iter()
                .map(|&(z, value)| (side.sign() * z / arcs[side as usize], inflow.speed(value)));
            let mut own: Vec<(f64, f64)> = placed.filter(|point| point.0 >= 0.0).collect();
            own.sort_by(|a, b| a.0.total_cmp(&b.0));
            own
        };
        let speed = |mach: f64| inflow.speed(EdgeValue::Mach(mach));
        let sides = [Side::Suction, Side::Pressure].map(on);
        Self {
            sides,
            inlet: speed(inflow.stream.inlet_mach),
            exit: inflow.stream.exit_mach.map(speed),
        }
    }

    fn reach(&self, side: Side) -> f64 {
        self.sides[side as usize]
            .last()
            .map_or(0.0, |point| point.0)
    }

    /// The mean speed of each side, over the stretch that both cover.
    fn means(&self) -> Option<[f64; 2]> {
        let start = self.sides[0].first()?.0.max(self.sides[1].first()?.0);
        let length = self.reach(Side::Suction).min(self.reach(Side::Pressure)) - start;
        let places =
            || (0..SAMPLES).map(|at| start + length * (f64::from(at) + 0.5) / f64::from(SAMPLES));
        let mean = |side: &Vec<(f64, f64)>| {
            places().map(|at| look_up(side, at)).sum::<f64>() / f64::from(SAMPLES)
        };
        (length >= COMPARABLE).then(|| self.sides.each_ref().map(mean))
    }

    /// None if the sides cannot be compared.
    pub fn is_pressure_side_faster(&self) -> Option<bool> {
        self.means()
            .map(|[suction, pressure]| pressure > FASTER * suction)
    }

    pub fn check(&self, file: &CaseFile, log: &mut ReadLog) -> Result<(), Error> {
        let key = ["edge.table", "edge.suction", "edge.pressure"]
            .into_iter()
            .find(|key| file.text(key).is_some());
        let refuse =
            |(cause, remedy): (String, &str)| file.error(key.unwrap_or_default(), cause, remedy);
        log.diagnostics.extend(self.coverage().map_err(refuse)?);
        log.diagnostics.extend(self.peak().map_err(refuse)?);
        log.diagnostics.extend(self.swapped_sides(file, log));
        log.assumed_coefficient
            .take_if(|_| self.confirms_coefficient());
        Ok(())
    }

    fn coverage(&self) -> Result<Vec<String>, (String, &'static str)> {
        let furthest = self.reach(Side::Suction).max(self.reach(Side::Pressure));
        if furthest <= SLIVER {
            let remedy =
                "check the unit of its places, which edge.columns can give, and the blade's arcs";
            return Err((
                format!(
                    "the table covers only {:.2} % of the blade",
                    100.0 * furthest
                ),
                remedy,
            ));
        }
        let doubt = |&side: &Side| {
            // A few points may lie past the nose, on a side that the table is not about.
            let is_meant = self.reach(side) > furthest / 4.0;
            let (start, end) = (
                self.sides[side as usize].first().filter(|_| is_meant)?.0,
                self.reach(side),
            );
            (start > LATE || end < SHORT).then(|| {
                format!("The edge table covers the {side} side only from s/arc = {start:.3} to {end:.3}. Check the unit of its places, and blade.{side}_arc.")
            })
        };
        let gap = |&side: &Side| {
            let points =
                Some(&self.sides[side as usize]).filter(|points| points.len() > SIMPLE_LAW)?;
            let pair = points.windows(2).find(|pair| pair[1].0 - pair[0].0 > GAP)?;
            Some(format!(
                "The edge table has no point on the {side} side from s/arc = {:.3} to {:.3}, so the speed there is a guess.",
                pair[0].0, pair[1].0
            ))
        };
        Ok(Side::ALL
            .iter()
            .filter_map(doubt)
            .chain(Side::ALL.iter().filter_map(gap))
            .collect())
    }

    fn peak(&self) -> Result<Option<String>, (String, &'static str)> {
        let peak = self
            .sides
            .iter()
            .flatten()
            .fold(0.0, |most, point| f64::max(most, point.1));
        let [has_suction, has_pressure] =
            [Side::Suction, Side::Pressure].map(|side| self.reach(side) > SHORT);
        let what = format!(
            "its highest speed is {peak:.1} m/s, and the inlet's is {:.1}",
            self.inlet
        );
        if has_suction && has_pressure && peak < NO_PEAK * self.inlet {
            let remedy = "a solver's speed or Mach number on the wall is not that of the outer flow: export the pressure, \
                and name it in edge.use. Otherwise check inlet.mach, and the column's unit";
            return Err((format!("{what}, which no blade can have"), remedy));
        }
        if let Some(exit) = self.exit.filter(|exit| {
            self.reach(Side::Suction) > NEAR_EXIT
                && peak < BELOW_EXIT * exit
                && peak >= LOW_PEAK * self.inlet
        }) {
            return Ok(Some(format!(
                "The edge table never comes near the exit's speed of {exit:.1} m/s: {what}. Check exit.mach, and that the table is not of the cells next to the wall."
            )));
        }
        let least = if has_suction { LOW_PEAK } else { NO_PEAK };
        Ok((peak < least * self.inlet).then(|| {
            format!("The edge table is slower than the flow round a blade would be: {what}. Check inlet.mach, and that the table is not of the cells next to the wall.")
        }))
    }

    fn swapped_sides(&self, file: &CaseFile, log: &ReadLog) -> Option<String> {
        let [suction, pressure] = self
            .means()
            .filter(|_| self.is_pressure_side_faster() == Some(true))?;
        let remedy = if log.uses_signs && file.text("edge.negative").is_none() {
            "Negative places were taken for the pressure side; if they are the suction side, give edge.negative = \"suction\""
        } else if log.uses_heights {
            "Unless the incidence is far from the design's, check edge.upper, which says which side the upper surface is"
        } else {
            "Unless the incidence is far from the design's, the sides are swapped: exchange their names"
        };
        Some(format!(
            "The pressure side is the faster one, at {pressure:.0} m/s on average against the suction side's {suction:.0}. {remedy}."
        ))
    }

    /// Whether a Cp that was taken as the inlet's stops at the nose, and ends at a speed that shows its reference.
    fn confirms_coefficient(&self) -> bool {
        let stops = self
            .sides
            .iter()
            .flatten()
            .any(|point| point.1 < STAGNANT * self.inlet);
        let at_exit = Some(self.reach(Side::Suction)).filter(|&reach| reach > SHORT);
        at_exit
            .map(|reach| look_up(&self.sides[0], NEAR_EXIT.min(reach)))
            .is_some_and(|speed| {
                stops
                    && self.exit.map_or(speed > ACCELERATED * self.inlet, |exit| {
                        (speed - exit).abs() < SAME_AS_EXIT * exit
                    })
            })
    }
}
