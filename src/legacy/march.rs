//! The main program: the stagnation point, the laminar march to transition, the turbulent march
//! to the end of the blade. This file holds what the three parts share.

use super::constants::Rounded;
use super::edge::Edge;
use super::{Air, Deck, Limits, Record, Settings, Stall, VelocityCurve, laminar, stagnation, turbulent};
use crate::fortran::{Precision, Real};

/// How a finished march went.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Summary {
    /// `XT`: where the layer turned turbulent, ft.
    pub transition: f64,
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
    match settings.precision {
        Precision::Single => march_in::<f32>(deck, settings, &mut write),
        Precision::Double => march_in::<f64>(deck, settings, &mut write),
    }
}

/// The same in any float type.
pub(crate) fn march_in<R: Real>(
    deck: &Deck,
    settings: &Settings,
    write: &mut dyn FnMut(Record),
) -> Result<Summary, Stall> {
    let mut march = March::<R>::new(deck, settings, write)?;
    let nose = stagnation::solve(&mut march)?;
    let transition = laminar::march_to_transition(&mut march, &nose)?;
    turbulent::march_to_end(&mut march, &transition)?;
    Ok(Summary { steps: march.i, ..march.summary })
}

/// The state that outlives each part of the main program.
pub(super) struct March<'a, R> {
    pub k: Rounded<R>,
    pub curve: VelocityCurve<R>,
    pub air: Air<R>,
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
    fn new(deck: &Deck, settings: &Settings, write: &'a mut dyn FnMut(Record)) -> Result<Self, Stall> {
        let k = settings.constants.rounded::<R>();
        let curve = VelocityCurve::<R>::new(deck);
        let limits = settings.limits;
        // The march cannot end short of XMAX, so this need not wait for the steps to be taken.
        if curve.xmax() > R::of(limits.steps.into()) * k.dx {
            return Err(Stall::TooManySteps { limit: limits.steps, x: curve.xmax().to_f64() });
        }
        let ips = (k.print / k.dx + k.dx).to_f64() as i64;
        Ok(Self {
            k,
            curve,
            air: Air::default(),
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
