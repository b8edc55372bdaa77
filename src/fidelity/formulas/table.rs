//! The old program's formulas that need only the printed values of one station.
//!
//! Each entry calls the port's own function, in double precision. Quantities and arguments have
//! their labels in the output, which docs/formats.md explains.

use crate::fortran::Real;
use crate::legacy::equations::{
    HEAT_UNIT, STAGNATION_HEAT_UNIT, displacement_thickness, laminar_h, momentum_thickness,
    turbulent_h,
};
use crate::legacy::{
    Air, Constant, Properties, Quirk, RoundedConstants, Settings, Stage, critical_reynolds,
};

/// No formula has more printed inputs than this.
pub(super) const MAX_INPUTS: usize = 5;

/// What the formulas need beside the printed values.
pub(super) struct Program {
    constants: RoundedConstants<f64>,
    air: Air<f64>,
    /// The factor that turns h at x = 0 into Btu/h.
    stagnation_heat_unit: f64,
}

impl Program {
    pub fn new(settings: &Settings) -> Self {
        let stagnation_heat_unit = if settings.fixes.mends(Quirk::UnitConstant) {
            HEAT_UNIT
        } else {
            STAGNATION_HEAT_UNIT
        };
        Self {
            constants: settings.constants.rounded(f64::typed),
            air: Air::default(),
            stagnation_heat_unit,
        }
    }

    /// The gas at `t` °R and `p` psia. Outside the range of the property routine, its density and
    /// specific heat depend on earlier steps, and are given as NaN.
    fn gas(&self, t: f64, p: f64) -> Properties<f64> {
        let mut gas = self.air.clone().properties(t, p);
        if gas.fault.is_some() {
            gas.rho = f64::NAN;
            gas.cp = f64::NAN;
        }
        gas
    }

    /// The laminar h. The viscosity μ is not printed, so it is taken as `VISK` times the density.
    fn laminar_h(&self, [t, p, visk, pn, delt]: [f64; MAX_INPUTS], unit: f64) -> f64 {
        let mut gas = self.gas(t, p);
        gas.amu = visk * gas.rho;
        gas.pn = pn;
        laminar_h(&gas, delt, unit)
    }
}

/// How the old program computes one quantity from others at the same station.
pub(super) struct Formula {
    pub quantity: &'static str,
    /// The stations at which the printed quantity comes from this formula.
    pub stages: &'static [Stage],
    /// The printed quantities that `compute` is given, in order.
    pub inputs: &'static [&'static str],
    /// The constants that `compute` reads.
    pub constants: &'static [Constant],
    /// Returns NaN where the formula does not apply.
    pub compute: fn(&Program, [f64; MAX_INPUTS]) -> f64,
}

const LAMINAR: &[Stage] = &[Stage::Laminar];
const TURBULENT: &[Stage] = &[Stage::Turbulent];
const STAGNATION: &[Stage] = &[Stage::Stagnation];
/// The transition station prints a fresh velocity layer, but the thermal values of the step before.
const LAMINAR_AND_TRANSITION: &[Stage] = &[Stage::Laminar, Stage::Transition];
const BEFORE_TURBULENCE: &[Stage] = &[Stage::Stagnation, Stage::Laminar, Stage::Transition];
const AFTER_STAGNATION: &[Stage] = &[Stage::Laminar, Stage::Transition, Stage::Turbulent];
const EVERYWHERE: &[Stage] = &[
    Stage::Stagnation,
    Stage::Laminar,
    Stage::Transition,
    Stage::Turbulent,
];

/// Every formula, in the order in which the old program computes them.
pub(super) const FORMULAS: [Formula; 20] = [
    Formula {
        quantity: "T",
        stages: STAGNATION,
        inputs: &[],
        constants: &[Constant::Ttzero],
        compute: |program, _| program.constants.ttzero,
    },
    Formula {
        quantity: "T",
        stages: AFTER_STAGNATION,
        inputs: &["UX"],
        constants: &[Constant::Ttzero, Constant::Ak, Constant::Ucrit],
        compute: |program, [ux, ..]| program.constants.static_temperature(ux),
    },
    Formula {
        quantity: "P",
        stages: EVERYWHERE,
        inputs: &["T"],
        constants: &[Constant::Ttzero, Constant::Ptzero, Constant::Ak],
        compute: |program, [t, ..]| program.constants.static_pressure(t),
    },
    Formula {
        quantity: "PN",
        stages: EVERYWHERE,
        inputs: &["T"],
        constants: &[],
        compute: |program, [t, ..]| program.air.transport(t).1,
    },
    Formula {
        quantity: "RHO",
        stages: EVERYWHERE,
        inputs: &["T", "P"],
        constants: &[],
        compute: |program, [t, p, ..]| program.gas(t, p).rho,
    },
    Formula {
        quantity: "VISK",
        stages: EVERYWHERE,
        inputs: &["T", "P"],
        constants: &[],
        compute: |program, [t, p, ..]| {
            let gas = program.gas(t, p);
            gas.amu / gas.rho
        },
    },
    Formula {
        quantity: "THETA",
        stages: BEFORE_TURBULENCE,
        inputs: &["DEL"],
        constants: &[],
        compute: |_, [del, ..]| momentum_thickness(del),
    },
    Formula {
        quantity: "DELSTR",
        stages: BEFORE_TURBULENCE,
        inputs: &["ALAM", "THETA"],
        constants: &[],
        compute: |_, [alam, theta, ..]| displacement_thickness(alam, theta),
    },
    Formula {
        quantity: "UDQVIS",
        stages: LAMINAR_AND_TRANSITION,
        inputs: &["UX", "DELSTR", "VISK"],
        constants: &[],
        compute: |_, [ux, delstr, visk, ..]| ux * delstr / visk,
    },
    Formula {
        quantity: "TRMCRT",
        stages: LAMINAR_AND_TRANSITION,
        inputs: &["ALAM"],
        constants: &[],
        compute: |_, [alam, ..]| critical_reynolds(alam),
    },
    Formula {
        quantity: "DELT",
        stages: STAGNATION,
        inputs: &["PN", "VISK"],
        constants: &[Constant::Uin, Constant::Dia],
        compute: |program, [pn, visk, ..]| program.constants.stagnation_thermal_thickness(pn, visk),
    },
    Formula {
        quantity: "DELT",
        stages: LAMINAR,
        inputs: &["DELTA", "DEL"],
        constants: &[],
        compute: |_, [delta, del, ..]| delta * del,
    },
    Formula {
        quantity: "HL",
        stages: STAGNATION,
        inputs: &["T", "P", "VISK", "PN", "DELT"],
        constants: &[],
        compute: |program, inputs| program.laminar_h(inputs, program.stagnation_heat_unit),
    },
    Formula {
        quantity: "HL",
        stages: LAMINAR,
        inputs: &["T", "P", "VISK", "PN", "DELT"],
        constants: &[],
        compute: |program, inputs| program.laminar_h(inputs, HEAT_UNIT),
    },
    Formula {
        quantity: "TAD",
        stages: STAGNATION,
        inputs: &["T"],
        constants: &[],
        compute: |_, [t, ..]| t,
    },
    Formula {
        quantity: "TAD",
        stages: LAMINAR,
        inputs: &["T", "PN"],
        constants: &[Constant::Ttzero],
        compute: |program, [t, pn, ..]| program.constants.laminar_recovery(t, pn),
    },
    Formula {
        quantity: "TAD",
        stages: TURBULENT,
        inputs: &["T", "PN"],
        constants: &[Constant::Ttzero],
        compute: |program, [t, pn, ..]| program.constants.turbulent_recovery(t, pn),
    },
    Formula {
        quantity: "CF2",
        stages: TURBULENT,
        inputs: &["VISK"],
        constants: &[Constant::Uin, Constant::Alenth],
        compute: |program, [visk, ..]| program.constants.friction_term(visk),
    },
    Formula {
        quantity: "TUQV",
        stages: TURBULENT,
        inputs: &["THETA", "UX", "VISK"],
        constants: &[],
        compute: |_, [theta, ux, visk, ..]| theta * ux / visk,
    },
    Formula {
        quantity: "HX",
        stages: TURBULENT,
        inputs: &["TUQV", "RHO", "T", "UX", "PN"],
        constants: &[],
        compute: |program, [tuqv, rho, t, ux, pn]| {
            // Only cp is taken from the gas, and it does not depend on the pressure.
            let gas = Properties {
                rho,
                pn,
                ..program.gas(t, 1.0)
            };
            turbulent_h(&gas, ux, tuqv)
        },
    },
];
