//! What the march writes, as typed values, and its summary at the end.
//!
//! The values are `f64` in every precision, since an `f32` widens to that exactly.
//!
//! DTFRMX is the routine that solves for the thermal layer's thickness. PROCOM gives the gas's
//! properties, and writes its complaints to the file `fort.1`.

use super::GasFault;

/// What one group of the original's `WRITE` statements writes.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Record {
    /// A printed station.
    Station(Station),
    /// The message that DTFRMX did not converge on this target.
    DeltaError(f64),
    /// A line of `fort.1`.
    Gas(GasFault),
}

impl Record {
    /// How many lines the record takes when it is written.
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
    /// `THETA`: the momentum thickness δ₂, ft.
    pub momentum_thickness: f64,
    /// `PN`: the Prandtl number.
    pub prandtl: f64,
    /// `TAD`: the adiabatic wall temperature, °R.
    pub adiabatic_wall_temperature: f64,
    /// `HL` or `HX`: the heat-transfer coefficient, Btu/(h·ft²·°R).
    pub h: f64,
    /// The part of the march that printed the station, with the values that only it prints.
    pub regime: Regime,
}

/// The part of the march that printed a station.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Regime {
    /// The stagnation point, x = 0.
    Stagnation(LaminarStation),
    /// The laminar layer, upstream of transition.
    Laminar(LaminarStation),
    /// The first unstable step. Its thermal values are those of the step before.
    Transition(LaminarStation),
    /// The turbulent layer, downstream of transition.
    Turbulent(TurbulentStation),
}

/// A [`Regime`] without its values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The stagnation point, x = 0.
    Stagnation,
    /// The laminar layer, upstream of transition.
    Laminar,
    /// The first unstable step.
    Transition,
    /// The turbulent layer, downstream of transition.
    Turbulent,
}

impl Regime {
    /// The regime without its values.
    pub fn stage(&self) -> Stage {
        match self {
            Self::Stagnation(_) => Stage::Stagnation,
            Self::Laminar(_) => Stage::Laminar,
            Self::Transition(_) => Stage::Transition,
            Self::Turbulent(_) => Stage::Turbulent,
        }
    }

    /// The regime's name, in lower case.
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
    /// `DEL`: the thickness δ, ft.
    pub thickness: f64,
    /// `DELSTR`: the displacement thickness δ₁, ft.
    pub displacement_thickness: f64,
    /// `UDQVIS`: the Reynolds number Uδ₁/ν.
    pub reynolds: f64,
    /// `TRMCRT`: the Uδ₁/ν at which the layer turns unstable.
    pub critical_reynolds: f64,
    /// `ALAM`: Pohlhausen's pressure-gradient parameter Λ.
    pub shape_factor: f64,
    /// `DELTA`: the ratio of the thicknesses, Δ = δₜ/δ.
    pub thickness_ratio: f64,
    /// `DELT`: the thermal layer's thickness δₜ, ft.
    pub thermal_thickness: f64,
}

/// The values that only the turbulent march prints.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TurbulentStation {
    /// `CF2`: (C_f/2)^(5/4) of a flat plate as long as the chord.
    pub friction_term: f64,
    /// `RHO`: the density, slug/ft³.
    pub density: f64,
    /// `TUQV`: the Reynolds number Uδ₂/ν.
    pub reynolds: f64,
}

impl Station {
    /// The number of values that a laminar station prints. A turbulent one prints fewer.
    const MAX_VALUES: usize = 16;

    /// Every printed value under its Fortran name, in the output's order.
    pub fn values(&self) -> Vec<(&'static str, f64)> {
        let mut values = Vec::with_capacity(Self::MAX_VALUES);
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

/// How a finished march went.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Summary {
    /// `XT`: where the layer turned turbulent, in feet. The original always finds a transition, and
    /// only a fix can leave this `None`.
    pub transition: Option<f64>,
    /// `IPS`: the number of steps between printed stations.
    pub print_interval: i64,
    /// `I` at the end: the number of steps that the march took.
    pub steps: u32,
    /// How many times DTFRMX failed to converge.
    pub delta_errors: u64,
    /// How many lines PROCOM wrote to `fort.1`.
    pub gas_faults: u64,
    /// Whether the print counter was past `IPS` from the start, so that no regular station was
    /// printed.
    pub print_counter_stalled: bool,
}
