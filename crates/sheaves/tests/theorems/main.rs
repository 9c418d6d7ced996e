//! Theorems about sheaves, checked on examples and on seeded random ones.

mod characters;
mod maps;
mod morphisms;
mod operations;
mod schemes;
mod stalks;
mod support;
