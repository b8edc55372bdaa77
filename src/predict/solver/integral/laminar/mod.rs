//! The methods for laminar heat transfer.
//!
//! All of them share the thesis's velocity layer, in `predict::velocity_layer`, and differ only in
//! h. `squire`, `smith_spalding` and `frossling` are for an isothermal wall. `superposition` and
//! `gauntner` allow the wall's temperature to vary. The other files are their tools: `charts` of
//! exact wedge flows, a `growth_law` for a thickness, and in `schuh` the function that Schuh's
//! method needs. A node is a point of the grid along the side.

mod charts;
mod frossling;
mod gauntner;
mod growth_law;
mod schuh;
mod smith_spalding;
mod squire;
mod superposition;

pub(super) use frossling::series_length;

use self::smith_spalding::Approximation;
use self::superposition::Method;
use crate::predict::Laminar;
use crate::predict::edge::Flow;

/// The laminar h at each node, based on the difference between the adiabatic and the actual wall
/// temperature.
pub(super) fn heat_transfer(model: Laminar, flow: &Flow) -> Vec<f64> {
    match model {
        Laminar::Pohlhausen => squire::heat_transfer::<squire::Quartic>(flow),
        Laminar::Squire => squire::heat_transfer::<squire::Blasius>(flow),
        Laminar::SmithSpalding => smith_spalding::heat_transfer(flow, Approximation::Second),
        Laminar::SmithSpaldingFirst => smith_spalding::heat_transfer(flow, Approximation::First),
        Laminar::Lighthill => superposition::heat_transfer(flow, Method::Lighthill),
        Laminar::LighthillForGases => superposition::heat_transfer(flow, Method::LighthillForGases),
        Laminar::Spalding => superposition::heat_transfer(flow, Method::Spalding),
        Laminar::Schuh => superposition::heat_transfer(flow, Method::Schuh),
        Laminar::Frossling => frossling::heat_transfer(flow),
        Laminar::GauntnerSucec => gauntner::heat_transfer(flow),
    }
}

/// Whether a method starts a new thermal layer at each change in the wall's temperature. Only such
/// a method can follow an unheated starting length.
pub(super) fn uses_superposition(model: Laminar) -> bool {
    matches!(
        model,
        Laminar::Lighthill | Laminar::LighthillForGases | Laminar::Spalding | Laminar::Schuh
    )
}

/// Whether a method takes account of a wall temperature that varies along the side.
pub(super) fn follows_wall_temperature(model: Laminar) -> bool {
    uses_superposition(model) || model == Laminar::GauntnerSucec
}
