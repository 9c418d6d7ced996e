//! The one operation that the group law is built from.
//!
//! Two effective divisors of degree g in general position lie on exactly one section of N, up to a scalar: their
//! chord. It vanishes on g more points, the residual divisor. Every method here either certifies that the chord
//! is unique and that the residual is in general position, or gives `None`.

mod elliptic;
mod general;
mod hyperelliptic;
mod residual;

pub(crate) use elliptic::elliptic_chords;
pub(crate) use general::Conditions;
pub(crate) use hyperelliptic::NormForm;
pub(crate) use residual::{Residuals, exact_residual};

use super::effective::{Effective, Section};

/// A section with divisor first + second + residual.
pub(crate) struct Chord {
    pub(crate) section: Section,
    pub(crate) residual: Effective,
}
