//! Theorems about curves, on seeded random curves and on classical ones.

mod functions;
mod plane;
mod riemann_roch;
mod samples;
