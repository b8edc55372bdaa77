//! Which constants an output hides, so that they must keep the values in use.
//!
//! The heat-transfer coefficient h is what a verification tests, so it is no evidence of the
//! constants. If it were, a wrong h would pass, with constants that were invented to give it. A
//! constant may therefore change only if another printed quantity, its *witness*, determines it.
//!
//! | Constants | Witnesses |
//! |---|---|
//! | `TTZERO`, `PTZERO` | The state of the gas at x = 0 |
//! | `UCRIT`, `AK` | The state of the gas at a later station |
//! | `UIN`, `DIA` | The thermal thickness `DELT` at x = 0 |
//! | `ALENTH` | The friction term `CF2` |
//! | `DX` | The laminar thickness after x = 0, which lags by half a step |
//!
//! The *state* is the temperature, the pressure and the density, and any two of them give the
//! third. `PRINT` is never hidden, because the positions of the stations show it.

use super::observed::{Observed, ObservedStation};
use crate::fidelity::compare::Listing;
use crate::legacy::{Constant, Stage};

/// A witness must have four digits, as h must. Their rounding is less than this fraction.
const MAX_WITNESS_MARGIN: f64 = 5.1e-4;

/// The constants that no quantity but h determines, in the order of [`Constant::ALL`]. `ARC`, which
/// affects nothing, is left out. `stations` are those of `output`.
pub(super) fn hidden_constants(output: &Listing, stations: &[ObservedStation]) -> Vec<Constant> {
    // An output that prints too little cannot pass with any constants, so any digits may serve.
    let prints_too_little = output.first_insufficient_station().is_some();
    let is_witness = |observed: Observed| {
        observed.value > 0.0
            && (prints_too_little || observed.relative_margin() <= MAX_WITNESS_MARGIN)
    };

    let mut revealed = vec![Constant::Print, Constant::Arc];
    for (index, station) in stations.iter().enumerate() {
        // A laminar layer's thickness follows from the viscosity, and so from the density.
        let has_thickness = station.stage != Stage::Turbulent
            && (is_witness(station.del) || is_witness(station.theta));
        let has_density = has_thickness || is_witness(station.visk) || is_witness(station.rho);
        let has_temperature = is_witness(station.t) || is_witness(station.tad);
        let has_pressure = is_witness(station.p);

        if index == 0 {
            if has_temperature || (has_pressure && has_density) {
                revealed.push(Constant::Ttzero);
            }
            if has_pressure || has_density {
                revealed.push(Constant::Ptzero);
            }
            if is_witness(station.delt) {
                revealed.extend([Constant::Uin, Constant::Dia]);
            }
            continue;
        }

        // One part of the state gives one constant, and a second part gives the other.
        let parts = [has_temperature, has_pressure, has_density];
        match parts.into_iter().filter(|&is_shown| is_shown).count() {
            0 => {}
            1 => revealed.push(Constant::Ucrit),
            _ => revealed.extend([Constant::Ucrit, Constant::Ak]),
        }
        if has_thickness {
            revealed.push(Constant::Dx);
        }
        // `ALENTH` cancels from h, so a `CF2` with any number of digits may determine it.
        if station.cf2.value > 0.0 {
            revealed.push(Constant::Alenth);
        }
    }

    let mut hidden = Constant::ALL.to_vec();
    hidden.retain(|constant| !revealed.contains(constant));
    hidden
}
