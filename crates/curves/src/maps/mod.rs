//! Maps between curves, and curves built by adjoining roots.

pub(crate) mod extension;
pub(crate) mod lifting;
mod minimal_polynomial;
mod morphism;
mod parameter;
mod tower;

pub use morphism::Morphism;
pub use tower::Tower;
