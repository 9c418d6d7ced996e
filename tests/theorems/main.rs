//! Theorems about étale cohomology, checked on seeded random curves and sheaves, and the paper's examples.

mod choices;
mod duality;
mod formulas;
mod functoriality;
mod invariants;
mod paper;
mod pullback;
mod random;
