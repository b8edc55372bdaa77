//! The boundary-layer equations themselves, solved by finite differences.
//!
//! With dη = √[U/(ρₑμₑx)]·ρ·dy, u = f′ over the edge's speed, and t = T/Tₑ = ρₑ/ρ:
//!
//! ```text
//! (b·u′)′ + W·u′ + m₂·(t − u²) = u·x·∂u/∂x                           b = C·(1 + ε)
//! (k·t′)′ + c·W·t′ + E·[b·u′² + m₂·u·t·(c − 1)] = c·u·x·∂t/∂x        k = C·c·(1/Pr + ε/Prₜ)
//!
//! W = m₁·f + x·∂f/∂x − V        m₂ = x/U·dU/dx        m₁ = ½·[1 + m₂ + x·d ln(ρₑμₑ)/dx]
//! C = ρμ/(ρₑμₑ)      c = c_p/c_pₑ      ε = μₜ/μ      E = 2·(T₀ − Tₑ)/Tₑ      V = ρ_w·v_w·√[x/(ρₑμₑU)]
//! ```
//!
//! Differences are central across the layer, and backward along it, both of second order.

mod closure;
mod equations;
mod intermittency;
mod march;
mod profile;
mod properties;
mod section;
mod solver;

pub(in crate::predict) use march::heights_at;
pub(super) use solver::FiniteDifference;
