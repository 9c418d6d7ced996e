//! Theorems of group cohomology, on seeded random modules and extensions.

mod extensions;
mod listed;
mod sample;
