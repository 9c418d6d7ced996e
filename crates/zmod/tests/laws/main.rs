//! The laws of linear and homological algebra, on seeded random modules and maps.

mod complexes;
mod large;
mod maps;
mod multilinear;
mod refusals;
mod sample;
