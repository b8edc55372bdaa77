//! The main program's laminar march (labels 11 to 190): Pohlhausen's velocity layer, up to
//! Schlichting's point of instability.
//!
//! Variables keep their Fortran names, in which a final `s` means the step before. `ux` is the edge
//! velocity U, `upx` its slope U′, `visk` the kinematic viscosity ν, and `del` the thickness δ. `k`
//! holds the program's constants, among them the inlet velocity U∞ (`uin`) and the chord l
//! (`alenth`). A bare number in a comment is a line of the thesis.

use super::edge::{Edge, Heat, VelocityLayer};
use super::stagnation::StagnationPoint;
use super::state::March;
use super::thermal::ThermalLayer;
use crate::fortran::Real;
use crate::legacy::equations::{HEAT_UNIT, displacement_thickness, laminar_h, momentum_thickness};
use crate::legacy::{Quirk, Regime, Stall, Velocity, critical_reynolds};

/// What one laminar step hands to the next.
pub(in crate::legacy) struct Laminar<R> {
    stagnation: StagnationPoint<R>,
    pub ux: R,
    /// U⁵
    pub ux5: R,
    /// ∫U⁵ dx
    pub term1: R,
    /// The thermal layer. It is `None` before the first step, while the Fortran's `IH` is 1.
    pub thermal: Option<ThermalLayer<R>>,
    heat: Heat<R>,
    /// `DX/ALENTH`. It is zero until a step has reached label 108.
    pub dxl: R,
    /// ∫(U/U∞)⁵ d(x/l)
    pub aint: R,
    /// C₁*: the laminar layer's part of the turbulent momentum thickness.
    c1str: R,
}

/// Where a laminar step leads.
pub(in crate::legacy) enum Next<R> {
    /// The march goes on to another laminar step, at label 1.
    Step,
    /// The march goes on to the turbulent layer, at label 800.
    Transition(Transition<R>),
    /// The march ends, because the blade has. Only a fix does this.
    Stop,
}

/// What the turbulent march takes over.
pub(in crate::legacy) struct Transition<R> {
    pub ux: R,
    /// C₁*: the laminar layer's part of the momentum thickness.
    pub c1strs: R,
    pub dxl: R,
}

impl<R: Real> Laminar<R> {
    /// Label 11: waits for 6 ft/s, and starts ∫U⁵dx as if Λ still had its stagnation value there.
    pub fn start(march: &mut March<R>, stagnation: StagnationPoint<R>) -> Result<Self, Stall> {
        let (x, velocity) = loop {
            let x = march.advance()?;
            let velocity = march.curve.at(x, march.k.dx); // 2447
            // 2448
            if !(velocity.u < R::of(6.0)) {
                break (x, velocity);
            }
            if march.curve.ends_before(x) {
                return Err(Stall::NeverStarts);
            }
        };
        let ux = velocity.u;
        let upx = velocity.slope;
        // This fix wraps the print counter `ip` back into the range from 1 to the interval `ips`.
        if march.mends(Quirk::PrintCounter) && march.ips > 0 {
            march.ip = (march.ip - 1) % march.ips + 1;
        }
        let ux5 = ux.powf(5.); // 2365, 2422, 2442, 2449
        let visk = march.edge(x, ux)?.visk;
        // 2454-2456 lead only to DELT0, which is never used.
        // δ² = Λν/U′, and (3.46) then gives ∫U⁵dx.
        let del02 = march.literal(7.053, Quirk::StagnationShape, 7.052) * visk / upx; // 2368, 2458
        let term1 = del02 * ux.powf(6.) / (R::of(34.) * visk); // 2459
        let zero = R::of(0.);
        // 2359, 2457
        Ok(Self {
            heat: stagnation.heat,
            stagnation,
            ux,
            ux5,
            term1,
            thermal: None,
            dxl: zero,
            aint: zero,
            c1str: zero,
        })
    }

    /// Labels 1 to 500: one step.
    pub fn step(&mut self, march: &mut March<R>) -> Result<Next<R>, Stall> {
        let k = march.k;
        let two = R::of(2.);

        // Label 1. The first step comes from label 11 straight to label 2, at the same X.
        // 2464
        let x = if self.thermal.is_some() {
            march.advance()?
        } else {
            march.x()
        };

        // Label 2.
        let (ux5s, uxs, term1s) = (self.ux5, self.ux, self.term1); // 2470, 2471, 2540
        let Velocity {
            u: ux, slope: upx, ..
        } = march.curve.at(x, k.dx); // 2472
        let ux5 = ux.powf(5.); // 2473
        let edge = march.edge(x, ux)?;
        let visk = edge.visk;

        // δ² = 34ν/U⁶·∫U⁵dx    (3.46)
        let term1 = term1s + ((ux5 + ux5s) / two) * k.dx; // 2479
        let ux6 = if march.mends(Quirk::HalfStepLag) {
            ux5 * ux
        } else {
            (ux5 * ux + ux5s * uxs) / two
        };
        let c = R::of(34.) * visk / ux6; // 2480
        let del2 = c * term1; // 2483, 2486
        let del = del2.sqrt(); // 2484, 2485
        let theta = momentum_thickness(del);
        self.ux = ux;
        self.ux5 = ux5;
        self.term1 = term1;

        // Λ = δ²·U′/ν    (3.9), and the test of stability: Uδ₁/ν against its critical value
        let alam = del2 * upx / visk; // 2493
        let delstr = displacement_thickness(alam, theta);
        let udqvis = ux * delstr / visk; // 2495
        let trmcrt = critical_reynolds(alam); // 2496
        let layer = VelocityLayer {
            del,
            theta,
            alam,
            delstr,
            udqvis,
            trmcrt,
        };
        let unstable = match march.transition_step {
            None => udqvis >= trmcrt, // 2497
            Some(step) => march.i >= step,
        };
        if unstable && !march.mends(Quirk::StaleTransitionHeat) {
            return self.transition(march, &edge, &layer);
        }

        // Label 50 on the first step, and label 99 on every other.
        // 2498, 2502
        let (thermal, delta) = match self.thermal {
            None => ThermalLayer::start(march, &edge, &self.stagnation, c)?,
            Some(thermal) => thermal.step(march, &edge, uxs, ux5, ux5s)?,
        };
        self.thermal = Some(thermal);

        // Label 108.
        let delt = delta * del; // 2533, 2534
        let hl = laminar_h(&edge.gas, delt, R::of(HEAT_UNIT)); // 2535
        let tad = k.laminar_recovery(edge.t, edge.gas.pn);
        self.heat = Heat {
            delta,
            delt,
            hl,
            tad,
        };
        // C₁* = [C_f/2·√∫(U/U∞)⁵d(x/l)]^(5/4)    (3.76)
        self.dxl = k.dx / k.alenth; // 2537
        // 2538
        self.aint = self.aint + (((ux / k.uin).powf(5.) + (uxs / k.uin).powf(5.)) / two) * self.dxl;
        self.c1str = ((self.stagnation.cfl / two) * self.aint.sqrt()).powf(1.25); // 2539
        if unstable {
            // An unstable step comes this far only if `StaleTransitionHeat` is fixed.
            return self.transition(march, &edge, &layer);
        }

        // Label 500.
        if march.take_print_turn() {
            march.write(edge.laminar_station(&layer, &self.heat, Regime::Laminar))?; // 2545-2551
        }

        if march.mends(Quirk::RunsPastEnd) {
            return Ok(if x < march.curve.xmax() {
                Next::Step
            } else {
                Next::Stop
            });
        }
        let settled = march.curve.ends_before(x) && ux == uxs;
        check_transition_can_come(&edge, term1s, term1, settled)?;
        Ok(Next::Step) // 2552
    }

    /// Label 190: prints the transition station. Its thermal values are those of the step before,
    /// unless [`Quirk::StaleTransitionHeat`] is fixed.
    fn transition(
        &self,
        march: &mut March<R>,
        edge: &Edge<R>,
        layer: &VelocityLayer<R>,
    ) -> Result<Next<R>, Stall> {
        let k = march.k;
        // 2563, 2566-2573
        march.write(edge.laminar_station(layer, &self.heat, Regime::Transition))?;
        march.mark_transition();
        let dxl = if march.mends(Quirk::UnsetTurbulentStep) {
            k.dx / k.alenth
        } else {
            self.dxl
        };
        let c1strs = if march.mends(Quirk::TransitionThickness) {
            // This is (3.72) solved for C₁*, so that δ₂ does not jump at transition.
            (layer.theta / k.alenth * (edge.ux / k.uin).powf(3.)).powf(1.25)
        } else {
            self.c1str // 2576
        };
        Ok(Next::Transition(Transition {
            ux: edge.ux,
            c1strs,
            dxl,
        }))
    }
}

/// Stops the march once transition can never come, since nothing else ends the original's laminar
/// march. `settled` says that the edge flow has stopped changing. From then on, only a growing
/// `TERM1` (∫U⁵dx) can bring transition.
fn check_transition_can_come<R: Real>(
    edge: &Edge<R>,
    previous_term1: R,
    term1: R,
    settled: bool,
) -> Result<(), Stall> {
    let before = previous_term1.to_f64();
    let now = term1.to_f64();
    if now.is_nan() || (settled && now.is_infinite()) {
        return Err(Stall::NotANumber { x: edge.x.to_f64() });
    }
    let visk = edge.visk.to_f64();
    if settled && !(now > before && visk.is_finite() && visk != 0.0) {
        return Err(Stall::NoTransition {
            u: edge.ux.to_f64(),
            t: edge.t.to_f64(),
        });
    }
    Ok(())
}
