//! What the march writes, as typed values. An `f32` result widens to `f64` exactly.

use super::GasFault;

/// One group of `WRITE` statements.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Record {
    /// A printed station.
    Station(Station),
    /// DTFRMX did not converge on this target.
    DeltaError(f64),
    /// A line of `fort.1`.
    Gas(GasFault),
}

impl Record {
    /// How many lines it takes.
    pub(super) fn lines(&self) -> u64 {
        match self {
            Self::Station(station) => match station.regime {
                Regime::Stagnation(_) | Regime::Laminar(_) => 7,
                Regime::Transition(_) => 9,
                Regime::Turbulent(_) => 5,
            },
            Self::DeltaError(_) | Self::Gas(_) => 1,
        }
    }
}

/// The values that every printed station has.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// `X`: surface distance, ft.
    pub x: f64,
    /// `UX`: edge velocity, ft/s.
    pub velocity: f64,
    /// `T`: static temperature, °R.
    pub temperature: f64,
    /// `P`: static pressure, psia.
    pub pressure: f64,
    /// `VISK`: kinematic viscosity, ft²/s.
    pub viscosity: f64,
    /// `THETA`, ft.
    pub momentum_thickness: f64,
    /// `PN`.
    pub prandtl: f64,
    /// `TAD`, °R.
    pub adiabatic_wall_temperature: f64,
    /// `HL` or `HX`: the heat-transfer coefficient, Btu/(h·ft²·°R).
    pub h: f64,
    /// Which part of the march printed it, with that part's own values.
    pub regime: Regime,
}

/// The part of the march that printed a station.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Regime {
    /// x = 0.
    Stagnation(LaminarStation),
    /// Ahead of transition.
    Laminar(LaminarStation),
    /// The first unstable step. Its thermal values are those of the step before.
    Transition(LaminarStation),
    /// Behind transition.
    Turbulent(TurbulentStation),
}

/// A [`Regime`] without its values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// x = 0.
    Stagnation,
    /// Ahead of transition.
    Laminar,
    /// The first unstable step.
    Transition,
    /// Behind transition.
    Turbulent,
}

impl Regime {
    /// Which of the four it is.
    pub fn stage(&self) -> Stage {
        match self {
            Self::Stagnation(_) => Stage::Stagnation,
            Self::Laminar(_) => Stage::Laminar,
            Self::Transition(_) => Stage::Transition,
            Self::Turbulent(_) => Stage::Turbulent,
        }
    }

    /// Its name in lower case.
    pub fn name(&self) -> &'static str {
        match self.stage() {
            Stage::Stagnation => "stagnation",
            Stage::Laminar => "laminar",
            Stage::Transition => "transition",
            Stage::Turbulent => "turbulent",
        }
    }
}

/// The values that only the laminar march prints.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct LaminarStation {
    /// `DEL`: δ, ft.
    pub thickness: f64,
    /// `DELSTR`: δ₁, ft.
    pub displacement_thickness: f64,
    /// `UDQVIS`: Uδ₁/ν.
    pub reynolds: f64,
    /// `TRMCRT`: the Uδ₁/ν at which the layer turns unstable.
    pub critical_reynolds: f64,
    /// `ALAM`: Λ.
    pub shape_factor: f64,
    /// `DELTA`: Δ = δₜ/δ.
    pub thickness_ratio: f64,
    /// `DELT`: δₜ, ft.
    pub thermal_thickness: f64,
}

/// The values that only the turbulent march prints.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TurbulentStation {
    /// `CF2`: (C_f/2)^(5/4) of a flat plate as long as the chord.
    pub friction_term: f64,
    /// `RHO`, slug/ft³.
    pub density: f64,
    /// `TUQV`: Uδ₂/ν.
    pub reynolds: f64,
}

impl Station {
    /// A laminar station prints so many.
    const MOST_VALUES: usize = 16;

    /// Every printed value under its Fortran name, in the output's order.
    pub fn values(&self) -> Vec<(&'static str, f64)> {
        let mut values = Vec::with_capacity(Self::MOST_VALUES);
        values.extend([
            ("X", self.x),
            ("UX", self.velocity),
            ("T", self.temperature),
            ("P", self.pressure),
            ("VISK", self.viscosity),
            ("THETA", self.momentum_thickness),
        ]);
        match self.regime {
            Regime::Stagnation(layer) | Regime::Laminar(layer) | Regime::Transition(layer) => {
                values.extend([
                    ("DEL", layer.thickness),
                    ("DELSTR", layer.displacement_thickness),
                    ("UDQVIS", layer.reynolds),
                    ("TRMCRT", layer.critical_reynolds),
                    ("ALAM", layer.shape_factor),
                    ("PN", self.prandtl),
                    ("DELTA", layer.thickness_ratio),
                    ("DELT", layer.thermal_thickness),
                    ("HL", self.h),
                    ("TAD", self.adiabatic_wall_temperature),
                ])
            }
            Regime::Turbulent(layer) => values.extend([
                ("CF2", layer.friction_term),
                ("RHO", layer.density),
                ("TUQV", layer.reynolds),
                ("PN", self.prandtl),
                ("TAD", self.adiabatic_wall_temperature),
                ("HX", self.h),
            ]),
        }
        values
    }
}
