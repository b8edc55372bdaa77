//! The choice of models that a case is predicted with.
//!
//! `names` lists the alternatives for each part of the boundary layer. A [`SideModels`] holds one
//! choice for each part, and [`Models`] holds those of both sides. A [`Preset`] or a [`Method`]
//! makes several choices at once.
//!
//! The models themselves are implemented in `solver` and `transition`.

mod names;
mod presets;
mod side_models;

pub use names::{
    Closure, Laminar, Length, Onset, Origin, Path, Scheme, Start, Turbulent, Viscosity,
};
pub use presets::{Method, Models, Preset};
pub use side_models::SideModels;
