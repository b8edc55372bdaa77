//! The method's own error: the old program's laminar h against a finite-difference solution of the same flow.

use serde::Serialize;

use crate::files::units::{FOOT, HEAT_TRANSFER, INCH, PSI};
use crate::legacy::{Constant, Deck, Settings, Stage, Station};
use crate::numeric::look_up;
use crate::predict::gas::RANKINE_PER_KELVIN;
use crate::predict::{
    Case, EdgeValue, Interpolation, Models, Onset, Preset, SideModels, Start, Viscosity,
};

/// The two walls are this far below the total temperature, in K: too little to change the properties.
const COOLINGS: [f64; 2] = [2.0, 6.0];

/// The old program's laminar h against the boundary-layer equations' own.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct MethodError {
    /// The mean of |h/h_reference − 1| over the stations.
    pub mean: f64,
    /// The station at which that is largest.
    pub worst: MethodStation,
    /// The printed laminar stations, up to where the reference separates, if it does.
    pub stations: Vec<MethodStation>,
}

/// One laminar station. Both values of h are in Btu/(h·ft²·°R).
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct MethodStation {
    /// Its distance.
    pub x_ft: f64,
    /// The old program's h.
    pub h: f64,
    /// The finite-difference solution's.
    pub reference: f64,
    /// h/reference − 1.
    pub error: f64,
}

impl MethodError {
    /// `None` for a deck that is no physical flow, such as one whose distances do not rise.
    pub(super) fn of(deck: &Deck, settings: &Settings, stations: &[Station]) -> Option<Self> {
        let reference = reference(deck, settings)?;
        let end = reference.last()?.0 * (1.0 + 1e-6);
        // At x = 0 the program takes the nose for a cylinder of its own, and not the deck's flow.
        let laminar = stations
            .iter()
            .filter(|station| station.regime.stage() == Stage::Laminar);
        let compare = |station: &Station| {
            let reference = look_up(&reference, station.x);
            MethodStation {
                x_ft: station.x,
                h: station.h,
                reference,
                error: station.h / reference - 1.0,
            }
        };
        let stations: Vec<MethodStation> = laminar
            .filter(|station| station.x <= end)
            .map(compare)
            .filter(|station| station.error.is_finite())
            .collect();
        let worst = *stations
            .iter()
            .max_by(|a, b| a.error.abs().total_cmp(&b.error.abs()))?;
        let mean = stations
            .iter()
            .map(|station| station.error.abs())
            .sum::<f64>()
            / stations.len() as f64;
        Some(Self {
            mean,
            worst,
            stations,
        })
    }
}

/// (x, h) in the old program's units, with its gas and its cubic through the points. Its h is for one
/// temperature difference all along the wall, and so is the change in heat flux between two walls.
fn reference(deck: &Deck, settings: &Settings) -> Option<Vec<(f64, f64)>> {
    let constant = |constant| settings.constants.get(constant).double();
    let side = SideModels {
        start: Start::Model(Onset::Never),
        viscosity: Viscosity::None,
        ..SideModels::FINITE_DIFFERENCE
    };
    let total = constant(Constant::Ttzero) / RANKINE_PER_KELVIN;
    let points = deck.points().iter().map(|point| {
        (
            point.x.double() * INCH,
            EdgeValue::Velocity(point.u.double() * FOOT),
        )
    });
    let case = Case::builder()
        .models(Models {
            suction: side,
            ..Preset::Chapter3.into()
        })
        .total_pressure(constant(Constant::Ptzero) * PSI)
        .total_temperature(total)
        .gamma(constant(Constant::Ak))
        // Without turbulence, the inlet's speed has no effect.
        .inlet_mach(0.1)
        .turbulence(0.0)
        .edge(points)
        .interpolation(Interpolation::Cubic);
    let [warm, cool] = COOLINGS.map(|cooling| {
        case.clone()
            .wall_temperature(total - cooling)
            .build()
            .ok()?
            .predict()
            .ok()?
            .sides
            .pop()
    });
    let old_unit = HEAT_TRANSFER.unit("Btu/hr ft2 R")?.to_si(1.0);
    let pairs = warm?.stations.into_iter().zip(cool?.stations);
    let h = |change: f64| change / (COOLINGS[1] - COOLINGS[0]) / old_unit;
    Some(
        pairs
            .map(|(warm, cool)| (warm.distance / FOOT, h(cool.heat_flux - warm.heat_flux)))
            .collect(),
    )
}
