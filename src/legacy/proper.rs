//! PROPER: viscosity, density, Prandtl number and specific heat of air.
//!
//! The specific heat and the gas constant come from the routine PROCOM, which is `thermodynamics`.

use super::{Cursor, GasFault, Outside, Table, thermodynamics};
use crate::fortran::Real;

/// `HT5` and `HT6`: the Prandtl number of dry air against °R. Lines 2706, 2709 and 2718.
#[rustfmt::skip]
const PRANDTL: [(f64, f64); 31] = [
    (450., 0.722), (540., 0.708), (630., 0.697), (720., 0.689), (810., 0.683), (900., 0.68),
    (990., 0.68), (1080., 0.68), (1170., 0.682), (1260., 0.684), (1350., 0.686), (1440., 0.689),
    (1530., 0.692), (1620., 0.696), (1710., 0.699), (1800., 0.702), (1980., 0.706), (2160., 0.714),
    (2340., 0.722), (2520., 0.726), (2700., 0.734), (2880., 0.741), (3060., 0.749), (3240., 0.759),
    (3420., 0.767), (3600., 0.783), (3780., 0.803), (3960., 0.831), (4140., 0.863), (4320., 0.916),
    (4620., 0.972),
];

/// The acceleration of gravity, in ft/s².
const GRAVITY: f64 = 32.174049;
/// The number of ft·lbf in a Btu.
const JOULE: f64 = 778.26;

/// What PROPER returns.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Properties<R> {
    /// Viscosity, lbf·s/ft².
    pub amu: R,
    /// Density, slug/ft³.
    pub rho: R,
    /// Prandtl number.
    pub pn: R,
    /// Specific heat, ft²/(s²·°R).
    pub cp: R,
    /// Set where the temperature is out of PROCOM's range, and `cp` and `rho` rest on old values.
    pub fault: Option<GasFault>,
}

/// What PROPER remembers between calls.
#[derive(Debug, Clone)]
pub struct Air<R> {
    pub(super) prandtl: Table<R>,
    /// PROCOM's last specific heat.
    cpx: R,
    /// PROCOM's last gas constant.
    rx: R,
}

impl<R: Real> Default for Air<R> {
    fn default() -> Self {
        let prandtl = Table::new(PRANDTL.map(|(t, pn)| (R::of(t), R::of(pn))));
        Self {
            prandtl,
            cpx: R::of(0.),
            rx: R::of(0.),
        }
    }
}

impl<R: Real> Air<R> {
    /// The properties at `t` °R and `p` psia. Outside 300 to 4500 °R, cp and R keep their last
    /// values, which at first are zero. The original's conductivity `TK` is never used, and is left
    /// out.
    #[doc(alias = "PROPER", alias = "PROPEX")]
    pub fn properties(&mut self, t: R, p: R) -> Properties<R> {
        let gas = thermodynamics(R::of(0.), t); // 2705, 2735
        if let Ok(gas) = gas {
            self.cpx = gas.specific_heat;
            self.rx = gas.gas_constant;
        }
        let (amu, pn) = self.transport(t);
        Properties {
            amu,
            rho: density(t, p, self.rx),
            pn,
            cp: self.cpx * R::of(GRAVITY) * R::of(JOULE), // 2740
            fault: gas.err(),                             // 2743, 2744
        }
    }

    /// The viscosity and the Prandtl number at `t` °R.
    pub fn transport(&self, t: R) -> (R, R) {
        // The table rises throughout, so its cursor, ILAST, changes no result.
        let mut ilast = Cursor::default();
        let pn = self.prandtl.look_up(t, 4, Outside::Clamp, &mut ilast); // 2721-2723, 2739
        (viscosity(t), pn)
    }

    /// ν = μ/ρ at a temperature in PROCOM's range, and NaN outside it. Nothing is remembered.
    pub(super) fn kinematic_viscosity(&self, t: R, p: R) -> R {
        match thermodynamics(R::of(0.), t) {
            Ok(gas) => viscosity(t) / density(t, p, gas.gas_constant),
            Err(_) => R::of(f64::NAN),
        }
    }
}

/// Sutherland's law, in kelvins and lb/(h·ft), and then in lbf·s/ft².
fn viscosity<R: Real>(t: R) -> R {
    let t3 = R::of(0.55556) * t; // 2736
    let vis = R::of(0.00353) * t3.powf(1.5) / (t3 + R::of(110.4)); // 2737
    vis / (R::of(3600.) * R::of(GRAVITY)) // 2741
}

/// ρ = p/(RT) in slug/ft³, from `p` in psia and the gas constant `rx` in Btu/(lb·°R).
fn density<R: Real>(t: R, p: R, rx: R) -> R {
    (p * R::of(144.) / (rx * R::of(JOULE) * t)) / R::of(GRAVITY) // 2742
}
