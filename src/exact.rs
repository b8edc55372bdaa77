//! Exact solutions of the laminar boundary layer, for checking approximate methods.
//!
//! These are Falkner and Skan's wedge flows, in which the edge velocity U is proportional to xᵐ,
//! with heat transfer and blowing. m = 0 is Blasius's and Pohlhausen's flat plate, and m = 1 is a
//! stagnation point. Equation numbers are those of Sood's 1962 dissertation.
//!
//! ```
//! let plate = bladeheat::exact::Wedge::new(0.0).unwrap();
//! // Blasius's wall shear, and Pohlhausen's Nuₓ/√Reₓ for Pr = 0.7 on an isothermal wall:
//! assert!((plate.friction() - 0.33206).abs() < 1e-5);
//! assert!((plate.nusselt(0.7, 0.0).unwrap() - 0.2927).abs() < 1e-4);
//! ```

pub use crate::predict::similarity::Wedge;
