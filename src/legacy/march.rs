//! The main program: the stagnation point, the laminar march to transition, the turbulent march
//! to the end of the blade. This file holds what the three parts share.

use super::constants::Rounded;
use super::dtfrmx::RatioSolver;
use super::edge::Edge;
use super::{
    Air, Deck, Fixes, Limits, Quirk, Record, Settings, Stall, VelocityCurve, laminar, stagnation, turbulent,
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
        let ips = if fixes.mends(Quirk::PrintInterval) {
            ((k.print / k.dx + R::of(0.5)).to_f64() as i64).max(1)
        } else {
            (k.print / k.dx + k.dx).to_f64() as i64
        };
        Ok(Self {
            k,
            curve,
            air: Air::default(),
            fixes,
            solver: RatioSolver::new(settings),
            summary: Summary::default(),
            i: 0,
            ip: 0,
            ips,
            limits,
            lines: 0,
            write,
        })
    }

    pub fn x(&self) -> R {
        R::of(self.i.into()) * self.k.dx
    }

    /// Takes one step, and returns its `X`.
    pub fn advance(&mut self) -> Result<R, Stall> {
        if self.i >= self.limits.steps {
            return Err(Stall::TooManySteps { limit: self.limits.steps, x: self.x().to_f64() });
        }
        self.i += 1;
        self.ip += 1;
        Ok(self.x())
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

    /// The flow outside the layer where its velocity is `ux`.
    pub fn edge(&mut self, x: R, ux: R) -> Result<Edge<R>, Stall> {
        let t = self.k.static_temperature(ux);
        self.edge_in_state(x, ux, t, self.k.static_pressure(t))
    }

    /// The same where its temperature and pressure are already known.
    pub fn edge_in_state(&mut self, x: R, ux: R, t: R, p: R) -> Result<Edge<R>, Stall> {
        let gas = self.air.properties(t, p);
        if let Some(fault) = gas.fault {
            self.write(Record::Gas(fault))?;
        }
        Ok(Edge { x, ux, t, p, gas, visk: gas.amu / gas.rho })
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
