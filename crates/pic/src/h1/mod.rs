//! H^1(U, μ_n) of an open part U of a curve, over the algebraic closure.
//!
//! A class is a function f whose divisor on U is n times a divisor D, up to n-th powers and constants.

mod choice;
mod coordinates;
pub(crate) mod cost;
mod divisors;
mod leading;
mod plan;
mod rational;
mod roots;
mod summand;
mod transfer;
mod whole;

pub use coordinates::Coordinates;
pub use plan::{Plan, Splitting};
pub use roots::{Lift, RootPoint};
pub use summand::Summand;
pub use transfer::Transfer;
pub use whole::{H1, Pair};
