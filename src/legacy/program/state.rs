//! What outlives each part of the main program: its constants, its counters, and its calls to the
//! routines.
//!
//! Variables keep their Fortran names, which the fields in `edge.rs` explain. A bare number in a
//! comment is a line of the thesis.

use super::edge::Edge;
use crate::fortran::{Number, Real};
use crate::legacy::dtfrmx::RatioSolver;
use crate::legacy::{
    Air, Deck, Fixes, Limits, Quirk, Record, RoundedConstants, Settings, Stall, Summary,
    VelocityCurve,
};

/// The state that the stagnation point, the laminar march and the turbulent march all share.
pub(in crate::legacy) struct March<'a, R> {
    /// The program's ten constants.
    pub k: RoundedConstants<R>,
    pub curve: VelocityCurve<R>,
    pub air: Air<R>,
    pub solver: RatioSolver<R>,
    /// The step count.
    pub i: u32,
    /// The print counter: the number of steps since the last printed station.
    pub ip: i64,
    /// The number of steps between two printed stations.
    pub ips: i64,
    pub limits: Limits,
    /// The step at which transition is forced, to compare with a run that has it there.
    pub transition_step: Option<u32>,
    fixes: Fixes,
    summary: Summary,
    /// The number of lines written so far.
    lines: u64,
    write: &'a mut dyn FnMut(Record),
}

impl<'a, R: Real> March<'a, R> {
    /// READIN, which takes the deck, and the assignments at the top of the main program.
    pub fn new(
        deck: &Deck,
        settings: &Settings,
        to_real: impl Fn(Number) -> R,
        write: &'a mut dyn FnMut(Record),
    ) -> Result<Self, Stall> {
        let Settings { fixes, limits, .. } = *settings;
        let k = settings.constants.rounded(&to_real);
        let mut curve = VelocityCurve::with_conversion(deck, to_real); // 2347
        if fixes.mends(Quirk::DescendingTable) {
            curve.end_at_far_end();
        }
        // The march must reach XMAX, the end of the blade. If that takes too many steps, it can be
        // refused before it starts.
        if curve.xmax() > R::of(limits.steps.into()) * k.dx {
            return Err(Stall::TooManySteps {
                limit: limits.steps,
                x: curve.xmax().to_f64(),
            });
        }
        Ok(Self {
            k,
            curve,
            air: Air::default(),
            solver: RatioSolver::new(settings.solver_tolerance, fixes),
            i: 0,  // 2366
            ip: 0, // 2441
            ips: k.print_interval(fixes),
            limits,
            transition_step: settings.transition_step,
            fixes,
            summary: Summary::default(),
            lines: 0,
            write,
        })
    }

    /// `X`: the distance of the present step.
    pub fn x(&self) -> R {
        R::of(self.i.into()) * self.k.dx // 2364, 2444, 2445, 2466, 2467, 2584, 2586
    }

    /// The four statements at labels 11, 1 and 800: counts one more step, and returns its `X`.
    pub fn advance(&mut self) -> Result<R, Stall> {
        if self.i >= self.limits.steps {
            return Err(Stall::TooManySteps {
                limit: self.limits.steps,
                x: self.x().to_f64(),
            });
        }
        self.i += 1; // 2443, 2465, 2583
        self.ip += 1; // 2446, 2468, 2587
        Ok(self.x())
    }

    /// Whether this step is printed; if so the counter starts again. The test is for equality, so a
    /// counter that has overshot never prints again.
    pub fn take_print_turn(&mut self) -> bool {
        self.summary.print_counter_stalled |= self.ip > self.ips;
        let due = self.ip == self.ips; // 2542, 2603
        if due {
            self.ip = 0; // 2543, 2606
        }
        due
    }

    /// The edge flow at the velocity `ux`: its temperature, pressure and properties. These are the
    /// four statements that follow the call to CURVE at labels 14, 2 and 800.
    pub fn edge(&mut self, x: R, ux: R) -> Result<Edge<R>, Stall> {
        let t = self.k.static_temperature(ux);
        let p = self.k.static_pressure(t);
        self.edge_in_state(x, ux, t, p)
    }

    /// The edge flow at a given temperature and pressure. PROPER gives the gas's properties, and
    /// may write a complaint to `fort.1`.
    pub fn edge_in_state(&mut self, x: R, ux: R, t: R, p: R) -> Result<Edge<R>, Stall> {
        let gas = self.air.properties(t, p); // 2396, 2452, 2476, 2591
        if let Some(fault) = gas.fault {
            self.write(Record::Gas(fault))?;
        }
        // 2397, 2453, 2477, 2592
        Ok(Edge {
            x,
            ux,
            t,
            p,
            gas,
            visk: gas.amu / gas.rho,
        })
    }

    /// The call to DTFRM, which finds the ratio Δ of the two layers' thicknesses from Δ²·H(Δ) =
    /// `ans`. It may write an error to O.OUT.
    pub fn thickness_ratio(&mut self, ans: R) -> Result<R, Stall> {
        let ratio = self.solver.solve(ans);
        if !ratio.converged {
            self.write(Record::DeltaError(ans.to_f64()))?; // 2678
        }
        Ok(ratio.delta)
    }

    /// Whether this run fixes a quirk.
    pub fn mends(&self, quirk: Quirk) -> bool {
        self.fixes.mends(quirk)
    }

    /// The original's value, or the corrected one if the quirk is fixed.
    pub fn literal(&self, original: f64, quirk: Quirk, fixed: f64) -> R {
        R::of(if self.mends(quirk) { fixed } else { original })
    }

    /// Counts a record and passes it on, unless the output has reached its limit.
    pub fn write(&mut self, record: Record) -> Result<(), Stall> {
        match record {
            Record::DeltaError(_) => self.summary.delta_errors += 1,
            Record::Gas(_) => self.summary.gas_faults += 1,
            Record::Station(_) => {}
        }
        self.lines += record.lines();
        if self.lines > self.limits.lines {
            let messages = self.summary.delta_errors + self.summary.gas_faults;
            return Err(Stall::TooManyLines {
                limit: self.limits.lines,
                x: self.x().to_f64(),
                messages,
            });
        }
        (self.write)(record);
        Ok(())
    }

    /// `XT`: the layer turns turbulent at this step.
    pub fn mark_transition(&mut self) {
        self.summary.transition = Some(self.x().to_f64()); // 2574
    }

    pub fn summary(&self) -> Summary {
        Summary {
            steps: self.i,
            print_interval: self.ips,
            ..self.summary
        }
    }
}
