//! Curves over finite fields: places, divisors, Riemann-Roch spaces, covers and zeta functions.

mod algebra;
mod covers;
mod curve;
mod divisor;
mod error;
mod factor;
mod function;
mod maps;
mod notation;
mod order;
mod pairing;
mod places;
mod plane;
mod riemann_roch;
mod zeta;

pub use covers::{CoverMap, Decomposition, GaloisCover};
pub use curve::Curve;
pub use divisor::Divisor;
pub use error::{Error, MAX_DEGREE, MAX_GENUS, MAX_GROUP_ORDER, Result};
pub use function::Function;
pub use maps::{Morphism, Tower};
pub use notation::Notation;
pub use places::{Laurent, Place};
pub use plane::{Branch, PlaneCurve, Singularity};
pub use zeta::{FrobeniusClasses, Zeta};
