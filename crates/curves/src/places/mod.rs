//! Places: finding them, and expanding functions at them.

mod chart;
mod enumerate;
mod laurent;
mod place;
pub(crate) mod point;
pub(crate) mod recognise;

pub(crate) use enumerate::primes;
pub use laurent::Laurent;
pub use place::Place;
