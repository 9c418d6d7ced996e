//! Maps between curves, and curves built by adjoining roots.

pub(crate) mod extension;
mod morphism;
mod tower;

pub use morphism::Morphism;
pub use tower::Tower;
