//! Theorems about curves, on seeded random curves and on classical ones.

mod covers;
mod factoring;
mod functions;
mod maps;
mod pairing;
mod plane;
mod riemann_roch;
mod samples;
