//! The main program: the stagnation point, the laminar march to transition, the turbulent march
//! to the end of the blade. This file holds what the three parts share.

use super::block::{Block, Lanes};
use super::constants::Rounded;
use super::dtfrmx::RatioSolver;
use super::edge::{Edge, Stretch};
use super::thermal::Failures;
use super::{
    Air, Deck, Fixes, GasFault, Limits, Quirk, Record, Settings, Stall, VelocityCurve, laminar, stagnation,
    turbulent,
};
use crate::fortran::{Libm, Number, Portable, Precision, Real};

/// How a finished march went.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Summary {
    /// `XT`: where the layer turned turbulent, ft. The original always finds one.
    pub transition: Option<f64>,
    /// `IPS`: the steps between printed stations.
    pub print_interval: i64,
    /// `I` at the end.
    pub steps: u32,
    /// How many times DTFRMX failed.
    pub delta_errors: u64,
    /// How many lines PROCOM wrote to `fort.1`.
    pub gas_faults: u64,
    /// Whether the print counter was past its mark from the start.
    pub print_counter_stalled: bool,
}

/// Runs the old program on a deck, and hands `write` each record in the order of the original's
/// `WRITE` statements. It does no I/O of its own.
pub fn march(deck: &Deck, settings: &Settings, mut write: impl FnMut(Record)) -> Result<Summary, Stall> {
    match (settings.precision, settings.libm) {
        (Precision::Single, Libm::System) => march_in(deck, settings, f32::typed, &mut write),
        (Precision::Double, Libm::System) => march_in(deck, settings, f64::typed, &mut write),
        (Precision::Single, Libm::Portable) => march_in(deck, settings, Portable::<f32>::typed, &mut write),
        (Precision::Double, Libm::Portable) => march_in(deck, settings, Portable::<f64>::typed, &mut write),
    }
}

/// The same in any float type, which the deck and the constants `enter`.
pub(crate) fn march_in<R: Real>(
    deck: &Deck,
    settings: &Settings,
    enter: impl Fn(Number) -> R,
    write: &mut dyn FnMut(Record),
) -> Result<Summary, Stall> {
    let mut march = March::new(deck, settings, enter, write)?;
    let nose = stagnation::solve(&mut march)?;
    if let Some(transition) = laminar::march_to_transition(&mut march, &nose)? {
        turbulent::march_to_end(&mut march, &transition)?;
    }
    Ok(Summary { steps: march.i, print_interval: march.ips, ..march.summary })
}

/// The state that outlives each part of the main program.
pub(super) struct March<'a, R> {
    pub k: Rounded<R>,
    pub curve: VelocityCurve<R>,
    pub air: Air<R>,
    pub solver: RatioSolver<R>,
    pub fixes: Fixes,
    pub summary: Summary,
    /// The step count.
    i: u32,
    /// Steps since the last printed station, and how many lie between two.
    ip: i64,
    ips: i64,
    limits: Limits,
    lines: u64,
    write: &'a mut dyn FnMut(Record),
}

impl<'a, R: Real> March<'a, R> {
    fn new(
        deck: &Deck,
        settings: &Settings,
        enter: impl Fn(Number) -> R,
        write: &'a mut dyn FnMut(Record),
    ) -> Result<Self, Stall> {
        let k = settings.constants.rounded(&enter);
        let fixes = settings.fixes;
        let mut curve = VelocityCurve::entering(deck, enter);
        if fixes.mends(Quirk::DescendingTable) {
            curve.end_at_far_end();
        }
        let limits = settings.limits;
        // The march cannot end short of XMAX, so this need not wait for the steps to be taken.
        if curve.xmax() > R::of(limits.steps.into()) * k.dx {
            return Err(Stall::TooManySteps { limit: limits.steps, x: curve.xmax().to_f64() });
        }
        Ok(Self {
            k,
            curve,
            air: Air::default(),
            fixes,
            solver: RatioSolver::new(settings),
            summary: Summary::default(),
            i: 0,
            ip: 0,
            ips: k.print_interval(fixes),
            limits,
            lines: 0,
            write,
        })
    }

    pub fn x(&self) -> R {
        R::of(self.i.into()) * self.k.dx
    }

    /// Label 11: takes one step, and returns its `X`.
    pub fn advance(&mut self) -> Result<R, Stall> {
        self.check_step_limit()?;
        self.i += 1;
        self.ip += 1;
        Ok(self.x())
    }

    /// Takes that step back, for the laminar march to begin with.
    pub fn retreat(&mut self) {
        self.i -= 1;
        self.ip -= 1;
    }

    fn check_step_limit(&self) -> Result<(), Stall> {
        if self.i >= self.limits.steps {
            return Err(Stall::TooManySteps { limit: self.limits.steps, x: self.x().to_f64() });
        }
        Ok(())
    }

    /// The flow along the coming steps, with dU/dx if it is wanted. They end at the next printed
    /// step, or sooner, and are not yet taken.
    pub fn look_ahead(&mut self, most: Block, with_slope: bool) -> Result<(Stretch<R>, Lanes<R>), Stall> {
        self.check_step_limit()?;
        let until_print = usize::try_from(self.ips.saturating_sub(self.ip)).ok().filter(|&steps| steps > 0);
        let block =
            most.first(until_print.unwrap_or(usize::MAX)).first((self.limits.steps - self.i) as usize);
        let block = if self.air.knows_gas_constant() { block } else { block.first(1) };
        let (k, ai) = (self.k, f64::from(self.i) + 1.0);
        let x = block.each(|i| R::of(ai + f64::from(i as i32)) * k.dx);
        let (block, ux, upx) = self.curve.along(block, &x, k.dx, with_slope);
        let t = block.each(|i| k.static_temperature(ux[i]));
        self.air.remember(t[0]);
        Ok((Stretch { block, x, ux, t }, upx))
    }

    /// Takes those steps, writes the messages that each owes, and returns the flow at the last.
    pub fn take(&mut self, flow: &Stretch<R>, failures: &Failures) -> Result<Edge<R>, Stall> {
        let Stretch { block, x, ux, t } = flow;
        if !failures.is_empty() || block.any(|i| GasFault::of_temperature(t[i]).is_some()) {
            let mut failures = failures.iter().peekable();
            for i in block.steps() {
                if let Some(fault) = self.air.remember(t[i]) {
                    self.write(Record::Gas(fault))?;
                }
                while let Some(&(_, ans)) = failures.next_if(|&&(step, _)| step == i) {
                    self.write(Record::DeltaError(ans))?;
                }
            }
        }
        let i = block.last();
        self.i += i as u32 + 1;
        self.ip += i as i64 + 1;
        Ok(Edge::new(x[i], ux[i], t[i], self.k.static_pressure(t[i]), &mut self.air))
    }

    /// Brings a print counter that has overshot back into step.
    pub fn wrap_print_counter(&mut self) {
        if self.ips > 0 {
            self.ip = (self.ip - 1) % self.ips + 1;
        }
    }

    /// The original's value, or the mended one.
    pub fn literal(&self, original: f64, quirk: Quirk, mended: f64) -> R {
        R::of(if self.fixes.mends(quirk) { mended } else { original })
    }

    /// Whether this step is printed. The test is for equality, so a counter that has overshot never
    /// prints again.
    pub fn take_print_turn(&mut self) -> bool {
        self.summary.print_counter_stalled |= self.ip > self.ips;
        let due = self.ip == self.ips;
        if due {
            self.ip = 0;
        }
        due
    }

    /// `VISK` where the temperature is `t`.
    pub fn viscosity(&self, t: R) -> R {
        self.air.kinematic_viscosity(t, self.k.static_pressure(t))
    }

    /// The flow at a single step outside the two marches.
    pub fn edge(&mut self, x: R, ux: R, t: R, p: R) -> Result<Edge<R>, Stall> {
        let edge = Edge::new(x, ux, t, p, &mut self.air);
        edge.gas.fault.map_or(Ok(()), |fault| self.write(Record::Gas(fault)))?;
        Ok(edge)
    }

    pub fn write(&mut self, record: Record) -> Result<(), Stall> {
        match record {
            Record::DeltaError(_) => self.summary.delta_errors += 1,
            Record::Gas(_) => self.summary.gas_faults += 1,
            Record::Station(_) => {}
        }
        self.lines += record.lines();
        if self.lines > self.limits.lines {
            let messages = self.summary.delta_errors + self.summary.gas_faults;
            return Err(Stall::TooManyLines { limit: self.limits.lines, x: self.x().to_f64(), messages });
        }
        (self.write)(record);
        Ok(())
    }
}
