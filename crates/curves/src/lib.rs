//! Curves over finite fields: places, divisors, Riemann-Roch spaces, covers and zeta functions.

mod algebra;
mod curve;
mod divisor;
mod error;
mod function;
mod maps;
mod order;
mod places;
mod plane;
mod riemann_roch;
mod zeta;

pub use curve::Curve;
pub use divisor::Divisor;
pub use error::{Error, MAX_DEGREE, MAX_GENUS, Result};
pub use function::Function;
pub use maps::{Morphism, Tower};
pub use places::{Laurent, Place};
pub use plane::{Branch, PlaneCurve, Singularity};
pub use zeta::Zeta;
