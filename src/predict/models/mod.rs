//! Which models a case is predicted with. The models themselves are in `solver` and `transition`.

mod names;
mod one_side;
mod presets;
mod start;

pub use names::{Closure, Laminar, Length, Onset, Origin, Path, Scheme, Turbulent, Viscosity};
pub use one_side::SideModels;
pub use presets::{Method, Models, Preset};
pub use start::Start;
