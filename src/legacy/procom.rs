//! PROCOM: thermodynamic properties of air, and of its products of combustion with JP-4.
//!
//! Variables keep their Fortran names. `cp`, `he` and `se` begin those for specific heat, enthalpy
//! and entropy, and a final `a` or `f` means air or fuel. `amw` is the molar mass.

use std::fmt::{self, Display, Formatter};

use crate::fortran::Real;

/// The stoichiometric fuel-air ratio.
const STOICHIOMETRIC_RATIO: f64 = 0.067623;

/// Polynomials in temperature, highest power first, for one constituent.
struct Fit {
    specific_heat: [f64; 8],
    enthalpy: [f64; 9],
    /// Entropy is `specific_heat[7]`·ln T + T·(this polynomial) + `entropy_offset`.
    entropy: [f64; 7],
    entropy_offset: f64,
}

#[rustfmt::skip]
const AIR: Fit = Fit {
    specific_heat: [ // 2903
        1.0115540e-25, -1.4526770e-21, 7.6215767e-18, -1.5128259e-14,
        -6.7178376e-12, 6.5519486e-08, -5.1536879e-05, 2.5020051e-01,
    ],
    enthalpy: [ // 2906
        1.2644425e-26, -2.0752522e-22, 1.2702630e-18, -3.0256518e-15,
        -1.6794594e-12, 2.1839826e-08, -2.5768440e-05, 2.5020051e-01,
        -1.7558886,
    ],
    // The last coefficient should repeat cp's -5.1536879e-05. The slip is the original's.
    entropy: [ // 2910
        1.4450767e-26, -2.4211288e-22, 1.5243153e-18, -3.7820648e-15,
        -2.2392790e-12, 3.2759743e-08, -5.1576879e-05,
    ],
    entropy_offset: 4.5432300e-02,
};

#[rustfmt::skip]
const FUEL: Fit = Fit {
    specific_heat: [ // 2921
        7.2678710e-25, -1.3335668e-20, 1.0212913e-16, -4.2051104e-13,
        9.9686793e-10, -1.3771901e-06, 1.2258630e-03, 7.3816638e-02,
    ],
    enthalpy: [ // 2924
        9.0848388e-26, -1.9050949e-21, 1.7021525e-17, -8.4102208e-14,
        2.4921698e-10, -4.5906332e-07, 6.1293150e-04, 7.3816638e-02,
        3.0581530e+01,
    ],
    entropy: [ // 2928
        1.0382670e-25, -2.2226118e-21, 2.0425826e-17, -1.0512776e-13,
        3.3228928e-10, -6.8859505e-07, 1.2258630e-03,
    ],
    entropy_offset: 6.483398e-01,
};

impl Fit {
    /// Returns cp, the enthalpy and the entropy, in that order, at the temperature `tex`.
    #[inline(always)]
    fn at<R: Real>(&self, tex: R) -> [R; 3] {
        let entropy = R::of(self.specific_heat[7]) * tex.ln()
            + horner(&self.entropy, tex) * tex
            + R::of(self.entropy_offset);
        [
            horner(&self.specific_heat, tex),
            horner(&self.enthalpy, tex),
            entropy,
        ]
    }
}

/// Evaluates a polynomial, highest power first, by Horner's rule.
#[inline(always)]
fn horner<R: Real, const N: usize>(coefficients: &[f64; N], x: R) -> R {
    coefficients[1..]
        .iter()
        .fold(R::of(coefficients[0]), |sum, &next| sum * x + R::of(next))
}

/// An input that PROCOM complains of. It displays as the line that goes to `fort.1`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GasFault {
    /// Below 300 °R.
    TooCold,
    /// Above 4500 °R, or NaN.
    TooHot,
    /// A negative fuel-air ratio, taken as zero.
    NegativeFuel,
    /// A fuel-air ratio above stoichiometric, taken as stoichiometric.
    TooRich,
}

impl GasFault {
    /// The complaint about a temperature in °R, if there is one.
    #[inline(always)]
    pub(super) fn of_temperature<R: Real>(tex: R) -> Option<Self> {
        // 2890
        if tex < R::of(300.) {
            Some(Self::TooCold)
        } else if tex <= R::of(4500.) {
            None // 2894
        } else {
            Some(Self::TooHot)
        }
    }
}

impl Display for GasFault {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooCold => " PROCOM INPUT TEMPERATURE BELOW 300.", // 2891, 2892
            Self::TooHot => " PROCOM INPUT TEMPERATURE ABOVE 4500.", // 2895, 2896
            Self::NegativeFuel => " PROCOM INPUT FUEL-AIR RATIO BELOW ZERO", // 2899, 2900
            // 2917, 2918
            Self::TooRich => " INPUT FUEL-AIR RATIO ABOVE LIMITS,IT HAS BEEN RESET TO 0.067623",
        })
    }
}

impl std::error::Error for GasFault {}

/// The fuel-air ratio that PROCOM used.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mixture<R> {
    /// `FARX`, brought into range.
    pub fuel_air_ratio: R,
    /// Why the ratio was changed from the one given, if it was.
    pub reset: Option<GasFault>,
}

/// What PROCOM returns.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Thermodynamics<R> {
    /// The mixture that these values are for.
    pub mixture: Mixture<R>,
    /// `CSEX`: the speed of sound, ft/s.
    pub speed_of_sound: R,
    /// `AKEX`: the ratio of specific heats.
    pub gamma: R,
    /// `CPEX`: the specific heat at constant pressure, Btu/(lb·°R).
    pub specific_heat: R,
    /// `REX`: the gas constant, Btu/(lb·°R).
    pub gas_constant: R,
    /// `SEX`: the entropy without its pressure term, Btu/(lb·°R).
    pub entropy: R,
    /// `HEX`: the enthalpy, Btu/lb.
    pub enthalpy: R,
}

/// The properties at fuel-air ratio `farx` and temperature `tex`, from 300 to 4500 °R.
#[doc(alias = "PROCOM")]
#[inline(always)]
pub fn thermodynamics<R: Real>(farx: R, tex: R) -> Result<Thermodynamics<R>, GasFault> {
    if let Some(fault) = GasFault::of_temperature(tex) {
        return Err(fault); // 2889, 2893, 2897
    }
    let zero = R::of(0.);
    let one = R::of(1.);
    let (farx, reset) = if farx < zero {
        (zero, Some(GasFault::NegativeFuel)) // 2898, 2901
    } else if farx <= R::of(STOICHIOMETRIC_RATIO) {
        (farx, None)
    } else {
        (R::of(STOICHIOMETRIC_RATIO), Some(GasFault::TooRich)) // 2916, 2920
    };
    let [cpa, hea, sea] = AIR.at(tex);
    // For pure air the original multiplies an earlier call's fuel terms by zero.
    let [cpf, hef, sef] = if farx > zero { FUEL.at(tex) } else { [zero; 3] }; // 2914
    let cpex = (cpa + farx * cpf) / (one + farx); // 2932
    let amw = R::of(28.97) - R::of(0.946186) * farx; // 2935
    let rex = R::of(1.986375) / amw; // 2936
    let akex = cpex / (cpex - rex); // 2937
    Ok(Thermodynamics {
        mixture: Mixture {
            fuel_air_ratio: farx,
            reset,
        },
        // a = √(γRT), with a factor that turns Btu/lb into ft²/s².
        speed_of_sound: (akex * rex * tex * R::of(25031.37)).sqrt(), // 2938-2940
        gamma: akex,
        specific_heat: cpex,
        gas_constant: rex,
        entropy: (sea + farx * sef) / (one + farx), // 2934
        enthalpy: (hea + farx * hef) / (one + farx), // 2933
    })
}
