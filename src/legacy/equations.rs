//! The main program's formulas that need only the values at one step, and not the march's history.
//!
//! Those that use the program's constants are methods of [`RoundedConstants`].
//!
//! Arguments have their Fortran names: `ux` is the edge velocity U, `t` the static temperature,
//! `pn` the Prandtl number, `visk` the kinematic viscosity ν, `del` the layer's thickness δ, `delt`
//! the thermal layer's δₜ, `theta` the momentum thickness δ₂, and `alam` the pressure-gradient
//! parameter Λ. Among the constants, `ak` is γ, `ucrit` the critical speed of sound, `uin` the
//! inlet velocity U∞, `alenth` the chord l, and `dia` the leading edge's diameter D.

use super::constants::RoundedConstants;
use super::{Fixes, Properties, Quirk, stagnation_constant};
use crate::fortran::Real;

/// 3600/778, which turns ft·lbf/s into Btu/h, as the original types it at x = 0.
pub(crate) const STAGNATION_HEAT_UNIT: f64 = 4.6275;
/// 3600/778, which turns ft·lbf/s into Btu/h, as the original types it for x > 0.
pub(crate) const HEAT_UNIT: f64 = 4.62725;

impl<R: Real> RoundedConstants<R> {
    /// `IPS`: the steps between printed stations.
    pub fn print_interval(&self, fixes: Fixes) -> i64 {
        if fixes.mends(Quirk::PrintInterval) {
            ((self.print / self.dx + R::of(0.5)).to_f64() as i64).max(1)
        } else {
            // The original adds DX, not a half, before it truncates.
            (self.print / self.dx + self.dx).to_f64() as i64 // 2421
        }
    }

    /// `T` = T₀·[1 − (γ−1)/(γ+1)·(U/U_cr)²]    (3.1)
    #[inline(always)]
    pub fn static_temperature(&self, ux: R) -> R {
        let one = R::of(1.);
        // 2450, 2474, 2589
        self.ttzero * (one - ((self.ak - one) / (self.ak + one)) * (ux / self.ucrit).squared())
    }

    /// `P` = P₀·(T/T₀)^(γ/(γ−1))    (3.2)
    #[inline(always)]
    pub fn static_pressure(&self, t: R) -> R {
        self.ptzero * (t / self.ttzero).pow(self.ak / (self.ak - R::of(1.))) // 2451, 2475, 2590
    }

    /// `DELT` at x = 0: δₜ = 2D/Nu_D    (3.50), with Nu_D = 2·A(Pr)·√Re_D    (3.37)
    pub fn stagnation_thermal_thickness(&self, pn: R, visk: R) -> R {
        // 2403, 2404
        // The Fortran's AND is the Nusselt number Nu_D.
        let and = R::of(2.) * stagnation_constant(pn) * (self.uin * self.dia / visk).sqrt();
        R::of(2.) * self.dia / and // 2405
    }

    /// The laminar `TAD` = T + (T₀ − T)·√Pr    (3.3)
    pub fn laminar_recovery(&self, t: R, pn: R) -> R {
        t + (self.ttzero - t) * pn.sqrt() // 2536
    }

    /// The turbulent `TAD` = T + (T₀ − T)·∛Pr    (3.4)
    pub fn turbulent_recovery(&self, t: R, pn: R) -> R {
        t + (self.ttzero - t) * pn.pow(R::of(1.) / R::of(3.)) // 2593
    }

    /// `CF2` = (C_f/2)^(5/4) = 0.016/(U∞·l/ν)^¼    (3.75)
    pub fn friction_term(&self, visk: R) -> R {
        R::of(0.016) / (self.uin * self.alenth / visk).powf(0.25) // 2595
    }

    /// The turbulent `THETA`: δ₂/l = (U/U∞)⁻³·growth^(4/5)    (3.72),
    /// where growth = C₁* + (C_f/2)^(5/4)·∫(U/U∞)^3.5 d(x/l)
    pub fn turbulent_thickness(&self, ux: R, growth: R) -> R {
        let thql = (ux / self.uin).powf(-3.) * growth.powf(0.8); // 2596
        thql * self.alenth // 2597
    }
}

/// The laminar h, `HL` = 2·cp·μ/(Pr·δₜ)    (3.51). `unit` converts the result to Btu/h.
pub(crate) fn laminar_h<R: Real>(gas: &Properties<R>, delt: R, unit: R) -> R {
    (R::of(2.) * gas.cp * gas.amu / (gas.pn * delt)) * unit // 2409, 2535
}

/// The turbulent h, `HX` = St·ρ·cp·U, from the Reynolds number `TUQV` = Uδ₂/ν.
pub(crate) fn turbulent_h<R: Real>(gas: &Properties<R>, ux: R, tuqv: R) -> R {
    let one = R::of(1.);
    let pn = gas.pn;
    // τ/ρU² = 0.0128/(Uδ₂/ν)^¼    (3.74)
    let tauqdu = R::of(0.0128) / tuqv.powf(0.25); // 2599
    // St = (τ/ρU²) / {1 + 5·√(τ/ρU²)·[Pr − 1 + ln(1 + ⅚(Pr − 1))]}    (3.83)
    let sublayer = (pn - one) + (one + (R::of(5.) / R::of(6.)) * (pn - one)).ln(); // 2600
    tauqdu * gas.rho * gas.cp * ux * (R::of(3600.) / R::of(778.))
        / (one + R::of(5.) * tauqdu.sqrt() * sublayer)
}

/// The laminar `THETA`: δ₂ = 37/315·δ    (3.17)
#[inline(always)]
pub(crate) fn momentum_thickness<R: Real>(del: R) -> R {
    R::of(0.11746) * del // 2401, 2487
}

/// `DELSTR`: δ₁ = H₁₂·δ₂, where the ratio H₁₂ is taken as a straight line in Λ.
#[inline(always)]
pub(crate) fn displacement_thickness<R: Real>(alam: R, theta: R) -> R {
    (R::of(2.554) - R::of(0.0709) * alam) * theta // 2402, 2494
}
