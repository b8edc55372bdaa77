//! The main program's turbulent march (labels 800 to 900): Truckenbrodt's momentum thickness and
//! von Kármán's analogy.
//!
//! Variables keep their Fortran names: `ux` is the edge velocity U, `uxs` that of the step before,
//! `visk` the kinematic viscosity ν, `cf2` is (C_f/2)^(5/4), and `hx` is h. `k` holds the program's
//! constants, among them the inlet velocity U∞ (`uin`). A bare number in a comment is a line of the
//! thesis.

use std::ops::ControlFlow;

use super::edge::Edge;
use super::laminar::Transition;
use super::state::March;
use crate::fortran::Real;
use crate::legacy::equations::turbulent_h;
use crate::legacy::{Quirk, Regime, Stall, TurbulentStation};

/// What one turbulent step hands to the next.
pub(in crate::legacy) struct Turbulent<R> {
    pub ux: R,
    /// C₁*: the laminar layer's part of the momentum thickness.
    c1strs: R,
    /// The step over the chord l.
    pub dxl: R,
    /// ∫(U/U∞)^3.5 d(x/l)
    pub bint: R,
}

impl<R: Real> Turbulent<R> {
    /// Label 800's test of the print counter `IP`. If transition falls on a step that is due to be
    /// printed, its station counts as that print. On later steps the test does nothing, since
    /// label 900 has reset `IP` already.
    pub fn start(march: &mut March<R>, Transition { ux, c1strs, dxl }: Transition<R>) -> Self {
        march.take_print_turn(); // 2582
        // 2360
        Self {
            ux,
            c1strs,
            dxl,
            bint: R::of(0.),
        }
    }

    /// Labels 800 to 825: one step, and whether another follows.
    pub fn step(&mut self, march: &mut March<R>) -> Result<ControlFlow<()>, Stall> {
        let k = march.k;
        let uxs = self.ux; // 2585
        let x = march.advance()?;
        let ux = march.curve.at(x, k.dx).u; // 2588
        self.ux = ux;
        let edge = march.edge(x, ux)?;
        let Edge { gas, visk, .. } = edge;
        let tad = k.turbulent_recovery(edge.t, gas.pn);

        // The bracket of (3.72): C₁* + (C_f/2)^(5/4)·∫(U/U∞)^3.5 d(x/l)
        // 2594
        let increment = (((ux / k.uin).powf(3.5) + (uxs / k.uin).powf(3.5)) / R::of(2.)) * self.dxl;
        // The original finds CF2 after the sum. It comes first here, because the fix needs it
        // inside the integral.
        let cf2 = k.friction_term(visk);
        let growth = if march.mends(Quirk::TurbulentViscosity) {
            self.bint = self.bint + increment * cf2;
            self.c1strs + self.bint
        } else {
            self.bint = self.bint + increment;
            self.c1strs + cf2 * self.bint
        };
        let theta = k.turbulent_thickness(ux, growth);
        let tuqv = theta * ux / visk; // 2598
        let hx = turbulent_h(&gas, ux, tuqv);

        // Label 900.
        if march.take_print_turn() {
            let layer = TurbulentStation {
                friction_term: cf2.to_f64(),
                density: gas.rho.to_f64(),
                reynolds: tuqv.to_f64(),
            };
            march.write(edge.station(theta, tad, hx, Regime::Turbulent(layer)))?; // 2608-2612
        }

        // Label 825.
        // 2604, 2605, 2615, 2626
        Ok(if x < march.curve.xmax() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        })
    }
}
