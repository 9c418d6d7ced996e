//! Galois covers: their groups, their ramification, and the constructions that give new ones.

mod constructions;
mod decomposition;
mod galois;
mod splitting;

pub use constructions::CoverMap;
pub use decomposition::Decomposition;
pub use galois::GaloisCover;
