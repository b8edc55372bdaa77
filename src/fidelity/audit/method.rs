//! The error of the laminar method itself: the old program's laminar h, compared with a
//! finite-difference solution of the same flow.

use serde::Serialize;

use super::budget::{Kind, Sensitivity, StationChange, source_name};
use crate::files::units::{FOOT, HEAT_TRANSFER, INCH, PSI};
use crate::legacy::{Constant, Deck, Settings, Stage, Station};
use crate::numeric::look_up;
use crate::predict::gas::RANKINE_PER_KELVIN;
use crate::predict::{
    Case, EdgeValue, Interpolation, Models, Onset, Preset, SideModels, Start, Viscosity,
};

/// The finite-difference solution, called the *reference*, is found for two wall temperatures (see
/// [`reference_h`]). The warmer one is this far below the total temperature, in K.
const WARM_WALL_COOLING: f64 = 2.0;
/// How far the cooler wall is below the total temperature, in K. This is still too little to change
/// the properties of the gas.
const COOL_WALL_COOLING: f64 = 6.0;
/// A station may be this fraction past the end of the reference, which allows for the rounding of
/// its distance to single precision.
const END_TOLERANCE: f64 = 1e-6;

/// The old program's laminar h, compared with a solution of the boundary-layer equations.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct MethodError {
    /// The mean of |h/h_reference − 1| over the stations.
    pub mean: f64,
    /// The station at which |h/h_reference − 1| is largest.
    pub worst: MethodStation,
    /// The printed laminar stations. If the reference solution separates, they end there.
    pub stations: Vec<MethodStation>,
}

/// The comparison at one laminar station. Both values of h are in Btu/(h·ft²·°R).
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct MethodStation {
    /// The station's distance along the surface.
    pub x_ft: f64,
    /// The old program's h.
    pub h: f64,
    /// The h of the finite-difference solution.
    pub reference: f64,
    /// The relative error, h/reference − 1.
    pub error: f64,
}

impl MethodError {
    /// Compares the laminar `stations` of a run with the finite-difference solution.
    ///
    /// Returns `None` if there is no laminar station to compare, or if the deck is not a physical
    /// flow, as when its distances do not rise.
    pub(super) fn of(deck: &Deck, settings: &Settings, stations: &[Station]) -> Option<Self> {
        let reference_curve = reference_h(deck, settings)?;
        let &(last_x, _) = reference_curve.last()?;
        let end = last_x * (1.0 + END_TOLERANCE);

        let compare = |station: &Station| {
            let reference = look_up(&reference_curve, station.x);
            MethodStation {
                x_ft: station.x,
                h: station.h,
                reference,
                error: station.h / reference - 1.0,
            }
        };
        // The stagnation point is left out, because the program takes its h from a cylinder and not
        // from the deck's flow.
        let stations: Vec<MethodStation> = stations
            .iter()
            .filter(|station| station.regime.stage() == Stage::Laminar && station.x <= end)
            .map(compare)
            .filter(|station| station.error.is_finite())
            .collect();

        let worst = *stations
            .iter()
            .max_by(|a, b| a.error.abs().total_cmp(&b.error.abs()))?;
        let total_error: f64 = stations.iter().map(|station| station.error.abs()).sum();
        Some(Self {
            mean: total_error / stations.len() as f64,
            worst,
            stations,
        })
    }

    /// The method's error as a source in the budget. It is known only for h.
    pub(super) fn sensitivity(&self) -> Sensitivity {
        let change_at = |station: &MethodStation| StationChange {
            x_ft: station.x_ft,
            h: station.error.abs(),
            momentum_thickness: None,
        };
        Sensitivity {
            source: source_name::LAMINAR_METHOD,
            kind: Kind::Method,
            station_changes: self.stations.iter().map(change_at).collect(),
            transition_shift: None,
            regime_changes: 0,
            is_incomplete: false,
        }
    }
}

/// Solves the deck's laminar flow by finite differences, with the old program's gas and its cubic
/// through the points. Returns pairs of x and h, in the old program's units.
///
/// The old program's h assumes that the temperature difference which drives the heat flux is the
/// same all along the wall. That is not true of one isothermal wall, because the adiabatic wall
/// temperature varies. It is true of the difference between two isothermal walls. So the flow is
/// solved for two walls, and h is the change in heat flux over the change in wall temperature.
fn reference_h(deck: &Deck, settings: &Settings) -> Option<Vec<(f64, f64)>> {
    let constant = |name| settings.constants.get(name).double();
    let total_temperature = constant(Constant::Ttzero) / RANKINE_PER_KELVIN;
    let always_laminar = SideModels {
        start: Start::Model(Onset::Never),
        viscosity: Viscosity::None,
        ..SideModels::FINITE_DIFFERENCE
    };
    let edge_points = deck.points().iter().map(|point| {
        let velocity = EdgeValue::Velocity(point.u.double() * FOOT);
        (point.x.double() * INCH, velocity)
    });
    let builder = Case::builder()
        .models(Models {
            suction: always_laminar,
            ..Preset::Chapter3.into()
        })
        .total_pressure(constant(Constant::Ptzero) * PSI)
        .total_temperature(total_temperature)
        .gamma(constant(Constant::Ak))
        // Without turbulence, the inlet's speed has no effect.
        .inlet_mach(0.1)
        .turbulence(0.0)
        .edge(edge_points)
        .interpolation(Interpolation::Cubic);

    let solve = |cooling: f64| {
        let wall_temperature = total_temperature - cooling;
        let case = builder.clone().wall_temperature(wall_temperature).build();
        let mut prediction = case.ok()?.predict().ok()?;
        // The deck gives the case only one side.
        prediction.sides.pop()
    };
    let warm_wall = solve(WARM_WALL_COOLING)?;
    let cool_wall = solve(COOL_WALL_COOLING)?;

    let old_unit_in_si = HEAT_TRANSFER.unit("Btu/hr ft2 R")?.to_si(1.0);
    let mut curve = Vec::new();
    for (warm, cool) in warm_wall.stations.iter().zip(&cool_wall.stations) {
        // h = Δq/ΔT_wall
        let h = (cool.heat_flux - warm.heat_flux) / (COOL_WALL_COOLING - WARM_WALL_COOLING);
        curve.push((warm.distance / FOOT, h / old_unit_in_si));
    }
    Some(curve)
}
